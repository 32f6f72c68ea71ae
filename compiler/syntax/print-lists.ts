/** The two shapes that most nodes print in: items with separators, and indented statements. */
import { lineWidth, wrapIndent, type Layout } from "./layout.ts";
import { NodeKind } from "./node-kind.ts";
import type { Node } from "./node.ts";

/** Fills lines with items. Further lines start below the first item, unless that is too far right. */
export function printItems(layout: Layout, items: readonly Node[], separator = ",", givenIndent?: number): void {
  const indent = givenIndent ?? (layout.column > lineWidth / 2 ? layout.indent + wrapIndent : layout.column);
  items.forEach((item, index) => {
    const isLast = index === items.length - 1;
    const width = layout.widthOf(item) + (isLast ? 0 : 1);
    if (!layout.fits(width) && indent + width < lineWidth) layout.newLine(indent);
    layout.print(item);
    if (isLast) return;
    layout.word(separator);
    if (hasComment(item)) {
      layout.flushComments();
      layout.newLine(indent);
    }
  });
}

const hasComment = (node: Node): boolean =>
  node.comment !== undefined || (node.kind === NodeKind.EnumFieldDef && node.children.some(hasComment));

export function printEnclosed(layout: Layout, opener: string, items: readonly Node[], closer: string, separator = ",") {
  layout.write(opener);
  printItems(layout, items, separator);
  layout.write(closer);
}

export const isStatementList = (node: Node): boolean =>
  node.kind === NodeKind.StmtList || node.kind === NodeKind.StmtListExpr || node.kind === NodeKind.StmtListType;

/** One statement a line, at the current indentation. Lists within lists are flattened. */
export function printStatements(layout: Layout, list: Node): void {
  for (const statement of list.children) {
    layout.newLine();
    layout.statement = statement;
    if (isStatementList(statement)) printStatements(layout, statement);
    else layout.print(statement);
    layout.flushComments();
  }
}

export function printBlock(layout: Layout, body: Node | undefined): void {
  if (!body || body.isEmpty) return;
  layout.openBlock();
  if (isStatementList(body)) printStatements(layout, body);
  else layout.print(body);
  layout.flushComments();
  layout.closeBlock();
  if (!isStatementList(body)) layout.newLine();
}

/** A colon and the block after it. */
export function printBody(layout: Layout, body: Node | undefined): void {
  layout.word(":");
  layout.flushComments();
  printBlock(layout, body);
}

/** Each node on a line of its own. */
export function printLines(layout: Layout, nodes: readonly Node[]): void {
  for (const node of nodes) {
    layout.newLine();
    layout.print(node);
    layout.flushComments();
  }
}

/** Macros build trees with missing children too, and those must still print. */
export const isPresent = (node: Node | undefined): node is Node => node !== undefined && !node.isEmpty;
