import { fail } from "../../diagnostics/diagnostic.ts";
import { isFloatLiteral, isIntegerLiteral, NodeKind } from "../../syntax/node-kind.ts";
import { tree, type Node } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import type { Context } from "../context.ts";
import { evaluateConstant, fold } from "../expressions/constants.ts";
import { checkExpression, checkValue, Mode, requireValue } from "../expressions/dispatch.ts";
import { layoutOf } from "../model/layout.ts";
import { typeNode } from "../model/literals.ts";
import { sameType } from "../model/type-identity.ts";
import {
  hasTypeHeader,
  inheritanceDistance,
  isDiscrete,
  isFloat,
  isOpenArray,
  isPointerTo,
  ordinalCount,
  representationOf,
  skipDistinct,
  typeOf,
} from "../model/type-queries.ts";
import { typeText } from "../model/type-text.ts";
import { Type, TypeFlag, TypeKind } from "../model/type.ts";
import { expectChildren } from "../scopes/names.ts";
import { complete } from "../types/definitions.ts";
import { distinctInstanceOver } from "../types/generic-types.ts";
import { hasEmptyPart, isPattern, partsOf, withBoundClasses } from "../types/patterns.ts";
import { Match, Relation } from "../types/relation.ts";
import { denotedType, typeFrom } from "../types/type-expressions.ts";
import { coerce, tryCoerce } from "./coercion.ts";
import { isUnresolvedValue } from "./routine-values.ts";

const isNumeric = (type: Type): boolean => isDiscrete(type.kind) || isFloat(type.kind);

/** Whether two types differ only by `distinct`, at any depth. */
function sameButForDistinct(context: Context, first: Type, second: Type, depth = 0): boolean {
  const [one, other] = [skipDistinct(first), skipDistinct(second)];
  if (sameType(one, other) || depth > 10) return true;
  if (one.kind !== other.kind || one.kind <= TypeKind.Range) return false;
  if (one.kind === TypeKind.Object) return false;
  if (one.kind === TypeKind.Proc && one.convention !== other.convention) return false;
  if (one.kind === TypeKind.Array && ordinalCount(one, context.target) !== ordinalCount(other, context.target))
    return false;
  const inner = (type: Type): readonly Type[] =>
    type.kind === TypeKind.Tuple || type.kind === TypeKind.Proc ? partsOf(type) : [type.element];
  const [parts, others] = [inner(one), inner(other)];
  return (
    parts.length === others.length &&
    parts.every((part, index) => sameButForDistinct(context, part, others[index], depth + 1))
  );
}

function areRelatedObjects(context: Context, first: Type, second: Type): boolean {
  if (isPointerTo(first.kind) && first.kind === second.kind)
    return areRelatedObjects(context, skipDistinct(first.element), skipDistinct(second.element));
  if (
    complete(context.checker, first).kind !== TypeKind.Object ||
    complete(context.checker, second).kind !== TypeKind.Object
  )
    return false;
  return inheritanceDistance(first, second) >= 0 || inheritanceDistance(second, first) >= 0;
}

/** `T(x)` for a checked operand. */
export function convertExplicitly(context: Context, target: Type, given: Node, position: Position): Node {
  complete(context.checker, target);
  const conversion = (operand: Node): Node =>
    fold(context, tree(NodeKind.Conv, position, [typeNode(target, position), operand], target));
  if (target.kind === TypeKind.Static || target.classKind === TypeKind.Static)
    return evaluateConstant(context, target.kind === TypeKind.Static ? coerce(context, given, target) : given);
  if (target.kind >= TypeKind.Untyped && target.kind <= TypeKind.Auto)
    fail(position, `illegal type conversion to '${typeText(target)}'`);
  if (target.kind === TypeKind.Generic && target.classKind === TypeKind.Distinct) {
    const instance = distinctInstanceOver(context, target, typeOf(given), position);
    if (instance) return convertExplicitly(context, instance, given, position);
  }
  if (isPattern(target)) {
    if (new Relation(context).relate(target, typeOf(given), given) !== Match.None && !isOpenArray(target.kind))
      return given;
    return fail(position, `type mismatch: got '${typeText(typeOf(given))}' but expected '${typeText(target)}'`);
  }
  const stored = skipDistinct(target);
  const needsType = isUnresolvedValue(given) || hasEmptyPart(typeOf(given));
  const operand = needsType ? coerce(context, given, stored) : requireValue(context, given);
  const source = typeOf(operand);
  if (denotedType(operand))
    fail(position, `type mismatch: got '${typeText(source)}' but expected '${typeText(target)}'`);
  const [from, to] = [representationOf(source), representationOf(target)];
  if (
    (isNumeric(from) && isNumeric(to)) ||
    sameButForDistinct(context, source, target) ||
    areRelatedObjects(context, from, to)
  ) {
    if (to.kind === TypeKind.Enum && isFloatLiteral(operand.kind))
      fail(position, `type mismatch: got '${typeText(source)}' but expected '${typeText(target)}'`);
    if (to.kind === TypeKind.Enum && from.kind === TypeKind.Enum && from !== to)
      context.checker.reportIn(
        context,
        "warning",
        "EnumConv",
        position,
        `conversion from enum '${typeText(from)}' to enum '${typeText(to)}'`,
      );
    if (to.kind === TypeKind.Enum && from.kind !== TypeKind.Enum && !isIntegerLiteral(operand.kind)) {
      const code = to.has(TypeFlag.Holes) ? "HoleEnumConv" : "AnyEnumConv";
      context.checker.reportIn(
        context,
        "warning",
        code,
        position,
        `the value may be no field of the enum '${typeText(to)}'`,
      );
    }
    return conversion(operand);
  }
  const plain =
    source.kind === TypeKind.Distinct
      ? tree(NodeKind.Conv, position, [typeNode(skipDistinct(source), position), operand], skipDistinct(source))
      : operand;
  const converted =
    tryCoerce(context, operand, target) ?? tryCoerce(context, plain, stored) ?? coerce(context, operand, target);
  const isHidden = converted.kind === NodeKind.HiddenStdConv || converted.kind === NodeKind.HiddenSubConv;
  return conversion(isHidden && stored === target && converted !== operand ? converted.last : converted);
}

