## Parsing, resolving and escaping of URIs (RFC 3986).

import base64, private/textbytes

type
  Url* = distinct string ## The text of a URL.

  Uri* = object ## The parts of a URI, still percent-encoded.
    scheme*, username*, password*: string
    hostname*, port*, path*, query*, anchor*: string
    opaque*: bool ## No `//` follows the scheme, as in `mailto:`.
    isIpv6*: bool ## The host is written in brackets.

  UriParseError* = object of ValueError ## A URI or query is malformed.

func uriParseError*(msg: string) {.noreturn.} =
  ## Raises `UriParseError`.
  raise newException(UriParseError, msg)

func encodeUrl*(s: string, usePlus = true): string =
  ## Percent-encodes all but letters, digits and `-._~`. With `usePlus`, a space becomes `+`.
  result = newStringOfCap(s.len)
  for c in s:
    if c in {'a'..'z', 'A'..'Z', '0'..'9', '-', '.', '_', '~'}: result.add c
    elif c == ' ' and usePlus: result.add '+'
    else:
      result.add '%'
      result.addHexByte c

func decodeUrl*(s: string, decodePlus = true): string =
  ## Undoes `encodeUrl`. A `%` without two hexadecimal digits stands for itself.
  result = newStringOfCap(s.len)
  var position = 0
  while position < s.len:
    if s[position] == '%' and hexValue(s.at(position + 1)) >= 0 and hexValue(s.at(position + 2)) >= 0:
      result.add char(hexValue(s[position + 1]) * 16 + hexValue(s[position + 2]))
      position += 2
    else:
      result.add(if s[position] == '+' and decodePlus: ' ' else: s[position])
    inc position

func encodeQuery*(query: openArray[(string, string)], usePlus = true, omitEq = true, sep = '&'): string =
  ## The query string for these pairs. With `omitEq`, an empty value is written without `=`.
  result = ""
  for (key, value) in query:
    if result.len > 0: result.add sep
    result.add encodeUrl(key, usePlus)
    if value.len > 0 or not omitEq: result.add '=' & encodeUrl(value, usePlus)

func until(text: string, position: var int, stops: set[char]): string =
  let first = position
  while position < text.len and text[position] notin stops: inc position
  text.substr(first, position - 1)

func skip(text: string, position: var int, c: char): bool =
  result = position < text.len and text[position] == c
  if result: inc position

iterator decodeQuery*(data: string, sep = '&'): tuple[key, value: string] =
  ## The decoded pairs of a query string.
  var position = 0
  while position < data.len:
    let key = until(data, position, {'=', sep})
    let value = if skip(data, position, '='): until(data, position, {sep}) else: ""
    inc position
    yield (decodeUrl(key), decodeUrl(value))

func initUri*(isIpv6 = false): Uri =
  ## An empty URI.
  Uri(isIpv6: isIpv6)

func setAuthority(uri: var Uri, authority: string) =
  var host = authority.len
  while host > 0 and authority[host - 1] != '@': dec host
  var position = 0
  let user = authority.substr(0, host - 2)
  uri.username = user.until(position, {':'})
  uri.password = user.substr(position + 1)
  uri.isIpv6 = authority.skip(host, '[')
  uri.hostname = authority.until(host, if uri.isIpv6: {']'} else: {':'})
  discard authority.skip(host, ']')
  uri.port = authority.substr(host + 1)

func parseUri*(uri: string, result: var Uri) =
  ## Replaces `result` by the parts of `uri`. No text is rejected.
  result = Uri()
  var position = 0
  while uri.at(position) in {'a'..'z', 'A'..'Z', '0'..'9', '+', '-', '.'}: inc position
  if position > 0 and uri.skip(position, ':'): result.scheme = uri.substr(0, position - 2) else: position = 0
  if "//".standsAt(uri, position):
    position += 2
    result.setAuthority uri.until(position, {'/', '?', '#'})
  else:
    result.opaque = result.scheme.len > 0
  result.path = uri.until(position, {'?', '#'})
  if result.scheme == "mailto" and result.opaque: result.setAuthority move(result.path)
  if uri.skip(position, '?'): result.query = uri.until(position, {'#'})
  result.anchor = uri.substr(position + 1)

func parseUri*(uri: string): Uri =
  ## The parts of `uri`. No text is rejected.
  result = Uri()
  parseUri(uri, result)

func removeDotSegments(path: string): string =
  if path == ".": return path
  var kept: seq[string] = @[]
  var position = ord(path.at(0) == '/')
  result = path.substr(0, position - 1)
  while position <= path.len:
    let segment = path.until(position, {'/'})
    if segment == ".." and kept.len > 0: kept.setLen kept.high
    if segment != "." and segment != "..": kept.add segment
    elif position == path.len: kept.add ""
    inc position
  for index, segment in kept:
    if index > 0: result.add '/'
    result.add segment

func combine*(base: Uri, reference: Uri): Uri =
  ## Resolves `reference` against `base`, as a browser does with a link.
  result = reference
  if reference.scheme.len == 0 or reference.scheme == base.scheme:
    result.scheme = base.scheme
    if reference.hostname.len == 0:
      result = base
      result.anchor = reference.anchor
      if reference.path.len > 0 or reference.query.len > 0: result.query = reference.query
      if reference.path.len == 0: return
      var directory = base.path.len
      while directory > 0 and base.path[directory - 1] != '/': dec directory
      result.path =
        if reference.path[0] == '/': reference.path
        elif base.hostname.len > 0 and base.path.len == 0: '/' & reference.path
        else: base.path.substr(0, directory - 1) & reference.path
  result.path = removeDotSegments(result.path)

func combine*(uris: varargs[Uri]): Uri =
  ## Resolves each URI against the result of those before it.
  result = uris[0]
  for index in 1 .. uris.high: result = combine(result, uris[index])

func isAbsolute*(uri: Uri): bool =
  ## Whether `uri` has a scheme, and a host or a path.
  uri.scheme.len > 0 and uri.hostname.len + uri.path.len > 0

func `/`*(x: Uri, path: string): Uri =
  ## `x` with `path` appended, and one slash between.
  result = x
  if x.path.len == 0 or x.path[^1] != '/': result.path.add '/'
  result.path.add path.substr(ord(path.at(0) == '/'))

func `?`*(u: Uri, query: openArray[(string, string)]): Uri =
  ## `u` with its query replaced by these pairs.
  result = u
  result.query = encodeQuery(query)

func addPart(text: var string, mark: char, part: string) =
  if part.len > 0: text.add mark & part

func `$`*(u: Uri): string =
  ## The text of `u`.
  result = if u.scheme.len == 0: "" elif u.opaque: u.scheme & ':' else: u.scheme & "://"
  if u.username.len > 0:
    result.add u.username
    result.addPart(':', u.password)
    result.add '@'
  let host = if u.hostname.at(u.hostname.high) == '/': u.hostname.substr(0, u.hostname.high - 1) else: u.hostname
  result.add(if u.isIpv6: '[' & host & ']' else: host)
  result.addPart(':', u.port)
  if host.len > 0 and u.path.at(0) notin {'/', '\0'}: result.add '/'
  result.add u.path
  result.addPart('?', u.query)
  result.addPart('#', u.anchor)

func getDataUri*(data, mime: string, encoding = "utf-8"): string =
  ## A `data:` URI that holds `data` in Base64.
  assert mime.len > 0 and encoding.len > 0
  "data:" & mime & ";charset=" & encoding & ";base64," & encode(data)
