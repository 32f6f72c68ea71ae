import { fail } from "../../diagnostics/diagnostic.ts";
import { NodeKind, RoutinePart } from "../../syntax/node-kind.ts";
import { emptyNode, tree, type Node } from "../../syntax/node.ts";
import { parseDeferredBody } from "../../syntax/parser.ts";
import { Argument, CallSite } from "../calls/call-site.ts";
import { resolveOverload } from "../calls/resolution.ts";
import type { Context } from "../context.ts";
import { checkExpression, Mode } from "../expressions/dispatch.ts";
import type { Symbol } from "../model/symbol.ts";
import { expandUnchecked } from "../templates/expansion.ts";
import { annotationsNamed } from "./declarations.ts";
import { isAllowedOn, readPragma, type Subject } from "./words.ts";

/** The first pragma of a list that names a macro or a template, as a call of it on the declaration without it. */
function findCall(
  context: Context,
  subject: Subject,
  list: Node | undefined,
  rebuild: (rest: Node) => Node,
): { call: Node; routines: Symbol[] } | undefined {
  if (!list) return undefined;
  for (let index = 0; index < list.children.length; index++) {
    const node = list.children[index];
    const pragma = readPragma(node);
    if (isAllowedOn(subject, pragma.word) || context.module.pragmaAliases.has(pragma.word)) continue;
    const routines = annotationsNamed(context, pragma).filter((routine) => !routine.attributes.isCustomPragma);
    if (routines.length === 0) continue;
    const others = list.children.filter((_, place) => place !== index);
    const rest = others.length > 0 ? list.withChildren(others) : emptyNode(list.position);
    return { call: tree(NodeKind.Call, node.position, [pragma.head, ...pragma.operands, rebuild(rest)]), routines };
  }
  return undefined;
}

export function expandRoutineMacroPragma(context: Context, node: Node): Node | undefined {
  const rebuild = (rest: Node): Node =>
    node.withChildren(
      node.children.map((child, part) => (part === RoutinePart.Pragmas ? rest : parseDeferredBody(child))),
    );
  return findCall(context, "routine", node.children[RoutinePart.Pragmas], rebuild)?.call;
}

export function expandProcedureTypeMacroPragma(context: Context, node: Node): Node | undefined {
  return findCall(context, "procedureType", node.children.at(1), (rest) => node.withChildren([node.children[0], rest]))
    ?.call;
}

/** A declaration's first child is `name {.pragmas.}`. */
function withPragmas(declaration: Node, rest: Node, keepsEmptyList: boolean): Node {
  const [name, ...others] = declaration.children;
  const list = rest.isEmpty && keepsEmptyList ? tree(NodeKind.Pragma, rest.position, []) : rest;
  return declaration.withChildren([
    list.isEmpty ? name.children[0] : name.withChildren([name.children[0], list]),
    ...others,
  ]);
}

const pragmasOf = ({ children }: Node): Node | undefined =>
  children[0]?.kind === NodeKind.PragmaExpr ? children[0].children[1] : undefined;

/** The macro gets a section that holds just this declaration. */
export function expandVariableMacroPragma(context: Context, section: Node, group: Node): Node | undefined {
  if (group.children.length !== 3) return undefined;
  const subject = section.kind === NodeKind.ConstSection ? "constant" : "variable";
  return findCall(context, subject, pragmasOf(group), (rest) => section.withChildren([withPragmas(group, rest, false)]))
    ?.call;
}

/** The definitions that a type's macro pragma makes of it. They join the section that it is in. */
export function expandTypeMacroPragma(context: Context, definition: Node): Node[] | undefined {
  const found = findCall(context, "type", pragmasOf(definition), (rest) => withPragmas(definition, rest, true));
  if (!found) return undefined;
  const { call, routines } = found;
  const site = new CallSite(context, call, call.children.slice(1).map(Argument.from), undefined, Mode.None);
  const candidate = resolveOverload(site, routines);
  if (!candidate?.routine) fail(call.position, "the pragma's macro does not take a type definition");
  const definitionsIn = (node: Node): Node[] => {
    if (node.kind === NodeKind.TypeDef) return [node];
    if (node.kind === NodeKind.TypeSection || node.kind === NodeKind.StmtList)
      return node.children.flatMap(definitionsIn);
    checkExpression(context, node);
    return [];
  };
  return definitionsIn(expandUnchecked(site, candidate, candidate.routine));
}
