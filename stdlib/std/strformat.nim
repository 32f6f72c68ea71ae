## String interpolation: `fmt"{name} is {age:>3}"`, or `&"..."` where the
## literal's backslash escapes should work.
##
## Braces hold an expression, then optionally `=` (print its source too) and
## `:` with a specifier of the form `[[fill]align][sign][#][0][width][.precision][type]`:
##
## - align: `<`, `>` or `^`. Numbers go right by default, all else left.
## - sign: `+` or a space before numbers that are not negative.
## - `#` adds `0b`, `0o` or `0x`; `0` pads with zeros after the sign.
## - type: `b`, `o`, `d`, `x`, `X` for integers; `e`, `f`, `g` and their capitals for floats.
##
## `{{` and `}}` are literal braces. Inside an expression, write `\{`, `\}`, and
## `\:` outside parentheses. A type can have its own specifiers by overloading `formatValue`.

import std/macros
import private/[decimals, runes, textspans]

type StandardFormatSpecifier* = object
  ## The parts of a specifier. Characters that were not given are `'\0'`.
  fill*, align*: char
  sign*: char
  alternateForm*: bool
  padWithZero*: bool
  minimumWidth*, precision*: int ## The precision is -1 if none was given.
  typ*: char
  endPosition*: int ## The index after the specifier.

func addAligned(target: var string; text: string; minimumWidth: int; align, fill: char) =
  let missing = if minimumWidth == 0: 0
                else: minimumWidth - (if firstInvalidByte(text) < 0: countRunes(text) else: text.len)
  let before = if align == '>': missing elif align == '^': missing div 2 else: 0
  for _ in 1 .. before: target.add fill
  target.add text
  for _ in 1 .. missing - before: target.add fill

proc alignString*(s: string, minimumWidth: int; align = '\0'; fill = ' '): string =
  ## `s`, padded with `fill` to `minimumWidth` runes as `align` says.
  result = ""
  result.addAligned(s, minimumWidth, align, fill)

proc parseStandardFormatSpecifier*(s: string; start = 0; ignoreUnknownSuffix = false): StandardFormatSpecifier =
  ## Reads the specifier at `start`. Raises `ValueError` if text is left over,
  ## unless `ignoreUnknownSuffix` is set.
  const alignments = {'<', '>', '^'}
  var at = start
  template accept(wanted: set[char]): char =
    if at < s.len and s[at] in wanted: (inc at; s[at - 1]) else: '\0'
  template readNumber(number: var int) =
    if at < s.len and s[at] in {'0'..'9'}: number = 0
    while accept({'0'..'9'}) != '\0': number = min(number, 100_000_000) * 10 + digitValue(s[at - 1])
  result = StandardFormatSpecifier(fill: ' ', sign: '-', precision: -1)
  if at + 1 < s.len and s[at + 1] in alignments: result.fill = accept({'\0'..'\xFF'})
  result.align = accept(alignments)
  if accept({'+', '-', ' '}) != '\0': result.sign = s[at - 1]
  result.alternateForm = accept({'#'}) != '\0'
  result.padWithZero = at + 1 < s.len and s[at + 1] in {'0'..'9'} and accept({'0'}) != '\0'
  readNumber(result.minimumWidth)
  if accept({'.'}) != '\0': readNumber(result.precision)
  result.typ = accept({'a'..'z', 'A'..'Z'})
  result.endPosition = at
  if at < s.len and not ignoreUnknownSuffix:
    raise newException(ValueError, "invalid format string, cannot parse: " & span(s, at, s.len))

proc checkedSpecifier(text: string; types: set[char]; expectation: string): StandardFormatSpecifier =
  result = parseStandardFormatSpecifier(text)
  if result.typ != '\0' and result.typ notin types:
    raise newException(ValueError, "invalid type in format string for " & expectation & result.typ)

proc integerSpecifier(text: string): StandardFormatSpecifier =
  checkedSpecifier(text, {'x', 'X', 'b', 'd', 'o'}, "number, expected one  of 'x', 'X', 'b', 'd', 'o' but got: ")

proc floatSpecifier(text: string): StandardFormatSpecifier =
  checkedSpecifier(text, {'e'..'g', 'E'..'G'}, "number, expected one  of 'e', 'E', 'f', 'F', 'g', 'G' but got: ")

