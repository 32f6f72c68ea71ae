import { builtinSymbols } from "../../sem/model/builtin-types.ts";
import { symbolNode, typeDescOf } from "../../sem/model/literals.ts";
import { Symbol, SymbolFlag, SymbolKind } from "../../sem/model/symbol.ts";
import { declaredAs, isInnerObject } from "../../sem/model/type-queries.ts";
import { typeText } from "../../sem/model/type-text.ts";
import { Type, TypeFlag, TypeKind } from "../../sem/model/type.ts";
import { nameOf } from "../../syntax/name.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import { copyTree, emptyNode, identifierNode, Node, NodeFlag, tree } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";

/** `getType`, `getTypeInst` and `getTypeImpl`. */
export type TypeView = "outline" | "instance" | "implementation";

/**
 * Some trees from `getType` are not valid type syntax. They carry a `typedesc`, so that the checker takes them as the
 * type that they describe, and it is listed here, so that a macro sees that type and not the `typedesc`.
 */
const descriptions = new WeakSet<Type>();
export const describedType = (type: Type): Type => (descriptions.has(type) ? type.element : type);

/** The names of `NimTypeKind`, in order. */
const nimTypeKinds = (
  "None Bool Char Empty Alias Nil Untyped Typed TypeDesc Invocation Generic Instance GenericParameter Distinct Enum " +
  "Ordinal Array Object Tuple Set Range Ptr Ref Var Seq Proc Pointer OpenArray String CString Forward Int Int8 Int16 " +
  "Int32 Int64 Float Float32 Float64 Float128 UInt UInt8 UInt16 UInt32 UInt64 Owned Sink Lent Varargs UncheckedArray " +
  "Error Class Concept ConceptInstance Composite Inferred And Or Not Auto Static Deferred Optional Void Iterable"
).split(" ");

export function nimTypeKind(type: Type | undefined): number {
  if (!type) return 0;
  const isInstance = type.origin && type.kind !== TypeKind.Invocation && !isInnerObject(type);
  return nimTypeKinds.indexOf(isInstance ? "Instance" : TypeKind[type.kind]);
}

const constructorNames: Partial<Record<TypeKind, string>> = {
  [TypeKind.Seq]: "seq",
  [TypeKind.Set]: "set",
  [TypeKind.OpenArray]: "openArray",
  [TypeKind.Varargs]: "varargs",
  [TypeKind.UncheckedArray]: "UncheckedArray",
  [TypeKind.Lent]: "lent",
  [TypeKind.Sink]: "sink",
  [TypeKind.Iterable]: "iterable",
  [TypeKind.Ordinal]: "Ordinal",
  [TypeKind.Not]: "not",
  [TypeKind.Static]: "static",
  [TypeKind.TypeDesc]: "typeDesc",
};

const prefixes: Partial<Record<TypeKind, [string, NodeKind]>> = {
  [TypeKind.Ref]: ["ref", NodeKind.RefTy],
  [TypeKind.Ptr]: ["ptr", NodeKind.PtrTy],
  [TypeKind.Var]: ["var", NodeKind.VarTy],
  [TypeKind.Distinct]: ["distinct", NodeKind.DistinctTy],
};

const madeSymbols = new WeakMap<Type, Symbol>();

/** A symbol that stands for exactly this type, which is made if it has none. */
function symbolFor(type: Type, name?: string): Symbol {
  const own = type.symbol;
  if (!name && own && own.type === type) return own;
  let symbol = name ? undefined : madeSymbols.get(type);
  if (!symbol) {
    const text = name ?? own?.name.text ?? (type.kind === TypeKind.Nil ? "nil" : typeText(type));
    symbol = new Symbol(SymbolKind.Type, nameOf(text), own?.position ?? builtinSymbols[0].position, own?.owner);
    Object.assign(symbol, { type, declaration: own?.declaration, flags: SymbolFlag.Generated });
    if (!name) madeSymbols.set(type, symbol);
  }
  return symbol;
}

