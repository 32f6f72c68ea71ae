import fs from "node:fs";
import path from "node:path";
import validator from "@action-validator/core";
import { NoOperationTraceWriter, parseWorkflow } from "@actions/workflow-parser";
import test from "ava";
import { parse } from "yaml";
import { nimts, root } from "../support/nimts.js";
import { folderWith, minimal } from "./support.js";

const read = (...parts) => fs.readFileSync(path.join(...parts), "utf8");

/** One validator has SchemaStore's schema; the other is GitHub's own parser, which checks expressions too. */
function faultsOf(content) {
  const { context } = parseWorkflow({ name: "workflow.yml", content }, new NoOperationTraceWriter());
  return [...validator.validateWorkflow(content).errors, ...context.errors.getErrors()];
}

test("action.yml and our own workflow are valid, and the validators can fail", (t) => {
  const [action, workflow] = [read(root, "action.yml"), read(root, ".github/workflows/test.yml")];
  t.deepEqual(validator.validateAction(action).errors, []);
  t.deepEqual(faultsOf(workflow), []);
  t.not(validator.validateAction(action.replace("shell: bash", "")).errors.length, 0);
  t.not(faultsOf(workflow.replace("windows-latest", "${{ nothing.here }}")).length, 0);
});

test("ci init writes a valid workflow, whose matrix ci matrix prints", async (t) => {
  const targets = ["win64-mingw", "win64-msvc", "linux64-gcc"];
  const project = { ...minimal, targets, sign: { certificate: "a.pfx" } };
  const top = folderWith(t, { ".git/HEAD": "", "a: ${{ b }}/nimts.json": project, "a: ${{ b }}/app.nim": "" });
  const cwd = path.join(top, "a: ${{ b }}");
  t.is((await nimts(["ci", "init"], { cwd })).code, 0);
  t.is((await nimts(["ci", "init"], { cwd })).code, 1);
  const text = read(top, ".github/workflows/package.yml");
  t.deepEqual(faultsOf(text), []);
  const { strategy, steps } = parse(text).jobs.package;
  t.deepEqual(strategy.matrix, JSON.parse((await nimts(["ci", "matrix"], { cwd })).stdout));
  t.deepEqual(strategy.matrix.include, [
    { target: "win64-mingw", runner: "ubuntu-latest", formats: "nsis,msi,zip" },
    { target: "win64-msvc", runner: "windows-latest", formats: "nsis,zip" },
    { target: "linux64-gcc", runner: "ubuntu-latest", formats: "zip" },
  ]);
  const given = Object.keys(steps.find((step) => step.name === "Package").with);
  t.deepEqual(given, Object.keys(parse(read(root, "action.yml")).inputs));
});
