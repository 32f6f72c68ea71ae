import type { Node } from "../../syntax/node.ts";
import type { Symbol } from "./symbol.ts";

/** Each kind's comment names the fields of `Type` that it uses. An alias is the very type that it names. */
export enum TypeKind {
  Void,
  /** `members`: `false` and `true`. */
  Bool,
  Char,
  /** `members`, each with its `ordinal`. */
  Enum,
  Int,
  Int8,
  Int16,
  Int32,
  Int64,
  UInt,
  UInt8,
  UInt16,
  UInt32,
  UInt64,
  /** Both `float` and `float64`. */
  Float,
  Float32,
  String,
  CString,
  Pointer,
  /** The type of `nil` before it meets another type. */
  Nil,
  /** The element type of `[]`, `@[]` and `{}` before they meet another type. */
  Empty,
  /** `element` is the base, and `bounds` two literals. */
  Range,
  /** `index`, `element`. */
  Array,
  /** `element`, like every kind down to `Lent`. */
  UncheckedArray,
  OpenArray,
  /** The same as `OpenArray` after checking. `expression` names the conversion that its arguments go through. */
  Varargs,
  Seq,
  Set,
  Distinct,
  Ref,
  Ptr,
  /** Also `out T`, with `TypeFlag.Out`. */
  Var,
  Lent,
  /** `members`. Unless `TypeFlag.Named` is set, they are called `Field0`, `Field1`, ... */
  Tuple,
  /** `parent`; `members` lists its own fields in order, and `record` gives their variant structure. */
  Object,
  /** `members` are the parameters; `result`, `convention`, `effects`, `routine`. `expression` lists its custom pragmas. */
  Proc,

  // The kinds below belong to compile time: no value in the generated program has one.

  /** The type of a type. `element` is that type, or void for plain `typedesc`. */
  TypeDesc,
  /** `static[element]`. As a generic argument, `expression` holds the constant. */
  Static,
  Untyped,
  Typed,
  /** `auto` and `any`. */
  Auto,
  /** `sink element`, until a parameter declaration turns it into `SymbolFlag.Sink`. */
  Sink,
  /** `iterable[element]`. */
  Iterable,
  /** `element` is its constraint, or void. */
  GenericParameter,
  /** A generic type without arguments. `members` are its parameters, and `classKind` the kind of its instances. */
  Generic,
  /** `origin` with arguments that are not all known yet. */
  Invocation,
  /** A built-in type class such as `object` or `seq`: every type whose kind is `classKind`. */
  Class,
  /** `Ordinal[element]`. */
  Ordinal,
  /** `operands`. */
  Or,
  And,
  /** `element`. */
  Not,
  /** `expression` is the `TypeClassTy` node. */
  Concept,
  /** `expression` gives a type once the generic parameters in it are known. */
  Deferred,
}

export enum TypeFlag {
  None = 0,
  /** An object that has a run-time type header: it is `{.inheritable.}` or has a parent. */
  Inheritable = 1 << 0,
  Final = 1 << 1,
  /** An enum whose fields need its name, or an inheritable object without a header. */
  Pure = 1 << 2,
  Acyclic = 1 << 3,
  Packed = 1 << 4,
  Union = 1 << 5,
  ByCopy = 1 << 6,
  ByRef = 1 << 7,
  IncompleteStruct = 1 << 8,
  CompleteStruct = 1 << 9,
  RequiresInit = 1 << 10,
  NotNil = 1 << 11,
  /** A tuple with field names. */
  Named = 1 << 12,
  /** An enum whose ordinals are not consecutive. */
  Holes = 1 << 13,
  Out = 1 << 14,
  Iterator = 1 << 15,
  /** A proc type that takes C's `...`. */
  CVarargs = 1 << 16,
  /** Declared so. What is inferred comes from the effect analysis. */
  NoSideEffect = 1 << 17,
  GcSafe = 1 << 18,
  ExplicitConvention = 1 << 19,
  /** The `ref` type of syntax trees in compile-time code. */
  NimNode = 1 << 20,
  /** A distinct type with `{.borrow: `.`.}`. */
  BorrowsFields = 1 << 21,
  /** Its declaration has not been checked to the end. */
  Incomplete = 1 << 22,
  /** `distinct C` in a signature: each use of the class may match another type. */
  BindsMany = 1 << 23,
  /** A generic parameter made for a parameter whose type is a class. */
  Implicit = 1 << 24,
  Sendable = 1 << 25,
  /** A parameter of a concept, while a match works out what it stands for. */
  Inferred = 1 << 26,
  /** `T` in `[T: typedesc]`: a parameter of type `T` takes the type itself. */
  NamesType = 1 << 27,
  /** A proc type written with `{.inline.}`. It is `nimcall` in all but its text. */
  WrittenInline = 1 << 28,
}

export type Convention =
  "nimcall" | "closure" | "cdecl" | "stdcall" | "safecall" | "syscall" | "fastcall" | "thiscall" | "noconv";

/** The effect lists that a routine or a proc type declares. An absent list allows anything. */
export interface DeclaredEffects {
  raises?: Type[];
  tags?: Type[];
  forbids?: Type[];
}

/** The generic type and the arguments that an instance was made from. */
export interface Origin {
  readonly generic: Type;
  readonly arguments: readonly Type[];
}

let nextTypeId = 0;
const noMembers: never[] = [];

export class Type {
  readonly id = nextTypeId++;
  kind: TypeKind;
  flags = TypeFlag.None;
  /** The declaration that named this type. It carries `importc`, `header`, `size` and the like. */
  symbol: Symbol | undefined = undefined;
  /** The fields that a kind does not use hold `voidType`. */
  element: Type;
  index: Type;
  result: Type;
  /** The object type that an object inherits from, never a `ref` to it. */
  parent: Type | undefined = undefined;
  members: Symbol[] = noMembers;
  operands: Type[] = noMembers;
  bounds: Node[] = noMembers;
  /** `RecList(Sym | RecCase(Sym, OfBranch(labels..., RecList)..., Else(RecList)))`, with labels as in a checked `case`. */
  record: Node | undefined = undefined;
  expression: Node | undefined = undefined;
  origin: Origin | undefined = undefined;
  convention: Convention = "nimcall";
  effects: DeclaredEffects | undefined = undefined;
  /** The routine whose own signature this proc type is. */
  routine: Symbol | undefined = undefined;
  classKind: TypeKind = TypeKind.Void;
  /** Remembers `isPattern`. */
  knownAsPattern: boolean | undefined = undefined;

  constructor(kind: TypeKind, element?: Type) {
    const nothing = kind === TypeKind.Void ? this : voidType;
    this.kind = kind;
    this.element = element ?? nothing;
    this.index = nothing;
    this.result = nothing;
  }

  has(flags: TypeFlag): boolean {
    return (this.flags & flags) !== 0;
  }

  /** A new type with the same structure. It shares its members with this one. */
  clone(): Type {
    const copy = new Type(this.kind);
    return Object.assign(copy, this, { id: copy.id, knownAsPattern: undefined });
  }
}

export const voidType: Type = new Type(TypeKind.Void);
