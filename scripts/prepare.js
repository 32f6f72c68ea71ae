// npm's `prepare`: builds dist/, and makes up for two faults of `npm install --global git+URL`. To prepare its
// temporary clone, npm runs an install that is global too. So the clone gets no development packages, and the
// installed folder becomes a link to the clone, which npm then deletes.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const root = path.resolve(import.meta.dirname, "..");
const has = (file) => fs.existsSync(path.join(root, file));
const npm = (...args) =>
  execFileSync(process.execPath, [process.env.npm_execpath, ...args], { cwd: root, encoding: "utf8" }).trim();

/** Puts a copy, with its dependencies, in the place of a link to this clone. */
function replaceLink() {
  const installed = path.join(npm("root", "--global"), "nimts");
  if (!fs.existsSync(installed) || fs.realpathSync(installed) !== root) return;
  fs.unlinkSync(installed);
  npm("install", "--global", "--install-links", "--force", "--no-audit", root);
}

const isGlobalGitInstall = process.env.npm_config_global === "true" && path.basename(root).startsWith("git-clone");
// npm prepares such a clone twice: during that install, and after it.
if (isGlobalGitInstall && has("dist")) replaceLink();
else {
  if (isGlobalGitInstall)
    npm("ci", "--global=false", "--prefix", root, "--include=dev", "--ignore-scripts", "--no-audit");
  await import("./build.js");
}
