## Turns a pattern in PCRE's syntax into a `Program`.

import program
import ../textspans

type
  RegexError* = object of ValueError ## Raised for a pattern that is malformed or not supported.
    position*: int ## The index of the fault in the pattern.

  Mode* = enum
    ignoreCase, multiLine, dotAll, extended, ungreedy

  Fragment = object
    code: seq[Instruction]
    width: int ## The bytes that every match of it takes, or -1 if that varies.

  Compiler = object
    pattern: string
    at, depth: int
    modes: set[Mode]
    quoting: bool ## Between `\Q` and `\E`.
    program: Program
    names: seq[tuple[name: string, group: int]]
    bodies: seq[Fragment]
    expectedGroups: int ## Known in the second pass, which resolves forward references.

const
  anyByte = {'\0'..'\xFF'}
  digits = {'0'..'9'}
  letters = {'a'..'z', 'A'..'Z'}
  blanks = {' ', '\t'..'\r'}
  horizontal = {' ', '\t', '\xA0'}
  vertical = {'\n'..'\r', '\x85'}
  categories = ## Unicode's general category of each Latin-1 character, in two letters.
    "CcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCc" &
    "ZsPoPoPoScPoPoPoPsPePoSmPoPdPoPoNdNdNdNdNdNdNdNdNdNdPoPoSmSmSmPo" &
    "PoLuLuLuLuLuLuLuLuLuLuLuLuLuLuLuLuLuLuLuLuLuLuLuLuLuLuPsPoPeSkPc" &
    "SkLlLlLlLlLlLlLlLlLlLlLlLlLlLlLlLlLlLlLlLlLlLlLlLlLlLlPsSmPeSmCc" &
    "CcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCcCc" &
    "ZsPoScScScScSoPoSkSoLoPiSmCfSoSkSoSmNoNoSkLlPoPoSkNoLoPfNoNoNoPo" &
    "LuLuLuLuLuLuLuLuLuLuLuLuLuLuLuLuLuLuLuLuLuLuLuSmLuLuLuLuLuLuLuLl" &
    "LlLlLlLlLlLlLlLlLlLlLlLlLlLlLlLlLlLlLlLlLlLlLlSmLlLlLlLlLlLlLlLl"
  maxInstructions = 1_000_000
  maxNesting = 250

proc fail(c: Compiler; message: string) {.noreturn.} =
  var caret = ""
  for _ in 1 .. min(c.at, c.pattern.len): caret.add ' '
  raise (ref RegexError)(msg: message & "\n" & c.pattern & "\n" & caret & "^\n", position: caret.len)

func sees(c: Compiler; wanted: set[char]): bool = c.at < c.pattern.len and c.pattern[c.at] in wanted

func skips(c: var Compiler; text: string): bool =
  result = occursAt(c.pattern, text, c.at)
  if result: c.at += text.len

func takeRun(c: var Compiler; members: set[char]): string =
  result = span(c.pattern, c.at, runEnd(c.pattern, members, c.at))
  c.at += result.len

func takeNumber(c: var Compiler; base = 10; maxDigits = 9): int =
  result = 0
  for _ in 1 .. maxDigits:
    if c.at == c.pattern.len or digitValue(c.pattern[c.at]) >= base: break
    result = result * base + digitValue(c.pattern[c.at])
    inc c.at

func single(operation: Operation; a = 0; b = 0; width = 0): Fragment =
  Fragment(code: @[Instruction(operation: operation, a: a, b: b)], width: width)

func `&`(first, second: Fragment): Fragment =
  Fragment(code: first.code & second.code, width: if min(first.width, second.width) < 0: -1 else: first.width + second.width)

proc extend(c: Compiler; target: var Fragment; addition: Fragment) =
  target.code.add addition.code
  target.width = if min(target.width, addition.width) < 0: -1 else: target.width + addition.width
  if target.code.len > maxInstructions: c.fail "regular expression is too large"

func enclosed(operation: Operation; body: Fragment): Fragment =
  result = single(operation, body.code.len + 2) & body & single(accept)
  if operation != atomic: result.width = 0

func either(first, second: Fragment): Fragment =
  result = single(tryNext, first.code.len + 2) & first & single(jump, second.code.len + 1) & second
  result.width = if first.width == second.width: first.width else: -1

