/** Routine definitions, lambdas and routine types. */
import { skipBody } from "./deferred-body.ts";
import { sameLine } from "./lexer.ts";
import { NodeKind, RoutinePart } from "./node-kind.ts";
import { emptyNode, tree, type Node } from "./node.ts";
import { loggedBody } from "./outline.ts";
import { parseName, parseOptionalPragma, startsName } from "./parse-atoms.ts";
import { parseDeclaredName, parseDefinitions, parseExportableName } from "./parse-declarations.ts";
import { parseExpression } from "./parse-expressions.ts";
import { parseBody } from "./parse-statements.ts";
import { parseType } from "./parse-types.ts";
import type { Reader } from "./reader.ts";
import type { Position } from "./source.ts";
import { Token } from "./token.ts";

/** Passes the comma or semicolon between two groups of parameters or tuple fields. */
export function acceptSeparator(reader: Reader, previous: Node): boolean {
  if (reader.token !== Token.Comma && reader.token !== Token.Semicolon) return false;
  reader.next();
  reader.lineComment(previous);
  return true;
}

/** `in T` and `out T` mark variance. */
function parseGenericName(reader: Reader): Node {
  if (reader.token !== Token.In && reader.token !== Token.Out) return parseName(reader);
  return tree(NodeKind.Prefix, reader.position, [reader.takeName(), parseName(reader)]);
}

export function parseGenericParameters(reader: Reader): Node {
  const list = reader.open(NodeKind.GenericParams);
  reader.continueLine(list);
  while (startsName(reader) || reader.token === Token.In || reader.token === Token.Out) {
    list.add(parseDefinitions(reader, parseGenericName, false, parseExpression));
    if (!acceptSeparator(reader, list.last)) break;
  }
  reader.close(Token.CloseBracket, "]");
  return list;
}

/** After `do` the result type follows `->`, and there may be no list at all, which gives an empty node. */
export function parseParameters(reader: Reader, afterDo: boolean): Node {
  const list = reader.node(NodeKind.FormalParams, [reader.empty()]);
  const hasParentheses = reader.atInline(Token.OpenParenthesis);
  if (hasParentheses) {
    reader.next();
    reader.continueLine(list);
    while (reader.token !== Token.CloseParenthesis) {
      if (reader.token === Token.Var) reader.fail("the syntax is 'parameter: var T', not 'var parameter: T'");
      if (!startsName(reader)) reader.fail("expected closing ')'");
      list.add(parseDefinitions(reader, parseDeclaredName, false));
      if (!acceptSeparator(reader, list.last)) break;
    }
    reader.close(Token.CloseParenthesis, ")");
  }
  if (reader.indent === sameLine && (afterDo ? reader.atOperator("->") : reader.token === Token.Colon)) {
    reader.next();
    reader.continueLine(list);
    list.children[0] = parseType(reader);
  } else if (afterDo && !hasParentheses) return reader.empty();
  return list;
}

export function anonymousRoutine(kind: NodeKind, position: Position, parameters: Node, pragma: Node, body: Node): Node {
  const empty = (): Node => emptyNode(position);
  return tree(kind, position, [empty(), empty(), empty(), parameters, pragma, empty(), body]);
}

/** What follows a routine's `=`. */
export function parseRoutineBody(reader: Reader, routine: Node | undefined): Node {
  const { mayDefer } = reader;
  reader.mayDefer = false;
  reader.next();
  reader.lineComment(routine);
  const body = parseBody(reader);
  reader.mayDefer = mayDefer;
  return body;
}

function parseSignatureAndBody(reader: Reader, keyword: Token, position: Position, allowsBody: boolean): Node {
  const hasSignature = reader.atInline(Token.OpenParenthesis) || reader.atInline(Token.Colon);
  reader.descend();
  const parameters = parseParameters(reader, false);
  const pragma = parseOptionalPragma(reader);
  reader.ascend();
  if (allowsBody && reader.at(Token.Equals)) {
    const kind =
      keyword === Token.Proc ? NodeKind.Lambda : keyword === Token.Func ? NodeKind.FuncDef : NodeKind.IteratorDef;
    return anonymousRoutine(kind, position, parameters, pragma, parseRoutineBody(reader, undefined));
  }
  const parts = hasSignature || !pragma.isEmpty ? [hasSignature ? parameters : reader.empty(), pragma] : [];
  if (keyword === Token.Func && parts.length > 0) {
    reader.fail("func keyword is not allowed in type descriptions, use proc with {.noSideEffect.} pragma instead");
  }
  return tree(keyword === Token.Iterator ? NodeKind.IteratorTy : NodeKind.ProcTy, position, parts);
}

/** A routine type, or with a body a lambda. */
export function parseRoutineExpression(reader: Reader, allowsBody: boolean): Node {
  const { token } = reader;
  reader.next();
  return parseSignatureAndBody(reader, token, reader.position, allowsBody);
}

/** The `{pattern}` of a term-rewriting routine. */
function parsePattern(reader: Reader): Node {
  reader.next();
  const pattern = parseBody(reader);
  reader.expect(Token.CloseBrace, "}");
  return pattern;
}

export function parseRoutine(reader: Reader, kind: NodeKind): Node {
  const { token, indent } = reader;
  const routine = reader.open(kind);
  reader.continueLine(routine);
  const mayBeAnonymous = token === Token.Proc || token === Token.Func || token === Token.Iterator;
  if (mayBeAnonymous && !startsName(reader) && reader.token < Token.Addr) {
    return parseSignatureAndBody(reader, token, reader.position, true);
  }
  routine.children = [
    parseExportableName(reader),
    reader.token === Token.OpenBrace && reader.continues ? parsePattern(reader) : reader.empty(),
    reader.token === Token.OpenBracket && reader.continues ? parseGenericParameters(reader) : reader.empty(),
    parseParameters(reader, false),
    parseOptionalPragma(reader),
    reader.empty(),
    reader.empty(),
  ];
  if (reader.token !== Token.Equals || !reader.continues) {
    reader.endDeclaration(routine, "if this is the routine's body, an '=' is missing before it");
    return routine;
  }
  const mayDefer = reader.mayDefer && reader.groupDepth === 0 && (indent !== sameLine || routine.position.column === 0);
  const body =
    (mayDefer ? skipBody(reader) : undefined) ?? loggedBody(reader, routine, () => parseRoutineBody(reader, routine));
  routine.children[RoutinePart.Body] = body;
  reader.endDeclaration(routine);
  // In `proc f(): int = 1 ## text`, the comment describes the routine.
  const first = body.kind === NodeKind.StmtList ? body.children[0] : undefined;
  if (first?.comment && !routine.comment) {
    routine.comment = first.comment;
    first.comment = undefined;
  }
  return routine;
}
