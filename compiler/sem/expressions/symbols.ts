import { fail } from "../../diagnostics/diagnostic.ts";
import { namedConstants } from "../../eval/macro-view.ts";
import { isLiteral, NodeKind } from "../../syntax/node-kind.ts";
import { emptyNode, type Node, NodeFlag, tree } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import { markUsed } from "../analysis/unused.ts";
import { CallSite } from "../calls/call-site.ts";
import { tryCall } from "../calls/calls.ts";
import { takesTrees } from "../calls/candidate.ts";
import { hides, routineValue } from "../calls/routine-values.ts";
import { Within, type Context, type Frame } from "../context.ts";
import { boolLiteral, symbolNode, typeNode } from "../model/literals.ts";
import { isInlineIterator, isProcedure, isVariable, type Symbol, SymbolFlag, SymbolKind } from "../model/symbol.ts";
import { sameType } from "../model/type-identity.ts";
import { representationOf, skipRange, skipView } from "../model/type-queries.ts";
import { Type, TypeFlag, TypeKind } from "../model/type.ts";
import { requireAwaitedBody, requireInferredResult } from "../routines/bodies.ts";
import { currentSelf } from "../scopes/declarations.ts";
import { failUndeclared, placeText } from "../scopes/lookup-errors.ts";
import { failAmbiguous, isOverloadable, lookupNearest, meaningsOf } from "../scopes/lookup.ts";
import { requireName } from "../scopes/names.ts";
import { reopened } from "../templates/binding.ts";
import { complete } from "../types/definitions.ts";
import { argumentNode } from "../types/patterns.ts";
import { capture, captureRoutine } from "./captures.ts";
import { evaluateConstant } from "./constants.ts";
import { Mode } from "./dispatch.ts";
import { throughView } from "./locations.ts";

/** The type of a name whose overload has not been chosen. */
const undecidedType = new Type(TypeKind.Untyped);

export function noteUse(context: Context, symbol: Symbol, position: Position): void {
  markUsed(context, symbol);
  const { deprecated, error } = symbol.attributes;
  if (error !== undefined && !context.isWithin(Within.Concept)) {
    fail(
      position,
      `${error ? `${error}; ` : ""}usage of '${symbol.name.text}' is an {.error.} defined at ${placeText(symbol.position)}`,
    );
  }
  if (deprecated !== undefined && context.owner !== symbol && context.owner.attributes.deprecated === undefined) {
    context.checker.reportIn(
      context,
      "warning",
      "Deprecated",
      position,
      `${deprecated ? `${deprecated}; ` : ""}${symbol.name.text} is deprecated`,
    );
  }
}

export function noteRoutineUse(context: Context, routine: Symbol, position: Position): void {
  noteUse(context, routine, position);
  if (routine.origin) routine.origin.generic.flags |= SymbolFlag.Used;
  else requireAwaitedBody(context.checker, routine, position);
  if (routine.type.result.kind >= TypeKind.Auto) requireInferredResult(context.checker, routine);
  captureRoutine(context, routine, position);
}

function isInReach(context: Context, symbol: Symbol): boolean {
  for (let frame: Frame | undefined = context.frame; frame; frame = frame.parent)
    if (frame.owner === symbol.owner) return true;
  return false;
}

function namedType(node: Node): Node {
  node.flags |= NodeFlag.NamedType;
  return node;
}

function checkVariable(context: Context, given: Symbol, position: Position): Node {
  let symbol = given;
  if (symbol.owner !== context.owner && !symbol.has(SymbolFlag.Global)) {
    // A tree that a macro moved out of its routine still names that routine's locals.
    if (!isInReach(context, symbol))
      symbol = lookupNearest(context.scope, symbol.name).find(({ kind }) => isVariable(kind)) ?? symbol;
    if (
      symbol.owner !== context.owner &&
      symbol.type.kind !== TypeKind.TypeDesc &&
      symbol.type.kind !== TypeKind.Static
    )
      capture(context, symbol, position);
  }
  const node = symbolNode(symbol, position);
  const { type } = symbol;
  if (symbol.owner?.kind === SymbolKind.Macro && symbol.kind === SymbolKind.Parameter) {
    if (type.kind !== TypeKind.Static)
      return Object.assign(node, { type: context.checker.systemSymbol("NimNode").type });
    if (!type.expression) return Object.assign(node, { type: type.element });
  }
  if (type.kind === TypeKind.Static && type.expression) return argumentNode(type, position);
  if (type.kind === TypeKind.TypeDesc) return namedType(typeNode(type.element, position));
  if (type.kind === TypeKind.Void && symbol.kind === SymbolKind.Parameter) return emptyNode(position);
  if (type.kind === TypeKind.Void) fail(position, `'${symbol.name.text}' is used before its type is known`);
  if (symbol.kind === SymbolKind.Result && type.kind >= TypeKind.Auto)
    fail(position, "cannot infer the return type: 'result' is used before it is assigned");
  // Any routine may be run by a macro, so a variable that can still change must stay a variable.
  if (
    symbol.has(SymbolFlag.CompileTime) &&
    symbol.kind === SymbolKind.Let &&
    representationOf(type).kind !== TypeKind.Ref &&
    !context.isWithin(Within.Static | Within.Unevaluated | Within.EvaluatorBranch)
  )
    return evaluateConstant(context, node);
  return throughView(node);
}

