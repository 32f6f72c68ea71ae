import { fail } from "../../diagnostics/diagnostic.ts";
import { nameOf } from "../../syntax/name.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import { emptyNode, identifierNode, tree, type Node } from "../../syntax/node.ts";
import { Argument } from "../calls/call-site.ts";
import { routinesFor, syntheticSite } from "../calls/calls.ts";
import { resolveOverload } from "../calls/resolution.ts";
import { Within, type Context } from "../context.ts";
import { checkConstant } from "../expressions/constants.ts";
import { checkAs, checkExpression, checkValue, type Mode } from "../expressions/dispatch.ts";
import { boolType } from "../model/builtin-types.ts";
import { symbolNode, typeNode } from "../model/literals.ts";
import { SymbolFlag, SymbolKind } from "../model/symbol.ts";
import { inheritanceDistance, isFloat, representationOf, skipPointers, typeOf } from "../model/type-queries.ts";
import { typeText } from "../model/type-text.ts";
import { Type, TypeKind } from "../model/type.ts";
import { declare, symbolFor } from "../scopes/declarations.ts";
import { expectChildren, isNamed } from "../scopes/names.ts";
import { expandMacroOn } from "../templates/expansion.ts";
import { complete } from "../types/definitions.ts";
import { isOrdinal } from "../types/ranges.ts";
import { typeFrom } from "../types/type-expressions.ts";
import { CaseLabels } from "./case-labels.ts";
import { checkStatement } from "./lists.ts";
import { hasValue, unifyBranches } from "./results.ts";
import { storageFlags } from "./variables.ts";

/** Checks the bodies of one branching expression. An enum value in the first guides overloaded names in the others. */
function bodyChecker(expected: Type | undefined): (context: Context, body: Node) => Node {
  let guide = expected;
  return (context, body) => {
    const checked = checkExpression(context, body, guide);
    if (
      !guide &&
      hasValue(checked) &&
      typeOf(checked).kind !== TypeKind.Int &&
      typeOf(checked).kind !== TypeKind.TypeDesc
    )
      guide = checked.type;
    return checked;
  };
}

function checkConditional(context: Context, branch: Node, checkBody: (context: Context, body: Node) => Node): Node {
  expectChildren(branch, 1, 2);
  const inner = context.nested();
  const condition = branch.children.length === 2 ? [checkAs(inner, branch.children[0], boolType)] : [];
  return branch.withChildren([...condition, checkBody(inner.nested(), branch.last)]);
}

export function checkIf(context: Context, node: Node, expected: Type | undefined): Node {
  expectChildren(node, 1, Infinity);
  const checkBody = bodyChecker(expected);
  const checked = node.withChildren(node.children.map((branch) => checkConditional(context, branch, checkBody)));
  return unifyBranches(context, checked, node.last.children.length === 1, expected);
}

/** The body of the first branch whose condition holds. */
export function chooseWhenBranch(context: Context, node: Node): Node | undefined {
  return node.children.find(
    (branch) => branch.children.length === 1 || checkConstant(context, branch.children[0], boolType).integer !== 0n,
  )?.last;
}

export function checkWhen(context: Context, node: Node, expected: Type | undefined, mode: Mode): Node {
  expectChildren(node, 1, Infinity);
  const [first, second] = node.children;
  if (first.children.length === 2 && isNamed(first.children[0], "nimvm")) {
    if (node.children.length > 2 || second?.children.length === 2)
      fail(node.position, "'when nimvm' takes an 'else' branch and no 'elif'");
    const checkBody = bodyChecker(expected);
    const checked = tree(NodeKind.WhenStmt, node.position, [
      tree(NodeKind.ElifBranch, first.position, [
        identifierNode("nimvm", first.position),
        checkBody((context.isTopLevel ? context : context.nested()).entering(Within.EvaluatorBranch), first.last),
      ]),
      tree(NodeKind.Else, node.position, [second ? checkBody(context, second.last) : emptyNode(node.position)]),
    ]);
    return unifyBranches(context, checked, true, expected);
  }
  const chosen = chooseWhenBranch(context, node);
  return chosen ? checkExpression(context, chosen, expected, mode) : emptyNode(node.position);
}

/** A `case` over any other type is handed to a macro called `case` that takes it. */
function checkCaseMacro(context: Context, node: Node, selector: Node, expected: Type | undefined): Node {
  const name = nameOf("case");
  const macro = resolveOverload(
    syntheticSite(context, name, node, [Argument.of(selector)]),
    routinesFor(context, name, node),
  )?.routine;
  if (!macro) fail(selector.position, "selector must be of an ordinal type, float or string");
  return expandMacroOn(context, macro, node.withChildren([selector, ...node.children.slice(1)]), expected);
}

