/** Proves that variables are written before they are read: `strictDefs`, `out` parameters and `requiresInit`. */
import { fail } from "../../diagnostics/diagnostic.ts";
import { isCall, NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import type { CheckerServices } from "../model/program.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../model/symbol.ts";
import { typeOf } from "../model/type-queries.ts";
import { TypeFlag, TypeKind, type Type } from "../model/type.ts";
import { Flow } from "./flow.ts";
import { declaredSymbols, intrinsicOf, pathPrefix, skipWrappers, storageOf } from "./trees.ts";

const isOut = (type: Type): boolean => type.kind === TypeKind.Var && type.has(TypeFlag.Out);
const lacksDefault = (type: Type): boolean => type.has(TypeFlag.RequiresInit | TypeFlag.NotNil);

class Initialization extends Flow {
  protected readonly factsExpire = false;
  /** The variables that start without a value. */
  private readonly watched = new Set<Symbol>();

  constructor(
    private readonly services: CheckerServices,
    private readonly isStrict: boolean,
  ) {
    super();
  }

  check(body: Node, outputs: readonly Symbol[]): void {
    for (const output of outputs) this.watched.add(output);
    this.run(body);
    for (const output of outputs) {
      if (this.knows(pathPrefix(output))) continue;
      const position = output.kind === SymbolKind.Result ? body.position : output.position;
      if (output.type.has(TypeFlag.RequiresInit) && output.type.kind !== TypeKind.Distinct)
        fail(position, `'${output.name.text}' requires explicit initialization`);
      this.warnUnproven(output, position);
    }
  }

  private warnUnproven(variable: Symbol, position: Position): void {
    const message = `Cannot prove that '${variable.name.text}' is initialized. This will become a compile time error in the future.`;
    this.services.report("warning", "ProveInit", position, message);
  }

  protected override visitPlain(node: Node): void {
    if (node.kind === NodeKind.Sym) return this.read(node);
    if (node.kind === NodeKind.Asgn) {
      this.visit(node.last);
      return this.write(node.children[0]);
    }
    // Whoever takes an address may fill the variable through it.
    if (node.kind === NodeKind.Addr && storageOf(node.last).root?.kind !== SymbolKind.Let) return this.write(node.last);
    if (isCall(node.kind) && node.type?.kind !== TypeKind.TypeDesc) {
      const parameters = typeOf(node.children[0]).members;
      const fillsFirst = intrinsicOf(node) === "new" || intrinsicOf(node) === "newSeq";
      const isWritten = (_: Node, place: number): boolean =>
        (fillsFirst && place === 1) || (place > 0 && place <= parameters.length && isOut(parameters[place - 1].type));
      const written = node.children.filter(isWritten);
      if (written.length > 0) {
        for (const operand of node.children) if (!written.includes(operand)) this.visit(operand);
        return written.forEach((operand) => this.write(operand));
      }
    }
    super.visitPlain(node);
    if (node.kind !== NodeKind.IdentDefs || !node.last.isEmpty) return;
    for (const variable of declaredSymbols(node)) {
      const isExempt = variable.has(SymbolFlag.Global | SymbolFlag.NoInit | SymbolFlag.ImportC);
      if (!isExempt && (this.isStrict || lacksDefault(variable.type))) this.watched.add(variable);
    }
  }

  private read({ symbol, position }: Node): void {
    if (!this.watched.has(symbol) || this.knows(pathPrefix(symbol))) return;
    if (symbol.kind === SymbolKind.Let) fail(position, "'let' symbol requires an initialization");
    if (lacksDefault(symbol.type)) this.warnUnproven(symbol, position);
    else if (this.isStrict) {
      this.services.report(
        "warning",
        "Uninit",
        position,
        `use explicit initialization of '${symbol.name.text}' for clarity`,
      );
    }
    this.learn(pathPrefix(symbol));
  }

  /** Writing a part of a variable counts for the whole. */
  private write(location: Node): void {
    const target = skipWrappers(location);
    const { root, isOnHeap } = storageOf(target);
    if (root && !isOnHeap && this.watched.has(root)) {
      const isRepeated = root.kind === SymbolKind.Let && this.isReachable && this.knows(pathPrefix(root));
      if (isRepeated) fail(target.position, `'${root.name.text}' cannot be assigned to`, "a 'let' gets its value once");
      this.learn(pathPrefix(root));
    }
    this.visit(target);
  }
}

export function checkInitialization(services: CheckerServices, body: Node, routine: Symbol | undefined): void {
  const isStrict = services.isEnabled("strictDefs");
  const outputs = routine?.type.members.filter((parameter) => isOut(parameter.type)) ?? [];
  const isFunction = routine && routine.kind !== SymbolKind.Iterator && routine.kind !== SymbolKind.Macro;
  const result = isFunction && !routine.has(SymbolFlag.NoInit) ? routine.result : undefined;
  if (result && (isStrict || lacksDefault(result.type) || result.type.kind === TypeKind.Var)) outputs.push(result);
  if (isStrict || outputs.length > 0) new Initialization(services, isStrict).check(body, outputs);
}
