/**
 * The form between the checked tree and C. A routine is a flat list of statements joined by labels. Expressions have
 * no effects, so every call, check and copy is a statement. Values keep their Nim types.
 */
import type { Module } from "../sem/model/program.ts";
import type { Symbol } from "../sem/model/symbol.ts";
import type { Type } from "../sem/model/type.ts";
import { toByteString, type ByteString, type Position } from "../syntax/source.ts";

/** How a running program names a source file: without its folder, so that builds are the same everywhere. */
export const fileNameOf = ({ file }: Position): ByteString => toByteString(file.path.replace(/^.*[/\\]/, ""));

export class Local {
  /** It must destroy its value, and so may give it away. */
  owns = false;
  /** The program takes its address with `addr` or names it in C text, so no pass sees all its uses. */
  escapes = false;
  /** Absent for a temporary. */
  symbol: Symbol | undefined = undefined;
  isParameter = false;
  /** A temporary that its scope owned until something else took its value over. */
  isHandedOn = false;

  constructor(
    readonly name: ByteString,
    readonly type: Type,
  ) {}
}

export class Global {
  /** A constant expression. Without one, the variable starts as zero. */
  initializer: Expression | undefined = undefined;
  /** A C name that others rely on. */
  exportedName: ByteString | undefined = undefined;
  symbol: Symbol | undefined = undefined;

  constructor(
    readonly name: ByteString,
    readonly type: Type,
    /** `data` is constant and has no identity, so each unit may have a copy. */
    readonly storage: "variable" | "threadLocal" | "constant" | "data",
    readonly module: Module | undefined,
    /** Among the globals of its name and module, the same in every build. */
    readonly key = "",
  ) {}
}

export class Label {
  /** Its place in the body, as of the last `indexLabels`. */
  index = -1;
}

/** A need of one routine that changes the C of others. What follows a word is a key or a name. */
export type Demand =
  "frames" | "threads" | "callbacks" | "deepCopy" | `${"address" | "global" | "library" | "verbatim"} ${string}`;

export class Routine {
  /** One for each member of the signature that is not erased, then the environment of a closure. */
  parameters: Local[] = [];
  /** Absent for a routine that C defines. */
  body: Statement[] | undefined = undefined;
  symbol: Symbol | undefined = undefined;
  inlining: "hint" | "force" | "never" | undefined = undefined;
  /** Made by the compiler for a type, and repeated in each unit that needs it. */
  isDerived = false;
  /** A C name that others rely on. */
  exportedName: ByteString | undefined = undefined;
  /** What a stack trace calls it. Absent if it keeps no frame. */
  frame: { readonly name: ByteString; readonly position: Position } | undefined = undefined;
  canRaise = false;
  /** Its address is taken, so it must be one function with the ordinary convention. */
  isUsedAsValue = false;
  /** It builds its result where the caller wants it, whose address is a first parameter. */
  returnsInPlace = false;
  /** An earlier build's C stands for it, so its body here only returns. */
  isKept = false;
  /** The files whose line numbers are in its C. */
  readonly lines = new Set<string>();
  /** What it asks of the program as a whole. */
  readonly demands = new Set<Demand>();

  constructor(
    readonly name: ByteString,
    readonly signature: Type,
    readonly module: Module | undefined,
    /** Unique in the program, and the same in every build. */
    readonly key: string,
  ) {}
}

/** The pieces of built-in values: strings, seqs and open arrays; closures; inheritable objects. */
export type Part = "length" | "data" | "code" | "environment" | "header";

/** Integer arithmetic wraps. */
export type Operator =
  | "add"
  | "subtract"
  | "multiply"
  | "divide"
  | "remainder"
  | "negate"
  | "shiftLeft"
  | "shiftRight"
  | "bitAnd"
  | "bitOr"
  | "bitXor"
  | "bitNot"
  | "countBits"
  | "not"
  | "and"
  | "or"
  | "equal"
  | "notEqual"
  | "less"
  | "lessOrEqual"
  /** (condition, then, otherwise) */
  | "select"
  /** The capacity of a seq. */
  | "capacity"
  | "toCString"
  /** (descriptor, ancestor's descriptor, ancestor's depth) */
  | "inherits";

interface Typed {
  readonly type: Type;
  readonly operands: readonly Expression[];
}

export type Expression = Typed &
  (
    | { readonly kind: "integer"; readonly value: bigint }
    | { readonly kind: "float"; readonly value: number }
    /** A string or cstring literal. */
    | { readonly kind: "text"; readonly value: ByteString }
    | { readonly kind: "nil" }
    | { readonly kind: "local"; readonly local: Local }
    | { readonly kind: "global"; readonly global: Global }
    /** The address of a routine's code. */
    | { readonly kind: "routine"; readonly routine: Routine }
    | { readonly kind: "field"; readonly field: Symbol }
    | { readonly kind: "part"; readonly part: Part }
    /** (container, index from 0) */
    | { readonly kind: "index" }
    | { readonly kind: "dereference" }
    | { readonly kind: "address" }
    /** A scalar converted as C does, or a compound value seen as another type. It is a place if its operand is. */
    | { readonly kind: "convert" }
    /** (length, data) or (code, environment) */
    | { readonly kind: "pair" }
    | { readonly kind: "operation"; readonly operator: Operator }
    | { readonly kind: "measure"; readonly measure: "size" | "alignment" | Symbol; readonly subject: Type }
    /** Only in an initializer: the items of an array, or the values of the given members. */
    | { readonly kind: "aggregate"; readonly members?: readonly (Symbol | "header")[] }
  );

