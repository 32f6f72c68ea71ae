import { fail } from "../../diagnostics/diagnostic.ts";
import { isCall, NodeKind } from "../../syntax/node-kind.ts";
import { identifierNode, tree, type Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import { markUsed } from "../analysis/unused.ts";
import { Argument, CallSite } from "../calls/call-site.ts";
import { takesTrees } from "../calls/candidate.ts";
import { coerce } from "../calls/coercion.ts";
import { failMismatch, resolveOverload } from "../calls/resolution.ts";
import type { Context } from "../context.ts";
import { checkConstant, constantText, tryConstant } from "../expressions/constants.ts";
import { checkValue, Mode } from "../expressions/dispatch.ts";
import { intType, stringType } from "../model/builtin-types.ts";
import { intrinsicNamed, type Intrinsic } from "../model/intrinsics.ts";
import { symbolNode } from "../model/literals.ts";
import { isProcedure, isRoutine, SymbolFlag, SymbolKind, type Disabled, type Symbol } from "../model/symbol.ts";
import { skipPointers, typeOf } from "../model/type-queries.ts";
import { TypeFlag, TypeKind, type Type } from "../model/type.ts";
import { SourceModule } from "../modules/source-module.ts";
import { meaningsOf } from "../scopes/lookup.ts";
import { nameIn, writtenName } from "../scopes/names.ts";
import { unknownsIn } from "../types/deferred.ts";
import { isPattern, substitute } from "../types/patterns.ts";
import { applySignaturePragma } from "./effects.ts";
import { readOption } from "./options.ts";
import {
  extensionWords,
  isAllowedOn,
  isBuiltinPragma,
  isConvention,
  readPragma,
  type Pragma,
  type Subject,
} from "./words.ts";

const languageVersion = [2n, 2n, 0n];

const symbolFlags: Record<string, SymbolFlag> = {
  nodecl: SymbolFlag.NoDeclaration,
  noinit: SymbolFlag.NoInit,
  noreturn: SymbolFlag.NoReturn,
  discardable: SymbolFlag.Discardable,
  cursor: SymbolFlag.Cursor,
  volatile: SymbolFlag.Volatile,
  nodestroy: SymbolFlag.NoDestroy,
  base: SymbolFlag.BaseMethod,
  thread: SymbolFlag.Thread,
  dirty: SymbolFlag.Dirty,
  used: SymbolFlag.Used,
  sideeffect: SymbolFlag.SideEffect,
  compiletime: SymbolFlag.CompileTime,
  threadvar: SymbolFlag.ThreadLocal,
  requiresinit: SymbolFlag.RequiresInit,
  byref: SymbolFlag.ByRef,
  bycopy: SymbolFlag.ByCopy,
};

const typeFlags: Record<string, TypeFlag> = {
  inheritable: TypeFlag.Inheritable,
  final: TypeFlag.Final,
  pure: TypeFlag.Pure,
  acyclic: TypeFlag.Acyclic,
  packed: TypeFlag.Packed,
  union: TypeFlag.Union,
  bycopy: TypeFlag.ByCopy,
  byref: TypeFlag.ByRef,
  incompletestruct: TypeFlag.IncompleteStruct,
  completestruct: TypeFlag.CompleteStruct,
  requiresinit: TypeFlag.RequiresInit,
  sendable: TypeFlag.Sendable,
  borrow: TypeFlag.BorrowsFields,
};

/** The templates and macros that a pragma's name means. */
export const annotationsNamed = (context: Context, { head }: Pragma): Symbol[] =>
  (meaningsOf(context.scope, head.kind === NodeKind.BracketExpr ? head.children[0] : head) ?? []).filter(takesTrees);

/** What a name from `{.pragma.}` stands for. */
function aliasNamed({ module, friends }: Context, word: string): readonly Node[] | undefined {
  let alias = module.pragmaAliases.get(word);
  for (const friend of friends) if (friend instanceof SourceModule) alias ??= friend.pragmaAliases.get(word);
  return alias;
}

/** The pragmas of a list, with each name from `{.pragma.}` replaced by what it stands for. */
export function spelledOut(context: Context, nodes: readonly Node[], depth = 0): Pragma[] {
  const pragmas: Pragma[] = [];
  for (const node of nodes) {
    const pragma = readPragma(node);
    const alias = aliasNamed(context, pragma.word);
    if (alias && depth > 100) fail(node.position, `recursive dependency: ${printNode(node)}`);
    if (alias) pragmas.push(...spelledOut(context, alias, depth + 1));
    else pragmas.push(pragma);
  }
  return pragmas;
}

const pushedPragmas = (context: Context): Pragma[] =>
  context.frame.settings.pushes.length === 0
    ? []
    : spelledOut(
        context,
        context.frame.settings.pushes.flatMap((push) => push.pragmas),
      );

export const isExtension = (context: Context, pragma: Pragma): boolean =>
  extensionWords.has(pragma.word) && annotationsNamed(context, pragma).length === 0;

/** A quick look at a library routine's pragmas: whether all can wait, and whether they stand in for a body. */
export function surveyPragmas(context: Context, list: Node): { isPlain: boolean; isForeign: boolean } {
  let [isPlain, isForeign] = [true, false];
  for (const { word } of [...list.children.map(readPragma), ...pushedPragmas(context)]) {
    isPlain &&= (isBuiltinPragma(word) && word !== "exportc") || word === "forceinline";
    isForeign ||= word === "intrinsic" || word === "importc";
  }
  return { isPlain, isForeign };
}

/** Why a declaration is disabled, by its own pragmas or by a `push`. */
export function findDisabling(context: Context, list: Node | undefined): Disabled | undefined {
  if (!list?.children.length && context.frame.settings.pushes.length === 0) return undefined;
  for (const pragma of spelledOut(context, list?.children ?? []).concat(pushedPragmas(context))) {
    const { word, operands, node } = pragma;
    if ((word !== "disabled" && word !== "since") || !isExtension(context, pragma)) continue;
    if (word === "disabled")
      return { position: node.position, reason: operands.length > 0 ? constantText(context, operands[0]) : "" };
    const version =
      operands.length === 1 ? checkConstant(context, operands[0]).children.map((part) => part.integer) : [];
    if (version.length < 2 || version.length > 3 || version.some((part) => typeof part !== "bigint"))
      fail(node.position, "'since' takes a version, such as (2, 4)");
    const difference = version.map((part, index) => part - languageVersion[index]).find((step) => step !== 0n) ?? 0n;
    if (difference > 0n)
      return {
        position: node.position,
        reason: `it needs Nim ${version.join(".")}, and this is ${languageVersion.join(".")}`,
      };
  }
  return undefined;
}

function subjectOf({ kind }: Symbol): Subject {
  if (isRoutine(kind)) return "routine";
  if (kind === SymbolKind.Field || kind === SymbolKind.EnumField) return "field";
  return kind === SymbolKind.Const
    ? "constant"
    : kind === SymbolKind.Type
      ? "type"
      : kind === SymbolKind.Parameter
        ? "parameter"
        : "variable";
}

function onlyOperand({ operands, node, word }: Pragma): Node {
  return operands.length === 1 ? operands[0] : fail(node.position, `the pragma '${word}' takes one argument`);
}

function nameExternally(context: Context, symbol: Symbol, pragma: Pragma): void {
  const own = writtenName(symbol.name).text;
  const pattern =
    pragma.operands.length > 0 ? constantText(context, pragma.operands[0]) : (symbol.attributes.externalName ?? "$1");
  if (!pattern.includes("$")) return symbol.annotate({ externalName: pattern });
  if (/\$(?![1$#])/.test(pattern.replaceAll("$$", "")))
    fail(pragma.node.position, `invalid extern name: '${pattern}'. (Forgot to escape '$'?)`);
  symbol.annotate({ externalName: pattern.replace(/\$[1$#]/g, (mark) => (mark === "$$" ? "$" : own)) });
}

function positiveInteger(context: Context, pragma: Pragma): number {
  const value = Number(checkConstant(context, onlyOperand(pragma), intType).integer);
  return value > 0 ? value : fail(pragma.node.position, `'${pragma.word}' needs a positive number`);
}

/** Packages reach a few operations of Nim's own compiler by their internal names. */
const magics = new Map<string, Intrinsic>([
  ["TypeTrait", "typeTrait"],
  ["EnumToStr", "enumToString"],
  ["AstToStr", "astToStr"],
  ["Compiles", "compiles"],
  ["Slice", "slice"],
  ["Swap", "swap"],
  ["Move", "move"],
]);

function applyMagic(symbol: Symbol, name: string): void {
  symbol.intrinsic = magics.get(name);
  if (!symbol.intrinsic) symbol.annotate({ magic: name });
}

function applyToSymbol(context: Context, symbol: Symbol, pragma: Pragma): void {
  const { word, operands, node } = pragma;
  const text = (): string => constantText(context, onlyOperand(pragma));
  if (Object.hasOwn(symbolFlags, word)) symbol.flags |= symbolFlags[word];
  switch (word) {
    case "importc":
    case "exportc":
    case "extern":
      symbol.flags |=
        word === "importc"
          ? SymbolFlag.ImportC
          : word === "exportc"
            ? SymbolFlag.ExportC | SymbolFlag.Used
            : SymbolFlag.None;
      if (symbol.has(SymbolFlag.Anonymous))
        fail(node.position, `invalid pragma: ${word}`, "an anonymous routine has no name in C");
      nameExternally(context, symbol, pragma);
      if (
        word === "exportc" &&
        (symbol.kind === SymbolKind.Var || symbol.kind === SymbolKind.Let) &&
        !context.frame.isRoutine
      )
        context.checker.exported.push(symbol);
      return;
    case "importcpp":
    case "importobjc":
    case "importjs":
    case "exportcpp":
      symbol.flags |= word === "exportcpp" ? SymbolFlag.None : SymbolFlag.ImportC;
      if (symbol.kind !== SymbolKind.Type && word !== "exportcpp")
        symbol.annotate({ error: `{.${word}.} needs another back end, and nimts generates only C` });
      return;
    case "header":
      symbol.flags |= SymbolFlag.ImportC;
      return symbol.annotate({
        header: text(),
        externalName: symbol.attributes.externalName ?? writtenName(symbol.name).text,
      });
    case "dynlib":
      if (operands.length === 0) symbol.flags |= SymbolFlag.ExportDynamic;
      else {
        // A call that gives no text is one that finds the symbol itself.
        const value = checkValue(context, operands[0]);
        const isLookup = isCall(value.kind) && typeOf(value).kind === TypeKind.Pointer;
        const name = isLookup ? undefined : coerce(context, value, stringType);
        symbol.annotate({ dynlib: name ? (tryConstant(context, name) ?? name) : value });
      }
      return;
    case "codegendecl":
      return symbol.annotate({ codegenDecl: text() });
    case "intrinsic":
      if (symbol.kind !== SymbolKind.Type)
        symbol.intrinsic = intrinsicNamed(text()) ?? fail(node.position, `unknown intrinsic: ${text()}`);
      return;
    case "magic":
      return applyMagic(symbol, nameIn(onlyOperand(pragma))?.text ?? text());
    case "compiletimehook":
      return symbol.annotate({ compileTimeHook: text() });
    case "deprecated":
    case "error":
      return symbol.annotate({ [word]: operands.length > 0 ? text() : "" });
    case "inline":
      return symbol.annotate({ inlining: symbol.attributes.inlining === "force" ? "force" : "hint" });
    case "noinline":
      return symbol.annotate({ inlining: "never" });
    case "forceinline":
    case "alwaysinline":
      return symbol.annotate({ inlining: "force" });
    case "align": {
      const alignment = positiveInteger(context, pragma);
      return (alignment & (alignment - 1)) === 0
        ? symbol.annotate({ alignment: Math.max(alignment, symbol.attributes.alignment ?? 1) })
        : fail(node.position, "power of two expected");
    }
    case "bitsize":
      return symbol.annotate({ bitSize: positiveInteger(context, pragma) });
    case "size":
      return symbol.annotate({ size: positiveInteger(context, pragma) });
    case "guard": {
      const lock = onlyOperand(pragma);
      // A field's lock may be another field, which is looked up at each access.
      const mayBeField = symbol.kind === SymbolKind.Field && nameIn(lock) !== undefined;
      return symbol.annotate({
        guard: mayBeField
          ? (context.checker.trial(() => checkValue(context, lock)) ?? lock)
          : checkValue(context, lock),
      });
    }
    case "global":
      symbol.flags |= SymbolFlag.Global | (context.frame.isRoutine ? SymbolFlag.LocalGlobal : SymbolFlag.None);
      return;
    case "intdefine":
    case "strdefine":
    case "booldefine":
    case "define":
      return symbol.annotate({
        define: {
          kind: ({ intdefine: "int", strdefine: "string", booldefine: "bool", define: "any" } as const)[word],
          name: operands.length > 0 ? text() : symbol.name.text,
        },
      });
    case "noreturn":
      if (symbol.type.result.kind !== TypeKind.Void) fail(node.position, ".noreturn with return type not allowed");
      return;
    default:
      if (symbol.kind === SymbolKind.Type) return;
      if (word === "pragma") symbol.annotate({ isCustomPragma: true });
      else if (word === "pure" || word === "asmnostackframe") symbol.annotate({ naked: true });
      else if (word === "callsite") symbol.annotate({ callSite: true });
      else if (word === "redefine" || word === "borrow") symbol.annotate({ [word]: true });
  }
}

/** A user's `{.pragma.}` template, with its arguments checked. */
export function checkAnnotation(context: Context, symbol: Symbol | undefined, pragma: Pragma): Node {
  const { node, head, operands } = pragma;
  const templates = annotationsNamed(context, pragma).filter((template) => template.attributes.isCustomPragma);
  if (templates.length === 0) fail(node.position, `invalid pragma: ${printNode(node)}`);
  for (const template of templates) markUsed(context, template);
  let checked = symbolNode(templates[0], head.position);
  if (unknownsIn(context, node).length > 0) checked = node.withChildren([checked, ...operands]);
  else if (head !== node || templates[0].type.members.at(0)?.value) {
    const site = new CallSite(
      context,
      tree(NodeKind.Call, node.position, [head, ...operands]),
      operands.map(Argument.from),
      undefined,
      Mode.None,
    );
    const candidate = resolveOverload(site, templates) ?? failMismatch(site, undefined, templates);
    const values = candidate.signature.members.flatMap((parameter, index) => {
      const items =
        candidate.slots[index]?.items.map((item) => item.checked ?? item.written) ??
        (parameter.value ? [parameter.value] : []);
      return items.map((item) =>
        item.type && !isPattern(parameter.type) && parameter.type.kind !== TypeKind.Varargs
          ? coerce(context, item, parameter.type)
          : item,
      );
    });
    checked = tree(
      node.kind === NodeKind.ExprColonExpr && values.length === 1 ? node.kind : NodeKind.Call,
      node.position,
      [symbolNode(candidate.routine ?? templates[0], head.position), ...values],
    );
  }
  symbol?.annotate({ customPragmas: [...(symbol.attributes.customPragmas ?? []), checked] });
  return checked;
}

/** A pushed pragma is left out wherever it makes no sense. */
function acceptsPushed(context: Context, symbol: Symbol, pragma: Pragma, written: readonly Pragma[]): boolean {
  const { word } = pragma;
  if (symbol.has(SymbolFlag.Anonymous) && symbol.kind === SymbolKind.Template) return false;
  if (!isBuiltinPragma(word))
    return isExtension(context, pragma)
      ? isProcedure(symbol.kind)
      : annotationsNamed(context, pragma).some((template) => template.attributes.isCustomPragma);
  if (takesTrees(symbol)) return word === "deprecated" || word === "used" || word === "dirty";
  if (isConvention(word) && (written.some((other) => isConvention(other.word)) || symbol.kind === SymbolKind.Iterator))
    return false;
  const isLocal = isRoutine(symbol.kind) ? symbol.owner?.kind !== SymbolKind.Module : context.frame.isRoutine;
  if (isLocal && (word === "importc" || word === "exportc" || word === "header" || word === "dynlib")) return false;
  if (word === "dynlib" && pragma.operands.length > 0 && written.some((other) => other.word === "header")) return false;
  return isAllowedOn(subjectOf(symbol), word) && !written.some((other) => other.word === word);
}

function applyAll(
  context: Context,
  symbol: Symbol,
  list: Node | undefined,
  more?: (pragma: Pragma) => void,
): Node | undefined {
  if (!list?.children.length && context.frame.settings.pushes.length === 0) return list;
  const subject = subjectOf(symbol);
  const written = spelledOut(context, list?.children ?? []);
  const pushed =
    subject === "field" || subject === "parameter"
      ? []
      : pushedPragmas(context).filter((pragma) => acceptsPushed(context, symbol, pragma, written));
  if (written.length + pushed.length === 0) return list;
  const checked = pushed.concat(written).map((pragma) => {
    const { word, node } = pragma;
    const option = subject === "routine" ? readOption(context, pragma) : undefined;
    if (isExtension(context, pragma)) {
      if (word.endsWith("inline") && subject !== "routine") fail(node.position, `invalid pragma: ${printNode(node)}`);
    } else if (!option && !isAllowedOn(subject, word)) return checkAnnotation(context, symbol, pragma);
    if (option) symbol.switches = (context.frame.settings = option(context.frame.settings)).switches;
    else if (subject === "routine") applySignaturePragma(context, symbol.type, pragma);
    applyToSymbol(context, symbol, pragma);
    more?.(pragma);
    return node;
  });
  // A pushed library applies only to what is imported.
  if (symbol.attributes.dynlib && !symbol.has(SymbolFlag.ImportC)) symbol.annotate({ dynlib: undefined });
  if (subject === "field" && list) symbol.annotate({ disabled: findDisabling(context, list) });
  return tree(NodeKind.Pragma, list?.position ?? symbol.position, checked);
}

/** Applies a declaration's own pragmas and the pushed ones, and gives the list back with annotations resolved. */
export const applyPragmas = (context: Context, symbol: Symbol, list: Node | undefined): Node | undefined =>
  applyAll(context, symbol, list);

/** `type` is what the pragmas describe: for a `ref object`, the object. A generic's may wait for its arguments. */
export function applyTypePragmas(
  context: Context,
  symbol: Symbol,
  type: Type,
  list: Node | undefined,
  isGeneric = false,
): Node | undefined {
  const known =
    isGeneric && list
      ? list.withChildren(
          list.children.filter(
            (node) => !isBuiltinPragma(readPragma(node).word) || unknownsIn(context, node).length === 0,
          ),
        )
      : list;
  const checked = applyAll(context, symbol, known, ({ word, node }) => {
    if (Object.hasOwn(typeFlags, word)) type.flags |= typeFlags[word];
    if (word === "exportc" && isGeneric) fail(node.position, "{.exportc.} not allowed for generic types");
    if (word === "intrinsic") symbol.type.flags |= TypeFlag.NimNode;
    if (word === "borrow" && (isGeneric ? type.classKind : type.kind) !== TypeKind.Distinct)
      fail(node.position, "only a 'distinct' type can borrow `.`");
  });
  const inner = type.symbol;
  if (inner && inner !== symbol && symbol.type.element === type)
    Object.assign(inner, {
      flags: inner.flags | (symbol.flags & (SymbolFlag.ImportC | SymbolFlag.NoDeclaration)),
      attributes: { ...symbol.attributes, deprecated: undefined, error: undefined },
    });
  return checked;
}

export function applyProcedureTypePragmas(context: Context, type: Type, list: Node | undefined): void {
  const written = spelledOut(context, list?.children ?? []);
  // A proc type without pragmas of its own takes on only the pushed effect lists.
  const isTaken = ({ word }: Pragma): boolean =>
    written.length === 0
      ? word === "raises" || word === "tags"
      : isAllowedOn("procedureType", word) &&
        !word.endsWith("inline") &&
        !written.some((own) => own.word === word || (isConvention(word) && isConvention(own.word)));
  const pushed = type.kind === TypeKind.Proc ? pushedPragmas(context).filter(isTaken) : [];
  for (const pragma of [...pushed, ...written]) {
    if (pragma.word === "inline") type.flags |= TypeFlag.WrittenInline;
    if (pragma.word === "inline" || pragma.word === "noinline")
      applySignaturePragma(context, type, readPragma(identifierNode("nimcall", pragma.node.position)));
    else if (!applySignaturePragma(context, type, pragma) && !isAllowedOn("procedureType", pragma.word)) {
      const annotations = [...(type.expression?.children ?? []), checkAnnotation(context, undefined, pragma)];
      type.expression = tree(NodeKind.Pragma, pragma.node.position, annotations);
    }
  }
}

/** An instance's effect lists may name its generic parameters. */
export function applyInstancePragmas(context: Context, instance: Symbol): void {
  const { effects } = instance.type;
  const { bindings } = context.frame;
  if (!effects || !bindings) return;
  const concrete = (list: Type[] | undefined): Type[] | undefined =>
    list
      ?.map((type) => skipPointers(substitute(context, type, bindings, instance.position)))
      .filter((type) => type.kind !== TypeKind.Void);
  instance.type.effects = {
    raises: concrete(effects.raises),
    tags: concrete(effects.tags),
    forbids: concrete(effects.forbids),
  };
}
