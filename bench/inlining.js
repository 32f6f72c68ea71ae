// Times `smallcalls` under each `--stacktrace` mode, and `jsontext` with and without a profile, on Linux.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const nimts = process.env.NIMTS ?? path.join(import.meta.dirname, "../bin/nimts.js");
const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "nimts-inlining-"));
const runs = 5;

/** Processor time of all ended child processes. Unlike elapsed time, it says little about what else the machine does. */
function childSeconds() {
  const fields = fs.readFileSync("/proc/self/stat", "utf8").split(") ")[1].split(" ");
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

/** Returns a function that runs the program, checks what it prints, and gives its time. */
function build(name, flags) {
  const source = path.join(import.meta.dirname, `${name}.nim`);
  execFileSync(process.execPath, [nimts, "c", "--hints:off", "--nimcache:cache", "-o:program", ...flags, source], {
    cwd,
  });
  const expected = fs.readFileSync(source.replace(/nim$/, "out"), "utf8");
  return () => {
    const start = childSeconds();
    if (execFileSync("./program", { cwd, encoding: "utf8" }) !== expected)
      throw new Error(`${name} printed something else`);
    return childSeconds() - start;
  };
}

function report(name, ...flags) {
  const times = Array.from({ length: runs }, build(name, flags)).sort((a, b) => a - b);
  console.log(`${times[runs >> 1].toFixed(2)} s  ${name} ${flags.join(" ")}`);
}

try {
  for (const mode of ["off", "noinline", "inline", "native"]) report("smallcalls", `--stacktrace:${mode}`);
  build("jsontext", ["--pgo:generate"])();
  for (const mode of [[], ["-d:release"]]) {
    report("jsontext", ...mode);
    report("jsontext", ...mode, "--pgo:use=jsontext.nimprofile");
  }
} finally {
  fs.rmSync(cwd, { recursive: true });
}
