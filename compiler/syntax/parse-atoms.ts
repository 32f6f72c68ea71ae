/** Names, literals, and everything in brackets. */
import { sameLine } from "./lexer.ts";
import { nameOf } from "./name.ts";
import { NodeKind } from "./node-kind.ts";
import { noChildren, Node, tree } from "./node.ts";
import { parseArgument, parseExpression, parseOperation, withValue } from "./parse-expressions.ts";
import { parseBranchingExpression, parseTrailingBlocks } from "./parse-control-flow.ts";
import { parsePragmaStatement, parseStatement } from "./parse-statements.ts";
import { parseType } from "./parse-types.ts";
import type { Reader } from "./reader.ts";
import { isKeyword, Token } from "./token.ts";

const isPunctuation = (token: Token): boolean => token >= Token.Operator && token <= Token.ClosePragma;

function quotedPart(reader: Reader): Node {
  const { position, token } = reader;
  let text = "";
  if (isPunctuation(token)) {
    for (; isPunctuation(reader.token); reader.next()) text += reader.text.slice(reader.start, reader.end);
  } else if (token === Token.Literal || token === Token.CustomNumber) {
    if (token === Token.CustomNumber) text = `${reader.value}${reader.name.text}`;
    else if (reader.literalKind === NodeKind.CharLit) text = String.fromCharCode(Number(reader.value));
    else text = typeof reader.value === "number" ? reader.text.slice(reader.start, reader.end) : String(reader.value);
    reader.next();
  } else if (token === Token.Identifier || isKeyword(token)) return reader.takeName();
  else reader.failExpecting("identifier");
  return new Node(NodeKind.Ident, position, [], nameOf(text));
}

/** An identifier, plain or in backticks. Any keyword is a name after a dot. */
export function parseName(reader: Reader, allowsKeywords = false): Node {
  const { token } = reader;
  if (token === Token.Identifier) return reader.takeName();
  if (token === Token.Backtick) {
    const quoted = reader.open(NodeKind.AccQuoted);
    do quoted.add(quotedPart(reader));
    while (!reader.accept(Token.Backtick));
    return quoted;
  }
  const isUsable = token === Token.Addr || token === Token.Type || token === Token.Static;
  if (isUsable || (allowsKeywords && isKeyword(token))) return reader.takeName();
  return reader.failExpecting("identifier");
}

export const startsName = (reader: Reader): boolean =>
  reader.token === Token.Identifier || reader.token === Token.Backtick;

export function takeLiteral(reader: Reader): Node {
  const literal = new Node(reader.literalKind, reader.position, noChildren, reader.value);
  literal.flags = reader.literalFlags;
  reader.next();
  return literal;
}

/** `name"text"` is a call with a raw string. */
export function withAttachedString(reader: Reader, callee: Node): Node {
  if (reader.token !== Token.AttachedString) return callee;
  return tree(NodeKind.CallStrLit, reader.position, [callee, takeLiteral(reader)]);
}

/** Reads the items after an opening bracket into `list`, up to and with the closing one. */
export function parseItems(reader: Reader, list: Node, closer: Token, spelling: string): Node {
  reader.nearComment(list);
  reader.forbidDedent();
  while (reader.token !== closer && reader.token !== Token.End) {
    const item = parseArgument(reader, true);
    list.add(item);
    if (!reader.accept(Token.Comma)) break;
    reader.lineComment(item);
  }
  reader.close(closer, spelling);
  return list;
}

function parseSetOrTable(reader: Reader): Node {
  const list = reader.open(NodeKind.Curly);
  reader.continueLine(list);
  if (reader.accept(Token.Colon)) {
    list.kind = NodeKind.TableConstr;
    reader.close(Token.CloseBrace, "}");
  } else {
    parseItems(reader, list, Token.CloseBrace, "}");
    if (list.children.some((item) => item.kind === NodeKind.ExprColonExpr)) list.kind = NodeKind.TableConstr;
  }
  return list;
}

/** `cast[T](x)`, or `cast(pragma)` in a pragma block. */
function parseCast(reader: Reader): Node {
  const cast = reader.open(NodeKind.Cast);
  const hasType = reader.accept(Token.OpenBracket);
  if (hasType) {
    reader.continueLine(cast);
    cast.add(parseType(reader));
    reader.close(Token.CloseBracket, "]");
  } else cast.add(reader.empty());
  reader.expect(Token.OpenParenthesis, "(");
  reader.continueLine(cast);
  cast.add(hasType ? parseExpression(reader) : parseArgument(reader, true));
  reader.close(Token.CloseParenthesis, ")");
  return cast;
}

/** The statements of `(a; b)`, from the current one on. */
function parseGroupedStatements(reader: Reader, group: Node): void {
  group.kind = NodeKind.StmtListExpr;
  reader.groupDepth++;
  const outer = reader.enterBlock();
  // Nim's tree has an empty statement in the place of the semicolon that ends a leading expression.
  if (reader.at(Token.Semicolon)) group.add(reader.empty());
  else if (reader.at(Token.If)) group.add(parseBranchingExpression(reader, NodeKind.IfStmt));
  else if (reader.at(Token.When)) group.add(parseBranchingExpression(reader, NodeKind.WhenStmt));
  else group.add(parseStatement(reader));
  while (!reader.at(Token.End)) {
    reader.accept(Token.Semicolon);
    if (reader.at(Token.CloseParenthesis)) break;
    if (reader.indent < reader.blockIndent) reader.failIndentation();
    group.add(parseStatement(reader));
  }
  reader.blockIndent = outer;
  reader.groupDepth--;
}

