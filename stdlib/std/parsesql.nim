## Parses a common subset of SQL: `SELECT`, `INSERT`, `UPDATE`, `DELETE`, and `CREATE` of tables, indexes and enum types.

import streams, private/[sqltree, textbytes]
export sqltree

type
  SqlParseError* = object of ValueError ## The text is not SQL that this module knows.

  Parser = object
    source, filename: string
    start, position: int ## Where the current token begins and ends.
    kind: SqlNodeKind ## Of the token's node; `nkNone` for punctuation and at the end.
    text: string

const
  wordChars = {'a'..'z', 'A'..'Z', '0'..'9', '_', '$', '\x80'..'\xFF'}
  digits = {'0'..'9'}
  operatorChars = {'<', '>', '=', '!', '|', '&', '~', '^', '@', '#'}
  joinKinds = ["inner", "outer", "cross", "left", "right", "full", "natural"]

proc fail(parser: Parser, expected: string) {.noreturn.} =
  var line, column = 0
  for index in 0 ..< min(parser.position, parser.source.len):
    inc column
    if parser.source[index] == '\n': (line, column) = (line + 1, 0)
  raise newException(SqlParseError, parser.filename & '(' & $(line + 1) & ", " & $column & ") Error: " & expected & " expected")

func upcoming(parser: Parser, ahead = 0): char = parser.source.at(parser.position + ahead)

proc skipWhile(parser: var Parser, allowed: set[char]) =
  while parser.upcoming in allowed: inc parser.position

proc skipBlank(parser: var Parser) =
  while true:
    parser.skipWhile {'\1'..' '}
    if "--".standsAt(parser.source, parser.position):
      parser.skipWhile {'\1'..'\255'} - {'\n'}
    elif "/*".standsAt(parser.source, parser.position):
      while not "*/".standsAt(parser.source, parser.position + 2):
        if parser.upcoming == '\0': parser.fail "*/"
        inc parser.position
      parser.position += 4
    else:
      break

proc readQuoted(parser: var Parser, kind: SqlNodeKind) =
  let quote = parser.upcoming
  parser.kind = kind
  parser.text = ""
  while true:
    inc parser.position
    if parser.upcoming == '\0': parser.fail $quote
    if parser.upcoming == quote:
      inc parser.position
      if parser.upcoming != quote: break
    parser.text.add parser.upcoming

proc readPlain(parser: var Parser) =
  let first = parser.upcoming
  parser.kind = nkNone
  if first in digits or (first == '.' and parser.upcoming(1) in digits):
    parser.skipWhile digits
    parser.kind = if parser.upcoming in {'.', 'e', 'E'}: nkNumericLit else: nkIntegerLit
    parser.skipWhile digits + {'.'}
    if parser.upcoming in {'e', 'E'}:
      parser.position += 1 + ord(parser.upcoming(1) in {'+', '-'})
      parser.skipWhile digits
  elif first in wordChars + {'?'}:
    parser.kind = nkIdent
    inc parser.position
    parser.skipWhile wordChars
  elif first in operatorChars: parser.skipWhile operatorChars
  elif first != '\0': inc parser.position
  parser.text = parser.source.substr(parser.start, parser.position - 1)

proc advance(parser: var Parser) =
  parser.skipBlank
  parser.start = parser.position
  if parser.upcoming == '\'': parser.readQuoted nkStringLit
  elif parser.upcoming in {'"', '`'}: parser.readQuoted nkQuotedIdent
  elif parser.upcoming in {'x', 'X', 'b', 'B'} and parser.upcoming(1) == '\'':
    let kind = if parser.upcoming in {'x', 'X'}: nkHexStringLit else: nkBitStringLit
    inc parser.position
    parser.readQuoted kind
  else: parser.readPlain

func keyword(parser: Parser): string =
  ## The token in lower case, unless it is a literal or quoted.
  if parser.kind in {nkNone, nkIdent}: parser.text.lowerAscii else: "'"

proc accept(parser: var Parser, words: varargs[string]): bool =
  ## If the first word is next, the others must follow it.
  result = parser.keyword == words[0]
  if not result: return
  for word in words:
    if parser.keyword != word: parser.fail word
    parser.advance

proc expect(parser: var Parser, words: varargs[string]) =
  if not parser.accept(words): parser.fail words[0]

proc leaf(parser: var Parser): SqlNode =
  result = newNode(if parser.kind == nkNone: nkIdent else: parser.kind, parser.text)
  parser.advance

