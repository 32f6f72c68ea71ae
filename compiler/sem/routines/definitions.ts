import { fail } from "../../diagnostics/diagnostic.ts";
import { nameOf } from "../../syntax/name.ts";
import { isCall, isLambda, NodeKind, RoutinePart } from "../../syntax/node-kind.ts";
import { emptyNode, type Node } from "../../syntax/node.ts";
import type { Context } from "../context.ts";
import { checkExpression, Mode } from "../expressions/dispatch.ts";
import { autoType } from "../model/builtin-types.ts";
import { isProcedure, Symbol, SymbolFlag, SymbolKind } from "../model/symbol.ts";
import { skipDistinct } from "../model/type-queries.ts";
import { Type, TypeFlag, TypeKind, voidType } from "../model/type.ts";
import { exportImplicit } from "../modules/exports.ts";
import { adoptImplicit } from "../modules/imports.ts";
import { applyPragmas, findDisabling, surveyPragmas } from "../pragmas/declarations.ts";
import { expandRoutineMacroPragma } from "../pragmas/macro-pragmas.ts";
import { declare, declaresItself, place, symbolForName } from "../scopes/declarations.ts";
import { expectChildren, isNamed, requireName, splitDeclaredName } from "../scopes/names.ts";
import { declareGenericParameters } from "../types/generic-types.ts";
import { isPattern, somePart } from "../types/patterns.ts";
import { ImplicitGenerics, signatureFrom } from "../types/signatures.ts";
import { requireStorable } from "../types/validity.ts";
import { boundBodyOf, checkOnDeclaration, checkedDefinition, needsDeclaration, type RoutineSource } from "./bodies.ts";
import { awaitsForwardedBody, mergeWithEarlier } from "./forwarding.ts";
import { isHookName } from "./hooks.ts";
import { registerMethod } from "./methods.ts";

const symbolKinds: Partial<Record<NodeKind, SymbolKind>> = {
  [NodeKind.FuncDef]: SymbolKind.Func,
  [NodeKind.MethodDef]: SymbolKind.Method,
  [NodeKind.IteratorDef]: SymbolKind.Iterator,
  [NodeKind.ConverterDef]: SymbolKind.Converter,
  [NodeKind.MacroDef]: SymbolKind.Macro,
  [NodeKind.TemplateDef]: SymbolKind.Template,
};

export const holdsNimNode = (type: Type): boolean =>
  somePart(type, (part) => skipDistinct(part).has(TypeFlag.NimNode) && skipDistinct(part).kind === TypeKind.Ref);

/** A routine that handles syntax trees can only ever run at compile time. */
export function noteCompileTimeSignature(routine: Symbol): void {
  const { members, result } = routine.type;
  if (
    !routine.intrinsic &&
    isProcedure(routine.kind) &&
    (holdsNimNode(result) || members.some(({ type }) => type.kind !== TypeKind.TypeDesc && holdsNimNode(type)))
  ) {
    routine.flags |= SymbolFlag.CompileTime;
  }
}

/** Checks everything but the body. */
function checkHeader(context: Context, node: Node, routine: Symbol): RoutineSource {
  const inner = context.inside(routine);
  const written = node.children[RoutinePart.GenericParameters];
  routine.type = voidType;
  routine.flags &= ~(SymbolFlag.Generic | SymbolFlag.Forward);
  const explicit = written.isEmpty ? [] : declareGenericParameters(inner, written);
  const implicit = new ImplicitGenerics(inner);
  const list = node.children[RoutinePart.Parameters];
  const type = list.isEmpty ? new Type(TypeKind.Proc) : signatureFrom(inner, list, implicit);
  const genericParameters = [...explicit, ...implicit.parameters];
  routine.type = type;
  routine.switches = context.frame.settings.switches;
  type.routine = routine;
  if (genericParameters.length > 0) routine.flags |= SymbolFlag.Generic;
  if (routine.kind === SymbolKind.Func) type.flags |= TypeFlag.NoSideEffect;
  if (routine.kind === SymbolKind.Iterator) type.flags |= TypeFlag.Iterator;
  // A named iterator inside a routine is a closure if it is used as a value, which that routine's result suggests.
  const isValue =
    routine.has(SymbolFlag.Anonymous) || (context.frame.isRoutine && context.owner.type.result.has(TypeFlag.Iterator));
  if (routine.kind === SymbolKind.Iterator && isValue) type.convention = "closure";
  const pragmas = applyPragmas(inner, routine, node.children[RoutinePart.Pragmas]);
  noteCompileTimeSignature(routine);
  if (
    isProcedure(routine.kind) &&
    !routine.intrinsic &&
    type.result.kind !== TypeKind.Void &&
    !isPattern(type.result)
  ) {
    const givesTree = type.result.kind === TypeKind.Untyped || type.result.kind === TypeKind.Typed;
    if (givesTree && routine.kind === SymbolKind.Iterator) type.result = autoType;
    else if (routine.kind !== SymbolKind.Iterator) requireStorable(inner, type.result, node.position, "result");
  }
  if (
    type.result.kind === TypeKind.Static &&
    isProcedure(routine.kind) &&
    !routine.has(SymbolFlag.Generic | SymbolFlag.CompileTime)
  )
    requireStorable(inner, type.result, node.position, "result");
  const source: RoutineSource = { node, inner, genericParameters, pragmas, state: "unchecked" };
  context.checker.routines.set(routine, source);
  return source;
}

