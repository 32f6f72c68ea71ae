# Part of std/pegs: reading a grammar from its text.

type
  EInvalidPeg* = object of ValueError ## Raised for a grammar that is malformed.

  Reader = object
    text, filename: string
    at, firstLine, firstColumn, captures: int
    style: char          ## The default for texts: 'v' (exact), 'i' or 'y'.
    hasRules: bool       ## Without rules, a name stands for its own text.
    skipped: seq[Peg]    ## What `\skip` puts before each token.
    rules: seq[NonTerminal]

func position(r: Reader): tuple[line, col: int] =
  let before = span(r.text, 0, r.at)
  let breaks = before.count('\n')
  (r.firstLine + breaks, r.at - before.rfind('\n') - 1 + (if breaks == 0: r.firstColumn else: 0))

func fail(r: Reader; message: string; place: tuple[line, col: int]) {.noreturn.} =
  raise newException(EInvalidPeg, r.filename & "(" & $place.line & ", " & $place.col & ") Error: " & message)

func fail(r: Reader; message: string) {.noreturn.} = r.fail(message, r.position)

func peek(r: Reader): char = (if r.at < r.text.len: r.text[r.at] else: '\0')

func skipSpace(r: var Reader) =
  while r.peek in Whitespace + {'#'}:
    r.at = if r.peek == '#': runEnd(r.text, anyChar - Newlines, r.at) else: r.at + 1

func skips(r: var Reader; token: string): bool =
  r.skipSpace()
  result = occursAt(r.text, token, r.at)
  if result: r.at += token.len

func expect(r: var Reader; token: string) =
  if not r.skips(token): r.fail "'" & token & "' expected"

func takeName(r: var Reader): string =
  result = span(r.text, r.at, runEnd(r.text, IdentChars + {'\x80'..'\xFF'}, r.at))
  r.at += result.len

func atRule(r: var Reader): bool =
  r.skipSpace()
  let start = r.at
  result = r.takeName().len > 0 and r.skips("<-")
  r.at = start

func takeChar(r: var Reader): char =
  ## One character of a text or a set, which may be an escape.
  if r.at >= r.text.len: r.fail "unexpected end of the grammar"
  result = r.peek
  inc r.at
  if result != '\\': return
  let named = find("rclnfeabvt", foldCase(r.peek))
  var code = 0
  if r.peek in {'x', 'X'}:
    r.at += 1 + parseHex(r.text, code, r.at + 1, maxLen = 2)
  elif r.peek in Digits:
    for _ in 1 .. 3:
      if r.peek notin Digits: break
      code = code * 10 + digitValue(r.peek)
      inc r.at
    if code > 255: r.fail "character code out of range"
  elif named < 0 and (r.peek in Letters or r.peek < ' '): r.fail "invalid escape sequence"
  else:
    code = ord(if named < 0: r.peek else: "\r\r\n\n\f\e\a\b\v\t"[named])
    inc r.at
  result = char(code)

func styled(text: string; style: char): Peg =
  if style == 'i': termIgnoreCase(text) elif style == 'y': termIgnoreStyle(text) else: term(text)

func takeText(r: var Reader; style: char): Peg =
  let quote = r.peek
  inc r.at
  var text = ""
  while r.peek != quote: text.add r.takeChar()
  inc r.at
  styled(text, style)

func takeSet(r: var Reader): Peg =
  let negated = r.peek == '^'
  r.at += ord(negated)
  var members: set[char] = {}
  while r.peek != ']':
    let first = r.takeChar()
    var last = first
    if r.peek == '-' and not occursAt(r.text, "-]", r.at):
      inc r.at
      last = r.takeChar()
    members.incl {first .. last}
  inc r.at
  charSet(if negated: {'\1'..'\xFF'} - members else: members)

func takeDollar(r: var Reader; style: char): Peg =
  inc r.at
  let reverse = r.peek == '^' and runEnd(r.text, Digits, r.at + 1) > r.at + 1
  r.at += ord(reverse)
  if r.peek notin Digits: return endAnchor()
  var number = 0
  r.at += parseSaturatedNatural(r.text, number, r.at)
  if number notin 1 .. MaxSubpatterns or (number > r.captures and not reverse):
    r.fail "invalid back reference index: " & $number
  if style == 'i': backrefIgnoreCase(number, reverse)
  elif style == 'y': backrefIgnoreStyle(number, reverse)
  else: backref(number, reverse)

func takeBuiltin(r: var Reader): Peg =
  let name = r.takeName()
  case name
  of "n": newLine()
  of "d", "s", "w", "a", "D", "S", "W", "A":
    let members = [Digits, Whitespace, IdentChars, Letters][find("dswa", foldCase(name[0]))]
    charSet(if name[0] in UppercaseLetters: {'\1'..'\xFF'} - members else: members)
  of "ident": sequence(charSet(IdentStartChars), *charSet(IdentChars))
  of "letter": unicodeLetter()
  of "upper": unicodeUpper()
  of "lower": unicodeLower()
  of "title": unicodeTitle()
  of "white": unicodeWhitespace()
  else: r.fail "unknown built-in: " & name

