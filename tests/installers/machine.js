import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { wineArguments, wineProgram } from "../support/wine.js";

function replaceLinksWithFolders(folder) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const place = path.join(folder, entry.name);
    if (entry.isDirectory()) replaceLinksWithFolders(place);
    if (!entry.isSymbolicLink()) continue;
    fs.unlinkSync(place);
    fs.mkdirSync(place);
  }
}

/** A Wine prefix of its own, since installers change the registry and PATH. */
export class Machine {
  constructor() {
    this.prefix = fs.mkdtempSync(path.join(os.tmpdir(), "nimts-wine-"));
    const overrides = "mscoree,mshtml,winemenubuilder.exe=";
    this.env = { ...process.env, WINEPREFIX: this.prefix, WINEDEBUG: "-all", WINEDLLOVERRIDES: overrides };
    Object.assign(this.env, { LC_ALL: "C.UTF-8", DISPLAY: "" });
    // Wine's services would keep a pipe of the first program open, so they are started with none.
    spawnSync("wineserver", ["-p120"], { env: this.env, stdio: "ignore" });
    spawnSync(wineProgram, [...wineArguments, "wineboot", "-i"], { env: this.env, stdio: "ignore" });
    // Wine links the user's folders to the real home, which a test must not write to.
    replaceLinksWithFolders(this.file("users"));
  }

  dispose() {
    spawnSync("wineserver", ["-k"], { env: this.env });
    spawnSync("wineserver", ["-w"], { env: this.env });
    fs.rmSync(this.prefix, { recursive: true, force: true });
  }

  /** Runs a program for its exit code, of which Linux keeps the low byte. */
  run(...command) {
    return spawnSync(wineProgram, [...wineArguments, ...command], { env: this.env, stdio: "ignore", timeout: 120_000 })
      .status;
  }

  start(...command) {
    return spawn(wineProgram, [...wineArguments, ...command], { env: this.env, stdio: ["pipe", "pipe", "ignore"] });
  }

  output(...command) {
    return spawnSync(wineProgram, [...wineArguments, ...command], {
      env: this.env,
      encoding: "utf8",
      timeout: 120_000,
    }).stdout.trim();
  }

  file(...parts) {
    return path.join(this.prefix, "drive_c", ...parts);
  }

  /** The values under a registry key, by subkey and name. The default value's name is "@". */
  registry(key) {
    const file = this.file("export.reg");
    fs.rmSync(file, { force: true });
    if (this.run("reg", "export", key, "C:\\export.reg", "/y") !== 0) return {};
    const keys = {};
    let values;
    const unquote = (text) => text.slice(1, -1).replace(/\\(.)/g, "$1");
    const text = fs.readFileSync(file, "utf16le").replace(/\\\r\n\s*/g, "");
    for (const line of text.split("\r\n")) {
      if (line.startsWith("["))
        values = keys[line.slice(1, -1).split("\\").slice(key.split("\\").length).join("\\")] = {};
      const [, name, value] = /^(@|"(?:[^"\\]|\\.)*")=(.*)/.exec(line) ?? [];
      if (!name) continue;
      const expandable = value.startsWith("hex(2):") && Buffer.from(value.slice(7).replaceAll(",", ""), "hex");
      const plain = value.startsWith('"') ? unquote(value) : value;
      values[name === "@" ? name : unquote(name)] = expandable
        ? expandable.toString("utf16le").replace(/\0$/, "")
        : plain;
    }
    return keys;
  }

  /** What Apps & features lists under this name. */
  listings(name) {
    const keys = ["HKLM", "HKCU"].map((root) => `${root}\\Software\\Microsoft\\Windows\\CurrentVersion\\Uninstall`);
    return keys.flatMap((key) => Object.values(this.registry(key))).filter((entry) => entry.DisplayName === name);
  }
}
