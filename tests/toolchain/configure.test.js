import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { Switch } from "../../compiler/options.ts";
import { fuzzConfig } from "../../scripts/fuzz/config.js";
import { Observations } from "../../toolchain/build/observations.ts";
import { parseCommandLine } from "../../toolchain/options/command-line.ts";
import { configure } from "../../toolchain/options/configure.ts";
import { Reporter } from "../../toolchain/reporter.ts";
import { isolated, scratch, succeed } from "../support/nimts.js";

Object.assign(process.env, isolated);

async function jobFor(t, args, files = {}) {
  const cwd = scratch(t, { "src/app.nim": "", ...files });
  const reporter = new Reporter(false);
  const job = await configure(
    { ...parseCommandLine([...args, "src/app"]), command: "c", cwd },
    new Observations(),
    reporter,
  );
  const relative = (file) => path.relative(cwd, file).replaceAll("\\", "/");
  return { ...job, relative, defines: Object.fromEntries(job.options.defines), messages: reporter.messages };
}

test("flags take Nim's spellings", async (t) => {
  const flags = [
    "-d:a",
    "--define=B_c=1",
    "--d:d:x=y",
    "-d",
    "e",
    "-u:e",
    "--Stack_Trace:OFF",
    "--gc:arc",
    "--hint[XY]:off",
  ];
  const { defines, options } = await jobFor(t, [...flags, "--warningAsError:Deprecated", "--excessiveStackTrace:off"]);
  t.deepEqual(defines, { a: "true", bc: "1", d: "x=y" });
  t.is(options.switches & Switch.StackTrace, 0);
  t.is(options.memory, "arc");
  t.deepEqual(Object.fromEntries(options.messages), { xy: "off", deprecated: "error" });
});

test("-d:release and -d:danger set defaults that named switches override", async (t) => {
  const release = await jobFor(t, ["-d:release"]);
  t.like(release.style, { optimize: "speed", strip: true });
  t.is(release.options.switches & (Switch.Checks | Switch.StackTrace), Switch.Checks);
  const danger = await jobFor(t, ["--boundChecks:on", "--opt:size", "-d:danger", "-g"]);
  t.is(danger.options.switches & Switch.Checks, Switch.BoundChecks);
  t.like(danger, { defines: { release: "true" }, style: { optimize: "size", strip: false } });
});

test("--mm:refc is taken as ORC, with a warning", async (t) => {
  const { options, messages } = await jobFor(t, ["--mm:refc"]);
  t.is(options.memory, "orc");
  t.like(messages, [{ severity: "warning", message: "--mm:refc is taken as --mm:orc" }]);
});

test("the output's name follows the target and the kind of app", async (t) => {
  for (const [flags, expected] of Object.entries({
    "--os:linux": "src/app",
    "-d:mingw": "src/app.exe",
    "-d:mingw -o:bin/tool": "bin/tool.exe",
    "-d:mingw --outdir:bin --app:lib": "bin/app.dll",
    "--cc:vcc --app:staticlib": "src/app.lib",
    "--os:linux --app:lib -o:bin/": "bin/libapp.so",
  })) {
    const { output, relative } = await jobFor(t, flags.split(" "));
    t.is(relative(output), expected);
  }
});

test("what follows the file goes to the program only if it is run", (t) => {
  t.like(parseCommandLine(["-r", "a.nim", "-d:x", "y"]), { file: "a.nim", programArguments: ["-d:x", "y"] });
  t.deepEqual(parseCommandLine(["a.nim", "-d:x"]).flags, [["d", "x"]]);
  t.throws(() => parseCommandLine(["a.nim", "y"]), { message: "unexpected argument 'y'" });
});

test("configuration files apply in Nim's order, and the command line wins", async (t) => {
  const files = {
    "nim.cfg": '-d:a=parent\n-d:b=parent\n-d:c=parent\n-d:d=parent\npassC = "-DP"\npath = "vendor"',
    "src/nim.cfg": "-d:b=folder -d:c=folder -d:d=folder",
    "src/app.nim.cfg": '--define:"c=file"\ndefine = "d=file"\n--path:"$projectDir/../more"',
  };
  const { defines, settings, options, relative } = await jobFor(t, ["-d:d=line", "--passC:-DL"], files);
  t.deepEqual(defines, { a: "parent", b: "folder", c: "file", d: "line" });
  t.deepEqual(settings.compileFlags, ["-DP", "-DL"]);
  t.deepEqual(options.searchPaths.map(relative), ["more", "vendor"]);
  t.deepEqual((await jobFor(t, ["--skipParentCfg", "--skipProjCfg"], files)).defines, {});
});

const conditional = `# größe
@if windows and not (vcc or clang_cl):
  -d:a=mingw  # a comment
  @if release: -d:b @end
@elif vcc:
  -d:a=vcc
@else:
  nonsense = 1
@end
gcc.options.always = "-DX" & " -DY"
gcc.options.always %= "\${gcc.options.always} -DZ"
hint[Name] = off
--warning:Other:off
@putenv "KEY" r"c:\\new"
`;

