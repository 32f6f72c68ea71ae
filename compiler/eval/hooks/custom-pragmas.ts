import type { MacroServices } from "../../sem/model/program.ts";
import { SymbolKind, type Symbol } from "../../sem/model/symbol.ts";
import { isPointerTo, skipPointers, skipView, typeOf } from "../../sem/model/type-queries.ts";
import { TypeKind, type Type } from "../../sem/model/type.ts";
import { isLambda, isRoutineDefinition, NodeKind, RoutinePart } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import { identifierKey } from "./nodes.ts";

/** The pragmas that a declaration, or one somewhere inside it, puts on a name. */
function pragmasOfName(declaration: Node, key: string): Node[] {
  if (declaration.kind !== NodeKind.PragmaExpr)
    return declaration.children.flatMap((child) => pragmasOfName(child, key));
  return identifierKey(declaration.children[0]) === key ? declaration.last.children : [];
}

function pragmasOfSymbol(services: MacroServices, symbol: Symbol): Node[] {
  const { name, kind } = symbol;
  const declaration = kind === SymbolKind.Type ? services.implementationOf(symbol) : symbol.declaration;
  if (!declaration) return [];
  if (isRoutineDefinition(declaration.kind) || isLambda(declaration.kind))
    return declaration.children[RoutinePart.Pragmas].children;
  if (kind !== SymbolKind.Type)
    return declaration.children.slice(0, -2).flatMap((child) => pragmasOfName(child, name.key));
  const [head, , body] = declaration.children;
  const own = head.kind === NodeKind.PragmaExpr ? head.last.children : [];
  return body?.kind === NodeKind.ProcTy && body.children.length > 1 ? [...own, ...body.last.children] : own;
}

function pragmasOfType(services: MacroServices, type: Type): Node[] {
  const own = type.symbol
    ? pragmasOfSymbol(services, type.symbol)
    : type.kind === TypeKind.Proc
      ? (type.expression?.children ?? [])
      : [];
  return own.length === 0 && isPointerTo(type.kind) ? pragmasOfType(services, type.element) : own;
}

function pragmasOfField(services: MacroServices, holder: Type, field: Symbol): Node[] {
  for (let type: Type | undefined = holder; type; type = type.parent) {
    const declaration =
      type.symbol && type.members.includes(field) ? services.implementationOf(type.symbol) : undefined;
    if (declaration) return pragmasOfName(declaration.last, field.name.key);
  }
  return [];
}

/** The pragmas that `hasCustomPragma` searches for a checked expression or type, the nearest first. */
export function pragmasOf(services: MacroServices, node: Node): Node[] {
  const type = skipView(typeOf(node));
  const ofType = pragmasOfType(services, type.kind === TypeKind.TypeDesc ? type.element : type);
  switch (node.kind) {
    case NodeKind.Sym:
      return [...pragmasOfSymbol(services, node.symbol), ...(node.symbol.kind === SymbolKind.Field ? [] : ofType)];
    case NodeKind.DotExpr: {
      if (node.last.kind !== NodeKind.Sym || node.last.symbol.kind !== SymbolKind.Field) return ofType;
      const holder = typeOf(node.children[0]);
      return pragmasOfField(
        services,
        skipPointers(holder.kind === TypeKind.TypeDesc ? holder.element : holder),
        node.last.symbol,
      );
    }
    case NodeKind.CheckedFieldExpr:
    case NodeKind.HiddenDeref:
    case NodeKind.HiddenAddr:
      return pragmasOf(services, node.children[0]);
    default:
      return ofType;
  }
}
