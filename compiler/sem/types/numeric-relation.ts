import { isIntegerLiteral, NodeKind } from "../../syntax/node-kind.ts";
import { type Node, NodeFlag } from "../../syntax/node.ts";
import { sameType } from "../model/type-identity.ts";
import {
  highOrdinal,
  integerBits,
  isFloat,
  isInteger,
  isSigned,
  lowOrdinal,
  skipRange,
  type WordSize,
} from "../model/type-queries.ts";
import { TypeKind, type Type } from "../model/type.ts";
import { Match } from "./match.ts";

const isWordSized = (kind: TypeKind): boolean => kind === TypeKind.Int || kind === TypeKind.UInt;

/** Whether every value of one integer type is taken as another without a cast. */
function widens(from: TypeKind, to: TypeKind, target: WordSize): boolean {
  if (isSigned(from) !== isSigned(to)) return false;
  if (isWordSized(from)) return integerBits(to, target) === 64;
  return integerBits(from, target) <= integerBits(to, target);
}

/** The integer literal that an expression's first branch ends in. The whole expression converts as that literal does. */
export function leadingIntegerLiteral(node: Node | undefined): Node | undefined {
  switch (node?.kind) {
    case NodeKind.IntLit:
      return node;
    case NodeKind.IfExpr:
    case NodeKind.IfStmt:
      return leadingIntegerLiteral(node.children[0].children.at(-1));
    case NodeKind.CaseStmt:
      return leadingIntegerLiteral(node.children[1].children.at(-1));
    case NodeKind.StmtListExpr:
    case NodeKind.BlockExpr:
      return leadingIntegerLiteral(node.children.at(-1));
    default:
      return undefined;
  }
}

/** The match of any type with an integer or float type. `literal` is the argument, if it is a number literal. */
export function relateNumbers(formal: Type, actual: Type, literal: Node | undefined, target: WordSize): Match {
  if (actual.kind === formal.kind) return Match.Equal;
  const base = skipRange(actual).kind;
  if (base === formal.kind) return Match.Subtype;
  const isPlainInteger = literal !== undefined && actual.kind === TypeKind.Int && isIntegerLiteral(literal.kind);
  if (isFloat(formal.kind)) {
    if (isPlainInteger) return Match.Convertible;
    if (!isFloat(base)) return Match.None;
    // A float literal gets no favour: as in Nim 2.2, `single * 2.0` is computed in 64 bits.
    return formal.kind === TypeKind.Float32 ? Match.Convertible : Match.IntConversion;
  }
  if (!isInteger(base)) return Match.None;
  const holds = (low: bigint, high: bigint): boolean =>
    lowOrdinal(formal, target) <= low && high <= highOrdinal(formal, target);
  const fits = isPlainInteger && holds(literal.integer, literal.integer);
  if (fits && !(literal.flags & NodeFlag.FixedType)) return Match.Literal;
  if (widens(base, formal.kind, target)) {
    const isNative = isWordSized(base)
      ? integerBits(formal.kind, target) === target.pointerSize * 8
      : isWordSized(formal.kind) && integerBits(base, target) <= 32;
    return isNative ? Match.IntConversion : Match.Convertible;
  }
  // Nim refuses to narrow a constant of a fixed type. Here that is the last resort.
  if (fits) return Match.Convertible;
  const isNarrowRange = actual.kind === TypeKind.Range && isSigned(base) === isSigned(formal.kind);
  return isNarrowRange && holds(lowOrdinal(actual, target), highOrdinal(actual, target))
    ? Match.Convertible
    : Match.None;
}

export function relateToRange(formal: Type, actual: Type, literal: Node | undefined, target: WordSize): Match {
  const [wanted, base] = [skipRange(formal), skipRange(actual)];
  const isSameBase = sameType(wanted, base);
  if (
    actual.kind === TypeKind.Range &&
    actual.bounds.length > 0 &&
    (isSameBase || (isInteger(wanted.kind) && isInteger(base.kind)))
  ) {
    const [low, high, first, last] = [...formal.bounds, ...actual.bounds].map(
      (bound) => bound.payload as bigint | number,
    );
    if (isSameBase && low === first && high === last) return Match.Equal;
    return first <= high && low <= last ? Match.Convertible : Match.None;
  }
  if (isSameBase) return Match.IntConversion;
  if (isFloat(wanted.kind))
    return isFloat(base.kind) || (base.kind === TypeKind.Int && literal) ? Match.Convertible : Match.None;
  if (!isInteger(wanted.kind) || !isInteger(base.kind)) return Match.None;
  return wanted.kind === TypeKind.Int ||
    (base.kind === TypeKind.Int && literal) ||
    widens(base.kind, wanted.kind, target)
    ? Match.Convertible
    : Match.None;
}
