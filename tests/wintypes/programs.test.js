import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { factsFor } from "../../wintypes/metadata.ts";
import { assignNames, Namespace } from "../../wintypes/nim/names.ts";
import { readMetadata, standardMetadataFile } from "../../wintypes/storage.ts";
import { execute, nimts, root, succeed } from "../support/nimts.js";
import { startWine } from "../support/wine.js";
import { folderWith } from "../installers/support.js";

const { entries } = readMetadata(standardMetadataFile);
const onX64 = new Map(entries.map((entry) => [entry.name, factsFor(entry, "x64")]));

async function run(t, cwd, file, ...flags) {
  const { code, stdout, stderr } = await nimts(["r", "--hints:off", ...flags, file], { cwd, env: await startWine() });
  t.deepEqual({ code, stderr }, { code: 0, stderr: "" });
  return stdout.trimEnd().split(/\r?\n/);
}

function rangeOf(type) {
  const { size, signed } = onX64.get(type).layout;
  const count = 1n << BigInt(size * 8);
  return signed ? [-count / 2n, count / 2n - 1n] : [0n, count - 1n];
}

/** Each power of two at which some type ends, with its neighbours, and the factors of the largest products. */
function boundariesOf(type, powers) {
  const [low, high] = rangeOf(type);
  const near = powers.flatMap((power) =>
    [-1n, 0n, 1n].flatMap((step) => [1n, -1n].map((sign) => sign * (1n << BigInt(power)) + step)),
  );
  return [...new Set([...near, 3n, high / 3n, high / 3n + 1n, low / 3n, low / 3n - 1n])].filter(
    (value) => value >= low && value <= high,
  );
}

const operations = { convert: (a) => a, add: (a, b) => a + b, sub: (a, b) => a - b, mul: (a, b) => a * b };

/** A program that calls every routine at its boundaries, and the lines that it must print. */
function intSafeCases() {
  const source = [
    "import std/wintypes",
    "proc show(line: var string; status: HRESULT; bits: uint64) =",
    '  line.add(if status == S_OK: " " elif status == INTSAFE_E_ARITHMETIC_OVERFLOW: " !" else: " ?")',
    "  line.add $bits",
  ];
  const expected = [];
  for (const [name, { kind, operation, operand, result }] of onX64) {
    if (kind !== "checked") continue;
    const bits = onX64.get(operand).layout.size * 8;
    const values = boundariesOf(
      operand,
      operation === "convert" ? [0, 7, 8, 15, 16, 31, 32, 63, 64] : [0, bits / 2, bits - 1, bits],
    );
    const [low, high] = rangeOf(result);
    const resultBits = onX64.get(result).layout.size * 8;
    const onOverflow = result === "UCHAR" ? 0n : -1n;
    const pairs = values.flatMap((a) => (operation === "convert" ? [[a]] : values.map((b) => [a, b])));
    const answers = pairs.map((pair) => operations[operation](...pair));
    const shown = answers.map((exact) => {
      const fits = exact >= low && exact <= high;
      return (fits ? "" : "!") + BigInt.asUintN(resultBits, fits ? exact : onOverflow);
    });
    expected.push([name, ...shown].join(" "));
    const operands = (operation === "convert" ? ["a"] : ["a", "b"]).map((variable) => `cast[${operand}](${variable})`);
    source.push(
      `proc try${name}() =`,
      `  let values = [${values.map((value) => `${BigInt.asUintN(64, value)}'u64`).join(", ")}]`,
      `  var line = "${name}"`,
      `  for a in values:\n    for b in ${operation === "convert" ? "0 .. 0" : "values"}:`,
      `      var output = cast[${result}](0x55)`,
      `      let status = ${name}(${operands.join(", ")}, addr output)`,
      `      line.show(status, uint64(cast[uint${resultBits}](output)))`,
      `  echo line\ntry${name}()`,
    );
  }
  return { source: source.join("\n"), expected };
}