proc stringSpecifier(text: string): StandardFormatSpecifier =
  checkedSpecifier(text, {'s'}, "string, expected 's', but got ")

func addNumber(target: var string; negative: bool; marker, digits: string; spec: StandardFormatSpecifier) =
  var text = if negative: "-" elif spec.sign == '-': "" else: $spec.sign
  text.add marker
  if spec.padWithZero:
    for _ in 1 .. spec.minimumWidth - text.len - digits.len: text.add '0'
  text.add digits
  target.addAligned(text, spec.minimumWidth, if spec.align == '\0': '>' else: spec.align, spec.fill)

func addInteger(target: var string; bits: uint64; negative: bool; spec: StandardFormatSpecifier) =
  let magnitude = if negative: 0'u64 - bits else: bits
  let width = case spec.typ
    of 'b': 1
    of 'o': 3
    of 'x', 'X': 4
    else: 0
  if width == 0:
    target.addNumber(negative, "", $magnitude, spec)
    return
  let symbols = if spec.typ == 'X': "0123456789ABCDEF" else: "0123456789abcdef"
  var digits = ""
  for place in countdown(63 div width, 0):
    let upper = magnitude shr (place * width)
    if upper != 0 or place == 0: digits.add symbols[int(upper and uint64((1 shl width) - 1))]
  target.addNumber(negative, if spec.alternateForm: "0" & foldCase(spec.typ) else: "", digits, spec)

func addFloating(target: var string; value: float; spec: StandardFormatSpecifier) =
  var text = printFloat(value, if spec.typ == '\0': 'g' else: foldCase(spec.typ), spec.precision)
  if spec.typ in {'E'..'G'}: text = toUpper(text)
  target.addNumber(text[0] == '-', "", span(text, ord(text[0] == '-'), text.len), spec)

func addText(target: var string; value: string; spec: StandardFormatSpecifier) =
  var stop = if spec.precision < 0: value.len else: 0
  for _ in 1 .. spec.precision:
    if stop >= value.len: break
    stop += sequenceLength(value[stop])
  target.addAligned(span(value, 0, min(stop, value.len)), spec.minimumWidth, spec.align, spec.fill)

template bitsOf(value: SomeInteger): uint64 =
  when value is SomeUnsignedInt: uint64(value) else: cast[uint64](int64(value))

proc formatValue*[T: SomeInteger](result: var string; value: T; specifier: static string) =
  ## Appends an integer as `specifier` says; that is checked at compile time.
  when specifier.len == 0:
    result.add $value
  else:
    const spec = integerSpecifier(specifier)
    addInteger(result, bitsOf(value), value < 0, spec)

proc formatValue*[T: SomeInteger](result: var string; value: T; specifier: string) =
  ## Appends an integer as `specifier` says. Raises `ValueError` for a bad specifier.
  addInteger(result, bitsOf(value), value < 0, integerSpecifier(specifier))

proc formatValue*(result: var string; value: SomeFloat; specifier: static string) =
  ## Appends a float as `specifier` says; that is checked at compile time.
  when specifier.len == 0:
    result.add $value
  else:
    const spec = floatSpecifier(specifier)
    addFloating(result, float(value), spec)

proc formatValue*(result: var string; value: SomeFloat; specifier: string) =
  ## Appends a float as `specifier` says. Raises `ValueError` for a bad specifier.
  if specifier.len == 0: result.add $value
  else: addFloating(result, float(value), floatSpecifier(specifier))

proc formatValue*(result: var string; value: string; specifier: static string) =
  ## Appends a string as `specifier` says; that is checked at compile time.
  when specifier.len == 0:
    result.add value
  else:
    const spec = stringSpecifier(specifier)
    addText(result, value, spec)

proc formatValue*(result: var string; value: string; specifier: string) =
  ## Appends a string as `specifier` says. Raises `ValueError` for a bad specifier.
  addText(result, value, stringSpecifier(specifier))

# The fallbacks are private, so that they are no candidates in the user's own calls.

proc formatValue[T: not SomeInteger](result: var string; value: T; specifier: static string) =
  mixin `$`
  formatValue(result, $value, specifier)

