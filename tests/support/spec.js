import fs from "node:fs";

const known = new Set(
  `action args cmd column description disabled errormsg exitcode file input line matrix nimout output outputlacks
  outputsub sortoutput targets`.split(/\s+/),
);

/** The `key: value` pairs in the `discard """..."""` that opens a test program, as Nim's testament writes them. */
export function readSpec(file) {
  const [, body = ""] =
    /^\ufeff?discard """([^]*?)"""/m.exec(fs.readFileSync(file, "utf8").replaceAll("\r\n", "\n")) ?? [];
  const spec = {};
  for (const { groups } of body.matchAll(
    /^[ \t]*(?<key>\w+)[ \t]*[:=]\s*(?:'''\n?(?<block>[^]*?)'''|"(?<string>(?:\\.|[^"\n])*)"|(?<word>\S+))/gm,
  )) {
    const key = groups.key.toLowerCase();
    // A misspelt key would check nothing.
    if (!known.has(key)) throw new Error(`${file}: unknown key '${groups.key}' in the spec`);
    spec[key] =
      groups.block ?? groups.word ?? groups.string.replace(/\\(.)/g, (_, letter) => (letter === "n" ? "\n" : letter));
  }
  return spec;
}

export const words = (text = "") => text.split(/\s+/).filter(Boolean);

/** The flags of each build that the spec asks for. */
export function flagRows({ matrix = "", cmd }) {
  const shared = words(cmd).filter((word) => word.startsWith("-"));
  return matrix.split(";").map((row) => [...shared, ...words(row)]);
}
