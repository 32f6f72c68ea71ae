import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import test from "ava";
import { root, scratch, succeed } from "../support/nimts.js";
import { windowsPath } from "../support/wine.js";
import { Machine } from "./machine.js";
import { compileC, packageDemo, projectWith } from "./support.js";

let machine;
test.before(() => (machine = new Machine()));
test.after.always(() => machine?.dispose());

const drivers = {
  nsis: {
    install: (file, folder) => machine.run(file, "/S", ...(folder ? [`/D=${folder}`] : [])),
    /** The uninstaller hands over to a copy of itself, which removes the listing last. */
    async uninstall(_, folder, name) {
      machine.run(path.join(folder, "uninstall.exe"), "/S");
      for (let tries = 0; tries < 100 && machine.listings(name).length > 0; tries++) await sleep(200);
    },
  },
  msi: {
    install: (file, folder) =>
      machine.run("msiexec", "/i", windowsPath(file), "/qn", ...(folder ? [`INSTALLDIR=${folder}`] : [])),
    uninstall: (file) => machine.run("msiexec", "/x", windowsPath(file), "/qn"),
  },
};

const filesIn = (folder) => fs.readdirSync(folder, { recursive: true }).sort();
const pathIn = (key) => Object.entries(machine.registry(key)[""]).find(([name]) => /^path$/i.test(name))?.[1];
const longPath = Array.from({ length: 400 }, (_, index) => `%SystemRoot%\\folder ${index}`).join(";");

for (const [format, { install, uninstall }] of Object.entries(drivers)) {
  test.serial(`${format}: installs, runs, upgrades, refuses a downgrade and uninstalls`, async (t) => {
    const name = `Notes ${format}`;
    const settings = {
      name,
      addToPath: true,
      shortcuts: [{}, { location: "desktop" }],
      fileAssociations: [{ extension: `.${format}note`, description: "A note" }, { extension: ".txt" }],
    };
    const packageOf = async (version, extra) => {
      const files = { "data/deep/common.txt": version, [`data/${extra}`]: "" };
      return (await packageDemo(projectWith(t, { ...settings, version, files: ["data"] }, files), [format]))[format];
    };
    const [older, newer] = [await packageOf("1.9.0", "old.txt"), await packageOf("1.10.0", "new.txt")];
    const environment = "HKLM\\System\\CurrentControlSet\\Control\\Session Manager\\Environment";
    const before = `C:\\windows\\system32;${longPath}`;
    machine.run("reg", "add", environment, "/v", "Path", "/t", "REG_EXPAND_SZ", "/d", before, "/f");
    machine.run("reg", "add", "HKLM\\Software\\Classes\\.txt", "/ve", "/d", "txtfile", "/f");
    const textFiles = { "@": "txtfile" };
    const folder = machine.file("Program Files", name);
    const shortcutFolders = () =>
      ["ProgramData", "users"]
        .flatMap((root) => filesIn(machine.file(root)))
        .filter((file) => path.basename(file) === `${name}.lnk`)
        .map((file) => path.basename(path.dirname(file)))
        .sort();
    const addedToPath = () => {
      t.true(pathIn(environment).startsWith(before));
      // Wine's msiexec leaves the semicolon of an entry that it removes.
      return pathIn(environment).slice(before.length).replace(/\\$/, "").split(";").filter(Boolean);
    };
    const run = () => machine.output(path.join(folder, "app.exe"));

    t.is(install(older), 0);
    t.is(run(), "version 1.9.0");
    fs.writeFileSync(path.join(folder, "data", "mine.txt"), "mine");

    t.is(install(newer), 0);
    t.is(run(), "version 1.10.0");
    t.deepEqual(filesIn(path.join(folder, "data")), ["deep", "deep/common.txt", "mine.txt", "new.txt"]);
    t.is(fs.readFileSync(path.join(folder, "data/deep/common.txt"), "utf8"), "1.10.0");
    t.like(machine.listings(name), [{ DisplayVersion: "1.10.0", Publisher: "Example" }, undefined]);
    t.deepEqual(addedToPath(), [`C:\\Program Files\\${name}`]);
    t.deepEqual(shortcutFolders(), ["Desktop", "Programs"]);
    const kind = machine.registry(`HKLM\\Software\\Classes\\.${format}note`)[""]["@"];
    const { "shell\\open\\command": open } = machine.registry(`HKLM\\Software\\Classes\\${kind}`);
    t.is(open["@"], `"C:\\Program Files\\${name}\\app.exe" "%1"`);
    t.deepEqual(machine.registry("HKLM\\Software\\Classes\\.txt")[""], textFiles);

    t.not(install(older), 0);
    t.is(run(), "version 1.10.0");

    await uninstall(newer, folder, name);
    t.deepEqual(filesIn(folder), ["data", "data/mine.txt"]);
    t.deepEqual(machine.listings(name), []);
    t.deepEqual(addedToPath(), []);
    if (format === "nsis") t.is(pathIn(environment), before);
    t.deepEqual(shortcutFolders(), []);
    t.deepEqual(machine.registry(`HKLM\\Software\\Classes\\${kind}`), {});
    t.deepEqual(machine.registry("HKLM\\Software\\Classes\\.txt")[""], textFiles);
  });

  test.serial(`${format}: odd text stays text, in a per-user installation`, async (t) => {
    const name = `R&D's "${format}" $INSTDIR \${X} $(var.y) $%HOME% [TEMP] {a} 日本語 Я`;
    const publisher = "<Ünï> & $\\n $$ `co` \\";
    const file = "$Dollar $0 [x] & 'é' 語.txt";
    const description = '#first\n!system "exit 1"\n[ProductName] $\\';
    const fileAssociations = [{ extension: `.odd${format}`, description }];
    const settings = { name, publisher, description, scope: "user", files: [file], shortcuts: [{}], fileAssociations };
    const project = projectWith(t, { ...settings, addToPath: true }, { [file]: "odd" });
    const installer = (await packageDemo(project, [format]))[format];
    const folder = machine.file("users", os.userInfo().username, "AppData/Local/Programs", project.folderName);
    const flattened = description.replaceAll("\n", " ");

    t.is(install(installer), 0);
    t.is(fs.readFileSync(path.join(folder, file), "utf8"), "odd");
    t.like(machine.listings(name), [{ Publisher: publisher, Comments: flattened }]);
    t.is(machine.registry(`HKCU\\Software\\Classes\\${project.id}.odd${format}`)[""]["@"], flattened);
    t.true(pathIn("HKCU\\Environment").includes(project.folderName));
    await uninstall(installer, folder, name);
    t.false(fs.existsSync(folder));
    t.falsy(pathIn("HKCU\\Environment"));
  });

  test.serial(`${format}: an upgrade goes into the folder that the user chose`, async (t) => {
    const name = `Moved ${format}`;
    const packageOf = async (version) => (await packageDemo(projectWith(t, { name, version }), [format]))[format];
    t.is(install(await packageOf("1.0.0"), `C:\\chosen-${format}`), 0);
    t.is(install(await packageOf("2.0.0")), 0);
    t.is(install(await packageOf("2.0.0")), 0);
    t.is(machine.output(machine.file(`chosen-${format}`, "app.exe")), "version 2.0.0");
    t.false(fs.existsSync(machine.file("Program Files", name)));
    t.is(machine.listings(name).length, 1);
  });
}

