import { isCall, NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import type { Convention } from "../model/type.ts";
import { nameIn } from "../scopes/names.ts";

/** What a pragma is written on. */
export type Subject =
  "routine" | "variable" | "constant" | "type" | "field" | "parameter" | "procedureType" | "statement";

const words = (text: string): string[] => text.trim().split(/\s+/);

const conventions = "nimcall closure cdecl stdcall safecall syscall fastcall thiscall noconv";
const foreign = "importc exportc extern header nodecl importcpp importobjc importjs exportcpp codegendecl";
const anywhere = "deprecated used error gensym inject";
const signature = `${conventions} inline noinline varargs nosideeffect sideeffect gcsafe thread raises tags forbids locks effectsof noreturn`;
const switchWords = `checks boundchecks overflowchecks rangechecks fieldchecks objchecks nanchecks infchecks floatchecks
  assertions stacktrace linetrace ignoreinline warnings hints patterns sinkinference`;
/** Options that Nim knows and that change nothing here. */
export const idleOptions = words(`nilchecks refchecks staticboundchecks stylechecks optimization debugger profiler
  memtracker linedir implicitstatic stacktracemsgs trmacros callconv quirky threadanalysis`);

const allowed: Record<Subject, ReadonlySet<string>> = {
  routine: new Set([
    ...words(`${foreign} ${anywhere} ${signature} ${switchWords} intrinsic compiletimehook dynlib compiletime borrow
      discardable noinit nodestroy base dirty callsite redefine pragma pure asmnostackframe procvar explain constructor
      nonreloadable executeonreload enforcenoraises systemraisesdefect requires ensures magic compilerproc nosinks`),
    ...idleOptions,
  ]),
  variable: new Set(
    words(
      `${foreign} ${anywhere} dynlib volatile register threadvar global compiletime noinit cursor align guard noalias goto liftlocals`,
    ),
  ),
  constant: new Set(words(`${foreign} ${anywhere} intdefine strdefine booldefine define compiletime`)),
  type: new Set(
    words(`${foreign} ${anywhere} intrinsic inheritable final pure acyclic packed union bycopy byref incompletestruct
      completestruct requiresinit size borrow shallow sendable partial explain compiletime gcsafe unchecked package align noinit`),
  ),
  field: new Set(words(`${foreign} ${anywhere} align bitsize cursor guard requiresinit noalias noinit volatile`)),
  parameter: new Set(words(`${anywhere} noalias byref bycopy codegendecl exportc`)),
  procedureType: new Set(words(`${signature} requires ensures`)),
  statement: new Set([
    ...words(`push pop pragma hint warning error fatal emit compile link passc passl localpassc experimental define undef
      deprecated used line linearscanend computedgoto unroll effects assert assume invariant deadcodeelim reorder
      noforward warningaserror hintaserror norewrite cast ${switchWords}`),
    ...idleOptions,
  ]),
};

const builtin = new Set(Object.values(allowed).flatMap((set) => [...set]));

/** Pragmas that nimts adds to the language. A user's own pragma of the same name comes first. */
export const extensionWords = new Set(["forceinline", "alwaysinline", "disabled", "since"]);

export const isBuiltinPragma = (key: string): boolean => builtin.has(key.toLowerCase());
export const isAllowedOn = (subject: Subject, word: string): boolean => allowed[subject].has(word);
const conventionWords = new Set(words(conventions));
export const isConvention = (word: string): word is Convention => conventionWords.has(word);

/** `word`, `word: operand` or `word(operands)`. */
export interface Pragma {
  readonly node: Node;
  readonly head: Node;
  /** In lower case, without underscores. Empty where the head is not a name. */
  readonly word: string;
  readonly operands: readonly Node[];
}

/** Only the first character of a key can be in upper case. */
const wordOf = (key: string): string => (key.charCodeAt(0) >= 0x61 ? key : key.toLowerCase());

export function readPragma(node: Node): Pragma {
  const hasOperands = node.kind === NodeKind.ExprColonExpr || (isCall(node.kind) && node.children.length > 0);
  const head = hasOperands ? node.children[0] : node;
  return {
    node,
    head,
    word: wordOf(nameIn(head)?.key ?? ""),
    operands: hasOperands ? node.children.slice(1) : [],
  };
}
