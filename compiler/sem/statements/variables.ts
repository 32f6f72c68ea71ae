import { fail } from "../../diagnostics/diagnostic.ts";
import { nameOf, type Name } from "../../syntax/name.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import { emptyNode, itemValue, type Node, tree } from "../../syntax/node.ts";
import { coerce } from "../calls/coercion.ts";
import { Within, type Context } from "../context.ts";
import { defineKey } from "../defines.ts";
import { evaluateConstant, firstVariableIn } from "../expressions/constants.ts";
import { checkAs, checkValue } from "../expressions/dispatch.ts";
import { lacksDefault } from "../expressions/objects.ts";
import { defaultValueOf } from "../model/default-value.ts";
import { boolLiteral, ordinalLiteral, stringLiteral, symbolNode, typeNode } from "../model/literals.ts";
import { Symbol, SymbolFlag, SymbolKind } from "../model/symbol.ts";
import { isInteger, isView, representationOf, typeOf } from "../model/type-queries.ts";
import { typeText } from "../model/type-text.ts";
import { Type, TypeFlag, TypeKind } from "../model/type.ts";
import { applyPragmas, findDisabling } from "../pragmas/declarations.ts";
import { expandVariableMacroPragma } from "../pragmas/macro-pragmas.ts";
import { declare, symbolForName, place } from "../scopes/declarations.ts";
import { expectChildren, isNamed, requireName, splitDeclaredName } from "../scopes/names.ts";
import { noteAlias } from "../types/aliases.ts";
import { complete } from "../types/definitions.ts";
import { isPattern, withBoundClasses } from "../types/patterns.ts";
import { denotedType, typeFrom } from "../types/type-expressions.ts";
import { requireStorable } from "../types/validity.ts";
import { checkStatement } from "./lists.ts";

/** Where a variable that is declared here lives. */
export function storageFlags(context: Context): SymbolFlag {
  if (context.isWithin(Within.StaticBlock)) return SymbolFlag.Global | SymbolFlag.CompileTime;
  // What `typeof` declares is never stored, so reading it is no side effect.
  return context.frame.isRoutine || context.isWithin(Within.TypeOperand) ? SymbolFlag.None : SymbolFlag.Global;
}

/** A `let` that holds a checked value, out of reach of any name. */
export function temporaryFor(context: Context, name: Name, value: Node): { declaration: Node; use: Node } {
  const { position } = value;
  const symbol = place(context, new Symbol(SymbolKind.Temporary, name, position, context.owner));
  Object.assign(symbol, { type: typeOf(value), flags: SymbolFlag.Generated | SymbolFlag.Used | storageFlags(context) });
  const group = tree(NodeKind.IdentDefs, position, [symbolNode(symbol, position), emptyNode(position), value]);
  return { declaration: tree(NodeKind.LetSection, position, [group]), use: symbolNode(symbol, position) };
}

/** The type and the converted value of `: Type = value`, either of which may be missing. */
function typeAndValue(context: Context, group: Node): { type: Type; value: Node | undefined } {
  const written = group.children[group.children.length - 2];
  const declared = written.isEmpty ? undefined : complete(context.checker, typeFrom(context, written));
  if (group.last.isEmpty) {
    if (!declared) fail(group.position, "a variable needs a type or a value");
    return { type: withBoundClasses(context, declared, group.position), value: undefined };
  }
  const value =
    declared && !isPattern(declared) ? checkAs(context, group.last, declared) : checkValue(context, group.last);
  if (denotedType(value))
    fail(
      group.last.position,
      `invalid type: '${typeText(typeOf(value))}' for a variable or a constant`,
      "to name a type, use a 'type' section",
    );
  if (declared && !isPattern(declared)) return { type: declared, value };
  if (declared) coerce(context, value, declared);
  const type = typeOf(value);
  return { type: type.kind === TypeKind.Varargs ? new Type(TypeKind.OpenArray, type.element) : type, value };
}

