import { fail } from "../../diagnostics/diagnostic.ts";
import { isCall, isLiteral, isRoutineDefinition, isSymbolChoice, NodeKind } from "../../syntax/node-kind.ts";
import { emptyNode, type Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import { checkCall } from "../calls/calls.ts";
import { coerce, tryCoerce } from "../calls/coercion.ts";
import { checkCast, checkConversion, convertExplicitly } from "../calls/conversions.ts";
import { failUnresolved, isUnresolvedValue } from "../calls/routine-values.ts";
import type { Context } from "../context.ts";
import { typeNode } from "../model/literals.ts";
import { isRoutine } from "../model/symbol.ts";
import { isOpenArray, typeOf } from "../model/type-queries.ts";
import { TypeKind, type Type } from "../model/type.ts";
import { checkExport } from "../modules/exports.ts";
import { checkFromImport, checkImport, checkInclude } from "../modules/imports.ts";
import { checkAssembler, checkPragmaBlock, checkPragmaStatement } from "../pragmas/statements.ts";
import { checkRoutineDefinition } from "../routines/definitions.ts";
import { meaningsOf } from "../scopes/lookup.ts";
import { expectChildren } from "../scopes/names.ts";
import { checkAssignment } from "../statements/assignments.ts";
import { checkCase, checkIf, checkTry, checkWhen } from "../statements/branches.ts";
import {
  checkBreak,
  checkContinue,
  checkDefer,
  checkDiscard,
  checkRaise,
  checkReturn,
  checkYield,
} from "../statements/jumps.ts";
import { checkBlock, checkStatementList, checkStaticBlock } from "../statements/lists.ts";
import { checkFor, checkWhile } from "../statements/loops.ts";
import { checkConstSection, checkUsing, checkVariableSection } from "../statements/variables.ts";
import { applyRewriteRules } from "../templates/rewriting.ts";
import { isTypeSyntax, typeFrom } from "../types/type-expressions.ts";
import { checkTypeSection } from "../types/type-sections.ts";
import { checkLiteral } from "./constants.ts";
import { checkArray, checkSet, checkTable, checkTuple } from "./containers.ts";
import { addressOf } from "./locations.ts";
import { checkDot } from "./members.ts";
import { checkObjectConstruction } from "./objects.ts";
import { checkCurlySubscript, checkSubscript } from "./subscripts.ts";
import { checkName, settleChoice } from "./symbols.ts";

/** What the place of an expression allows beyond a plain value. */
export enum Mode {
  None = 0,
  /** An overloaded or generic name may stay undecided. */
  AllowChoice = 1 << 0,
  /** The call of an inline iterator is allowed, and has an `iterable` type. */
  AllowIterable = 1 << 1,
  /** Iterators are tried before other routines. */
  PreferIterator = 1 << 2,
  InType = 1 << 3,
}

/** A hidden conversion in a tree that is checked again keeps its target, which nothing else records. */
function recheckConversion(context: Context, node: Node): Node {
  const operand = checkExpression(context, node.last, undefined, Mode.AllowChoice);
  if (!node.type || isOpenArray(node.type.kind)) return operand;
  return tryCoerce(context, operand, node.type) ?? operand;
}

function checkBind({ scope }: Context, node: Node): Node {
  const routines = node.children.flatMap((name) => meaningsOf(scope, name) ?? []).filter(({ kind }) => isRoutine(kind));
  for (const routine of routines) scope.add(routine);
  (scope.bound ??= []).push(...routines);
  return emptyNode(node.position);
}

function checkForm(context: Context, node: Node, expected: Type | undefined, mode: Mode): Node {
  switch (node.kind) {
    case NodeKind.Ident:
    case NodeKind.Sym:
    case NodeKind.AccQuoted:
    case NodeKind.OpenSym:
    case NodeKind.ClosedSymChoice:
    case NodeKind.OpenSymChoice:
      return checkName(context, node, expected, mode);
    case NodeKind.DotExpr:
      return checkDot(context, node, expected, mode);
    case NodeKind.BracketExpr:
    case NodeKind.DerefExpr:
      return checkSubscript(context, node, expected, mode);
    case NodeKind.CurlyExpr:
      return checkCurlySubscript(context, node, expected, mode);
    case NodeKind.StmtList:
    case NodeKind.StmtListExpr:
    case NodeKind.StmtListType:
      return checkStatementList(context, node, expected, mode);
    case NodeKind.Asgn:
    case NodeKind.FastAsgn:
    case NodeKind.SinkAsgn:
      return checkAssignment(context, node);
    case NodeKind.VarSection:
    case NodeKind.LetSection:
      return checkVariableSection(context, node);
    case NodeKind.ConstSection:
      return checkConstSection(context, node);
    case NodeKind.TypeSection:
      return checkTypeSection(context, node);
    case NodeKind.UsingStmt:
      return checkUsing(context, node);
    case NodeKind.IfStmt:
    case NodeKind.IfExpr:
      return checkIf(context, node, expected);
    case NodeKind.WhenStmt:
      return checkWhen(context, node, expected, mode);
    case NodeKind.CaseStmt:
      return checkCase(context, node, expected);
    case NodeKind.TryStmt:
    case NodeKind.HiddenTryStmt:
      return checkTry(context, node, expected);
    case NodeKind.BlockStmt:
    case NodeKind.BlockExpr:
    case NodeKind.BlockType:
      return checkBlock(context, node, expected);
    case NodeKind.WhileStmt:
      return checkWhile(context, node);
    case NodeKind.ForStmt:
    case NodeKind.ParForStmt:
      return checkFor(context, node, expected);
    case NodeKind.ReturnStmt:
      return checkReturn(context, node);
    case NodeKind.YieldStmt:
      return checkYield(context, node);
    case NodeKind.RaiseStmt:
      return checkRaise(context, node);
    case NodeKind.BreakStmt:
      return checkBreak(context, node);
    case NodeKind.ContinueStmt:
      return checkContinue(context, node);
    case NodeKind.DiscardStmt:
      return checkDiscard(context, node);
    case NodeKind.Defer:
      return checkDefer(context, node);
    case NodeKind.StaticStmt:
    case NodeKind.StaticExpr:
      return checkStaticBlock(context, node, expected);
    case NodeKind.Par:
      return node.children.length === 1 && node.children[0].kind !== NodeKind.ExprColonExpr
        ? checkExpression(context, node.children[0], expected, mode)
        : checkTuple(context, node, expected);
    case NodeKind.TupleConstr:
      return checkTuple(context, node, expected);
    case NodeKind.Bracket:
    case NodeKind.ArgList:
      return checkArray(context, node, expected);
    case NodeKind.Curly:
      return checkSet(context, node, expected);
    case NodeKind.TableConstr:
      return checkTable(context, node, expected);
    case NodeKind.ObjConstr:
      return checkObjectConstruction(
        context,
        node.children[0].isEmpty ? typeOf(node) : typeFrom(context, node.children[0]),
        node,
      );
    case NodeKind.Cast:
      return checkCast(context, node);
    case NodeKind.Conv:
      expectChildren(node, 2);
      return checkConversion(
        context,
        node.children[0].isEmpty ? typeOf(node) : typeFrom(context, node.children[0]),
        node.last,
        node.position,
      );
    case NodeKind.HiddenStdConv:
    case NodeKind.HiddenSubConv:
      return recheckConversion(context, node);
    case NodeKind.ObjDownConv:
    case NodeKind.ObjUpConv:
      return convertExplicitly(context, typeOf(node), checkValue(context, node.children[0]), node.position);
    case NodeKind.HiddenAddr:
    case NodeKind.HiddenDeref:
    case NodeKind.CheckedFieldExpr:
    case NodeKind.Bind:
    case NodeKind.PragmaExpr:
      return checkExpression(context, node.children[0], expected, mode);
    case NodeKind.Addr:
      expectChildren(node, 1);
      return addressOf(checkValue(context, node.children[0]), node.position);
    case NodeKind.Lambda:
    case NodeKind.Do:
      return checkRoutineDefinition(context, node, expected);
    case NodeKind.Pragma:
      return checkPragmaStatement(context, node);
    case NodeKind.PragmaBlock:
      return checkPragmaBlock(context, node, expected);
    case NodeKind.AsmStmt:
      return checkAssembler(context, node);
    case NodeKind.ImportStmt:
    case NodeKind.ImportExceptStmt:
      return checkImport(context, node);
    case NodeKind.FromStmt:
      return checkFromImport(context, node);
    case NodeKind.IncludeStmt:
      return checkInclude(context, node);
    case NodeKind.ExportStmt:
    case NodeKind.ExportExceptStmt:
      return checkExport(context, node);
    case NodeKind.Empty:
    case NodeKind.CommentStmt:
    case NodeKind.ComesFrom:
      return node;
    case NodeKind.BindStmt:
      return checkBind(context, node);
    case NodeKind.MixinStmt:
      return emptyNode(node.position);
    default:
      if (isRoutineDefinition(node.kind)) return checkRoutineDefinition(context, node, expected);
      if (isTypeSyntax(node)) return typeNode(typeFrom(context, node), node.position);
      return fail(node.position, `invalid expression: ${printNode(node)}`);
  }
}

/**
 * Checks an expression or a statement, and returns a new tree; the given one is never changed. `expected` guides
 * literals and constructors, but the result need not have that type.
 */
export function checkExpression(context: Context, node: Node, expected?: Type, mode = Mode.None): Node {
  const { checker } = context;
  checker.position = node.position;
  if (checker.checkedArguments.holds(context, node) && !isUnresolvedValue(node)) return node;
  if (isLiteral(node.kind)) return checkLiteral(context, node, expected);
  if (node.type?.kind === TypeKind.TypeDesc && node.kind !== NodeKind.Sym) return node;
  const checked = isCall(node.kind)
    ? checkCall(context, node, expected, mode)
    : checkForm(context, node, expected, mode);
  return context.module.rewriteRules.length > 0 ? applyRewriteRules(context, checked) : checked;
}

/** Requires a checked node to be one value of one type. */
export function requireValue(context: Context, node: Node): Node {
  const settled = isSymbolChoice(node.kind) ? settleChoice(context, node) : node;
  if (isUnresolvedValue(settled)) failUnresolved(context, settled);
  const { kind } = typeOf(settled);
  if (kind === TypeKind.Void) fail(node.position, `expression '${printNode(node)}' has no type (or is ambiguous)`);
  if (kind === TypeKind.Iterable)
    fail(node.position, `attempting to call an iterator outside a 'for' loop: '${printNode(node)}'`);
  return settled;
}

export function checkValue(context: Context, node: Node, expected?: Type, mode = Mode.None): Node {
  const checked = checkExpression(context, node, expected, mode | Mode.AllowChoice);
  const chosen = expected && isUnresolvedValue(checked) ? tryCoerce(context, checked, expected) : undefined;
  return requireValue(context, chosen ?? checked);
}

/** Checks a node as a value of the given type. */
export const checkAs = (context: Context, node: Node, type: Type): Node =>
  coerce(context, checkExpression(context, node, type, Mode.AllowChoice), type);
