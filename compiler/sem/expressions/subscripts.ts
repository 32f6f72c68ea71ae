import { fail } from "../../diagnostics/diagnostic.ts";
import { nameOf } from "../../syntax/name.ts";
import { isIntegerLiteral, isSymbolChoice, NodeKind } from "../../syntax/node-kind.ts";
import { tree, type Node } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import { Argument } from "../calls/call-site.ts";
import { callOrFail, routinesFor, syntheticSite } from "../calls/calls.ts";
import { takesTrees } from "../calls/candidate.ts";
import { coerce } from "../calls/coercion.ts";
import { applyConverter } from "../calls/converters.ts";
import { chooseValue } from "../calls/routine-values.ts";
import { Within, type Context } from "../context.ts";
import { charType, intType } from "../model/builtin-types.ts";
import { typeNode } from "../model/literals.ts";
import { isRoutine, SymbolFlag, type Symbol } from "../model/symbol.ts";
import { sameType } from "../model/type-identity.ts";
import {
  highOrdinal,
  isInteger,
  isPointerTo,
  lowOrdinal,
  skipPointers,
  skipRange,
  typeOf,
} from "../model/type-queries.ts";
import { TypeKind, type Type } from "../model/type.ts";
import { instantiateExplicitly } from "../routines/instances.ts";
import { meaningsOf } from "../scopes/lookup.ts";
import { standIn } from "../types/concepts.ts";
import { complete } from "../types/definitions.ts";
import { Match, Relation } from "../types/relation.ts";
import { applyTypeArguments, denotedType } from "../types/type-expressions.ts";
import { fold, tryConstant } from "./constants.ts";
import { checkExpression, type Mode } from "./dispatch.ts";
import { throughPointers, throughView } from "./locations.ts";

const isIndexable = (kind: TypeKind): boolean =>
  (kind >= TypeKind.Array && kind <= TypeKind.Seq) ||
  kind === TypeKind.String ||
  kind === TypeKind.CString ||
  kind === TypeKind.Tuple;

function indexFor(context: Context, container: Type, given: Node): Node | undefined {
  const wanted = container.kind === TypeKind.Array ? skipRange(container.index) : intType;
  const relation = new Relation(context);
  const index = isSymbolChoice(given.kind) ? chooseValue(relation, wanted, given)?.node : given;
  if (!index) return undefined;
  const actual = typeOf(index);
  if (container.kind === TypeKind.Array && sameType(skipRange(actual), wanted)) return index;
  if (isInteger(skipRange(actual).kind) && isInteger(wanted.kind)) return index;
  if (relation.relate(wanted, actual, index) !== Match.None) return coerce(context, index, wanted);
  return actual.kind === TypeKind.Distinct || actual.kind === TypeKind.Object
    ? undefined
    : applyConverter(relation, wanted, index);
}

/** `container[index]` where the language itself gives it a meaning. */
export function builtinSubscript(context: Context, container: Node, given: Node, position: Position): Node | undefined {
  const type = complete(context.checker, skipPointers(typeOf(container)));
  const index = isIndexable(type.kind) ? indexFor(context, type, given) : undefined;
  if (!index) return undefined;
  const item = (at: Node, element: Type): Node =>
    throughView(fold(context, tree(NodeKind.BracketExpr, position, [throughPointers(container), at], element)));
  if (type.kind === TypeKind.Tuple) {
    const at = tryConstant(context, index) ?? fail(index.position, "the index of a tuple must be a constant");
    const field = at.integer < 0n ? undefined : type.members.at(Number(at.integer));
    return item(
      at,
      field?.type ??
        fail(position, `invalid index ${at.integer} in subscript for tuple of length ${type.members.length}`),
    );
  }
  if (
    type.kind === TypeKind.Array &&
    isIntegerLiteral(index.kind) &&
    !context.isWithin(Within.Unevaluated | Within.Concept)
  ) {
    const [low, high] = [lowOrdinal(type, context.target), highOrdinal(type, context.target)];
    if (index.integer < low || index.integer > high)
      fail(
        position,
        high < low ? "index out of bounds, the container is empty" : `index ${index.integer} not in ${low} .. ${high}`,
      );
  }
  return item(index, type.kind === TypeKind.String || type.kind === TypeKind.CString ? charType : type.element);
}

/** The user's overloads of a subscript operator. The built-in meaning has already had its turn. */
export const subscriptRoutines = (context: Context, operator: string, origin: Node): Symbol[] =>
  routinesFor(context, nameOf(operator), origin).filter((routine) => !routine.intrinsic);

/** The operands of `a[i, j]`, and its built-in meaning if it has one. */
export function prepareSubscript(
  context: Context,
  node: Node,
  container: Node,
): { operands: Argument[]; builtin?: Node } {
  const operands = [Argument.of(container), ...node.children.slice(1).map(Argument.from)];
  const type = complete(context.checker, typeOf(container));
  if (operands.length === 1 && isPointerTo(type.kind))
    return { operands, builtin: tree(NodeKind.DerefExpr, node.position, [container], type.element) };
  const index =
    operands.length === 2 && !operands[1].name && isIndexable(skipPointers(type).kind)
      ? operands[1].check(context)
      : undefined;
  const indexType = index && context.isWithin(Within.Concept) ? denotedType(index) : undefined;
  const at = indexType ? standIn(context, indexType, node.position) : index;
  return { operands, builtin: at && builtinSubscript(context, container, at, node.position) };
}

export function callSubscript(
  context: Context,
  operator: string,
  node: Node,
  operands: Argument[],
  expected?: Type,
  mode?: Mode,
): Node {
  const name = nameOf(operator);
  return callOrFail(
    syntheticSite(context, name, node, operands, expected, mode),
    name,
    subscriptRoutines(context, operator, node),
  );
}

export function checkSubscript(context: Context, node: Node, expected: Type | undefined, mode: Mode): Node {
  const [head] = node.children;
  if (!head) fail(node.position, "illformed AST: a subscript without an operand");
  const meanings = node.children.length > 1 ? meaningsOf(context.scope, head) : undefined;
  const isAlias =
    meanings?.length &&
    takesTrees(meanings[0]) &&
    !meanings[0].has(SymbolFlag.Generic) &&
    meanings[0].type.members.length === 0;
  const generics = isAlias
    ? undefined
    : meanings?.filter((symbol) => isRoutine(symbol.kind) && symbol.has(SymbolFlag.Generic));
  const instance =
    generics && generics.length > 0 ? instantiateExplicitly(context, generics, node, expected, mode) : undefined;
  if (instance) return instance;
  const container = checkExpression(context, head);
  const denoted = denotedType(container);
  const applied = denoted && node.children.length > 1 ? applyTypeArguments(context, node, denoted) : undefined;
  if (applied) return typeNode(applied, node.position);
  if (denoted && node.children.length === 1 && isPointerTo(denoted.kind))
    return typeNode(denoted.element, node.position);
  const { operands, builtin } = prepareSubscript(context, node, container);
  return builtin ?? callSubscript(context, "[]", node, operands, expected, mode);
}

export function checkCurlySubscript(context: Context, node: Node, expected: Type | undefined, mode: Mode): Node {
  return callSubscript(context, "{}", node, node.children.map(Argument.from), expected, mode);
}
