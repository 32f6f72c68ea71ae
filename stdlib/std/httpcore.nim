## The vocabulary of HTTP: methods, status codes and headers.

import tables, private/textbytes

type
  HttpHeaders* = ref object ## Header values by name; the letter case of a name does not count.
    table*: TableRef[string, seq[string]]
    isTitleCase: bool

  HttpHeaderValues* = distinct seq[string] ## All values of one header. It converts to the first.
  HttpCode* = distinct range[0 .. 599] ## A status code.

  HttpVersion* = enum ## The versions of the protocol.
    HttpVer11, HttpVer10

  HttpMethod* = enum ## The request methods.
    HttpHead = "HEAD", HttpGet = "GET", HttpPost = "POST", HttpPut = "PUT", HttpDelete = "DELETE",
    HttpTrace = "TRACE", HttpOptions = "OPTIONS", HttpConnect = "CONNECT", HttpPatch = "PATCH"

const
  httpNewLine* = "\c\L" ## Ends each line of a message's head.
  headerLimit* = 10_000 ## The most headers that a message may have.
  Http100* = HttpCode(100)
  Http101* = HttpCode(101)
  Http102* = HttpCode(102)
  Http103* = HttpCode(103)
  Http200* = HttpCode(200)
  Http201* = HttpCode(201)
  Http202* = HttpCode(202)
  Http203* = HttpCode(203)
  Http204* = HttpCode(204)
  Http205* = HttpCode(205)
  Http206* = HttpCode(206)
  Http207* = HttpCode(207)
  Http208* = HttpCode(208)
  Http226* = HttpCode(226)
  Http300* = HttpCode(300)
  Http301* = HttpCode(301)
  Http302* = HttpCode(302)
  Http303* = HttpCode(303)
  Http304* = HttpCode(304)
  Http305* = HttpCode(305)
  Http307* = HttpCode(307)
  Http308* = HttpCode(308)
  Http400* = HttpCode(400)
  Http401* = HttpCode(401)
  Http402* = HttpCode(402)
  Http403* = HttpCode(403)
  Http404* = HttpCode(404)
  Http405* = HttpCode(405)
  Http406* = HttpCode(406)
  Http407* = HttpCode(407)
  Http408* = HttpCode(408)
  Http409* = HttpCode(409)
  Http410* = HttpCode(410)
  Http411* = HttpCode(411)
  Http412* = HttpCode(412)
  Http413* = HttpCode(413)
  Http414* = HttpCode(414)
  Http415* = HttpCode(415)
  Http416* = HttpCode(416)
  Http417* = HttpCode(417)
  Http418* = HttpCode(418)
  Http421* = HttpCode(421)
  Http422* = HttpCode(422)
  Http423* = HttpCode(423)
  Http424* = HttpCode(424)
  Http425* = HttpCode(425)
  Http426* = HttpCode(426)
  Http428* = HttpCode(428)
  Http429* = HttpCode(429)
  Http431* = HttpCode(431)
  Http451* = HttpCode(451)
  Http500* = HttpCode(500)
  Http501* = HttpCode(501)
  Http502* = HttpCode(502)
  Http503* = HttpCode(503)
  Http504* = HttpCode(504)
  Http505* = HttpCode(505)
  Http506* = HttpCode(506)
  Http507* = HttpCode(507)
  Http508* = HttpCode(508)
  Http510* = HttpCode(510)
  Http511* = HttpCode(511)

  reasonPhrases = {
    100: "Continue", 101: "Switching Protocols", 102: "Processing", 103: "Early Hints", 200: "OK", 201: "Created",
    202: "Accepted", 203: "Non-Authoritative Information", 204: "No Content", 205: "Reset Content",
    206: "Partial Content", 207: "Multi-Status", 208: "Already Reported", 226: "IM Used", 300: "Multiple Choices",
    301: "Moved Permanently", 302: "Found", 303: "See Other", 304: "Not Modified", 305: "Use Proxy",
    307: "Temporary Redirect", 308: "Permanent Redirect", 400: "Bad Request", 401: "Unauthorized",
    402: "Payment Required", 403: "Forbidden", 404: "Not Found", 405: "Method Not Allowed", 406: "Not Acceptable",
    407: "Proxy Authentication Required", 408: "Request Timeout", 409: "Conflict", 410: "Gone", 411: "Length Required",
    412: "Precondition Failed", 413: "Request Entity Too Large", 414: "Request-URI Too Long",
    415: "Unsupported Media Type", 416: "Requested Range Not Satisfiable", 417: "Expectation Failed",
    418: "I'm a teapot", 421: "Misdirected Request", 422: "Unprocessable Entity", 423: "Locked",
    424: "Failed Dependency", 425: "Too Early", 426: "Upgrade Required", 428: "Precondition Required",
    429: "Too Many Requests", 431: "Request Header Fields Too Large", 451: "Unavailable For Legal Reasons",
    500: "Internal Server Error", 501: "Not Implemented", 502: "Bad Gateway", 503: "Service Unavailable",
    504: "Gateway Timeout", 505: "HTTP Version Not Supported", 506: "Variant Also Negotiates",
    507: "Insufficient Storage", 508: "Loop Detected", 510: "Not Extended", 511: "Network Authentication Required"}

