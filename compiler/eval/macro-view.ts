import { intLiteral, typeDescOf } from "../sem/model/literals.ts";
import type { MacroServices } from "../sem/model/program.ts";
import { SymbolKind, type Symbol } from "../sem/model/symbol.ts";
import { TypeKind } from "../sem/model/type.ts";
import { isCall, NodeKind, RoutinePart } from "../syntax/node-kind.ts";
import { emptyNode, identifierNode, Node, NodeFlag, tree } from "../syntax/node.ts";
import { TypeTrees } from "./hooks/type-trees.ts";

/** The literals that the checker has put in the place of a constant's name, where macros expect the name. */
export const namedConstants = new WeakMap<Node, Symbol>();

/** Whether a child is where the syntax wants a type. There a node has that type, and elsewhere its `typedesc`. */
function isTypePlace({ kind, children }: Node, index: number): boolean {
  if (kind === NodeKind.IdentDefs || kind === NodeKind.ConstDef) return index === children.length - 2;
  return index === 0 && [NodeKind.FormalParams, NodeKind.Conv, NodeKind.Cast, NodeKind.ObjConstr].includes(kind);
}

function writtenType(node: Node, isInTypePlace: boolean): Node | undefined {
  if (node.type?.kind !== TypeKind.TypeDesc || node.type.element.kind === TypeKind.Void) return undefined;
  const type = node.type.element;
  const isName = node.kind === NodeKind.Sym && node.symbol.kind === SymbolKind.Type;
  const isInstance = isName && node.symbol.position === type.origin?.generic.symbol?.position;
  if (!isName && node.kind !== NodeKind.Type) return undefined;
  const written = isName && !isInstance ? node.withChildren([]) : new TypeTrees("instance", node.position).write(type);
  // The checker must take the node's word for a proc type, whose tree lacks its effects, and for `typedesc[T]`.
  const isExact = type.kind !== TypeKind.TypeDesc && (type.kind !== TypeKind.Proc || written.kind === NodeKind.Sym);
  written.type = isInTypePlace && isExact ? type : typeDescOf(type);
  // The arguments of `Box[T]` are expressions too.
  if (!isInTypePlace && written.kind === NodeKind.BracketExpr)
    for (const argument of written.children.slice(1))
      if (argument.kind === NodeKind.Sym && argument.symbol.kind === SymbolKind.Type)
        argument.type = typeDescOf(argument.symbol.type);
  return written;
}

function definedSymbol(name: Node): Symbol | undefined {
  if (name.kind === NodeKind.PragmaExpr) return definedSymbol(name.children[0]);
  return name.kind === NodeKind.Sym && name.type ? name.symbol : undefined;
}

/** The conversion that Nim shows around the arguments of a `varargs`, and around a tuple in an array. */
function hiddenConversion(parent: Node, child: Node): NodeKind | undefined {
  if (child.kind === NodeKind.TupleConstr) {
    const isItem = parent.kind === NodeKind.Bracket && parent.type?.kind === TypeKind.Array && child.type;
    return isItem ? NodeKind.HiddenSubConv : undefined;
  }
  const isGathered = child.kind === NodeKind.Bracket && child.type?.kind === TypeKind.Varargs;
  return isGathered && (isCall(parent.kind) || parent.kind === NodeKind.ArgList) ? NodeKind.HiddenStdConv : undefined;
}

const isPassedAtRunTime = (call: Node, index: number): boolean =>
  isCall(call.kind) && call.children[0].type?.members.at(index - 1)?.type.kind !== TypeKind.Static;

function withListBody(definition: Node): Node {
  const body = definition.children.at(RoutinePart.Body);
  if (body && body.kind !== NodeKind.StmtList && !body.isEmpty) {
    definition.children[RoutinePart.Body] = tree(NodeKind.StmtList, body.position, [body]);
  }
  return definition;
}

/** `@[...]`, for a seq that the checker has made from it. */
function seqConstruction(items: Node): Node {
  const { position, type } = items;
  return tree(
    NodeKind.Prefix,
    position,
    [identifierNode("@", position), Object.assign(items, { type: undefined })],
    type,
  );
}

/**
 * A copy of a tree for a macro, in which the checker's own short forms are spelled as `std/macros` documents them.
 * Where `holdsValues`, as in a constant's definition, a constructor is an evaluated one, and stays as it is.
 */
export function macroView(services: MacroServices, root: Node, holdsValues = false): Node {
  const view = (node: Node, isInTypePlace: boolean): Node => {
    const constant = namedConstants.get(node);
    if (constant) return new Node(NodeKind.Sym, node.position, [], constant, node.type);
    switch (node.kind) {
      case NodeKind.TypeDef: {
        const defined = definedSymbol(node.children[0]);
        return copy((defined?.declaration === node && services.implementationOf(defined)) || node);
      }
      case NodeKind.TemplateDef:
        return node.children[0].kind === NodeKind.Sym ? withListBody(copy(node)) : copy(node);
      case NodeKind.ConstDef:
        return holdsValues ? copy(node) : macroView(services, node, true);
      case NodeKind.Bracket:
        return node.type?.kind === TypeKind.Seq && !holdsValues ? seqConstruction(copy(node)) : copy(node);
      default:
        return writtenType(node, isInTypePlace) ?? copy(node);
    }
  };
  const copy = (node: Node): Node =>
    node.withChildren(
      node.children.map((child, index) => {
        const isConverted = child.flags & NodeFlag.WasInteger && !holdsValues && isPassedAtRunTime(node, index);
        const seen = isConverted
          ? intLiteral(child.payload as bigint | number, child.position)
          : view(child, isTypePlace(node, index));
        const conversion = isConverted
          ? NodeKind.HiddenStdConv
          : holdsValues
            ? undefined
            : hiddenConversion(node, child);
        return conversion ? tree(conversion, child.position, [emptyNode(child.position), seen], child.type) : seen;
      }),
    );
  // `bindSym` as an argument passes the symbol itself.
  return view(root.kind === NodeKind.ComesFrom ? root.children[0] : root, false);
}
