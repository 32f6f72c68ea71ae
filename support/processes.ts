import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { quoteForWindows } from "../targets/flags.ts";
import { onEarlyExit } from "./cleanup.ts";
import { errorCode, errorMessage, Failure } from "./failure.ts";
import { isFile } from "./files.ts";

export type Environment = Readonly<Record<string, string | undefined>>;

const onWindows = process.platform === "win32";

/** A variable of an environment. Windows ignores the case of the name. */
export function variableOf(environment: Environment, name: string): string | undefined {
  if (!onWindows) return environment[name];
  return Object.entries(environment).findLast(([key]) => key.toUpperCase() === name.toUpperCase())?.[1];
}

/** The folders of a list such as `PATH`. */
export function splitPathList(list = ""): string[] {
  const folders = list.split(path.delimiter).filter(Boolean);
  return onWindows ? folders.map((folder) => folder.replaceAll('"', "")) : folders;
}

function isExecutable(file: string): boolean {
  if (!isFile(file)) return false;
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Finds a program in `folders` as a shell would, with `PATHEXT` on Windows. A name with a folder is taken as it is. */
export function findProgram(name: string, folders = splitPathList(process.env.PATH)): string | undefined {
  let endings = [""];
  if (onWindows) {
    const known = splitPathList((process.env.PATHEXT || ".COM;.EXE;.BAT;.CMD").toLowerCase());
    if (!known.includes(path.extname(name).toLowerCase())) endings = known;
  }
  for (const folder of path.basename(name) === name ? folders : ["."]) {
    const found = endings.map((ending) => path.resolve(folder, name + ending)).find(isExecutable);
    if (found) return found;
  }
  return undefined;
}

/** Quotes one argument for a POSIX shell. */
export function quoteForShell(argument: string): string {
  return /^[\w@%+=:,./-]+$/.test(argument) ? argument : `'${argument.replaceAll("'", "'\\''")}'`;
}

/** A command as the user would type it on this machine. */
export function showCommand(command: readonly string[]): string {
  return command.map(onWindows ? quoteForWindows : quoteForShell).join(" ");
}

export interface RunOptions {
  readonly cwd?: string;
  /** Changes to this process's environment. */
  readonly env?: Environment;
  /** Windows only: the arguments are already quoted. */
  readonly verbatim?: boolean;
  /** The child uses this process's terminal, and nothing is captured. */
  readonly inherit?: boolean;
}

export interface Finished {
  /** Null if a signal ended the process. */
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
  readonly stdout: Buffer;
  readonly stderr: Buffer;
}

function mergedEnvironment(changes: Environment = {}): Environment {
  const changed = new Set(Object.keys(changes).map((name) => name.toUpperCase()));
  const kept = Object.entries(process.env).filter(([name]) => !onWindows || !changed.has(name.toUpperCase()));
  return { ...Object.fromEntries(kept), ...changes };
}

/** Only cmd.exe can run a batch file. It reads the line twice, so each of its special characters is escaped twice. */
function throughCommandInterpreter([program, ...rest]: readonly string[]): string[] {
  const escape = (text: string) => text.replace(/[()%!^"<>&|;, ]/g, "^$&");
  const line = [escape(program), ...rest.map((argument) => escape(escape(quoteForWindows(argument))))].join(" ");
  return [process.env.ComSpec ?? "cmd.exe", "/d", "/s", "/c", `"${line}"`];
}

function stop(child: ChildProcess, ownGroup: boolean): void {
  if (child.pid === undefined) return;
  if (onWindows) spawnSync("taskkill", ["/pid", `${child.pid}`, "/t", "/f"]);
  else process.kill(ownGroup ? -child.pid : child.pid);
}

/** Starts a program with no shell. If this process exits first, the program and its own children are stopped. */
export function startProcess(command: readonly string[], options: RunOptions = {}): ChildProcess {
  const isBatchFile = onWindows && /\.(bat|cmd)$/i.test(command[0]);
  const [program, ...rest] = isBatchFile ? throughCommandInterpreter(command) : command;
  const ownGroup = !onWindows && !options.inherit;
  const child = spawn(program, rest, {
    cwd: options.cwd,
    env: options.env && mergedEnvironment(options.env),
    stdio: options.inherit ? "inherit" : ["ignore", "pipe", "pipe"],
    detached: ownGroup,
    windowsHide: !options.inherit,
    windowsVerbatimArguments: isBatchFile || options.verbatim,
  });
  const forget = onEarlyExit(() => stop(child, ownGroup));
  child.on("close", forget);
  return child;
}

/** Waits for a started program, gathering its output. Only a program that could not start is an error. */
export function finishOf(child: ChildProcess, { keepStdout = true } = {}): Promise<Finished> {
  const [stdout, stderr]: Buffer[][] = [[], []];
  if (keepStdout) child.stdout?.on("data", (chunk: Buffer) => stdout.push(chunk));
  child.stderr?.on("data", (chunk: Buffer) => stderr.push(chunk));
  return new Promise((resolve, reject) => {
    child.on("error", (error) => {
      const reason = errorCode(error) === "ENOENT" ? "it, or its interpreter, was not found" : errorMessage(error);
      reject(new Failure(`cannot run '${child.spawnfile}': ${reason}`));
    });
    child.on("close", (code, signal) =>
      resolve({ code, signal, stdout: Buffer.concat(stdout), stderr: Buffer.concat(stderr) }),
    );
  });
}

export function runProcess(command: readonly string[], options: RunOptions = {}): Promise<Finished> {
  return finishOf(startProcess(command, options));
}

/** "exited with code 1" or "was killed by SIGSEGV". */
export function describeExit({ code, signal }: Finished): string {
  return signal ? `was killed by ${signal}` : `exited with code ${code}`;
}
