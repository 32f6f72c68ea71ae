/** Parses the file-scope declarations of preprocessed C, in the GNU and Microsoft dialects, into a scope. */
import type { CType, Signature } from "../metadata.ts";
import { evaluate } from "./expressions.ts";
import { type Constant, type Declaration, isBuiltin, type Member, type Scope } from "./scope.ts";
import { Cursor, isIdentifier, type Token, Unsupported } from "./tokens.ts";

const typeWord = /^(void|char|short|int|long|float|double|signed|unsigned|_Bool|_Complex|__int\d+|__signed__)$/;
const ignoredWord =
  /^(_*(const|volatile|restrict|inline|forceinline|extension|unaligned|w64|ptr64)_*|extern|static|register|_Noreturn)$/;
const attributeWord = /^(__attribute__|__attribute|__declspec|__asm__|__asm|__pragma|_Alignas)$/;
const conventionWord = /^__?(cdecl|stdcall|fastcall)_*$/;
const tagWord = /^(struct|union|enum)$/;

/** What attributes and keywords around a declarator say about it. */
interface Modifiers {
  isTypedef?: boolean;
  convention?: Signature["convention"];
  alignment?: number;
  /** Set where something is met that makes the declared name unusable. */
  problem?: string;
}

interface Declarator {
  name: string;
  derive(base: CType): CType;
}

function builtinName(words: string[]): string {
  const has = (...wanted: string[]) => words.some((word) => wanted.includes(word));
  if (has("_Complex", "__int128") || (has("double") && has("long"))) return words.join(" ");
  const single = ["void", "_Bool", "float", "double"].find((word) => has(word));
  if (single) return single;
  const sign = has("unsigned") ? "unsigned " : "";
  if (has("char", "__int8")) return `${sign || (has("signed", "__signed__") ? "signed " : "")}char`;
  if (has("short", "__int16")) return `${sign}short`;
  if (has("__int64") || words.filter((word) => word === "long").length > 1) return `${sign}long long`;
  return sign + (has("long") ? "long" : "int");
}

export class DeclarationParser {
  private unnamedTags = 0;

  constructor(private readonly scope: Scope) {}

  /** A declaration that cannot be parsed is passed over: one odd construct must not hide the rest. */
  parseFile(tokens: readonly Token[]): void {
    const cursor = new Cursor(tokens);
    while (!cursor.done) {
      const start = cursor.position;
      try {
        this.declaration(cursor);
      } catch (error) {
        if (!(error instanceof Unsupported)) throw error;
        cursor.position = start;
        cursor.skipDeclaration();
      }
    }
  }

  constant(tokens: readonly Token[]): Constant {
    return evaluate(tokens, this.scope, (cursor) => this.typeName(cursor));
  }

  /** Reads a type such as `const WCHAR *`, if one comes next. */
  typeName(cursor: Cursor): CType | undefined {
    const first = cursor.peek();
    if (!this.namesType(first) && first !== "const" && first !== "volatile") return undefined;
    const modifiers: Modifiers = {};
    const base = this.specifiers(cursor, modifiers);
    const { name, derive } = this.declarator(cursor, modifiers);
    if (name) throw new Unsupported("it is a fragment of C, not a value");
    return derive(base);
  }

  private namesType(word: string): boolean {
    return typeWord.test(word) || tagWord.test(word) || this.scope.declarations.get(word)?.kind === "alias";
  }

  private integer(tokens: readonly Token[], modifiers: Modifiers): number {
    try {
      return Number(this.constant(tokens).value);
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      modifiers.problem = `a size or value in it cannot be worked out (${error.message})`;
      return 1;
    }
  }

  private declaration(cursor: Cursor): void {
    if (cursor.accept(";")) return;
    const shared: Modifiers = {};
    let base = this.specifiers(cursor, shared);
    if (cursor.accept(";")) return;
    do {
      const { file } = cursor.token;
      const modifiers = { ...shared };
      const { name, derive } = this.declarator(cursor, modifiers);
      const type = derive(base);
      const body = cursor.peek() === "{" ? cursor.group() : undefined;
      if (cursor.accept("=")) cursor.until(",", ";");
      // The first declaration stands. One that is made of its own, undeclared name would be a cycle.
      if (!this.scope.declarations.has(name) && this.scope.innermost(type) !== name) {
        this.scope.declarations.set(name, this.describe(name, type, modifiers, file, body));
        this.claimTag(base, name, "target");
      }
      if (body) return;
      // In `typedef long A, *PA`, PA points to an A, whatever A is on another CPU.
      if (modifiers.isTypedef && type === base && typeof base === "string" && isBuiltin(base)) base = name;
    } while (cursor.accept(","));
    cursor.expect(";");
  }

