import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { unzipSync } from "fflate";
import { NtExecutable, NtExecutableResource, Resource } from "resedit";
import { parse } from "yaml";
import { describeDist } from "../../installers/dist.ts";
import { machines, readImports } from "../../installers/pe/imports.ts";
import { sha256 } from "../../support/files.ts";
import { bundledProfile } from "../../targets/bundled.ts";
import { root, scratch, succeed } from "../support/nimts.js";
import { packageDemo, projectWith, win64 } from "./support.js";

const icon = fs.readFileSync(path.join(root, "examples/notes/notes.ico"));
const resourcesIn = (file) =>
  NtExecutableResource.from(NtExecutable.from(fs.readFileSync(file), { ignoreCert: true })).entries;
const versionStrings = (file) => {
  const [information] = Resource.VersionInfo.fromEntries(resourcesIn(file));
  return information.getStringValues(information.getAllLanguagesForStringValues()[0]);
};

for (const [target, platform] of [
  ["win64-mingw", "x64"],
  ["win32-mingw", "Intel"],
]) {
  test(`${target}: the installers are for the target's processor, and the program has its resources`, async (t) => {
    const profile = bundledProfile(target);
    const settings = { name: 'Ünï $5 "語"', version: "1.2.3-rc.1", icon: "a.ico", executionLevel: "highestAvailable" };
    const project = projectWith(t, settings, { "a.ico": icon });
    const { nsis, msi } = await packageDemo(project, ["nsis", "msi"], { profile });
    t.is(readImports(nsis).machine, machines[profile.cpu]);
    t.is(versionStrings(nsis).ProductName, settings.name);
    t.regex(execFileSync("msiinfo", ["suminfo", msi], { encoding: "utf8" }), new RegExp(`Template: ${platform};`));
    t.regex(execFileSync("msiinfo", ["export", msi, "File"], { encoding: "utf8" }), /\tapp.exe\t\d+\t1.2.3.0\t1033\t/);
    const program = path.join(project.folder, "app.exe");
    t.like(versionStrings(program), { ProductName: settings.name, FileVersion: "1.2.3-rc.1", CompanyName: "Example" });
    t.is(Resource.IconGroupEntry.fromEntries(resourcesIn(program))[0].icons.length, 3);
    const manifest = Buffer.from(resourcesIn(program).find(({ type }) => type === 24).bin).toString();
    for (const part of [">UTF-8<", "longPathAware", "PerMonitorV2", "Common-Controls", 'level="highestAvailable"']) {
      t.true(manifest.includes(part), part);
    }
  });
}

test("an icon that is no image is refused", async (t) => {
  const project = projectWith(t, { icon: "a.ico" }, { "a.ico": "text" });
  await t.throwsAsync(packageDemo(project, ["zip"]), { message: "'icon' is neither an .ico nor a .png image" });
});

const password = "pass word $&'";

function certified(t, sign) {
  const project = projectWith(t, { sign });
  const openssl = (line) =>
    execFileSync("openssl", line.split(" "), {
      cwd: project.folder,
      stdio: "ignore",
      env: { ...process.env, SECRET: password },
    });
  openssl(
    "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=Test -addext extendedKeyUsage=codeSigning",
  );
  openssl("pkcs12 -export -in cert.pem -inkey key.pem -out test.pfx -passout env:SECRET");
  const isSigned = (file) =>
    spawnSync("osslsigncode", ["verify", "-CAfile", "cert.pem", "-in", file], { cwd: project.folder }).status === 0;
  return { project, isSigned };
}

test.serial("osslsigncode accepts the signed program and both installers", async (t) => {
  const { project, isSigned } = certified(t, { certificate: "test.pfx", passwordVariable: "TEST_PASSWORD" });
  await t.throwsAsync(packageDemo(project, ["zip"]), { message: /environment variable that is not set/ });
  process.env.TEST_PASSWORD = "wrong password";
  const failure = await t.throwsAsync(packageDemo(project, ["zip"]), { message: /^osslsigncode exited/ });
  t.false(failure.hint.includes("wrong password"));

  process.env.TEST_PASSWORD = password;
  const { nsis, msi, zip } = await packageDemo(project, ["nsis", "msi", "zip"]);
  fs.writeFileSync(path.join(project.folder, "unzipped.exe"), unzipSync(fs.readFileSync(zip))["Demo/app.exe"]);
  t.deepEqual([nsis, msi, "unzipped.exe", "app.exe"].map(isSigned), [true, true, true, false]);
});

