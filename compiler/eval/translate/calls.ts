import { isProcedure, SymbolFlag, SymbolKind, type Symbol } from "../../sem/model/symbol.ts";
import { isErased, isOpenArray, isView, typeOf } from "../../sem/model/type-queries.ts";
import { TypeKind, type Type } from "../../sem/model/type.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import type { ByteString } from "../../syntax/source.ts";
import type { Hook, Machine } from "../machine.ts";
import { dispatcherOf } from "../methods.ts";
import { List, Text } from "../runtime/containers.ts";
import { construct, helper } from "../runtime/index.ts";
import { fieldKey } from "../shapes.ts";
import { isAggregate, storedType, storedTypeOf } from "../type-facts.ts";
import { roundTo } from "./conversions.ts";
import { expression, expressions, text, value } from "./expressions.ts";
import { intrinsicCall } from "./intrinsics.ts";
import { procedureCode } from "./routines.ts";
import type { Code, Translator } from "./translator.ts";

/** The host function that stands in for a routine: the one that it names, or the one for its C name. */
export function hookFor(machine: Machine, routine: Symbol): Hook | undefined {
  const { compileTimeHook, externalName } = routine.attributes;
  if (compileTimeHook !== undefined) return machine.hookNamed(compileTimeHook);
  return routine.has(SymbolFlag.ImportC) ? machine.hookNamed(`c.${externalName ?? routine.name.text}`) : undefined;
}

/** An aggregate is passed without a copy, unless the parameter is a `sink`. */
export function argumentCodes(translator: Translator, node: Node): (() => Code)[] {
  const { members } = storedTypeOf(node.children[0]);
  return members.map((parameter, index) => () => {
    const argument = node.children[index + 1];
    const isPassed = !isErased(parameter.type) || parameter.type.kind === TypeKind.Static;
    if (!isPassed || !argument.type) return "null";
    const isSink = parameter.has(SymbolFlag.Sink);
    // A routine may move items out of a `sink` open array, so it gets a copy of what is behind it.
    const isBehind = isSink && isOpenArray(parameter.type.kind) && argument.kind === NodeKind.HiddenStdConv;
    return value(translator, isBehind ? argument.last : argument, isSink);
  });
}

export function call(translator: Translator, node: Node, bindsStatically = false): Code {
  const { machine } = translator;
  const callee = node.children[0];
  const routine = callee.kind === NodeKind.Sym && isProcedure(callee.symbol.kind) ? callee.symbol : undefined;
  if (routine?.intrinsic) return intrinsicCall(translator, routine.intrinsic, node);
  const hook = routine && hookFor(machine, routine);
  if (hook) return hookCall(translator, hook, node);

  const site = translator.site(node);
  const target = (): Code => {
    if (!routine) {
      return `(${expression(translator, callee)}??${helper("fault", site, '"attempt to call nil closure"')})`;
    }
    const dispatches = routine.kind === SymbolKind.Method && !bindsStatically;
    return dispatches ? translator.constant(dispatcherOf(machine, routine)) : procedureCode(translator, routine);
  };
  const [procedure, ...operands] = translator.inOrder([target, ...argumentCodes(translator, node)]);
  return `${procedure}.run(${["d+1", site, ...operands].join()})`;
}

/** A hook gets a string as a JavaScript string, and a list as an array. */
function hookOperand(translator: Translator, node: Node): Code {
  const { kind, element } = storedTypeOf(node);
  if (kind === TypeKind.String) return text(translator, node);
  const code = expression(translator, node);
  if (kind !== TypeKind.Seq && !isOpenArray(kind)) return code;
  const items = helper("itemsOf", code, translator.site(node));
  return storedType(element).kind === TypeKind.String ? `${items}.map(item=>item.text)` : items;
}

/** The reverse, for what a hook returns. It gives a tuple or an object as an array of its fields. */
function imported(plain: unknown, type: Type): unknown {
  const stored = storedType(type);
  switch (stored.kind) {
    case TypeKind.String:
      return new Text(plain as ByteString);
    case TypeKind.Seq:
      return new List((plain as unknown[]).map((item) => imported(item, stored.element)));
    case TypeKind.Tuple:
    case TypeKind.Object:
      return Object.fromEntries(
        stored.members.map((field, index) => [
          fieldKey(stored, field),
          imported((plain as unknown[])[index], field.type),
        ]),
      );
    default:
      return plain;
  }
}

function hookCall(translator: Translator, hook: Hook, node: Node): Code {
  const operands = expressions(translator, node.children.slice(1), hookOperand);
  const code = `${translator.constant(hook)}(${[translator.site(node), ...operands].join()})`;
  const type = typeOf(node);
  if (storedType(type).kind === TypeKind.String) return construct("Text", code);
  if (isView(type.kind) || !isAggregate(type)) return roundTo(code, type);
  return `${translator.constant(imported)}(${code},${translator.constant(type)})`;
}
