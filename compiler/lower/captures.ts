/**
 * Finds the variables that nested routines use, and lays out the environments that hold them.
 *
 * Each run of a routine, and each expansion of an inline iterator, has one environment for its captured variables. It
 * links to an outer environment only if one of its closures needs that.
 */
import { fail } from "../diagnostics/diagnostic.ts";
import { member, refTo } from "../ir/build.ts";
import { isSlice } from "../ir/passing.ts";
import { intType } from "../sem/model/builtin-types.ts";
import type { CheckerServices } from "../sem/model/program.ts";
import { isInlineIterator, isProcedure, isVariable, type Symbol, SymbolFlag, SymbolKind } from "../sem/model/symbol.ts";
import { isErased, isView } from "../sem/model/type-queries.ts";
import { typeText } from "../sem/model/type-text.ts";
import { Type, TypeFlag, TypeKind } from "../sem/model/type.ts";
import { NodeKind } from "../syntax/node-kind.ts";
import type { Node } from "../syntax/node.ts";
import type { Position } from "../syntax/source.ts";
import { declaredSymbols, routineOf, runtimeChildren } from "./trees.ts";

export interface Environment {
  readonly type: Type;
  readonly fields: ReadonlyMap<Symbol, Symbol>;
  readonly outer: { readonly field: Symbol; readonly environment: Environment } | undefined;
}

/** What a closure iterator keeps between calls. Its locals become further fields of `type`. */
export interface IteratorState {
  readonly type: Type;
  readonly outer: Environment["outer"];
}

interface Usage {
  readonly routine: Symbol;
  readonly declared: Set<Symbol>;
  /** Variables of other routines that it needs, for itself or for the routines that it names. */
  readonly free: Map<Symbol, Position>;
  /** The nested routines that it names. */
  readonly nested: Set<Symbol>;
}

function objectType(parent?: Type): Type {
  return Object.assign(new Type(TypeKind.Object), { flags: TypeFlag.Inheritable, members: [], parent });
}

export function addField(type: Type, name: string, fieldType: Type): Symbol {
  const field = member(
    SymbolKind.Field,
    `${name.split("`")[0]}_${type.members.length}`,
    fieldType,
    type.members.length,
  );
  type.members.push(field);
  return field;
}

/** What a closure's environment is known to be. */
export const anyEnvironment = objectType();
export const anyIteratorState = objectType();
/** Where the iterator goes on: 0 at first, and negative once it has finished. */
export const resumePoint = addField(anyIteratorState, "resume", intType);

const isNested = (routine: Symbol): boolean => !!routine.owner && isProcedure(routine.owner.kind);
const depthOf = (routine: Symbol): number => (routine.owner ? depthOf(routine.owner) + 1 : 0);

export class Captures {
  private readonly usages = new Map<Symbol, Usage>();
  private readonly declarers = new Map<Symbol, Symbol>();
  private readonly environments = new Map<Symbol, Environment | undefined>();
  private readonly states = new Map<Symbol, IteratorState>();

  constructor(private readonly checker: CheckerServices) {
    checker.keys.adopt(anyEnvironment, "environment");
    checker.keys.adopt(anyIteratorState, "state");
  }

  /** The environment that a routine makes when it starts, if it has captured variables. */
  environmentOf(routine: Symbol): Environment | undefined {
    if (!this.environments.has(routine)) this.environments.set(routine, this.layOut(routine));
    return this.environments.get(routine);
  }

  /** The environment that a nested routine is called with, if it needs one. */
  homeOf(routine: Symbol): Environment | undefined {
    return isNested(routine) ? this.innermostOf(this.usageOf(routine).free.keys()) : undefined;
  }

  stateOf(iterator: Symbol): IteratorState {
    let state = this.states.get(iterator);
    if (!state) {
      const type = objectType(anyIteratorState);
      this.checker.keys.adopt(type, "state", iterator);
      this.states.set(iterator, (state = { type, outer: link(type, this.homeOf(iterator)) }));
    }
    return state;
  }

