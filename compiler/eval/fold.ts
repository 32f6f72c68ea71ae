import type { Profile } from "../../targets/profile.ts";
import { fail } from "../diagnostics/diagnostic.ts";
import { selectBranch, zeroValueOf } from "../sem/model/default-value.ts";
import type { Intrinsic } from "../sem/model/intrinsics.ts";
import { boolLiteral, floatLiteral, ordinalLiteral, stringLiteral, withFixedType } from "../sem/model/literals.ts";
import { isProcedure, SymbolKind, type Symbol } from "../sem/model/symbol.ts";
import {
  highOrdinal,
  integerBits,
  isDiscrete,
  isFloat,
  isSigned,
  isUnsigned,
  lowOrdinal,
  representationOf,
  skipDistinct,
  typeOf,
} from "../sem/model/type-queries.ts";
import { typeText } from "../sem/model/type-text.ts";
import { TypeKind, type Type } from "../sem/model/type.ts";
import { isCall, isFloatLiteral, isIntegerLiteral, isLiteral, isStringLiteral, NodeKind } from "../syntax/node-kind.ts";
import { itemValue, type Node, tree } from "../syntax/node.ts";
import { enumText, variantGuards } from "./type-facts.ts";

/** The constant tree that a checked node is or names. */
export function constantOf(node: Node): Node | undefined {
  if (isLiteral(node.kind) || node.kind === NodeKind.ComesFrom) return node;
  switch (node.kind) {
    case NodeKind.Sym: {
      const { symbol } = node;
      if (symbol.kind === SymbolKind.EnumField) {
        return ordinalLiteral(symbol.ordinal, node.type ?? symbol.type, node.position);
      }
      if (symbol.kind === SymbolKind.Const) return symbol.value;
      const mayCapture = symbol.type.convention === "closure" && symbol.owner?.kind !== SymbolKind.Module;
      return isProcedure(symbol.kind) && !mayCapture ? node : undefined;
    }
    case NodeKind.ObjConstr:
      return representationOf(typeOf(node)).kind === TypeKind.Object ? constantChildren(node, 1) : undefined;
    case NodeKind.ExprColonExpr:
      return constantChildren(node, 1);
    case NodeKind.Bracket:
    case NodeKind.Curly:
    case NodeKind.Range:
    case NodeKind.TupleConstr:
      return constantChildren(node, 0);
    default:
      return undefined;
  }
}

function constantChildren(node: Node, first: number): Node | undefined {
  let children = node.children;
  for (let index = first; index < children.length; index++) {
    const constant = constantOf(children[index]);
    if (!constant) return undefined;
    if (constant === children[index]) continue;
    if (children === node.children) children = [...children];
    children[index] = constant;
  }
  return children === node.children ? node : node.withChildren(children);
}

/** One step of constant folding, on a checked node whose children are folded already. */
export function foldConstant(node: Node, target: Profile): Node | undefined {
  if (!node.type) return undefined;
  if (isCall(node.kind)) return foldCall(node, target);
  switch (node.kind) {
    case NodeKind.Conv:
    case NodeKind.HiddenStdConv:
    case NodeKind.HiddenSubConv:
      return foldConversion(node, target);
    case NodeKind.BracketExpr:
      return foldIndex(node, target);
    case NodeKind.DotExpr:
      return foldField(node, target);
    default:
      return undefined;
  }
}

/** A constant in the place, and with the type, of the expression that it replaces. */
function replacing(node: Node, constant: Node): Node {
  const copy = constant.withChildren(constant.children);
  copy.position = node.position;
  copy.type = node.type;
  return copy;
}

