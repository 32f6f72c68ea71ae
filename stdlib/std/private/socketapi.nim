## The system's socket interface under its C names: Winsock, or Linux's C library.

when defined(windows):
  {.pragma: socketCall, stdcall, dynlib: "ws2_32".}

  type
    SocketHandle* = distinct int ## A socket of the system.
    SockLen* = cint ## The size of an address.
    TransferSize* = cint

  const
    SOL_SOCKET* = cint 0xFFFF
    SO_DEBUG* = cint 1
    SO_ACCEPTCONN* = cint 2
    SO_REUSEADDR* = cint 4
    SO_REUSEPORT* = SO_REUSEADDR ## Windows has the one option for both.
    SO_KEEPALIVE* = cint 8
    SO_DONTROUTE* = cint 0x10
    SO_BROADCAST* = cint 0x20
    SO_LINGER* = cint 0x80
    SO_OOBINLINE* = cint 0x100
    SO_SNDBUF* = cint 0x1001
    SO_RCVBUF* = cint 0x1002
    SO_SNDTIMEO* = cint 0x1005
    SO_RCVTIMEO* = cint 0x1006
    SO_ERROR* = cint 0x1007
    SO_TYPE* = cint 0x1008
    SOMAXCONN* = cint 0x7FFF_FFFF
    MSG_NOSIGNAL* = cint 0 ## Windows raises no signal for a closed connection.
    POLLIN* = cshort 0x300
    POLLOUT* = cshort 0x10
else:
  {.pragma: socketCall, cdecl.}

  type
    SocketHandle* = distinct cint ## A socket of the system.
    SockLen* = cuint ## The size of an address.
    TransferSize* = int

  const
    SOL_SOCKET* = cint 1
    SO_DEBUG* = cint 1
    SO_REUSEADDR* = cint 2
    SO_TYPE* = cint 3
    SO_ERROR* = cint 4
    SO_DONTROUTE* = cint 5
    SO_BROADCAST* = cint 6
    SO_SNDBUF* = cint 7
    SO_RCVBUF* = cint 8
    SO_KEEPALIVE* = cint 9
    SO_OOBINLINE* = cint 10
    SO_LINGER* = cint 13
    SO_REUSEPORT* = cint 15
    SO_RCVTIMEO* = cint 20
    SO_SNDTIMEO* = cint 21
    SO_ACCEPTCONN* = cint 30
    SOMAXCONN* = cint 4096
    MSG_NOSIGNAL* = cint 0x4000
    POLLIN* = cshort 1
    POLLOUT* = cshort 4

const
  INVALID_SOCKET* = SocketHandle(-1)
  INADDR_ANY* = 0'u32
  INADDR_LOOPBACK* = 0x7F00_0001'u32
  INADDR_BROADCAST* = 0xFFFF_FFFF'u32
  MSG_OOB* = cint 1
  MSG_PEEK* = cint 2
  TCP_NODELAY* = cint 1
  AI_PASSIVE* = cint 1
  Sockaddr_un_path_length* = 108

type
  TSa_Family* = uint16
  InAddr* = object
    s_addr*: uint32
  In6Addr* = object
    s6_addr*: array[16, uint8]
  SockAddr* = object
    sa_family*: TSa_Family
    sa_data*: array[14, char]
  Sockaddr_in* = object
    sin_family*: TSa_Family
    sin_port*: uint16
    sin_addr*: InAddr
    sin_zero*: array[8, char]
  Sockaddr_in6* = object
    sin6_family*: TSa_Family
    sin6_port*: uint16
    sin6_flowinfo*: uint32
    sin6_addr*: In6Addr
    sin6_scope_id*: uint32
  Sockaddr_un* = object
    sun_family*: TSa_Family
    sun_path*: array[Sockaddr_un_path_length, char]
  Sockaddr_storage* = object ## Room for an address of any family.
    ss_family*: TSa_Family
    rest: array[15, int64]

  AddrInfo* = object ## One answer of `getaddrinfo`.
    ai_flags*, ai_family*, ai_socktype*, ai_protocol*: cint
    when defined(windows):
      ai_addrlen*: csize_t
      ai_canonname*: cstring
      ai_addr*: ptr SockAddr
    else:
      ai_addrlen*: SockLen
      ai_addr*: ptr SockAddr
      ai_canonname*: cstring
    ai_next*: ptr AddrInfo

  SocketPoll* = object ## `struct pollfd`
    socket*: SocketHandle
    wanted*, found*: cshort

  ServiceEntry* = object ## `struct servent`
    name*: cstring
    aliases*: cstringArray
    when defined(windows) and sizeof(pointer) == 8:
      protocol*: cstring
      port*: uint16
    else:
      port*: uint16
      protocol*: cstring

  ProtocolEntry* = object ## `struct protoent`
    name*: cstring
    aliases*: cstringArray
    number*: int16

func `==`*(a, b: SocketHandle): bool =
  ## Whether both are the same socket.
  int(a) == int(b)

proc socket*(family, kind, protocol: cint): SocketHandle {.importc, socketCall.}
  ## Makes a socket.
