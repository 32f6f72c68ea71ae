/** `$` for enums, and for the other types that a variant's tag can have. */
import { convert, integer, less, operation, plus, signatureOf, text } from "../ir/build.ts";
import { Label, type Expression, type SwitchCase } from "../ir/ir.ts";
import { charType, int64Type, intType, stringType } from "../sem/model/builtin-types.ts";
import { TypeKind } from "../sem/model/type.ts";
import type { Builder } from "./builder.ts";

/** A new string, which the caller owns. */
export function ordinalText(builder: Builder, value: Expression): Expression {
  const { type } = value;
  const routine = builder.lowering.derive(
    { verb: "text", type },
    () => signatureOf({ value: type }, stringType),
    type.kind === TypeKind.Enum || type.kind === TypeKind.Bool ? nameOfField : spell,
  );
  return builder.invoke(routine, [value]);
}

function nameOfField(builder: Builder, value: Expression): Expression {
  const fields = [
    ...new Map(value.type.members.toReversed().map((field) => [field.ordinal, field])).values(),
  ].reverse();
  const cases = fields.map(({ ordinal }): SwitchCase => ({ low: ordinal, high: ordinal, label: new Label() }));
  const invalid = new Label();
  builder.emit({ kind: "switch", source: value, cases, label: invalid });
  for (const [at, field] of fields.entries()) {
    builder.place(cases[at].label);
    builder.return(text(field.value?.text ?? field.name.text, stringType));
  }
  builder.place(invalid);
  return builder.runtime("nimInvalidEnumText", convert(value, int64Type));
}

/** A character, or the digits of a number. No tag is negative. */
function spell(builder: Builder, value: Expression): Expression {
  const result = builder.copyOf(text("", stringType));
  let last = value;
  if (value.type.kind !== TypeKind.Char) {
    const [number, ten] = [convert(value, intType), integer(10)];
    const leading = convert(operation("divide", intType, number, ten), value.type);
    builder.when(less(integer(9), number), () => builder.assign(result, ordinalText(builder, leading)));
    last = convert(plus(operation("remainder", intType, number, ten), integer("0".charCodeAt(0))), charType);
  }
  builder.runtime("nimAppendChar", result, last);
  return result;
}
