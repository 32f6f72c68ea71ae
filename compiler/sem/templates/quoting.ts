import { fail } from "../../diagnostics/diagnostic.ts";
import { nameOf } from "../../syntax/name.ts";
import { isAtom, isCall, isSymbolChoice, NodeKind } from "../../syntax/node-kind.ts";
import { emptyNode, identifierNode, tree, type Node } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import { markUsed } from "../analysis/unused.ts";
import { takesTrees } from "../calls/candidate.ts";
import type { Context } from "../context.ts";
import { evaluateConstant, tryConstant } from "../expressions/constants.ts";
import { checkExpression, Mode, requireValue } from "../expressions/dispatch.ts";
import { symbolNode } from "../model/literals.ts";
import { isRoutine, Symbol, SymbolFlag, SymbolKind } from "../model/symbol.ts";
import { typeOf } from "../model/type-queries.ts";
import { TypeKind } from "../model/type.ts";
import { SourceModule } from "../modules/source-module.ts";
import { defineQuote } from "../routines/definitions.ts";
import { sharedMacro } from "../routines/instances.ts";
import { lookupMeanings, meaningsOf, settle } from "../scopes/lookup.ts";
import { nameIn } from "../scopes/names.ts";
import { denotedType } from "../types/type-expressions.ts";
import { bindSymbol } from "./binding.ts";

/** A tree as a constant of type `NimNode`. */
const treeConstant = (context: Context, node: Node): Node =>
  tree(NodeKind.ComesFrom, node.position, [node], context.checker.systemSymbol("NimNode").type);

/** Another routine of the module that declares an intrinsic. */
function sibling(routine: Symbol, name: string, position: Position): Symbol {
  const { module } = routine;
  const found = module instanceof SourceModule ? module.find(nameOf(name).key, true).at(0) : undefined;
  return found ? settle(found) : fail(position, `'${routine.name.text}' needs '${name}' beside it`);
}

/** One argument for each parameter, by place or by name, with those of a `varargs` gathered. Absent if they do not fit. */
function arranged(routine: Symbol, written: readonly Node[], position: Position): (Node | undefined)[] | undefined {
  const { members } = routine.type;
  const slots = members.map(({ type, value }): Node | undefined =>
    type.kind === TypeKind.Varargs && !value
      ? tree(type.element.kind === TypeKind.Untyped ? NodeKind.ArgList : NodeKind.Bracket, position, [])
      : undefined,
  );
  let next = 0;
  for (const [place, operand] of written.entries()) {
    const name = operand.kind === NodeKind.ExprEqExpr ? nameIn(operand.children[0]) : undefined;
    const needed = members.slice(next + 1).filter(({ value }) => !value).length;
    if (!name && slots[next] && written.length - place <= needed) next++;
    const index = name ? members.findIndex((member) => member.name.key === name.key) : next;
    if (index < 0 || index >= members.length) return undefined;
    const list = name || members[index].type.kind !== TypeKind.Varargs ? undefined : slots[index];
    if (list) list.children.push(operand);
    else [slots[index], next] = [name ? operand.last : operand, index + 1];
  }
  return members.every(({ value }, index) => slots[index] ?? value) ? slots : undefined;
}

/** A type or a routine stands for its own tree, and anything else for its value. */
function expansionOperand(context: Context, operand: Node): Node {
  const [named] = meaningsOf(context.scope, operand) ?? [];
  if (named?.attributes.isCustomPragma) return treeConstant(context, symbolNode(named, operand.position));
  const value = checkExpression(context, operand, undefined, Mode.AllowChoice);
  const namesRoutine = value.kind === NodeKind.Sym && isRoutine(value.symbol.kind);
  return denotedType(value) || namesRoutine || isSymbolChoice(value.kind)
    ? treeConstant(context, value)
    : requireValue(context, value);
}

function expansionCall(
  context: Context,
  getAst: Symbol,
  routine: Symbol,
  written: readonly Node[],
  position: Position,
): Node {
  markUsed(context, routine.origin?.generic ?? routine);
  const slots = arranged(routine, written, position) ?? [];
  const operands = routine.type.members.map(({ value }, index) => {
    const slot = slots[index];
    if (!slot) return treeConstant(context, value ?? emptyNode(position));
    const isGathered = !written.includes(slot) && !written.some((operand) => operand.children[1] === slot);
    return isGathered
      ? slot.withChildren(slot.children.map((item) => expansionOperand(context, item)))
      : expansionOperand(context, slot);
  });
  const call = tree(NodeKind.Call, position, [symbolNode(routine, position), ...operands]);
  return tree(
    NodeKind.Call,
    position,
    [symbolNode(getAst, position), call],
    context.checker.systemSymbol("NimNode").type,
  );
}

