## A small part of the Windows API, with the names and signed integers that Nim programs know it by.
## For the types as the Windows headers define them, see `std/wintypes`.

when not defined(windows): {.error: "std/winlean needs a Windows target".}

import private/socketapi
export socketapi except asAddress, listenOn, pollSockets, protocolNamed, serviceAt, serviceNamed,
  ProtocolEntry, ServiceEntry, SocketPoll, TransferSize

const
  INFINITE* = 0xFFFFFFFF'i32
  WAIT_OBJECT_0* = 0x0'i32
  WAIT_TIMEOUT* = 0x102'i32
  WAIT_FAILED* = 0xFFFFFFFF'i32
  STILL_ACTIVE* = 0x103'i32
  SYNCHRONIZE* = 0x100000'i32
  MAXIMUM_WAIT_OBJECTS* = 64
  MAX_PATH* = 260
  STD_INPUT_HANDLE* = 0xFFFFFFF6'i32
  STD_OUTPUT_HANDLE* = 0xFFFFFFF5'i32
  STD_ERROR_HANDLE* = 0xFFFFFFF4'i32
  HANDLE_FLAG_INHERIT* = 0x1'i32
  DUPLICATE_SAME_ACCESS* = 0x2'i32
  SW_SHOWNORMAL* = 0x1'i32

  CREATE_NO_WINDOW* = 0x8000000'i32
  CREATE_UNICODE_ENVIRONMENT* = 0x400'i32
  DETACHED_PROCESS* = 0x8'i32
  HIGH_PRIORITY_CLASS* = 0x80'i32
  IDLE_PRIORITY_CLASS* = 0x40'i32
  NORMAL_PRIORITY_CLASS* = 0x20'i32
  REALTIME_PRIORITY_CLASS* = 0x100'i32
  STARTF_USESHOWWINDOW* = 0x1'i32
  STARTF_USESTDHANDLES* = 0x100'i32
  PROCESS_TERMINATE* = 0x1'i32
  PROCESS_CREATE_THREAD* = 0x2'i32
  PROCESS_VM_OPERATION* = 0x8'i32
  PROCESS_VM_READ* = 0x10'i32
  PROCESS_VM_WRITE* = 0x20'i32
  PROCESS_DUP_HANDLE* = 0x40'i32
  PROCESS_QUERY_INFORMATION* = 0x400'i32
  PROCESS_QUERY_LIMITED_INFORMATION* = 0x1000'i32
  PROCESS_SUSPEND_RESUME* = 0x800'i32
  PROCESS_SET_SESSIONID* = 0x4'i32
  PROCESS_CREATE_PROCESS* = 0x80'i32
  PROCESS_SET_QUOTA* = 0x100'i32
  PROCESS_SET_INFORMATION* = 0x200'i32
  PROCESS_SET_LIMITED_INFORMATION* = 0x2000'i32

  GENERIC_ALL* = 0x10000000'i32
  GENERIC_READ* = 0x80000000'i32
  GENERIC_WRITE* = 0x40000000'i32
  FILE_READ_DATA* = 0x1'i32
  FILE_WRITE_DATA* = 0x2'i32
  FILE_SHARE_DELETE* = 0x4'i32
  FILE_SHARE_READ* = 0x1'i32
  FILE_SHARE_WRITE* = 0x2'i32
  CREATE_ALWAYS* = 0x2'i32
  CREATE_NEW* = 0x1'i32
  OPEN_ALWAYS* = 0x4'i32
  OPEN_EXISTING* = 0x3'i32
  FILE_BEGIN* = 0x0'i32
  INVALID_FILE_SIZE* = 0xFFFFFFFF'i32
  INVALID_SET_FILE_POINTER* = 0xFFFFFFFF'i32
  PIPE_ACCESS_DUPLEX* = 0x3'i32
  PIPE_ACCESS_INBOUND* = 0x1'i32
  PIPE_ACCESS_OUTBOUND* = 0x2'i32
  PIPE_NOWAIT* = 0x1'i32
  MOVEFILE_COPY_ALLOWED* = 0x2'i32
  MOVEFILE_DELAY_UNTIL_REBOOT* = 0x4'i32
  MOVEFILE_REPLACE_EXISTING* = 0x1'i32
  MOVEFILE_WRITE_THROUGH* = 0x8'i32
  MOVEFILE_CREATE_HARDLINK* = 0x10'i32
  MOVEFILE_FAIL_IF_NOT_TRACKABLE* = 0x20'i32

  FILE_ATTRIBUTE_ARCHIVE* = 0x20'i32
  FILE_ATTRIBUTE_COMPRESSED* = 0x800'i32
  FILE_ATTRIBUTE_DEVICE* = 0x40'i32
  FILE_ATTRIBUTE_DIRECTORY* = 0x10'i32
  FILE_ATTRIBUTE_HIDDEN* = 0x2'i32
  FILE_ATTRIBUTE_NORMAL* = 0x80'i32
  FILE_ATTRIBUTE_OFFLINE* = 0x1000'i32
  FILE_ATTRIBUTE_READONLY* = 0x1'i32
  FILE_ATTRIBUTE_REPARSE_POINT* = 0x400'i32
  FILE_ATTRIBUTE_SPARSE_FILE* = 0x200'i32
  FILE_ATTRIBUTE_SYSTEM* = 0x4'i32
  FILE_ATTRIBUTE_TEMPORARY* = 0x100'i32
  FILE_ATTRIBUTE_NOT_CONTENT_INDEXED* = 0x2000'i32
  FILE_FLAG_OPEN_NO_RECALL* = 0x100000'i32
  FILE_FLAG_POSIX_SEMANTICS* = 0x1000000'i32
  FILE_FLAG_BACKUP_SEMANTICS* = 0x2000000'i32
  FILE_FLAG_DELETE_ON_CLOSE* = 0x4000000'i32
  FILE_FLAG_FIRST_PIPE_INSTANCE* = 0x80000'i32
  FILE_FLAG_NO_BUFFERING* = 0x20000000'i32
  FILE_FLAG_OPEN_REPARSE_POINT* = 0x200000'i32
  FILE_FLAG_OVERLAPPED* = 0x40000000'i32
  FILE_FLAG_RANDOM_ACCESS* = 0x10000000'i32
  FILE_FLAG_SEQUENTIAL_SCAN* = 0x8000000'i32
  FILE_FLAG_WRITE_THROUGH* = 0x80000000'i32

  FILE_MAP_READ* = 0x4'i32
  FILE_MAP_WRITE* = 0x2'i32
  PAGE_EXECUTE* = 0x10'i32
  PAGE_EXECUTE_READ* = 0x20'i32
  PAGE_EXECUTE_READWRITE* = 0x40'i32
  PAGE_NOACCESS* = 0x1'i32
  PAGE_READONLY* = 0x2'i32
  PAGE_READWRITE* = 0x4'i32

  NO_ERROR* = 0x0'i32
  ERROR_ACCESS_DENIED* = 5
  ERROR_BAD_ARGUMENTS* = 165
  ERROR_FILE_EXISTS* = 80
  ERROR_FILE_NOT_FOUND* = 2
  ERROR_HANDLE_EOF* = 38
  ERROR_IO_PENDING* = 997
  ERROR_LOCK_VIOLATION* = 33
  ERROR_NETNAME_DELETED* = 64
  ERROR_NO_MORE_FILES* = 18
  ERROR_PATH_NOT_FOUND* = 3
  WSAEADDRINUSE* = 10048
  WSAECONNABORTED* = 10053
  WSAECONNRESET* = 10054
  WSAEDISCON* = 10101
  WSAEINPROGRESS* = 10036
  WSAEINTR* = 10004
  WSAENETRESET* = 10052
  WSAENOTSOCK* = 10038
  WSAESHUTDOWN* = 10058
  WSAETIMEDOUT* = 10060
  WSAEWOULDBLOCK* = 10035