function foldCall(node: Node, target: Profile): Node | undefined {
  const callee = node.children[0];
  const intrinsic = callee.kind === NodeKind.Sym ? callee.symbol.intrinsic : undefined;
  if (!intrinsic || node.children.length < 2 || node.children.length > 3) return undefined;
  const left = constantOf(node.children[1]);
  if (!left) return undefined;
  const isDecided = (intrinsic === "and" && left.payload === 0n) || (intrinsic === "or" && left.payload === 1n);
  if (isDecided) return replacing(node, left);
  const right = node.children.length === 3 ? constantOf(node.children[2]) : left;
  if (!right) return undefined;

  if (intrinsic === "concatenate") {
    const text = (part: Node): string =>
      isStringLiteral(part.kind) ? part.text : String.fromCharCode(Number(part.integer));
    return stringLiteral(text(left) + text(right), node.position, node.type);
  }
  if (left.kind === NodeKind.Curly) return foldSets(node, intrinsic, left, right);
  if (intrinsic === "length" || intrinsic === "high") return foldLength(node, intrinsic, left);
  if (isStringLiteral(left.kind) && isStringLiteral(right.kind)) {
    return foldComparison(node, intrinsic, left.text, right.text);
  }
  if (isFloatLiteral(left.kind) && isFloatLiteral(right.kind)) {
    return foldFloats(node, intrinsic, left.float, right.float);
  }
  if (!isIntegerLiteral(left.kind) || !isIntegerLiteral(right.kind)) return undefined;
  if (intrinsic === "enumToString") {
    return stringLiteral(enumText(representationOf(typeOf(left)), left.integer), node.position);
  }
  return foldOrdinals(node, intrinsic, left.integer, right.integer, target);
}

function foldComparison<T>(node: Node, intrinsic: Intrinsic, left: T, right: T): Node | undefined {
  if (intrinsic === "equal") return boolLiteral(left === right, node.position);
  if (intrinsic === "less") return boolLiteral(left < right, node.position);
  return intrinsic === "lessOrEqual" ? boolLiteral(left <= right, node.position) : undefined;
}

function foldLength(node: Node, intrinsic: "length" | "high", container: Node): Node | undefined {
  const { kind } = representationOf(typeOf(container));
  let length: number;
  if (kind === TypeKind.String) length = container.text.length;
  else if (kind === TypeKind.Seq && container.kind === NodeKind.Bracket) length = container.children.length;
  else return undefined;
  return ordinalLiteral(BigInt(intrinsic === "high" ? length - 1 : length), typeOf(node), node.position);
}

const floatOperations: Partial<Record<Intrinsic, (left: number, right: number) => number>> = {
  add: (left, right) => left + right,
  subtract: (left, right) => left - right,
  multiply: (left, right) => left * right,
  divide: (left, right) => left / right,
  negate: (value) => -value,
  abs: Math.abs,
  min: (left, right) => (left <= right ? left : right),
  max: (left, right) => (right <= left ? left : right),
};

function foldFloats(node: Node, intrinsic: Intrinsic, left: number, right: number): Node | undefined {
  const operation = floatOperations[intrinsic];
  if (!operation) return foldComparison(node, intrinsic, left, right);
  return floatLiteral(operation(left, right), typeOf(node), node.position);
}

const ordinalOperations: Partial<Record<Intrinsic, (left: bigint, right: bigint) => bigint>> = {
  add: (left, right) => left + right,
  succ: (left, right) => left + right,
  subtract: (left, right) => left - right,
  pred: (left, right) => left - right,
  multiply: (left, right) => left * right,
  negate: (value) => -value,
  abs: (value) => (value < 0n ? -value : value),
  min: (left, right) => (left <= right ? left : right),
  max: (left, right) => (right <= left ? left : right),
  div: (left, right) => left / right,
  mod: (left, right) => left % right,
  shiftLeft: (left, right) => left << (right & 63n),
  shiftRight: (left, right) => left >> (right & 63n),
  bitAnd: (left, right) => left & right,
  bitOr: (left, right) => left | right,
  bitXor: (left, right) => left ^ right,
  bitNot: (value) => ~value,
  and: (left, right) => left & right,
  or: (left, right) => left | right,
  xor: (left, right) => left ^ right,
  not: (value) => 1n - value,
  ord: (value) => value,
  chr: (value) => value,
};

const holds = (type: Type, value: bigint, target: Profile): boolean =>
  lowOrdinal(type, target) <= value && value <= highOrdinal(type, target);