test("nim.cfg has conditions, settings and strings, however it was saved", async (t) => {
  const crlf = conditional.replaceAll("\n", "\r\n");
  const saved = [
    conditional.trim(),
    `\ufeff${crlf}`,
    Buffer.from(`\ufeff${crlf}`, "utf16le"),
    Buffer.from(crlf, "latin1"),
  ];
  for (const content of saved) {
    const { defines, settings } = await jobFor(t, ["-d:mingw", "-d:danger"], { "nim.cfg": content });
    t.like(defines, { a: "mingw", b: "true" });
    t.is(settings.variables.get("gcc.options.always"), "-DX -DY -DZ");
    t.deepEqual(Object.fromEntries(settings.messages), { name: "off", other: "off" });
    t.is(settings.environment.get("KEY"), "c:\\new");
  }
  t.deepEqual((await jobFor(t, ["--cc:vcc"], { "nim.cfg": conditional })).defines, { a: "vcc" });
});

test("a fault in nim.cfg is given with its line", async (t) => {
  for (const [text, message] of Object.entries({
    "--thraeds:on": "unknown option '--thraeds'",
    "opt = fast": "--opt takes one of none, speed, size, not 'fast'",
    "@if a:": "this @if has no @end",
    'path = "a': "the string has no closing quote",
    "path = “a”": "a curly quote cannot start a string",
  })) {
    t.like(await t.throwsAsync(jobFor(t, [], { "nim.cfg": `\n${text}` })), { message, place: { line: 2 } });
  }
});

test("a mutated nim.cfg is read or refused", async (t) => {
  const { accepted, rejected, failures } = await fuzzConfig({ runs: 2000, seed: 1 });
  t.deepEqual(failures, []);
  t.true(accepted > 0 && rejected > 0);
});

test("--path maps a prefix, but takes a drive letter as part of a path", async (t) => {
  const { options, relative } = await jobFor(t, ["--path:acme:vendor/acme", "--path:C:/libs"]);
  t.deepEqual(
    [...options.pathPrefixes].map(([prefix, place]) => [prefix, relative(place)]),
    [["acme", "vendor/acme"]],
  );
  t.regex(options.searchPaths[0], /C:.libs$/);
});

test("the newest version of each Nimble package is on the path", async (t) => {
  const names = ["a-1.9.0-ff", "a-1.10.0-00", "b-c-0.1.0-11", "d-#head-22", "d-3.0-33"];
  const files = Object.fromEntries(names.map((name) => [`nimbledeps/pkgs2/${name}/x.nim`, ""]));
  const { options } = await jobFor(t, [], files);
  t.deepEqual(
    options.searchPaths.map((folder) => path.basename(folder)),
    ["a-1.10.0-00", "b-c-0.1.0-11", "d-#head-22"],
  );
  const listed = await jobFor(t, [], { ...files, "nimble.paths": '--noNimblePath\n--path:"deps/x"\n' });
  t.deepEqual(listed.options.searchPaths.map(listed.relative), ["deps/x"]);
});

test("gcc.exe, gcc.linkerexe and gcc.path name the tools of a build", async (t) => {
  const logging = (name) => `#!/bin/sh\necho ${name} >> "$(dirname "$0")/log"\nexec gcc "$@"\n`;
  const cwd = scratch(t, {
    "a.nim": "echo 1",
    "nim.cfg": 'gcc.path = "tools"\ngcc.exe = "compiler"\ngcc.linkerexe = "linker"',
    "tools/compiler": logging("compiler"),
    "tools/linker": logging("linker"),
  });
  t.is((await succeed(["r", "a.nim"], { cwd })).output, "1\n");
  t.regex(fs.readFileSync(path.join(cwd, "tools/log"), "utf8"), /^(compiler\n)+linker\n$/);
});

test("a configured compiler that is missing, or is the host's, gets a warning", async (t) => {
  const outcome = async (args, setting) => {
    const { profile, messages, relative } = await jobFor(t, args, { "nim.cfg": setting, own: "#!/bin/sh" });
    return `${profile.tools.compiler.map((tool) => (path.isAbsolute(tool) ? relative(tool) : tool)).at(-1)}: ${messages.map(({ message }) => message)}`;
  };
  t.regex(await outcome([], "gcc.exe = absent"), /^gcc: .*'absent' was not found/);
  t.regex(await outcome(["-d:mingw"], "gcc.exe = ./own"), /^x86_64-w64-mingw32-gcc: .*amd64\.windows\.gcc\.exe would/);
  t.is(await outcome(["-d:mingw"], "amd64.windows.gcc.exe = ./own"), "own: ");
  t.is(await outcome(["--os:windows"], "gcc.exe = ./own"), "own: ");
  t.is(await outcome([], "clang.exe = absent"), "gcc: ");
});
