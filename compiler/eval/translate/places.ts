import { layoutOf } from "../../sem/model/layout.ts";
import { isVariable, type Symbol, SymbolKind } from "../../sem/model/symbol.ts";
import { isPointerTo, isView, lowOrdinal, ordinalCount, typeOf } from "../../sem/model/type-queries.ts";
import { typeText } from "../../sem/model/type-text.ts";
import { TypeKind, type Type } from "../../sem/model/type.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import { tree, type Node } from "../../syntax/node.ts";
import { fault } from "../runtime/faults.ts";
import { construct, helper } from "../runtime/index.ts";
import type { Integer } from "../runtime/integers.ts";
import { fieldKey } from "../shapes.ts";
import { enumText, isAggregate, storedType, storedTypeOf, variantGuards } from "../type-facts.ts";
import { expression, integerCode, ordinal, ordinalOf } from "./expressions.ts";
import { flowValue, isFlow, labelTest } from "./statements.ts";
import type { Code, Translator } from "./translator.ts";

/** A location. `write` and `address` serve one that does not hold an aggregate. */
export interface Place {
  readonly code: Code;
  write(value: Code): Code;
  address(): Code;
}

const assignable = (code: Code, address: () => Code): Place => ({
  code,
  write: (value) => `${code}=${value}`,
  address,
});

const pointee = (pointer: Code, type: Type): Place =>
  assignable(isAggregate(type) ? pointer : `${pointer}.value`, () => pointer);

/** The location that an argument for a `var` parameter stands for. */
export const viewed = (node: Node): Node => {
  if (node.kind === NodeKind.HiddenAddr) return node.last;
  const type = typeOf(node);
  return isView(type.kind) ? tree(NodeKind.HiddenDeref, node.position, [node], type.element) : node;
};

export function addressOf(translator: Translator, node: Node): Code {
  if (isFlow(node.kind)) return flowValue(translator, node, (last) => addressOf(translator, last));
  return isAggregate(typeOf(node)) ? expression(translator, node) : placeOf(translator, node, true).address();
}

/** The statement that gives a stable place a value that nothing else refers to. */
export function store(translator: Translator, place: Place, type: Type, value: Code): string {
  if (!isAggregate(type)) return `${place.write(value)};`;
  const { kind } = storedType(type);
  // An open array variable is bound anew, not written through.
  if (kind === TypeKind.OpenArray || kind === TypeKind.Varargs) return `${place.write(value)};`;
  return kind === TypeKind.String
    ? `${place.code}.take(${value});`
    : `${translator.shape(type)}.take(${place.code},${value});`;
}

/** A stable place has its parts evaluated at once, so it can be used many times. Any other is to be read once. */
export function placeOf(translator: Translator, node: Node, isStable: boolean): Place {
  const fix = (code: Code): Code => (isStable ? translator.named(code) : code);
  const type = typeOf(node);
  switch (node.kind) {
    case NodeKind.Sym: {
      if (!isVariable(node.symbol.kind) && node.symbol.value) break;
      const variable = translator.resolve(node.symbol);
      if (variable) return assignable(variable.code, variable.address);
      const refusal = translator.refuse(node, `cannot evaluate at compile time: ${node.symbol.name.text}`);
      return assignable(`${refusal}.value`, () => refusal);
    }
    case NodeKind.DerefExpr:
    case NodeKind.HiddenDeref: {
      const [pointer] = node.children;
      if (pointer.kind === NodeKind.HiddenAddr) return placeOf(translator, pointer.last, isStable);
      const code = expression(translator, pointer);
      // A view is bound from its start, unless it is `result` or a variable.
      const mayBeUnbound =
        pointer.kind === NodeKind.Sym &&
        (pointer.symbol.kind === SymbolKind.Result || pointer.symbol.kind === SymbolKind.Var);
      return pointee(fix(isView(typeOf(pointer).kind) && !mayBeUnbound ? code : notNil(translator, code, node)), type);
    }
    case NodeKind.DotExpr:
      return fieldPlace(translator, node, node.children[1].symbol, fix);
    case NodeKind.BracketExpr: {
      const container = storedTypeOf(node.children[0]);
      if (container.kind !== TypeKind.Tuple) return itemPlace(translator, node, container, isStable);
      return fieldPlace(translator, node, container.members[Number(node.children[1].integer)], fix);
    }
    case NodeKind.Conv:
    case NodeKind.HiddenStdConv:
    case NodeKind.HiddenSubConv:
    case NodeKind.Cast:
    case NodeKind.Par:
      return placeOf(translator, node.last, isStable);
    default:
      if (isFlow(node.kind)) return pointee(addressOf(translator, node), type);
  }
  const code = expression(translator, node);
  return pointee(translator.save(isAggregate(type) ? code : construct("Cell", code)), type);
}

