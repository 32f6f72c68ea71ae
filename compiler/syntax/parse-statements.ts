/** Statement lists and the simple statements. */
import { sameLine } from "./lexer.ts";
import { isStringLiteral, NodeKind } from "./node-kind.ts";
import { Node, tree } from "./node.ts";
import { parseName, parseOptionalPragma, parsePragma, takeLiteral } from "./parse-atoms.ts";
import {
  parseBlock,
  parseBranchingStatement,
  parseCase,
  parseFor,
  parseTrailingBlocks,
  parseTry,
  parseWhile,
  withBody,
} from "./parse-control-flow.ts";
import { parseConstant, parseSection, parseTypeDefinition, parseVariable, withMember } from "./parse-declarations.ts";
import {
  parseArgument,
  parseExpression,
  parseOperation,
  parseOperators,
  parsePrimary,
  startsExpression,
  withValue,
} from "./parse-expressions.ts";
import { parseRoutine } from "./parse-routines.ts";
import type { Reader } from "./reader.ts";
import { Token } from "./token.ts";

/** The arguments of a command call that is a whole statement: any number, with commas. */
function parseCommandStatement(reader: Reader, callee: Node): Node {
  const command = tree(NodeKind.Command, callee.position, [callee]);
  const margin = reader.blockIndent;
  for (;;) {
    command.add(parseArgument(reader, false));
    if (!reader.at(Token.Comma) || (reader.indent !== sameLine && reader.indent < margin)) return command;
    reader.next();
    reader.continueLine(command);
  }
}

function parseExpressionStatement(reader: Reader): Node {
  const head = parseOperation(reader, "statement");
  if (reader.at(Token.Equals)) {
    const assignment = withValue(reader, NodeKind.Asgn, head);
    assignment.children[1] = parseTrailingBlocks(reader, assignment.last);
    return assignment;
  }
  const isCommand = reader.indent === sameLine && startsExpression(reader.token);
  return parseTrailingBlocks(reader, isCommand ? parseCommandStatement(reader, head) : head);
}

/** `return`, `raise`, `yield`, `discard`, `break` and `continue`. */
function parseKeywordStatement(reader: Reader, kind: NodeKind): Node {
  const statement = reader.open(kind);
  const hasOperand = reader.continues && startsExpression(reader.token);
  if (hasOperand) statement.add(parseTrailingBlocks(reader, parseExpression(reader)));
  else {
    reader.lineComment(statement);
    statement.add(reader.empty());
  }
  return statement;
}

function parseCommaSeparated(reader: Reader, statement: Node, parseItem: (reader: Reader) => Node): Node {
  let owner = statement;
  do {
    reader.continueLine(owner);
    statement.add((owner = parseItem(reader)));
  } while (reader.accept(Token.Comma));
  return statement;
}

function parseImportOrExport(reader: Reader, plain: NodeKind, excepting: NodeKind): Node {
  const statement = reader.open(plain);
  reader.continueLine(statement);
  statement.add(parseExpression(reader));
  if (reader.accept(Token.Except)) statement.kind = excepting;
  else if (!reader.accept(Token.Comma)) return statement;
  return parseCommaSeparated(reader, statement, parseExpression);
}

function parseFrom(reader: Reader): Node {
  const statement = reader.open(NodeKind.FromStmt);
  reader.continueLine(statement);
  statement.add(parseExpression(reader));
  reader.expect(Token.Import, "import");
  return parseCommaSeparated(reader, statement, parseExpression);
}

function parseQualifiedName(reader: Reader): Node {
  return withMember(reader, parseName(reader));
}

export function parsePragmaStatement(reader: Reader): Node {
  const pragma = parsePragma(reader);
  return reader.atInline(Token.Colon)
    ? withBody(reader, tree(NodeKind.PragmaBlock, pragma.position, [pragma]))
    : pragma;
}

function parseAsm(reader: Reader): Node {
  const statement = reader.open(NodeKind.AsmStmt);
  statement.add(parseOptionalPragma(reader));
  if (!reader.at(Token.Literal) || !isStringLiteral(reader.literalKind)) {
    reader.fail("the 'asm' statement takes a string literal");
  }
  statement.add(takeLiteral(reader));
  return statement;
}

