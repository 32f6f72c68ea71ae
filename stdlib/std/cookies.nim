## HTTP cookies: reading a `Cookie` header and writing a `Set-Cookie` header.

import options, strtabs, times

type SameSite* {.pure.} = enum ## Whether a cookie goes with requests from other sites.
  Default, None, Lax, Strict

proc parseCookies*(s: string): StringTableRef =
  ## The cookies in the value of a `Cookie` header. The letter case of their names does not count.
  result = newStringTable(modeCaseInsensitive)
  var pair = ""
  for c in s & ';':
    if c == ';':
      let sign = pair.find('=')
      if sign >= 0: result[pair.substr(0, sign - 1)] = pair.substr(sign + 1)
      pair.setLen 0
    elif pair.len > 0 or c notin {' ', '\t'}:
      pair.add c

proc setCookie*(key, value: string, domain = "", path = "", expires = "", noName = false, secure = false,
                httpOnly = false, maxAge = none(int), sameSite = SameSite.Default): string =
  ## The header line that sets a cookie; with `noName`, only the header's value.
  doAssert secure or sameSite != SameSite.None, "Cookies with SameSite=None must specify the Secure attribute!"
  result = (if noName: "" else: "Set-Cookie: ") & key & '=' & value
  for (attribute, text) in {"Domain": domain, "Path": path, "Expires": expires}:
    if text.len > 0: result.add "; " & attribute & '=' & text
  if secure: result.add "; Secure"
  if httpOnly: result.add "; HttpOnly"
  if maxAge.isSome: result.add "; Max-Age=" & $maxAge.get
  if sameSite != SameSite.Default: result.add "; SameSite=" & $sameSite

proc setCookie*(key, value: string, expires: DateTime | Time, domain = "", path = "", noName = false, secure = false,
                httpOnly = false, maxAge = none(int), sameSite = SameSite.Default): string =
  ## The header line that sets a cookie which lasts until `expires`.
  setCookie(key, value, domain, path, format(utc(expires), "ddd, dd MMM yyyy HH:mm:ss 'GMT'"), noName, secure, httpOnly, maxAge, sameSite)
