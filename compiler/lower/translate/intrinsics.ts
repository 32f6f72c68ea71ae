/** Calls of `{.intrinsic.}` routines. */
import { fail } from "../../diagnostics/diagnostic.ts";
import {
  and,
  boolean,
  convert,
  dereference,
  integer,
  isNil,
  measure,
  minus,
  not,
  notEqual,
  operation,
  part,
  retype,
} from "../../ir/build.ts";
import { Label, type Expression } from "../../ir/ir.ts";
import { boolType } from "../../sem/model/builtin-types.ts";
import { defaultValueOf } from "../../sem/model/default-value.ts";
import type { RuntimeIntrinsic } from "../../sem/model/intrinsics.ts";
import type { Symbol } from "../../sem/model/symbol.ts";
import {
  hasTypeHeader,
  inheritanceDistance,
  isPointerTo,
  isView,
  representationOf,
  skipPointers,
  skipView,
  typeOf,
} from "../../sem/model/type-queries.ts";
import { typeText } from "../../sem/model/type-text.ts";
import { TypeKind, type Type } from "../../sem/model/type.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import type { Builder } from "../builder.ts";
import { allocate } from "../descriptors.ts";
import { copy, duplicate, sink } from "../hooks/copying.ts";
import { deepCopyInto } from "../hooks/deep-copy.ts";
import { destroy, trace } from "../hooks/dropping.ts";
import { setHeaders } from "../hooks/empty-values.ts";
import { ordinalText } from "../ordinal-text.ts";
import { allocateItems, capacityOf, resizeSeq } from "../seqs.ts";
import { isConversion } from "../trees.ts";
import {
  absolute,
  basicOperation,
  compare,
  divide,
  extreme,
  floatOperation,
  isNilValue,
  negate,
  step,
} from "./arithmetic.ts";
import { callStatically } from "./calls.ts";
import { startWithDefaults } from "./constructors.ts";
import { append, arrayToSeq, concatenate, isString, lengthOf, slice } from "./containers.ts";
import type { Context } from "./context.ts";
import { convertValue } from "./conversions.ts";
import { evaluate, prepareMutation, type Access } from "./expressions.ts";
import { memberOf } from "./fields.ts";
import { hasFinished } from "./iterators.ts";
import { cardinality, changeElement, combineSets, evaluateContains } from "./sets.ts";
import { jumpOn } from "./statements.ts";
import { store, storeValue, takeOver } from "./stores.ts";

/** A call of an intrinsic, whose operands are evaluated as the implementation asks for them. */
class Use {
  readonly builder: Builder;
  readonly type: Type;

  constructor(
    readonly context: Context,
    readonly call: Node,
    readonly access: Access,
  ) {
    this.builder = context.builder;
    this.type = typeOf(call);
  }

  node(at: number): Node {
    return this.call.children[at + 1];
  }

  /** An operand's value; for a `var` operand, its place. */
  value(at: number): Expression {
    const value = evaluate(this.context, this.node(at));
    this.context.at(this.call);
    return isView(value.type.kind) ? dereference(value) : value;
  }

  both(): [Expression, Expression] {
    return [this.value(0), this.value(1)];
  }

  /** The type that an operand is, or has. */
  subject(at: number): Type {
    const type = typeOf(this.node(at));
    return type.kind === TypeKind.TypeDesc ? type.element : skipView(type);
  }

  /** An operand without the implicit conversion that made it fit the parameter. */
  unconverted(at: number): Expression {
    const node = this.node(at);
    const value = evaluate(this.context, isConversion(node) && node.kind !== NodeKind.Conv ? node.last : node);
    return isView(value.type.kind) ? dereference(value) : value;
  }
}

type Implementation = (use: Use) => Expression | void;

const bitwise =
  (operator: "bitAnd" | "bitOr" | "bitXor" | "shiftLeft" | "shiftRight"): Implementation =>
  (use) =>
    operation(operator, use.type, ...use.both());

const stepped =
  (operator: "add" | "subtract"): Implementation =>
  (use) =>
    step(use.context, operator, use.value(0), use.node(1) ? use.value(1) : integer(1));

const updating =
  (operator: "add" | "subtract" | "multiply"): Implementation =>
  (use) => {
    const place = use.value(0);
    use.builder.assign(place, step(use.context, operator, place, use.node(1) ? use.value(1) : integer(1)));
  };

function shortCircuit({ context, builder, call }: Use): Expression {
  const [result, end] = [builder.copyOf(boolean(false)), new Label()];
  jumpOn(context, call, false, end);
  builder.assign(result, boolean(true));
  builder.place(end);
  return result;
}

