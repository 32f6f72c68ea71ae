/** Pieces of C, each with the pieces that must come before it. A unit is what some of them need, in that order. */
import type { Module } from "../sem/model/program.ts";
import type { ByteString, Position } from "../syntax/source.ts";

export class Declaration {
  text: ByteString = "";
  readonly needs = new Set<Declaration>();
  /** The definition that a unit must repeat if it has this declaration, because it is `static`. */
  definition: Declaration | undefined = undefined;
  /** For an `#include`. */
  header: { readonly name: string; readonly position: Position } | undefined = undefined;
}

/** A definition that the program has once. */
export interface Definition {
  readonly declaration: Declaration;
  readonly module: Module | undefined;
}

export class Declarations {
  readonly definitions: Definition[] = [];
  private current = new Declaration();
  private readonly fixed = new Map<string, Declaration>();

  /** Notes that the piece being written needs another. */
  need(declaration: Declaration): void {
    this.current.needs.add(declaration);
  }

  write(declaration: Declaration, text: () => ByteString): Declaration {
    const outer = this.current;
    this.current = declaration;
    declaration.text = text();
    this.current = outer;
    return declaration;
  }

  /** Needs the one piece that has this key. */
  needOnce(key: string, text: () => ByteString): Declaration {
    let declaration = this.fixed.get(key);
    if (!declaration) {
      this.fixed.set(key, (declaration = new Declaration()));
      this.write(declaration, text);
    }
    this.need(declaration);
    return declaration;
  }

  /** Needs what a `header` pragma names: a file, or lines for the preprocessor. */
  include(header: ByteString, position: Position): void {
    if (header === "") return;
    const isDirective = header.startsWith("#");
    const spelled = /^[<"]/.test(header) ? header : `"${header}"`;
    const text = isDirective ? header.replaceAll("`", '"') : `#include ${spelled}`;
    this.needOnce(text, () => text).header ??= { name: isDirective ? "" : header.replaceAll('"', ""), position };
  }
}
