import fs from "node:fs";
import path from "node:path";
import { matrixOf, workflowText } from "../../installers/github/workflow.ts";
import { Failure, UsageError } from "../../support/failure.ts";
import { isFile, withParents, writeFileAtomically } from "../../support/files.ts";
import { version } from "../../package.json";
import { profilesOf, rejectPositionals, withProject } from "../project/session.ts";
import { type Command, parseOptions } from "./command.ts";

const help = `Usage: nimts ci init|matrix [options]

  init     write .github/workflows/package.yml, which packages each target and releases on a tag
  matrix   print the project's targets as a GitHub Actions matrix, in JSON

  --nimts=PACKAGE    what the workflow gives npm to install nimts: a version, a tarball or a git address
  --force            replace a workflow that is there
  --project=FOLDER   the project (default: the nearest nimts.json)

Example: nimts ci init`;

const options = { nimts: { type: "string" }, force: { type: "boolean" }, project: { type: "string" } } as const;

export const command: Command = {
  help,
  run(args) {
    const { values, positionals } = parseOptions(args, options);
    const [action, ...rest] = positionals;
    if (action !== "init" && action !== "matrix") throw new UsageError("expected 'ci init' or 'ci matrix'");
    rejectPositionals(rest);
    return withProject(values.project, async (project) => {
      const matrix = matrixOf(project, await profilesOf(project));
      if (action === "matrix") {
        console.log(JSON.stringify(matrix));
        return 0;
      }
      // GitHub reads workflows at the root of a repository alone.
      const root =
        withParents(project.folder).find((folder) => fs.existsSync(path.join(folder, ".git"))) ?? project.folder;
      const file = path.join(root, ".github", "workflows", "package.yml");
      if (isFile(file) && !values.force) throw new Failure(`'${file}' exists already`, "pass --force to replace it");
      const projectPath = path.relative(root, project.folder).replaceAll(path.sep, "/") || ".";
      const nimtsPackage = values.nimts ?? `nimts@${version}`;
      writeFileAtomically(file, workflowText(project, matrix, { nimtsPackage, projectPath }));
      console.log(`wrote ${path.relative(".", file)}`);
      return 0;
    });
  },
};
