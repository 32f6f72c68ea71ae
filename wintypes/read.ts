/** Runs headers through a target's preprocessor, and reads their declarations and macros as one CPU sees them. */
import { readFileSync } from "node:fs";
import { Failure } from "../support/failure.ts";
import { DeclarationParser } from "./c/declarations.ts";
import { type Declaration, Scope } from "./c/scope.ts";
import { Cursor, filesOf, type Token, tokenize, Unsupported } from "./c/tokens.ts";
import type { CCompiler } from "./compiler.ts";
import type { Cpu } from "./metadata.ts";

/** The macros by which the headers tell CPUs apart, in the GNU and the Microsoft spelling. */
const cpuMacros: Record<Cpu, { gnu: string[]; microsoft: string[] }> = {
  x86: { gnu: ["__i386__", "__i386", "_X86_"], microsoft: ["_M_IX86 600"] },
  x64: {
    gnu: ["_WIN64", "__x86_64__", "__x86_64", "__amd64__", "__amd64"],
    microsoft: ["_WIN64", "_M_X64 100", "_M_AMD64 100"],
  },
  arm64: { gnu: ["_WIN64", "__aarch64__"], microsoft: ["_WIN64", "_M_ARM64"] },
};

/** Makes one compiler's preprocessor take the branches of another CPU, so that one toolchain serves for all. */
function impersonate(from: Cpu, to: Cpu): string[] {
  if (from === to) return [];
  const define = (macro: string) => `#define ${macro.includes(" ") ? macro : `${macro} 1`}`;
  return [
    ...Object.values(cpuMacros[from])
      .flat()
      .map((macro) => `#undef ${macro.split(" ")[0]}`),
    "#if defined(__GNUC__) || defined(__clang__)",
    ...cpuMacros[to].gnu.map(define),
    "#endif",
    "#ifdef _MSC_VER",
    ...cpuMacros[to].microsoft.map(define),
    "#endif",
  ];
}

export function includeLines(includes: readonly string[]): string[] {
  return ["#define UNICODE", "#define _UNICODE", ...includes.map((header) => `#include <${header}>`)];
}

export function headerName(file: string): string {
  return file.replace(/^.*[\\/]/, "").toLowerCase();
}

interface Macro {
  file: string;
  problem?: string;
}

/** Expanding some macros out of their context is an error that would stop the preprocessor. */
function whyNotExpanded(definition: string): string | undefined {
  if (definition.startsWith("(")) return "it is a macro with parameters";
  const code = definition.replace(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/\*.*|\/\/.*/g, "");
  const isBalanced = code.split("(").length === code.split(")").length;
  return isBalanced && !code.includes("##") ? undefined : "it is a fragment of C, not a value";
}

const probeStart = "nimts_probe_start";
const probeEnd = "nimts_probe_end";

export class HeaderReader {
  private constructor(
    private readonly compiler: CCompiler,
    private readonly includes: readonly string[],
    /** Every file that the includes bring in. */
    readonly files: readonly string[],
  ) {}

  static async open(compiler: CCompiler, includes: readonly string[]): Promise<HeaderReader> {
    const files = filesOf(await preprocess(compiler, includeLines(includes), includes));
    const headers = files.filter((file) => /\.(h|inl)$/i.test(file));
    return new HeaderReader(compiler, includes, headers);
  }

  /** The named headers and those that they include, directly or not. */
  reachableFrom(headers: readonly string[]): string[] {
    const reached = new Set<string>();
    const add = (header: string) => {
      for (const file of this.files) if (headerName(file) === headerName(header)) reached.add(file);
    };
    headers.forEach(add);
    for (const file of reached) {
      for (const [, header] of readFileSync(file, "latin1").matchAll(/^\s*#\s*include\s*[<"]([^>"]+)/gm)) add(header);
    }
    return [...reached];
  }

  /** The macros that `files` may define. Which of them are defined, and as what, is the preprocessor's to say. */
  macrosOf(files: readonly string[], wanted: (name: string, header: string) => boolean): Map<string, Macro> {
    const macros = new Map<string, Macro>();
    for (const file of files) {
      const header = headerName(file);
      for (const [, name, rest] of readFileSync(file, "latin1").matchAll(
        /^[ \t]*#[ \t]*define\s+(\w+)((?:\\\r?\n|.)*)/gm,
      )) {
        if (!macros.has(name) && wanted(name, header)) macros.set(name, { file, problem: whyNotExpanded(rest) });
      }
    }
    return macros;
  }

  async read(cpu: Cpu, macros: ReadonlyMap<string, Macro>): Promise<Scope> {
    const probes = [...macros].map(
      ([name, { problem }]) => `#ifdef ${name}\n${probeStart} "${name}" ${problem ? "" : name} ${probeEnd}\n#endif`,
    );
    const lines = [...impersonate(this.compiler.cpu, cpu), ...includeLines(this.includes), ...probes];
    const tokens = tokenize(await preprocess(this.compiler, lines, this.includes));
    const firstProbe = tokens.findIndex((token) => token.text === probeStart);
    const scope = new Scope(cpu);
    const parser = new DeclarationParser(scope);
    parser.parseFile(firstProbe < 0 ? tokens : tokens.slice(0, firstProbe));
    let start = 0;
    tokens.forEach(({ text }, index) => {
      if (text === probeStart) start = index;
      if (text !== probeEnd) return;
      const name = tokens[start + 1].text.slice(1, -1);
      const macro = macros.get(name);
      if (!macro || scope.declarations.has(name)) return;
      scope.declarations.set(name, interpretMacro(macro, tokens.slice(start + 2, index), scope, parser));
    });
    return scope;
  }
}

/** A macro counts where it stands for a function, a type or a constant. */
function interpretMacro(macro: Macro, expansion: Token[], scope: Scope, parser: DeclarationParser): Declaration {
  const { file } = macro;
  if (macro.problem) return { kind: "unsupported", reason: macro.problem, file };
  if (expansion.length === 0) return { kind: "unsupported", reason: "it is a macro without a value", file };
  const named = expansion.length === 1 ? scope.declarations.get(expansion[0].text) : undefined;
  if (named?.kind === "function") return { ...named, file };
  try {
    const cursor = new Cursor(expansion);
    const type = parser.typeName(cursor);
    return type && cursor.done ? { kind: "alias", type, file } : { ...parser.constant(expansion), file };
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    return { kind: "unsupported", reason: error.message, file };
  }
}

async function preprocess(compiler: CCompiler, lines: string[], includes: readonly string[]): Promise<string> {
  const { ok, stdout, stderr } = await compiler.preprocess(`${lines.join("\n")}\n`);
  if (ok) return stdout;
  const [missing] = await missingHeaders(compiler, includes);
  if (missing) throw new Failure(`the target has no header '${missing}'`);
  throw new Failure(`the C preprocessor failed on ${includes.join(", ")}:\n${stderr.trimEnd()}`);
}

export async function missingHeaders(compiler: CCompiler, includes: readonly string[]): Promise<string[]> {
  const probes = includes.map((header, index) => `#if !__has_include(<${header}>)\nnimts_missing_${index}\n#endif\n`);
  const { stdout } = await compiler.preprocess(probes.join(""));
  return [...stdout.matchAll(/nimts_missing_(\d+)/g)].map((match) => includes[Number(match[1])]);
}
