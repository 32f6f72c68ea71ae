import { fail } from "../../diagnostics/diagnostic.ts";
import type { Name } from "../../syntax/name.ts";
import {
  isAtom,
  isCall,
  isLambda,
  isRoutineDefinition,
  isSymbolChoice,
  NodeKind,
  RoutinePart,
} from "../../syntax/node-kind.ts";
import { identifierNode, Node, NodeFlag, tree } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import { markUsed } from "../analysis/unused.ts";
import { takesTrees } from "../calls/candidate.ts";
import type { Context } from "../context.ts";
import { Symbol, SymbolFlag, SymbolKind } from "../model/symbol.ts";
import { TypeFlag } from "../model/type.ts";
import { isBuiltinPragma } from "../pragmas/words.ts";
import { failUndeclared } from "../scopes/lookup-errors.ts";
import { lookupNearest, isOverloadable, lookupAll, lookupMeanings, lookupQualified } from "../scopes/lookup.ts";
import { isNamed, nameIn, requireName } from "../scopes/names.ts";
import type { Scope } from "../scopes/scope.ts";
import { expandEarly } from "./expansion.ts";
import { rememberHome } from "./homes.ts";

export interface BinderRules {
  /** The template whose body is bound. Its parameters become symbols, and what it declares gets names of its own. */
  readonly template?: Symbol;
  /** Whether a symbol gets its meaning anew in each instance, so that its name must stay a name. */
  readonly staysOpen: (symbol: Symbol) => boolean;
  /** Whether a name that means nothing is an error. */
  readonly isStrict?: boolean;
  /** Whether even a routine without overloads may gain some where the code is used. */
  readonly opensRoutines?: boolean;
}

/** A name that the bound code declares itself. */
interface Local {
  /** What stands for the name until each expansion makes it unique. */
  readonly placeholder?: Symbol;
  readonly isRoutine: boolean;
  /** A parameter of an inner template, which replaces even the name of a field. */
  standsForNames?: boolean;
}

const bareSymbol = (symbol: Symbol, position: Position): Node => new Node(NodeKind.Sym, position, [], symbol);

/** A bound name: one symbol, or a choice that is open to the overloads at the place of use, or closed to them. */
export function boundName(symbols: readonly Symbol[], rule: "closed" | "open" | "forceOpen", position: Position): Node {
  if (symbols.length === 1 && (rule !== "forceOpen" || !isOverloadable(symbols[0])))
    return bareSymbol(symbols[0], position);
  return tree(
    rule === "closed" ? NodeKind.ClosedSymChoice : NodeKind.OpenSymChoice,
    position,
    symbols.map((symbol) => bareSymbol(symbol, position)),
  );
}

/** The field of a pure enum is bound only where its name means nothing else. */
function withoutPureFields(meanings: readonly Symbol[]): readonly Symbol[] {
  const others = meanings.filter(({ kind, type }) => kind !== SymbolKind.EnumField || !type.has(TypeFlag.Pure));
  return others.length > 0 ? others : meanings;
}

/** Operands of these are names or text, not code. */
const takesNames = new Set(["defined", "declared", "declaredinscope", "asttostr", "runnableexamples"]);

/** Binds the names in the body of a template or a generic to what they mean at its definition. */
export class Binder {
  private readonly scopes: Map<string, Local>[] = [new Map()];
  private readonly mixins = new Set<string>();
  private readonly binds = new Set<string>();
  private readonly home: Scope;
  private readonly isDirty: boolean;
  /** Under `openSym`, a bound name gives way to a local that a template or a macro declares later. */
  private readonly yieldsToInjected: boolean;
  private lenience = 0;
  private quoteDepth = 0;
  /** A template or a macro that has not been expanded may have declared anything. */
  private mayHaveInjected = false;

  constructor(
    private readonly context: Context,
    private readonly rules: BinderRules,
  ) {
    this.home = context.scope.frozen();
    this.yieldsToInjected = context.isEnabled("openSym") || (!rules.template && context.isEnabled("genericsOpenSym"));
    this.isDirty = rules.template?.has(SymbolFlag.Dirty) ?? false;
  }

  declareLocal(name: Name): void {
    this.scopes[this.scopes.length - 1].set(name.key, { isRoutine: false });
  }

