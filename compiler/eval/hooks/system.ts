import path from "node:path";
import { CompileError, fail } from "../../diagnostics/diagnostic.ts";
import type { ProcessResult } from "../../host.ts";
import { floatText } from "../../syntax/literal-text.ts";
import { fromByteString, toByteString, type ByteString } from "../../syntax/source.ts";
import type { Hook, Machine } from "../machine.ts";
import type { Site } from "../runtime/faults.ts";
import type { Integer } from "../runtime/integers.ts";
import type { Fields } from "../runtime/procedures.ts";
import { float32Text, formatFloat, parseFloatText } from "./float-text.ts";

const decode = (bytes: Uint8Array): ByteString =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");

/** The ordinals of `PathComponent`. The kind of a link follows that of its target. */
const componentOf = { file: 0, directory: 2 };

/** What compile-time code may do with files, processes, the clock and the build's settings. */
export function systemHooks(machine: Machine): Record<string, Hook> {
  const { host, options } = machine.services;
  const isWindows = host.platform === "windows";
  const paths = isWindows ? path.win32 : path.posix;
  let currentDirectory = host.currentDirectory;
  /** Code that builds for Windows joins paths with backslashes, whatever the host is. */
  const resolve = (name: ByteString, folder = currentDirectory): string =>
    paths.resolve(folder, fromByteString(name).replaceAll("\\", "/"));
  const folderOf = (site: Site): string => paths.dirname(machine.positionOf(site).file.path);
  const readFile = (file: string): Uint8Array | undefined =>
    host.entryKind(file) === "file" ? host.readFile(file) : undefined;
  const started = host.now();
  const now = (): number => {
    machine.services.noteClock();
    return host.now();
  };

  /** What `putEnv` and `delEnv` have changed. */
  const environment = new Map<ByteString, ByteString | undefined>();
  function variable(name: ByteString): ByteString | undefined {
    if (environment.has(name)) return environment.get(name);
    const value = host.environmentVariable(fromByteString(name));
    return value && toByteString(value);
  }

  function setting([name, value]: [ByteString, ByteString | undefined]): ByteString {
    if (isWindows) return `set "${name}=${value ?? ""}" & `;
    const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
    return value === undefined ? `unset ${quote(name)}; ` : `export ${quote(`${name}=${value}`)}; `;
  }

  const results = new Map<string, ProcessResult>();
  function execute(folder: string, command: ByteString, input: ByteString, cache: ByteString): ProcessResult {
    const key = JSON.stringify([folder, command, input, cache]);
    let result = cache === "" ? undefined : results.get(key);
    if (!result) {
      const line = fromByteString([...environment].map(setting).join("") + command);
      const { output, exitCode } = host.runCommand(line, input, folder);
      results.set(key, (result = { output: output.replaceAll("\r\n", "\n").replace(/\n$/, ""), exitCode }));
    }
    return result;
  }

  function changing(site: Site, exception: string, message: ByteString, change: () => void): void {
    try {
      change();
    } catch (error) {
      if (!(error instanceof Error && "code" in error)) throw error;
      machine.raise(site, exception, message);
    }
  }

  function findExecutable(name: ByteString): ByteString {
    const folders = /[\\/]/.test(name) ? [""] : (variable("PATH") ?? "").split(paths.delimiter);
    const suffixes = isWindows ? ["", ".exe", ".cmd", ".bat"] : [""];
    const candidates = folders.flatMap((folder) => suffixes.map((suffix) => resolve(name + suffix, resolve(folder))));
    return toByteString(candidates.find((file) => host.entryKind(file) === "file") ?? "");
  }

  const settings: Record<string, string | undefined> = {
    projectFull: options.mainFile,
    projectPath: paths.dirname(options.mainFile),
    projectName: paths.parse(options.mainFile).name,
    libPath: options.libraryDirectory,
    backend: "c",
    mm: options.memory,
    gc: options.memory,
    searchPaths: options.searchPaths.join("\n"),
    ...Object.fromEntries(options.settings),
  };
  const querySetting = (name: string): ByteString => toByteString(settings[name] ?? "");

  return {
    staticRead(site, name: ByteString) {
      for (const folder of [folderOf(site), ...options.searchPaths]) {
        const content = readFile(resolve(name, folder));
        if (content) return decode(content);
      }
      return fail(machine.positionOf(site), `cannot open file: ${name}`);
    },
    staticExec: (site, command: ByteString, input = "", cache = "") =>
      execute(folderOf(site), command, input, cache).output,
    gorgeEx(site, command: ByteString, input = "", cache = "") {
      const { output, exitCode } = execute(folderOf(site), command, input, cache);
      return [output, exitCode];
    },
    readFile: (site, name: ByteString) =>
      decode(readFile(resolve(name)) ?? machine.raise(site, "IOError", `cannot open: ${name}`)),
    writeFile: (site, name: ByteString, content: ByteString | number[]) =>
      changing(site, "IOError", `cannot open: ${name}`, () =>
        host.writeFile(
          resolve(name),
          typeof content === "string" ? Buffer.from(content, "latin1") : Buffer.from(content),
        ),
      ),
    createDir: (site, name: ByteString) =>
      changing(site, "OSError", `cannot create the directory: ${name}`, () => host.createDirectory(resolve(name))),
    fileExists: (_, name: ByteString) => name !== "" && host.entryKind(resolve(name)) === "file",
    dirExists: (_, name: ByteString) => name !== "" && host.entryKind(resolve(name)) === "directory",
    listDir(_, name: ByteString) {
      if (host.entryKind(resolve(name)) !== "directory") return [];
      const folder = host.realPath(resolve(name));
      return (host.listDirectory(folder) ?? []).map((entry) => {
        const file = paths.join(folder, entry);
        const kind = host.entryKind(file);
        const isLink = kind === undefined || host.realPath(file) !== file;
        return [componentOf[kind ?? "file"] + Number(isLink), toByteString(entry)];
      });
    },
    getCurrentDir: () => toByteString(currentDirectory),
    setCurrentDir(site, name: ByteString) {
      if (host.entryKind(resolve(name)) !== "directory") machine.raise(site, "OSError", `no such directory: ${name}`);
      currentDirectory = resolve(name);
    },
    runCommand(_, command: ByteString, input: ByteString) {
      const { output, exitCode } = execute(currentDirectory, command, input, "");
      return [output, exitCode];
    },
    getCurrentCompilerExe: () => querySetting("compilerExe"),
    findExe: (_, name: ByteString) => findExecutable(name),
    getEnv: (_, name: ByteString, fallback = "") => variable(name) ?? fallback,
    existsEnv: (_, name: ByteString) => variable(name) !== undefined,
    putEnv: (_, name: ByteString, value: ByteString) => void environment.set(name, value),
    delEnv: (_, name: ByteString) => void environment.set(name, undefined),
    envAssignments() {
      const { output } = execute(currentDirectory, isWindows ? "set" : "env -0", "", "");
      return output.split(isWindows ? "\n" : "\0").filter((assignment) => assignment !== "");
    },
    cpuTime: () => (now() - started) / 1000,
    epochTime: () => now() / 1000,
    intToString: (_, value: Integer) => String(value),
    floatToString: (_, value: number) => floatText(value),
    float32ToString: (_, value: number) => float32Text(value),
    parseFloat: (_, text: ByteString) => parseFloatText(text),
    formatFloat: (_, value: number, mode: number, precision: number) =>
      formatFloat(value, String.fromCharCode(mode), precision),
    getCurrentException: () => machine.exception,
    setCurrentException: (_, exception: Fields | null) => void (machine.exception = exception),
    quit(site, code = 0) {
      throw new CompileError(
        machine.userPosition(site),
        `compile-time code called 'quit' with the code ${code}`,
        [],
        true,
      );
    },
    querySetting: (_, name: string) => querySetting(name),
    querySettingSeq: (_, name: string) =>
      querySetting(name)
        .split("\n")
        .filter((item) => item !== ""),
    writeOutput: (_, text: ByteString) => host.print(text),
  };
}