func toCaseInsensitive*(headers: HttpHeaders, s: string): string =
  ## The name `s` as `headers` stores it: in lower case, or in Title-Case.
  result = s.lowerAscii
  if not headers.isTitleCase: return
  for index in 0 ..< result.len:
    if result[index] in {'a'..'z'} and (index == 0 or result[index - 1] == '-'): result[index] = char(ord(result[index]) - 32)

proc add*(headers: HttpHeaders, key, value: string) =
  ## Appends a value to the header `key`.
  headers.table.mgetOrPut(headers.toCaseInsensitive(key), @[]).add value

func newHttpHeaders*(titleCase = false): HttpHeaders =
  ## No headers. With `titleCase`, names are sent like `Content-Type`.
  HttpHeaders(table: newTable[string, seq[string]](), isTitleCase: titleCase)

func newHttpHeaders*(keyValuePairs: openArray[tuple[key: string, val: string]], titleCase = false): HttpHeaders =
  ## Headers from pairs; a name may occur more than once.
  result = newHttpHeaders(titleCase)
  for pair in keyValuePairs: result.add(pair.key, pair.val)

func `$`*(headers: HttpHeaders): string =
  ## The headers as a table, for debugging.
  $headers.table

func len*(headers: HttpHeaders): int =
  ## The number of different names.
  headers.table.len

proc clear*(headers: HttpHeaders) =
  ## Removes all headers.
  headers.table.clear

proc del*(headers: HttpHeaders, key: string) =
  ## Removes the header `key`, if there is one.
  headers.table.del headers.toCaseInsensitive(key)

func hasKey*(headers: HttpHeaders, key: string): bool =
  ## Whether there is a header `key`.
  headers.table.hasKey(headers.toCaseInsensitive(key))

func `[]`*(headers: HttpHeaders, key: string): HttpHeaderValues =
  ## The values of the header `key`. Raises `KeyError` if there is none.
  HttpHeaderValues(headers.table[headers.toCaseInsensitive(key)])

func `[]`*(headers: HttpHeaders, key: string, i: int): string =
  ## Value `i` of the header `key`. Raises `KeyError` if there is no such header.
  seq[string](headers[key])[i]

func getOrDefault*(headers: HttpHeaders, key: string, default = HttpHeaderValues(@[""])): HttpHeaderValues =
  ## The values of the header `key`, or `default`.
  if headers.hasKey(key): headers[key] else: default

proc `[]=`*(headers: HttpHeaders, key: string, value: seq[string]) =
  ## Replaces the values of the header `key`; none removes it.
  if value.len == 0: headers.del key else: headers.table[headers.toCaseInsensitive(key)] = value

proc `[]=`*(headers: HttpHeaders, key, value: string) =
  ## Makes `value` the only value of the header `key`.
  headers[key] = @[value]

iterator pairs*(headers: HttpHeaders): tuple[key, value: string] =
  ## Each value with its header's name.
  for key, values in pairs(headers.table):
    for value in values: yield (key, value)

func contains*(values: HttpHeaderValues, value: string): bool =
  ## Whether `value` is among `values`, in any letter case.
  for candidate in seq[string](values):
    if candidate.lowerAscii == value.lowerAscii: return true
  false

converter toString*(values: HttpHeaderValues): string =
  ## The first value.
  seq[string](values)[0]

func parseHeader*(line: string): tuple[key: string, value: seq[string]] =
  ## Splits a header line at its colon, and its values at commas; a cookie stays whole.
  let colon = if ':' in line: line.find(':') else: line.len
  result = (line.substr(0, colon - 1), newSeq[string]())
  let separators = if result.key.lowerAscii == "cookie": {'\c', '\L'} else: {',', '\c', '\L'}
  var position = colon + 1
  while true:
    while line.at(position) in {' ', '\t'}: inc position
    let first = position
    while position < line.len and line[position] notin separators: inc position
    if line.len > 0: result.value.add line.substr(first, position - 1)
    if line.at(position) != ',': break
    inc position

func `==`*(protocol: tuple[orig: string, major, minor: int], ver: HttpVersion): bool =
  ## Whether a request's protocol is that version.
  protocol.major == 1 and protocol.minor == ord(ver == HttpVer11)

func contains*(methods: set[HttpMethod], x: string): bool =
  ## Whether one of `methods` is called `x`.
  for candidate in methods:
    if lowerAscii($candidate) == x.lowerAscii: return true
  false

func `$`*(code: HttpCode): string =
  ## The code with its reason phrase, such as "404 Not Found".
  result = $int(code)
  for (known, phrase) in reasonPhrases:
    if known == int(code): result.add ' ' & phrase

func `==`*(a, b: HttpCode): bool =
  ## Whether the codes are the same.
  int(a) == int(b)

func is1xx*(code: HttpCode): bool =
  ## Whether `code` is informational.
  int(code) div 100 == 1

func is2xx*(code: HttpCode): bool =
  ## Whether `code` reports success.
  int(code) div 100 == 2

func is3xx*(code: HttpCode): bool =
  ## Whether `code` redirects.
  int(code) div 100 == 3

func is4xx*(code: HttpCode): bool =
  ## Whether `code` reports the client's error.
  int(code) div 100 == 4

func is5xx*(code: HttpCode): bool =
  ## Whether `code` reports the server's error.
  int(code) div 100 == 5
