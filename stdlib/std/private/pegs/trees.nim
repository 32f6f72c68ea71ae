# Part of std/pegs: the tree of a grammar, its constructors and its text.

const MaxSubpatterns* = 20 ## How many captures a match keeps.

type
  PegKind* = enum
    ## What a node of a grammar matches.
    pkEmpty, pkAny, pkAnyRune, pkNewLine, pkLetter, pkLower, pkUpper, pkTitle, pkWhitespace,
    pkTerminal, pkTerminalIgnoreCase, pkTerminalIgnoreStyle, pkChar, pkCharChoice, pkNonTerminal,
    pkSequence, pkOrderedChoice, pkGreedyRep, pkGreedyRepChar, pkGreedyRepSet, pkGreedyAny,
    pkOption, pkAndPredicate, pkNotPredicate, pkCapture, pkBackRef, pkBackRefIgnoreCase,
    pkBackRefIgnoreStyle, pkSearch, pkCapturedSearch, pkRule, pkList, pkStartAnchor

  NonTerminalFlag* = enum
    ## What the parser has seen of a rule.
    ntDeclared, ntUsed

  Peg* = object
    ## A parsing expression.
    kind: PegKind
    text: string        ## Of terminals and single characters.
    members: set[char]  ## Of every node that takes characters from a set.
    target: NonTerminal
    reference: int      ## Of back references: from 0 forward, or from -1 backward.
    parts: seq[Peg]

  NonTerminal* = ref object
    ## A named rule.
    name: string
    line, col: int
    flags: set[NonTerminalFlag]
    rule: Peg

const anyChar = {'\0'..'\xFF'}

func kind*(p: Peg): PegKind =
  ## What `p` matches.
  p.kind

func term*(p: Peg): string =
  ## The text of a terminal.
  p.text

func ch*(p: Peg): char =
  ## The character of a `pkChar` or `pkGreedyRepChar`.
  p.text[0]

func charChoice*(p: Peg): ref set[char] =
  ## A copy of the set of a `pkCharChoice` or `pkGreedyRepSet`.
  new result
  result[] = p.members

func nt*(p: Peg): NonTerminal =
  ## The rule of a `pkNonTerminal`.
  p.target

func index*(p: Peg): range[-MaxSubpatterns..MaxSubpatterns-1] =
  ## The capture of a back reference; a negative one counts from the last.
  p.reference

func name*(nt: NonTerminal): string =
  ## The rule's name.
  nt.name

func line*(nt: NonTerminal): int =
  ## The line of the rule's declaration.
  nt.line

func col*(nt: NonTerminal): int =
  ## The column after the rule's name in its declaration.
  nt.col

func flags*(nt: NonTerminal): set[NonTerminalFlag] =
  ## Whether the rule was declared and used.
  nt.flags

func rule*(nt: NonTerminal): Peg =
  ## The rule's expression.
  nt.rule

iterator items*(p: Peg): Peg {.inline.} =
  ## Each direct part of `p`.
  for part in p.parts: yield part

iterator pairs*(p: Peg): (int, Peg) {.inline.} =
  ## Each direct part of `p`, with its position.
  for position in 0 ..< p.parts.len: yield (position, p.parts[position])

func term*(t: char): Peg =
  ## Matches the character `t`.
  Peg(kind: pkChar, text: $t, members: {t})

func term*(t: string): Peg =
  ## Matches the text `t`.
  if t.len == 1: term(t[0]) else: Peg(kind: pkTerminal, text: t)

func termIgnoreCase*(t: string): Peg =
  ## Matches `t` in any case.
  Peg(kind: pkTerminalIgnoreCase, text: t)

func termIgnoreStyle*(t: string): Peg =
  ## Matches `t` in any case, and with any underscores.
  Peg(kind: pkTerminalIgnoreStyle, text: t)

func charSet*(s: set[char]): Peg =
  ## Matches one character of `s`.
  Peg(kind: pkCharChoice, members: s)