function foldOrdinals(node: Node, name: Intrinsic, left: bigint, right: bigint, target: Profile): Node | undefined {
  const operation = ordinalOperations[name];
  if (!operation) return foldComparison(node, name, left, right);
  const type = typeOf(node);
  const { kind } = representationOf(type);
  if ((name === "div" || name === "mod") && right === 0n) fail(node.position, "division by zero");
  let value = operation(left, right);
  if (isUnsigned(kind)) value = BigInt.asUintN(integerBits(kind, target), value);
  else if (isSigned(kind) && (name === "shiftLeft" || name === "ord")) {
    value = BigInt.asIntN(integerBits(kind, target), value);
  }
  if (!holds(type, value, target)) {
    fail(node.position, "over- or underflow", `the result, ${value}, does not fit in '${typeText(type)}'`);
  }
  return ordinalLiteral(value, type, node.position);
}

const boundsOf = (item: Node): [bigint, bigint] =>
  item.kind === NodeKind.Range ? [item.children[0].integer, item.children[1].integer] : [item.integer, item.integer];

/** The members of a constant set. */
export function membersOf(set: Node): Set<bigint> {
  const members = new Set<bigint>();
  for (const item of set.children) {
    const [first, last] = boundsOf(item);
    for (let member = first; member <= last; member++) members.add(member);
  }
  return members;
}

/** The constant set of some ordinals, in order, with each run as a range. */
export function setLiteral(members: Iterable<bigint>, type: Type, position: Node["position"]): Node {
  const sorted = [...members].sort((left, right) => Number(left - right));
  const { element } = representationOf(type);
  const items: Node[] = [];
  for (let start = 0, end = 0; start < sorted.length; start = ++end) {
    while (sorted[end + 1] === sorted[end] + 1n) end++;
    const [first, last] = [sorted[start], sorted[end]].map((member) => ordinalLiteral(member, element, position));
    items.push(start === end ? first : tree(NodeKind.Range, position, [first, last], element));
  }
  return tree(NodeKind.Curly, position, items, type);
}

function foldSets(node: Node, intrinsic: Intrinsic, left: Node, right: Node): Node | undefined {
  const { position } = node;
  if (intrinsic === "setContains") {
    const covers = ([first, last]: [bigint, bigint]): boolean => first <= right.integer && right.integer <= last;
    return boolLiteral(left.children.map(boundsOf).some(covers), position);
  }
  if (right.kind !== NodeKind.Curly) return undefined;
  const [first, second] = [membersOf(left), membersOf(right)];
  const shared = [...first].filter((member) => second.has(member));
  const isSubset = shared.length === first.size;
  switch (intrinsic) {
    case "setUnion":
      return setLiteral(new Set([...first, ...second]), typeOf(node), position);
    case "setIntersection":
      return setLiteral(shared, typeOf(node), position);
    case "setDifference":
      for (const member of shared) first.delete(member);
      return setLiteral(first, typeOf(node), position);
    case "setCardinality":
      return ordinalLiteral(BigInt(first.size), typeOf(node), position);
    case "equal":
      return boolLiteral(isSubset && first.size === second.size, position);
    case "less":
      return boolLiteral(isSubset && first.size < second.size, position);
    case "lessOrEqual":
      return boolLiteral(isSubset, position);
    default:
      return undefined;
  }
}

