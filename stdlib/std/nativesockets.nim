## A thin, portable layer over the system's sockets. `std/net` is the convenient one.

import options, oserrors, private/socketapi

when defined(windows):
  import private/winapi
  proc SetHandleInformation(handle: SocketHandle, mask, flags: DWORD): BOOL {.importc, stdcall.}
else:
  import private/linuxapi

export SocketHandle, SockAddr, SockLen, Sockaddr_in, Sockaddr_in6, Sockaddr_un, Sockaddr_storage, AddrInfo, INADDR_ANY
export socketapi.`==`, socketapi.accept, connect, recv, send, recvfrom, sendto, freeAddrInfo, inet_ntoa
export SOL_SOCKET, SOMAXCONN, MSG_PEEK, MSG_NOSIGNAL, SO_ERROR, SO_ACCEPTCONN, SO_BROADCAST, SO_DEBUG, SO_DONTROUTE
export SO_KEEPALIVE, SO_OOBINLINE, SO_REUSEADDR, SO_REUSEPORT, Sockaddr_un_path_length

const internet6 = when defined(windows): 23 else: 10

type
  Port* = distinct uint16 ## A TCP or UDP port.

  Domain* = enum ## The families of address.
    AF_UNSPEC = 0, AF_UNIX = 1, AF_INET = 2, AF_INET6 = internet6

  SockType* = enum ## Whether a socket carries a stream, datagrams or raw packets.
    SOCK_STREAM = 1, SOCK_DGRAM = 2, SOCK_RAW = 3, SOCK_SEQPACKET = 5

  Protocol* = enum ## The protocols; `toInt` gives the system's number for one.
    IPPROTO_TCP = 6, IPPROTO_UDP = 17, IPPROTO_IP, IPPROTO_IPV6, IPPROTO_RAW, IPPROTO_ICMP, IPPROTO_ICMPV6

  Servent* = object ## An entry of the services database.
    name*: string
    aliases*: seq[string]
    port*: Port
    proto*: string

  Hostent* = object ## A host with its addresses.
    name*: string
    aliases*: seq[string]
    addrtype*: Domain
    length*: int
    addrList*: seq[string]

const
  IPPROTO_NONE* = IPPROTO_IP ## Lets the system choose.
  osInvalidSocket* = INVALID_SOCKET ## What a failed call returns in place of a socket.

func `==`*(a, b: Port): bool =
  ## Whether the ports are the same.
  uint16(a) == uint16(b)

func `$`*(p: Port): string =
  ## The port in decimal.
  $uint16(p)

func toInt*(domain: Domain): cint =
  ## The system's number for `domain`.
  cint(ord(domain))

func toInt*(typ: SockType): cint =
  ## The system's number for `typ`.
  cint(ord(typ))

func toInt*(p: Protocol): cint =
  ## The system's number for `p`.
  case p
  of IPPROTO_TCP, IPPROTO_UDP: cint(ord(p))
  of IPPROTO_IP: 0
  of IPPROTO_ICMP: 1
  of IPPROTO_IPV6: 41
  of IPPROTO_ICMPV6: 58
  of IPPROTO_RAW: 255

func toKnownDomain*(family: cint): Option[Domain] =
  ## The `Domain` with the system's number `family`, if there is one.
  for domain in [AF_UNSPEC, AF_UNIX, AF_INET, AF_INET6]:
    if domain.toInt == family: return some(domain)
  none(Domain)

func toSockType*(protocol: Protocol): SockType =
  ## The kind of socket that `protocol` runs on.
  if protocol == IPPROTO_TCP: SOCK_STREAM elif protocol == IPPROTO_UDP: SOCK_DGRAM else: SOCK_RAW

func ntohs*(x: uint16): uint16 =
  ## `x` from network byte order to the machine's.
  if cpuEndian == bigEndian: x else: x shl 8 or x shr 8

func ntohl*(x: uint32): uint32 =
  ## `x` from network byte order to the machine's.
  if cpuEndian == bigEndian: x else: uint32(ntohs(uint16(x and 0xFFFF))) shl 16 or uint32(ntohs(uint16(x shr 16)))

func htons*(x: uint16): uint16 =
  ## `x` from the machine's byte order to the network's.
  ntohs(x)

func htonl*(x: uint32): uint32 =
  ## `x` from the machine's byte order to the network's.
  ntohl(x)

proc check(outcome: cint) =
  if outcome == -1: raiseOSError(osLastError())

proc close*(socket: SocketHandle) =
  ## Closes `socket`; errors are ignored.
  discard closesocket(socket)

proc setInheritable*(s: SocketHandle, inheritable: bool): bool =
  ## Sets whether child processes get `s`. False on failure.
  when defined(windows):
    SetHandleInformation(s, 1, DWORD(inheritable)) != 0
  else:
    const setDescriptorFlags = 2
    controlDescriptor(cint(s), setDescriptorFlags, cint(not inheritable)) != -1