proc name(parser: var Parser): SqlNode =
  if parser.kind notin {nkIdent, nkQuotedIdent}: parser.fail "identifier"
  result = parser.leaf
  while parser.accept("."):
    result = newNode(nkDot, @[result, if parser.keyword == "*": parser.leaf else: parser.name])

template separated(parser: var Parser, item: untyped): seq[SqlNode] =
  var items = @[item]
  while parser.accept(","): items.add item
  items

template enclosed(parser: var Parser, item: untyped): seq[SqlNode] =
  parser.expect "("
  let items = parser.separated(item)
  parser.expect ")"
  items

proc expression(parser: var Parser, above = 0): SqlNode {.gcsafe.}
proc query(parser: var Parser): SqlNode {.gcsafe.}

proc operand(parser: var Parser): SqlNode =
  const comparisonLevel = 2
  let word = parser.keyword
  if word in ["not", "-", "+", "~"]:
    parser.advance
    return newNode(nkPrefix, @[newNode(nkIdent, word), if word == "not": parser.expression(comparisonLevel) else: parser.operand])
  if word == "(": return newNode(nkPrGroup, parser.enclosed(if parser.keyword == "select": parser.query else: parser.expression))
  if word == "*" or parser.kind in nkStringLit .. nkNumericLit: return parser.leaf
  if parser.kind == nkNone: parser.fail "expression"
  result = parser.name
  if parser.accept("("):
    result = newNode(nkCall, @[result])
    if parser.keyword != ")": result.sons.add parser.separated(parser.expression)
    parser.expect ")"

func precedence(word: string): int =
  case word
  of "or": 1
  of "and": 2
  of "is", "in", "like", "ilike", "between", "not": 3
  of "+", "-", "||": 5
  of "*", "/", "%": 6
  elif word.at(0) in operatorChars: 4
  else: 0

proc expression(parser: var Parser, above = 0): SqlNode =
  result = parser.operand
  while precedence(parser.keyword) > above:
    var operator = parser.keyword
    let level = precedence(operator)
    parser.advance
    if operator == "not": operator.add ' ' & parser.leaf.strVal.lowerAscii
    var right = parser.expression(level)
    if operator in ["between", "not between"]:
      parser.expect "and"
      right = newNode(nkInfix, @[newNode(nkIdent, "and"), right, parser.expression(level)])
    result = newNode(nkInfix, @[newNode(nkIdent, operator), result, right])

proc aliased(parser: var Parser, kind: SqlNodeKind, item: SqlNode): SqlNode =
  result = newNode(kind, @[item])
  if parser.accept("as"): result.add parser.leaf

proc fromItem(parser: var Parser): SqlNode =
  let item = if parser.keyword == "(": parser.enclosed(parser.query)[0] else: parser.operand
  parser.aliased(nkFromItemPair, item)

proc ordering(parser: var Parser): SqlNode =
  result = parser.expression
  if parser.accept("desc"): result = newNode(nkDesc, @[result]) else: discard parser.accept("asc")

proc condition(parser: var Parser): SqlNode =
  if parser.accept("where"): newNode(nkWhere, @[parser.expression]) else: newNode(nkNone)

proc selection(parser: var Parser): SqlNode =
  parser.expect "select"
  result = newNode(if parser.accept("distinct"): nkSelectDistinct else: nkSelect)
  discard parser.accept("all")
  result.add newNode(nkSelectColumns, parser.separated(
    if parser.keyword == "*": parser.leaf else: parser.aliased(nkSelectPair, parser.expression)))
  if parser.accept("from"): result.add newNode(nkFrom, parser.separated(parser.fromItem))
  while parser.keyword == "join" or parser.keyword in joinKinds:
    var kind = ""
    while parser.keyword in joinKinds: kind.add (if kind.len > 0: " " else: "") & parser.leaf.strVal.lowerAscii
    parser.expect "join"
    result.add newNode(nkJoin, @[newNode(nkIdent, kind), parser.fromItem])
    if parser.accept("on"): result[^1].add parser.expression
  if parser.keyword == "where": result.add parser.condition
  if parser.accept("group", "by"): result.add newNode(nkGroup, parser.separated(parser.expression))
  if parser.accept("having"): result.add newNode(nkHaving, parser.separated(parser.expression))
  if parser.accept("order", "by"): result.add newNode(nkOrder, parser.separated(parser.ordering))
  if parser.accept("limit"): result.add newNode(nkLimit, @[parser.expression])
  if parser.accept("offset"): result.add newNode(nkOffset, @[parser.expression])

