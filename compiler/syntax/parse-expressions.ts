/** Operators, calls and the other suffixes. */
import { sameLine } from "./lexer.ts";
import { NodeKind } from "./node-kind.ts";
import { tree, type Node } from "./node.ts";
import { parseAtom, parseItems, parseName, parsePragma, withAttachedString } from "./parse-atoms.ts";
import {
  parseBlock,
  parseBranchingExpression,
  parseCase,
  parseFor,
  parseTrailingBlocks,
  parseTry,
} from "./parse-control-flow.ts";
import { parseRoutineExpression } from "./parse-routines.ts";
import { parseKeywordType } from "./parse-types.ts";
import type { Reader } from "./reader.ts";
import { noPrecedence, Token } from "./token.ts";

/**
 * Where an expression stands.
 * - `type`: `proc` has no body, and parentheses hold no statements.
 * - `definition`: a type after the `=` of a type section.
 * - `statement`: the start of a statement, whose command arguments the caller reads.
 */
export type Place = "value" | "type" | "definition" | "statement";

export function parseExpression(reader: Reader): Node {
  const { mayDefer } = reader;
  reader.mayDefer = false;
  const expression = parseAnyExpression(reader);
  reader.mayDefer = mayDefer;
  return expression;
}

function parseAnyExpression(reader: Reader): Node {
  switch (reader.token) {
    case Token.If:
      return parseBranchingExpression(reader, NodeKind.IfExpr);
    case Token.When:
      return parseBranchingExpression(reader, NodeKind.WhenStmt);
    case Token.Case:
      return parseCase(reader);
    case Token.Block:
      return parseBlock(reader);
    case Token.For:
      return parseFor(reader);
    case Token.Try:
      return parseTry(reader, true);
    default:
      return parseOperation(reader, "value");
  }
}

export function startsExpression(token: Token): boolean {
  switch (token) {
    case Token.Identifier:
    case Token.Literal:
    case Token.CustomNumber:
    case Token.Backtick:
    case Token.Operator:
    case Token.OpenParenthesis:
    case Token.OpenBracket:
    case Token.OpenBrace:
    case Token.Not:
    case Token.Nil:
    case Token.Cast:
    case Token.If:
    case Token.When:
    case Token.Case:
    case Token.For:
    case Token.Try:
    case Token.Block:
    case Token.Proc:
    case Token.Func:
    case Token.Iterator:
    case Token.Bind:
    case Token.Addr:
    case Token.Static:
    case Token.Type:
    case Token.Var:
    case Token.Out:
    case Token.Ref:
    case Token.Ptr:
    case Token.Tuple:
    case Token.Object:
    case Token.Enum:
      return true;
    default:
      return false;
  }
}

/** `left = value` or `left: value`, from the sign on. */
export function withValue(reader: Reader, kind: NodeKind, left: Node): Node {
  const pair = reader.open(kind, [left]);
  if (kind === NodeKind.Asgn) reader.continueLine(pair);
  pair.add(parseExpression(reader));
  return pair;
}

/** The grammar's `exprEqExpr`, or with `allowsColon` its `exprColonEqExpr`. */
export function parseArgument(reader: Reader, allowsColon: boolean): Node {
  const expression = parseExpression(reader);
  switch (reader.token) {
    case Token.Do:
      return parseTrailingBlocks(reader, expression);
    case Token.Equals:
      return withValue(reader, NodeKind.ExprEqExpr, expression);
    case Token.Colon:
      return allowsColon ? withValue(reader, NodeKind.ExprColonExpr, expression) : expression;
    default:
      return expression;
  }
}

/** Expressions with commas between them, up to a colon or another token that ends the list. */
export function parseExpressionList(reader: Reader, list: Node, closer: Token): void {
  reader.continueLine(list);
  while (reader.token !== closer && reader.token !== Token.End) {
    const item = parseExpression(reader);
    list.add(item);
    if (!reader.accept(Token.Comma)) break;
    reader.continueLine(item);
  }
}

/** The grammar's `simpleExpr`, over the binary operators whose precedence is at least `lowest`. */
export function parseOperation(reader: Reader, place: Place, lowest = 0): Node {
  reader.descend();
  let operand = parsePrimary(reader, place);
  if (reader.token === Token.OpenPragma && (place === "value" || place === "statement") && reader.continues) {
    operand = tree(NodeKind.PragmaExpr, reader.position, [operand, parsePragma(reader)]);
  }
  if (reader.precedence >= lowest) operand = parseOperators(reader, operand, place, lowest);
  reader.ascend();
  return operand;
}

export function parseOperators(reader: Reader, first: Node, place: Place, lowest: number): Node {
  const rightPlace = place === "definition" ? "type" : place === "statement" ? "value" : place;
  let left = first;
  while (reader.precedence >= lowest && reader.indent === sameLine && !reader.isSpacedAsPrefix) {
    const rightLowest = reader.name.text[0] === "^" ? reader.precedence : reader.precedence + 1;
    left = tree(NodeKind.Infix, reader.position, [reader.takeName(), left]);
    reader.nearComment(left);
    reader.forbidDedent();
    left.add(parseOperation(reader, rightPlace, rightLowest));
  }
  return left;
}

/** `not` is only ever a prefix, while `ref` and `ptr` are operators only between two operands. */
export const atOperator = ({ token, precedence }: Reader): boolean =>
  precedence === noPrecedence ? token === Token.Not : token !== Token.Ref && token !== Token.Ptr;