  private local(name: Name): Local | undefined {
    return this.scopes.findLast((scope) => scope.has(name.key))?.get(name.key);
  }

  private scoped<T>(work: () => T): T {
    this.scopes.push(new Map());
    const result = work();
    this.scopes.pop();
    return result;
  }

  private leniently<T>(work: () => T): T {
    this.lenience++;
    const result = work();
    this.lenience--;
    return result;
  }

  private templateParameter(node: Node): Node | undefined {
    const { template } = this.rules;
    if (!template || (node.kind !== NodeKind.Ident && node.kind !== NodeKind.Sym && !isSymbolChoice(node.kind)))
      return undefined;
    if (node.kind === NodeKind.Sym) {
      const self = this.context.frame.replacements?.get(node.symbol) ?? node.symbol;
      if (self.owner === template) return bareSymbol(self, node.position);
      if (self.has(SymbolFlag.Generated)) return undefined;
    }
    const inner = this.local(requireName(node));
    if (inner?.standsForNames && inner.placeholder) return bareSymbol(inner.placeholder, node.position);
    const parameter = this.context.scope.symbols?.get(requireName(node).key)?.at(0);
    return parameter?.owner === template ? bareSymbol(parameter, node.position) : undefined;
  }

  /** A field's name, say, is never looked up, but a template's parameter can still stand for it. */
  private parametersOnly = (node: Node): Node => {
    if (!this.rules.template) return node;
    return (
      this.templateParameter(node) ??
      (isAtom(node.kind) || isSymbolChoice(node.kind)
        ? node
        : node.withChildren(node.children.map(this.parametersOnly)))
    );
  };

  /** Bound code may never be checked, so whatever it may mean by a name counts as used. */
  private markMentioned(name: Name): void {
    const { context } = this;
    if (context.module.isLibrary || !context.checker.usage) return;
    lookupAll(this.home, name, (symbol) => (markUsed(context, symbol), false));
  }

  private name(node: Node, name: Name): Node {
    const { position } = node;
    const local = this.local(name);
    if (local?.placeholder) return bareSymbol(local.placeholder, position);
    this.markMentioned(name);
    const isForced = this.binds.has(name.key);
    if ((local && !local.isRoutine) || (this.isDirty && !isForced) || name.text === "_") return node;
    const meanings = withoutPureFields(
      local ? lookupAll(this.home, name, isOverloadable) : lookupMeanings(this.home, name),
    );
    if (meanings.length === 0) {
      const isExpected =
        local ||
        this.mixins.has(name.key) ||
        name.key === "nimvm" ||
        name.key === "ismainmodule" ||
        name.key === "result";
      if (this.rules.isStrict && !isExpected && this.lenience === 0 && !this.mayHaveInjected)
        failUndeclared(this.home, name, position, false);
      return node;
    }
    if (meanings.some(this.rules.staysOpen) || meanings[0].kind === SymbolKind.Module) return node;

    if (this.mixins.has(name.key) && !meanings.every(isOverloadable)) return node;
    const isOpen =
      local !== undefined ||
      // A template that names itself may mean an overload that only its user can see.
      meanings[0] === this.rules.template ||
      this.mixins.has(name.key) ||
      this.rules.opensRoutines ||
      (meanings[0].kind === SymbolKind.EnumField && meanings.length > 1);
    const bound = boundName(
      meanings,
      isForced || !meanings.every(isOverloadable) ? "closed" : isOpen ? "forceOpen" : "open",
      position,
    );
    if (isForced) return bound;
    bound.flags |= NodeFlag.BoundByDefault;
    return this.yieldsToInjected ? new Node(NodeKind.OpenSym, position, [bound], this.home) : bound;
  }

  /** A generic inside a generic can call the routines that were declared after the outer one was bound. */
  private withLocalRoutines(choice: Node, name: Name): Node {
    const isNew = (symbol: Symbol): boolean =>
      isOverloadable(symbol) &&
      symbol.owner?.kind !== SymbolKind.Module &&
      !choice.children.some((known) => known.symbol === symbol);
    const added = this.context.frame.parent?.isRoutine ? lookupAll(this.home, name, isNew) : [];
    return choice.withChildren([...added.map((symbol) => bareSymbol(symbol, choice.position)), ...choice.children]);
  }

