import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { command, execute, nimts, scratch, start, succeed, until, writeFiles } from "../support/nimts.js";

const build = ["c", "--nimcache:cache", "a.nim"];

/** A project that has been built once, and whose source has changed since. */
async function edited(t, files = {}) {
  const cwd = scratch(t, { "a.nim": 'echo "old"', ...files });
  await succeed(build, { cwd });
  writeFiles(cwd, { "a.nim": 'echo "new"' });
  const prints = async (text) => t.is((await execute([path.join(cwd, "a")])).stdout, `${text}\n`);
  const recovers = async () => {
    await prints("old");
    await succeed(build, { cwd });
    await prints("new");
    t.deepEqual(fs.readdirSync(cwd).sort(), ["a", "a.nim", "cache", ...Object.keys(files)].sort());
  };
  return { cwd, prints, recovers };
}

function isRunning(pid) {
  try {
    return !/^\d+ \(.*\) Z/.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

for (const [fault, flags, pattern] of [
  ["a C error", ["--passC:-include missing.h"], /the C compiler exited with code 1[^]*missing\.h/],
  ["a link error", ["--passL:-lmissing"], /the linker exited with code 1[^]*-lmissing/],
  ["a crashing C compiler", ["--launcher:./crash"], /the C compiler was killed by SIGSEGV/],
  ["a missing launcher", ["--launcher:absent-launcher"], /'absent-launcher' is not on PATH/],
  ["a full disk under the C compiler", ["--passC:-Wp,-MD,/dev/full"], /the disk is full/],
]) {
  test(`${fault} is reported, and leaves the earlier program`, async (t) => {
    const { cwd, recovers } = await edited(t, { crash: "#!/bin/sh\nulimit -c 0\nkill -SEGV $$\n" });
    const { code, output } = await nimts([...build, ...flags], { cwd });
    t.is(code, 1, output);
    t.regex(output, pattern);
    await recovers();
  });
}

test("a missing C compiler is named", async (t) => {
  const { code, output } = await nimts(build, { cwd: scratch(t, { "a.nim": "" }), env: { PATH: "/nowhere" } });
  t.is(code, 1);
  t.regex(output, /'gcc' is not on PATH\n.*apt-get install gcc/);
});

test("a disk that fills while the C is written is reported", async (t) => {
  const preload = `const fs = require("node:fs"), { writeFileSync } = fs;
    fs.writeFileSync = (file, data) => {
      writeFileSync(file, data.slice(0, 10));
      throw Object.assign(new Error("full"), { code: "ENOSPC" });
    };`;
  const { cwd, recovers } = await edited(t, { "full.cjs": preload });
  const { code, output } = await nimts(build, { cwd, env: { NODE_OPTIONS: "--require ./full.cjs" } });
  t.is(code, 1);
  t.regex(output, /cache.*: the disk is full/);
  await recovers();
});

for (const [signal, tool, flag] of [
  ["SIGINT", "C compiler", "--launcher"],
  ["SIGTERM", "C compiler", "--launcher"],
  ["SIGKILL", "C compiler", "--launcher"],
  ["SIGINT", "linker", "--gcc.linkerexe"],
  ["SIGKILL", "linker", "--gcc.linkerexe"],
]) {
  test(`after ${signal} during the ${tool}'s run, the next build is right`, async (t) => {
    // This stands in for a tool that has written half of its output, and has a child of its own.
    const slow = `#!/bin/sh
for word; do [ "$last" = -o ] && echo half > "$word"; last=$word; done
sleep 60 &
echo $! > pid
wait
`;
    const { cwd, recovers } = await edited(t, { slow, pid: "" });
    const { child, finished } = start([...command, ...build, `${flag}:./slow`], { cwd });
    const pid = () => Number(fs.readFileSync(path.join(cwd, "pid"), "utf8"));
    await until(pid);
    child.kill(signal);
    await finished;
    // No process can act on SIGKILL; a real compiler would end by itself.
    if (signal === "SIGKILL") process.kill(pid());
    await until(() => !isRunning(pid()), 10);
    await recovers();
  });
}

test("Ctrl-C stops compile-time code that never ends", async (t) => {
  const cwd = scratch(t, { "a.nim": 'static:\n  echo "looping"\n  while true: discard' });
  const { child, finished, outputSoFar } = start(
    [...command, "check", "--maxLoopIterationsVM:1_000_000_000_000", "a.nim"],
    { cwd },
  );
  await until(() => outputSoFar().includes("looping"));
  child.kill("SIGINT");
  t.is((await finished).signal, "SIGINT");
});

test("a cache whose files are damaged is built again", async (t) => {
  const cwd = scratch(t, { "a.nim": 'echo "right"' });
  const cache = path.join(cwd, "cache");
  await succeed(build, { cwd });
  for (const ending of [".o", ".c", ".json"]) {
    for (const file of fs
      .readdirSync(cache)
      .filter((name) => name.endsWith(ending))
      .map((name) => path.join(cache, name))) {
      fs.writeFileSync(file, Buffer.alloc(fs.statSync(file).size, "?"));
    }
    fs.writeFileSync(path.join(cwd, "a"), "damaged");
    await succeed(build, { cwd });
    t.is((await execute([path.join(cwd, "a")])).stdout, "right\n", ending);
  }
});

test("a cache that cannot be written to costs only a warning", async (t) => {
  const cwd = scratch(t, { "a.nim": 'echo "ran"', file: "" });
  const { stdout, stderr } = await succeed(["r", "a.nim"], { cwd, env: { NIMTS_HOME: path.join(cwd, "file/home") } });
  t.is(stdout, "ran\n");
  t.regex(stderr, /Warning: building without a cache/);
});

test("builds that share a cache at once each get their own program", async (t) => {
  const cwd = scratch(t, { "a.nim": "const n {.intdefine.} = 0\necho n" });
  const numbers = [1, 2, 3];
  await Promise.all(numbers.map((n) => start([...command, ...build, `-d:n=${n}`, `-o:a${n}`], { cwd }).finished));
  for (const n of numbers) t.is((await execute([path.join(cwd, `a${n}`)])).stdout, `${n}\n`);
});

test("a program that is running is replaced, and goes on", async (t) => {
  const cwd = scratch(t, {
    "a.nim": 'import std/os\necho "up"\nflushFile stdout\nwhile not fileExists("stop"): sleep 20',
  });
  await succeed(build, { cwd });
  const running = start([path.join(cwd, "a")], { cwd });
  await until(running.outputSoFar);
  await succeed(build, { cwd: writeFiles(cwd, { "a.nim": 'echo "new"' }) });
  t.is((await execute([path.join(cwd, "a")])).stdout, "new\n");
  writeFiles(cwd, { stop: "" });
  t.is((await running.finished).code, 0);
});

test("an .exe that Windows will not let go of is reported", async (t) => {
  const preload = `const fs = require("node:fs"), { renameSync } = fs;
    fs.renameSync = (from, to) => {
      if (to === process.cwd() + "/a") throw Object.assign(new Error("in use"), { code: "EPERM" });
      renameSync(from, to);
    };`;
  const { cwd, recovers } = await edited(t, { "busy.cjs": preload });
  const { code, output } = await nimts(build, { cwd, env: { NODE_OPTIONS: "--require ./busy.cjs" } });
  t.is(code, 1);
  t.regex(output, /close any program that uses the file/);
  await recovers();
});
