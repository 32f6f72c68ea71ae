import { defaultValueOf } from "../../sem/model/default-value.ts";
import { typeNode } from "../../sem/model/literals.ts";
import { isRoutine, SymbolKind } from "../../sem/model/symbol.ts";
import { isDiscrete, isFloat, isPointerTo, typeOf } from "../../sem/model/type-queries.ts";
import { TypeKind, type Type } from "../../sem/model/type.ts";
import { isCall, isLiteral, isStringLiteral, NodeKind } from "../../syntax/node-kind.ts";
import { emptyNode, itemValue, type Node, NodeFlag } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import { valueOf } from "../constants.ts";
import { constantOf } from "../fold.ts";
import { construct, helper } from "../runtime/index.ts";
import { floatBits, integerOf, type Integer } from "../runtime/integers.ts";
import { fieldKey, setOrigin } from "../shapes.ts";
import { isAggregate, isTreeType, storedType, storedTypeOf } from "../type-facts.ts";
import { call } from "./calls.ts";
import { cast, conversion } from "./conversions.ts";
import { addressOf, placeOf } from "./places.ts";
import { isClosureIterator, procedureCode } from "./routines.ts";
import { flowValue, isFlow } from "./statements.ts";
import type { Code, Translator } from "./translator.ts";

export function numberCode(value: Integer): Code {
  if (Object.is(value, -0)) return "(-0)";
  // A NaN has a sign and a payload, which its name would lose.
  if (Number.isNaN(value)) return helper("floatFromBits", numberCode(floatBits(Number(value), 8)), 8);
  const text = typeof value === "bigint" ? `${value}n` : String(value);
  return /^\d+n?$/.test(text) ? text : `(${text})`;
}

export const integerCode = (value: bigint): Code => numberCode(integerOf(value));

/** A value to read. An aggregate may be the very one that a variable holds. */
export const expression = (translator: Translator, node: Node): Code => value(translator, node, false);

/** A value to keep: nothing else refers to it. */
export const owned = (translator: Translator, node: Node): Code => value(translator, node, true);

/** The number of a value of an ordinal type. Only `bool` is not held as one. */
export function ordinal(translator: Translator, node: Node): Code {
  return ordinalOf(expression(translator, node), typeOf(node));
}

export const ordinalOf = (code: Code, type: Type): Code =>
  storedType(type).kind === TypeKind.Bool ? `(+${code})` : code;

export const expressions = (translator: Translator, nodes: readonly Node[], translate = expression): Code[] =>
  translator.inOrder(nodes.map((node) => () => translate(translator, node)));

const concatenates = (node: Node): boolean =>
  isCall(node.kind) && node.children[0].kind === NodeKind.Sym && node.children[0].symbol.intrinsic === "concatenate";

/** A string, a `cstring` or a character, as a JavaScript string. */
export function text(translator: Translator, node: Node): Code {
  if (isStringLiteral(node.kind) && storedTypeOf(node).kind !== TypeKind.CString) return JSON.stringify(node.text);
  if (!concatenates(node)) {
    const code = expression(translator, node);
    const { kind } = storedTypeOf(node);
    if (kind === TypeKind.CString) return helper("terminatedText", code);
    return kind === TypeKind.Char ? `String.fromCharCode(${code})` : `${code}.text`;
  }
  // A loop, since a chain of `&` can be thousands long.
  const parts: Node[] = [];
  for (; concatenates(node); node = node.children[1]) parts.push(node.children[2]);
  return `(${expressions(translator, [node, ...parts.reverse()], text).join("+")})`;
}

/** What `default(T)` gives. */
export function defaultValue(translator: Translator, type: Type): Code {
  const constant = defaultValueOf(type, translator.machine.target);
  return constant ? value(translator, constant, true) : translator.zero(type);
}

/** A constant's value is made once, however many routines read it. */
function constantValue(translator: Translator, constant: Node, type: Type, isOwned: boolean): Code {
  const { machine } = translator;
  if (!machine.constants.has(constant)) machine.constants.set(constant, valueOf(machine, constant, type));
  const held = machine.constants.get(constant);
  if (typeof held === "number" || typeof held === "bigint") return numberCode(held);
  if (typeof held === "boolean" || held === null) return String(held);
  return isOwned ? translator.copy(translator.constant(held), type) : translator.constant(held);
}

function literal(translator: Translator, node: Node, isOwned: boolean): Code {
  const { kind } = storedTypeOf(node);
  if (isStringLiteral(node.kind) && isOwned) return construct("Text", JSON.stringify(node.text));
  if (isDiscrete(kind) && node.kind !== NodeKind.NilLit) {
    return kind === TypeKind.Bool ? String(node.integer !== 0n) : integerCode(node.integer);
  }
  if (isFloat(kind)) return numberCode(valueOf(translator.machine, node) as number);
  return constantValue(translator, node, typeOf(node), isOwned);
}

