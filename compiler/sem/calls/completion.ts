import { fail } from "../../diagnostics/diagnostic.ts";
import { nameOf } from "../../syntax/name.ts";
import { isAtom, NodeKind } from "../../syntax/node-kind.ts";
import { emptyNode, NodeFlag, tree, type Node } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import { markUsed } from "../analysis/unused.ts";
import { Within, type Context } from "../context.ts";
import { evaluateConstant, fold, tryConstant } from "../expressions/constants.ts";
import { Mode, requireValue } from "../expressions/dispatch.ts";
import { throughView } from "../expressions/locations.ts";
import { noteRoutineUse } from "../expressions/symbols.ts";
import { cstringType } from "../model/builtin-types.ts";
import { symbolNode } from "../model/literals.ts";
import { isInlineIterator, type Symbol, SymbolFlag, SymbolKind } from "../model/symbol.ts";
import { typeOf } from "../model/type-queries.ts";
import { Type, TypeFlag, TypeKind } from "../model/type.ts";
import { holdsNimNode } from "../routines/definitions.ts";
import { defaultValueFor, instantiateRoutine } from "../routines/instances.ts";
import { temporaryFor } from "../statements/variables.ts";
import { expandCall } from "../templates/expansion.ts";
import { aliasOfValue } from "../types/aliases.ts";
import { isPattern } from "../types/patterns.ts";
import type { CallSite } from "./call-site.ts";
import { takesTrees, type Candidate, type Slot } from "./candidate.ts";
import { coerce } from "./coercion.ts";
import { checkIntrinsic } from "./intrinsics.ts";

export function slotValue(context: Context, slot: Slot, formal: Type, position: Position): Node {
  const values = slot.items.map(({ checked, written }) => checked ?? written);
  if (!slot.isSpread) return coerce(context, values[0], formal);
  const items = values.map((value) => coerce(context, value, formal.element));
  const element =
    formal.element.kind === TypeKind.Typed && formal.expression && items.length > 0 ? typeOf(items[0]) : formal.element;
  return tree(
    NodeKind.Bracket,
    position,
    items,
    element === formal.element ? formal : new Type(TypeKind.Varargs, element),
  );
}

/** Fills in default values. One that names an earlier parameter gets that argument, computed once. */
function withDefaults(
  context: Context,
  callee: Symbol | undefined,
  signature: Type,
  given: (Node | undefined)[],
  position: Position,
): { values: Node[]; hoisted: Node[] } {
  const values: Node[] = [];
  const hoisted: Node[] = [];
  const argumentFor = (index: number): Node => {
    const value = values[index];
    if (isAtom(value.kind) || value.kind === NodeKind.HiddenAddr || typeOf(value).kind === TypeKind.OpenArray)
      return value;
    const { declaration, use } = temporaryFor(context, nameOf("argument"), value);
    hoisted.push(declaration);
    return (values[index] = use);
  };
  const resolve = (node: Node): Node => {
    const index =
      node.kind === NodeKind.Sym && node.symbol.kind === SymbolKind.Parameter
        ? signature.members.indexOf(node.symbol)
        : -1;
    if (index >= values.length)
      fail(node.position, `a default value cannot use '${node.symbol.name.text}', which has no value yet`);
    if (index >= 0) return argumentFor(index);
    return isAtom(node.kind) || node.kind === NodeKind.Lambda ? node : node.withChildren(node.children.map(resolve));
  };
  signature.members.forEach((parameter, index) => {
    const value = given[index];
    if (value) return values.push(value);
    const fallback = resolve(defaultValueFor(context.checker, callee, parameter));
    const filled = Object.assign(fallback.withChildren(fallback.children), {
      position,
      flags: (fallback.flags & ~NodeFlag.Checked) | NodeFlag.DefaultValue,
    });
    return values.push(parameter.type.kind === TypeKind.Var ? coerce(context, filled, parameter.type) : filled);
  });
  return { values, hoisted };
}