export function checkGetAst(context: Context, getAst: Symbol, given: Node, position: Position): Node {
  const written = given.kind === NodeKind.StmtList && given.children.length === 1 ? given.children[0] : given;
  if (!isCall(written.kind)) fail(position, "getAst takes a call, but got something else");
  const [callee, ...rest] = written.children;
  const named = meaningsOf(context.scope, callee);
  const isMethodCall = !named && callee.kind === NodeKind.DotExpr;
  const operands = isMethodCall ? [callee.children[0], ...rest] : rest;
  const routines = (named ?? (isMethodCall ? meaningsOf(context.scope, callee.last) : []) ?? []).filter(
    (symbol) => takesTrees(symbol) && arranged(symbol, operands, position),
  );
  if (routines.length === 0) fail(written.position, "expected a template or a macro that takes these arguments");
  return expansionCall(
    context,
    getAst,
    (context.owner.origin?.generic === routines[0] ? context.owner : sharedMacro(context.checker, routines[0])) ??
      routines[0],
    operands,
    position,
  );
}

/** `quote do: ...` is an unnamed template, with a parameter for each interpolated expression. */
export function checkQuote(
  context: Context,
  quote: Symbol,
  body: Node,
  operator: Node | undefined,
  position: Position,
): Node {
  const mark = operator ? evaluateConstant(context, operator).text : "``";
  const interpolated: Node[] = [];
  const parameterFor = (expression: Node): Node =>
    identifierNode(`quoted\`${interpolated.push(expression)}`, expression.position);
  const visit = (node: Node): Node => {
    if (node.kind === NodeKind.AccQuoted && mark === "``") {
      return parameterFor(node.children.length === 1 ? node.children[0] : node);
    }
    const spelled =
      node.kind === NodeKind.Prefix || node.kind === NodeKind.AccQuoted ? nameIn(node.children[0])?.text : undefined;
    if (spelled === mark && node.children.length === 2) return parameterFor(node.last);
    if (
      node.kind === NodeKind.AccQuoted &&
      node.children.length === 1 &&
      spelled?.startsWith(mark) &&
      spelled.length > mark.length
    ) {
      return parameterFor(identifierNode(spelled.slice(mark.length), node.position));
    }
    if (node.kind === NodeKind.Prefix && spelled === mark + mark)
      return node.withChildren([identifierNode(mark, node.position), ...node.children.slice(1).map(visit)]);
    return isAtom(node.kind) ? node : node.withChildren(node.children.map(visit));
  };
  const quoted = visit(body.kind === NodeKind.Do ? body.last : body);
  const empty = emptyNode(position);
  const groups = interpolated.map((_, index) =>
    tree(NodeKind.IdentDefs, position, [identifierNode(`quoted\`${index + 1}`, position), empty, empty]),
  );
  const template = new Symbol(SymbolKind.Template, nameOf(":quote"), position, context.owner);
  template.flags |= SymbolFlag.Anonymous;
  defineQuote(
    context,
    template,
    tree(NodeKind.TemplateDef, position, [
      empty,
      empty,
      empty,
      tree(NodeKind.FormalParams, position, [empty, ...groups]),
      empty,
      empty,
      quoted,
    ]),
  );
  return expansionCall(context, sibling(quote, "getAst", position), template, interpolated, position);
}

const bindRules = ["closed", "open", "forceOpen"] as const;

export function checkBindSym(
  context: Context,
  bindSym: Symbol,
  name: Node,
  rule: Node | undefined,
  position: Position,
): Node {
  const text = typeOf(name).kind === TypeKind.String ? tryConstant(context, name) : undefined;
  const ordinal = rule ? tryConstant(context, rule)?.integer : 0n;
  // An instance is checked in the scope of its call, but the name means what the generic's author could see.
  const generic = context.owner.origin?.generic;
  const home = (generic && context.checker.routines.get(generic)?.inner) ?? context;
  if (text && ordinal !== undefined) {
    // A name that came in as a static argument may be one that only the caller can see.
    const place = lookupMeanings(home.scope, nameOf(text.text)).length > 0 ? home : context;
    return treeConstant(context, bindSymbol(place, nameOf(text.text), bindRules[Number(ordinal)], position));
  }
  const callee = symbolNode(sibling(bindSym, "dynamicBindSym", position), position);
  const fallback = bindSym.type.members[1].value;
  return checkExpression(
    context,
    tree(NodeKind.Call, position, [callee, name, ...(rule ? [rule] : fallback ? [fallback] : [])]),
  );
}
