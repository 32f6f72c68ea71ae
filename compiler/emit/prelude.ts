/** The C that every unit starts with, and the helpers that some need. No system header is included. */
import type { Profile } from "../../targets/profile.ts";

export function prelude(target: Profile, isSplit: boolean): string {
  const wide = target.longSize === 8 ? "long" : "long long";
  const word = target.pointerSize === 8 ? wide : "int";
  const integers = { "8": "char", "16": "short", "32": "int", "64": wide, "": word };
  const hidden = target.os === "windows" ? "" : '__attribute__((visibility("hidden")))';
  // Nim's idea of an imported declaration need not be C's, and newer compilers make the difference an error.
  const tolerated = target.cc === "vcc" ? [] : ["incompatible-pointer-types", "int-conversion"];
  return [
    ...tolerated.map((name) => `#pragma GCC diagnostic ignored "-W${name}"`),
    ...Object.entries(integers).map(
      ([bits, name]) => `typedef signed ${name} NI${bits}; typedef unsigned ${name} NU${bits};`,
    ),
    "typedef double NF, NF64; typedef float NF32; typedef _Bool NIM_BOOL; typedef NU size_t;",
    "typedef struct { NI len; void *p; } NimSlice;",
    "typedef struct { void *code, *environment; } NimClosure;",
    `#define NIM_PRIVATE ${isSplit ? hidden : "static"}`,
    `#define NIM_DECLARED ${isSplit ? `extern ${hidden}` : "static"}`,
    '#define NIM_STRING(length, text) ((NimSlice){length, "\\200" text + 1})',
  ].join("\n");
}

/** What C text written for Nim's own `nimbase.h` most often uses. */
export function compatibilityMacros({ c }: Profile): string {
  const conventions = {
    NIMCALL: "",
    CDECL: c.callingConventions.cdecl,
    STDCALL: c.callingConventions.stdcall,
    NOCONV: "",
  };
  return [
    "#include <stddef.h>",
    "#include <stdint.h>",
    "#include <stdbool.h>",
    "typedef char NIM_CHAR, *NCSTRING;",
    "#define NIM_TRUE 1",
    "#define NIM_FALSE 0",
    "#define NIM_NIL ((void *)0)",
    "#define NIM_CONST const",
    "#define NIM_EXTERNC",
    "#define N_LIB_PRIVATE",
    `#define N_LIB_EXPORT ${c.export}`,
    `#define N_INLINE(result, name) ${c.inline} result name`,
    `#define N_NOINLINE(result, name) ${c.noInline} result name`,
    "#define NIM_STATIC_ASSERT(condition, message) _Static_assert(condition, message)",
    ...Object.entries(conventions).map(([name, spelling]) => `#define N_${name}(result, name) result ${spelling} name`),
  ].join("\n");
}

/** A function that stores a 64-bit result and tells whether it overflowed, for compilers without the built-ins. */
const overflowTest = (name: string, sign: string, overflowed: string): string =>
  `static int ${name}(NI64 a, NI64 b, NI64 *result) { NI64 r = *result = (NI64)((NU64)a ${sign} (NU64)b); return ${overflowed}; }`;

export const helpers = {
  nimAddOverflows: () => overflowTest("nimAddOverflows", "+", "((a ^ r) & (b ^ r)) < 0"),
  nimSubtractOverflows: () => overflowTest("nimSubtractOverflows", "-", "((a ^ b) & (a ^ r)) < 0"),
  nimMultiplyOverflows: () =>
    overflowTest("nimMultiplyOverflows", "*", "a == -1 ? b < 0 && r < 0 : a != 0 && r / a != b"),
  nimCountBits: () =>
    "static NI nimCountBits(NU64 bits) { NI count = 0; for (; bits; bits &= bits - 1) count++; return count; }",
  memset: () => "void *memset(void *, int, NU);",
  memcpy: () => "void *memcpy(void *, const void *, NU);",
} satisfies Record<string, () => string>;

/** The C functions that are worth calling as built-ins, which the compiler may expand in place. */
export const builtinFunctions = new Set(
  "memcpy memmove memset memcmp memchr strlen sqrt sqrtf fabs fabsf floor ceil trunc copysign copysignf".split(" "),
);
