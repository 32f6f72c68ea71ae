import { fail } from "../../diagnostics/diagnostic.ts";
import type { Name } from "../../syntax/name.ts";
import { isStringLiteral, NodeKind } from "../../syntax/node-kind.ts";
import { emptyNode, tree, type Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import { toByteString, type ByteString, type Position } from "../../syntax/source.ts";
import { Within, type Context } from "../context.ts";
import { symbolNode } from "../model/literals.ts";
import { isRoutine, Symbol, symbolHorizon, SymbolKind } from "../model/symbol.ts";
import { skipView } from "../model/type-queries.ts";
import { TypeFlag, TypeKind, type Type } from "../model/type.ts";
import { failPrivate, failUndeclared } from "../scopes/lookup-errors.ts";
import { settle } from "../scopes/lookup.ts";
import { isNamed, nameIn, requireName } from "../scopes/names.ts";
import { SymbolTable } from "../scopes/scope.ts";
import { checkStatement } from "../statements/lists.ts";
import type { SourceModule } from "./source-module.ts";

/** One module that an import statement names. */
interface Request {
  readonly path: ByteString;
  readonly alias?: Name;
  readonly seesPrivate?: boolean;
  readonly position: Position;
}

/** Whether `{.word.}` is the pragma list of a name in an import or an export. */
export function hasOnlyPragma(pragmas: Node, word: string): true {
  for (const pragma of pragmas.children) {
    if (!isNamed(pragma, word))
      fail(pragma.position, `invalid pragma: ${printNode(pragma)}`, `only {.${word}.} can stand here`);
  }
  return true;
}

function requestsIn(node: Node): Request[] {
  const { position, children } = node;
  if (isStringLiteral(node.kind)) return [{ path: node.text, position }];
  const name = nameIn(node);
  if (name) return [{ path: name.text, position }];
  const joined = (prefix: ByteString, rest: Node): Request[] =>
    requestsIn(rest).map((request) => ({ ...request, path: prefix + request.path }));
  switch (node.kind) {
    case NodeKind.Bracket:
    case NodeKind.Par:
      return children.flatMap(requestsIn);
    case NodeKind.PragmaExpr:
      return requestsIn(children[0]).map((request) => ({ ...request, seesPrivate: hasOnlyPragma(children[1], "all") }));
    case NodeKind.Prefix:
      return joined(requireName(children[0]).text, children[1]);
    case NodeKind.DotExpr:
      return requestsIn(children[0]).flatMap(({ path }) =>
        joined(path + (isNamed(children[1], "nim") ? "." : "/"), children[1]),
      );
    case NodeKind.ImportAs:
      return aliased(children[0], children[1]);
    case NodeKind.Infix: {
      const operator = requireName(children[0]).text;
      if (operator === "as") return aliased(children[1], children[2]);
      return requestsIn(children[1]).flatMap((left) => joined(left.path + operator, children[2]));
    }
    default:
      return fail(position, `invalid module name: '${printNode(node)}'`);
  }
}

function aliased(module: Node, alias: Node): Request[] {
  const hasPragmas = alias.kind === NodeKind.PragmaExpr && hasOnlyPragma(alias.children[1], "all");
  const name = requireName(hasPragmas ? alias.children[0] : alias);
  return requestsIn(module).map((request) => ({
    ...request,
    alias: name,
    seesPrivate: hasPragmas || request.seesPrivate,
  }));
}

/** Loads the module and declares the name that qualifies its symbols. */
function open(context: Context, request: Request): { module: SourceModule; qualifier: Symbol } {
  const { loader } = context.checker;
  const { position } = request;
  const module = loader.load(loader.paths.resolve(request.path, position), position);
  if (module === context.module) fail(position, `module '${module.symbol.name.text}' cannot import itself`);
  if (module.deprecation !== undefined) {
    const reason = module.deprecation ? `${module.deprecation}; ` : "";
    context.checker.reportIn(
      context,
      "warning",
      "Deprecated",
      position,
      `${reason}${module.symbol.name.text} is deprecated`,
    );
  }
  const qualifier = qualifierFor(context, module, request.alias ?? module.symbol.name, position);
  if (request.seesPrivate) module.openers.add(qualifier);
  return { module, qualifier };
}

function qualifierFor(context: Context, module: SourceModule, name: Name, position: Position): Symbol {
  const { scope, symbol: self } = context.module;
  const known = scope.symbols?.get(name.key)?.find((symbol) => symbol.imported === module);
  if (known) return known;
  const qualifier = new Symbol(SymbolKind.Module, name, position, self);
  qualifier.imported = module;
  if (name.key === self.name.key) scope.remove(self);
  scope.add(qualifier);
  return qualifier;
}

/** Converters and term-rewriting routines act without being named, so each module lists those in force. */
export function adoptImplicit(module: SourceModule, symbol: Symbol): void {
  const list = symbol.kind === SymbolKind.Converter ? module.converters : module.rewriteRules;
  if (!list.includes(symbol)) list.push(symbol);
}

export function importWhole(
  context: Context,
  module: SourceModule,
  named: Symbol,
  seesPrivate = false,
  except?: Set<string>,
): void {
  if (named === module.symbol) qualifierFor(context, module, named.name, context.module.symbol.position);
  // Importing `system` by name replaces the import that every module starts with.
  if (module === context.checker.loader.system && except) context.module.imports.shift();
  for (const key of [...(except ?? [])])
    for (const field of module.find(key, false).flatMap(enumFieldsOf)) except?.add(field.name.key);
  context.module.imports.push({ module, order: symbolHorizon(), seesPrivate, except });
  const own = seesPrivate ? module.converters.filter((converter) => converter.module === module) : [];
  for (const symbol of [...module.exportedImplicits, ...own]) {
    if (!except?.has(symbol.name.key)) adoptImplicit(context.module, symbol);
  }
}

function requireTopLevel(context: Context, node: Node, keyword: string): void {
  if (!context.isTopLevel && !context.checker.isTrial) fail(node.position, `'${keyword}' is only allowed at top level`);
}

export function checkImport(written: Context, node: Node): Node {
  // The condition of a `when` at the top level may import what it has found to exist.
  const isInCondition = written.isWithin(Within.StaticBlock) && !written.frame.isRoutine && !written.checker.isTrial;
  const context = isInCondition ? written.withScope(written.module.scope) : written;
  requireTopLevel(context, node, "import");
  const hasExceptions = node.kind === NodeKind.ImportExceptStmt;
  const except = hasExceptions ? new Set(node.children.slice(1).map((name) => requireName(name).key)) : undefined;
  const requests = (hasExceptions ? [node.children[0]] : node.children).flatMap((child) =>
    child.kind === NodeKind.Sym && child.symbol.imported
      ? [{ path: toByteString(child.symbol.imported.file.path), position: child.position, alias: child.symbol.name }]
      : requestsIn(child),
  );
  const qualifiers = requests.map((request: Request) => {
    const { module, qualifier } = open(context, request);
    if (context.isTopLevel) importWhole(context, module, qualifier, request.seesPrivate, except);
    context.checker.usage?.noteImport(context, qualifier, request.position);
    return symbolNode(qualifier, request.position);
  });
  return hasExceptions ? node : node.withChildren(qualifiers);
}

/** Whether a routine's first parameter is that type, or an instance of it. */
function isAttachedTo(routine: Symbol, type: Type): boolean {
  const mentions = (parameter: Type): boolean => {
    if (parameter === type || parameter.origin?.generic === type) return true;
    if (parameter.kind === TypeKind.Or) return parameter.operands.some(mentions);
    return (
      (parameter.kind === TypeKind.GenericParameter || parameter.kind === TypeKind.TypeDesc) &&
      mentions(parameter.element)
    );
  };
  const first = isRoutine(routine.kind) ? settle(routine).type.members.at(0) : undefined;
  return first !== undefined && mentions(skipView(first.type));
}

/** An enum's fields go wherever its type goes. */
export const enumFieldsOf = (symbol: Symbol): Symbol[] =>
  symbol.kind === SymbolKind.Type && settle(symbol).type.kind === TypeKind.Enum ? symbol.type.members : [];

export function checkFromImport(context: Context, node: Node): Node {
  requireTopLevel(context, node, "from");
  const entries = requestsIn(node.children[0]).map((request) => ({
    module: open(context, request).module,
    seesPrivate: request.seesPrivate ?? false,
    order: symbolHorizon(),
    only: new SymbolTable(),
    attached: new SymbolTable(),
  }));
  if (entries.length === 0) fail(node.children[0].position, "a module is expected after 'from'");
  for (const item of node.children.slice(1)) {
    if (item.kind === NodeKind.NilLit) continue;
    const attaches = item.kind === NodeKind.PragmaExpr && hasOnlyPragma(item.children[1], "attached");
    const name = requireName(attaches ? item.children[0] : item);
    const providers = entries.filter(({ module, seesPrivate }) => module.find(name.key, seesPrivate).length > 0);
    if (providers.length === 0) {
      const hidden = entries.map(({ module }) => module.findPrivate(name.key)).find(Boolean);
      if (hidden) failPrivate(item.position, hidden);
      failUndeclared(entries[0].module.scope, name, item.position, context.checker.isTrial);
    }
    for (const { module, seesPrivate, only, attached } of providers) {
      for (const symbol of module.find(name.key, seesPrivate)) {
        only.add(symbol, name.key);
        for (const field of enumFieldsOf(symbol))
          (symbol.type.has(TypeFlag.Pure) ? context.module.pureFields : only).add(field);
        if (symbol.kind === SymbolKind.Converter || module.exportedImplicits.includes(symbol))
          adoptImplicit(context.module, symbol);
        if (!attaches) continue;
        if (symbol.kind !== SymbolKind.Type)
          fail(item.position, `{.attached.} needs a type, but '${name.text}' is not one`);
        for (const routine of module.exports.symbols()) if (isAttachedTo(routine, symbol.type)) attached.add(routine);
      }
    }
  }
  context.module.imports.push(...entries);
  return node;
}

export function checkInclude(context: Context, node: Node): Node {
  const { loader } = context.checker;
  const { including, file, isLibrary } = context.module;
  const statements = node.children.flatMap(requestsIn).map(({ path: written, position, alias }) => {
    if (alias) fail(position, "an included file cannot have another name");
    const path = loader.paths.resolve(written, position);
    if (path === file.path || including.includes(path)) fail(position, `recursive dependency: '${toByteString(path)}'`);
    including.push(path);
    try {
      return checkStatement(context, loader.parse(loader.read(path, position), isLibrary, node));
    } finally {
      including.pop();
    }
  });
  return statements.length > 0 ? tree(NodeKind.StmtList, node.position, statements) : emptyNode(node.position);
}
