/** Pieces of C, each with the pieces that must come before it. A unit is what some of them need, in that order. */
import type { ByteString, Position } from "../syntax/source.ts";

export class Declaration {
  text: ByteString = "";
  readonly needs = new Set<Declaration>();
  /** The C name that it declares, where no other piece may declare the same. */
  name: string | undefined = undefined;
  /** What defines the routine or the variable that it declares. */
  definition: Declaration | undefined = undefined;
  /**
   * For a definition that the program has once: the stable name of its module, or "" for none. Any other is `static`,
   * and is repeated in each unit that has its declaration.
   */
  module: string | undefined = undefined;
  /** For an `#include`: the header as the pragma names it, and the file that has the pragma. */
  header: { readonly name: string; readonly file: string } | undefined = undefined;

  /** The same piece has the same id in every build. */
  constructor(readonly id = "") {}
}

/** Top-level C text, and where in its unit it goes. */
export interface Section {
  readonly declaration: Declaration;
  readonly module: string;
  readonly place: "includes" | "types" | "rest";
}

export class Declarations {
  readonly sections: Section[] = [];
  /** The names that the sections appear to declare. */
  readonly namesInText = new Set<string>();
  /** False once a name had to be numbered, which another build may do in another order. */
  hasStableNames = true;
  private current = new Declaration();
  private readonly byId = new Map<string, Declaration>();
  private readonly byName = new Map<string, Declaration>();
  private readonly fixed = new Map<string, Declaration>();

  /** What declares the program's exported symbols, which C text may name without backticks. All else hangs from it. */
  get exports(): Declaration {
    return this.piece("exports");
  }

  /** The piece with an id, which may be empty so far, or hold what an earlier build wrote. */
  piece(id: string): Declaration {
    let declaration = this.byId.get(id);
    if (!declaration) this.byId.set(id, (declaration = new Declaration(id)));
    return declaration;
  }

  /** Gives a piece the C name that it wants, with a number if another has that. */
  claim(declaration: Declaration, wanted: string): string {
    let name = wanted;
    for (let count = 1; (this.byName.get(name) ?? declaration) !== declaration; count++) name = `${wanted}_${count}`;
    if (name !== wanted) this.hasStableNames = false;
    this.byName.set(name, declaration);
    return (declaration.name = name);
  }

  /** The piece that defines what `declaration` declares. Without a module it is repeated. */
  definitionOf(declaration: Declaration, module: string | undefined): Declaration {
    return (declaration.definition = Object.assign(this.piece(`${declaration.id}=`), { module }));
  }

  /** Notes that the piece being written needs another. */
  need(declaration: Declaration): void {
    this.current.needs.add(declaration);
  }

  write(declaration: Declaration, text: () => ByteString): Declaration {
    const outer = this.current;
    this.current = declaration;
    declaration.needs.clear();
    declaration.text = text();
    this.current = outer;
    return declaration;
  }

  /** Needs the one piece that has this key. */
  needOnce(key: string, text: () => ByteString): Declaration {
    let declaration = this.fixed.get(key);
    if (!declaration) {
      this.fixed.set(key, (declaration = this.piece(key)));
      this.write(declaration, text);
    }
    this.need(declaration);
    return declaration;
  }

  /** Needs what a `header` pragma names: a file, or lines for the preprocessor. */
  include(header: ByteString, { file }: Position): void {
    if (header === "") return;
    const isDirective = header.startsWith("#");
    const spelled = /^[<"]/.test(header) ? header : `"${header}"`;
    const text = isDirective ? header.replaceAll("`", '"') : `#include ${spelled}`;
    const name = isDirective ? "" : header.replaceAll('"', "");
    this.needOnce(`${text} ${file.path}`, () => text).header = { name, file: file.path };
  }
}
