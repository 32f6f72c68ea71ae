## The commonly used part of the POSIX interface, under its C names, for x86-64 Linux.
## A function reports failure as in C, mostly by -1 and `errno`; its manual page has the details.

when not (defined(linux) and defined(amd64)): {.error: "std/posix needs an x86-64 Linux target".}

import private/[posixconstants, posixextras, posixtypes, socketapi]

export posixconstants, posixextras, posixtypes
export socketapi except asAddress, closesocket, listenOn, pollSockets, protocolNamed, serviceAt, serviceNamed,
  ProtocolEntry, ServiceEntry, SocketPoll, TransferSize

proc errnoAddress(): ptr cint {.importc: "__errno_location", cdecl, sideEffect.}

template errno*: cint =
  ## The error of this thread's last failed call.
  errnoAddress()[]

template MAP_FAILED*: pointer =
  ## What `mmap` returns on failure.
  cast[pointer](-1)

template SIG_DFL*: Sighandler =
  ## The handler that stands for a signal's default action.
  cast[Sighandler](0)

template SIG_IGN*: Sighandler =
  ## The handler that ignores a signal.
  cast[Sighandler](1)

template SIG_ERR*: Sighandler =
  ## What `signal` returns on failure.
  cast[Sighandler](-1)

{.push cdecl, sideEffect.}
proc open*(path: cstring, flags: cint): cint {.importc, varargs.}
  ## Opens or creates a file.
proc close*(fd: cint): cint {.importc.}
  ## Closes a descriptor.
proc read*(fd: cint, buffer: pointer, size: int): int {.importc.}
  ## Reads up to `size` bytes.
proc write*(fd: cint, buffer: pointer, size: int): int {.importc.}
  ## Writes up to `size` bytes.
proc pread*(fd: cint, buffer: pointer, size: int, offset: Off): int {.importc.}
  ## Reads at an offset.
proc pwrite*(fd: cint, buffer: pointer, size: int, offset: Off): int {.importc.}
  ## Writes at an offset.
proc readv*(fd: cint, pieces: ptr IOVec, count: cint): int {.importc.}
  ## Reads into several buffers.
proc writev*(fd: cint, pieces: ptr IOVec, count: cint): int {.importc.}
  ## Writes several buffers.
proc lseek*(fd: cint, offset: Off, origin: cint): Off {.importc.}
  ## Moves the position of a descriptor.
proc fsync*(fd: cint): cint {.importc.}
  ## Writes a file through to its disk.
proc ftruncate*(fd: cint, size: Off): cint {.importc.}
  ## Sets the size of an open file.
proc truncate*(path: cstring, size: Off): cint {.importc.}
  ## Sets the size of a file.
proc dup*(fd: cint): cint {.importc.}
  ## Copies a descriptor.
proc dup2*(fd, target: cint): cint {.importc.}
  ## Copies a descriptor to a given number.
proc pipe*(ends: array[0..1, cint]): cint {.importc.}
  ## Makes a pipe.
proc fcntl*(fd: cint, command: cint): cint {.importc, varargs.}
  ## Reads or changes a descriptor's settings.
proc ioctl*(fd: FileHandle, request: uint): cint {.importc, varargs.}
  ## Sends a request to a device.
proc isatty*(fd: cint): cint {.importc.}
  ## Whether a descriptor is a terminal.
proc ttyname*(fd: cint): cstring {.importc.}
  ## The path of a terminal.
proc mkstemp*(pattern: cstring): cint {.importc.}
  ## Creates and opens a file with a unique name.
proc mkdtemp*(pattern: cstring): pointer {.importc.}
  ## Creates a directory with a unique name.
proc stat*(path: cstring, status: var Stat): cint {.importc.}
  ## Describes a file.
proc lstat*(path: cstring, status: var Stat): cint {.importc.}
  ## Describes a file, or a link itself.
proc fstat*(fd: cint, status: var Stat): cint {.importc.}
  ## Describes an open file.
proc statvfs*(path: cstring, status: var Statvfs): cint {.importc.}
  ## Describes the file system that holds `path`.
