/**
 * The C types of Nim types. Strings, seqs and open arrays are all `NimSlice`, and a proc is a `void *` or a
 * `NimClosure`. An array is a struct, so that it can be assigned. Tuples and arrays hold every pointer as `void *`, so
 * they are told apart by shape alone.
 */
import { isClosure, isLargeSet, isPassedByPointer, isPointer, isSlice, passedParameters } from "../ir/passing.ts";
import { enumSize, setSize } from "../sem/model/layout.ts";
import { digest } from "../sem/model/stable-keys.ts";
import { SymbolFlag, type Symbol } from "../sem/model/symbol.ts";
import { hasTypeHeader, isErased, lowOrdinal, ordinalCount, representationOf } from "../sem/model/type-queries.ts";
import { typeText } from "../sem/model/type-text.ts";
import { TypeFlag, TypeKind, type Type } from "../sem/model/type.ts";
import { fail } from "../diagnostics/diagnostic.ts";
import { NodeKind } from "../syntax/node-kind.ts";
import type { Node } from "../syntax/node.ts";
import { noPosition } from "../syntax/source.ts";
import type { Declaration } from "./declarations.ts";
import type { Emitter } from "./emitter.ts";
import { identifier, plainIdentifier } from "./names.ts";

interface CType {
  readonly name: string;
  /** What makes the name known. */
  readonly mention?: Declaration;
  /** For a struct: its definition, which is written when first needed. */
  readonly complete?: () => Declaration;
}

const primitives: Partial<Record<TypeKind, string>> = {
  [TypeKind.Void]: "void",
  [TypeKind.Bool]: "NIM_BOOL",
  [TypeKind.Char]: "NU8",
  [TypeKind.Int]: "NI",
  [TypeKind.Int8]: "NI8",
  [TypeKind.Int16]: "NI16",
  [TypeKind.Int32]: "NI32",
  [TypeKind.Int64]: "NI64",
  [TypeKind.UInt]: "NU",
  [TypeKind.UInt8]: "NU8",
  [TypeKind.UInt16]: "NU16",
  [TypeKind.UInt32]: "NU32",
  [TypeKind.UInt64]: "NU64",
  [TypeKind.Float]: "NF",
  [TypeKind.Float32]: "NF32",
  [TypeKind.String]: "NimSlice",
  [TypeKind.Seq]: "NimSlice",
  [TypeKind.CString]: "char*",
  [TypeKind.Pointer]: "void*",
  [TypeKind.Nil]: "void*",
  [TypeKind.Empty]: "NU8",
};

export const isImported = (type: Type): boolean => type.symbol?.has(SymbolFlag.ImportC) === true;

export class Types {
  private readonly known = new Map<Type, CType>();
  private readonly shapes = new Map<string, CType>();

  constructor(private readonly emitter: Emitter) {}

  /** The name of a type whose values are used. */
  name(type: Type): string {
    const { name, mention, complete } = this.describe(type);
    const needed = complete?.() ?? mention;
    if (needed) this.emitter.declarations.need(needed);
    return name;
  }

  /** The name of a type that is only pointed at, or named in a prototype. */
  mention(type: Type): string {
    const { name, mention } = this.describe(type);
    if (mention) this.emitter.declarations.need(mention);
    return name;
  }

  /** How a tuple or an array stores an item. */
  itemName(type: Type): string {
    return isPointer(type) ? "void*" : this.name(type);
  }

  /** Whether a field takes no room. C has no such member, so it is left out. */
  isEmpty(type: Type): boolean {
    const stored = representationOf(type);
    return isErased(stored) || (stored.kind === TypeKind.Array && ordinalCount(stored, this.emitter.target) <= 0n);
  }

  fieldName(owner: Type, field: Symbol): string {
    if (owner.kind === TypeKind.Tuple && !isImported(owner)) return `Field${field.index}`;
    if (field.attributes.externalName) return field.attributes.externalName;
    if (isImported(owner)) return field.name.text;
    if (field.has(SymbolFlag.Generated)) return `${identifier(field.name.text)}_${field.index}`;
    // A trailing underscore keeps a name clear of the macros in any header.
    return this.emitter.mayBeNamedInC(owner.symbol)
      ? plainIdentifier(field.name.text)
      : `${identifier(field.name.text)}_`;
  }

  /** The C parameters for a Nim one, without names. */
  parameterTypes(parameter: Symbol, signature: Type): string[] {
    if (isSlice(parameter.type)) return ["void*", "NI"];
    return [this.mention(parameter.type) + (isPassedByPointer(parameter, signature, this.emitter.target) ? "*" : "")];
  }

