import { fail } from "../../diagnostics/diagnostic.ts";
import { isCall, NodeKind } from "../../syntax/node-kind.ts";
import { tree, type Node } from "../../syntax/node.ts";
import type { Context } from "../context.ts";
import { anyTypeDesc } from "../model/builtin-types.ts";
import { symbolNode, typeNode } from "../model/literals.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../model/symbol.ts";
import { Type, TypeFlag, TypeKind } from "../model/type.ts";
import { applyTypePragmas, findDisabling } from "../pragmas/declarations.ts";
import { expandTypeMacroPragma } from "../pragmas/macro-pragmas.ts";
import { declare, declaresItself, symbolForName } from "../scopes/declarations.ts";
import { settle } from "../scopes/lookup.ts";
import { expectChildren, splitDeclaredName, isNamed } from "../scopes/names.ts";
import { verifyGenericTypeBody } from "../templates/binding.ts";
import { complete, definedPart, forwardType, shapeOf, withForwardTypes } from "./definitions.ts";
import { declareGenericParameters } from "./generic-types.ts";
import { announceObject, packageObject } from "./package-objects.ts";
import { isNominal } from "./patterns.ts";
import { typeFrom } from "./type-expressions.ts";
import { requireFiniteSize } from "./validity.ts";

interface Definition {
  readonly node: Node;
  readonly symbol: Symbol;
  readonly pragmas: Node | undefined;
}

function defineGeneric(context: Context, { node, symbol, pragmas }: Definition): void {
  const [, parameters, body] = node.children;
  const type = new Type(TypeKind.Generic);
  Object.assign(type, { symbol, classKind: shapeOf(body) ?? TypeKind.Void });
  symbol.type = type;
  context.checker.generics.set(type, { context, body, pragmas, instances: new Map() });
  symbol.pending = (): void => {
    const inner = context.nested();
    type.members = declareGenericParameters(inner, parameters);
    applyTypePragmas(inner, symbol, type, pragmas, true);
  };
}

/**
 * An alias of a primitive type is a copy that shows its own name, as in Nim, unless the original has a name in C. One of
 * `typedesc` differs from it in that it stands for one type throughout a signature.
 */
const keepsSecondName = (type: Type): boolean =>
  type === anyTypeDesc ||
  (type.kind > TypeKind.Void && type.kind < TypeKind.Nil && !isNominal(type) && !type.symbol?.has(SymbolFlag.ImportC));

/** `type(x)` gives no second name, though `typeof(x)` does. */
const isTypeOperator = ({ kind, children }: Node): boolean =>
  kind === NodeKind.TypeOfExpr || (isCall(kind) && isNamed(children[0], "type"));

function defineAlias(context: Context, { node, symbol, pragmas }: Definition): void {
  symbol.pending = (): void => {
    const body = node.children[2];
    if (body.isEmpty) fail(node.position, `type expected after '${symbol.name.text} ='`);
    symbol.flags |= SymbolFlag.Forward;
    const named = typeFrom(context, body);
    symbol.flags &= ~SymbolFlag.Forward;
    // A type written out here takes this name; one that already has an identity only gains a second name.
    const isFresh = !named.symbol && !named.origin && named.kind > TypeKind.Empty;
    const own = isNominal(named) || named.has(TypeFlag.Incomplete) ? named : named.clone();
    applyTypePragmas(context, symbol, own, pragmas);
    if (symbol.has(SymbolFlag.ExportC) && !isFresh) fail(symbol.position, "{.exportc.} not allowed for type aliases");
    const isOwn =
      isFresh ||
      (keepsSecondName(named) && !isTypeOperator(body)) ||
      (symbol.has(SymbolFlag.ImportC) && own !== named) ||
      named.symbol?.has(SymbolFlag.Anonymous);
    symbol.type = isOwn ? Object.assign(own, { symbol }) : named;
  };
}

