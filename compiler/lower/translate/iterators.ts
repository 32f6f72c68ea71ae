/** `for` loops and `yield`. An inline iterator's body is translated in place, with the loop's body at each `yield`. */
import { fail } from "../../diagnostics/diagnostic.ts";
import { field, integer, less, part, pointee } from "../../ir/build.ts";
import { Label, type Expression, type Local } from "../../ir/ir.ts";
import { isInlineIterator, type Symbol, SymbolKind } from "../../sem/model/symbol.ts";
import { typeOf } from "../../sem/model/type-queries.ts";
import { isCall, NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import type { Builder, Exit } from "../builder.ts";
import { anyIteratorState, resumePoint } from "../captures.ts";
import { hasValue, isConversion, isNamedPlace, routineOf } from "../trees.ts";
import { callValue } from "./calls.ts";
import type { Context } from "./context.ts";
import { enterExpansion } from "./expansion.ts";
import { evaluate } from "./expressions.ts";
import { runBody } from "./routines.ts";
import { execute, executeInScope } from "./statements.ts";
import { ownedValue, store } from "./stores.ts";
import { bindExpression, bindValue } from "./variables.ts";

export const hasFinished = (iterator: Expression): Expression =>
  less(field(pointee(part(iterator, "environment"), anyIteratorState), resumePoint), integer(0));

export function executeFor(context: Context, loop: Node): void {
  const { builder } = context;
  const end = builder.newExit();
  const iterate = (inner: Context, call: Node): void => {
    if (call.kind === NodeKind.StmtListExpr) return execute(inner, call, iterate);
    if (isConversion(call)) return iterate(inner, call.last);
    if (!isCall(call.kind)) fail(call.position, "iterator within for loop context expected");
    const iterator = routineOf(call.children[0]);
    if (iterator && isInlineIterator(iterator)) expandIterator(inner, loop, call, iterator, end);
    else driveClosureIterator(inner, loop, call, end);
  };
  builder.scope(() => iterate(context, loop.children[loop.children.length - 2]));
  builder.place(end.label);
}

/** One round of a loop: `bind` declares its variables. */
function runRound(context: Context, loop: Node, end: Exit, bind: (inner: Context, patterns: Node[]) => void): void {
  const { builder } = context;
  const next = builder.newExit();
  const inner = context.with({ breakable: { label: undefined, end, next, outer: context.breakable } });
  builder.scope(() => {
    bind(inner, loop.children.slice(0, -2));
    executeInScope(inner, loop.last);
  });
  builder.place(next.label);
  context.at(loop);
}

function expandIterator(context: Context, loop: Node, call: Node, iterator: Symbol, end: Exit): void {
  const body = context.lowering.checker.bodyOf(iterator);
  if (!body) fail(call.position, `implementation of '${iterator.name.text}' expected`);
  if (context.activation.isInside(iterator)) {
    fail(
      call.position,
      `recursion is not supported in iterators: '${iterator.name.text}'`,
      "make it a closure iterator",
    );
  }
  const expansion = enterExpansion(context, iterator, call, loop.last);
  expansion.activation.onYield = (origin, value) =>
    runRound(context, loop, end, (inner, patterns) => {
      if (hasValue(value)) bindExpression(inner, patterns, origin, value);
    });
  runBody(expansion, body);
}

function driveClosureIterator(context: Context, loop: Node, call: Node, end: Exit): void {
  const { builder } = context;
  const [callee] = call.children;
  const iterator = isNamedPlace(callee) ? evaluate(context, callee) : ownedValue(context, callee);
  const start = new Label();
  builder.place(start);
  runRound(context, loop, end, (inner, patterns) => {
    const value = callValue(inner, iterator, call);
    builder.when(hasFinished(iterator), () => builder.leave(end));
    if (hasValue(call)) bindValue(inner, patterns, inner.own(value), call);
  });
  builder.jump(start);
}

export function executeYield(context: Context, node: Node): void {
  const { builder, activation } = context;
  const [value] = node.children;
  if (activation.onYield) return activation.onYield(context, value);
  if (activation.owner.kind !== SymbolKind.Iterator) fail(node.position, "'yield' only allowed in an iterator");
  const source = hasValue(value) ? builder.temporary(typeOf(value)) : undefined;
  if (source) builder.scope(() => store(context, source, value, "initialize"));
  const actions = builder.pendingActions();
  const owned = actions.map((action) => action.owned).filter((each): each is Local => each !== undefined);
  // While the iterator rests inside a handler, its caller must see its own current exception.
  const saved = actions.flatMap((action) => action.outerException ?? []);
  for (const each of saved) swapWithHandled(builder, each);
  builder.emit({ kind: "suspend", source, owned });
  for (const each of saved.reverse()) swapWithHandled(builder, each);
}

function swapWithHandled(builder: Builder, saved: Expression): void {
  const handled = builder.lowering.runtimeVariable("nimHandled");
  const old = builder.copyOf(handled);
  builder.assign(handled, saved);
  builder.assign(saved, old);
}