for (const target of ["win64-mingw", "win64-clang-cl"]) {
  test.serial(`${target}: every IntSafe routine agrees with BigInt at its boundaries`, async (t) => {
    const { source, expected } = intSafeCases();
    t.true(expected.length > 300);
    const lines = await run(t, folderWith(t, { "all.nim": source }), "all.nim", `--target=${target}`);
    t.deepEqual(
      lines.filter((line, index) => line !== expected[index]),
      [],
    );
    t.is(lines.length, expected.length);
  });

  test.serial(`${target}: the example runs`, async (t) => {
    t.deepEqual(await run(t, path.join(root, "examples/win32"), "dates.nim", `--target=${target}`), [
      "day of the week: 4",
      "en-GB: Thursday 29 February 2024",
      "fr-FR: jeudi 29 février 2024",
      "de-DE: Donnerstag 29 Februar 2024",
    ]);
  });
}

test.serial("Nim gives each type and constant what the metadata says", async (t) => {
  const cwd = folderWith(t, {});
  const header = path.join(root, "tests/wintypes/awkward.h");
  await nimts(["wintypes", `--header=${header}`, "--dll=a.dll", "-o:awkward.nim", "--metadata=awkward.json"], { cwd });
  const own = readMetadata(path.join(cwd, "awkward.json")).entries.filter((entry) => !onX64.has(entry.name));
  const namespace = Namespace.withBuiltins();
  const names = new Map([...assignNames(entries, namespace), ...assignNames(own, namespace)]);
  const checks = [...entries, ...own].flatMap((entry) => {
    const { layout, kind, value, fields = [] } = factsFor(entry, "x64");
    const name = names.get(entry.name);
    if (kind === "integer" || kind === "limit") return [`$${name} == "${value}"`];
    if (!layout) return [];
    return [
      `sizeof(${name}) == ${layout.size} and alignof(${name}) == ${layout.alignment}`,
      ...(layout.signed === undefined || /CHAR$/.test(name) ? [] : [`(low(${name}) < ${name}(0)) == ${layout.signed}`]),
      ...(entry.name === "PACKED_TWO"
        ? fields.map((field) => `offsetOf(${name}, ${field.name}) == ${field.offset}`)
        : []),
    ];
  });
  const source = [
    "import awkward",
    ...checks.map((condition) => `if not (${condition}): echo ${JSON.stringify(condition)}`),
    "var node: NODE\nnode.y = 2",
    'echo node.both, " ", AWKWARD_NAME, " ", cast[int](AWKWARD_HANDLE), " ", AWKWARD_HALF',
  ];
  fs.writeFileSync(path.join(cwd, "layouts.nim"), source.join("\n"));
  t.deepEqual(await run(t, cwd, "layouts.nim", "--target=win64-mingw"), ['131072 a"bA -3 0.5']);
});

const prototypes = `import std/wintypes
{.push importc, stdcall, header: "<windows.h>".}
proc GetExitCodeProcess(process: HANDLE; code: LPDWORD): BOOL
proc GetCurrentProcess(): HANDLE
proc GetModuleHandleW(name: LPCWSTR): HMODULE
proc GetProcAddress(module: HMODULE; name: LPCSTR): FARPROC
proc RegOpenCurrentUser(access: DWORD; key: PHKEY): LONG
proc SetRect(area: LPRECT; left, top, right, bottom: INT): BOOL
proc PtInRect(area: LPCRECT; point: POINT): BOOL
proc QueryPerformanceFrequency(ticks: PLARGE_INTEGER): BOOL
proc GetProcessAffinityMask(process: HANDLE; own, all: PDWORD_PTR): BOOL
proc GetSystemTimeAsFileTime(time: LPFILETIME)
{.pop.}
var (code, key, area, ticks, mask, time) = (DWORD(0), HKEY(nil), RECT(), LARGE_INTEGER(), DWORD_PTR(0), FILETIME())
doAssert GetExitCodeProcess(GetCurrentProcess(), addr code) != 0
doAssert GetProcAddress(GetModuleHandleW(nil), "nothing") == nil
doAssert RegOpenCurrentUser(1, addr key) == 0
doAssert SetRect(addr area, 1, 2, 3, 4) != 0 and QueryPerformanceFrequency(addr ticks) != 0
doAssert GetProcessAffinityMask(GetCurrentProcess(), addr mask, addr mask) != 0
GetSystemTimeAsFileTime(addr time)
echo PtInRect(addr area, POINT(x: 2, y: 3)), " ", ticks.QuadPart > 0, " ", time.dwHighDateTime > 0`;

