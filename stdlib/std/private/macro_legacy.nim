# The identifier and symbol types that came before `NimNode` did their work. Part of `std/macros`.

type
  NimIdent* {.deprecated: "use `NimNode`".} = object
    text: string
  NimSym* {.deprecated: "use `NimNode`".} = ref object
    node: NimNode

func toNimIdent*(s: string): NimIdent {.deprecated: "use `ident`".} =
  ## The name with that text.
  NimIdent(text: s)
func ident*(n: NimNode): NimIdent {.deprecated: "use `strVal`".} =
  ## The name that an identifier node holds.
  NimIdent(text: n.strVal)
func `ident=`*(n: NimNode, val: NimIdent) {.deprecated: "make a new node with `ident`".} =
  ## Changes the name that an identifier node holds.
  n.rename ident(val.text)
func `==`*(a, b: NimIdent): bool {.deprecated: "use `eqIdent`".} =
  ## Whether both stand for the same thing.
  eqIdent(a.text, b.text)
func `$`*(i: NimIdent): string {.deprecated: "use `strVal`".} =
  ## The name as text.
  i.text
func newIdentNode*(i: NimIdent): NimNode {.deprecated: "use `ident`".} =
  ## An identifier with that name.
  ident(i.text)
func newCall*(theProc: NimIdent, args: varargs[NimNode]): NimNode {.deprecated: "pass a string or a node".} =
  ## `theProc(args)`
  newCall(theProc.text, args)

func symbol*(n: NimNode): NimSym {.deprecated: "use the node itself".} =
  ## The symbol that a node holds.
  n.expectKind nnkSym
  NimSym(node: n)

func `symbol=`*(n: NimNode, val: NimSym) {.deprecated: "make a new node with `genSym`".} =
  ## Changes the symbol that a node holds.
  n.rename val.node
func `==`*(a, b: NimSym): bool {.deprecated: "compare the nodes".} =
  ## Whether both stand for the same thing.
  a.node == b.node
func `$`*(s: NimSym): string {.deprecated: "use `strVal`".} =
  ## The name as text.
  s.node.strVal
func getImpl*(s: NimSym): NimNode {.deprecated: "pass the node".} =
  ## The symbol's definition.
  s.node.getImpl