export function checkCase(outer: Context, node: Node, expected: Type | undefined): Node {
  expectChildren(node, 2, Infinity);
  const context = outer.nested();
  const selector = checkValue(context, node.children[0]);
  const type = complete(context.checker, typeOf(selector));
  const { kind } = representationOf(type);
  if (!isOrdinal(type, true) && !isFloat(kind) && kind !== TypeKind.String && kind !== TypeKind.CString)
    return checkCaseMacro(context, node, selector, expected);
  const labels = new CaseLabels(context, type);
  const checkBody = bodyChecker(expected);
  const isFixed =
    selector.kind === NodeKind.Sym &&
    selector.symbol.kind !== SymbolKind.Var &&
    selector.symbol.kind !== SymbolKind.Result &&
    isOrdinal(type, true);
  const branches = node.children.slice(1).map((branch, index) => {
    if (index > 0 && branch.kind === NodeKind.OfBranch && node.children[index].kind !== NodeKind.OfBranch)
      fail(branch.position, "invalid order of case branches");
    const inner = context.nested();
    const own = branch.kind === NodeKind.OfBranch ? labels.check(branch) : undefined;
    if (isFixed) labels.narrow(inner, selector.symbol, own);
    return own
      ? branch.withChildren([...own, checkBody(inner, branch.last)])
      : checkConditional(inner, branch, checkBody);
  });
  const hasElse = node.last.kind === NodeKind.Else || node.last.kind === NodeKind.ElseExpr;
  const isCounted = isOrdinal(type, true) && node.last.kind === NodeKind.OfBranch;
  if (isCounted) labels.requireComplete(node.position);
  else if (hasElse && context.checker.trail.length === 0 && !context.module.isLibrary && labels.coverAll)
    context.checker.reportIn(
      context,
      "warning",
      "UnreachableElse",
      node.last.position,
      "unreachable else, all cases are already covered",
    );
  return unifyBranches(
    context,
    tree(NodeKind.CaseStmt, node.position, [selector, ...branches]),
    hasElse || isCounted,
    expected,
  );
}

function exceptionType(context: Context, written: Node): Type {
  const type = complete(context.checker, skipPointers(typeFrom(context, written)));
  if (type.kind !== TypeKind.Object || inheritanceDistance(type, context.checker.systemSymbol("Exception").type) < 0) {
    fail(written.position, `only an exception can be caught, but got '${typeText(type)}'`);
  }
  return type;
}

function checkHandlerHead(context: Context, branch: Node, caught: Set<Type>): Node[] {
  const written = branch.children
    .slice(0, -1)
    .flatMap((item) => (item.kind === NodeKind.Bracket || item.kind === NodeKind.ArgList ? item.children : [item]));
  return written.map((item) => {
    const isBinding = item.kind === NodeKind.Infix && isNamed(item.children[0], "as");
    if (isBinding && written.length > 1) fail(item.position, "'as' can follow only a single exception type");
    const type = exceptionType(context, isBinding ? item.children[1] : item);
    if (caught.has(type)) fail(item.position, "exception already handled");
    caught.add(type);
    if (!isBinding) return typeNode(type, item.position);
    const variable = symbolFor(context, item.children[2], SymbolKind.Let);
    variable.type = new Type(TypeKind.Ref, type);
    variable.flags |= storageFlags(context) | SymbolFlag.Used;
    declare(context, variable);
    return item.withChildren([
      identifierNode("as", item.position),
      typeNode(type, item.position),
      symbolNode(variable, item.children[2].position),
    ]);
  });
}

export function checkTry(context: Context, node: Node, expected: Type | undefined): Node {
  expectChildren(node, 2, Infinity);
  const checkBody = bodyChecker(expected);
  const caught = new Set<Type>();
  const body = checkBody(context.nested(), node.children[0]);
  const branches = node.children.slice(1).map((branch, index) => {
    const inner = context.nested();
    const isLast = index === node.children.length - 2;
    if (branch.kind === NodeKind.Finally && !isLast)
      fail(branch.position, "Only one finally is allowed after all other branches");
    if (branch.kind === NodeKind.Finally) return branch.withChildren([checkStatement(inner, branch.last)]);
    if (branch.children.length === 1)
      context.checker.reportIn(
        context,
        "warning",
        "BareExcept",
        branch.position,
        "a bare 'except' also catches defects; write 'except CatchableError'",
      );
    if (index > 0 && node.children[index].children.length === 1) {
      fail(branch.position, "Only one general except clause is allowed after more specific exceptions");
    }
    return branch.withChildren([...checkHandlerHead(inner, branch, caught), checkBody(inner, branch.last)]);
  });
  return unifyBranches(context, tree(NodeKind.TryStmt, node.position, [body, ...branches]), true, expected);
}
