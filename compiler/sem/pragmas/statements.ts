import { CompileError, fail } from "../../diagnostics/diagnostic.ts";
import { isStringLiteral, NodeKind } from "../../syntax/node-kind.ts";
import { emptyNode, identifierNode, itemValue, Node, tree } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import { fromByteString } from "../../syntax/source.ts";
import { Within, type Context, type Push, type Settings } from "../context.ts";
import { defineKey } from "../defines.ts";
import { checkConstant, constantText, tryConstant } from "../expressions/constants.ts";
import { checkExpression, checkValue } from "../expressions/dispatch.ts";
import { stringLiteral, typeNode } from "../model/literals.ts";
import { SymbolFlag } from "../model/symbol.ts";
import { typeOf } from "../model/type-queries.ts";
import { TypeKind, type Type } from "../model/type.ts";
import { meaningsOf } from "../scopes/lookup.ts";
import { expectChildren, requireName } from "../scopes/names.ts";
import { hasValue } from "../statements/results.ts";
import { annotationsNamed, checkAnnotation, spelledOut } from "./declarations.ts";
import { effectTypes, listItems } from "./effects.ts";
import { readOption } from "./options.ts";
import { extensionWords, isAllowedOn, isBuiltinPragma, readPragma, type Pragma } from "./words.ts";

const failInvalid = (node: Node): never => fail(node.position, `invalid pragma: ${printNode(node)}`);

/** The label of `push("label")` or `pop("label")`, and the pragma that may follow it after a colon. */
function readLabel(context: Context, node: Node): { label?: string; first: Node[] } {
  const hasColon = node.kind === NodeKind.ExprColonExpr;
  const [written] = readPragma(hasColon ? node.children[0] : node).operands;
  return { label: written && constantText(context, written), first: hasColon ? [node.last] : [] };
}

function push(context: Context, list: readonly Node[]): void {
  const { label, first } = readLabel(context, list[0]);
  const options: ((settings: Settings) => Settings)[] = [];
  const pragmas = [...first, ...list.slice(1)].flatMap((node) => {
    const pragma = readPragma(node);
    const option = readOption(context, pragma);
    if (option) options.push(option);
    else if (pragma.word === "callconv") return pragma.operands;
    else if (
      !isBuiltinPragma(pragma.word) &&
      !extensionWords.has(pragma.word) &&
      !context.module.pragmaAliases.has(pragma.word) &&
      annotationsNamed(context, pragma).length === 0
    )
      failInvalid(node);
    return option ? [] : [node];
  });
  applyPush(context, {
    label,
    pragmas,
    apply: (settings) => options.reduce((changed, option) => option(changed), settings),
  });
}

function applyPush({ frame }: Context, entry: Omit<Push, "before">): void {
  const before = frame.settings;
  frame.settings = { ...entry.apply(before), pushes: [...before.pushes, { ...entry, before }] };
}

/** A labelled `pop` may end a `push` that is not the last. Those above it are then made again. */
function pop(context: Context, node: Node): void {
  const { label } = readLabel(context, node);
  const { pushes } = context.frame.settings;
  const index = label === undefined ? pushes.length - 1 : pushes.findLastIndex((entry) => entry.label === label);
  if (index < 0)
    fail(
      node.position,
      label === undefined ? "{.pop.} without a corresponding {.push.}" : `no open {.push.} has the label "${label}"`,
    );
  context.frame.settings = pushes[index].before;
  for (const entry of pushes.slice(index + 1)) applyPush(context, entry);
}

/** C text, in which a name between backticks stands for that Nim symbol. */
function interpolate(context: Context, text: Node): Node[] {
  return text.text.split("`").map((piece, index) => {
    const name = identifierNode(piece, text.position);
    if (index % 2 === 0) return stringLiteral(piece, text.position);
    return meaningsOf(context.scope, name)?.length
      ? checkValue(context, name)
      : stringLiteral(piece || "`", text.position);
  });
}

function foreignParts(context: Context, written: Node): Node[] {
  if (written.kind !== NodeKind.Bracket)
    return interpolate(
      context,
      isStringLiteral(written.kind) ? written : stringLiteral(constantText(context, written), written.position),
    );
  return written.children.map((part) => {
    const checked = checkValue(context, part);
    return (typeOf(checked).kind === TypeKind.String ? tryConstant(context, checked) : undefined) ?? checked;
  });
}

function addBuildInput(context: Context, { word, operands, node }: Pragma): void {
  const { position } = node;
  const written =
    operands.length === 1 && operands[0].kind === NodeKind.TupleConstr ? operands[0].children.slice(0, 1) : operands;
  if (written.length === 0) failInvalid(node);
  const [first, flags = ""] = written.map((operand) => fromByteString(constantText(context, operand)));
  const { buildInputs } = context.checker;
  if (context.checker.isTrial) return;
  if (word === "compile") buildInputs.push({ kind: word, path: first, flags, position });
  else if (word === "link") buildInputs.push({ kind: word, path: first, position });
  else buildInputs.push({ kind: word === "passl" ? "passL" : "passC", flags: first, position });
}

