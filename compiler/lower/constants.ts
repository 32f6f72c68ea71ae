/** Turns constant trees into literals and static data. */
import { fail } from "../diagnostics/diagnostic.ts";
import { address, aggregate, convert, float, global, integer, nil, pair, text, uncheckedArrayOf } from "../ir/build.ts";
import { Global, type Expression } from "../ir/ir.ts";
import { isClosure, isPointer } from "../ir/passing.ts";
import { pointerType, uint8Type } from "../sem/model/builtin-types.ts";
import { zeroValueOf } from "../sem/model/default-value.ts";
import { setSize } from "../sem/model/layout.ts";
import { SymbolKind, type Symbol } from "../sem/model/symbol.ts";
import { allFields, isFloat, isOpenArray, lowOrdinal, representationOf, typeOf } from "../sem/model/type-queries.ts";
import { TypeKind, type Type } from "../sem/model/type.ts";
import { isFloatLiteral, isIntegerLiteral, isLiteral, isStringLiteral, NodeKind } from "../syntax/node-kind.ts";
import { itemValue, type Node } from "../syntax/node.ts";
import { hasOwnHeader } from "./hooks/empty-values.ts";
import type { Lowering } from "./lowering.ts";
import { isConversion, routineOf } from "./trees.ts";
import { guardsOf } from "./variants.ts";

/** Whether a constructor holds only literals, and needs no allocation. */
export function isStatic(node: Node): boolean {
  if (isLiteral(node.kind)) return true;
  switch (node.kind) {
    case NodeKind.Sym:
      return node.symbol.kind === SymbolKind.EnumField;
    case NodeKind.ExprColonExpr:
      return isStatic(node.last);
    case NodeKind.ObjConstr:
      return representationOf(typeOf(node)).kind === TypeKind.Object && node.children.slice(1).every(isStatic);
    case NodeKind.Bracket:
    case NodeKind.Curly:
    case NodeKind.Range:
    case NodeKind.TupleConstr:
      return node.children.every(isStatic);
    default:
      return false;
  }
}

export class Constants {
  private readonly stored = new Map<Node, Expression>();

  constructor(private readonly lowering: Lowering) {}

  /** A literal, or a place in static data. */
  value(node: Node, type: Type = typeOf(node)): Expression {
    const known = this.stored.get(node);
    if (known?.type === type) return known;
    const initializer = this.initializer(node, type);
    if (initializer.kind !== "aggregate") return initializer;
    const place = global(data(initializer));
    this.stored.set(node, place);
    return place;
  }

  /** A constant expression. The place that it is for decides its type. */
  initializer(node: Node, type: Type): Expression {
    const stored = representationOf(type);
    if (isIntegerLiteral(node.kind)) return ordinal(node.integer, type);
    if (isFloatLiteral(node.kind)) return float(node.float, type);
    if (isStringLiteral(node.kind)) return text(node.text, type);
    if (isConversion(node) || node.kind === NodeKind.Cast) return this.initializer(node.last, type);
    const routine = routineOf(node);
    if (routine) return this.routineValue(routine, node, type);
    switch (node.kind) {
      case NodeKind.NilLit:
        return isClosure(type) ? pair(nil(), nil(), type) : nil(type);
      case NodeKind.Sym: {
        const { symbol } = node;
        if (symbol.kind === SymbolKind.EnumField) return ordinal(symbol.ordinal, type);
        if (symbol.kind === SymbolKind.Const && symbol.value) return this.initializer(symbol.value, type);
        break;
      }
      case NodeKind.Bracket:
        return this.list(node, type, stored);
      case NodeKind.Curly:
        return this.set(node, type, stored);
      case NodeKind.Par:
      case NodeKind.TupleConstr: {
        const items = node.children.map((item, at) => this.initializer(itemValue(item), stored.members[at].type));
        return aggregate(type, items, stored.members);
      }
      case NodeKind.ObjConstr:
        if (stored.kind === TypeKind.Object) return this.object(node, type, stored);
    }
    return fail(
      node.position,
      "this constant cannot be used at run time",
      "a ref or a pointer in it exists only at compile time",
    );
  }

  private routineValue(routine: Symbol, node: Node, type: Type): Expression {
    if (routine.kind === SymbolKind.Iterator || routine.attributes.dynlib) {
      fail(node.position, `'${routine.name.text}' cannot be part of a constant that is used at run time`);
    }
    const { methods } = this.lowering;
    const target = this.lowering.addressOf(
      routine.kind === SymbolKind.Method ? methods.dispatcher(routine) : this.lowering.routine(routine),
    );
    return isClosure(type) ? pair(target, nil(), type) : convert(target, type);
  }

  private list(node: Node, type: Type, stored: Type): Expression {
    const items = node.children.map((item) => this.initializer(itemValue(item), stored.element));
    if (stored.kind !== TypeKind.Seq && !isOpenArray(stored.kind)) return aggregate(type, items);
    if (items.length === 0) return pair(integer(0), nil(), type);
    // Nothing owns a constant seq, so nothing reads its capacity.
    const storage = global(data(aggregate(uncheckedArrayOf(stored.element), items)));
    return pair(integer(items.length), address(storage, pointerType), type);
  }

  private set(node: Node, type: Type, stored: Type): Expression {
    const { target } = this.lowering;
    const bytes = new Uint8Array(setSize(stored, target));
    const first = lowOrdinal(stored, target);
    const bitOf = (item: Node): number =>
      Number((item.kind === NodeKind.Sym ? item.symbol.ordinal : item.integer) - first);
    for (const item of node.children) {
      const [low, high] = item.kind === NodeKind.Range ? item.children : [item, item];
      for (let bit = bitOf(low), last = bitOf(high); bit <= last; bit++) bytes[bit >> 3] |= 1 << (bit & 7);
    }
    if (bytes.length <= 8)
      return integer(
        bytes.reduceRight((bits, byte) => (bits << 8n) | BigInt(byte), 0n),
        type,
      );
    const used = bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1);
    return aggregate(
      type,
      Array.from(used, (byte) => integer(byte, uint8Type)),
    );
  }

  private object(node: Node, type: Type, stored: Type): Expression {
    const { traits, descriptors, target } = this.lowering;
    const given = new Map(node.children.slice(1).map((entry) => [entry.children[0].symbol.name.key, entry.last]));
    const members: (Symbol | "header")[] = hasOwnHeader(stored) ? ["header"] : [];
    const values = members.map(() => descriptors.of(stored));
    for (const field of allFields(stored)) {
      const needsHeaders = traits.hasHeaders(field.type) && guardsOf(stored, field).length === 0;
      const value = given.get(field.name.key) ?? (needsHeaders ? zeroValueOf(field.type, target) : undefined);
      if (!value || field.type.kind === TypeKind.Void) continue;
      members.push(field);
      values.push(this.initializer(value, field.type));
    }
    return aggregate(type, values, members);
  }
}

function ordinal(value: bigint, type: Type): Expression {
  if (isFloat(representationOf(type).kind)) return float(Number(value), type);
  return isPointer(type) ? convert(integer(value), type) : integer(value, type);
}

function data(initializer: Expression): Global {
  return Object.assign(new Global("data", initializer.type, "data", undefined), { initializer });
}