function setLength(use: Use, fill: "default" | "none"): void {
  const [target, length] = use.both();
  if (isString(target.type)) use.builder.runtime("nimSetStringLength", target, length);
  else resizeSeq(use.builder, target, length, fill);
}

function newWithCapacity({ context, builder, type }: Use, capacity: Expression): Expression {
  if (isString(type)) return context.own(builder.runtime("nimNewStringOfCapacity", capacity));
  const result = builder.temporary(type);
  allocateItems(builder, result, integer(0), builder.simple(capacity));
  return context.own(result);
}

function newSeq(use: Use): void {
  const { builder } = use;
  const target = use.value(0);
  const length = builder.snapshot(use.value(1));
  resizeSeq(builder, target, integer(0), "default");
  resizeSeq(builder, target, length, "default");
}

function newObject(use: Use): void {
  const { context, builder } = use;
  const target = use.value(0);
  const created = context.own(allocate(builder, target.type, use.node(1) && use.value(1)));
  const object = dereference(created);
  if (defaultValueOf(object.type, context.lowering.target)) startWithDefaults(context, object);
  else setHeaders(builder, object);
  storeValue(context, target, created, "assign", use.call);
}

function isInstance(use: Use): Expression {
  const value = use.unconverted(0);
  const wanted = representationOf(skipPointers(representationOf(use.subject(1))));
  const isRef = isPointerTo(representationOf(value.type).kind);
  if (value.kind === "nil") return boolean(false);
  const object = isRef ? dereference(value) : value;
  const isCertain = inheritanceDistance(representationOf(object.type), wanted) >= 0;
  const test =
    isCertain || !hasTypeHeader(wanted)
      ? boolean(isCertain)
      : use.context.lowering.descriptors.isInstance(object, wanted);
  return isRef ? and(not(isNil(value)), test) : test;
}

/** A new value that `write` stores in a temporary. */
function fresh({ context, builder }: Use, type: Type, write: (result: Expression) => void): Expression {
  const result = builder.temporary(type);
  write(result);
  return context.own(result);
}

function rejectForbidden({ context, call }: Use, type: Type, kind: "copy" | "duplicate"): void {
  if (context.traits.forbids(type, kind))
    fail(call.position, `'=${kind === "copy" ? "copy" : "dup"}' is not available for type <${typeText(type)}>`);
}

