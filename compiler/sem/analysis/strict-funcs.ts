/** `strictFuncs`: a routine without side effects may not store through a `ref` or a `ptr`. */
import { fail } from "../../diagnostics/diagnostic.ts";
import { isCall, NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import { typeOf } from "../model/type-queries.ts";
import { TypeKind } from "../model/type.ts";
import { blockPragmas, isInert, operandsOf, storageOf } from "./trees.ts";

export function checkStrictFunc(node: Node): void {
  if (isInert(node)) return;
  if (node.kind === NodeKind.PragmaBlock && blockPragmas(node).some(({ name }) => name === "nosideeffect")) return;
  const stores = isCall(node.kind)
    ? node.children.slice(1).filter((operand) => typeOf(operand).kind === TypeKind.Var)
    : [];
  if (node.kind === NodeKind.Asgn) stores.push(node.children[0]);
  const store = stores.find((location) => storageOf(location).isOnHeap);
  if (store) fail(store.position, `cannot mutate location ${printNode(store)} within a strict func`);
  operandsOf(node).forEach(checkStrictFunc);
}
