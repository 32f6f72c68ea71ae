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

/** In bytes of C. Above this, compiling in parallel saves more than the repeated declarations cost. */
const largestUnit = 120_000;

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
  if (sizeOf(definitions) <= largestUnit && !needsIsolation(emitter, byModule)) {
    return new Map([[moduleWord(mainModule), new Set(byModule.keys())]]);
  }
  const units = new Map<string, Set<Module | undefined>>();
  // File names may be compared without regard to case.
  const names = new NameTable();
  let shared = { modules: new Set<Module | undefined>(), size: Infinity };
  const byName = [...byModule].sort(([first], [second]) => (moduleWord(first) < moduleWord(second) ? -1 : 1));
  for (const [module, group] of byName) {
    if (module && !module.isLibrary) {
      units.set(names.claim(moduleWord(module).toLowerCase()), new Set([module]));
      continue;
    }
    // Library modules are many and small, so they share files.
    if (shared.size + sizeOf(group) > largestUnit) {
      shared = { modules: new Set(), size: 0 };
      units.set(names.claim("nim_library"), shared.modules);
    }
    shared.modules.add(module);
    shared.size += sizeOf(group);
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
