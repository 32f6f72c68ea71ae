/** The state of writing one program as C. Only what the roots lead to is written, and each thing once. */
import type { Profile } from "../../targets/profile.ts";
import { Routine, type Program, type TopLevelText } from "../ir/ir.ts";
import type { CompilerOptions } from "../options.ts";
import type { CheckedProgram, Module } from "../sem/model/program.ts";
import type { StableKeys } from "../sem/model/stable-keys.ts";
import { SymbolFlag, type Symbol } from "../sem/model/symbol.ts";
import { Declaration, Declarations, type Section } from "./declarations.ts";
import { Expressions } from "./expressions.ts";
import { declaredMacro, namesDeclaredIn } from "./foreign.ts";
import { Globals } from "./globals.ts";
import { quoted } from "./literals.ts";
import { identifier, moduleWords } from "./names.ts";
import { compatibilityMacros, helpers } from "./prelude.ts";
import { Routines } from "./routines.ts";
import { Types } from "./types.ts";

export class Emitter {
  readonly options: CompilerOptions;
  readonly target: Profile;
  readonly keys: StableKeys;
  readonly types = new Types(this);
  readonly routines = new Routines(this);
  readonly globals = new Globals(this);
  /** Whether a routine's IR is still wanted once its C is written. */
  readonly keepsIr: boolean;
  private readonly work: (() => void)[] = [];
  private readonly moduleWords: ReadonlyMap<string, string>;
  private readonly userWritesC: boolean;

  constructor(
    readonly program: Program,
    checked: CheckedProgram,
    readonly declarations: Declarations,
  ) {
    this.options = checked.options;
    this.target = checked.options.target;
    this.keys = checked.keys;
    this.keepsIr = checked.isDefined("nimtsListIr");
    this.moduleWords = moduleWords(checked.modules);
    this.userWritesC = [...program.verbatimModules].some((module) => !module.isLibrary);
  }

  writeProgram(): void {
    const { program, declarations } = this;
    for (const [at, { module, parts }] of program.topLevelText.entries()) {
      const marker = /^\s*\/\*(INCLUDE|TYPE)SECTION\*\//.exec(typeof parts[0] === "string" ? parts[0] : "")?.[1];
      declarations.sections.push({
        declaration: declarations.piece(`section ${at}`),
        module: module.stableName,
        place: marker === "INCLUDE" ? "includes" : marker ? "types" : "rest",
      });
      const texts = parts.filter((part) => typeof part === "string");
      for (const name of texts.flatMap(namesDeclaredIn)) declarations.namesInText.add(name);
    }
    declarations.write(declarations.exports, () => {
      for (const root of program.roots) {
        if (root instanceof Routine) this.routines.use(root);
        else this.globals.use(root);
      }
      const { onLoad } = program;
      if (onLoad) {
        const hook = declarations.needOnce("load hook", () => "");
        const definition = declarations.definitionOf(hook, onLoad.module?.stableName ?? "");
        declarations.write(definition, () => this.loadHook(this.routines.use(onLoad)));
      }
      return "";
    });
    program.topLevelText.forEach((text, at) => this.writeSection(declarations.sections[at], text));
    for (const work of this.work) work();
  }

  /** Writes some routines over what an earlier build wrote for them, and whatever else they now need. */
  writeRoutines(routines: readonly Routine[]): void {
    this.declarations.write(new Declaration(), () => routines.map((routine) => this.routines.use(routine)).join());
    for (const work of this.work) work();
  }

  /** The C name of something in a module. It has the key in it, unless the symbol's own name is enough. */
  nameOf(name: string, module: Module | undefined, key: string, symbol?: Symbol): string {
    const word = module ? this.moduleWords.get(module.stableName) : "nim";
    const isPlain = key === "" || (symbol !== undefined && this.keys.isKnownByName(symbol));
    return `${identifier(name)}__${word}${isPlain ? "" : `__${key}`}`;
  }

  later(work: () => void): void {
    this.work.push(work);
  }

  private loadHook(initialize: string): string {
    if (this.target.os !== "windows")
      return `__attribute__((constructor)) static void nimOnLoad(void) { ${initialize}(); }`;
    const { stdcall } = this.target.c.callingConventions;
    return `int ${stdcall} DllMain(void* module, unsigned long reason, void* reserved) { if (reason == 1) ${initialize}(); return 1; }`;
  }

  private writeSection({ declaration }: Section, { parts, isAssembly }: TopLevelText): void {
    const declared = new Set(parts.flatMap((part) => (typeof part === "string" ? namesDeclaredIn(part) : [])));
    const macros = [...declared].map((name) => `\n#define ${declaredMacro(name)}`).join("");
    this.declarations.write(
      declaration,
      () => this.verbatimText(new Expressions(this).verbatim(parts), isAssembly) + macros,
    );
  }

  /** Needs the C text that declares a module's types, since generic code that uses them may be in another unit. */
  needTypeSections(module: Module | undefined): void {
    for (const section of this.declarations.sections) {
      if (section.module === module?.stableName && section.place !== "rest")
        this.declarations.need(section.declaration);
    }
  }

  /** The C for an `emit` or an `asm` whose names have been filled in. */
  verbatimText(text: string, isAssembly: boolean): string {
    if (/\b(N_[A-Z]|NIM_[A-Z]|NCSTRING|NULL|bool|true|false|size_t|u?int\w+_t)/.test(text)) this.needCompatibility();
    if (!isAssembly) return text;
    if (this.target.cc === "vcc") return `__asm {\n${text}\n}`;
    const lines = text
      .split("\n")
      .map((line) => line.trim())
      .filter(Boolean);
    return `__asm__(${lines.map((line) => (/^[":]/.test(line) ? line : quoted(`${line}\n`))).join("\n") || '""'});`;
  }

  needCompatibility(): void {
    this.declarations.needOnce("compatibility", () => compatibilityMacros(this.target)).header = { name: "", file: "" };
  }

  helper(name: keyof typeof helpers): string {
    this.declarations.needOnce(name, helpers[name]);
    return name;
  }

  memoryFunction(name: "memcpy" | "memset"): string {
    return this.target.c.gnuBuiltins ? `__builtin_${name}` : this.helper(name);
  }

  isDeclaredInText(name: string): boolean {
    return this.declarations.namesInText.has(name);
  }

  /** Whether C text may rely on the names of a type's fields. */
  mayBeNamedInC(type: Symbol | undefined): boolean {
    const module = type?.module;
    if (!module) return false;
    return (
      type.has(SymbolFlag.ExportC) || (module.isLibrary ? this.program.verbatimModules.has(module) : this.userWritesC)
    );
  }
}
