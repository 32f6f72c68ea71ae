import { isFloatLiteral, isIntegerLiteral, isStringLiteral, NodeKind } from "../syntax/node-kind.ts";
import { tree, type Node } from "../syntax/node.ts";
import { noPosition } from "../syntax/source.ts";

/** A `NimNode` value. */
export type Tree = Node | null;

/** The statement lists that macros got as `typed`. As in Nim, only a copy of one may be changed. */
export const lockedTrees = new WeakSet<Node>();

/** A nil `NimNode` reads as the literal `nil`. */
export const orNil = (node: Tree): Node => node ?? tree(NodeKind.NilLit, noPosition, []);

/** `==` on `NimNode`. */
export function sameTree(first: Tree, second: Tree): boolean {
  if (first === second) return true;
  const [left, right] = [orNil(first), orNil(second)];
  const { kind } = left;
  if (kind !== right.kind) return false;
  if (kind === NodeKind.Ident) return left.name.key === right.name.key;
  if (isFloatLiteral(kind)) return Object.is(left.float, right.float);
  if (kind === NodeKind.Sym || kind === NodeKind.CommentStmt || isIntegerLiteral(kind) || isStringLiteral(kind)) {
    return left.payload === right.payload;
  }
  return (
    left.children.length === right.children.length &&
    left.children.every((child, index) => sameTree(child, right.children[index]))
  );
}
