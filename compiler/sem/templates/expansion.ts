import { fail } from "../../diagnostics/diagnostic.ts";
import { isAtom, isCall, NodeKind } from "../../syntax/node-kind.ts";
import { emptyNode, identifierNode, NodeFlag, tree, type Node } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import { markUsed } from "../analysis/unused.ts";
import { Argument, CallSite } from "../calls/call-site.ts";
import { Candidate, takesTrees, type Slot } from "../calls/candidate.ts";
import { coerce } from "../calls/coercion.ts";
import { slotValue } from "../calls/completion.ts";
import { isUnresolvedValue } from "../calls/routine-values.ts";
import type { Checker } from "../checker.ts";
import type { Context } from "../context.ts";
import { evaluateConstant } from "../expressions/constants.ts";
import { checkExpression, Mode } from "../expressions/dispatch.ts";
import { noteUse } from "../expressions/symbols.ts";
import { symbolNode, typeNode } from "../model/literals.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../model/symbol.ts";
import { isOpenArray, skipView, typeOf } from "../model/type-queries.ts";
import { TypeKind, type Type } from "../model/type.ts";
import { bodyOf, boundBodyOf } from "../routines/bodies.ts";
import { genericParametersOf, instantiateRoutine, sharedMacro } from "../routines/instances.ts";
import { generatedName } from "../scopes/names.ts";
import { checkStatement } from "../statements/lists.ts";
import { hasValue, neverEnds } from "../statements/results.ts";
import { defaultArgumentOf } from "../types/generic-types.ts";
import { argumentNode, boundSymbol, hasEmptyPart, isPattern, substitute, type Bindings } from "../types/patterns.ts";
import { typeFrom } from "../types/type-expressions.ts";

/** As in Nim, a block that has been through a template is no longer a trailing block to a typed macro. */
function asPlainList(node: Node): Node {
  if (!(node.flags & NodeFlag.BlockArgument)) return node;
  return Object.assign(node.withChildren(node.children), {
    flags: node.flags & ~(NodeFlag.BlockArgument | NodeFlag.Checked),
  });
}

/** Where, beside a call, the items of a `varargs[untyped]` take the place of the parameter. In a quote, anywhere. */
const lists = new Set([NodeKind.Bracket, NodeKind.BracketExpr, NodeKind.Curly, NodeKind.Par, NodeKind.TupleConstr]);

/** The template's body with its parameters replaced, and with names of their own for what it declares. */
export function substituteTemplate(
  checker: Checker,
  template: Symbol,
  operands: readonly Node[],
  bindings: Bindings | undefined,
  position: Position,
): Node {
  const source = checker.routines.get(template) ?? fail(position, `'${template.name.text}' is not a template`);
  const expansion = checker.expansionCount++;
  const movesToCall = template.attributes.callSite === true;
  const isQuote = template.has(SymbolFlag.Anonymous);
  const replacement = (node: Node): Node => {
    const { symbol } = node;
    if (symbol.kind === SymbolKind.Parameter)
      return operands[symbol.index] ?? fail(position, `wrong number of arguments for '${template.name.text}'`);
    if (symbol.kind !== SymbolKind.GenericParameter)
      return identifierNode(generatedName(symbol.name, expansion), node.position);
    const argument = bindings?.get(symbol.type);
    return argument ? argumentNode(argument, node.position) : identifierNode(symbol.name, node.position);
  };
  // After a dot, a generic parameter keeps its name: `x.T` may be a conversion, or the `T` of the type of `x`.
  const member = (node: Node): Node => {
    const argument =
      node.kind === NodeKind.Sym && node.symbol.owner === template ? bindings?.get(node.symbol.type) : undefined;
    return argument && node.symbol.kind === SymbolKind.GenericParameter
      ? symbolNode(boundSymbol(node.symbol, argument, undefined), node.position)
      : visit(node);
  };
  const visit = (node: Node): Node => {
    if (node.kind === NodeKind.Sym && node.symbol.owner === template) return asPlainList(replacement(node));
    if (isAtom(node.kind) && !movesToCall) return node;
    const children = node.children.map((child, index) =>
      node.kind === NodeKind.DotExpr && index === 1 ? member(child) : visit(child),
    );
    // A concept has a list of its own, which stays.
    const spreads = (child: Node, index: number): boolean =>
      child.kind === NodeKind.ArgList &&
      (isCall(node.kind) || lists.has(node.kind) || (isQuote && node.children[index].kind === NodeKind.Sym));
    const copy = node.withChildren(
      children.some(spreads)
        ? children.flatMap((child, index) => (spreads(child, index) ? child.children : [child]))
        : children,
    );
    if (movesToCall) copy.position = position;
    copy.flags &= ~NodeFlag.BlockArgument;
    return copy;
  };
  const written = boundBodyOf(template, source);
  const body = visit(written);
  // The expansion as a whole stands where the call did, for errors and stack traces.
  if (!isAtom(written.kind) && !isQuote) body.position = position;
  const isDocumented = body.kind === NodeKind.StmtList && body.children[0]?.kind === NodeKind.CommentStmt;
  return isDocumented && body.children.length > 1 ? body.withChildren(body.children.slice(1)) : body;
}