func joined(kind: PegKind; operands: openArray[Peg]): Peg =
  ## Flattens nested operands, and merges neighbouring texts or sets.
  result = Peg(kind: kind)
  for operand in operands:
    for part in (if operand.kind == kind: operand.parts else: @[operand]):
      let previous = if result.parts.len == 0: pkEmpty else: result.parts[^1].kind
      if kind == pkSequence and previous == pkTerminal and part.kind in {pkTerminal, pkChar}:
        result.parts[^1].text.add part.text
      elif kind == pkOrderedChoice and previous == pkCharChoice and part.kind in {pkCharChoice, pkChar}:
        result.parts[^1].members.incl part.members
      else:
        result.parts.add part
  if result.parts.len == 1:
    let sole = result.parts[0]
    result = sole

func `/`*(a: varargs[Peg]): Peg =
  ## Matches as the first of `a` that matches.
  joined(pkOrderedChoice, a)

func sequence*(a: varargs[Peg]): Peg =
  ## Matches each of `a` in turn.
  joined(pkSequence, a)

func `?`*(a: Peg): Peg =
  ## Matches `a` or nothing.
  if a.kind in pkGreedyRep .. pkOption: a else: Peg(kind: pkOption, parts: @[a])

func `*`*(a: Peg): Peg =
  ## Matches `a` as often as it can, or nothing.
  case a.kind
  of pkChar: Peg(kind: pkGreedyRepChar, text: a.text, members: a.members)
  of pkCharChoice: Peg(kind: pkGreedyRepSet, members: a.members)
  of pkAny, pkAnyRune: Peg(kind: pkGreedyAny, members: anyChar)
  else: Peg(kind: pkGreedyRep, parts: @[a])

func `+`*(a: Peg): Peg =
  ## Matches `a` as often as it can, and at least once.
  sequence(a, *a)

func `!*`*(a: Peg): Peg =
  ## Skips text up to and including a match of `a`.
  Peg(kind: pkSearch, parts: @[a])

