import type { LinkItem } from "./dialect.ts";

/**
 * Splits `passC` or `passL` text into arguments. Both kinds of quote group. A backslash escapes only a quote or a
 * space, so that Windows paths survive.
 */
export function splitFlags(text: string): string[] {
  const flags: string[] = [];
  for (const [word] of text.matchAll(/(?:\\["' ]|"(?:\\"(?!\s|$)|[^"])*"|'[^']*'|\S)+/g)) {
    flags.push(
      word.replace(
        /\\(["' ])|"((?:\\"(?!$)|[^"])*)"|'([^']*)'/g,
        (_, escaped?: string, double?: string, single?: string) =>
          escaped ?? double?.replaceAll('\\"', '"') ?? single ?? "",
      ),
    );
  }
  return flags;
}

/** Quotes one argument so that Windows' C runtime, and Microsoft's tools, read it back unchanged. */
export function quoteForWindows(argument: string): string {
  if (argument !== "" && !/[\s"]/.test(argument)) return argument;
  return `"${argument.replace(/(\\*)"/g, '$1$1\\"').replace(/(\\+)$/, "$1$1")}"`;
}

/** One compiler flag. Those that both dialects have carry their meaning in `kind` and `value`. */
export type CompileFlag =
  | { readonly kind: "includeFolder" | "define" | "undefine" | "includeFile"; readonly value: string }
  | { readonly kind: "other"; readonly words: readonly string[] };

const sharedFlags: Record<string, Exclude<CompileFlag["kind"], "other">> = {
  I: "includeFolder",
  D: "define",
  U: "undefine",
  FI: "includeFile",
  include: "includeFile",
};
const takesNextWord = /^-(isystem|iquote|idirafter|imacros|isysroot|x|Xclang|Xlinker|target|framework|u|e|T|z)$/;

export function parseCompileFlags(flags: readonly string[]): CompileFlag[] {
  const parsed: CompileFlag[] = [];
  for (let index = 0; index < flags.length; index++) {
    const flag = flags[index];
    const [, name, joined] = /^[-/](I|D|U|FI|include$)(.*)$/s.exec(flag) ?? [];
    if (name) parsed.push({ kind: sharedFlags[name], value: joined || (flags[++index] ?? "") });
    else parsed.push({ kind: "other", words: takesNextWord.test(flag) ? flags.slice(index, ++index + 1) : [flag] });
  }
  return parsed;
}

const microsoftLinkOptions = new Set(
  `align allowbind allowisolation appcontainer base brepro cetcompat debug debugtype def delay delayload
  dependentloadflag dll driver dynamicbase entry export filealign fixed force functionpadmin guard heap highentropyva
  ignore implib include incremental integritycheck largeaddressaware link ltcg machine manifest manifestdependency
  manifestfile manifestinput manifestuac map mapinfo merge natvis nodefaultlib noentry nologo nxcompat opt order out
  pdb pdbaltpath pdbstripped profile release safeseh section stack stub subsystem swaprun tsaware verbose version
  wholearchive wx`.split(/\s+/),
);

/** Whether link.exe has an option of this name. Anything else that starts with a slash is a path. */
export function isMicrosoftLinkOption(flag: string): boolean {
  return microsoftLinkOptions.has(/^[-/](\w+)(:|$)/.exec(flag)?.[1].toLowerCase() ?? "");
}

/** Reads linker flags of either dialect. A `flag` is left as it was written. */
export function parseLinkFlags(flags: readonly string[]): LinkItem[] {
  const items: LinkItem[] = [];
  for (let index = 0; index < flags.length; index++) {
    const flag = flags[index];
    const [, microsoft, value] = /^[-/](libpath|defaultlib):(.*)$/is.exec(flag) ?? [];
    if (microsoft?.toLowerCase() === "libpath") items.push({ kind: "folder", value });
    else if (microsoft) items.push({ kind: "library", value: value.replace(/\.lib$/i, "") });
    else if (isMicrosoftLinkOption(flag) || flag.startsWith("-l:")) items.push({ kind: "flag", value: flag });
    else if (/^-[lL]/.test(flag)) {
      items.push({ kind: flag[1] === "l" ? "library" : "folder", value: flag.slice(2) || (flags[++index] ?? "") });
    } else if (takesNextWord.test(flag)) {
      items.push(...flags.slice(index, ++index + 1).map((word): LinkItem => ({ kind: "flag", value: word })));
    } else if (/^[-@]/.test(flag)) items.push({ kind: "flag", value: flag });
    else if (/^[^\\/]+\.lib$/i.test(flag)) items.push({ kind: "library", value: flag.slice(0, -4) });
    else items.push({ kind: "file", value: flag });
  }
  return items;
}
