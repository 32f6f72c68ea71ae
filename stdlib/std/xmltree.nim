## XML documents as trees, and their text.

import macros, strtabs, private/[attributenames, textbytes]

type
  XmlNodeKind* = enum ## The kinds of node. `xnVerbatimText` is written without escaping.
    xnText, xnVerbatimText, xnElement, xnCData, xnEntity, xnComment

  XmlAttributes* = StringTableRef ## The attributes of an element.

  XmlNode* = ref XmlNodeObj ## A node of a tree.
  XmlNodeObj {.acyclic.} = object
    nodeKind: XmlNodeKind
    label: string ## An element's tag, or another node's text.
    children: seq[XmlNode]
    attributes: XmlAttributes
    userValue: int

const xmlHeader* = "<?xml version=\"1.0\" encoding=\"UTF-8\" ?>\n" ## The declaration that starts a document.

func newElement*(tag: sink string): XmlNode =
  ## An element without children or attributes.
  XmlNode(nodeKind: xnElement, label: tag)

func newText*(text: sink string): XmlNode =
  ## A text node.
  XmlNode(nodeKind: xnText, label: text)

func newVerbatimText*(text: sink string): XmlNode =
  ## A text node that is written without escaping.
  XmlNode(nodeKind: xnVerbatimText, label: text)

func newComment*(comment: sink string): XmlNode =
  ## A comment.
  XmlNode(nodeKind: xnComment, label: comment)

func newCData*(cdata: sink string): XmlNode =
  ## A CDATA section.
  XmlNode(nodeKind: xnCData, label: cdata)

func newEntity*(entity: string): XmlNode =
  ## A reference to the entity of that name.
  XmlNode(nodeKind: xnEntity, label: entity)

func newXmlTree*(tag: sink string, children: openArray[XmlNode], attributes: XmlAttributes = nil): XmlNode =
  ## An element with children and attributes.
  XmlNode(nodeKind: xnElement, label: tag, children: @children, attributes: attributes)

func kind*(n: XmlNode): XmlNodeKind {.inline.} =
  ## What `n` is.
  n.nodeKind

func needElement(n: XmlNode) {.inline.} = assert n.kind == xnElement, "an element is needed, not " & $n.kind

func text*(n: XmlNode): lent string =
  ## The text of a node that is no element.
  assert n.kind != xnElement, "an element has no text of its own; use innerText"
  n.label

proc `text=`*(n: XmlNode, text: sink string) =
  ## Replaces the text of a node that is no element.
  assert n.kind != xnElement, "an element has no text of its own"
  n.label = text

func tag*(n: XmlNode): lent string =
  ## The name of an element.
  needElement n
  n.label

proc `tag=`*(n: XmlNode, tag: sink string) =
  ## Renames an element.
  needElement n
  n.label = tag

func rawText*(n: XmlNode): string =
  ## Like `text`, without checking the kind.
  n.label

func rawTag*(n: XmlNode): string =
  ## Like `tag`, without checking the kind.
  n.label

func innerText*(n: XmlNode): string =
  ## All text and entity names in and below `n`, joined.
  result = if n.kind in {xnText, xnEntity}: n.label else: ""
  for child in n.children: result.add child.innerText

func len*(n: XmlNode): int =
  ## The number of children.
  n.children.len

proc replace*(n: XmlNode, slice: Slice[int], replacement: openArray[XmlNode]) =
  ## Puts `replacement` in the place of a range of children.
  needElement n
  n.children[slice] = replacement

proc replace*(n: XmlNode, i: Natural, replacement: openArray[XmlNode]) =
  ## Puts `replacement` in the place of child `i`.
  n.replace(int(i) .. int(i), replacement)

proc insert*(father: XmlNode, sons: openArray[XmlNode], index: int) =
  ## Inserts children before child `index`, or at the end if there is no such child.
  let position = min(index, father.len)
  father.replace(position ..< position, sons)

proc insert*(father, son: XmlNode, index: int) =
  ## Inserts a child before child `index`, or at the end if there is no such child.
  father.insert([son], index)

proc add*(father, son: XmlNode) =
  ## Appends a child.
  needElement father
  father.children.add son

proc add*(father: XmlNode, sons: openArray[XmlNode]) =
  ## Appends children.
  for son in sons: father.add son

proc delete*(n: XmlNode, i: Natural) =
  ## Removes child `i`.
  n.replace(i, [])

proc delete*(n: XmlNode, slice: Slice[int]) =
  ## Removes a range of children.
  n.replace(slice, [])

func `[]`*(n: XmlNode, i: int): XmlNode =
  ## Child `i`.
  needElement n
  n.children[i]

func `[]`*(n: var XmlNode, i: int): var XmlNode =
  ## Child `i`, to be replaced.
  needElement n
  n.children[i]

proc clear*(n: var XmlNode) =
  ## Removes the children of `n`, and theirs.
  for child in n.children.mitems: clear child
  n.children.setLen 0

iterator items*(n: XmlNode): XmlNode =
  ## The children of an element.
  needElement n
  for index in 0 ..< n.children.len: yield n.children[index]

iterator mitems*(n: var XmlNode): var XmlNode =
  ## The children of an element, to be replaced.
  needElement n
  for index in 0 ..< n.children.len: yield n.children[index]

