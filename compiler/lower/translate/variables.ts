/** Declarations of variables. */
import { dereference, field, global, local } from "../../ir/build.ts";
import { Local, type Expression } from "../../ir/ir.ts";
import { layoutOf } from "../../sem/model/layout.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../../sem/model/symbol.ts";
import { isErased, isView, representationOf } from "../../sem/model/type-queries.ts";
import { isCall, NodeKind } from "../../syntax/node-kind.ts";
import { itemValue, type Node } from "../../syntax/node.ts";
import { setHeaders } from "../hooks/empty-values.ts";
import { isLargeResult } from "../large-results.ts";
import { symbolOfName } from "../trees.ts";
import type { Context } from "./context.ts";
import { evaluate } from "./expressions.ts";
import { store, storeValue, type Mode } from "./stores.ts";

export const namedLocal = (symbol: Symbol): Local =>
  Object.assign(new Local(symbol.name.text, symbol.type), { symbol });

/** Where a variable of the running routine lives if a closure captures it. */
export function capturedPlace({ activation: { own } }: Context, symbol: Symbol): Expression | undefined {
  const member = own?.environment.fields.get(symbol);
  return own && member && field(dereference(own.ref), member);
}

type Initializer = (target: Expression, mode: Mode) => void;

/** Brings a variable into scope. Without an initializer it starts as zero. */
export function declare(context: Context, symbol: Symbol, initialize?: Initializer): void {
  const { builder, traits } = context;
  if (symbol.has(SymbolFlag.Global | SymbolFlag.ImportC) && !canBeLocal(context, symbol))
    return declareGlobal(context, symbol, initialize);
  const owns = traits.isManaged(symbol.type) && context.injectsHooks && !symbol.has(SymbolFlag.Cursor);
  const captured = capturedPlace(context, symbol);
  const place = captured ?? local(namedLocal(symbol));
  const { mark } = builder;
  context.activation.variables.set(symbol, place);
  // The environment outlives a round of a loop, so it may hold the value of the round before.
  const holdsOld = captured !== undefined && owns && isInLoop(context);
  if (initialize) initialize(place, !owns ? "bits" : holdsOld ? "assign" : "initialize");
  else if (owns || !symbol.has(SymbolFlag.NoInit) || traits.hasHeaders(symbol.type)) {
    if (holdsOld) builder.emit({ kind: "destroy", target: place });
    builder.emit({ kind: "start", target: place });
  }
  if (owns && !captured) builder.own(place, mark);
}

/** In bytes. */
const largestPromotedGlobal = 256;

/** Whether a variable of a module's top-level code can be a local of that code, which is faster and can be moved from. */
function canBeLocal({ activation, builder, lowering, traits }: Context, symbol: Symbol): boolean {
  if (activation.owner.kind !== SymbolKind.Module) return false;
  if (symbol.kind === SymbolKind.Temporary) return true;
  const isSpecial = symbol.has(
    SymbolFlag.ImportC | SymbolFlag.ExportC | SymbolFlag.ThreadLocal | SymbolFlag.LocalGlobal,
  );
  if (isSpecial || builder.isOutermostScope || activation.sharesVariables || traits.isObservable(symbol.type))
    return false;
  return (layoutOf(symbol.type, lowering.target)?.size ?? Infinity) <= largestPromotedGlobal;
}

function isInLoop(context: Context): boolean {
  for (let each = context.breakable; each; each = each.outer) if (each.next) return true;
  return false;
}

function declareGlobal(context: Context, symbol: Symbol, initialize?: Initializer): void {
  const { builder, lowering, traits } = context;
  const variable = lowering.global(symbol);
  const place = global(variable);
  if (symbol.has(SymbolFlag.ImportC | SymbolFlag.ThreadLocal) && !initialize) return;
  const owns = traits.isManaged(symbol.type) && !symbol.has(SymbolFlag.Cursor);
  const lastsToEnd = builder.isOutermostScope || symbol.has(SymbolFlag.LocalGlobal);
  const { mark } = builder;
  if (initialize) initialize(place, owns ? "initialize" : "bits");
  else if (isInLoop(context)) builder.emit({ kind: "start", target: place });
  else setHeaders(builder, place);
  if (!owns || symbol.has(SymbolFlag.ThreadLocal)) return;
  if (lastsToEnd) lowering.ownedGlobals.add(variable);
  else {
    // A closure may still read the variable, so it must not dangle.
    const run = (): void => {
      builder.emit({ kind: "destroy", target: place });
      builder.emit({ kind: "start", target: place });
    };
    builder.deferBeneath(mark, { run });
  }
}

