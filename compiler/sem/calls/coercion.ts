import { fail } from "../../diagnostics/diagnostic.ts";
import { isCall, isLiteral, isSymbolChoice, NodeKind } from "../../syntax/node-kind.ts";
import { emptyNode, type Node, NodeFlag, tree } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import type { Context } from "../context.ts";
import { forbidCapture } from "../expressions/captures.ts";
import { fold } from "../expressions/constants.ts";
import { seqFrom } from "../expressions/containers.ts";
import { borrow } from "../expressions/locations.ts";
import { nilLiteral, ordinalLiteral, typeNode } from "../model/literals.ts";
import { SymbolKind } from "../model/symbol.ts";
import { sameType } from "../model/type-identity.ts";
import {
  declaredAs,
  inheritanceDistance,
  isOpenArray,
  isPointerTo,
  isView,
  skipRange,
  typeOf,
} from "../model/type-queries.ts";
import { typeText } from "../model/type-text.ts";
import { Type, TypeKind } from "../model/type.ts";
import { failAmbiguous } from "../scopes/lookup.ts";
import { mapResults } from "../statements/results.ts";
import { hasEmptyPart, isPattern } from "../types/patterns.ts";
import { arrayType } from "../types/ranges.ts";
import { Match, Relation } from "../types/relation.ts";
import { applyConverter } from "./converters.ts";
import { adaptRoutine, chooseValue, isUnresolvedValue } from "./routine-values.ts";

const mapValue = (item: Node, map: (value: Node) => Node): Node =>
  item.kind === NodeKind.ExprColonExpr ? item.withChildren([item.children[0], map(item.last)]) : map(item);

const retyped = (node: Node, children: Node[], type: Type): Node =>
  Object.assign(node.withChildren(children), { type });

/** A constructor is not converted but built as the wanted type, item by item. */
function rebuild(context: Context, node: Node, formal: Type): Node | undefined {
  const actual = typeOf(node);
  const toElement = (item: Node): Node => coerce(context, item, formal.element);
  switch (node.kind) {
    case NodeKind.NilLit:
      return nilLiteral(formal, node.position);
    case NodeKind.TupleConstr: {
      if (formal.kind !== TypeKind.Tuple) return undefined;
      const items = node.children.map((item, index) =>
        mapValue(item, (value) => coerce(context, value, formal.members[index].type)),
      );
      return retyped(node, items, formal);
    }
    case NodeKind.Curly:
      return retyped(
        node,
        node.children.map((item) =>
          item.kind === NodeKind.Range ? retyped(item, item.children.map(toElement), formal.element) : toElement(item),
        ),
        formal,
      );
    case NodeKind.Bracket:
      if (!isOpenArray(formal.kind)) return retyped(node, node.children.map(toElement), formal);
      if (!hasEmptyPart(actual)) return undefined;
      return convert(
        context,
        coerce(
          context,
          node,
          actual.kind === TypeKind.Array
            ? arrayType(actual.index, formal.element)
            : new Type(TypeKind.Seq, formal.element),
        ),
        formal,
        Match.Convertible,
      );
    case NodeKind.Sym:
      return node.symbol.kind === SymbolKind.Const && node.symbol.value && hasEmptyPart(actual)
        ? coerce(context, node.symbol.value, formal)
        : undefined;
    default:
      if (!hasEmptyPart(actual)) return undefined;
      if (node.children[0]?.kind === NodeKind.Sym && node.children[0].symbol.intrinsic === "arrayToSeq") {
        const seq = seqFrom(context, coerce(context, node.last, arrayType(typeOf(node.last).index, formal.element)));
        return coerce(context, seq, formal);
      }
      return mapResults(node, formal, (result) => coerce(context, result, formal));
  }
}

const isChanging = (node: Node): boolean =>
  node.kind === NodeKind.StmtListExpr
    ? isChanging(node.last)
    : (node.kind === NodeKind.Sym && node.symbol.kind === SymbolKind.Var) || isCall(node.kind);

function convert(context: Context, node: Node, formal: Type, match: Match): Node {
  const actual = typeOf(node);
  if (node.kind === NodeKind.Sym && formal.kind === TypeKind.Proc && formal.convention !== "closure")
    forbidCapture(context, node.symbol, node.position);
  if (sameType(formal, actual)) return node;
  const rebuilt = rebuild(context, node, formal);
  if (rebuilt) return rebuilt;
  if (isOpenArray(formal.kind) && isOpenArray(actual.kind)) return node;
  if (formal.kind === TypeKind.CString && actual.kind === TypeKind.String && isChanging(node)) {
    context.checker.reportIn(
      context,
      "warning",
      "CStringConv",
      node.position,
      "implicit conversion to 'cstring' from a non-const location; the text may be freed while it is in use",
    );
  }
  const kind =
    match >= Match.Subtype && match !== Match.Literal && actual.kind !== TypeKind.Range
      ? NodeKind.HiddenSubConv
      : NodeKind.HiddenStdConv;
  const converted = fold(context, tree(kind, node.position, [emptyNode(node.position), node], formal));
  if (node.kind === NodeKind.IntLit && actual.kind === TypeKind.Int && isLiteral(converted.kind))
    converted.flags |= NodeFlag.WasInteger;
  return converted;
}

