import { fail } from "../../diagnostics/diagnostic.ts";
import {
  isAtom,
  isCall,
  isLambda,
  isOperatorCall,
  isRoutineDefinition,
  isSymbolChoice,
  NodeKind,
  RoutinePart,
} from "../../syntax/node-kind.ts";
import { identifierNode, Node, tree } from "../../syntax/node.ts";
import { takesTrees } from "../calls/candidate.ts";
import type { Context } from "../context.ts";
import { Symbol, SymbolFlag, SymbolKind } from "../model/symbol.ts";
import { isBuiltinPragma } from "../pragmas/words.ts";
import { lookupNearest, lookupAll, lookupMeanings, lookupQualified } from "../scopes/lookup.ts";
import { isNamed, nameIn, requireName } from "../scopes/names.ts";
import { boundName, type BinderRules, BoundNames } from "./bound-names.ts";
import { expandEarly } from "./expansion.ts";
import { rememberHome } from "./homes.ts";

/** Operands of these are names or text, not code. */
const takesNames = new Set(["defined", "declared", "declaredinscope", "asttostr", "runnableexamples"]);

/** Binds the names in the body of a template or a generic to what they mean at its definition. */
export class Binder {
  readonly names: BoundNames;
  private quoteDepth = 0;

  constructor(
    private readonly context: Context,
    private readonly rules: BinderRules,
  ) {
    this.names = new BoundNames(context, rules);
  }

