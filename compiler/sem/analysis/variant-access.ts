/** `strictCaseObjects`: proves that each field of a variant is used only while its branch is the active one. */
import { fail } from "../../diagnostics/diagnostic.ts";
import { isIntegerLiteral, NodeKind } from "../../syntax/node-kind.ts";
import { tree, type Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import { selectBranch } from "../model/default-value.ts";
import { SymbolFlag, type Symbol } from "../model/symbol.ts";
import { lowOrdinal, ordinalCount, skipPointers, typeOf, type WordSize } from "../model/type-queries.ts";
import type { Type } from "../model/type.ts";
import { Flow } from "./flow.ts";
import { intrinsicOf, pathOf, pathPrefix, skipWrappers } from "./trees.ts";

/** The variants and their branches that lead to a field, outermost first. */
function branchesTo(record: Node, field: Symbol): [variant: Node, branch: Node][] | undefined {
  if (record.kind === NodeKind.Sym) return record.symbol === field ? [] : undefined;
  for (const child of record.children) {
    const isBranch = child.kind === NodeKind.OfBranch || child.kind === NodeKind.Else;
    const inner = branchesTo(isBranch ? child.last : child, field);
    if (inner) return isBranch ? [[record, child], ...inner] : inner;
  }
  return undefined;
}

const isTag = (node: Node): boolean => node.kind === NodeKind.DotExpr && node.last.symbol.has(SymbolFlag.Discriminant);

/** A fact is a value that a discriminant does not have. */
class VariantAccess extends Flow {
  protected readonly factsExpire = true;

  constructor(private readonly target: WordSize) {
    super();
  }

  check(body: Node): void {
    this.run(body);
  }

  private valuesOf(type: Type): bigint[] {
    const low = lowOrdinal(type, this.target);
    return Array.from({ length: Number(ordinalCount(type, this.target)) }, (_, index) => low + BigInt(index));
  }

  private keepOnly(tag: Node, isPossible: (value: bigint) => boolean): void {
    const path = isTag(tag) ? pathOf(tag) : undefined;
    if (!path) return;
    const excluded = this.valuesOf(typeOf(tag)).filter((value) => !isPossible(value));
    this.learn(...excluded.map((value) => `${path}!=${value}`));
  }

  protected override assumeBranch(selector: Node, statement: Node, branch: Node): void {
    this.keepOnly(skipWrappers(selector), (value) => (selectBranch(statement, value) ?? branch) === branch);
  }

  protected override assumePlain(condition: Node, holds: boolean): void {
    if (isTag(condition)) return this.keepOnly(condition, (value) => (value !== 0n) === holds);
    const intrinsic = intrinsicOf(condition);
    if (intrinsic !== "equal" && intrinsic !== "setContains") return;
    const operands = condition.children.slice(1).map(skipWrappers);
    const [tag, written] = isTag(operands[0]) ? operands : operands.reverse();
    const other = (written.kind === NodeKind.Sym ? written.symbol.value : undefined) ?? written;
    const labels = other.kind === NodeKind.Curly ? other.children : [other];
    if (!labels.every((label) => isIntegerLiteral((label.children[0] ?? label).kind))) return;
    const test = tree(NodeKind.CaseStmt, tag.position, [tag, tree(NodeKind.OfBranch, tag.position, [...labels, tag])]);
    this.keepOnly(tag, (value) => (selectBranch(test, value) !== undefined) === holds);
  }

  protected override visitPlain(node: Node): void {
    super.visitPlain(node);
    if (node.kind === NodeKind.DotExpr) this.checkAccess(node);
    // Writing a field leaves the discriminants as they are.
    if (node.kind === NodeKind.Asgn && skipWrappers(node.children[0]).kind === NodeKind.Sym) this.forgetChangesOf(node);
  }

  private checkAccess(access: Node): void {
    const [object, field] = access.children;
    for (let type: Type | undefined = skipPointers(typeOf(object)); type; type = type.parent) {
      for (const [variant, branch] of (type.record && branchesTo(type.record, field.symbol)) ?? []) {
        const tag = variant.children[0].symbol;
        const isRuledOut = (value: bigint): boolean => this.knows(`${pathOf(object)}${pathPrefix(tag)}!=${value}`);
        const isSafe = (value: bigint): boolean =>
          (selectBranch(variant, value) ?? branch) === branch || isRuledOut(value);
        if (this.valuesOf(tag.type).every(isSafe)) continue;
        fail(
          access.position,
          `field access outside of valid case branch: ${printNode(access)}`,
          `test '${tag.name.text}' first`,
        );
      }
    }
  }
}

export const checkVariantAccess = (body: Node, target: WordSize): void => new VariantAccess(target).check(body);