/**
 * Nim hands an argument to a template or a macro without its implicit conversion. One that has no type of its own yet
 * still gets that of the parameter. The library's templates are written for converted arguments.
 */
function staysUnconverted(routine: Symbol, formal: Type, argument: Node | undefined): boolean {
  if (!argument || routine.module?.isLibrary || isUnresolvedValue(argument)) return false;
  const type = typeOf(argument);
  if (type.kind === TypeKind.Proc) return formal.kind === TypeKind.Pointer;
  return type.kind < TypeKind.Proc && type.kind !== TypeKind.Nil && !hasEmptyPart(type);
}

function operandFor(context: Context, routine: Symbol, slot: Slot, formal: Type, position: Position): Node {
  const isUntyped = (slot.isSpread ? formal.element : formal).kind === TypeKind.Untyped;
  if (isUntyped) {
    const written = slot.items.map((item) =>
      item.written === item.checked ? context.checker.checkedArguments.mark(context, item.written) : item.written,
    );
    const isGathered = (node: Node): boolean => node.kind === NodeKind.Bracket && node.type?.kind === TypeKind.Varargs;
    return slot.isSpread
      ? tree(
          NodeKind.ArgList,
          position,
          written.flatMap((node) => (isGathered(node) ? node.children : [node])),
        )
      : written[0];
  }
  // An argument keeps its own type where only a routine's calling convention would need another.
  const passed = skipView(formal);
  const keepsType =
    !slot.isSpread &&
    (isOpenArray(passed.kind) ||
      isPattern(passed) ||
      passed.kind === TypeKind.Iterable ||
      passed.kind === TypeKind.Void ||
      formal.kind === TypeKind.Var ||
      (formal.kind !== TypeKind.Static && staysUnconverted(routine, passed, slot.items[0].checked)));
  const [first] = slot.items;
  const value = keepsType ? (first.checked ?? first.written) : slotValue(context, slot, passed, position);
  return context.checker.checkedArguments.mark(
    context,
    formal.kind === TypeKind.Static ? evaluateConstant(context, value) : value,
  );
}

/** A macro gets a trailing block as a statement list, even one that checking has cut down to its only statement. */
function keepingBlock(routine: Symbol, slot: Slot, operand: Node): Node {
  const isBlock = !slot.isSpread && (slot.items[0].written.flags & NodeFlag.BlockArgument) !== 0;
  const isList = operand.kind === NodeKind.StmtList || operand.kind === NodeKind.StmtListExpr;
  if (routine.kind !== SymbolKind.Macro || !isBlock || isList || operand !== slot.items[0].checked) return operand;
  return tree(hasValue(operand) ? NodeKind.StmtListExpr : NodeKind.StmtList, operand.position, [operand], operand.type);
}

/** A default value, with the earlier arguments in the places of their parameters. */
function defaultOperand(
  context: Context,
  routine: Symbol,
  parameter: Symbol,
  formal: Type,
  earlier: readonly Node[],
  bindings: Bindings,
): Node {
  const generics = genericParametersOf(context.checker, routine);
  const visit = (node: Node): Node => {
    if (node.kind === NodeKind.Sym && node.symbol.owner === routine) return earlier[node.symbol.index] ?? node;
    if (node.kind !== NodeKind.Ident) return isAtom(node.kind) ? node : node.withChildren(node.children.map(visit));
    const isMeant = ({ name }: Symbol): boolean => name.key === node.name.key;
    const generic = generics.find(isMeant);
    const argument = generic && bindings.get(generic.type);
    return (
      earlier[routine.type.members.findIndex(isMeant)] ?? (argument ? argumentNode(argument, node.position) : node)
    );
  };
  const value = visit(parameter.value ?? emptyNode(parameter.position));
  if (formal.kind === TypeKind.Untyped) return value;
  const checked = checkExpression(
    context.befriending(routine.module),
    value,
    isPattern(formal) ? undefined : formal,
    Mode.AllowChoice,
  );
  return operandFor(context, routine, { items: [Argument.of(checked)], isSpread: false }, formal, value.position);
}

function runMacro(context: Context, macro: Symbol, operands: readonly Node[], bindings: Bindings, call: Node): Node {
  const { checker } = context;
  const instance = macro.has(SymbolFlag.Generic)
    ? (sharedMacro(checker, macro) ?? instantiateRoutine(context, macro, bindings, call.position))
    : macro;
  if (!bodyOf(checker, instance))
    fail(call.position, `the macro '${macro.name.text}' cannot run here: its body is missing or still being checked`);
  return checker.evaluateIn(context, (evaluator) => evaluator.expandMacro(instance, operands, call));
}

