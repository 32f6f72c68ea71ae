import { CompileError } from "../../diagnostics/diagnostic.ts";
import { isFloatLiteral, isIntegerLiteral, NodeKind } from "../../syntax/node-kind.ts";
import { itemValue, type Node } from "../../syntax/node.ts";
import type { Context } from "../context.ts";
import { SymbolFlag } from "../model/symbol.ts";
import { constantKey, sameType } from "../model/type-identity.ts";
import {
  inheritanceDistance,
  isFloat,
  isInteger,
  isOpenArray,
  isPointerTo,
  isView,
  ordinalCount,
  skipRange,
  skipView,
} from "../model/type-queries.ts";
import { Type, TypeFlag, TypeKind } from "../model/type.ts";
import { matchConcept } from "./concepts.ts";
import { resolveDeferred } from "./deferred.ts";
import { complete } from "./definitions.ts";
import { instantiateType } from "./generic-types.ts";
import { Match, weakest } from "./match.ts";
import { leadingIntegerLiteral, relateNumbers, relateToRange } from "./numeric-relation.ts";
import {
  hasEmptyPart,
  isDependent,
  isPattern,
  isStaticParameter,
  somePart,
  substitute,
  type Bindings,
} from "./patterns.ts";
import { isOrdinal } from "./ranges.ts";
import { inferStatic, lengthArgument } from "./static-inference.ts";

export { Match };

/** Decides how well one type fits where another is wanted, and binds the generic parameters on the way. */
export class Relation {
  /** The steps of inheritance that the matches so far went through. Fewer is better. */
  inheritance = 0;
  /** The same for meeting constraints. It counts less, since any constraint is better than none. */
  inheritanceInConstraints = 0;
  /** Whether a plain generic parameter may stand for `typedesc[T]`, as those of intrinsics and templates do. */
  takesTypes = false;
  /** Why a proc type or a concept did not match, where their text would not show it. */
  reason: string | undefined = undefined;
  private madeBindings: Bindings | undefined = undefined;

  constructor(readonly context: Context) {}

  get bindings(): Bindings {
    return (this.madeBindings ??= new Map());
  }

  /** Runs a match whose bindings count only if it succeeds. */
  tentatively(match: () => Match): Match {
    const [bindings, inheritance] = [this.madeBindings && new Map(this.madeBindings), this.inheritance];
    const result = match();
    if (result === Match.None) Object.assign(this, { madeBindings: bindings, inheritance });
    return result;
  }

  /** `node` is the expression of type `actual`, where there is one: literals fit more types than variables do. */
  relate(formal: Type, actual: Type, node?: Node): Match {
    if (formal === actual && !isPattern(formal)) return Match.Equal;
    if (isView(actual.kind) && formal.kind !== TypeKind.Class && formal.kind !== actual.kind) actual = actual.element;
    if (actual.kind >= TypeKind.Static) {
      const opened = this.relateToOpenActual(formal, actual, node);
      if (opened !== undefined) return opened;
    }
    if (formal.kind >= TypeKind.TypeDesc) return this.relateAbstract(formal, actual, node);
    if (
      formal.origin &&
      actual.origin?.generic === formal.origin.generic &&
      formal.kind === actual.kind &&
      formal !== actual
    ) {
      // The arguments of an alias may appear nowhere in what it expands to.
      const { arguments: given } = actual.origin;
      const match = this.tentatively(() => this.relateAll(formal.origin?.arguments ?? [], given));
      if (match !== Match.None) return isPattern(formal) ? weakest(match, Match.Generic) : match;
    }
    return this.relateConcrete(formal, actual, node);
  }

  /** The match inside a container or a generic's arguments, where nothing can be converted. */
  exactly(formal: Type, actual: Type): Match {
    if (actual.kind === TypeKind.Empty && formal.kind !== TypeKind.GenericParameter) return Match.Generic;
    const match = this.relate(formal, actual);
    if (match >= Match.Generic) return match;
    return match !== Match.None &&
      (hasEmptyPart(actual) || (formal.kind === TypeKind.GenericParameter && this.bindings.get(formal) === actual))
      ? Match.Generic
      : Match.None;
  }

  /** Whether `actual` meets the constraint of a generic parameter. */
  satisfies(parameter: Type, actual: Type, node?: Node): Match {
    const constraint = parameter.element;
    if (constraint.kind === TypeKind.Void) return Match.Generic;
    const before = this.inheritance;
    const match = this.relate(constraint, actual, node);
    this.inheritanceInConstraints += this.inheritance - before;
    this.inheritance = before;
    if (constraint.kind === TypeKind.Static) return match;
    return match === Match.Equal ||
      match === Match.Subtype ||
      (match === Match.Convertible && isOpenArray(constraint.kind))
      ? Match.Generic
      : match;
  }

