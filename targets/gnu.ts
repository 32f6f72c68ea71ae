import { type BuildStyle, type Dialect, type LinkItem, type LinkStep, windowsStackSize } from "./dialect.ts";
import { isMicrosoftLinkOption, parseCompileFlags, parseLinkFlags } from "./flags.ts";

const optimizations = { none: [], speed: ["-O2"], size: ["-Os"] };
const flagPrefixes = { includeFolder: "-I", define: "-D", undefine: "-U", includeFile: "-include" };
const itemPrefixes = { file: "", flag: "", library: "-l", folder: "-L" };

/** The prerequisites in a Makefile rule, as gcc and clang write it for the target `object`. */
export function readMakeRule(text: string): string[] {
  const words = text.replace(/\\\r?\n/g, " ").match(/(?:\\ |[^ \t\r\n])+/g) ?? [];
  return words.slice(1).map((word) => word.replace(/\\([ #:])/g, "$1").replaceAll("$$", "$"));
}

function windowsLinkFlags({ profile, app }: BuildStyle, step: LinkStep): string[] {
  const options = ["--no-insert-timestamp", "--dynamicbase", "--nxcompat"];
  if (profile.pointerSize === 8) options.push("--high-entropy-va");
  if (app === "lib") options.push("--disable-auto-image-base");
  else options.push("--stack", `${windowsStackSize}`);
  return [
    `-Wl,${options.join(",")}`,
    // -Wl would split a path at its commas.
    ...(step.importLibrary ? ["-Xlinker", `--out-implib=${step.importLibrary}`] : []),
    ...(app === "gui" ? ["-mwindows"] : []),
    "-static-libgcc",
  ];
}

/** gcc and clang, and the `ar` that goes with them. */
export const gnu: Dialect = {
  objectExtension: ".o",

  compileArguments({ profile, app, optimize, debugInfo, strip }, step) {
    const isLibrary = app === "lib" || app === "staticlib";
    return [
      ...["-c", "-w", "-pipe", "-fno-ident", "-fno-strict-aliasing", "-fno-math-errno", "-ffp-contract=off"],
      // Newer compilers make these errors, but Nim's bindings declare C's pointers with types of their own.
      ...(step.generated ? ["-std=gnu11", "-Wno-incompatible-pointer-types", "-Wno-int-conversion"] : []),
      ...optimizations[optimize],
      ...(debugInfo ? ["-g"] : []),
      ...(isLibrary && profile.os !== "windows" ? ["-fPIC"] : []),
      ...(strip ? step.hiddenFolders.map((folder) => `-ffile-prefix-map=${folder}=.`) : []),
      ...step.flags,
      ...step.includeFolders.map((folder) => `-I${folder}`),
      ...["-MD", "-MT", "object", "-MF", step.dependencyFile, "-o", step.object, step.source],
    ];
  },

  linkArguments(style, step) {
    const forWindows = style.profile.os === "windows";
    const spell = ({ kind, value }: LinkItem) =>
      forWindows && kind === "library" && /^(win)?pthread$/.test(value)
        ? "-l:libpthread.a"
        : itemPrefixes[kind] + value;
    return [
      ...(style.app === "lib" ? ["-shared"] : []),
      ...(style.strip ? ["-s"] : []),
      ...(forWindows ? windowsLinkFlags(style, step) : []),
      ...["-o", step.output, ...step.objects, ...step.items.map(spell)],
      // The driver's own libraries follow, and none of them may bring in a DLL of MinGW's.
      ...(forWindows ? ["-Wl,-Bstatic"] : []),
    ];
  },

  archiveArguments: (output, objects) => ["rcsD", output, ...objects],

  translateCompileFlags(flags) {
    const [translated, untranslated]: string[][] = [[], []];
    for (const flag of parseCompileFlags(flags)) {
      if (flag.kind !== "other") translated.push(flagPrefixes[flag.kind] + flag.value);
      else (flag.words[0].startsWith("/") ? untranslated : translated).push(...flag.words);
    }
    return { translated, untranslated };
  },

  translateLinkFlags(flags) {
    const isForeign = ({ kind, value }: LinkItem) =>
      kind === "flag" && /^\/|:/.test(value) && isMicrosoftLinkOption(value);
    const items = parseLinkFlags(flags);
    return {
      translated: items.filter((item) => !isForeign(item)),
      untranslated: items.filter(isForeign).map(({ value }) => value),
    };
  },

  readDependencies: readMakeRule,
  responseFile: (args) => Buffer.from(args.map((argument) => `"${argument.replace(/["\\]/g, "\\$&")}"\n`).join("")),
  staticLibraryName: (name) => `lib${name}.a`,
  importLibraryName: (name) => `lib${name}.dll.a`,
};
