import { fail } from "../../diagnostics/diagnostic.ts";
import { membersOf, setLiteral } from "../../eval/fold.ts";
import { isIntegerLiteral, isStringLiteral, NodeKind } from "../../syntax/node-kind.ts";
import { tree, type Node } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import { coerce } from "../calls/coercion.ts";
import { Within, type Context } from "../context.ts";
import { checkConstant, evaluateConstant } from "../expressions/constants.ts";
import { checkValue } from "../expressions/dispatch.ts";
import { ordinalLiteral } from "../model/literals.ts";
import type { Symbol } from "../model/symbol.ts";
import { constantKey } from "../model/type-identity.ts";
import { highOrdinal, lowOrdinal, ordinalCount, representationOf, skipRange, typeOf } from "../model/type-queries.ts";
import { Type, TypeKind } from "../model/type.ts";
import type { Scope } from "../scopes/scope.ts";
import { isOrdinal, rangeOperator } from "../types/ranges.ts";

type Interval = readonly [bigint, bigint];

const intervalOf = (label: Node): Interval =>
  label.kind === NodeKind.Range
    ? [label.children[0].integer, label.children[1].integer]
    : [label.integer, label.integer];

/** What a branch of a `case` over an immutable variable knows about that variable. */
const narrowings = new WeakMap<Scope, { readonly symbol: Symbol; readonly values: () => bigint[] }>();

export function knownValues(context: Context, symbol: Symbol): bigint[] | undefined {
  for (let scope: Scope | undefined = context.scope; scope; scope = scope.parent) {
    const narrowing = narrowings.get(scope);
    if (narrowing?.symbol === symbol) return narrowing.values();
  }
  return undefined;
}

/** Checks the labels of one `case`, in a statement or in an object, for overlap and for gaps. */
export class CaseLabels {
  private readonly singles = new Set<bigint | string>();
  private readonly intervals: Interval[] = [];

  constructor(
    private readonly context: Context,
    private readonly type: Type,
  ) {}

  /** The labels of an `OfBranch` as literals and ranges, with constant sets and arrays spread out. */
  check(branch: Node): Node[] {
    return branch.children.slice(0, -1).flatMap((written) => {
      const labels = this.labelsOf(written);
      for (const label of labels) this.record(label, written.position);
      return labels;
    });
  }

  narrow(branch: Context, symbol: Symbol, labels: readonly Node[] | undefined): void {
    const intervals = labels?.map(intervalOf);
    const values = (): bigint[] =>
      intervals
        ? this.allValues().filter((value) => intervals.some(([low, high]) => low <= value && value <= high))
        : this.allValues().filter((value) => !this.covers(value));
    narrowings.set(branch.scope, { symbol, values });
  }

  private labelsOf(written: Node): Node[] {
    const { context, type } = this;
    const operator = written.kind === NodeKind.Range ? ".." : rangeOperator(written);
    if (operator) {
      const [low, high] = written.children
        .slice(-2)
        .map((bound) => checkConstant(context, bound, operator === ".." ? type : skipRange(type)));
      if (isStringLiteral(low.kind)) fail(written.position, "range of string is invalid");
      const last = operator === ".." ? high : ordinalLiteral(high.integer - 1n, type, high.position);
      if (isIntegerLiteral(low.kind) && low.integer > last.integer) fail(written.position, "range is empty");
      return [tree(NodeKind.Range, written.position, [low, last])];
    }
    const inner = context.nested(Within.Static | Within.StaticBlock);
    const guide =
      written.kind === NodeKind.Curly
        ? new Type(TypeKind.Set, type)
        : written.kind === NodeKind.Bracket
          ? new Type(TypeKind.OpenArray, type)
          : type;
    const checked = checkValue(inner, written, guide);
    const literal = (value: Node): Node => evaluateConstant(inner, coerce(inner, value, type));
    if (
      typeOf(checked).origin?.generic === context.checker.findSystemSymbol("HSlice")?.type &&
      typeOf(checked).kind === TypeKind.Object
    ) {
      return [
        tree(
          NodeKind.Range,
          written.position,
          evaluateConstant(inner, checked)
            .children.slice(1)
            .map((field) => literal(field.last)),
        ),
      ];
    }
    const { kind } = typeOf(checked);
    if (kind !== TypeKind.Set && kind !== TypeKind.Array && kind !== TypeKind.Seq) return [literal(checked)];
    const value = evaluateConstant(inner, checked);
    return (
      kind === TypeKind.Set ? setLiteral(membersOf(value), typeOf(checked), written.position) : value
    ).children.map((item) =>
      item.kind === NodeKind.Range ? tree(NodeKind.Range, item.position, item.children.map(literal)) : literal(item),
    );
  }

  private covers(value: bigint): boolean {
    return this.singles.has(value) || this.intervals.some(([low, high]) => low <= value && value <= high);
  }

  private record(label: Node, position: Position): void {
    let isRepeated: boolean;
    if (!isOrdinal(this.type, true)) {
      const key = constantKey(label);
      isRepeated = this.singles.has(key);
      this.singles.add(key);
    } else {
      const [low, high] = intervalOf(label);
      const overlaps = (): boolean =>
        this.intervals.some(([first, last]) => first <= high && low <= last) ||
        [...this.singles].some((value) => typeof value === "bigint" && low <= value && value <= high);
      isRepeated = low === high ? this.covers(low) : overlaps();
      if (low === high) this.singles.add(low);
      else this.intervals.push([low, high]);
    }
    if (isRepeated) fail(position, "duplicate case label");
  }

  private allValues(): bigint[] {
    const { target } = this.context;
    const [low, high] = [lowOrdinal(this.type, target), highOrdinal(this.type, target)];
    const stored = representationOf(this.type);
    if (stored.kind === TypeKind.Enum)
      return stored.members.map((field) => field.ordinal).filter((value) => low <= value && value <= high);
    return Array.from({ length: Math.min(Number(high - low) + 1, 1 << 16) }, (_, offset) => low + BigInt(offset));
  }

  get coverAll(): boolean {
    if (!isOrdinal(this.type, true)) return false;
    if (representationOf(this.type).kind === TypeKind.Enum)
      return this.allValues().every((value) => this.covers(value));
    const count = this.intervals.reduce((total, [low, high]) => total + high - low + 1n, BigInt(this.singles.size));
    return count >= ordinalCount(this.type, this.context.target);
  }

  requireComplete(position: Position): void {
    if (this.coverAll) return;
    const stored = representationOf(this.type);
    if (stored.kind !== TypeKind.Enum) fail(position, "not all cases are covered", "add an 'else' branch");
    const missing = this.allValues()
      .filter((value) => !this.covers(value))
      .map((value) => stored.members.find((field) => field.ordinal === value)?.name.text);
    fail(position, `not all cases are covered; missing: {${missing.join(", ")}}`);
  }
}