function declareVariable(
  context: Context,
  written: Node,
  kind: SymbolKind,
  type: Type,
): { symbol: Symbol; node: Node } {
  const name = splitDeclaredName(written);
  const symbol = symbolForName(context, name, kind);
  symbol.type = type;
  if (kind !== SymbolKind.Const) symbol.flags |= storageFlags(context);
  if (symbol.name.key === "result" && context.owner.result && !symbol.has(SymbolFlag.Generated))
    context.checker.reportIn(
      context,
      "warning",
      "ResultShadowed",
      symbol.position,
      "Special variable 'result' is shadowed.",
    );
  applyPragmas(context, symbol, name.pragmas);
  if (symbol.has(SymbolFlag.ThreadLocal | SymbolFlag.CompileTime | SymbolFlag.ImportC) && kind !== SymbolKind.Const)
    symbol.flags |=
      context.frame.isRoutine && symbol.has(SymbolFlag.ThreadLocal)
        ? SymbolFlag.Global | SymbolFlag.LocalGlobal
        : SymbolFlag.Global;
  declare(context, symbol);
  const node = symbolNode(symbol, name.node.position);
  return { symbol, node: name.pragmas ? written.withChildren([node, name.pragmas]) : node };
}

/** A disabled declaration is recorded for error messages, and nothing in it is checked. */
function skipIfDisabled(context: Context, group: Node, kind: SymbolKind): boolean {
  if (group.kind === NodeKind.VarTuple) return findDisabling(context, undefined) !== undefined;
  if (group.children[0].kind !== NodeKind.PragmaExpr && context.frame.settings.pushes.length === 0) return false;
  const names = group.children.slice(0, -2).map(splitDeclaredName);
  const disabled = names.map((name) => findDisabling(context, name.pragmas));
  if (!disabled.every(Boolean)) return false;
  names.forEach((name, index) =>
    declare(context, Object.assign(symbolForName(context, name, kind), { attributes: { disabled: disabled[index] } })),
  );
  return true;
}

function tupleFields(pattern: Node, type: Type): { name: Node; type: Type }[] {
  const names = pattern.children.slice(0, -2);
  if (type.kind !== TypeKind.Tuple) fail(pattern.position, `'tuple' expected, but got '${typeText(type)}'`);
  if (type.members.length !== names.length) fail(pattern.position, "wrong number of variables");
  return names.map((name, index) => ({ name, type: type.members[index].type }));
}

/** `(a, (b, c)) = value` as flat groups. A tuple that is written out is never built. */
function unpack(context: Context, pattern: Node, kind: SymbolKind, value: Node): Node[] {
  const { position } = pattern;
  const fields = tupleFields(pattern, typeOf(value));
  if (value.kind === NodeKind.TupleConstr && !fields.some(({ name }) => isNamed(name, "_"))) {
    return fields.flatMap(({ name, type }, index) => {
      const item = itemValue(value.children[index]);
      if (name.kind === NodeKind.VarTuple) return unpack(context, name, kind, item);
      requireStorable(context, type, name.position, "let");
      return [
        tree(NodeKind.IdentDefs, name.position, [
          declareVariable(context, name, kind, type).node,
          emptyNode(position),
          item,
        ]),
      ];
    });
  }
  const nested: Node[] = [];
  const names = fields.map(({ name, type }) => {
    if (name.kind !== NodeKind.VarTuple) return declareVariable(context, name, kind, type).node;
    const { use } = temporaryFor(context, nameOf("unpacked"), tree(NodeKind.Empty, name.position, [], type));
    nested.push(...unpack(context, name, kind, use));
    return use;
  });
  return [tree(NodeKind.VarTuple, position, [...names, emptyNode(position), value]), ...nested];
}

function verifyUninitialized(context: Context, symbol: Symbol): void {
  if (symbol.has(SymbolFlag.ImportC | SymbolFlag.NoInit)) return;
  if (symbol.kind === SymbolKind.Let && (symbol.has(SymbolFlag.Global) || !context.isEnabled("strictDefs")))
    fail(symbol.position, "'let' symbol requires an initialization");
  if (isView(symbol.type.kind) && !context.frame.isRoutine) fail(symbol.position, "a view needs a value to refer to");
  if (symbol.has(SymbolFlag.Global) && !symbol.type.has(TypeFlag.NotNil) && lacksDefault(context, symbol.type)) {
    fail(
      symbol.position,
      `The ${typeText(symbol.type)} type doesn't have a default value. The variable '${symbol.name.text}' must be initialized.`,
    );
  }
}

/** A `{.global.}` variable gets its value when the program starts, before its routine has any locals. */
function verifyStartsWithProgram(symbol: Symbol, value: Node): void {
  const local = firstVariableIn(value, (used) => !used.has(SymbolFlag.Global));
  if (local)
    fail(
      local.position,
      "cannot assign local to global variable",
      `'${symbol.name.text}' is set once, when the program starts`,
    );
}

