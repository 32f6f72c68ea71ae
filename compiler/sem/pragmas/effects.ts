import { fail } from "../../diagnostics/diagnostic.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import type { Context } from "../context.ts";
import { SymbolFlag } from "../model/symbol.ts";
import { skipPointers } from "../model/type-queries.ts";
import { typeText } from "../model/type-text.ts";
import { TypeFlag, TypeKind, type Type } from "../model/type.ts";
import { requireName, writtenName } from "../scopes/names.ts";
import { isPattern } from "../types/patterns.ts";
import { typeFrom } from "../types/type-expressions.ts";
import { isConvention, type Pragma } from "./words.ts";

export const listItems = (operands: readonly Node[]): Node[] =>
  operands.flatMap((operand) =>
    operand.kind === NodeKind.Bracket || operand.kind === NodeKind.Curly ? operand.children : [operand],
  );

export function effectTypes(context: Context, { operands, node }: Pragma): Type[] {
  if (operands.length === 0) fail(node.position, "a list of types is expected, such as '[]'");
  return listItems(operands).flatMap((written) => {
    const type = skipPointers(typeFrom(context, written));
    if (type.kind !== TypeKind.Object && type.kind !== TypeKind.Void && !isPattern(type))
      fail(written.position, `invalid type for raises/tags list: '${typeText(type)}'`);
    return type.kind === TypeKind.Void ? [] : [type];
  });
}

/** Applies a pragma that is part of a proc type. Returns whether it was one. */
export function applySignaturePragma(context: Context, type: Type, pragma: Pragma): boolean {
  const { word } = pragma;
  if (isConvention(word)) {
    type.convention = word;
    type.flags |= TypeFlag.ExplicitConvention;
  } else if (word === "raises" || word === "tags" || word === "forbids")
    type.effects = { ...type.effects, [word]: effectTypes(context, pragma) };
  else if (word === "nosideeffect") type.flags |= TypeFlag.NoSideEffect;
  else if (word === "gcsafe" || word === "thread") {
    type.flags |= TypeFlag.GcSafe;
    if (word === "thread" && type.convention === "closure" && !type.has(TypeFlag.ExplicitConvention))
      type.convention = "nimcall";
  } else if (word === "varargs") type.flags |= TypeFlag.CVarargs;
  else if (word === "effectsof") {
    for (const written of listItems(pragma.operands)) {
      const parameter = type.members.find(
        ({ name }) => writtenName(name).key === writtenName(requireName(written)).key,
      );
      if (!parameter) fail(written.position, `'${requireName(written).text}' is not a parameter`);
      parameter.flags |= SymbolFlag.EffectsOf;
    }
  } else return false;
  return true;
}