func anyOf(branches: seq[Fragment]): Fragment =
  result = branches[^1]
  for index in countdown(branches.len - 2, 0): result = either(branches[index], result)

func caseClosed(c: Compiler; members: set[char]): set[char] =
  result = members
  if ignoreCase in c.modes:
    for letter in members * letters: result.incl char(ord(letter) xor 32)

func byteOf(c: var Compiler; members: set[char]): Fragment =
  var index = c.program.sets.find(members)
  if index < 0:
    index = c.program.sets.len
    c.program.sets.add members
  single(oneOf, index, width = 1)

func shorthand(letter: char): set[char] =
  result = case foldCase(letter)
    of 'd': digits
    of 'w': wordBytes
    of 's': blanks
    of 'h': horizontal
    else: vertical
  if letter in {'A'..'Z'}: result = anyByte - result

proc property(c: var Compiler; isNegated: bool): set[char] =
  ## As in PCRE without UTF-8, a byte counts as the Latin-1 character of that code.
  const known = " C Cc Cf Cn Co Cs L L& Ll Lm Lo Lt Lu M Mc Me Mn N Nd Nl No P Pc Pd Pe Pf Pi Po Ps S Sc Sk Sm So Z Zl Zp Zs "
  let isBraced = c.skips("{")
  let isInverted = isBraced and c.skips("^")
  let name = span(c.pattern, c.at, if isBraced: runEnd(c.pattern, letters + {'&'}, c.at) else: min(c.at + 1, c.pattern.len))
  c.at += name.len
  var isKnown = false
  for place in 0 ..< known.len: isKnown = isKnown or occursAt(known, ' ' & name & ' ', place)
  if not isKnown or (isBraced and not c.skips("}")): c.fail "a property must be a general category, such as Lu"
  result = {}
  for member in anyByte:
    for wanted in (if name == "L&": @["Lu", "Ll"] else: @[name]):
      if occursAt(categories, wanted, 2 * ord(member)): result.incl member
  if isNegated != isInverted: result = anyByte - result

proc escapedBytes(c: var Compiler): set[char] =
  ## After a backslash: an escape that means the same inside and outside a class.
  if c.at == c.pattern.len: c.fail "\\ at end of pattern"
  let letter = c.pattern[c.at]
  if letter in {'0'..'7'}: return {char(c.takeNumber(8, 3) and 255)}
  inc c.at
  case letter
  of 'd', 'D', 'w', 'W', 's', 'S', 'h', 'H', 'v', 'V': shorthand(letter)
  of 'a', 'b', 'e', 'f', 'n', 'r', 't': {"\a\b\e\f\n\r\t"[find("abefnrt", letter)]}
  of 'c':
    if not c.sees({' '..'~'}): c.fail "\\c must be followed by an ASCII character"
    let control = c.pattern[c.at]
    inc c.at
    {char((ord(control) - 32 * ord(control in {'a'..'z'})) xor 64)}
  of 'x':
    let braced = c.skips("{")
    let code = c.takeNumber(16, if braced: 7 else: 2)
    if braced and not c.skips("}"): c.fail "missing } after \\x{"
    if code > 255: c.fail "character value in \\x{} is too large: patterns match bytes"
    {char(code)}
  of 'p', 'P': c.property(letter == 'P')
  of 'X', 'L', 'l', 'U', 'u': c.fail "\\" & letter & " is not supported: patterns match bytes"
  else: {letter}

proc namedClass(c: var Compiler): set[char] =
  let negated = c.skips("^")
  result = case c.takeRun(letters)
    of "alpha": letters
    of "digit": digits
    of "alnum": letters + digits
    of "upper": {'A'..'Z'}
    of "lower": {'a'..'z'}
    of "space": blanks
    of "blank": {' ', '\t'}
    of "punct": {'!'..'~'} - letters - digits
    of "print": {' '..'~'}
    of "graph": {'!'..'~'}
    of "cntrl": {'\0'..'\x1F', '\x7F'}
    of "xdigit": digits + {'a'..'f', 'A'..'F'}
    of "word": wordBytes
    of "ascii": {'\0'..'\x7F'}
    else: c.fail "unknown POSIX class name"
  if not c.skips(":]"): c.fail "missing :] after a POSIX class name"
  if negated: result = anyByte - result

