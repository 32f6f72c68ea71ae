import { isVariable, SymbolFlag, SymbolKind, type Symbol } from "../../sem/model/symbol.ts";
import { isView, skipView, typeOf } from "../../sem/model/type-queries.ts";
import type { Type } from "../../sem/model/type.ts";
import { isCall, NodeKind } from "../../syntax/node-kind.ts";
import { itemValue, type Node } from "../../syntax/node.ts";
import { construct } from "../runtime/index.ts";
import { fieldKey } from "../shapes.ts";
import { isAggregate, storedType, storedTypeOf } from "../type-facts.ts";
import { argumentCodes } from "./calls.ts";
import { expression, expressions, owned } from "./expressions.ts";
import { isClosureIterator, routineBody } from "./routines.ts";
import { statement } from "./statements.ts";
import { Scope, type Code, type Context, type Translator } from "./translator.ts";

export const declaredSymbol = (name: Node): Symbol =>
  name.kind === NodeKind.Sym
    ? name.symbol
    : declaredSymbol(name.kind === NodeKind.Postfix ? name.last : name.children[0]);

/** Binds a name, or a tuple of names, to a value of `type` that nothing else refers to. */
function bindOne(translator: Translator, name: Node, value: Code, type: Type): void {
  if (name.kind === NodeKind.VarTuple) {
    const names = name.children.filter((child) => !child.isEmpty);
    return bindPattern(translator, names, value, type);
  }
  const symbol = declaredSymbol(name);
  let code = value;
  if (isView(type.kind) && !isView(symbol.type.kind)) {
    code = isAggregate(type.element) ? translator.copy(value, type.element) : `${value}.value`;
  } else if (isView(symbol.type.kind) && !isView(type.kind) && !isAggregate(type)) code = construct("Cell", value);
  translator.emit(`${translator.declare(symbol).code}=${code};`);
}

/** Unpacks a tuple, or a view of one. */
export function bindPattern(translator: Translator, names: readonly Node[], value: Code, type: Type): void {
  const tuple = storedType(skipView(type));
  const holder = translator.named(value);
  names.forEach((name, index) => {
    const field = tuple.members[index];
    const key = fieldKey(tuple, field);
    if (!isView(type.kind) || isView(field.type.kind)) return bindOne(translator, name, `${holder}.${key}`, field.type);
    const address = isAggregate(field.type) ? `${holder}.${key}` : construct("FieldPointer", holder, `"${key}"`);
    bindOne(translator, name, address, Object.assign(type.clone(), { element: field.type }));
  });
}

function bindVariables(translator: Translator, names: readonly Node[], value: Code, type: Type): void {
  if (names.length === 1) bindOne(translator, names[0], value, type);
  else bindPattern(translator, names, value, type);
}

function loopBody(translator: Translator, body: Node, context: Context, breakLabel: string): void {
  const continueLabel = translator.freshName("pass");
  translator.emit(`${continueLabel}:{`);
  translator.within({ ...context, breakLabel, continueLabel }, () => statement(translator, body));
  translator.emit("}");
}

export function whileLoop(translator: Translator, node: Node): void {
  const label = translator.freshName("loop");
  translator.emit(`${label}:for(;;){`);
  translator.emit(`if(!${expression(translator, node.children[0])})break;${translator.step(node)}`);
  loopBody(translator, node.last, translator.context, label);
  translator.emit("}");
}

export function yieldValue(translator: Translator, value: Node): void {
  const { onYield } = translator.scope;
  if (onYield) onYield(value);
  else translator.emit(`yield ${value.isEmpty ? "" : owned(translator, value)};`);
}

export function forLoop(translator: Translator, node: Node): void {
  let source = node.children[node.children.length - 2];
  while (!isCall(source.kind)) {
    if (source.kind === NodeKind.StmtListExpr)
      source.children.slice(0, -1).forEach((item) => statement(translator, item));
    source = source.last;
  }
  const callee = source.children[0];
  const isInline =
    callee.kind === NodeKind.Sym && callee.symbol.kind === SymbolKind.Iterator && !isClosureIterator(callee.symbol);
  if (isInline) inlineLoop(translator, node, source, callee.symbol);
  else closureLoop(translator, node, source);
}

function closureLoop(translator: Translator, node: Node, call: Node): void {
  const callee = call.children[0];
  const site = translator.site(call);
  // A variable is read again for each pass, since the body or a caller may have changed it.
  const iterator = translator.named(expression(translator, callee));
  const label = translator.freshName("loop");
  translator.emit(`${label}:for(;;){`);
  const operands = translator.inOrder(argumentCodes(translator, call));
  const item = translator.save(`(${iterator}??$.nilAccess(${site})).run(${["d+1", site, ...operands].join()})`);
  translator.emit(`if(${iterator}.finished)break;`);
  bindVariables(translator, node.children.slice(0, -2), item, storedTypeOf(callee).result);
  loopBody(translator, node.last, translator.context, label);
  translator.emit("}");
}

/** The iterator's body stands in place of the loop, and the loop's body in place of each `yield`. */
function inlineLoop(translator: Translator, node: Node, call: Node, iterator: Symbol): void {
  const { context } = translator;
  let isRecursive = false;
  for (let scope: Scope | undefined = context.scope; scope; scope = scope.parent)
    isRecursive ||= scope.routine === iterator;
  const body = isRecursive ? undefined : translator.machine.services.bodyOf(iterator);
  if (!body)
    return translator.emit(`${translator.refuse(call, `cannot evaluate at compile time: ${iterator.name.text}`)};`);

  const scope = new Scope(context.scope, context.scope.frame, iterator);
  translator.inOrder(argumentCodes(translator, call)).forEach((operand, index) => {
    const parameter = iterator.type.members[index];
    const argument = call.children[index + 1];
    // As in Nim, a parameter stands for a variable that is passed for it, and sees what the loop's body does to it.
    const isShared = argument.kind === NodeKind.Sym && !isAggregate(parameter.type) && !parameter.has(SymbolFlag.Sink);
    const variable = isShared && isVariable(argument.symbol.kind) ? translator.resolve(argument.symbol) : undefined;
    if (variable) scope.variables.set(parameter, variable);
    else translator.emit(`${translator.bind(parameter, translator.local("v"), scope).code}=${operand};`);
  });
  const names = node.children.slice(0, -2);
  const label = translator.freshName("loop");
  scope.onYield = (value) => {
    // A tuple that is unpacked at once is never built.
    const isSpread = names.length > 1 && value.kind === NodeKind.TupleConstr;
    const parts = isSpread ? value.children.map(itemValue) : [value];
    const codes = value.isEmpty ? [] : expressions(translator, parts, owned);
    translator.within(context, () => {
      if (isSpread) codes.forEach((code, index) => bindOne(translator, names[index], code, typeOf(parts[index])));
      else if (codes.length > 0) bindVariables(translator, names, codes[0], iterator.type.result);
    });
    loopBody(translator, node.last, context, label);
  };
  translator.within({ scope }, () => translator.emit(`${label}:{${routineBody(translator, body)}}`));
}