proc query(parser: var Parser): SqlNode =
  result = parser.selection
  while parser.keyword in ["union", "intersect", "except"]:
    let kind = [nkUnion, nkIntersect, nkExcept][["union", "intersect", "except"].find(parser.keyword)]
    parser.advance
    result = newNode(kind, @[result, parser.selection])

proc constraint(parser: var Parser, ofColumn: bool): SqlNode =
  ## Nil if no constraint is next.
  const aboveComparisons = 4
  if parser.accept("primary", "key"): newNode(nkPrimaryKey, if ofColumn: @[] else: parser.enclosed(parser.name))
  elif parser.accept("unique"): newNode(nkUnique, if ofColumn: @[] else: parser.enclosed(parser.name))
  elif parser.accept("check"): newNode(nkCheck, @[parser.operand])
  elif parser.accept("constraint"):
    let label = parser.name
    parser.expect "check"
    newNode(nkConstraint, @[label, parser.operand])
  elif parser.accept("foreign", "key"):
    let columns = parser.enclosed(parser.name)
    parser.expect "references"
    newNode(nkForeignKey, columns & newNode(nkReferences, @[parser.operand]))
  elif not ofColumn: nil
  elif parser.accept("references"): newNode(nkReferences, @[parser.operand])
  elif parser.accept("default"): newNode(nkDefault, @[parser.expression(aboveComparisons)])
  elif parser.accept("not", "null"): newNode(nkNotNull)
  elif parser.accept("null"): newNode(nkNull)
  elif parser.accept("identity"): newNode(nkIdentity)
  else: nil

proc tableElement(parser: var Parser): SqlNode =
  result = parser.constraint(ofColumn = false)
  if result != nil: return
  result = newNode(nkColumnDef, @[parser.name])
  result.add parser.operand
  while true:
    let next = parser.constraint(ofColumn = true)
    if next == nil: break
    result.add next

proc definition(parser: var Parser): SqlNode =
  let subject = ["table", "type", "index"].find(parser.keyword)
  if subject < 0: parser.fail "TABLE, TYPE or INDEX"
  parser.advance
  let kind = [nkCreateTable, nkCreateType, nkCreateIndex][subject]
  result = newNode(if parser.accept("if", "not", "exists"): succ(kind) else: kind)
  result.add parser.name
  if kind == nkCreateTable:
    result.sons.add parser.enclosed(parser.tableElement)
  elif kind == nkCreateType:
    parser.expect("as", "enum")
    result.add newNode(nkEnumDef, parser.enclosed(parser.operand))
  else:
    parser.expect "on"
    result.add parser.name
    result.sons.add parser.enclosed(parser.name)

proc assignment(parser: var Parser): SqlNode =
  result = newNode(nkAsgn, @[parser.name])
  parser.expect "="
  result.add parser.expression

proc statement(parser: var Parser): SqlNode =
  if parser.keyword == "select":
    result = parser.query
  elif parser.accept("create"):
    result = parser.definition
  elif parser.accept("insert", "into"):
    result = newNode(nkInsert, @[parser.name])
    result.add(if parser.keyword == "(": newNode(nkColumnList, parser.enclosed(parser.name)) else: newNode(nkNone))
    if parser.accept("values"): result.add newNode(nkValueList, parser.enclosed(parser.expression))
    elif parser.accept("default", "values"): result.add newNode(nkNone)
    else: result.add parser.query
  elif parser.accept("update"):
    result = newNode(nkUpdate, @[parser.name])
    parser.expect "set"
    result.sons.add parser.separated(parser.assignment)
    result.add parser.condition
  elif parser.accept("delete"):
    discard parser.accept("*")
    parser.expect "from"
    result = newNode(nkDelete, @[parser.name])
    result.add parser.condition
  else:
    parser.fail "SELECT, INSERT, UPDATE, DELETE or CREATE"

proc parseSql*(input: string, filename = ""): SqlNode =
  ## The statements of `input`, as an `nkStmtList`. Raises `SqlParseError`, naming `filename`.
  var parser = Parser(source: input, filename: filename, position: if "\xEF\xBB\xBF".standsAt(input, 0): 3 else: 0)
  parser.advance
  result = newNode(nkStmtList)
  while parser.keyword != "":
    if parser.accept(";"): continue
    result.add parser.statement
    if parser.keyword != "": parser.expect ";"

proc parseSql*(input: Stream, filename: string): SqlNode =
  ## The statements in the rest of `input`, which is then closed.
  defer: input.close
  parseSql(input.readAll, filename)