  private describe(name: string, type: CType, modifiers: Modifiers, file: string, body?: Token[]): Declaration {
    if (modifiers.problem) return { kind: "unsupported", reason: modifiers.problem, file };
    if (modifiers.isTypedef) {
      const tag = typeof type === "string" && type.includes(" ") ? this.scope.declarations.get(type) : undefined;
      if (modifiers.alignment && (tag?.kind === "struct" || tag?.kind === "union")) tag.alignment = modifiers.alignment;
      // DECLARE_HANDLE gives each handle a dummy struct. Microsoft documents them all as HANDLE, and so do we.
      const isHandle = typeof type !== "string" && "pointer" in type && type.pointer === `struct ${name}__`;
      return { kind: "alias", type: isHandle && this.scope.declarations.has("HANDLE") ? "HANDLE" : type, file };
    }
    const resolved = this.scope.resolve(type);
    if (typeof resolved === "string" || !("signature" in resolved)) {
      return { kind: "unsupported", reason: "it is a variable", file };
    }
    return { kind: "function", symbol: name, signature: resolved.signature, body, file };
  }

  private claimTag(type: CType, parent: string, member: string): void {
    if (typeof type === "string" && type.includes("#") && !this.scope.owners.has(type)) {
      this.scope.owners.set(type, { parent, member });
    }
  }

  /** Passes over qualifiers and attributes, noting those that matter. */
  private modifiers(cursor: Cursor, modifiers: Modifiers): void {
    for (;;) {
      const word = cursor.peek();
      if (word === "typedef") modifiers.isTypedef = true;
      else if (conventionWord.test(word)) this.noteConvention(word, modifiers);
      else if (!ignoredWord.test(word) && !attributeWord.test(word)) return;
      cursor.next();
      if (attributeWord.test(word) && cursor.peek() === "(") this.attribute(new Cursor(cursor.group()), modifiers);
    }
  }

  private noteConvention(word: string, modifiers: Modifiers): void {
    modifiers.convention = word.includes("std") ? "stdcall" : word.includes("fast") ? "fastcall" : "cdecl";
  }

  private attribute(cursor: Cursor, modifiers: Modifiers): void {
    while (!cursor.done) {
      const word = cursor.next().replace(/^_+|_+$/g, "");
      if (conventionWord.test(`__${word}`)) this.noteConvention(word, modifiers);
      else if (word === "vector_size" || word === "mode") modifiers.problem = "it is a vector or machine-mode type";
      else if (word === "packed") modifiers.problem = "it is packed by an attribute rather than by #pragma pack";
      else if (word === "aligned" || word === "align") {
        modifiers.alignment = cursor.peek() === "(" ? this.integer(cursor.group(), modifiers) : 16;
      }
    }
  }

  private specifiers(cursor: Cursor, modifiers: Modifiers): CType {
    const words: string[] = [];
    let named: CType | undefined;
    for (;;) {
      this.modifiers(cursor, modifiers);
      const word = cursor.peek();
      if (typeWord.test(word) && !named) words.push(cursor.next());
      else if (named || words.length > 0) return named ?? builtinName(words);
      else if (tagWord.test(word)) named = this.tag(cursor);
      else if (word === "__builtin_va_list" && cursor.next()) named = { pointer: "void" };
      else if (isIdentifier(word)) named = cursor.next();
      else throw new Unsupported(`expected a type at '${word}'`);
    }
  }

  private tag(cursor: Cursor): string {
    const { file, pack } = cursor.token;
    const kind = cursor.next();
    const modifiers: Modifiers = {};
    this.modifiers(cursor, modifiers);
    const key = `${kind} ${isIdentifier(cursor.peek()) ? cursor.next() : `#${this.unnamedTags++}`}`;
    const { declarations } = this.scope;
    if (!declarations.has(key)) declarations.set(key, { kind: "opaque", file });
    if (cursor.peek() !== "{") return key;
    const body = new Cursor(cursor.group());
    if (kind === "enum") {
      declarations.set(key, { kind, members: this.enumerators(body, key, file), file });
      return key;
    }
    const members = this.members(body, key, modifiers);
    while (cursor.peek().startsWith("__attribute") && cursor.next()) {
      this.attribute(new Cursor(cursor.group()), modifiers);
    }
    const { alignment, problem } = modifiers;
    if (problem) declarations.set(key, { kind: "unsupported", reason: problem, file });
    else declarations.set(key, { kind: kind === "union" ? kind : "struct", members, pack, alignment, file });
    return key;
  }

