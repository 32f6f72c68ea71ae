import { fail } from "../../diagnostics/diagnostic.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import { markUsed } from "../analysis/unused.ts";
import type { Context } from "../context.ts";
import { SymbolKind, type Symbol } from "../model/symbol.ts";
import { TypeFlag } from "../model/type.ts";
import { meaningsOf, moduleNamedBy } from "../scopes/lookup.ts";
import { requireName } from "../scopes/names.ts";
import { enumFieldsOf, hasOnlyPragma } from "./imports.ts";
import { SourceModule } from "./source-module.ts";

export function exportImplicit(module: SourceModule, symbol: Symbol): void {
  if (!module.exportedImplicits.includes(symbol)) module.exportedImplicits.push(symbol);
}

function exportModule(into: SourceModule, qualifier: Symbol, withPrivate: boolean, except?: ReadonlySet<string>): void {
  const module = qualifier.imported;
  if (!(module instanceof SourceModule) || module === into) return;
  const isWanted = (symbol: Symbol): boolean => !except?.has(symbol.name.key);
  into.exports.addAll(module.exports, except);
  if (withPrivate) {
    for (const symbol of module.scope.symbols?.symbols() ?? [])
      if (symbol.kind !== SymbolKind.Module && isWanted(symbol)) into.exports.add(symbol);
  }
  into.exportedPureFields.addAll(module.exportedPureFields);
  for (const symbol of module.exportedImplicits.filter(isWanted)) exportImplicit(into, symbol);
  // Importers can qualify with the forwarded module's name, but never reach its private symbols through it.
  into.exports.add(module.isOpenedBy(qualifier) ? qualifier.clone() : qualifier);
}

function exportSymbol(into: SourceModule, symbol: Symbol): void {
  into.exports.add(symbol);
  for (const field of enumFieldsOf(symbol))
    (symbol.type.has(TypeFlag.Pure) ? into.exportedPureFields : into.exports).add(field);
  if (symbol.kind === SymbolKind.Converter || into.rewriteRules.includes(symbol)) exportImplicit(into, symbol);
}

export function checkExport(context: Context, node: Node): Node {
  if (!context.isTopLevel) fail(node.position, "'export' is only allowed at top level");
  const hasExceptions = node.kind === NodeKind.ExportExceptStmt;
  const except = hasExceptions ? new Set(node.children.slice(1).map((name) => requireName(name).key)) : undefined;
  for (const item of hasExceptions ? [node.children[0]] : node.children) {
    const withPrivate = item.kind === NodeKind.PragmaExpr && hasOnlyPragma(item.children[1], "all");
    const name = withPrivate ? item.children[0] : item;
    const qualifier = moduleNamedBy(context.scope, name);
    if (qualifier) {
      markUsed(context, qualifier);
      exportModule(context.module, qualifier, withPrivate, except);
      continue;
    }
    const symbols = withPrivate || hasExceptions ? undefined : meaningsOf(context.scope, name);
    if (!symbols || symbols.length === 0) fail(item.position, `cannot export: ${printNode(name)}`);
    for (const symbol of symbols) {
      markUsed(context, symbol);
      if (symbol.kind === SymbolKind.Module) exportModule(context.module, symbol, false);
      else if (symbol.kind === SymbolKind.EnumField && symbols.length === 1) {
        fail(item.position, `cannot export: ${printNode(name)}; enum field cannot be exported individually`);
      } else exportSymbol(context.module, symbol);
    }
  }
  return node;
}
