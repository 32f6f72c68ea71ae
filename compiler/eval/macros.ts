import { fail } from "../diagnostics/diagnostic.ts";
import type { Symbol } from "../sem/model/symbol.ts";
import { typeOf } from "../sem/model/type-queries.ts";
import { TypeKind, type Type } from "../sem/model/type.ts";
import { NodeKind } from "../syntax/node-kind.ts";
import { tree, type Node } from "../syntax/node.ts";
import { valueOf } from "./constants.ts";
import type { Machine } from "./machine.ts";
import { macroView } from "./macro-view.ts";
import type { Site } from "./runtime/faults.ts";
import { lockedTrees, type Tree } from "./trees.ts";

/** The `static` type of a macro's parameter that takes a value and not a tree. */
export function staticTypeOf({ type }: Symbol): Type | undefined {
  const declared = type.kind === TypeKind.GenericParameter ? type.element : type;
  return declared.kind === TypeKind.Static ? declared : undefined;
}

/** Nearly every tree is shallower, and is walked without bookkeeping. */
const suspectDepth = 100;

function holdsItself(node: Node, depth: number, path: Set<Node>): boolean {
  if (depth > suspectDepth) {
    if (path.has(node)) return true;
    path.add(node);
  }
  for (const child of node.children) if (holdsItself(child, depth + 1, path)) return true;
  if (depth > suspectDepth) path.delete(node);
  return false;
}

/** Calls a macro with one tree for each parameter. That of a `static` parameter is a constant. */
export function runMacro(
  machine: Machine,
  macro: Symbol,
  argumentNodes: readonly Node[],
  call: Node,
  depth: number,
  site: Site,
): Node {
  const values = macro.type.members.map((parameter, index) => {
    const node = argumentNodes[index];
    const type = staticTypeOf(parameter);
    if (!type) {
      const seen = macroView(machine.services, node);
      if (parameter.type.kind === TypeKind.Typed && seen.kind === NodeKind.StmtList) lockedTrees.add(seen);
      return seen;
    }
    // The declared type may be a class, and the constant's own one may be that of `[]` or `nil`.
    const isConcrete = type.element.kind !== TypeKind.Void && type.element.kind < TypeKind.TypeDesc;
    const isFlat = type.element.element.kind === TypeKind.Void && type.element.members.length === 0;
    return valueOf(machine, node, isConcrete && (isFlat || !node.type) ? type.element : typeOf(node));
  });
  const outer = machine.macroCall;
  machine.macroCall = call;
  try {
    const result = machine.procedureOf(macro).run(depth, site, ...values) as Tree;
    if (result && holdsItself(result, 0, new Set()))
      fail(call.position, `the tree that '${macro.name.text}' gave contains itself`);
    return (
      result ?? tree(macro.type.result.kind === TypeKind.Void ? NodeKind.Empty : NodeKind.NilLit, call.position, [])
    );
  } finally {
    machine.macroCall = outer;
  }
}
