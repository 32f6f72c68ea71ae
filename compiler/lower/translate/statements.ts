/** Statements, and the expressions that are made of them. */
import { fail } from "../../diagnostics/diagnostic.ts";
import { boolean, equal, not, or } from "../../ir/build.ts";
import { Label, type Expression } from "../../ir/ir.ts";
import { SymbolKind } from "../../sem/model/symbol.ts";
import { isDiscrete, isErased, representationOf, typeOf } from "../../sem/model/type-queries.ts";
import { TypeKind } from "../../sem/model/type.ts";
import { isCall, isLambda, isRoutineDefinition, NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import { hasValue, isEmit, rootSymbol, routineOf, runtimeChildren, someNode } from "../trees.ts";
import { isWithin, switchOver } from "../variants.ts";
import type { Context } from "./context.ts";
import { deferFinally, executeRaise, executeTry } from "./exceptions.ts";
import { evaluate } from "./expressions.ts";
import { executeFor, executeYield } from "./iterators.ts";
import { executeAssignment } from "./stores.ts";
import { executeSection } from "./variables.ts";
import { executeAssembly, executePragma } from "./verbatim.ts";

/** Receives the expression that gives a construct its value, once for each branch that has one. */
export type Deliver = (context: Context, value: Node) => void;

export function isControlFlow({ kind }: Node): boolean {
  switch (kind) {
    case NodeKind.StmtList:
    case NodeKind.StmtListExpr:
    case NodeKind.BlockStmt:
    case NodeKind.BlockExpr:
    case NodeKind.IfStmt:
    case NodeKind.IfExpr:
    case NodeKind.CaseStmt:
    case NodeKind.TryStmt:
    case NodeKind.HiddenTryStmt:
    case NodeKind.PragmaBlock:
    case NodeKind.WhenStmt:
      return true;
    default:
      return false;
  }
}

export const executeInScope = (context: Context, node: Node, deliver?: Deliver): void =>
  context.builder.scope(() => execute(context, node, deliver));

export function execute(context: Context, node: Node, deliver?: Deliver): void {
  context.at(node);
  switch (node.kind) {
    case NodeKind.StmtList:
    case NodeKind.StmtListExpr:
      return executeList(context, node.children, deliver);
    case NodeKind.BlockStmt:
    case NodeKind.BlockExpr:
      return executeBlock(context, node, deliver);
    case NodeKind.IfStmt:
    case NodeKind.IfExpr:
      return executeBranches(context, node.children, deliver);
    case NodeKind.CaseStmt:
      return executeCase(context, node, deliver);
    case NodeKind.TryStmt:
    case NodeKind.HiddenTryStmt:
      return executeTry(context, node, deliver);
    case NodeKind.WhenStmt:
      return node.last.kind === NodeKind.Else || node.last.kind === NodeKind.ElseExpr
        ? execute(context, node.last.last, deliver)
        : undefined;
    case NodeKind.PragmaBlock:
      return execute(allowsBranchChange(node) ? context.with({ mayChangeBranch: true }) : context, node.last, deliver);
    case NodeKind.VarSection:
    case NodeKind.LetSection:
      return executeSection(context, node);
    case NodeKind.Asgn:
    case NodeKind.FastAsgn:
    case NodeKind.SinkAsgn:
      return executeAssignment(context, node);
    case NodeKind.WhileStmt:
      return executeWhile(context, node);
    case NodeKind.ForStmt:
    case NodeKind.ParForStmt:
      return executeFor(context, node);
    case NodeKind.YieldStmt:
      return executeYield(context, node);
    case NodeKind.BreakStmt:
    case NodeKind.ContinueStmt:
      return executeBreak(context, node);
    case NodeKind.ReturnStmt:
      if (node.children.length > 0) execute(context, node.children[0]);
      return context.builder.leave(context.activation.end ?? fail(node.position, "'return' is not allowed here"));
    case NodeKind.RaiseStmt:
      return executeRaise(context, node);
    case NodeKind.Defer:
      return executeInScope(context, node.last);
    case NodeKind.DiscardStmt:
      return node.children.length > 0 ? execute(context, node.children[0], discardValue) : undefined;
    case NodeKind.Pragma:
      return executePragma(context, node);
    case NodeKind.AsmStmt:
      return executeAssembly(context, node);
    default:
      if (deliver && hasValue(node)) deliver(context, node);
      else if (runtimeChildren(node).length > 0) evaluate(context, node);
  }
}

/** A variable that is discarded still counts as read, so nothing before can move from it. */
function discardValue(context: Context, node: Node): void {
  if (isErased(typeOf(node))) return;
  const value = evaluate(context, node);
  if (rootSymbol(node) && context.traits.isManaged(value.type)) context.builder.copyOf(value);
}

function allowsBranchChange(block: Node): boolean {
  const isIt = (pragma: Node): boolean => pragma.kind === NodeKind.Ident && pragma.name.key === "uncheckedassign";
  return block.children[0].children.some((pragma) => pragma.kind === NodeKind.Cast && isIt(pragma.last));
}

/** Whether a node can carry a variable beyond the code around it. */
function letsVariablesOut({ kind, children }: Node): boolean {
  if (kind === NodeKind.Pragma) return children.some(isEmit);
  return (isRoutineDefinition(kind) && kind !== NodeKind.TemplateDef) || isLambda(kind) || kind === NodeKind.Addr;
}

/** A `defer` in the statements that a template gives belongs to the list around its call. */
const flattened = (statements: readonly Node[]): readonly Node[] =>
  statements.flatMap((each) => (each.kind === NodeKind.StmtList && !hasValue(each) ? flattened(each.children) : each));

export const hasDefer = (list: Node): boolean => flattened(list.children).some(({ kind }) => kind === NodeKind.Defer);

export function executeList(context: Context, list: readonly Node[], deliver?: Deliver): void {
  const { builder } = context;
  const statements = flattened(list);
  for (let at = 0; at < statements.length; at++) {
    const statement = statements[at];
    if (statement.kind === NodeKind.Defer) {
      return builder.scope(() => {
        deferFinally(context, statement.last);
        executeList(context, statements.slice(at + 1), deliver);
      });
    }
    if (context.lowering.options.lineDirectives && context.file) {
      builder.emit({ kind: "line", position: statement.position });
    }
    if (builder.isOutermostScope && context.activation.owner.kind === SymbolKind.Module) {
      context.activation.sharesVariables = someNode(statement, letsVariablesOut);
    }
    execute(context, statement, at === statements.length - 1 ? deliver : undefined);
  }
}

function executeBlock(context: Context, node: Node, deliver?: Deliver): void {
  const [name, body] = node.children;
  const end = context.builder.newExit();
  const label = name.kind === NodeKind.Sym ? name.symbol : undefined;
  executeInScope(context.with({ breakable: { label, end, next: undefined, outer: context.breakable } }), body, deliver);
  context.builder.place(end.label);
}

function executeBreak(context: Context, node: Node): void {
  const label = node.children[0]?.kind === NodeKind.Sym ? node.children[0].symbol : undefined;
  for (let each = context.breakable; each; each = each.outer) {
    const exit =
      node.kind === NodeKind.ContinueStmt ? each.next : !label || each.label === label ? each.end : undefined;
    if (exit) return context.builder.leave(exit);
  }
  fail(node.position, `invalid control flow: ${node.kind === NodeKind.BreakStmt ? "break" : "continue"}`);
}

function executeWhile(context: Context, node: Node): void {
  const { builder } = context;
  const [start, inside] = [new Label(), new Label()];
  const [end, next] = [builder.newExit(), builder.newExit()];
  const inner = context.with({ breakable: { label: undefined, end, next, outer: context.breakable } });
  builder.place(start);
  builder.scope(() => {
    jumpOn(inner, node.children[0], true, inside);
    builder.leave(end);
    builder.place(inside);
    executeInScope(inner, node.last);
  });
  builder.place(next.label);
  builder.jump(start);
  builder.place(end.label);
}

/** Goes to a label if a condition has the given value. */
export function jumpOn(context: Context, condition: Node, value: boolean, label: Label): void {
  const { builder } = context;
  const operator = isCall(condition.kind) ? routineOf(condition.children[0])?.intrinsic : undefined;
  if (operator === "not") return jumpOn(context, condition.last, !value, label);
  if (operator !== "and" && operator !== "or") {
    const result = evaluate(context, condition);
    return builder.jumpIf(value ? result : not(result), label);
  }
  const decisive = operator === "or";
  const skip = new Label();
  builder.conditionally(() => {
    jumpOn(context, condition.children[1], decisive, decisive === value ? label : skip);
    jumpOn(context, condition.children[2], value, label);
  });
  builder.place(skip);
}

/** The `elif` and `else` branches of an `if` or a `case`. */
function executeBranches(context: Context, branches: readonly Node[], deliver?: Deliver): void {
  const { builder, traits } = context;
  // What a later condition makes lasts to the end of the enclosing scope. Unless that shows, it is dropped sooner.
  const shows = (node: Node): boolean => node.type !== undefined && traits.isObservable(node.type);
  const keepsTemporaries = branches.some(
    (each, at) => at > 0 && each.children.length > 1 && someNode(each.children[0], shows),
  );
  const from = (at: number): void => {
    const branch: Node | undefined = branches[at];
    if (!branch) return;
    if (branch.children.length === 1) return executeInScope(context, branch.last, deliver);
    const [otherwise, done] = [new Label(), new Label()];
    context.at(branch.children[0]);
    jumpOn(context, branch.children[0], false, otherwise);
    executeInScope(context, branch.last, deliver);
    builder.jump(done);
    builder.place(otherwise);
    if (keepsTemporaries) from(at + 1);
    else builder.scope(() => from(at + 1));
    builder.place(done);
  };
  if (keepsTemporaries) builder.conditionally(() => from(0));
  else from(0);
}

function executeCase(context: Context, node: Node, deliver?: Deliver): void {
  const { builder } = context;
  const source = evaluate(context, node.children[0]);
  const listed = node.children.slice(1).filter((branch) => branch.kind === NodeKind.OfBranch);
  const others = node.children.slice(1 + listed.length);
  const run = (branch: Node): void => executeInScope(context, branch.last, deliver);
  const runOthers = (): void => builder.scope(() => executeBranches(context, others, deliver));
  if (isDiscrete(representationOf(source.type).kind)) {
    // A `case` with a value must give one even for an ordinal that its type lacks.
    const last = deliver && others.length === 0 ? listed.pop() : undefined;
    return switchOver(builder, source, listed, run, last ? () => run(last) : runOthers);
  }
  const subject = builder.simple(source);
  const end = new Label();
  for (const branch of listed) {
    const [inside, next] = [new Label(), new Label()];
    for (const label of branch.children.slice(0, -1)) builder.jumpIf(matches(context, subject, label), inside);
    builder.jump(next);
    builder.place(inside);
    run(branch);
    builder.jump(end);
    builder.place(next);
  }
  runOthers();
  builder.place(end);
}

/** Whether a string or a float matches a label of a `case`. */
function matches(context: Context, subject: Expression, label: Node): Expression {
  const constant = (node: Node): Expression => context.lowering.constants.value(node, subject.type);
  if (label.kind === NodeKind.Range) return isWithin(subject, constant(label.children[0]), constant(label.last));
  if (label.kind === NodeKind.Curly || label.kind === NodeKind.Bracket) {
    return label.children.map((each) => matches(context, subject, each)).reduce(or, boolean(false));
  }
  const { kind } = representationOf(subject.type);
  if (kind === TypeKind.String) return context.builder.runtime("nimEqualStrings", subject, constant(label));
  if (kind === TypeKind.CString) return context.builder.runtime("nimEqualCStrings", subject, constant(label));
  return equal(subject, constant(label));
}