proc classMember(c: var Compiler): set[char] =
  if c.at == c.pattern.len: c.fail "missing terminating ] for character class"
  if occursAt(c.pattern, ":]", runEnd(c.pattern, letters + {'^'}, c.at + 2)) and c.skips("[:"): return c.namedClass()
  if c.skips("\\Q"):
    result = {}
    while c.at < c.pattern.len and not c.skips("\\E"):
      result.incl c.pattern[c.at]
      inc c.at
    return
  inc c.at
  if c.pattern[c.at - 1] == '\\': c.escapedBytes() else: {c.pattern[c.at - 1]}

func only(members: set[char]): char =
  for member in members: result = member

proc class(c: var Compiler): set[char] =
  let negated = c.skips("^")
  let opening = c.at
  result = {}
  while c.at == opening or not c.skips("]"):
    let first = c.classMember()
    result.incl first
    if card(first) == 1 and not occursAt(c.pattern, "-]", c.at) and c.skips("-"):
      let last = c.classMember()
      if card(last) != 1: result.incl last + {'-'}
      elif only(last) < only(first): c.fail "range out of order in character class"
      else: result.incl {only(first) .. only(last)}
  result = c.caseClosed(result)
  if negated: result = anyByte - result

proc groupReference(c: var Compiler; closer: string): int =
  ## Reads a group's number, relative number or name, and then `closer`.
  let sign = if c.skips("-"): -1 elif c.skips("+"): 1 else: 0
  result = -1
  if c.sees(digits):
    let number = c.takeNumber()
    result = if sign == 0: number elif sign < 0: c.program.groups - number else: c.program.groups - 1 + number
  else:
    let name = c.takeRun(wordBytes)
    for entry in c.names:
      if entry.name == name: result = entry.group
  if not c.skips(closer): c.fail "missing " & closer & " after a reference to a group"
  c.program.readsGroups = true
  if c.expectedGroups == 0: result = 0
  elif result notin 0 ..< c.expectedGroups: c.fail "reference to non-existent subpattern"

proc backReference(c: var Compiler; closer: string): Fragment =
  single(sameAsGroup, c.groupReference(closer), ord(ignoreCase in c.modes), width = -1)

proc subroutineCall(c: var Compiler; closer: string): Fragment =
  single(callGroup, c.groupReference(closer), width = -1)

proc escape(c: var Compiler): Fragment =
  const anchors = [("A", textStart), ("z", textEnd), ("Z", lastLineEnd), ("b", wordEdge), ("B", notWordEdge), ("G", searchStart)]
  for (letter, kind) in anchors:
    if c.skips(letter): return single(anchor, ord(kind))
  if c.sees({'1'..'9'}):
    # A number of two digits is an octal code unless that many groups are open.
    let start = c.at
    let number = c.takeNumber()
    c.at = start
    if number < 10 or number < c.program.groups: return c.backReference("")
  if c.skips("g{") or c.skips("k{"): c.backReference("}")
  elif c.skips("k<"): c.backReference(">")
  elif c.skips("k'"): c.backReference("'")
  elif c.skips("g<"): c.subroutineCall(">")
  elif c.skips("g"): c.backReference("")
  elif c.skips("K"): single(mark, openingRegister(0))
  elif c.skips("N"): c.byteOf(anyByte - {'\n'})
  elif c.skips("R"): enclosed(atomic, either(c.byteOf({'\r'}) & c.byteOf({'\n'}), c.byteOf(vertical)))
  else:
    let members = c.escapedBytes()
    c.byteOf(c.caseClosed(members))

proc branches(c: var Compiler): seq[Fragment]

proc groupBranches(c: var Compiler; outerModes: set[Mode]): seq[Fragment] =
  inc c.depth
  if c.depth > maxNesting: c.fail "parentheses are too deeply nested"
  result = c.branches()
  if not c.skips(")"): c.fail "missing )"
  dec c.depth
  c.modes = outerModes

proc groupBody(c: var Compiler): Fragment =
  let modes = c.modes
  anyOf(c.groupBranches(modes))

