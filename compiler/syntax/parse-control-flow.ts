/** The constructs that have branches or bodies, as statements and as expressions. */
import { sameLine } from "./lexer.ts";
import { isCall, NodeKind } from "./node-kind.ts";
import { NodeFlag, tree, type Node } from "./node.ts";
import { parseName, parseOptionalPragma } from "./parse-atoms.ts";
import { parseDeclaredName, parseTuplePattern } from "./parse-declarations.ts";
import { parseExpression, parseExpressionList } from "./parse-expressions.ts";
import { anonymousRoutine, parseParameters } from "./parse-routines.ts";
import { parseBody } from "./parse-statements.ts";
import type { Reader } from "./reader.ts";
import { Token } from "./token.ts";

/** Reads what follows a colon: statements, or the fields of an object. */
export type BodyParser = (reader: Reader) => Node;

export function withBody(reader: Reader, owner: Node, parse: BodyParser = parseBody): Node {
  reader.colon(owner);
  owner.add(parse(reader));
  return owner;
}

/** `if`, `when` or `elif`, with its condition and its body. */
function parseConditionalBranch(reader: Reader, kind: NodeKind, parse: BodyParser): Node {
  reader.next();
  const branch = reader.node(kind);
  reader.continueLine(branch);
  reader.descend();
  branch.add(parseExpression(reader));
  reader.ascend();
  withBody(reader, branch, parse);
  reader.lineComment(branch);
  return branch;
}

const atBranch = (reader: Reader, keyword: Token): boolean =>
  reader.token === keyword && (reader.indent === sameLine || reader.isAligned);

export function parseBranchingStatement(reader: Reader, kind: NodeKind, parse: BodyParser = parseBody): Node {
  const statement = reader.node(kind);
  do statement.add(parseConditionalBranch(reader, NodeKind.ElifBranch, parse));
  while (atBranch(reader, Token.Elif));
  if (atBranch(reader, Token.Else)) statement.add(withBody(reader, reader.open(NodeKind.Else), parse));
  return statement;
}

/** In an expression, `elif` and `else` may stand at any indentation. */
export function parseBranchingExpression(reader: Reader, kind: NodeKind): Node {
  const expression = reader.node(kind);
  do expression.add(parseConditionalBranch(reader, NodeKind.ElifExpr, parseBody));
  while (reader.at(Token.Elif));
  if (reader.at(Token.Else)) expression.add(withBody(reader, reader.open(NodeKind.ElseExpr)));
  return expression;
}

const branchKinds: Partial<Record<Token, NodeKind>> = {
  [Token.Of]: NodeKind.OfBranch,
  [Token.Elif]: NodeKind.ElifBranch,
  [Token.Else]: NodeKind.Else,
  [Token.Except]: NodeKind.ExceptBranch,
  [Token.Finally]: NodeKind.Finally,
};

/** An `of`, `elif`, `else`, `except` or `finally` branch. */
function parseBranch(reader: Reader, kind: NodeKind, parse: BodyParser = parseBody): Node {
  const branch = reader.open(kind);
  reader.descend();
  if (kind === NodeKind.ElifBranch) {
    reader.continueLine(branch);
    branch.add(parseExpression(reader));
  } else if (kind === NodeKind.OfBranch || kind === NodeKind.ExceptBranch) {
    if (kind === NodeKind.OfBranch && reader.at(Token.Colon)) reader.failExpecting("expression");
    parseExpressionList(reader, branch, Token.Colon);
  }
  reader.ascend();
  return withBody(reader, branch, parse);
}

/** The branches of a `case`, which may be indented or not. An object's `case` has no `elif`. */
export function parseCaseBranches(reader: Reader, statement: Node, parse: BodyParser): Node {
  const outer = reader.isDeeper ? reader.enterBlock() : reader.blockIndent;
  let previous = NodeKind.OfBranch;
  while (reader.isAligned && previous !== NodeKind.Else) {
    if (reader.at(Token.Of) && previous === NodeKind.OfBranch) previous = NodeKind.OfBranch;
    else if (reader.at(Token.Elif) && statement.kind === NodeKind.CaseStmt) previous = NodeKind.ElifBranch;
    else if (reader.at(Token.Else)) previous = NodeKind.Else;
    else break;
    statement.add(parseBranch(reader, previous, parse));
  }
  reader.blockIndent = outer;
  return statement;
}

