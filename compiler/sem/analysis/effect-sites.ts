/** The places in a body that can have an effect. Finding them looks into no other routine. */
import { isCall, NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../model/symbol.ts";
import { representationOf, skipPointers, skipView, typeOf } from "../model/type-queries.ts";
import { TypeKind, type Type } from "../model/type.ts";
import { blockPragmas, intrinsicOf, operandsOf, routineOf, skipWrappers } from "./trees.ts";

export type Aspect = "sideEffect" | "gcUnsafe" | "raises" | "tags";

/** What the constructs around a site keep from reaching the routine's callers. */
export interface Shield {
  /** The aspects that `cast` blocks and catch-all handlers hide. */
  readonly hidden: readonly Aspect[];
  readonly caught: readonly Type[];
}

export type Site = { readonly node: Node; readonly shield: Shield } &
  /** `callee` is the routine or variable that the call names, and `routine` the one that it is known to run. */
  (
    | { readonly kind: "call"; readonly type: Type; readonly routine?: Symbol; readonly callee?: Symbol }
    | { readonly kind: "global"; readonly variable: Symbol }
    /** Without a type, a `raise` of whatever is being handled. */
    | { readonly kind: "raises" | "tags"; readonly type: Type | undefined }
  );

const castAspects: Record<string, readonly Aspect[] | undefined> = {
  nosideeffect: ["sideEffect"],
  gcsafe: ["gcUnsafe"],
  raises: ["raises"],
  tags: ["tags"],
  forbids: ["tags"],
};

/** The object type that a type node, a `ref` or an exception value stands for. */
function effectType(node: Node): Type {
  const type = typeOf(node);
  return skipPointers(type.kind === TypeKind.TypeDesc ? type.element : type);
}

const handledTypes = (handler: Node): Type[] =>
  handler.children.slice(0, -1).map((node) => effectType(node.kind === NodeKind.Infix ? node.children[1] : node));

class SiteFinder {
  readonly sites: Site[] = [];
  /** What a bare `raise` raises. Empty where that is not known. */
  private handling: readonly Type[] = [];

  /** Library routines are taken to leave the effects of all their callbacks to the caller. */
  constructor(private readonly isLibrary: boolean) {}

  visit(node: Node, shield: Shield): void {
    // As in Nim, what a `quote` or a `getAst` splices in is not looked at.
    if (isCall(node.kind) && intrinsicOf(node) === "getAst") return;
    switch (node.kind) {
      case NodeKind.Sym: {
        const { symbol } = node;
        // A routine's own `{.compileTime.}` variable is global only in how it is stored.
        const isOwn = symbol.has(SymbolFlag.CompileTime) && symbol.owner?.kind !== SymbolKind.Module;
        const isVariable = (symbol.kind === SymbolKind.Var || symbol.kind === SymbolKind.Let) && !isOwn;
        if (isVariable && symbol.has(SymbolFlag.Global))
          this.sites.push({ kind: "global", node, shield, variable: symbol });
        return;
      }
      case NodeKind.TryStmt:
        return this.visitTry(node, shield);
      case NodeKind.PragmaBlock:
        return this.visitCast(node, shield);
      case NodeKind.RaiseStmt: {
        const types = node.last.isEmpty ? this.handling : [effectType(node.last)];
        for (const type of types.length > 0 ? types : [undefined])
          this.sites.push({ kind: "raises", node, shield, type });
        break;
      }
    }
    for (const operand of operandsOf(node)) this.visit(operand, shield);
    if (isCall(node.kind) && node.type?.kind !== TypeKind.TypeDesc) this.visitCall(node, shield);
  }

  private visitCall(call: Node, shield: Shield): void {
    const [callee, ...operands] = call.children;
    if (
      callee.kind === NodeKind.Sym &&
      (callee.symbol.kind === SymbolKind.Template || callee.symbol.kind === SymbolKind.Macro)
    )
      return;
    this.addCall(callee, call, shield);
    if (intrinsicOf(call)) return;
    skipView(typeOf(callee)).members.forEach((parameter, index) => {
      if (parameter.has(SymbolFlag.EffectsOf) && operands[index])
        this.addCall(operands[index], operands[index], shield);
    });
  }

  private addCall(written: Node, node: Node, shield: Shield): void {
    const callee = skipWrappers(written);
    const isParameter = callee.kind === NodeKind.Sym && callee.symbol.kind === SymbolKind.Parameter;
    if (isParameter && (this.isLibrary || callee.symbol.has(SymbolFlag.EffectsOf))) return;
    const routine = routineOf(callee);
    const type = routine?.type ?? representationOf(skipView(typeOf(callee)));
    if (callee.kind === NodeKind.NilLit || type.kind !== TypeKind.Proc) return;
    // Nim 2.2 follows no call through an instance of a generic proc type, and programs have come to rely on that.
    if (!routine && type.origin) return;
    // Nim tracks no effects through an instance of a generic proc type, and packages rely on that.
    if (!routine && type.origin) return;
    const named = callee.kind === NodeKind.Sym ? callee.symbol : undefined;
    this.sites.push({ kind: "call", node, shield, type, routine, callee: named });
  }

  private visitTry(statement: Node, shield: Shield): void {
    const [body, ...branches] = statement.children;
    const handlers = branches.filter((branch) => branch.kind === NodeKind.ExceptBranch);
    const catchesAll = handlers.some((handler) => handler.children.length === 1);
    const hidden: readonly Aspect[] = catchesAll ? [...shield.hidden, "raises"] : shield.hidden;
    this.visit(body, { hidden, caught: [...shield.caught, ...handlers.flatMap(handledTypes)] });
    const outer = this.handling;
    for (const branch of branches) {
      this.handling = branch.kind === NodeKind.ExceptBranch && this.isLibrary ? handledTypes(branch) : outer;
      this.visit(branch.last, shield);
    }
    this.handling = outer;
  }

  private visitCast(block: Node, shield: Shield): void {
    const hidden = [...shield.hidden];
    for (const { name, operands } of blockPragmas(block)) {
      hidden.push(...(castAspects[name] ?? []));
      if (name !== "raises" && name !== "tags") continue;
      for (const node of operands) this.sites.push({ kind: name, node, shield, type: effectType(node) });
    }
    this.visit(block.last, { hidden, caught: shield.caught });
  }
}

export function findSites(body: Node, isLibrary: boolean): Site[] {
  const finder = new SiteFinder(isLibrary);
  finder.visit(body, { hidden: [], caught: [] });
  return finder.sites;
}
