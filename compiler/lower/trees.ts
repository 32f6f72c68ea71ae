/** Questions about checked trees that several parts of lowering ask. */
import { isProcedure, isVariable, type Symbol } from "../sem/model/symbol.ts";
import { TypeKind } from "../sem/model/type.ts";
import { isAtom, isCall, isLambda, isRoutineDefinition, NodeKind } from "../syntax/node-kind.ts";
import type { Node } from "../syntax/node.ts";

export const hasValue = (node: Node): boolean => node.type !== undefined && node.type.kind !== TypeKind.Void;

/** The symbol of a declared name, without its pragmas and export mark. */
export function symbolOfName(name: Node): Symbol {
  if (name.kind === NodeKind.PragmaExpr) return symbolOfName(name.children[0]);
  return name.kind === NodeKind.Postfix ? symbolOfName(name.last) : name.symbol;
}

/** The routine that a node names, or defines as a value. */
export function routineOf(node: Node): Symbol | undefined {
  if (node.kind === NodeKind.Sym) return isProcedure(node.symbol.kind) ? node.symbol : undefined;
  const isValue = isLambda(node.kind) || (isRoutineDefinition(node.kind) && hasValue(node));
  return isValue ? symbolOfName(node.children[0]) : undefined;
}

export const isConversion = ({ kind }: Node): boolean =>
  kind === NodeKind.Conv || kind === NodeKind.HiddenStdConv || kind === NodeKind.HiddenSubConv;

const none: readonly never[] = [];
const patternSymbols = (name: Node): Symbol[] =>
  name.kind === NodeKind.VarTuple
    ? name.children.filter((child) => !child.isEmpty).flatMap(patternSymbols)
    : [symbolOfName(name)];

/** The variables that this very node declares. */
export function declaredSymbols(node: Node): readonly Symbol[] {
  switch (node.kind) {
    case NodeKind.VarSection:
    case NodeKind.LetSection:
      return node.children.flatMap((definition) => definition.children.slice(0, -2).flatMap(patternSymbols));
    case NodeKind.ForStmt:
      return node.children.slice(0, -2).flatMap(patternSymbols);
    case NodeKind.ExceptBranch:
      return node.children[0].kind === NodeKind.Infix && node.children.length > 1
        ? [node.children[0].last.symbol]
        : none;
    default:
      return none;
  }
}

/** The children that the generated program may run. */
export function runtimeChildren(node: Node): readonly Node[] {
  if (node.type?.kind === TypeKind.TypeDesc || isRoutineDefinition(node.kind) || isLambda(node.kind)) return none;
  switch (node.kind) {
    case NodeKind.VarSection:
    case NodeKind.LetSection:
      return node.children.filter((definition) => definition.children.length > 0).map((definition) => definition.last);
    case NodeKind.WhenStmt:
    case NodeKind.PragmaBlock:
    case NodeKind.ExceptBranch:
    case NodeKind.OfBranch:
    case NodeKind.Cast:
    case NodeKind.Conv:
      return [node.last];
    case NodeKind.Pragma:
      return node.children.filter(isEmit).map((pragma) => pragma.last);
    case NodeKind.TypeSection:
    case NodeKind.ConstSection:
    case NodeKind.StaticStmt:
    case NodeKind.ImportStmt:
    case NodeKind.ImportExceptStmt:
    case NodeKind.ExportStmt:
    case NodeKind.ExportExceptStmt:
    case NodeKind.FromStmt:
    case NodeKind.BindStmt:
    case NodeKind.MixinStmt:
    case NodeKind.UsingStmt:
      return none;
    default:
      return node.children;
  }
}

export const isEmit = (pragma: Node): boolean =>
  pragma.kind === NodeKind.ExprColonExpr &&
  pragma.children[0].kind === NodeKind.Ident &&
  pragma.children[0].name.key === "emit";

export function someNode(node: Node, test: (node: Node) => boolean): boolean {
  return test(node) || runtimeChildren(node).some((child) => someNode(child, test));
}

/** Whether evaluating an expression might change a variable. */
export function mayHaveEffects(node: Node): boolean {
  if (isAtom(node.kind)) return false;
  if (isCall(node.kind)) {
    const intrinsic = routineOf(node.children[0])?.intrinsic;
    if (!intrinsic || node.children.some((child) => child.kind === NodeKind.HiddenAddr)) return true;
  } else if (node.kind >= NodeKind.Asgn && node.kind !== NodeKind.TupleConstr) return true;
  return runtimeChildren(node).some(mayHaveEffects);
}

/** Whether an expression is a variable, or a field that is reached from one by names alone. */
export function isNamedPlace(node: Node): boolean {
  if (node.kind === NodeKind.Sym) return isVariable(node.symbol.kind);
  const isStep =
    node.kind === NodeKind.DotExpr || node.kind === NodeKind.HiddenDeref || node.kind === NodeKind.DerefExpr;
  return isStep && isNamedPlace(node.children[0]);
}

/** The variable that a location is part of, or is reached from. */
export function rootSymbol(node: Node): Symbol | undefined {
  switch (node.kind) {
    case NodeKind.Sym:
      return node.symbol;
    case NodeKind.DotExpr:
    case NodeKind.BracketExpr:
    case NodeKind.HiddenDeref:
    case NodeKind.DerefExpr:
    case NodeKind.HiddenAddr:
      return rootSymbol(node.children[0]);
    default:
      return isConversion(node) ? rootSymbol(node.last) : undefined;
  }
}

/** Whether code assigns to the variable that a location belongs to, or passes it as `var`. */
export function mutatesRootOf(code: Node, location: Node): boolean {
  const root = rootSymbol(location);
  const writes = (node: Node): boolean =>
    (node.kind === NodeKind.Asgn || node.kind === NodeKind.HiddenAddr) && rootSymbol(node.children[0]) === root;
  return root !== undefined && someNode(code, writes);
}