func `!*\`*(a: Peg): Peg =
  ## Like `!*`, and captures the text before the match.
  Peg(kind: pkCapturedSearch, parts: @[a])

func `&`*(a: Peg): Peg =
  ## Matches nothing, where `a` would match.
  Peg(kind: pkAndPredicate, parts: @[a])

func `!`*(a: Peg): Peg =
  ## Matches nothing, where `a` would not match.
  Peg(kind: pkNotPredicate, parts: @[a])

func any*: Peg {.inline.} =
  ## Matches any byte.
  Peg(kind: pkAny, members: anyChar)

func anyRune*: Peg {.inline.} =
  ## Matches any rune.
  Peg(kind: pkAnyRune)

func newLine*: Peg {.inline.} =
  ## Matches CR LF, LF or CR.
  Peg(kind: pkNewLine)

func unicodeLetter*: Peg {.inline.} =
  ## Matches a letter.
  Peg(kind: pkLetter)

func unicodeLower*: Peg {.inline.} =
  ## Matches a lower-case letter.
  Peg(kind: pkLower)

func unicodeUpper*: Peg {.inline.} =
  ## Matches an upper-case letter.
  Peg(kind: pkUpper)

func unicodeTitle*: Peg {.inline.} =
  ## Matches a title-case letter.
  Peg(kind: pkTitle)

func unicodeWhitespace*: Peg {.inline.} =
  ## Matches a white-space rune.
  Peg(kind: pkWhitespace)

func startAnchor*: Peg {.inline.} =
  ## Matches nothing, at the place where matching began.
  Peg(kind: pkStartAnchor)

func endAnchor*: Peg {.inline.} =
  ## Matches nothing, at the end of the text.
  !any()

func capture*(a: Peg = Peg(kind: pkEmpty)): Peg =
  ## Matches `a` and captures its text. Without `a`, it drops the last capture.
  Peg(kind: pkCapture, parts: @[a])

func backref*(index: range[1..MaxSubpatterns], reverse: bool = false): Peg =
  ## Matches the text of capture `index`; `reverse` counts from the last.
  Peg(kind: pkBackRef, reference: if reverse: -index else: index - 1)

func backrefIgnoreCase*(index: range[1..MaxSubpatterns], reverse: bool = false): Peg =
  ## Matches the text of capture `index`, in any case; `reverse` counts from the last.
  Peg(kind: pkBackRefIgnoreCase, reference: if reverse: -index else: index - 1)

func backrefIgnoreStyle*(index: range[1..MaxSubpatterns], reverse: bool = false): Peg =
  ## Matches the text of capture `index`, in any style; `reverse` counts from the last.
  Peg(kind: pkBackRefIgnoreStyle, reference: if reverse: -index else: index - 1)

func nonterminal*(n: NonTerminal): Peg =
  ## Matches as the rule `n`.
  Peg(kind: pkNonTerminal, target: n)

func newNonTerminal*(name: string, line, column: int): NonTerminal =
  ## A rule that has no expression yet.
  NonTerminal(name: name, line: line, col: column)

template letters*: Peg =
  ## Matches an ASCII letter.
  charSet(Letters)

template digits*: Peg =
  ## Matches a digit.
  charSet(Digits)

template whitespace*: Peg =
  ## Matches an ASCII white-space character.
  charSet(Whitespace)

template identChars*: Peg =
  ## Matches a letter, digit or underscore.
  charSet(IdentChars)

template identStartChars*: Peg =
  ## Matches a letter or underscore.
  charSet(IdentStartChars)

template ident*: Peg =
  ## Matches an ASCII identifier.
  sequence(charSet(IdentStartChars), *charSet(IdentChars))

template natural*: Peg =
  ## Matches one or more digits.
  +charSet(Digits)

func spelled(c: char; special: set[char]): string =
  let named = find("\b\t\r\n\v\f\e\a\\", c)
  if named >= 0: "\\" & "btclvfea\\"[named]
  elif c notin {' '..'~'}: "\\" & $ord(c)
  elif c in special: "\\" & c
  else: $c

func quoted(text: string): string =
  result = "'"
  for c in text: result.add spelled(c, {'\'', '"'})
  result.add '\''

func bracketed(members: set[char]): string =
  const special = {'^', '-', ']'}
  let negated = card(members) > 128
  let shown = if negated: {'\1'..'\xFF'} - members else: members
  result = if negated: "[^" else: "["
  for c in shown:
    let continues = c > '\0' and pred(c) in shown
    let goesOn = c < '\xFF' and succ(c) in shown
    if not (continues and goesOn): result.add spelled(c, special)
    elif result[^1] != '-' or result[^2] == '\\': result.add '-'
  result.add ']'

func `$`*(r: Peg): string =
  ## `r` in the notation of grammars.
  const fixed: array[pkEmpty..pkWhitespace, string] = ["()", ".", "_", "\\n", "\\letter", "\\lower", "\\upper", "\\title", "\\white"]
  const styles = ["", "i", "y"]
  case r.kind
  of pkEmpty..pkWhitespace: fixed[r.kind]
  of pkTerminal..pkTerminalIgnoreStyle: styles[ord(r.kind) - ord(pkTerminal)] & quoted(r.text)
  of pkChar: quoted(r.text)
  of pkCharChoice: bracketed(r.members)
  of pkNonTerminal: r.target.name
  of pkSequence, pkOrderedChoice, pkRule, pkList:
    var text = ""
    for part in r.parts:
      if text.len > 0: text.add(if r.kind == pkOrderedChoice: " / " else: " ")
      text.add $part
    "(" & text & ")"
  of pkGreedyRep: $r.parts[0] & "*"
  of pkGreedyRepChar: quoted(r.text) & "*"
  of pkGreedyRepSet: bracketed(r.members) & "*"
  of pkGreedyAny: ".*"
  of pkOption: $r.parts[0] & "?"
  of pkAndPredicate: "&" & $r.parts[0]
  of pkNotPredicate: "!" & $r.parts[0]
  of pkSearch: "@" & $r.parts[0]
  of pkCapturedSearch: "{@}" & $r.parts[0]
  of pkCapture: "{" & $r.parts[0] & "}"
  of pkBackRef..pkBackRefIgnoreStyle:
    styles[ord(r.kind) - ord(pkBackRef)] & (if r.reference < 0: "$^" & $(-r.reference) else: "$" & $(r.reference + 1))
  of pkStartAnchor: "^"
