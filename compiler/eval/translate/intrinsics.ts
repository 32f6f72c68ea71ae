import type { Intrinsic, RuntimeIntrinsic } from "../../sem/model/intrinsics.ts";
import { layoutOf, offsetOf } from "../../sem/model/layout.ts";
import {
  isDiscrete,
  isFloat,
  isPointerTo,
  lowOrdinal,
  skipPointers,
  skipView,
  typeOf,
} from "../../sem/model/type-queries.ts";
import { TypeKind, type Type } from "../../sem/model/type.ts";
import { isCall, NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import { construct, helper, type Helper } from "../runtime/index.ts";
import type { Integer } from "../runtime/integers.ts";
import { enumText, isAggregate, isTreeType, storedType, storedTypeOf } from "../type-facts.ts";
import { arithmetic, bitNot, bitwise, type BitOperation, type Operation } from "./arithmetic.ts";
import { call } from "./calls.ts";
import { narrow, wrap } from "./conversions.ts";
import {
  defaultValue,
  expression,
  expressions,
  integerCode,
  newTree,
  ordinal,
  ordinalOf,
  owned,
  setBit,
  text,
} from "./expressions.ts";
import { getAst } from "./get-ast.ts";
import { placeOf, store, viewed } from "./places.ts";
import { assign } from "./statements.ts";
import type { Code, Translator } from "./translator.ts";

/** One that has no value emits statements, and returns nothing. */
type Rule = (translator: Translator, operands: Node[], node: Node) => Code | void;

const binary =
  (operation: Operation): Rule =>
  (translator, operands, node) =>
    arithmetic(translator, operation, expressions(translator, operands, ordinal), typeOf(node), node);

const inPlace =
  (operation: Operation): Rule =>
  (translator, [target, step], node) => {
    const type = typeOf(viewed(target));
    const place = placeOf(translator, viewed(target), true);
    const operands = [ordinalOf(place.code, type), translator.named(ordinal(translator, step))];
    translator.emit(`${place.write(arithmetic(translator, operation, operands, type, node))};`);
  };

const onBits =
  (operation: BitOperation): Rule =>
  (translator, operands, node) =>
    bitwise(translator, operation, expressions(translator, operands), typeOf(node));

const calling =
  (name: Helper): Rule =>
  (translator, operands) =>
    helper(name, ...expressions(translator, operands));

const choosing =
  (operator: string): Rule =>
  (translator, operands) => {
    const [left, right] = expressions(translator, operands);
    return translator.sharing(left, (first) =>
      translator.sharing(right, (second) => `(${first}${operator}${second}?${first}:${second})`),
    );
  };

const shortCircuit =
  (operator: "&&" | "||"): Rule =>
  (translator, [left, right]) => {
    const first = expression(translator, left);
    let second = "";
    const statements = translator.capture(() => (second = expression(translator, right)));
    if (statements === "") return `(${first}${operator}${second})`;
    const result = translator.local("t");
    translator.emit(`if(${operator === "||" ? "!" : ""}(${result}=${first})){${statements}${result}=${second}}`);
    return result;
  };

const ordering =
  (operator: string, onSets: Helper): Rule =>
  (translator, operands) => {
    const { kind } = storedTypeOf(operands[0]);
    if (kind === TypeKind.Set) return helper(onSets, ...expressions(translator, operands));
    const isText = kind === TypeKind.String || kind === TypeKind.CString;
    const codes = expressions(translator, operands, isText ? text : expression);
    const isPointer = !isText && !isDiscrete(kind) && !isFloat(kind);
    return `(${codes.map((code) => (isPointer ? `${translator.state}.addresses.addressOf(${code})` : code)).join(operator)})`;
  };

const comparers: Partial<Record<TypeKind, Helper>> = {
  [TypeKind.String]: "sameText",
  [TypeKind.CString]: "sameCString",
  [TypeKind.Set]: "sameSet",
  [TypeKind.Ptr]: "samePointer",
  [TypeKind.Pointer]: "samePointer",
};

const equal: Rule = (translator, operands) => {
  const type = storedTypeOf(operands[0]);
  const comparer = operands.some((operand) => isTreeType(typeOf(operand))) ? "sameTree" : comparers[type.kind];
  const codes = expressions(translator, operands);
  return comparer ? helper(comparer, ...codes) : `(${codes.join("===")})`;
};

const negate: Rule = (translator, [operand], node) => {
  const code = expression(translator, operand);
  return isFloat(storedTypeOf(node).kind)
    ? `(-${code})`
    : arithmetic(translator, "subtract", ["0", code], typeOf(node), node);
};

const abs: Rule = (translator, [operand], node) => {
  const code = expression(translator, operand);
  if (isFloat(storedTypeOf(node).kind)) return `Math.abs(${code})`;
  const negated = (name: Code): Code => arithmetic(translator, "subtract", ["0", name], typeOf(node), node);
  return translator.sharing(code, (name) => `(${name}<0?${negated(name)}:${name})`);
};

const onMember =
  (name: Helper): Rule =>
  (translator, [operand, element]) => {
    const set = viewed(operand);
    return helper(
      name,
      ...translator.inOrder([() => expression(translator, set), () => setBit(translator, element, typeOf(set))]),
    );
  };

function length(translator: Translator, container: Node): Code {
  const { kind } = storedTypeOf(viewed(container));
  if (kind === TypeKind.CString) return `${text(translator, container)}.length`;
  return `${expression(translator, viewed(container))}${kind === TypeKind.Seq ? ".items" : ""}.length`;
}

const append: Rule = (translator, [target, item], node) => {
  const container = viewed(target);
  const isText = storedTypeOf(container).kind === TypeKind.String;
  const isByte = isText && storedTypeOf(item).kind === TypeKind.Char;
  const [holder, added] = translator.inOrder([
    () => expression(translator, container),
    () => (isText && !isByte ? text(translator, item) : owned(translator, item)),
  ]);
  return `${holder}.${isByte ? "appendByte" : "append"}(${added},${translator.site(node)})`;
};

/** Gives a string or a seq a length. */
function resize(translator: Translator, container: Code, length: Code, type: Type, node: Node): Code {
  const stored = storedType(type);
  const site = translator.site(node);
  if (stored.kind === TypeKind.String) return `${container}.resize(${length},${site})`;
  let item = "";
  const statements = translator.capture(() => (item = defaultValue(translator, stored.element)));
  return `${container}.resize(${length},()=>{${statements}return ${item}},${site})`;
}

const setLength: Rule = (translator, [target, wanted], node) => {
  const [container, length] = expressions(translator, [viewed(target), wanted]);
  return resize(translator, container, length, typeOf(viewed(target)), node);
};

/** Stores a value, which `make` gives for the target's type, in a `var` operand. */
const replacing =
  (make: (translator: Translator, type: Type, operands: Node[], node: Node) => Code): Rule =>
  (translator, operands, node) => {
    const type = typeOf(viewed(operands[0]));
    const place = placeOf(translator, viewed(operands[0]), true);
    translator.emit(store(translator, place, type, make(translator, type, operands, node)));
  };

/** Takes the value out of a place. What is left there must be overwritten. */
function taken(translator: Translator, code: Code, type: Type): Code {
  if (!isAggregate(type)) return translator.save(code);
  const holder = translator.save(translator.zero(type));
  translator.emit(`${translator.shape(type)}.take(${holder},${code});`);
  return holder;
}

const move: Rule = (translator, [operand]) => {
  const type = typeOf(viewed(operand));
  const place = placeOf(translator, viewed(operand), true);
  const value = taken(translator, place.code, type);
  translator.emit(store(translator, place, type, translator.zero(type)));
  return value;
};

const swap: Rule = (translator, operands) => {
  const type = typeOf(viewed(operands[0]));
  const [first, second] = operands.map((operand) => placeOf(translator, viewed(operand), true));
  const value = taken(translator, first.code, type);
  translator.emit(store(translator, first, type, second.code) + store(translator, second, type, value));
};

/** An array keeps its own indices, even where overloading has taken it as an open array. */
const unconverted = (node: Node): Node => (node.kind === NodeKind.HiddenStdConv ? viewed(node.last) : node);

const slice: Rule = (translator, [operand, ...bounds], node) => {
  const operands = [viewed(operand), ...bounds].map(unconverted);
  const container = storedTypeOf(operands[0]);
  const origin = container.kind === TypeKind.Array ? lowOrdinal(container, translator.machine.target) : 0n;
  const [items, first, last] = expressions(translator, operands, ordinal);
  const site = translator.site(node);
  const isPointer = isPointerTo(container.kind) || container.kind === TypeKind.CString;
  return helper("slice", isPointer ? helper("itemsAt", items, site) : items, integerCode(origin), first, last, site);
};

const measuring =
  (measure: (translator: Translator, type: Type, operands: Node[]) => number | undefined): Rule =>
  (translator, operands, node) => {
    const type = typeOf(operands[0]);
    const size = measure(translator, type.kind === TypeKind.TypeDesc ? type.element : skipView(type), operands);
    const message = "cannot evaluate 'sizeof/alignof' because its type is not defined completely";
    return size === undefined ? translator.refuse(node, message) : String(size);
  };

const discarding: Rule = (translator, operands) => translator.emit(`${expression(translator, viewed(operands[0]))};`);
const assigning: Rule = (translator, [target, source]) => assign(translator, viewed(target), source);
const keeping: Rule = (translator, [operand]) => owned(translator, operand);

const rules: Record<Exclude<RuntimeIntrinsic, "typeInfo"> | "getAst", Rule> = {
  add: binary("add"),
  subtract: binary("subtract"),
  multiply: binary("multiply"),
  divide: binary("divide"),
  div: binary("div"),
  mod: binary("mod"),
  succ: binary("add"),
  pred: binary("subtract"),
  negate,
  abs,
  min: choosing("<="),
  max: choosing(">="),
  shiftLeft: onBits("shiftLeft"),
  shiftRight: onBits("shiftRight"),
  bitAnd: onBits("bitAnd"),
  bitOr: onBits("bitOr"),
  bitXor: onBits("bitXor"),
  bitNot: (translator, [operand], node) => bitNot(translator, expression(translator, operand), typeOf(node)),
  addAssign: inPlace("add"),
  subtractAssign: inPlace("subtract"),
  multiplyAssign: inPlace("multiply"),
  divideAssign: inPlace("divide"),
  ord: (translator, [operand], node) => wrap(translator, ordinal(translator, operand), typeOf(node)),
  chr: (translator, [operand], node) => narrow(translator, "inRange", ordinal(translator, operand), typeOf(node), node),
  not: (translator, [operand]) => `(!${expression(translator, operand)})`,
  and: shortCircuit("&&"),
  or: shortCircuit("||"),
  xor: (translator, operands) => `(${expressions(translator, operands).join("!==")})`,
  equal,
  less: ordering("<", "isProperSubset"),
  lessOrEqual: ordering("<=", "isSubset"),
  isNil: (translator, [operand]) => `(${expression(translator, operand)}===null)`,
  setUnion: calling("setUnion"),
  setIntersection: calling("setIntersection"),
  setDifference: calling("setDifference"),
  setCardinality: (translator, [set]) => `${helper("setMembers", expression(translator, set))}.length`,
  setContains: onMember("setContains"),
  setInclude: onMember("setInclude"),
  setExclude: onMember("setExclude"),
  length: (translator, [container]) => length(translator, container),
  high: (translator, [container]) => `(${length(translator, container)}-1)`,
  capacity: (translator, [container]) => length(translator, container),
  concatenate: (translator, _, node) => construct("Text", text(translator, node)),
  append,
  setLength,
  setLengthUninitialized: setLength,
  newString: (translator, [length], node) =>
    resize(translator, construct("Text", '""'), expression(translator, length), typeOf(node), node),
  newWithCapacity: (translator, [capacity], node) =>
    `(${expression(translator, capacity)},${translator.zero(typeOf(node))})`,
  newSeq: replacing((translator, type, [, length], node) =>
    resize(translator, construct("List", "[]"), expression(translator, length), type, node),
  ),
  arrayToSeq: keeping,
  slice,
  prepareMutation: discarding,
  enumToString: (translator, [operand]) => {
    const type = storedTypeOf(operand);
    const textOf = translator.constant((value: Integer) => enumText(type, BigInt(value)));
    return construct("Text", `${textOf}(${ordinal(translator, operand)})`);
  },
  new: replacing((translator, type, _, node) => {
    if (isTreeType(type)) return newTree(translator, node);
    const { element } = storedType(type);
    const initial = defaultValue(translator, element);
    return isAggregate(element) ? initial : construct("Cell", initial);
  }),
  default: (translator, _, node) => defaultValue(translator, typeOf(node)),
  zeroDefault: (translator, _, node) => translator.zero(typeOf(node)),
  swap,
  move,
  ensureMove: keeping,
  // As in Nim, the lifetime hooks that a program declares are not run for it at compile time.
  wasMoved: replacing((translator, type) => translator.zero(type)),
  destroy: discarding,
  trace: discarding,
  copy: assigning,
  sink: assigning,
  duplicate: keeping,
  deepCopy: replacing((translator, _, [, source]) => helper("deepCopy", expression(translator, source))),
  of: (translator, [object, type]) => {
    const wanted = storedType(skipPointers(storedType(typeOf(type).element)));
    return helper("isInstance", expression(translator, object), translator.constant(wanted));
  },
  finished: (translator, [iterator], node) =>
    `(${expression(translator, iterator)}??${helper("nilAccess", translator.site(node))}).finished`,
  rawProc: (translator, [closure]) => `(${expression(translator, closure)}?.routine??null)`,
  rawEnvironment: (translator, [closure]) =>
    translator.sharing(expression(translator, closure), (name) => `(${name}?.captures?${name}:null)`),
  procCall: (translator, [inner]) =>
    isCall(inner.kind) ? call(translator, inner, true) : expression(translator, inner),
  echo: (translator, [parts]) => {
    let list = parts;
    while (list.kind === NodeKind.HiddenStdConv) list = list.last;
    const line =
      list.kind === NodeKind.Bracket
        ? [...expressions(translator, list.children, text), '"\\n"'].join("+")
        : `${helper("itemsOf", expression(translator, list), 0)}.map(part=>part.text).join("")+"\\n"`;
    return `${translator.state}.services.host.print(${line})`;
  },
  sizeOf: measuring(({ machine }, type) => layoutOf(type, machine.target)?.size),
  alignOf: measuring(({ machine }, type) => layoutOf(type, machine.target)?.alignment),
  offsetOf: measuring(({ machine }, type, [, field]) => offsetOf(type, field.symbol, machine.target)),
  getAst: (translator, [expanded]) => getAst(translator, expanded),
};

export function intrinsicCall(translator: Translator, intrinsic: Intrinsic, node: Node): Code {
  const rule = (rules as Partial<Record<Intrinsic, Rule>>)[intrinsic];
  if (!rule) return translator.refuse(node, `cannot evaluate at compile time: ${node.children[0].symbol.name.text}`);
  return rule(translator, node.children.slice(1), node) ?? "null";
}
