/** The state of writing one program as C. Only what the roots lead to is written, and each thing once. */
import type { Profile } from "../../targets/profile.ts";
import { Routine, type Program, type TopLevelText } from "../ir/ir.ts";
import type { CompilerOptions } from "../options.ts";
import { SymbolFlag, type Symbol } from "../sem/model/symbol.ts";
import { noPosition } from "../syntax/source.ts";
import { Declaration, Declarations } from "./declarations.ts";
import { Expressions } from "./expressions.ts";
import { declaredMacro, namesDeclaredIn } from "./foreign.ts";
import { Globals } from "./globals.ts";
import { quoted } from "./literals.ts";
import { NameTable } from "./names.ts";
import { compatibilityMacros, helpers } from "./prelude.ts";
import { Routines } from "./routines.ts";
import { Types } from "./types.ts";
import type { Module } from "../sem/model/program.ts";

/** Top-level C text, and where in its unit it goes. */
export interface Section {
  readonly declaration: Declaration;
  readonly module: Module;
  readonly place: "includes" | "types" | "rest";
}

export class Emitter {
  readonly target: Profile;
  readonly declarations = new Declarations();
  readonly names = new NameTable();
  readonly types = new Types(this);
  readonly routines = new Routines(this);
  readonly globals = new Globals(this);
  readonly sections: Section[] = [];
  /** What declares the program's exported symbols, which C text may name without backticks. */
  readonly exports = new Declaration();
  private readonly work: (() => void)[] = [];
  private readonly namesInText: ReadonlySet<string>;
  private readonly userWritesC: boolean;

  constructor(
    readonly program: Program,
    readonly options: CompilerOptions,
  ) {
    this.target = options.target;
    const texts = program.topLevelText.flatMap(({ parts }) => parts.filter((part) => typeof part === "string"));
    this.namesInText = new Set(texts.flatMap(namesDeclaredIn));
    this.userWritesC = [...program.verbatimModules].some((module) => !module.isLibrary);
  }

  run(): void {
    const { program, declarations } = this;
    for (const { module, parts } of program.topLevelText) {
      const marker = /^\s*\/\*(INCLUDE|TYPE)SECTION\*\//.exec(typeof parts[0] === "string" ? parts[0] : "")?.[1];
      this.sections.push({
        declaration: new Declaration(),
        module,
        place: marker === "INCLUDE" ? "includes" : marker ? "types" : "rest",
      });
    }
    declarations.write(this.exports, () => {
      for (const root of program.roots) {
        if (root instanceof Routine) this.routines.use(root);
        else this.globals.use(root);
      }
      return "";
    });
    program.topLevelText.forEach((text, at) => this.writeSection(this.sections[at], text));
    const { onLoad } = program;
    if (onLoad) {
      const declaration = declarations.write(new Declaration(), () => this.loadHook(this.routines.use(onLoad)));
      declarations.definitions.push({ declaration, module: onLoad.module });
    }
    for (const work of this.work) work();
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
    for (const section of this.sections) {
      if (section.module === module && section.place !== "rest") this.declarations.need(section.declaration);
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
    this.declarations.needOnce("compatibility", () => compatibilityMacros(this.target)).header ??= {
      name: "",
      position: noPosition,
    };
  }

  helper(name: keyof typeof helpers): string {
    this.declarations.needOnce(name, () => helpers[name](this.target));
    return name;
  }

  memoryFunction(name: "memcpy" | "memset"): string {
    return this.target.c.gnuBuiltins ? `__builtin_${name}` : this.helper(name);
  }

  isDeclaredInText(name: string): boolean {
    return this.namesInText.has(name);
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
