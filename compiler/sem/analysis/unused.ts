import type { Position } from "../../syntax/source.ts";
import { Checker } from "../checker.ts";
import { Context, type Settings } from "../context.ts";
import type { Module } from "../model/program.ts";
import { Symbol, SymbolFlag, SymbolKind } from "../model/symbol.ts";
import { SourceModule } from "../modules/source-module.ts";
import { placeText } from "../scopes/lookup-errors.ts";
import { Scope } from "../scopes/scope.ts";

/** Finds the declarations and imports of the project's own modules that nothing uses. In doubt it says nothing. */

interface Noted {
  readonly symbol: Symbol;
  /** As they were at the declaration, where a `{.push.}` may have turned the message off. */
  readonly settings: Settings;
}

const reportedKinds = new Set([
  SymbolKind.Var,
  SymbolKind.Let,
  SymbolKind.Const,
  SymbolKind.Type,
  SymbolKind.Proc,
  SymbolKind.Func,
  SymbolKind.Iterator,
  SymbolKind.Template,
  SymbolKind.Macro,
]);

const exempt = SymbolFlag.Used | SymbolFlag.Exported | SymbolFlag.ExportC | SymbolFlag.Generated | SymbolFlag.Anonymous;

/** A template or a macro may check its argument again, and then the uses go to new symbols. */
const isInArgument = (scope: Scope | undefined): boolean =>
  scope !== undefined && (scope.isProvisional || isInArgument(scope.parent));

export class Usage {
  private readonly declarations = new Map<Symbol, Noted[]>();
  private readonly imports: (Noted & { readonly position: Position })[] = [];
  /** The modules whose symbols have been used while this one was being checked. */
  private readonly usedModules = new Set<Module | undefined>();

  constructor(private readonly checker: Checker) {}

  noteDeclaration({ scope, frame }: Context, symbol: Symbol): void {
    const { isTrial, trail } = this.checker;
    if (symbol.has(exempt) || !reportedKinds.has(symbol.kind) || isTrial || trail.length > 0 || isInArgument(scope))
      return;
    if (!this.declarations.has(frame.owner)) this.declarations.set(frame.owner, []);
    this.declarations.get(frame.owner)?.push({ symbol, settings: frame.settings });
  }

  noteImport(context: Context, qualifier: Symbol, position: Position): void {
    if (this.checker.trail.length > 0 || this.checker.isTrial || position === context.module.symbol.position) return;
    const earlier = this.imports.find(({ symbol }) => symbol === qualifier);
    if (!earlier) return void this.imports.push({ symbol: qualifier, position, settings: context.frame.settings });
    const message = `duplicate import of '${qualifier.name.text}'; previous import here: ${placeText(earlier.position)}`;
    this.checker.reportIn(context, "hint", "DuplicateModuleImport", position, message);
  }

  noteUse(symbol: Symbol): void {
    this.usedModules.add(symbol.module);
  }

  /** Reports what a routine, or the top level, has declared. */
  reportDeclarations(owner: Symbol): void {
    for (const { symbol, settings } of this.declarations.get(owner) ?? []) {
      if (symbol.has(exempt)) continue;
      this.checker.reportUnder(
        settings,
        "hint",
        "XDeclaredButNotUsed",
        symbol.position,
        `'${symbol.name.text}' is declared but not used`,
      );
    }
    this.declarations.delete(owner);
  }

  /** At the end of the module. A build that has left out some of its bodies cannot tell what they use. */
  reportTopLevel(module: SourceModule): void {
    const { checker } = this;
    const { ledger } = checker;
    const isFatal = ({ settings }: Noted): boolean =>
      ["unusedimport", "xdeclaredbutnotused"].some((key) => settings.messages.get(key) === "error");
    if (ledger && [...this.imports, ...(this.declarations.get(module.symbol) ?? [])].some(isFatal))
      ledger.obstacle = "what is unused is an error";
    if (ledger?.bodies.some(({ isSkipped, routine }) => isSkipped && routine.owner === module.symbol)) return;
    this.reportDeclarations(module.symbol);
    for (const { symbol, position, settings } of this.imports) {
      if (symbol.imported instanceof SourceModule && !this.isUsed(symbol.imported))
        checker.reportUnder(
          settings,
          "warning",
          "UnusedImport",
          position,
          `imported and not used: '${symbol.name.text}'`,
        );
    }
  }

  private isUsed(module: SourceModule): boolean {
    if (module.symbol.has(SymbolFlag.Used) || this.usedModules.has(module) || !module.isFinished) return true;
    for (const symbol of module.exports.symbols()) if (this.usedModules.has(symbol.module)) return true;
    return false;
  }
}

export function markUsed({ checker }: Context, symbol: Symbol): void {
  if (symbol.kind !== SymbolKind.Module) symbol.flags |= SymbolFlag.Used;
  checker.usage?.noteUse(symbol);
}
