import { CompileError } from "../../diagnostics/diagnostic.ts";
import { isCall, NodeKind } from "../../syntax/node-kind.ts";
import { emptyNode, identifierNode, lambdaNode, type Node, NodeFlag, tree } from "../../syntax/node.ts";
import type { ByteString } from "../../syntax/source.ts";
import { Within } from "../context.ts";
import { checkExpression, Mode } from "../expressions/dispatch.ts";
import { awaitsValue, isMutable } from "../expressions/locations.ts";
import { zeroValueOf } from "../model/default-value.ts";
import { typeNode } from "../model/literals.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../model/symbol.ts";
import { isOpenArray, isPointerTo, isView, skipView, typeOf } from "../model/type-queries.ts";
import { TypeFlag, TypeKind, type Type } from "../model/type.ts";
import { genericParametersOf } from "../routines/instances.ts";
import { isNamed, writtenName } from "../scopes/names.ts";
import { meetsConstraint } from "../templates/rewriting.ts";
import { standIn } from "../types/concepts.ts";
import { contextWithUnknowns } from "../types/deferred.ts";
import { genericArgumentFrom } from "../types/generic-types.ts";
import { isPattern, isStaticParameter, somePart, staticType, withBoundClasses } from "../types/patterns.ts";
import { Match, Relation } from "../types/relation.ts";
import { defaultUnknowns } from "../types/signatures.ts";
import { denotedType } from "../types/type-expressions.ts";
import { Argument, type CallSite } from "./call-site.ts";
import { applyConverter } from "./converters.ts";
import { adaptRoutine, chooseValue, isUnresolvedValue } from "./routine-values.ts";

export const takesTrees = (routine: Symbol | undefined): boolean =>
  routine?.kind === SymbolKind.Template || routine?.kind === SymbolKind.Macro;

function wantsConstant(formal: Type): boolean {
  if (formal.kind === TypeKind.GenericParameter) return wantsConstant(formal.element);
  return formal.kind === TypeKind.Static || (formal.kind === TypeKind.Or && formal.operands.some(wantsConstant));
}

/** What was passed for one parameter. */
export interface Slot {
  readonly items: Argument[];
  /** The items are to be gathered into a `varargs` array. */
  readonly isSpread: boolean;
}

/** One routine, or one proc type, matched against the arguments of a call. */
export class Candidate {
  readonly relation: Relation;
  readonly slots: (Slot | undefined)[] = [];
  /** What follows the parameters of a C-varargs routine. */
  readonly surplus: Argument[] = [];
  /** How many arguments fell into each category, by `Match`. */
  readonly counts = [0, 0, 0, 0, 0, 0, 0];
  /** Where the match broke down, and why. */
  failure: { readonly operand: number; readonly parameter?: Symbol; readonly reason?: ByteString } | undefined =
    undefined;

  constructor(
    private readonly site: CallSite,
    readonly signature: Type,
    readonly routine: Symbol | undefined,
    /** Whether a routine of the wrong convention, or a template, may be wrapped to fit a proc type. */
    private readonly adapts: boolean,
  ) {
    this.relation = new Relation(site.context);
    this.relation.takesTypes = routine?.intrinsic === "is" || routine?.intrinsic === "astToStr";
  }

  match(): boolean {
    return (
      this.bindExplicitArguments() &&
      this.matchOperands() &&
      this.inferFromExpected() &&
      this.matchOmitted() &&
      this.knowsItemTypes()
    );
  }

  /** A proc cannot be instantiated for the type of `@[]`, which no other argument has completed. */
  private knowsItemTypes(): boolean {
    const { routine } = this;
    if (!routine?.has(SymbolFlag.Generic) || takesTrees(routine) || routine.module?.isLibrary) return true;
    for (const type of this.relation.bindings.values()) {
      if (type.kind === TypeKind.Seq && type.element.kind === TypeKind.Empty)
        return this.reject(-1, undefined, "nothing says what the items of the empty seq are");
    }
    return true;
  }