type
  BYTE* = uint8
  DWORD* = int32
  LONG* = int32
  ULONG* = int32
  ULONG_PTR* = uint
  WINBOOL* = int32 ## Zero is false.
  WinChar* = Utf16Char
  WinSizeT* = uint
  Handle* = int
  HDC* = Handle
  HGLRC* = Handle
  LPINT* = ptr int32
  PBOOL* = ptr WINBOOL
  PDWORD* = ptr DWORD
  PULONG* = ptr int
  PULONG_PTR* = ptr uint
  LPFILETIME* = ptr FILETIME
  POVERLAPPED* = ptr OVERLAPPED
  WOHandleArray* = array[MAXIMUM_WAIT_OBJECTS, Handle]
  PWOHandleArray* = ptr WOHandleArray

  FILETIME* = object
    dwLowDateTime*, dwHighDateTime*: DWORD
  GUID* = object
    D1*: int32
    D2*, D3*: int16
    D4*: array[8, int8]
  OVERLAPPED* {.pure, inheritable.} = object
    internal*, internalHigh*: PULONG
    offset*, offsetHigh*: DWORD
    hEvent*: Handle
  SECURITY_ATTRIBUTES* = object
    nLength*: int32
    lpSecurityDescriptor*: pointer
    bInheritHandle*: WINBOOL
  STARTUPINFO* = object
    cb*: int32
    lpReserved*, lpDesktop*, lpTitle*: cstring
    dwX*, dwY*, dwXSize*, dwYSize*, dwXCountChars*, dwYCountChars*, dwFillAttribute*, dwFlags*: int32
    wShowWindow*, cbReserved2*: int16
    lpReserved2*: pointer
    hStdInput*, hStdOutput*, hStdError*: Handle
  PROCESS_INFORMATION* = object
    hProcess*, hThread*: Handle
    dwProcessId*, dwThreadId*: int32
  BY_HANDLE_FILE_INFORMATION* = object
    dwFileAttributes*: DWORD
    ftCreationTime*, ftLastAccessTime*, ftLastWriteTime*: FILETIME
    dwVolumeSerialNumber*, nFileSizeHigh*, nFileSizeLow*, nNumberOfLinks*, nFileIndexHigh*, nFileIndexLow*: DWORD
  WIN32_FIND_DATA* = object
    dwFileAttributes*: int32
    ftCreationTime*, ftLastAccessTime*, ftLastWriteTime*: FILETIME
    nFileSizeHigh*, nFileSizeLow*, reparseTag, reserved: int32
    cFileName*: array[MAX_PATH, WinChar]
    cAlternateFileName*: array[14, WinChar]
  OSVERSIONINFO* = object
    dwOSVersionInfoSize*, dwMajorVersion*, dwMinorVersion*, dwBuildNumber*, dwPlatformId*: DWORD
    szCSDVersion*: array[128, WinChar]
  KEY_EVENT_RECORD* = object
    eventType*: int16
    bKeyDown*: WINBOOL
    wRepeatCount*, wVirtualKeyCode*, wVirtualScanCode*, uChar*: int16
    dwControlKeyState*: DWORD

