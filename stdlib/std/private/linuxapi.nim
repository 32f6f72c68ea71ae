## The C library's functions behind the file, environment and time modules on 64-bit Linux.

type
  TimeSpec* = object
    seconds*, nanoseconds*: int

  FileStatus* = object ## `struct stat`
    device*, inode*: uint64
    when defined(amd64):
      links*: uint64
      mode*, user*, group*, padding: uint32
      specialDevice: uint64
      size*, blockSize*, blocks: int64
    else:
      mode*, links*, user*, group*: uint32
      specialDevice, padding: uint64
      size*: int64
      blockSize*, morePadding: int32
      blocks: int64
    accessed*, modified*, changed*: TimeSpec
    reserved: array[3, int64]

const
  errorNoEntry* = 2
  errorInterrupted* = 4
  errorTryAgain* = 11
  errorExists* = 17
  errorCrossDevice* = 18
  errorNotDirectory* = 20
  errorInvalid* = 22
  openReadOnly* = cint 0
  openWriteOnly* = cint 1
  openReadWrite* = cint 2
  openCreate* = cint 0o100
  openExclusive* = cint 0o200
  openTruncate* = cint 0o1000
  openAppend* = cint 0o2000
  openNonBlocking* = cint 0o4000
  openCloseOnExec* = cint 0o2000000

{.push cdecl.}
proc errnoAddress(): ptr cint {.importc: "__errno_location".}
proc statusOfPath*(path: cstring, status: ptr FileStatus): cint {.importc: "stat".}
proc statusOfLink*(path: cstring, status: ptr FileStatus): cint {.importc: "lstat".}
proc statusOfDescriptor*(descriptor: cint, status: ptr FileStatus): cint {.importc: "fstat".}
proc openDescriptor*(path: cstring, flags: cint): cint {.importc: "open", varargs.}
proc closeDescriptor*(descriptor: cint): cint {.importc: "close".}
proc readDescriptor*(descriptor: cint, buffer: pointer, size: int): int {.importc: "read".}
proc writeDescriptor*(descriptor: cint, buffer: pointer, size: int): int {.importc: "write".}
proc controlDescriptor*(descriptor, command: cint): cint {.importc: "fcntl", varargs.}
proc freeMemory*(memory: pointer) {.importc: "free".}
proc eventfd*(count: cuint, flags: cint): cint {.importc.}
proc signalfd*(descriptor: cint, signals: pointer, flags: cint): cint {.importc.}
proc maskSignals*(how: cint, signals, previous: pointer): cint {.importc: "pthread_sigmask".}
proc syscall*(number: int): int {.importc, varargs.}
{.pop.}

proc lastErrno*(): cint {.inline.} =
  ## The C library's `errno`.
  errnoAddress()[]

proc setErrno*(code: cint) {.inline.} =
  ## Sets the C library's `errno`.
  errnoAddress()[] = code

func isDirectory*(status: FileStatus): bool {.inline.} =
  ## `S_ISDIR`
  (status.mode and 0o170000) == 0o040000

func isRegular*(status: FileStatus): bool {.inline.} =
  ## `S_ISREG`
  (status.mode and 0o170000) == 0o100000

func isLink*(status: FileStatus): bool {.inline.} =
  ## `S_ISLNK`
  (status.mode and 0o170000) == 0o120000

template retryInterrupted*(call: untyped): untyped =
  ## The result of `call`, repeated for as long as a signal interrupts it.
  var outcome = call
  while outcome == -1 and lastErrno() == errorInterrupted: outcome = call
  outcome