proc access*(path: cstring, mode: cint): cint {.importc.}
  ## Checks the permissions of a file.
proc chmod*(path: cstring, mode: Mode): cint {.importc.}
  ## Sets the permissions of a file.
proc fchmod*(fd: cint, mode: Mode): cint {.importc.}
  ## Sets the permissions of an open file.
proc chown*(path: cstring, user: Uid, group: Gid): cint {.importc.}
  ## Sets the owner of a file.
proc umask*(mask: Mode): Mode {.importc.}
  ## Sets the permissions that new files lack.
proc utimes*(path: cstring, times: ptr array[2, Timeval]): cint {.importc.}
  ## Sets the times of a file.
proc mkdir*(path: cstring, mode: Mode): cint {.importc.}
  ## Creates a directory.
proc mkfifo*(path: cstring, mode: Mode): cint {.importc.}
  ## Creates a named pipe.
proc rmdir*(path: cstring): cint {.importc.}
  ## Removes an empty directory.
proc unlink*(path: cstring): cint {.importc.}
  ## Removes a name of a file.
proc link*(target, path: cstring): cint {.importc.}
  ## Makes a hard link.
proc symlink*(target, path: cstring): cint {.importc.}
  ## Makes a symbolic link.
proc readlink*(path, buffer: cstring, size: int): int {.importc.}
  ## Reads a symbolic link.
proc realpath*(path, buffer: cstring): cstring {.importc.}
  ## Resolves a path.
proc chdir*(path: cstring): cint {.importc.}
  ## Changes the working directory.
proc getcwd*(buffer: cstring, size: int): cstring {.importc.}
  ## Reads the working directory.
proc opendir*(path: cstring): ptr DIR {.importc.}
  ## Starts listing a directory.
proc readdir*(directory: ptr DIR): ptr Dirent {.importc.}
  ## The next entry, or nil.
proc closedir*(directory: ptr DIR): cint {.importc.}
  ## Ends a listing.
proc mmap*(hint: pointer, size: int, protection, flags, fd: cint, offset: Off): pointer {.importc.}
  ## Maps a file or fresh memory.
proc munmap*(memory: pointer, size: int): cint {.importc.}
  ## Releases a mapping.
proc mprotect*(memory: pointer, size: int, protection: cint): cint {.importc.}
  ## Changes what a mapping allows.
proc msync*(memory: pointer, size: int, flags: cint): cint {.importc.}
  ## Writes a mapping to its file.
proc mlock*(memory: pointer, size: int): cint {.importc.}
  ## Keeps memory from being swapped out.
proc munlock*(memory: pointer, size: int): cint {.importc.}
  ## Undoes `mlock`.
proc shm_open*(name: cstring, flags: cint, mode: Mode): cint {.importc.}
  ## Opens shared memory.
proc shm_unlink*(name: cstring): cint {.importc.}
  ## Removes the name of shared memory.
proc fork*(): Pid {.importc.}
  ## Duplicates this process.
proc execv*(path: cstring, arguments: cstringArray): cint {.importc.}
  ## Replaces this process by a program.
proc execvp*(name: cstring, arguments: cstringArray): cint {.importc.}
  ## Like `execv`, searching `PATH`.
proc execve*(path: cstring, arguments, environment: cstringArray): cint {.importc.}
  ## Like `execv`, with an environment.
proc exitnow*(code: int) {.importc: "_exit".}
  ## Ends this process without any cleaning up.
proc wait*(status: ptr cint): Pid {.importc, discardable.}
  ## Waits for any child.
proc waitpid*(process: Pid, status: var cint, options: cint): Pid {.importc.}
  ## Waits for a child.
proc waitid*(kind: cint, id: Id, found: var SigInfo, options: cint): cint {.importc.}
  ## Waits for a change in a child's state.
proc getpid*(): Pid {.importc.}
  ## The number of this process.
proc getppid*(): Pid {.importc.}
  ## The number of its parent.
proc getpgid*(process: Pid): Pid {.importc.}
  ## The group of a process.
proc setpgid*(process, group: Pid): cint {.importc.}
  ## Moves a process to a group.