proc formatValue[T: not SomeInteger](result: var string; value: T; specifier: string) =
  mixin `$`
  formatValue(result, $value, specifier)

template formatValue(result: var string; value: char; specifier: string) = result.add value

template formatValue(result: var string; value: cstring; specifier: string) = result.add value

type Field = object
  ## One `{...}` of a pattern.
  source, echoed, specifier: string

proc readField(pattern: string; at: var int; openChar, closeChar: char; origin: NimNode): Field =
  ## Reads from after an opening brace to after its closing one.
  result = Field()
  var depth = 0
  var quote = '\0'
  while at < pattern.len and pattern[at] != closeChar and (pattern[at] != ':' or depth > 0):
    let c = pattern[at]
    let following = if at + 1 < pattern.len: pattern[at + 1] else: '\0'
    if c == '\\' and following in {openChar, closeChar, ':'}:
      inc at
    elif quote != '\0':
      if c == '\\' and following in {quote, '\\'}:
        result.source.add c
        inc at
      elif c == quote: quote = '\0'
    elif c == '"' or (c == '\'' and pattern[at - 1] notin {'0'..'9', 'a'..'f', 'A'..'F'}): quote = c
    else: depth += ord(c == '(') - ord(c == ')')
    result.source.add pattern[at]
    inc at
  let last = runStart(result.source, {' ', '\t'..'\r'}, result.source.len) - 1
  if last >= 0 and result.source[last] == '=':
    result.echoed = result.source
    result.source.setLen last
  let closing = indexOf(pattern, closeChar, at, pattern.len)
  if closing < 0: error("invalid format string: missing closing character '" & closeChar & "'", origin)
  result.specifier = span(pattern, at + 1, closing)
  at = closing + 1

proc placeAt(tree, origin: NimNode) =
  copyLineInfo(tree, origin)
  for child in tree: placeAt(child, origin)

proc parseField(field: Field; pattern: string; origin: NimNode): NimNode =
  try:
    result = parseExpr(field.source)
  except ValueError as failure:
    error("could not parse `" & field.source & "` in `" & pattern & "`.\n" & failure.msg, origin)
  placeAt(result, origin)

macro interpolate(pattern: static string; openChar, closeChar: static char; origin: untyped): string =
  if openChar == ':' or closeChar == ':': error("openChar and closeChar must not be ':'", origin)
  let text = genSym(nskVar, "fmtRes")
  result = newNimNode(nnkStmtListExpr, origin)
  result.add newVarStmt(text, newCall(bindSym"newStringOfCap", newLit(pattern.len + 16)))
  var literal = ""
  var at = 0
  while at < pattern.len:
    let c = pattern[at]
    inc at
    if c != openChar and c != closeChar:
      literal.add c
    elif at < pattern.len and pattern[at] == c:
      literal.add c
      inc at
    elif c == openChar:
      let field = readField(pattern, at, openChar, closeChar, origin)
      literal.add field.echoed
      if literal.len > 0: result.add newCall(bindSym"add", text, newLit(literal))
      literal = ""
      result.add newNimNode(nnkCall, origin).add(
        bindSym("formatValue", brForceOpen), text, parseField(field, pattern, origin), newLit(field.specifier))
    else:
      error("invalid format string: '" & c & "' instead of '" & c & c & "'", origin)
  if literal.len > 0: result.add newCall(bindSym"add", text, newLit(literal))
  result.add text
  # In a block, a template that uses its argument twice declares `text` twice without a clash.
  result = newBlockStmt(result)

template fmt*(pattern: static string; openChar: static char, closeChar: static char): string {.callsite.} =
  ## Interpolates the expressions that `pattern` has between `openChar` and `closeChar`.
  interpolate(pattern, openChar, closeChar, fmtCallSite)

template fmt*(pattern: static string): untyped {.callsite.} =
  ## Interpolates the expressions that `pattern` has in braces.
  interpolate(pattern, '{', '}', fmtCallSite)

template `&`*(pattern: string{lit}): string {.callsite.} =
  ## `fmt` as a prefix operator, which leaves the literal's escapes working.
  interpolate(pattern, '{', '}', fmtCallSite)
