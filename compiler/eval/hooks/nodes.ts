import { CompileError, fail } from "../../diagnostics/diagnostic.ts";
import { SymbolKind } from "../../sem/model/symbol.ts";
import { TypeKind } from "../../sem/model/type.ts";
import { keyOf } from "../../syntax/name.ts";
import {
  isAtom,
  isFloatLiteral,
  isIntegerLiteral,
  isStringLiteral,
  isSymbolChoice,
  NodeKind,
} from "../../syntax/node-kind.ts";
import { copyTree, emptyNode, identifierNode, Node, type Payload } from "../../syntax/node.ts";
import { parseText } from "../../syntax/parser.ts";
import { fromByteString, toByteString, type ByteString, type Position } from "../../syntax/source.ts";
import type { Hook, Machine } from "../machine.ts";
import { fault, nilAccess, outOfBounds, type Site } from "../runtime/faults.ts";
import { integerOf, type Integer } from "../runtime/integers.ts";
import { lockedTrees, orNil, type Tree } from "../trees.ts";
import { codeText, generatorText, lispText, textOf, treeText } from "./node-text.ts";

const kindName = (node: Tree): string => `nnk${NodeKind[orNil(node).kind]}`;
const holdsText = (kind: NodeKind): boolean => isStringLiteral(kind) || kind === NodeKind.CommentStmt;
const isUnsignedLiteral = (kind: NodeKind): boolean => kind >= NodeKind.UIntLit && kind <= NodeKind.UInt64Lit;

const lacks = (site: Site, field: string, node: Tree): never =>
  fault(site, `field '${field}' cannot be found in a node of kind ${kindName(node)}`);

function initialPayload(kind: NodeKind): Payload {
  if (isIntegerLiteral(kind)) return 0n;
  if (isFloatLiteral(kind)) return 0;
  return holdsText(kind) ? "" : undefined;
}

/** The children of a node that is about to change. */
function changing(site: Site, node: Tree): Node[] {
  if (node === null) return nilAccess(site);
  if (isAtom(node.kind)) fault(site, `cannot add to node kind: ${kindName(node)}`);
  if (lockedTrees.has(node)) fault(site, "typechecked nodes may not be modified; change a `copyNimTree` of it");
  // The checker takes a node of such a type as that type, whatever its children say.
  if (node.type?.kind === TypeKind.TypeDesc) node.type = undefined;
  return node.children;
}

function childIndex(site: Site, node: Tree, index: number): number {
  if (node === null || isAtom(node.kind)) fault(site, `cannot get child of node kind: ${kindName(node)}`);
  return index >= 0 && index < node.children.length ? index : outOfBounds(index, 0, node.children.length, site);
}

/** The name that `eqIdent` compares. */
export function identifierKey(name: Tree | ByteString): string | undefined {
  if (typeof name === "string") return keyOf(name);
  if (name === null) return undefined;
  if (name.kind === NodeKind.Postfix) return identifierKey(name.last);
  if (name.kind === NodeKind.AccQuoted) return keyOf(name.children.map((part) => textOf(part) ?? "").join(""));
  const text = textOf(isSymbolChoice(name.kind) ? name.children[0] : name);
  return text === undefined || name.kind === NodeKind.CommentStmt ? undefined : keyOf(text);
}

