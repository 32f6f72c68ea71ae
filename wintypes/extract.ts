/** Stage one: turns chosen declarations, and what they depend on, into metadata entries for all CPUs. */
import { type Declaration, isBuiltin, type Scope } from "./c/scope.ts";
import { Unsupported } from "./c/tokens.ts";
import { type CType, type Entry, type Facts, mapNames, mapSignature, type Variant } from "./metadata.ts";
import { headerName } from "./read.ts";

export interface Skipped {
  name: string;
  reason: string;
}

interface Described {
  header: string;
  facts: Facts;
  /** The keys of the declarations that the facts name. */
  needs: string[];
}

/** Describes the declarations of one CPU. A tag goes by the name of its first typedef, and the two are one entry. */
class Describer {
  private readonly typedefOfTag = new Map<string, string>();
  private readonly tagOfTypedef = new Map<string, string>();

  constructor(readonly scope: Scope) {
    for (const [name, declaration] of scope.declarations) {
      if (declaration.kind !== "alias" || typeof declaration.type !== "string") continue;
      if (!/^(struct|union|enum) /.test(declaration.type) || this.typedefOfTag.has(declaration.type)) continue;
      this.typedefOfTag.set(declaration.type, name);
      this.tagOfTypedef.set(name, declaration.type);
    }
  }

  nameOf(key: string): string {
    const owner = this.scope.owners.get(key);
    const typedef = this.typedefOfTag.get(key);
    if (typedef) return typedef;
    if (owner) return `${this.nameOf(owner.parent)}.${owner.member}`;
    // What remains without a name is an enum that only declares constants.
    return key.includes("#") ? "int" : key;
  }

  /** The declaration and all that it reaches, by entry name, dependencies first. */
  closure(root: string, known: ReadonlyMap<string, unknown>): Map<string, Described> {
    const found = new Map<string, Described>();
    const entered = new Set<string>();
    const visit = (key: string): void => {
      const name = this.nameOf(key);
      if (isBuiltin(name) || known.has(name) || entered.has(name)) return;
      entered.add(name);
      const declaration = this.scope.declarations.get(this.tagOfTypedef.get(key) ?? key);
      if (!declaration) throw new Unsupported(`it uses '${name}', which has no counterpart in Nim`);
      if (declaration.kind === "unsupported" && key !== root) {
        throw new Unsupported(`it uses '${name}': ${declaration.reason}`);
      }
      const described = this.describe(declaration);
      described.needs.forEach(visit);
      found.set(name, described);
      if (declaration.kind === "enum") declaration.members.forEach(visit);
    };
    visit(root);
    return found;
  }

  private describe(declaration: Declaration): Described {
    const needs: string[] = [];
    const facts = this.factsOf(declaration, (key) => {
      needs.push(key);
      return this.nameOf(key);
    });
    return { header: headerName(declaration.file), facts, needs };
  }

  private factsOf(declaration: Declaration, rename: (key: string) => string): Facts {
    const renamed = (type: CType) => mapNames(type, rename);
    switch (declaration.kind) {
      case "unsupported":
        throw new Unsupported(declaration.reason);
      case "alias":
        return { kind: "alias", type: renamed(declaration.type), layout: this.scope.layoutOf(declaration.type) };
      case "struct":
      case "union": {
        const facts = this.scope.arrange(declaration);
        return { ...facts, fields: facts.fields.map((field) => ({ ...field, type: renamed(field.type) })) };
      }
      case "opaque":
        return { kind: "opaque" };
      case "enum":
        return { kind: "enum", members: declaration.members, layout: { size: 4, alignment: 4 } };
      case "function":
        if (declaration.body) throw new Unsupported("it is an inline function, which no DLL exports");
        return {
          kind: "function",
          symbol: declaration.symbol,
          library: declaration.library,
          signature: mapSignature(declaration.signature, rename),
        };
      case "integer":
      case "address":
        return { kind: declaration.kind, type: renamed(declaration.type), value: String(declaration.value) };
      case "float":
        return { kind: "float", value: declaration.value };
      case "text":
        return { kind: "text", value: declaration.value, wide: declaration.wide };
    }
  }
}

function fingerprint(facts: Facts | Variant): string {
  return JSON.stringify(facts, (key, value: unknown) => (key === "cpus" ? undefined : value));
}

/** Headers name calling conventions for x86 alone, but a Nim callback must have the same one on every CPU. */
function withConventionsOf(model: Facts, facts: Facts): Facts {
  const pattern = /"convention":"\w+"/g;
  const conventions = JSON.stringify(model).match(pattern);
  if (!conventions) return facts;
  return JSON.parse(JSON.stringify(facts).replace(pattern, (own) => conventions.shift() ?? own)) as Facts;
}

/** Collects entries. Give it x86 first: the other CPUs take their calling conventions from it. */
export class EntryTable {
  private readonly byName = new Map<string, Entry>();
  private readonly reasons = new Map<string, string>();

  add(name: string, header: string, scope: Scope, given: Facts): void {
    const entry = this.byName.get(name) ?? { name, header, variants: [] };
    this.byName.set(name, entry);
    const facts = entry.variants.length > 0 ? withConventionsOf(entry.variants[0], given) : given;
    const same = entry.variants.find((variant) => fingerprint(variant) === fingerprint(facts));
    if (!same) entry.variants.push({ cpus: [scope.cpu], ...facts });
    else if (!same.cpus.includes(scope.cpu)) same.cpus.push(scope.cpu);
  }

  /** Adds each named declaration with its dependencies, or notes why it cannot be added. */
  extract(scope: Scope, names: Iterable<string>): void {
    const describer = new Describer(scope);
    const added = new Map<string, Described>();
    for (const root of names) {
      try {
        for (const [name, described] of describer.closure(root, added)) {
          added.set(name, described);
          this.add(name, described.header, scope, described.facts);
        }
      } catch (error) {
        if (!(error instanceof Unsupported)) throw error;
        this.reasons.set(root, error.message);
      }
    }
  }

  get entries(): Entry[] {
    return [...this.byName.values()];
  }

  get skipped(): Skipped[] {
    return [...this.reasons].filter(([name]) => !this.byName.has(name)).map(([name, reason]) => ({ name, reason }));
  }
}