proc setBlocking*(s: SocketHandle, blocking: bool) =
  ## Sets whether calls on `s` wait. Raises `OSError` on failure.
  when defined(windows):
    const setNonBlocking = cast[clong](0x8004_667E'u32)
    var enabled = clong(not blocking)
    check ioctlsocket(s, setNonBlocking, addr enabled)
  else:
    const
      getStatusFlags = 3
      setStatusFlags = 4
    let flags = controlDescriptor(cint(s), getStatusFlags)
    check flags
    check controlDescriptor(cint(s), setStatusFlags, if blocking: flags and not openNonBlocking else: flags or openNonBlocking)

proc createNativeSocket*(domain: cint, sockType: cint, protocol: cint, inheritable: bool = defined(nimInheritHandles)): SocketHandle =
  ## A new socket from the system's own numbers, or `osInvalidSocket`.
  result = socket(domain, sockType, protocol)
  if result != osInvalidSocket: discard result.setInheritable(inheritable)

proc createNativeSocket*(domain: Domain = AF_INET, sockType: SockType = SOCK_STREAM, protocol: Protocol = IPPROTO_TCP,
                         inheritable: bool = defined(nimInheritHandles)): SocketHandle =
  ## A new socket, or `osInvalidSocket`.
  createNativeSocket(domain.toInt, sockType.toInt, protocol.toInt, inheritable)

proc bindAddr*(socket: SocketHandle, name: ptr SockAddr, namelen: SockLen): cint =
  ## Gives `socket` its local address; -1 on failure.
  bindSocket(socket, name, namelen)

proc listen*(socket: SocketHandle, backlog = SOMAXCONN): cint {.tags: [ReadIOEffect].} =
  ## Lets `socket` take connections, with up to `backlog` waiting; -1 on failure.
  listenOn(socket, backlog)

proc raiseLookupError(code: cint, name: string) {.noreturn.} =
  when defined(windows): raiseOSError(OSErrorCode(code), name)
  else: raiseOSError(OSErrorCode(0), $gai_strerror(code) & ": " & name)

proc getAddrInfo*(address: string, port: Port, domain: Domain = AF_INET, sockType: SockType = SOCK_STREAM,
                  protocol: Protocol = IPPROTO_TCP): ptr AddrInfo =
  ## The addresses of a host, as a list to release with `freeAddrInfo`. Raises `OSError` if there are none.
  const mapVersion4 = when defined(windows): 0x800 else: 8
  var hints = AddrInfo(ai_family: domain.toInt, ai_socktype: sockType.toInt, ai_protocol: protocol.toInt)
  if domain == AF_INET6: hints.ai_flags = mapVersion4
  let service = $port
  result = nil
  let code = socketapi.getaddrinfo(cstring(address), if sockType == SOCK_RAW: nil else: cstring(service), addr hints, result)
  if code != 0: raiseLookupError(code, address)

proc textOf(sockAddr: ptr SockAddr): string =
  ## Empty for an unknown family.
  var text: array[64, char]
  let family = cint(sockAddr.sa_family)
  if family == AF_UNIX.toInt: return "unix"
  if family != AF_INET.toInt and family != AF_INET6.toInt: return ""
  let bytes = if family == AF_INET.toInt: pointer(addr cast[ptr Sockaddr_in](sockAddr).sin_addr)
              else: pointer(addr cast[ptr Sockaddr_in6](sockAddr).sin6_addr)
  result = $inet_ntop(family, bytes, cast[cstring](addr text), text.len)
  if '.' in result and result.substr(0, 6) == "::ffff:": result = result.substr(7)

proc getAddrString*(sockAddr: ptr SockAddr): string =
  ## The text of an IP address; an IPv4 address mapped into IPv6 is written as IPv4.
  result = textOf(sockAddr)
  if result.len == 0: raise newException(IOError, "Unknown socket family in getAddrString")

proc getAddrString*(sockAddr: ptr SockAddr, strAddress: var string) =
  ## Replaces `strAddress` by the text of an IP address.
  strAddress = getAddrString(sockAddr)

proc makeUnixAddr*(path: string): Sockaddr_un =
  ## The address of the Unix socket `path`. Raises `ValueError` if that is too long.
  if path.len >= Sockaddr_un_path_length: raise newException(ValueError, "socket path too long")
  result = Sockaddr_un(sun_family: TSa_Family(AF_UNIX.toInt))
  for index, c in path: result.sun_path[index] = c

proc endpoint(socket: SocketHandle, ofPeer: bool): Sockaddr_storage =
  result = Sockaddr_storage()
  var size = SockLen(sizeof(result))
  check(if ofPeer: getpeername(socket, result.asAddress, addr size) else: socketapi.getsockname(socket, result.asAddress, addr size))

proc described(address: Sockaddr_storage): (string, Port) =
  (textOf(cast[ptr SockAddr](addr address)), Port(ntohs(cast[ptr Sockaddr_in](addr address).sin_port)))

proc getLocalAddr*(socket: SocketHandle, domain: Domain): (string, Port) =
  ## The address and port of this end.
  socket.endpoint(ofPeer = false).described

proc getPeerAddr*(socket: SocketHandle, domain: Domain): (string, Port) =
  ## The address and port of the other end.
  socket.endpoint(ofPeer = true).described

proc getSockName*(socket: SocketHandle): Port =
  ## The port of this end.
  socket.endpoint(ofPeer = false).described[1]

proc getSockDomain*(socket: SocketHandle): Domain =
  ## The address family of a bound socket.
  let known = toKnownDomain(cint(socket.endpoint(ofPeer = false).ss_family))
  if known.isNone: raise newException(IOError, "Unknown socket family in getSockDomain")
  known.get

proc getSockOptInt*(socket: SocketHandle, level, optname: int): int {.tags: [ReadIOEffect].} =
  ## The value of an integer option. Raises `OSError` on failure.
  var value: cint = 0
  var size = SockLen(sizeof(value))
  check getsockopt(socket, cint(level), cint(optname), addr value, addr size)
  value

proc setSockOptInt*(socket: SocketHandle, level, optname, optval: int) {.tags: [WriteIOEffect].} =
  ## Sets an integer option. Raises `OSError` on failure.
  var value = cint(optval)
  check setsockopt(socket, cint(level), cint(optname), addr value, SockLen(sizeof(value)))

proc accept*(fd: SocketHandle, inheritable = defined(nimInheritHandles)): (SocketHandle, string) =
  ## The next connection and its peer's address; `osInvalidSocket` on failure.
  var peer = Sockaddr_storage()
  var size = SockLen(sizeof(peer))
  result = (accept(fd, peer.asAddress, addr size), "")
  if result[0] != osInvalidSocket:
    discard result[0].setInheritable(inheritable)
    result[1] = textOf(peer.asAddress)

proc keepReady(sockets: var seq[SocketHandle], event: cshort, timeout: int): int =
  var requests = newSeq[SocketPoll](sockets.len + 1)
  for index, socket in sockets: requests[index] = SocketPoll(socket: socket, wanted: event)
  result = pollSockets(addr requests[0], uint(sockets.len), cint(clamp(timeout, -1, int(high(cint)))))
  sockets.setLen 0
  for request in requests:
    if request.found != 0: sockets.add request.socket

proc selectRead*(readfds: var seq[SocketHandle], timeout = 500): int =
  ## Waits up to `timeout` milliseconds (-1 for ever) until some socket can be read, keeps only
  ## those in `readfds`, and returns their number; -1 on failure.
  keepReady(readfds, POLLIN, timeout)

proc selectWrite*(writefds: var seq[SocketHandle], timeout = 500): int {.tags: [ReadIOEffect].} =
  ## Like `selectRead`, for sockets that can be written.
  keepReady(writefds, POLLOUT, timeout)

proc getHostname*(): string {.tags: [ReadIOEffect].} =
  ## The name of this machine.
  var text: array[257, char]
  check socketapi.gethostname(cast[cstring](addr text), 256)
  $cast[cstring](addr text)

proc getHostByName*(name: string): Hostent {.tags: [ReadIOEffect].} =
  ## The IPv4 addresses of a host. Raises `OSError` if there are none.
  result = Hostent(name: name, addrtype: AF_INET, length: 4)
  let found = getAddrInfo(name, Port(0))
  var entry = found
  while entry != nil:
    result.addrList.add textOf(entry.ai_addr)
    entry = entry.ai_next
  freeAddrInfo found

proc getHostByAddr*(ip: string): Hostent {.tags: [ReadIOEffect].} =
  ## The host with the address `ip`. Raises `OSError` if that has no name.
  const nameRequired = when defined(windows): 4 else: 8
  let found = getAddrInfo(ip, Port(0), AF_UNSPEC)
  var text: array[1025, char]
  let code = getnameinfo(found.ai_addr, SockLen(found.ai_addrlen), cast[cstring](addr text), SockLen(text.len), nil, 0, nameRequired)
  let isVersion4 = found.ai_family == AF_INET.toInt
  freeAddrInfo found
  if code != 0: raiseLookupError(code, ip)
  Hostent(name: $cast[cstring](addr text), addrtype: if isVersion4: AF_INET else: AF_INET6,
          length: if isVersion4: 4 else: 16, addrList: @[ip])

proc service(entry: ptr ServiceEntry): Servent =
  if entry == nil: raiseOSError(osLastError(), "Service not found.")
  Servent(name: $entry.name, aliases: cstringArrayToSeq(entry.aliases), port: Port(entry.port), proto: $entry.protocol)

proc getServByName*(name, proto: string): Servent {.tags: [ReadIOEffect].} =
  ## The service called `name`, with its port in network byte order. Raises `OSError` if there is none.
  service(serviceNamed(cstring(name), cstring(proto)))

proc getServByPort*(port: Port, proto: string): Servent {.tags: [ReadIOEffect].} =
  ## The service at `port`, which is in network byte order. Raises `OSError` if there is none.
  service(serviceAt(cint(uint16(port)), cstring(proto)))

proc getProtoByName*(name: string): int =
  ## The number of the protocol called `name`. Raises `OSError` if there is none.
  let entry = protocolNamed(cstring(name))
  if entry == nil: raise newException(OSError, "protocol not found: " & name)
  entry.number