  private relateAll(formals: readonly Type[], actuals: readonly Type[]): Match {
    if (formals.length !== actuals.length) return Match.None;
    let result = Match.Equal;
    for (let index = 0; index < formals.length && result !== Match.None; index++) {
      // A value among the arguments is no member of a class of types.
      const isValueForClass =
        actuals[index].kind === TypeKind.Static &&
        formals[index].kind === TypeKind.Or &&
        !formals[index].operands.some(({ kind }) => kind === TypeKind.Static);
      result = isValueForClass ? Match.None : weakest(result, this.exactly(formals[index], actuals[index]));
    }
    return result;
  }

  /** An actual type is open when signatures are compared, when `is` gets a class, and inside a concept. */
  private relateToOpenActual(formal: Type, actual: Type, node: Node | undefined): Match | undefined {
    const takesAnything =
      formal.kind === TypeKind.GenericParameter || (formal.kind >= TypeKind.Untyped && formal.kind <= TypeKind.Auto);
    const { inference } = this.context.checker;
    if (actual.kind === TypeKind.GenericParameter && inference && inference !== this && actual.has(TypeFlag.Inferred)) {
      const known = inference.bindings.get(actual);
      if (known) return this.relate(formal, known, node);
      const wanted = substitute(this.context, skipView(formal), this.bindings, this.context.checker.position);
      if (!isPattern(wanted)) return inference.relate(actual, wanted);
    }
    if (takesAnything) return undefined;
    switch (actual.kind) {
      case TypeKind.Static:
        return formal.kind === TypeKind.Static || formal.kind === TypeKind.Or || formal.kind === TypeKind.Deferred
          ? undefined
          : this.relate(formal, actual.element, actual.expression);
      case TypeKind.GenericParameter:
        return actual.element.kind === TypeKind.Void ? Match.None : this.relate(formal, actual.element);
      case TypeKind.Or:
        return actual.operands.reduce<Match>(
          (result, operand) => weakest(result, new Relation(this.context).relate(formal, operand)),
          Match.Generic,
        );
      case TypeKind.And:
        return formal.kind === TypeKind.And
          ? undefined
          : actual.operands.some((operand) => this.relate(formal, operand) >= Match.Subtype)
            ? Match.Generic
            : Match.None;
      case TypeKind.Concept:
        // In a concept's body, another concept stands for a value of any type that meets it.
        return inference && !isPattern(formal)
          ? weakest(Match.Generic, this.relate(actual, skipView(formal)))
          : undefined;
      case TypeKind.Not:
        return formal.kind === TypeKind.Not ? this.relate(actual.element, formal.element) : Match.None;
      default:
        return undefined;
    }
  }

  private relateParameter(formal: Type, actual: Type, node: Node | undefined): Match {
    const bound = this.madeBindings?.get(formal);
    if (bound) {
      if (bound === actual || actual.kind === TypeKind.Empty)
        return isStaticParameter(formal) ? Match.Equal : Match.Generic;
      if (bound.kind === TypeKind.GenericParameter) return Match.None;
      if (
        hasEmptyPart(bound) &&
        !hasEmptyPart(actual) &&
        new Relation(this.context).exactly(actual, bound) !== Match.None
      ) {
        this.bindings.set(formal, actual);
        return Match.Generic;
      }
      return weakest(Match.Generic, this.relate(bound, actual, node));
    }
    const isType = actual.kind === TypeKind.TypeDesc && node !== undefined;
    const admitsTypes = ({ kind, classKind, origin }: Type): boolean =>
      kind === TypeKind.TypeDesc || [kind, classKind, origin?.generic.classKind].includes(TypeKind.Concept);
    if (isType && !this.takesTypes && !somePart(formal.element, admitsTypes)) return Match.None;
    if (actual.kind === TypeKind.Void && node) return Match.None;
    const match = actual.kind === TypeKind.Empty ? Match.Generic : this.satisfies(formal, actual, node);
    if (match === Match.None) return match;
    const constraint = formal.element;
    const operands = constraint.kind === TypeKind.Or ? constraint.operands : [constraint];
    let argument = actual;
    if (actual.kind === TypeKind.Varargs && node) argument = new Type(TypeKind.OpenArray, actual.element);
    else if (actual.kind === TypeKind.Nil && !isPattern(constraint) && constraint.kind !== TypeKind.Void)
      argument = constraint;
    else if (actual.kind === TypeKind.Static && node && !operands.some((operand) => operand.kind === TypeKind.Static))
      argument = actual.element;
    this.bindings.set(formal, argument);
    return match;
  }

