/** A forward pass over a checked tree that keeps the facts which hold on every path. */
import { isCall, NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import { SymbolFlag, type Symbol } from "../model/symbol.ts";
import { typeOf } from "../model/type-queries.ts";
import { TypeKind } from "../model/type.ts";
import { forEachNode, intrinsicOf, operandsOf, pathPrefix, routineOf, skipWrappers, storageOf } from "./trees.ts";

/** Absent where no path arrives. A set is never changed once made. */
type Facts = ReadonlySet<string> | undefined;

function meet(first: Facts, second: Facts): Facts {
  if (!first || !second || first === second) return first ?? second;
  return new Set([...first].filter((fact) => second.has(fact)));
}

interface Exit {
  readonly label: Symbol | undefined;
  facts: Facts;
}

/** The variables that a node itself may change: by assignment, or as a `var` argument. */
function changedBy(node: Node): Symbol[] {
  const isChanged = (operand: Node): boolean => typeOf(operand).kind === TypeKind.Var;
  const targets = isCall(node.kind) ? node.children.slice(1).filter(isChanged) : [];
  if (node.kind === NodeKind.Asgn) targets.push(node.children[0]);
  return targets.flatMap((target) => storageOf(target).root ?? []);
}

export abstract class Flow {
  private facts: Facts = new Set();
  private returned: Facts = undefined;
  private readonly exits: Exit[] = [];

  /** Visits a node that is not a control structure. An override calls this one to visit the operands. */
  protected visitPlain(node: Node): void {
    for (const operand of operandsOf(node)) this.visit(operand);
  }

  /** Learns from a condition that has no `not`, `and` or `or` at its top. */
  protected assumePlain(_condition: Node, _holds: boolean): void {}

  /** Learns that a `case` over `selector` has taken `branch`. */
  protected assumeBranch(_selector: Node, _statement: Node, _branch: Node): void {}

  /** Whether facts describe values, so that a change of a variable ends those about it. */
  protected abstract readonly factsExpire: boolean;

  /** Anything holds in code that is never reached. */
  protected knows(fact: string): boolean {
    return this.facts?.has(fact) ?? true;
  }

  protected get isReachable(): boolean {
    return this.facts !== undefined;
  }

  protected learn(...facts: string[]): void {
    if (this.facts && facts.length > 0) this.facts = new Set([...this.facts, ...facts]);
  }

  protected forgetChangesOf(node: Node): void {
    for (const variable of this.factsExpire ? changedBy(node) : []) {
      const prefix = pathPrefix(variable);
      if (this.facts) this.facts = new Set([...this.facts].filter((fact) => !fact.includes(prefix)));
    }
  }

  /** Afterwards, the facts are those that hold wherever the body returns. */
  protected run(body: Node): void {
    this.visit(body);
    this.facts = meet(this.facts, this.returned);
  }

  protected visit(node: Node): void {
    switch (node.kind) {
      case NodeKind.IfStmt:
      case NodeKind.IfExpr:
      case NodeKind.WhenStmt:
        return this.visitBranches(node, node.children);
      case NodeKind.CaseStmt:
        this.visit(node.children[0]);
        return this.visitBranches(node, node.children.slice(1));
      case NodeKind.WhileStmt:
      case NodeKind.ForStmt:
        return this.visitLoop(node);
      case NodeKind.BlockStmt:
      case NodeKind.BlockExpr: {
        const [label, body] = node.children;
        const broken = this.withExit(label.kind === NodeKind.Sym ? label.symbol : undefined, body);
        this.facts = meet(this.facts, broken);
        return;
      }
      case NodeKind.TryStmt:
        return this.visitTry(node);
      case NodeKind.Defer:
        return this.aside(() => this.visit(node.last));
      case NodeKind.BreakStmt: {
        const label = node.last.kind === NodeKind.Sym ? node.last.symbol : undefined;
        const exit = this.exits.findLast((candidate) => !label || candidate.label === label);
        if (exit) exit.facts = meet(exit.facts, this.facts);
        break;
      }
      case NodeKind.ReturnStmt:
        this.visit(node.last);
        this.returned = meet(this.returned, this.facts);
        break;
      case NodeKind.RaiseStmt:
        this.visit(node.last);
        break;
      case NodeKind.ContinueStmt:
        break;
      default:
        if (intrinsicOf(node) === "and" || intrinsicOf(node) === "or") return this.visitShortCircuit(node);
        this.visitPlain(node);
        if (!isCall(node.kind) || !routineOf(node.children[0])?.has(SymbolFlag.NoReturn)) return;
    }
    this.facts = undefined;
  }

  /** Runs a visit whose findings do not hold afterwards. */
  private aside(work: () => void): void {
    const before = this.facts;
    work();
    this.facts = before;
  }

  private assume(written: Node, holds: boolean): void {
    const condition = skipWrappers(written);
    const intrinsic = intrinsicOf(condition);
    if (intrinsic === "not") this.assume(condition.last, !holds);
    else if (intrinsic === (holds ? "and" : "or"))
      condition.children.slice(1).forEach((part) => this.assume(part, holds));
    else this.assumePlain(condition, holds);
  }

  private visitShortCircuit(node: Node): void {
    const [, left, right] = node.children;
    this.visit(left);
    const before = this.facts;
    this.assume(left, intrinsicOf(node) === "and");
    this.visit(right);
    this.facts = meet(before, this.facts);
  }

  private visitBranches(statement: Node, branches: readonly Node[]): void {
    const selector = statement.kind === NodeKind.CaseStmt ? statement.children[0] : undefined;
    let after: Facts = undefined;
    let isExhaustive = selector !== undefined;
    for (const branch of branches) {
      const condition =
        branch.kind !== NodeKind.OfBranch && branch.children.length > 1 ? branch.children[0] : undefined;
      if (condition) this.visit(condition);
      this.aside(() => {
        if (selector) this.assumeBranch(selector, statement, branch);
        if (condition) this.assume(condition, true);
        this.visit(branch.last);
        after = meet(after, this.facts);
      });
      if (condition) this.assume(condition, false);
      if (branch.kind !== NodeKind.OfBranch) isExhaustive = !condition;
    }
    this.facts = isExhaustive ? after : meet(after, this.facts);
  }

  /** Visits a body that `break` can leave, and gives the facts at those breaks. */
  private withExit(label: Symbol | undefined, body: Node): Facts {
    const exit: Exit = { label, facts: undefined };
    this.exits.push(exit);
    this.visit(body);
    this.exits.pop();
    return exit.facts;
  }

  private forgetChangesWithin(root: Node): void {
    if (this.factsExpire) forEachNode(root, (node) => this.forgetChangesOf(node));
  }

  private visitLoop(loop: Node): void {
    const [header, body] = loop.children.slice(-2);
    const isWhile = loop.kind === NodeKind.WhileStmt;
    this.forgetChangesWithin(body);
    this.visit(header);
    const entry = this.facts;
    if (isWhile) this.assume(header, true);
    const broken = this.withExit(undefined, body);
    const isEndless = isWhile && header.kind === NodeKind.IntLit && header.integer !== 0n;
    this.facts = isEndless ? undefined : entry;
    if (isWhile) this.assume(header, false);
    this.facts = meet(this.facts, broken);
  }

  private visitTry(statement: Node): void {
    const [body, ...branches] = statement.children;
    const entry = this.facts;
    this.visit(body);
    let after = this.facts;
    for (const branch of branches) {
      // An exception may leave the body at any point.
      this.facts = entry;
      this.forgetChangesWithin(body);
      if (branch.kind === NodeKind.Finally && after) this.facts = after;
      this.visit(branch.last);
      after = branch.kind === NodeKind.Finally ? after && this.facts : meet(after, this.facts);
    }
    this.facts = after;
  }
}
