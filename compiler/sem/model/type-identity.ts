import { isFloatLiteral, isIntegerLiteral, isStringLiteral, NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "./symbol.ts";
import { isDiscrete, skipRange } from "./type-queries.ts";
import { TypeFlag, TypeKind, type Type } from "./type.ts";

/** How a key spells what has an identity of its own. */
export interface Naming {
  type(type: Type): string;
  symbol(symbol: Symbol): string;
  importedType(type: Type, symbol: Symbol): string;
}

interface Keys {
  readonly naming: Naming;
  readonly plain: (type: Type) => string;
  readonly effectful: (type: Type) => string;
  readonly exact: (type: Type) => string;
  readonly value: (node: Node) => string;
}

function valueKey(node: Node, keys: Keys): string {
  const constantKey = keys.value;
  if (node.type?.kind === TypeKind.TypeDesc) return keys.plain(node.type);
  if (isIntegerLiteral(node.kind)) return String(node.integer);
  if (isFloatLiteral(node.kind)) return Object.is(node.float, -0) ? "-0f" : `${node.float}f`;
  if (isStringLiteral(node.kind)) return JSON.stringify(node.text);
  if (node.kind === NodeKind.Ident) return node.name.key;
  if (node.kind === NodeKind.ExprColonExpr) return constantKey(node.last);
  if (node.kind === NodeKind.Sym) {
    const { symbol } = node;
    if (symbol.kind === SymbolKind.EnumField) return String(symbol.ordinal);
    return symbol.kind === SymbolKind.Const && symbol.value
      ? constantKey(symbol.value)
      : `@${keys.naming.symbol(symbol)}`;
  }
  return `${node.kind}(${node.children.map(constantKey).join()})`;
}

const procedureFlags = TypeFlag.Iterator | TypeFlag.CVarargs;

/** An array's index counts by its bounds and its base, so `array[3, T]` is `array[0..2, T]`. */
function indexKey(index: Type, key: (type: Type) => string, constantKey: (node: Node) => string): string {
  return index.kind === TypeKind.Range && isDiscrete(skipRange(index).kind)
    ? `${index.bounds.map(constantKey).join("..")}:${key(skipRange(index))}`
    : key(index);
}

function structureKey(type: Type, key: (type: Type) => string, keys: Keys): string {
  const constantKey = keys.value;
  const { kind } = type;
  switch (kind) {
    case TypeKind.Enum:
    case TypeKind.Object:
    case TypeKind.Distinct:
    case TypeKind.GenericParameter:
    case TypeKind.Generic:
    case TypeKind.Concept:
      return `#${keys.naming.type(type)}`;
    case TypeKind.Range:
      return `${kind}[${type.bounds.map(constantKey).join("..")}:${key(skipRange(type))}]`;
    case TypeKind.Array:
      return `${kind}[${indexKey(type.index, key, constantKey)},${key(type.element)}]`;
    case TypeKind.Tuple: {
      const isNamed = type.has(TypeFlag.Named);
      return `(${type.members.map((field) => (isNamed ? `${field.name.key}:` : "") + key(field.type)).join()})`;
    }
    case TypeKind.Proc: {
      const parameters = type.members.map((member) => (member.has(SymbolFlag.Sink) ? "sink " : "") + key(member.type));
      return `${type.convention}${type.flags & procedureFlags}(${parameters.join()})${key(type.result)}`;
    }
    case TypeKind.Static:
      return `${kind}[${key(type.element)}=${type.expression ? constantKey(type.expression) : ""}]`;
    case TypeKind.Deferred:
      return `${kind}[${type.expression ? constantKey(type.expression) : ""}]`;
    case TypeKind.Invocation:
      return `#${type.origin && keys.naming.type(type.origin.generic)}[${type.origin?.arguments.map(key).join()}]`;
    case TypeKind.Class:
      return `${kind}:${type.classKind}:${type.flags & (TypeFlag.Iterator | TypeFlag.ExplicitConvention)}:${type.convention}`;
    case TypeKind.Or:
    case TypeKind.And:
      return `${kind}[${type.operands.map(key).join()}]`;
    default:
      return type.element.kind === TypeKind.Void ? `${kind}` : `${kind}[${key(type.element)}]`;
  }
}

function keyFunction(keys: () => Keys, decorate: (type: Type, key: string) => string): (type: Type) => string {
  const cache = new WeakMap<Type, string>();
  const active: Type[] = [];
  let provisional = 0;
  return function key(type: Type): string {
    const cached = cache.get(type);
    if (cached !== undefined) return cached;
    // A structural type can hold itself through a pointer or a proc type.
    const depth = active.indexOf(type);
    const isNominal = type.kind === TypeKind.Object || type.kind === TypeKind.Enum || type.kind === TypeKind.Distinct;
    if (depth >= 0 || (type.has(TypeFlag.Incomplete) && !isNominal)) {
      provisional++;
      return depth >= 0 ? `^${active.length - depth}` : `#${keys().naming.type(type)}`;
    }
    const before = provisional;
    // A routine's convention and result are settled only once its body has been checked.
    if (type.routine) provisional++;
    active.push(type);
    const text = decorate(type, structureKey(type, key, keys()));
    active.pop();
    if (provisional === before) cache.set(type, text);
    return text;
  };
}

export function keysUnder(naming: Naming): Keys {
  const self = (): Keys => keys;
  const plain = keyFunction(self, (type, key) => (type.has(TypeFlag.NotNil) ? `${key}!` : key));
  const withEffects = (type: Type, key: string): string => {
    if (type.kind !== TypeKind.Proc) return type.has(TypeFlag.NotNil) ? `${key}!` : key;
    const { raises, tags } = type.effects ?? {};
    const lists = [raises, tags].map((list) => list?.map(plain).join() ?? "*");
    return `${key}{${type.flags & (TypeFlag.NoSideEffect | TypeFlag.GcSafe)};${lists.join(";")}}`;
  };
  const exact = keyFunction(self, (type, key) =>
    type.symbol?.has(SymbolFlag.ImportC) ? `${key}~${naming.importedType(type, type.symbol)}` : withEffects(type, key),
  );
  const keys: Keys = {
    naming,
    plain,
    effectful: keyFunction(self, withEffects),
    exact,
    value: (node) => valueKey(node, keys),
  };
  return keys;
}

const byId = keysUnder({
  type: ({ id }) => `${id}`,
  symbol: ({ id }) => `${id}`,
  importedType: (_, { id }) => `${id}`,
});

/** Text that is equal for two constant trees exactly when they hold the same value. */
export const constantKey = byId.value;

/** Text that is equal for two types exactly when Nim takes them as the same. It holds for one process only. */
export const typeKey = byId.plain;

/** Like `typeKey`, but it also tells proc types apart by their effects, which a generic type's fields must keep. */
export const effectfulTypeKey = byId.effectful;

/** Like `effectfulTypeKey`, but it also tells apart what C does: `cint` from `int32`, for one. */
export const exactTypeKey = byId.exact;

export function sameType(first: Type, second: Type): boolean {
  if (first === second) return true;
  if (first.kind !== second.kind) return false;
  if (first.kind === TypeKind.Object || first.kind === TypeKind.Enum || first.kind === TypeKind.Distinct) return false;
  return first.kind <= TypeKind.Empty || typeKey(first) === typeKey(second);
}
