import { createHash } from "node:crypto";
import type { Effects } from "../../sem/analysis/index.ts";
import { layoutOf, offsetOf, type Layout } from "../../sem/model/layout.ts";
import { symbolNode } from "../../sem/model/literals.ts";
import { isProcedure, Symbol, SymbolFlag, SymbolKind } from "../../sem/model/symbol.ts";
import { sameType } from "../../sem/model/type-identity.ts";
import { typeText } from "../../sem/model/type-text.ts";
import { TypeKind, voidType, type Type } from "../../sem/model/type.ts";
import { nameOf } from "../../syntax/name.ts";
import { isAtom, isCall, NodeKind } from "../../syntax/node-kind.ts";
import { Node, NodeFlag, tree } from "../../syntax/node.ts";
import type { ByteString } from "../../syntax/source.ts";
import type { Hook, Machine } from "../machine.ts";
import { macroView } from "../macro-view.ts";
import { fault, type Site } from "../runtime/faults.ts";
import { orNil, type Tree } from "../trees.ts";
import { pragmasOf } from "./custom-pragmas.ts";
import { numberSymbol, textOf } from "./node-text.ts";
import { describedType, nimTypeKind, TypeTrees, type TypeView } from "./type-trees.ts";

const symbolOf = (site: Site, node: Tree): Symbol =>
  node?.kind === NodeKind.Sym ? node.symbol : fault(site, "node is not a symbol");

function knownType(node: Tree): Type | undefined {
  if (node === null) return undefined;
  if (node.type) return describedType(node.type);
  if (node.kind === NodeKind.Sym) return node.symbol.type;
  // A checked statement has no type of its own.
  const isTypeSyntax = node.kind >= NodeKind.TypeOfExpr && node.kind <= NodeKind.IteratorTy;
  const isStatement = isCall(node.kind)
    ? node.children[0]?.kind === NodeKind.Sym
    : node.kind >= NodeKind.Asgn && !isTypeSyntax;
  return isStatement ? voidType : undefined;
}

const typeOfTree = (site: Site, node: Tree): Type => knownType(node) ?? fault(site, "node has no type");

const digest = (text: ByteString): string => createHash("md5").update(text, "latin1").digest("base64url");

/** Text that tells a symbol from all others, and is the same in every build. */
function signatureOf(symbol: Symbol | undefined): string {
  if (!symbol) return "";
  if (symbol.kind === SymbolKind.Module) return symbol.imported?.stableName ?? symbol.name.key;
  const generics = symbol.origin?.arguments.map(typeText).join() ?? "";
  return `${signatureOf(symbol.owner)}.${symbol.name.key}[${generics}]${typeText(symbol.type)}`;
}

/** An alias has the signature of what it stands for. */
const typeSignature = (type: Type): string => signatureOf(type.symbol?.owner) + typeText(type);

const bindRules = ["closed", "open", "forceOpen"] as const;