func ruleNamed(r: var Reader; name: string): NonTerminal =
  for known in r.rules:
    if cmpIgnoreStyle(known.name, name) == 0: return known
  result = newNonTerminal(name, r.position.line, r.position.col)
  r.rules.add result

func choice(r: var Reader): Peg

func token(r: Reader; p: Peg): Peg = (if r.skipped.len == 0: p else: sequence(r.skipped[0], p))

func operand(r: var Reader): Peg =
  if r.skips("("):
    result = r.choice()
    r.expect ")"
  elif r.skips("{"):
    if r.skips("}"): return capture()
    let inner = r.choice()
    r.expect "}"
    inc r.captures
    result = r.token(capture(inner))
  elif r.skips("["): result = r.token(r.takeSet())
  elif r.skips("."): result = r.token(any())
  elif r.skips("_"): result = r.token(anyRune())
  elif r.skips("^"): result = startAnchor()
  elif r.peek == '\\' and runEnd(r.text, Letters - {'x'}, r.at + 1) > r.at + 1:
    inc r.at
    result = r.token(r.takeBuiltin())
  elif r.peek == '\\': result = r.token(term(r.takeChar()))
  else:
    var style = r.style
    if r.peek in {'i', 'y', 'v'} and runEnd(r.text, {'\'', '"', '$'}, r.at + 1) > r.at + 1:
      style = r.peek
      inc r.at
    if r.peek in {'\'', '"'}: return r.token(r.takeText(style))
    if r.peek == '$': return r.token(r.takeDollar(style))
    let name = r.takeName()
    if name.len == 0: r.fail "expression expected, but found: " & (if r.at < r.text.len: $r.peek else: "[EOF]")
    if not r.hasRules: return r.token(styled(name, style))
    let used = r.ruleNamed(name)
    {.cast(noSideEffect).}: used.flags.incl ntUsed
    result = r.token(nonterminal(used))

func primary(r: var Reader): Peg =
  if r.skips("&"): return &r.primary()
  if r.skips("!"): return !r.primary()
  if r.skips("{@}") or r.skips("@@"):
    inc r.captures
    return r.token(!*\r.primary())
  if r.skips("@"): return !*r.primary()
  result = r.operand()
  while true:
    if r.skips("?"): result = ?result
    elif r.skips("*"): result = *result
    elif r.skips("+"): result = +result
    else: break

func choice(r: var Reader): Peg =
  var alternatives: seq[Peg] = @[]
  while alternatives.len == 0 or r.skips("/"):
    var steps = @[r.primary()]
    while not r.atRule() and r.peek notin {'\0', '/', ')', '}'}: steps.add r.primary()
    alternatives.add sequence(steps)
  `/`(alternatives)

func readOptions(r: var Reader) =
  while true:
    r.skipSpace()
    let start = r.at
    let option = if r.skips("\\"): r.takeName() else: ""
    if option in ["i", "y"]: r.style = option[0]
    elif option == "skip": r.skipped = @[r.primary()]
    else:
      r.at = start
      return

func readRules(r: var Reader): Peg =
  r.hasRules = true
  while r.atRule():
    let declared = r.ruleNamed(r.takeName())
    if ntDeclared in declared.flags: r.fail "attempt to redefine: " & declared.name
    {.cast(noSideEffect).}:
      (declared.line, declared.col) = r.position
      declared.flags.incl ntDeclared
      r.expect "<-"
      declared.rule = r.choice()
  for number, known in r.rules:
    if ntDeclared notin known.flags: r.fail("undeclared identifier: " & known.name, (known.line, known.col))
    if ntUsed notin known.flags and number > 0: r.fail("unused rule: " & known.name, (known.line, known.col))
  r.rules[0].rule

func parsePeg*(pattern: string, filename = "pattern", line = 1, col = 0): Peg =
  ## Reads a grammar. Raises `EInvalidPeg`, whose message gives the place in terms
  ## of `filename`, `line` and `col`.
  var r = Reader(text: pattern, filename: filename, firstLine: line, firstColumn: col, style: 'v')
  r.readOptions()
  result = if r.atRule(): r.readRules() else: r.choice()
  r.skipSpace()
  if r.at < pattern.len: r.fail "EOF expected, but found: " & r.peek

func peg*(pattern: string): Peg =
  ## Reads a grammar; made for the form `peg"..."`.
  parsePeg(pattern)

func escapePeg*(s: string): string =
  ## A grammar that matches just the text `s`.
  const special = {'\0'..'\x1F', '\'', '"', '\\'}
  result = ""
  var at = 0
  while at < s.len:
    let stop = runEnd(s, anyChar - special, at)
    result.add(if stop > at: "'" & span(s, at, stop) & "'" else: "\\x" & toHex(ord(s[at]), 2))
    at = max(stop, at + 1)
