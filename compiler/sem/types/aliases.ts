// An alias is the very type that it names. But Nim's `$` shows an alias of a generic instance by its own name, and
// programs print that, so the name follows the two ways of spelling it directly: `Alias` and `typeof(variable)`.
// `getTypeInst` of a variable shows any alias.
import { NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import type { Context } from "../context.ts";
import { symbolNode, typeNode } from "../model/literals.ts";
import { SymbolKind, type Symbol } from "../model/symbol.ts";
import { meaningsOf } from "../scopes/lookup.ts";
import { nameIn } from "../scopes/names.ts";
import { typeOfExpression } from "./type-expressions.ts";

const isAlias = ({ kind, type, declaration }: Symbol): boolean =>
  kind === SymbolKind.Type &&
  declaration?.children[1].isEmpty === true &&
  (type.origin !== undefined || type.symbol?.declaration !== declaration);

const namesInstance = (symbol: Symbol): boolean => isAlias(symbol) && symbol.type.origin !== undefined;

export const instanceAliasIn = (node: Node): Symbol | undefined =>
  node.kind === NodeKind.Sym && namesInstance(node.symbol) ? node.symbol : undefined;

export const aliasOfValue = (node: Node | undefined): Symbol | undefined =>
  node?.kind === NodeKind.Sym ? node.symbol.attributes.typeAlias : undefined;

/** Records the alias, if that is how a variable's or a parameter's type was written. */
export function noteAlias(context: Context, variable: Symbol, written: Node): void {
  const mayBeSeen = variable.type.origin ?? variable.kind !== SymbolKind.Parameter;
  const typeAlias = mayBeSeen && nameIn(written) && meaningsOf(context.scope, written)?.find(isAlias);
  if (typeAlias) variable.annotate({ typeAlias });
}

export function checkTypeOf(context: Context, operand: Node, position: Position, prefersProcedures = false): Node {
  const type = typeOfExpression(context, operand, prefersProcedures);
  const variable = type.origin && nameIn(operand) && meaningsOf(context.scope, operand)?.at(0);
  const alias = variable?.attributes.typeAlias;
  return alias?.type === type && namesInstance(alias) ? symbolNode(alias, position) : typeNode(type, position);
}
