import { fail } from "../../diagnostics/diagnostic.ts";
import { isIntegerLiteral, isStringLiteral, NodeKind } from "../../syntax/node-kind.ts";
import { itemValue, type Node } from "../../syntax/node.ts";
import type { Context } from "../context.ts";
import { checkConstant } from "../expressions/constants.ts";
import { stringLiteral } from "../model/literals.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../model/symbol.ts";
import { typeOf } from "../model/type-queries.ts";
import { typeText } from "../model/type-text.ts";
import { TypeFlag, type Type } from "../model/type.ts";
import { applyPragmas } from "../pragmas/declarations.ts";
import { declare, failRedefinition, symbolFor } from "../scopes/declarations.ts";
import { splitDeclaredName, writtenName } from "../scopes/names.ts";

/** Reads `= 1`, `= "text"` or `= (1, "text")` into the field. */
function applyValue(context: Context, field: Symbol, written: Node): void {
  const value = checkConstant(context, written);
  const parts =
    value.kind === NodeKind.TupleConstr && value.children.length === 2 ? value.children.map(itemValue) : [value];
  if (parts.length === 2 && !isIntegerLiteral(parts[0].kind))
    fail(written.position, `ordinal type expected; given: ${typeText(typeOf(parts[0]))}`);
  for (const part of parts) {
    if (isStringLiteral(part.kind)) field.value = stringLiteral(part.text, part.position);
    else if (isIntegerLiteral(part.kind)) field.ordinal = part.integer;
    else fail(written.position, `ordinal type expected; given: ${typeText(typeOf(part))}`);
  }
}

export function defineEnum(context: Context, type: Type, body: Node): void {
  const { module } = context;
  const byName = new Map<string, Symbol>();
  const ordinals = new Set<bigint>();
  type.members = [];
  let next = 0n;
  for (const item of body.children.slice(1)) {
    if (item.kind === NodeKind.CommentStmt) continue;
    const hasValue = item.kind === NodeKind.EnumFieldDef;
    const name = splitDeclaredName(hasValue ? item.children[0] : item);
    const field = symbolFor(context, name.node, SymbolKind.EnumField);
    Object.assign(field, { type, owner: type.symbol, index: type.members.length, ordinal: next, declaration: item });
    field.value = stringLiteral(writtenName(field.name).text, field.position);
    field.flags |= (type.symbol?.flags ?? 0) & SymbolFlag.Exported;
    if (name.pragmas) applyPragmas(context, field, name.pragmas);
    if (hasValue) applyValue(context, field, item.children[1]);
    if (ordinals.has(field.ordinal)) fail(item.position, `duplicate value in enum '${field.name.text}'`);
    if (type.members.length > 0 && field.ordinal !== type.members[type.members.length - 1].ordinal + 1n)
      type.flags |= TypeFlag.Holes;
    const previous = byName.get(field.name.key);
    if (previous) failRedefinition(field.position, previous);
    byName.set(field.name.key, field);
    ordinals.add(field.ordinal);
    for (next = field.ordinal + 1n; ordinals.has(next);) next++;
    type.members.push(field);
    if (!type.has(TypeFlag.Pure)) declare(context, field);
    else {
      module.pureFields.add(field);
      context.checker.ledger?.noteEffect();
      if (field.has(SymbolFlag.Exported)) module.exportedPureFields.add(field);
    }
  }
  if (type.members.length === 0) fail(body.position, "an enum needs at least one field");
}
