/** `emit` and `asm`: text that goes into the C as it is, around the Nim names in it. */
import type { VerbatimPart } from "../../ir/ir.ts";
import { isExpressionPart, visitExpression } from "../../ir/walk.ts";
import { SymbolKind } from "../../sem/model/symbol.ts";
import { typeOf } from "../../sem/model/type-queries.ts";
import { TypeKind } from "../../sem/model/type.ts";
import { isStringLiteral, NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import { isEmit, routineOf } from "../trees.ts";
import type { Context } from "./context.ts";
import { evaluate, markEscaping } from "./expressions.ts";

function partOf(context: Context, node: Node): VerbatimPart {
  if (isStringLiteral(node.kind)) return node.text;
  const type = typeOf(node);
  if (type.kind === TypeKind.TypeDesc) return { kind: "type", type: type.element };
  const routine = routineOf(node);
  if (routine) return context.lowering.addressOf(context.lowering.routine(routine));
  const value = evaluate(context, node);
  markEscaping(value);
  return value;
}

function emitText(context: Context, nodes: readonly Node[], isAssembly: boolean): void {
  const { builder, lowering, activation } = context;
  const parts = nodes.map((node) => partOf(context, node));
  const { module } = activation.owner;
  if (module) lowering.demand(`verbatim ${module.stableName}`);
  let usesLocals = false;
  for (const part of parts.filter(isExpressionPart))
    visitExpression(part, ({ kind }) => (usesLocals ||= kind === "local"));
  const isTopLevel = activation.owner.kind === SymbolKind.Module && !usesLocals;
  if (module && isTopLevel) lowering.topLevelText.push({ module, parts, isAssembly });
  else builder.emit({ kind: "verbatim", parts, isAssembly });
}

export function executePragma(context: Context, node: Node): void {
  if (typeof node.payload === "number") context.switches = node.payload;
  for (const { last } of node.children.filter(isEmit)) {
    emitText(context, last.kind === NodeKind.Bracket ? last.children : [last], false);
  }
}

export const executeAssembly = (context: Context, node: Node): void => emitText(context, node.children.slice(1), true);
