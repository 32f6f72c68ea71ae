import { fail } from "../diagnostics/diagnostic.ts";
import { selectBranch } from "../sem/model/default-value.ts";
import {
  floatLiteral,
  nilLiteral,
  ordinalLiteral,
  stringLiteral,
  symbolNode,
  typeNode,
} from "../sem/model/literals.ts";
import type { Symbol } from "../sem/model/symbol.ts";
import { isDiscrete, isFloat, isOpenArray, isPointerTo, isView, typeOf } from "../sem/model/type-queries.ts";
import { typeText } from "../sem/model/type-text.ts";
import { TypeFlag, TypeKind, type Type } from "../sem/model/type.ts";
import { isIntegerLiteral, isLambda, isStringLiteral, NodeKind } from "../syntax/node-kind.ts";
import { copyTree, itemValue, type Node, tree } from "../syntax/node.ts";
import type { Position } from "../syntax/source.ts";
import { constantOf, membersOf, setLiteral } from "./fold.ts";
import type { Machine } from "./machine.ts";
import { itemsOf, List, Text, type Indexed } from "./runtime/containers.ts";
import { integerOf, type Integer } from "./runtime/integers.ts";
import { BareAddress, Cell, type Pointer } from "./runtime/pointers.ts";
import { Procedure, type Fields } from "./runtime/procedures.ts";
import { setInclude, setMembers, type Bits } from "./runtime/sets.ts";
import { fieldKey, setOrigin } from "./shapes.ts";
import type { Tree } from "./trees.ts";
import { isAggregate, isTreeType, storedType } from "./type-facts.ts";

/** A new value from a constant tree. */
export function valueOf(machine: Machine, node: Node, type: Type = typeOf(node)): unknown {
  const stored = storedType(type);
  if (node.kind === NodeKind.ComesFrom) return copyTree(node.children[0]);
  if (stored.kind === TypeKind.TypeDesc) return copyTree(node);
  if (isLambda(node.kind)) return machine.procedureOf(node.children[0].symbol);
  if (node.kind === NodeKind.Sym) {
    const constant = constantOf(node);
    return constant && constant !== node ? valueOf(machine, constant, type) : machine.procedureOf(node.symbol);
  }
  if (node.kind === NodeKind.NilLit) return null;
  if (isStringLiteral(node.kind)) return new Text(node.text);
  if (isFloat(stored.kind))
    return stored.kind === TypeKind.Float32 ? Math.fround(Number(node.payload)) : Number(node.payload);
  if (isIntegerLiteral(node.kind)) {
    if (stored.kind === TypeKind.Bool) return node.integer !== 0n;
    const integer = integerOf(node.integer);
    return isDiscrete(stored.kind) ? integer : machine.addresses.pointerAt(integer, machine.siteOf(node.position));
  }
  switch (node.kind) {
    case NodeKind.Bracket:
      return new List(node.children.map((item) => valueOf(machine, itemValue(item), stored.element)));
    case NodeKind.Curly: {
      const origin = setOrigin(stored, machine.target);
      const set: Bits = [];
      for (const member of membersOf(node)) setInclude(set, Number(member) - origin);
      return set;
    }
    case NodeKind.Par:
    case NodeKind.TupleConstr: {
      const fields: Fields = {};
      stored.members.forEach((field, index) => {
        fields[fieldKey(stored, field)] = valueOf(machine, itemValue(node.children[index]), field.type);
      });
      return fields;
    }
    case NodeKind.ObjConstr: {
      const own = storedType(node.type ?? type);
      const object = isPointerTo(own.kind) ? storedType(own.element) : own;
      const fields = machine.shapes.of(object).zero() as Fields;
      for (const entry of node.children.slice(1)) {
        const field = entry.children[0].symbol;
        fields[fieldKey(object, field)] = valueOf(machine, entry.children[1], field.type);
      }
      return fields;
    }
    case NodeKind.Conv:
    case NodeKind.HiddenStdConv:
    case NodeKind.HiddenSubConv:
      return valueOf(machine, node.last, type);
    default:
      return fail(node.position, `cannot evaluate at compile time: a constant of type '${typeText(type)}'`);
  }
}

/** Turns values into constant trees. */
export class ConstantWriter {
  private readonly active = new Set<unknown>();

  constructor(
    private readonly machine: Machine,
    private readonly position: Position,
    /** Whether a `NimNode` inside a compound value becomes part of the tree, as it does in `getAst`. */
    private readonly splicesTrees = false,
  ) {}

