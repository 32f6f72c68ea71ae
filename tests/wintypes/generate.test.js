import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { assignNames, Namespace } from "../../wintypes/nim/names.ts";
import { readMetadata, standardMetadataFile, standardModuleFile } from "../../wintypes/storage.ts";
import { nimts, root } from "../support/nimts.js";
import { folderWith } from "../installers/support.js";

const standard = readMetadata(standardMetadataFile);
const moduleText = fs.readFileSync(standardModuleFile, "utf8");

/** A copy of the metadata in which `change` has altered the first variant of one entry. */
function planted(t, name, change) {
  const copy = structuredClone(standard);
  change(copy.entries.find((entry) => entry.name === name).variants[0]);
  return path.join(folderWith(t, { "planted.json": copy }), "planted.json");
}

test("the committed files are what the headers give", async (t) => {
  t.like(await nimts(["wintypes", "--check"]), { code: 0, stderr: "" });
});

test("the module is written from the metadata with no C toolchain, and --check sees a stale one", async (t) => {
  const cwd = folderWith(t, {});
  const run = (...args) => nimts(["wintypes", "--from-metadata", "-o:w.nim", ...args], { cwd, env: { PATH: "" } });
  t.is((await run()).code, 0);
  t.is(fs.readFileSync(path.join(cwd, "w.nim"), "utf8"), moduleText);
  fs.writeFileSync(path.join(cwd, "w.nim"), moduleText.replace("WORD* = uint16", "WORD* = int16"));
  t.like(await run("--check"), { code: 1, stderr: "Error: 'w.nim' is stale\n  run this command without --check\n" });
});

for (const target of ["win64-mingw", "win32-mingw", "win64-clang-cl"]) {
  test.serial(`the compiler of ${target} confirms the metadata`, async (t) => {
    const { code, stdout } = await nimts(["wintypes", "--verify", `--target=${target}`]);
    t.is(code, 0);
    t.true(Number(/confirmed (\d+) facts/.exec(stdout)[1]) > 700);
  });
}

const plants = [
  ["DWORD", (facts) => (facts.layout.size = 8), "DWORD has size 8"],
  ["LONG", (facts) => (facts.layout.signed = false), "LONG is unsigned"],
  ["RECT", (facts) => (facts.fields[1].offset = 8), "RECT.top has offset 8 and size 4"],
  ["MAX_PATH", (facts) => (facts.value = "261"), "MAX_PATH is 261"],
  ["WORD_MAX", (facts) => (facts.value = "32767"), "WORD_MAX is 32767"],
];
for (const [name, change, claim] of plants) {
  test.serial(`--verify denies that ${claim}`, async (t) => {
    const { code, stderr } = await nimts(["wintypes", "--verify", `--metadata=${planted(t, name, change)}`]);
    t.deepEqual([code, stderr], [1, `Error: the compiler of win64-mingw denies that ${claim}\n`]);
  });
}

