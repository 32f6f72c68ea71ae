import { NodeKind } from "../../syntax/node-kind.ts";
import { tree, type Node } from "../../syntax/node.ts";
import type { Context } from "../context.ts";
import { isMutable, throughView } from "../expressions/locations.ts";
import { noteUse } from "../expressions/symbols.ts";
import { symbolNode } from "../model/literals.ts";
import { SymbolFlag, type Symbol } from "../model/symbol.ts";
import { skipView, typeOf } from "../model/type-queries.ts";
import { TypeKind, type Type } from "../model/type.ts";
import { instantiateRoutine } from "../routines/instances.ts";
import { anchorsFitting, withAnchorAmong } from "../scopes/anchors.ts";
import type { Scope } from "../scopes/scope.ts";
import { meetsConstraint } from "../templates/rewriting.ts";
import { isPattern, substitute } from "../types/patterns.ts";
import { Match, Relation } from "../types/relation.ts";
import { coerce } from "./coercion.ts";

/** An instance sees the converters of its own module, and those of the module that made it. */
function convertersFor(context: Context, actual: Type): readonly Symbol[] {
  let scope: Scope = context.scope;
  while (scope.parent) scope = scope.parent;
  const { converters } = context.module;
  const others = scope.module === context.module ? undefined : scope.module?.converters;
  if (converters.length === 0 && !others?.length) return converters;
  const anchors = anchorsFitting(actual);
  const own = withAnchorAmong(converters, anchors);
  return others?.length ? own.concat(withAnchorAmong(others, anchors)) : own;
}

/** The anchors of the parameters that a value can fit, as it is or through a converter. Absent if that may be any. */
export function anchorsInReach(context: Context, actual: Type): Type[] | undefined {
  const anchors = anchorsFitting(actual);
  for (const { type } of anchors ? convertersFor(context, actual) : []) {
    const converted = anchorsFitting(type.result);
    if (!converted) return undefined;
    anchors?.push(...converted);
  }
  return anchors;
}

/** A converter's result must match exactly, and among the simple types that takes the same kind. */
function cannotGive(result: Type, formal: Type): boolean {
  const isPlain = ({ kind }: Type): boolean => kind <= TypeKind.Pointer || kind === TypeKind.Ptr;
  return result.kind !== formal.kind && isPlain(result) && isPlain(formal);
}

/** The call of the first converter that takes the value and gives what is wanted. */
export function applyConverter(relation: Relation, formal: Type, node: Node): Node | undefined {
  const { context } = relation;
  const { position } = node;
  for (const converter of convertersFor(context, typeOf(node))) {
    if (converter.type.members.length !== 1 || cannotGive(converter.type.result, formal)) continue;
    // As in Nim, a converter does not act in its own body.
    if (converter === context.owner) continue;
    const source = converter.type.members[0].type;
    const own = new Relation(context);
    const match = own.relate(source, typeOf(node), node);
    if (match < Match.Subtype || match === Match.Literal || (source.kind === TypeKind.Var && !isMutable(context, node)))
      continue;
    const { constraint } = converter.type.members[0].attributes;
    if (constraint && !meetsConstraint(context, constraint, node)) continue;
    let result = skipView(substitute(context, converter.type.result, own.bindings, position));
    if (isPattern(result) && !isPattern(formal) && own.exactly(result, formal) !== Match.None) result = formal;
    if (isPattern(result) || relation.tentatively(() => relation.exactly(formal, result)) === Match.None) continue;
    const callee = converter.has(SymbolFlag.Generic)
      ? instantiateRoutine(context, converter, own.bindings, position)
      : converter;
    noteUse(context, converter, position);
    const operand = coerce(context, node, callee.type.members[0].type);
    return throughView(
      tree(NodeKind.HiddenCallConv, position, [symbolNode(callee, position), operand], callee.type.result),
    );
  }
  return undefined;
}
