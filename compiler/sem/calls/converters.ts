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
import type { Scope } from "../scopes/scope.ts";
import { meetsConstraint } from "../templates/rewriting.ts";
import { isPattern, substitute } from "../types/patterns.ts";
import { Match, Relation } from "../types/relation.ts";
import { coerce } from "./coercion.ts";

/** An instance sees the converters of its own module, and those of the module that made it. */
function convertersInForce(context: Context): readonly Symbol[] {
  let scope: Scope = context.scope;
  while (scope.parent) scope = scope.parent;
  const { converters } = context.module;
  return scope.module && scope.module !== context.module && scope.module.converters.length > 0
    ? [...converters, ...scope.module.converters]
    : converters;
}

/** The call of the first converter that takes the value and gives what is wanted. */
export function applyConverter(relation: Relation, formal: Type, node: Node): Node | undefined {
  const { context } = relation;
  const { position } = node;
  for (const converter of convertersInForce(context)) {
    if (converter.type.members.length !== 1) continue;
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
