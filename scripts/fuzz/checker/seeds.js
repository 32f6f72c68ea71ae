import fs from "node:fs";
import path from "node:path";
import { decodeSource } from "../../../compiler/syntax/decode.ts";

const longestSeed = 2500;
const declaration = /^(type|var|let|const|proc|func|iterator|method|converter|template|macro)\b/;
const setting = /^(import|from) std\/|^\{\.experimental/;
const wordsOf = (text) => text.match(/[A-Za-z]\w*/g) ?? [];

/** The names that a top-level declaration gives: its own, its section's, and an enum's values. */
function namesDeclaredBy(statement) {
  const named = statement.match(/^(?:\w+ | {2}(?=\w[^\n]*[=:]))[\w, *]+|\benum\b[^=]*/gm) ?? [];
  const isSection = /^(type|var|let|const)\b/.test(statement);
  return wordsOf((isSection ? named : named.slice(0, 1)).join(" ")).filter((word) => !declaration.test(word));
}

/** Each top-level statement of a program, after the declarations that it seems to need. */
function slicesOf(text) {
  const statements = text
    .replace(/^discard """[^]*?"""/, "")
    .replace(/^ *#(?!\[).*\n/gm, "")
    .split(/\n+(?!else|elif|of |except|finally)(?=[\w{])/)
    .map((source) => ({
      source,
      words: wordsOf(source),
      names: declaration.test(source) ? namesDeclaredBy(source) : [],
    }));
  return statements.map((last, index) => {
    const earlier = statements.slice(0, index);
    const kept = new Set(earlier.filter(({ source }) => setting.test(source)));
    const needed = new Set(last.words);
    for (let size = -1; size < kept.size;) {
      size = kept.size;
      const declared = new Set([...kept].flatMap(({ names }) => names));
      for (const statement of earlier) {
        // An operator or a hook is used without its name, so it comes with its type.
        const isOperator = /^\w+ `/.test(statement.source) && statement.words.some((word) => declared.has(word));
        if (!isOperator && !statement.names.some((name) => needed.has(name))) continue;
        kept.add(statement);
        for (const word of statement.words) needed.add(word);
      }
    }
    return [...earlier.filter((statement) => kept.has(statement)), last].map(({ source }) => source).join("\n");
  });
}

/** Small programs, cut from the `.nim` files below a folder. */
export function seedsIn(folder) {
  return fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".nim"))
    .sort()
    .flatMap((name) => slicesOf(decodeSource(fs.readFileSync(path.join(folder, name)))))
    .filter((seed) => seed.length <= longestSeed && seed.split("\n").filter((line) => !setting.test(line)).length > 2);
}
