import { symbolNode } from "../../sem/model/literals.ts";
import { isRoutine, SymbolFlag, SymbolKind, type Symbol } from "../../sem/model/symbol.ts";
import { isView, typeOf } from "../../sem/model/type-queries.ts";
import { TypeKind } from "../../sem/model/type.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import { emptyNode, tree, type Node } from "../../syntax/node.ts";
import type { Machine } from "../machine.ts";
import { fault, type Site } from "../runtime/faults.ts";
import { construct, helper } from "../runtime/index.ts";
import type { Run } from "../runtime/procedures.ts";
import { isAggregate } from "../type-facts.ts";
import { hookFor } from "./calls.ts";
import { defaultValue, expression } from "./expressions.ts";
import { statement } from "./statements.ts";
import { Frame, Scope, Translator, type Code } from "./translator.ts";

export const isClosureIterator = (routine: Symbol): boolean =>
  routine.kind === SymbolKind.Iterator && routine.type.convention === "closure";

/** Runs an expression or a statement that the checker has asked for. */
export function runTree(machine: Machine, node: Node): unknown {
  const translator = new Translator(machine);
  const body = translator.capture(() => {
    if (typeOf(node).kind === TypeKind.Void) statement(translator, node);
    else translator.emit(`return ${expression(translator, node)};`);
  });
  return translator.link(`const d=0;${translator.scope.frame.declarations}${body}`);
}

/** The function for a routine that captures nothing. For a closure iterator, it makes an instance. */
export function translateRoutine(machine: Machine, routine: Symbol, site: Site): Run {
  const isBuiltIn = routine.intrinsic !== undefined || hookFor(machine, routine) !== undefined;
  const body = isBuiltIn ? forwardingBody(routine) : machine.services.bodyOf(routine);
  // The body of a foreign routine may stand in for it at compile time, unless it is only documentation.
  if (!body || (routine.has(SymbolFlag.ImportC) && isBlank(body))) {
    const reason = routine.has(SymbolFlag.ImportC)
      ? "cannot 'importc' variable at compile time;"
      : "cannot evaluate at compile time:";
    fault(site, `${reason} ${routine.name.text}`);
  }
  const translator = new Translator(machine);
  return translator.link(`return ${routineFunction(translator, routine, body, new Frame(), undefined)}`);
}

const isBlank = (body: Node): boolean =>
  body.isEmpty ||
  body.kind === NodeKind.CommentStmt ||
  (body.kind === NodeKind.StmtList && body.children.every(isBlank));

/** A body for a built-in routine that is used as a value. */
function forwardingBody(routine: Symbol): Node {
  const { position, type } = routine;
  const operands = [routine, ...type.members].map((symbol) => symbolNode(symbol, position));
  return tree(NodeKind.Call, position, operands, type.result);
}

/** The `Procedure` of a routine: a constant, or for a closure a variable of the function around it. */
export function procedureCode(translator: Translator, routine: Symbol): Code {
  const { machine } = translator;
  const { owner } = routine;
  const mayCapture = routine.type.convention === "closure" && owner !== undefined && isRoutine(owner.kind);
  const home = mayCapture
    ? (translator.reach((scope) => scope.routine === owner) ?? translator.reach((scope) => !scope.routine))
    : undefined;
  const known = home?.procedures.get(routine);
  if (known) return known;
  const body = home && machine.services.bodyOf(routine);
  if (!home || !body) return translator.constant(machine.procedureOf(routine));

  const name = translator.freshName("p");
  home.procedures.set(routine, name);
  const frame = new Frame();
  const code = routineFunction(translator, routine, body, frame, home);
  home.frame.nested += `const ${name}=${construct("Procedure", translator.constant(routine), code, `${frame.captures}`)};`;
  return name;
}

/** Translates a body in the current scope, which holds the parameters already. */
export function routineBody(translator: Translator, body: Node): string {
  const { scope } = translator;
  scope.exit = translator.freshName("exit");
  const statements = translator.capture(() => statement(translator, body));
  const copies = [...scope.capturedParameters]
    .filter((parameter) => isAggregate(parameter.type))
    .map((parameter) => {
      const code = scope.variables.get(parameter)?.code ?? "";
      return `${code}=${translator.copy(code, parameter.type)};`;
    });
  return `${copies.join("")}${scope.exit}:{${statements}}`;
}

function initialResult(translator: Translator, routine: Symbol): Code {
  const { machine } = translator;
  if (routine.kind !== SymbolKind.Macro) {
    return isView(routine.type.result.kind) ? "null" : defaultValue(translator, routine.type.result);
  }
  return `${translator.constant(() => emptyNode(machine.macroCall?.position ?? routine.position))}()`;
}

/** Each function takes the depth `d` of the call and its site `s`, and then the routine's parameters. */
function routineFunction(
  translator: Translator,
  routine: Symbol,
  body: Node,
  frame: Frame,
  parent: Scope | undefined,
): Code {
  const scope = new Scope(parent, frame, routine);
  const parameters = ["d", "s"];
  for (const member of routine.type.members)
    parameters.push(translator.bind(member, translator.freshName("v"), scope).code);
  const { state } = translator;
  const limit = translator.machine.services.options.limits.evaluationCallDepth;
  const check = `if(d>${limit})${state}.tooDeep(s);if(--${state}.steps<0)${state}.nextRound(s);`;
  let [statements, initial] = ["", ""];
  translator.within({ scope }, () => {
    initial = initialResult(translator, routine);
    if (routine.intrinsic || hookFor(translator.machine, routine)) {
      statements = translator.capture(() => translator.emit(`return ${expression(translator, body)};`));
      return;
    }
    const result = routine.result ? translator.bind(routine.result, translator.local("v")).code : undefined;
    const mayBeUnset = routine.type.result.kind === TypeKind.Var && !isClosureIterator(routine);
    const returned = `${result ?? initial}${mayBeUnset ? `??${helper("nilAccess", "s")}` : ""}`;
    statements = `${result ? `${result}=${initial};` : ""}${routineBody(translator, body)}return ${returned};`;
  });
  const guarded = `try{${statements}}catch(e){throw ${helper("leaving", "e", "s")}}`;
  if (!isClosureIterator(routine)) return `function(${parameters.join()}){${check}${frame.declarations}${guarded}}`;

  const resume = `(...values)=>{[${parameters.join()}]=values;${check}}`;
  const instance = helper("iteratorInstance", translator.constant(routine), "body()", resume, `()=>(${initial})`);
  return `function(){let ${parameters.join()};${frame.declarations}function*body(){${guarded}}return ${instance}}`;
}
