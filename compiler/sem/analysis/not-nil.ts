/** Proves that no value which may be `nil` reaches a `not nil` type. */
import { fail } from "../../diagnostics/diagnostic.ts";
import { isCall, isStringLiteral, NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import { SymbolFlag, SymbolKind } from "../model/symbol.ts";
import { typeOf } from "../model/type-queries.ts";
import { TypeFlag, type Type } from "../model/type.ts";
import { Flow } from "./flow.ts";
import { declaredSymbols, intrinsicOf, pathOf, pathPrefix, routineOf, skipWrappers, storageOf } from "./trees.ts";

/** Any call could change a global `var`, so nothing is known about one. */
function trackedPath(node: Node): string | undefined {
  const { root } = storageOf(node);
  return root && !(root.kind === SymbolKind.Var && root.has(SymbolFlag.Global)) ? pathOf(node) : undefined;
}

class NotNil extends Flow {
  protected readonly factsExpire = true;

  check(body: Node): void {
    this.run(body);
  }

  protected override assumePlain(condition: Node, holds: boolean): void {
    const intrinsic = intrinsicOf(condition);
    const operands = condition.children.slice(1).map(skipWrappers);
    const others = operands.filter((operand) => operand.kind !== NodeKind.NilLit);
    if (intrinsic !== "isNil" && (intrinsic !== "equal" || others.length !== 1)) return;
    const path = trackedPath(others[0]);
    if (path) this.learn(`${holds ? "nil" : "set"}${path}`);
  }

  private isSet(written: Node): boolean {
    const node = skipWrappers(written);
    switch (node.kind) {
      case NodeKind.NilLit:
        return false;
      case NodeKind.Addr:
      case NodeKind.ObjConstr:
        return true;
      case NodeKind.IfExpr:
      case NodeKind.IfStmt:
        return node.children.every(({ last }) => !last.type || this.isSet(last));
      default:
        if (typeOf(node).has(TypeFlag.NotNil) || isStringLiteral(node.kind) || routineOf(node)) return true;
        if (isCall(node.kind)) return routineOf(node.children[0])?.name.key === "new" || !this.isReachable;
        return this.knows(`set${trackedPath(node)}`);
    }
  }

  private require(type: Type, value: Node): void {
    if (!type.has(TypeFlag.NotNil) || value.isEmpty || this.isSet(value)) return;
    const node = skipWrappers(value);
    const isNil = node.kind === NodeKind.NilLit || this.knows(`nil${trackedPath(node)}`);
    const text = printNode(node);
    fail(node.position, isNil ? `'${text}' is provably nil` : `cannot prove '${text}' is not nil`);
  }

  protected override visitPlain(node: Node): void {
    super.visitPlain(node);
    const [first, second] = node.children;
    let filled: string | undefined;
    if (node.kind === NodeKind.Asgn) {
      this.require(typeOf(first), second);
      if (this.isSet(second)) filled = trackedPath(first);
    } else if (node.kind === NodeKind.IdentDefs) {
      const [variable] = declaredSymbols(node);
      this.require(variable.type, node.last);
      if (!node.last.isEmpty && this.isSet(node.last)) filled = pathPrefix(variable);
    } else if (node.kind === NodeKind.ExprColonExpr && first.kind === NodeKind.Sym)
      this.require(first.symbol.type, second);
    else if (node.kind === NodeKind.Conv) this.require(typeOf(node), second);
    else if (isCall(node.kind)) {
      const operands = node.children.slice(1);
      typeOf(first).members.forEach(
        (parameter, index) => operands[index] && this.require(parameter.type, operands[index]),
      );
      if (intrinsicOf(node) === "new") filled = trackedPath(second);
    }
    this.forgetChangesOf(node);
    if (filled) this.learn(`set${filled}`);
  }
}

export const checkNotNil = (body: Node): void => new NotNil().check(body);