const INVALID_HANDLE_VALUE* = Handle(-1)

{.push stdcall, sideEffect.}
proc getLastError*(): int32 {.importc: "GetLastError".}
  ## The error of this thread's last failed call.
proc setLastError*(error: int32) {.importc: "SetLastError".}
  ## Sets that error.
proc formatMessageW*(flags: int32, source: pointer, code, language: int32, buffer: pointer, size: int32, arguments:
    pointer): int32 {.importc: "FormatMessageW".}
  ## Describes an error.
proc localFree*(memory: pointer) {.importc: "LocalFree".}
  ## Releases memory that the system allocated.
proc getVersion*(): DWORD {.importc: "GetVersion".}
  ## The version of Windows, packed in a number.
proc getVersionExW*(version: ptr OSVERSIONINFO): WINBOOL {.importc: "GetVersionExW".}
  ## The version of Windows.
proc closeHandle*(handle: Handle): WINBOOL {.importc: "CloseHandle".}
  ## Releases a handle.
proc duplicateHandle*(sourceProcess, source, targetProcess: Handle, target: ptr Handle, access: DWORD, inherit:
    WINBOOL, options: DWORD): WINBOOL {.importc: "DuplicateHandle".}
  ## Copies a handle.
proc getHandleInformation*(handle: Handle, flags: ptr DWORD): WINBOOL {.importc: "GetHandleInformation".}
  ## Reads a handle's flags.
