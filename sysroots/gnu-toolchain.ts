import path from "node:path";
import { Failure } from "../support/failure.ts";
import { isFile } from "../support/files.ts";
import { type Environment, splitPathList } from "../support/processes.ts";
import type { Profile } from "../targets/profile.ts";
import { type CToolchain, findAnyProgram, homeOfProgram, sysrootsOf, type ToolchainPolicy } from "./c-toolchain.ts";
import { provide } from "./provide.ts";
import { environmentFor, programFolders } from "./store.ts";

function toolchainIn(profile: Profile, folders: string[], env: Environment): CToolchain | undefined {
  const compiler = findAnyProgram(profile.tools.compiler, folders);
  if (!compiler) return undefined;
  const home = homeOfProgram(compiler);
  // The layouts of Debian, Fedora, and MSYS2 or llvm-mingw. Asking the compiler would cost a process for each build.
  const prefixes = [profile.triple, `${profile.triple}/sys-root/mingw`, "."].map((name) => path.join(home, "..", name));
  const holding = (folder: string, file: string) =>
    profile.os === "windows"
      ? prefixes.map((prefix) => path.join(prefix, folder)).filter((found) => isFile(path.join(found, file)))
      : [];
  const find = (names: readonly string[]) => (names.length > 0 ? findAnyProgram(names, [home, ...folders]) : undefined);
  return {
    compiler: [compiler],
    linker: [find(profile.tools.linker) ?? compiler],
    archiver: [find(profile.tools.archiver) ?? "ar"],
    env,
    includeFolders: holding("include", "windows.h"),
    libraryFolders: holding("lib", "libkernel32.a"),
    defaultLibraries: [],
  };
}

/** gcc or clang with its own headers and libraries: the system's, or a MinGW. */
export async function findGnuToolchain(profile: Profile, policy: ToolchainPolicy): Promise<CToolchain> {
  const wanted = profile.tools.compiler.map((name) => `'${name}'`).join(" or ");
  const inSysroot = (root: string) => toolchainIn(profile, programFolders(root), environmentFor(root));
  if (policy.sysroot !== undefined) {
    const found = inSysroot(policy.sysroot);
    if (found) return found;
    throw new Failure(`there is no ${wanted} in bin/ or usr/bin/ of '${policy.sysroot}'`, "check --sysroot");
  }
  if (profile.os === "linux" && process.platform !== "linux") {
    throw new Failure(
      `the target ${profile.name} needs a Linux host`,
      "choose another with --target; see: nimts targets",
    );
  }
  const onSystem = () => toolchainIn(profile, splitPathList(process.env.PATH), {});
  const found = await provide(sysrootsOf(profile, "programs"), policy, onSystem, inSysroot);
  if (found) return found;
  throw new Failure(
    `the target ${profile.name} needs a C compiler, and ${wanted} is not on PATH`,
    profile.os === "linux"
      ? `install it; on Debian: apt-get install ${profile.cc} libc6-dev`
      : "install it, and put it on PATH",
  );
}