const needsBody = (routine: Symbol): boolean =>
  !routine.intrinsic &&
  !routine.has(SymbolFlag.ImportC) &&
  ["error", "borrow", "compileTimeHook", "isCustomPragma"].every((key) => !(key in routine.attributes));

function isOnlyDocumentation(body: Node): boolean {
  if (body.kind === NodeKind.StmtList) return body.children.every(isOnlyDocumentation);
  return (
    body.isEmpty ||
    body.kind === NodeKind.CommentStmt ||
    body.kind === NodeKind.DeferredBody ||
    (isCall(body.kind) && isNamed(body.children[0], "runnableexamples"))
  );
}

/** What a routine does merely by being declared: as a hook, a method, a converter or a rewrite rule. */
function register(context: Context, node: Node, routine: Symbol): void {
  const { checker, module } = context;
  const isRule = !node.children[RoutinePart.Pattern].isEmpty;
  if (routine.kind === SymbolKind.Method || routine.kind === SymbolKind.Converter) {
    const keyword = routine.kind === SymbolKind.Method ? "method" : "converter";
    if (!context.isTopLevel) fail(node.position, `'${keyword}' is only allowed at top level`);
    if (routine.kind === SymbolKind.Method) registerMethod(context, routine);
    else if (routine.type.members.length !== 1 || routine.type.result.kind === TypeKind.Void)
      fail(node.position, "a converter takes one parameter and returns a value");
  }
  if (routine.kind === SymbolKind.Converter || isRule) {
    adoptImplicit(module, routine);
    checker.ledger?.noteEffect();
    if (routine.has(SymbolFlag.Exported)) exportImplicit(module, routine);
  }
  if (isHookName(routine.name) && !routine.intrinsic && isProcedure(routine.kind))
    checker.hooks.bind(context, routine, node.position);
  if (routine.has(SymbolFlag.ExportC) && !routine.has(SymbolFlag.Generic) && !checker.exported.includes(routine))
    checker.exported.push(routine);
}

/** A library routine costs one symbol until it is first looked up, unless declaring it has an effect of its own. */
function declareLazily(context: Context, node: Node, kind: SymbolKind): boolean {
  if (!context.module.isLibrary || context.scope !== context.module.scope || context.checker.options.checkLibrary)
    return false;
  if (kind === SymbolKind.Method || kind === SymbolKind.Converter || !node.children[RoutinePart.Pattern].isEmpty)
    return false;
  const name = splitDeclaredName(node.children[RoutinePart.Name]);
  const { isPlain, isForeign } = surveyPragmas(context, node.children[RoutinePart.Pragmas]);
  if (!isPlain || name.node.kind === NodeKind.Sym) return false;
  const { key } = requireName(name.node);
  if (
    !isForeign &&
    (node.children[RoutinePart.Body].isEmpty || isHookName(requireName(name.node)) || awaitsForwardedBody(context, key))
  )
    return false;
  const routine = symbolForName(context, name, kind);
  const home = context.frozen();
  routine.pending = (): void => void context.checker.isolated(() => checkHeader(home, node, routine));
  declare(context, routine);
  return true;
}