/** The checked call of a routine that runs, with every argument converted. */
export function buildCall(site: CallSite, candidate: Candidate, value?: Node): Node {
  const { context, node } = site;
  const { position } = node;
  const { routine, relation } = candidate;
  const callee = routine?.has(SymbolFlag.Generic)
    ? instantiateRoutine(
        context,
        routine,
        relation.bindings,
        position,
        candidate.slots.map((slot) => aliasOfValue(slot?.items.at(0)?.checked)),
      )
    : routine;
  const signature = callee?.type ?? candidate.signature;
  // A parameter whose type is `void` does not exist, but what is passed for it still runs.
  const statements: Node[] = [];
  const slots =
    signature.members.length === candidate.signature.members.length
      ? candidate.slots
      : candidate.signature.members.flatMap((parameter, index) => {
          if (relation.bindings.get(parameter.type)?.kind !== TypeKind.Void) return [candidate.slots[index]];
          statements.push(...(candidate.slots[index]?.items.flatMap(({ checked }) => checked ?? []) ?? []));
          return [];
        });
  const given = signature.members.map((parameter, index) => {
    const slot = slots[index];
    return slot && slotValue(context, slot, parameter.type, position);
  });
  const { values, hoisted } = given.includes(undefined)
    ? withDefaults(context, callee, signature, given, position)
    : { values: given as Node[], hoisted: [] };
  for (const { checked, written } of candidate.surplus) {
    const extra = requireValue(context, checked ?? written);
    values.push(typeOf(extra).kind === TypeKind.String ? coerce(context, extra, cstringType) : extra);
  }
  const head = callee ? symbolNode(callee, node.children[0].position) : (value ?? emptyNode(position));
  if (callee) noteRoutineUse(context, callee, position);
  if (
    signature.result.kind === TypeKind.Auto ||
    (callee && isPattern(signature.result) && signature.result.kind !== TypeKind.TypeDesc && !callee.intrinsic)
  ) {
    fail(position, `cannot infer the return type of '${callee?.name.text}'`);
  }
  const isOperatorForm =
    (node.kind === NodeKind.Infix && values.length !== 2) || (node.kind === NodeKind.Prefix && values.length !== 1);
  const call = tree(
    isOperatorForm ? NodeKind.Call : node.kind,
    position,
    [head].concat(values),
    signature.result.kind === TypeKind.Void ? undefined : signature.result,
  );
  call.flags |= node.flags & NodeFlag.DotCall;
  statements.push(...hoisted);
  if (statements.length === 0) return call;
  return tree(call.type ? NodeKind.StmtListExpr : NodeKind.StmtList, position, [...statements, call], call.type);
}

/** Outside compile-time code, a call of a compile-time routine is replaced by its result. */
function runNow(context: Context, call: Node, callee: Symbol): Node {
  if (context.isWithin(Within.Static | Within.Unevaluated | Within.EvaluatorBranch)) return call;
  // A macro may run the routine that holds the call, and then each run must have the call's effect, or a new tree.
  const { isRoutine } = context.frame;
  if (isRoutine && (!call.type || holdsNimNode(call.type))) return call;
  const caller = isRoutine ? context.entering(Within.Static) : context;
  const isConstant = call.children
    .slice(1)
    .every(
      (operand) =>
        typeOf(operand).kind === TypeKind.TypeDesc ||
        (operand.kind === NodeKind.HiddenAddr && !isRoutine) ||
        tryConstant(caller, operand),
    );
  // The caller may itself run only at compile time. If it does not, the back end refuses the call.
  if (!isConstant || callee.has(SymbolFlag.Forward)) return call;
  if (call.type) return evaluateConstant(context, throughView(call));
  context.checker.evaluateIn(context, (evaluator) => evaluator.execute(call));
  return emptyNode(call.position);
}

/** Turns the winning candidate into a checked call, or into what its template, macro or intrinsic stands for. */
export function completeCall(site: CallSite, candidate: Candidate, value?: Node): Node {
  const { context, mode } = site;
  const { routine } = candidate;
  if (routine && takesTrees(routine)) return expandCall(site, candidate, routine);
  site.keepDeclarations();
  if (routine?.intrinsic) markUsed(context, routine);
  const replaced = routine?.intrinsic && checkIntrinsic(site, candidate, routine);
  if (replaced) return replaced;
  const call = buildCall(site, candidate, value);
  if (candidate.signature.has(TypeFlag.Iterator)) {
    const callee = call.children[0].kind === NodeKind.Sym ? call.children[0].symbol : undefined;
    const isInline = callee !== undefined && isInlineIterator(callee);
    if (mode & Mode.PreferIterator || (isInline && mode & Mode.AllowIterable))
      return Object.assign(call, { type: new Type(TypeKind.Iterable, call.type) });
    if (isInline)
      fail(
        call.position,
        `attempting to call routine: '${callee.name.text}'`,
        "it is an inline iterator, so only a 'for' loop can call it",
      );
  }
  // Arithmetic that cannot be folded raises its defect when it runs.
  if (routine?.intrinsic) return context.checker.trial(() => fold(context, call)) ?? call;
  return routine?.has(SymbolFlag.CompileTime) && call.kind !== NodeKind.StmtListExpr
    ? throughView(runNow(context, call, routine))
    : throughView(call);
}
