/** What the analyses ask of a checked tree. */
import { isCall, isIntegerLiteral, isLambda, isRoutineDefinition, NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import type { Intrinsic } from "../model/intrinsics.ts";
import { isProcedure, isVariable, type Symbol } from "../model/symbol.ts";
import { isOpenArray, isPointerTo, isView, typeOf } from "../model/type-queries.ts";
import { TypeKind, type Type } from "../model/type.ts";

/** Whether nothing in the node runs when the code around it does. A nested routine is analysed on its own. */
export function isInert({ kind, type }: Node): boolean {
  switch (kind) {
    case NodeKind.TypeSection:
    case NodeKind.ConstSection:
    case NodeKind.StaticStmt:
    case NodeKind.UsingStmt:
    case NodeKind.ImportStmt:
    case NodeKind.ImportExceptStmt:
    case NodeKind.FromStmt:
    case NodeKind.ExportStmt:
    case NodeKind.ExportExceptStmt:
    case NodeKind.BindStmt:
    case NodeKind.MixinStmt:
    case NodeKind.Pragma:
      return true;
    default:
      return isRoutineDefinition(kind) || isLambda(kind) || type?.kind === TypeKind.TypeDesc;
  }
}

/** The children that run, in order. Declared names, types and field names are left out. */
export function operandsOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case NodeKind.IdentDefs:
    case NodeKind.VarTuple:
    case NodeKind.ExprColonExpr:
    case NodeKind.ExceptBranch:
    case NodeKind.OfBranch:
      return node.children.slice(-1);
    case NodeKind.ForStmt:
      return node.children.slice(-2);
    case NodeKind.DotExpr:
      return node.children.slice(0, 1);
    default:
      if (isInert(node)) return [];
      return intrinsicOf(node) === "sizeOf" || intrinsicOf(node) === "alignOf" ? [] : node.children;
  }
}

/** Visits each node that runs, parents first. */
export function forEachNode(root: Node, visit: (node: Node) => void): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    visit(node);
    if (node.children.length === 0) continue;
    const operands = operandsOf(node);
    for (let index = operands.length - 1; index >= 0; index--) pending.push(operands[index]);
  }
}

export const intrinsicOf = (node: Node): Intrinsic | undefined =>
  isCall(node.kind) && node.children[0].kind === NodeKind.Sym ? node.children[0].symbol.intrinsic : undefined;

export const isConversion = (kind: NodeKind): boolean =>
  kind === NodeKind.HiddenStdConv || kind === NodeKind.HiddenSubConv || kind === NodeKind.Conv;

/** The expression that gives the value, below conversions, views, and the statements before it. */
export function skipWrappers(node: Node): Node {
  const isViewAccess =
    node.kind === NodeKind.HiddenAddr || (node.kind === NodeKind.HiddenDeref && isView(typeOf(node.last).kind));
  const isWrapper = isViewAccess || isConversion(node.kind) || node.kind === NodeKind.StmtListExpr;
  return isWrapper && node.children.length > 0 ? skipWrappers(node.last) : node;
}

/** The routine that an expression names or defines. */
export function routineOf(expression: Node): Symbol | undefined {
  const node = isLambda(expression.kind) || isRoutineDefinition(expression.kind) ? expression.children[0] : expression;
  return node.kind === NodeKind.Sym && isProcedure(node.symbol.kind) ? node.symbol : undefined;
}

/** The variables that an `IdentDefs` or a `VarTuple` declares. */
export const declaredSymbols = (definition: Node): Symbol[] =>
  definition.children
    .slice(0, -2)
    .map((name) => (name.kind === NodeKind.PragmaExpr ? name.children[0] : name))
    .filter((name) => name.kind === NodeKind.Sym)
    .map((name) => name.symbol);

/** Whether a value of the type borrows storage: it is or holds `var T`, `lent T` or an open array. */
export function holdsView(type: Type, seen = new Set<Type>()): boolean {
  if (isView(type.kind) || isOpenArray(type.kind)) return true;
  if (type.kind === TypeKind.Proc || type.kind === TypeKind.Ptr || type.kind === TypeKind.Void) return false;
  if (seen.has(type) || type.kind === TypeKind.Enum) return false;
  seen.add(type);
  return holdsView(type.element, seen) || type.members.some((field) => holdsView(field.type, seen));
}

export interface Storage {
  /** The variable that the path starts from, if any. */
  readonly root: Symbol | undefined;
  /** The path goes through a `ref` or a `ptr`, so the storage is not the variable's own. */
  readonly isOnHeap: boolean;
}

/** Where a location lies. A call that returns a view lends from its first argument. */
export function storageOf(location: Node): Storage {
  let isOnHeap = false;
  for (let node: Node | undefined = location; node;) {
    switch (node.kind) {
      case NodeKind.Sym:
        return { root: isVariable(node.symbol.kind) ? node.symbol : undefined, isOnHeap };
      case NodeKind.HiddenDeref:
      case NodeKind.DerefExpr:
        isOnHeap ||= isPointerTo(typeOf(node.last).kind);
        node = node.last;
        break;
      case NodeKind.DotExpr:
      case NodeKind.BracketExpr:
      case NodeKind.HiddenAddr:
        node = node.children[0];
        break;
      case NodeKind.StmtListExpr:
        node = node.last;
        break;
      default:
        if (isConversion(node.kind)) node = node.last;
        else node = isCall(node.kind) && holdsView(typeOf(node)) ? node.children[1] : undefined;
    }
  }
  return { root: undefined, isOnHeap };
}

/** The same text for two expressions that spell the same location, which starts with `pathPrefix` of its variable. */
export function pathOf(expression: Node): string | undefined {
  const node = skipWrappers(expression);
  if (node.kind === NodeKind.Sym) return pathPrefix(node.symbol);
  if (isIntegerLiteral(node.kind)) return `${node.integer}`;
  if (node.kind === NodeKind.HiddenDeref || node.kind === NodeKind.DerefExpr) return pathOf(node.last);
  if (node.kind !== NodeKind.DotExpr && node.kind !== NodeKind.BracketExpr && !isCall(node.kind)) return undefined;
  const parts = node.children.map(pathOf);
  return parts.includes(undefined) ? undefined : parts.join("");
}

export const pathPrefix = (symbol: Symbol): string => `<${symbol.id}>`;

export interface BlockPragma {
  /** The pragma's name, in lower case. */
  readonly name: string;
  readonly operands: readonly Node[];
}

/** The pragmas of a `PragmaBlock`, with or without `cast`. */
export function blockPragmas(block: Node): BlockPragma[] {
  return block.children[0].children.map((item) => {
    const pragma = item.kind === NodeKind.Cast ? item.last : item;
    const hasOperand = pragma.kind === NodeKind.ExprColonExpr;
    const word = hasOperand ? pragma.children[0] : pragma;
    const name = word.kind === NodeKind.Sym ? word.symbol.name.key : word.kind === NodeKind.Ident ? word.name.key : "";
    const operands = !hasOperand ? [] : pragma.last.kind === NodeKind.Bracket ? pragma.last.children : [pragma.last];
    return { name: name.toLowerCase(), operands };
  });
}