proc setsid*(): Pid {.importc.}
  ## Starts a new session.
proc nice*(change: cint): cint {.importc.}
  ## Lowers the priority of this process.
proc getuid*(): Uid {.importc.}
  ## The real user.
proc geteuid*(): Uid {.importc.}
  ## The effective user.
proc getgid*(): Gid {.importc.}
  ## The real group.
proc getegid*(): Gid {.importc.}
  ## The effective group.
proc setuid*(user: Uid): cint {.importc.}
  ## Changes the user.
proc setgid*(group: Gid): cint {.importc.}
  ## Changes the group.
proc getpwnam*(name: cstring): ptr Passwd {.importc.}
  ## Finds a user by name.
proc getpwuid*(user: Uid): ptr Passwd {.importc.}
  ## Finds a user by number.
proc getgrnam*(name: cstring): ptr Group {.importc.}
  ## Finds a group by name.
proc getgrgid*(group: Gid): ptr Group {.importc.}
  ## Finds a group by number.
proc getlogin*(): cstring {.importc.}
  ## The name that the user logged in with.
proc getrlimit*(resource: cint, limit: var RLimit): cint {.importc.}
  ## Reads a limit of this process.
proc setrlimit*(resource: cint, limit: var RLimit): cint {.importc.}
  ## Sets a limit of this process.
proc getrusage*(who: cint, usage: ptr Rusage): cint {.importc, discardable.}
  ## Reads what resources were used.
proc sysconf*(name: cint): int {.importc.}
  ## Reads a setting of the system.
proc uname*(names: var Utsname): cint {.importc.}
  ## Names the system.
proc strerror*(code: cint): cstring {.importc.}
  ## Describes an error code.
proc pthread_self*(): Pthread {.importc.}
  ## The calling thread.
proc sched_yield*(): cint {.importc.}
  ## Lets another thread run.
proc kill*(process: Pid, signal: cint): cint {.importc.}
  ## Sends a signal to a process.
proc killpg*(group: Pid, signal: cint): cint {.importc.}
  ## Sends a signal to a process group.
proc `raise`*(signal: cint): cint {.importc: "raise".}
  ## Sends a signal to this thread.
proc signal*(number: cint, handler: Sighandler): Sighandler {.importc, discardable.}
  ## Sets the handler of a signal.
proc sigaction*(signal: cint, action: var Sigaction, previous: ptr Sigaction = nil): cint {.importc.}
  ## Sets how a signal is handled.
proc sigaction*(signal: cint, action, previous: var Sigaction): cint {.importc.}
  ## Sets how a signal is handled, and tells how it was.
proc sigemptyset*(signals: var Sigset): cint {.importc.}
  ## Empties a set of signals.
proc sigfillset*(signals: var Sigset): cint {.importc.}
  ## Fills a set of signals.
proc sigaddset*(signals: var Sigset, signal: cint): cint {.importc.}
  ## Adds to a set of signals.
proc sigdelset*(signals: var Sigset, signal: cint): cint {.importc.}
  ## Removes from a set of signals.
proc sigismember*(signals: var Sigset, signal: cint): cint {.importc.}
  ## Tests a set of signals.
proc sigprocmask*(how: cint, signals, previous: var Sigset): cint {.importc.}
  ## Blocks or unblocks signals.
proc pthread_sigmask*(how: cint, signals, previous: var Sigset): cint {.importc.}
  ## Blocks or unblocks signals for this thread.
proc sigwait*(signals: var Sigset, found: var cint): cint {.importc.}
  ## Waits for one of the signals.
proc alarm*(seconds: cint): cint {.importc.}
  ## Schedules `SIGALRM`.
proc pause*(): cint {.importc.}
  ## Waits for a signal.
proc sleep*(seconds: cint): cint {.importc.}
  ## Sleeps for seconds.
proc usleep*(microseconds: Useconds): cint {.importc.}
  ## Sleeps for microseconds.
proc nanosleep*(duration, remaining: var Timespec): cint {.importc.}
  ## Sleeps for nanoseconds.