/** Typed macros see a constant of these types as its symbol, and a number as its value. */
const keepsItsName = [TypeKind.String, TypeKind.Bool, TypeKind.Enum, TypeKind.Distinct];

export function checkSymbol(
  context: Context,
  given: Symbol,
  position: Position,
  expected: Type | undefined,
  mode: Mode,
): Node {
  const symbol = currentSelf(context.frame, given);
  if (isProcedure(symbol.kind)) {
    if (symbol.has(SymbolFlag.Generic) || (symbol.intrinsic && mode & Mode.AllowChoice))
      return symbol.intrinsic ? choiceOf([symbol], position) : symbolNode(symbol, position);
    if (isInlineIterator(symbol) && !(mode & (Mode.AllowChoice | Mode.PreferIterator)))
      fail(position, `inline iterator '${symbol.name.text}' can only be used in a 'for' loop`);
    return routineValue(context, symbol, position);
  }
  if (takesTrees(symbol))
    return expandAlias(context, [symbol], position, expected, mode) ?? symbolNode(symbol, position);
  noteUse(context, symbol, position);
  if (isVariable(symbol.kind)) return checkVariable(context, symbol, position);
  switch (symbol.kind) {
    case SymbolKind.Const: {
      const { value } = symbol;
      if (!value) return fail(position, `the value of '${symbol.name.text}' is not known yet`);
      if (value.kind === NodeKind.Sym) return Object.assign(symbolNode(value.symbol, position), { type: symbol.type });
      const isInlined =
        isLiteral(value.kind) ||
        value.kind === NodeKind.Curly ||
        value.kind === NodeKind.ComesFrom ||
        !symbol.declaration;
      if (!isInlined) return symbolNode(symbol, position);
      const inlined = Object.assign(value.withChildren(value.children), { position, type: symbol.type });
      if (symbol.declaration && keepsItsName.includes(symbol.type.kind)) namedConstants.set(inlined, symbol);
      if (symbol.declaration?.children.at(1)?.isEmpty === false) inlined.flags |= NodeFlag.FixedType;
      return inlined;
    }
    case SymbolKind.Type:
      if (symbol.has(SymbolFlag.Forward)) fail(position, `illegal recursion in type '${symbol.name.text}'`);
      return namedType(symbolNode(symbol, position));
    case SymbolKind.GenericParameter:
      return typeNode(symbol.type, position);
    case SymbolKind.Unknown:
      return fail(position, `undeclared identifier: '${symbol.name.text}'`);
    default:
      return symbolNode(symbol, position);
  }
}

/** A template or a macro that needs no arguments is expanded where it is only named. */
function expandAlias(
  context: Context,
  symbols: readonly Symbol[],
  position: Position,
  expected: Type | undefined,
  mode: Mode,
): Node | undefined {
  const aliases = symbols.filter(
    (symbol) =>
      takesTrees(symbol) &&
      !symbol.attributes.isCustomPragma &&
      symbol.type.members.every(
        (parameter) =>
          parameter.value ||
          (symbols.length === 1 && parameter.type.kind === TypeKind.Varargs && !(mode & Mode.AllowChoice)),
      ),
  );
  const usable = aliases.filter((symbol) => !symbol.has(SymbolFlag.Generic) || symbol.type.members.length > 0);
  if (
    usable.length === 0 ||
    (usable.length < symbols.length && usable[0] !== symbols[0] && expected?.kind === TypeKind.Proc)
  )
    return undefined;
  return tryCall(
    new CallSite(context, tree(NodeKind.Call, position, [symbolNode(usable[0], position)]), [], expected, mode),
    usable,
  );
}

