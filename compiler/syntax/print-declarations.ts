/** Routines, sections and types. */
import { wrapIndent, type Layout } from "./layout.ts";
import { NodeKind, RoutinePart } from "./node-kind.ts";
import type { Node } from "./node.ts";
import { printName } from "./print-expressions.ts";
import { isPresent, printBlock, printEnclosed, printItems, printLines } from "./print-lists.ts";

const keywords: Partial<Record<NodeKind, string>> = {
  [NodeKind.ProcDef]: "proc",
  [NodeKind.FuncDef]: "func",
  [NodeKind.MethodDef]: "method",
  [NodeKind.ConverterDef]: "converter",
  [NodeKind.MacroDef]: "macro",
  [NodeKind.TemplateDef]: "template",
  [NodeKind.IteratorDef]: "iterator",
  [NodeKind.Lambda]: "proc",
  [NodeKind.ProcTy]: "proc",
  [NodeKind.IteratorTy]: "iterator",
  [NodeKind.VarSection]: "var",
  [NodeKind.LetSection]: "let",
  [NodeKind.UsingStmt]: "using",
  [NodeKind.ConstSection]: "const",
  [NodeKind.TypeSection]: "type",
  [NodeKind.RefTy]: "ref",
  [NodeKind.PtrTy]: "ptr",
  [NodeKind.VarTy]: "var",
  [NodeKind.OutTy]: "out",
  [NodeKind.ConstTy]: "const",
  [NodeKind.DistinctTy]: "distinct",
  [NodeKind.TupleClassTy]: "tuple",
};

function printAfter(layout: Layout, sign: string, node: Node | undefined): void {
  if (!isPresent(node)) return;
  layout.word(sign);
  layout.print(node);
}

function printRoutine(layout: Layout, keyword: string, { children: parts, kind }: Node): void {
  layout.word(keyword);
  if (kind !== NodeKind.Lambda) printName(layout, parts[RoutinePart.Name]);
  const pattern = parts[RoutinePart.Pattern];
  if (isPresent(pattern)) {
    layout.write("{");
    layout.print(pattern);
    layout.write("}");
  }
  layout.print(parts[RoutinePart.GenericParameters]);
  layout.print(parts[RoutinePart.Parameters]);
  layout.print(parts[RoutinePart.Pragmas]);
  const body = parts[RoutinePart.Body];
  if (kind === NodeKind.Lambda) return printAfter(layout, " =", body);
  if (isPresent(body)) layout.word(" =");
  layout.openBlock();
  layout.flushComments();
  layout.closeBlock();
  if (!isPresent(body)) return;
  printBlock(layout, body);
  layout.endParagraph();
}

function printDo(layout: Layout, parts: readonly Node[]): void {
  const parameters = parts[RoutinePart.Parameters];
  layout.word("do");
  if (parameters?.children.length > 1) printEnclosed(layout, "(", parameters.children.slice(1), ")", ";");
  if (isPresent(parameters?.children[0])) layout.space();
  printAfter(layout, "->", parameters?.children[0]);
  layout.print(parts[RoutinePart.Pragmas]);
  layout.write(":");
  layout.print(parts[RoutinePart.Body]);
}

function printSection(layout: Layout, keyword: string, entries: readonly Node[], mayShareLine: boolean): void {
  if (entries.length === 0) return;
  layout.word(keyword);
  if (mayShareLine && entries.length === 1) return layout.print(entries[0]);
  layout.flushComments();
  layout.openBlock();
  printLines(layout, entries);
  layout.closeBlock();
}

function printTypeAndValue(layout: Layout, parts: readonly Node[]): void {
  printAfter(layout, ":", parts.at(-2));
  printAfter(layout, " =", parts.at(-1));
}

/** A pattern in a `for` loop has no place for a value. */
function printTuplePattern(layout: Layout, parts: readonly Node[]): void {
  const isLoopPattern = parts.at(-1)?.isEmpty && !parts.at(-2)?.isEmpty;
  printEnclosed(layout, "(", parts.slice(0, isLoopPattern ? -1 : -2), ")");
  if (!isLoopPattern) printTypeAndValue(layout, parts);
}

/** The generic parameters stand between a type's name and its pragma. */
function printTypeDefinition(layout: Layout, [name, generics, body]: readonly Node[]): void {
  const hasPragma = name?.kind === NodeKind.PragmaExpr;
  layout.print(hasPragma ? name.children[0] : name);
  layout.print(generics);
  if (hasPragma) layout.print(name.children[1]);
  printAfter(layout, " =", body);
}