export interface SwitchCase {
  readonly low: bigint;
  readonly high: bigint;
  readonly label: Label;
}

export interface Call {
  readonly kind: "call";
  target: Expression | undefined;
  /** A `routine` expression, or any value of a proc type. */
  readonly callee: Expression;
  /** One for each parameter that is not erased; then C varargs, or the environment in a direct call of a closure. */
  readonly operands: readonly Expression[];
  /** Where to go if an exception is in flight afterwards. */
  onError: Label | undefined;
  readonly position: Position;
}

/** How a failed check is reported: `raise` is called, and control goes to `onError`, which panics do without. */
export interface Failure {
  readonly raise: Routine;
  readonly operands: readonly Expression[];
  readonly onError: Label | undefined;
  readonly position: Position;
}

/** Gives `target` a value of its own. The passes decide between a move, a copy and a mere view. */
export interface Transfer {
  readonly kind: "transfer";
  readonly target: Expression;
  readonly source: Expression;
  /** Only for `assign` does the target hold a value already. An `argument` is copied with `=dup`. */
  mode: "initialize" | "argument" | "assign";
  /** `take`: nothing else owns the source. `move`: it is reset afterwards. `ensureMove`: a copy is an error. */
  method: "take" | "copy" | "move" | "ensureMove";
  readonly onError: Label | undefined;
  readonly position: Position;
  /** The source as the program spells it, for messages. */
  readonly describe?: () => ByteString;
}

export type VerbatimPart = ByteString | Expression | { readonly kind: "type"; readonly type: Type };

export type Statement =
  | { readonly kind: "assign"; readonly target: Expression; readonly source: Expression }
  /** Sets every bit to zero. */
  | { readonly kind: "clear"; readonly target: Expression }
  /** (target address, source address, size) */
  | { readonly kind: "copyBytes"; readonly operands: readonly Expression[] }
  /** (address, size) */
  | { readonly kind: "clearBytes"; readonly operands: readonly Expression[] }
  | Call
  | { readonly kind: "label"; readonly label: Label }
  | { readonly kind: "jump"; readonly label: Label }
  | { readonly kind: "branch"; readonly condition: Expression; readonly label: Label }
  | { readonly kind: "switch"; readonly source: Expression; readonly cases: SwitchCase[]; readonly label: Label }
  /** Fails if the condition holds. */
  | { readonly kind: "check"; readonly condition: Expression; readonly failure: Failure }
  /** Signed arithmetic that fails on overflow. */
  | {
      readonly kind: "checked";
      readonly target: Expression;
      readonly operator: "add" | "subtract" | "multiply";
      readonly operands: readonly Expression[];
      readonly failure: Failure;
    }
  | { readonly kind: "return"; readonly source: Expression | undefined; readonly isFailure: boolean }
  | { readonly kind: "verbatim"; readonly parts: readonly VerbatimPart[]; readonly isAssembly: boolean }
  /** Where the following statements come from, for `#line`. */
  | { readonly kind: "line"; readonly position: Position }
  // The kinds below are gone once a routine's passes have run.
  | Transfer
  /** `start` gives a place its empty value, and `reset` is `=wasMoved`. */
  | { readonly kind: "start" | "reset" | "destroy"; readonly target: Expression }
  /** A closure iterator returns `source` here, and goes on when it is called again. `owned` outlive that. */
  | { readonly kind: "suspend"; readonly source: Expression | undefined; readonly owned: readonly Local[] };

/** C text from an `emit` pragma outside every routine. */
export interface TopLevelText {
  readonly module: Module;
  readonly parts: readonly VerbatimPart[];
  readonly isAssembly: boolean;
}

export interface Program {
  /** What the outside world may call or read. Everything else is reached from these. */
  readonly roots: readonly (Routine | Global)[];
  /** Every routine with a body. Some may have lost their last caller to the passes. */
  readonly routines: readonly Routine[];
  readonly topLevelText: readonly TopLevelText[];
  /** The modules with `emit` or `asm`, whose C text may rely on the Nim names of fields. */
  readonly verbatimModules: ReadonlySet<Module>;
  /** Those of all routines. */
  readonly demands: ReadonlySet<Demand>;
  readonly tracesNatively: boolean;
  /** Whether a second thread can run Nim code. */
  readonly isThreaded: boolean;
  /** The routine that a shared library runs when it is loaded. */
  readonly onLoad: Routine | undefined;
  readonly dynamicLibraries: readonly string[];
  /** The parts of the runtime that statements use without naming them. */
  readonly runtime: {
    readonly raised: Global;
    readonly descriptorType: Type;
    readonly frames: { readonly type: Type; readonly current: Global; readonly push: Routine } | undefined;
  };
}