export function checkConversion(context: Context, target: Type, written: Node, position: Position): Node {
  const stored = skipDistinct(complete(context.checker, target));
  // A number keeps its own type, so that the conversion rounds or wraps it.
  const expected =
    isNumeric(representationOf(stored)) && stored.kind !== TypeKind.Enum
      ? undefined
      : isPattern(stored)
        ? undefined
        : stored;
  const isCollection =
    written.kind === NodeKind.Bracket || written.kind === NodeKind.Curly || written.kind === NodeKind.Prefix;
  const operand =
    isCollection && expected
      ? context.checker.trial(() => checkExpression(context, written, expected, Mode.AllowChoice))
      : undefined;
  return convertExplicitly(
    context,
    target,
    operand ?? checkExpression(context, written, undefined, Mode.AllowChoice),
    position,
  );
}

export function checkCast(context: Context, node: Node): Node {
  expectChildren(node, 2);
  const target = complete(
    context.checker,
    withBoundClasses(context, typeFrom(context, node.children[0]), node.position),
  );
  if (isPattern(target) || target.kind >= TypeKind.TypeDesc)
    fail(node.position, `cannot cast to a non concrete type: '${typeText(target)}'`);
  if (target.kind === TypeKind.Var) {
    const pointer = typeNode(new Type(TypeKind.Ptr, target.element), node.position);
    const address = checkCast(context, node.withChildren([pointer, node.last]));
    return tree(NodeKind.DerefExpr, node.position, [address], target.element);
  }
  const checked = checkValue(context, node.children[1]);
  const operand =
    checked.kind === NodeKind.NilLit ? coerce(context, checked, context.checker.systemSymbol("pointer").type) : checked;
  const source = typeOf(operand);
  const [from, to] = [representationOf(source), representationOf(target)];
  const isScalar = (type: Type): boolean =>
    isNumeric(type) || type.kind === TypeKind.Pointer || type.kind === TypeKind.Ptr;
  // Freeing an object reads its type header, so a cast must neither add nor drop one.
  const knowsItsType = ({ element }: Type): boolean => hasTypeHeader(complete(context.checker, element));
  const [fromSize, toSize] = [source, target].map((type) =>
    isOpenArray(type.kind) || type.kind >= TypeKind.TypeDesc ? undefined : layoutOf(type, context.target)?.size,
  );
  const dropsBytes =
    fromSize !== undefined &&
    toSize !== undefined &&
    toSize < fromSize &&
    !isScalar(from) &&
    !isScalar(to) &&
    !isIntegerLiteral(operand.kind);
  if (
    source.kind >= TypeKind.TypeDesc ||
    (isOpenArray(to.kind) && !isOpenArray(from.kind)) ||
    ((from.kind === TypeKind.String || from.kind === TypeKind.Seq) && isNumeric(to)) ||
    (dropsBytes && from.kind !== TypeKind.Proc) ||
    (from.kind === TypeKind.Ref &&
      to.kind === TypeKind.Ref &&
      !context.module.isLibrary &&
      knowsItsType(from) !== knowsItsType(to)) ||
    (to.kind === TypeKind.Proc && to.convention === "closure" && isScalar(from) && checked.kind !== NodeKind.NilLit)
  ) {
    fail(node.position, `expression cannot be cast to '${typeText(target)}'`);
  }
  return tree(NodeKind.Cast, node.position, [typeNode(target, node.children[0].position), operand], target);
}
