import { isLambda, isRoutineDefinition, NodeKind } from "../../syntax/node-kind.ts";
import { NodeFlag, type Node } from "../../syntax/node.ts";
import type { Context } from "../context.ts";
import type { Symbol } from "../model/symbol.ts";
import { TypeKind } from "../model/type.ts";

function declaresAnything(node: Node): boolean {
  switch (node.kind) {
    case NodeKind.VarSection:
    case NodeKind.LetSection:
    case NodeKind.ConstSection:
    case NodeKind.TypeSection:
    case NodeKind.ForStmt:
    case NodeKind.ExceptBranch:
    case NodeKind.BlockStmt:
    case NodeKind.BlockExpr:
      return true;
    default:
      if (isLambda(node.kind) || isRoutineDefinition(node.kind)) return true;
      return (node.flags & NodeFlag.Checked) === 0 && node.children.some(declaresAnything);
  }
}

/**
 * A typed argument ends up inside its template's expansion, which is then checked. Checking the argument again each time
 * would double the work with each level of nesting, so it is taken as it is while its meaning cannot have changed.
 */
export class CheckedArguments {
  private readonly marks = new WeakMap<Node, { readonly owner: Symbol; readonly era: number }>();
  private era = 0;

  /** One that declares something is left out, because each of its uses must declare that anew. */
  mark(context: Context, node: Node): Node {
    const { type } = node;
    if (type && type.kind !== TypeKind.Void && type.kind !== TypeKind.Iterable && !declaresAnything(node)) {
      node.flags |= NodeFlag.Checked;
      this.marks.set(node, { owner: context.owner, era: this.era });
    }
    return node;
  }

  /** Called when a symbol gets a successor, which the marked trees may have to name instead. */
  forget(): void {
    this.era++;
  }

  holds(context: Context, node: Node): boolean {
    const mark = node.flags & NodeFlag.Checked ? this.marks.get(node) : undefined;
    return mark?.owner === context.owner && mark.era === this.era;
  }
}
