import type { Symbol } from "../sem/model/symbol.ts";
import { typeOf } from "../sem/model/type-queries.ts";
import { NodeKind } from "../syntax/node-kind.ts";
import { copyTree, type Node } from "../syntax/node.ts";
import { constantTree } from "./constants.ts";
import { constantOf } from "./fold.ts";
import { allHooks } from "./hooks/index.ts";
import { Machine, type Hook, type Services } from "./machine.ts";
import { runMacro } from "./macros.ts";
import { runTree, translateRoutine } from "./translate/routines.ts";

/** Runs checked code during the build. Each method throws a `CompileError` for a fault in that code. */
export class Evaluator {
  private readonly machine: Machine;

  constructor(services: Services) {
    this.machine = new Machine(services, { translate: translateRoutine, hooks: allHooks });
  }

  get stateAccesses(): number {
    return this.machine.stateAccesses;
  }

  /** Makes more host functions available to `{.compileTimeHook.}`. */
  addHooks(hooks: Readonly<Record<string, Hook>>): void {
    this.machine.addHooks(hooks);
  }

  /** The constant tree of an expression's value. A `NimNode` comes back as the tree itself. */
  evaluate(expression: Node): Node {
    const constant = constantOf(expression);
    if (constant) return constant.kind === NodeKind.ComesFrom ? copyTree(constant.children[0]) : constant;
    const { machine } = this;
    const { position } = expression;
    return machine.enter(position, () =>
      constantTree(machine, runTree(machine, expression), typeOf(expression), position),
    );
  }

  /** Runs a `static:` block, or the declaration of compile-time variables. */
  execute(statement: Node): void {
    const body = statement.kind === NodeKind.StaticStmt ? statement.last : statement;
    this.machine.enter(statement.position, () => runTree(this.machine, body));
  }

  /** Takes one argument for each parameter: a constant for a `static` one, and otherwise a tree, of which the macro gets a copy. */
  expandMacro(macro: Symbol, argumentNodes: readonly Node[], call: Node): Node {
    const { machine } = this;
    return machine.enter(call.position, () => runMacro(machine, macro, argumentNodes, call, 0, 0));
  }
}
