import path from "node:path";
import { draftProject } from "../../installers/nimble.ts";
import { loadProject, projectFileName } from "../../installers/project.ts";
import { Failure } from "../../support/failure.ts";
import { isFile, isFolder, removeTree, writeFileAtomically } from "../../support/files.ts";
import { listOf, profilesOf, rejectPositionals } from "../project/session.ts";
import { type Command, parseOptions } from "./command.ts";

const help = `Usage: nimts init [options]

Writes a nimts.json, from the folder's .nimble file if it has one. In a folder without Nim source it writes a first
program too.

  --name=TEXT        the product's name
  --publisher=TEXT   who publishes it
  --main=FILE        the main module
  --target=NAMES     the targets, separated by commas (default: win64-mingw)
  --project=FOLDER   where to write it (default: the current folder)
  --force            replace a nimts.json that is there

Example: nimts init --publisher="Example Ltd"`;

const text = { type: "string" } as const;
const options = {
  name: text,
  publisher: text,
  main: text,
  project: text,
  target: { type: "string", multiple: true },
  force: { type: "boolean" },
} as const;

export const command: Command = {
  help,
  async run(args) {
    const { values, positionals } = parseOptions(args, options);
    rejectPositionals(positionals);
    const folder = path.resolve(values.project ?? ".");
    const file = path.join(folder, projectFileName);
    if (!isFolder(folder)) throw new Failure(`there is no folder '${folder}'`);
    if (isFile(file) && !values.force) throw new Failure(`'${file}' exists already`, "pass --force to replace it");
    const targets = listOf(values.target);
    const { project, starter } = draftProject(folder, { ...values, targets: targets.length > 0 ? targets : undefined });
    const content = `${JSON.stringify({ formatVersion: 1, ...project }, null, 2)}\n`;
    if (starter) {
      writeFileAtomically(path.join(folder, project.main), starter);
      console.log(`wrote ${project.main}`);
    }
    // The draft is tried under another name, so that a faulty one replaces nothing.
    const draft = path.join(folder, `.${projectFileName}.${process.pid}`);
    try {
      writeFileAtomically(draft, content);
      await profilesOf(loadProject(draft));
    } catch (error) {
      throw error instanceof Failure
        ? new Failure(`cannot write ${projectFileName}: ${error.message}`, error.hint)
        : error;
    } finally {
      removeTree(draft);
    }
    writeFileAtomically(file, content);
    console.log(`wrote ${projectFileName}`);
    return 0;
  },
};