proc time*(now: var Time): Time {.importc.}
  ## The current second.
proc clock*(): Clock {.importc.}
  ## The processor time used.
proc clock_gettime*(clock: ClockId, now: var Timespec): cint {.importc.}
  ## Reads a clock.
proc clock_getres*(clock: ClockId, resolution: var Timespec): cint {.importc.}
  ## The resolution of a clock.
proc gmtime*(moment: var Time): ptr Tm {.importc.}
  ## Splits a time, in UTC.
proc gmtime_r*(moment: var Time, parts: var Tm): ptr Tm {.importc.}
  ## Splits a time into `parts`, in UTC.
proc localtime*(moment: var Time): ptr Tm {.importc.}
  ## Splits a time, in the local zone.
proc localtime_r*(moment: var Time, parts: var Tm): ptr Tm {.importc.}
  ## Splits a time into `parts`, in the local zone.
proc mktime*(parts: var Tm): Time {.importc.}
  ## Joins a local time.
proc timegm*(parts: var Tm): Time {.importc.}
  ## Joins a time in UTC.
proc strftime*(buffer: cstring, size: int, pattern: cstring, parts: var Tm): int {.importc.}
  ## Writes a time.
proc tzset*() {.importc.}
  ## Reads the time zone anew.
proc poll*(requests: ptr TPollfd, count: Tnfds, milliseconds: int): cint {.importc.}
  ## Waits for descriptors.
proc select*(count: cint, reading, writing, failing: ptr TFdSet, limit: ptr Timeval): cint {.importc.}
  ## Waits for sets of descriptors.
proc pselect*(count: cint, reading, writing, failing: ptr TFdSet, limit: ptr Timespec, signals: var Sigset): cint
  {.importc.}
  ## Like `select`, with a mask of signals for the time of the wait.
proc sendmsg*(s: SocketHandle, message: ptr Tmsghdr, flags: cint): int {.importc.}
  ## Sends several buffers, with control data.
proc recvmsg*(s: SocketHandle, message: ptr Tmsghdr, flags: cint): int {.importc.}
  ## Receives into several buffers, with control data.
proc listen*(s: SocketHandle, backlog: cint): cint {.importc.}
  ## Lets a socket take connections.
proc accept4*(s: SocketHandle, address: ptr SockAddr, size: ptr SockLen, flags: cint): SocketHandle {.importc.}
  ## Takes the next connection, with flags for the new socket.
proc socketpair*(family, kind, protocol: cint, ends: var array[0..1, cint]): cint {.importc.}
  ## Makes two connected sockets.
proc htons*(value: uint16): uint16 {.importc.}
  ## To network byte order.
proc htonl*(value: uint32): uint32 {.importc.}
  ## To network byte order.
proc ntohs*(value: uint16): uint16 {.importc.}
  ## From network byte order.
proc ntohl*(value: uint32): uint32 {.importc.}
  ## From network byte order.
proc dlopen*(path: cstring, flags: cint): pointer {.importc.}
  ## Loads a shared library.
proc dlsym*(library: pointer, name: cstring): pointer {.importc.}
  ## Finds a symbol in it.
proc dlclose*(library: pointer): cint {.importc.}
  ## Releases it.
proc dlerror*(): cstring {.importc.}
  ## Describes the last failure of these.
proc mq_open*(name: cstring, flags: cint): Mqd {.importc, varargs.}
  ## Opens a message queue.
proc mq_close*(queue: Mqd): cint {.importc.}
  ## Closes a message queue.
proc mq_unlink*(name: cstring): cint {.importc.}
  ## Removes the name of a message queue.
proc mq_send*(queue: Mqd, message: cstring, size: csize_t, priority: cuint): cint {.importc.}
  ## Sends a message.
proc mq_receive*(queue: Mqd, buffer: cstring, size: csize_t, priority: var cuint): int {.importc.}
  ## Takes the most urgent message.
{.pop.}

proc close*[Handle: SocketHandle](s: Handle): cint =
  ## Closes a socket. It is generic so that the `close` of `std/nativesockets` wins where both are imported.
  close(cint(s))

