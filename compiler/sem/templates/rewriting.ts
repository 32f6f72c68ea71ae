import { namedConstants } from "../../eval/macro-view.ts";
import { Switch } from "../../options.ts";
import { constantOf } from "../../eval/fold.ts";
import { isCall, isLiteral, NodeKind, RoutinePart } from "../../syntax/node-kind.ts";
import { tree, type Node } from "../../syntax/node.ts";
import { Argument, CallSite } from "../calls/call-site.ts";
import { tryCall } from "../calls/calls.ts";
import type { Context } from "../context.ts";
import { Mode } from "../expressions/dispatch.ts";
import { isAssignable } from "../expressions/locations.ts";
import { symbolNode } from "../model/literals.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../model/symbol.ts";
import { constantKey, sameType } from "../model/type-identity.ts";
import { typeOf } from "../model/type-queries.ts";
import { TypeKind } from "../model/type.ts";
import { isNamed, nameIn } from "../scopes/names.ts";

/** Whether a checked node meets a parameter's `{constraint}`. */
export function meetsConstraint(context: Context, constraint: Node, node: Node): boolean {
  const meets = (part: Node): boolean => meetsConstraint(context, part, node);
  if (constraint.kind === NodeKind.Par || constraint.kind === NodeKind.StmtList)
    return constraint.children.every(meets);
  if (constraint.kind === NodeKind.Prefix) return !meets(constraint.last);
  if (constraint.kind === NodeKind.Infix)
    return isNamed(constraint.children[0], "|")
      ? constraint.children.slice(1).some(meets)
      : constraint.children.slice(1).every(meets);
  const word = nameIn(constraint)?.key.toLowerCase() ?? "";
  const isPure = (part: Node): boolean =>
    (!isCall(part.kind) || context.checker.analysis.effectsOf(typeOf(part.children[0])).noSideEffect) &&
    part.children.every(isPure);
  const tests: Record<string, () => boolean> = {
    atom: () => node.children.length === 0,
    lit: () => isLiteral(node.kind) && !namedConstants.has(node),
    sym: () => node.kind === NodeKind.Sym,
    ident: () => node.kind === NodeKind.Ident,
    call: () => isCall(node.kind),
    lvalue: () => isAssignable(node),
    local: () => node.kind === NodeKind.Sym && !node.symbol.has(SymbolFlag.Global),
    sideeffect: () => !isPure(node),
    nosideeffect: () => isPure(node),
    const: () => constantOf(node) !== undefined,
  };
  const symbolKind =
    node.kind === NodeKind.Sym ? SymbolKind[node.symbol.kind].toLowerCase().replace("parameter", "param") : "";
  return tests[word]?.() ?? (word === `nk${NodeKind[node.kind].toLowerCase()}` || word === symbolKind);
}

class PatternMatch {
  readonly operands: Node[][] = [];

  constructor(private readonly rule: Symbol) {}

  private parameterIndex(pattern: Node): number {
    return pattern.kind === NodeKind.Ident
      ? this.rule.type.members.findIndex(({ name }) => name.key === pattern.name.key)
      : -1;
  }

  /** `op * args` takes all the operands of a chain of one operator. */
  private flattened(operator: Node, node: Node): Node[] {
    return isCall(node.kind) && this.matches(operator, node.children[0])
      ? node.children.slice(1).flatMap((operand) => this.flattened(operator, operand))
      : [node];
  }

  matches(pattern: Node, given: Node): boolean {
    const index = this.parameterIndex(pattern);
    const isHidden =
      given.kind === NodeKind.HiddenAddr ||
      given.kind === NodeKind.HiddenStdConv ||
      given.kind === NodeKind.HiddenSubConv;
    const node = isHidden ? given.last : given;
    if (index >= 0) return constantKey((this.operands[index] ??= [node])[0]) === constantKey(node);
    if ((pattern.kind === NodeKind.Par || pattern.kind === NodeKind.StmtList) && pattern.children.length === 1)
      return this.matches(pattern.children[0], node);
    if (nameIn(pattern)) return nameIn(pattern)?.key === nameIn(node)?.key;
    if (isLiteral(pattern.kind)) return isLiteral(node.kind) && pattern.payload === node.payload;
    if (pattern.kind === NodeKind.Prefix && isNamed(pattern.children[0], "~")) return !this.matches(pattern.last, node);
    if (pattern.kind === NodeKind.Infix && isNamed(pattern.children[0], "|"))
      return pattern.children.slice(1).some((choice) => this.matches(choice, node));
    if (pattern.kind === NodeKind.CurlyExpr)
      return this.matches(pattern.children[0], node) && this.matches(pattern.last, node);
    const gathered =
      pattern.kind === NodeKind.Infix && isNamed(pattern.children[0], "*") ? this.parameterIndex(pattern.last) : -1;
    if (gathered >= 0 && this.rule.type.members[gathered].type.kind === TypeKind.Varargs) {
      this.operands[gathered] = this.flattened(pattern.children[1], node);
      return this.operands[gathered][0] !== node;
    }
    const hasSameForm = pattern.kind === node.kind || (isCall(pattern.kind) && isCall(node.kind));
    return (
      hasSameForm &&
      pattern.children.length === node.children.length &&
      pattern.children.every((part, place) => this.matches(part, node.children[place]))
    );
  }
}

/** Applies the newest term-rewriting template or macro whose pattern fits a checked node. */
export function applyRewriteRules(context: Context, node: Node): Node {
  if (!(context.frame.settings.switches & Switch.Patterns)) return node;
  const active = context.checker.rewriting;
  for (const rule of context.module.rewriteRules.toReversed()) {
    const pattern = context.checker.routines.get(rule)?.node.children[RoutinePart.Pattern];
    const match = new PatternMatch(rule);
    if (!pattern || active.has(rule) || context.owner === rule || !match.matches(pattern, node)) continue;
    const operands = match.operands.flat();
    const call = tree(NodeKind.Call, node.position, [symbolNode(rule, node.position), ...operands]);
    active.add(rule);
    try {
      const rewritten = tryCall(new CallSite(context, call, operands.map(Argument.of), node.type, Mode.None), [rule]);
      if (rewritten && sameType(typeOf(rewritten), typeOf(node))) return rewritten;
    } finally {
      active.delete(rule);
    }
  }
  return node;
}