  private quotedName(node: Node): Node {
    const [first] = node.children;
    if (this.quoteDepth > 0 && (node.children.length !== 1 || this.parametersOnly(first) === first))
      return node.withChildren(
        node.children.map((part) =>
          part.kind === NodeKind.Ident && !this.local(part.name)?.placeholder
            ? this.parametersOnly(part)
            : this.bind(part),
        ),
      );
    const substituted = this.parametersOnly(node);
    if (substituted.children.some((part, index) => part !== node.children[index]))
      return substituted.children.length === 1 ? substituted.children[0] : substituted;
    const name = nameIn(node);
    return name ? this.leniently(() => this.name(node, name)) : node;
  }

  private declare(written: Node, isHygienic: boolean, isRoutine = false): Node {
    if (written.kind === NodeKind.PragmaExpr) {
      const [name, pragmas] = written.children;
      const has = (word: string): boolean => pragmas.children.some((pragma) => isNamed(pragma, word));
      return written.withChildren([
        this.declare(name, has("gensym") || (isHygienic && !has("inject")), isRoutine),
        this.bind(pragmas),
      ]);
    }
    if (written.kind === NodeKind.Postfix)
      return written.withChildren([written.children[0], this.declare(written.last, false, isRoutine)]);
    if (written.kind === NodeKind.VarTuple)
      return written.withChildren(written.children.map((name) => this.declare(name, isHygienic)));
    const substituted = this.parametersOnly(written);
    const name = nameIn(written);
    const isParameter =
      written.kind === NodeKind.AccQuoted
        ? substituted.children.some((part, index) => part !== written.children[index])
        : substituted !== written;
    if (!name || isParameter || name.text === "_" || (this.quoteDepth > 0 && written.kind === NodeKind.AccQuoted))
      return substituted;
    if (written.kind === NodeKind.Sym && written.symbol.has(SymbolFlag.Generated)) return written;
    const { template } = this.rules;
    const scope = this.scopes[this.scopes.length - 1];
    const isRenamed = template !== undefined && isHygienic && !this.isDirty && this.quoteDepth === 0;
    const placeholder = isRenamed
      ? (scope.get(name.key)?.placeholder ?? new Symbol(SymbolKind.Temporary, name, written.position, template))
      : undefined;
    scope.set(name.key, { placeholder, isRoutine });
    return placeholder ? bareSymbol(placeholder, written.position) : written;
  }

  /** `names: Type = value`. The names come into scope after the value. */
  private group(node: Node, declare: (name: Node) => Node): Node {
    if (node.kind !== NodeKind.IdentDefs && node.kind !== NodeKind.ConstDef && node.kind !== NodeKind.VarTuple)
      return node.kind === NodeKind.CommentStmt ? node : this.bind(node);
    const rest = node.children.slice(-2).map(this.bind);
    return node.withChildren([...node.children.slice(0, -2).map(declare), ...rest]);
  }

  private fieldName = (name: Node): Node =>
    name.kind === NodeKind.PragmaExpr
      ? name.withChildren([this.parametersOnly(name.children[0]), this.bind(name.last)])
      : this.parametersOnly(name);

  private parameters(list: Node, isHygienic: boolean): Node {
    if (list.kind !== NodeKind.FormalParams && list.kind !== NodeKind.GenericParams) return this.bind(list);
    const first = list.kind === NodeKind.FormalParams ? 1 : 0;
    const declare = (name: Node): Node => this.declare(name, isHygienic);
    const groups = list.children
      .slice(first)
      .map((group) => (nameIn(group) ? declare(group) : this.group(group, declare)));
    return list.withChildren([...list.children.slice(0, first).map(this.bind), ...groups]);
  }