test("damaged metadata is refused, with the place of the fault", (t) => {
  const read = (change) => () => readMetadata(planted(t, "PULONG", change));
  t.throws(
    read((facts) => (facts.type = { pointer: "NOTHING" })),
    { message: /uses 'NOTHING', which no entry defines/ },
  );
  t.throws(
    read((facts) => delete facts.type),
    { message: /variants\[0\]\.type' is missing/ },
  );
  const later = path.join(folderWith(t, { "later.json": { ...standard, version: 2 } }), "later.json");
  t.throws(() => readMetadata(later), { message: "'version' must be 1" });
});

test("every type of the Windows Data Types page is there, with its header", (t) => {
  const documented = `ATOM BOOL BOOLEAN BYTE CCHAR CHAR COLORREF DWORD DWORDLONG DWORD_PTR DWORD32 DWORD64 FLOAT HACCEL
    HALF_PTR HANDLE HBITMAP HBRUSH HCOLORSPACE HCONV HCONVLIST HCURSOR HDC HDDEDATA HDESK HDROP HDWP HENHMETAFILE HFILE
    HFONT HGDIOBJ HGLOBAL HHOOK HICON HINSTANCE HKEY HKL HLOCAL HMENU HMETAFILE HMODULE HMONITOR HPALETTE HPEN HRESULT
    HRGN HRSRC HSZ HWINSTA HWND INT INT_PTR INT8 INT16 INT32 INT64 LANGID LCID LCTYPE LGRPID LONG LONGLONG LONG_PTR
    LONG32 LONG64 LPARAM LPBOOL LPBYTE LPCOLORREF LPCSTR LPCTSTR LPCVOID LPCWSTR LPDWORD LPHANDLE LPINT LPLONG LPSTR
    LPTSTR LPVOID LPWORD LPWSTR LRESULT PBOOL PBOOLEAN PBYTE PCHAR PCSTR PCTSTR PCWSTR PDWORD PDWORDLONG PDWORD_PTR
    PDWORD32 PDWORD64 PFLOAT PHALF_PTR PHANDLE PHKEY PINT PINT_PTR PINT8 PINT16 PINT32 PINT64 PLCID PLONG PLONGLONG
    PLONG_PTR PLONG32 PLONG64 PSHORT PSIZE_T PSSIZE_T PSTR PTBYTE PTCHAR PTSTR PUCHAR PUHALF_PTR PUINT PUINT_PTR PUINT8
    PUINT16 PUINT32 PUINT64 PULONG PULONGLONG PULONG_PTR PULONG32 PULONG64 PUSHORT PVOID PWCHAR PWORD PWSTR QWORD
    SC_HANDLE SC_LOCK SERVICE_STATUS_HANDLE SHORT SIZE_T SSIZE_T TBYTE TCHAR UCHAR UHALF_PTR UINT UINT_PTR UINT8 UINT16
    UINT32 UINT64 ULONG ULONGLONG ULONG_PTR ULONG32 ULONG64 UNICODE_STRING USHORT USN VOID WCHAR WORD WPARAM`;
  const isDeclared = (name) => new RegExp(`^  ${name}\\* .* ## \`\\w+\\.h\`$`, "m").test(moduleText);
  t.deepEqual(
    documented.split(/\s+/).filter((name) => !isDeclared(name)),
    [],
  );
});

test("names that Nim takes for the same get the suffix of their kind", (t) => {
  const kinds = {
    _POLYGON: "alias",
    POLY_GON: "integer",
    Polygon: "function",
    POLYGON: "alias",
    Poly_gon: "integer",
    type: "alias",
  };
  const entries = Object.entries(kinds).map(([name, kind]) => ({ name, variants: [{ kind }] }));
  t.deepEqual(Object.fromEntries(assignNames(entries, Namespace.withBuiltins())), {
    POLYGON: "POLYGON",
    type: "`type`",
    Polygon: "PolygonProc",
    POLY_GON: "POLY_GONConst",
    Poly_gon: "Poly_gonConst2",
    _POLYGON: "POLYGONType",
  });
});

test.serial("bindings hold what matches and what it needs, and name what was skipped", async (t) => {
  const { code, stdout, stderr } = await nimts([
    "wintypes",
    "--header=WinUser.h",
    "--only=MessageBox*,MB_*,MAKEWPARAM",
  ]);
  t.is(code, 0);
  t.regex(stdout, /^proc MessageBox\*\(hWnd: HWND; lpText: LPCWSTR;.*"MessageBoxW", stdcall, dynlib: "user32.dll"/m);
  t.regex(stdout, /^ {2}MSGBOXPARAMSW\* \{\.bycopy\.\} = object/m);
  t.regex(stdout, /^ {2}MB_ICONERROR\* = 16 /m);
  t.notRegex(stdout, /HWND\* =|WM_CREATE/);
  t.regex(stderr, /^skipped MAKEWPARAM: it is a macro with parameters$/m);
});

test.serial("a function that two DLLs export comes from its header's own", async (t) => {
  const { stdout } = await nimts(["wintypes", "--header=winspool.h", "--only=OpenPrinterW"]);
  t.regex(stdout, /dynlib: "winspool.drv"/);
});

test.serial("an unknown header and a pattern that matches nothing are errors, and write nothing", async (t) => {
  const cwd = folderWith(t, { "out.nim": "old" });
  const run = (...args) => nimts(["wintypes", "-o:out.nim", ...args], { cwd });
  t.like(await run("--header=nosuch.h"), { code: 1, stderr: "Error: the target has no header 'nosuch.h'\n" });
  const { code, stderr } = await run("--header=winuser.h", "--only=MB_*,MesageBoxW");
  t.deepEqual([code, stderr], [1, "Error: nothing in winuser.h matches 'MesageBoxW'\n  did you mean 'MessageBoxW'?\n"]);
  t.is((await run("--only=MB_*")).code, 2);
  t.is(fs.readFileSync(path.join(cwd, "out.nim"), "utf8"), "old");
});

test.serial("the layouts of awkward records are those of the C compiler", async (t) => {
  const header = path.join(root, "tests/wintypes/awkward.h");
  for (const target of ["win64-mingw", "win32-mingw"]) {
    const { code, stderr } = await nimts([
      "wintypes",
      `--header=${header}`,
      "--dll=a.dll",
      "--verify",
      `--target=${target}`,
    ]);
    t.deepEqual(
      [code, stderr],
      [0, "skipped AwkwardCounter: it is a variable\nskipped AWKWARD_TWICE: it is a macro with parameters\n"],
    );
  }
});

test.serial("the example's bindings are current", async (t) => {
  const cwd = path.join(root, "examples/win32");
  const comment = fs.readFileSync(path.join(cwd, "dates.nim"), "utf8").split("\n\n")[0];
  t.is((await nimts(["wintypes", ...comment.match(/(?<= )-\S+/g), "--check"], { cwd })).code, 0);
});
