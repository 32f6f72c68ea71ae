import path from "node:path";
import test from "ava";
import fc from "fast-check";
import { quoteForWindows } from "../../targets/flags.ts";
import { execute, scratch } from "../support/nimts.js";
import { wine } from "../support/wine.js";

// Windows' own parser reads each line of input as a command line.
const parser = String.raw`#include <windows.h>
#include <stdio.h>
int main(void) {
  wchar_t line[1000];
  while (fgetws(line, 1000, stdin)) {
    int count;
    line[wcslen(line) - 1] = 0;
    wchar_t **words = CommandLineToArgvW(line, &count);
    for (int i = 1; i < count; i++) printf("[%ls]", words[i]);
    puts(".");
  }
}`;

test("arguments that are quoted for Windows are read back unchanged", async (t) => {
  const cwd = scratch(t, { "parser.c": parser });
  await execute(["x86_64-w64-mingw32-gcc", "parser.c", "-o", "parser.exe"], { cwd });
  const lists = fc.sample(fc.array(fc.string({ unit: fc.constantFrom(...'a \t"\\%^') })), { seed: 1, numRuns: 300 });
  const input = lists.map((args) => `${["program", ...args].map(quoteForWindows).join(" ")}\n`).join("");
  const { output } = await wine([path.join(cwd, "parser.exe")], { input });
  t.is(output, lists.map((args) => `${args.map((argument) => `[${argument}]`).join("")}.\n`).join(""));
});
