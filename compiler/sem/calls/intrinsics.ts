import { fail } from "../../diagnostics/diagnostic.ts";
import { Switch } from "../../options.ts";
import { isCall, NodeKind } from "../../syntax/node-kind.ts";
import { emptyNode, tree, type Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import { toByteString, type Position } from "../../syntax/source.ts";
import { markUsed } from "../analysis/unused.ts";
import { Within, type Context } from "../context.ts";
import { defineKey } from "../defines.ts";
import { checkConstant, evaluateConstant, tryConstant } from "../expressions/constants.ts";
import { seqFrom, tupleFrom } from "../expressions/containers.ts";
import { checkExpression, checkValue, Mode, requireValue } from "../expressions/dispatch.ts";
import { addressOf } from "../expressions/locations.ts";
import { requireDefault } from "../expressions/objects.ts";
import { builtinSubscript } from "../expressions/subscripts.ts";
import { intType, stringType } from "../model/builtin-types.ts";
import { layoutOf, offsetOf } from "../model/layout.ts";
import {
  boolLiteral,
  floatLiteral,
  intLiteral,
  ordinalLiteral,
  stringLiteral,
  symbolNode,
  typeNode,
  withFixedType,
} from "../model/literals.ts";
import { isVariable, SymbolKind, type Symbol } from "../model/symbol.ts";
import {
  allFields,
  highOrdinal,
  inheritanceDistance,
  isFloat,
  hasTypeHeader,
  lowOrdinal,
  ordinalCount,
  representationOf,
  skipDistinct,
  skipPointers,
  typeOf,
} from "../model/type-queries.ts";
import { typeText } from "../model/type-text.ts";
import { Type, TypeFlag, TypeKind } from "../model/type.ts";
import { switchNamed } from "../pragmas/options.ts";
import { newWithFinalizer } from "../routines/hooks.ts";
import { fileNameOf } from "../scopes/lookup-errors.ts";
import { meaningsOf } from "../scopes/lookup.ts";
import { nameIn, requireName } from "../scopes/names.ts";
import { Hidden, type Scope } from "../scopes/scope.ts";
import { assign } from "../statements/assignments.ts";
import { checkBindSym, checkGetAst, checkQuote } from "../templates/quoting.ts";
import { checkTypeOf } from "../types/aliases.ts";
import { complete, completeInstances } from "../types/definitions.ts";
import { instantiateType } from "../types/generic-types.ts";
import { isPattern, withBoundClasses } from "../types/patterns.ts";
import { isOrdinal } from "../types/ranges.ts";
import { Match, Relation } from "../types/relation.ts";
import { denotedType } from "../types/type-expressions.ts";
import type { CallSite } from "./call-site.ts";
import type { Candidate } from "./candidate.ts";
import { coerce } from "./coercion.ts";
import { buildCall } from "./completion.ts";
import { checkTypeTrait } from "./type-traits.ts";

/** The type that an operand is or has. */
const subjectOf = (operand: Node): Type => denotedType(operand) ?? typeOf(operand);

function definedName(node: Node): string {
  return node.kind === NodeKind.DotExpr ? node.children.map(definedName).join(".") : requireName(node).text;
}

function isDeclared(context: Context, node: Node, onlyInnermost: boolean): boolean {
  if (onlyInnermost) {
    // A `when` condition has a scope of its own, which is not the one that is asked about.
    const { declaring } = context.scope;
    const scopes = [declaring, context.isWithin(Within.StaticBlock) ? declaring.parent?.declaring : undefined];
    return scopes.some((scope) => scope?.symbols?.get(requireName(node).key)?.length);
  }
  if (node.kind !== NodeKind.DotExpr) requireName(node);
  const meanings = meaningsOf(context.scope, node) ?? [];
  for (const symbol of meanings) markUsed(context, symbol);
  return meanings.length > 0;
}

function isOfType(context: Context, left: Node, right: Node): boolean {
  // The older spellings of `proc {.closure.}` and `iterator {.closure.}`.
  if (right.kind === NodeKind.StrLit && (right.text === "closure" || right.text === "iterator")) {
    const type = subjectOf(left);
    const isClosure = type.kind === TypeKind.Proc && type.convention === "closure";
    return isClosure && (right.text === "closure" || type.has(TypeFlag.Iterator));
  }
  const formal = denotedType(right) ?? fail(right.position, `type expected, but got: ${printNode(right)}`);
  const isTypeClass =
    formal.kind === TypeKind.TypeDesc || (formal.kind === TypeKind.Class && formal.classKind === TypeKind.TypeDesc);
  const subject = isTypeClass ? typeOf(left) : subjectOf(left);
  const actual = subject.kind === TypeKind.Iterable ? subject.element : subject;
  if (formal.kind === TypeKind.Static || (formal.kind === TypeKind.Class && formal.classKind === TypeKind.Static)) {
    const isConstant = !denotedType(left) && tryConstant(context, left) !== undefined;
    return (
      isConstant &&
      (formal.element.kind === TypeKind.Void || new Relation(context).relate(formal.element, actual) >= Match.Subtype)
    );
  }
  if (formal.kind === TypeKind.Class && formal.classKind === TypeKind.Var)
    return (
      actual.kind === TypeKind.Var ||
      (left.kind === NodeKind.HiddenDeref && typeOf(left.children[0]).kind === TypeKind.Var)
    );
  const relation = (context.isWithin(Within.Concept) ? context.checker.inference : undefined) ?? new Relation(context);
  return (
    relation.tentatively(() => {
      const match = relation.relate(formal, actual);
      return match >= Match.Subtype ? match : Match.None;
    }) !== Match.None
  );
}

/** `low` and `high` where the type alone gives the answer. */
function bound(context: Context, operand: Node, isHigh: boolean, position: Position): Node | undefined {
  const type = complete(context.checker, subjectOf(operand));
  const stored = representationOf(type);
  if (isFloat(stored.kind)) {
    const range = skipDistinct(type);
    return floatLiteral(
      range.kind === TypeKind.Range ? range.bounds[Number(isHigh)].float : isHigh ? Infinity : -Infinity,
      type,
      position,
    );
  }
  if (stored.kind !== TypeKind.Array && !isOrdinal(type, true)) return isHigh ? undefined : intLiteral(0, position);
  const value = (isHigh ? highOrdinal : lowOrdinal)(type, context.target);
  if (stored.kind !== TypeKind.Array) return ordinalLiteral(value, type, position);
  return ordinalLiteral(
    value,
    stored.index.kind === TypeKind.Range && !stored.index.symbol ? stored.index.element : stored.index,
    position,
  );
}

function compileOption(context: Context, operands: readonly Node[], position: Position): boolean {
  const [option, argument] = operands.map((operand) => defineKey(evaluateConstant(context, operand).text));
  const { options } = context.checker;
  if (operands.length === 2) {
    const values: Record<string, string> = {
      gc: options.memory,
      mm: options.memory,
      opt: options.optimize,
      app: options.app,
      exceptions: "goto",
      backend: "c",
      cc: context.target.cc,
    };
    if (option === "experimental") return context.isEnabled(argument);
    return (values[option] ?? fail(position, `invalid compile option: '${option}'`)) === argument;
  }
  const switches = switchNamed(option);
  if (switches !== Switch.None) return (context.frame.settings.switches & switches) === switches;
  const flags: Record<string, boolean> = {
    threads: options.threads,
    panics: options.panics,
    multimethods: options.multiMethods,
    deepcopy: options.deepCopy,
    linedir: options.lineDirectives,
    nomain: options.noMain,
    threadanalysis: true,
  };
  const alwaysOff = [
    "tlsemulation",
    "profiler",
    "memtracker",
    "debuginfo",
    "taintmode",
    "excessivestacktrace",
    "stacktracemsgs",
    "implicitstatic",
    "run",
    "compileonly",
    "nolinking",
    "forcebuild",
    "nilchecks",
    "refchecks",
    "staticboundchecks",
    "hotcodereloading",
  ];
  return flags[option] ?? (alwaysOff.includes(option) ? false : fail(position, `invalid compile option: '${option}'`));
}

function instantiationInfo(
  context: Context,
  [index, fullPaths]: readonly (Node | undefined)[],
  type: Type,
  position: Position,
): Node {
  const { trail } = context.checker;
  const place = trail.at(index ? Number(evaluateConstant(context, index).integer) : -1);
  if (place) context.checker.ledger?.noteLine(context.owner, place);
  const isFull = fullPaths !== undefined && evaluateConstant(context, fullPaths).integer !== 0n;
  const file = place ? (isFull ? toByteString(place.file.path) : fileNameOf(place)) : "???";
  return tree(
    NodeKind.TupleConstr,
    position,
    [stringLiteral(file, position), intLiteral(place?.line ?? 0, position), intLiteral(place?.column ?? -1, position)],
    type,
  );
}

function locals(context: Context, position: Position): Node {
  const found = new Map<string, Symbol>();
  for (
    let scope: Scope | undefined = context.scope;
    scope && !scope.module && scope.hides === Hidden.Nothing;
    scope = scope.parent
  ) {
    for (const symbol of scope.symbols?.symbols() ?? []) {
      const isStorable =
        symbol.type.kind < TypeKind.TypeDesc &&
        symbol.type.kind !== TypeKind.OpenArray &&
        symbol.type.kind !== TypeKind.Varargs;
      if (isVariable(symbol.kind) && symbol.owner === context.owner && isStorable && !found.has(symbol.name.key))
        found.set(symbol.name.key, symbol);
    }
  }
  const names = [...found.values()].map((symbol) => symbolNode(symbol, position));
  return tupleFrom(
    context,
    names.map((name) => checkValue(context, name)),
    names,
    position,
  );
}

function privateAccess(context: Context, type: Type): void {
  const parameters = type.members.map((parameter) => parameter.type);
  const object = skipPointers(
    type.kind === TypeKind.Generic ? instantiateType(context, type, parameters, context.checker.position) : type,
  );
  (context.scope.declaring.opened ??= []).push(object.origin?.generic ?? object);
}

function layoutFact(site: CallSite, candidate: Candidate, operand: Node, fact: "size" | "alignment"): Node {
  const { context, node } = site;
  const type = complete(context.checker, withBoundClasses(context, subjectOf(operand), node.position));
  if (isPattern(type))
    fail(node.position, `cannot evaluate the size of '${typeText(type)}', which is not a concrete type`);
  completeInstances(context.checker);
  const layout = layoutOf(type, context.target);
  return layout ? withFixedType(intLiteral(layout[fact], node.position)) : buildCall(site, candidate);
}

function fieldOffset(context: Context, routine: Symbol, subject: Node, member: Node, position: Position): Node {
  const type = skipPointers(complete(context.checker, subjectOf(subject)));
  const field =
    allFields(type).find(({ name }) => name.key === nameIn(member)?.key) ??
    fail(member.position, `undeclared field: '${printNode(member)}'`);
  const offset = offsetOf(type, field, context.target);
  return offset === undefined
    ? tree(
        NodeKind.Call,
        position,
        [symbolNode(routine, position), typeNode(type, position), symbolNode(field, position)],
        intType,
      )
    : intLiteral(offset, position);
}

function dynamicTypeTest(site: CallSite, candidate: Candidate, [value, written]: readonly Node[]): Node {
  const { context, node } = site;
  const [actual, wanted] = [value, written].map((operand) =>
    complete(context.checker, skipPointers(skipDistinct(subjectOf(operand)))),
  );
  if (actual.kind !== TypeKind.Object || wanted.kind !== TypeKind.Object)
    fail(node.position, "'of' takes object types");
  if (inheritanceDistance(actual, wanted) < 0 && inheritanceDistance(wanted, actual) < 0) {
    if (!hasTypeHeader(actual) || !hasTypeHeader(wanted))
      fail(node.position, `'${typeText(actual)}' cannot be of this subtype`);
    return boolLiteral(false, node.position);
  }
  if (denotedType(value) || (!hasTypeHeader(actual) && typeOf(value).kind === TypeKind.Object))
    return boolLiteral(inheritanceDistance(actual, wanted) >= 0, node.position);
  return buildCall(site, candidate);
}

/** What the checker puts in place of an intrinsic's call, or nothing where the call stays. */
export function checkIntrinsic(site: CallSite, candidate: Candidate, routine: Symbol): Node | undefined {
  const { context } = site;
  const { position } = site.node;
  const optional = candidate.slots.map((slot) => slot?.items.at(0));
  const written = (index: number): Node => optional[index]?.written ?? emptyNode(position);
  const operands = optional.flatMap((operand) => (operand ? [operand.checked ?? operand.written] : []));
  switch (routine.intrinsic) {
    case "defined":
      return boolLiteral(context.checker.isDefined(definedName(written(0))), position);
    case "declared":
    case "declaredInScope":
      return boolLiteral(isDeclared(context, written(0), routine.intrinsic === "declaredInScope"), position);
    case "compiles":
      return boolLiteral(compiles(context, written(0)), position);
    case "astToStr":
      return stringLiteral(printNode(written(0)), position);
    case "runnableExamples":
      return emptyNode(position);
    case "typeof":
      return checkTypeOf(
        context,
        written(0),
        position,
        operands.length > 1 && checkConstant(context, operands[1]).integer === 0n,
      );
    case "is":
      return boolLiteral(isOfType(context, operands[0], operands[1]), position);
    case "low":
    case "high":
      return bound(context, operands[0], routine.intrinsic === "high", position);
    case "length": {
      const type = subjectOf(operands[0]);
      return type.kind === TypeKind.Array
        ? withFixedType(intLiteral(ordinalCount(type, context.target), position))
        : undefined;
    }
    case "addr":
      return addressOf(requireValue(context, operands[0]), position);
    case "subscript":
    case "subscriptAssign": {
      const item =
        builtinSubscript(context, operands[0], operands[1], position) ??
        fail(
          position,
          `type mismatch: '${typeText(typeOf(operands[0]))}' cannot be indexed by '${typeText(typeOf(operands[1]))}'`,
        );
      return routine.intrinsic === "subscript" ? item : assign(context, item, operands[2], position);
    }
    case "assign":
      return assign(context, operands[0], operands[1], position);
    case "compileOption":
      return boolLiteral(compileOption(context, operands, position), position);
    case "instantiationInfo":
      return instantiationInfo(context, [optional[0]?.checked, optional[1]?.checked], routine.type.result, position);
    case "locals":
      return locals(context, position);
    case "privateAccess":
      privateAccess(context, subjectOf(operands[0]));
      return emptyNode(position);
    case "fields":
    case "fieldPairs":
      return tree(NodeKind.Call, position, [symbolNode(routine, position), ...operands], new Type(TypeKind.Iterable));
    case "quote":
      return checkQuote(context, routine, written(0), optional[1]?.checked, position);
    case "bindSym":
      return checkBindSym(context, routine, operands[0], optional[1]?.checked, position);
    case "getAst":
      return checkGetAst(context, routine, written(0), position);
    case "typeTrait":
      return checkTypeTrait(context, routine, operands, position);
    case "sizeOf":
    case "alignOf":
      return layoutFact(site, candidate, operands[0], routine.intrinsic === "sizeOf" ? "size" : "alignment");
    case "offsetOf":
      return fieldOffset(context, routine, operands[0], written(1), position);
    case "of":
      return dynamicTypeTest(site, candidate, operands);
    case "arrayToSeq":
      return operands[0].kind === NodeKind.Bracket && operands[0].children.length === 0
        ? seqFrom(context, operands[0])
        : undefined;
    case "procCall": {
      const call = checkExpression(context, written(0));
      return isCall(call.kind) &&
        call.children[0].kind === NodeKind.Sym &&
        call.children[0].symbol.kind === SymbolKind.Method
        ? tree(NodeKind.Call, position, [symbolNode(routine, position), call], call.type)
        : call;
    }
    case "echo": {
      const texts = (candidate.slots[0]?.items ?? []).map(({ checked, written: item }) =>
        coerce(context, checked ?? item, stringType),
      );
      return tree(site.node.kind, position, [
        symbolNode(routine, position),
        tree(NodeKind.Bracket, position, texts, new Type(TypeKind.Varargs, stringType)),
      ]);
    }
    case "new":
      return operands.length === 2 && typeOf(operands[1]).kind === TypeKind.Proc
        ? newWithFinalizer(context, operands[0], operands[1], position)
        : undefined;
    case "default":
      requireDefault(context, subjectOf(operands[0]), position);
      return undefined;
    default:
      return undefined;
  }
}

function compiles(context: Context, node: Node): boolean {
  const { checker } = context;
  const checked = checker.trial(() => {
    const result = checkExpression(context.nested(Within.Unevaluated), node, undefined, Mode.AllowChoice);
    if ((!context.frame.isRoutine || context.isEnabled("notnil")) && !context.module.isLibrary)
      checker.analyse(context, (analysis) => analysis.checkTopLevel(result, context.module));
    return result;
  });
  return checked !== undefined;
}
