/**
 * Declarations of `importc` symbols. One without a header is declared under a private name that the assembler or the
 * linker maps to the real one, so it cannot clash with a header, or with another Nim declaration of the same symbol.
 */
import type { Profile } from "../../targets/profile.ts";
import { isPassedByPointer, passedParameters } from "../ir/passing.ts";
import { layoutOf } from "../sem/model/layout.ts";
import { isProcedure, SymbolFlag, type Symbol } from "../sem/model/symbol.ts";
import { TypeFlag, TypeKind, type Type } from "../sem/model/type.ts";
import type { Declaration } from "./declarations.ts";
import type { Emitter } from "./emitter.ts";
import { identifier } from "./names.ts";

export const cNameOf = (symbol: Symbol): string => symbol.attributes.externalName ?? symbol.name.text;

/** Whether a routine takes or returns by value a struct of ours, which no header's prototype would accept. */
function passesOwnStruct({ kind, type }: Symbol): boolean {
  const isOwnStruct = (each: Type): boolean =>
    each.kind === TypeKind.Object &&
    !each.symbol?.has(SymbolFlag.ImportC | SymbolFlag.ExportC) &&
    each.has(TypeFlag.ByCopy);
  return (
    isProcedure(kind) && (isOwnStruct(type.result) || type.members.some((parameter) => isOwnStruct(parameter.type)))
  );
}

/** Whether a header, the user's C text or the compiler itself declares the symbol. */
export const isGivenByC = (symbol: Symbol): boolean =>
  (symbol.attributes.header !== undefined && !passesOwnStruct(symbol)) ||
  symbol.has(SymbolFlag.NoDeclaration) ||
  !/^(?!__(builtin|atomic|sync|c11)_)[A-Za-z_$][\w$]*$/.test(cNameOf(symbol));

/** A symbol's name in the object file. Only 32-bit Windows decorates it. */
function linkerName(symbol: Symbol, target: Profile): string {
  const name = cNameOf(symbol);
  if (target.os !== "windows" || target.cpu !== "i386") return name;
  const { type } = symbol;
  const convention = isProcedure(symbol.kind) ? type.convention : "cdecl";
  if (convention !== "stdcall" && convention !== "safecall" && convention !== "fastcall") return `_${name}`;
  const sizes = passedParameters(type).map((each) =>
    isPassedByPointer(each, type, target) ? 4 : (layoutOf(each.type, target)?.size ?? 4),
  );
  return `${convention === "fastcall" ? "@" : "_"}${name}@${sizes.reduce((sum, size) => sum + Math.ceil(size / 4) * 4, 0)}`;
}

/** `declarator` gives the declaration for a name, without `extern` and the semicolon. */
export function declareForeign(
  emitter: Emitter,
  symbol: Symbol,
  declaration: Declaration,
  declarator: (name: string) => string,
): { name: string; text: string } {
  const { target } = emitter;
  const name = cNameOf(symbol);
  const { header, codegenDecl } = symbol.attributes;
  if (header !== undefined) emitter.declarations.include(header, symbol.position);
  if (isGivenByC(symbol)) return { name, text: "" };
  if (codegenDecl) {
    emitter.needCompatibility();
    return { name, text: `${declarator(name)};` };
  }
  // An intrinsic of Microsoft's compilers has no symbol at all.
  const needsRealName = target.dialect === "msvc" && /^(_[A-Z]|_byteswap|_u?mul|_mm_|_rot)/.test(name);
  if (needsRealName && emitter.declarations.claim(declaration, name) === name)
    return { name, text: `extern ${declarator(name)};` };
  const alias = emitter.declarations.claim(declaration, `c_${identifier(name)}__${emitter.keys.of(symbol)}`);
  const real = linkerName(symbol, target);
  const text =
    target.cc === "vcc"
      ? `extern ${declarator(alias)};\n#pragma comment(linker, "/alternatename:${real.replace(name, alias)}=${real}")`
      : `extern ${declarator(alias)} __asm__("${real}");`;
  if (!emitter.isDeclaredInText(name)) return { name: alias, text };
  // In the unit that has the text, the symbol may be `static` or a macro.
  return { name: alias, text: `#ifdef ${declaredMacro(name)}\n#define ${alias} ${name}\n#else\n${text}\n#endif` };
}

export const declaredMacro = (name: string): string => `NIM_DECLARES_${name}`;

/** The names that a piece of C appears to declare at its top level. */
export function namesDeclaredIn(text: string): string[] {
  let outer = text.replace(/\/\*[^]*?\*\/|\/\/.*|"(\\.|[^"\\])*"/g, " ").replace(/extern\s*\{/g, "");
  for (let before = ""; before !== outer;) [before, outer] = [outer, outer.replace(/\{[^{}]*\}/g, ";")];
  return Array.from(
    outer.matchAll(/#\s*define\s+(\w+)|[\w)][\s*]+(\w+)\s*(?=[(=;[])/g),
    (match) => match[1] ?? match[2],
  );
}
