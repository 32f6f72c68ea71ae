## IPv4 and IPv6 addresses as values and as text.

import ../nativesockets, textbytes

type
  IpAddressFamily* {.pure.} = enum ## The version of an address.
    IPv6, IPv4

  IpAddress* = object ## An address, with its bytes in network order.
    case family*: IpAddressFamily
    of IpAddressFamily.IPv6: address_v6*: array[0..15, uint8]
    of IpAddressFamily.IPv4: address_v4*: array[0..3, uint8]

func IPv4_any*(): IpAddress =
  ## `0.0.0.0`, for listening on all interfaces.
  IpAddress(family: IpAddressFamily.IPv4)

func IPv4_loopback*(): IpAddress =
  ## `127.0.0.1`.
  IpAddress(family: IpAddressFamily.IPv4, address_v4: [127'u8, 0, 0, 1])

func IPv4_broadcast*(): IpAddress =
  ## `255.255.255.255`.
  IpAddress(family: IpAddressFamily.IPv4, address_v4: [255'u8, 255, 255, 255])

func IPv6_any*(): IpAddress =
  ## `::`, for listening on all interfaces.
  IpAddress(family: IpAddressFamily.IPv6)

func IPv6_loopback*(): IpAddress =
  ## `::1`.
  result = IPv6_any()
  result.address_v6[15] = 1

func `==`*(lhs, rhs: IpAddress): bool =
  ## Whether family and bytes are the same.
  if lhs.family != rhs.family: false
  elif lhs.family == IpAddressFamily.IPv4: lhs.address_v4 == rhs.address_v4
  else: lhs.address_v6 == rhs.address_v6

func readDotted(text: string, start: int, bytes: var seq[uint8]): bool =
  var position = start
  for part in 1 .. 4:
    let first = position
    var value = 0
    while text.at(position) in {'0'..'9'} and value < 256:
      value = value * 10 + hexValue(text[position])
      inc position
    # Other parsers take a leading zero for octal, so it is refused.
    if position == first or value > 255 or (text[first] == '0' and position > first + 1): return false
    if part < 4 and text.at(position) != '.': return false
    bytes.add uint8(value)
    inc position
  position == text.len + 1

func readGroups(text: string, bytes: var seq[uint8]): bool =
  var position = 0
  while position < text.len:
    let first = position
    var value = 0
    while hexValue(text.at(position)) >= 0 and position < first + 4:
      value = value * 16 + hexValue(text[position])
      inc position
    if text.at(position) == '.': return text.readDotted(first, bytes)
    if position == first or (position < text.len and (text[position] != ':' or position == text.high)): return false
    bytes.add [uint8(value shr 8), uint8(value and 255)]
    inc position
  true

func tryParse(text: string, address: var IpAddress): bool =
  var front, back: seq[uint8] = @[]
  if ':' notin text:
    result = text.readDotted(0, front)
    if result: address = IpAddress(family: IpAddressFamily.IPv4, address_v4: [front[0], front[1], front[2], front[3]])
    return
  var gap = 0
  while gap < text.len and not "::".standsAt(text, gap): inc gap
  result = readGroups(text.substr(0, gap - 1), front) and readGroups(text.substr(gap + 2), back) and
    (if gap == text.len: front.len == 16 else: front.len + back.len < 16 and text.find('.') notin 0 .. gap)
  if not result: return
  address = IPv6_any()
  for index, value in front: address.address_v6[index] = value
  for index, value in back: address.address_v6[16 - back.len + index] = value

func parseIpAddress*(addressStr: string): IpAddress =
  ## The IPv4 or IPv6 address in `addressStr`. Raises `ValueError` if it is neither.
  result = IPv4_any()
  if not tryParse(addressStr, result): raise newException(ValueError, "Invalid IP Address: '" & addressStr & "'")

func isIpAddress*(addressStr: string): bool =
  ## Whether `parseIpAddress` accepts `addressStr`.
  var ignored = IPv4_any()
  tryParse(addressStr, ignored)

func group(address: IpAddress, index: int): int = int(address.address_v6[index * 2]) * 256 + int(address.address_v6[index * 2 + 1])

func `$`*(address: IpAddress): string =
  ## The address in its usual form; IPv6 has its longest run of zeros as `::`.
  result = ""
  if address.family == IpAddressFamily.IPv4:
    for value in address.address_v4: result.add (if result.len > 0: "." else: "") & $value
    return
  var gap = 8 .. 7
  var run = 0
  for index in 0 .. 7:
    run = if address.group(index) == 0: run + 1 else: 0
    if run > gap.len: gap = index - run + 1 .. index
  for index in 0 .. 7:
    if index == gap.a: result.add "::"
    if index in gap: continue
    if index > 0 and index != gap.b + 1: result.add ':'
    for shift in [12, 8, 4, 0]:
      if address.group(index) shr shift != 0 or shift == 0: result.add "0123456789abcdef"[address.group(index) shr shift and 15]

proc toSockAddr*(address: IpAddress, port: Port, sa: var Sockaddr_storage, sl: var SockLen) =
  ## Writes an address and a port in the system's form, and its size.
  sa = Sockaddr_storage(ss_family: uint16(toInt(if address.family == IpAddressFamily.IPv4: AF_INET else: AF_INET6)))
  cast[ptr Sockaddr_in](addr sa).sin_port = htons(uint16(port))
  if address.family == IpAddressFamily.IPv4:
    copyMem(addr cast[ptr Sockaddr_in](addr sa).sin_addr, addr address.address_v4, 4)
    sl = SockLen(sizeof(Sockaddr_in))
  else:
    cast[ptr Sockaddr_in6](addr sa).sin6_addr.s6_addr = address.address_v6
    sl = SockLen(sizeof(Sockaddr_in6))

proc readEndpoint(source: ptr Sockaddr_in, size: int, address: var IpAddress, port: var Port) =
  if cint(source.sin_family) == AF_INET.toInt and size == sizeof(Sockaddr_in):
    address = IPv4_any()
    copyMem(addr address.address_v4, addr source.sin_addr, 4)
  elif cint(source.sin_family) == AF_INET6.toInt and size == sizeof(Sockaddr_in6):
    address = IpAddress(family: IpAddressFamily.IPv6, address_v6: cast[ptr Sockaddr_in6](source).sin6_addr.s6_addr)
  else:
    raise newException(ValueError, "Neither IPv4 nor IPv6")
  port = Port(ntohs(source.sin_port))

proc fromSockAddr*(sa: Sockaddr_storage | SockAddr | Sockaddr_in | Sockaddr_in6, sl: SockLen, address: var IpAddress, port: var Port) =
  ## Reads an address and a port from the system's form. Raises `ValueError` if it is not IP.
  readEndpoint(cast[ptr Sockaddr_in](addr sa), int(sl), address, port)
