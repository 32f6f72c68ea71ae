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

/** Each definition of a `const` or a `type` section has a place of its own in the order. */
const definitionsOf = (statement: Node): Node[] =>
  statement.kind === NodeKind.ConstSection || statement.kind === NodeKind.TypeSection
    ? statement.children.map((definition) => statement.withChildren([definition]))
    : [statement];

/** Types that name each other must share a section. */
function joined(cycle: Node[]): Node[] {
  const sections = cycle.filter(({ kind }) => kind === NodeKind.TypeSection);
  if (sections.length < 2) return cycle;
  return [
    sections[0].withChildren(sections.flatMap(({ children }) => children)),
    ...cycle.filter((statement) => !sections.includes(statement)),
  ];
}

/**
 * `codeReordering`: each top-level statement comes after those that declare the names in it. Declarations of one name
 * keep their order, and so does a cycle, in which routines still need a forward declaration.
 */
export function inDependencyOrder(written: readonly Node[]): Node[] {
  const statements = written.flatMap(definitionsOf);
  const declarers = new Map<string, Node[]>();
  for (const statement of statements) {
    for (const key of new Set(declaredKeys(statement))) declarers.set(key, [...(declarers.get(key) ?? []), statement]);
  }
  const ordered: Node[] = [];
  const open: Node[] = [];
  const depths = new Map<Node, number>();
  /** Gives the depth of the outermost statement that this one waits for and that is still being placed. */
  const place = (statement: Node): number => {
    const known = depths.get(statement);
    if (known !== undefined) return known;
    const depth = open.push(statement) - 1;
    depths.set(statement, depth);
    let reached = depth;
    for (const key of usedKeys(statement)) {
      const others = declarers.get(key) ?? [];
      for (const other of others.slice(0, others.includes(statement) ? others.indexOf(statement) : undefined))
        reached = Math.min(reached, place(other));
    }
    if (reached < depth) return reached;
    const cycle = open.splice(depth).sort((first, second) => statements.indexOf(first) - statements.indexOf(second));
    for (const member of cycle) depths.set(member, Infinity);
    ordered.push(...joined(cycle));
    return Infinity;
  };
  statements.forEach(place);
  return ordered;
}
