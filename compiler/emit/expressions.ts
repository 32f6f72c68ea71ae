/** IR expressions as C. Every result is a primary or a postfix expression, or is in parentheses. */
import type { Expression, Local, Operator, VerbatimPart } from "../ir/ir.ts";
import { isPlace } from "../ir/build.ts";
import { isClosure, isCompound, isPointer, isSlice } from "../ir/passing.ts";
import { digest } from "../sem/model/stable-keys.ts";
import { layoutOf } from "../sem/model/layout.ts";
import { SymbolFlag, type Symbol } from "../sem/model/symbol.ts";
import { isFloat, isSigned, isUnsigned, isView, representationOf } from "../sem/model/type-queries.ts";
import { TypeKind, type Type } from "../sem/model/type.ts";
import type { ByteString } from "../syntax/source.ts";
import type { Emitter } from "./emitter.ts";
import { braced, floatText, integerText, quoted } from "./literals.ts";
import { isImported, type Types } from "./types.ts";

const signs: Partial<Record<Operator, string>> = {
  add: "+",
  subtract: "-",
  multiply: "*",
  divide: "/",
  remainder: "%",
  bitAnd: "&",
  bitOr: "|",
  bitXor: "^",
  and: "&&",
  or: "||",
  equal: "==",
  notEqual: "!=",
  less: "<",
  lessOrEqual: "<=",
};

type Operation = Extract<Expression, { kind: "operation" }>;

/** How a routine spells its locals. */
export interface LocalNames {
  spell(local: Local): string;
  noteAddressTaken(local: Local): void;
  readonly threadBase: () => string;
}

/** The ancestor that declares a field, and the members that lead there. */
function declarerOf(type: Type, field: Symbol): { owner: Type; prefix: string } {
  let [owner, prefix] = [type, ""];
  while (owner.parent && owner.members[field.index] !== field && !owner.members.includes(field)) {
    if (!isImported(owner)) prefix += "Sup.";
    owner = owner.parent;
  }
  return { owner, prefix };
}

export class Expressions {
  private readonly types: Types;

  constructor(
    private readonly emitter: Emitter,
    private readonly locals?: LocalNames,
  ) {
    this.types = emitter.types;
  }

  text(value: Expression): string {
    const { emitter, types } = this;
    const [first, second] = value.operands;
    switch (value.kind) {
      case "integer":
        return integerText(value.value, !isSigned(representationOf(value.type).kind));
      case "float": {
        const text = floatText(value.value, emitter.target.c.gnuBuiltins);
        return representationOf(value.type).kind === TypeKind.Float32 ? `((NF32)${text})` : text;
      }
      case "text":
        return this.literal(value.value, value.type);
      case "nil":
        return isCompound(value.type, emitter.target) ? `((${types.name(value.type)}){0})` : "((void*)0)";
      case "local":
        return (this.locals as LocalNames).spell(value.local);
      case "global":
        return this.asDeclared(
          emitter.globals.use(value.global, this.locals?.threadBase),
          value.global.type,
          value.global.symbol?.has(SymbolFlag.ImportC),
        );
      case "routine":
        return emitter.routines.use(value.routine);
      case "field":
        return this.field(first, value.field);
      case "part":
        if (value.part === "header") return `(*(void**)${this.address(first)})`;
        return `${this.text(first)}.${value.part === "length" ? "len" : value.part === "data" ? "p" : value.part}`;
      case "index":
        return this.item(first, second, value.type);
      case "dereference":
        return `(*${this.pointer(first, `${types.name(value.type)}*`)})`;
      case "address":
        return this.address(first);
      case "convert":
        return this.convert(first, value.type);
      case "pair":
        return `((${types.name(value.type)}){${this.pairMembers(value)}})`;
      case "operation":
        return this.operation(value);
      case "measure": {
        const name = types.name(value.subject);
        if (value.measure === "size") return `((NI)sizeof(${name}))`;
        if (value.measure === "alignment") return `((NI)_Alignof(${name}))`;
        return `((NI)&((${name}*)0)->${this.designator(representationOf(value.subject), value.measure)})`;
      }
      case "aggregate":
        return `((${types.name(value.type)})${this.initializer(value)})`;
    }
  }

