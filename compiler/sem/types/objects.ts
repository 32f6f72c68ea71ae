import { fail } from "../../diagnostics/diagnostic.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import { NodeFlag, tree, type Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import { coerce } from "../calls/coercion.ts";
import { Within, type Context } from "../context.ts";
import { evaluateConstant } from "../expressions/constants.ts";
import { checkValue } from "../expressions/dispatch.ts";
import { symbolNode } from "../model/literals.ts";
import { Symbol, SymbolFlag, SymbolKind } from "../model/symbol.ts";
import {
  allFields,
  inheritanceDistance,
  isPointerTo,
  lowOrdinal,
  ordinalCount,
  typeOf,
} from "../model/type-queries.ts";
import { typeText } from "../model/type-text.ts";
import { TypeFlag, TypeKind, type Type } from "../model/type.ts";
import { applyPragmas } from "../pragmas/declarations.ts";
import { requireName, splitDeclaredName } from "../scopes/names.ts";
import { chooseWhenBranch } from "../statements/branches.ts";
import { CaseLabels } from "../statements/case-labels.ts";
import { complete } from "./definitions.ts";
import { isOrdinal } from "./ranges.ts";
import { typeFrom } from "./type-expressions.ts";
import { requireStorable } from "./validity.ts";

function inherit(context: Context, type: Type, written: Node): void {
  const named = complete(context.checker, typeFrom(context, written));
  const parent = complete(context.checker, isPointerTo(named.kind) ? named.element : named);
  if (parent.kind !== TypeKind.Object || !parent.has(TypeFlag.Inheritable) || parent.has(TypeFlag.Final)) {
    fail(
      type.origin && named.kind !== TypeKind.Generic
        ? (context.checker.trail.at(-1) ?? written.position)
        : written.position,
      "inheritance only works with non-final objects; for " +
        `${typeText(named)} to be inheritable it must be 'object of RootObj' instead of 'object'`,
    );
  }
  if (inheritanceDistance(parent, type) >= 0) fail(written.position, `illegal recursion in type '${typeText(type)}'`);
  if (parent.symbol?.name.key === "Exception" && parent.symbol.module?.isLibrary)
    context.checker.reportIn(
      context,
      "warning",
      "InheritFromException",
      written.position,
      "inherit from CatchableError, from Defect, or from one of their heirs",
    );
  type.parent = parent;
  type.flags |= TypeFlag.Inheritable | (parent.flags & TypeFlag.RequiresInit);
}

/** Reads `: Type = default` of a group of fields, in an object or a tuple. */
export function fieldTypeAndDefault(context: Context, group: Node): { type: Type; value?: Node } {
  const written = group.children[group.children.length - 2];
  const declared = written.isEmpty ? undefined : typeFrom(context, written);
  if (group.last.isEmpty) return { type: declared ?? fail(group.position, "type expected") };
  const inner = context.nested(Within.Static | Within.StaticBlock);
  const checked = checkValue(inner, group.last, declared && complete(context.checker, declared));
  const type = declared ?? typeOf(checked);
  return { type, value: evaluateConstant(inner, coerce(inner, checked, type)) };
}

class RecordBuilder {
  private readonly names: Set<string>;

  constructor(
    private readonly context: Context,
    private readonly type: Type,
  ) {
    const inherited = type.parent ? allFields(type.parent) : [];
    const visible = inherited.filter((field) => field.has(SymbolFlag.Exported) || field.module === context.module);
    this.names = new Set(visible.map((field) => field.name.key));
  }

  list(node: Node): Node {
    const list = tree(NodeKind.RecList, node.position, this.items(node));
    // Macros see a branch's only field without a list around it, unless it was written as a block.
    if (node.kind === NodeKind.RecList) list.flags |= NodeFlag.BlockArgument;
    return list;
  }

  private items(node: Node): Node[] {
    switch (node.kind) {
      case NodeKind.RecList:
      case NodeKind.StmtList:
        return node.children.flatMap((child) => this.items(child));
      case NodeKind.IdentDefs:
        return this.fields(node);
      case NodeKind.RecCase:
        return [this.variant(node)];
      case NodeKind.RecWhen: {
        const chosen = chooseWhenBranch(this.context, node);
        return chosen ? this.items(chosen) : [];
      }
      case NodeKind.Empty:
      case NodeKind.NilLit:
      case NodeKind.DiscardStmt:
      case NodeKind.CommentStmt:
        return [];
      default:
        return fail(node.position, `illformed AST: ${printNode(node)}`);
    }
  }

  private fields(group: Node): Node[] {
    const { context, type: object } = this;
    const { type, value } = fieldTypeAndDefault(context, group);
    if (type.kind === TypeKind.Void) return [];
    requireStorable(context, type, group.position, "field");

    return group.children.slice(0, -2).flatMap((declared) => {
      const name = splitDeclaredName(declared);
      const field = new Symbol(SymbolKind.Field, requireName(name.node), name.node.position, object.symbol);
      field.type = type;
      field.value = value;
      field.index = object.members.length;
      field.declaration = group;
      if (
        name.isExported ||
        (name.node.kind === NodeKind.Sym &&
          name.node.symbol.kind === SymbolKind.Field &&
          name.node.symbol.has(SymbolFlag.Exported))
      )
        field.flags |= SymbolFlag.Exported;
      if (name.pragmas) applyPragmas(context, field, name.pragmas);
      if (field.attributes.disabled) return [];
      if (this.names.has(field.name.key)) fail(field.position, `attempt to redefine: '${field.name.text}'`);
      this.names.add(field.name.key);
      object.members.push(field);
      return [symbolNode(field, field.position)];
    });
  }

  private variant(node: Node): Node {
    const { context } = this;
    const tag = this.fields(node.children[0]).at(0) ?? fail(node.position, "selector must be of an ordinal type");
    const type = complete(context.checker, typeOf(tag));
    tag.symbol.flags |= SymbolFlag.Discriminant;
    if (!isOrdinal(type, true)) fail(node.position, "selector must be of an ordinal type");
    if (lowOrdinal(type, context.target) !== 0n)
      fail(node.position, `low(${tag.symbol.name.text}) must be 0 for discriminant`);
    if (ordinalCount(type, context.target) > 32768n)
      fail(node.position, `len(${tag.symbol.name.text}) must be less than 32768`);
    const labels = new CaseLabels(context, type);
    const branches = node.children
      .slice(1)
      .map((branch) =>
        branch.withChildren([
          ...(branch.kind === NodeKind.OfBranch ? labels.check(branch) : []),
          this.list(branch.last),
        ]),
      );
    if (node.last.kind !== NodeKind.Else) labels.requireComplete(node.position);
    return node.withChildren([tag, ...branches]);
  }
}

export function defineObject(context: Context, type: Type, body: Node): void {
  const [, base, record] = body.children;
  type.members = [];
  if (base.kind === NodeKind.OfInherit) inherit(context, type, base.children[0]);
  type.record = new RecordBuilder(context, type).list(record);
}