  private relateAlternatives(formal: Type, actual: Type, node: Node | undefined): Match {
    let best = Match.None;
    for (const operand of formal.operands) {
      const match = this.tentatively(() => {
        const found = this.relate(operand, actual, node);
        return found > best && (found >= Match.IntConversion || isOpenArray(operand.kind)) ? found : Match.None;
      });
      if (match > best) best = match;
      if (best === Match.Generic || best === Match.Equal) break;
    }
    return weakest(best, Match.Generic);
  }

  private relateStatic(formal: Type, actual: Type): Match {
    if (actual.kind !== TypeKind.Static) return Match.None;
    if (formal.expression)
      return actual.expression && constantKey(formal.expression) === constantKey(actual.expression)
        ? Match.Equal
        : Match.None;
    const takesAny = formal.element.kind === TypeKind.Void || formal.element.classKind === TypeKind.TypeDesc;
    return takesAny ? Match.Generic : this.relate(formal.element, actual.element, actual.expression);
  }

  private isOfClass(formal: Type, actual: Type): boolean {
    const wanted = formal.classKind;
    const kind =
      actual.kind === TypeKind.Class || actual.kind === TypeKind.Generic
        ? actual.classKind
        : actual.kind === TypeKind.Invocation
          ? actual.origin?.generic.classKind
          : actual.kind;
    if (wanted === TypeKind.Proc) {
      if (kind !== wanted || formal.has(TypeFlag.Iterator) !== actual.has(TypeFlag.Iterator)) return false;
      return !formal.has(TypeFlag.ExplicitConvention) || formal.convention === actual.convention;
    }

    if (wanted === TypeKind.Enum && kind === TypeKind.Range) return skipRange(actual).kind === wanted;
    if (wanted === TypeKind.OpenArray) return kind === wanted || kind === TypeKind.Varargs;
    return kind === wanted || (wanted === TypeKind.Var && actual.kind < TypeKind.TypeDesc);
  }

  /** The instance of `generic` that a type is or inherits from. */
  private instanceBehind(generic: Type, actual: Type): Type | undefined {
    if (actual.origin?.generic === generic) {
      const isObjectOfPointer = isPointerTo(generic.classKind) && actual.kind === TypeKind.Object;
      return isObjectOfPointer ? undefined : actual;
    }
    if (generic.classKind !== actual.kind) return undefined;
    let distance = 0;
    for (
      let type: Type | undefined = isPointerTo(actual.kind) ? actual.element : actual;
      type;
      type = type.parent, distance++
    ) {
      if (complete(this.context.checker, type).origin?.generic !== generic) continue;
      this.inheritance += distance;
      return type;
    }
    return undefined;
  }

  private relateGeneric(generic: Type, actual: Type, node: Node | undefined): Match {
    if (actual === generic || this.instanceBehind(generic, actual)) return Match.Generic;
    if (actual.kind === TypeKind.Generic) return Match.None;
    const parameters = generic.members.map((parameter) => parameter.type);
    const pattern = instantiateType(this.context, generic, parameters, this.context.checker.position);
    if (
      pattern.kind === TypeKind.Invocation &&
      pattern.origin?.generic === generic &&
      generic.classKind !== TypeKind.Concept
    )
      return Match.None;
    const least = isOpenArray(pattern.kind) ? Match.Convertible : Match.Subtype;
    return new Relation(this.context).relate(pattern, actual, node) >= least ? Match.Generic : Match.None;
  }

  private relateInvocation(formal: Type, actual: Type, node: Node | undefined): Match {
    const { generic, arguments: wanted } = formal.origin ?? { generic: formal, arguments: [] };
    if (generic.classKind === TypeKind.Concept && actual.origin?.generic !== generic)
      return matchConcept(this, formal, actual);

    if (actual.kind === TypeKind.Nil && isPointerTo(generic.classKind)) return Match.Subtype;
    const before = this.inheritance;
    const instance = this.instanceBehind(generic, actual);
    if (instance?.origin) {
      const match = this.relateAll(wanted, instance.origin.arguments);
      return weakest(match, this.inheritance > before ? Match.Subtype : Match.Generic);
    }
    // An alias whose body had to wait for its arguments.
    const isAlias = generic.classKind === TypeKind.Void;
    const resolved = isAlias ? substitute(this.context, formal, this.bindings, this.context.checker.position) : formal;
    return resolved.kind === TypeKind.Invocation ? Match.None : this.relate(resolved, actual, node);
  }