/** A library's alias, or its name for a pointer to a named type, is resolved when it is first looked up. */
function canWait(context: Context, { node, pragmas }: Definition): boolean {
  const [, parameters, body] = node.children;
  const named = body.kind === NodeKind.PtrTy && body.children.length === 1 ? body.last : body;
  const isLibraryType =
    context.module.isLibrary && context.scope === context.module.scope && !context.checker.options.checkLibrary;
  return isLibraryType && !pragmas && parameters.isEmpty && named.kind === NodeKind.Ident;
}

function begin(context: Context, node: Node): Definition | undefined {
  expectChildren(node, 3);
  const name = splitDeclaredName(node.children[0]);
  const isChecked =
    declaresItself(name.node, SymbolKind.Type) &&
    name.node.symbol.declaration !== undefined &&
    name.node.symbol.owner === context.owner;
  const symbol = symbolForName(context, name, SymbolKind.Type);
  const disabled = findDisabling(context, name.pragmas);
  if (disabled) symbol.annotate({ disabled });
  declare(context, symbol);
  if (isChecked) {
    if (symbol.type.kind === TypeKind.Enum && !symbol.type.has(TypeFlag.Pure))
      for (const field of symbol.type.members) declare(context, field);
    return { node, symbol, pragmas: name.pragmas };
  }
  if (disabled) return undefined;
  const nameNode = symbolNode(symbol, symbol.position);
  const definition = { node, symbol, pragmas: name.pragmas };
  symbol.declaration = node.withChildren([
    name.pragmas ? node.children[0].withChildren([nameNode, name.pragmas]) : nameNode,
    ...node.children.slice(1),
  ]);
  const body = node.children[2];
  const shape = shapeOf(body);
  if (canWait(context, definition)) {
    defineAlias(context.frozen().withScope(context.scope), definition);
    return undefined;
  }
  if (!node.children[1].isEmpty) defineGeneric(context, definition);
  else if (shape === undefined) defineAlias(context, definition);
  else {
    const announced = shape === TypeKind.Object ? packageObject(context, symbol, name.pragmas) : undefined;
    symbol.type = forwardType(context, announced ?? new Type(shape), body, symbol);
    symbol.pending = (): void => void applyTypePragmas(context, symbol, definedPart(symbol.type, body), name.pragmas);
  }
  return definition;
}

function finish(context: Context, { node, symbol }: Definition): Node {
  const source = context.checker.generics.get(symbol.type);
  if (source && symbol.type.symbol === symbol) {
    if (!context.module.isLibrary) verifyGenericTypeBody(context, symbol.type.members, source.body);
  } else requireFiniteSize(definedPart(symbol.type, node.children[2]), node.position);
  const declaration = symbol.declaration ?? node;
  const [name] = declaration.children;
  (name.kind === NodeKind.PragmaExpr ? name.children[0] : name).type = typeNode(symbol.type, symbol.position).type;
  context.checker.homes.set(declaration, context);
  return declaration;
}

export function checkTypeSection(context: Context, section: Node): Node {
  const { checker } = context;
  const definitions: Definition[] = [];
  const add = (node: Node): void => {
    if (node.kind === NodeKind.CommentStmt) return;
    if (node.kind !== NodeKind.TypeDef) fail(node.position, "a type definition is expected here");
    if (node.children[0]?.kind === NodeKind.DotExpr) return announceObject(context, node);
    const expanded = expandTypeMacroPragma(context, node);
    if (expanded) return expanded.forEach(add);
    const definition = begin(context, node);
    if (definition) definitions.push(definition);
  };
  withForwardTypes(checker, () => {
    section.children.forEach(add);
    // Enums go first, because other definitions can name their fields.
    for (const { symbol } of definitions)
      if (symbol.type.kind === TypeKind.Enum) complete(checker, settle(symbol).type);
    for (const { symbol, node } of definitions) complete(checker, definedPart(settle(symbol).type, node.children[2]));
  });
  return tree(
    NodeKind.TypeSection,
    section.position,
    definitions.map((definition) => finish(context, definition)),
  );
}
