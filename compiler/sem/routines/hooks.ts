import { fail } from "../../diagnostics/diagnostic.ts";
import { nameOf, type Name } from "../../syntax/name.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import { emptyNode, identifierNode, lambdaNode, type Node, tree } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import type { Checker } from "../checker.ts";
import type { Context } from "../context.ts";
import { checkExpression } from "../expressions/dispatch.ts";
import { symbolNode, typeNode } from "../model/literals.ts";
import type { HookKind } from "../model/program.ts";
import { SymbolFlag, type Symbol } from "../model/symbol.ts";
import { sameType } from "../model/type-identity.ts";
import { isPointerTo, skipView, typeOf } from "../model/type-queries.ts";
import { typeText } from "../model/type-text.ts";
import { Type, TypeKind } from "../model/type.ts";
import { placeText } from "../scopes/lookup-errors.ts";
import { isPattern } from "../types/patterns.ts";
import { Match, Relation } from "../types/relation.ts";
import { instantiateRoutine } from "./instances.ts";

const hookKinds = new Map<string, HookKind>([
  ["=destroy", "destroy"],
  ["=wasmoved", "wasMoved"],
  ["=", "copy"],
  ["=copy", "copy"],
  ["=sink", "sink"],
  ["=dup", "duplicate"],
  ["=trace", "trace"],
  ["=deepcopy", "deepCopy"],
]);

export const isHookName = (name: Name): boolean => hookKinds.has(name.key);

const signatures: Record<HookKind, string> = {
  destroy: "proc[T: object](x: var T) or proc[T: object](x: T)",
  wasMoved: "proc[T: object](x: var T)",
  copy: "proc[T: object](x: var T; y: T)",
  sink: "proc[T: object](x: var T; y: T)",
  duplicate: "proc[T: object](x: T): T",
  trace: "proc[T: object](x: var T; env: pointer)",
  deepCopy: "proc[T: ref or ptr](x: T): T",
};

function hasHookSignature(kind: HookKind, { members, result }: Type): boolean {
  const takesTwo = kind === "copy" || kind === "sink" || kind === "trace";
  const returnsCopy = kind === "duplicate" || kind === "deepCopy";
  if (members.length !== (takesTwo ? 2 : 1) || (result.kind === TypeKind.Void) === returnsCopy) return false;
  const [first, second] = members.map((parameter) => parameter.type);
  if (kind === "destroy" || returnsCopy) return !returnsCopy || first.kind !== TypeKind.Var;
  if (first.kind !== TypeKind.Var) return false;
  return (
    kind === "wasMoved" ||
    (kind === "trace"
      ? second.kind === TypeKind.Pointer
      : isPattern(second) || sameType(first.element, skipView(second)))
  );
}

/** The type, or the generic type, that a hook's first parameter is about. */
function subjectOf(kind: HookKind, parameter: Type): Type {
  const type = kind === "deepCopy" && isPointerTo(parameter.kind) ? parameter.element : skipView(parameter);
  if (type.kind === TypeKind.GenericParameter) return subjectOf(kind, type.element);
  return type.kind === TypeKind.Invocation && type.origin ? type.origin.generic : type;
}

/** The lifetime hooks that the user has written, by the type that each belongs to. */
export class HookTable {
  private readonly hooks = new Map<Type, Partial<Record<HookKind, Symbol>>>();

  bind(context: Context, routine: Symbol, position: Position, kind = hookKinds.get(routine.name.key)): void {
    if (!kind) return;
    const subject = hasHookSignature(kind, routine.type) ? subjectOf(kind, routine.type.members[0].type) : undefined;
    const shape = subject?.kind === TypeKind.Generic ? subject.classKind : subject?.kind;
    if (!subject || (shape !== TypeKind.Object && shape !== TypeKind.Distinct && kind !== "deepCopy")) {
      fail(position, `signature for '${routine.name.text}' must be ${signatures[kind]}`);
    }
    const hooks = this.hooks.get(subject) ?? {};
    const earlier = hooks[kind];
    if (earlier && earlier !== routine && earlier.position !== routine.position) {
      fail(
        position,
        `cannot bind another '${routine.name.text}' to: ${typeText(subject)}; previous declaration was here: ${placeText(earlier.position)}`,
      );
    }
    if (
      subject.symbol &&
      subject.symbol.module !== context.module &&
      !routine.has(SymbolFlag.Anonymous) &&
      !subject.origin
    ) {
      fail(
        position,
        `type bound operation \`${routine.name.text}\` can be defined only in the same module with its type (${typeText(subject)})`,
      );
    }
    if (routine.name.key === "=")
      context.checker.reportIn(
        context,
        "warning",
        "Deprecated",
        position,
        "Overriding `=` hook is deprecated; Override `=copy` hook instead",
      );
    routine.flags |= SymbolFlag.Used;
    context.checker.ledger?.noteEffect();
    this.hooks.set(subject, { ...hooks, [kind]: routine });
  }

  find(checker: Checker, type: Type, kind: HookKind): Symbol | undefined {
    const own = this.hooks.get(type)?.[kind];
    if (own && !own.has(SymbolFlag.Generic)) return own;
    const generic = own ?? (type.origin && this.hooks.get(type.origin.generic)?.[kind]);
    const home = generic && checker.routines.get(generic)?.inner;
    if (!generic || !home) return undefined;
    // The hook's own module is the only place that every use of the type has in common.
    const site = home.withScope(home.scope.parent ?? home.scope);
    const relation = new Relation(site);
    const matches = generic.type.members.every(({ type: parameter }) => {
      const actual = kind === "deepCopy" && isPointerTo(parameter.kind) ? new Type(parameter.kind, type) : type;
      return !isPattern(parameter) || relation.relate(skipView(parameter), actual) !== Match.None;
    });
    return matches
      ? checker.isolated(() => instantiateRoutine(site, generic, relation.bindings, generic.position))
      : undefined;
  }
}

/** `new(x, finalizer)` makes the finalizer the start of the destructor of the type that `x` points to. */
export function newWithFinalizer(context: Context, target: Node, finalizer: Node, position: Position): Node {
  const { checker } = context;
  const reference = typeOf(target);
  const empty = emptyNode(position);
  const call = (name: string, ...operands: Node[]): Node =>
    tree(NodeKind.Call, position, [identifierNode(nameOf(name), position), ...operands]);
  let given = finalizer;
  while (given.kind === NodeKind.Cast || given.kind === NodeKind.Conv || given.kind === NodeKind.HiddenStdConv)
    given = given.last;
  const routine = given.kind === NodeKind.Sym ? given : given.children[0];
  if (routine?.kind !== NodeKind.Sym) fail(finalizer.position, "a finalizer must be a routine's name");
  if (reference.element.kind === TypeKind.Object && !checker.hookOf(reference.element, "destroy")) {
    const [self, field] = [identifierNode("self", position), identifierNode("field", position)];
    const parameter = tree(NodeKind.IdentDefs, position, [
      self,
      typeNode(new Type(TypeKind.Var, reference.element), position),
      empty,
    ]);
    const body = tree(NodeKind.StmtList, position, [
      tree(NodeKind.Call, position, [
        symbolNode(routine.symbol, position),
        tree(NodeKind.Cast, position, [typeNode(reference, position), tree(NodeKind.Addr, position, [self])]),
      ]),
      tree(NodeKind.ForStmt, position, [field, call("fields", self), call("=destroy", field)]),
    ]);
    const lambda = lambdaNode(position, [empty, parameter], body);
    checker.hooks.bind(context, checkExpression(context, lambda).children[0].symbol, position, "destroy");
  }
  return checkExpression(context, call("new", target));
}
