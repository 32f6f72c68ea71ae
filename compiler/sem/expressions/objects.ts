import { fail } from "../../diagnostics/diagnostic.ts";
import { constantOf } from "../../eval/fold.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import { NodeFlag, tree, type Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import type { Position } from "../../syntax/source.ts";
import { Within, type Context } from "../context.ts";
import { defaultFields, selectBranch } from "../model/default-value.ts";
import { symbolNode, typeNode } from "../model/literals.ts";
import { SymbolFlag, type Symbol } from "../model/symbol.ts";
import { allFields, highOrdinal, lowOrdinal, skipDistinct, typeOf } from "../model/type-queries.ts";
import { typeText } from "../model/type-text.ts";
import { TypeFlag, TypeKind, type Type } from "../model/type.ts";
import { failPrivate } from "../scopes/lookup-errors.ts";
import { requireName } from "../scopes/names.ts";
import { knownValues } from "../statements/case-labels.ts";
import { complete } from "../types/definitions.ts";
import { withBoundClasses } from "../types/patterns.ts";
import { checkAs } from "./dispatch.ts";
import { visibleField } from "./members.ts";
import { noteUse } from "./symbols.ts";

/** Whether a type has no valid value that the program did not spell out. */
export function lacksDefault(context: Context, type: Type): boolean {
  complete(context.checker, type);
  if (type.has(TypeFlag.NotNil | TypeFlag.RequiresInit)) return true;
  if (type.kind === TypeKind.Array || type.kind === TypeKind.Distinct) return lacksDefault(context, type.element);
  const fields =
    type.kind === TypeKind.Tuple ? type.members : type.kind === TypeKind.Object ? activeFields(type, new Map()) : [];
  return fields.some((field) => mustBeGiven(context, field));
}

const mustBeGiven = (context: Context, field: Symbol): boolean =>
  !field.value && (field.has(SymbolFlag.RequiresInit) || lacksDefault(context, field.type));

export function requireDefault(context: Context, type: Type, position: Position): void {
  if (lacksDefault(context, type))
    context.checker.reportIn(
      context,
      "warning",
      "UnsafeDefault",
      position,
      `The '${typeText(type)}' type doesn't have a valid default value`,
    );
}

const fieldsIn = (record: Node): Symbol[] =>
  record.kind === NodeKind.Sym
    ? [record.symbol]
    : record.kind === NodeKind.OfBranch || record.kind === NodeKind.Else
      ? fieldsIn(record.last)
      : record.children.flatMap(fieldsIn);

/** The fields that exist for the given discriminants. A variant whose discriminant is not a constant adds none. */
function activeFields(type: Type, given: ReadonlyMap<Symbol, Node>): Symbol[] {
  const visit = (record: Node): Symbol[] => {
    if (record.kind !== NodeKind.RecCase)
      return record.kind === NodeKind.Sym ? [record.symbol] : record.children.flatMap(visit);
    const tag = record.children[0].symbol;
    const value = given.get(tag) ?? tag.value;
    const ordinal = value ? constantOf(value)?.integer : 0n;
    const branch = ordinal === undefined ? undefined : selectBranch(record, ordinal);
    return [tag, ...(branch ? visit(branch.last) : [])];
  };
  return [...(type.parent ? activeFields(type.parent, given) : []), ...(type.record ? visit(type.record) : [])];
}

/** The values that a discriminant may have, as far as the checker can tell. */
function possibleValues(context: Context, tag: Symbol, value: Node | undefined): bigint[] {
  const constant = value ? constantOf(value) : tag.value;
  if (constant || !value) return [constant?.integer ?? 0n];
  const source = value.kind === NodeKind.HiddenStdConv || value.kind === NodeKind.HiddenSubConv ? value.last : value;
  const known = source.kind === NodeKind.Sym ? knownValues(context, source.symbol) : undefined;
  if (known) return known;
  const type = typeOf(source).kind === TypeKind.Range ? typeOf(source) : tag.type;
  const [low, high] = [lowOrdinal(type, context.target), highOrdinal(type, context.target)];
  return type.kind === TypeKind.Enum
    ? type.members.map((field) => field.ordinal)
    : Array.from({ length: Number(high - low) + 1 }, (_, offset) => low + BigInt(offset));
}