function parsePrefix(reader: Reader, place: Place): Node {
  const isSigil = reader.name.text[0] === "@";
  const prefix = tree(NodeKind.Prefix, reader.position, [reader.takeName()]);
  reader.continueLine(prefix.children[0]);
  reader.descend();
  const bindsTightly = isSigil && !atOperator(reader);
  const margin = reader.lineIndent;
  prefix.add(bindsTightly ? parseAtom(reader, isTypePlace(place)) : parsePrimary(reader, "value"));
  reader.ascend();
  return bindsTightly ? parseSuffixes(reader, prefix, margin, place) : prefix;
}

const isTypePlace = (place: Place): boolean => place === "type" || place === "definition";

export function parsePrimary(reader: Reader, place: Place): Node {
  if (reader.token !== Token.Identifier) {
    if (atOperator(reader)) return parsePrefix(reader, place);
    switch (reader.token) {
      case Token.Proc:
      case Token.Func:
      case Token.Iterator:
        return parseRoutineExpression(reader, place !== "type");
      case Token.Bind: {
        const bind = reader.open(NodeKind.Bind);
        reader.continueLine(bind);
        reader.descend();
        bind.add(parsePrimary(reader, "value"));
        reader.ascend();
        return bind;
      }
      case Token.Tuple:
      case Token.Enum:
      case Token.Object:
      case Token.Concept:
      case Token.Var:
      case Token.Out:
      case Token.Ref:
      case Token.Ptr:
      case Token.Distinct:
        return parseKeywordType(reader);
    }
  }
  const margin = reader.lineIndent;
  return parseSuffixes(reader, parseAtom(reader, isTypePlace(place)), margin, place);
}

/** `x.f[:T](a)` stands for `f[T](x, a)`. */
function parseExplicitGenericCall(reader: Reader, access: Node): Node {
  const [receiver, name] = access.children;
  const callee = reader.open(NodeKind.BracketExpr, [name]);
  parseExpressionList(reader, callee, Token.CloseBracket);
  reader.expect(Token.CloseBracket, "]");
  const call = reader.node(NodeKind.Call, [callee, receiver]);
  if (reader.hasSpaceBefore || !reader.accept(Token.OpenParenthesis)) return call;
  return parseItems(reader, call, Token.CloseParenthesis, ")");
}

function parseAccess(reader: Reader, receiver: Node): Node {
  const access = reader.open(NodeKind.DotExpr, [receiver]);
  reader.continueLine(access);
  access.add(parseName(reader, true));
  if (reader.token === Token.OpenBracketColon && !reader.hasSpaceBefore)
    return parseExplicitGenericCall(reader, access);
  return withAttachedString(reader, access);
}

function parseDotLikeOperator(reader: Reader, receiver: Node): Node {
  const access = tree(NodeKind.Infix, reader.position, [reader.takeName(), receiver]);
  reader.continueLine(access);
  access.add(parseName(reader, true));
  return withAttachedString(reader, access);
}

/** Inside an expression, a command call takes one argument. */
function parseCommand(reader: Reader, callee: Node, place: Place): Node {
  if (place === "statement") return callee;
  const command = reader.node(NodeKind.Command, [callee]);
  if (isTypePlace(place)) command.add(parseOperation(reader, place));
  else {
    reader.descend();
    const argument = parseExpression(reader);
    command.add(reader.at(Token.Do) ? parseTrailingBlocks(reader, argument) : argument);
    reader.ascend();
  }
  return command;
}

/** `margin` is the indentation of the line that the expression starts on: a leading dot may not fall left of it. */
function parseSuffixes(reader: Reader, first: Node, margin: number, place: Place): Node {
  let result = first;
  while (reader.indent === sameLine || (reader.token === Token.Dot && reader.indent >= margin)) {
    switch (reader.token) {
      case Token.Dot:
        result = parseAccess(reader, result);
        break;
      case Token.OpenParenthesis:
        if (reader.hasSpaceBefore) return parseCommand(reader, result, place);
        result = parseItems(reader, reader.open(NodeKind.Call, [result]), Token.CloseParenthesis, ")");
        if (result.children[1]?.kind === NodeKind.ExprColonExpr) result.kind = NodeKind.ObjConstr;
        break;
      case Token.OpenBracket:
        if (reader.hasSpaceBefore) return parseCommand(reader, result, place);
        result = parseItems(reader, reader.open(NodeKind.BracketExpr, [result]), Token.CloseBracket, "]");
        break;
      case Token.OpenBrace:
        if (reader.hasSpaceBefore) return parseCommand(reader, result, place);
        result = parseItems(reader, reader.open(NodeKind.CurlyExpr, [result]), Token.CloseBrace, "}");
        break;
      case Token.Operator:
        if (reader.options.dotLikeOperators && /^\.[^.]/.test(reader.name.text)) {
          result = parseDotLikeOperator(reader, result);
          break;
        }
        return reader.pragmaDepth === 0 && reader.isSpacedAsPrefix ? parseCommand(reader, result, place) : result;
      case Token.Identifier:
      case Token.Literal:
      case Token.CustomNumber:
      case Token.Backtick:
      case Token.Nil:
      case Token.Cast:
      case Token.Addr:
      case Token.Type:
      case Token.Static:
      case Token.Var:
      case Token.Out:
      case Token.Enum:
      case Token.Tuple:
      case Token.Object:
      case Token.Proc:
        return reader.pragmaDepth === 0 ? parseCommand(reader, result, place) : result;
      default:
        return result;
    }
  }
  return result;
}