  /** A value for a place or a parameter of the given type. */
  as(value: Expression, type: Type): string {
    if (isPointer(type)) return this.pointer(value, this.types.mention(type));
    return isCompound(type, this.emitter.target) ? this.convert(value, type) : this.text(value);
  }

  /** A pointer as the named C type, with a cast unless it is declared as that. */
  pointer(value: Expression, name: string): string {
    if (value.kind === "convert" && isPointer(value.operands[0].type)) return this.pointer(value.operands[0], name);
    const text = this.text(value);
    return (value.kind === "nil" && name === "void*") || this.declaredName(value) === name
      ? text
      : `((${name})${text})`;
  }

  /** The C type that a pointer-valued expression is known to have. */
  declaredName(value: Expression): string | undefined {
    switch (value.kind) {
      case "local":
        return this.types.mention(value.local.type);
      case "global":
        return value.global.symbol?.has(SymbolFlag.ImportC) ? undefined : this.types.mention(value.global.type);
      case "part":
        return "void*";
      case "text":
        return "char*";
      case "convert":
        return this.types.mention(value.type);
      case "field": {
        const { owner } = declarerOf(representationOf(value.operands[0].type), value.field);
        return isImported(owner)
          ? undefined
          : owner.kind === TypeKind.Tuple
            ? "void*"
            : this.types.mention(value.field.type);
      }
      case "index":
        return representationOf(value.operands[0].type).kind === TypeKind.Array ? "void*" : undefined;
      case "dereference":
        return this.types.mention(value.type);
      case "address":
        return value.operands[0].kind === "local" && !value.operands[0].local.symbol?.has(SymbolFlag.Volatile)
          ? `${this.types.mention(value.operands[0].local.type)}*`
          : undefined;
      default:
        return undefined;
    }
  }

  /** A place as the left side of an assignment. */
  place(value: Expression): string {
    if (value.kind !== "convert" || isCompound(value.type, this.emitter.target)) return this.text(value);
    return this.place(value.operands[0]);
  }

  address(place: Expression): string {
    if (place.kind === "convert" && isPlace(place)) return this.address(place.operands[0]);
    if (place.kind === "dereference") return this.text(place.operands[0]);
    let base: Expression = place;
    while (base.kind === "field" || base.kind === "part") [base] = base.operands;
    if (base.kind === "local") this.locals?.noteAddressTaken(base.local);
    const isAddressable = isPlace(place) || place.kind === "pair" || (place.kind === "text" && !isPointer(place.type));
    // A compound literal lives as long as the block around it, which is the whole routine.
    return isAddressable ? `(&${this.text(place)})` : `((${this.types.name(place.type)}[1]){${this.text(place)}})`;
  }

  private convert(value: Expression, type: Type): string {
    const { types } = this;
    const name = types.name(type);
    if (isCompound(type, this.emitter.target)) {
      const isSame = types.mention(this.declaredType(value)) === name;
      return isSame ? this.text(value) : `(*(${name}*)${this.address(value)})`;
    }
    if (isPointer(type) && isPointer(value.type)) return this.pointer(value, name);
    // C's own `char` may be signed.
    const isCChar = isImported(value.type) && value.type.kind === TypeKind.Char;
    return `((${name})${isCChar ? "(NU8)" : ""}${this.text(value)})`;
  }

  private declaredType(value: Expression): Type {
    if (value.kind === "local") return value.local.type;
    return value.kind === "global" ? value.global.type : value.kind === "field" ? value.field.type : value.type;
  }