proc captureGroup(c: var Compiler; nameCloser = ""): Fragment =
  let group = c.program.groups
  inc c.program.groups
  c.bodies.setLen c.program.groups
  if nameCloser.len > 0:
    let name = c.takeRun(wordBytes)
    if name.len == 0 or not c.skips(nameCloser): c.fail "syntax error in subpattern name"
    c.names.add (name, group)
  let body = c.groupBody()
  c.bodies[group] = body
  single(mark, openingRegister(group)) & body & single(closeGroup, group)

proc lookBehind(c: var Compiler; operation: Operation): Fragment =
  let modes = c.modes
  var choices = c.groupBranches(modes)
  for choice in choices.mitems:
    if choice.width < 0: c.fail "lookbehind assertion is not fixed length"
    choice = single(stepBack, choice.width) & choice
  enclosed(operation, anyOf(choices))

proc group(c: var Compiler): Fragment

proc conditional(c: var Compiler): Fragment =
  let modes = c.modes
  var test = Fragment()
  var tested = -1
  if c.sees({'?'}): test = c.group()
  elif c.skips("DEFINE)"): test = enclosed(lookAgainst, Fragment())
  elif c.skips("<"): tested = c.groupReference(">)")
  else: tested = c.groupReference(")")
  var arms = c.groupBranches(modes)
  if arms.len > 2: c.fail "conditional group contains more than two branches"
  arms.setLen 2
  if tested < 0: return either(test & arms[0], enclosed(lookAgainst, test) & arms[1])
  result = either(arms[0], arms[1])
  result.code[0] = Instruction(operation: ifGroup, a: tested, b: result.code[0].a)

proc modeChange(c: var Compiler): Fragment =
  let outer = c.modes
  var enable = true
  while c.sees({'i', 'm', 's', 'x', 'U', '-'}):
    let index = find("imsxU", c.pattern[c.at])
    if index < 0: enable = false
    elif enable: c.modes.incl Mode(index)
    else: c.modes.excl Mode(index)
    inc c.at
  if c.skips(")"): Fragment()
  elif c.skips(":"): anyOf(c.groupBranches(outer))
  else: c.fail "unrecognized character after (? or (?-"

proc group(c: var Compiler): Fragment =
  if c.sees({'*'}): c.fail "verbs and options of the form (*NAME) are not supported"
  if not c.skips("?"): c.captureGroup()
  elif c.skips("="): enclosed(lookFor, c.groupBody())
  elif c.skips("!"): enclosed(lookAgainst, c.groupBody())
  elif c.skips(">"): enclosed(atomic, c.groupBody())
  elif c.skips("<="): c.lookBehind(lookFor)
  elif c.skips("<!"): c.lookBehind(lookAgainst)
  elif c.skips("<") or c.skips("P<"): c.captureGroup(">")
  elif c.skips("'"): c.captureGroup("'")
  elif c.skips("P="): c.backReference(")")
  elif c.skips("("): c.conditional()
  elif c.skips("R)"):
    c.program.readsGroups = true
    single(callGroup, 0, width = -1)
  elif c.skips("&") or c.skips("P>") or c.sees(digits + {'+'}) or (c.sees({'-'}) and runEnd(c.pattern, digits, c.at + 1) > c.at + 1):
    c.subroutineCall(")")
  else: c.modeChange()

proc skipIgnored(c: var Compiler) =
  while true:
    if c.skips("\\E"): c.quoting = false
    elif c.quoting: return
    elif c.skips("\\Q"): c.quoting = true
    elif c.skips("(?#"):
      discard c.takeRun(anyByte - {')'})
      if not c.skips(")"): c.fail "missing ) after comment"
    elif extended in c.modes and c.sees(blanks): inc c.at
    elif extended in c.modes and c.sees({'#'}): discard c.takeRun(anyByte - {'\n'})
    else: return

proc quantifier(c: var Compiler; least, most: var int): bool =
  ## `most` is `high(int)` for no limit.
  let start = c.at
  (least, most) = (0, high(int))
  if c.skips("+"): least = 1
  elif c.skips("?"): most = 1
  elif c.skips("{") and c.sees(digits):
    least = c.takeNumber()
    if not c.skips(","): most = least
    elif c.sees(digits): most = c.takeNumber()
    if not c.skips("}"): c.at = start
    elif least > most: c.fail "numbers out of order in {} quantifier"
    elif least > 65535 or most in 65536 ..< high(int): c.fail "number too big in {} quantifier"
  else:
    c.at = start
    discard c.skips("*")
  c.at > start

