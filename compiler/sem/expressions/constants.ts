import { fail } from "../../diagnostics/diagnostic.ts";
import { constantOf, foldConstant } from "../../eval/fold.ts";
import {
  isAtom,
  isFloatLiteral,
  isIntegerLiteral,
  isLambda,
  isStringLiteral,
  NodeKind,
} from "../../syntax/node-kind.ts";
import { tree, type Node } from "../../syntax/node.ts";
import { coerce } from "../calls/coercion.ts";
import { Within, type Context } from "../context.ts";
import * as builtin from "../model/builtin-types.ts";
import { floatLiteral, ordinalLiteral, withFixedType } from "../model/literals.ts";
import { isVariable, SymbolFlag, type Symbol } from "../model/symbol.ts";
import {
  highOrdinal,
  isDiscrete,
  isFloat,
  isInteger,
  lowOrdinal,
  representationOf,
  skipRange,
  typeOf,
} from "../model/type-queries.ts";
import { TypeFlag, TypeKind, type Type } from "../model/type.ts";
import { splitDeclaredName } from "../scopes/names.ts";
import { completeInstances } from "../types/definitions.ts";
import { checkValue } from "./dispatch.ts";

const literalTypes: Partial<Record<NodeKind, Type>> = {
  [NodeKind.CharLit]: builtin.charType,
  [NodeKind.IntLit]: builtin.intType,
  [NodeKind.Int8Lit]: builtin.int8Type,
  [NodeKind.Int16Lit]: builtin.int16Type,
  [NodeKind.Int32Lit]: builtin.int32Type,
  [NodeKind.Int64Lit]: builtin.int64Type,
  [NodeKind.UIntLit]: builtin.uintType,
  [NodeKind.UInt8Lit]: builtin.uint8Type,
  [NodeKind.UInt16Lit]: builtin.uint16Type,
  [NodeKind.UInt32Lit]: builtin.uint32Type,
  [NodeKind.UInt64Lit]: builtin.uint64Type,
  [NodeKind.FloatLit]: builtin.float64Type,
  [NodeKind.Float32Lit]: builtin.float32Type,
  [NodeKind.Float64Lit]: builtin.float64Type,
  [NodeKind.Float128Lit]: builtin.float64Type,
  [NodeKind.NilLit]: builtin.nilType,
};

/** Whether the type that a literal already carries is one that it can have. A macro may have changed either. */
function keepsType(node: Node): boolean {
  if (!node.type) return false;
  const { kind } = representationOf(node.type);
  if (isIntegerLiteral(node.kind)) return isDiscrete(kind) || kind === TypeKind.Pointer || kind === TypeKind.Ptr;
  if (isFloatLiteral(node.kind)) return isFloat(kind);
  return !isStringLiteral(node.kind) || kind === TypeKind.String || kind === TypeKind.CString;
}

const isTree = (type: Type): boolean => representationOf(type).has(TypeFlag.NimNode);

export function checkLiteral(context: Context, node: Node, expected: Type | undefined): Node {
  const type = keepsType(node) ? typeOf(node) : (literalTypes[node.kind] ?? builtin.stringType);
  const wanted = expected && skipRange(expected);
  // A nil `NimNode` that a macro put into its tree is a plain `nil` there.
  if (node.kind === NodeKind.NilLit && wanted && isTree(type) && !isTree(wanted))
    return Object.assign(node.withChildren([]), { type: builtin.nilType });
  if (wanted && wanted.kind !== type.kind) {
    if (node.kind === NodeKind.IntLit && type.kind === TypeKind.Int) {
      const fits =
        isInteger(wanted.kind) &&
        lowOrdinal(wanted, context.target) <= node.integer &&
        node.integer <= highOrdinal(wanted, context.target);
      if (fits) return ordinalLiteral(node.integer, wanted, node.position);
      if (isFloat(wanted.kind)) return floatLiteral(Number(node.integer), wanted, node.position);
    } else if (node.kind === NodeKind.FloatLit && type.kind === TypeKind.Float && isFloat(wanted.kind))
      return floatLiteral(node.float, wanted, node.position);
  }
  if (node.kind === NodeKind.Float32Lit) return floatLiteral(node.float, type, node.position);
  if (node.type === type) return node;
  const literal = node.withChildren(node.children);
  literal.type = type;
  return literal;
}

export const fold = (context: Context, node: Node): Node => foldConstant(node, context.target) ?? node;

/** The first variable that passes the test, of those that an expression uses and does not declare itself. */
export function firstVariableIn(
  node: Node,
  test: (variable: Symbol) => boolean,
  own = new Set<Symbol>(),
): Node | undefined {
  if (node.kind === NodeKind.Sym)
    return isVariable(node.symbol.kind) && test(node.symbol) && !own.has(node.symbol) ? node : undefined;
  if (
    isAtom(node.kind) ||
    isLambda(node.kind) ||
    (node.kind >= NodeKind.ProcDef && node.kind <= NodeKind.IteratorDef) ||
    node.kind === NodeKind.FuncDef
  )
    return undefined;
  if (node.type?.kind === TypeKind.TypeDesc || node.kind === NodeKind.ComesFrom || node.kind === NodeKind.TypeSection)
    return undefined;
  const declared =
    node.kind === NodeKind.IdentDefs || node.kind === NodeKind.VarTuple || node.kind === NodeKind.ForStmt;
  if (declared) {
    for (const name of node.children.slice(0, node.kind === NodeKind.VarTuple ? -1 : -2)) {
      const inner = splitDeclaredName(name).node;
      if (inner.kind === NodeKind.Sym) own.add(inner.symbol);
    }
  } else if (node.kind === NodeKind.ExceptBranch && node.children[0].kind === NodeKind.Infix)
    own.add(node.children[0].last.symbol);
  for (const child of node.children) {
    const found = firstVariableIn(child, test, own);
    if (found) return found;
  }
  return undefined;
}

/** The first variable that an expression reads and that has no value yet. In code that `isRunning` later, none has. */
const runtimeVariableIn = (node: Node, isRunning = false): Node | undefined =>
  firstVariableIn(node, (variable) => isRunning || !variable.has(SymbolFlag.CompileTime));

/** The value of a checked expression, as a constant tree. */
export function evaluateConstant(context: Context, node: Node): Node {
  const known = constantOf(node);
  if (known) return known;
  const variable = runtimeVariableIn(node);
  if (variable) fail(variable.position, `cannot evaluate at compile time: ${variable.symbol.name.text}`);
  completeInstances(context.checker);
  const value = context.checker.evaluateIn(context, (evaluator) => evaluator.evaluate(node));
  if (!isTree(typeOf(node)) || value.kind === NodeKind.ComesFrom) return withFixedType(value);
  return tree(NodeKind.ComesFrom, node.position, [value], node.type);
}

export function tryConstant(context: Context, node: Node): Node | undefined {
  const known = constantOf(node);
  if (
    known ||
    typeOf(node).kind === TypeKind.Void ||
    typeOf(node).kind >= TypeKind.TypeDesc ||
    runtimeVariableIn(node, context.isWithin(Within.Static))
  )
    return known;
  return context.checker.trial(() => evaluateConstant(context, node));
}

/** Checks and evaluates an expression that the language requires to be constant. */
export function checkConstant(context: Context, node: Node, type?: Type): Node {
  const inner = context.nested(Within.Static | Within.StaticBlock);
  const checked = checkValue(inner, node, type);
  return evaluateConstant(inner, type ? coerce(inner, checked, type) : checked);
}

export const constantText = (context: Context, node: Node): string =>
  checkConstant(context, node, builtin.stringType).text;
