/** Declared names, and the sections that hold variables, constants and types. */
import { sameLine } from "./lexer.ts";
import { NodeKind } from "./node-kind.ts";
import { tree, type Node } from "./node.ts";
import { parseName, parseOptionalPragma, parsePragma, startsName } from "./parse-atoms.ts";
import { parseTrailingBlocks } from "./parse-control-flow.ts";
import { parseExpression } from "./parse-expressions.ts";
import { parseGenericParameters } from "./parse-routines.ts";
import { parseCommentStatement } from "./parse-statements.ts";
import { parseType, parseTypeBody, parseTypeExpression } from "./parse-types.ts";
import type { Reader } from "./reader.ts";
import { Token } from "./token.ts";

/** The grammar's `identVis`, or with `allowsDot` its `identVisDot`. */
export function parseExportableName(reader: Reader, allowsDot = false): Node {
  const name = parseName(reader);
  if (reader.token === Token.Operator) return tree(NodeKind.Postfix, reader.position, [reader.takeName(), name]);
  return allowsDot ? withMember(reader, name) : name;
}

/** `name.member`, if a dot comes next. */
export function withMember(reader: Reader, name: Node): Node {
  if (!reader.at(Token.Dot)) return name;
  const access = reader.open(NodeKind.DotExpr, [name]);
  reader.continueLine(access);
  access.add(parseName(reader, true));
  return access;
}

export const withPragma = (reader: Reader, name: Node): Node =>
  reader.token === Token.OpenPragma ? tree(NodeKind.PragmaExpr, reader.position, [name, parsePragma(reader)]) : name;

/** The grammar's `identWithPragma`. */
export const parseDeclaredName = (reader: Reader): Node => withPragma(reader, parseExportableName(reader));

const parseVariableName = (reader: Reader): Node => withPragma(reader, parseExportableName(reader, true));

function parseOptionalPart(reader: Reader, owner: Node, sign: Token, parse: (reader: Reader) => Node): void {
  if (reader.accept(sign)) {
    reader.continueLine(owner);
    owner.add(parse(reader));
  } else owner.add(reader.empty());
}

/** `a, b: T = value`. */
export function parseDefinitions(
  reader: Reader,
  parseOneName: (reader: Reader) => Node,
  needsTypeOrValue: boolean,
  parseItsType: (reader: Reader) => Node = parseTypeExpression,
): Node {
  const definitions = reader.node(NodeKind.IdentDefs);
  do {
    const name = parseOneName(reader);
    definitions.add(name);
    if (!reader.accept(Token.Comma)) break;
    reader.continueLine(name);
  } while (startsName(reader) || reader.token === Token.In || reader.token === Token.Out);
  if (needsTypeOrValue && reader.token !== Token.Colon && reader.token !== Token.Equals) {
    reader.fail(`':' or '=' expected, but got '${reader.description}'`);
  }
  parseOptionalPart(reader, definitions, Token.Colon, parseItsType);
  parseOptionalPart(reader, definitions, Token.Equals, parseExpression);
  return definitions;
}

/** `(a, (b, c))` and the place for its type, without a value. */
export function parseTuplePattern(reader: Reader): Node {
  const pattern = reader.open(NodeKind.VarTuple);
  reader.descend();
  reader.continueLine(pattern);
  while (startsName(reader) || reader.at(Token.OpenParenthesis)) {
    const part = startsName(reader) ? parseVariableName(reader) : parseTuplePattern(reader);
    if (part.kind === NodeKind.VarTuple) part.add(reader.empty());
    pattern.add(part);
    if (!reader.accept(Token.Comma)) break;
    reader.lineComment(part);
  }
  reader.ascend();
  reader.close(Token.CloseParenthesis, ")");
  parseOptionalPart(reader, pattern, Token.Colon, parseTypeExpression);
  return pattern;
}

function parseRequiredValue(reader: Reader, definition: Node): Node {
  reader.expect(Token.Equals, "=");
  reader.continueLine(definition);
  definition.add(parseExpression(reader));
  return definition;
}

function finishValue(reader: Reader, definition: Node): Node {
  definition.children[definition.children.length - 1] = parseTrailingBlocks(reader, definition.last);
  reader.endDeclaration(definition);
  return definition;
}

export function parseVariable(reader: Reader): Node {
  const definition = reader.at(Token.OpenParenthesis)
    ? parseRequiredValue(reader, parseTuplePattern(reader))
    : parseDefinitions(reader, parseVariableName, true);
  return finishValue(reader, definition);
}

export function parseConstant(reader: Reader): Node {
  if (reader.at(Token.OpenParenthesis)) return parseVariable(reader);
  const definition = tree(NodeKind.ConstDef, reader.position, [parseDeclaredName(reader)]);
  parseOptionalPart(reader, definition, Token.Colon, parseType);
  return finishValue(reader, parseRequiredValue(reader, definition));
}

export function parseTypeDefinition(reader: Reader): Node {
  const definition = reader.node(NodeKind.TypeDef);
  const name = parseExportableName(reader, true);
  const generics = reader.at(Token.OpenBracket) && reader.continues ? parseGenericParameters(reader) : reader.empty();
  const pragma = parseOptionalPragma(reader);
  definition.children = [pragma.isEmpty ? name : reader.node(NodeKind.PragmaExpr, [name, pragma]), generics];
  if (reader.at(Token.Equals)) definition.position = reader.position;
  parseOptionalPart(reader, definition, Token.Equals, parseTypeBody);
  reader.endDeclaration(definition);
  return definition;
}

/** The entries after `var`, `let`, `const`, `using` or `type`: one on the same line, or an indented block of them. */
export function parseSection(reader: Reader, kind: NodeKind, parseEntry: (reader: Reader) => Node): Node {
  const section = reader.node(kind);
  const startsEntry = (): boolean => startsName(reader) || reader.token === Token.OpenParenthesis;
  reader.lineComment(section);
  if (reader.isDeeper && reader.indent !== sameLine) {
    const outer = reader.enterBlock();
    while (reader.isAligned) {
      if (reader.token === Token.DocComment) section.add(parseCommentStatement(reader));
      else if (startsEntry()) {
        section.add(parseEntry(reader));
        reader.lineComment(section.last);
      } else reader.failExpecting("identifier");
    }
    reader.blockIndent = outer;
  } else if (reader.indent === sameLine && startsEntry()) section.add(parseEntry(reader));
  else reader.failExpecting("identifier");
  return section;
}