export function value(translator: Translator, node: Node, isOwned: boolean): Code {
  const type = typeOf(node);
  if (type.kind === TypeKind.TypeDesc) {
    const written = Object.assign(typeNode(type.element, node.position), { flags: node.flags & NodeFlag.NamedType });
    return helper("copyTree", translator.constant(written));
  }
  if (isLiteral(node.kind)) return literal(translator, node, isOwned);
  if (isCall(node.kind)) return call(translator, node);
  if (isFlow(node.kind)) return flowValue(translator, node, (last) => value(translator, last, isOwned));
  switch (node.kind) {
    case NodeKind.Sym:
      return symbolValue(translator, node, isOwned);
    case NodeKind.DotExpr:
    case NodeKind.BracketExpr:
    case NodeKind.DerefExpr:
    case NodeKind.HiddenDeref:
      return placeValue(translator, node, isOwned);
    case NodeKind.Addr:
    case NodeKind.HiddenAddr:
      return addressOf(translator, node.last);
    case NodeKind.Conv:
    case NodeKind.HiddenStdConv:
    case NodeKind.HiddenSubConv:
      return conversion(translator, node, isOwned);
    case NodeKind.Cast:
      return cast(translator, node, isOwned);
    case NodeKind.Bracket:
      if (node.children.length > 8 && node.children.every((item) => isLiteral(item.kind))) {
        return constantValue(translator, node, type, isOwned);
      }
      return construct("List", `[${expressions(translator, node.children.map(itemValue), owned).join()}]`);
    case NodeKind.Curly:
      return set(translator, node, isOwned);
    case NodeKind.TupleConstr: {
      const items = expressions(translator, node.children.map(itemValue), owned);
      const stored = storedType(type);
      return `({${stored.members.map((field, index) => `${fieldKey(stored, field)}:${items[index]}`).join()}})`;
    }
    case NodeKind.ObjConstr:
      return object(translator, node);
    case NodeKind.Lambda:
    case NodeKind.Do:
    case NodeKind.IteratorDef:
    case NodeKind.ProcDef:
    case NodeKind.FuncDef:
      return symbolValue(translator, node.children[0], isOwned);
    case NodeKind.ComesFrom:
      return helper("copyTree", translator.constant(node.children[0]));
    case NodeKind.Par:
    case NodeKind.StaticExpr:
    case NodeKind.ExprEqExpr:
      return value(translator, node.last, isOwned);
    default:
      return translator.refuse(node, `cannot evaluate at compile time: ${printNode(node)}`);
  }
}

function placeValue(translator: Translator, node: Node, isOwned: boolean): Code {
  const { code } = placeOf(translator, node, false);
  return isOwned ? translator.copy(code, typeOf(node)) : code;
}

function symbolValue(translator: Translator, node: Node, isOwned: boolean): Code {
  const { symbol } = node;
  if (symbol.kind === SymbolKind.Const || symbol.kind === SymbolKind.EnumField) {
    const constant = constantOf(node);
    if (!constant) return translator.refuse(node, `cannot evaluate at compile time: ${symbol.name.text}`);
    const type = node.type ?? symbol.type;
    return isAggregate(type)
      ? constantValue(translator, constant, type, isOwned)
      : value(translator, constant, isOwned);
  }
  if (!isRoutine(symbol.kind)) return placeValue(translator, node, isOwned);
  const procedure = procedureCode(translator, symbol);
  return isClosureIterator(symbol) ? `${procedure}.run(d,${translator.site(node)})` : procedure;
}

/** The bit of a set of type `type` that stands for an element. */
export function setBit(translator: Translator, element: Node, type: Type): Code {
  const origin = setOrigin(type, translator.machine.target);
  const code = ordinal(translator, element);
  return origin === 0 ? code : `(${code}-${numberCode(origin)})`;
}

function set(translator: Translator, node: Node, isOwned: boolean): Code {
  const type = typeOf(node);
  const constant = constantOf(node);
  if (constant) return constantValue(translator, constant, type, isOwned);
  const bits = translator.save("[]");
  for (const item of node.children) {
    const bounds = item.kind === NodeKind.Range ? item.children : [item];
    const codes = expressions(translator, bounds, (_, bound) => setBit(translator, bound, type));
    translator.emit(`${helper("setInclude", bits, ...codes)};`);
  }
  return bits;
}

/** What `NimNode()` and `new` give. */
export const newTree = (translator: Translator, { position }: Node): Code =>
  `${translator.constant(() => emptyNode(position))}()`;

function object(translator: Translator, node: Node): Code {
  const constructed = storedTypeOf(node);
  if (isTreeType(constructed)) return newTree(translator, node);
  const type = isPointerTo(constructed.kind) ? storedType(constructed.element) : constructed;
  const entries = node.children.slice(1);
  const values = expressions(
    translator,
    entries.map((entry) => entry.children[1]),
    owned,
  );
  return translator.sharing(translator.zero(type), (name) => {
    const stores = entries.map(
      (entry, index) => `${name}.${fieldKey(type, entry.children[0].symbol)}=${values[index]},`,
    );
    return `${stores.join("")}${name}`;
  });
}
