/** `{.guard.}`: a guarded variable or field may be used only inside a `locks` section for its lock. */
import { fail } from "../../diagnostics/diagnostic.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import { SymbolKind } from "../model/symbol.ts";
import { allFields, skipPointers, typeOf } from "../model/type-queries.ts";
import { nameIn } from "../scopes/names.ts";
import { blockPragmas, forEachNode, pathOf, pathPrefix } from "./trees.ts";

/** The path of the lock that an access needs. A field's guard is a field of the same object, or else a global. */
function lockPath(access: Node, guard: Node): string | undefined {
  const name = guard.kind !== NodeKind.Sym || guard.symbol.kind === SymbolKind.Field ? nameIn(guard) : undefined;
  if (!name || access.kind === NodeKind.Sym) return pathOf(guard);
  const [object] = access.children;
  const field = allFields(skipPointers(typeOf(object))).find((member) => member.name.key === name.key);
  return field && `${pathOf(object)}${pathPrefix(field)}`;
}

export function checkGuards(body: Node): void {
  const held = new Map<Node, (string | undefined)[]>();
  forEachNode(body, (node) => {
    if (node.kind === NodeKind.PragmaBlock) {
      const locks = blockPragmas(node).flatMap(({ name, operands }) => (name === "locks" ? operands.map(pathOf) : []));
      if (locks.length > 0) forEachNode(node.last, (inner) => held.set(inner, [...(held.get(inner) ?? []), ...locks]));
      return;
    }
    const name = node.kind === NodeKind.DotExpr ? node.last : node;
    const guard = name.kind === NodeKind.Sym ? name.symbol.attributes.guard : undefined;
    if (!guard) return;
    const lock = lockPath(node, guard);
    if (lock === undefined ? held.has(node) : held.get(node)?.includes(lock)) return;
    fail(node.position, `unguarded access: ${printNode(node)}`, `it needs a section that locks '${printNode(guard)}'`);
  });
}
