import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const root = path.resolve(import.meta.dirname, "../..");

/** The command under test: this checkout's, or the script that NIMTS names. */
export const command = [process.execPath, process.env.NIMTS ?? path.join(root, "bin/nimts.js")];

const temporary = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "nimts-test-")));
process.on("exit", () => fs.rmSync(temporary, { recursive: true, force: true, maxRetries: 3 }));

/** Keeps a test from the user's own caches, configuration and packages. */
export const isolated = {
  NIMTS_HOME: path.join(temporary, "home"),
  XDG_CONFIG_HOME: path.join(temporary, "config"),
  NIMBLE_DIR: path.join(temporary, "nimble"),
  NO_COLOR: "1",
};

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content, { mode: String(content).startsWith("#!") ? 0o755 : 0o644 });
  }
  return folder;
}

/** A new folder with these files, by relative path. It is removed when the test ends. */
export function scratch(t, files = {}) {
  const folder = fs.mkdtempSync(path.join(temporary, "case-"));
  t.teardown(() => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return writeFiles(folder, files);
}

/** Starts a program. `finished` gives its exit code, each stream, and `output`, both in order, with LF line ends. */
export function start([program, ...args], { cwd, env, input = "", seconds = 180 } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...isolated, ...env }, timeout: seconds * 1000 });
  const chunks = { stdout: [], stderr: [], output: [] };
  for (const name of ["stdout", "stderr"]) {
    child[name].on("data", (chunk) => [name, "output"].forEach((key) => chunks[key].push(chunk)));
  }
  child.stdin.on("error", () => {}).end(input);
  const text = (name) => Buffer.concat(chunks[name]).toString().replaceAll("\r\n", "\n");
  const finished = new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (code, signal) =>
      resolve({ code, signal, stdout: text("stdout"), stderr: text("stderr"), output: text("output") }),
    );
  });
  return { child, finished, outputSoFar: () => text("output") };
}

let freeSlots = os.availableParallelism();
const waiting = [];

/** Runs a program to its end. ava starts all of a file's tests at once, so they queue here for a processor. */
export async function execute(commandLine, options) {
  if (freeSlots > 0) freeSlots--;
  else await new Promise((resolve) => waiting.unshift(resolve));
  try {
    return await start(commandLine, options).finished;
  } finally {
    // The latest to wait goes first, so that tests finish one after another and not all at the end.
    setImmediate(() => (waiting.length > 0 ? waiting.shift()() : freeSlots++));
  }
}

export const nimts = (args, options) => execute([...command, ...args], options);

/** Runs nimts, and throws with its output unless it succeeds. */
export async function succeed(args, options) {
  const result = await nimts(args, options);
  if (result.code !== 0) throw new Error(`nimts ${args.join(" ")} exited with ${result.code}:\n${result.output}`);
  return result;
}

/** Waits for a condition that another process brings about. */
export async function until(condition, seconds = 120) {
  for (const deadline = Date.now() + seconds * 1000; !condition();) {
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 25));
  }
}
