/** Type expressions, and the bodies of objects, enums, tuples and concepts. */
import { sameLine } from "./lexer.ts";
import { NodeKind } from "./node-kind.ts";
import { tree, type Node } from "./node.ts";
import { parseName, parseOptionalPragma, parsePragma, startsName } from "./parse-atoms.ts";
import { parseBranchingStatement, parseCaseBranches, parseTrailingBlocks } from "./parse-control-flow.ts";
import { parseDeclaredName, parseDefinitions } from "./parse-declarations.ts";
import {
  atOperator,
  parseArgument,
  parseExpression,
  parseOperation,
  parseOperators,
  parsePrimary,
  startsExpression,
} from "./parse-expressions.ts";
import { acceptSeparator, parseRoutineExpression } from "./parse-routines.ts";
import { parseBody } from "./parse-statements.ts";
import type { Reader } from "./reader.ts";
import { Token } from "./token.ts";

const modifierKinds: Partial<Record<Token, NodeKind>> = {
  [Token.Var]: NodeKind.VarTy,
  [Token.Out]: NodeKind.OutTy,
  [Token.Ref]: NodeKind.RefTy,
  [Token.Ptr]: NodeKind.PtrTy,
  [Token.Distinct]: NodeKind.DistinctTy,
};

/** `T not nil`. */
function withNot(reader: Reader, type: Node): Node {
  if (!reader.atInline(Token.Not)) return type;
  const operator = reader.takeName();
  reader.continueLine(operator);
  return reader.node(NodeKind.Infix, [operator, type, parsePrimary(reader, "type")]);
}

const atRoutineType = (reader: Reader): boolean => reader.token === Token.Proc || reader.token === Token.Iterator;

/** The grammar's `typeDescExpr`. */
export function parseTypeExpression(reader: Reader): Node {
  return withNot(reader, parseOperation(reader, "type"));
}

/** The grammar's `typeDesc`: a type that starts with a keyword takes no binary operator after it. */
export function parseType(reader: Reader): Node {
  if (atRoutineType(reader)) return withNot(reader, parseRoutineExpression(reader, false));
  const { token } = reader;
  const startsWithKeyword =
    token === Token.Tuple || token === Token.Enum || token === Token.Object || modifierKinds[token] !== undefined;
  return startsWithKeyword ? withNot(reader, parseKeywordType(reader)) : parseTypeExpression(reader);
}

const parseTypeOperand = (reader: Reader): Node => parsePrimary(reader, "type");

function parseModifier(reader: Reader, kind: NodeKind, parseOperand: (reader: Reader) => Node): Node {
  const type = reader.open(kind);
  if (!reader.continues) return type;
  reader.continueLine(type);
  if (!atOperator(reader) && (startsExpression(reader.token) || reader.at(Token.Distinct))) {
    reader.descend();
    type.add(parseOperand(reader));
    reader.ascend();
  }
  return type;
}

/** A type that starts with `tuple`, `enum`, `object` or a modifier, outside the top of a type definition. */
export function parseKeywordType(reader: Reader): Node {
  const modifier = modifierKinds[reader.token];
  if (modifier !== undefined) return parseModifier(reader, modifier, parseTypeOperand);
  if (reader.at(Token.Concept)) reader.fail("the 'concept' keyword is only valid in 'type' sections");
  if (reader.at(Token.Tuple)) return parseTuple(reader, false);
  return reader.open(reader.at(Token.Enum) ? NodeKind.EnumTy : NodeKind.ObjectTy);
}

function parseTuple(reader: Reader, allowsBlock: boolean): Node {
  const tuple = reader.open(NodeKind.TupleTy);
  if (reader.accept(Token.OpenBracket)) {
    reader.continueLine(tuple);
    while (startsName(reader)) {
      tuple.add(parseDefinitions(reader, parseName, true));
      if (!acceptSeparator(reader, tuple.last)) break;
    }
    reader.close(Token.CloseBracket, "]");
  } else if (allowsBlock) {
    reader.lineComment(tuple);
    if (!reader.isDeeper) return tuple;
    const outer = reader.enterBlock();
    reader.comment(tuple);
    do {
      if (reader.at(Token.End)) break;
      tuple.add(parseDefinitions(reader, parseName, true));
      if (reader.indent === sameLine || reader.indent >= reader.blockIndent) reader.comment(tuple.last);
    } while (reader.isAligned);
    reader.blockIndent = outer;
  } else if (reader.at(Token.OpenParenthesis)) {
    reader.fail("the syntax for tuple types is 'tuple[...]', not 'tuple(...)'");
  } else return reader.node(NodeKind.TupleClassTy);
  return tuple;
}

function parseEnumField(reader: Reader): Node {
  let field = parseName(reader);
  if (reader.at(Token.OpenPragma) && (reader.indent === sameLine || reader.indent >= reader.blockIndent)) {
    const pragma = parsePragma(reader);
    field = tree(NodeKind.PragmaExpr, reader.position, [field, pragma]);
  }
  if (reader.atInline(Token.Equals)) {
    reader.next();
    reader.continueLine(field);
    field = tree(NodeKind.EnumFieldDef, reader.position, [field, parseExpression(reader)]);
  }
  if (reader.atInline(Token.Comma)) reader.next();
  reader.nearComment(field);
  return field;
}

function parseEnum(reader: Reader): Node {
  const type = reader.open(NodeKind.EnumTy, [reader.empty()]);
  reader.continueLine(type);
  reader.nearComment(type);
  do type.add(parseEnumField(reader));
  while (reader.continues && !reader.at(Token.End));
  return type;
}

