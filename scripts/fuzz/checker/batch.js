// The process that compiles mutants. Checking `system` costs ten times what a mutant does, so the mutants of a batch
// are modules of one program. A fault counts once a compiler of its own has shown it again.
import { createHash } from "node:crypto";
import { CompileError } from "../../../compiler/diagnostics/diagnostic.ts";
import { renderDiagnostic } from "../../../compiler/diagnostics/render.ts";
import { check, compile } from "../../../compiler/index.ts";
import { defaultLimits, Switch } from "../../../compiler/options.ts";
import { Checker } from "../../../compiler/sem/checker.ts";
import { parseText } from "../../../compiler/syntax/parser.ts";
import { noPosition } from "../../../compiler/syntax/source.ts";
import { bundledProfile } from "../../../targets/bundled.ts";
import { inProject, memoryHost, optionsWith } from "../../../tests/sem/support.js";
import { guarded, patiently } from "../guard.js";
import { mutantOf } from "./mutations.js";
import { seedsIn } from "./seeds.js";

/** Low enough that a program which reaches one ends quickly, and inside the stack. */
const limits = {
  ...defaultLimits,
  expansionDepth: 40,
  instantiationDepth: 12,
  evaluationSteps: 200_000,
  evaluationCallDepth: 200,
};

const optionsOf = (batch) =>
  optionsWith({
    limits,
    target: bundledProfile(batch % 3 ? "linux64-gcc" : "win64-clang-cl"),
    defines: new Map([["nimtsVerifyIr", "true"]]),
    switches: Switch.Checks | Switch.Warnings | Switch.Hints | Switch.Patterns | (batch % 5 ? 0 : Switch.StackTrace),
  });

const hostOf = (files) =>
  memoryHost(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text, "latin1")])));

function randomNumbers(key) {
  let count = 0;
  return (below) => createHash("md5").update(`${key} ${count++}`).digest().readUInt32LE() % below;
}

function parses(text) {
  try {
    return parseText(text, noPosition).children.length > 0;
  } catch (error) {
    return !(error instanceof CompileError);
  }
}

/** Takes one mutant through both of the compiler's entries, as the command does. */
function faultOf(text, batch) {
  return patiently(() => {
    for (const entry of [check, compile]) {
      const { diagnostics } = entry(optionsOf(batch), hostOf({ "app.nim": text }));
      for (const diagnostic of diagnostics) renderDiagnostic(diagnostic, { colour: false });
      // With these limits, only a recursion that no limit bounds can use up the stack.
      const overflow = diagnostics.find(({ message }) => message.includes("nested too deeply"));
      if (overflow) throw new Error(overflow.message);
    }
  }).fault;
}

/** Sorts the modules into those that the checker accepts and those that must be tried alone. */
function checkTogether(files, batch) {
  const accepted = [];
  const suspects = [];
  let checker;
  for (const name of Object.keys(files)) {
    checker ??= Object.assign(new Checker(optionsOf(batch), hostOf(files)), { collectsErrors: batch % 2 === 0 });
    const { value: messages, fault } = guarded(() => {
      try {
        if (checker.loader.system) checker.loader.load(inProject(name), noPosition);
      } catch (error) {
        if (!(error instanceof CompileError)) throw error;
        checker.reportError(error);
      }
      return checker.diagnostics.splice(0).filter(({ severity }) => severity === "error");
    });
    if (fault) checker = undefined;
    if (fault || messages.some(({ message }) => message.includes("nested too deeply"))) suspects.push(name);
    else if (messages.length === 0) accepted.push(name);
  }
  return { accepted, suspects };
}

/** Generates C for the modules as one program. Gives those that kept it from being generated. */
function generateTogether(files, names, batch) {
  if (names.length === 0) return [];
  const main = names.map((name) => `from ${name.slice(0, -4)} import nil\n`).join("");
  let culprit;
  const { value } = patiently(() => {
    try {
      const { program, diagnostics } = compile(optionsOf(batch), hostOf({ ...files, "app.nim": main }));
      culprit = diagnostics.find(({ severity }) => severity === "error")?.position;
      return program;
    } catch (error) {
      culprit = error.position;
      throw error;
    }
  });
  if (value) return [];
  if (names.length === 1) return names;
  const named = names.find((name) => inProject(name) === culprit?.file.path);
  const half = names.length >> 1;
  if (named) return [named, ...generateTogether(files, names.toSpliced(names.indexOf(named), 1), batch)];
  return [names.slice(0, half), names.slice(half)].flatMap((part) => generateTogether(files, part, batch));
}

let seeds;

function runBatch({ folder, seed, batch, size }) {
  seeds ??= seedsIn(folder).filter(parses);
  const random = randomNumbers(`${seed} ${batch}`);
  const texts = new Set();
  while (texts.size < size) {
    const text = mutantOf(seeds, random);
    if (parses(text)) texts.add(text);
  }
  const files = Object.fromEntries([...texts].map((text, index) => [`mutant${index}.nim`, text]));
  const { accepted, suspects } = checkTogether(files, batch);
  const refused = generateTogether(files, accepted, batch);
  const faults = [...suspects, ...refused]
    .map((name) => ({ text: files[name], fault: faultOf(files[name], batch) }))
    .filter(({ fault }) => fault);
  return { generated: accepted.length - refused.length, faults, seconds: process.cpuUsage().user / 1e6 };
}

process.on("message", (task) => process.send(runBatch(task)));