function checkLambda(context: Context, node: Node, kind: SymbolKind): Node {
  const [name] = node.children;
  const known = name.kind === NodeKind.Sym ? context.checker.routines.get(name.symbol) : undefined;
  if (known?.definition === node && name.symbol.owner === context.owner) return node;
  const routine = place(context, new Symbol(kind, nameOf(":anonymous"), node.position, context.owner));
  routine.flags |= SymbolFlag.Anonymous | SymbolFlag.Used;

  const source = checkHeader(context, node, routine);
  if (node.children[RoutinePart.Body].isEmpty) fail(node.position, "an anonymous routine needs a body");
  checkOnDeclaration(context.checker, routine);
  const definition = checkedDefinition(routine, source);
  return Object.assign(definition, {
    kind: kind === SymbolKind.Iterator && !routine.has(SymbolFlag.Generic) ? NodeKind.IteratorDef : NodeKind.Lambda,
    type: routine.type,
  });
}

export function checkRoutineDefinition(context: Context, node: Node, expected: Type | undefined): Node {
  expectChildren(node, RoutinePart.Body + 1, RoutinePart.Result + 2);
  const { checker } = context;
  const kind = symbolKinds[node.kind] ?? SymbolKind.Proc;
  const [written] = node.children;
  const isAnonymous =
    isLambda(node.kind) ||
    written.isEmpty ||
    (written.kind === NodeKind.Sym && written.symbol.has(SymbolFlag.Anonymous));
  if (!isAnonymous && declareLazily(context, node, kind)) return emptyNode(node.position);
  const disabled = isAnonymous ? undefined : findDisabling(context, node.children[RoutinePart.Pragmas]);
  if (disabled) {
    declare(
      context,
      Object.assign(symbolForName(context, splitDeclaredName(written), kind), { attributes: { disabled } }),
    );
    return emptyNode(node.position);
  }
  const call = expandRoutineMacroPragma(context, node);
  if (call) return checkExpression(context, call, expected, Mode.AllowChoice);
  if (isAnonymous) return checkLambda(context, node, kind);

  const name = splitDeclaredName(written);
  const isRechecked = declaresItself(name.node, kind) && name.node.symbol.owner !== undefined;
  const fresh = symbolForName(context, name, kind);
  const home = context.module.isLibrary && context.isTopLevel ? context.frozen() : context;
  const awaited = fresh.has(SymbolFlag.Forward) ? fresh.type : undefined;
  const source = checkHeader(home, node, fresh);
  const hasBody = !node.children[RoutinePart.Body].isEmpty;
  if (fresh.attributes.magic && isOnlyDocumentation(node.children[RoutinePart.Body])) {
    fresh.annotate({ error: `the magic "${fresh.attributes.magic}" belongs to the internals of Nim's own compiler` });
  }
  if (hasBody && awaited && awaited.has(TypeFlag.ExplicitConvention)) fresh.type.convention = awaited.convention;
  const routine = mergeWithEarlier(context, fresh, source, isRechecked);
  const body = node.children[RoutinePart.Body];
  // As in Nim, whatever follows the doc comment of a borrowed routine is ignored.
  if (routine.attributes.borrow && !isOnlyDocumentation(body.children.at(0) ?? body))
    fail(node.position, `implementation of '${routine.name.text}' is not allowed`);
  declare(context, routine);
  register(context, node, routine);
  if (hasBody || !needsBody(routine)) {
    checker.forwarded.delete(routine);
    checkOnDeclaration(checker, routine);
  } else if (
    !isProcedure(kind) ||
    (kind === SymbolKind.Iterator && routine.type.convention !== "closure" && routine.type.result.kind >= TypeKind.Auto)
  ) {
    if (kind !== SymbolKind.Macro) fail(node.position, `implementation of '${routine.name.text}' expected`);
  } else {
    routine.flags |= SymbolFlag.Forward;
    // A macro may drop a typed argument. What it keeps is declared again.
    if (!context.scope.isProvisional) checker.forwarded.add(routine);
  }
  // A typed macro's argument has a scope of its own, so nothing will look at this statement.
  if (context.scope === context.module.scope && !needsDeclaration(routine)) return emptyNode(node.position);
  return checkedDefinition(routine, source);
}

/** Defines the unnamed template behind a `quote`. */
export function defineQuote(context: Context, template: Symbol, definition: Node): void {
  boundBodyOf(template, checkHeader(context, definition, template));
}