  /** Under `inferGenericTypes`, the type that is wanted of the result binds what the arguments left open. */
  private inferFromExpected(): true {
    const { context, expected } = this.site;
    if (expected && isPattern(this.signature.result) && context.isEnabled("inferGenericTypes")) {
      this.relation.tentatively(() => this.relation.relate(this.signature.result, expected));
    }
    return true;
  }

  private reject(operand: number, parameter?: Symbol, reason?: ByteString): false {
    this.failure = { operand, parameter, reason: reason ?? this.relation.reason };
    return false;
  }

  private bindExplicitArguments(): boolean {
    const { genericArguments, context } = this.site;
    if (!genericArguments) return true;
    const parameters = this.routine ? genericParametersOf(context.checker, this.routine) : [];
    if (genericArguments.length > parameters.length)
      return this.reject(-1, undefined, "it takes fewer generic arguments");
    for (const [index, written] of genericArguments.entries()) {
      const parameter = parameters[index].type;
      const argument = context.checker.attempt(() =>
        withBoundClasses(
          context,
          genericArgumentFrom(context, written, parameter, this.relation.bindings),
          written.position,
        ),
      );
      if (argument instanceof CompileError) {
        if (!isStaticParameter(parameter)) throw argument;
        return this.reject(-1, undefined, argument.message);
      }
      if (
        this.relation.satisfies(parameter, argument) <
        (isStaticParameter(parameter) ? Match.Convertible : Match.Subtype)
      ) {
        return this.reject(-1, undefined, `generic argument ${index + 1} does not meet its constraint`);
      }
      this.relation.bindings.set(parameter, argument);
    }
    return true;
  }

  /** Trailing blocks go to the last parameters, past any that have defaults. */
  private firstTrailingBlock(): number {
    const { operands } = this.site;
    const { members } = this.signature;
    let first = operands.length;
    while (first > 0 && operands[first - 1].written.kind === NodeKind.StmtList && !operands[first - 1].name) {
      const parameter = members[members.length - (operands.length - first) - 1] as Symbol | undefined;
      if (!parameter || parameter.value || parameter.type.kind === TypeKind.Varargs) break;
      first--;
    }
    return first;
  }

  private matchOperands(): boolean {
    const { operands } = this.site;
    const { members } = this.signature;
    const firstBlock = this.firstTrailingBlock();
    let next = 0;
    for (let index = 0; index < operands.length; index++) {
      const operand = operands[index];
      const { name } = operand;
      if (index >= firstBlock) next = Math.max(next, members.length - (operands.length - index));
      const gathersTrees =
        next < members.length &&
        members[next].type.kind === TypeKind.Varargs &&
        members[next].type.element.kind === TypeKind.Untyped;
      if (name) {
        const named = members.findIndex((parameter) => writtenName(parameter.name).key === name.key);
        if (named < 0 && gathersTrees) {
          this.gather(
            next,
            new Argument(
              tree(NodeKind.ExprEqExpr, operand.written.position, [
                identifierNode(name, operand.written.position),
                operand.written,
              ]),
            ),
          );
          continue;
        }
        if (named < 0) return this.reject(index, undefined, `unknown named parameter: ${name.text}`);
        if (this.slots[named]) return this.reject(index, undefined, `parameter '${name.text}' is given twice`);
        next = named;
      }
      while (next < members.length && (this.slots[next]?.isSpread === false || this.isVoid(members[next]))) next++;
      if (next >= members.length) {
        if (!this.signature.has(TypeFlag.CVarargs) || !operand.check(this.site.argumentContext))
          return this.reject(index, undefined, "extra argument given");
        this.surplus.push(operand);
      } else if (members[next].type.kind === TypeKind.Varargs) {
        const required = members.slice(next + 1).filter(({ value, type }) => !value && type.kind !== TypeKind.Varargs);
        const isNeededLater =
          !name && operands.slice(index).length <= required.length && operands.every((other) => !other.name);
        if (!isNeededLater && this.matchVarargs(next, operand)) continue;
        if (next + 1 >= members.length || name) return this.reject(index, members[next]);
        this.slots[next] ??= { items: [], isSpread: true };
        next++;
        index--;
      } else {
        const matched = this.count(members[next].type, operand);
        if (!matched) return this.reject(index, members[next]);
        const { constraint } = members[next].attributes;
        if (constraint && !meetsConstraint(this.site.context, constraint, matched.checked ?? matched.written))
          return this.reject(index, members[next]);
        if (constraint) this.counts[Match.Generic] += 100;
        this.slots[next++] = { items: [matched], isSpread: false };
      }
    }
    return true;
  }