  /** A place that C declares as an array, in the form that all other arrays have. */
  private asDeclared(text: string, type: Type, isForeign = false): string {
    const stored = representationOf(type);
    if (stored.kind === TypeKind.UncheckedArray) return `${text}[0]`;
    return isForeign && stored.kind === TypeKind.Array && !isImported(stored)
      ? `(*(${this.types.name(type)}*)${text})`
      : text;
  }

  private designator(type: Type, field: Symbol): string {
    const { owner, prefix } = declarerOf(type, field);
    return prefix + this.types.fieldName(owner, field);
  }

  private field(base: Expression, field: Symbol): string {
    const { types } = this;
    if (types.isEmpty(field.type)) return `(*(${types.name(field.type)}*)${this.address(base)})`;
    const type = representationOf(base.type);
    const { owner, prefix } = declarerOf(type, field);
    const name = types.name(base.type);
    const access =
      base.kind === "dereference" ? `${this.pointer(base.operands[0], `${name}*`)}->` : `${this.text(base)}.`;
    return this.asDeclared(access + prefix + types.fieldName(owner, field), field.type, isImported(owner));
  }

  private item(base: Expression, at: Expression, itemType: Type): string {
    const type = representationOf(base.type);
    const index = `[${this.text(at)}]`;
    const name = this.types.name(itemType);
    if (type.kind === TypeKind.Array || type.kind === TypeKind.Set) {
      this.types.name(type);
      return isImported(type) ? `((${name}*)${this.address(base)})${index}` : `${this.text(base)}.a${index}`;
    }
    if (type.kind === TypeKind.UncheckedArray) return `((${name}*)${this.address(base)})${index}`;
    return `((${name}*)${this.text(base)}${type.kind === TypeKind.CString ? "" : ".p"})${index}`;
  }

  private pairMembers({ operands: [first, second], type }: Expression): string {
    return `${isClosure(type) ? this.pointer(first, "void*") : this.text(first)}, ${this.pointer(second, "void*")}`;
  }

  /** The address of the first of some bytes that end in a zero. */
  private bytes(text: ByteString): string {
    if (text.length <= this.emitter.target.c.maxStringLiteral) return quoted(text);
    const name = `text_${digest(text)}_${text.length}`;
    const items = (): string[] => Array.from(`${text}\0`, (character) => String(character.charCodeAt(0)));
    this.emitter.declarations.needOnce(name, () => `static const NU8 ${name}[] = ${braced(items())};`);
    return `((char*)${name})`;
  }

  private literal(text: ByteString, type: Type): string {
    if (isPointer(type)) return this.bytes(text);
    const isShort = text !== "" && text.length < this.emitter.target.c.maxStringLiteral;
    return isShort ? `NIM_STRING(${text.length}, ${quoted(text)})` : `((NimSlice)${this.stringMembers(text)})`;
  }

  private stringMembers(text: ByteString): string {
    return text === "" ? "{0, 0}" : `{${text.length}, ${this.bytes(`\x80${text}`)} + 1}`;
  }

  /** A constant expression, as the initializer of static data. */
  initializer(value: Expression): string {
    if (value.kind === "text" && !isPointer(value.type)) return this.stringMembers(value.value);
    if (value.kind === "pair") return `{${this.pairMembers(value)}}`;
    if (value.kind !== "aggregate") return isPointer(value.type) ? this.pointer(value, "void*") : this.text(value);
    const type = representationOf(value.type);
    const items = value.operands.map((operand) => this.initializer(operand));
    const { members } = value;
    if (!members)
      return type.kind === TypeKind.UncheckedArray ? braced(items) : items.length === 0 ? "{0}" : `{${braced(items)}}`;
    const header = (each: Type): string => (each.parent ? `Sup.${header(each.parent)}` : "m_type");
    return braced(
      members.flatMap((member, at) => {
        if (member === "header") return `.${header(type)} = ${items[at]}`;
        if (this.types.isEmpty(member.type)) return [];
        const isCArray = isImported(type) && representationOf(member.type).kind === TypeKind.Array;
        return `.${this.designator(type, member)} = ${isCArray ? items[at].slice(1, -1) : items[at]}`;
      }),
    );
  }