/** Carries out one pragma of a statement. Returns what the later stages need to see of it. */
function execute(context: Context, pragma: Pragma): Node | undefined {
  const { word, operands, node } = pragma;
  const { checker, frame, module } = context;
  const option = readOption(context, pragma);
  if (option) {
    frame.settings = option(frame.settings);
    return undefined;
  }
  if (!isAllowedOn("statement", word)) failInvalid(node);
  const text = (): string => (operands.length === 1 ? constantText(context, operands[0]) : failInvalid(node));
  if (word === "define" || word === "undef" || word === "deprecated") checker.ledger?.noteEffect();
  switch (word) {
    case "hint":
    case "warning":
      checker.reportIn(context, word, "User", node.position, text());
      break;
    case "error":
    case "fatal":
      throw new CompileError(node.position, text(), [], word === "fatal");
    case "emit":
      return tree(NodeKind.ExprColonExpr, node.position, [
        identifierNode("emit", node.position),
        tree(NodeKind.Bracket, node.position, foreignParts(context, operands[0] ?? failInvalid(node))),
      ]);
    case "compile":
    case "link":
    case "passc":
    case "passl":
    case "localpassc":
      addBuildInput(context, pragma);
      break;
    case "define":
      checker.defines.set(defineKey(requireName(operands[0] ?? failInvalid(node)).text), "true");
      break;
    case "undef":
      checker.defines.delete(defineKey(requireName(operands[0] ?? failInvalid(node)).text));
      break;
    case "used":
      module.symbol.flags |= SymbolFlag.Used;
      break;
    case "deprecated":
      if (operands[0]?.kind !== NodeKind.Bracket) module.deprecation = operands.length > 0 ? text() : "";
      break;
    default:
  }
  return undefined;
}

export function checkPragmaStatement(context: Context, node: Node): Node {
  if (node.children.length === 0) return emptyNode(node.position);
  const before = context.frame.settings.switches;
  const first = readPragma(node.children[0]);
  const opening = first.word || readPragma(first.head).word;
  let kept: Node[] = [];
  if (opening === "pragma") context.checker.ledger?.noteEffect();
  if (opening === "push") push(context, node.children);
  else if (opening === "pop") pop(context, node.children[0]);
  else if (opening === "pragma")
    context.module.pragmaAliases.set(
      requireName(first.operands[0] ?? failInvalid(node)).key.toLowerCase(),
      node.children.slice(1),
    );
  else kept = spelledOut(context, node.children).flatMap((pragma) => execute(context, pragma) ?? []);
  const { switches } = context.frame.settings;
  if (switches === before && kept.length === 0)
    return node.withChildren(opening === "push" || opening === "pop" ? node.children : []);
  return new Node(
    NodeKind.Pragma,
    node.position,
    kept.length > 0 ? kept : node.children,
    switches === before ? undefined : switches,
  );
}

function checkBlockPragma(context: Context, node: Node): Node {
  if (node.kind === NodeKind.Cast) return node.withChildren([node.children[0], checkBlockPragma(context, node.last)]);
  const pragma = readPragma(node);
  const withList = (items: Node[]): Node =>
    tree(NodeKind.ExprColonExpr, node.position, [pragma.head, tree(NodeKind.Bracket, node.position, items)]);
  if (pragma.word === "raises" || pragma.word === "tags" || pragma.word === "forbids")
    return withList(effectTypes(context, pragma).map((type) => typeNode(type, node.position)));
  if (pragma.word === "locks") return withList(listItems(pragma.operands).map((lock) => checkValue(context, lock)));
  const isKnown = ["gcsafe", "nosideeffect", "uncheckedassign", "line", "norewrite"].includes(pragma.word);
  return isKnown ? node : checkAnnotation(context, undefined, pragma);
}

/** `{.line.}` makes a block of a template appear to be where the template was called. */
function relocated(context: Context, body: Node, line: Pragma | undefined): Node {
  if (!line) return body;
  const call = context.checker.trail.at(-1);
  const place = line.operands.length > 0 ? checkConstant(context, line.operands[0]).children.map(itemValue) : undefined;
  const position =
    place && call?.line !== Number(place[1].integer)
      ? { file: { path: fromByteString(place[0].text), text: "" }, line: Number(place[1].integer), column: 0 }
      : call;
  // Only statements move: the position of a declared name is part of its symbol's identity.
  const move = (node: Node): Node =>
    Object.assign(
      node.withChildren(
        node.kind === NodeKind.StmtList || node.kind === NodeKind.IfStmt || node.kind === NodeKind.ElifBranch
          ? node.children.map((child) => (child.type ? child : move(child)))
          : node.children,
      ),
      { position },
    );
  return position ? move(body) : body;
}

export function checkPragmaBlock(context: Context, node: Node, expected: Type | undefined): Node {
  expectChildren(node, 2);
  const pragmas = spelledOut(context, node.children[0].children).map((pragma) =>
    checkBlockPragma(context, pragma.node),
  );
  const words = pragmas.map((pragma) => readPragma(pragma.kind === NodeKind.Cast ? pragma.last : pragma));
  const inner = words.some(({ word }) => word === "uncheckedassign")
    ? context.entering(Within.UncheckedAssign)
    : context;
  const body = relocated(
    context,
    checkExpression(inner, node.last, expected),
    words.find(({ word }) => word === "line"),
  );
  return tree(
    NodeKind.PragmaBlock,
    node.position,
    [node.children[0].withChildren(pragmas), body],
    hasValue(body) ? body.type : undefined,
  );
}

export function checkAssembler(context: Context, node: Node): Node {
  expectChildren(node, 2, Infinity);
  const parts =
    node.children.length === 2
      ? foreignParts(context, node.last)
      : node.children.slice(1).map((part) => checkValue(context, part));
  return node.withChildren([emptyNode(node.position), ...parts]);
}
