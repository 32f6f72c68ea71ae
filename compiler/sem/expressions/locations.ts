import { fail } from "../../diagnostics/diagnostic.ts";
import { unfolded } from "../../eval/fold.ts";
import { isCall, NodeKind } from "../../syntax/node-kind.ts";
import { tree, type Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import type { Position } from "../../syntax/source.ts";
import { Within, type Context } from "../context.ts";
import { isVariable, SymbolFlag, SymbolKind } from "../model/symbol.ts";
import { sameType } from "../model/type-identity.ts";
import {
  isOpenArray,
  isPointerTo,
  isView,
  representationOf,
  skipDistinct,
  skipRange,
  typeOf,
} from "../model/type-queries.ts";
import { Type, TypeFlag, TypeKind } from "../model/type.ts";

enum Access {
  /** A value that is stored nowhere. */
  None,
  Read,
  Write,
}

/** The value that a `var T` or `lent T` expression refers to. Any other expression stays as it is. */
export function throughView(node: Node): Node {
  return node.type && isView(node.type.kind)
    ? tree(NodeKind.HiddenDeref, node.position, [node], node.type.element)
    : node;
}

/** Whether a conversion only looks at the same storage in another way. */
function keepsStorage(target: Type, source: Type): boolean {
  const [to, from] = [skipDistinct(target), skipDistinct(source)];
  if (isOpenArray(to.kind) || sameType(skipRange(to), skipRange(from))) return true;
  return to.kind === from.kind && to.kind > TypeKind.Range && to.kind !== TypeKind.Proc;
}

function accessOf(node: Node): Access {
  switch (node.kind) {
    case NodeKind.Sym: {
      const { kind, type, flags } = node.symbol;
      if (
        kind === SymbolKind.Var ||
        kind === SymbolKind.Result ||
        kind === SymbolKind.Temporary ||
        (kind === SymbolKind.Parameter && flags & SymbolFlag.Sink)
      )
        return Access.Write;
      if (kind === SymbolKind.Const)
        return type.kind >= TypeKind.Array || type.kind === TypeKind.String ? Access.Read : Access.None;
      return isVariable(kind) ? Access.Read : Access.None;
    }
    case NodeKind.DerefExpr:
    case NodeKind.HiddenDeref:
      return typeOf(node.children[0]).kind === TypeKind.Lent ? Access.Read : Access.Write;
    case NodeKind.DotExpr:
    case NodeKind.BracketExpr: {
      const [container] = node.children;
      const { kind } = representationOf(typeOf(container));
      const access = accessOf(container);
      if (kind === TypeKind.CString) return access === Access.Write ? access : Access.Read;
      // The items of a temporary seq or string are somewhere all the same.
      return access === Access.None && (kind === TypeKind.Seq || isOpenArray(kind)) ? Access.Read : access;
    }
    case NodeKind.Conv:
    case NodeKind.HiddenStdConv:
    case NodeKind.HiddenSubConv:
      return keepsStorage(typeOf(node), typeOf(node.last)) ? accessOf(node.last) : Access.None;
    case NodeKind.Cast:
      return isPointerTo(typeOf(node).kind) ? Access.None : accessOf(node.last);
    case NodeKind.StmtListExpr:
    case NodeKind.BlockExpr:
    case NodeKind.PragmaBlock:
      return accessOf(node.last);
    default: {
      const isSlice =
        isCall(node.kind) && node.children[0].kind === NodeKind.Sym && node.children[0].symbol.intrinsic === "slice";
      if (!isSlice) return Access.None;
      return isPointerTo(typeOf(node.children[1]).kind) || typeOf(node.children[1]).kind === TypeKind.CString
        ? Access.Write
        : Math.max(Access.Read, accessOf(node.children[1]));
    }
  }
}

const isDiscriminant = (node: Node): boolean =>
  node.kind === NodeKind.DotExpr && node.last.kind === NodeKind.Sym && node.last.symbol.has(SymbolFlag.Discriminant);

/** A `let` without a value is assigned once, which the flow analysis verifies. */
export const awaitsValue = (target: Node): boolean =>
  target.kind === NodeKind.Sym &&
  target.symbol.kind === SymbolKind.Let &&
  target.symbol.declaration?.kind === NodeKind.IdentDefs &&
  target.symbol.declaration.last.isEmpty;

export const isAssignable = (node: Node): boolean => accessOf(node) === Access.Write;

/** Whether it can be passed as `var`. Changing a discriminant that way would skip the check of the branch. */
export const isMutable = (context: Context, node: Node): boolean =>
  isAssignable(node) && (!isDiscriminant(node) || context.isWithin(Within.UncheckedAssign));

/** A constant array is stored in the program, so it and its items have addresses. */
function isInConstantArray(node: Node): boolean {
  const array = node.kind === NodeKind.BracketExpr ? node.children[0] : node;
  return array.kind === NodeKind.Sym && array.symbol.kind === SymbolKind.Const && typeOf(array).kind === TypeKind.Array;
}

export function addressOf(operand: Node, position: Position): Node {
  const node = unfolded(operand);
  if ((accessOf(node) === Access.None && !isInConstantArray(node)) || node.type?.kind === TypeKind.TypeDesc)
    fail(position, "expression has no address");
  return tree(NodeKind.Addr, position, [node], new Type(TypeKind.Ptr, typeOf(node)));
}

/** A location as a `var T` or a `lent T`. */
export function borrow(node: Node, view: Type): Node {
  const access = accessOf(node);
  if (view.kind === TypeKind.Var && access === Access.Read && !(view.has(TypeFlag.Out) && awaitsValue(node)))
    fail(node.position, `expression '${printNode(node)}' is immutable, not 'var'`);
  if (
    access === Access.None &&
    !isOpenArray(view.element.kind) &&
    (view.kind === TypeKind.Var || (node.kind !== NodeKind.DotExpr && node.kind !== NodeKind.BracketExpr))
  )
    fail(node.position, "expression has no address");
  return tree(NodeKind.HiddenAddr, node.position, [node], view);
}

/** What a `ref` or a `ptr` points to, through any number of them. */
export function throughPointers(node: Node): Node {
  const type = typeOf(node);
  return isPointerTo(type.kind)
    ? throughPointers(tree(NodeKind.HiddenDeref, node.position, [node], type.element))
    : node;
}
