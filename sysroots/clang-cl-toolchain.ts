import path from "node:path";
import { Failure } from "../support/failure.ts";
import { installationRoot, isFile, namesIn, newestFirst } from "../support/files.ts";
import { type Environment, splitPathList } from "../support/processes.ts";
import type { Cpu, Profile } from "../targets/profile.ts";
import { type CToolchain, findAnyProgram, homeOfProgram, sysrootsOf, type ToolchainPolicy } from "./c-toolchain.ts";
import { NotInstalled, provide } from "./provide.ts";
import { environmentFor, programFolders } from "./store.ts";
import { visualStudioEnvironment } from "./visual-studio.ts";
import { readWindowsSdk, type SdkFolders } from "./windows-sdk.ts";

type Programs = Pick<CToolchain, "compiler" | "linker" | "archiver" | "env">;
type Sdk = Omit<CToolchain, keyof Programs> & { readonly flags: readonly string[] };

/** Debian has no import libraries for ARM64, but every 64-bit Windows exports the same names. */
const wineLibraryCpus: Record<Cpu, string> = { amd64: "x86_64", i386: "i386", arm64: "x86_64" };

/** What MinGW's driver links by default, so that a source needs no more `passL` here than there. */
const systemLibraries = ["kernel32", "user32", "advapi32", "shell32"];

function programsIn({ tools, triple }: Profile, folders: string[], env: Environment): Programs | undefined {
  const compiler = findAnyProgram(tools.compiler, folders);
  if (!compiler) return undefined;
  const home = homeOfProgram(compiler);
  const linker = findAnyProgram(tools.linker, [home, ...folders]);
  if (!linker) return undefined;
  const archiver = findAnyProgram(tools.archiver, [home]);
  return {
    compiler: [compiler, "--driver-mode=cl", `--target=${triple}`],
    linker: [linker],
    archiver: archiver ? [archiver] : [linker, "/lib"],
    env,
  };
}

function wineSdkIn(root: string, cpu: Cpu): Sdk | undefined {
  const under = (folders: string[], file: string) =>
    folders.map((folder) => path.join(root, folder)).find((folder) => isFile(path.join(folder, file)));
  const name = wineLibraryCpus[cpu];
  const headers = under(["usr/include/wine/wine", "usr/include/wine", "include/wine"], "windows/windows.h");
  const libraries = under(
    [`usr/lib/${name}-linux-gnu`, "usr/lib64", "usr/lib", "lib"].map((parent) => `${parent}/wine/${name}-windows`),
    "libucrtbase.a",
  );
  if (!headers || !libraries) return undefined;
  return {
    // Stack cookies need code from Microsoft's runtime. Wine 8 defines a function that clang has built in for ARM64.
    flags: ["/GS-", "/D_UCRT", ...(cpu === "arm64" ? ["/D_InterlockedCompareExchange128=wineCompareExchange128"] : [])],
    includeFolders: [path.join(headers, "msvcrt"), path.join(headers, "windows")],
    libraryFolders: [libraries],
    defaultLibraries: ["ucrtbase", ...systemLibraries, "ntdll", ...(cpu === "arm64" ? [] : ["uuid"])],
    startupSource: path.join(installationRoot, "sysroots/startup.c"),
    foreignImportLibraries: cpu === "arm64",
  };
}

function microsoftSdk(folders: SdkFolders): Sdk {
  const defaultLibraries = ["libcmt", "libvcruntime", "libucrt", "oldnames", "legacy_stdio_definitions", "uuid"];
  return {
    ...folders,
    flags: [],
    defaultLibraries: [...defaultLibraries, ...systemLibraries],
    headersIgnoreCase: true,
  };
}

async function findSdk(profile: Profile, policy: ToolchainPolicy): Promise<Sdk> {
  if (policy.winsysroot !== undefined) return microsoftSdk(readWindowsSdk(policy.winsysroot, profile.cpu));
  const inTree = (root: string) => wineSdkIn(root, profile.cpu);
  const onSystem = () => (process.platform === "win32" ? undefined : inTree("/"));
  const sdk = await provide(sysrootsOf(profile, "sdk"), policy, onSystem, inTree);
  if (sdk) return sdk;
  if (process.platform === "win32") {
    const { INCLUDE, LIB } = await visualStudioEnvironment(profile.cpu);
    return microsoftSdk({ includeFolders: splitPathList(INCLUDE), libraryFolders: splitPathList(LIB) });
  }
  throw new Failure(
    `the target ${profile.name} needs Windows headers and import libraries`,
    "install Wine's development files, or give Microsoft's SDK with --winsysroot=DIR",
  );
}

async function findPrograms(profile: Profile, policy: ToolchainPolicy): Promise<Programs> {
  const inSysroot = (root: string) => {
    const versions = newestFirst(namesIn(path.join(root, "usr/lib")).filter((name) => name.startsWith("llvm-")));
    const folders = [...versions.map((name) => path.join(root, "usr/lib", name, "bin")), ...programFolders(root)];
    return programsIn(profile, folders, environmentFor(root));
  };
  const onSystem = () => {
    const { PATH, ProgramFiles } = process.env;
    return programsIn(
      profile,
      [...splitPathList(PATH), ...(ProgramFiles ? [path.join(ProgramFiles, "LLVM/bin")] : [])],
      {},
    );
  };
  const programs =
    policy.sysroot === undefined
      ? await provide(sysrootsOf(profile, "programs"), policy, onSystem, inSysroot)
      : inSysroot(policy.sysroot);
  if (programs) return programs;
  throw new Failure(
    `the target ${profile.name} needs ${profile.tools.compiler[0]} and ${profile.tools.linker[0]}`,
    policy.sysroot === undefined ? "install LLVM, and put it on PATH" : `they are not in '${policy.sysroot}'`,
  );
}

/** clang-cl and lld-link, with Microsoft's SDK where there is one and with Wine's headers where not. */
export async function findClangClToolchain(profile: Profile, policy: ToolchainPolicy): Promise<CToolchain> {
  const [programs, sdk] = await Promise.allSettled([findPrograms(profile, policy), findSdk(profile, policy)]);
  if (programs.status === "rejected" || sdk.status === "rejected") {
    const errors = [programs, sdk].flatMap((result): unknown[] =>
      result.status === "rejected" ? [result.reason] : [],
    );
    const missing = errors.filter((error) => error instanceof NotInstalled).flatMap((error) => error.sysroots);
    throw errors.find((error) => !(error instanceof NotInstalled)) ?? new NotInstalled(missing);
  }
  const { flags, ...rest } = sdk.value;
  const headers = rest.includeFolders.map((folder) => `/imsvc${folder}`);
  return {
    ...programs.value,
    ...rest,
    compiler: [...programs.value.compiler, "/X", "/Zl", ...flags, ...headers],
    // Libraries are named in full, so that their case can be put right. 4217 is about importing what startup.c defines.
    linker: [...programs.value.linker, "/NODEFAULTLIB", ...(rest.startupSource ? ["/SAFESEH:NO", "/IGNORE:4217"] : [])],
  };
}
