import { fail } from "../../diagnostics/diagnostic.ts";
import { nameOf, type Name } from "../../syntax/name.ts";
import { isIntegerLiteral, isStringLiteral, isSymbolChoice, NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import type { ByteString } from "../../syntax/source.ts";

const generatedMark = "`gensym";

/** The name that a template gives its own declaration in one expansion, which no source text can spell. */
export const generatedName = (name: Name, expansion: number): Name => nameOf(name.text + generatedMark + expansion);

/** A name as it was written, before a template made it unique. */
export function writtenName(name: Name): Name {
  const mark = name.text.indexOf(generatedMark);
  return mark < 0 ? name : nameOf(name.text.slice(0, mark));
}

function namePart(node: Node): ByteString | undefined {
  if (isIntegerLiteral(node.kind)) return String(node.integer);
  return isStringLiteral(node.kind) ? node.text : nameIn(node)?.text;
}

/** The name that an identifier, a symbol, a choice or a quoted name spells. */
export function nameIn(node: Node): Name | undefined {
  if (node.kind === NodeKind.Ident) return node.name;
  if (node.kind === NodeKind.Sym) return node.symbol.name;
  if (isSymbolChoice(node.kind) || node.kind === NodeKind.OpenSym) return node.children[0] && nameIn(node.children[0]);
  if (node.kind !== NodeKind.AccQuoted) return undefined;
  const parts = node.children.map(namePart);
  return parts.length === 0 || parts.includes(undefined) ? undefined : nameOf(parts.join(""));
}

export const requireName = (node: Node): Name =>
  nameIn(node) ?? fail(node.position, `identifier expected, but found '${printNode(node)}'`);

export const isNamed = (node: Node, key: string): boolean => nameIn(node)?.key === key;

/** The parts of `name* {.pragmas.}` in a declaration. */
export interface DeclaredName {
  readonly node: Node;
  readonly isExported: boolean;
  readonly pragmas: Node | undefined;
}

export function splitDeclaredName(written: Node): DeclaredName {
  const hasPragmas = written.kind === NodeKind.PragmaExpr;
  const marked = hasPragmas ? written.children[0] : written;
  const isExported = marked.kind === NodeKind.Postfix;
  if (isExported && !isNamed(marked.children[0], "*")) {
    fail(marked.position, `invalid visibility: '${printNode(marked.children[0])}'`);
  }
  return {
    node: isExported ? marked.children[1] : marked,
    isExported,
    pragmas: hasPragmas ? written.children[1] : undefined,
  };
}

export function expectChildren(node: Node, least: number, most = least): void {
  const count = node.children.length;
  if (count < least || count > most)
    fail(node.position, `illformed AST: a ${NodeKind[node.kind]} node with ${count} children`);
}