proc setHandleInformation*(handle: Handle, mask, flags: DWORD): WINBOOL {.importc: "SetHandleInformation".}
  ## Sets a handle's flags.
proc getStdHandle*(which: int32): Handle {.importc: "GetStdHandle".}
  ## A standard stream.
proc setStdHandle*(which: int32, handle: Handle): WINBOOL {.importc: "SetStdHandle".}
  ## Replaces a standard stream.
proc createFileW*(path: WideCString, access, share: DWORD, security: pointer, creation, flags: DWORD, pattern:
    Handle): Handle {.importc: "CreateFileW".}
  ## Opens or creates a file.
proc createFileA*(path: cstring, access, share: DWORD, security: pointer, creation, flags: DWORD, pattern: Handle):
    Handle {.importc: "CreateFileA".}
  ## The same, with a path in the system's code page.
proc readFile*(file: Handle, buffer: pointer, size: int32, done: ptr int32, overlapped: pointer): WINBOOL
  {.importc: "ReadFile".}
  ## Reads bytes.
proc writeFile*(file: Handle, buffer: pointer, size: int32, done: ptr int32, overlapped: pointer): WINBOOL
  {.importc: "WriteFile".}
  ## Writes bytes.
proc flushFileBuffers*(file: Handle): WINBOOL {.importc: "FlushFileBuffers".}
  ## Writes a file through to its disk.
proc setFilePointer*(file: Handle, low: LONG, high: ptr LONG, origin: DWORD): DWORD {.importc: "SetFilePointer".}
  ## Moves the position in a file.
proc setEndOfFile*(file: Handle): WINBOOL {.importc: "SetEndOfFile".}
  ## Ends a file at its position.
proc getFileSize*(file: Handle, high: ptr DWORD): DWORD {.importc: "GetFileSize".}
  ## The size of a file.
proc getFileInformationByHandle*(file: Handle, information: ptr BY_HANDLE_FILE_INFORMATION): WINBOOL
  {.importc: "GetFileInformationByHandle".}
  ## Describes an open file.
proc setFileTime*(file: Handle, created, accessed, written: LPFILETIME): WINBOOL {.importc: "SetFileTime".}
  ## Sets the times of a file.
proc getFileAttributesW*(path: WideCString): int32 {.importc: "GetFileAttributesW".}
  ## The attributes of a file.
proc setFileAttributesW*(path: WideCString, attributes: int32): WINBOOL {.importc: "SetFileAttributesW".}
  ## Sets them.
proc deleteFileW*(path: WideCString): int32 {.importc: "DeleteFileW".}
  ## Removes a file.
proc copyFileW*(source, destination: WideCString, failIfExists: WINBOOL): WINBOOL {.importc: "CopyFileW".}
  ## Copies a file.
proc moveFileW*(source, destination: WideCString): WINBOOL {.importc: "MoveFileW".}
  ## Moves a file.
proc moveFileExW*(source, destination: WideCString, flags: DWORD): WINBOOL {.importc: "MoveFileExW".}
  ## Moves a file, with options.
proc createSymbolicLinkW*(link, target: WideCString, flags: DWORD): int32 {.importc: "CreateSymbolicLinkW".}
  ## Makes a symbolic link; only the low byte of the result counts.
proc createHardLinkW*(link, target: WideCString, security: pointer = nil): int32 {.importc: "CreateHardLinkW".}
  ## Makes a hard link.
proc createDirectoryW*(path: WideCString, security: pointer = nil): int32 {.importc: "CreateDirectoryW".}
  ## Creates a directory.
proc removeDirectoryW*(path: WideCString): int32 {.importc: "RemoveDirectoryW".}
  ## Removes an empty directory.
proc getCurrentDirectoryW*(size: int32, buffer: WideCString): int32 {.importc: "GetCurrentDirectoryW".}
  ## Reads the working directory.
