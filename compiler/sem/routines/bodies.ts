import { CompileError, fail } from "../../diagnostics/diagnostic.ts";
import { nameOf } from "../../syntax/name.ts";
import { NodeKind, RoutinePart } from "../../syntax/node-kind.ts";
import { emptyNode, tree, type Node } from "../../syntax/node.ts";
import { parseDeferredBody } from "../../syntax/parser.ts";
import type { Position } from "../../syntax/source.ts";
import { coerce } from "../calls/coercion.ts";
import type { Checker } from "../checker.ts";
import { Within, type Context } from "../context.ts";
import { checkExpression, Mode } from "../expressions/dispatch.ts";
import { symbolNode, typeNode } from "../model/literals.ts";
import { isInlineIterator, isProcedure, Symbol, SymbolFlag, SymbolKind } from "../model/symbol.ts";
import { isOpenArray, isView, typeOf } from "../model/type-queries.ts";
import { Type, TypeFlag, TypeKind, voidType } from "../model/type.ts";
import { assignResult } from "../statements/assignments.ts";
import { asStatement, hasValue, isDiscardable } from "../statements/results.ts";
import { bindGenericBody, bindTemplateBody } from "../templates/binding.ts";
import { isPattern } from "../types/patterns.ts";
import { requireStorable } from "../types/validity.ts";
import { borrowedBody } from "./borrowing.ts";
import { verifyImplemented } from "./forwarding.ts";
import { checkWaitingInstances, sharedMacro } from "./instances.ts";

/** What the checker keeps about a routine's definition. */
export interface RoutineSource {
  /** The definition as it was written. */
  readonly node: Node;
  /** The inside of the routine, with its parameters in scope. */
  inner: Context;
  /** The written ones, then the implicit ones. */
  readonly genericParameters: readonly Symbol[];
  /** The written pragmas, with the user's annotations resolved. */
  readonly pragmas: Node | undefined;
  state: "unchecked" | "checking" | "checked" | "failed";
  /** For a template or a generic: the body, with the names bound that were visible at the definition. */
  boundBody?: Node;
  /** The body did not pass at its declaration, and gets another chance at its first use. */
  awaitsUse?: boolean;
  body?: Node;
  definition?: Node;
  instances?: Map<string, Symbol>;
  /** The one instance of a generic macro that serves every call, or null where its body needs the arguments. */
  shared?: Symbol | null;
}

export function boundBodyOf(routine: Symbol, source: RoutineSource): Node {
  const bind = routine.kind === SymbolKind.Template ? bindTemplateBody : bindGenericBody;
  return (source.boundBody ??= source.inner.checker.isolated(() =>
    bind(source.inner, parseDeferredBody(source.node.children[RoutinePart.Body])),
  ));
}

/** Fixes an `auto` result type from the first value that the routine gives. */
export function inferResult(context: Context, value: Node): void {
  const { owner, frame } = context;
  const declared = owner.type.result;
  coerce(context, value, isView(declared.kind) ? declared.element : declared);
  owner.type.result = isView(declared.kind) ? new Type(declared.kind, typeOf(value)) : typeOf(value);
  if (owner.kind !== SymbolKind.Iterator && isOpenArray(owner.type.result.kind))
    requireStorable(context, owner.type.result, value.position, "result");
  if (owner.result) owner.result.type = owner.type.result;
  frame.infersResult = false;
}

function declareResult(context: Context, routine: Symbol, source: RoutineSource): void {
  const isMacro = routine.kind === SymbolKind.Macro;
  routine.result = undefined;
  if (isInlineIterator(routine) || (routine.type.result.kind === TypeKind.Void && !isMacro)) return;
  const result = new Symbol(SymbolKind.Result, nameOf("result"), routine.position, routine);
  result.type = isMacro ? context.checker.systemSymbol("NimNode").type : routine.type.result;
  result.flags |= routine.flags & SymbolFlag.NoInit;
  routine.result = result;
  if (!routine.type.members.some(({ name }) => name.key === "result")) context.scope.add(result);
  const earlier = source.node.children.at(RoutinePart.Result);
  if (earlier?.kind === NodeKind.Sym) (context.frame.replacements ??= new Map()).set(earlier.symbol, result);
}

/** A body that ends in a value gives it to `result`. */
function finishBody(context: Context, routine: Symbol, body: Node): Node {
  const { result } = routine;
  const isOptional =
    hasValue(body) &&
    (isDiscardable(body) || typeOf(body).kind === TypeKind.Nil) &&
    (!result || context.checker.trial(() => coerce(context, body, result.type)) === undefined);
  const finished =
    result && hasValue(body) && !isOptional && routine.kind !== SymbolKind.Iterator
      ? assignResult(context, result, body)
      : asStatement(body);
  if (context.frame.infersResult) {
    if (routine.type.result.kind !== TypeKind.Auto || routine.kind === SymbolKind.Iterator)
      fail(routine.position, `cannot infer the return type of '${routine.name.text}'`);
    routine.type.result = voidType;
    routine.result = undefined;
  }
  return finished;
}

