import { Layout } from "./layout.ts";
import { isAtom, NodeKind } from "./node-kind.ts";
import type { Node } from "./node.ts";
import { parseDeferredBody } from "./parser.ts";
import { atomText } from "./print-atoms.ts";
import { printDeclaration } from "./print-declarations.ts";
import { printExpression } from "./print-expressions.ts";
import { isPresent, isStatementList, printBlock, printBody, printItems, printStatements } from "./print-lists.ts";
import type { ByteString } from "./source.ts";

const keywords: Partial<Record<NodeKind, string>> = {
  [NodeKind.IfStmt]: "if",
  [NodeKind.WhenStmt]: "when",
  [NodeKind.RecWhen]: "when",
  [NodeKind.ElifBranch]: "elif",
  [NodeKind.OfBranch]: "of",
  [NodeKind.ExceptBranch]: "except",
  [NodeKind.Else]: "else",
  [NodeKind.Finally]: "finally",
  [NodeKind.WhileStmt]: "while",
  [NodeKind.BlockStmt]: "block",
  [NodeKind.BlockExpr]: "block",
  [NodeKind.BlockType]: "block",
  [NodeKind.Defer]: "defer",
  [NodeKind.StaticStmt]: "static ",
  [NodeKind.ReturnStmt]: "return",
  [NodeKind.RaiseStmt]: "raise",
  [NodeKind.YieldStmt]: "yield",
  [NodeKind.DiscardStmt]: "discard",
  [NodeKind.BreakStmt]: "break",
  [NodeKind.ContinueStmt]: "continue",
  [NodeKind.BindStmt]: "bind",
  [NodeKind.MixinStmt]: "mixin",
  [NodeKind.ImportStmt]: "import",
  [NodeKind.ImportExceptStmt]: "import",
  [NodeKind.ExportStmt]: "export",
  [NodeKind.ExportExceptStmt]: "export",
  [NodeKind.IncludeStmt]: "include",
  [NodeKind.FromStmt]: "from",
};

/** A keyword, what stands between it and the colon, and the body, which is the last of `parts`. */
function printClause(layout: Layout, keyword: string, parts: readonly Node[], isList = false): void {
  const header = parts.slice(0, -1).filter(isPresent);
  if (header.length === 0) layout.write(keyword);
  else layout.word(keyword);
  if (isList) printItems(layout, header);
  else if (header[0]?.kind !== NodeKind.StmtListExpr) layout.print(header[0]);
  else {
    layout.write("(");
    layout.print(header[0]);
    layout.write(")");
  }
  printFieldsOrBody(layout, parts.at(-1));
}

function printFieldsOrBody(layout: Layout, body: Node | undefined): void {
  if (body?.kind !== NodeKind.RecList) return printBody(layout, body);
  layout.word(":");
  layout.flushComments();
  layout.print(body);
}

function printBranches(layout: Layout, branches: readonly Node[]): void {
  for (const branch of branches) {
    layout.newLine();
    layout.print(branch);
  }
}

function printFor(layout: Layout, parts: readonly Node[]): void {
  layout.word("for");
  printItems(layout, parts.slice(0, -2));
  layout.word(" in");
  layout.print(parts.at(-2));
  printBody(layout, parts.at(-1));
}

/** As an operand, a list goes on lines of its own. */
function printNestedList(layout: Layout, list: Node): void {
  if (list.children.length === 1 && list.last.kind === NodeKind.DiscardStmt) {
    layout.write("(");
    layout.print(list.last);
    layout.write(")");
  } else printBlock(layout, list);
}

function printStatement(layout: Layout, node: Node): void {
  const { children, kind } = node;
  const [first] = children;
  const keyword = keywords[kind] ?? "";
  switch (kind) {
    case NodeKind.StmtList:
    case NodeKind.StmtListExpr:
    case NodeKind.StmtListType:
      return printNestedList(layout, node);
    case NodeKind.DeferredBody:
      return layout.print(parseDeferredBody(node));
    case NodeKind.CommentStmt:
      return node.text ? layout.comment(node.text) : undefined;
    case NodeKind.IfStmt:
    case NodeKind.WhenStmt:
    case NodeKind.RecWhen:
      printClause(layout, keyword, first?.children ?? []);
      return printBranches(layout, children.slice(1));
    case NodeKind.CaseStmt:
    case NodeKind.RecCase:
      layout.word("case");
      layout.print(first);
      layout.flushComments();
      return printBranches(layout, children.slice(1));
    case NodeKind.TryStmt:
    case NodeKind.HiddenTryStmt:
      printClause(layout, "try", children.slice(0, 1));
      return printBranches(layout, children.slice(1));
    case NodeKind.ElifBranch:
    case NodeKind.OfBranch:
    case NodeKind.ExceptBranch:
    case NodeKind.Else:
    case NodeKind.Finally:
      layout.newLine();
      return printClause(layout, keyword, children, kind !== NodeKind.ElifBranch);
    case NodeKind.WhileStmt:
    case NodeKind.BlockStmt:
    case NodeKind.BlockExpr:
    case NodeKind.BlockType:
    case NodeKind.Defer:
    case NodeKind.StaticStmt:
      return printClause(layout, keyword, children);
    case NodeKind.ForStmt:
    case NodeKind.ParForStmt:
      return printFor(layout, children);
    case NodeKind.PragmaBlock:
      layout.print(first);
      return printBody(layout, children[1]);
    case NodeKind.AsmStmt:
      layout.word("asm");
      return children.forEach((part) => layout.print(part));
    case NodeKind.ReturnStmt:
    case NodeKind.RaiseStmt:
    case NodeKind.YieldStmt:
    case NodeKind.DiscardStmt:
    case NodeKind.BreakStmt:
    case NodeKind.ContinueStmt:
      layout.word(keyword);
      // A checked `return x` holds the assignment to `result`.
      return layout.print(kind === NodeKind.ReturnStmt && first?.kind === NodeKind.Asgn ? first.last : first);
    case NodeKind.BindStmt:
    case NodeKind.MixinStmt:
      layout.word(keyword);
      return printItems(layout, children);
    case NodeKind.ImportStmt:
    case NodeKind.ExportStmt:
    case NodeKind.IncludeStmt:
      layout.word(keyword);
      layout.flushComments();
      layout.openBlock();
      printItems(layout, children, ",", layout.indent);
      layout.flushComments();
      layout.closeBlock();
      return layout.endParagraph();
    case NodeKind.ImportExceptStmt:
    case NodeKind.ExportExceptStmt:
    case NodeKind.FromStmt:
      layout.word(keyword);
      layout.print(first);
      layout.word(kind === NodeKind.FromStmt ? " import" : " except");
      printItems(layout, children.slice(1), ",", kind === NodeKind.FromStmt ? undefined : layout.indent);
      layout.flushComments();
      return layout.endParagraph();
    default:
      // What is left has no syntax of its own.
      return printItems(layout, children);
  }
}

function printAny(layout: Layout, node: Node): void {
  if (node.isEmpty) return;
  if (isAtom(node.kind)) layout.write(atomText(node));
  else if (!printExpression(layout, node) && !printDeclaration(layout, node)) printStatement(layout, node);
}

/** The text that `repr` gives for a `NimNode`, parsed or checked. */
export function printNode(node: Node): ByteString {
  const layout = new Layout(printAny);
  if (isStatementList(node)) printStatements(layout, node);
  else layout.print(node);
  return layout.text;
}