const implementations: Record<RuntimeIntrinsic, Implementation> = {
  add: (use) => basicOperation(use.context, "add", use.type, ...use.both()),
  subtract: (use) => basicOperation(use.context, "subtract", use.type, ...use.both()),
  multiply: (use) => basicOperation(use.context, "multiply", use.type, ...use.both()),
  negate: (use) => negate(use.context, use.type, use.value(0)),
  abs: (use) => absolute(use.context, use.type, use.value(0)),
  min: (use) => extreme(use.context, "min", ...use.both()),
  max: (use) => extreme(use.context, "max", ...use.both()),
  divide: (use) => floatOperation(use.context, "divide", use.type, ...use.both()),
  div: (use) => divide(use.context, "divide", use.type, ...use.both()),
  mod: (use) => divide(use.context, "remainder", use.type, ...use.both()),
  shiftLeft: bitwise("shiftLeft"),
  shiftRight: bitwise("shiftRight"),
  bitAnd: bitwise("bitAnd"),
  bitOr: bitwise("bitOr"),
  bitXor: bitwise("bitXor"),
  bitNot: (use) => operation("bitNot", use.type, use.value(0)),
  addAssign: updating("add"),
  subtractAssign: updating("subtract"),
  multiplyAssign: updating("multiply"),
  divideAssign: (use) => {
    const [place, divisor] = use.both();
    use.builder.assign(place, floatOperation(use.context, "divide", place.type, place, divisor));
  },
  succ: stepped("add"),
  pred: stepped("subtract"),
  ord: (use) => convert(use.value(0), use.type),
  chr: (use) => convertValue(use.context, use.value(0), use.type),
  not: (use) => not(use.value(0)),
  and: shortCircuit,
  or: shortCircuit,
  xor: (use) => notEqual(...use.both()),
  equal: (use) => compare(use.context, "equal", ...use.both()),
  less: (use) => compare(use.context, "less", ...use.both()),
  lessOrEqual: (use) => compare(use.context, "lessOrEqual", ...use.both()),
  isNil: (use) => isNilValue(use.value(0)),

  setUnion: (use) => combineSets(use.context, "bitOr", ...use.both()),
  setIntersection: (use) => combineSets(use.context, "bitAnd", ...use.both()),
  setDifference: (use) => combineSets(use.context, "difference", ...use.both()),
  setCardinality: (use) => cardinality(use.context, use.value(0)),
  setContains: (use) => retype(evaluateContains(use.context, use.node(0), use.node(1)), boolType),
  setInclude: (use) => changeElement(use.context, ...use.both(), true),
  setExclude: (use) => changeElement(use.context, ...use.both(), false),

  length: (use) => lengthOf(use.context, use.value(0)),
  high: (use) => minus(lengthOf(use.context, use.value(0)), integer(1)),
  capacity: (use) =>
    isString(use.subject(0)) ? use.builder.runtime("nimStringCapacity", use.value(0)) : capacityOf(use.value(0)),
  concatenate: (use) => concatenate(use.context, use.call),
  append: (use) => append(use.context, use.value(0), use.node(1)),
  setLength: (use) => setLength(use, "default"),
  setLengthUninitialized: (use) => setLength(use, "none"),
  newString: (use) => use.context.own(use.builder.runtime("nimNewString", use.value(0))),
  newWithCapacity: (use) => newWithCapacity(use, use.value(use.call.children.length - 2)),
  newSeq,
  arrayToSeq: (use) => arrayToSeq(use.context, use.node(0), use.type),
  slice: (use) => slice(use.context, use.call, use.access),
  prepareMutation: (use) => prepareMutation(use.context, use.value(0)),
  enumToString: (use) =>
    use.context.own(ordinalText(use.builder, retype(use.value(0), representationOf(use.subject(0))))),

  new: newObject,
  default: (use) => fresh(use, use.type, (result) => startWithDefaults(use.context, result)),
  zeroDefault: (use) => fresh(use, use.type, (target) => use.builder.emit({ kind: "start", target })),
  swap: (use) => {
    const [first, second] = use
      .both()
      .map((place) =>
        place.kind === "field" && place.field.attributes.bitSize
          ? place
          : dereference(use.builder.copyOf(use.builder.addressOf(place))),
      );
    const kept = use.builder.copyOf(first);
    use.builder.assign(first, second);
    use.builder.assign(second, kept);
  },
  move: (use) => {
    const target = use.value(0);
    return fresh(use, target.type, (result) =>
      use.builder.emit({
        kind: "transfer",
        target: result,
        source: target,
        mode: "initialize",
        method: "move",
        onError: undefined,
        position: use.call.position,
      }),
    );
  },
  ensureMove: (use) => fresh(use, use.type, (result) => store(use.context, result, use.call, "argument")),
  wasMoved: (use) => use.builder.emit({ kind: "reset", target: use.value(0) }),
  destroy: (use) => destroy(use.builder, use.value(0)),
  copy: (use) => {
    rejectForbidden(use, use.subject(0), "copy");
    copy(use.builder, ...use.both(), use.builder.errorLabel());
  },
  sink: (use) => {
    const target = use.value(0);
    // The caller gives the source up, as a hook does with the fields of its own source.
    const source = evaluate(use.context, use.node(1), "own");
    takeOver(use.context, source);
    sink(use.builder, target, source, use.builder.errorLabel());
  },
  duplicate: (use) => {
    rejectForbidden(use, use.type, "duplicate");
    return fresh(use, use.type, (result) => duplicate(use.builder, result, use.value(0), use.builder.errorLabel()));
  },
  trace: (use) => trace(use.builder, ...use.both()),
  deepCopy: (use) => {
    const [target, source] = use.both();
    const result = fresh(use, target.type, (copied) => deepCopyInto(use.builder, copied, source));
    use.builder.runtime("nimEndDeepCopy");
    storeValue(use.context, target, result, "assign", use.call);
  },

  of: isInstance,
  finished: (use) => hasFinished(use.value(0)),
  rawProc: (use) => part(use.value(0), "code"),
  rawEnvironment: (use) => part(use.value(0), "environment"),
  procCall: (use) => callStatically(use.context, use.node(0)),
  echo: (use) => void use.builder.runtime("nimEcho", use.value(0)),
  sizeOf: (use) => measure("size", use.subject(0)),
  alignOf: (use) => measure("alignment", use.subject(0)),
  offsetOf: (use) => {
    const type = representationOf(skipPointers(use.subject(0)));
    return measure(memberOf(type, use.node(1).symbol), type);
  },
  typeInfo: (use) => convert(use.context.lowering.descriptors.of(use.subject(0)), use.type),
};

export function evaluateIntrinsic(context: Context, routine: Symbol, call: Node, access: Access): Expression {
  const implementation: Implementation | undefined = implementations[routine.intrinsic as RuntimeIntrinsic];
  if (!implementation) fail(call.position, `'${routine.name.text}' can only be used at compile time`);
  return implementation(new Use(context, call, access)) ?? boolean(false);
}
