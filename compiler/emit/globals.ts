/** Global variables and static data. */
import type { Global } from "../ir/ir.ts";
import { digest } from "../sem/model/stable-keys.ts";
import { SymbolFlag, type Symbol } from "../sem/model/symbol.ts";
import { representationOf } from "../sem/model/type-queries.ts";
import { TypeKind } from "../sem/model/type.ts";
import { Declaration } from "./declarations.ts";
import type { Emitter } from "./emitter.ts";
import { Expressions } from "./expressions.ts";
import { declareForeign, isGivenByC } from "./foreign.ts";
import { hasDirectBase, threadAccessor, threadBase, threadSection, usesThreadSection } from "./thread-variables.ts";

/** Fills in the `$1` and `$#` of a `codegenDecl` pragma. */
export function formatDeclaration(pattern: string, parts: readonly string[]): string {
  let next = 0;
  return pattern.replace(/\$([#$\d])/g, (_match, which: string) =>
    which === "$" ? "$" : (parts[which === "#" ? next++ : Number(which) - 1] ?? ""),
  );
}

interface Entry {
  /** An lvalue. */
  spelling: string;
  /** The spelling is only the name of a variable in the TLS section. */
  isInSection?: boolean;
  declaration: Declaration;
}

export class Globals {
  private readonly known = new Map<Global, Entry>();

  constructor(private readonly emitter: Emitter) {}

  /** `base` gives the thread's base, where a routine has it at hand. */
  use(variable: Global, base = (): string => threadBase(this.emitter)): string {
    let entry = this.known.get(variable);
    if (!entry) {
      const { symbol } = variable;
      entry =
        variable.storage === "data"
          ? this.data(variable)
          : symbol?.has(SymbolFlag.ImportC)
            ? this.imported(variable, symbol)
            : this.own(variable);
      this.known.set(variable, entry);
    }
    this.emitter.declarations.need(entry.declaration);
    if (!variable.symbol || !isGivenByC(variable.symbol)) this.emitter.types.name(variable.type);
    if (!entry.isInSection) return entry.spelling;
    return `(*(${this.emitter.types.name(variable.type)}*)nimAt_${entry.spelling}(${base()}))`;
  }

  private pieceOf({ name, key }: Global): Declaration {
    return this.emitter.declarations.piece(`v ${key || name}`);
  }

  private declarator({ type }: Global, name: string, qualifier = ""): string {
    return `${this.emitter.types.name(type)} ${qualifier}${name}${representationOf(type).kind === TypeKind.UncheckedArray ? "[]" : ""}`;
  }

  private data(variable: Global): Entry {
    const { declarations } = this.emitter;
    const draft = declarations.write(
      new Declaration(),
      () => `static ${this.declarator(variable, "@", "const ")} = ${this.initializer(variable)};`,
    );
    const spelling = `data_${digest(draft.text)}`;
    const declaration = declarations.needOnce(spelling, () => {
      for (const needed of draft.needs) declarations.need(needed);
      return draft.text.replace("@", spelling);
    });
    return { spelling, declaration };
  }

  private initializer({ initializer }: Global): string {
    return initializer ? new Expressions(this.emitter).initializer(initializer) : "{0}";
  }

  private imported(variable: Global, symbol: Symbol): Entry {
    const { emitter } = this;
    let spelling = "";
    const storage =
      variable.storage === "threadLocal" && emitter.options.threads ? `${emitter.target.c.threadLocal} ` : "";
    const declaration = this.pieceOf(variable);
    emitter.declarations.write(declaration, () => {
      const { codegenDecl } = symbol.attributes;
      const declared = declareForeign(emitter, symbol, declaration, (name) =>
        codegenDecl
          ? formatDeclaration(codegenDecl, [emitter.types.name(variable.type), name])
          : storage + this.declarator(variable, name, qualifierOf(variable)),
      );
      spelling = declared.name;
      return declared.text;
    });
    const isWrapped = representationOf(variable.type).kind === TypeKind.Array && !isGivenByC(symbol);
    return { spelling: isWrapped ? `${spelling}.a` : spelling, declaration };
  }

  private own(variable: Global): Entry {
    const { emitter } = this;
    const { declarations, target, types } = emitter;
    const { symbol, exportedName, module } = variable;
    if (symbol && isGivenByC(symbol) && (symbol.attributes.header || symbol.has(SymbolFlag.NoDeclaration)))
      return this.imported(variable, symbol);
    const declaration = this.pieceOf(variable);
    const name =
      exportedName ?? declarations.claim(declaration, emitter.nameOf(variable.name, module, variable.key, symbol));
    const isPerThread = variable.storage === "threadLocal" && emitter.program.isThreaded;
    const isInSection = isPerThread && usesThreadSection(emitter.options) && !symbol?.attributes.codegenDecl;
    const storage = isInSection ? `${threadSection} ` : isPerThread ? `${target.c.threadLocal} ` : "";
    const codegenDecl = symbol?.attributes.codegenDecl;
    const declarator = (): string => {
      if (!codegenDecl)
        return storage + types.alignment(symbol) + this.declarator(variable, name, qualifierOf(variable));
      emitter.needCompatibility();
      return formatDeclaration(codegenDecl, [types.name(variable.type), name]);
    };
    const exporting = symbol?.has(SymbolFlag.ExportDynamic) ? `${target.c.export} ` : "";
    // Assembly names a variable with a direct base, so the C compiler must not rename it.
    const [declared, defined] = codegenDecl
      ? [/\bstatic\b/.test(codegenDecl) ? "" : "extern ", ""]
      : exportedName || (isInSection && hasDirectBase(emitter.options))
        ? [`extern ${exporting}`, exporting]
        : ["NIM_DECLARED ", "NIM_PRIVATE "];
    declarations.write(
      declaration,
      () => `${declared}${declarator()};${isInSection ? `\n${threadAccessor(emitter, name)}` : ""}`,
    );
    const definition = declarations.definitionOf(declaration, module?.stableName ?? "");
    emitter.later(() =>
      declarations.write(definition, () => {
        declarations.need(declaration);
        return `${defined}${declarator()}${variable.initializer ? ` = ${this.initializer(variable)}` : ""};`;
      }),
    );
    return { spelling: name, isInSection, declaration };
  }
}

const qualifierOf = ({ storage, symbol }: Global): string =>
  storage === "constant" ? "const " : symbol?.has(SymbolFlag.Volatile) ? "volatile " : "";