proc atom(c: var Compiler): Fragment =
  var least, most = 0
  if not c.quoting and c.quantifier(least, most): c.fail "nothing to repeat"
  let symbol = c.pattern[c.at]
  inc c.at
  case (if c.quoting: 'a' else: symbol)
  of '(': c.group()
  of '\\': c.escape()
  of '[':
    let members = c.class()
    c.byteOf(members)
  of '.': c.byteOf(if dotAll in c.modes: anyByte else: anyByte - {'\n'})
  of '^': single(anchor, ord(if multiLine in c.modes: lineStart else: textStart))
  of '$': single(anchor, ord(if multiLine in c.modes: lineEnd else: lastLineEnd))
  else: c.byteOf(c.caseClosed({symbol}))

proc repeated(c: var Compiler; body: Fragment; least, most: int): Fragment =
  let possessive = c.skips("+")
  let lazy = not possessive and c.skips("?") != (ungreedy in c.modes)
  let choice = if lazy: tryJump else: tryNext
  result = Fragment()
  if body.code.len == 1 and body.code[0].operation == oneOf and not lazy:
    result.code.add Instruction(operation: if possessive: possessiveRun else: greedyRun, a: body.code[0].a, b: least, c: most)
  else:
    for _ in 1 .. least - ord(most == high(int)): c.extend(result, body)
    if most == high(int):
      # An iteration that takes nothing is the last, or the loop would never end.
      inc c.program.loops
      let register = -c.program.loops
      if least == 0: c.extend(result, single(choice, body.code.len + 4))
      c.extend(result, single(mark, register) & body & single(leaveIfEmpty, register, 2) &
        single(if lazy: tryNext else: tryJump, -body.code.len - 2))
    else:
      for remaining in countdown(most - least, 1): c.extend(result, single(choice, remaining * (body.code.len + 1)) & body)
    if possessive: result = enclosed(atomic, result)
  result.width = if least == most and body.width >= 0: body.width * least else: -1

proc branches(c: var Compiler): seq[Fragment] =
  result = @[Fragment()]
  c.skipIgnored()
  while c.at < c.pattern.len and (c.quoting or not c.sees({')'})):
    if not c.quoting and c.skips("|"):
      result.add Fragment()
    else:
      var piece = c.atom()
      var least, most = 0
      c.skipIgnored()
      if not c.quoting and c.quantifier(least, most): piece = c.repeated(piece, least, most)
      c.extend(result[^1], piece)
    c.skipIgnored()

func findOpeners(program: var Program) =
  var pending = @[0]
  var seen = newSeq[bool](program.code.len)
  while pending.len > 0:
    let at = pending.pop()
    if seen[at]: continue
    seen[at] = true
    let step = program.code[at]
    case step.operation
    of oneOf, greedyRun, possessiveRun:
      program.openers.incl program.sets[step.a]
      if step.operation != oneOf and step.b == 0: pending.add at + 1
    of tryNext, tryJump: pending.add [at + 1, at + step.a]
    of leaveIfEmpty, ifGroup: pending.add [at + 1, at + step.b]
    of jump, lookFor, lookAgainst: pending.add at + step.a
    of mark, closeGroup, anchor, atomic: pending.add at + 1
    of sameAsGroup, stepBack, callGroup, accept: program.mayBeEmpty = true

proc compilePass(c: var Compiler) =
  c.program.groups = 1
  c.bodies.setLen 1
  let whole = anyOf(c.branches())
  if c.at < c.pattern.len: c.fail "unmatched parentheses"
  c.bodies[0] = whole
  c.program.code = (single(mark, openingRegister(0)) & whole & single(closeGroup, 0) & single(accept)).code

proc compile*(pattern: string; modes: set[Mode]): Program =
  ## Raises `RegexError`, with the place of the fault, for a bad pattern.
  var c = Compiler(pattern: pattern, modes: modes)
  c.compilePass()
  let names = c.names
  if c.program.readsGroups:
    c = Compiler(pattern: pattern, modes: modes, names: names, expectedGroups: c.program.groups)
    c.compilePass()
    for body in c.bodies:
      c.program.subroutines.add c.program.code.len
      c.program.code.add (body & single(accept)).code
  c.program.names = names
  findOpeners(c.program)
  c.program