function printEnum(layout: Layout, [base, ...fields]: readonly Node[]): void {
  if (!base) return layout.write("enum");
  layout.word("enum");
  layout.print(base);
  layout.flushComments();
  layout.openBlock();
  printItems(layout, fields, ",", layout.indent);
  layout.flushComments();
  layout.closeBlock();
}

function printConcept(layout: Layout, [parameters, pragma, parents, body]: readonly Node[]): void {
  layout.word("concept");
  layout.print(parameters);
  layout.print(pragma);
  if (isPresent(parents)) layout.space();
  layout.print(parents);
  layout.indent += wrapIndent / 2;
  layout.flushComments();
  printBlock(layout, body);
  layout.indent -= wrapIndent / 2;
}

/** Gives false for a node that is neither a declaration nor a type. */
export function printDeclaration(layout: Layout, node: Node): boolean {
  const { children, kind } = node;
  const [first, second] = children;
  const keyword = keywords[kind] ?? "";
  switch (kind) {
    case NodeKind.ProcDef:
    case NodeKind.FuncDef:
    case NodeKind.MethodDef:
    case NodeKind.ConverterDef:
    case NodeKind.MacroDef:
    case NodeKind.TemplateDef:
    case NodeKind.IteratorDef:
    case NodeKind.Lambda:
      printRoutine(layout, keyword, node);
      break;
    case NodeKind.Do:
      printDo(layout, children);
      break;
    case NodeKind.FormalParams:
      printEnclosed(layout, "(", children.slice(1), ")", ";");
      printAfter(layout, ":", first);
      break;
    case NodeKind.GenericParams:
      if (first) printEnclosed(layout, "[", children, "]", ";");
      break;
    case NodeKind.VarSection:
    case NodeKind.LetSection:
    case NodeKind.UsingStmt:
      printSection(layout, keyword, children, true);
      break;
    case NodeKind.ConstSection:
    case NodeKind.TypeSection:
      printSection(layout, keyword, children, false);
      break;
    case NodeKind.ConstDef:
      layout.print(first);
      printAfter(layout, ":", second);
      layout.word(" =");
      layout.constant = children[2];
      layout.print(children[2]);
      break;
    case NodeKind.IdentDefs:
      // Names that wrap to the margin would start a new definition.
      printItems(
        layout,
        children.slice(0, -2),
        ",",
        layout.column === layout.indent ? layout.indent + wrapIndent : undefined,
      );
      printTypeAndValue(layout, children);
      break;
    case NodeKind.VarTuple:
      printTuplePattern(layout, children);
      break;
    case NodeKind.TypeDef:
      printTypeDefinition(layout, children);
      break;
    case NodeKind.PragmaExpr:
      layout.print(first);
      layout.print(second);
      break;
    case NodeKind.Pragma:
      layout.space();
      printEnclosed(layout, "{.", children, ".}");
      break;
    case NodeKind.RefTy:
    case NodeKind.PtrTy:
    case NodeKind.VarTy:
    case NodeKind.OutTy:
    case NodeKind.ConstTy:
    case NodeKind.DistinctTy:
    case NodeKind.TupleClassTy:
      if (first) printAfter(layout, keyword, first);
      else layout.write(keyword);
      break;
    case NodeKind.ProcTy:
    case NodeKind.IteratorTy:
      layout.write(keyword);
      if (isPresent(first)) printAfter(layout, "", first);
      layout.print(second);
      break;
    case NodeKind.StaticTy:
      printEnclosed(layout, "static[", children, "]");
      break;
    case NodeKind.TupleTy:
      printEnclosed(layout, "tuple[", children, "]");
      break;
    case NodeKind.EnumTy:
      printEnum(layout, children);
      break;
    case NodeKind.ObjectTy:
      if (first) layout.word("object");
      else layout.write("object");
      layout.print(first);
      layout.print(second);
      if (first) layout.flushComments();
      layout.print(children[2]);
      break;
    case NodeKind.OfInherit:
      layout.word("of");
      if (second) printItems(layout, children);
      else layout.print(first);
      break;
    case NodeKind.RecList:
      layout.openBlock();
      printLines(layout, children);
      layout.closeBlock();
      break;
    case NodeKind.TypeClassTy:
      printConcept(layout, children);
      break;
    default:
      return false;
  }
  return true;
}