  private relateDeferred(formal: Type, actual: Type, node: Node | undefined): Match {
    const { checker } = this.context;
    const resolved = checker.attempt(() => resolveDeferred(this.context, formal, this.bindings, checker.position));
    if (resolved instanceof CompileError) return Match.None;
    if (!resolved) return actual.kind === TypeKind.Deferred ? Match.Generic : inferStatic(this, formal, actual);
    return resolved.kind === TypeKind.Deferred
      ? Match.None
      : weakest(Match.Generic, this.relate(resolved, actual, node));
  }

  private relateAbstract(formal: Type, actual: Type, node: Node | undefined): Match {
    const generically = (matches: boolean): Match => (matches ? Match.Generic : Match.None);
    switch (formal.kind) {
      case TypeKind.GenericParameter:
        return this.relateParameter(formal, actual, node);
      case TypeKind.TypeDesc: {
        if (actual.kind !== TypeKind.TypeDesc) return Match.None;
        if (formal.element.kind === TypeKind.Void && formal.symbol) return Match.Generic;
        if (node && formal.element.origin?.generic === actual.element) return Match.Generic;
        return this.relate(formal.element, actual.element);
      }
      case TypeKind.Static:
        return this.relateStatic(formal, actual);
      case TypeKind.Sink:
        return this.relate(formal.element, actual, node);
      case TypeKind.Iterable:
        return actual.kind === TypeKind.Iterable ? this.exactly(formal.element, actual.element) : Match.None;
      case TypeKind.Generic:
        return this.relateGeneric(formal, actual, node);
      case TypeKind.Invocation:
        return this.relateInvocation(formal, actual, node);
      case TypeKind.Class:
        if (
          formal.classKind === TypeKind.OpenArray &&
          (actual.kind === TypeKind.Seq || actual.kind === TypeKind.Array) &&
          node
        )
          return Match.Convertible;
        return generically(this.isOfClass(formal, actual));
      case TypeKind.Ordinal:
        if (actual.kind !== TypeKind.Ordinal && !isOrdinal(actual)) return Match.None;
        return generically(
          formal.element.kind === TypeKind.Void || this.relate(formal.element, actual, node) !== Match.None,
        );
      case TypeKind.Or:
        return this.relateAlternatives(formal, actual, node);
      case TypeKind.And:
        return generically(formal.operands.every((operand) => this.relate(operand, actual, node) >= Match.Subtype));
      case TypeKind.Not:
        return generically(new Relation(this.context).relate(formal.element, actual) < Match.Subtype);
      case TypeKind.Concept:
        return formal === actual ? Match.Generic : matchConcept(this, formal, actual);
      case TypeKind.Deferred:
        return this.relateDeferred(formal, actual, node);
      default:
        return generically(formal.kind !== TypeKind.Typed || actual.kind !== TypeKind.Untyped);
    }
  }

  private relateIndex(formal: Type, actual: Type): Match {
    const { target } = this.context;
    const { inference } = this.context.checker;
    if (inference && actual.kind === TypeKind.Deferred && !isPattern(formal))
      return inferStatic(inference, actual, formal);
    if (isPattern(actual)) return this.relate(formal, actual);
    const bound = this.madeBindings?.get(formal);
    if (isStaticParameter(formal) || bound?.kind === TypeKind.Static)
      return weakest(Match.Generic, this.relate(formal, lengthArgument(this.context, actual)));
    if (bound) return weakest(Match.Generic, this.relateIndex(bound, actual));
    if (formal.kind === TypeKind.Deferred) {
      const resolved = this.context.checker.trial(() =>
        resolveDeferred(this.context, formal, this.bindings, this.context.checker.position),
      );
      return resolved && resolved.kind !== TypeKind.Deferred
        ? this.relateIndex(resolved, actual)
        : inferStatic(this, formal, actual);
    }
    if (isPattern(formal)) return this.relate(formal, actual);
    return ordinalCount(formal, target) === ordinalCount(actual, target) ? Match.Equal : Match.None;
  }