export function declareWithValue(context: Context, symbol: Symbol, value: Node): void {
  if (symbol.has(SymbolFlag.CompileTime) || isErased(symbol.type)) return;
  const isInRoutine = context.activation.owner.kind !== SymbolKind.Module;
  if (isInRoutine && symbol.has(SymbolFlag.Global | SymbolFlag.ThreadLocal) && !symbol.has(SymbolFlag.ImportC)) {
    context.lowering.initializeAtStart(symbol, value);
  } else
    declare(
      context,
      symbol,
      value.isEmpty ? undefined : (target, mode) => initializeVariable(context, target, value, mode),
    );
}

/** A call with a large result builds that in the new variable, which nothing else can see yet. */
function initializeVariable(context: Context, target: Expression, value: Node, mode: Mode): void {
  const { statements } = context.builder;
  store(context, target, value, mode);
  if (!isCall(value.kind) || target.operands.length > 0 || !isLargeResult(target.type, context.lowering.target)) return;
  const [call, copy] = statements.slice(-2);
  if (call?.kind !== "call" || copy.kind !== "assign" || copy.source !== call.target) return;
  call.target = target;
  statements.pop();
}

const patternNames = (pattern: Node): Node[] => pattern.children.filter((child) => !child.isEmpty);

/** Declares a name, or the names of a `VarTuple`, from a value that has been evaluated. */
function bindPattern(context: Context, pattern: Node, value: Expression, source: Node): void {
  if (pattern.kind === NodeKind.VarTuple) return unpack(context, patternNames(pattern), value, source);
  const symbol = symbolOfName(pattern);
  if (symbol.has(SymbolFlag.CompileTime) || isErased(symbol.type)) return;
  const wantsView = isView(symbol.type.kind);
  const fitted =
    wantsView === isView(value.type.kind) ? value : wantsView ? context.builder.addressOf(value) : dereference(value);
  declare(context, symbol, (target, mode) => storeValue(context, target, fitted, mode, source));
}

function unpack(context: Context, patterns: readonly Node[], value: Expression, source: Node): void {
  const tuple = isView(value.type.kind) ? dereference(context.builder.simple(value)) : value;
  const { members } = representationOf(tuple.type);
  for (const [at, pattern] of patterns.entries()) {
    const isIgnored = pattern.kind === NodeKind.Sym && pattern.symbol.name.text === "_";
    if (!isIgnored) bindPattern(context, pattern, field(tuple, members[at]), source);
  }
}

/** Declares variables from the value that an iterator has produced. */
export function bindValue(context: Context, patterns: readonly Node[], value: Expression, source: Node): void {
  if (patterns.length === 1) bindPattern(context, patterns[0], value, source);
  else unpack(context, patterns, value, source);
}

/** Declares variables in `context` from an expression that belongs to `origin`. A literal tuple is never built. */
export function bindExpression(context: Context, patterns: readonly Node[], origin: Context, value: Node): void {
  const [first] = patterns;
  if (patterns.length === 1 && first.kind === NodeKind.VarTuple) {
    const names = patternNames(first);
    if (names.length > 1) return bindExpression(context, names, origin, value);
  } else if (patterns.length === 1) {
    const symbol = symbolOfName(first);
    if (value.type && isView(symbol.type.kind) === isView(value.type.kind) && !isErased(symbol.type)) {
      return declare(context, symbol, (target, mode) => store(origin, target, value, mode));
    }
  } else if (value.kind === NodeKind.TupleConstr) {
    return patterns.forEach((pattern, at) => bindExpression(context, [pattern], origin, itemValue(value.children[at])));
  }
  bindValue(context, patterns, evaluate(origin, value), value);
}

export function executeSection(context: Context, section: Node): void {
  for (const definition of section.children) {
    const names = definition.children.slice(0, -2);
    if (names.length === 0) continue;
    context.at(definition);
    if (definition.kind !== NodeKind.VarTuple) {
      for (const name of names) declareWithValue(context, symbolOfName(name), definition.last);
    } else if (symbolOfName(names[0]).has(SymbolFlag.CompileTime)) continue;
    else if (names.length > 1) bindExpression(context, names, context, definition.last);
    else unpack(context, names, evaluate(context, definition.last), definition.last);
  }
}
