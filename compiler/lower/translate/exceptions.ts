/** `try`, `defer` and `raise`. An exception in flight is a non-nil `nimRaised`, which callers test after each call. */
import { boolean, convert, dereference, integer, not, or, pointee, text } from "../../ir/build.ts";
import { fileNameOf, Label } from "../../ir/ir.ts";
import { cstringType } from "../../sem/model/builtin-types.ts";
import { skipPointers, typeOf } from "../../sem/model/type-queries.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import type { Context } from "./context.ts";
import { execute, executeInScope, type Deliver } from "./statements.ts";
import { ownedValue, storeValue, takeOver } from "./stores.ts";
import { declare } from "./variables.ts";

/** Makes the exception in flight the one being handled, until the scope ends. */
function beginHandler({ builder }: Context): void {
  const outerException = builder.runtime("nimBeginHandler");
  builder.defer({ outerException, run: () => builder.runtime("nimEndHandler", outerException) });
}

/** Runs `body` when the scope is left. It is translated once for each way out. */
export function deferFinally(context: Context, body: Node): void {
  const frozen = context.with({});
  context.builder.defer({
    run: () => executeInScope(frozen.with({}), body),
    onError: () => {
      beginHandler(frozen);
      executeInScope(frozen.with({}), body);
      frozen.builder.runtime("nimReraise");
    },
  });
}

export function executeTry(context: Context, node: Node, deliver?: Deliver): void {
  const { builder } = context;
  const handlers = node.children.filter((child) => child.kind === NodeKind.ExceptBranch);
  builder.scope(() => {
    if (node.last.kind === NodeKind.Finally) deferFinally(context, node.last.last);
    if (handlers.length === 0) return executeInScope(context, node.children[0], deliver);
    const [handler, end] = [new Label(), new Label()];
    builder.scope(() => {
      builder.defer({ handler });
      executeInScope(context, node.children[0], deliver);
    });
    builder.jump(end);
    builder.place(handler);
    for (const branch of handlers) {
      const next = new Label();
      executeHandler(context, branch, next, deliver);
      builder.jump(end);
      builder.place(next);
    }
    builder.jump(builder.errorLabel());
    builder.place(end);
  });
}

function executeHandler(context: Context, branch: Node, otherwise: Label, deliver?: Deliver): void {
  const { builder, lowering } = context;
  const filters = branch.children.slice(0, -1);
  const binding = filters[0]?.kind === NodeKind.Infix ? filters[0] : undefined;
  const raised = pointee(lowering.runtimeVariable("nimRaised"), lowering.runtimeType("Exception"));
  const tests = (binding ? [binding.children[1]] : filters).map((filter) =>
    lowering.descriptors.isInstance(raised, skipPointers(typeOf(filter).element)),
  );
  if (tests.length > 0) builder.jumpIf(not(tests.reduce(or, boolean(false))), otherwise);
  builder.scope(() => {
    beginHandler(context);
    if (binding) {
      const { symbol } = binding.last;
      const handled = convert(lowering.runtimeVariable("nimHandled"), symbol.type);
      declare(context, symbol, (target, mode) => storeValue(context, target, handled, mode, binding.last));
    }
    execute(context, branch.last, deliver);
  });
}

export function executeRaise(context: Context, node: Node): void {
  const { builder, lowering } = context;
  const [operand] = node.children;
  if (!operand || operand.isEmpty) builder.runtime("nimReraise");
  else {
    const exception = ownedValue(context, operand);
    takeOver(context, exception);
    context.at(node);
    builder.emit({ kind: "line", position: builder.position });
    const { descriptors } = lowering;
    const name = descriptors.read(descriptors.dynamic(dereference(exception)), "name");
    const site = [builder.routine.name, fileNameOf(node.position)].map((each) => text(each, cstringType));
    builder.routine.lines.add(node.position.file.path);
    builder.runtime("nimRaise", exception, name, ...site, integer(node.position.line));
  }
  builder.jump(builder.errorLabel());
}
