import { isAtom, isCall, NodeKind } from "../../syntax/node-kind.ts";
import { identifierNode, tree, type Node } from "../../syntax/node.ts";
import type { Context } from "../context.ts";
import { symbolNode } from "../model/literals.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../model/symbol.ts";
import { isPointerTo } from "../model/type-queries.ts";
import { TypeKind, type Type } from "../model/type.ts";
import { spelledOut } from "../pragmas/declarations.ts";
import type { Pragma } from "../pragmas/words.ts";
import { meaningsOf } from "../scopes/lookup.ts";
import { nameIn, splitDeclaredName } from "../scopes/names.ts";
import { pointsToNewObject } from "./definitions.ts";

/** A type's definition as macros see it: the names in it are the symbols that they meant at `home`. */
export function resolvedDefinition(home: Context, definition: Node, defined: Symbol): Node {
  const [head, parameters, body] = definition.children;
  const { node: name, pragmas } = splitDeclaredName(head);
  const { type } = name.symbol;
  const generics = type.kind === TypeKind.Generic && !parameters.isEmpty ? type.members : [];
  const { members } = isPointerTo(type.kind) || type.kind === TypeKind.Distinct ? type.element : type;
  const memberNamed = (written: Node): Symbol | undefined =>
    members.find((member) => member.name.key === nameIn(splitDeclaredName(written).node)?.key);
  const typed = (node: Node, meant: Type | undefined): Node =>
    meant && !node.isEmpty ? Object.assign(node.withChildren(node.children), { type: meant }) : node;

  const bindName = (node: Node, isWanted = (symbol: Symbol): boolean => symbol.kind !== SymbolKind.Module): Node => {
    const isGeneric = generics.some((generic) => generic.name.key === nameIn(node)?.key);
    const meanings =
      isGeneric || node.kind !== NodeKind.Ident ? [] : (meaningsOf(home.scope, node) ?? []).filter(isWanted);
    if (meanings.length !== 1) return node;
    return Object.assign(symbolNode(meanings[0], node.position), { type: meanings[0].type });
  };
  /** `checked` are the custom pragmas among them, where they have been checked. */
  const bindPragmas = (list: Node, checked: readonly Node[] = []): Node => {
    const remaining = [...checked];
    const bindPragma = ({ node, head, operands }: Pragma): Node => {
      const word = bindName(head, (symbol) => !!symbol.attributes.isCustomPragma);
      if (word.kind !== NodeKind.Sym) return node;
      const known = remaining.shift();
      if (known && !isAtom(known.kind)) return known;
      return head === node ? word : node.withChildren([word, ...operands.map(bind)]);
    };
    return list.withChildren(spelledOut(home, list.children).map(bindPragma));
  };
  const bindDeclared = (node: Node): Node =>
    node.kind === NodeKind.PragmaExpr
      ? node.withChildren([node.children[0], bindPragmas(node.last, memberNamed(node)?.attributes.customPragmas)])
      : node;
  const bindEnumField = (node: Node): Node => {
    if (node.kind === NodeKind.EnumFieldDef)
      return node.withChildren([bindEnumField(node.children[0]), bind(node.last)]);
    const field = node.kind === NodeKind.Ident ? memberNamed(node) : undefined;
    return field ? symbolNode(field, node.position) : bindDeclared(node);
  };

  function bind(node: Node): Node {
    const { children } = node;
    switch (node.kind) {
      case NodeKind.Pragma:
        return bindPragmas(node);
      case NodeKind.EnumTy:
        return node.withChildren(children.map(bindEnumField));
      case NodeKind.IdentDefs: {
        const [written, value] = children.slice(-2).map(bind);
        const field = generics.length === 0 && written.kind !== NodeKind.Sym ? memberNamed(children[0]) : undefined;
        return node.withChildren([...children.slice(0, -2).map(bindDeclared), typed(written, field?.type), value]);
      }
      case NodeKind.DotExpr:
      case NodeKind.TypeClassTy:
        return node;
      case NodeKind.ExprColonExpr:
      case NodeKind.ExprEqExpr:
        return node.withChildren([children[0], bind(node.last)]);
      default:
        if (isCall(node.kind)) return node.withChildren([children[0], ...children.slice(1).map(bind)]);
        return isAtom(node.kind) ? bindName(node) : node.withChildren(children.map(bind));
    }
  }

  const { position } = name;
  // The name that is being defined has the type itself, and not its `typedesc`.
  const own = typed(name, type);
  const marked = name.symbol.has(SymbolFlag.Exported)
    ? tree(NodeKind.Postfix, position, [identifierNode("*", position), own])
    : own;
  // The object behind `ref object` has a symbol of its own, and shares the definition.
  const isInner = defined.name.key !== name.symbol.name.key && pointsToNewObject(body);
  const written = isInner ? symbolNode(defined, position) : marked;
  const resolved = bind(isInner ? body.last : body);
  return definition.withChildren([
    pragmas ? head.withChildren([written, bind(pragmas)]) : written,
    generics.length > 0
      ? parameters.withChildren(generics.map((generic) => symbolNode(generic, generic.position)))
      : parameters,
    generics.length === 0 && resolved.kind !== NodeKind.Sym ? typed(resolved, defined.type) : resolved,
  ]);
}