  private routine(node: Node): Node {
    const children = [...node.children];
    const pragmas = children[RoutinePart.Pragmas];
    const expands = node.kind === NodeKind.TemplateDef || node.kind === NodeKind.MacroDef;
    if (!isLambda(node.kind))
      children[0] = this.declare(
        children[0],
        pragmas.children.some((pragma) => isNamed(pragma, "gensym")),
        true,
      );
    this.mayHaveInjected ||= expands;
    return this.scoped(() => {
      children[RoutinePart.GenericParameters] = this.parameters(
        children[RoutinePart.GenericParameters],
        // A macro may splice in a tree that names a generic parameter.
        expands || this.rules.template?.has(SymbolFlag.Anonymous) !== true,
      );
      children[RoutinePart.Parameters] = this.parameters(children[RoutinePart.Parameters], true);
      if (node.kind === NodeKind.TemplateDef)
        for (const local of this.scopes[this.scopes.length - 1].values()) local.standsForNames = true;
      if (node.kind !== NodeKind.TemplateDef) this.declareLocal(identifierNode("result", node.position).name);
      for (const part of [RoutinePart.Pattern, RoutinePart.Pragmas, RoutinePart.Body])
        children[part] = this.scoped(() => this.bind(children[part]));
      return node.withChildren(children);
    });
  }

  private typeSection(node: Node): Node {
    const names = node.children.map((definition) =>
      definition.kind === NodeKind.TypeDef ? this.declare(definition.children[0], true) : definition,
    );
    return node.withChildren(
      node.children.map((definition, index) => {
        if (definition.kind !== NodeKind.TypeDef) return definition;
        const [, parameters, body] = definition.children;
        const rest = (): Node[] => [this.parameters(parameters, true), this.bind(body)];
        return definition.withChildren([names[index], ...(parameters.isEmpty ? rest() : this.scoped(rest))]);
      }),
    );
  }

  private pragma = (node: Node): Node => {
    const head = node.kind === NodeKind.ExprColonExpr || isCall(node.kind) ? node.children[0] : node;
    const word = nameIn(head);
    if (!word || node.kind === NodeKind.Cast)
      return node.kind === NodeKind.Cast
        ? node.withChildren([node.children[0], this.pragma(node.last)])
        : this.parametersOnly(node);
    const isBuiltin = isBuiltinPragma(word.key);
    this.mayHaveInjected ||= !isBuiltin;
    const isAnnotation = !isBuiltin && !this.local(word) && lookupMeanings(this.home, word).some(takesTrees);
    const boundHead =
      isAnnotation || (this.local(word)?.placeholder && !isBuiltin)
        ? this.leniently(() => this.bind(head))
        : this.parametersOnly(head);
    if (head === node) return boundHead;
    const takesWords =
      ["pragma", "warning", "hint", "checks", "stacktrace", "linetrace", "optimization", "callconv"].includes(
        word.key.toLowerCase(),
      ) || word.key.endsWith("checks");
    return node.withChildren([
      boundHead,
      ...node.children
        .slice(1)
        .map((operand) =>
          takesWords && nameIn(operand) ? this.parametersOnly(operand) : this.leniently(() => this.bind(operand)),
        ),
    ]);
  };

  /** In `name: value` and `name = value` inside a call or a constructor, the name is not looked up. */
  private item = (node: Node): Node =>
    node.kind === NodeKind.ExprColonExpr || node.kind === NodeKind.ExprEqExpr
      ? node.withChildren([this.parametersOnly(node.children[0]), this.bind(node.last)])
      : this.bind(node);

  /** Operations that name no routine take along the scope in which to find one. */
  private withHome(node: Node, children: Node[]): Node {
    const bound = node.withChildren(children);
    if (!this.isDirty) bound.payload ??= this.home;
    return bound;
  }

  private call(node: Node): Node {
    const [written, ...operands] = node.children;
    const head = this.bind(written);
    const callee = head.kind === NodeKind.OpenSym ? head.children[0] : head;
    const member = callee.kind === NodeKind.DotExpr ? nameIn(callee.last) : undefined;
    const symbols =
      callee.kind === NodeKind.Sym
        ? [callee.symbol]
        : isSymbolChoice(callee.kind)
          ? callee.children.map((choice) => choice.symbol)
          : member
            ? lookupAll(this.home, member, takesTrees)
            : [];
    const intrinsic = symbols.at(0)?.intrinsic;
    if (intrinsic && takesNames.has(intrinsic.toLowerCase())) {
      return node.withChildren([
        callee,
        ...operands.map((operand) =>
          nameIn(operand) && this.local(requireName(operand))?.placeholder
            ? this.bind(operand)
            : this.parametersOnly(operand),
        ),
      ]);
    }
    const expansion =
      !this.rules.template && callee.kind === NodeKind.Sym && this.quoteDepth === 0
        ? expandEarly(this.context, callee.symbol, node)
        : undefined;
    if (expansion) return this.context.checker.following(node.position, () => this.bind(expansion));
    const isOperator = node.kind === NodeKind.Infix || node.kind === NodeKind.Prefix;
    const takesCode = intrinsic !== undefined || symbols.some(takesTrees) || symbols.length === 0;
    this.quoteDepth += Number(intrinsic === "quote");
    const bound = takesCode ? this.leniently(() => operands.map(this.item)) : operands.map(this.item);
    this.quoteDepth -= Number(intrinsic === "quote");
    this.mayHaveInjected ||= symbols.some((symbol) => takesTrees(symbol) && !(isOperator && symbol.module?.isLibrary));
    return this.withHome(node, [head, ...bound]);
  }