/** A variable of a range type starts inside its range. */
const startingValue = (context: Context, { kind, type, flags }: Symbol): Node | undefined =>
  kind === SymbolKind.Var &&
  type.kind === TypeKind.Range &&
  !(flags & (SymbolFlag.ImportC | SymbolFlag.NoInit | SymbolFlag.ThreadLocal))
    ? defaultValueOf(type, context.target)
    : undefined;

const isMarkedCompileTime = (group: Node): boolean =>
  group.children.some(
    (name) => name.kind === NodeKind.PragmaExpr && name.last.children.some((pragma) => isNamed(pragma, "compiletime")),
  );

function checkGroup(outer: Context, group: Node, kind: SymbolKind): Node[] {
  const context = isMarkedCompileTime(group) ? outer.entering(Within.Static) : outer;
  const { type, value } = typeAndValue(context, group);
  if (group.kind === NodeKind.VarTuple)
    return unpack(context, group, kind, value ?? fail(group.position, "a tuple to unpack is missing"));
  requireStorable(context, type, group.position, kind === SymbolKind.Let ? "let" : "var");
  const written = group.children[group.children.length - 2];
  return group.children.slice(0, -2).map((name, index) => {
    // Each name gets a value of its own, since the value may declare variables.
    const own = value && index > 0 ? (typeAndValue(context.nested(), group).value ?? value) : value;
    const { symbol, node } = declareVariable(context, name, kind, type);
    noteAlias(context, symbol, written);
    if (!own) verifyUninitialized(context, symbol);
    else if (symbol.has(SymbolFlag.ThreadLocal))
      fail(group.position, "a thread var cannot be initialized explicitly; this would only run for the main thread");
    if (own && symbol.has(SymbolFlag.LocalGlobal) && !context.isWithin(Within.Static))
      verifyStartsWithProgram(symbol, own);
    if (
      type.has(TypeFlag.NimNode) &&
      !context.frame.isRoutine &&
      !symbol.has(SymbolFlag.CompileTime) &&
      !context.isWithin(Within.Unevaluated)
    ) {
      fail(group.position, "a NimNode exists only at compile time", "mark the variable {.compileTime.}");
    }
    symbol.declaration = tree(NodeKind.IdentDefs, group.position, [
      node,
      written.isEmpty ? written : typeNode(type, written.position),
      own ?? startingValue(context, symbol) ?? group.last,
    ]);
    return symbol.declaration;
  });
}

const declaresCompileTime = (group: Node): boolean =>
  splitDeclaredName(group.children[0]).node.symbol.has(SymbolFlag.CompileTime);

/** Checks the groups of a section. One with a macro pragma becomes whatever the macro makes of it. */
function checkSection(context: Context, section: Node, kind: SymbolKind, check: (group: Node) => Node[]): Node {
  const statements: Node[] = [];
  for (const group of section.children) {
    if (group.kind === NodeKind.CommentStmt) continue;
    expectChildren(group, 3, Infinity);
    if (skipIfDisabled(context, group, kind)) continue;
    const expansion = expandVariableMacroPragma(context, section, group);
    if (expansion) {
      statements.push(checkStatement(context, expansion));
      continue;
    }
    const groups = check(group);
    const last = statements.at(-1);
    if (last?.kind === section.kind && last.position === section.position) last.children.push(...groups);
    else if (groups.length > 0) statements.push(tree(section.kind, section.position, groups));
  }
  return statements.length === 1 ? statements[0] : tree(NodeKind.StmtList, section.position, statements);
}

export function checkVariableSection(context: Context, section: Node): Node {
  const kind = section.kind === NodeKind.LetSection ? SymbolKind.Let : SymbolKind.Var;
  return checkSection(context, section, kind, (group) => {
    const groups = checkGroup(context, group, kind);
    const execute = (): void =>
      context.checker.evaluateIn(context, (evaluator) =>
        evaluator.execute(tree(section.kind, section.position, groups)),
      );
    if (context.isWithin(Within.StaticBlock)) {
      // The block has yet to run, and a type further down in it may need the value already.
      if (isMarkedCompileTime(group)) context.checker.trial(execute);
      return groups;
    }
    if (!groups.some(declaresCompileTime)) return groups;
    execute();
    return [];
  });
}

