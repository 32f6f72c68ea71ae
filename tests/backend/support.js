import fs from "node:fs";
import path from "node:path";
import { succeed } from "../support/nimts.js";
import { runProgram } from "../support/wine.js";

/** The C files that `app.nim` in a folder becomes, by name. */
export async function generatedC(cwd, ...flags) {
  const cache = fs.mkdtempSync(path.join(cwd, "cache-"));
  await succeed(["c", "--compileOnly", `--nimcache:${cache}`, ...flags, "app.nim"], { cwd });
  const names = fs.readdirSync(cache).filter((name) => /\.(c|ir)$/.test(name));
  return Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(cache, name), "latin1")]));
}

/** Builds and runs `app.nim` in a folder. `messages` is what the compiler printed. */
export async function buildAndRun(cwd, target, ...flags) {
  const program = path.join(cwd, target.startsWith("win") ? "app.exe" : "app");
  const built = await succeed(["c", `--target=${target}`, "--nimcache:cache", `-o:${program}`, ...flags, "app.nim"], {
    cwd,
  });
  return { ...(await runProgram(target, [program], { cwd })), messages: built.output };
}
