import { NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import type { Context, Frame } from "../context.ts";
import { Scope } from "../scopes/scope.ts";

const memberHomes = new WeakMap<Position, Scope>();

/** A macro that rebuilds `a.f` drops the node's scope, but keeps the name, whose position identifies it. */
export function rememberHome(member: Node, home: Scope): void {
  if (member.kind === NodeKind.Ident && !memberHomes.has(member.position)) memberHomes.set(member.position, home);
}

/** The scope of the template or the generic in which an operation was written, if it was written in one. */
export function homeOf(context: Context, operation: Node): Scope | undefined {
  if (operation.payload instanceof Scope) return operation.payload;
  if (operation.kind === NodeKind.DotExpr) return memberHomes.get(operation.last.position);
  for (let frame: Frame | undefined = context.frame; frame; frame = frame.parent) {
    const generic = frame.owner.origin?.generic;
    if (generic) return context.checker.routines.get(generic)?.inner.scope.parent;
  }
  return undefined;
}