function parseObjectCase(reader: Reader): Node {
  const variant = reader.open(NodeKind.RecCase);
  if (reader.indent !== sameLine) reader.failIndentation();
  const tag = reader.node(NodeKind.IdentDefs);
  tag.add(parseDeclaredName(reader));
  reader.expect(Token.Colon, ":");
  tag.add(parseType(reader));
  tag.add(reader.accept(Token.Equals) ? parseExpression(reader) : reader.empty());
  variant.add(tag);
  reader.accept(Token.Colon);
  reader.nearComment(variant);
  return parseCaseBranches(reader, variant, parseBranchFields);
}

function parseBranchFields(reader: Reader): Node {
  const fields = parseObjectPart(reader);
  if (fields.isEmpty) reader.failExpecting("identifier");
  return fields;
}

function parseObjectMember(reader: Reader): Node {
  switch (reader.token) {
    case Token.When:
      return parseBranchingStatement(reader, NodeKind.RecWhen, parseObjectPart);
    case Token.Case:
      return parseObjectCase(reader);
    case Token.Nil:
    case Token.Discard:
      return reader.open(NodeKind.NilLit);
    default: {
      if (!startsName(reader)) return reader.empty();
      const fields = parseDefinitions(reader, parseDeclaredName, true);
      if (reader.indent === sameLine || reader.indent >= reader.blockIndent) reader.comment(fields);
      return fields;
    }
  }
}

/** An indented list of members, or one on the same line. */
function parseObjectPart(reader: Reader): Node {
  reader.descend();
  let part: Node;
  if (reader.isDeeper) {
    part = reader.node(NodeKind.RecList);
    const outer = reader.enterBlock();
    reader.comment(part);
    while (reader.isAligned) {
      const member = parseObjectMember(reader);
      if (member.isEmpty) reader.failExpecting("identifier");
      part.add(member);
    }
    reader.blockIndent = outer;
  } else part = reader.indent === sameLine || reader.isAligned ? parseObjectMember(reader) : reader.empty();
  reader.ascend();
  return part;
}

function parseObject(reader: Reader): Node {
  const type = reader.open(NodeKind.ObjectTy, [reader.empty()]);
  if (reader.atInline(Token.Of)) {
    const parent = reader.open(NodeKind.OfInherit);
    parent.add(parseType(reader));
    type.add(parent);
  } else type.add(reader.empty());
  reader.lineComment(type);
  type.add(reader.isDeeper ? parseObjectPart(reader) : reader.empty());
  return type;
}

const conceptModifierKinds: Partial<Record<Token, NodeKind>> = {
  ...modifierKinds,
  [Token.Static]: NodeKind.StaticTy,
  [Token.Type]: NodeKind.TypeOfExpr,
};

function parseConceptParameter(reader: Reader): Node {
  const kind = conceptModifierKinds[reader.token];
  if (kind === undefined) return parseName(reader);
  const parameter = reader.open(kind);
  parameter.add(parseName(reader));
  return parameter;
}

function parseConcept(reader: Reader): Node {
  const type = reader.open(NodeKind.TypeClassTy);
  reader.lineComment(type);
  const listOf = (list: Node, parseItem: (reader: Reader) => Node): Node => {
    do list.add(parseItem(reader));
    while (reader.accept(Token.Comma));
    return list;
  };
  const hasParameters = reader.indent === sameLine;
  type.add(hasParameters ? listOf(reader.node(NodeKind.ArgList), parseConceptParameter) : reader.empty());
  type.add(parseOptionalPragma(reader));
  type.add(reader.atInline(Token.Of) ? listOf(reader.open(NodeKind.OfInherit), parseType) : reader.empty());
  reader.lineComment(type);
  if (!reader.isDeeper && !hasParameters) reader.fail("routine expected, but found '" + reader.description + "'");
  const { mayDefer } = reader;
  reader.mayDefer = false;
  type.add(reader.isDeeper ? parseBody(reader) : reader.empty());
  reader.mayDefer = mayDefer;
  return type;
}

/** After `ref`, `ptr` or `distinct` in a definition, an object or a tuple may still have its fields. */
function parseDefinedOperand(reader: Reader): Node {
  return reader.at(Token.Object) || reader.at(Token.Tuple) ? parseTypeBody(reader) : parseTypeOperand(reader);
}

function parseDefinedModifier(reader: Reader, kind: NodeKind): Node {
  return withNot(reader, parseOperators(reader, parseModifier(reader, kind, parseDefinedOperand), "type", 0));
}

/** A definition may be a command call of a macro, with several arguments and trailing blocks. */
function parseDefinedExpression(reader: Reader): Node {
  const type = parseOperation(reader, "definition");
  if (reader.at(Token.Not)) return type;
  while (type.kind === NodeKind.Command && reader.accept(Token.Comma)) {
    reader.continueLine(type);
    type.add(parseArgument(reader, false));
  }
  return parseTrailingBlocks(reader, type);
}

/** The grammar's `typeDefValue`. */
export function parseTypeBody(reader: Reader): Node {
  switch (reader.token) {
    case Token.Object:
      return withNot(reader, parseObject(reader));
    case Token.Enum:
      return parseEnum(reader);
    case Token.Tuple:
      return withNot(reader, parseTuple(reader, true));
    case Token.Concept:
      return parseConcept(reader);
    case Token.Ref:
      return parseDefinedModifier(reader, NodeKind.RefTy);
    case Token.Ptr:
      return parseDefinedModifier(reader, NodeKind.PtrTy);
    case Token.Distinct:
      return parseDefinedModifier(reader, NodeKind.DistinctTy);
    default:
      return withNot(reader, parseDefinedExpression(reader));
  }
}
