import type { Host } from "../../host.ts";
import type { CompilerOptions } from "../../options.ts";
import type { Node } from "../../syntax/node.ts";
import type { ByteString, Position, SourceFile } from "../../syntax/source.ts";
import type { StableKeys } from "./stable-keys.ts";
import type { Symbol } from "./symbol.ts";
import type { Type } from "./type.ts";

export interface Module {
  readonly symbol: Symbol;
  readonly file: SourceFile;
  /** Unique in the program and the same on every machine, such as `std/strutils` or `app`. */
  readonly stableName: string;
  /** Part of the bundled library. */
  readonly isLibrary: boolean;
  /** The checked top-level statements. */
  readonly statements: Node[];
}

export type HookKind = "destroy" | "wasMoved" | "copy" | "sink" | "duplicate" | "trace" | "deepCopy";

/** What the stages behind the checker may ask of it. Library bodies are checked only when one of them asks. */
export interface CheckerServices {
  readonly options: CompilerOptions;
  readonly host: Host;
  readonly keys: StableKeys;
  /** A routine's checked body. Absent for an intrinsic, a foreign routine, and one that is not implemented yet. */
  bodyOf(routine: Symbol): Node | undefined;
  /** A top-level symbol of `system`, public or not. It must not be overloaded. */
  systemSymbol(name: string): Symbol;
  /** The hook that the user wrote for exactly this object or distinct type, instantiated if it is generic. */
  hookOf(type: Type, kind: HookKind): Symbol | undefined;
  /** The methods declared or instantiated so far, in order. */
  readonly methods: readonly Symbol[];
  /** Reports a warning or a hint under Nim's name for it, if that is switched on. */
  report(severity: "warning" | "hint", code: string, position: Position, message: ByteString): void;
  isDefined(name: string): boolean;
  /** Whether `{.experimental.}` or `--experimental` has enabled a feature for the code being checked. */
  isEnabled(feature: string): boolean;
}

/** What compile-time code may ask of the checker, beyond that. */
export interface MacroServices extends CheckerServices {
  /** The unchecked expansion of a template, with one argument for each parameter. */
  expandTemplate(template: Symbol, argumentNodes: readonly Node[], position: Position): Node;
  /** `bindSym` with a name that is computed: a symbol or a choice, from the scope of the macro's call. */
  bindSymbol(name: ByteString, rule: "closed" | "open" | "forceOpen", position: Position): Node;
  /** The checked definition of a symbol, as `getImpl` shows it. */
  implementationOf(symbol: Symbol): Node | undefined;
  /** Whether a value of type `actual` can be passed where `formal` is wanted. */
  matchesType(formal: Type, actual: Type): boolean;
  /** The routine or the module that is being checked. */
  readonly currentOwner: Symbol;
  /** Says that a position's line has become a value. */
  noteLine(position: Position): void;
  /** Says that the time of day has become a value, so no other build would give the same result. */
  noteClock(): void;
}

export interface CheckedProgram extends CheckerServices {
  /** In the order of initialisation: `system` first and the main module last. */
  readonly modules: readonly Module[];
  /** The `{.exportc.}` routines and variables, which are kept even when nothing uses them. */
  readonly exported: readonly Symbol[];
  /** The routines with bodies outside the bundled library, instances included. */
  readonly userRoutines: readonly Symbol[];
  /** The files whose line numbers are values in a routine's checked body. */
  linesOf(routine: Symbol): Iterable<string>;
}
