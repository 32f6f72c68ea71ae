## The settings of terminals and serial lines on Linux, under their C names. -1 reports failure.

when not defined(linux): {.error: "std/termios needs a Linux target".}

const NCCS* = 32 ## The number of control characters.

type
  Speed* = cuint
  Cflag* = cuint
  Termios* = object
    c_iflag*, c_oflag*, c_cflag*, c_lflag*: Cflag
    c_line*: char
    c_cc*: array[NCCS, char]
    c_ispeed*, c_ospeed*: Speed
  IOctl_WinSize* = object
    ws_row*, ws_col*, ws_xpixel*, ws_ypixel*: cushort

const
  VINTR* = cint 0
  VQUIT* = cint 1
  VERASE* = cint 2
  VKILL* = cint 3
  VEOF* = cint 4
  VTIME* = cint 5
  VMIN* = cint 6
  VSTART* = cint 8
  VSTOP* = cint 9
  VSUSP* = cint 10
  VEOL* = cint 11
  TCSANOW* = cint 0
  TCSADRAIN* = cint 1
  TCSAFLUSH* = cint 2
  TCIFLUSH* = cint 0
  TCOFLUSH* = cint 1
  TCIOFLUSH* = cint 2
  TCOOFF* = cint 0
  TCOON* = cint 1
  TCIOFF* = cint 2
  TCION* = cint 3

  IGNBRK* = Cflag 1
  BRKINT* = Cflag 2
  IGNPAR* = Cflag 4
  PARMRK* = Cflag 8
  INPCK* = Cflag 16
  ISTRIP* = Cflag 32
  INLCR* = Cflag 64
  IGNCR* = Cflag 128
  ICRNL* = Cflag 256
  IXON* = Cflag 1024
  IXANY* = Cflag 2048
  IXOFF* = Cflag 4096
  OPOST* = Cflag 1
  ONLCR* = Cflag 4
  OCRNL* = Cflag 8
  ONOCR* = Cflag 16
  ONLRET* = Cflag 32
  CSIZE* = Cflag 48
  CS5* = Cflag 0
  CS6* = Cflag 16
  CS7* = Cflag 32
  CS8* = Cflag 48
  CSTOPB* = Cflag 64
  CREAD* = Cflag 128
  PARENB* = Cflag 256
  PARODD* = Cflag 512
  HUPCL* = Cflag 1024
  CLOCAL* = Cflag 2048
  ISIG* = Cflag 1
  ICANON* = Cflag 2
  ECHO* = Cflag 8
  ECHOE* = Cflag 16
  ECHOK* = Cflag 32
  ECHONL* = Cflag 64
  NOFLSH* = Cflag 128
  TOSTOP* = Cflag 256
  IEXTEN* = Cflag 32768

  B0* = Speed 0
  B50* = Speed 1
  B75* = Speed 2
  B110* = Speed 3
  B134* = Speed 4
  B150* = Speed 5
  B200* = Speed 6
  B300* = Speed 7
  B600* = Speed 8
  B1200* = Speed 9
  B1800* = Speed 10
  B2400* = Speed 11
  B4800* = Speed 12
  B9600* = Speed 13
  B19200* = Speed 14
  B38400* = Speed 15
  B57600* = Speed 4097
  B115200* = Speed 4098
  B230400* = Speed 4099
  B460800* = Speed 4100
  B500000* = Speed 4101
  B921600* = Speed 4103
  B1000000* = Speed 4104
  B2000000* = Speed 4107
  B4000000* = Speed 4111

  TIOCGWINSZ* = culong 0x5413

{.push cdecl, sideEffect.}
proc cfGetIspeed*(termios: ptr Termios): Speed {.importc: "cfgetispeed".}
  ## The input speed.
proc cfGetOspeed*(termios: ptr Termios): Speed {.importc: "cfgetospeed".}
  ## The output speed.
proc cfSetIspeed*(termios: ptr Termios, speed: Speed): cint {.importc: "cfsetispeed".}
  ## Sets the input speed.
proc cfSetOspeed*(termios: ptr Termios, speed: Speed): cint {.importc: "cfsetospeed".}
  ## Sets the output speed.
proc tcGetAttr*(fd: cint, termios: ptr Termios): cint {.importc: "tcgetattr".}
  ## Reads the settings of a terminal.
proc tcSetAttr*(fd, moment: cint, termios: ptr Termios): cint {.importc: "tcsetattr".}
  ## Changes them.
proc tcSendBreak*(fd, duration: cint): cint {.importc: "tcsendbreak".}
  ## Sends a break.
proc tcDrain*(fd: cint): cint {.importc: "tcdrain".}
  ## Waits until all output is sent.
proc tcFlush*(fd, queues: cint): cint {.importc: "tcflush".}
  ## Drops what is not yet sent or read.
proc tcFlow*(fd, action: cint): cint {.importc: "tcflow".}
  ## Suspends or resumes the flow.
proc ioctl*(fd: cint, request: culong, reply: ptr IOctl_WinSize): cint {.importc, varargs.}
  ## With `TIOCGWINSZ`, reads the size of a terminal.
{.pop.}
