// Feeds mutated nim.cfg files to their reader, and through it to the flags:
//   node --import=tsx scripts/fuzz/config.js [RUNS] [SEED]
import fc from "fast-check";
import { Failure } from "../../support/failure.ts";
import { readConfigFile } from "../../toolchain/options/config-file.ts";
import { applyFlag, flags } from "../../toolchain/options/flags.ts";
import { Settings } from "../../toolchain/options/settings.ts";
import { mutants, runIfMain } from "./text.js";

const samples = [
  "@if windows and not (vcc or defined(clang)):\n  -d:a=1  # note\n@elif release: --opt:size\n@else:\n  mm = arc\n@end\n",
  'gcc.options.always = "-DX" & " -DY"\ngcc.options.always %= "${gcc.options.always} $HOME"\npassL = """-lm"""\n',
  '@putenv "KEY" r"c:\\new"\n@appendenv KEY "\\tx"\n@write "text"\n#[ long\ncomment ]#\n',
  'hint[Name] = off\n--warningAsError:Other:on\n--path:"acme:$projectDir/vendor"\n--pgo:use=~/a\ncpu = x64\n',
];
const values = ["on", "12", '"a b"', "x=y", "$home/a.json"];
const everyFlag = flags.flatMap(({ names }) => values.map((value) => `--${names[0]}:${value}\n`));
const fragments = [
  ..."\"'\\$%&#@:=[](){}-\n\t\0\xa0“",
  ...['"""', "#[", "@if ", "@end", "@else", " not ", " and ", "${", "constructor", "__proto__"],
];

/** A failure is anything but a message for the user. The reader waits on promises, so a hang stops the script. */
export async function fuzzConfig({ runs, seed }) {
  const outcome = { accepted: 0, rejected: 0, failures: [] };
  const tryText = async (text) => {
    const context = { settings: new Settings(), cwd: "/project", mainFile: "/project/a.nim", configFolder: "/project" };
    const target = {
      isDefined: async (symbol) => symbol.length % 2 === 1,
      setFlag: (name, value) => applyFlag(name, value, context),
      lookUp: (name) => context.settings.variables.get(name),
      setEnvironment: () => {},
      write: () => {},
    };
    try {
      await readConfigFile("nim.cfg", text, target);
      outcome.accepted++;
    } catch (error) {
      if (error instanceof Failure) outcome.rejected++;
      else outcome.failures.push({ text, fault: error.stack });
    }
  };
  const texts = fc.oneof(mutants(samples, fragments), mutants(everyFlag, fragments));
  await fc.assert(fc.asyncProperty(texts, tryText), { seed, numRuns: runs });
  return outcome;
}

await runIfMain(import.meta.url, fuzzConfig);
