# Part of std/strutils: the `%` operator.

func argumentFor(name: string; arguments: openArray[string]): int =
  ## The index of the argument that a position or a key names, or -1.
  let fromEnd = name.startsWith('-')
  if name.len > ord(fromEnd) and runEnd(name, Digits, ord(fromEnd)) == name.len:
    var position = 0
    discard parseSaturatedNatural(name, position, ord(fromEnd))
    return if fromEnd: arguments.len - position else: position - 1
  for pair in 0 ..< arguments.len div 2:
    if cmpIgnoreStyle(arguments[2 * pair], name) == 0: return 2 * pair + 1
  -1

func substitute(target: var string; pattern: string; arguments: openArray[string]) =
  const nameChars = IdentChars + {'\x80'..'\xFF'}
  var nextInTurn = 0
  var at = 0
  while true:
    let dollar = indexOf(pattern, '$', at, pattern.len - 1)
    target.addSpan(pattern, at, if dollar < 0: pattern.len else: dollar)
    if dollar < 0: return
    at = dollar + 2
    var chosen = -1
    case pattern[dollar + 1]
    of '$':
      target.add '$'
      continue
    of '#':
      chosen = nextInTurn
      inc nextInTurn
    of '{':
      let closing = runEnd(pattern, AllChars - {'}'}, at)
      chosen = argumentFor(span(pattern, at, closing), arguments)
      at = closing + 1
    else:
      at = runEnd(pattern, if pattern[dollar + 1] in {'0'..'9', '-'}: Digits else: nameChars, at)
      if pattern[dollar + 1] in nameChars + {'-'}: chosen = argumentFor(span(pattern, dollar + 1, at), arguments)
    if chosen notin 0 ..< arguments.len: raise newException(ValueError, "invalid format string: " & pattern)
    target.add arguments[chosen]

func addf*(s: var string, formatstr: string, a: varargs[string, `$`]) =
  ## Appends `formatstr % a` to `s`.
  substitute(s, formatstr, a)

func `%`*(formatstr: string, a: openArray[string]): string =
  ## Fills in the places of `formatstr`: `$1` or `${1}` is the first of `a`, `$-1`
  ## the last, `$#` the next in turn, and `$$` a dollar sign. For `$name`, `a` is
  ## read as keys and values in turn. Raises `ValueError` for a place without a value.
  result = newStringOfCap(formatstr.len + 16 * a.len)
  substitute(result, formatstr, a)

func `%`*(formatstr, a: string): string =
  ## `formatstr % [a]`.
  formatstr % [a]

func format*(formatstr: string, a: varargs[string, `$`]): string =
  ## `formatstr % a`, with `$` applied to each argument.
  result = ""
  substitute(result, formatstr, a)