test.serial("the example's installers, as the command makes them, install a program that runs", async (t) => {
  const folder = scratch(t, { LICENSE: "Licence" });
  const cwd = path.join(folder, "examples/notes");
  fs.cpSync(path.join(root, "examples/notes"), cwd, { recursive: true });
  await succeed(["package", "--format=nsis,msi"], { cwd });
  const installed = machine.file("Program Files", "Pocket Notes");
  for (const [format, ending] of [
    ["nsis", "-setup.exe"],
    ["msi", ".msi"],
  ]) {
    const installer = path.join(cwd, `dist/Pocket-Notes-1.0.0-win64-mingw${ending}`);
    t.is(drivers[format].install(installer), 0);
    t.regex(machine.output(path.join(installed, "notes.exe")), /^1 {2}Welcome to Pocket Notes/);
    await drivers[format].uninstall(installer, installed, "Pocket Notes");
    t.false(fs.existsSync(installed));
  }
});

test.serial("nsis: a running program stops the upgrade before anything is removed", async (t) => {
  const packageOf = async (version) =>
    (await packageDemo(projectWith(t, { name: "Busy", version, files: ["a.txt"] }, { "a.txt": version }), ["nsis"]))
      .nsis;
  t.is(drivers.nsis.install(await packageOf("1.0.0")), 0);
  const program = machine.file("Program Files", "Busy", "app.exe");
  await compileC(program, '#include <stdio.h>\nint main(void) { puts("up"); fflush(stdout); getchar(); }');
  const running = machine.start(program);
  t.teardown(() => running.stdin.end());
  await once(running.stdout, "data");
  t.not(drivers.nsis.install(await packageOf("2.0.0")), 0);
  t.is(fs.readFileSync(machine.file("Program Files", "Busy", "a.txt"), "utf8"), "1.0.0");
});
