import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { execute, nimts, root, scratch, succeed } from "../support/nimts.js";
import { runProgram, wine } from "../support/wine.js";

const both = ["win64-mingw", "win64-clang-cl"];
const inspect = async (file, ...what) => (await execute(["llvm-readobj", ...what, file])).stdout;
const importedDlls = async (file) =>
  [...(await inspect(file, "--coff-imports")).matchAll(/Name: (.*)/g)].map(([, name]) => name);

const library = `proc joined(n: cint): cint {.exportc, dynlib, stdcall.} =
  var parts: seq[string]
  for i in 1 .. n: parts.add $i
  for part in parts: result += cint(part.len)
`;

for (const [maker, user] of [both, both.toReversed()]) {
  test(`a DLL from ${maker} is loaded by, and linked into, a program from ${user}`, async (t) => {
    const cwd = scratch(t, {
      "sample.nim": library,
      "loads.nim": 'proc joined(n: cint): cint {.importc, stdcall, dynlib: "sample.dll".}\necho joined(12)',
      "links.nim": '{.passL: "-L. -lsample".}\nproc joined(n: cint): cint {.importc, stdcall.}\necho joined(12)',
    });
    await succeed(["c", `--target:${maker}`, "--app:lib", "sample.nim"], { cwd });
    for (const name of ["loads", "links"]) {
      await succeed(["c", `--target:${user}`, name], { cwd });
      t.is((await wine([`${name}.exe`], { cwd })).output, "15\n");
    }
  });
}

const wineLibrary = (name) => `/usr/lib/x86_64-linux-gnu/wine/x86_64-windows/lib${name}.a`;

/** Each builds main.c with the library `sample`, without nimts. */
const cCommands = {
  "linux64-gcc": ["gcc", "main.c", "-L.", "-lsample", "-o", "host.exe"],
  "win64-mingw": ["x86_64-w64-mingw32-gcc", "main.c", "-L.", "-lsample", "-o", "host.exe"],
  "win64-clang-cl": [
    ...[
      "clang",
      "--driver-mode=cl",
      "-fuse-ld=lld",
      "/GS-",
      "/Zl",
      "/Fehost.exe",
      "main.c",
      `/Tc${root}/sysroots/startup.c`,
    ],
    ...["/link", "sample.lib", ...["ucrtbase", "kernel32", "ntdll"].map(wineLibrary)],
  ],
};

for (const target of [...both, "linux64-gcc"]) {
  test(`a static library from ${target} links into a C program`, async (t) => {
    const cwd = scratch(t, {
      "sample.nim": "proc twice(n: cint): cint {.exportc, cdecl.} = n * 2",
      "main.c":
        'int printf(const char *, ...);\nvoid NimMain(void);\nint twice(int);\nint main(void) { NimMain(); printf("%d\\n", twice(21)); }',
    });
    await succeed(["c", `--target:${target}`, "--app:staticlib", "sample.nim"], { cwd });
    const linked = await execute(cCommands[target], { cwd });
    t.is(linked.code, 0, linked.output);
    t.is((await runProgram(target, [path.join(cwd, "host.exe")])).output, "42\n");
  });

  test(`${target} builds in a folder with an awkward name, and with a long command line`, async (t) => {
    const folder = "größe 日本 $HOME %PATH% it's a,b #1";
    const cwd = path.join(
      scratch(t, {
        [`${folder}/a.nim`]: '{.compile: "b.c".}\nproc b(): cint {.importc.}\necho b()',
        [`${folder}/b.c`]: '#include "b.h"',
        [`${folder}/b.h`]: "int b(void) { return sizeof(TEXT); }",
      }),
      folder,
    );
    const flags = [
      `--passC:-DTEXT=\\"${"x".repeat(9000)}\\"`,
      `--passL:${"-L. ".repeat(200)}`,
      "--nimcache:cache",
      "-o:a.exe",
    ];
    await succeed(["c", `--target:${target}`, ...flags, "a.nim"], { cwd });
    t.is((await runProgram(target, [path.join(cwd, "a.exe")])).output, "9001\n");
    t.regex((await succeed(["c", `--target:${target}`, ...flags, "a.nim"], { cwd })).stderr, /is up to date/);
  });
}