export function parseCommentStatement(reader: Reader): Node {
  return new Node(NodeKind.CommentStmt, reader.position, [], reader.takeCommentText());
}

function parseUncommented(reader: Reader): Node {
  switch (reader.token) {
    case Token.Identifier:
      return parseExpressionStatement(reader);
    case Token.DocComment:
      return parseCommentStatement(reader);
    case Token.Return:
      return parseKeywordStatement(reader, NodeKind.ReturnStmt);
    case Token.Raise:
      return parseKeywordStatement(reader, NodeKind.RaiseStmt);
    case Token.Yield:
      return parseKeywordStatement(reader, NodeKind.YieldStmt);
    case Token.Discard:
      return parseKeywordStatement(reader, NodeKind.DiscardStmt);
    case Token.Break:
      return parseKeywordStatement(reader, NodeKind.BreakStmt);
    case Token.Continue:
      return parseKeywordStatement(reader, NodeKind.ContinueStmt);
    case Token.OpenPragma:
      return parsePragmaStatement(reader);
    case Token.Import:
      return parseImportOrExport(reader, NodeKind.ImportStmt, NodeKind.ImportExceptStmt);
    case Token.Export:
      return parseImportOrExport(reader, NodeKind.ExportStmt, NodeKind.ExportExceptStmt);
    case Token.From:
      return parseFrom(reader);
    case Token.Include:
      return parseCommaSeparated(reader, reader.open(NodeKind.IncludeStmt), parseExpression);
    default:
      return startsExpression(reader.token) ? parseExpressionStatement(reader) : reader.failExpecting("expression");
  }
}

function parseSimpleStatement(reader: Reader): Node {
  const statement = parseUncommented(reader);
  reader.lineComment(statement);
  return statement;
}

/** A type section, or an expression that starts with `type(x)`. */
function parseTypeStatement(reader: Reader): Node {
  reader.next();
  if (!reader.at(Token.OpenParenthesis)) return parseSection(reader, NodeKind.TypeSection, parseTypeDefinition);
  reader.next();
  const query = reader.node(NodeKind.TypeOfExpr);
  query.add(parsePrimary(reader, "type"));
  reader.expect(Token.CloseParenthesis, ")");
  return parseOperators(reader, query, "value", 0);
}

function parseKeywordSection(reader: Reader, kind: NodeKind, parseEntry: (reader: Reader) => Node): Node {
  const { position } = reader;
  reader.next();
  const section = parseSection(reader, kind, parseEntry);
  section.position = position;
  return section;
}

/** The grammar's `complexOrSimpleStmt`. */
export function parseStatement(reader: Reader): Node {
  switch (reader.token) {
    case Token.Identifier:
      return parseSimpleStatement(reader);
    case Token.Proc:
      return parseRoutine(reader, NodeKind.ProcDef);
    case Token.Func:
      return parseRoutine(reader, NodeKind.FuncDef);
    case Token.Template:
      return parseRoutine(reader, NodeKind.TemplateDef);
    case Token.Iterator:
      return parseRoutine(reader, NodeKind.IteratorDef);
    case Token.Macro:
      return parseRoutine(reader, NodeKind.MacroDef);
    case Token.Method:
      return parseRoutine(reader, NodeKind.MethodDef);
    case Token.Converter:
      return parseRoutine(reader, NodeKind.ConverterDef);
    case Token.If:
      return parseBranchingStatement(reader, NodeKind.IfStmt);
    case Token.When:
      return parseBranchingStatement(reader, NodeKind.WhenStmt);
    case Token.Let:
      return parseKeywordSection(reader, NodeKind.LetSection, parseVariable);
    case Token.Var:
      return parseKeywordSection(reader, NodeKind.VarSection, parseVariable);
    case Token.Const:
      return parseKeywordSection(reader, NodeKind.ConstSection, parseConstant);
    case Token.Using:
      return parseKeywordSection(reader, NodeKind.UsingStmt, parseVariable);
    case Token.Type:
      return parseTypeStatement(reader);
    case Token.While:
      return parseWhile(reader);
    case Token.For:
      return parseFor(reader);
    case Token.Case:
      return parseCase(reader);
    case Token.Try:
      return parseTry(reader, false);
    case Token.Block:
      return parseBlock(reader);
    case Token.Static:
      return withBody(reader, reader.open(NodeKind.StaticStmt));
    case Token.Defer:
      return withBody(reader, reader.open(NodeKind.Defer));
    case Token.Finally:
      return withBody(reader, reader.open(NodeKind.Finally));
    case Token.Except:
      return withBody(reader, reader.open(NodeKind.ExceptBranch));
    case Token.Asm:
      return parseAsm(reader);
    case Token.Bind:
      return parseCommaSeparated(reader, reader.open(NodeKind.BindStmt), parseQualifiedName);
    case Token.Mixin:
      return parseCommaSeparated(reader, reader.open(NodeKind.MixinStmt), parseQualifiedName);
    default:
      return parseSimpleStatement(reader);
  }
}

