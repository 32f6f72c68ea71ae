import { CompileError } from "../../diagnostics/diagnostic.ts";
import type { Node } from "../../syntax/node.ts";
import type { Context } from "../context.ts";
import { constantKey, sameType } from "../model/type-identity.ts";
import { isOpenArray, isPointerTo, isView, skipRange, skipView } from "../model/type-queries.ts";
import { Type, TypeFlag, TypeKind } from "../model/type.ts";
import { relateConcrete } from "./concrete-relation.ts";
import { matchConcept } from "./concepts.ts";
import { resolveDeferred } from "./deferred.ts";
import { complete } from "./definitions.ts";
import { instantiateType } from "./generic-types.ts";
import { Match, weakest } from "./match.ts";
import { hasEmptyPart, isPattern, isStaticParameter, somePart, substitute, type Bindings } from "./patterns.ts";
import { isOrdinal } from "./ranges.ts";
import { inferStatic } from "./static-inference.ts";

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

  boundTo(parameter: Type): Type | undefined {
    return this.madeBindings?.get(parameter);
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
    return relateConcrete(this, formal, actual, node);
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
      // An argument that was inferred from a routine does not record that routine's effects, so none are compared.
      if (
        formals[index].kind === TypeKind.Proc &&
        !isPattern(formals[index]) &&
        sameType(formals[index], actuals[index])
      )
        continue;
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
    const bound = this.boundTo(formal);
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
    // `x: Concept` may take a type, and `[T: Concept](x: T)` takes only values.
    const admitsTypes = ({ kind, classKind, origin }: Type): boolean =>
      kind === TypeKind.TypeDesc ||
      (formal.has(TypeFlag.Implicit) && [kind, classKind, origin?.generic.classKind].includes(TypeKind.Concept));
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
}
