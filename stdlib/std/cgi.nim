## For programs that a web server runs through the Common Gateway Interface.

import cookies, envvars, strtabs, uri
export encodeUrl, decodeUrl

type
  CgiError* = object of IOError ## The request is not what the program accepts.

  RequestMethod* = enum ## How the form data came; `methodNone` outside a web server.
    methodNone, methodPost, methodGet

proc cgiError*(msg: string) {.noreturn.} =
  ## Raises `CgiError`.
  raise newException(CgiError, msg)

func xmlEncode*(s: string): string =
  ## `s` with `&`, `<`, `>` and `"` written as entities.
  result = newStringOfCap(s.len)
  for c in s:
    let special = "&<>\"".find(c)
    if special < 0: result.add c else: result.add ["&amp;", "&lt;", "&gt;", "&quot;"][special]

proc getContentLength*(): string =
  ## The variable `CONTENT_LENGTH`.
  getEnv("CONTENT_LENGTH")

proc getContentType*(): string =
  ## The variable `CONTENT_TYPE`.
  getEnv("CONTENT_TYPE")

proc getDocumentRoot*(): string =
  ## The variable `DOCUMENT_ROOT`.
  getEnv("DOCUMENT_ROOT")

proc getGatewayInterface*(): string =
  ## The variable `GATEWAY_INTERFACE`.
  getEnv("GATEWAY_INTERFACE")

proc getHttpAccept*(): string =
  ## The variable `HTTP_ACCEPT`.
  getEnv("HTTP_ACCEPT")

proc getHttpAcceptCharset*(): string =
  ## The variable `HTTP_ACCEPT_CHARSET`.
  getEnv("HTTP_ACCEPT_CHARSET")

proc getHttpAcceptEncoding*(): string =
  ## The variable `HTTP_ACCEPT_ENCODING`.
  getEnv("HTTP_ACCEPT_ENCODING")

proc getHttpAcceptLanguage*(): string =
  ## The variable `HTTP_ACCEPT_LANGUAGE`.
  getEnv("HTTP_ACCEPT_LANGUAGE")

proc getHttpConnection*(): string =
  ## The variable `HTTP_CONNECTION`.
  getEnv("HTTP_CONNECTION")

proc getHttpCookie*(): string =
  ## The variable `HTTP_COOKIE`.
  getEnv("HTTP_COOKIE")

proc getHttpHost*(): string =
  ## The variable `HTTP_HOST`.
  getEnv("HTTP_HOST")

proc getHttpReferer*(): string =
  ## The variable `HTTP_REFERER`.
  getEnv("HTTP_REFERER")

proc getHttpUserAgent*(): string =
  ## The variable `HTTP_USER_AGENT`.
  getEnv("HTTP_USER_AGENT")

proc getPathInfo*(): string =
  ## The variable `PATH_INFO`.
  getEnv("PATH_INFO")

proc getPathTranslated*(): string =
  ## The variable `PATH_TRANSLATED`.
  getEnv("PATH_TRANSLATED")

proc getQueryString*(): string =
  ## The variable `QUERY_STRING`.
  getEnv("QUERY_STRING")

proc getRemoteAddr*(): string =
  ## The variable `REMOTE_ADDR`.
  getEnv("REMOTE_ADDR")

proc getRemoteHost*(): string =
  ## The variable `REMOTE_HOST`.
  getEnv("REMOTE_HOST")

proc getRemoteIdent*(): string =
  ## The variable `REMOTE_IDENT`.
  getEnv("REMOTE_IDENT")

proc getRemotePort*(): string =
  ## The variable `REMOTE_PORT`.
  getEnv("REMOTE_PORT")

proc getRemoteUser*(): string =
  ## The variable `REMOTE_USER`.
  getEnv("REMOTE_USER")

proc getRequestMethod*(): string =
  ## The variable `REQUEST_METHOD`.
  getEnv("REQUEST_METHOD")

proc getRequestURI*(): string =
  ## The variable `REQUEST_URI`.
  getEnv("REQUEST_URI")

proc getScriptFilename*(): string =
  ## The variable `SCRIPT_FILENAME`.
  getEnv("SCRIPT_FILENAME")

