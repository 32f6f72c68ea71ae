## The less common functions of `std/posix`.

import posixtypes

{.push cdecl, sideEffect.}
proc creat*(path: cstring, mode: Mode): cint {.importc.}
  ## Creates or empties a file.
proc fdatasync*(fd: cint): cint {.importc.}
  ## Writes a file's content through to its disk.
proc sync*() {.importc.}
  ## Writes all files through.
proc fchdir*(fd: cint): cint {.importc.}
  ## Changes the working directory to an open one.
proc fchown*(fd: cint, user: Uid, group: Gid): cint {.importc.}
  ## Sets the owner of an open file.
proc lchown*(path: cstring, user: Uid, group: Gid): cint {.importc.}
  ## Sets the owner of a link itself.
proc lockf*(fd, command: cint, size: Off): cint {.importc.}
  ## Locks a part of a file.
proc mknod*(path: cstring, mode: Mode, device: Dev): cint {.importc.}
  ## Creates a special file.
proc mkstemps*(pattern: cstring, suffixSize: int): cint {.importc.}
  ## Like `mkstemp`, keeping a suffix.
proc mkostemp*(pattern: cstring, flags: cint): cint {.importc.}
  ## Like `mkstemp`, with flags.
proc fstatvfs*(fd: cint, status: var Statvfs): cint {.importc.}
  ## Describes the file system of an open file.
proc pathconf*(path: cstring, name: cint): int {.importc.}
  ## Reads a limit of a file system.
proc fpathconf*(fd, name: cint): int {.importc.}
  ## The same for an open file.
proc posix_fallocate*(fd: cint, offset, size: Off): cint {.importc.}
  ## Reserves room in a file.
proc posix_fadvise*(fd: cint, offset, size: Off, advice: cint): cint {.importc.}
  ## Says how a file will be read.
proc rewinddir*(directory: ptr DIR) {.importc.}
  ## Restarts a listing.
proc telldir*(directory: ptr DIR): int {.importc.}
  ## The position in a listing.
proc seekdir*(directory: ptr DIR, position: int) {.importc.}
  ## Returns to such a position.
proc dirname*(path: cstring): cstring {.importc.}
  ## Cuts a path to its directory.
proc basename*(path: cstring): cstring {.importc.}
  ## The last part of a path.
proc fnmatch*(pattern, name: cstring, flags: cint): cint {.importc.}
  ## Zero if a name fits a shell pattern.
proc posix_madvise*(memory: pointer, size: int, advice: cint): cint {.importc.}
  ## Says how memory will be used.
proc posix_memalign*(memory: pointer, alignment, size: csize_t): cint {.importc.}
  ## Allocates aligned memory.
proc mlockall*(flags: cint): cint {.importc.}
  ## Keeps all memory from being swapped out.
proc munlockall*(): cint {.importc.}
  ## Undoes that.
proc popen*(command, mode: cstring): File {.importc.}
  ## Starts a shell command with a pipe to or from it.
proc pclose*(f: File): cint {.importc.}
  ## Closes that pipe, and waits for the command.
proc execl*(path, first: cstring): cint {.importc, varargs.}
  ## Like `execv`, with the arguments listed up to a nil.
proc execlp*(name, first: cstring): cint {.importc, varargs.}
  ## Like `execl`, searching `PATH`.
proc execvpe*(name: cstring, arguments, environment: cstringArray): cint {.importc.}
  ## Like `execve`, searching `PATH`.
proc wait4*(process: Pid, status: ptr cint, options: cint, usage: ptr Rusage): Pid {.importc.}
  ## Waits for a child, and tells what it used.
proc getpgrp*(): Pid {.importc.}
  ## The group of this process.
proc getsid*(process: Pid): Pid {.importc.}
  ## The session of a process.
proc tcgetpgrp*(fd: cint): Pid {.importc.}
  ## The foreground group of a terminal.
proc tcsetpgrp*(fd: cint, group: Pid): cint {.importc.}
  ## Sets that group.
proc seteuid*(user: Uid): cint {.importc.}
  ## Changes the effective user.
proc setegid*(group: Gid): cint {.importc.}
  ## Changes the effective group.
proc setreuid*(real, effective: Uid): cint {.importc.}
  ## Changes both users.
proc setregid*(real, effective: Gid): cint {.importc.}
  ## Changes both groups.
proc getgroups*(capacity: cint, groups: ptr array[0..255, Gid]): cint {.importc.}
  ## The further groups of this process.
proc setpwent*() {.importc.}
  ## Starts listing the users.
proc getpwent*(): ptr Passwd {.importc.}
  ## The next user, or nil.
proc endpwent*() {.importc.}
  ## Ends that listing.
proc setgrent*() {.importc.}
  ## Starts listing the groups.
proc getgrent*(): ptr Group {.importc.}
  ## The next group, or nil.
proc endgrent*() {.importc.}
  ## Ends that listing.
