import { parseArgs, type ParseArgsConfig } from "node:util";
import { errorMessage, UsageError } from "../../support/failure.ts";
import { didYouMean } from "../../support/suggest.ts";

/** What each file in this folder exports, as `command`. table.ts lists them. */
export interface Command {
  /** Printed for `--help`: a usage line, what the command does, its options and an example. */
  readonly help: string;
  /** Returns the exit code. A thrown `Failure` is printed and gives 1, a `UsageError` 2, anything else 70. */
  run(args: readonly string[]): Promise<number>;
}

type Options = NonNullable<ParseArgsConfig["options"]>;
type Parsed<T extends Options> = ReturnType<typeof parseArgs<{ options: T; allowPositionals: true }>>;

/** Node's `parseArgs`, but it takes Nim's `--name:value` too, and suggests the option that was meant. */
export function parseOptions<const T extends Options>(args: readonly string[], options: T): Parsed<T> {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const respelled = args.map((argument, index) => (index < end ? argument.replace(/^(--[\w-]+):/, "$1=") : argument));
  for (const argument of respelled.slice(0, end)) {
    const name = /^--([^=]+)/.exec(argument)?.[1];
    if (name !== undefined && !Object.hasOwn(options, name)) {
      throw new UsageError(`unknown option '--${name}'`, didYouMean(name, Object.keys(options), "--"));
    }
  }
  try {
    return parseArgs({ args: respelled, options, allowPositionals: true });
  } catch (error) {
    throw new UsageError(errorMessage(error));
  }
}

/** Prints rows with their columns lined up. */
export function printTable(rows: readonly (readonly string[])[], indent = ""): void {
  const width = (column: number) => Math.max(...rows.map((row) => row[column].length));
  for (const row of rows)
    console.log((indent + row.map((cell, column) => cell.padEnd(width(column))).join("  ")).trimEnd());
}