  private isVoid(parameter: Symbol): boolean {
    return (
      this.site.genericArguments !== undefined && this.relation.bindings.get(parameter.type)?.kind === TypeKind.Void
    );
  }

  private gather(index: number, item: Argument): void {
    (this.slots[index] ??= { items: [], isSpread: true }).items.push(item);
  }

  private matchVarargs(index: number, operand: Argument, isReady = false): boolean {
    const formal = this.signature.members[index].type;
    const { element, expression: conversion } = formal;
    const { argumentContext } = this.site;
    const isFirst = !this.slots[index];
    if (element.kind === TypeKind.Untyped) {
      if (isFirst) this.counts[Match.Convertible]++;
      this.gather(index, operand);
      return true;
    }
    const node = operand.check(argumentContext);
    if (!node) return false;
    const isGathered = node.kind === NodeKind.Bracket && typeOf(node).kind === TypeKind.Varargs;
    if (isGathered && element.kind === TypeKind.Typed && !conversion && this.routine?.kind === SymbolKind.Macro) {
      // Macros expect a template's gathered arguments as one item, under the conversion that Nim leaves around them.
      this.gather(
        index,
        Argument.of(tree(NodeKind.HiddenStdConv, node.position, [emptyNode(node.position), node], node.type)),
      );
      return true;
    }
    if (isGathered) {
      this.slots[index] ??= { items: [], isSpread: true };
      // They have been through their conversion already.
      return node.children.every((item) =>
        this.matchVarargs(
          index,
          Argument.of(item),
          this.fitsDirectly(element, item) &&
            typeOf(node).element.kind !== TypeKind.Typed &&
            element.kind !== TypeKind.Typed,
        ),
      );
    }
    const takesAnything = element.kind === TypeKind.Typed || this.routine?.intrinsic === "echo";
    if (isFirst && !takesAnything && typeOf(node).kind !== TypeKind.String) {
      const match = this.relation.tentatively(() => this.relation.relate(formal, typeOf(node), node));
      if (match !== Match.None) {
        this.counts[match]++;
        this.slots[index] = { items: [operand], isSpread: false };
        return true;
      }
    }
    // Every item goes through the conversion, but `$` has nothing to do to a string.
    const isConverted =
      conversion &&
      !isReady &&
      !(isNamed(conversion, "$") && element.kind === TypeKind.String && typeOf(node).kind === TypeKind.String);
    let item = isConverted ? undefined : this.fit(element, operand)?.argument;
    // A conversion does not convert its own operand, which might never end.
    if (!item && conversion && this.site.node.kind !== NodeKind.HiddenCallConv) {
      argumentContext.checker.checkedArguments.mark(argumentContext, node);
      const call = new Argument(tree(NodeKind.HiddenCallConv, node.position, [conversion, node]));
      item = call.check(argumentContext) && this.fit(element, call)?.argument;
      operand.error ??= call.error;
    }
    if (!item) return false;
    if (isFirst) this.counts[Match.Convertible]++;
    this.gather(index, item);
    return true;
  }

  private fitsDirectly(formal: Type, node: Node): boolean {
    return (
      !isUnresolvedValue(node) &&
      this.relation.tentatively(() => this.relation.relate(formal, typeOf(node), node)) !== Match.None
    );
  }

  private count(formal: Type, operand: Argument): Argument | undefined {
    const fitted = this.fit(formal, operand);
    if (fitted) this.counts[fitted.match]++;
    return fitted?.argument;
  }