  private enumerators(cursor: Cursor, type: string, file: string): string[] {
    const names: string[] = [];
    let value = 0;
    let problem: string | undefined;
    while (!cursor.done) {
      const name = cursor.next();
      const modifiers: Modifiers = {};
      this.modifiers(cursor, modifiers);
      if (cursor.accept("=")) {
        value = this.integer(cursor.until(","), modifiers);
        problem = modifiers.problem;
      }
      cursor.accept(",");
      // The type is `int` until the closing brace, so that later members can compute with it.
      const constant = { kind: "integer", type: "int", value: BigInt.asIntN(32, BigInt(value++)), file } as const;
      this.scope.declarations.set(name, problem ? { kind: "unsupported", reason: problem, file } : constant);
      if (!problem) names.push(name);
    }
    for (const name of names) {
      const member = this.scope.declarations.get(name);
      if (member?.kind === "integer") member.type = type;
    }
    return names;
  }

  private members(cursor: Cursor, parent: string, ofRecord: Modifiers): Member[] {
    const members: Member[] = [];
    let unnamed = 0;
    while (!cursor.done) {
      if (cursor.accept(";")) continue;
      const shared: Modifiers = {};
      const base = this.specifiers(cursor, shared);
      do {
        const modifiers = { ...shared };
        const { name, derive } = this.declarator(cursor, modifiers);
        const member: Member = { name: name || `anonymous${++unnamed}`, type: derive(base) };
        if (cursor.accept(":")) member.bits = this.integer(cursor.until(",", ";"), modifiers);
        else if (!name) member.anonymous = true;
        if (modifiers.alignment) member.alignment = modifiers.alignment;
        ofRecord.problem ??= modifiers.problem;
        this.claimTag(base, parent, member.name);
        members.push(member);
      } while (cursor.accept(","));
      cursor.expect(";");
    }
    return members;
  }

  /** C's declarators read inside out: pointers bind last, and a bracketed declarator first. */
  private declarator(cursor: Cursor, modifiers: Modifiers): Declarator {
    const steps: ((type: CType) => CType)[] = [];
    for (this.modifiers(cursor, modifiers); cursor.accept("*"); this.modifiers(cursor, modifiers)) {
      steps.push((type) => ({ pointer: type }));
    }
    let inner: Declarator = { name: "", derive: (type) => type };
    if (isIdentifier(cursor.peek())) inner.name = cursor.next();
    else if (cursor.peek() === "(" && !this.startsParameters(cursor.peek(1))) {
      inner = this.declarator(new Cursor(cursor.group()), modifiers);
    }
    const pointers = steps.length;
    while (cursor.peek() === "(" || cursor.peek() === "[") steps.splice(pointers, 0, this.suffix(cursor, modifiers));
    this.modifiers(cursor, modifiers);
    return { name: inner.name, derive: (base) => inner.derive(steps.reduce((type, step) => step(type), base)) };
  }

  private startsParameters(word: string): boolean {
    return word === ")" || word === "const" || this.namesType(word);
  }

  private suffix(cursor: Cursor, modifiers: Modifiers): (type: CType) => CType {
    if (cursor.peek() === "[") {
      const bound = cursor.group();
      const length = bound.length > 0 ? this.integer(bound, modifiers) : 0;
      return (type) => ({ array: type, length });
    }
    const parameters = this.parameters(new Cursor(cursor.group()));
    return (returns) => ({ signature: { returns, convention: modifiers.convention ?? "cdecl", ...parameters } });
  }

  private parameters(cursor: Cursor): Pick<Signature, "parameters" | "variadic"> {
    const parameters: Signature["parameters"] = [];
    while (!cursor.done) {
      if (cursor.accept("...")) return { parameters, variadic: true };
      const modifiers: Modifiers = {};
      const base = this.specifiers(cursor, modifiers);
      const { name, derive } = this.declarator(cursor, modifiers);
      const type = derive(base);
      const resolved = this.scope.resolve(type);
      if (typeof resolved === "string" || "pointer" in resolved) {
        if (resolved !== "void") parameters.push({ name, type });
      } else {
        // An array or a function is passed as a pointer.
        parameters.push({ name, type: { pointer: "array" in resolved ? resolved.array : type } });
      }
      if (!cursor.done) cursor.expect(",");
    }
    return { parameters };
  }
}