/** The value that `-d:name=value` gives a constant with a define pragma. */
function definedValue(context: Context, symbol: Symbol): Node | undefined {
  const { define } = symbol.attributes;
  const text = define && context.checker.defines.get(defineKey(define.name));
  if (!define || text === undefined) return undefined;
  const { type, position } = symbol;
  const { kind, members } = representationOf(type);
  const invalid = (wanted: string): never =>
    fail(position, `'${define.name}' was defined as '${text}', which is not ${wanted}`);
  if (kind === TypeKind.String || kind === TypeKind.CString) return stringLiteral(text, position, type);
  if (isInteger(kind))
    return /^[-+]?\d[\d_]*$/.test(text)
      ? ordinalLiteral(BigInt(text.replace(/[_+]/g, "")), type, position)
      : invalid("an integer");
  if (kind === TypeKind.Enum)
    return ordinalLiteral(
      (
        members.find((field) => field.name.key === nameOf(text).key || field.value?.text === text) ??
        invalid(`a value of '${typeText(type)}'`)
      ).ordinal,
      type,
      position,
    );
  if (kind !== TypeKind.Bool) return invalid(`usable as '${typeText(type)}'`);
  return /^(y|yes|true|1|on|n|no|false|0|off)$/i.test(text)
    ? boolLiteral(/^(y|yes|true|1|on)$/i.test(text), position)
    : invalid("a boolean");
}

function defineConstant(context: Context, name: Node, type: Type, value: Node, written: Node): Node[] {
  if (name.kind === NodeKind.VarTuple) {
    const items = value.children.map(itemValue);
    return tupleFields(name, type).flatMap((field, index) =>
      defineConstant(context, field.name, field.type, items[index], emptyNode(name.position)),
    );
  }
  const { symbol, node } = declareVariable(context, name, SymbolKind.Const, type);
  symbol.value = definedValue(context, symbol) ?? value;
  symbol.declaration = tree(NodeKind.ConstDef, name.position, [
    node,
    written.isEmpty ? written : typeNode(type, written.position),
    symbol.value,
  ]);
  return [symbol.declaration];
}

const holdsReference = (value: Node): boolean =>
  value.kind !== NodeKind.ComesFrom &&
  ((value.kind === NodeKind.ObjConstr && representationOf(typeOf(value)).kind === TypeKind.Ref) ||
    value.children.some(holdsReference));

function computeConstant(context: Context, group: Node): { type: Type; value: Node } {
  const inner = context.nested(Within.Static | Within.StaticBlock);
  const { type, value } = typeAndValue(inner, group);
  if (!value) fail(group.position, "a constant needs a value");
  requireStorable(context, type, group.position, "const");
  const constant = evaluateConstant(inner, value);
  if (holdsReference(constant)) fail(group.position, `invalid type for const: ${typeText(type)}`);
  return { type, value: constant };
}

/** A constant at the top level of a library module is computed when it is first looked up. */
function declareLazily(context: Context, group: Node): Node[] {
  const symbol = symbolForName(context, splitDeclaredName(group.children[0]), SymbolKind.Const);
  const home = context.frozen();
  symbol.pending = (): void => {
    Object.assign(
      symbol,
      context.checker.isolated(() => computeConstant(home, group)),
    );
    symbol.declaration = group.withChildren([
      symbolNode(symbol, symbol.position),
      group.children[1],
      symbol.value ?? group.last,
    ]);
  };
  declare(context, symbol);
  return [];
}

export function checkConstSection(context: Context, section: Node): Node {
  const isLazy = context.module.isLibrary && context.isTopLevel && !context.checker.options.checkLibrary;
  return checkSection(context, section, SymbolKind.Const, (group) => {
    if (isLazy && group.kind === NodeKind.ConstDef && group.children[0].kind !== NodeKind.PragmaExpr)
      return declareLazily(context, group);
    const { type, value } = computeConstant(context, group);
    const names = group.kind === NodeKind.VarTuple ? [group] : group.children.slice(0, -2);
    return names.flatMap((name) =>
      defineConstant(context, name, type, value, group.children[group.children.length - 2]),
    );
  });
}

export function checkUsing(context: Context, section: Node): Node {
  if (!context.isTopLevel) fail(section.position, "'using' is only allowed at top level");
  for (const group of section.children.filter((child) => child.kind === NodeKind.IdentDefs)) {
    const written = group.children[group.children.length - 2];
    if (written.isEmpty || !group.last.isEmpty) fail(group.position, "'using' takes a type and no value");
    const type = typeNode(typeFrom(context, written), written.position);
    context.checker.ledger?.noteEffect();
    for (const name of group.children.slice(0, -2)) context.module.usings.set(requireName(name).key, type);
  }
  return emptyNode(section.position);
}