/** What macros may ask about symbols and types. */
export function symbolHooks(machine: Machine): Record<string, Hook> {
  const { services, target } = machine;

  /** The overload that takes a `typedesc` describes the type itself if it gets its name, as in Nim. */
  const typeTree =
    (view: TypeView, takesType = false): Hook =>
    (site, node: Tree) => {
      const type = typeOfTree(site, node);
      const alias = view === "instance" && node?.kind === NodeKind.Sym ? node.symbol.attributes.typeAlias : undefined;
      if (alias?.type === type) return new Node(NodeKind.Sym, orNil(node).position, [], alias, type);
      const written = new TypeTrees(view, orNil(node).position).write(
        takesType && orNil(node).flags & NodeFlag.NamedType ? type.element : type,
      );
      // A type does not know its aliases, but a node that is one does.
      const isAlias =
        node?.kind === NodeKind.Sym &&
        node.symbol.declaration?.kind === NodeKind.TypeDef &&
        node.symbol.type.symbol !== node.symbol;
      if (
        isAlias &&
        !takesType &&
        view !== "outline" &&
        type.kind === TypeKind.TypeDesc &&
        written.children.length === 2
      ) {
        written.children[1] = Object.assign(node.withChildren([]), { type: type.element });
      }
      return written;
    };

  function layout(site: Site, node: Tree): Layout | undefined {
    const type = typeOfTree(site, node);
    return layoutOf(type.kind === TypeKind.TypeDesc ? type.element : type, target);
  }

  /** The text of a symbol's implementation, and of all that it uses. */
  function bodyText(root: Symbol): string {
    const reached = new Set([root]);
    const describe = (node: Node): string => {
      if (node.kind === NodeKind.Sym) {
        const { symbol } = node;
        const isLocal = symbol.owner !== undefined && reached.has(symbol.owner);
        if (isProcedure(symbol.kind) || (!isLocal && symbol.kind !== SymbolKind.Type)) reached.add(symbol);
        return isLocal ? symbol.name.key + typeText(symbol.type) : signatureOf(symbol);
      }
      if (node.kind === NodeKind.CommentStmt) return "";
      return `${node.kind}(${isAtom(node.kind) ? (textOf(node) ?? String(node.payload)) : node.children.map(describe).join()})`;
    };
    let text = "";
    for (const symbol of reached) {
      const body = isProcedure(symbol.kind) ? services.bodyOf(symbol) : (symbol.value ?? symbol.declaration);
      text += signatureOf(symbol) + (body ? describe(body) : "");
    }
    return text;
  }

  const effectsOf = (site: Site, node: Tree): Effects => services.analysis.effectsOf(symbolOf(site, node).type);
  const typeList = (site: Site, types: readonly Type[] = []): Node => {
    const position = machine.userPosition(site);
    return tree(
      NodeKind.Bracket,
      position,
      types.map((type) => new TypeTrees("instance", position).write(type)),
    );
  };

  return {
    getRaisesList: (site, node: Tree) => typeList(site, effectsOf(site, node).raises),
    getTagsList: (site, node: Tree) => typeList(site, effectsOf(site, node).tags),
    getForbidsList: (site, node: Tree) => typeList(site, symbolOf(site, node).type.effects?.forbids),
    isGcSafe: (site, node: Tree) => effectsOf(site, node).gcSafe,
    hasNoSideEffects: (site, node: Tree) => effectsOf(site, node).noSideEffect,

    "symbol.kind": (site, node: Tree) => symbolOf(site, node).kind,
    "symbol.isExported": (site, node: Tree) => symbolOf(site, node).has(SymbolFlag.Exported),
    "symbol.implementation"(site, node: Tree) {
      const declaration = services.implementationOf(symbolOf(site, node));
      return declaration ? macroView(services, declaration) : orNil(null);
    },
    "symbol.owner"(site, node: Tree) {
      const { owner, position } = symbolOf(site, node);
      return owner ? symbolNode(owner, position) : orNil(null);
    },
    "symbol.isInstanceOf": (site, instance: Tree, generic: Tree) =>
      symbolOf(site, instance).origin?.generic === symbolOf(site, generic),
    "symbol.generate"(site, kind: SymbolKind, name: ByteString) {
      const position = machine.userPosition(site);
      const symbol = new Symbol(kind, nameOf(name === "" ? ":tmp" : name), position, undefined);
      symbol.flags = SymbolFlag.Generated;
      numberSymbol(machine, symbol);
      return new Node(NodeKind.Sym, position, [], symbol);
    },
    "symbol.bind": (site, name: ByteString, rule: number) =>
      services.bindSymbol(name, bindRules[rule], machine.userPosition(site)),
    "symbol.signatureHash": (site, node: Tree) => {
      const isType = node?.kind === NodeKind.Sym ? node.symbol.kind === SymbolKind.Type : node?.type !== undefined;
      return digest(
        isType
          ? typeSignature(node?.kind === NodeKind.Sym ? node.symbol.type : typeOfTree(site, node))
          : signatureOf(symbolOf(site, node)),
      );
    },
    "symbol.bodyHash": (site, node: Tree) => digest(bodyText(symbolOf(site, node))),
    "symbol.pragmas": (_, node: Tree) => pragmasOf(services, orNil(node)).map((pragma) => macroView(services, pragma)),

    "type.outline": typeTree("outline"),
    "type.instance": typeTree("instance"),
    "type.implementation": typeTree("implementation"),
    "typedesc.outline": typeTree("outline", true),
    "typedesc.instance": typeTree("instance", true),
    "typedesc.implementation": typeTree("implementation", true),
    "type.kind": (_, node: Tree) => nimTypeKind(knownType(node)),
    "type.same"(_, left: Tree, right: Tree) {
      const [first, second] = [knownType(left), knownType(right)];
      return first && second ? sameType(first, second) : first === second;
    },
    "type.size": (site, node: Tree) => layout(site, node)?.size ?? -1,
    "type.alignment": (site, node: Tree) => layout(site, node)?.alignment ?? -1,
    "type.offset"(site, node: Tree) {
      const field = symbolOf(site, node);
      if (field.kind !== SymbolKind.Field) fault(site, "symbol is not a field (nskField)");
      const holder = field.owner?.type;
      return (holder?.members.includes(field) ? offsetOf(holder, field, target) : undefined) ?? -1;
    },
  };
}