test.serial("a PEM certificate and key sign too", async (t) => {
  const { project, isSigned } = certified(t, { certificate: "cert.pem", key: "key.pem" });
  t.true(isSigned((await packageDemo(project, ["msi"])).msi));
});

test.serial("a command of the user's signs each file, and its output never shows the password", async (t) => {
  process.env.NIMTS_SIGN_PASSWORD = password;
  t.teardown(() => delete process.env.NIMTS_SIGN_PASSWORD);
  const signer = (script) => projectWith(t, { sign: { command: [process.execPath, "-e", script, "{file}"] } });
  const project = signer('fs.appendFileSync("log", path.basename(process.argv[1]) + " ")');
  await packageDemo(project, ["nsis"]);
  t.is(
    fs.readFileSync(path.join(project.folder, "log"), "utf8"),
    "app.exe uninstaller.exe Demo-1.0.0-win64-mingw-setup.exe ",
  );
  const leaking = signer('console.log("bad", process.env.NIMTS_SIGN_PASSWORD); process.exit(3)');
  t.is((await t.throwsAsync(packageDemo(leaking, ["zip"]))).hint, "bad ***");
});

test("manifests and checksums describe this version's packages, and keep text as text", (t) => {
  const names = [
    "1.0-win64-mingw-setup.exe",
    "1.0-win64-mingw.msi",
    "1.0-win64-mingw.zip",
    "0.9-win64-mingw.zip",
    "1.0-beta-win64-mingw.zip",
  ];
  const settings = {
    name: "no",
    version: "1.0",
    publisher: "- a: \"b\" # 'c'",
    description: "one\ntwo: &x",
    id: "A.B",
  };
  const project = projectWith(t, settings, Object.fromEntries(names.map((name) => [`dist/no-${name}`, name])));
  const files = describeDist(path.join(project.folder, "dist"), project, [win64], "https://example.com/1.0");
  const textOf = (name) => files.find((file) => file.name === name).text;
  t.like(parse(textOf("A.B.locale.en-US.yaml"), { version: "1.1" }), {
    PackageName: "no",
    PackageVersion: "1.0",
    Publisher: settings.publisher,
    ShortDescription: "one two: &x",
  });
  t.like(parse(textOf("A.B.installer.yaml")).Installers, [
    {
      InstallerType: "nullsoft",
      InstallerUrl: `https://example.com/1.0/no-${names[0]}`,
      InstallerSha256: sha256(names[0]).toUpperCase(),
    },
    { InstallerType: "wix", Architecture: "x64", InstallerSha256: sha256(names[1]).toUpperCase() },
  ]);
  t.like(JSON.parse(textOf("no.json")), {
    architecture: { "64bit": { hash: sha256(names[2]) } },
    bin: ["app.exe"],
    extract_dir: "no",
  });
  const listed = textOf("SHA256SUMS").trimEnd().split("\n");
  t.is(listed.length, 7);
  t.true(listed.includes(`${sha256(names[1])}  no-${names[1]}`));
});

test.serial("every tool packages and signs in a folder with an awkward name", async (t) => {
  const { project, isSigned } = certified(t, { certificate: "cert.pem", key: "key.pem" });
  const cwd = path.join(scratch(t), `größe 日本 $HOME %PATH% it's "a",b #1`);
  fs.cpSync(project.folder, cwd, { recursive: true });
  const env = { NIMTS_HOME: path.join(cwd, "home"), TMPDIR: path.join(cwd, "temporary") };
  fs.mkdirSync(env.TMPDIR);
  const { stdout } = await succeed(["package", "--target=win64-mingw,win64-clang-cl"], { cwd, env });
  const installers = stdout.split("\n").filter((file) => /\.(exe|msi)$/.test(file));
  t.deepEqual(
    installers.map((file) => isSigned(path.join(cwd, file))),
    [true, true, true, true],
  );
});