proc setCurrentDirectoryW*(path: WideCString): int32 {.importc: "SetCurrentDirectoryW".}
  ## Changes it.
proc getFullPathNameW*(path: WideCString, size: int32, buffer: WideCString, name: var WideCString): int32
  {.importc: "GetFullPathNameW".}
  ## Makes a path absolute.
proc findFirstFileW*(pattern: WideCString, found: var WIN32_FIND_DATA): Handle {.importc: "FindFirstFileW".}
  ## Starts listing a directory.
proc findNextFileW*(search: Handle, found: var WIN32_FIND_DATA): int32 {.importc: "FindNextFileW".}
  ## The next entry.
proc findClose*(search: Handle) {.importc: "FindClose".}
  ## Ends a listing.
proc createFileMappingW*(file: Handle, security: pointer, protection, sizeHigh, sizeLow: DWORD, name: pointer): Handle
  {.importc: "CreateFileMappingW".}
  ## Prepares a file for mapping.
proc mapViewOfFileEx*(mapping: Handle, access, offsetHigh, offsetLow: DWORD, size: WinSizeT, hint: pointer): pointer
  {.importc: "MapViewOfFileEx".}
  ## Maps a part of it.
proc flushViewOfFile*(view: pointer, size: DWORD): WINBOOL {.importc: "FlushViewOfFile".}
  ## Writes a view to its file.
proc unmapViewOfFile*(view: pointer): WINBOOL {.importc: "UnmapViewOfFile".}
  ## Releases a view.
proc createPipe*(reading, writing: var Handle, security: var SECURITY_ATTRIBUTES, size: int32): WINBOOL
  {.importc: "CreatePipe".}
  ## Makes a pipe.
proc createNamedPipe*(name: WideCString, openMode, pipeMode, instances, outputSize, inputSize, timeout: int32,
    security: ptr SECURITY_ATTRIBUTES): Handle {.importc: "CreateNamedPipeW".}
  ## Makes a named pipe.
proc peekNamedPipe*(hNamedPipe: Handle, lpBuffer: pointer = nil, nBufferSize: int32 = 0, lpBytesRead: ptr int32 = nil,
    lpTotalBytesAvail: ptr int32 = nil, lpBytesLeftThisMessage: ptr int32 = nil): bool {.importc: "PeekNamedPipe".}
  ## Looks at what waits in a pipe.
proc createProcessW*(program, commandLine: WideCString, processSecurity, threadSecurity: ptr SECURITY_ATTRIBUTES,
    inherit: WINBOOL, flags: int32, environment, directory: WideCString, startup: var STARTUPINFO, created: var
    PROCESS_INFORMATION): WINBOOL {.importc: "CreateProcessW".}
  ## Starts a process.
proc openProcess*(access: DWORD, inherit: WINBOOL, id: DWORD): Handle {.importc: "OpenProcess".}
  ## A handle to a process.
proc getCurrentProcess*(): Handle {.importc: "GetCurrentProcess".}
  ## The handle that stands for this process.
proc terminateProcess*(process: Handle, code: int): WINBOOL {.importc: "TerminateProcess".}
  ## Ends a process.
proc getExitCodeProcess*(process: Handle, code: var int32): WINBOOL {.importc: "GetExitCodeProcess".}
  ## Its exit code.
proc getProcessTimes*(process: Handle, created, ended, kernel, user: var FILETIME): WINBOOL
  {.importc: "GetProcessTimes".}
  ## Its times.
proc suspendThread*(thread: Handle): int32 {.importc: "SuspendThread".}
  ## Pauses a thread.
proc resumeThread*(thread: Handle): int32 {.importc: "ResumeThread".}
  ## Lets it go on.
proc getModuleFileNameW*(module: Handle, buffer: WideCString, size: int32): int32 {.importc: "GetModuleFileNameW".}
  ## The path of a loaded module.
proc getCommandLineW*(): WideCString {.importc: "GetCommandLineW".}
  ## The command line of this process.
proc getEnvironmentStringsW*(): WideCString {.importc: "GetEnvironmentStringsW".}
  ## A copy of the environment.
