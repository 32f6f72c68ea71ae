import { type Dialect, type LinkItem, windowsStackSize } from "./dialect.ts";
import { isMicrosoftLinkOption, parseCompileFlags, parseLinkFlags, quoteForWindows } from "./flags.ts";
import { readMakeRule } from "./gnu.ts";
import type { Cpu } from "./profile.ts";

/** Processors as Microsoft's tools and folders name them. */
export const microsoftCpuNames: Record<Cpu, string> = { amd64: "x64", i386: "x86", arm64: "arm64" };

// /Ob1 lets __forceinline work in a debug build.
const optimizations = { none: ["/Od", "/Ob1"], speed: ["/O2", "/Gw"], size: ["/O1", "/Gw"] };
const flagPrefixes = { includeFolder: "/I", define: "/D", undefine: "/U", includeFile: "/FI" };

/** cl takes its options with a dash too, so GNU's are told apart by their shape. */
const gnuOnlyFlag = /^-(-|f(?!p:|avor:)|m|g|i|x|X.|p(?!ermissive)|std=|ansi|static|W[a-z]|O([03g]|fast|$))/;

/** Parts of the C runtime that are separate libraries only on other systems. */
const partsOfRuntime = new Set(["m", "c", "dl", "rt"]);

function spell({ kind, value }: LinkItem): string {
  if (kind === "library") return `${value}.lib`;
  return kind === "folder" ? `/LIBPATH:${value}` : value;
}

/** cl, link and lib, and LLVM's tools that stand in for them. */
export const msvc: Dialect = {
  objectExtension: ".obj",

  compileArguments({ profile, optimize, debugInfo, strip }, step) {
    const isCl = profile.cc === "vcc";
    const forClang = [
      ...["-fno-strict-aliasing", "-ffp-contract=off", "-MD", "-MTobject", `-MF${step.dependencyFile}`],
      ...(step.generated ? ["-Wno-incompatible-pointer-types", "-Wno-int-conversion"] : []),
      ...(strip ? step.hiddenFolders.map((folder) => `-ffile-prefix-map=${folder}=.`) : []),
    ];
    const language = /\.(cpp|cc|cxx)$/i.test(step.source) ? "/Tp" : "/Tc";
    return [
      ...["/nologo", "/c", "/w", "/MT", "/bigobj", "/Brepro"],
      ...(step.generated ? ["/std:c11", "/utf-8"] : []),
      ...optimizations[optimize],
      // Unlike /Zi, this keeps debug information in the object, so units can be compiled at once and cached.
      ...(debugInfo || !strip ? ["/Z7"] : []),
      ...(isCl ? ["/sourceDependencies", step.dependencyFile] : forClang.map((flag) => `/clang:${flag}`)),
      ...step.flags,
      ...step.includeFolders.map((folder) => `/I${folder}`),
      `/Fo${step.object}`,
      // A bare POSIX path would be read as an option.
      ...(!isCl && /\.s$/i.test(step.source) ? ["--", step.source] : [language + step.source]),
    ];
  },

  linkArguments({ profile, app, strip }, step) {
    return [
      ...["/NOLOGO", `/MACHINE:${microsoftCpuNames[profile.cpu].toUpperCase()}`, "/INCREMENTAL:NO", "/Brepro"],
      ...["/DYNAMICBASE", "/NXCOMPAT", ...(profile.pointerSize === 8 ? ["/HIGHENTROPYVA"] : [])],
      ...(app === "lib" ? ["/DLL"] : ["/ENTRY:mainCRTStartup", `/STACK:${windowsStackSize}`]),
      `/SUBSYSTEM:${app === "gui" ? "WINDOWS" : "CONSOLE"}`,
      // Folding identical functions would make distinct procs compare equal.
      ...(strip ? ["/OPT:REF", "/OPT:NOICF"] : []),
      ...(step.debugDatabase ? ["/DEBUG", `/PDB:${step.debugDatabase}`, "/PDBALTPATH:%_PDB%"] : []),
      ...(step.importLibrary ? [`/IMPLIB:${step.importLibrary}`] : []),
      ...[`/OUT:${step.output}`, ...step.objects, ...step.items.map(spell)],
    ];
  },

  archiveArguments: (output, objects) => ["/NOLOGO", `/OUT:${output}`, ...objects],

  translateCompileFlags(flags, profile) {
    const [translated, untranslated]: string[][] = [[], []];
    for (const flag of parseCompileFlags(flags)) {
      if (flag.kind !== "other") {
        translated.push(flagPrefixes[flag.kind] + flag.value);
        continue;
      }
      const [name] = flag.words;
      const takenByClangCl = profile.cc === "clang_cl" && /^-(m|Xclang)/.test(name);
      (gnuOnlyFlag.test(name) && !takenByClangCl ? untranslated : translated).push(...flag.words);
    }
    return { translated, untranslated };
  },

  translateLinkFlags(flags) {
    const isForeign = ({ kind, value }: LinkItem) =>
      kind === "flag" ? !isMicrosoftLinkOption(value) && value[0] !== "@" : kind === "library" && value === "pthread";
    // Nim's own link commands go through cl, so sources put /link before the linker's options.
    const items = parseLinkFlags(flags.filter((flag) => !/^[-/]link$/.test(flag))).filter(
      ({ kind, value }) => kind !== "library" || !partsOfRuntime.has(value),
    );
    return {
      translated: items.filter((item) => !isForeign(item)),
      untranslated: items.filter(isForeign).map(({ kind, value }) => (kind === "library" ? `-l${value}` : value)),
    };
  },

  readDependencies(text, profile) {
    if (profile.cc !== "vcc") return readMakeRule(text);
    return (JSON.parse(text.replace(/^\ufeff/, "")) as { Data: { Includes?: string[] } }).Data.Includes ?? [];
  },

  // Without a byte-order mark, Microsoft's tools would read the file in the ANSI code page.
  responseFile: (args) => Buffer.from(`\ufeff${args.map(quoteForWindows).join(" ")}`, "utf16le"),
  staticLibraryName: (name) => `${name}.lib`,
  importLibraryName: (name) => `${name}.lib`,
};
