import fs from "node:fs";
import path from "node:path";
import { check } from "../../compiler/index.ts";
import { defaultLimits, Switch } from "../../compiler/options.ts";
import { bundledProfile } from "../../targets/bundled.ts";

const libraryDirectory = path.resolve(import.meta.dirname, "../../stdlib");
const project = path.resolve("/project");

/** A host whose project lives in memory. Only the bundled library is read from the disk, and no command is run. */
export function memoryHost(files) {
  const sources = new Map(Object.entries(files).map(([name, text]) => [path.join(project, name), Buffer.from(text)]));
  const onDisk = (file) => file.startsWith(libraryDirectory) && fs.existsSync(file);
  return {
    platform: process.platform === "win32" ? "windows" : "posix",
    currentDirectory: project,
    readFile: (file) => sources.get(file) ?? (onDisk(file) ? fs.readFileSync(file) : undefined),
    entryKind: (file) => (sources.has(file) || (onDisk(file) && fs.statSync(file).isFile()) ? "file" : undefined),
    listDirectory: (folder) => (onDisk(folder) ? fs.readdirSync(folder) : undefined),
    writeFile: (file, content) => void sources.set(file, content),
    createDirectory: () => {},
    runCommand: () => ({ output: "", exitCode: 127 }),
    realPath: (file) => file,
    environmentVariable: () => undefined,
    print: () => {},
    now: Date.now,
  };
}

/** The options of a plain build of `app.nim`, with some changed. */
export function optionsWith(changes) {
  return {
    mainFile: path.join(project, "app.nim"),
    target: bundledProfile("linux64-gcc"),
    libraryDirectory,
    searchPaths: [],
    pathPrefixes: new Map(),
    implicitImports: [],
    implicitIncludes: [],
    defines: new Map(),
    switches: Switch.Checks | Switch.Warnings | Switch.Patterns,
    experimental: [],
    memory: "orc",
    threads: true,
    panics: false,
    app: "console",
    stackTrace: "noinline",
    messages: new Map(),
    settings: new Map(),
    limits: defaultLimits,
    ...changes,
  };
}

/** Checks `app.nim`, and gives each diagnostic as `line: message` with its notes on further lines. */
export function diagnose(files, options = {}) {
  const host = memoryHost(typeof files === "string" ? { "app.nim": files } : files);
  const { diagnostics } = check(optionsWith(options), host);
  return diagnostics.map(({ position, message, notes }) => [`${position.line}: ${message}`, ...notes].join("\n"));
}

export const inProject = (name) => path.join(project, name);
