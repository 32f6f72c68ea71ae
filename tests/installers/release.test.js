import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { sha256 } from "../../support/files.ts";
import { nimts } from "../support/nimts.js";
import { startGitHub } from "./github-server.js";
import { projectWith } from "./support.js";

const [zip, msi] = ["Demo-1.0.0-win64-mingw.zip", "Demo-1.0.0-win64-mingw.msi"];
const manifests = ["Example.Demo.installer.yaml", "Example.Demo.locale.en-US.yaml", "Example.Demo.yaml", "demo.json"];

async function prepare(t) {
  const github = await startGitHub(t);
  const files = { [`dist/${zip}`]: "zip", [`dist/${msi}`]: "msi", "dist/Demo-0.9.0-win64-mingw.zip": "old" };
  const { folder } = projectWith(t, { repository: "owner/app" }, files);
  const release = (args = [], env = {}) =>
    nimts(["release", ...args], {
      cwd: folder,
      env: { GITHUB_API_URL: github.url, GITHUB_TOKEN: "good", GITHUB_REF_TYPE: "", NO_PROXY: "127.0.0.1", ...env },
    });
  const write = (name, text) => fs.writeFileSync(path.join(folder, "dist", name), text);
  return { github, release, write };
}

test.serial("a second run finishes a failed one, without duplicates", async (t) => {
  const { github, release } = await prepare(t);
  github.failUploadOf = zip;
  const failed = await release();
  t.is(failed.code, 1);
  t.regex(failed.stderr, /GitHub answered 502[^]*run nimts release again/);
  t.like(github.releases, [{ tag_name: "v1.0.0", draft: true }]);

  github.failUploadOf = undefined;
  for (let index = 0; index < 120; index++) github.addRelease({ tag_name: `other-${index}` });
  t.regex((await release()).stdout, new RegExp(`^kept ${msi}\nreplaced ${zip}\n`));
  t.like(
    github.releases.filter(({ tag_name }) => tag_name === "v1.0.0"),
    [{ draft: false, name: "Demo 1.0.0" }, undefined],
  );
  t.deepEqual(
    github.assets.map(({ name }) => name),
    [msi, zip, ...manifests, "SHA256SUMS"],
  );
  t.true(github.assets.at(-1).text.includes(`${sha256("zip")}  ${zip}\n`));

  github.requests.length = 0;
  t.is((await release()).code, 0);
  t.deepEqual([...new Set(github.requests)], ["GET"]);
});

test.serial("a published file changes only with --replace", async (t) => {
  const { github, release, write } = await prepare(t);
  await release();
  write(zip, "new");
  t.regex((await release()).stderr, /the published release already has a different 'Demo-1.0.0-win64-mingw.zip'/);
  t.is((await release(["--replace"])).code, 0);
  t.like(
    github.assets.filter(({ name }) => name === zip),
    [{ text: "new" }, undefined],
  );
});

test.serial("--dry-run changes nothing, and needs no token", async (t) => {
  const { github, release } = await prepare(t);
  for (const GITHUB_TOKEN of ["good", ""]) {
    const { code, stdout } = await release(["--dry-run"], { GITHUB_TOKEN });
    t.is(code, 0);
    t.regex(
      stdout,
      /would create the release v1.0.0 of owner\/app\nwould upload Demo-1.0.0-win64-mingw.msi \(3 bytes\)/,
    );
  }
  t.deepEqual(github.requests, ["GET"]);
});

test.serial("what would make a wrong release is refused", async (t) => {
  const { github, release, write } = await prepare(t);
  t.regex((await release([], { GITHUB_TOKEN: "" })).stderr, /GITHUB_TOKEN is not set/);
  t.regex((await release([], { GITHUB_TOKEN: "bad" })).stderr, /refused the token/);
  t.regex((await release(["--repo=owner/other"])).stderr, /404[^]*may write to owner\/other/);
  t.regex(
    (await release([], { GITHUB_REF_TYPE: "tag", GITHUB_REF_NAME: "v2.0.0" })).stderr,
    /does not match the tag 'v2.0.0'/,
  );
  write("SHA256SUMS", `${sha256("other")}  ${zip}\n`);
  t.regex((await release()).stderr, /has changed since SHA256SUMS was written/);
  write("SHA256SUMS", `${sha256("other").toUpperCase()}  ${zip} \r\n`);
  t.regex((await release()).stderr, /has changed since SHA256SUMS was written/);
  t.deepEqual(github.releases, []);
});
