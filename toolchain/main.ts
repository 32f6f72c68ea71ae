import { version } from "../package.json";
import { asFailure, type FilePlace, UsageError } from "../support/failure.ts";
import { didYouMean } from "../support/suggest.ts";
import { printTable } from "./commands/command.ts";
import { commands } from "./commands/table.ts";
import { makeMessage, messageOfFailure } from "./messages.ts";
import { printMessage, write } from "./reporter.ts";
import { exitOnSignals } from "./signals.ts";

const otherBackEnds = ["cpp", "js", "objc", "compileToCpp", "compileToOC"];
const asksForHelp = (argument: string) => /^(-h|-\?|--(full)?help)$/.test(argument);

function printUsage(): void {
  console.log("Usage: nimts COMMAND [options]\n\nA Nim 2.2 compiler, with a cross toolchain for Windows.\n\nCommands:");
  printTable(
    commands.map(({ name, summary }) => [name, summary]),
    "  ",
  );
  console.log("\n'nimts COMMAND --help' says more.\n\nExample:\n  nimts c --target=win64-mingw app.nim");
}

async function dispatch(args: readonly string[]): Promise<number> {
  // As with Nim, options may come before the command.
  const index = args.findIndex((argument) => !argument.startsWith("-"));
  if (index < 0 && args.some((argument) => /^(-v|--version)$/.test(argument))) {
    write(1, `nimts ${version} (Nim 2.2)\n`);
    return 0;
  }
  if (index < 0 && args.some((argument) => /^--eval[:=]/.test(argument))) return dispatch(["r", ...args]);
  if (args[index] === "help") return dispatch([...args.slice(index + 1, index + 2), "--help"]);
  if (index < 0) {
    const stray = args.find((argument) => !asksForHelp(argument));
    if (stray)
      throw new UsageError(
        `a command must go with '${stray}'`,
        didYouMean(stray, ["--help", "--version"]) ?? "see: nimts --help",
      );
    printUsage();
    return args.length > 0 ? 0 : 2;
  }
  const name = args[index];
  const entry = commands.find((command) => command.name === name || command.aliases?.includes(name));
  if (!entry) {
    if (otherBackEnds.includes(name))
      throw new UsageError(`there is no '${name}' back end`, "nimts generates C: use 'nimts c'");
    const suggestion = name.endsWith(".nim")
      ? `did you mean 'nimts c ${name}'?`
      : didYouMean(
          name,
          commands.map((it) => it.name),
        );
    throw new UsageError(`unknown command '${name}'`, suggestion ?? "see: nimts --help");
  }
  const { command } = await entry.load();
  const rest = args.toSpliced(index, 1);
  // After the file, --help may be meant for the program that is run.
  const runs = entry.name === "r" || rest.some((argument) => /^(-r|--run)$/.test(argument));
  const file = rest.findIndex((argument) => !argument.startsWith("-"));
  if (!(runs && file >= 0 ? rest.slice(0, file) : rest).some(asksForHelp)) return command.run(rest);
  write(1, `${command.help}\n`);
  return 0;
}

/** Runs the command. Returns 0 for success, 1 for a fault in the input or a tool, 2 for wrong usage, 70 for a bug. */
export async function main(args: readonly string[]): Promise<number> {
  exitOnSignals();
  try {
    return await dispatch(args);
  } catch (error) {
    const failure = asFailure(error);
    if (failure) {
      printMessage(messageOfFailure(failure));
      return failure instanceof UsageError ? 2 : 1;
    }
    const { message = String(error), stack, cause, place } = error as Partial<Error> & { place?: FilePlace };
    printMessage(makeMessage("error", `internal error: ${message}`, "this is a bug in nimts; please report it", place));
    write(2, `${cause instanceof Error ? cause.stack : stack}\n`);
    return 70;
  }
}
