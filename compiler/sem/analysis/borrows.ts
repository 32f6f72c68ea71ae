/** The borrow rules of `{.experimental: "views".}`. They go by the order of the text, not by control flow. */
import { fail } from "../../diagnostics/diagnostic.ts";
import { isCall, NodeKind } from "../../syntax/node-kind.ts";
import { itemValue, type Node } from "../../syntax/node.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../model/symbol.ts";
import { isView, typeOf } from "../model/type-queries.ts";
import { TypeKind } from "../model/type.ts";
import { declaredSymbols, holdsView, operandsOf, skipWrappers, storageOf } from "./trees.ts";

interface Borrow {
  readonly view: Symbol;
  readonly source: Symbol;
  readonly isOnHeap: boolean;
  readonly node: Node;
  readonly time: number;
}

interface Mutation {
  readonly variable: Symbol;
  readonly node: Node;
  readonly time: number;
}

const opensScope = ({ kind }: Node): boolean =>
  kind === NodeKind.BlockStmt ||
  kind === NodeKind.ElifBranch ||
  kind === NodeKind.OfBranch ||
  kind === NodeKind.Else ||
  kind === NodeKind.WhileStmt ||
  kind === NodeKind.ForStmt;

const isImmutable = ({ kind, type }: Symbol): boolean =>
  (kind === SymbolKind.Let || kind === SymbolKind.Parameter) && type.kind !== TypeKind.Var;

/** What a body does to its variables, by an abstract time that grows with each node. */
class Timeline {
  readonly borrows: Borrow[] = [];
  readonly mutations: Mutation[] = [];
  readonly lastUse = new Map<Symbol, number>();
  readonly scopeEnd = new Map<Symbol, number>();
  private declared: Symbol[] = [];
  private time = 0;

  visit(node: Node): void {
    const outer = this.declared;
    if (opensScope(node)) this.declared = [];
    for (const operand of operandsOf(node)) this.visit(operand);
    this.time++;
    if (opensScope(node)) for (const variable of this.declared) this.scopeEnd.set(variable, this.time);
    this.declared = outer;

    if (node.kind === NodeKind.Sym) this.lastUse.set(node.symbol, this.time);
    else if (node.kind === NodeKind.IdentDefs || node.kind === NodeKind.VarTuple) {
      for (const variable of declaredSymbols(node)) {
        this.declared.push(variable);
        if (holdsView(variable.type)) this.borrow(variable, node.last);
      }
    } else if (node.kind === NodeKind.Asgn) {
      const [target, value] = node.children;
      const { root } = storageOf(target);
      if (root && holdsView(typeOf(target))) this.borrow(root, value);
      else this.mutate(target);
    } else if (isCall(node.kind) && !isView(typeOf(node).kind)) {
      for (const operand of node.children.slice(1)) if (typeOf(operand).kind === TypeKind.Var) this.mutate(operand);
    }
  }

  private borrow(view: Symbol, value: Node): void {
    const node = skipWrappers(value);
    if (node.kind === NodeKind.ObjConstr || node.kind === NodeKind.TupleConstr) {
      // Nim does not follow a result's borrows into a constructor, and programs rely on that.
      if (view.kind === SymbolKind.Result) return;
      const items = node.children.map(itemValue);
      return items.filter((item) => holdsView(typeOf(item))).forEach((item) => this.borrow(view, item));
    }
    const { root, isOnHeap } = storageOf(node);
    if (root && root !== view) this.borrows.push({ view, source: root, isOnHeap, node, time: this.time });
  }

  private mutate(node: Node): void {
    const { root } = storageOf(node);
    if (root) this.mutations.push({ variable: root, node, time: this.time });
  }
}

function checkResultBorrow(timeline: Timeline, borrow: Borrow, source: Symbol, seen: Set<Symbol>): void {
  if (seen.has(source) || source.has(SymbolFlag.Global)) return;
  seen.add(source);
  const isLocalView =
    source.kind !== SymbolKind.Parameter && (holdsView(source.type) || source.kind === SymbolKind.ForVariable);
  if (isLocalView) {
    for (const inner of timeline.borrows) {
      if (inner.view === source && !inner.isOnHeap) checkResultBorrow(timeline, borrow, inner.source, seen);
    }
  } else if (source.kind !== SymbolKind.Parameter || source.index > 0) {
    fail(borrow.node.position, "'result' must borrow from the first parameter");
  }
}

export function checkBorrows(body: Node): void {
  const timeline = new Timeline();
  timeline.visit(body);
  for (const borrow of timeline.borrows) {
    const { view, source, isOnHeap, time } = borrow;
    if (view.kind === SymbolKind.Result) {
      if (!isOnHeap) checkResultBorrow(timeline, borrow, source, new Set());
      continue;
    }
    const end = timeline.lastUse.get(view) ?? time;
    const [viewName, sourceName] = [view.name.text, source.name.text];
    const mutation = timeline.mutations.find((each) => each.variable === source && time < each.time && each.time < end);
    if (mutation) {
      const note = `the mutation is on line ${mutation.node.position.line}`;
      fail(view.position, `cannot borrow ${viewName}; what it borrows from is potentially mutated`, note);
    }
    const isWrittenThrough =
      view.type.kind === TypeKind.Var && timeline.mutations.some((each) => each.variable === view);
    if (isWrittenThrough && !isOnHeap && isImmutable(source)) {
      fail(
        view.position,
        `'${viewName}' borrows from the immutable location '${sourceName}' and attempts to mutate it`,
      );
    }
    if (!holdsView(source.type) && (timeline.scopeEnd.get(source) ?? end) < end) {
      fail(view.position, `'${viewName}' borrows from location '${sourceName}' which does not live long enough`);
    }
  }
}