for (const target of both) {
  test(`a GUI program from ${target} has its subsystem, ASLR and DEP, and needs only system DLLs`, async (t) => {
    const cwd = scratch(t, {
      "a.nim": 'var worker: Thread[void]\ncreateThread(worker, proc () = writeFile("out", "x"))\njoinThread worker',
    });
    await succeed(["c", `--target:${target}`, "--app:gui", "a.nim"], { cwd });
    const program = path.join(cwd, "a.exe");
    const headers = await inspect(program, "--file-headers");
    for (const name of ["SUBSYSTEM_WINDOWS_GUI", "DYNAMIC_BASE", "NX_COMPAT", "HIGH_ENTROPY_VA"])
      t.true(headers.includes(name), name);
    for (const name of await importedDlls(program))
      t.regex(name, /^(kernel32|ntdll|msvcrt|ucrtbase|shell32|user32)\.dll$/i);
    t.is((await wine([program], { cwd })).code, 0);
    t.true(fs.existsSync(path.join(cwd, "out")));
    t.is(fs.existsSync(path.join(cwd, "a.pdb")), target === "win64-clang-cl");
  });

  test(`a release build for ${target} is the same bytes from another folder at another time`, async (t) => {
    const files = { "report.nim": fs.readFileSync(path.join(root, "bench/report.nim")) };
    const builds = [];
    for (const cwd of [scratch(t, files), scratch(t, files)]) {
      await succeed(["c", `--target:${target}`, "-d:release", "report.nim"], { cwd });
      builds.push(fs.readFileSync(path.join(cwd, "report.exe")));
      t.false(builds.at(-1).includes(root));
      await new Promise((resolve) => setTimeout(resolve, 1100));
    }
    t.true(builds[0].equals(builds[1]));
  });

  test(`${target} finds headers in any case, at any depth, and reports a foreign flag`, async (t) => {
    const cwd = scratch(t, {
      "a.nim":
        '{.passC: "/EHsc -fno-plt".}\nvar answer {.importc: "ANSWER", header: "Inc/Outer.h".}: cint\necho answer',
      "inc/outer.h": '#include "..\\Other\\INNER.h"\n#include <Sys\\Types.h>',
      "other/inner.h": "#define ANSWER 42",
    });
    const { stderr } = await succeed(["c", `--target:${target}`, "a.nim"], { cwd });
    t.regex(stderr, /a\.nim\(1, \d+\) Warning: .* has no equivalent of '(\/EHsc|-fno-plt)'/);
    t.is((await wine(["a.exe"], { cwd })).output, "42\n");
  });
}

test("two files that differ only in case are an error that names both", async (t) => {
  const cwd = scratch(t, { "a.nim": '{.compile: "B.C".}', "b.c": "", "B.c": "" });
  const { code, output } = await nimts(["c", "-d:mingw", "a.nim"], { cwd });
  t.is(code, 1);
  t.regex(output, /a\.nim\(1, \d+\) Error: ambiguous file name: '.*B\.c' and '.*b\.c'/);
});

// These cannot run here. win32-clang-cl downloads its import libraries from apt's sources.
for (const [target, machine] of Object.entries({
  "win32-mingw": "I386",
  "win32-clang-cl": "I386",
  "winarm64-clang-cl": "ARM64",
})) {
  test(`${target} links a program, and a DLL with plain export names`, async (t) => {
    const cwd = scratch(t, {
      "sample.nim": library,
      "a.nim":
        '{.passL: "-L. -lsample".}\nproc joined(n: cint): cint {.importc, stdcall.}\necho joined(2).int64 div 3, 1.5',
    });
    await succeed(["c", `--target:${target}`, "--app:lib", "sample.nim"], { cwd });
    await succeed(["c", `--target:${target}`, "a.nim"], { cwd });
    const exported = await inspect(path.join(cwd, "sample.dll"), "--coff-exports");
    t.regex(exported, /Name: joined\n/);
    const program = await inspect(path.join(cwd, "a.exe"), "--file-headers", "--coff-imports");
    t.true(program.includes(`IMAGE_FILE_MACHINE_${machine}`));
    t.true(exported.includes(`Name: ${/Symbol: (\S*joined\S*)/.exec(program)[1]}\n`));
  });
}

