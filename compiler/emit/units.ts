/**
 * Divides the definitions among C files. A small program is one file. A large one has a file for each module, which
 * declares only what it uses, so that an edit elsewhere leaves its text as it was.
 */
import type { GeneratedFile, GeneratedProgram } from "../result.ts";
import type { CheckedProgram } from "../sem/model/program.ts";
import type { Declaration, Declarations, Section } from "./declarations.ts";
import { moduleWords, NameTable } from "./names.ts";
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
    const { definition } = declaration;
    if (definition && definition.module === undefined) this.repeated.push(definition);
    if (declaration.header) this.headers.push(declaration);
    else if (declaration.text) this.texts.push(declaration.text);
  }

  addRepeatedDefinitions(): void {
    for (const definition of this.repeated) this.add(definition);
  }
}

/** The pieces that the program needs, in the order in which its exports lead to them. */
export function neededPieces({ exports, sections }: Declarations): Set<Declaration> {
  const reached = new Set<Declaration>();
  const pending = [exports, ...sections.map(({ declaration }) => declaration)];
  const visit = (declaration: Declaration): void => {
    if (reached.has(declaration)) return;
    reached.add(declaration);
    if (declaration.definition) pending.push(declaration.definition);
    for (const needed of declaration.needs) visit(needed);
  };
  for (const declaration of pending) visit(declaration);
  return reached;
}

/** The definitions that the program has once, by the stable names of their modules. */
type Groups = ReadonlyMap<string, Declaration[]>;

const sizeOf = (definitions: readonly Declaration[]): number =>
  definitions.reduce((sum, { text }) => sum + text.length, 0);

/** Whether two of the user's modules bring C of their own, which Nim would keep apart and so may clash. */
function needsIsolation(groups: Groups, sections: readonly Section[], userModules: ReadonlySet<string>): boolean {
  const bringsC = (module: string, definitions: Declaration[]): boolean =>
    sections.some((section) => section.module === module) ||
    definitions.some(({ needs }) => [...needs].some((needed) => [...needed.needs].some((each) => each.header?.name)));
  return (
    [...groups].filter(([module, definitions]) => userModules.has(module) && bringsC(module, definitions)).length > 1
  );
}

/** The modules in each unit, by its name. */
function partition(
  definitions: readonly Declaration[],
  sections: readonly Section[],
  { modules }: CheckedProgram,
): Map<string, string[]> {
  const groups = new Map<string, Declaration[]>(sections.map(({ module }) => [module, []]));
  for (const definition of definitions) {
    const { module = "" } = definition;
    const group = groups.get(module);
    if (group) group.push(definition);
    else groups.set(module, [definition]);
  }
  const words = moduleWords(modules);
  const wordOf = (module: string): string => words.get(module) ?? module;
  const userModules = new Set(modules.filter(({ isLibrary }) => !isLibrary).map(({ stableName }) => stableName));
  if (sizeOf(definitions) <= largestUnit && !needsIsolation(groups, sections, userModules)) {
    return new Map([[wordOf(modules[modules.length - 1].stableName), [...groups.keys()]]]);
  }
  const units = new Map<string, string[]>();
  // File names may be compared without regard to case.
  const names = new NameTable();
  let shared = { modules: [] as string[], size: Infinity };
  for (const [module, group] of [...groups].sort(([first], [second]) => (wordOf(first) < wordOf(second) ? -1 : 1))) {
    if (userModules.has(module)) {
      units.set(names.claim(wordOf(module).toLowerCase()), [module]);
      continue;
    }
    // Library modules are many and small, so they share files.
    if (shared.size + sizeOf(group) > largestUnit) {
      shared = { modules: [], size: 0 };
      units.set(names.claim("nim_library"), shared.modules);
    }
    shared.modules.push(module);
    shared.size += sizeOf(group);
  }
  return units;
}

export function assembleUnits(
  declarations: Declarations,
  pieces: ReadonlySet<Declaration>,
  checked: CheckedProgram,
): Omit<GeneratedProgram, "dynamicLibraries"> {
  const definitions = [...pieces].filter(({ module }) => module !== undefined);
  const units = partition(definitions, declarations.sections, checked);
  const ownByModule = new Map<string | undefined, Declaration[]>();
  for (const modules of units.values()) {
    const own: Declaration[] = [];
    for (const module of modules) ownByModule.set(module, own);
  }
  for (const definition of definitions) ownByModule.get(definition.module)?.push(definition);
  const start = prelude(checked.options.target, units.size > 1);
  const files = [...units].map(([name, modules]): GeneratedFile => {
    const ordering = new Ordering();
    const sections = declarations.sections.filter(({ module }) => modules.includes(module));
    const addSections = (place: string): void =>
      sections.filter((each) => each.place === place).forEach((each) => ordering.add(each.declaration));
    addSections("includes");
    const early = ordering.texts.splice(0);
    addSections("types");
    if (sections.length > 0) ordering.add(declarations.exports);
    addSections("rest");
    for (const definition of ownByModule.get(modules[0]) ?? []) ordering.add(definition);
    ordering.addRepeatedDefinitions();
    const includes = new Set(ordering.headers.map(({ text }) => text));
    return { name: `${name}.c`, text: [start, ...early, ...includes, ...ordering.texts, ""].join("\n") };
  });
  return { files, headers: [...pieces].flatMap(({ header }) => (header?.name ? [header] : [])) };
}