proc getScriptName*(): string =
  ## The variable `SCRIPT_NAME`.
  getEnv("SCRIPT_NAME")

proc getServerAddr*(): string =
  ## The variable `SERVER_ADDR`.
  getEnv("SERVER_ADDR")

proc getServerAdmin*(): string =
  ## The variable `SERVER_ADMIN`.
  getEnv("SERVER_ADMIN")

proc getServerName*(): string =
  ## The variable `SERVER_NAME`.
  getEnv("SERVER_NAME")

proc getServerPort*(): string =
  ## The variable `SERVER_PORT`.
  getEnv("SERVER_PORT")

proc getServerProtocol*(): string =
  ## The variable `SERVER_PROTOCOL`.
  getEnv("SERVER_PROTOCOL")

proc getServerSignature*(): string =
  ## The variable `SERVER_SIGNATURE`.
  getEnv("SERVER_SIGNATURE")

proc getServerSoftware*(): string =
  ## The variable `SERVER_SOFTWARE`.
  getEnv("SERVER_SOFTWARE")

proc formData(allowedMethods: set[RequestMethod]): string =
  let used = if getRequestMethod() == "POST": methodPost elif getRequestMethod() == "GET": methodGet else: methodNone
  if used notin allowedMethods: cgiError "'REQUEST_METHOD' '" & getRequestMethod() & "' is not supported"
  if used != methodPost: return if used == methodGet: getQueryString() else: ""
  var length = 0
  for digit in getContentLength():
    if digit notin {'0'..'9'} or length > 100_000_000: cgiError "'CONTENT_LENGTH' is not a usable length"
    length = length * 10 + ord(digit) - ord('0')
  result = newString(length)
  if length > 0 and stdin.readBuffer(addr result[0], length) != length: cgiError "cannot read from stdin"

iterator decodeData*(data: string): tuple[key, value: string] =
  ## The decoded pairs of form data.
  for pair in decodeQuery(data): yield pair

iterator decodeData*(allowedMethods: set[RequestMethod] = {methodNone, methodPost, methodGet}): tuple[key, value: string] =
  ## The decoded pairs of this request. Raises `CgiError` if its method is not allowed.
  let data = formData(allowedMethods)
  for pair in decodeQuery(data): yield pair

proc readData*(data: string): StringTableRef =
  ## Form data as a table; of a repeated key, the last value stays.
  result = newStringTable()
  for key, value in decodeQuery(data): result[key] = value

proc readData*(allowedMethods: set[RequestMethod] = {methodNone, methodPost, methodGet}): StringTableRef =
  ## This request's form data as a table. Raises `CgiError` if its method is not allowed.
  readData(formData(allowedMethods))

proc validateData*(data: StringTableRef, validKeys: varargs[string]) =
  ## Raises `CgiError` if `data` has a key that is not among `validKeys`.
  for key in data.keys:
    if key notin validKeys: cgiError "unknown variable name: " & key

proc setTestData*(keysvalues: varargs[string]) =
  ## Pretends a GET request with these keys and values, given in turn.
  var pairs: seq[(string, string)] = @[]
  for index in countup(1, keysvalues.high, 2): pairs.add (keysvalues[index - 1], keysvalues[index])
  putEnv("REQUEST_METHOD", "GET")
  putEnv("QUERY_STRING", encodeQuery(pairs, omitEq = false))

proc writeContentType*() =
  ## Declares the response to be HTML, and ends its headers.
  stdout.write "Content-type: text/html\n\n"

proc writeErrorMessage*(data: string) =
  ## Shows `data` as plain text, whatever the response holds so far.
  stdout.write "Content-type: text/html\n\n--></script></textarea></table><plaintext>\n" & data

proc setCookie*(name, value: string) =
  ## Writes the header that sets a cookie; call it before `writeContentType`.
  stdout.write cookies.setCookie(name, value, domain = "") & '\n'

proc existsCookie*(name: string): bool =
  ## Whether the request has the cookie `name`.
  parseCookies(getHttpCookie()).hasKey(name)

proc getCookie*(name: string): string =
  ## The value of the request's cookie `name`, or "".
  parseCookies(getHttpCookie()).getOrDefault(name)