  private innermostOf(variables: Iterable<Symbol>): Environment | undefined {
    let innermost: Symbol | undefined;
    for (const variable of variables) {
      const declarer = this.declarers.get(variable);
      if (declarer && (!innermost || depthOf(declarer) > depthOf(innermost))) innermost = declarer;
    }
    return innermost && this.environmentOf(innermost);
  }

  private layOut(routine: Symbol): Environment | undefined {
    const { declared, nested } = this.usageOf(routine);
    if (nested.size === 0) return undefined;
    const wanted = new Map<Symbol, Position>();
    // An inline iterator runs in this routine's frame, but its closures are this routine's too.
    const named = new Set(nested);
    for (const each of named) {
      const usage = this.usageOf(each);
      if (isInlineIterator(each)) for (const inner of usage.nested) named.add(inner);
      else for (const [variable, position] of usage.free) wanted.set(variable, position);
    }
    const type = objectType();
    this.checker.keys.adopt(type, "environment", routine);
    const fields = new Map<Symbol, Symbol>();
    const outside: Symbol[] = [];
    for (const [variable, position] of wanted) {
      if (declared.has(variable)) {
        rejectIllegalCapture(variable, position);
        const field = addField(type, variable.name.text, variable.type);
        field.flags = variable.flags & SymbolFlag.Cursor;
        field.annotate({ alignment: variable.attributes.alignment });
        fields.set(variable, field);
      } else if (depthOf(this.declarers.get(variable) ?? routine) < depthOf(routine)) outside.push(variable);
    }
    return fields.size === 0 ? undefined : { type, fields, outer: link(type, this.innermostOf(outside)) };
  }

  private usageOf(routine: Symbol): Usage {
    const known = this.usages.get(routine);
    if (known) return known;
    const group = [this.scan(routine)];
    for (const usage of group) for (const each of usage.nested) if (!this.usages.has(each)) group.push(this.scan(each));
    for (let changed = true; changed;) {
      changed = false;
      for (const { declared, free, nested } of group) {
        for (const each of nested) {
          for (const [variable, position] of this.usageOf(each).free) {
            if (declared.has(variable) || free.has(variable)) continue;
            free.set(variable, position);
            changed = true;
          }
        }
      }
    }
    return group[0];
  }

  private scan(routine: Symbol): Usage {
    const declared = new Set(routine.type.members);
    if (routine.result) declared.add(routine.result);
    const usage: Usage = { routine, declared, free: new Map(), nested: new Set() };
    this.usages.set(routine, usage);
    const visit = (node: Node): void => {
      const named = routineOf(node);
      if (named) {
        if (isNested(named) && !named.intrinsic && !named.has(SymbolFlag.ImportC)) usage.nested.add(named);
      } else if (node.kind === NodeKind.Sym) {
        const { symbol } = node;
        const isLocal = isVariable(symbol.kind) && !symbol.has(SymbolFlag.Global | SymbolFlag.ImportC);
        if (isLocal && !isErased(symbol.type) && !usage.free.has(symbol)) usage.free.set(symbol, node.position);
      } else {
        for (const symbol of declaredSymbols(node)) declared.add(symbol);
        for (const child of runtimeChildren(node)) visit(child);
      }
    };
    const body = this.checker.bodyOf(routine);
    if (body) visit(body);
    for (const variable of declared) {
      usage.free.delete(variable);
      this.declarers.set(variable, routine);
    }
    return usage;
  }
}

function link(type: Type, environment: Environment | undefined): Environment["outer"] {
  return environment && { environment, field: addField(type, "outer", refTo(environment.type)) };
}

function rejectIllegalCapture(variable: Symbol, position: Position): void {
  if (variable.kind !== SymbolKind.Result && !isView(variable.type.kind) && !isSlice(variable.type)) return;
  fail(
    position,
    `'${variable.name.text}' is of type <${typeText(variable.type)}> which cannot be captured as it would violate memory safety`,
    "copy it to a local variable, and use that in the closure",
  );
}