function startsGroupedStatement(token: Token): boolean {
  switch (token) {
    case Token.Discard:
    case Token.Include:
    case Token.If:
    case Token.While:
    case Token.Case:
    case Token.Try:
    case Token.Defer:
    case Token.Finally:
    case Token.Except:
    case Token.For:
    case Token.Block:
    case Token.Const:
    case Token.Let:
    case Token.When:
    case Token.Var:
    case Token.Mixin:
      return true;
    default:
      return false;
  }
}

/** What follows the first expression in parentheses decides whether they group, or hold statements or a tuple. */
function parseGroupFrom(reader: Reader, group: Node, first: Node): Node {
  if (reader.at(Token.Do)) return parseTrailingBlocks(reader, first);
  if (reader.at(Token.Equals) || reader.at(Token.Semicolon)) {
    group.add(reader.at(Token.Equals) ? withValue(reader, NodeKind.Asgn, first) : first);
    if (reader.at(Token.Semicolon)) parseGroupedStatements(reader, group);
    return group;
  }
  let item = reader.at(Token.Colon) ? withValue(reader, NodeKind.ExprColonExpr, first) : first;
  group.add(item);
  if (item !== first || reader.at(Token.Comma)) group.kind = NodeKind.TupleConstr;
  while (reader.accept(Token.Comma)) {
    reader.lineComment(item);
    if (reader.at(Token.CloseParenthesis) || reader.at(Token.End)) break;
    group.add((item = parseArgument(reader, true)));
  }
  return group;
}

function parseParentheses(reader: Reader): Node {
  let group = reader.open(NodeKind.Par);
  reader.continueLine(group);
  reader.nearComment(group);
  if (startsGroupedStatement(reader.token)) parseGroupedStatements(reader, group);
  else if (reader.accept(Token.Semicolon)) {
    reader.continueLine(group);
    parseGroupedStatements(reader, group);
  } else if (reader.at(Token.OpenPragma)) group.add(parsePragmaStatement(reader));
  else if (reader.at(Token.CloseParenthesis)) group.kind = NodeKind.TupleConstr;
  else group = parseGroupFrom(reader, group, parseOperation(reader, "value"));
  reader.close(Token.CloseParenthesis, ")");
  return group;
}

/** In a type, parentheses hold no statements, so `(var T, int)` is a tuple. `()` and `(a: T)` stay `Par` there. */
function parseTypeParentheses(reader: Reader): Node {
  const group = reader.open(NodeKind.Par);
  reader.nearComment(group);
  reader.forbidDedent();
  while (!reader.at(Token.CloseParenthesis) && !reader.at(Token.End)) {
    const item = parseArgument(reader, true);
    group.add(item);
    if (!reader.accept(Token.Comma)) break;
    group.kind = NodeKind.TupleConstr;
    reader.lineComment(item);
  }
  reader.close(Token.CloseParenthesis, ")");
  return group;
}

/** The grammar's `identOrLiteral`. */
export function parseAtom(reader: Reader, inType: boolean): Node {
  switch (reader.token) {
    case Token.Identifier:
    case Token.Addr:
    case Token.Type:
    case Token.Static:
      return withAttachedString(reader, reader.takeName());
    case Token.Literal:
      return takeLiteral(reader);
    case Token.OpenParenthesis:
      return inType ? parseTypeParentheses(reader) : parseParentheses(reader);
    case Token.Backtick:
      return parseName(reader);
    case Token.OpenBracket:
      return parseItems(reader, reader.open(NodeKind.Bracket), Token.CloseBracket, "]");
    case Token.OpenBrace:
      return parseSetOrTable(reader);
    case Token.Nil:
      return reader.open(NodeKind.NilLit);
    case Token.Cast:
      return parseCast(reader);
    case Token.CustomNumber: {
      const { position } = reader;
      const digits = new Node(NodeKind.RStrLit, position, [], reader.value);
      return tree(NodeKind.DotExpr, position, [digits, reader.takeName()]);
    }
    default:
      return reader.failExpecting("expression");
  }
}

export function parsePragma(reader: Reader): Node {
  const pragma = reader.open(NodeKind.Pragma);
  reader.pragmaDepth++;
  reader.continueLine(pragma);
  while (reader.token !== Token.ClosePragma && reader.token !== Token.CloseBrace && reader.token !== Token.End) {
    const item = parseArgument(reader, true);
    pragma.add(item);
    if (reader.accept(Token.Comma)) reader.lineComment(item);
  }
  reader.close(reader.token === Token.CloseBrace ? Token.CloseBrace : Token.ClosePragma, ".}");
  reader.pragmaDepth--;
  return pragma;
}

export const parseOptionalPragma = (reader: Reader): Node =>
  reader.token === Token.OpenPragma && (reader.indent === sameLine || reader.isDeeper)
    ? parsePragma(reader)
    : reader.empty();