function parseHeader(reader: Reader, statement: Node): Node {
  reader.descend();
  statement.add(parseExpression(reader));
  reader.ascend();
  return statement;
}

export function parseCase(reader: Reader): Node {
  const statement = parseHeader(reader, reader.open(NodeKind.CaseStmt));
  reader.accept(Token.Colon);
  reader.lineComment(statement);
  return parseCaseBranches(reader, statement, parseBody);
}

export function parseTry(reader: Reader, isExpression: boolean): Node {
  const margin = reader.lineIndent;
  const statement = withBody(reader, reader.open(NodeKind.TryStmt));
  while (reader.at(Token.Except) || reader.at(Token.Finally)) {
    const isInPlace = reader.indent === sameLine || reader.isAligned || (isExpression && reader.indent >= margin);
    if (!isInPlace) break;
    statement.add(parseBranch(reader, reader.at(Token.Except) ? NodeKind.ExceptBranch : NodeKind.Finally));
  }
  if (statement.children.length === 1) reader.fail("expected 'except'", "a 'try' needs an 'except' or a 'finally'");
  return statement;
}

export function parseWhile(reader: Reader): Node {
  const statement = reader.open(NodeKind.WhileStmt);
  reader.continueLine(statement);
  return withBody(reader, parseHeader(reader, statement));
}

export function parseFor(reader: Reader): Node {
  reader.next();
  if (reader.indent !== sameLine) reader.failIndentation();
  const statement = reader.node(NodeKind.ForStmt);
  for (;;) {
    const variable = reader.at(Token.OpenParenthesis) ? parseTuplePattern(reader) : parseDeclaredName(reader);
    statement.add(variable);
    if (!reader.accept(Token.Comma)) break;
    reader.continueLine(variable);
  }
  reader.expect(Token.In, "in");
  return withBody(reader, parseHeader(reader, statement));
}

export function parseBlock(reader: Reader): Node {
  const statement = reader.open(NodeKind.BlockStmt);
  if (reader.indent !== sameLine) reader.failIndentation();
  statement.add(reader.at(Token.Colon) ? reader.empty() : parseName(reader));
  return withBody(reader, statement);
}

/** A block after `do` or `:`. With parameters or pragmas it is a routine, and otherwise plain statements. */
function parseBlockArgument(reader: Reader, call: Node, isFirst: boolean): Node | undefined {
  const keyword = reader.position;
  const hasDo = reader.accept(Token.Do);
  const parameters = hasDo ? parseParameters(reader, true) : reader.empty();
  const pragma = hasDo ? parseOptionalPragma(reader) : reader.empty();
  reader.colon(call);
  if (isFirst && reader.isAligned && branchKinds[reader.token] !== undefined) return undefined;
  const { position } = reader;
  let body = parseBody(reader);
  if (isFirst && body.kind !== NodeKind.StmtList) body = tree(NodeKind.StmtList, position, [body]);
  body.flags |= NodeFlag.BlockArgument;
  if (parameters.isEmpty && pragma.isEmpty) return body;
  if (parameters.isEmpty) Object.assign(parameters, reader.node(NodeKind.FormalParams, [reader.empty()]));
  return anonymousRoutine(NodeKind.Do, isFirst ? body.position : keyword, parameters, pragma, body);
}

/** The grammar's `postExprBlocks`: they become further arguments of `head`, which is made a call if it is none. */
export function parseTrailingBlocks(reader: Reader, head: Node): Node {
  if (reader.indent !== sameLine || (reader.token !== Token.Colon && reader.token !== Token.Do)) return head;
  const call = isCall(head.kind) ? head : tree(NodeKind.Call, head.position, [head]);
  // A macro may receive these blocks, and must find them whole.
  const { mayDefer } = reader;
  reader.mayDefer = false;
  let block = parseBlockArgument(reader, call, true);
  if (block) call.add(block);
  while (reader.isAligned && block?.kind !== NodeKind.Else && block?.kind !== NodeKind.Finally) {
    const kind = branchKinds[reader.token];
    if (kind === undefined && !reader.at(Token.Do)) break;
    block = kind === undefined ? parseBlockArgument(reader, call, false) : parseBranch(reader, kind);
    if (block) call.add(block);
  }
  reader.mayDefer = mayDefer;
  return call;
}