export const choiceOf = (symbols: readonly Symbol[], position: Position): Node =>
  tree(
    NodeKind.ClosedSymChoice,
    position,
    symbols.map((symbol) => symbolNode(symbol, position)),
    undecidedType,
  );

/** The meaning of an overloaded name where nothing says which is wanted: the innermost, or the only enum field. */
export function settleChoice(context: Context, choice: Node): Node {
  const all = choice.children.map((child) => child.symbol);
  const values = all.filter((symbol) => symbol.kind !== SymbolKind.Iterator || all.length === 1);
  const everyField = values.filter((symbol) => symbol.kind === SymbolKind.EnumField);
  const openFields = everyField.filter(({ type }) => !type.has(TypeFlag.Pure));
  const fields = openFields.length > 0 ? openFields : everyField;
  const [first, second] =
    fields.length > 0 && !hides(context, values[0], fields[0]) ? fields : values.length > 0 ? values : all;
  if (second && !hides(context, first, second)) failAmbiguous(choice, all);
  return first.has(SymbolFlag.Generic)
    ? symbolNode(first, choice.position)
    : checkSymbol(context, first, choice.position, undefined, Mode.None);
}

const isOfEnum = ({ type }: Symbol, wanted: Type): boolean =>
  type.kind >= TypeKind.TypeDesc || skipRange(skipView(type)) === wanted;

/** Checks a name whose possible meanings are known. */
export function checkMeanings(
  context: Context,
  node: Node,
  meanings: readonly Symbol[],
  expected: Type | undefined,
  mode: Mode,
): Node {
  const { position } = node;
  const isHidden =
    expected?.kind === TypeKind.Enum &&
    expected.has(TypeFlag.Pure) &&
    !isOverloadable(meanings[0]) &&
    (meanings[0].kind === SymbolKind.Type || !isOfEnum(meanings[0], expected));
  const pure = isHidden ? expected.members.find(({ name }) => name.key === meanings[0].name.key) : undefined;
  if (pure) return symbolNode(pure, position);
  if (meanings.length === 1) return checkSymbol(context, meanings[0], position, expected, mode);
  const wanted = expected && skipRange(expected);
  const field = wanted && meanings.find((symbol) => symbol.kind === SymbolKind.EnumField && symbol.type === wanted);
  if (field) return checkSymbol(context, field, position, expected, mode);
  const plain = meanings.filter((symbol) => !isOverloadable(symbol));
  if (plain.length > 0) {
    if (
      mode & Mode.AllowChoice &&
      !(mode & Mode.InType) &&
      ((plain.length > 1 && plain.some(({ kind }) => kind !== SymbolKind.Type)) ||
        meanings.some(({ kind }) => kind === SymbolKind.EnumField))
    )
      return choiceOf(meanings, position);
    const types = mode & Mode.InType ? plain.filter((symbol) => symbol.kind === SymbolKind.Type) : plain;
    const isOneType = types.every((symbol) => symbol.kind === SymbolKind.Type && sameType(symbol.type, types[0].type));
    if (types.length === 0 || (types.length > 1 && !isOneType)) failAmbiguous(node, meanings);
    return checkSymbol(context, types[0], position, expected, mode);
  }
  const expanded =
    meanings[0].kind === SymbolKind.EnumField ? undefined : expandAlias(context, meanings, position, expected, mode);
  const choice = expanded ?? choiceOf(meanings, position);
  return expanded || mode & Mode.AllowChoice ? choice : settleChoice(context, choice);
}

export function checkName(context: Context, node: Node, expected: Type | undefined, mode: Mode): Node {
  const meanings = meaningsOf(context.scope, reopened(context, node)) ?? [];
  if (meanings.length > 0) return checkMeanings(context, node, meanings, expected, mode);
  const name = requireName(node);
  if (name.key === "ismainmodule")
    return boolLiteral(context.module.file.path === context.checker.loader.mainPath, node.position);
  if (name.key === "nimvm") fail(node.position, "illegal context for 'nimvm' magic");
  if (name.text === "_")
    fail(node.position, "the special identifier '_' is ignored in declarations and cannot be used");
  const field =
    expected?.kind === TypeKind.Enum && expected.has(TypeFlag.Pure)
      ? complete(context.checker, expected).members.find((member) => member.name.key === name.key)
      : undefined;
  return field
    ? symbolNode(field, node.position)
    : failUndeclared(context.scope, name, node.position, context.checker.isTrial);
}