/** Reading, building and changing `NimNode`s. */
export function nodeHooks(machine: Machine): Record<string, Hook> {
  const { services } = machine;
  const identities = new Map<Tree, number>();
  const placeOf = (site: Site, node: Tree = null): Position =>
    node !== null && node.position.line > 0 ? node.position : machine.userPosition(site);

  function create(site: Site, kind: NodeKind, children: Node[], payload = initialPayload(kind)): Node {
    if (kind === NodeKind.Ident || kind === NodeKind.Sym) {
      fault(site, `use 'ident' or 'genSym' to make a node of kind nnk${NodeKind[kind]}`);
    }
    if (children.length > 0 && isAtom(kind)) fault(site, `cannot add to node kind: nnk${NodeKind[kind]}`);
    // As in Nim, a new node stands where the first argument of the macro's call does.
    return new Node(kind, placeOf(site, machine.macroCall?.children.at(1)), children, payload);
  }

  function parse(site: Site, text: ByteString, fileName: ByteString): Node {
    const position =
      fileName === ""
        ? machine.userPosition(site)
        : { file: { path: fromByteString(fileName), text }, line: 1, column: 0 };
    try {
      return parseText(text, position, { nestingDepth: services.options.limits.nestingDepth });
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      const { file, line, column } = error.position;
      return machine.raise(
        site,
        "ValueError",
        `${toByteString(file.path)}(${line}, ${column + 1}) Error: ${error.message}`,
      );
    }
  }

  return {
    "node.kind": (_, node: Tree) => (node === null ? NodeKind.NilLit : node.kind),
    "node.length": (_, node: Tree) => (node === null ? 0 : node.children.length),
    "node.child": (site, node: Node, index: number) => (childIndex(site, node, index), node.children[index]),
    "node.last": (site, node: Node) => (childIndex(site, node, 0), node.last),
    "node.setChild"(site, node: Tree, index: number, child: Tree) {
      childIndex(site, node, index);
      changing(site, node)[index] = orNil(child);
    },
    "node.add": (site, node: Tree, child: Tree) => (changing(site, node).push(orNil(child)), node),
    "node.addAll"(site, node: Tree, children: Tree[]) {
      const list = changing(site, node);
      for (const child of children) list.push(orNil(child));
      return node;
    },
    "node.insert"(site, node: Tree, index: number, child: Tree) {
      const list = changing(site, node);
      if (index < 0) outOfBounds(index, 0, list.length, site);
      while (list.length < index) list.push(emptyNode(placeOf(site)));
      list.splice(index, 0, orNil(child));
    },
    "node.delete"(site, node: Tree, index: number, count: number) {
      if (count > 0) changing(site, node).splice(childIndex(site, node, index), count);
    },

    "node.intValue"(site, node: Tree) {
      if (node && isIntegerLiteral(node.kind)) return integerOf(BigInt.asIntN(64, node.integer));
      const isEnumField = node?.kind === NodeKind.Sym && node.symbol.kind === SymbolKind.EnumField;
      return isEnumField ? integerOf(node.symbol.ordinal) : lacks(site, "intVal", node);
    },
    "node.floatValue": (site, node: Tree) =>
      node && isFloatLiteral(node.kind) ? node.float : lacks(site, "floatVal", node),
    "node.text": (site, node: Tree) => (node ? textOf(node) : undefined) ?? lacks(site, "strVal", node),
    "node.setIntValue"(site, node: Tree, value: Integer) {
      if (!node || !isIntegerLiteral(node.kind)) return lacks(site, "intVal", node);
      node.payload = isUnsignedLiteral(node.kind) ? BigInt.asUintN(64, BigInt(value)) : BigInt(value);
    },
    "node.setFloatValue"(site, node: Tree, value: number) {
      if (!node || !isFloatLiteral(node.kind)) return lacks(site, "floatVal", node);
      node.payload = value;
    },
    "node.setText"(site, node: Tree, text: ByteString) {
      if (!node || !holdsText(node.kind)) return lacks(site, "strVal", node);
      node.payload = text;
    },
    "node.setName"(site, node: Tree, source: Tree) {
      if (!node || node.kind !== source?.kind)
        return lacks(site, source?.kind === NodeKind.Sym ? "symbol" : "ident", node);
      node.payload = source.payload;
    },

    "node.new"(site, kind: NodeKind, model: Tree) {
      // An identifier may be given its name afterwards.
      const node = kind === NodeKind.Ident ? identifierNode("", placeOf(site)) : create(site, kind, []);
      node.position = placeOf(site, model ?? machine.macroCall?.children.at(1));
      return node;
    },
    "node.tree": (site, kind: NodeKind, children: Tree[]) => create(site, kind, children.map(orNil)),
    "node.call": (site, callee: Tree | ByteString, operands: Tree[]) =>
      create(
        site,
        NodeKind.Call,
        [typeof callee === "string" ? identifierNode(callee, placeOf(site)) : callee, ...operands].map(orNil),
      ),
    "node.list": (site, statements: Tree[]) => create(site, NodeKind.StmtList, statements.map(orNil)),
    "node.empty": (site) => emptyNode(placeOf(site)),
    "node.identifier": (site, name: ByteString) => identifierNode(name, placeOf(site)),
    "node.string": (site, text: ByteString) => create(site, NodeKind.StrLit, [], text),
    "node.integer": (site, value: Integer, kind = NodeKind.IntLit) => create(site, kind, [], BigInt(value)),
    "node.copy": (_, node: Tree) => node && node.withChildren([]),
    "node.copyTree": (_, node: Tree) => node && copyTree(node),
    "node.sameName"(_, left: Tree | ByteString, right: Tree | ByteString) {
      const key = identifierKey(left);
      return key !== undefined && key === identifierKey(right);
    },
    "node.identity": (_, node: Tree) => identities.get(node) ?? identities.set(node, identities.size + 1).size,

    "node.place"(_, node: Tree) {
      const { file, line, column } = orNil(node).position;
      services.noteLine(orNil(node).position);
      return [toByteString(file.path), line, column];
    },
    "node.copyPlace": (site, node: Tree, model: Tree) =>
      void ((node ?? nilAccess(site)).position = orNil(model).position),
    "node.setPlace"(site, node: Tree, fileName: ByteString, line: number, column: number) {
      const changed = node ?? nilAccess(site);
      const path = fromByteString(fileName);
      const known = [changed.position, machine.userPosition(site)].find(({ file }) => file.path === path);
      changed.position = { file: known?.file ?? { path, text: "" }, line, column };
    },

    "node.error": (site, message: ByteString, node: Tree) => fail(placeOf(site, node), message),
    "node.warning": (site, message: ByteString, node: Tree) =>
      services.report("warning", "User", placeOf(site, node), message),
    "node.hint": (site, message: ByteString, node: Tree) =>
      services.report("hint", "User", placeOf(site, node), message),
    "node.callSite": () => (machine.macroCall ? copyTree(machine.macroCall) : null),
    "node.parseStatements": parse,
    "node.parseExpression"(site, text: ByteString, fileName: ByteString) {
      const { children } = parse(site, text, fileName);
      if (children.length === 1) return children[0];
      return machine.raise(
        site,
        "ValueError",
        `expected expression, but got ${children.length === 0 ? "nothing" : "multiple statements"}`,
      );
    },

    varargsLength(site, list: Node) {
      const { children } = list.kind === NodeKind.HiddenStdConv ? list.last : list;
      return create(site, NodeKind.IntLit, [], BigInt(children.length));
    },
    nodeRepr: (_, node: Tree) => codeText(orNil(node)),
    "node.treeText": (_, node: Tree) => treeText(orNil(node)),
    "node.lispText": (_, node: Tree, isIndented: boolean) => lispText(orNil(node), isIndented ? "\n " : " "),
    "node.generatorText": (_, node: Tree) => generatorText(orNil(node)),
  };
}
