import { Switch } from "../../options.ts";
import type { Name } from "../../syntax/name.ts";
import type { Node } from "../../syntax/node.ts";
import type { ByteString, Position } from "../../syntax/source.ts";
import type { Intrinsic } from "./intrinsics.ts";
import type { Module } from "./program.ts";
import { voidType, type Type } from "./type.ts";

/** The ordinals are those of `NimSymKind` in `std/macros`. */
export enum SymbolKind {
  /** Made by `genSym` or a template, and not declared yet. */
  Unknown,
  Conditional,
  DynLib,
  Parameter,
  GenericParameter,
  Temporary,
  Module,
  Type,
  Var,
  Let,
  Const,
  Result,
  Proc,
  Func,
  Method,
  Iterator,
  Converter,
  Macro,
  Template,
  Field,
  EnumField,
  ForVariable,
  Label,
}

export enum SymbolFlag {
  None = 0,
  Exported = 1 << 0,
  /** A variable with static storage: one outside every routine, or `{.global.}`. */
  Global = 1 << 1,
  ThreadLocal = 1 << 2,
  /** A routine or a variable that exists at compile time only. */
  CompileTime = 1 << 3,
  ImportC = 1 << 4,
  ExportC = 1 << 5,
  /** `{.dynlib.}` without a name: exported from the shared library being built. */
  ExportDynamic = 1 << 6,
  NoDeclaration = 1 << 7,
  NoInit = 1 << 8,
  NoReturn = 1 << 9,
  Discardable = 1 << 10,
  Sink = 1 << 11,
  Cursor = 1 << 12,
  Volatile = 1 << 13,
  NoDestroy = 1 << 14,
  /** Declared, and still waiting for its body. */
  Forward = 1 << 15,
  /** Out of reach of lookup by name: made by `genSym`, by a template, or by the checker. */
  Generated = 1 << 16,
  Discriminant = 1 << 17,
  BaseMethod = 1 << 18,
  Thread = 1 << 19,
  /** A routine with generic parameters. Only its instances reach the later stages. */
  Generic = 1 << 20,
  Dirty = 1 << 21,
  Used = 1 << 22,
  /** Has an explicit `{.sideEffect.}`. */
  SideEffect = 1 << 23,
  /** A parameter named in `{.effectsOf.}`. */
  EffectsOf = 1 << 24,
  RequiresInit = 1 << 25,
  /** A lambda, or a type without a name. */
  Anonymous = 1 << 26,
  /** A variable of a routine that `{.global.}` gave static storage. It is initialised once, at start-up. */
  LocalGlobal = 1 << 27,
  ByRef = 1 << 28,
  ByCopy = 1 << 29,
}

export interface Disabled {
  readonly position: Position;
  readonly reason: ByteString;
}

/** What pragmas say about a symbol, beyond its flags. */
export interface Attributes {
  /** The C name from `importc`, `exportc` or `extern`. */
  externalName?: ByteString;
  header?: ByteString;
  /** A checked string expression, usually a literal. */
  dynlib?: Node;
  codegenDecl?: ByteString;
  inlining?: "hint" | "force" | "never";
  alignment?: number;
  bitSize?: number;
  size?: number;
  /** The host function that stands in for this routine at compile time. */
  compileTimeHook?: string;
  deprecated?: ByteString;
  /** `{.error.}`: using the symbol is an error with this message, which may be empty. */
  error?: ByteString;
  disabled?: Disabled;
  /** The lock that `{.guard.}` names. */
  guard?: Node;
  /** A template declared with `{.pragma.}`. */
  isCustomPragma?: boolean;
  /** The user's annotations on this symbol: each the `Sym` of a pragma template, or a checked call of one. */
  customPragmas?: readonly Node[];
  /** A parameter's `{constraint}` on the form of its argument. */
  constraint?: Node;
  /** A `{.magic.}` of Nim's compiler that has no counterpart here. The routine's body serves, if it has one. */
  magic?: string;
  /** The alias that a variable was declared with; for a parameter, only one of a generic instance. */
  typeAlias?: Symbol;
  /** `{.pure.}` or `{.asmNoStackFrame.}` on a routine. */
  naked?: boolean;
  /** A template whose expansion takes the position of its call. */
  callSite?: boolean;
  redefine?: boolean;
  borrow?: boolean;
  /** The `-d:` symbol whose value a constant takes: `{.intdefine.}` and its kin. */
  define?: { readonly kind: "int" | "string" | "bool" | "any"; readonly name: ByteString };
}

const noAttributes: Readonly<Attributes> = {};
let nextSymbolId = 0;

/** Every symbol made from now on has an id of at least this. */
export const symbolHorizon = (): number => nextSymbolId;

export class Symbol {
  /** Unique within a process. It depends on what was compiled before, so it never appears in generated names. */
  readonly id = nextSymbolId++;
  flags = SymbolFlag.None;
  /** For a type's symbol, the type itself. */
  type: Type = voidType;
  /** What `getImpl` shows: a `TypeDef`, `ConstDef` or `IdentDefs`, or a routine definition once one is asked for. */
  declaration: Node | undefined = undefined;
  /** A constant's value, or the default of a parameter or a field; for an enum field, the string that `$` gives. */
  value: Node | undefined = undefined;
  /** The place of a parameter or a field among its type's members. */
  index = 0;
  ordinal = 0n;
  intrinsic: Intrinsic | undefined = undefined;
  /** A routine's `result` variable. */
  result: Symbol | undefined = undefined;
  /** The switches in force at the start of a routine. */
  switches = Switch.None;
  /** For an instance of a generic routine. */
  origin: { readonly generic: Symbol; readonly arguments: readonly Type[] } | undefined = undefined;
  /** The module that a module symbol stands for. */
  imported: Module | undefined = undefined;
  attributes: Readonly<Attributes> = noAttributes;
  /** Checks the rest of a declaration that has been put off. Lookup runs it before it hands the symbol out. */
  pending: (() => void) | undefined = undefined;

  constructor(
    public kind: SymbolKind,
    public name: Name,
    public position: Position,
    /** The routine or module symbol that declares this one; for a field, the symbol of its type. */
    public owner: Symbol | undefined,
  ) {}

  has(flags: SymbolFlag): boolean {
    return (this.flags & flags) !== 0;
  }

  annotate(attributes: Attributes): void {
    this.attributes = { ...this.attributes, ...attributes };
  }

  /** Absent for built-in symbols. */
  get module(): Module | undefined {
    return this.kind === SymbolKind.Module ? this.imported : this.owner?.module;
  }

  clone(): Symbol {
    const copy = new Symbol(this.kind, this.name, this.position, this.owner);
    return Object.assign(copy, this, { id: copy.id });
  }
}

export const isRoutine = (kind: SymbolKind): boolean => kind >= SymbolKind.Proc && kind <= SymbolKind.Template;
/** A routine that exists in the generated program. */
export const isProcedure = (kind: SymbolKind): boolean => kind >= SymbolKind.Proc && kind <= SymbolKind.Converter;
export const isVariable = (kind: SymbolKind): boolean =>
  kind === SymbolKind.Var ||
  kind === SymbolKind.Let ||
  kind === SymbolKind.Parameter ||
  kind === SymbolKind.Result ||
  kind === SymbolKind.ForVariable ||
  kind === SymbolKind.Temporary;

export const isInlineIterator = (routine: Symbol): boolean =>
  routine.kind === SymbolKind.Iterator && routine.type.convention !== "closure";