export function checkBody(checker: Checker, routine: Symbol, source: RoutineSource, written: Node): void {
  const isStatic = routine.kind === SymbolKind.Macro || routine.has(SymbolFlag.CompileTime);
  const context = source.inner
    .ownedBy(routine, source.inner.within | (isStatic ? Within.Static : Within.Nothing))
    .nested();
  source.state = "checking";
  try {
    declareResult(context, routine, source);
    context.frame.infersResult = routine.kind !== SymbolKind.Macro && isPattern(routine.type.result);
    const expected = context.frame.infersResult ? undefined : routine.result?.type;
    const body = routine.attributes.borrow ? borrowedBody(routine) : written;
    source.body = finishBody(
      context,
      routine,
      checkExpression(context.nested(), body, expected, expected ? Mode.AllowChoice : Mode.None),
    );
    verifyImplemented(context);
    source.state = "checked";
    source.definition = undefined;
    routine.declaration = needsDeclaration(routine) ? checkedDefinition(routine, source) : undefined;
    if (context.module.isLibrary) return;
    checker.analyse(source.inner, (analysis) => analysis.checkRoutine(routine));
    checker.usage?.reportDeclarations(routine);
    if (!checker.isTrial && routine.kind !== SymbolKind.Macro) checker.userRoutines.push(routine);
  } catch (error) {
    source.state =
      checker.collectsErrors && isIndependent(routine) && !routine.origin && !context.module.isLibrary
        ? "failed"
        : "unchecked";
    source.body = undefined;
    throw error;
  }
}

export const hasImplementation = (routine: Symbol, source: RoutineSource): boolean =>
  !routine.intrinsic && (!source.node.children[RoutinePart.Body].isEmpty || routine.attributes.borrow === true);

/** The checked body, which is checked now if it was put off. */
export function bodyOf(checker: Checker, routine: Symbol): Node | undefined {
  if (checker.ledger?.lacksBody(routine)) return undefined;
  const source = checker.routines.get(routine);
  if (
    !source ||
    source.state !== "unchecked" ||
    routine.kind === SymbolKind.Template ||
    !hasImplementation(routine, source)
  )
    return source?.body;
  if (routine.origin || routine.has(SymbolFlag.Generic)) return undefined;
  const check = (): void =>
    checkBody(checker, routine, source, parseDeferredBody(source.node.children[RoutinePart.Body]));
  if (source.inner.module.isLibrary && routine.owner?.kind === SymbolKind.Module) checker.isolated(check);
  else check();
  return source.body;
}

export function requireAwaitedBody(checker: Checker, routine: Symbol, position: Position): void {
  if (checker.routines.get(routine)?.awaitsUse) checker.following(position, () => bodyOf(checker, routine));
}

export function requireInferredResult(checker: Checker, routine: Symbol): void {
  if (isPattern(routine.type.result)) bodyOf(checker, routine);
}

/** Whether the code below a routine can be checked without its body. */
const isIndependent = (routine: Symbol): boolean =>
  routine.owner?.kind === SymbolKind.Module &&
  routine.kind !== SymbolKind.Macro &&
  !routine.has(SymbolFlag.Generic | SymbolFlag.Anonymous) &&
  !isPattern(routine.type.result);

/** Whether a routine is only ever called: no other routine's C holds a copy of its body, or of its locals. */
const isSelfContained = (routine: Symbol): boolean =>
  routine.kind !== SymbolKind.Iterator &&
  !isInline(routine.attributes) &&
  !routine.has(SymbolFlag.CompileTime | SymbolFlag.ImportC) &&
  !routine.attributes.borrow &&
  !routine.attributes.magic;

const isInline = ({ inlining }: Symbol["attributes"]): boolean => inlining === "hint" || inlining === "force";

function checkIndependent(checker: Checker, routine: Symbol, source: RoutineSource): void {
  const check = (): void => checker.recovering(() => void bodyOf(checker, routine));
  if (checker.ledger && isSelfContained(routine)) checker.ledger.checkBody(routine, source.node, check);
  else check();
}

const takesType = ({ type }: Symbol): boolean => type.members.some((member) => member.type.kind === TypeKind.TypeDesc);