  private quotedName(node: Node): Node {
    const [first] = node.children;
    if (this.quoteDepth > 0 && (node.children.length !== 1 || this.names.parametersOnly(first) === first))
      return node.withChildren(
        node.children.map((part) =>
          part.kind === NodeKind.Ident && !this.names.local(part.name)?.placeholder
            ? this.names.parametersOnly(part)
            : this.bind(part),
        ),
      );
    const substituted = this.names.parametersOnly(node);
    if (substituted.children.some((part, index) => part !== node.children[index]))
      return substituted.children.length === 1 ? substituted.children[0] : substituted;
    const name = nameIn(node);
    return name ? this.names.leniently(() => this.names.bind(node, name)) : node;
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
    const substituted = this.names.parametersOnly(written);
    const name = nameIn(written);
    const isParameter =
      written.kind === NodeKind.AccQuoted
        ? substituted.children.some((part, index) => part !== written.children[index])
        : substituted !== written;
    if (!name || isParameter || name.text === "_" || (this.quoteDepth > 0 && written.kind === NodeKind.AccQuoted))
      return substituted;
    if (written.kind === NodeKind.Sym && written.symbol.has(SymbolFlag.Generated)) return written;
    return this.names.declare(name, written.position, isHygienic && this.quoteDepth === 0, isRoutine) ?? written;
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
      ? name.withChildren([this.names.parametersOnly(name.children[0]), this.bind(name.last)])
      : this.names.parametersOnly(name);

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
    this.names.mayHaveInjected ||= expands;
    return this.names.scoped(() => {
      children[RoutinePart.GenericParameters] = this.parameters(children[RoutinePart.GenericParameters], false);
      children[RoutinePart.Parameters] = this.parameters(children[RoutinePart.Parameters], true);
      if (node.kind === NodeKind.TemplateDef) this.names.noteTemplateParameters();
      else this.names.declareLocal(identifierNode("result", node.position).name);
      for (const part of [RoutinePart.Pattern, RoutinePart.Pragmas, RoutinePart.Body])
        children[part] = this.names.scoped(() => this.bind(children[part]));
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
        const rest = (): Node[] => [this.parameters(parameters, false), this.bind(body)];
        return definition.withChildren([names[index], ...(parameters.isEmpty ? rest() : this.names.scoped(rest))]);
      }),
    );
  }

  private pragma = (node: Node): Node => {
    const head = node.kind === NodeKind.ExprColonExpr || isCall(node.kind) ? node.children[0] : node;
    const word = nameIn(head);
    if (!word || node.kind === NodeKind.Cast)
      return node.kind === NodeKind.Cast
        ? node.withChildren([node.children[0], this.pragma(node.last)])
        : this.names.parametersOnly(node);
    const isBuiltin = isBuiltinPragma(word.key);
    this.names.mayHaveInjected ||= !isBuiltin;
    const isAnnotation =
      !isBuiltin && !this.names.local(word) && lookupMeanings(this.names.home, word).some(takesTrees);
    const boundHead =
      isAnnotation || (this.names.local(word)?.placeholder && !isBuiltin)
        ? this.names.leniently(() => this.bind(head))
        : this.names.parametersOnly(head);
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
          takesWords && nameIn(operand)
            ? this.names.parametersOnly(operand)
            : this.names.leniently(() => this.bind(operand)),
        ),
    ]);
  };

  /** In `name: value` and `name = value` inside a call or a constructor, the name is not looked up. */
  private item = (node: Node): Node =>
    node.kind === NodeKind.ExprColonExpr || node.kind === NodeKind.ExprEqExpr
      ? node.withChildren([this.names.parametersOnly(node.children[0]), this.bind(node.last)])
      : this.bind(node);

  /** Operations that name no routine take along the scope in which to find one. */
  private withHome(node: Node, children: Node[]): Node {
    const bound = node.withChildren(children);
    if (!this.names.isDirty) bound.payload ??= this.names.home;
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
            ? lookupAll(this.names.home, member, takesTrees)
            : [];
    const intrinsic = symbols.at(0)?.intrinsic;
    if (intrinsic && takesNames.has(intrinsic.toLowerCase())) {
      return node.withChildren([
        callee,
        ...operands.map((operand) =>
          nameIn(operand) && this.names.local(requireName(operand))?.placeholder
            ? this.bind(operand)
            : this.names.parametersOnly(operand),
        ),
      ]);
    }
    const expansion =
      !this.rules.template && callee.kind === NodeKind.Sym && this.quoteDepth === 0
        ? expandEarly(this.context, callee.symbol, node)
        : undefined;
    if (expansion) return this.context.checker.following(node.position, () => this.bind(expansion));
    const takesCode = intrinsic !== undefined || symbols.some(takesTrees) || symbols.length === 0;
    this.quoteDepth += Number(intrinsic === "quote");
    const bound = takesCode ? this.names.leniently(() => operands.map(this.item)) : operands.map(this.item);
    this.quoteDepth -= Number(intrinsic === "quote");
    this.names.mayHaveInjected ||= symbols.some(
      (symbol) => takesTrees(symbol) && !(isOperatorCall(node.kind) && symbol.module?.isLibrary),
    );
    return this.withHome(node, [head, ...bound]);
  }

  private dot(node: Node): Node {
    const [left, right] = node.children;
    const isShadowed =
      (nameIn(left) && this.names.local(requireName(left))) || this.names.templateParameter(left) || this.names.isDirty;
    // The left side may be a module that another one exports.
    const receiver = this.bind(left);
    const qualified = isShadowed
      ? undefined
      : lookupQualified(this.names.home, left.kind === NodeKind.DotExpr ? node.withChildren([receiver, right]) : node);
    if (qualified && qualified.length > 0) return boundName(qualified, "closed", node.position);
    const name = nameIn(right);
    if (name) this.names.markMentioned(name);
    const local = name && this.names.local(name);
    if (!this.names.isDirty) rememberHome(right, this.names.home);
    const isOwnRoutine = local?.placeholder && local.isRoutine;
    // An enclosing template's scope cannot see a routine that its own expansion has declared since.
    const isNested = ({ kind, owner }: Symbol): boolean =>
      kind >= SymbolKind.Proc && kind <= SymbolKind.Template && owner?.kind !== SymbolKind.Module;
    if (name && node.payload && lookupNearest(this.names.home, name).some(isNested)) {
      node = Object.assign(node.withChildren(node.children), { payload: undefined });
    }
    return this.withHome(node, [
      receiver,
      isOwnRoutine ||
      (name && this.names.isDirty && this.names.binds.has(name.key)) ||
      (this.quoteDepth > 0 && right.kind === NodeKind.AccQuoted)
        ? this.bind(right)
        : this.names.parametersOnly(right),
    ]);
  }

  private loop(node: Node): Node {
    return this.names.scoped(() => {
      const source = this.bind(node.children[node.children.length - 2]);
      const names = node.children.slice(0, -2).map((name) => this.declare(name, true));
      return this.withHome(node, [...names, source, this.names.scoped(() => this.bind(node.last))]);
    });
  }

  private handler(node: Node): Node {
    const head = (item: Node): Node =>
      item.kind === NodeKind.Infix && isNamed(item.children[0], "as")
        ? item.withChildren([item.children[0], this.bind(item.children[1]), this.declare(item.last, true)])
        : this.bind(item);
    return this.names.scoped(() => node.withChildren([...node.children.slice(0, -1).map(head), this.bind(node.last)]));
  }

  private readonly children = (node: Node): Node => node.withChildren(node.children.map(this.bind));

  bind = (node: Node): Node => {
    switch (node.kind) {
      case NodeKind.Ident:
        return this.names.local(node.name)?.placeholder
          ? this.names.bind(node, node.name)
          : (this.names.templateParameter(node) ?? this.names.bind(node, node.name));
      case NodeKind.Sym:
      case NodeKind.OpenSymChoice:
      case NodeKind.ClosedSymChoice:
        return this.names.rebind(node);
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
        return this.names.scoped(() => this.parameters(node, false));
      case NodeKind.TypeClassTy:
        return this.names.parametersOnly(node);
      case NodeKind.ForStmt:
      case NodeKind.ParForStmt:
        return this.loop(node);
      case NodeKind.BlockStmt:
      case NodeKind.BlockExpr:
      case NodeKind.BlockType:
        return this.names.scoped(() => node.withChildren([this.declare(node.children[0], true), this.bind(node.last)]));
      case NodeKind.IfStmt:
      case NodeKind.IfExpr:
      case NodeKind.TryStmt:
        return node.withChildren(node.children.map((branch) => this.names.scoped(() => this.bind(branch))));
      case NodeKind.CaseStmt:
        return this.names.scoped(() =>
          this.withHome(
            node,
            node.children.map((branch, index) =>
              index === 0 ? this.bind(branch) : this.names.scoped(() => this.names.leniently(() => this.bind(branch))),
            ),
          ),
        );
      case NodeKind.WhileStmt:
      case NodeKind.StaticStmt:
      case NodeKind.Defer:
        return this.names.scoped(() => this.children(node));
      case NodeKind.ExceptBranch:
        return this.handler(node);
      case NodeKind.WhenStmt:
      case NodeKind.RecWhen:
        return this.names.leniently(() => this.children(node));
      case NodeKind.Pragma:
        return node.withChildren(node.children.map(this.pragma));
      case NodeKind.MixinStmt:
      case NodeKind.BindStmt:
        for (const written of node.children) {
          const name = requireName(written.kind === NodeKind.DotExpr ? written.last : written);
          (node.kind === NodeKind.MixinStmt ? this.names.mixins : this.names.binds).add(name.key);
          if (
            node.kind === NodeKind.BindStmt &&
            written.kind === NodeKind.Ident &&
            lookupMeanings(this.names.home, name).length === 0 &&
            !this.names.local(name)
          ) {
            fail(written.position, `undeclared identifier: '${name.text}'`);
          }
        }
        if (node.kind === NodeKind.MixinStmt) return this.names.parametersOnly(node);
        // In a generic, the bound names are also there for the `mixin`s of the generics that it calls.
        return this.rules.template
          ? tree(NodeKind.Empty, node.position, [])
          : this.names.leniently(() => this.children(node));
      case NodeKind.ImportStmt:
      case NodeKind.ImportExceptStmt:
      case NodeKind.FromStmt:
      case NodeKind.IncludeStmt:
      case NodeKind.ExportStmt:
      case NodeKind.ExportExceptStmt:
      case NodeKind.UsingStmt:
        this.names.mayHaveInjected = true;
        return this.names.parametersOnly(node);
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
