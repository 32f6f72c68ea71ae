/**
 * MinGW's gcc emulates thread-local variables with a call on each access. Ours lie in the image's own TLS section
 * instead, and are found from the thread's *base*. gcc moves no `asm` out of a loop, so a routine with one fetches the
 * base at its start. In any other that would only burden the short paths.
 */
import type { Statement } from "../ir/ir.ts";
import { indexLabels } from "../ir/walk.ts";
import type { CompilerOptions } from "../options.ts";
import type { Emitter } from "./emitter.ts";

export const threadSection = '__attribute__((section(".tls$NIM"), used))';

export const usesThreadSection = ({ target }: CompilerOptions): boolean =>
  !target.c.nativeThreadLocal && target.os === "windows" && target.cpu !== "arm64";

/**
 * Whether the base is the thread's copy of the section, and not the distance to that copy. It takes two loads, not
 * four, because an executable's copy is always the thread's first. Microsoft's `cl /GA` assumes the same.
 */
export const hasDirectBase = ({ target, app, noMain }: CompilerOptions): boolean =>
  target.cpu === "amd64" && (app === "console" || app === "gui") && !noMain;

export function jumpsBack(body: readonly Statement[]): boolean {
  indexLabels(body);
  return body.some((each, at) => (each.kind === "jump" || each.kind === "branch") && each.label.index < at);
}

/** An expression for the running thread's base. */
export function threadBase({ declarations, options, target }: Emitter): string {
  const instructions = hasDirectBase(options)
    ? "movq %%gs:88, %0; movq (%0), %0"
    : target.cpu === "i386"
      ? "movl __tls_index, %0; shll $2, %0; addl %%fs:44, %0; movl (%0), %0; subl __tls_used, %0"
      : "movl _tls_index(%%rip), %k0; shlq $3, %0; addq %%gs:88, %0; movq (%0), %0; subq _tls_used(%%rip), %0";
  declarations.needOnce(
    "nimThreadBase",
    () =>
      `static ${target.c.forceInline} NU nimThreadBase(void) { NU base; __asm__("${instructions}" : "=r"(base) : : "cc"); return base; }`,
  );
  return "nimThreadBase()";
}

/** What follows the declaration of a variable in the section: `nimAt_NAME(base)`, which gives its address. */
export function threadAccessor({ options, target }: Emitter, name: string): string {
  if (!hasDirectBase(options)) return `#define nimAt_${name}(base) ((NU)&${name} + (base))`;
  const instruction = `__asm__("leaq ${name}@secrel32(%1), %0" : "=r"(address) : "r"(base))`;
  return `static ${target.c.forceInline} NU nimAt_${name}(NU base) { NU address; ${instruction}; return address; }`;
}