proc freeEnvironmentStringsW*(strings: WideCString): int32 {.importc: "FreeEnvironmentStringsW".}
  ## Releases that copy.
proc setEnvironmentVariableW*(name, value: WideCString): int32 {.importc: "SetEnvironmentVariableW".}
  ## Sets a variable.
proc createEvent*(security: ptr SECURITY_ATTRIBUTES, manualReset, raised: DWORD, name: ptr Utf16Char): Handle
  {.importc: "CreateEventW".}
  ## Makes an event.
proc setEvent*(event: Handle): cint {.importc: "SetEvent".}
  ## Raises it.
proc waitForSingleObject*(handle: Handle, milliseconds: int32): int32 {.importc: "WaitForSingleObject".}
  ## Waits for an object.
proc waitForMultipleObjects*(count: DWORD, handles: PWOHandleArray, all: WINBOOL, milliseconds: DWORD): DWORD
  {.importc: "WaitForMultipleObjects".}
  ## Waits for several.
proc sleep*(milliseconds: int32) {.importc: "Sleep".}
  ## Pauses this thread.
proc getSystemTimeAsFileTime*(now: var FILETIME) {.importc: "GetSystemTimeAsFileTime".}
  ## The current time.
proc getSystemTimePreciseAsFileTime*(now: var FILETIME) {.importc: "GetSystemTimePreciseAsFileTime".}
  ## The current time, in full precision.
proc getSystemTimes*(idle, kernel, user: var FILETIME): WINBOOL {.importc: "GetSystemTimes".}
  ## What all processors have spent.
proc createIoCompletionPort*(file, port: Handle, key: ULONG_PTR, threads: DWORD): Handle
  {.importc: "CreateIoCompletionPort".}
  ## Makes a completion port, or ties a file to one.
proc getQueuedCompletionStatus*(port: Handle, count: PDWORD, key: PULONG_PTR, overlapped: ptr POVERLAPPED,
    milliseconds: DWORD): WINBOOL {.importc: "GetQueuedCompletionStatus".}
  ## Waits for a completion.
proc postQueuedCompletionStatus*(port: Handle, count: DWORD, key: ULONG_PTR, overlapped: pointer): bool
  {.importc: "PostQueuedCompletionStatus".}
  ## Queues one.
proc getOverlappedResult*(file: Handle, overlapped: POVERLAPPED, count: var DWORD, wait: WINBOOL): WINBOOL
  {.importc: "GetOverlappedResult".}
  ## The outcome of an overlapped operation.
proc readConsoleInput*(console: Handle, records: pointer, capacity: cint, count: ptr cint): cint
  {.importc: "ReadConsoleInputW".}
  ## Takes events from a console.
proc shellExecuteW*(owner: Handle, verb, file, arguments, directory: WideCString, show: int32): Handle
  {.importc: "ShellExecuteW", dynlib: "shell32".}
  ## Opens a file with its program.
proc wsaGetLastError*(): cint {.importc: "WSAGetLastError", dynlib: "ws2_32".}
  ## The error of the last failed socket call.
proc listen*(s: SocketHandle, backlog: cint): cint {.importc: "listen", dynlib: "ws2_32".}
  ## Lets a socket take connections.
{.pop.}

proc get_osfhandle*(fd: FileHandle): Handle {.importc: "_get_osfhandle", cdecl.}
  ## The handle behind a C file descriptor.

func isSuccess*(a: WINBOOL): bool {.inline.} =
  ## Whether `a` is true.
  a != 0

func joined(high, low: int32): int64 = int64(high) shl 32 or int64(cast[uint32](low))

func rdFileTime*(f: FILETIME): int64 =
  ## `f` as one number.
  joined(f.dwHighDateTime, f.dwLowDateTime)

func rdFileSize*(f: WIN32_FIND_DATA): int64 =
  ## The size of a listed file.
  joined(f.nFileSizeHigh, f.nFileSizeLow)

func toFILETIME*(t: int64): FILETIME =
  ## The inverse of `rdFileTime`.
  FILETIME(dwLowDateTime: cast[DWORD](t), dwHighDateTime: DWORD(t shr 32))

include private/winleanextras
