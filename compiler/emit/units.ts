/**
 * Divides the definitions among C files. A small program is one file. A large one has a file for each module, which
 * declares only what it uses, so that an edit elsewhere leaves its text as it was.
 */
import type { GeneratedFile, GeneratedProgram } from "../result.ts";
import type { Module } from "../sem/model/program.ts";
import type { Declaration, Definition } from "./declarations.ts";
import type { Emitter } from "./emitter.ts";
import { moduleWord, NameTable } from "./names.ts";
import { prelude } from "./prelude.ts";

/** In bytes of C. An optimised program stays whole for longer, because the C compiler inlines only within a file. */
const largestSingleUnit = { plain: 150_000, optimized: 400_000 };
/** A library module with less C than this shares a file with the other small ones. */
const smallestLibraryUnit = 40_000;

/** Collects declarations so that each comes after those that it needs. */
class Ordering {
  readonly headers: Declaration[] = [];
  readonly texts: string[] = [];
  private readonly seen = new Set<Declaration>();
  private readonly repeated: Declaration[] = [];

  add(declaration: Declaration): void {
    if (this.seen.has(declaration)) return;
    this.seen.add(declaration);
    for (const needed of declaration.needs) this.add(needed);
    if (declaration.definition) this.repeated.push(declaration.definition);
    if (declaration.header) this.headers.push(declaration);
    else if (declaration.text) this.texts.push(declaration.text);
  }

  addRepeatedDefinitions(): void {
    for (const definition of this.repeated) this.add(definition);
  }
}

const sizeOf = (definitions: readonly Definition[]): number =>
  definitions.reduce((sum, { declaration }) => sum + declaration.text.length, 0);

/** Whether two of the user's modules bring C of their own, which Nim would keep apart and so may clash. */
function needsIsolation(emitter: Emitter, byModule: ReadonlyMap<Module | undefined, Definition[]>): boolean {
  const bringsC = (module: Module, definitions: Definition[]): boolean =>
    emitter.sections.some((section) => section.module === module) ||
    definitions.some(({ declaration }) =>
      [...declaration.needs].some((needed) => [...needed.needs].some((each) => each.header?.name)),
    );
  return (
    [...byModule].filter(([module, definitions]) => module && !module.isLibrary && bringsC(module, definitions))
      .length > 1
  );
}

function partition(emitter: Emitter, mainModule: Module): Map<string, Set<Module | undefined>> {
  const { definitions } = emitter.declarations;
  const byModule = new Map<Module | undefined, Definition[]>(emitter.sections.map(({ module }) => [module, []]));
  for (const definition of definitions) {
    const group = byModule.get(definition.module);
    if (group) group.push(definition);
    else byModule.set(definition.module, [definition]);
  }
  const limit = emitter.options.optimize === "none" ? largestSingleUnit.plain : largestSingleUnit.optimized;
  if (sizeOf(definitions) <= limit && !needsIsolation(emitter, byModule)) {
    return new Map([[moduleWord(mainModule), new Set(byModule.keys())]]);
  }
  const shared = new Set<Module | undefined>();
  const units = new Map([["nim_library", shared]]);
  // File names may be compared without regard to case.
  const names = new NameTable();
  names.claim("nim_library");
  for (const [module, group] of byModule) {
    if (!module || (module.isLibrary && sizeOf(group) < smallestLibraryUnit)) shared.add(module);
    else units.set(names.claim(moduleWord(module).toLowerCase()), new Set([module]));
  }
  return units;
}

export function assembleUnits(emitter: Emitter, mainModule: Module): Omit<GeneratedProgram, "dynamicLibraries"> {
  const units = partition(emitter, mainModule);
  const headers = new Set<NonNullable<Declaration["header"]>>();
  const files = [...units].map(([name, modules]): GeneratedFile => {
    const ordering = new Ordering();
    const own = emitter.declarations.definitions
      .filter(({ module }) => modules.has(module))
      .map(({ declaration }) => declaration);
    const sections = emitter.sections.filter(({ module }) => modules.has(module));
    const addSections = (place: string): void =>
      sections.filter((each) => each.place === place).forEach((each) => ordering.add(each.declaration));
    addSections("includes");
    const early = ordering.texts.splice(0);
    addSections("types");
    if (sections.length > 0) ordering.add(emitter.exports);
    addSections("rest");
    for (const definition of own) ordering.add(definition);
    ordering.addRepeatedDefinitions();
    for (const { header } of ordering.headers) if (header?.name) headers.add(header);
    const includes = ordering.headers.map(({ text }) => text);
    return {
      name: `${name}.c`,
      text: [prelude(emitter.target, units.size > 1), ...early, ...includes, ...ordering.texts, ""].join("\n"),
    };
  });
  return { files, headers: [...headers] };
}