/** To Nim, a routine that takes a type is generic even if only one type fits. Its faults count once it is used. */
function checkIfPossible(checker: Checker, routine: Symbol, source: RoutineSource): void {
  if (!(checker.attempt(() => bodyOf(checker, routine)) instanceof CompileError)) return;
  source.state = "unchecked";
  source.awaitsUse = true;
  // A misspelt name still shows at once.
  checker.recovering(() => void bindGenericBody(source.inner, source.node.children[RoutinePart.Body]));
}

/** Does for a routine's body what cannot wait: everything in user code, and nothing at a library's top level. */
export function checkOnDeclaration(checker: Checker, routine: Symbol): void {
  const source = checker.routines.get(routine);
  if (!source || !hasImplementation(routine, source)) return;
  const isLazy =
    source.inner.module.isLibrary &&
    routine.owner?.kind === SymbolKind.Module &&
    !checker.options.checkLibrary &&
    !routine.has(SymbolFlag.Anonymous);
  if (!isLazy) {
    if (routine.kind === SymbolKind.Template) boundBodyOf(routine, source);
    else if (isIndependent(routine) && takesType(routine)) checkIfPossible(checker, routine, source);
    else if (isIndependent(routine)) checkIndependent(checker, routine, source);
    else if (!routine.has(SymbolFlag.Generic)) bodyOf(checker, routine);
    else if (!sharedMacro(checker, routine)) boundBodyOf(routine, source);
  }
  if (source.instances) checkWaitingInstances(checker, routine, source);
}

function checkedParameters(routine: Symbol, written: Node): Node {
  const { position } = written;
  const { members, result } = routine.type;
  const typeAt = (type: Type, original: Node | undefined): Node =>
    type.kind === TypeKind.Void ? emptyNode(position) : typeNode(type, original?.position ?? position);
  const groups: Node[] = [];
  members.forEach((parameter, index) => {
    const type = parameter.has(SymbolFlag.Sink) ? new Type(TypeKind.Sink, parameter.type) : parameter.type;
    const name = symbolNode(parameter, parameter.position);
    const last = groups.at(-1);
    if (last && !routine.origin && parameter.declaration === members[index - 1].declaration)
      last.children.splice(-2, 0, name);
    else
      groups.push(
        tree(NodeKind.IdentDefs, parameter.position, [
          name,
          typeAt(type, parameter.declaration?.children.at(-2)),
          parameter.value ?? emptyNode(position),
        ]),
      );
  });
  return tree(NodeKind.FormalParams, position, [typeAt(result, written.children.at(0)), ...groups]);
}

/** Any other routine gets its checked definition only when a macro asks for it. */
export const needsDeclaration = ({ kind, attributes }: Symbol): boolean =>
  !isProcedure(kind) || attributes.customPragmas !== undefined;

/** The definition as typed macros see it. A generic or a template keeps its written header. */
export function checkedDefinition(routine: Symbol, source: RoutineSource): Node {
  if (source.definition) return source.definition;
  const children = source.node.children.slice(0, RoutinePart.Body + 1);
  const isConcrete =
    !routine.has(SymbolFlag.Generic) && routine.kind !== SymbolKind.Template && routine.kind !== SymbolKind.Macro;
  children[RoutinePart.Name] = symbolNode(routine, routine.position);
  children[RoutinePart.Pragmas] = source.pragmas ?? emptyNode(routine.position);
  children[RoutinePart.Body] = source.body ?? source.boundBody ?? children[RoutinePart.Body];
  if (isConcrete) {
    children[RoutinePart.GenericParameters] = emptyNode(routine.position);
    children[RoutinePart.Parameters] = checkedParameters(routine, children[RoutinePart.Parameters]);
  }
  if (!isConcrete && !children[RoutinePart.GenericParameters].isEmpty) {
    const written = children[RoutinePart.GenericParameters];
    const named = source.genericParameters.filter((parameter) => !parameter.type.has(TypeFlag.Implicit));
    children[RoutinePart.GenericParameters] = written.withChildren(
      named.map((each) => symbolNode(each, each.position)),
    );
    children[RoutinePart.Reserved] = tree(NodeKind.Bracket, written.position, [emptyNode(written.position), written]);
  }
  if (routine.result) children.push(symbolNode(routine.result, routine.position));
  source.definition = Object.assign(source.node.withChildren(children), { type: undefined });
  return (routine.declaration = source.definition);
}

/** What `getImpl` shows. */
export function routineDefinitionOf(checker: Checker, routine: Symbol): Node | undefined {
  const source = checker.routines.get(routine);
  if (!source) return undefined;
  if (!bodyOf(checker, routine) && !source.boundBody && source.state === "unchecked" && !routine.origin) {
    boundBodyOf(routine, source);
    source.definition = undefined;
  }
  return checkedDefinition(routine, source);
}