/** These may line up with the statements of a block, and still belong to what is around it. */
function endsBlock(token: Token): boolean {
  switch (token) {
    case Token.CloseParenthesis:
    case Token.CloseBracket:
    case Token.CloseBrace:
    case Token.ClosePragma:
    case Token.Elif:
    case Token.Else:
      return true;
    default:
      return false;
  }
}

function parseIndentedStatements(reader: Reader): Node {
  const list = reader.node(NodeKind.StmtList);
  const outer = reader.enterBlock();
  while (!endsBlock(reader.token)) {
    list.add(parseStatement(reader));
    if (reader.isAligned) {
      if (reader.token === Token.End) break;
    } else if (reader.accept(Token.Semicolon)) {
      if (reader.indent !== sameLine && !reader.isAligned) break;
    } else {
      if (reader.isDeeper && reader.token !== Token.Dot) reader.failIndentation();
      break;
    }
  }
  reader.blockIndent = outer;
  return list;
}

function needsOwnLine(token: Token): boolean {
  switch (token) {
    case Token.If:
    case Token.When:
    case Token.While:
    case Token.For:
    case Token.Case:
    case Token.Try:
    case Token.Block:
    case Token.Asm:
    case Token.Proc:
    case Token.Func:
    case Token.Iterator:
    case Token.Macro:
    case Token.Type:
    case Token.Const:
    case Token.Var:
      return true;
    default:
      return false;
  }
}

function parseInlineStatements(reader: Reader): Node {
  if (needsOwnLine(reader.token)) reader.fail("nestable statement requires indentation");
  if (reader.groupDepth > 0) return parseSimpleStatement(reader);
  const list = reader.node(NodeKind.StmtList);
  do {
    if (reader.indent !== sameLine) reader.failIndentation();
    list.add(parseSimpleStatement(reader));
  } while (reader.accept(Token.Semicolon));
  return list;
}

/** The grammar's `stmt`: an indented block, or simple statements on the same line. */
export function parseBody(reader: Reader): Node {
  reader.descend();
  const body = reader.isDeeper ? parseIndentedStatements(reader) : parseInlineStatements(reader);
  reader.ascend();
  return body;
}

/** The grammar's `module`, from its first token. */
export function parseTopLevel(reader: Reader): Node {
  const list = reader.node(NodeKind.StmtList);
  // The first line's token follows no line end, so it has no indentation.
  let isSeparated = reader.indent === sameLine;
  while (reader.token !== Token.End) {
    if (reader.accept(Token.Semicolon)) {
      if (reader.indent > 0) reader.failIndentation();
      isSeparated = true;
      continue;
    }
    if (reader.indent !== 0 && !isSeparated) {
      if (reader.atOperator("*")) reader.failIndentation("an export marker '*' follows the declared identifier");
      reader.failIndentation();
    }
    list.add(parseStatement(reader));
    isSeparated = false;
  }
  return list;
}