/** The value as the wanted type, if an implicit conversion leads there. */
export function tryCoerce(
  context: Context,
  node: Node,
  formal: Type,
  relation = new Relation(context),
): Node | undefined {
  if (node.type === formal && !isView(formal.kind)) return node;
  if (isView(formal.kind)) {
    const value = tryCoerce(context, node.kind === NodeKind.HiddenAddr ? node.last : node, formal.element, relation);
    return value && borrow(value, formal);
  }
  if (formal.kind === TypeKind.Untyped || formal.kind === TypeKind.Typed) return node;
  const spelled = formal.kind === TypeKind.TypeDesc ? node.type?.element : undefined;
  if (spelled?.kind === TypeKind.TypeDesc && !spelled.symbol)
    return tryCoerce(context, typeNode(spelled.element, node.position), formal, relation);
  if (formal.kind === TypeKind.Static)
    return formal.element.kind === TypeKind.Void ? node : tryCoerce(context, node, formal.element, relation);
  if (isUnresolvedValue(node)) {
    const chosen = chooseValue(relation, formal, node)?.node ?? adaptRoutine(relation, formal, node);
    return chosen && tryCoerce(context, chosen, formal, relation);
  }
  const match = relation.relate(formal, typeOf(node), node);
  if (match !== Match.None)
    return formal.kind === TypeKind.TypeDesc || isPattern(formal) ? node : convert(context, node, formal, match);
  // A literal that ends a list of statements converts as it would alone.
  const last = node.kind === NodeKind.StmtListExpr ? tryCoerce(context, node.last, formal, relation) : undefined;
  if (last) return retyped(node, [...node.children.slice(0, -1), last], typeOf(last));
  const takesAnyConvention = formal.convention === "closure" || formal.convention === "nimcall";
  const converted =
    applyConverter(relation, formal, node) ?? (takesAnyConvention ? adaptRoutine(relation, formal, node) : undefined);
  return converted && tryCoerce(context, converted, formal, relation);
}

const lastValue = (node: Node): Node => (node.kind === NodeKind.StmtListExpr ? lastValue(node.last) : node);

export function coerce(context: Context, node: Node, formal: Type): Node {
  if (node.type === formal && !isView(formal.kind)) return node;
  const relation = new Relation(context);
  const result = tryCoerce(context, node, formal, relation);
  if (result) return result;
  if (context.checker.isTrial) fail(node.position, "type mismatch");
  if (isSymbolChoice(node.kind) && formal.kind !== TypeKind.Proc)
    failAmbiguous(
      node,
      node.children.map((child) => child.symbol),
    );
  const actual = typeOf(node);
  if (actual.kind === TypeKind.Void)
    fail(node.position, `expression '${printNode(node)}' has no type (or is ambiguous)`);
  const notes = relation.reason === undefined ? [] : [relation.reason];
  // A library's expansion is shown where it was called, and the user's own block at its last expression.
  const value = lastValue(node);
  fail(
    value.position.file === node.position.file ? value.position : node.position,
    `type mismatch: got '${typeText(actual)}' for '${printNode(value)}' but expected '${typeText(formal)}'`,
    ...notes,
  );
}

function commonAncestor(first: Type, second: Type): Type | undefined {
  for (let type: Type | undefined = first; type; type = type.parent)
    if (inheritanceDistance(second, type) >= 0) return type;
  return undefined;
}

/** The type that the values of several branches or items share. A value that does not fit fails when it is coerced. */
export function commonType(context: Context, values: readonly Node[]): Type {
  let common = typeOf(values[0]);
  let onlyLiterals = values[0].kind === NodeKind.IntLit;
  for (const value of values) {
    const type = typeOf(value);
    if (type === common || (type.kind !== TypeKind.Proc && sameType(type, common))) {
      onlyLiterals &&= value.kind === NodeKind.IntLit;
      continue;
    }
    const fits = (formal: Type, actual: Type, node?: Node): boolean =>
      new Relation(context).relate(formal, actual, node) !== Match.None;
    if (common.kind === TypeKind.Range && !(isLiteral(value.kind) && fits(common, type, value)))
      common = skipRange(common);
    if (
      common.kind === TypeKind.Tuple &&
      type.kind === TypeKind.Tuple &&
      hasEmptyPart(common) &&
      common.members.length === type.members.length
    ) {
      const members = common.members.map((field, index) =>
        hasEmptyPart(field.type) ? Object.assign(field.clone(), { type: type.members[index].type }) : field,
      );
      common = Object.assign(common.clone(), { members });
    } else if (common.kind === TypeKind.Proc && type.kind === TypeKind.Proc) {
      const convention = type.convention === "closure" ? type.convention : common.convention;
      common = Object.assign(context.checker.analysis.joinEffects(common, type), { convention });
    } else if (hasEmptyPart(common) ? !hasEmptyPart(type) && fits(type, common) : !fits(common, type, value)) {
      const ancestor =
        isPointerTo(common.kind) && common.kind === type.kind
          ? commonAncestor(common.element, type.element)
          : undefined;
      const literal =
        onlyLiterals && common.kind === TypeKind.Int ? ordinalLiteral(0n, common, value.position) : undefined;
      if (fits(type, common, literal)) common = type;
      else if (ancestor)
        common = declaredAs(ancestor).kind === common.kind ? declaredAs(ancestor) : new Type(common.kind, ancestor);
    }
  }
  return common;
}