test("the commands written for cl are accepted by clang-cl", async (t) => {
  const cwd = scratch(t, { "report.nim": fs.readFileSync(path.join(root, "bench/report.nim")) });
  await succeed(["c", "--target:win64-msvc", "--compileOnly", "--nimcache:cache", "report.nim"], { cwd });
  const entries = JSON.parse(fs.readFileSync(path.join(cwd, "cache/compile_commands.json"), "utf8"));
  t.true(entries.length > 0);
  for (const {
    arguments: [program, ...args],
    directory,
    output,
  } of entries) {
    t.is(program, "cl");
    // clang-cl does not have /sourceDependencies, and would take its value for a source.
    const known = args.toSpliced(args.indexOf("/sourceDependencies"), 2).filter((flag) => flag !== "/w");
    const strict = ["-Wno-everything", "-Werror=unknown-argument", "-Werror=unused-command-line-argument"];
    const headers = ["/D_UCRT", "/imsvc/usr/include/wine/wine/msvcrt", "/imsvc/usr/include/wine/wine/windows"];
    const result = await execute(["clang", "--driver-mode=cl", ...strict, ...headers, ...known], { cwd: directory });
    t.is(result.code, 0, result.output);
    t.true(fs.existsSync(output));
  }
});

const layouts = {
  "Visual Studio": (version) => ({
    runtime: `VC/Tools/MSVC/14.${version}.1`,
    headers: `Windows Kits/10/Include/10.0.${version}.0`,
    libraries: `Windows Kits/10/Lib/10.0.${version}.0`,
    cpu: "x64",
  }),
  xwin: () => ({ runtime: "crt", headers: "sdk/include", libraries: "sdk/lib", cpu: "x86_64" }),
};

for (const [name, layout] of Object.entries(layouts)) {
  test(`--winsysroot takes an SDK in the layout of ${name}`, async (t) => {
    // Microsoft's files cannot be had here, so Wine's stand in under Microsoft's names.
    const { runtime, headers, libraries, cpu } = layout(40);
    const cwd = scratch(t, {
      [`sdk/${layout(9).runtime}/include/other.h`]: "",
      [`sdk/${runtime}/include/other.h`]: "",
      [`sdk/${headers}/um/Outer.h`]: "#define _UCRT\n#include <INNER.h>",
      [`sdk/${headers}/shared/Inner.h`]: "#define ANSWER 42",
      [`sdk/${runtime}/lib/${cpu}/empty`]: "",
      [`sdk/${libraries}/ucrt/${cpu}/empty`]: "",
      [`sdk/${libraries}/um/${cpu}/empty`]: "",
      "a.nim": 'var answer {.importc: "ANSWER", header: "<outer.h>".}: cint\necho answer',
    });
    const sdk = (file) => path.join(cwd, "sdk", file);
    fs.symlinkSync("/usr/include/wine/wine/msvcrt", sdk(`${headers}/ucrt`));
    fs.symlinkSync(wineLibrary("ucrtbase"), sdk(`${libraries}/ucrt/${cpu}/libucrt.lib`));
    for (const library of ["kernel32", "User32", "AdvAPI32", "shell32", "Uuid"]) {
      fs.symlinkSync(wineLibrary(library.toLowerCase()), sdk(`${libraries}/um/${cpu}/${library}.Lib`));
    }
    for (const library of ["libvcruntime", "oldnames", "legacy_stdio_definitions"]) {
      fs.symlinkSync(wineLibrary("ntdll"), sdk(`${runtime}/lib/${cpu}/${library}.lib`));
    }
    const startup = ["/c", "/GS-", `/Fo${sdk(`${runtime}/lib/${cpu}/libcmt.lib`)}`, `/Tc${root}/sysroots/startup.c`];
    await execute(["clang", "--driver-mode=cl", ...startup]);
    const flags = ["--target:win64-clang-cl", "--winsysroot:sdk", "--passC:/GS- /D_UCRT", "--listCmd"];
    const { stderr } = await succeed(["c", ...flags, "a.nim"], { cwd });
    t.notRegex(stderr, /wine|startup|14\.9/);
    t.is((await wine(["a.exe"], { cwd })).output, "42\n");
    t.regex((await nimts(["c", ...flags, "--cpu:arm64", "a.nim"], { cwd })).output, /is not a Windows SDK for arm64/);
  });
}