  private relateTuples(formal: Type, actual: Type, node: Node | undefined): Match {
    if (formal.members.length !== actual.members.length) return Match.None;
    const comparesNames = formal.has(TypeFlag.Named) && actual.has(TypeFlag.Named);
    const items = node?.kind === NodeKind.TupleConstr ? node.children : undefined;
    let result = Match.Equal;
    for (const [index, field] of formal.members.entries()) {
      const other = actual.members[index];
      if (comparesNames && field.name.key !== other.name.key) return Match.None;
      // A range is stored as its base type is, so a tuple of ranges passes for one of their bases.
      const isSubrange = other.type.kind === TypeKind.Range && other.type.element === field.type;
      const match = items
        ? this.relate(field.type, other.type, itemValue(items[index]))
        : isSubrange
          ? Match.Subtype
          : this.exactly(field.type, other.type);
      const isConvertibleItem =
        items &&
        (hasEmptyPart(other.type) ||
          (itemValue(items[index]).kind <= NodeKind.NilLit && itemValue(items[index]).kind >= NodeKind.CharLit) ||
          field.type.kind === TypeKind.Proc);
      if (match === Match.None || (match < Match.Subtype && !isConvertibleItem)) return Match.None;
      result = weakest(result, match);
    }
    return result;
  }

  private relateObjects(formal: Type, actual: Type): Match {
    if (actual.kind !== TypeKind.Object) return Match.None;
    const distance = inheritanceDistance(complete(this.context.checker, actual), formal);
    if (distance < 0) return Match.None;
    this.inheritance += distance;
    return distance === 0 ? Match.Equal : Match.Subtype;
  }

  private relatePointers(formal: Type, actual: Type): Match {
    if (actual.kind === TypeKind.Nil) return formal.has(TypeFlag.NotNil) ? Match.None : Match.Subtype;
    if (actual.kind !== formal.kind) return Match.None;
    const match = this.relate(formal.element, actual.element);
    if (match < Match.Generic && (match !== Match.Subtype || actual.element.kind !== TypeKind.Object))
      return Match.None;
    return formal.has(TypeFlag.NotNil) && !actual.has(TypeFlag.NotNil) ? weakest(match, Match.Subtype) : match;
  }

  /** Parameters and results, without regard to conventions and effects. */
  relateSignatures(formal: Type, actual: Type): Match {
    const wanted = formal.members.filter((parameter) => this.madeBindings?.get(parameter.type)?.kind !== TypeKind.Void);
    if (wanted.length !== actual.members.length || formal.has(TypeFlag.Iterator) !== actual.has(TypeFlag.Iterator))
      return Match.None;
    const part = (first: Type, second: Type): Match => {
      if ((isView(first.kind) || isView(second.kind)) && first.kind !== second.kind) return Match.None;
      if (second.kind === TypeKind.Void)
        return first.kind === TypeKind.Void
          ? Match.Equal
          : isDependent(first)
            ? this.relate(first, second)
            : Match.None;
      return this.exactly(first, second);
    };
    let result = Match.Equal;
    for (const [index, parameter] of wanted.entries()) {
      const other = actual.members[index];
      if (parameter.has(SymbolFlag.Sink) !== other.has(SymbolFlag.Sink)) return Match.None;
      result = weakest(result, part(parameter.type, other.type));
      if (result === Match.None) return result;
    }
    return weakest(result, part(formal.result, actual.result));
  }

  private relateProcedures(formal: Type, actual: Type): Match {
    if (actual.kind === TypeKind.Nil) return formal.has(TypeFlag.NotNil) ? Match.None : Match.Subtype;
    if (actual.kind !== TypeKind.Proc) return Match.None;
    const match = this.relateSignatures(formal, actual);
    if (match === Match.None) return match;
    const becomesClosure =
      formal.convention === "closure" && actual.convention === "nimcall" && !actual.has(TypeFlag.Iterator);
    if (formal.convention !== actual.convention && !becomesClosure) {
      this.reason = `calling convention mismatch: got '{.${actual.convention}.}', but expected '{.${formal.convention}.}'`;
      return Match.None;
    }
    const demandsEffects = formal.effects !== undefined || formal.has(TypeFlag.NoSideEffect | TypeFlag.GcSafe);
    this.reason = demandsEffects ? this.context.checker.analysis.effectMismatch(formal, actual) : undefined;
    if (this.reason !== undefined) return Match.None;
    return becomesClosure ? weakest(match, Match.Convertible) : match;
  }