proc toXmlAttributes*(keyValuePairs: varargs[tuple[key, val: string]]): XmlAttributes =
  ## Attributes from pairs such as `{"href": "/"}`.
  result = newStringTable(modeCaseSensitive)
  for pair in keyValuePairs: result[pair.key] = pair.val

func attrs*(n: XmlNode): XmlAttributes =
  ## The attributes of an element; nil if it never had any.
  needElement n
  n.attributes

proc `attrs=`*(n: XmlNode, attr: XmlAttributes) =
  ## Replaces the attributes of an element.
  needElement n
  n.attributes = attr

proc attrsLen*(n: XmlNode): int =
  ## The number of attributes of an element.
  if n.attrs == nil: 0 else: n.attrs.len

proc attr*(n: XmlNode, name: string): string =
  ## The value of an element's attribute, or "".
  if n.attrs == nil: "" else: n.attrs.getOrDefault(name)

func clientData*(n: XmlNode): int =
  ## A number that the program may attach to the node.
  n.userValue

proc `clientData=`*(n: XmlNode, data: int) =
  ## Attaches a number to the node.
  n.userValue = data

func addEscaping(text: var string, source: string, special: set[char]) =
  const names = ["&lt;", "&gt;", "&amp;", "&quot;", "&apos;"]
  for c in source:
    if c in special: text.add names["<>&\"'".find(c)] else: text.add c

func addEscaped*(result: var string, s: string) =
  ## Appends `escape(s)`.
  result.addEscaping(s, {'<', '>', '&', '"', '\''})

func escape*(s: string): string =
  ## `s` with `<`, `>`, `&` and both quotes written as entities.
  result = newStringOfCap(s.len)
  result.addEscaped s

func addIndent(text: var string, width: int, onNewLine: bool) =
  if onNewLine: text.add '\n'
  for _ in 1 .. width: text.add ' '

proc addNode(text: var string, n: XmlNode, indent, step: int, breaksLines: bool) {.gcsafe.} =
  if n == nil: return
  case n.kind
  of xnText: text.addEscaped n.label
  of xnVerbatimText: text.add n.label
  of xnCData: text.add "<![CDATA[" & n.label & "]]>"
  of xnEntity: text.add '&' & n.label & ';'
  of xnComment: text.add "<!-- " & n.label.escape & " -->"
  of xnElement:
    text.add '<' & n.label
    if n.attributes != nil:
      for key, value in n.attributes:
        text.add ' ' & key & "=\""
        text.addEscaping(value, {'<', '>', '&', '"'})
        text.add '"'
    text.add(if n.len == 0: " />" else: ">")
    if n.len == 0: return
    # White space between the children would change the text that they are part of.
    var hasText = false
    for child in n.children: hasText = hasText or (child != nil and child.kind in {xnText, xnVerbatimText, xnEntity})
    for child in n.children:
      if not hasText and child != nil and child.kind == xnElement: text.addIndent(indent + step, breaksLines)
      text.addNode(child, if hasText: indent else: indent + step, step, breaksLines and not hasText)
    if not hasText: text.addIndent(indent, breaksLines)
    text.add "</" & n.label & '>'

proc add*(result: var string, n: XmlNode, indent = 0, indWidth = 2, addNewLines = true) =
  ## Appends the text of `n`, indented by `indent` and by `indWidth` more for each level.
  if indent > 0 and n != nil and n.kind == xnElement: result.addIndent(indent, addNewLines)
  result.addNode(n, indent, indWidth, addNewLines)

proc `$`*(n: XmlNode): string =
  ## The text of `n`, without `xmlHeader`.
  result = ""
  result.add n

func child*(n: XmlNode, name: string): XmlNode =
  ## The first child element called `name`, or nil.
  for candidate in n:
    if candidate.kind == xnElement and candidate.label == name: return candidate
  nil

proc findAll*(n: XmlNode, tag: string, result: var seq[XmlNode], caseInsensitive = false) =
  ## Appends the elements called `tag` at any depth below `n`, in document order.
  for candidate in n:
    if candidate.kind == xnElement:
      if candidate.label == tag or (caseInsensitive and candidate.label.lowerAscii == tag.lowerAscii): result.add candidate
      candidate.findAll(tag, result, caseInsensitive)

proc findAll*(n: XmlNode, tag: string, caseInsensitive = false): seq[XmlNode] =
  ## The elements called `tag` at any depth below `n`, in document order.
  result = @[]
  n.findAll(tag, result, caseInsensitive)

macro `<>`*(x: untyped): untyped =
  ## Builds an element: `<>a(href = "/", newText("home"))`. Named arguments are its attributes,
  ## and the others its children.
  if x.kind != nnkCall: return newCall(bindSym"newElement", newLit(attributeName(x)))
  let children = newNimNode(nnkBracket)
  let attributes = newCall(bindSym"toXmlAttributes")
  for index in 1 ..< x.len:
    if x[index].kind == nnkExprEqExpr: attributes.add newTree(nnkTupleConstr, newLit(attributeName(x[index][0])), x[index][1])
    else: children.add x[index]
  newCall(bindSym"newXmlTree", newLit(attributeName(x[0])), children, if attributes.len > 1: attributes else: newNilLit())
