import type { Symbol } from "../../sem/model/symbol.ts";
import { floatText, quoteCharacter, quoteString } from "../../syntax/literal-text.ts";
import { isFloatLiteral, isIntegerLiteral, isStringLiteral, isSymbolChoice, NodeKind } from "../../syntax/node-kind.ts";
import { identifierNode, type Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import type { ByteString } from "../../syntax/source.ts";

/** What `strVal` gives, for a node that has it. */
export function textOf(node: Node): ByteString | undefined {
  if (node.kind === NodeKind.Ident) return node.name.text;
  if (node.kind === NodeKind.Sym) return node.symbol.name.text;
  if (node.kind === NodeKind.OpenSym) return textOf(node.children[0]);
  return isStringLiteral(node.kind) || node.kind === NodeKind.CommentStmt ? node.text : undefined;
}

const serials = new WeakMap<Symbol, number>();
const counts = new WeakMap<object, number>();

/** Gives a symbol from `genSym` the number that tells it, in code text, from others of its name in the same build. */
export function numberSymbol(build: object, symbol: Symbol): void {
  const serial = (counts.get(build) ?? 0) + 1;
  counts.set(build, serial);
  serials.set(symbol, serial);
}

function withNumberedNames(node: Node): Node {
  const serial = node.kind === NodeKind.Sym ? serials.get(node.symbol) : undefined;
  if (serial) return identifierNode(`${node.symbol.name.text.replace(/^:/, "")}_${serial}`, node.position);
  return node.children.length === 0 ? node : node.withChildren(node.children.map(withNumberedNames));
}

/** What `repr` gives: code that parses to the same tree. */
export const codeText = (node: Node): ByteString => printNode(withNumberedNames(node));

/** What follows a node's kind in a dump, in place of its children. */
function detailOf(node: Node): ByteString | undefined {
  if (isIntegerLiteral(node.kind)) return String(node.integer);
  if (isFloatLiteral(node.kind)) return floatText(node.float);
  if (isSymbolChoice(node.kind) && node.children.length > 0) {
    return `${node.children.length} ${quoteString(textOf(node.children[0]) ?? "")}`;
  }
  const text = node.kind === NodeKind.OpenSym ? undefined : textOf(node);
  return text === undefined ? undefined : quoteString(text);
}

export function treeText(node: Node, indent = "\n  "): ByteString {
  const detail = detailOf(node);
  const rest = detail ? ` ${detail}` : node.children.map((child) => indent + treeText(child, `${indent}  `)).join("");
  return NodeKind[node.kind] + rest;
}

/** `separator` comes before each child: a space, or a new line and its indentation. */
export function lispText(node: Node, separator: string): ByteString {
  const detail = detailOf(node);
  const inner = separator === " " ? separator : `${separator} `;
  const rest = detail ? ` ${detail}` : node.children.map((child) => separator + lispText(child, inner)).join("");
  return `(${NodeKind[node.kind]}${rest})`;
}

const constructors: Partial<Record<NodeKind, string>> = {
  [NodeKind.Empty]: "newEmptyNode",
  [NodeKind.NilLit]: "newNilLit",
  [NodeKind.Ident]: "newIdentNode",
  [NodeKind.Sym]: "newSymNode",
  [NodeKind.CommentStmt]: "newCommentStmtNode",
};

/** The Nim code that builds a tree. */
export function generatorText(node: Node, indent = "\n"): ByteString {
  const { kind } = node;
  const constructor = constructors[kind];
  if (constructor) return `${constructor}(${detailOf(node) ?? ""})`;
  if (kind === NodeKind.CharLit) return `newLit(${quoteCharacter(Number(node.integer))})`;
  if (isStringLiteral(kind)) return `newLit(${quoteString(node.text)})`;
  if (isIntegerLiteral(kind) || isFloatLiteral(kind)) {
    return `newLit(${kind === NodeKind.IntLit || kind === NodeKind.FloatLit ? detailOf(node) : printNode(node)})`;
  }
  if (isSymbolChoice(kind)) return `nnk${NodeKind[kind]} # unrepresentable symbols: ${detailOf(node) ?? 0}`;
  const inner = `${indent}  `;
  return `nnk${NodeKind[kind]}.newTree(${node.children.map((child) => inner + generatorText(child, inner)).join(",")}${indent})`;
}
