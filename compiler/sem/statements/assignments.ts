import { fail } from "../../diagnostics/diagnostic.ts";
import { nameOf } from "../../syntax/name.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import { emptyNode, identifierNode, NodeFlag, tree, type Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import type { Position } from "../../syntax/source.ts";
import { Argument } from "../calls/call-site.ts";
import { callOrFail, callWithReceiver, routinesFor, syntheticSite, tryCall, tryOperator } from "../calls/calls.ts";
import { coerce } from "../calls/coercion.ts";
import type { Context } from "../context.ts";
import { checkExpression, Mode, requireValue } from "../expressions/dispatch.ts";
import { awaitsValue, isAssignable } from "../expressions/locations.ts";
import { checkQualified, checkReceiver, findMember } from "../expressions/members.ts";
import { callSubscript, prepareSubscript, subscriptRoutines } from "../expressions/subscripts.ts";
import { intLiteral, symbolNode } from "../model/literals.ts";
import type { Symbol } from "../model/symbol.ts";
import { isView, typeOf } from "../model/type-queries.ts";
import { TypeKind } from "../model/type.ts";
import { inferResult } from "../routines/bodies.ts";
import { currentSelf } from "../scopes/declarations.ts";
import { meaningsOf } from "../scopes/lookup.ts";
import { expectChildren, isNamed, requireName } from "../scopes/names.ts";
import { somePart } from "../types/patterns.ts";
import { temporaryFor } from "./variables.ts";

export function assignResult(context: Context, result: Symbol, value: Node): Node {
  if (context.frame.infersResult) inferResult(context, requireValue(context, value));
  return tree(NodeKind.Asgn, value.position, [symbolNode(result, value.position), coerce(context, value, result.type)]);
}

function requireAssignable(target: Node, position: Position): void {
  if (!isAssignable(target) && !awaitsValue(target)) fail(position, `'${printNode(target)}' cannot be assigned to`);
}

/** The assignment of one checked expression to another. */
export function assign(context: Context, target: Node, value: Node, position: Position): Node {
  requireAssignable(target, position);
  const assignment = tree(NodeKind.Asgn, position, [target, coerce(context, value, typeOf(target))]);
  if (awaitsValue(target)) assignment.flags |= NodeFlag.FirstWrite;
  return assignment;
}

function assignWritten(context: Context, target: Node, node: Node): Node {
  requireAssignable(target, node.position);
  return assign(context, target, checkExpression(context, node.last, typeOf(target), Mode.AllowChoice), node.position);
}

function assignMember(context: Context, dot: Node, node: Node): Node {
  const qualified = checkQualified(context, dot, undefined, Mode.None);
  if (qualified) return assignWritten(context, qualified, node);
  const receiver = checkReceiver(context, dot);
  const name = requireName(dot.children[1]);
  const setter = nameOf(`${name.text}=`);
  const member = findMember(context, receiver, dot, setter);
  if (member && isAssignable(member)) return assignWritten(context, member, node);
  const operands = [Argument.of(receiver), new Argument(node.last)];
  const site = syntheticSite(context, setter, node, operands);
  const setters = routinesFor(context, setter, dot).filter((routine) => !member || routine !== context.owner);
  const called =
    tryCall(site, setters) ??
    (member
      ? undefined
      : tryOperator(context, ".=", dot, [operands[0], new Argument(identifierNode(name, dot.position)), operands[1]]));
  if (called) return called;
  const getter = (): Node => member ?? callWithReceiver(context, dot, receiver, undefined, undefined, Mode.None);
  const target = setters.length === 0 ? getter() : context.checker.trial(getter);
  return target && (setters.length === 0 || isAssignable(target))
    ? assignWritten(context, target, node)
    : callOrFail(site, setter, setters);
}

function assignItem(context: Context, subscript: Node, node: Node): Node {
  const { operands, builtin } = prepareSubscript(context, subscript, checkExpression(context, subscript.children[0]));
  if (builtin) return assignWritten(context, builtin, node);
  const name = nameOf("[]=");
  const site = syntheticSite(context, name, subscript, [...operands, new Argument(node.last)]);
  const setters = subscriptRoutines(context, "[]=", subscript);
  const called = tryCall(site, setters);
  if (called) return called;
  const target = context.checker.trial(() => callSubscript(context, "[]", subscript, operands));
  return target && isAssignable(target) ? assignWritten(context, target, node) : callOrFail(site, name, setters);
}

/** `(a, b) = value` */
function unpack(context: Context, targets: Node, node: Node): Node {
  const value = requireValue(context, checkExpression(context, node.last));
  const type = typeOf(value);
  if (type.kind !== TypeKind.Tuple) fail(node.position, "'tuple' expected");
  if (somePart(type, ({ kind }) => kind === TypeKind.Empty)) fail(node.position, "cannot infer the type of the tuple");
  if (type.members.length !== targets.children.length) fail(node.position, "wrong number of variables");
  const { declaration, use } = temporaryFor(context, nameOf("unpacked"), value);
  const assignments = targets.children.map((target, index) => {
    const item = tree(NodeKind.BracketExpr, target.position, [use, intLiteral(index, target.position)]);
    return isNamed(target, "_")
      ? emptyNode(target.position)
      : checkAssignment(context, tree(NodeKind.Asgn, target.position, [target, item]));
  });
  return tree(NodeKind.StmtList, node.position, [declaration, ...assignments]);
}

export function checkAssignment(context: Context, node: Node): Node {
  expectChildren(node, 2);
  const [target] = node.children;
  switch (target.kind) {
    case NodeKind.DotExpr:
      return assignMember(context, target, node);
    case NodeKind.BracketExpr:
      return assignItem(context, target, node);
    case NodeKind.CurlyExpr:
      return callSubscript(context, "{}=", target, [...target.children, node.last].map(Argument.from));
    case NodeKind.Par:
    case NodeKind.TupleConstr:
      if (target.kind === NodeKind.Par && target.children.length === 1)
        return checkAssignment(context, node.withChildren([target.children[0], node.last]));
      return unpack(context, target, node);
    default: {
      if (isNamed(target, "_")) return checkExpression(context, tree(NodeKind.DiscardStmt, node.position, [node.last]));
      const { result } = context.owner;
      const named =
        result && (isView(result.type.kind) || context.frame.infersResult)
          ? meaningsOf(context.scope, target)?.at(0)
          : undefined;
      if (!result || !named || currentSelf(context.frame, named) !== result)
        return assignWritten(context, checkExpression(context, target), node);
      return assignResult(context, result, checkExpression(context, node.last, undefined, Mode.AllowChoice));
    }
  }
}
