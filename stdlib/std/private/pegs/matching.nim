# Part of std/pegs: matching a tree against text.

type Captures* = object
  ## The state of a match: what it has captured, and where it began.
  matches: array[MaxSubpatterns, tuple[first, last: int]]
  ml: int ## The number of captures, which may exceed those that are kept.
  origin: int

func bounds*(c: Captures, i: range[0..MaxSubpatterns-1]): tuple[first, last: int] =
  ## The first and last index of capture `i`.
  c.matches[i]

func runeLength(s: string; kind: PegKind; start: int): int =
  if start >= s.len: return -1
  let (rune, width) = decodeRune(s, start)
  let fits = case kind
    of pkLetter: isAlpha(rune)
    of pkLower: isLower(rune)
    of pkUpper: isUpper(rune)
    of pkTitle: isTitle(rune)
    of pkWhitespace: isWhiteSpace(rune)
    else: true
  if fits: width else: -1

func textLength(s, wanted: string; style, start: int): int =
  ## `style` is 0 for exact text, 1 to ignore case, and 2 to ignore underscores too.
  if style == 0: return if occursAt(s, wanted, start): wanted.len else: -1
  var at = start
  for rune in runes(wanted):
    if style == 2:
      if rune == Rune('_'): continue
      at = runEnd(s, {'_'}, at)
    if at >= s.len or toLower(decodeRune(s, at).rune) != toLower(rune): return -1
    at += decodeRune(s, at).width
  at - start

func leafLength(s: string; p: Peg; start: int; c: Captures): int =
  case p.kind
  of pkAny, pkChar, pkCharChoice: (if start < s.len and s[start] in p.members: 1 else: -1)
  of pkGreedyRepChar, pkGreedyRepSet, pkGreedyAny: runEnd(s, p.members, start) - start
  of pkNewLine: (if occursAt(s, "\r\n", start): 2 elif start < s.len and s[start] in Newlines: 1 else: -1)
  of pkAnyRune, pkLetter..pkWhitespace: runeLength(s, p.kind, start)
  of pkTerminal..pkTerminalIgnoreStyle: textLength(s, p.text, ord(p.kind) - ord(pkTerminal), start)
  of pkBackRef..pkBackRefIgnoreStyle:
    let slot = if p.reference < 0: c.ml + p.reference else: p.reference
    if slot notin 0 ..< min(c.ml, MaxSubpatterns): -1
    else: textLength(s, span(s, c.matches[slot].first, c.matches[slot].last + 1), ord(p.kind) - ord(pkBackRef), start)
  of pkStartAnchor: (if start == c.origin: 0 else: -1)
  else: 0

template matchNode(s: string; p: Peg; start: int; c: var Captures; descend: untyped) =
  ## Sets `result` to the length of the match of `p`, or -1; `descend` matches its parts.
  let captured = c.ml
  result = 0
  case p.kind
  of pkNonTerminal: result = descend(s, p.target.rule, start, c)
  of pkSequence:
    for position in 0 ..< p.parts.len:
      let taken = descend(s, p.parts[position], start + result, c)
      result = if taken < 0: -1 else: result + taken
      if taken < 0: break
  of pkOrderedChoice:
    for position in 0 ..< p.parts.len:
      result = descend(s, p.parts[position], start, c)
      if result >= 0: break
  of pkGreedyRep:
    while true:
      let taken = descend(s, p.parts[0], start + result, c)
      if taken <= 0: break
      result += taken
  of pkOption: result = max(0, descend(s, p.parts[0], start, c))
  of pkAndPredicate: result = min(0, descend(s, p.parts[0], start, c))
  of pkNotPredicate: result = if descend(s, p.parts[0], start, c) < 0: 0 else: -1
  of pkSearch, pkCapturedSearch:
    c.ml += ord(p.kind == pkCapturedSearch)
    result = -1
    for at in start .. s.len:
      let taken = descend(s, p.parts[0], at, c)
      if taken >= 0:
        if p.kind == pkCapturedSearch and captured < MaxSubpatterns: c.matches[captured] = (start, at - 1)
        result = at - start + taken
        break
  of pkCapture:
    if p.parts[0].kind == pkEmpty:
      c.ml = max(0, captured - 1)
    else:
      # Until it closes, a capture stands for the one before it, so that `$^1`
      # inside it means the last one that is complete.
      if captured in 1 ..< MaxSubpatterns: c.matches[captured] = c.matches[captured - 1]
      inc c.ml
      result = descend(s, p.parts[0], start, c)
      if captured < MaxSubpatterns: c.matches[captured] = (start, start + result - 1)
  else: result = leafLength(s, p, start, c)
  if result < 0: c.ml = captured

func rawMatch*(s: string, p: Peg, start: int, c: var Captures): int =
  ## The length of the match of `p` at `start`, or -1. Captures are added to `c`.
  matchNode(s, p, start, c, rawMatch)

type Visitor = proc (s: string; p: Peg; start: int; c: var Captures): int

proc matchThrough(s: string; p: Peg; start: int; c: var Captures; visit: Visitor): int {.effectsOf: visit.} =
  matchNode(s, p, start, c, visit)

macro buildEventParser(grammar, handlers: untyped): untyped =
  let (s, p, start, length) = (macros.ident"s", macros.ident"p", macros.ident"start", macros.ident"length")
  let (visit, state) = (genSym(nskProc, "visit"), genSym(nskParam, "state"))
  let step = newCall(bindSym"matchThrough", s, p, start, state, visit)
  let dispatch = newTree(nnkCaseStmt, newCall(bindSym"kind", p))
  for handler in handlers:
    handler.expectKind nnkCall
    var events = [newStmtList(), newStmtList()]
    for event in handler[1]:
      if event.kind != nnkCall or not (event[0].eqIdent("enter") or event[0].eqIdent("leave")):
        error("a handler consists of `enter` and `leave` blocks", event)
      events[ord(event[0].eqIdent("leave"))] = event[1]
    dispatch.add newTree(nnkOfBranch, handler[0], newStmtList(events[0], newLetStmt(length, step.copy), events[1], length))
  dispatch.add newTree(nnkElse, step)
  quote do:
    block:
      proc `visit`(`s`: string; `p`: Peg; `start`: int; `state`: var Captures): int = `dispatch`
      proc parserFor(root: Peg): auto =
        result = proc (text: string): int =
          var fresh = default(Captures)
          `visit`(text, root, 0, fresh)
      parserFor(`grammar`)

template eventParser*(pegAst, handlers: untyped): (proc(s: string): int) =
  ## A procedure that matches `pegAst` and returns the length, or -1. `handlers`
  ## has a block for each `PegKind` of interest, with `enter` and `leave` blocks
  ## that see the node `p`, the text `s` and `start`; `leave` also sees `length`.
  buildEventParser(pegAst, handlers)