/** Writes types as the trees that `std/macros` documents. Each node has the type that it describes. */
export class TypeTrees {
  constructor(
    private readonly view: TypeView,
    private readonly position: Position,
  ) {}

  write(type: Type): Node {
    return this.view === "instance" ? this.mention(type) : this.structure(type);
  }

  /** A type as a part of another. */
  mention(type: Type): Node {
    if (this.view === "outline") {
      const isOpaque = type.kind === TypeKind.Object || type.kind === TypeKind.Distinct || type.origin !== undefined;
      // A structural type can hold itself only through a named pointer or proc type, and then only a name ends it.
      const mayRecur =
        type.symbol &&
        (type.kind === TypeKind.Proc || (type.kind in prefixes && type.element.kind !== TypeKind.Object));
      return (isOpaque && type.kind !== TypeKind.Invocation) || mayRecur ? this.atom(type) : this.structure(type);
    }
    if (type.origin && !isInnerObject(type)) return this.application(type);
    return type.symbol && !type.symbol.has(SymbolFlag.Anonymous) ? this.atom(type) : this.structure(type);
  }

  private node(kind: NodeKind, children: Node[], type?: Type): Node {
    return tree(kind, this.position, children, type);
  }

  private get empty(): Node {
    return emptyNode(this.position);
  }

  private atom(type: Type, symbol = symbolFor(type)): Node {
    return new Node(NodeKind.Sym, this.position, [], symbol, type);
  }

  private applied(name: string, type: Type, operands: Node[]): Node {
    // In an outline, the head alone stands for the whole type.
    const isOutline = this.view === "outline";
    const head = builtinSymbols.find((symbol) => !isOutline && symbol.name.text === name) ?? symbolFor(type, name);
    const node = this.node(NodeKind.BracketExpr, [this.atom(type, head), ...operands], type);
    return isOutline || (head.has(SymbolFlag.Generated) && type.kind !== TypeKind.TypeDesc)
      ? this.described(node, type)
      : node;
  }

  private described(node: Node, type: Type): Node {
    node.type = typeDescOf(type);
    descriptions.add(node.type);
    return node;
  }

  private application(type: Type): Node {
    const { generic, arguments: operands } = type.origin ?? { generic: type, arguments: [] };
    const written = operands.map((operand) =>
      operand.kind === TypeKind.Static && operand.expression ? copyTree(operand.expression) : this.mention(operand),
    );
    return this.node(NodeKind.BracketExpr, [this.atom(generic), ...written], type);
  }

  private bounds({ bounds }: Type): Node {
    return this.node(NodeKind.Infix, [identifierNode("..", this.position), ...bounds.map(copyTree)]);
  }

  private definition(member: Symbol): Node {
    const type = member.has(SymbolFlag.Sink) ? new Type(TypeKind.Sink, member.type) : member.type;
    if (this.view === "outline") return this.mention(type);
    // A macro's errors about a field or a parameter belong at its declaration.
    const { position } = member;
    const written = new TypeTrees(this.view, position).mention(type);
    return tree(NodeKind.IdentDefs, position, [symbolNode(member, position), written, emptyNode(position)]);
  }

  private record(record: Node): Node {
    if (record.kind === NodeKind.Sym) {
      return this.view === "outline"
        ? symbolNode(record.symbol, record.symbol.position)
        : this.definition(record.symbol);
    }
    if (record.kind !== NodeKind.OfBranch && record.kind !== NodeKind.Else) {
      return this.node(
        record.kind,
        record.children.map((child) => this.record(child)),
      );
    }
    const fields =
      (record.last.flags & NodeFlag.BlockArgument) === 0 &&
      record.last.children.length === 1 &&
      record.last.last.kind === NodeKind.Sym
        ? record.last.last
        : record.last;
    return this.node(record.kind, [...record.children.slice(0, -1).map(copyTree), this.record(fields)]);
  }

