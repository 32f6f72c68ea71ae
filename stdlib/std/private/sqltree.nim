## The tree of `std/parsesql`, and its text.

type
  SqlNodeKind* = enum ## The kinds of node. Those from `nkIdent` to `nkNumericLit` hold text, the others children.
    nkNone, nkIdent, nkQuotedIdent, nkStringLit, nkBitStringLit, nkHexStringLit, nkIntegerLit, nkNumericLit,
    nkPrimaryKey, nkForeignKey, nkNotNull, nkNull, nkStmtList, nkDot, nkDotDot, nkPrefix, nkInfix, nkCall, nkPrGroup,
    nkColumnReference, nkReferences, nkDefault, nkCheck, nkConstraint, nkUnique, nkIdentity, nkColumnDef, nkInsert,
    nkUpdate, nkDelete, nkSelect, nkSelectDistinct, nkSelectColumns, nkSelectPair, nkAsgn, nkFrom, nkFromItemPair,
    nkGroup, nkLimit, nkOffset, nkHaving, nkOrder, nkJoin, nkDesc, nkUnion, nkIntersect, nkExcept, nkColumnList,
    nkValueList, nkWhere, nkCreateTable, nkCreateTableIfNotExists, nkCreateType, nkCreateTypeIfNotExists,
    nkCreateIndex, nkCreateIndexIfNotExists, nkEnumDef

  SqlNode* = ref SqlNodeObj ## A node of the tree.
  SqlNodeObj* = object
    case kind*: SqlNodeKind
    of nkIdent .. nkNumericLit: strVal*: string
    else: sons*: seq[SqlNode]

func newNode*(k: SqlNodeKind): SqlNode =
  ## A node without text or children.
  SqlNode(kind: k)

func newNode*(k: SqlNodeKind, s: string): SqlNode =
  ## A name or a literal.
  result = newNode(k)
  result.strVal = s

func newNode*(k: SqlNodeKind, sons: seq[SqlNode]): SqlNode =
  ## A node with children.
  result = newNode(k)
  result.sons = sons

func len*(n: SqlNode): int =
  ## The number of children.
  if n.kind in nkIdent .. nkNumericLit: 0 else: n.sons.len

func `[]`*(n: SqlNode; i: int): SqlNode =
  ## Child `i`.
  n.sons[i]

func `[]`*(n: SqlNode; i: BackwardsIndex): SqlNode =
  ## A child, counted from the end.
  n.sons[i]

proc add*(father, n: SqlNode) =
  ## Appends a child.
  father.sons.add n

func outline(n: SqlNode, indent: string): string =
  result = '\n' & indent & $n.kind
  if n.kind in nkIdent .. nkNumericLit: result.add ' ' & n.strVal
  for index in 0 ..< n.len: result.add outline(n[index], indent & "  ")

func treeRepr*(s: SqlNode): string =
  ## The tree with one indented line for each node, each after a line feed.
  outline(s, "")

func quoted(text: string, quote: char): string =
  result = $quote
  for c in text & quote:
    if c == quote: result.add quote
    result.add c
  result.setLen result.high

func followedBy(first, second: string): string =
  if second.len == 0 or second[0] == '(': first & second else: first & ' ' & second

func list(items: openArray[string]): string =
  result = ""
  for item in items: result = if result.len == 0: item else: followedBy(result & ',', item)

func joined(items: openArray[string], separator: string): string =
  result = ""
  for item in items:
    if item.len > 0: result.add (if result.len > 0: separator else: "") & item

func spaced(items: openArray[string]): string = '(' & items.joined(" , ") & " )"

