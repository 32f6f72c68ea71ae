# The identifier and symbol types that came before `NimNode` did their work. Part of `std/macros`.

type
  NimIdent* {.deprecated: "use `NimNode`".} = object
    text: string
  NimSym* {.deprecated: "use `NimNode`".} = ref object
    node: NimNode

func toNimIdent*(s: string): NimIdent {.deprecated: "use `ident`".} = NimIdent(text: s)
func ident*(n: NimNode): NimIdent {.deprecated: "use `strVal`".} = NimIdent(text: n.strVal)
func `ident=`*(n: NimNode, val: NimIdent) {.deprecated: "make a new node with `ident`".} = n.rename ident(val.text)
func `==`*(a, b: NimIdent): bool {.deprecated: "use `eqIdent`".} = eqIdent(a.text, b.text)
func `$`*(i: NimIdent): string {.deprecated: "use `strVal`".} = i.text
func newIdentNode*(i: NimIdent): NimNode {.deprecated: "use `ident`".} = ident(i.text)
func newCall*(theProc: NimIdent, args: varargs[NimNode]): NimNode {.deprecated: "pass a string or a node".} =
  newCall(theProc.text, args)

func symbol*(n: NimNode): NimSym {.deprecated: "use the node itself".} =
  n.expectKind nnkSym
  NimSym(node: n)

func `symbol=`*(n: NimNode, val: NimSym) {.deprecated: "make a new node with `genSym`".} = n.rename val.node
func `==`*(a, b: NimSym): bool {.deprecated: "compare the nodes".} = a.node == b.node
func `$`*(s: NimSym): string {.deprecated: "use `strVal`".} = s.node.strVal
func getImpl*(s: NimSym): NimNode {.deprecated: "pass the node".} = s.node.getImpl
