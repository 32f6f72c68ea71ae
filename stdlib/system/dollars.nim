# `$` for compound values.

func isNamedTuple(T: typedesc): bool {.intrinsic: "typeTrait".}

func hexDigit(value: int): char {.inline.} =
  "0123456789ABCDEF"[value and 15]

func addEscapedChar*(s: var string, c: char) =
  ## Appends `c` as a literal would spell it: `\n`, `\\`, `\x7F` and so on, or the character itself if it is printable.
  case c
  of '\a' .. '\r':
    s.add '\\'
    s.add "abtnvfr"[ord(c) - ord('\a')]
  of '\e':
    s.add "\\e"
  of '\\', '\'', '"':
    s.add '\\'
    s.add c
  elif c >= ' ' and c <= '~':
    s.add c
  else:
    s.add "\\x"
    s.add hexDigit(ord(c) shr 4)
    s.add hexDigit(ord(c))

proc addQuoted*[T](s: var string, x: T) =
  ## Appends `$x`; a string or a character goes in quotes, with escapes. UTF-8 in a string stays as it is.
  mixin `$`
  when T is string or T is cstring:
    s.add '"'
    for c in x:
      if c < '\x80': s.addEscapedChar(c) else: s.add c
    s.add '"'
  elif T is char:
    s.add '\''
    s.addEscapedChar x
    s.add '\''
  elif T is SomeSignedInt and T isnot range:
    s.addInt int64(x)
  else:
    s.add $x

proc addMember[T](text: var string; value: T) =
  mixin isNil
  when T isnot string and T isnot seq and compiles(value.isNil):
    if value.isNil:
      text.add "nil"
      return
  text.addQuoted value

proc fieldsText[T: tuple | object](x: T): string =
  mixin `$`
  const isNamed = when T is object: true else: isNamedTuple(T)
  var count = 0
  result = "("
  for name, value in fieldPairs(x):
    if count > 0: result.add ", "
    inc count
    when isNamed: result.add name & ": "
    when compiles($value): result.addMember(value) else: result.add "..."
  when not isNamed:
    if count == 1: result.add ','
  result.add ')'

proc itemsText[T](collection: T; opening, closing: string): string =
  var isFirst = true
  result = opening
  for value in items(collection):
    if not isFirst: result.add ", "
    isFirst = false
    result.addMember value
  result.add closing

proc `$`*[T: tuple](x: T): string =
  ## The fields in parentheses, as in `(a: 1, b: "x")`. A field without `$` shows as `...`.
  fieldsText(x)

proc `$`*[T: object](x: T): string =
  ## The fields in parentheses, as in `(a: 1, b: "x")`. A field without `$` shows as `...`.
  fieldsText(x)

proc `$`*[T](x: set[T]): string =
  ## The members, as in `{1, 2}`.
  itemsText(x, "{", "}")

proc `$`*[T](x: seq[T]): string =
  ## The items, as in `@[1, 2]`.
  itemsText(x, "@[", "]")

proc `$`*[T, IDX](x: array[IDX, T]): string =
  ## The items, as in `[1, 2]`.
  itemsText(x, "[", "]")

proc `$`*[T](x: openArray[T]): string =
  ## The items, as in `[1, 2]`.
  result = "["
  for index in 0 ..< x.len:
    if index > 0: result.add ", "
    result.addMember x[index]
  result.add ']'

proc `$`*[T, U](x: HSlice[T, U]): string =
  ## The bounds, as in `1 .. 5`.
  mixin `$`
  $x.a & " .. " & $x.b
