/** A `var` or `lent` result must outlive the call: it lies in the first parameter, in a global, or on the heap. */
import { fail } from "../../diagnostics/diagnostic.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../model/symbol.ts";
import { forEachNode, holdsView, intrinsicOf, skipWrappers, storageOf } from "./trees.ts";

function checkBinding(routine: Symbol, value: Node): void {
  const { root, isOnHeap } = storageOf(value);
  if (!root || isOnHeap || root.owner !== routine || root.has(SymbolFlag.Global)) return;
  const complain = (fault: string): never =>
    fail(
      value.position,
      `'${root.name.text}' ${fault}; context: '${printNode(value)}'`,
      "a 'var' or 'lent' result must lie in the routine's first parameter",
    );
  if (root.kind === SymbolKind.Parameter) {
    if (root.index > 0) complain("is not the first parameter");
  } else if (root.kind !== SymbolKind.ForVariable && !holdsView(root.type)) complain("escapes its stack frame");
}

export function checkEscapes(routine: Symbol, body: Node): void {
  const isResult = (node: Node): boolean => node.kind === NodeKind.Sym && node.symbol === routine.result;
  let isBound = false;
  forEachNode(body, (node) => {
    if (node.kind === NodeKind.Asgn && isResult(node.children[0])) {
      isBound = true;
      return checkBinding(routine, node.last);
    }
    const allocates = intrinsicOf(node) === "new" || intrinsicOf(node) === "newSeq";
    if (allocates && !isBound && isResult(skipWrappers(node.children[1]))) {
      fail(node.position, "address of 'result' may not escape its stack frame", "bind 'result' to a location first");
    }
  });
}
