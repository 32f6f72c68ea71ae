/** The `case` parts of object types. */
import { and, boolean, equal, integer, lessOrEqual, not, or } from "../ir/build.ts";
import { Label, type Expression, type SwitchCase } from "../ir/ir.ts";
import type { Symbol } from "../sem/model/symbol.ts";
import { TypeKind, type Type } from "../sem/model/type.ts";
import { NodeKind } from "../syntax/node-kind.ts";
import type { Node } from "../syntax/node.ts";
import type { Builder } from "./builder.ts";

/** A field exists only while the tag of `variant`, a `RecCase`, selects `branch`. */
export interface Guard {
  readonly variant: Node;
  readonly branch: Node;
}

interface Structure {
  readonly guards: Map<Symbol, readonly Guard[]>;
  readonly variants: Map<Symbol, Node>;
}

const structures = new WeakMap<Type, Structure>();

function structureOf(type: Type): Structure {
  const known = structures.get(type);
  if (known) return known;
  const structure: Structure = { guards: new Map(), variants: new Map() };
  const visit = (record: Node, guards: readonly Guard[]): void => {
    if (record.kind === NodeKind.Sym) structure.guards.set(record.symbol, guards);
    else if (record.kind !== NodeKind.RecCase) for (const child of record.children) visit(child, guards);
    else {
      const [tag, ...branches] = record.children;
      visit(tag, guards);
      structure.variants.set(tag.symbol, record);
      for (const branch of branches) visit(branch.last, [...guards, { variant: record, branch }]);
    }
  };
  for (let each: Type | undefined = type; each; each = each.parent) if (each.record) visit(each.record, []);
  structures.set(type, structure);
  return structure;
}

/** Outermost first. */
export const guardsOf = (type: Type, field: Symbol): readonly Guard[] => structureOf(type).guards.get(field) ?? [];
/** The `RecCase` that a field is the tag of. */
export const variantOf = (type: Type, tag: Symbol): Node | undefined => structureOf(type).variants.get(tag);
export const hasVariants = (type: Type): boolean =>
  type.kind === TypeKind.Object && structureOf(type).variants.size > 0;

const ordinalOf = (label: Node): bigint => (label.kind === NodeKind.Sym ? label.symbol.ordinal : label.integer);

/** The ranges of values that an `of` branch lists. */
export const labelRanges = (branch: Node): [bigint, bigint][] =>
  branch.children
    .slice(0, -1)
    .map((label) =>
      label.kind === NodeKind.Range
        ? [ordinalOf(label.children[0]), ordinalOf(label.children[1])]
        : [ordinalOf(label), ordinalOf(label)],
    );

export const isWithin = (value: Expression, low: Expression, high: Expression): Expression =>
  and(lessOrEqual(low, value), lessOrEqual(value, high));

/** Whether a tag's value selects a branch of a variant. */
export function selects(tag: Expression, { variant, branch }: Guard): Expression {
  const listed = (each: Node): Expression =>
    labelRanges(each)
      .map(([low, high]) =>
        low === high
          ? equal(tag, integer(low, tag.type))
          : isWithin(tag, integer(low, tag.type), integer(high, tag.type)),
      )
      .reduce(or, boolean(false));
  if (branch.kind === NodeKind.OfBranch) return listed(branch);
  return not(variant.children.slice(1, -1).map(listed).reduce(or, boolean(false)));
}

/** Runs `write` for the branch that a value selects, or else `otherwise`. Only `of` branches are looked at. */
export function switchOver(
  builder: Builder,
  source: Expression,
  branches: readonly Node[],
  write: (branch: Node) => void,
  otherwise: () => void,
): void {
  const [fallback, end] = [new Label(), new Label()];
  const labelled = branches
    .filter(({ kind }) => kind === NodeKind.OfBranch)
    .map((node) => ({ node, label: new Label() }));
  const cases = labelled.flatMap(({ node, label }) =>
    labelRanges(node).map(([low, high]): SwitchCase => ({ low, high, label })),
  );
  builder.emit({ kind: "switch", source, cases, label: fallback });
  for (const { node, label } of labelled) {
    builder.place(label);
    write(node);
    builder.jump(end);
  }
  builder.place(fallback);
  otherwise();
  builder.place(end);
}

/** Runs `write` for each field in a record that is wanted and, by the tags that `read` gives, active. */
export function forActiveFields(
  builder: Builder,
  record: Node,
  read: (tag: Symbol) => Expression,
  isWanted: (field: Symbol) => boolean,
  write: (field: Symbol) => void,
): void {
  const holdsWanted = (node: Node): boolean => {
    if (node.kind === NodeKind.Sym) return isWanted(node.symbol);
    return node.kind === NodeKind.OfBranch ? holdsWanted(node.last) : node.children.some(holdsWanted);
  };
  const visit = (node: Node): void => {
    if (!holdsWanted(node)) return;
    if (node.kind === NodeKind.Sym) write(node.symbol);
    else if (node.kind !== NodeKind.RecCase) node.children.forEach(visit);
    else {
      const [tag, ...branches] = node.children;
      visit(tag);
      const visitBranch = (branch: Node): void => visit(branch.last);
      switchOver(builder, read(tag.symbol), branches, visitBranch, () => {
        if (node.last.kind === NodeKind.Else) visitBranch(node.last);
      });
    }
  };
  visit(record);
}
