## What blocking and asynchronous sockets have in common: flags, options and name lookup.

import ../nativesockets, ../oserrors, socketapi

type
  SocketFlag* {.pure.} = enum ## Options of one transfer.
    Peek, ## Leaves the received bytes to be received again.
    SafeDisconn ## Takes a broken connection for a closed one, instead of raising.

  SOBool* = enum ## The socket options that are on or off.
    OptAcceptConn, OptBroadcast, OptDebug, OptDontRoute, OptKeepAlive, OptOOBInline, OptReuseAddr, OptReusePort, OptNoDelay

  Endpoint* {.byref.} = object ## An address in the system's form.
    storage*: Sockaddr_storage
    size*: SockLen
    domain*: Domain

const
  BufferSize*: int = 4000 ## How much a buffered socket receives at once.
  MaxLineLength* = 1_000_000 ## Where reading a line gives up by default.

func isDisconnectionError*(flags: set[SocketFlag], lastError: OSErrorCode): bool =
  ## Whether `lastError` means a broken connection, and `flags` asks to overlook that.
  const broken = when defined(windows): [64'i32, 1236, 10052, 10053, 10054, 10058, 10101] else: [32'i32, 102, 104]
  SocketFlag.SafeDisconn in flags and int32(lastError) in broken

func toOSFlags*(socketFlags: set[SocketFlag]): cint =
  ## The system's bits for `socketFlags`.
  if SocketFlag.Peek in socketFlags: MSG_PEEK else: 0

func toCInt*(opt: SOBool): cint =
  ## The system's number for `opt`.
  const numbers: array[SOBool, cint] = [SO_ACCEPTCONN, SO_BROADCAST, SO_DEBUG, SO_DONTROUTE, SO_KEEPALIVE, SO_OOBINLINE,
                                        SO_REUSEADDR, SO_REUSEPORT, TCP_NODELAY]
  numbers[opt]

func address*(endpoint: Endpoint): ptr SockAddr =
  ## `endpoint` in the type that the socket functions take.
  cast[ptr SockAddr](addr endpoint.storage)

proc resolve*(host: string, port: Port, domain: Domain, sockType: SockType, protocol: Protocol): seq[Endpoint] =
  ## The addresses of `host`: at least one, or `OSError` is raised.
  result = @[]
  let found = getAddrInfo(host, port, domain, sockType, protocol)
  var entry = found
  while entry != nil:
    var endpoint = Endpoint(size: SockLen(entry.ai_addrlen), domain: if entry.ai_family == AF_INET.toInt: AF_INET else: AF_INET6)
    copyMem(addr endpoint.storage, entry.ai_addr, entry.ai_addrlen)
    result.add endpoint
    entry = entry.ai_next
  freeAddrInfo found

proc unixEndpoint*(path: string): Endpoint =
  ## The address of a Unix socket.
  let unix = makeUnixAddr(path)
  result = Endpoint(size: SockLen(sizeof(unix.sun_family) + path.len), domain: AF_UNIX)
  copyMem(addr result.storage, addr unix, sizeof(unix))

proc describe*(endpoint: Endpoint): (string, Port) =
  ## The text of an IP address, and its port.
  (getAddrString(endpoint.address), Port(ntohs(cast[ptr Sockaddr_in](endpoint.address).sin_port)))

proc bindTo*(socket: SocketHandle, endpoint: Endpoint) =
  ## Gives `socket` its local address. Raises `OSError` on failure.
  if bindSocket(socket, endpoint.address, endpoint.size) != 0: raiseOSError(osLastError())

proc localEndpoint*(host: string, port: Port, domain: Domain, sockType: SockType, protocol: Protocol): Endpoint =
  ## The address to bind to; an empty `host` means all interfaces.
  resolve(if host.len > 0: host elif domain == AF_INET6: "::" else: "0.0.0.0", port, domain, sockType, protocol)[0]

func knownType*(sockType: cint): SockType =
  ## The `SockType` with the system's number `sockType`, ignoring flags in it.
  case sockType and 0xF
  of 1: SOCK_STREAM
  of 2: SOCK_DGRAM
  of 5: SOCK_SEQPACKET
  else: SOCK_RAW

func knownProtocol*(protocol: cint): Protocol =
  ## The `Protocol` with the system's number `protocol`, or `IPPROTO_NONE`.
  for candidate in [IPPROTO_TCP, IPPROTO_UDP, IPPROTO_IPV6, IPPROTO_RAW, IPPROTO_ICMP, IPPROTO_ICMPV6]:
    if candidate.toInt == protocol: return candidate
  IPPROTO_NONE

func knownDomain*(domain: cint): Domain =
  ## The `Domain` with the system's number `domain`, or `AF_UNSPEC`.
  for candidate in [AF_UNIX, AF_INET, AF_INET6]:
    if candidate.toInt == domain: return candidate
  AF_UNSPEC
