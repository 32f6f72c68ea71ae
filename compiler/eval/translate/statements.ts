import { SymbolFlag, type Symbol } from "../../sem/model/symbol.ts";
import { isFloat, skipPointers, typeOf } from "../../sem/model/type-queries.ts";
import { TypeKind } from "../../sem/model/type.ts";
import { isCall, isStringLiteral, NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import { helper } from "../runtime/index.ts";
import { isAggregate, storedType, storedTypeOf } from "../type-facts.ts";
import { expression, integerCode, numberCode, ordinal, owned, text } from "./expressions.ts";
import { bindPattern, declaredSymbol, forLoop, whileLoop, yieldValue } from "./loops.ts";
import { placeOf, store } from "./places.ts";
import type { Code, Translator } from "./translator.ts";

/** Translates the last part of a branch or a list: the one that gives its value, if it has any. */
type Finish = (last: Node) => void;

const flows: Partial<Record<NodeKind, (translator: Translator, node: Node, finish: Finish) => void>> = {
  [NodeKind.StmtList]: (translator, node, finish) => list(translator, node.children, finish),
  [NodeKind.StmtListExpr]: (translator, node, finish) => list(translator, node.children, finish),
  [NodeKind.BlockStmt]: block,
  [NodeKind.BlockExpr]: block,
  [NodeKind.IfStmt]: (translator, node, finish) => branches(translator, node.children, "", finish),
  [NodeKind.IfExpr]: (translator, node, finish) => branches(translator, node.children, "", finish),
  [NodeKind.CaseStmt]: selection,
  [NodeKind.TryStmt]: attempt,
  [NodeKind.PragmaBlock]: (_, node, finish) => finish(node.last),
  [NodeKind.WhenStmt]: (_, node, finish) => finish(node.children[0].last),
};

/** The constructs that are statements in JavaScript, and may be expressions in Nim. */
export const isFlow = (kind: NodeKind): boolean => flows[kind] !== undefined;

export function flowValue(translator: Translator, node: Node, translate: (last: Node) => Code): Code {
  const result = translator.local("t");
  const finish: Finish = (last) => {
    const flow = flows[last.kind];
    if (flow) flow(translator, last, finish);
    else if (typeOf(last).kind === TypeKind.Void) statement(translator, last);
    else translator.emit(`${result}=${translate(last)};`);
  };
  finish(node);
  return result;
}

export function statement(translator: Translator, node: Node): void {
  const flow = flows[node.kind];
  if (flow) return flow(translator, node, (last) => statement(translator, last));
  const { context, scope } = translator;
  const operand = node.children.length > 0 && !node.children[0].isEmpty ? node.children[0] : undefined;
  switch (node.kind) {
    case NodeKind.VarSection:
    case NodeKind.LetSection:
      return node.children.forEach((definition) => define(translator, definition));
    case NodeKind.Asgn:
    case NodeKind.FastAsgn:
    case NodeKind.SinkAsgn:
      return assign(translator, node.children[0], node.children[1]);
    case NodeKind.WhileStmt:
      return whileLoop(translator, node);
    case NodeKind.ForStmt:
      return forLoop(translator, node);
    case NodeKind.YieldStmt:
      if (!scope.routine && !scope.onYield) return translator.emit(escape(translator, node, "yield"));
      return yieldValue(translator, node.children[0]);
    case NodeKind.ReturnStmt:
      if (operand) statement(translator, operand);
      return translator.emit(scope.routine ? `break ${scope.exit};` : escape(translator, node, "return"));
    case NodeKind.BreakStmt: {
      const label = operand ? scope.labels.get(operand.symbol) : context.breakLabel;
      return translator.emit(label ? `break ${label};` : escape(translator, node, "break"));
    }
    case NodeKind.ContinueStmt:
      return translator.emit(
        context.continueLabel ? `break ${context.continueLabel};` : escape(translator, node, "continue"),
      );
    case NodeKind.RaiseStmt: {
      const { state } = translator;
      const raised = operand
        ? `${expression(translator, operand)},${translator.constant(storedTypeOf(operand))}`
        : `${state}.exception`;
      return translator.emit(`throw ${state}.raising(${translator.site(node)},${raised});`);
    }
    case NodeKind.DiscardStmt:
      if (operand) translator.emit(`${expression(translator, operand)};`);
      return;
    case NodeKind.Defer:
      return statement(translator, node.last);
    case NodeKind.AsmStmt:
      return translator.emit(escape(translator, node, "asm"));
    default:
      if (isCall(node.kind)) translator.emit(`${expression(translator, node)};`);
  }
}

const escape = (translator: Translator, node: Node, keyword: string): string =>
  `${translator.refuse(node, `cannot evaluate at compile time: ${keyword}`)};`;

export function assign(translator: Translator, target: Node, source: Node): void {
  const place = placeOf(translator, target, true);
  const type = typeOf(target);
  const value = owned(translator, source);
  // The value comes first, since making it may replace what holds the target.
  translator.emit(store(translator, place, type, isAggregate(type) ? translator.named(value) : value));
}

function define(translator: Translator, definition: Node): void {
  if (definition.kind !== NodeKind.IdentDefs && definition.kind !== NodeKind.VarTuple) return;
  const first = declaredSymbol(definition.children[0]);
  const initial = definition.last;
  const initialise = (): void => {
    const type = initial.isEmpty ? first.type : typeOf(initial);
    const value = initial.isEmpty ? translator.zero(type) : owned(translator, initial);
    if (definition.kind === NodeKind.VarTuple) bindPattern(translator, definition.children.slice(0, -2), value, type);
    else translator.emit(`${translator.declare(first).code}=${value};`);
  };
  if (!isInitialisedOnce(translator, first)) return initialise();
  const once = translator.constant({ isDone: false });
  translator.emit(`if(!${once}.isDone){${translator.capture(initialise)}${once}.isDone=true}`);
}

/** A `{.global.}` variable of a routine gets its value the first time that control passes it. */
const isInitialisedOnce = (translator: Translator, variable: Symbol): boolean =>
  translator.scope.routine !== undefined && variable.has(SymbolFlag.LocalGlobal);

/** A list inside a list has no scope of its own, so a `defer` in it reaches to the end of the outer one. */
const flattened = (items: readonly Node[]): Node[] =>
  items.flatMap((item) => (item.kind === NodeKind.StmtList && !item.type ? flattened(item.children) : item));

function list(translator: Translator, nested: readonly Node[], finish: Finish): void {
  const items = flattened(nested);
  for (const [index, item] of items.entries()) {
    if (item.kind === NodeKind.Defer) {
      return protect(translator, () => list(translator, items.slice(index + 1), finish), item.last);
    }
    if (index === items.length - 1) finish(item);
    else statement(translator, item);
  }
}

function block(translator: Translator, node: Node, finish: Finish): void {
  const label = translator.freshName("block");
  if (node.children[0].kind === NodeKind.Sym) translator.scope.labels.set(node.children[0].symbol, label);
  translator.emit(`${label}:{`);
  translator.within({ ...translator.context, breakLabel: label }, () => finish(node.last));
  translator.emit("}");
}

function labelCode(label: Node): Code {
  if (isStringLiteral(label.kind)) return JSON.stringify(label.text);
  if (label.kind === NodeKind.NilLit) return "null";
  if (label.kind === NodeKind.Sym) return integerCode(label.symbol.ordinal);
  return typeof label.payload === "number" ? numberCode(label.float) : integerCode(label.integer);
}

/** Whether a selector, which may be read many times, matches one of the labels of a branch. */
export function labelTest(selector: Code, labels: readonly Node[]): string {
  const tests = labels.map((label) =>
    label.kind === NodeKind.Range
      ? `${selector}>=${labelCode(label.children[0])}&&${selector}<=${labelCode(label.children[1])}`
      : `${selector}===${labelCode(label)}`,
  );
  return tests.join("||") || "false";
}

/** The branches follow one another and do not nest, so that a long chain needs no deep stack. */
function branches(translator: Translator, nodes: readonly Node[], selector: Code, finish: Finish): void {
  const label = translator.freshName("choice");
  translator.emit(`${label}:{`);
  for (const branch of nodes) {
    if (branch.kind === NodeKind.OfBranch) translator.emit(`if(${labelTest(selector, branch.children.slice(0, -1))})`);
    else if (branch.children.length === 2) translator.emit(`if(${expression(translator, branch.children[0])})`);
    translator.emit("{");
    finish(branch.last);
    translator.emit(`break ${label}}`);
  }
  translator.emit("}");
}

function selection(translator: Translator, node: Node, finish: Finish): void {
  const [subject, ...rest] = node.children;
  const { kind } = storedTypeOf(subject);
  let selector: Code;
  if (kind === TypeKind.CString) {
    selector = translator.sharing(
      expression(translator, subject),
      (name) => `(${name}&&${helper("terminatedText", name)})`,
    );
  } else if (kind === TypeKind.String) selector = text(translator, subject);
  else selector = isFloat(kind) ? expression(translator, subject) : ordinal(translator, subject);
  branches(translator, rest, translator.save(selector), finish);
}

/** Runs `cleanup` however `body` is left, except by a fault, which ends the evaluation. */
function protect(translator: Translator, body: () => void, cleanup: Node): void {
  const { state } = translator;
  const [outer, error] = [translator.save(`${state}.exception`), translator.local("t")];
  translator.emit(`${error}=null;try{`);
  body();
  translator.emit(`}catch(e){throw ${error}=e}finally{if(${error}===null||${error} instanceof $.Raised){`);
  translator.emit(`if(${error}!==null)${state}.exception=${error}.exception;try{`);
  statement(translator, cleanup);
  translator.emit(`}finally{${state}.exception=${outer}}}}`);
}

function attempt(translator: Translator, node: Node, finish: Finish): void {
  const handlers = node.children.filter((child) => child.kind === NodeKind.ExceptBranch);
  const run = (): void => {
    if (handlers.length === 0) return finish(node.children[0]);
    const { state } = translator;
    const [outer, error] = [translator.save(`${state}.exception`), translator.freshName("error")];
    translator.emit("try{");
    finish(node.children[0]);
    translator.emit(`}catch(${error}){if(!(${error} instanceof $.Raised))throw ${error};`);
    translator.emit(`${state}.exception=${error}.exception;try{`);
    for (const handler of handlers) {
      const filters = handler.children.slice(0, -1);
      const alias = filters[0]?.kind === NodeKind.Infix ? filters[0] : undefined;
      const tests = (alias ? [alias.children[1]] : filters).map((filter) => {
        const type = storedType(skipPointers(typeOf(filter).element));
        return helper("isInstance", `${error}.exception`, translator.constant(type));
      });
      translator.emit(`if(${tests.join("||") || "true"}){`);
      if (alias) translator.emit(`${translator.declare(alias.last.symbol).code}=${error}.exception;`);
      finish(handler.last);
      translator.emit("}else ");
    }
    translator.emit(`throw ${error}}finally{${state}.exception=${outer}}}`);
  };
  if (node.last.kind === NodeKind.Finally) protect(translator, run, node.last.last);
  else run();
}