  /** A block of statements passed for a proc without parameters is that proc's body. */
  private asLambda(formal: Type, operand: Argument): Argument {
    const { written } = operand;
    const takesProcedure = formal.kind === TypeKind.Proc || formal.element.classKind === TypeKind.Proc;
    if (!takesProcedure || formal.members.length > 0 || written.kind !== NodeKind.StmtList) return operand;
    const empty = emptyNode(written.position);
    const result = formal.result.kind === TypeKind.Void ? empty : identifierNode("auto", written.position);
    return new Argument(lambdaNode(written.position, [result], written));
  }

  /** Two intrinsics are declared with a typed parameter, as in Nim, but take any tree. */
  private takesAsWritten(formal: Type): boolean {
    return (
      this.routine?.intrinsic === "astToStr" || (this.routine?.intrinsic === "quote" && formal.kind === TypeKind.Typed)
    );
  }

  /** Matches one argument, and gives it back in the form that it matched in. */
  private fit(formal: Type, given: Argument): { match: Match; argument: Argument } | undefined {
    if (formal.kind === TypeKind.Untyped || this.takesAsWritten(formal))
      return { match: Match.Generic, argument: given };
    const { relation } = this;
    const context = this.site.argumentContext;
    let argument = this.asLambda(formal, given);
    let node = argument.check(context);
    if (!node) return undefined;
    if (formal.kind === TypeKind.Typed) {
      // The call of an inline iterator is no expression, so only `iterable` and `untyped` take it.
      return node.type?.kind === TypeKind.Iterable && !this.routine?.module?.isLibrary
        ? undefined
        : { match: Match.Generic, argument };
    }
    const changed = (result: Node, match: Match): { match: Match; argument: Argument } => ({
      match,
      argument: Argument.of(result),
    });
    if (
      context.isWithin(Within.Concept) &&
      !somePart(formal, (part) => part.kind === TypeKind.TypeDesc) &&
      this.routine?.intrinsic !== "is"
    ) {
      const denoted = denotedType(node);
      // `f(var T)` asks for a routine that changes its argument, and `f(static[T])` for one that needs a constant.
      const isVarName =
        node.kind === NodeKind.HiddenDeref && node.last.kind === NodeKind.Sym && isView(typeOf(node.last).kind);
      // As in Nim, the name in `concept var c` asks the same only of a routine that is not generic, in a plain call.
      const asksForChange = isVarName
        ? !isPattern(formal) && !this.routine?.intrinsic && !(this.site.node.flags & NodeFlag.DotCall)
        : denoted?.kind === TypeKind.Var;
      if (asksForChange && formal.kind !== TypeKind.Var) return undefined;
      if (denoted?.kind === TypeKind.Static)
        return wantsConstant(formal)
          ? this.fit(formal, Argument.of(zeroValueOf(denoted.element, context.target)))
          : undefined;
      if (denoted) argument = Argument.of((node = standIn(context, denoted, node.position)));
    }
    // Where a type is wanted, `typedesc[T]` is just `T`. Trees from `getType` spell it so.
    const spelled = formal.kind === TypeKind.TypeDesc ? denotedType(node) : undefined;
    if (spelled?.kind === TypeKind.TypeDesc && !spelled.symbol)
      argument = Argument.of((node = typeNode(spelled.element, node.position)));
    if (isUnresolvedValue(node)) {
      const chosen = chooseValue(relation, formal, node);
      if (chosen) return changed(chosen.node, chosen.match);
      const adapted = this.adapts ? adaptRoutine(relation, formal, node) : undefined;
      if (adapted) return changed(adapted, Match.Convertible);
      if (node.kind !== NodeKind.Sym || (!takesTrees(this.routine) && this.routine?.intrinsic !== "is"))
        return undefined;
    }
    const takesIteration = formal.kind === TypeKind.Iterable || formal.element.classKind === TypeKind.Iterable;
    if (takesIteration && typeOf(node).kind !== TypeKind.Iterable && isCall(node.kind)) {
      // `0 .. 2`, or the call of a closure iterator, gives one value unless the whole iteration is asked for.
      const { written } = argument;
      node = context.checker.trial(() => checkExpression(context, written, undefined, Mode.PreferIterator)) ?? node;
      argument = Argument.of(node);
    }
    const actual = typeOf(node);
    if (
      actual.kind === TypeKind.Iterable &&
      !takesIteration &&
      !(context.isWithin(Within.Concept) && this.routine?.intrinsic === "is")
    )
      return undefined;
    if (wantsConstant(formal) && actual.kind !== TypeKind.TypeDesc) {
      const value = argument.constant(context);
      const match = value
        ? relation.tentatively(() => relation.relate(formal, staticType(value, typeOf(value)), value))
        : Match.None;
      if (value && match !== Match.None) return changed(value, match);
    }
    // A `T` may be `void`, for an argument that is a statement. No library proc has a use for that.
    const isStatement =
      actual.kind === TypeKind.Void && (takesTrees(this.routine) || this.routine?.module?.isLibrary === false);
    const match = relation.relate(
      formal,
      actual,
      isStatement && formal.kind === TypeKind.GenericParameter ? undefined : node,
    );
    if (formal.kind === TypeKind.Var && match !== Match.None) {
      const isSameStorage =
        match >= Match.Generic ||
        isOpenArray(formal.element.kind) ||
        (match === Match.Subtype && !isPointerTo(actual.kind));
      const isOut = formal.has(TypeFlag.Out);
      // The callee would leave the fields of a subtype unwritten.
      if (isOut && match === Match.Subtype && actual.kind === TypeKind.Object) return undefined;
      if (isSameStorage && (isMutable(context, node) || (isOut && awaitsValue(node)))) return { match, argument };
      if (isSameStorage) relation.reason = "the expression is immutable, not 'var'";
      return undefined;
    }
    if (match !== Match.None) return { match, argument };
    const converted =
      applyConverter(relation, skipView(formal), node) ??
      (this.adapts ? adaptRoutine(relation, formal, node) : undefined);
    return converted && (formal.kind !== TypeKind.Var || isMutable(context, converted))
      ? changed(converted, Match.Convertible)
      : undefined;
  }