  private relateToOpenArray(formal: Type, actual: Type): Match {
    if (isOpenArray(actual.kind)) return this.exactly(formal.element, actual.element);
    if (actual.kind === TypeKind.String) {
      const char = this.context.checker.systemSymbol("char").type;
      return formal.element.kind === TypeKind.Char ||
        (isPattern(formal.element) && this.exactly(formal.element, char) !== Match.None)
        ? Match.Convertible
        : Match.None;
    }
    if (actual.kind !== TypeKind.Seq && actual.kind !== TypeKind.Array) return Match.None;
    return this.exactly(formal.element, actual.element) === Match.None ? Match.None : Match.Convertible;
  }

  private relateSets(formal: Type, actual: Type, node: Node | undefined): Match {
    const match = this.tentatively(() => this.exactly(formal.element, actual.element));
    if (match !== Match.None || node?.kind !== NodeKind.Curly) return match;
    const element = this.madeBindings?.get(formal.element) ?? formal.element;
    const fits = (item: Node): boolean =>
      item.kind === NodeKind.Range
        ? item.children.every(fits)
        : this.relate(element, skipRange(actual.element), item) !== Match.None;
    return node.children.every(fits) ? Match.Convertible : Match.None;
  }

  private relateConcrete(formal: Type, actual: Type, node: Node | undefined): Match {
    const { kind } = formal;
    const literal =
      node && (isIntegerLiteral(node.kind) || isFloatLiteral(node.kind)) ? node : leadingIntegerLiteral(node);
    if (isInteger(kind) || isFloat(kind)) return relateNumbers(formal, actual, literal, this.context.target);
    switch (kind) {
      case TypeKind.Bool:
      case TypeKind.Char:
      case TypeKind.Enum:
        if (actual.kind === TypeKind.Range) return sameType(formal, skipRange(actual)) ? Match.Subtype : Match.None;
        return sameType(formal, actual) ? Match.Equal : Match.None;
      case TypeKind.Range:
        if (formal.bounds.length === 0)
          return actual.kind === kind && this.relate(formal.element, actual) !== Match.None
            ? Match.Generic
            : Match.None;
        return relateToRange(formal, actual, literal, this.context.target);
      case TypeKind.CString: {
        if (actual.kind === kind) return Match.Equal;
        if (actual.kind === TypeKind.Nil) return Match.Subtype;
        const target = actual.kind === TypeKind.Ptr ? actual.element : undefined;
        const pointsToText =
          (target?.kind === TypeKind.Array || target?.kind === TypeKind.UncheckedArray) &&
          target.element.kind === TypeKind.Char;
        return actual.kind === TypeKind.String || pointsToText ? Match.Convertible : Match.None;
      }
      case TypeKind.Pointer:
        if (actual.kind === kind) return Match.Equal;
        if (actual.kind === TypeKind.Nil) return Match.Subtype;
        return actual.kind === TypeKind.Ptr ||
          actual.kind === TypeKind.CString ||
          (actual.kind === TypeKind.Proc && actual.convention !== "closure")
          ? Match.Convertible
          : Match.None;
      case TypeKind.Array: {
        if (actual.kind !== kind) return Match.None;
        const element = this.exactly(formal.element, actual.element);
        return element === Match.None ? element : weakest(element, this.relateIndex(formal.index, actual.index));
      }
      case TypeKind.OpenArray:
      case TypeKind.Varargs:
        return this.relateToOpenArray(formal, actual);
      case TypeKind.Seq:
      case TypeKind.UncheckedArray:
        return actual.kind === kind ? this.exactly(formal.element, actual.element) : Match.None;
      case TypeKind.Set:
        return actual.kind === kind ? this.relateSets(formal, actual, node) : Match.None;
      case TypeKind.Distinct:
        if (actual.kind === TypeKind.Range && skipRange(actual) === formal) return Match.Subtype;
        return actual.kind === kind && !formal.symbol && isPattern(formal)
          ? weakest(Match.Generic, this.exactly(formal.element, actual.element))
          : Match.None;
      case TypeKind.Ref:
      case TypeKind.Ptr:
        return this.relatePointers(formal, actual);
      case TypeKind.Var:
      case TypeKind.Lent:
        return this.relate(formal.element, skipView(actual), node);
      case TypeKind.Tuple:
        return actual.kind === kind ? this.relateTuples(formal, actual, node) : Match.None;
      case TypeKind.Object:
        return this.relateObjects(formal, actual);
      case TypeKind.Proc:
        return this.relateProcedures(formal, actual);
      default:
        return actual.kind === kind ? Match.Equal : Match.None;
    }
  }
}
