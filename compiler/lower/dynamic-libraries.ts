/** Symbols with a `dynlib` pragma. Each is looked up, and its library loaded, when it is first used. */
import { convert, global, isNil, signatureOf, text } from "../ir/build.ts";
import { Global, Routine, type Expression } from "../ir/ir.ts";
import { cstringType, pointerType } from "../sem/model/builtin-types.ts";
import { digest } from "../sem/model/stable-keys.ts";
import { SymbolFlag, type Symbol } from "../sem/model/symbol.ts";
import { representationOf, typeOf } from "../sem/model/type-queries.ts";
import { TypeKind, type Type } from "../sem/model/type.ts";
import { isCall, isStringLiteral, NodeKind } from "../syntax/node-kind.ts";
import type { Node } from "../syntax/node.ts";
import { stringLiteral } from "../sem/model/literals.ts";
import type { Builder } from "./builder.ts";
import type { Lowering } from "./lowering.ts";
import { Context } from "./translate/context.ts";
import { evaluate } from "./translate/expressions.ts";

/** A pointer, and the routine that sets it. */
interface Lazy {
  readonly slot: Expression;
  readonly load: Routine;
}

export const isLoadedAtRunTime = (symbol: Symbol): boolean =>
  symbol.attributes.dynlib !== undefined && symbol.has(SymbolFlag.ImportC) && !symbol.attributes.header;

export class DynamicLibraries {
  private readonly known = new Map<string, Lazy>();

  constructor(private readonly lowering: Lowering) {}

  /** The address of a symbol, as a value of `type`. */
  addressOf(builder: Builder, symbol: Symbol, type: Type): Expression {
    const library = symbol.attributes.dynlib as Node;
    const name = symbol.attributes.externalName ?? symbol.name.text;
    const key = digest(`load ${this.lowering.checker.keys.of(symbol)}`);
    const address = this.lazy(builder, { name, key, module: symbol.module }, symbol, (context) => {
      // `dynlib: getProcAddress("")` names a routine that finds the symbol; the name replaces its last argument.
      if (isCall(library.kind) && representationOf(typeOf(library)).kind !== TypeKind.String) {
        const argument = stringLiteral(name, library.position, typeOf(library.last));
        return evaluate(context, library.withChildren([...library.children.slice(0, -1), argument]));
      }
      const handle = this.handle(context.builder, library, symbol);
      return context.builder.runtime("nimLoadSymbol", handle, text(name, cstringType));
    });
    return convert(address, type);
  }

  private handle(builder: Builder, written: Node, user: Symbol): Expression {
    const library = written.kind === NodeKind.Sym ? (written.symbol.value ?? written) : written;
    if (isStringLiteral(library.kind)) this.lowering.demand(`library ${library.text}`);
    const key = digest(`library ${this.lowering.checker.keys.ofTree(library)}`);
    return this.lazy(builder, { name: "library", key, module: undefined }, user, (context) =>
      context.builder.runtime("nimLoadLibrary", evaluate(context, library)),
    );
  }

  private lazy(
    builder: Builder,
    { name, key, module }: Pick<Routine, "name" | "key" | "module">,
    user: Symbol,
    find: (context: Context) => Expression,
  ): Expression {
    let entry = this.known.get(key);
    if (!entry) {
      const slot = global(new Global(`loaded_${name}`, pointerType, "variable", module, key));
      const load = new Routine(`load_${name}`, signatureOf({}), module, key);
      load.inlining = "never";
      this.known.set(key, (entry = { slot, load }));
      this.lowering.routines.push(load);
      this.lowering.define(load, (inner) =>
        inner.scope(() => inner.assign(slot, find(Context.outermost(inner, user)))),
      );
    }
    const { slot, load } = entry;
    builder.when(isNil(slot), () => builder.invoke(load, []));
    return slot;
  }
}