proc fcntl*(s: SocketHandle, command: cint): cint {.importc, varargs, cdecl, sideEffect.}
  ## Reads or changes a socket's settings.

template onSignal*(signals: varargs[cint], body: untyped) =
  ## Runs `body` whenever one of `signals` arrives; `sig` is its number.
  for number in signals:
    signal(number, proc (received: cint) {.noconv.} =
      let sig {.inject, used.} = received
      body)

func `==`*(a, b: Time): bool =
  ## Whether the times are the same.
  clong(a) == clong(b)

func `-`*(a, b: Time): Time =
  ## The seconds from `b` to `a`.
  Time(clong(a) - clong(b))

func st_atime*(s: Stat): Time =
  ## The second of the last access.
  s.st_atim.tv_sec

func st_mtime*(s: Stat): Time =
  ## The second of the last modification.
  s.st_mtim.tv_sec

func st_ctime*(s: Stat): Time =
  ## The second of the last change of status.
  s.st_ctim.tv_sec

func S_ISBLK*(m: Mode): bool =
  ## Whether `m` is the mode of a block device.
  (m and Mode(S_IFMT)) == Mode(S_IFBLK)

func S_ISCHR*(m: Mode): bool =
  ## Whether `m` is the mode of a character device.
  (m and Mode(S_IFMT)) == Mode(S_IFCHR)

func S_ISDIR*(m: Mode): bool =
  ## Whether `m` is the mode of a directory.
  (m and Mode(S_IFMT)) == Mode(S_IFDIR)

func S_ISFIFO*(m: Mode): bool =
  ## Whether `m` is the mode of a pipe.
  (m and Mode(S_IFMT)) == Mode(S_IFIFO)

func S_ISLNK*(m: Mode): bool =
  ## Whether `m` is the mode of a symbolic link.
  (m and Mode(S_IFMT)) == Mode(S_IFLNK)

func S_ISREG*(m: Mode): bool =
  ## Whether `m` is the mode of a regular file.
  (m and Mode(S_IFMT)) == Mode(S_IFREG)

func S_ISSOCK*(m: Mode): bool =
  ## Whether `m` is the mode of a socket.
  (m and Mode(S_IFMT)) == Mode(S_IFSOCK)

func WEXITSTATUS*(s: cint): cint =
  ## The exit code in a status of `waitpid`.
  s shr 8 and 0xFF

func WTERMSIG*(s: cint): cint =
  ## The signal that ended the child.
  s and 0x7F

func WSTOPSIG*(s: cint): cint =
  ## The signal that stopped the child.
  WEXITSTATUS(s)

func WIFEXITED*(s: cint): bool =
  ## Whether the child ended by itself.
  WTERMSIG(s) == 0

func WIFSIGNALED*(s: cint): bool =
  ## Whether a signal ended the child.
  WTERMSIG(s) in 1 .. 0x7E

func WIFSTOPPED*(s: cint): bool =
  ## Whether the child is stopped.
  (s and 0xFF) == 0x7F

func WIFCONTINUED*(s: cint): bool =
  ## Whether the child goes on after a stop.
  s == 0xFFFF

func FD_ZERO*(descriptors: var TFdSet) =
  ## Empties the set.
  descriptors = TFdSet()

func FD_SET*(fd: cint | SocketHandle, descriptors: var TFdSet) =
  ## Adds `fd` to the set.
  descriptors.fds_bits[int(fd) div 64] = descriptors.fds_bits[int(fd) div 64] or culong(1) shl (int(fd) mod 64)

func FD_CLR*(fd: cint | SocketHandle, descriptors: var TFdSet) =
  ## Removes `fd` from the set.
  descriptors.fds_bits[int(fd) div 64] = descriptors.fds_bits[int(fd) div 64] and not (culong(1) shl (int(fd) mod 64))

func FD_ISSET*(fd: cint | SocketHandle, descriptors: var TFdSet): cint =
  ## 1 if `fd` is in the set, and 0 if not.
  cint(descriptors.fds_bits[int(fd) div 64] shr (int(fd) mod 64) and 1)