  private operation(value: Operation): string {
    const { operator, operands } = value;
    const [first, second, third] = operands.map((operand) => this.text(operand));
    switch (operator) {
      case "not":
        return `(!${first})`;
      case "and":
      case "or":
      case "equal":
      case "notEqual":
      case "less":
      case "lessOrEqual":
        if (isPointer(operands[0].type) && operands[1].kind !== "nil") {
          return `(${this.pointer(operands[0], "void*")} ${signs[operator]} ${this.pointer(operands[1], "void*")})`;
        }
        return `(${first} ${signs[operator]} ${second})`;
      case "select":
        return `(${first} ? ${second} : ${third})`;
      case "countBits":
        return `${this.emitter.helper("nimCountBits")}(${first})`;
      case "capacity":
        return `(${first}.p ? ((NI*)${first}.p)[-1] : 0)`;
      case "toCString":
        return `(${first}.p ? (char*)${first}.p : "")`;
      case "inherits": {
        const { descriptorType } = this.emitter.program.runtime;
        const read = (name: string): string => {
          const field = descriptorType.members.find((each) => each.name.text === name) as Symbol;
          return `${this.pointer(operands[0], `${this.types.name(descriptorType)}*`)}->${this.designator(descriptorType, field)}`;
        };
        return `(${read("depth")} >= ${third} && ((void**)${read("ancestors")})[${third}] == ${second})`;
      }
      default:
        return this.arithmetic(value, first, second);
    }
  }

  private arithmetic({ operator, type, operands }: Operation, first: string, second: string): string {
    const stored = representationOf(type);
    if (isFloat(stored.kind)) return operator === "negate" ? `(-${first})` : `(${first} ${signs[operator]} ${second})`;
    const bits = (layoutOf(stored, this.emitter.target)?.size ?? 8) * 8;
    const name = this.types.name(type);
    // Signed overflow is undefined in C, and anything narrower than `int` would be promoted to it.
    const wrapping = bits === 64 ? "NU64" : "NU32";
    const narrowed = (text: string): string =>
      isUnsigned(stored.kind) && bits >= 32 ? `(${text})` : `((${name})(${text}))`;
    const count = (): string =>
      operands[1].kind === "integer" && operands[1].value < bits && operands[1].value >= 0n
        ? second
        : `(${second} & ${Math.max(bits, 32) - 1})`;
    switch (operator) {
      case "add":
      case "subtract":
      case "multiply":
        return narrowed(
          `(${wrapping})${first} ${signs[operator]} ${operands[1].kind === "integer" && operands[1].value >= 0n ? "" : `(${wrapping})`}${second}`,
        );
      case "shiftLeft":
        return narrowed(`(${wrapping})${first} << ${count()}`);
      case "shiftRight":
        return narrowed(`(${name})${first} >> ${count()}`);
      case "bitNot":
        return narrowed(`~(${name})${first}`);
      default:
        return `((${name})((${name})${first} ${signs[operator]} ${second}))`;
    }
  }

  /** C text from the program. Names in it mean what they would in Nim's own C. */
  verbatim(parts: readonly VerbatimPart[]): string {
    const spell = (part: VerbatimPart): string => {
      if (typeof part === "string") return part;
      if (part.kind === "type") return this.types.name(part.type);
      const type = representationOf(part.type);
      this.types.name(
        isView(type.kind) || type.kind === TypeKind.Ptr || type.kind === TypeKind.Ref ? type.element : type,
      );
      if (isSlice(type))
        return `((${this.types.name((isView(type.kind) ? type.element : type).element)}*)${this.text(part)}.p)`;
      return type.kind === TypeKind.Array && !isImported(type) ? `${this.text(part)}.a` : this.text(part);
    };
    return parts.map(spell).join("");
  }
}