  private dot(node: Node): Node {
    const [left, right] = node.children;
    const isShadowed =
      (nameIn(left) && this.local(requireName(left))) ||
      this.templateParameter(left) ||
      (this.templateParameter(right) && !this.binds.has(requireName(right).key)) ||
      this.isDirty;
    const qualified = isShadowed ? undefined : lookupQualified(this.home, node);
    if (qualified && qualified.length > 0) return boundName(qualified, "closed", node.position);
    const name = nameIn(right);
    if (name) this.markMentioned(name);
    const local = name && this.local(name);
    if (!this.isDirty) rememberHome(right, this.home);
    const isOwnRoutine = local?.placeholder && local.isRoutine;
    // An enclosing template's scope cannot see a routine that its own expansion has declared since.
    const isNested = ({ kind, owner }: Symbol): boolean =>
      kind >= SymbolKind.Proc && kind <= SymbolKind.Template && owner?.kind !== SymbolKind.Module;
    if (name && node.payload && lookupNearest(this.home, name).some(isNested)) {
      node = Object.assign(node.withChildren(node.children), { payload: undefined });
    }
    return this.withHome(node, [
      this.bind(left),
      isOwnRoutine ||
      (name && this.isDirty && this.binds.has(name.key)) ||
      (this.quoteDepth > 0 && right.kind === NodeKind.AccQuoted)
        ? this.bind(right)
        : this.parametersOnly(right),
    ]);
  }

  private loop(node: Node): Node {
    return this.scoped(() => {
      const source = this.bind(node.children[node.children.length - 2]);
      const names = node.children.slice(0, -2).map((name) => this.declare(name, true));
      return this.withHome(node, [...names, source, this.scoped(() => this.bind(node.last))]);
    });
  }

  private handler(node: Node): Node {
    const head = (item: Node): Node =>
      item.kind === NodeKind.Infix && isNamed(item.children[0], "as")
        ? item.withChildren([item.children[0], this.bind(item.children[1]), this.declare(item.last, true)])
        : this.bind(item);
    return this.scoped(() => node.withChildren([...node.children.slice(0, -1).map(head), this.bind(node.last)]));
  }

  private readonly children = (node: Node): Node => node.withChildren(node.children.map(this.bind));

