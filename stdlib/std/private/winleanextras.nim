# Included by `std/winlean`: Winsock's own calls, registered waits, fibers and security identifiers.

const
  FD_SETSIZE* = 64
  WSADESCRIPTION_LEN* = 256
  WSASYS_STATUS_LEN* = 128
  WSANOTINITIALISED* = 10093
  INADDR_NONE* = -1
  AI_V4MAPPED* = 0x8
  AF_UNSPEC* = 0
  AF_INET* = 2
  AF_INET6* = 23
  SO_USELOOPBACK* = cint 0x40
  SO_DONTLINGER* = not SO_LINGER
  SO_EXCLUSIVEADDRUSE* = not SO_REUSEADDR
  SO_UPDATE_ACCEPT_CONTEXT* = 0x700B
  IOC_OUT* = 0x4000_0000'i32
  IOC_IN* = 0x8000_0000'i32
  IOC_INOUT* = IOC_IN or IOC_OUT
  IOC_WS2* = 0x0800_0000'i32
  SIO_GET_EXTENSION_FUNCTION_POINTER* = IOC_INOUT or IOC_WS2 or 6

  FD_READ* = 0x1'i32
  FD_WRITE* = 0x2'i32
  FD_OOB* = 0x4'i32
  FD_ACCEPT* = 0x8'i32
  FD_CONNECT* = 0x10'i32
  FD_CLOSE* = 0x20'i32
  FD_QQS* = 0x40'i32
  FD_GROUP_QQS* = 0x80'i32
  FD_ROUTING_INTERFACE_CHANGE* = 0x100'i32
  FD_ADDRESS_LIST_CHANGE* = 0x200'i32
  FD_ALL_EVENTS* = 0x3FF'i32

  WT_EXECUTEDEFAULT* = 0x0'i32
  WT_EXECUTEINIOTHREAD* = 0x1'i32
  WT_EXECUTEINUITHREAD* = 0x2'i32
  WT_EXECUTEINWAITTHREAD* = 0x4'i32
  WT_EXECUTEONLYONCE* = 0x8'i32
  WT_EXECUTELONGFUNCTION* = 0x10'i32
  WT_EXECUTEINTIMERTHREAD* = 0x20'i32
  WT_EXECUTEINPERSISTENTIOTHREAD* = 0x40'i32
  WT_EXECUTEINPERSISTENTTHREAD* = 0x80'i32
  WT_TRANSFER_IMPERSONATION* = 0x100'i32

  STATUS_PENDING* = 0x103
  FIBER_FLAG_FLOAT_SWITCH* = 1
  SECURITY_NT_AUTHORITY* = [0'u8, 0, 0, 0, 0, 5]
  SECURITY_BUILTIN_DOMAIN_RID* = 32
  DOMAIN_ALIAS_RID_ADMINS* = 544

type
  WSAData* = object ## Room for what `wsaStartup` tells.
    wVersion*, wHighVersion*: int16
    rest: array[51, int64]
  Servent* = object
    s_name*: cstring
    s_aliases*: cstringArray
    when sizeof(pointer) == 8:
      s_proto*: cstring
      s_port*: int16
    else:
      s_port*: int16
      s_proto*: cstring
  Hostent* = object
    h_name*: cstring
    h_aliases*: cstringArray
    h_addrtype*, h_length*: int16
    h_addr_list*: cstringArray
  Protoent* = object
    p_name*: cstring
    p_aliases*: cstringArray
    p_proto*: cshort
  TFdSet* = object
    fd_count*: cint
    fd_array*: array[FD_SETSIZE, SocketHandle]
  Timeval* = object
    tv_sec*, tv_usec*: int32
  TWSABuf* = object
    len*: ULONG
    buf*: cstring
  SID_IDENTIFIER_AUTHORITY* = object
    value*: array[6, BYTE]
  SID* = object
  PSID* = ptr SID

  POVERLAPPED_COMPLETION_ROUTINE* = proc (error, count: DWORD, overlapped: POVERLAPPED) {.stdcall.}
  WAITORTIMERCALLBACK* = proc (context: pointer, timedOut: int32) {.stdcall.}
  LPFIBER_START_ROUTINE* = proc (param: pointer) {.stdcall.}
  WSAPROC_ACCEPTEX* = proc (listener, accepted: SocketHandle, buffer: pointer, dataSize, localSize, remoteSize: DWORD,
    received: PDWORD, overlapped: POVERLAPPED): bool {.stdcall, gcsafe, raises: [].}
  WSAPROC_CONNECTEX* = proc (s: SocketHandle, name: ptr SockAddr, size: cint, data: pointer, dataSize: DWORD,
    sent: PDWORD, overlapped: POVERLAPPED): bool {.stdcall, gcsafe, raises: [].}
  WSAPROC_GETACCEPTEXSOCKADDRS* = proc (buffer: pointer, dataSize, localSize, remoteSize: DWORD, local: ptr ptr SockAddr,
    localFound: LPINT, remote: ptr ptr SockAddr, remoteFound: LPINT) {.stdcall, gcsafe, raises: [].}

func extensionId(first: uint32; second, third: uint16; rest: uint64): GUID =
  result = GUID(D1: cast[int32](first), D2: cast[int16](second), D3: cast[int16](third))
  for index in 0 .. 7: result.D4[index] = cast[int8](uint8(rest shr (56 - 8 * index) and 255))

var
  WSAID_CONNECTEX* = extensionId(0x25A207B9'u32, 0xDDF3, 0x4660, 0x8EE9_76E5_8C74_063E'u64)
  WSAID_ACCEPTEX* = extensionId(0xB5367DF1'u32, 0xCBAC, 0x11CF, 0x95CA_0080_5F48_A192'u64)
  WSAID_GETACCEPTEXSOCKADDRS* = extensionId(0xB5367DF2'u32, 0xCBAC, 0x11CF, 0x95CA_0080_5F48_A192'u64)

{.push stdcall, sideEffect, dynlib: "ws2_32".}
proc wsaStartup*(version: int16, details: ptr WSAData): cint {.importc: "WSAStartup".}
  ## Starts Winsock. Importing this module has done so.
proc getservbyname*(name, protocol: cstring): ptr Servent {.importc.}
  ## Finds a service by name.
proc getservbyport*(port: cint, protocol: cstring): ptr Servent {.importc.}
  ## Finds a service by port.
proc gethostbyname*(name: cstring): ptr Hostent {.importc.}
  ## Finds a host by name.
proc gethostbyaddr*(address: ptr InAddr, size: cuint, family: cint): ptr Hostent {.importc.}
  ## Finds a host by address.
proc getprotobyname*(name: cstring): ptr Protoent {.importc.}
  ## Finds a protocol by name.
proc getprotobynumber*(number: cint): ptr Protoent {.importc.}
  ## Finds a protocol by number.
proc select*(count: cint, reading, writing, failing: ptr TFdSet, limit: ptr Timeval): cint {.importc.}
  ## Waits for sets of sockets.
proc WSAIoctl*(s: SocketHandle, command: DWORD, input: pointer, inputSize: DWORD, output: pointer, outputSize: DWORD,
    returned: PDWORD, overlapped: POVERLAPPED, completion: POVERLAPPED_COMPLETION_ROUTINE): cint {.importc.}
  ## Sends a command to a socket.
proc WSARecv*(s: SocketHandle, buffers: ptr TWSABuf, count: DWORD, received, flags: PDWORD, overlapped: POVERLAPPED,
    completion: POVERLAPPED_COMPLETION_ROUTINE): cint {.importc.}
  ## Receives, perhaps in the background.
proc WSARecvFrom*(s: SocketHandle, buffers: ptr TWSABuf, count: DWORD, received, flags: PDWORD, name: ptr SockAddr,
    size: ptr cint, overlapped: POVERLAPPED, completion: POVERLAPPED_COMPLETION_ROUTINE): cint {.importc.}
  ## The same for a datagram and its sender.
proc WSASend*(s: SocketHandle, buffers: ptr TWSABuf, count: DWORD, sent: PDWORD, flags: DWORD, overlapped: POVERLAPPED,
    completion: POVERLAPPED_COMPLETION_ROUTINE): cint {.importc.}
  ## Sends, perhaps in the background.
proc WSASendTo*(s: SocketHandle, buffers: ptr TWSABuf, count: DWORD, sent: PDWORD, flags: DWORD, name: ptr SockAddr,
    size: cint, overlapped: POVERLAPPED, completion: POVERLAPPED_COMPLETION_ROUTINE): cint {.importc.}
  ## The same for a datagram to an address.
proc wsaEventSelect*(s: SocketHandle, event: Handle, wanted: clong): cint {.importc: "WSAEventSelect".}
  ## Ties an event to what happens on a socket.
proc wsaCreateEvent*(): Handle {.importc: "WSACreateEvent".}
  ## Makes such an event.
proc wsaCloseEvent*(event: Handle): bool {.importc: "WSACloseEvent".}
  ## Releases it.
proc wsaResetEvent*(event: Handle): bool {.importc: "WSAResetEvent".}
  ## Lowers it.
{.pop.}

{.push stdcall, sideEffect.}
proc registerWaitForSingleObject*(wait: ptr Handle, watched: Handle, callback: WAITORTIMERCALLBACK, context: pointer,
    milliseconds, flags: ULONG): bool {.importc: "RegisterWaitForSingleObject".}
  ## Has a system thread wait for an object.
proc unregisterWait*(wait: Handle): DWORD {.importc: "UnregisterWait".}
  ## Ends that.
proc CreateFiber*(stackSize: int, fn: LPFIBER_START_ROUTINE, param: pointer): pointer {.importc, discardable.}
  ## Makes a fiber.
proc CreateFiberEx*(commit, reserve: int, flags: int32, fn: LPFIBER_START_ROUTINE, param: pointer): pointer
  {.importc, discardable.}
  ## Makes a fiber, with options.
proc ConvertThreadToFiber*(param: pointer): pointer {.importc, discardable.}
  ## Lets this thread switch to fibers.
proc ConvertThreadToFiberEx*(param: pointer, flags: int32): pointer {.importc, discardable.}
  ## The same, with options.
proc SwitchToFiber*(fiber: pointer) {.importc.}
  ## Runs a fiber.
proc DeleteFiber*(fiber: pointer) {.importc.}
  ## Releases a fiber.
proc GetCurrentFiber*(): pointer {.importc, header: "<windows.h>".}
  ## The running fiber.
proc allocateAndInitializeSid*(authority: ptr SID_IDENTIFIER_AUTHORITY, count: BYTE,
    part0, part1, part2, part3, part4, part5, part6, part7: DWORD, pSid: ptr PSID): WINBOOL
  {.importc: "AllocateAndInitializeSid", dynlib: "advapi32".}
  ## Makes a security identifier.
proc checkTokenMembership*(token: Handle, group: PSID, isMember: PBOOL): WINBOOL
  {.importc: "CheckTokenMembership", dynlib: "advapi32".}
  ## Whether a token, or with 0 this thread's, belongs to a group.
proc freeSid*(pSid: PSID): PSID {.importc: "FreeSid", dynlib: "advapi32".}
  ## Releases a security identifier.
{.pop.}

func WSAIORW*(x, y: int32): int32 =
  ## The code of a socket command that both reads and writes.
  IOC_INOUT or x or y

func hasOverlappedIoCompleted*(lpOverlapped: POVERLAPPED): bool =
  ## Whether the operation has ended.
  cast[uint](lpOverlapped.internal) != STATUS_PENDING

func FD_ZERO*(s: var TFdSet) =
  ## Empties the set.
  s.fd_count = 0

func FD_ISSET*(socket: SocketHandle, set: var TFdSet): cint =
  ## 1 if `socket` is in the set, and 0 if not.
  cint(socket in set.fd_array.toOpenArray(0, set.fd_count - 1))

func FD_SET*(socket: SocketHandle, s: var TFdSet) =
  ## Adds `socket`, if the set has room.
  if s.fd_count == FD_SETSIZE: return
  s.fd_array[s.fd_count] = socket
  inc s.fd_count