function expand(site: CallSite, candidate: Candidate, routine: Symbol): Node {
  const { context, node } = site;
  const { position } = node;
  const { bindings } = candidate.relation;
  for (const { type } of genericParametersOf(context.checker, routine)) {
    const fallback = bindings.has(type) ? undefined : defaultArgumentOf(type);
    if (fallback) bindings.set(type, substitute(context, fallback, bindings, position));
  }
  const operands: Node[] = [];
  routine.type.members.forEach((parameter, index) => {
    const formal = substitute(context, parameter.type, bindings, position);
    const slot = candidate.slots[index];
    operands.push(
      slot
        ? keepingBlock(routine, slot, operandFor(context, routine, slot, formal, position))
        : defaultOperand(context, routine, parameter, formal, operands, bindings),
    );
  });
  return routine.kind === SymbolKind.Template
    ? substituteTemplate(context.checker, routine, operands, bindings, position)
    : runMacro(context, routine, operands, bindings, node);
}

/** Checks what a template or a macro produced, against its declared result. */
function checkExpansion(
  site: Context,
  routine: Symbol,
  result: Type,
  expansion: Node,
  expected: Type | undefined,
  mode: Mode,
): Node {
  const context = site.befriending(routine.module);
  if (result.kind === TypeKind.Void) return checkStatement(context, expansion);
  if (result.kind === TypeKind.TypeDesc) {
    const type = typeFrom(context, expansion);
    return typeNode(type.kind === TypeKind.TypeDesc && !type.symbol ? type.element : type, expansion.position);
  }
  if (result.kind === TypeKind.Untyped || result.kind === TypeKind.Typed || result.kind === TypeKind.Auto)
    return checkExpression(context, expansion, expected, mode);
  const wanted = skipView(result);
  const checked = checkExpression(context, expansion, isPattern(wanted) ? expected : wanted, Mode.AllowChoice);
  return isPattern(wanted) || (!hasValue(checked) && neverEnds(checked)) ? checked : coerce(context, checked, wanted);
}

export function expandCall(site: CallSite, candidate: Candidate, routine: Symbol): Node {
  const { context, node, expected, mode } = site;
  noteUse(context, routine, node.position);
  if (routine.attributes.isCustomPragma)
    fail(node.position, `'${routine.name.text}' is a pragma, and cannot be called`);
  return context.checker.following(node.position, () => {
    const expansion = expand(site, candidate, routine);
    const result = substitute(context, routine.type.result, candidate.relation.bindings, node.position);
    return checkExpansion(context, routine, result, expansion, expected, mode);
  });
}

/** The unchecked expansion of a call, where one of the routines takes it. */
export function expandUnchecked(site: CallSite, candidate: Candidate, routine: Symbol): Node {
  markUsed(site.context, routine);
  return site.context.checker.following(site.node.position, () => expand(site, candidate, routine));
}

/** In a generic, a template or a macro that takes only untyped arguments is expanded at the definition. */
export function expandEarly(context: Context, routine: Symbol, call: Node): Node | undefined {
  if (
    !takesTrees(routine) ||
    routine.type.kind !== TypeKind.Proc ||
    routine.has(SymbolFlag.Generic) ||
    routine.attributes.error !== undefined
  )
    return undefined;
  const { members, result } = routine.type;
  // A test such as `if value =? option` declares a name. Other result types are worth more than an early expansion.
  const mayDeclare = result.kind === TypeKind.Bool && members.length > 0 && !routine.module?.isLibrary;
  const isUntyped = ({ type }: Symbol): boolean =>
    (type.kind === TypeKind.Varargs ? type.element : type).kind === TypeKind.Untyped;
  if (
    !members.every(isUntyped) ||
    (result.kind !== TypeKind.Untyped && result.kind !== TypeKind.Void && !mayDeclare) ||
    routine.attributes.isCustomPragma
  )
    return undefined;

  const site = new CallSite(context, call, call.children.slice(1).map(Argument.from), undefined, Mode.None);
  const candidate = new Candidate(site, routine.type, routine, false);
  return candidate.match() ? context.checker.trial(() => expandUnchecked(site, candidate, routine)) : undefined;
}

/** Hands a whole `for` or `case` statement to a macro. */
export function expandMacroOn(context: Context, macro: Symbol, statement: Node, expected: Type | undefined): Node {
  const { position } = statement;
  noteUse(context, macro, position);
  return context.checker.following(position, () => {
    const expansion =
      macro.kind === SymbolKind.Template
        ? substituteTemplate(context.checker, macro, [statement], undefined, position)
        : runMacro(context, macro, [statement], new Map(), statement);
    return checkExpression(context.befriending(macro.module), expansion, expected);
  });
}