func renderSql*(n: SqlNode, upperCase = false): string =
  ## The SQL text of `n`, with keywords in lower case unless `upperCase`.
  func word(text: string): string =
    result = text
    for c in result.mitems:
      if upperCase and c in {'a'..'z'}: c = char(ord(c) - 32)
  var parts: seq[string] = @[]
  for index in 0 ..< n.len:
    let isSubquery = n[index].kind in {nkSelect, nkSelectDistinct} and n.kind == nkFromItemPair
    parts.add(if isSubquery: '(' & renderSql(n[index], upperCase) & ')' else: renderSql(n[index], upperCase))
  let condition = if n.kind in {nkCreateTableIfNotExists, nkCreateTypeIfNotExists, nkCreateIndexIfNotExists}: "if not exists " else: ""
  case n.kind
  of nkNone: ""
  of nkIdent, nkIntegerLit, nkNumericLit: n.strVal
  of nkQuotedIdent: n.strVal.quoted('"')
  of nkStringLit: n.strVal.quoted('\'')
  of nkBitStringLit: 'b' & n.strVal.quoted('\'')
  of nkHexStringLit: 'x' & n.strVal.quoted('\'')
  of nkStmtList: (if parts.len == 0: "" else: parts.joined("; ") & ';')
  of nkDot: parts.joined(".")
  of nkDotDot: parts.joined("..")
  of nkPrefix: word(parts[0]) & ' ' & parts[1]
  of nkInfix: parts[1] & ' ' & word(parts[0]) & ' ' & parts[2]
  of nkCall, nkColumnReference: parts[0] & '(' & parts[1 .. ^1].joined(", ") & ')'
  of nkPrGroup: '(' & parts.joined(", ") & ')'
  of nkPrimaryKey: word("primary key") & (if parts.len > 0: ' ' & parts.spaced else: "")
  of nkForeignKey: word("foreign key ") & parts[0 .. ^2].spaced & ' ' & parts[^1]
  of nkUnique: word("unique") & (if parts.len > 0: ' ' & parts.spaced else: "")
  of nkNotNull: word("not null")
  of nkNull: word("null")
  of nkIdentity: word("identity")
  of nkReferences: word("references ") & parts[0]
  of nkDefault: word("default ") & parts[0]
  of nkCheck: word("check").followedBy(parts[0])
  of nkConstraint: word("constraint ") & parts[0] & word(" check").followedBy(parts[1])
  of nkColumnDef: parts.joined("  ")
  of nkColumnList: parts.spaced
  of nkValueList: word("values ") & parts.spaced
  of nkEnumDef: word("enum ") & parts.spaced
  of nkInsert: word("insert into ") & parts.joined(" ") & (if n[2].kind == nkNone: word(" default values") else: "")
  of nkAsgn: parts[0] & "  = " & parts[1]
  of nkUpdate: [word("update ") & parts[0] & word(" set"), parts[1 .. ^2].joined(" , "), parts[^1]].joined(" ")
  of nkDelete: word("delete from ") & parts.joined(" ")
  of nkSelect: word("select ") & parts.joined(" ")
  of nkSelectDistinct: word("select distinct ") & parts.joined(" ")
  of nkSelectColumns: parts.list
  of nkSelectPair, nkFromItemPair: parts.joined(word(" as "))
  of nkFrom: word("from").followedBy(parts.list)
  of nkWhere: word("where").followedBy(parts.list)
  of nkGroup: word("group by").followedBy(parts.list)
  of nkHaving: word("having").followedBy(parts.list)
  of nkOrder: word("order by").followedBy(parts.list)
  of nkLimit: word("limit").followedBy(parts.list)
  of nkOffset: word("offset").followedBy(parts.list)
  of nkDesc: parts[0] & word(" desc")
  of nkJoin: word([parts[0], "join"].joined(" ")).followedBy(parts[1]) & (if parts.len > 2: word(" on ") & parts[2] else: "")
  of nkUnion: parts.joined(word(" union "))
  of nkIntersect: parts.joined(word(" intersect "))
  of nkExcept: parts.joined(word(" except "))
  of nkCreateTable, nkCreateTableIfNotExists: word("create table " & condition) & parts[0] & parts[1 .. ^1].spaced & ';'
  of nkCreateType, nkCreateTypeIfNotExists: word("create type " & condition) & parts[0] & word(" as ") & parts[1]
  of nkCreateIndex, nkCreateIndexIfNotExists:
    word("create index " & condition) & parts[0] & word(" on ") & parts[1] & parts[2 .. ^1].spaced & ';'

func `$`*(n: SqlNode): string =
  ## Short for `renderSql(n)`.
  renderSql(n)