proc bindSocket*(s: SocketHandle, address: ptr SockAddr, size: SockLen): cint {.importc: "bind", socketCall.}
  ## Gives a socket its local address.
proc listenOn*(s: SocketHandle, backlog: cint): cint {.importc: "listen", socketCall.}
  ## Lets a socket take connections.
proc accept*(s: SocketHandle, address: ptr SockAddr, size: ptr SockLen): SocketHandle {.importc, socketCall.}
  ## Takes the next connection.
proc connect*(s: SocketHandle, address: ptr SockAddr, size: SockLen): cint {.importc, socketCall.}
  ## Connects to an address.
proc shutdown*(s: SocketHandle, how: cint): cint {.importc, socketCall.}
  ## Ends receiving, sending or both.
proc recv*(s: SocketHandle, buffer: pointer, size: TransferSize, flags: cint): TransferSize {.importc, socketCall.}
  ## Receives up to `size` bytes.
proc send*(s: SocketHandle, buffer: pointer, size: TransferSize, flags: cint): TransferSize {.importc, socketCall.}
  ## Sends up to `size` bytes.
proc recvfrom*(s: SocketHandle, buffer: pointer, size: TransferSize, flags: cint, address: ptr SockAddr,
               addressSize: ptr SockLen): TransferSize {.importc, socketCall.}
  ## Receives a datagram and its sender.
proc sendto*(s: SocketHandle, buffer: pointer, size: TransferSize, flags: cint, address: ptr SockAddr,
             addressSize: SockLen): TransferSize {.importc, socketCall.}
  ## Sends a datagram to an address.
proc getsockname*(s: SocketHandle, address: ptr SockAddr, size: ptr SockLen): cint {.importc, socketCall.}
  ## The address of this end.
proc getpeername*(s: SocketHandle, address: ptr SockAddr, size: ptr SockLen): cint {.importc, socketCall.}
  ## The address of the other end.
proc getsockopt*(s: SocketHandle, level, name: cint, value: pointer, size: ptr SockLen): cint {.importc, socketCall.}
  ## Reads an option.
proc setsockopt*(s: SocketHandle, level, name: cint, value: pointer, size: SockLen): cint {.importc, socketCall.}
  ## Sets an option.
proc getaddrinfo*(host, service: cstring, hints: ptr AddrInfo, found: var ptr AddrInfo): cint {.importc, socketCall.}
  ## Looks up the addresses of a host.
proc freeAddrInfo*(found: ptr AddrInfo) {.importc: "freeaddrinfo", socketCall.}
  ## Releases what `getaddrinfo` found.
proc getnameinfo*(address: ptr SockAddr, size: SockLen, host: cstring, hostSize: SockLen, service: cstring,
                  serviceSize: SockLen, flags: cint): cint {.importc, socketCall.}
  ## Looks up the name of an address.
proc gethostname*(name: cstring, size: TransferSize): cint {.importc, socketCall.}
  ## The name of this machine.
proc inet_ntop*(family: cint, address: pointer, text: cstring, size: int): cstring {.importc, socketCall.}
  ## Writes an address as text.
proc inet_pton*(family: cint, text: cstring, address: pointer): cint {.importc, socketCall.}
  ## Reads an address from text.
proc inet_ntoa*(address: InAddr): cstring {.importc, socketCall.}
  ## The text of an IPv4 address, in a shared buffer.
proc inet_addr*(text: cstring): uint32 {.importc, socketCall.}
  ## The IPv4 address in a text.
proc serviceNamed*(name, protocol: cstring): ptr ServiceEntry {.importc: "getservbyname", socketCall.}
  ## Finds a service by name.
proc serviceAt*(port: cint, protocol: cstring): ptr ServiceEntry {.importc: "getservbyport", socketCall.}
  ## Finds a service by port.
proc protocolNamed*(name: cstring): ptr ProtocolEntry {.importc: "getprotobyname", socketCall.}
  ## Finds a protocol by name.

when defined(windows):
  proc closesocket*(s: SocketHandle): cint {.importc, socketCall.}
    ## Closes a socket.
  proc ioctlsocket*(s: SocketHandle, command: clong, argument: ptr clong): cint {.importc, socketCall.}
    ## Changes the mode of a socket.
  proc pollSockets*(requests: ptr SocketPoll, count: uint, milliseconds: cint): cint {.importc: "WSAPoll", socketCall.}
    ## Waits until some socket is ready.
  proc WSAStartup(version: uint16, details: pointer): cint {.importc, socketCall.}

  proc startWinsock() =
    var details: array[64, int64]
    discard WSAStartup(0x0202, addr details)

  startWinsock()
else:
  proc closesocket*(s: SocketHandle): cint {.importc: "close", socketCall.}
    ## Closes a socket.
  proc pollSockets*(requests: ptr SocketPoll, count: uint, milliseconds: cint): cint {.importc: "poll", socketCall.}
    ## Waits until some socket is ready.
  proc gai_strerror*(code: cint): cstring {.importc, socketCall.}
    ## Describes a failure of `getaddrinfo`.

func asAddress*(storage: var Sockaddr_storage): ptr SockAddr {.inline.} =
  ## `storage` in the type that the socket functions take.
  cast[ptr SockAddr](addr storage)
