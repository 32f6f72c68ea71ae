import { fail } from "../../diagnostics/diagnostic.ts";
import { nameOf } from "../../syntax/name.ts";
import { isAtom, isCall, NodeKind } from "../../syntax/node-kind.ts";
import { emptyNode, tree, type Node } from "../../syntax/node.ts";
import { Within, type Context } from "../context.ts";
import { checkValue } from "../expressions/dispatch.ts";
import { boolLiteral, intLiteral, stringLiteral, symbolNode } from "../model/literals.ts";
import { SymbolFlag, type Symbol } from "../model/symbol.ts";
import { typeOf } from "../model/type-queries.ts";
import { TypeKind, type Type } from "../model/type.ts";
import { requireName, splitDeclaredName, writtenName } from "../scopes/names.ts";
import { complete } from "../types/definitions.ts";
import { checkStatement } from "./lists.ts";
import { temporaryFor } from "./variables.ts";

function replaceVariables(node: Node, variables: readonly Node[], values: readonly Node[], isInLoop: boolean): Node {
  if (node.kind === NodeKind.Ident || node.kind === NodeKind.Sym) {
    const isSame = (variable: Node): boolean =>
      node.kind === NodeKind.Sym && node.symbol.has(SymbolFlag.Generated)
        ? variable.payload === node.symbol
        : requireName(variable).key === requireName(node).key;
    const index = variables.findIndex(isSame);
    return index < 0
      ? node
      : Object.assign(values[index].withChildren(values[index].children), { position: node.position });
  }
  if (node.kind === NodeKind.ContinueStmt && !isInLoop)
    fail(node.position, "'continue' not supported in a 'fields' loop");
  if (isAtom(node.kind)) return node;
  const loops = isInLoop || node.kind === NodeKind.ForStmt || node.kind === NodeKind.WhileStmt;
  // The name after a dot, and the key of a named argument, are not uses of a variable.
  const keeps = (index: number): boolean =>
    (node.kind === NodeKind.DotExpr && index === 1) || (node.kind === NodeKind.ExprEqExpr && index === 0);
  return node.withChildren(
    node.children.map((child, index) => (keeps(index) ? child : replaceVariables(child, variables, values, loops))),
  );
}

/** `for name, value in x.fieldPairs` is unrolled: its body is checked once for each field. */
export function checkFieldLoop(context: Context, loop: Node, given: readonly Node[], withNames: boolean): Node {
  const { position } = loop;
  const variables = loop.children.slice(0, -2).map((name) => splitDeclaredName(name).node);
  if (variables.length !== given.length + Number(withNames)) fail(position, "wrong number of variables");
  const statements: Node[] = [];
  const subjects = given.map((subject) => {
    if (!isCall(subject.kind) && subject.kind !== NodeKind.ObjConstr && subject.kind !== NodeKind.TupleConstr)
      return subject;
    const { declaration, use } = temporaryFor(context, nameOf("subject"), subject);
    statements.push(declaration);
    return use;
  });
  const type = complete(context.checker, typeOf(subjects[0]));
  const access = (subject: Node, field: Symbol): Node =>
    type.kind === TypeKind.Tuple
      ? tree(NodeKind.BracketExpr, position, [subject, intLiteral(field.index, position)])
      : tree(NodeKind.DotExpr, position, [subject, symbolNode(field, position)]);

  function bodyFor(field: Symbol): Node {
    const values = [
      ...(withNames ? [stringLiteral(writtenName(field.name).text, position)] : []),
      ...subjects.map((subject) => access(subject, field)),
    ];
    const body = checkStatement(context.nested(Within.Block), replaceVariables(loop.last, variables, values, false));
    // An `if` gives the body a scope without catching its `break`.
    return tree(NodeKind.IfStmt, position, [tree(NodeKind.ElifBranch, position, [boolLiteral(true, position), body])]);
  }

  function unroll(record: Node): Node[] {
    if (record.kind === NodeKind.Sym) return [bodyFor(record.symbol)];
    if (record.kind !== NodeKind.RecCase) return record.children.flatMap(unroll);
    const [tag, ...branches] = record.children;
    const first = bodyFor(tag.symbol);
    const selector = checkValue(context, access(subjects[0], tag.symbol));
    const cases = branches.map((branch) =>
      branch.withChildren([...branch.children.slice(0, -1), tree(NodeKind.StmtList, position, unroll(branch.last))]),
    );
    return [first, tree(NodeKind.CaseStmt, position, [selector, ...cases])];
  }

  if (type.kind === TypeKind.Tuple) statements.push(...type.members.map(bodyFor));
  else
    for (let part: Type | undefined = type; part; part = part.parent)
      statements.push(...(part.record ? unroll(part.record) : []));
  return tree(NodeKind.BlockStmt, position, [emptyNode(position), tree(NodeKind.StmtList, position, statements)]);
}
