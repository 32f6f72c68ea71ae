import { SymbolKind } from "../../sem/model/symbol.ts";
import { typeOf } from "../../sem/model/type-queries.ts";
import { TypeKind } from "../../sem/model/type.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import { tree, type Node } from "../../syntax/node.ts";
import { ConstantWriter } from "../constants.ts";
import { macroView } from "../macro-view.ts";
import { runMacro, staticTypeOf } from "../macros.ts";
import { expression, expressions } from "./expressions.ts";
import type { Code, Translator } from "./translator.ts";

/** The code that expands the call of a template or a macro, whose arguments are values. */
export function getAst(translator: Translator, call: Node): Code {
  const { machine } = translator;
  const { position } = call;
  const [callee, ...operands] = call.children;
  const routine = callee.symbol;
  const isMacro = routine.kind === SymbolKind.Macro;
  // The items of a `varargs` need not have one type, so each is evaluated by itself.
  const isPacked = (operand: Node, index: number): boolean =>
    routine.type.members[index]?.type.kind === TypeKind.Varargs &&
    (operand.kind === NodeKind.Bracket || operand.kind === NodeKind.ArgList);
  const parts = operands.flatMap((operand, index) => (isPacked(operand, index) ? operand.children : [operand]));
  const site = translator.site(call);

  const expand = (depth: number, values: unknown[]): Node => {
    let next = 0;
    const trees = operands.map((operand, index) => {
      const keepsValue = isMacro && staticTypeOf(routine.type.members[index]) !== undefined;
      const writer = new ConstantWriter(machine, position, !keepsValue);
      const write = (part: Node): Node => {
        const value = values[next++];
        return part.type ? writer.write(value, typeOf(part)) : part;
      };
      if (!isPacked(operand, index)) return write(operand);
      const items = operand.children.map(write);
      // A list that a macro got as its own `varargs` is passed on whole.
      return items.length === 1 && items[0].kind === operand.kind ? items[0] : tree(operand.kind, position, items);
    });
    // The expansion shares nodes with the template and the arguments, and the macro may change any of them.
    if (!isMacro) return macroView(machine.services, machine.services.expandTemplate(routine, trees, position), true);
    return runMacro(machine, routine, trees, tree(NodeKind.Call, position, [callee, ...trees]), depth, site);
  };
  // A default value of an `untyped` parameter is a tree, and not a value.
  const values = expressions(translator, parts, (_, part) => (part.type ? expression(translator, part) : "null"));
  return `${translator.constant(expand)}(d+1,[${values.join()}])`;
}
