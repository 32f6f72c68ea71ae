import { fail } from "../../diagnostics/diagnostic.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import { Node } from "../../syntax/node.ts";
import { Context } from "../context.ts";
import { Symbol, SymbolKind } from "../model/symbol.ts";
import { Type, TypeFlag, TypeKind } from "../model/type.ts";
import { declare, symbolFor } from "../scopes/declarations.ts";
import { isNamed } from "../scopes/names.ts";

// `package.Name = object` announces an object that another module of the package defines, with `{.package.}`.

export function announceObject(context: Context, definition: Node): void {
  const { announcedObjects } = context.checker;
  const written = definition.children[0].last;
  if (definition.last.kind !== NodeKind.ObjectTy)
    fail(written.position, "only an object can be declared for a whole package");
  if (!context.isTopLevel) fail(written.position, "an object of a package is declared only at top level");
  const symbol = symbolFor(context, written, SymbolKind.Type);
  symbol.type =
    announcedObjects.get(symbol.name.key) ??
    Object.assign(new Type(TypeKind.Object), { symbol, flags: TypeFlag.IncompleteStruct });
  announcedObjects.set(symbol.name.key, symbol.type);
  declare(context, symbol);
}

/** The type that a definition is to fill in, where it is one for the whole package. */
export function packageObject(
  { checker, isTopLevel }: Context,
  symbol: Symbol,
  pragmas: Node | undefined,
): Type | undefined {
  if (!isTopLevel || !pragmas?.children.some((pragma) => isNamed(pragma, "package"))) return undefined;
  const type = checker.announcedObjects.get(symbol.name.key) ?? new Type(TypeKind.Object);
  checker.announcedObjects.set(symbol.name.key, type);
  type.flags &= ~TypeFlag.IncompleteStruct;
  return type;
}