const notNil = (translator: Translator, pointer: Code, node: Node): Code =>
  `(${pointer}??${helper("nilAccess", translator.site(node))})`;

function fieldPlace(translator: Translator, node: Node, field: Symbol, fix: (code: Code) => Code): Place {
  let owner = storedTypeOf(node.children[0]);
  let holder = expression(translator, node.children[0]);
  if (isPointerTo(owner.kind) || isView(owner.kind)) {
    owner = storedType(owner.element);
    holder = notNil(translator, holder, node);
  }
  for (const { variant, branch } of owner.kind === TypeKind.Object ? variantGuards(owner, field) : []) {
    const tag = variant.children[0].symbol;
    const site = translator.site(node);
    const refuse = (ordinal: Integer): never => {
      const tagType = storedType(tag.type);
      const shown = tagType.members.length > 0 ? enumText(tagType, BigInt(ordinal)) : ordinal;
      const subject = `field '${field.name.text}' is not accessible for type '${typeText(owner).replace(":ObjectType", "")}'`;
      fault(site, `${subject} using '${tag.name.text} = ${shown}'`);
    };
    holder = translator.sharing(holder, (name) => {
      const selector = ordinalOf(`${name}.${fieldKey(owner, tag)}`, tag.type);
      const isElse = branch.kind === NodeKind.Else;
      const labels = (isElse ? variant.children.slice(1) : [branch]).flatMap((each) => each.children.slice(0, -1));
      const test = `${isElse ? "!" : ""}(${labelTest(selector, labels)})`;
      return `(${test}?${name}:${translator.constant(refuse)}(${selector}))`;
    });
  }
  holder = fix(holder);
  const key = fieldKey(owner, field);
  return assignable(`${holder}.${key}`, () => construct("FieldPointer", holder, `"${key}"`));
}

function itemPlace(translator: Translator, node: Node, container: Type, isStable: boolean): Place {
  const { target } = translator.machine;
  const site = translator.site(node);
  const [items, index] = translator.inOrder([
    () => expression(translator, node.children[0]),
    () => ordinal(translator, node.children[1]),
  ]);
  const offsetIn = (list: Code): Code => {
    if (container.kind === TypeKind.Seq) return helper("checkIndex", index, `${list}.items.length`, site);
    const bounds = [lowOrdinal(container, target), ordinalCount(container, target)].map(integerCode);
    return helper("arrayOffset", index, ...bounds, site);
  };
  const pointer = (base: Code, offset: Code): Code =>
    construct("ItemPointer", base, offset, layoutOf(typeOf(node), target)?.size ?? 1, site);

  if (container.kind === TypeKind.Seq || container.kind === TypeKind.Array) {
    if (!isStable) {
      const code = translator.sharing(items, (list) => `${list}.items[${offsetIn(list)}]`);
      return assignable(code, () => code);
    }
    const list = translator.named(items);
    const offset = translator.save(offsetIn(list));
    return assignable(`${list}.items[${offset}]`, () => pointer(list, offset));
  }
  const isCString = container.kind === TypeKind.CString;
  const checked = isCString ? notNil(translator, items, node) : items;
  const [base, offset] = isStable ? [translator.named(checked), translator.save(index)] : [checked, index];
  return {
    code: `${base}.${isCString ? "atOrEnd" : "at"}(${offset},${site})`,
    write: (value) => `${base}.put(${offset},${value},${site})`,
    address: () => pointer(base, isCString ? offset : helper("checkIndex", offset, `${base}.length`, site)),
  };
}