proc getpwnam_r*(name: cstring, entry: ptr Passwd, buffer: cstring, size: int, found: ptr ptr Passwd): cint {.importc.}
  ## Like `getpwnam`, into the caller's memory.
proc getpwuid_r*(user: Uid, entry: ptr Passwd, buffer: cstring, size: int, found: ptr ptr Passwd): cint {.importc.}
  ## Like `getpwuid`, into the caller's memory.
proc setlocale*(category: cint, name: cstring): cstring {.importc.}
  ## Reads or sets a locale.
proc sigsuspend*(signals: var Sigset): cint {.importc.}
  ## Waits for a signal under another mask.
proc sigpending*(signals: var Sigset): cint {.importc.}
  ## The blocked signals that have arrived.
proc sigwaitinfo*(signals: var Sigset, found: var SigInfo): cint {.importc.}
  ## Waits for one of the signals, with details.
proc sigtimedwait*(signals: var Sigset, found: var SigInfo, limit: var Timespec): cint {.importc.}
  ## The same, for a limited time.
proc pthread_kill*(thread: Pthread, signal: cint): cint {.importc.}
  ## Sends a signal to a thread.
proc pthread_cancel*(thread: Pthread): cint {.importc.}
  ## Asks a thread to end.
proc pthread_detach*(thread: Pthread): cint {.importc.}
  ## Lets a thread end without being joined.
proc pthread_exit*(value: pointer) {.importc.}
  ## Ends this thread.
proc sem_init*(semaphore: ptr Sem, isShared, value: cint): cint {.importc.}
  ## Prepares a semaphore.
proc sem_destroy*(semaphore: ptr Sem): cint {.importc.}
  ## Undoes that.
proc sem_open*(name: cstring, flags: cint): ptr Sem {.importc, varargs.}
  ## Opens a named semaphore.
proc sem_close*(semaphore: ptr Sem): cint {.importc.}
  ## Closes it.
proc sem_unlink*(name: cstring): cint {.importc.}
  ## Removes its name.
proc sem_post*(semaphore: ptr Sem): cint {.importc.}
  ## Adds one.
proc sem_wait*(semaphore: ptr Sem): cint {.importc.}
  ## Takes one, waiting if need be.
proc sem_trywait*(semaphore: ptr Sem): cint {.importc.}
  ## Takes one if there is one.
proc sem_timedwait*(semaphore: ptr Sem, deadline: ptr Timespec): cint {.importc.}
  ## Takes one, waiting until a time.
proc sem_getvalue*(semaphore: ptr Sem, value: var cint): cint {.importc.}
  ## Reads the count.
proc clock_nanosleep*(clock: ClockId, flags: cint, time, remaining: var Timespec): cint {.importc.}
  ## Sleeps by a given clock.
proc clock_settime*(clock: ClockId, now: var Timespec): cint {.importc.}
  ## Sets a clock.
proc strptime*(text, pattern: cstring, parts: var Tm): cstring {.importc.}
  ## Reads a time.
proc asctime*(parts: var Tm): cstring {.importc.}
  ## A split time as text.
proc ctime*(moment: var Time): cstring {.importc.}
  ## A time as text.
proc difftime*(later, earlier: Time): cdouble {.importc.}
  ## The seconds between two times.
proc if_nametoindex*(name: cstring): cint {.importc.}
  ## The number of a network interface.
proc if_indextoname*(index: cint, buffer: cstring): cstring {.importc.}
  ## Its name.
{.pop.}

func padded(size: csize_t): csize_t = (size + 7) and not csize_t(7)

func CMSG_LEN*(len: csize_t): csize_t =
  ## The size of a control message with `len` bytes of data.
  csize_t(sizeof(Tcmsghdr)) + len

func CMSG_SPACE*(len: csize_t): csize_t =
  ## The room that it takes in a buffer.
  padded(CMSG_LEN(len))

func CMSG_DATA*(cmsg: ptr Tcmsghdr): cstring =
  ## The data of a control message.
  cast[cstring](cast[uint](cmsg) + uint(sizeof(Tcmsghdr)))

func CMSG_FIRSTHDR*(mhdr: ptr Tmsghdr): ptr Tcmsghdr =
  ## The first control message, or nil.
  if mhdr.msg_controllen < CMSG_LEN(0): nil else: cast[ptr Tcmsghdr](mhdr.msg_control)

func CMSG_NXTHDR*(mhdr: ptr Tmsghdr, cmsg: ptr Tcmsghdr): ptr Tcmsghdr =
  ## The control message after `cmsg`, or nil.
  let next = cast[uint](cmsg) + padded(cmsg.cmsg_len)
  let fits = cmsg.cmsg_len >= CMSG_LEN(0) and next + CMSG_LEN(0) <= cast[uint](mhdr.msg_control) + mhdr.msg_controllen
  if fits: cast[ptr Tcmsghdr](next) else: nil
