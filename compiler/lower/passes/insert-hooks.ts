/** Replaces the statements about ownership by calls of lifetime hooks. */
import { fail } from "../../diagnostics/diagnostic.ts";
import type { Transfer } from "../../ir/ir.ts";
import { typeText } from "../../sem/model/type-text.ts";
import { Builder } from "../builder.ts";
import { copy, duplicate, sink } from "../hooks/copying.ts";
import { destroy } from "../hooks/dropping.ts";
import { reset, start } from "../hooks/empty-values.ts";
import type { Subject } from "../passes.ts";

function transfer(builder: Builder, { target, source, mode, method, onError, position }: Transfer): void {
  const { traits } = builder.lowering;
  builder.position = position;
  if (method === "take") {
    if (mode !== "assign") return builder.assign(target, source);
    if (traits.forbids(target.type, "sink"))
      fail(position, `'=sink' is not available for type <${typeText(target.type)}>`);
    return sink(builder, target, source, onError);
  }
  if (mode === "argument" || (mode === "initialize" && !traits.isObservable(target.type))) {
    return duplicate(builder, target, source, onError);
  }
  if (mode === "initialize") start(builder, target);
  copy(builder, target, source, onError);
}

export function insertHooks(subject: Subject): void {
  const builder = new Builder(subject.lowering, subject.routine);
  for (const statement of subject.body) {
    if (statement.kind === "transfer") transfer(builder, statement);
    else if (statement.kind === "start") start(builder, statement.target);
    else if (statement.kind === "reset") reset(builder, statement.target);
    else if (statement.kind === "destroy") destroy(builder, statement.target);
    else builder.emit(statement);
  }
  subject.body = builder.statements;
}