/** A field of a variant can be given only where its discriminant is sure to select it. */
function verifyBranches(context: Context, record: Node, given: ReadonlyMap<Symbol, Node>, position: Position): void {
  if (record.kind === NodeKind.RecList)
    for (const child of record.children) verifyBranches(context, child, given, position);
  if (record.kind !== NodeKind.RecCase) return;
  const tag = record.children[0].symbol;
  const used = record.children.slice(1).flatMap((branch) => {
    const field = fieldsIn(branch).find((member) => given.has(member));
    return field ? [{ branch, field }] : [];
  });
  const value = given.get(tag);
  const selected =
    value && !constantOf(value)
      ? new Set(possibleValues(context, tag, value).map((ordinal) => selectBranch(record, ordinal)))
      : undefined;
  if (
    selected &&
    [...selected].some((branch) => branch && fieldsIn(branch).some((field) => field.value && !given.has(field)))
  ) {
    fail(
      position,
      "branch initialization with a runtime discriminator is not supported for a branch whose fields have default values.",
    );
  }
  const required = [...(selected ?? [])]
    .flatMap((branch) => (branch ? fieldsIn(branch) : []))
    .find((field) => !given.has(field) && mustBeGiven(context, field));
  if (required)
    fail(
      position,
      `the discriminator '${tag.name.text}' may select the field '${required.name.text}', which must be initialized`,
    );
  if (used.length === 0) {
    const active = selected ? undefined : selectBranch(record, possibleValues(context, tag, value)[0]);
    return active && verifyBranches(context, active.last, given, position);
  }
  const [{ branch, field }, other] = used;
  if (other)
    fail(
      position,
      `The fields '${field.name.text}' and '${other.field.name.text}' cannot be initialized together, because they are from conflicting branches in the case object.`,
    );
  if (!value && !tag.value)
    fail(
      position,
      `cannot prove that it's safe to initialize '${field.name.text}' without a value for the discriminator '${tag.name.text}'`,
    );
  const isTrusted = value && !constantOf(value) && context.isWithin(Within.UncheckedAssign);
  if (!isTrusted && possibleValues(context, tag, value).some((ordinal) => selectBranch(record, ordinal) !== branch)) {
    const message =
      value && !constantOf(value)
        ? `cannot prove that it's safe to initialize '${field.name.text}' with the runtime value for the discriminator '${tag.name.text}'`
        : `a case selecting discriminator '${tag.name.text}' with value '${value ? printNode(value) : "default"}' appears in the object construction, but the field '${field.name.text}' is in conflict with this value.`;
    fail(value && !constantOf(value) ? value.position : position, message);
  }
  verifyBranches(context, branch.last, given, position);
}

export function checkObjectConstruction(context: Context, named: Type, node: Node): Node {
  const { position } = node;
  const type = withBoundClasses(context, named, position);
  const stored = node.type ? skipDistinct(type) : type;
  const object = complete(
    context.checker,
    complete(context.checker, stored).kind === TypeKind.Ref ? stored.element : stored,
  );
  if (object.kind !== TypeKind.Object) {
    fail(
      position,
      object.kind === TypeKind.Generic || object.kind === TypeKind.Invocation
        ? `cannot instantiate: '${typeText(type)}'; its generic arguments must be given`
        : `object constructor needs an object type, but got '${typeText(type)}'`,
    );
  }
  const given = new Map<Symbol, Node>();
  const entries = node.children.slice(1).map((entry) => {
    if (entry.kind !== NodeKind.ExprColonExpr) fail(entry.position, "incorrect object construction syntax");
    const [member, written] = entry.children;
    const name = requireName(member);
    const field = visibleField(context, object, member, node);
    if (!field) {
      const hidden = allFields(object).find((other) => other.name.key === name.key);
      return hidden
        ? failPrivate(entry.position, hidden)
        : fail(entry.position, `undeclared field: '${name.text}' for type ${typeText(type)}`);
    }
    if (given.has(field)) fail(entry.position, `field initialized twice: '${name.text}'`);
    noteUse(context, field, entry.position);
    const value = checkAs(context, written, complete(context.checker, field.type));
    given.set(field, (field.has(SymbolFlag.Discriminant) ? constantOf(value) : undefined) ?? value);
    return tree(NodeKind.ExprColonExpr, entry.position, [symbolNode(field, member.position), value]);
  });
  for (let part: Type | undefined = object; part; part = part.parent)
    if (part.record) verifyBranches(context, part.record, given, position);
  const missing = activeFields(object, given).filter(
    (field) =>
      !given.has(field) && (mustBeGiven(context, field) || (object.has(TypeFlag.RequiresInit) && !field.value)),
  );
  if (missing.length > 0 && !node.type) {
    fail(
      position,
      `The ${typeText(type)} type requires the following fields to be initialized: ${missing.map((field) => field.name.text).join(", ")}.`,
    );
  }
  const defaults = defaultFields(object, context.target, given).map((entry) =>
    Object.assign(entry, { flags: NodeFlag.DefaultValue }),
  );
  return tree(NodeKind.ObjConstr, position, [typeNode(type, node.children[0].position), ...entries, ...defaults], type);
}