  convention(signature: Type): string {
    const { convention } = signature;
    const isPlain =
      convention === "nimcall" || convention === "closure" || convention === "noconv" || convention === "cdecl";
    return isPlain ? "" : this.emitter.target.c.callingConventions[convention];
  }

  parameterList(signature: Type, takesEnvironment: boolean, returnsInPlace = false): string {
    const types = passedParameters(signature).flatMap((parameter) => this.parameterTypes(parameter, signature));
    if (returnsInPlace) types.unshift(`${this.mention(signature.result)}*`);
    if (takesEnvironment) types.push("void*");
    if (signature.has(TypeFlag.CVarargs)) return types.length === 0 ? "()" : `(${types.join(", ")}, ...)`;
    return `(${types.join(", ") || "void"})`;
  }

  /** The type of a pointer to code with this signature. */
  functionPointer(signature: Type): string {
    return `${this.name(signature.result)} (${this.convention(signature)}*)${this.parameterList(signature, isClosure(signature))}`;
  }

  private describe(type: Type): CType {
    let described = this.known.get(type);
    if (!described) {
      // Only a pointer can lead back to itself without a struct in between.
      if (isPointer(type)) this.known.set(type, { name: "void*" });
      this.known.set(type, (described = this.translate(type)));
    }
    return described;
  }

  private translate(type: Type): CType {
    const { target } = this.emitter;
    const { symbol } = type;
    if (symbol && isImported(type)) return this.describeImported(type, symbol);
    const primitive = primitives[type.kind];
    if (primitive) return { name: primitive };
    if (isSlice(type)) return { name: "NimSlice" };
    switch (type.kind) {
      case TypeKind.Enum:
        return {
          name: `${lowOrdinal(type, target) < 0n || enumSize(type, target) >= 4 ? "NI" : "NU"}${enumSize(type, target) * 8}`,
        };
      case TypeKind.Range:
      case TypeKind.Distinct:
      case TypeKind.Sink:
      case TypeKind.Static:
      case TypeKind.UncheckedArray:
        return this.describe(type.element);
      case TypeKind.Set:
        return isLargeSet(type, target)
          ? this.shape("Set", () => `NU8 a[${setSize(type, target)}];`)
          : { name: `NU${setSize(type, target) * 8}` };
      case TypeKind.Proc:
        return { name: isClosure(type) ? "NimClosure" : "void*" };
      case TypeKind.Ref:
      case TypeKind.Ptr:
      case TypeKind.Var:
      case TypeKind.Lent: {
        const { name, mention } = this.describe(type.element);
        return { name: `${name}*`, mention };
      }
      case TypeKind.Array:
      case TypeKind.Tuple:
        return this.describeShape(type);
      case TypeKind.Object:
        return this.describeObject(type);
      case TypeKind.TypeDesc:
        return { name: "NU8" };
      default:
        return fail(symbol?.position ?? noPosition, `a value of type '${typeText(type)}' cannot exist at run time`);
    }
  }

  private describeImported(type: Type, symbol: Symbol): CType {
    const { declarations } = this.emitter;
    const { externalName, header } = symbol.attributes;
    const isTag = /^(struct|union) \w+$/.test(externalName ?? "");
    const key = this.emitter.keys.ofType(type);
    // The library keeps headers out, and a pointer to a tagged struct needs none.
    const lateHeader = isTag && symbol.module?.isLibrary && type.has(TypeFlag.IncompleteStruct) ? header : undefined;
    const mention = declarations.write(declarations.piece(`c ${key}`), () => {
      if (header && !lateHeader) declarations.include(header, symbol.position);
      else if (/^(u?int\w+_t|ptrdiff_t|wchar_t|bool|NIM_CHAR|NCSTRING)$/.test(externalName ?? ""))
        this.emitter.needCompatibility();
      if (!header && type.kind === TypeKind.Object) this.emitter.needTypeSections(symbol.module);
      // A tag that a prototype names first would be local to that prototype.
      return isTag ? `${externalName};` : "";
    });
    const complete =
      lateHeader === undefined
        ? undefined
        : (): Declaration =>
            declarations.write(declarations.piece(`h ${key}`), () => {
              declarations.need(mention);
              declarations.include(lateHeader, symbol.position);
              return "";
            });
    return { name: externalName ?? symbol.name.text, mention, complete };
  }