  private procedure(type: Type): Node {
    const parameters = type.members.map((member) => this.definition(member));
    if (this.view === "outline") return this.applied("proc", type, [this.mention(type.result), ...parameters]);
    const result = type.result.kind === TypeKind.Void ? this.empty : this.mention(type.result);
    const names: string[] =
      type.convention === "closure" && !type.has(TypeFlag.ExplicitConvention) ? [] : [type.convention];
    if (!type.routine && type.has(TypeFlag.NoSideEffect)) names.push("noSideEffect");
    if (!type.routine && type.has(TypeFlag.GcSafe)) names.push("gcsafe");
    const pragmas = names.map((name) => identifierNode(name, this.position));
    const children = [
      this.node(NodeKind.FormalParams, [result, ...parameters]),
      names.length > 0 ? this.node(NodeKind.Pragma, pragmas) : this.empty,
    ];
    return this.node(type.has(TypeFlag.Iterator) ? NodeKind.IteratorTy : NodeKind.ProcTy, children, type);
  }

  private structure(type: Type): Node {
    const isOutline = this.view === "outline";
    const prefix = prefixes[type.kind];
    if (prefix) {
      const element = [this.mention(type.element)];
      if (isOutline) return this.applied(prefix[0], type, element);
      return this.node(type.has(TypeFlag.Out) ? NodeKind.OutTy : prefix[1], element, type);
    }
    const name = constructorNames[type.kind];
    if (name && (type.element.kind !== TypeKind.Void || (type.kind === TypeKind.TypeDesc && !type.symbol))) {
      if (type.kind === TypeKind.Static && type.expression && !isOutline) return copyTree(type.expression);
      return this.applied(name, type, [this.mention(type.element)]);
    }
    switch (type.kind) {
      case TypeKind.Range:
        if (isOutline) return this.applied("range", type, type.bounds.map(copyTree));
        return this.applied("range", type, [this.bounds(type)]);
      case TypeKind.Array: {
        const isBare = !isOutline && type.index.kind === TypeKind.Range && !type.index.symbol;
        const index = isBare ? Object.assign(this.bounds(type.index), { type: type.index }) : this.mention(type.index);
        return this.applied("array", type, [index, this.mention(type.element)]);
      }
      case TypeKind.Tuple: {
        const isNamed = type.has(TypeFlag.Named) || type.members.length === 0;
        const fields = type.members.map((field) => (isNamed ? this.definition(field) : this.mention(field.type)));
        if (isOutline) return this.applied("tuple", type, fields);
        return this.node(isNamed ? NodeKind.TupleTy : NodeKind.TupleConstr, fields, type);
      }
      case TypeKind.Enum: {
        const node = this.node(
          NodeKind.EnumTy,
          [this.empty, ...type.members.map((field) => symbolNode(field, field.position))],
          type,
        );
        node.position = type.symbol?.position ?? node.position;
        return isOutline ? this.described(node, type) : node;
      }
      case TypeKind.Object: {
        let parent = type.parent ? this.mention(declaredAs(type.parent)) : this.empty;
        if (type.parent && !isOutline) parent = this.node(NodeKind.OfInherit, [parent]);
        const hasList =
          type.record && (isOutline || type.record.children.length > 0 || type.record.flags & NodeFlag.BlockArgument);
        const record = type.record && hasList ? this.record(type.record) : this.empty;
        const node = this.node(NodeKind.ObjectTy, [this.empty, parent, record], type);
        return isOutline ? this.described(node, type) : node;
      }
      case TypeKind.Proc:
        return this.procedure(type);
      case TypeKind.Invocation:
        return this.application(type);
      case TypeKind.Or:
      case TypeKind.And: {
        const operands = type.operands.map((operand) => this.mention(operand));
        return this.applied(type.kind === TypeKind.Or ? "or" : "and", type, operands);
      }
      case TypeKind.Deferred:
        return type.expression ? copyTree(type.expression) : this.atom(type);
      default: {
        // An alias of a C type, such as `cint`, is implemented by the plain one.
        const plain = type.symbol?.owner && type.kind < TypeKind.Nil && this.view !== "instance";
        return this.atom((plain && builtinSymbols.find((symbol) => symbol.type.kind === type.kind)?.type) || type);
      }
    }
  }
}
