import { TypeKind } from "../sem/model/type.ts";
import { blockIndent, wrapIndent, type Layout } from "./layout.ts";
import { isSymbolChoice, NodeKind } from "./node-kind.ts";
import type { Node } from "./node.ts";
import { isPresent, printEnclosed, printItems } from "./print-lists.ts";
import type { ByteString } from "./source.ts";
import { noPrecedence, precedenceOf } from "./token.ts";

function spellingOf(node: Node | undefined): ByteString | undefined {
  if (node?.kind === NodeKind.Ident) return node.name.text;
  if (node?.kind === NodeKind.Sym) return node.symbol.name.text;
  return node && (isSymbolChoice(node.kind) || node.kind === NodeKind.OpenSym)
    ? spellingOf(node.children[0])
    : undefined;
}

/** An operator that is used as a name needs its backticks. */
export function printName(layout: Layout, node: Node | undefined): void {
  const spelling = spellingOf(node);
  if (spelling && /^[-+*/\\<>!?^.|=%&$@~:[{]/.test(spelling)) layout.write(`\`${spelling}\``);
  else layout.print(node);
}

function skipHidden(node: Node): Node {
  switch (node.kind) {
    case NodeKind.HiddenStdConv:
    case NodeKind.HiddenSubConv:
    case NodeKind.HiddenCallConv:
      return node.children[1] ? skipHidden(node.children[1]) : node;
    case NodeKind.HiddenAddr:
    case NodeKind.HiddenDeref:
    case NodeKind.CheckedFieldExpr:
      return node.children[0] ? skipHidden(node.children[0]) : node;
    default:
      return node;
  }
}

const infixPrecedence = (node: Node): number =>
  node.kind === NodeKind.Infix ? precedenceOf(spellingOf(node.children[0]) ?? "a") : noPrecedence;

/** Whether an operand that a macro or the checker put in place needs parentheses to stay one. */
function needsParentheses(infix: Node, side: 1 | 2): boolean {
  const inner = infixPrecedence(skipHidden(infix.children[side]));
  const outer = infixPrecedence(infix);
  if (inner === noPrecedence || outer === noPrecedence) return false;
  const groupsFrom = spellingOf(infix.children[0])?.[0] === "^" ? 2 : 1;
  return inner < outer || (inner === outer && side !== groupsFrom);
}

function printOperand(layout: Layout, operand: Node, isParenthesized: boolean): void {
  if (isParenthesized) layout.write("(");
  layout.print(operand);
  if (isParenthesized) layout.write(")");
}

const isPlainInfix = (node: Node): boolean => node.kind === NodeKind.Infix && node.children.length === 3;

/** A chain such as `a & b & c` leans left, and may be far longer than the JavaScript stack is deep. */
function printInfix(layout: Layout, node: Node): void {
  const chain = [node];
  let first = node;
  while (isPlainInfix(first.children[1]) && !needsParentheses(first, 1)) chain.push((first = first.children[1]));
  // Once the chain is too long for its first line, each further operand gets a line of its own.
  let flatEnd = layout.column + layout.widthOf(first.children[1]);
  const isStatement = layout.statement === node;
  printOperand(layout, first.children[1], needsParentheses(first, 1));
  for (const link of chain.reverse()) {
    const [operator, , right] = link.children;
    layout.space();
    layout.print(operator);
    flatEnd += layout.widthOf(operator) + layout.widthOf(right) + 2;
    if (layout.fits(flatEnd - layout.column)) layout.space();
    else layout.newLine(layout.indent + wrapIndent);
    printOperand(layout, right, needsParentheses(link, 2));
  }
  printBlockArguments(layout, node.children.slice(3), isStatement);
}

function printPrefix(layout: Layout, [operator, operand, ...blocks]: Node[]): void {
  layout.print(operator);
  if (!operand) return;
  const inner = skipHidden(operand);
  if (/^[a-zA-Z]/.test(spellingOf(operator) ?? "") || inner.kind === NodeKind.Prefix) layout.space();
  printOperand(layout, operand, inner.kind === NodeKind.Infix);
  printBlockArguments(layout, blocks, false);
}

function isBlockArgument({ kind }: Node): boolean {
  switch (kind) {
    case NodeKind.StmtList:
    case NodeKind.StmtListExpr:
    case NodeKind.Do:
    case NodeKind.OfBranch:
    case NodeKind.ElifBranch:
    case NodeKind.Else:
    case NodeKind.ExceptBranch:
    case NodeKind.Finally:
      return true;
    default:
      return false;
  }
}

function printBlockArguments(layout: Layout, blocks: readonly Node[], isStatement: boolean): void {
  blocks.forEach((block, index) => {
    const isList = block.kind === NodeKind.StmtList || block.kind === NodeKind.StmtListExpr;
    if (index > 0) layout.newLine();
    if (index > 0 && isList) layout.write("do:");
    else if (isList) {
      if (!isStatement) layout.space();
      layout.write(isStatement ? ":" : "do:");
    }
    layout.print(block);
  });
}

/** A resolved call of `[]`, `{}` or their setters reads as it was written. Gives false for any other call. */
function printSubscriptCall(layout: Layout, [callee, container, ...rest]: readonly Node[]): boolean {
  const name = callee?.kind === NodeKind.Ident ? "" : (spellingOf(callee) ?? "");
  const isSetter = name === "[]=" || name === "{}=";
  if (!container || (isSetter ? rest.length === 0 : name !== "[]" && name !== "{}")) return false;
  layout.print(container);
  printEnclosed(layout, name[0], isSetter ? rest.slice(0, -1) : rest, name[1]);
  if (isSetter) {
    layout.word(" =");
    layout.print(rest.at(-1));
  }
  return true;
}

function printCall(layout: Layout, node: Node): void {
  if (node.kind === NodeKind.Call && printSubscriptCall(layout, node.children)) return;
  const [callee, ...rest] = node.children;
  const isStatement = layout.statement === node;
  let count = rest.length;
  while (count > 0 && isBlockArgument(rest[count - 1])) count--;
  printName(layout, callee);
  if (node.kind === NodeKind.Command) {
    layout.space();
    printItems(layout, rest.slice(0, count));
  } else if (count > 0 || rest.length === 0) printEnclosed(layout, "(", rest.slice(0, count), ")");
  printBlockArguments(layout, rest.slice(count), isStatement);
}

function printAccess(layout: Layout, [receiver, name]: Node[]): void {
  if (receiver?.kind === NodeKind.RStrLit && spellingOf(name)?.[0] === "'") {
    layout.write(receiver.text);
    return layout.print(name);
  }
  layout.print(receiver);
  layout.write(".");
  printName(layout, name);
}

function printQuoted(layout: Layout, parts: readonly Node[]): void {
  // The name of a hook, a setter or a literal's suffix is written without a gap.
  const isGlued = (left = "", right = ""): boolean =>
    ((left === "=" || left === "'") && /^[a-zA-Z]/.test(right)) || (right === "=" && /^[a-zA-Z]/.test(left));
  layout.write("`");
  parts.forEach((part, index) => {
    if (index > 0 && !isGlued(spellingOf(parts[index - 1]), spellingOf(part))) layout.space();
    layout.print(part);
  });
  layout.write("`");
}

function printCollection(layout: Layout, opener: string, node: Node, closer: string): void {
  layout.write(opener);
  printItems(layout, node.children, ",", layout.constant === node ? layout.indent + blockIndent : undefined);
  layout.write(closer);
}

function printPair(layout: Layout, [left, right]: Node[], sign: string): void {
  layout.print(left);
  layout.word(sign);
  layout.print(right);
}

function printIfExpression(layout: Layout, branches: readonly Node[]): void {
  layout.word("if");
  if (branches.length > 0) printPair(layout, branches[0].children, ":");
  for (const branch of branches.slice(1)) layout.print(branch);
}

/** Gives false for a node that is no expression. */
export function printExpression(layout: Layout, node: Node): boolean {
  const { children } = node;
  const [first, second] = children;
  switch (node.kind) {
    case NodeKind.Infix:
      if (children.length >= 3) printInfix(layout, node);
      else printCall(layout, node);
      break;
    case NodeKind.Prefix:
      printPrefix(layout, children);
      break;
    case NodeKind.Postfix:
      layout.print(second);
      layout.print(first);
      break;
    case NodeKind.Call:
    case NodeKind.Command:
    case NodeKind.DotCall:
    case NodeKind.ObjConstr:
    case NodeKind.Conv:
    case NodeKind.Pattern:
      printCall(layout, node);
      break;
    case NodeKind.CallStrLit:
      printName(layout, first);
      if (second?.kind === NodeKind.RStrLit) layout.write(`"${second.text.replaceAll('"', '""')}"`);
      else layout.print(second);
      break;
    case NodeKind.DotExpr:
      printAccess(layout, children);
      break;
    case NodeKind.BracketExpr:
      layout.print(first);
      printEnclosed(layout, "[", children.slice(1), "]");
      break;
    case NodeKind.CurlyExpr:
      layout.print(first);
      printEnclosed(layout, "{", children.slice(1), "}");
      break;
    case NodeKind.Par:
    case NodeKind.Closure:
      printEnclosed(layout, "(", children, ")");
      break;
    case NodeKind.TupleConstr:
      printEnclosed(layout, "(", children, children.length === 1 && first.kind !== NodeKind.ExprColonExpr ? ",)" : ")");
      break;
    case NodeKind.Bracket:
      printCollection(layout, node.type?.kind === TypeKind.Seq ? "@[" : "[", node, "]");
      break;
    case NodeKind.Curly:
      printCollection(layout, "{", node, "}");
      break;
    case NodeKind.TableConstr:
      printCollection(layout, "{", node, children.length === 0 ? ":}" : "}");
      break;
    case NodeKind.ArgList:
      printItems(layout, children);
      break;
    case NodeKind.ExprEqExpr:
    case NodeKind.Asgn:
    case NodeKind.FastAsgn:
    case NodeKind.SinkAsgn:
    case NodeKind.EnumFieldDef:
      printPair(layout, children, " =");
      break;
    case NodeKind.ExprColonExpr:
      printPair(layout, children, ":");
      break;
    case NodeKind.ImportAs:
      printPair(layout, children, " as");
      break;
    case NodeKind.Range:
      layout.print(first);
      layout.write("..");
      layout.print(second);
      break;
    case NodeKind.AccQuoted:
      printQuoted(layout, children);
      break;
    case NodeKind.Cast:
      layout.write("cast");
      if (isPresent(first)) printEnclosed(layout, "[", [first], "]");
      layout.write("(");
      layout.print(second);
      layout.write(")");
      break;
    case NodeKind.Addr:
      printEnclosed(layout, "addr(", children, ")");
      break;
    case NodeKind.TypeOfExpr:
      printEnclosed(layout, "typeof(", children, ")");
      break;
    case NodeKind.DerefExpr:
      layout.print(first);
      layout.write("[]");
      break;
    case NodeKind.Bind:
    case NodeKind.StaticExpr:
      layout.word(node.kind === NodeKind.Bind ? "bind" : "static");
      layout.print(first);
      break;
    case NodeKind.IfExpr:
      printIfExpression(layout, children);
      break;
    case NodeKind.ElifExpr:
      layout.word(" elif");
      printPair(layout, children, ":");
      break;
    case NodeKind.ElseExpr:
      layout.word(" else:");
      layout.print(first);
      break;
    case NodeKind.HiddenStdConv:
    case NodeKind.HiddenSubConv:
    case NodeKind.HiddenCallConv:
      layout.print(second);
      break;
    case NodeKind.HiddenAddr:
    case NodeKind.HiddenDeref:
    case NodeKind.CheckedFieldExpr:
    case NodeKind.ObjDownConv:
    case NodeKind.ObjUpConv:
    case NodeKind.ChckRange:
    case NodeKind.ChckRange64:
    case NodeKind.ChckRangeF:
    case NodeKind.StringToCString:
    case NodeKind.CStringToString:
    case NodeKind.ClosedSymChoice:
    case NodeKind.OpenSymChoice:
    case NodeKind.OpenSym:
      layout.print(first);
      break;
    default:
      return false;
  }
  return true;
}