  private describeShape(type: Type): CType {
    const members = (nameOf: (item: Type) => string): string => {
      const item = (each: Type): string => (isPointer(each) ? "void*" : nameOf(each));
      if (type.kind === TypeKind.Array) {
        return `${item(type.element)} a[${this.isEmpty(type) ? 1 : ordinalCount(type, this.emitter.target)}];`;
      }
      const fields = type.members.filter((field) => !this.isEmpty(field.type));
      return fields.map((field) => `${item(field.type)} Field${field.index};`).join(" ") || "char unused;";
    };
    const key = members((item) => this.describe(item).name);
    return this.shape(TypeKind[type.kind], () => members((item) => this.name(item)), key);
  }

  private shape(word: string, members: () => string, key = members()): CType {
    let described = this.shapes.get(key);
    if (!described) {
      const wanted = `${word}_${digest(key)}`;
      described = this.struct("struct", wanted, wanted, (name) => `struct ${name} { ${members()} };`);
      this.shapes.set(key, described);
    }
    return described;
  }

  private struct(keyword: string, key: string, wanted: string, define: (name: string) => string): CType {
    const { declarations } = this.emitter;
    const mention = declarations.piece(`t ${key}`);
    const name = declarations.claim(mention, wanted);
    declarations.write(mention, () => `typedef ${keyword} ${name} ${name};`);
    let definition: Declaration | undefined;
    const complete = (): Declaration =>
      definition ??
      declarations.write((definition = declarations.piece(`s ${key}`)), () => {
        declarations.need(mention);
        return define(name);
      });
    return { name, mention, complete };
  }

  private describeObject(type: Type): CType {
    const { symbol } = type;
    const { c } = this.emitter.target;
    const word = identifier((symbol?.name.text ?? "Environment").split(":")[0]);
    const exportedName = symbol?.has(SymbolFlag.ExportC) ? (symbol.attributes.externalName ?? word) : undefined;
    const key = digest(this.emitter.keys.ofType(type));
    const wanted = exportedName ?? this.emitter.nameOf(word, symbol?.module, key, type.origin ? undefined : symbol);
    const keyword = type.has(TypeFlag.Union) ? "union" : "struct";
    return this.struct(keyword, key, wanted, (name) => {
      const members = type.parent ? [`${this.name(type.parent)} Sup;`] : hasTypeHeader(type) ? ["void* m_type;"] : [];
      if (type.record) this.addRecord(type, type.record, members);
      else for (const field of type.members) this.addField(type, field, members);
      const text = `${keyword} ${name} {\n  ${members.join("\n  ") || "char unused;"}\n};`;
      return type.has(TypeFlag.Packed) ? `${c.packBegin}\n${text}\n${c.packEnd}` : text;
    });
  }

  private addRecord(owner: Type, record: Node, members: string[]): void {
    if (record.kind === NodeKind.Sym) return this.addField(owner, record.symbol, members);
    if (record.kind !== NodeKind.RecCase)
      return record.children.forEach((child) => this.addRecord(owner, child, members));
    const [tag, ...branches] = record.children;
    this.addRecord(owner, tag, members);
    const structs = branches.flatMap((branch) => {
      const fields: string[] = [];
      this.addRecord(owner, branch.last, fields);
      return fields.length === 0 ? [] : [`struct { ${fields.join(" ")} };`];
    });
    if (structs.length > 0) members.push(`union { ${structs.join(" ")} };`);
  }

  private addField(owner: Type, field: Symbol, members: string[]): void {
    if (this.isEmpty(field.type)) return;
    const { bitSize } = field.attributes;
    const qualifier = field.has(SymbolFlag.Volatile) ? "volatile " : "";
    const isOpenEnded = representationOf(field.type).kind === TypeKind.UncheckedArray;
    const bound = members.length > 0 && !owner.has(TypeFlag.Union) ? "[]" : "[1]";
    const suffix = isOpenEnded ? bound : bitSize ? ` : ${bitSize}` : "";
    members.push(
      `${this.alignment(field)}${this.name(field.type)} ${qualifier}${this.fieldName(owner, field)}${suffix};`,
    );
  }

  /** What precedes the declaration of a field or a variable with `{.align.}`. */
  alignment(symbol: Symbol | undefined): string {
    const bytes = symbol?.attributes.alignment;
    return bytes ? `${this.emitter.target.c.align.replace("$1", String(bytes))} ` : "";
  }
}