  bind = (node: Node): Node => {
    switch (node.kind) {
      case NodeKind.Ident:
        return this.local(node.name)?.placeholder
          ? this.name(node, node.name)
          : (this.templateParameter(node) ?? this.name(node, node.name));
      case NodeKind.Sym:
      case NodeKind.OpenSymChoice:
      case NodeKind.ClosedSymChoice: {
        // An enclosing template may have bound a name that this code declares for itself.
        const name = requireName(node);
        const isGenerated = node.kind === NodeKind.Sym && node.symbol.has(SymbolFlag.Generated);
        const placeholder = isGenerated ? undefined : this.local(name)?.placeholder;
        if (node.kind === NodeKind.OpenSymChoice && !this.rules.template) return this.withLocalRoutines(node, name);
        const own = node.kind === NodeKind.Sym && node.symbol.owner === this.rules.template ? node : undefined;
        return (
          own ??
          (placeholder && node.kind === NodeKind.Sym && node.symbol.position === placeholder.position
            ? bareSymbol(placeholder, node.position)
            : isGenerated
              ? (this.templateParameter(node) ?? node)
              : node)
        );
      }
      case NodeKind.AccQuoted:
        return this.quotedName(node);
      case NodeKind.DotExpr:
        return node.children.length === 2 ? this.dot(node) : this.children(node);
      case NodeKind.BracketExpr:
      case NodeKind.CurlyExpr:
      case NodeKind.ObjConstr:
        return this.withHome(node, node.children.map(this.item));
      case NodeKind.TupleConstr:
      case NodeKind.Par:
        return node.withChildren(node.children.map(this.item));
      case NodeKind.VarSection:
      case NodeKind.LetSection:
      case NodeKind.ConstSection:
        return node.withChildren(node.children.map((group) => this.group(group, (name) => this.declare(name, true))));
      case NodeKind.IdentDefs:
        return this.group(node, this.fieldName);
      case NodeKind.TypeSection:
        return this.typeSection(node);
      case NodeKind.EnumTy:
        return node.withChildren(
          node.children.map((field) =>
            field.kind === NodeKind.EnumFieldDef
              ? field.withChildren([this.declare(field.children[0], false), this.bind(field.last)])
              : this.declare(field, false),
          ),
        );
      case NodeKind.FormalParams:
        return this.scoped(() => this.parameters(node, false));
      case NodeKind.TypeClassTy:
        return this.parametersOnly(node);
      case NodeKind.ForStmt:
      case NodeKind.ParForStmt:
        return this.loop(node);
      case NodeKind.BlockStmt:
      case NodeKind.BlockExpr:
      case NodeKind.BlockType:
        return this.scoped(() => node.withChildren([this.declare(node.children[0], true), this.bind(node.last)]));
      case NodeKind.IfStmt:
      case NodeKind.IfExpr:
      case NodeKind.TryStmt:
        return node.withChildren(node.children.map((branch) => this.scoped(() => this.bind(branch))));
      case NodeKind.CaseStmt:
        return this.scoped(() =>
          this.withHome(
            node,
            node.children.map((branch, index) =>
              index === 0 ? this.bind(branch) : this.scoped(() => this.leniently(() => this.bind(branch))),
            ),
          ),
        );
      case NodeKind.WhileStmt:
      case NodeKind.StaticStmt:
      case NodeKind.Defer:
        return this.scoped(() => this.children(node));
      case NodeKind.ExceptBranch:
        return this.handler(node);
      case NodeKind.WhenStmt:
      case NodeKind.RecWhen:
        return this.leniently(() => this.children(node));
      case NodeKind.Pragma:
        return node.withChildren(node.children.map(this.pragma));
      case NodeKind.MixinStmt:
      case NodeKind.BindStmt:
        for (const written of node.children) {
          const name = requireName(written.kind === NodeKind.DotExpr ? written.last : written);
          (node.kind === NodeKind.MixinStmt ? this.mixins : this.binds).add(name.key);
          if (
            node.kind === NodeKind.BindStmt &&
            written.kind === NodeKind.Ident &&
            lookupMeanings(this.home, name).length === 0 &&
            !this.local(name)
          ) {
            fail(written.position, `undeclared identifier: '${name.text}'`);
          }
        }
        if (node.kind === NodeKind.MixinStmt) return this.parametersOnly(node);
        // In a generic, the bound names are also there for the `mixin`s of the generics that it calls.
        return this.rules.template
          ? tree(NodeKind.Empty, node.position, [])
          : this.leniently(() => this.children(node));
      case NodeKind.ImportStmt:
      case NodeKind.ImportExceptStmt:
      case NodeKind.FromStmt:
      case NodeKind.IncludeStmt:
      case NodeKind.ExportStmt:
      case NodeKind.ExportExceptStmt:
      case NodeKind.UsingStmt:
        this.mayHaveInjected = true;
        return this.parametersOnly(node);
      default:
        if (
          isAtom(node.kind) ||
          node.kind === NodeKind.ComesFrom ||
          node.kind === NodeKind.OpenSym ||
          node.kind === NodeKind.CommentStmt
        )
          return node;
        if (isCall(node.kind) && node.children.length > 0) return this.call(node);
        return (isRoutineDefinition(node.kind) || isLambda(node.kind)) && node.children.length > RoutinePart.Body
          ? this.routine(node)
          : this.children(node);
    }
  };
}
