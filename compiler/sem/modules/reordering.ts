import { isRoutineDefinition, NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import { nameIn, splitDeclaredName } from "../scopes/names.ts";

const keyOfDeclared = (written: Node): string[] => {
  const name = nameIn(splitDeclaredName(written).node);
  return name ? [name.key] : [];
};

function declaredKeys(node: Node): string[] {
  if (isRoutineDefinition(node.kind)) return keyOfDeclared(node.children[0]);
  switch (node.kind) {
    case NodeKind.TypeDef:
      return [node.children[0], ...(node.last.kind === NodeKind.EnumTy ? node.last.children : [])].flatMap((name) =>
        keyOfDeclared(name.kind === NodeKind.EnumFieldDef ? name.children[0] : name),
      );
    case NodeKind.IdentDefs:
    case NodeKind.ConstDef:
    case NodeKind.VarTuple:
      return node.children.slice(0, -2).flatMap(keyOfDeclared);
    case NodeKind.WhenStmt:
      return node.children.flatMap((branch) => declaredKeys(branch.last));
    case NodeKind.StmtList:
    case NodeKind.TypeSection:
    case NodeKind.ConstSection:
    case NodeKind.VarSection:
    case NodeKind.LetSection:
    case NodeKind.UsingStmt:
      return node.children.flatMap(declaredKeys);
    default:
      return [];
  }
}

function usedKeys(node: Node, found = new Set<string>()): Set<string> {
  if (node.kind === NodeKind.Ident) found.add(node.name.key);
  for (const child of node.children) usedKeys(child, found);
  return found;
}

/**
 * `codeReordering`: each top-level statement comes after those that declare the names in it. Declarations of one name
 * keep their order, and so does a cycle, which still needs a forward declaration.
 */
export function inDependencyOrder(statements: readonly Node[]): Node[] {
  const declarers = new Map<string, Node[]>();
  for (const statement of statements) {
    for (const key of new Set(declaredKeys(statement))) declarers.set(key, [...(declarers.get(key) ?? []), statement]);
  }
  const ordered: Node[] = [];
  const seen = new Set<Node>();
  const place = (statement: Node): void => {
    if (seen.has(statement)) return;
    seen.add(statement);
    for (const key of usedKeys(statement)) {
      const others = declarers.get(key) ?? [];
      others.slice(0, others.includes(statement) ? others.indexOf(statement) : undefined).forEach(place);
    }
    ordered.push(statement);
  };
  statements.forEach(place);
  return ordered;
}
