import { UsageError } from "../../support/failure.ts";
import { needsValue, normalize, splitFlag } from "./flags.ts";

export type WrittenFlag = readonly [name: string, value: string];

export interface CommandLine {
  readonly flags: readonly WrittenFlag[];
  readonly file?: string;
  /** For the program that is run. */
  readonly programArguments: readonly string[];
}

/** Reads `[flags] file [arguments]`. What follows the file is for the program if it is run, and more flags if not. */
export function parseCommandLine(args: readonly string[], runs = false): CommandLine {
  const flags: WrittenFlag[] = [];
  let file: string | undefined;
  let index = 0;
  for (; index < args.length && !(runs && file !== undefined); index++) {
    const argument = args[index];
    if (argument === "--") {
      file ??= args[++index];
      index++;
      break;
    }
    if (/^-./.test(argument)) {
      const [name, value] = splitFlag(argument.replace(/^--?/, ""));
      // `--target NAME` is taken too, unless that would leave no file.
      const takesNext = needsValue(name) && index + (file === undefined ? 2 : 1) < args.length;
      flags.push([name, value ?? (takesNext ? args[++index] : "")]);
      if (["r", "run"].includes(normalize(name))) runs = value !== "off";
    } else if (file === undefined) file = argument;
    else break;
  }
  const programArguments = args.slice(args[index] === "--" ? index + 1 : index);
  if (!runs && programArguments.length > 0) {
    throw new UsageError(
      `unexpected argument '${programArguments[0]}'`,
      "give one file; arguments for the program need -r",
    );
  }
  return { flags, file, programArguments };
}
