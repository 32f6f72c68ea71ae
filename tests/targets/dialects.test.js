import test from "ava";
import fc from "fast-check";
import { quoteForShell } from "../../support/processes.ts";
import { bundledProfile } from "../../targets/bundled.ts";
import { splitFlags } from "../../targets/flags.ts";
import { gnu, readMakeRule } from "../../targets/gnu.ts";
import { msvc } from "../../targets/msvc.ts";
import { decodeToolOutput } from "../../toolchain/build/tool-output.ts";

const cl = bundledProfile("win64-msvc");
const items = ({ translated }) => translated.map(({ kind, value }) => `${kind} ${value}`);

test("flags are split at spaces, grouped by quotes, and keep Windows paths", (t) => {
  t.deepEqual(splitFlags(String.raw` -I"C:\Program Files\x\" -DA=\"b\"  '-Lmy libs' -Ia\ b C:\lib\x.lib`), [
    "-IC:\\Program Files\\x\\",
    '-DA="b"',
    "-Lmy libs",
    "-Ia b",
    "C:\\lib\\x.lib",
  ]);
});

test("arguments that are quoted for a shell, as quoteShell does, are split back", (t) => {
  const argument = fc.string({ unit: fc.constantFrom(..."ab \"'\\$%é-/") });
  const roundTrip = (args) => t.deepEqual(splitFlags(args.map(quoteForShell).join(" ")), args);
  fc.assert(
    fc.property(fc.array(argument), (args) => void roundTrip(args)),
    { seed: 1, numRuns: 300 },
  );
});

test("GNU compiler flags are translated for cl where that is exact", (t) => {
  const flags = [
    "-I",
    "/usr/x",
    "-DA=1",
    "-UB",
    "-include",
    "p.h",
    "-O2",
    "/arch:AVX",
    "-fPIC",
    "-mavx",
    "-isystem",
    "/Data",
  ];
  t.deepEqual(msvc.translateCompileFlags(flags, cl), {
    translated: ["/I/usr/x", "/DA=1", "/UB", "/FIp.h", "-O2", "/arch:AVX"],
    untranslated: ["-fPIC", "-mavx", "-isystem", "/Data"],
  });
  t.deepEqual(msvc.translateCompileFlags(["-mavx"], bundledProfile("win64-clang-cl")).translated, ["-mavx"]);
});

test("Microsoft's compiler flags are translated for gcc where that is exact", (t) => {
  t.deepEqual(gnu.translateCompileFlags(["/Iinc", "/D", "A", "/EHsc", "-isystem", "/Data", "-fPIC"]), {
    translated: ["-Iinc", "-DA", "-isystem", "/Data", "-fPIC"],
    untranslated: ["/EHsc"],
  });
});

test("linker flags are translated both ways", (t) => {
  const forLink = msvc.translateLinkFlags([
    "-lws2_32",
    "-L",
    "libs",
    "-lm",
    "/link",
    "/STACK:1",
    "-static",
    "/opt/x.obj",
  ]);
  t.deepEqual(items(forLink), ["library ws2_32", "folder libs", "flag /STACK:1", "file /opt/x.obj"]);
  t.deepEqual(forLink.untranslated, ["-static"]);
  const forGcc = gnu.translateLinkFlags(["User32.Lib", "/LIBPATH:libs", "/SUBSYSTEM:WINDOWS", "-Wl,-z,now", "-l:x.a"]);
  t.deepEqual(items(forGcc), ["library User32", "folder libs", "flag -Wl,-z,now", "flag -l:x.a"]);
  t.deepEqual(forGcc.untranslated, ["/SUBSYSTEM:WINDOWS"]);
});

test("lists of headers are read in both forms", (t) => {
  t.deepEqual(readMakeRule("object: a\\ b.c \\\r\n C:\\x\\y.h $$z\\#.h\n"), ["a b.c", "C:\\x\\y.h", "$z#.h"]);
  const report = { Version: "1.2", Data: { Source: "c:\\a.c", Includes: ["c:\\größe.h"] } };
  t.deepEqual(msvc.readDependencies(JSON.stringify(report), cl), ["c:\\größe.h"]);
});

test("a tool's output is decoded from the console's code page", async (t) => {
  t.is(await decodeToolOutput(Buffer.from("Gr\x94\xe1e", "latin1"), "850"), "Größe");
  t.is(await decodeToolOutput(Buffer.from([0x83, 0x47, 0x83, 0x89, 0x81, 0x5b]), "932"), "エラー");
  t.is(await decodeToolOutput(Buffer.from("Größe"), "850"), "Größe");
});