  private matchOmitted(): boolean {
    const { members } = this.signature;
    for (let index = 0; index < members.length; index++) {
      const parameter = members[index];
      if (this.slots[index]) continue;
      if (parameter.value) {
        if (isPattern(parameter.type) && !this.inferFromDefault(index, parameter.value))
          return this.reject(-1, parameter, `the default value of '${parameter.name.text}' does not fit`);
      } else if (parameter.type.kind === TypeKind.Varargs) this.slots[index] = { items: [], isSpread: true };
      else if (
        !this.routine?.has(SymbolFlag.Generic) ||
        this.relation.bindings.get(parameter.type)?.kind !== TypeKind.Void
      ) {
        return this.reject(this.site.operands.length, undefined, `missing parameter: ${parameter.name.text}`);
      }
    }
    return true;
  }

  /** A default value binds the generic parameters that no argument has bound. */
  private inferFromDefault(index: number, value: Node): boolean {
    const { bindings } = this.relation;
    const formal = this.signature.members[index].type;
    if (!somePart(formal, (part) => part.kind === TypeKind.GenericParameter && !bindings.has(part))) return true;
    const context = contextWithUnknowns(
      this.site.context,
      defaultUnknowns.get(value) ?? [],
      bindings,
      this.site.node.position,
    );
    if (!context) return true;
    const checked = context.checker.trial(() =>
      checkExpression(context.befriending(this.routine?.module), value, undefined, Mode.AllowChoice),
    );
    const fitted = checked && this.fit(formal, Argument.of(checked));
    if (
      fitted &&
      typeOf(checked).kind !== TypeKind.Nil &&
      !defaultUnknowns.get(value)?.some(({ kind }) => kind === SymbolKind.Parameter)
    ) {
      this.slots[index] = { items: [fitted.argument], isSpread: false };
    }
    return fitted !== undefined;
  }
}