function foldConversion(node: Node, target: Profile): Node | undefined {
  const type = typeOf(node);
  const { kind } = representationOf(type);
  const isScalar = isDiscrete(kind) || isFloat(kind);
  if (!isScalar && kind !== TypeKind.String && kind !== TypeKind.CString) return undefined;
  const operand = constantOf(node.last);
  if (!operand) return undefined;
  if (!isScalar) return isStringLiteral(operand.kind) ? replacing(node, operand) : undefined;
  if (!isIntegerLiteral(operand.kind) && !isFloatLiteral(operand.kind)) return undefined;

  const source = isFloatLiteral(operand.kind) ? operand.float : operand.integer;
  const refuse = (): never => fail(node.position, `${source} can't be converted to ${typeText(type)}`);
  const declared = skipDistinct(type);
  if (isFloat(kind)) {
    const value = Number(source);
    if (declared.kind === TypeKind.Range) {
      const [low, high] = declared.bounds.map((bound) => Number(bound.payload));
      if (!(low <= value && value <= high)) refuse();
    }
    return floatLiteral(value, type, node.position);
  }
  if (declared.kind === TypeKind.Bool) return ordinalLiteral(Number(source) === 0 ? 0n : 1n, type, node.position);
  if (typeof source === "number" && !Number.isFinite(source)) refuse();
  let value = typeof source === "number" ? BigInt(Math.trunc(source)) : source;
  // Only a conversion that is written out wraps.
  if (isUnsigned(declared.kind) && node.kind === NodeKind.Conv && typeof source === "bigint") {
    value = BigInt.asUintN(integerBits(kind, target), value);
  }
  const converted = holds(type, value, target) ? ordinalLiteral(value, type, node.position) : refuse();
  return node.kind === NodeKind.Conv ? withFixedType(converted) : converted;
}

const accesses = new WeakMap<Node, Node>();

/** The index or field access that a literal was folded from, which `addr` needs back. */
export const unfolded = (node: Node): Node => accesses.get(node) ?? node;

/** A compound part stays an access to its constant, so that a large table is not repeated at each use. */
function foldPart(node: Node, part: Node | undefined): Node | undefined {
  const isCompound = part !== undefined && !isLiteral(part.kind) && part.kind !== NodeKind.Curly;
  if (!part || isCompound) return undefined;
  const literal = withFixedType(replacing(node, part));
  accesses.set(literal, node);
  return literal;
}

/** Like `constantOf`, but it also follows indices and fields into a constant. */
function reachConstant(node: Node, target: Profile): Node | undefined {
  if (node.kind === NodeKind.BracketExpr) return itemOf(node, target);
  return node.kind === NodeKind.DotExpr ? fieldOf(node, target) : constantOf(node);
}

function itemOf(node: Node, target: Profile): Node | undefined {
  const index = node.children.length === 2 ? constantOf(node.children[1]) : undefined;
  const container = index && isIntegerLiteral(index.kind) ? reachConstant(node.children[0], target) : undefined;
  if (!index || !container) return undefined;
  const stored = representationOf(typeOf(container));
  if (stored.kind === TypeKind.CString) return undefined;
  const first = stored.kind === TypeKind.Array ? lowOrdinal(stored, target) : 0n;
  const isText = isStringLiteral(container.kind);
  const length = isText ? container.text.length : container.children.length;
  const offset = Number(index.integer - first);
  if (offset < 0 || offset >= length) {
    // Only an array's bounds are part of its type. Other code may be guarded by a test of the length.
    if (stored.kind !== TypeKind.Array) return undefined;
    fail(node.children[1].position, `index ${index.integer} not in ${first} .. ${first + BigInt(length - 1)}`);
  }
  if (isText) return ordinalLiteral(BigInt(container.text.charCodeAt(offset)), typeOf(node), node.position);
  return itemValue(container.children[offset]);
}

function fieldOf(node: Node, target: Profile): Node | undefined {
  const container = node.last.kind === NodeKind.Sym ? reachConstant(node.children[0], target) : undefined;
  if (!container) return undefined;
  if (container.kind === NodeKind.TupleConstr) return itemValue(container.children[node.last.symbol.index]);
  if (container.kind !== NodeKind.ObjConstr) return undefined;
  const read = (field: Symbol): Node =>
    container.children.find((entry, index) => index > 0 && entry.children[0].symbol.name.key === field.name.key)
      ?.last ?? zeroValueOf(field.type, target);
  const isActive = variantGuards(representationOf(typeOf(container)), node.last.symbol).every(
    ({ variant, branch }) => selectBranch(variant, read(variant.children[0].symbol).integer) === branch,
  );
  return isActive ? read(node.last.symbol) : undefined;
}

const foldIndex = (node: Node, target: Profile): Node | undefined => foldPart(node, itemOf(node, target));
const foldField = (node: Node, target: Profile): Node | undefined => foldPart(node, fieldOf(node, target));