/** nimts silences the C compiler, so its command is run again without the flags and pragmas that do that. */
async function cWarnings(t, source, target) {
  const cwd = folderWith(t, { "calls.nim": source });
  await succeed(["c", `--target=${target}`, "--compileOnly", "--nimcache:c", "calls.nim"], { cwd });
  const commands = JSON.parse(fs.readFileSync(path.join(cwd, "c/compile_commands.json"), "utf8"));
  const { directory, file, arguments: args } = commands.find(({ file }) => path.basename(file) === "calls.c");
  fs.writeFileSync(file, fs.readFileSync(file, "latin1").replace(/#pragma \w+ diagnostic ignored.*/g, ""), "latin1");
  const { output } = await execute(
    args.filter((flag) => !/^[-/]w$|-Wno-/.test(flag)),
    { cwd: directory },
  );
  const isAboutStyle = (warning) => /-Wstring-plus-int|-Wparentheses/.test(warning);
  return (output.match(/calls\.c[:(][\d:,)]+ (warning|error).*/g) ?? []).filter((warning) => !isAboutStyle(warning));
}

for (const target of ["win64-mingw", "win32-mingw", "win64-clang-cl"]) {
  test.serial(`${target}: the types fit the prototypes of windows.h without a C warning`, async (t) => {
    // One prototype is wrong on purpose, to show that a warning would be seen.
    const wrong =
      'proc lstrlenA(text: int): INT {.importc, stdcall, header: "<windows.h>".}\ndiscard lstrlenA(int(code))';
    const warnings = await cWarnings(t, `${prototypes}\n${wrong}`, target);
    t.regex(warnings.pop(), /int-conversion/);
    // C spells these pointers' targets otherwise, at the same size. The generated C turns that warning off.
    const respelled = target.startsWith("win32")
      ? /RegOpenCurrentUser|GetProcessAffinityMask/
      : /RegOpenCurrentUser|PHKEY/;
    t.deepEqual(
      warnings.filter((warning) => !respelled.test(warning)),
      [],
    );
  });
}

test.serial("calls through the prototypes of windows.h work", async (t) => {
  t.deepEqual(await run(t, folderWith(t, { "calls.nim": prototypes }), "calls.nim", "--target=win64-mingw"), [
    "1 true true",
  ]);
});

test.serial("importing the module adds nothing to the C, and a bare import does not find it", async (t) => {
  const cOf = async (source) => {
    const cwd = folderWith(t, { "a.nim": source });
    await succeed(["c", "--target=win64-mingw", "-d:danger", "--compileOnly", "--nimcache:c", "a.nim"], { cwd });
    const units = fs.readdirSync(path.join(cwd, "c"), { recursive: true }).filter((name) => name.endsWith(".c"));
    return units.map((name) => fs.readFileSync(path.join(cwd, "c", name), "utf8")).join("");
  };
  const text = await cOf("import std/wintypes\necho 1");
  t.false(text.includes("windows.h"));
  t.is(text, await cOf("\necho 1"));
  const { output } = await nimts(["check", "a.nim"], { cwd: folderWith(t, { "a.nim": "import wintypes" }) });
  t.regex(output, /Error: cannot open file: wintypes/);
});