  write(value: unknown, type: Type): Node {
    const { position } = this;
    if (type.kind === TypeKind.Static || type.kind === TypeKind.Sink) return this.write(value, type.element);
    const stored = storedType(type);
    if (isView(stored.kind)) return this.write(this.pointee(value, stored.element), stored.element);
    if (stored.kind === TypeKind.TypeDesc) return value as Node;
    if (value === null) return nilLiteral(type, position);
    if (isTreeType(stored)) {
      return this.splicesTrees ? (value as Node) : tree(NodeKind.ComesFrom, position, [value as Node], type);
    }
    if (isDiscrete(stored.kind)) return ordinalLiteral(BigInt(value as Integer | boolean), type, position);
    if (isFloat(stored.kind)) return floatLiteral(value as number, type, position);
    if (value instanceof BareAddress) return ordinalLiteral(BigInt(value.address), type, position);
    if (stored.kind === TypeKind.Seq || stored.kind === TypeKind.Array || isOpenArray(stored.kind)) {
      const items = itemsOf(value as Indexed, 0).map((item) => this.write(item, stored.element));
      return tree(
        NodeKind.Bracket,
        position,
        items,
        this.splicesTrees && isTreeType(stored.element) ? undefined : type,
      );
    }
    switch (stored.kind) {
      case TypeKind.String:
      case TypeKind.CString:
        return stringLiteral((value as Text).text, position, type);
      case TypeKind.Set: {
        const origin = setOrigin(stored, this.machine.target);
        const members = setMembers(value as Bits).map((bit) => BigInt(bit + origin));
        return setLiteral(members, type, position);
      }
      case TypeKind.Tuple:
        return this.writeTuple(value as Fields, stored, type);
      case TypeKind.Object:
        return this.writeObject(value as Fields, stored, type);
      case TypeKind.Ref:
        return this.writeReference(value, stored, type);
      default:
        if (value instanceof Procedure && !value.captures) return this.writeProcedure(value, type);
        return this.refuse(type);
    }
  }

  private refuse(type: Type): never {
    fail(this.position, `invalid type for const: ${typeText(type)}`, "this value exists at compile time only");
  }

  private pointee(pointer: unknown, type: Type): unknown {
    return isAggregate(type) ? pointer : (pointer as Pointer).value;
  }

  private writeProcedure({ routine }: Procedure, type: Type): Node {
    const node = symbolNode(routine, this.position);
    node.type = type;
    return node;
  }

  private entry(field: Symbol, value: Node): Node {
    return tree(NodeKind.ExprColonExpr, this.position, [symbolNode(field, this.position), value]);
  }

  private writeTuple(fields: Fields, stored: Type, type: Type): Node {
    const items = stored.members.map((field) => {
      const item = this.write(fields[fieldKey(stored, field)], field.type);
      return stored.has(TypeFlag.Named) ? this.entry(field, item) : item;
    });
    return tree(NodeKind.TupleConstr, this.position, items, type);
  }

  private writeReference(value: unknown, stored: Type, type: Type): Node {
    const object = storedType(stored.element);
    if (object.kind !== TypeKind.Object || value instanceof Cell) return this.refuse(type);
    if (this.active.has(value)) fail(this.position, "cannot make a constant of a value that refers to itself");
    this.active.add(value);
    const dynamic = (value as Fields).type ?? object;
    const own = dynamic === object ? type : Object.assign(stored.clone(), { element: dynamic, symbol: undefined });
    const node = this.writeObject(value as Fields, dynamic, own);
    this.active.delete(value);
    return node;
  }

  private writeObject(fields: Fields, object: Type, type: Type): Node {
    const children = [typeNode(type, this.position)];
    const visit = (record: Node): void => {
      if (record.kind === NodeKind.Sym) {
        const field = record.symbol;
        children.push(this.entry(field, this.write(fields[fieldKey(object, field)], field.type)));
      } else if (record.kind === NodeKind.RecCase) {
        visit(record.children[0]);
        const branch = selectBranch(record, children[children.length - 1].last.integer);
        if (branch) visit(branch.last);
      } else record.children.forEach(visit);
    };
    const visitType = ({ parent, record }: Type): void => {
      if (parent) visitType(parent);
      if (record) visit(record);
    };
    visitType(object);
    return tree(NodeKind.ObjConstr, this.position, children, type);
  }
}

/** The constant tree of a value. A `NimNode` is the tree itself. */
export function constantTree(machine: Machine, value: unknown, type: Type, position: Position): Node {
  if (isTreeType(type)) return (value as Tree) ?? nilLiteral(type, position);
  return new ConstantWriter(machine, position).write(value, type);
}
