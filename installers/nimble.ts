/** Makes a first `nimts.json` from what a folder already says about itself. */
import fs from "node:fs";
import path from "node:path";
import { Failure } from "../support/failure.ts";
import { decodeText, isFile, namesIn } from "../support/files.ts";
import type { ProjectFile } from "./project.ts";

const stringLiteral = String.raw`"""[^]*?"""|[rR]"(?:[^"\n]|"")*"|"(?:[^"\\\n]|\\.)*"`;

function unquote(literal: string): string {
  if (literal.startsWith('"""')) return literal.slice(3, -3).trim();
  if (!literal.startsWith('"')) return literal.slice(2, -1).replaceAll('""', '"');
  return literal.slice(1, -1).replace(/\\(.)/g, (_, letter: string) => ({ n: "\n", t: "\t" })[letter] ?? letter);
}

/** The strings that a top-level assignment gives a setting. What a script computes is not seen. */
function setting(text: string, name: string): string[] {
  const value = String.raw`${stringLiteral}|@?\[(?:${stringLiteral}|#.*|[^\]"#])*\]`;
  const assigned = new RegExp(String.raw`^${name}\s*[=:]\s*(${value})`, "mi").exec(text)?.[1] ?? "";
  const pieces = assigned.match(new RegExp(`${stringLiteral}|#.*`, "g")) ?? [];
  return pieces.filter((piece) => !piece.startsWith("#")).map(unquote);
}

/** Undefined where there is no Nim source at all. */
function guessMain(folder: string, name: string, sources: string): string | undefined {
  const modulesIn = (inner: string) =>
    namesIn(path.join(folder, inner))
      .filter((file) => file.endsWith(".nim"))
      .map((file) => path.posix.join(inner, file));
  const modules = [...new Set([sources, "src", "."])].flatMap(modulesIn);
  const named = [name, "main", "app"].map((stem) => modules.find((file) => path.basename(file, ".nim") === stem));
  const main = named.find(Boolean) ?? (modules.length === 1 ? modules[0] : undefined);
  if (main || modules.length === 0) return main;
  throw new Failure("cannot tell which module is the main one", "name it: nimts init --main=FILE");
}

/** `starter` is the text of a main module to write, where the folder has none. */
export function draftProject(folder: string, given: Partial<ProjectFile>): { project: ProjectFile; starter?: string } {
  const nimble = namesIn(folder).find((name) => name.endsWith(".nimble") && isFile(path.join(folder, name)));
  const text = nimble ? decodeText(fs.readFileSync(path.join(folder, nimble))) : "";
  const first = (name: string): string | undefined => setting(text, name)[0]?.trim() || undefined;
  const name = first("packageName") ?? (nimble ? path.basename(nimble, ".nimble") : path.basename(folder));
  const sources = first("srcDir")?.replaceAll("\\", "/") ?? ".";
  const binaries = setting(text, "bin").flatMap((list) => list.split(/,\s*/));
  const [main, ...others] = binaries.map((binary) => path.posix.join(sources, `${binary.replace(/\.nim$/, "")}.nim`));
  const version = first("version") ?? "0.1.0";
  const license = namesIn(folder).find((file) => /^(licen[cs]e|copying)(\.(txt|md|rtf))?$/i.test(file));
  const existingMain = given.main ?? main ?? guessMain(folder, name, sources);
  const project = {
    name: given.name ?? name,
    version: /^\d+$/.test(version) ? `${version}.0` : version,
    publisher: given.publisher ?? (first("author")?.replace(/\s*<.*?>/g, "") || name),
    description: first("description"),
    main: existingMain ?? "app.nim",
    programs: others.length > 0 ? others.map((other) => ({ main: other })) : undefined,
    license: license && isFile(path.join(folder, license)) ? license : undefined,
    licenseId: first("license"),
    targets: given.targets ?? ["win64-mingw"],
  };
  return { project, starter: existingMain ? undefined : 'echo "Hello, Windows"\n' };
}
