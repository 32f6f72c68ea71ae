import path from "node:path";
import { Failure } from "../support/failure.ts";
import { isFile, isFolder, nimtsHome, readCachedJson, statusOf, writeCachedJson } from "../support/files.ts";
import { type Environment, findProgram, runProcess, splitPathList } from "../support/processes.ts";
import { microsoftCpuNames } from "../targets/msvc.ts";
import type { Cpu, Profile } from "../targets/profile.ts";
import { type CToolchain, findAnyProgram } from "./c-toolchain.ts";

/** What vcvarsall adds to the environment. */
interface Additions {
  readonly script: string;
  /** When the default toolset last changed, which an update of Visual Studio does. */
  readonly toolsetTime: number | undefined;
  readonly folders: Record<"PATH" | "INCLUDE" | "LIB", string[]>;
}

const vcvarsNames: Record<Cpu, string> = { amd64: "amd64", i386: "x86", arm64: "arm64" };
const installHint = 'install Visual Studio or its Build Tools, with the workload "Desktop development with C++"';

const toolsetTime = (script: string) => statusOf(path.join(script, "../Microsoft.VCToolsVersion.default.txt"))?.mtimeMs;

async function findScript(cpu: Cpu): Promise<string> {
  const installer = path.join(
    process.env["ProgramFiles(x86)"] ?? "C:/Program Files (x86)",
    "Microsoft Visual Studio/Installer",
  );
  const vswhere = findProgram("vswhere") ?? findProgram("vswhere", [installer]);
  if (!vswhere) throw new Failure("Visual Studio was not found: there is no vswhere.exe", installHint);
  const component = `Microsoft.VisualStudio.Component.VC.Tools.${cpu === "arm64" ? "ARM64" : "x86.x64"}`;
  const query = ["-latest", "-prerelease", "-products", "*", "-requires", component, "-property", "installationPath"];
  const folder = (await runProcess([vswhere, ...query, "-utf8"])).stdout.toString().trim();
  const script = path.join(folder, "VC/Auxiliary/Build/vcvarsall.bat");
  if (folder && isFile(script)) return script;
  throw new Failure(`no Visual Studio has the component ${component}`, installHint);
}

async function runScript(script: string, architecture: string): Promise<Additions> {
  // /u makes `set` write UTF-16. The path goes through a variable, since cmd.exe would expand a % in it.
  const line = `""%NIMTS_VCVARSALL%" ${architecture} >nul && set"`;
  const env = { NIMTS_VCVARSALL: script, VSCMD_SKIP_SENDTELEMETRY: "1", INCLUDE: undefined, LIB: undefined };
  const command = [process.env.ComSpec ?? "cmd.exe", "/d", "/u", "/s", "/c", line];
  const { stdout } = await runProcess(command, { env, verbatim: true });
  const text = stdout.toString(stdout.includes(0) ? "utf16le" : "utf8");
  const listed = (name: string) => splitPathList(new RegExp(`^${name}=(.*)$`, "im").exec(text)?.[1]);
  if (listed("INCLUDE").length === 0) {
    throw new Failure(`"${script}" ${architecture} did not set up the compiler`, "run it in cmd.exe to see why");
  }
  const before = new Set(splitPathList(process.env.PATH));
  const hasTools = (folder: string) => !before.has(folder) || isFile(path.join(folder, "cl.exe"));
  const folders = { PATH: listed("PATH").filter(hasTools), INCLUDE: listed("INCLUDE"), LIB: listed("LIB") };
  return { script, toolsetTime: toolsetTime(script), folders };
}

/** `PATH`, `INCLUDE` and `LIB` for Microsoft's tools: a developer prompt's as they are, or else vcvarsall's, cached. */
export async function visualStudioEnvironment(cpu: Cpu): Promise<Environment> {
  const { PATH, INCLUDE, LIB, VSCMD_ARG_TGT_ARCH = microsoftCpuNames[cpu] } = process.env;
  if (INCLUDE && LIB && VSCMD_ARG_TGT_ARCH === microsoftCpuNames[cpu] && findProgram("cl"))
    return { PATH, INCLUDE, LIB };

  const host = vcvarsNames[process.arch === "arm64" ? "arm64" : process.arch === "ia32" ? "i386" : "amd64"];
  const architecture = host === vcvarsNames[cpu] ? host : `${host}_${vcvarsNames[cpu]}`;
  const cache = path.join(nimtsHome(), "visual-studio", `${architecture}.json`);
  let additions = readCachedJson<Additions>(cache);
  const isCurrent = ({ script, toolsetTime: time, folders }: Additions) =>
    isFile(script) && time === toolsetTime(script) && folders.INCLUDE.slice(0, 1).every(isFolder);
  if (!additions || !isCurrent(additions)) {
    additions = await runScript(await findScript(cpu), architecture);
    writeCachedJson(cache, additions);
  }
  const { folders } = additions;
  return { PATH: [...folders.PATH, PATH].join(";"), INCLUDE: folders.INCLUDE.join(";"), LIB: folders.LIB.join(";") };
}

/** Microsoft's own cl, link and lib. */
export async function findVisualStudioToolchain(profile: Profile): Promise<CToolchain> {
  if (process.platform !== "win32") {
    throw new Failure(
      `the target ${profile.name} needs Visual Studio's cl.exe, which runs only on Windows`,
      "clang-cl builds for the same ABI here: use --cc:clang_cl, or a clang-cl target such as --target=win64-clang-cl",
    );
  }
  const env = await visualStudioEnvironment(profile.cpu);
  const compiler = findAnyProgram(profile.tools.compiler, splitPathList(env.PATH));
  if (!compiler) throw new Failure(`Visual Studio has no ${profile.tools.compiler[0]} for ${profile.cpu}`, installHint);
  // Git for Windows puts another link.exe on PATH.
  const beside = (names: readonly string[]) => [
    findAnyProgram(names, [path.dirname(compiler), ...splitPathList(env.PATH)]) ?? names[0],
  ];
  return {
    compiler: [compiler],
    linker: beside(profile.tools.linker),
    archiver: beside(profile.tools.archiver),
    env,
    includeFolders: splitPathList(env.INCLUDE),
    libraryFolders: splitPathList(env.LIB),
    defaultLibraries: ["legacy_stdio_definitions", "kernel32", "user32", "advapi32", "shell32"],
  };
}
