import type { Symbol } from "../sem/model/symbol.ts";
import type { Type } from "../sem/model/type.ts";
import { nameOf, type Name } from "./name.ts";
import { isAtom, NodeKind } from "./node-kind.ts";
import type { ByteString, Position } from "./source.ts";

export enum NodeFlag {
  None = 0,
  /** The checker made this node and everything below it. A copy made for a macro or a template drops the flag. */
  Checked = 1 << 0,
  Base2 = 1 << 1,
  Base8 = 1 << 2,
  Base16 = 1 << 3,
  /** A statement list written as a call's trailing `:` block. */
  BlockArgument = 1 << 4,
  /** An argument or a constructor field that the checker filled in from a default value. */
  DefaultValue = 1 << 5,
  /** A call that was written `a.f` or `a.f(b)`. */
  DotCall = 1 << 6,
  /** An assignment that is the first one to its `let` variable or to `result`. */
  FirstWrite = 1 << 7,
  /** A field access that a template's or a macro's own module has been allowed, wherever it is expanded. */
  SkipVisibility = 1 << 8,
  /** A number that was written as a plain integer, and converted to the type that its place wanted. */
  WasInteger = 1 << 9,
  /** A constant whose type is `int` for good, unlike a literal's: `5.int`, `sizeof(T)`, what a call gave. */
  FixedType = 1 << 10,
  /** A name that a template or a generic has bound without being told to by `bind`. */
  BoundByDefault = 1 << 11,
  /** A type that was written as one name, unlike `typeof(x)` or `seq[T]`. */
  NamedType = 1 << 12,
}

export type Payload = bigint | number | ByteString | Name | Symbol | object | undefined;

/** The children of every atom, which nothing may add to. It is cut from a list of objects, so V8 stores it as one. */
export const noChildren = [{}].slice(1) as Node[];

/** The one tree of the compiler: the parser makes it, macros see and build it, and the checker gives it types. */
export class Node {
  kind: NodeKind;
  position: Position;
  children: Node[];
  /** What an atom holds. Read it through the accessor that fits the kind. */
  payload: Payload;
  /** Set on checked expressions. A statement has none. */
  type: Type | undefined;
  flags: NodeFlag;
  /** A documentation comment that belongs to this node. A `CommentStmt` has its text in `text`. */
  comment: ByteString | undefined;

  constructor(kind: NodeKind, position: Position, children: Node[], payload?: Payload, type?: Type) {
    this.kind = kind;
    this.position = position;
    this.children = children.length === 0 && isAtom(kind) ? noChildren : children;
    this.payload = payload;
    this.type = type;
    this.flags = NodeFlag.None;
    this.comment = undefined;
  }

  /** The mathematical value of an integer or character literal: an unsigned one is never negative. */
  get integer(): bigint {
    return this.payload as bigint;
  }
  get float(): number {
    return this.payload as number;
  }
  get text(): ByteString {
    return this.payload as ByteString;
  }
  get name(): Name {
    return this.payload as Name;
  }
  get symbol(): Symbol {
    return this.payload as Symbol;
  }
  get last(): Node {
    return this.children[this.children.length - 1];
  }
  get isEmpty(): boolean {
    return this.kind === NodeKind.Empty;
  }

  /** Appends a child. Most nodes have few, and a `push` would reserve room for 16 more. */
  add(child: Node): void {
    const { children } = this;
    if (children.length === 0) this.children = [child];
    else if (children.length === 1) this.children = [children[0], child];
    else if (children.length === 2) this.children = [children[0], children[1], child];
    else children.push(child);
  }

  /** A node like this one over other children. It is not marked as checked. */
  withChildren(children: Node[]): Node {
    const copy = new Node(this.kind, this.position, children, this.payload, this.type);
    copy.flags = this.flags & ~NodeFlag.Checked;
    copy.comment = this.comment;
    return copy;
  }
}

export const copyTree = (node: Node): Node => node.withChildren(node.children.map(copyTree));

export const tree = (kind: NodeKind, position: Position, children: Node[], type?: Type): Node =>
  new Node(kind, position, children, undefined, type);
export const emptyNode = (position: Position): Node => new Node(NodeKind.Empty, position, noChildren);
export const identifierNode = (name: Name | ByteString, position: Position): Node =>
  new Node(NodeKind.Ident, position, noChildren, typeof name === "string" ? nameOf(name) : name);

/** The value of an item of a constructor, whether it is written `name: value` or alone. */
export const itemValue = (item: Node): Node => (item.kind === NodeKind.ExprColonExpr ? item.last : item);

/** An anonymous proc. `signature` is its result type, then its groups of parameters. */
export function lambdaNode(position: Position, signature: Node[], body: Node, pragmas = emptyNode(position)): Node {
  const empty = emptyNode(position);
  const parameters = tree(NodeKind.FormalParams, position, signature);
  return tree(NodeKind.Lambda, position, [empty, empty, empty, parameters, pragmas, empty, body]);
}
