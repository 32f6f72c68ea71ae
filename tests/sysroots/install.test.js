import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { xz } from "@napi-rs/lzma";
import test from "ava";
import { zipSync } from "fflate";
import { command, execute, nimts, scratch, start, until } from "../support/nimts.js";
import { fakeGitHub, sendRange, serve, sha256, tarOf, toolchainArchive, toolchainEntries } from "./fixtures.js";

const install = ["sysroot", "install", "llvm-mingw"];

/** A project folder with a NIMTS_HOME of its own, and a GitHub to talk to. */
async function setUp(t, behaviour, files) {
  const cwd = scratch(t, files);
  const github = await fakeGitHub(t, behaviour);
  const options = { cwd, env: { ...github.env, NIMTS_HOME: path.join(cwd, "home") } };
  const run = (args, env) => nimts(args, { cwd, env: { ...options.env, ...env } });
  const versions = path.join(cwd, "home/sysroots/llvm-mingw");
  const installed = () =>
    fs.existsSync(versions) ? fs.readdirSync(versions).filter((name) => name !== "downloads") : [];
  const refuses = async (pattern, args = install, env = {}) => {
    const { code, output } = await run(args, env);
    t.is(code, 1, output);
    t.regex(output, pattern);
    t.deepEqual(installed(), []);
  };
  const succeeds = async (args = install, env = {}) => {
    const result = await run(args, env);
    t.is(result.code, 0, result.output);
    return result.stdout.trim();
  };
  return { ...github, cwd, options, run, installed, refuses, succeeds, versions };
}

test("the newest full release is found through pages and redirects, and only the API gets the token", async (t) => {
  const { succeeds, requests, cwd } = await setUp(t, { archive: await xz.compress(tarOf(toolchainEntries)) });
  t.regex(await succeeds(install, { GITHUB_TOKEN: "sample" }), /^llvm-mingw 2 is in /);
  t.deepEqual(
    requests.map(({ at, authorization }) => [at, authorization]),
    [
      ["api", "token sample"],
      ["api", "token sample"],
      ["site", undefined],
      ["storage", undefined],
    ],
  );
  const lock = fs.readFileSync(path.join(cwd, "nimts.lock"), "utf8");
  t.regex(lock, /"version": "2"[^]*"sha256": "[0-9a-f]{64}"/);
  t.notRegex(lock, /127\.0\.0\.1|http/);
  const folder = await succeeds(["sysroot", "path", "winarm64-mingw"]);
  t.is(fs.readlinkSync(path.join(folder, "bin/aarch64-w64-mingw32-clang")), "wrapper.sh");
  t.like(JSON.parse(await succeeds(["doctor", "winarm64-mingw", "--json"]))[0], { status: "ready" });
});

test("verify finds damage, and remove and a pinned install mend it without the API", async (t) => {
  const { succeeds, run, requests, installed } = await setUp(t);
  await succeeds();
  t.regex(await succeeds(["sysroot", "verify"]), /intact/);
  const folder = await succeeds(["sysroot", "path", "llvm-mingw"]);
  fs.appendFileSync(path.join(folder, "lib/large.a"), "x");
  fs.rmSync(path.join(folder, "bin/wrapper.sh"));
  const verified = await run(["sysroot", "verify"]);
  t.is(verified.code, 1);
  t.regex(verified.output, /missing: bin\/wrapper.sh\n {2}changed: lib\/large.a/);
  await succeeds(["sysroot", "remove", "llvm-mingw"]);
  t.deepEqual(installed(), []);
  requests.length = 0;
  await succeeds(["sysroot", "install"]);
  t.deepEqual(
    requests.map(({ at }) => at),
    ["site", "storage"],
  );
  t.is(await succeeds(["sysroot", "path", "llvm-mingw"]), folder);
});

test("an asset with no digest is pinned by the hash of what came", async (t) => {
  const { succeeds, cwd } = await setUp(t, { digest: null });
  await succeeds();
  t.true(fs.readFileSync(path.join(cwd, "nimts.lock"), "utf8").includes(sha256(toolchainArchive)));
});

test("a download is retried after a server's error, and resumed after a cut", async (t) => {
  let count = 0;
  const storage = (request, response) => {
    if (++count === 1) response.writeHead(503).end();
    else if (count === 2)
      sendRange(request, response, toolchainArchive, 100_000, () => setTimeout(() => response.destroy(), 500));
    return count < 3;
  };
  const { succeeds, requests } = await setUp(t, { storage });
  await succeeds();
  t.regex(requests.at(-1).range, /^bytes=[1-9]\d*-$/);
});

test("a server that keeps failing gets a clear error", async (t) => {
  const { refuses } = await setUp(t, { storage: (_, response) => response.writeHead(500).end() });
  await refuses(/cannot download .*: the server answered 500/);
});

test("a wrong hash is refused, and the download is dropped", async (t) => {
  const { refuses, versions } = await setUp(t, { digest: "0".repeat(64) });
  await refuses(/has the wrong SHA-256 hash: expected 0{64}, got [0-9a-f]{64}/);
  t.deepEqual(fs.readdirSync(path.join(versions, "downloads")), []);
});

test("a rate limit says when to try again", async (t) => {
  const headers = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": "2000000000" };
  const primary = await setUp(t, { api: (_, response) => response.writeHead(403, headers).end() });
  await primary.refuses(/rate limit was reached\n {2}try again after 2033-05-18T03:33:20.000Z, or set GITHUB_TOKEN/);
  const secondary = await setUp(t, { api: (_, response) => response.writeHead(429, { "retry-after": "42" }).end() });
  await secondary.refuses(/try again in 42 seconds/);
});

test("a full disk is named, and the next install succeeds", async (t) => {
  // Every write past the start of a file fails as it does on a full disk.
  const preload = `const fs = require("node:fs"), { writeFileSync } = fs;
    fs.writeFileSync = (file, data, ...rest) => {
      if (typeof file === "number" && fs.fstatSync(file).size > 0) throw Object.assign(new Error("full"), { code: "ENOSPC" });
      return writeFileSync(file, data, ...rest);
    };`;
  const { refuses, succeeds } = await setUp(t, {}, { "full.cjs": preload, "a.tgz": toolchainArchive });
  const env = { NODE_OPTIONS: "--require ./full.cjs" };
  await refuses(/the disk is full/, install, env);
  await refuses(/the disk is full/, [...install, "--from", "a.tgz"], env);
  await succeeds();
});

test("--offline never connects", async (t) => {
  const { refuses, requests } = await setUp(t, {}, { "a.nim": "" });
  await refuses(/not installed, and nimts is offline/, [...install, "--offline"]);
  await refuses(/offline/, ["c", "--offline", "--target:winarm64-mingw", "a.nim"]);
  t.deepEqual(requests, []);
});

test("a mirror supplies the pinned path, and gets no token", async (t) => {
  const { succeeds, requests } = await setUp(t);
  await succeeds();
  await succeeds(["sysroot", "remove", "llvm-mingw"]);
  requests.length = 0;
  const seen = [];
  const mirror = await serve(t, (request, response) => {
    seen.push([path.dirname(request.url), request.headers.authorization]);
    sendRange(request, response, toolchainArchive);
  });
  await succeeds([...install, `--mirror=${mirror.address}/files/`], { GITHUB_TOKEN: "sample" });
  t.deepEqual(seen, [["/files/mstorsjo/llvm-mingw/releases/download/2", undefined]]);
  t.deepEqual(requests, []);
});

test("every request goes through the proxy", async (t) => {
  const { succeeds } = await setUp(t);
  const { server, address } = await serve(t, (_, response) => response.writeHead(405).end());
  const ports = new Set();
  server.on("connect", (request, client) => {
    const port = Number(request.url.split(":")[1]);
    ports.add(port);
    const upstream = net.connect(port, "127.0.0.1", () => client.write("HTTP/1.1 200 OK\r\n\r\n"));
    for (const socket of [client, upstream]) socket.on("error", () => {});
    client.pipe(upstream).pipe(client);
  });
  await succeeds(install, { HTTP_PROXY: address, http_proxy: address });
  t.is(ports.size, 3);
});

test("two installs at once download once", async (t) => {
  const { options, requests, installed } = await setUp(t);
  const results = await Promise.all([1, 2].map(() => start([...command, ...install], options).finished));
  t.deepEqual(
    results.map(({ code }) => code),
    [0, 0],
  );
  t.is(requests.filter(({ at }) => at === "storage").length, 1);
  t.is(installed().length, 1);
});

test("a killed install leaves no sysroot, and the next goes on from what it had", async (t) => {
  const storage = (request, response) => {
    if (!request.headers.range) sendRange(request, response, toolchainArchive, 100_000);
    return !request.headers.range;
  };
  const { options, versions, installed, succeeds, requests } = await setUp(t, { storage });
  const { child, finished } = start([...command, ...install], options);
  const downloads = path.join(versions, "downloads");
  const sizes = () => fs.readdirSync(downloads).map((name) => fs.statSync(path.join(downloads, name)).size);
  await until(() => fs.existsSync(downloads) && sizes()[0] === 100_000);
  child.kill("SIGKILL");
  await finished;
  t.deepEqual(installed(), []);
  await succeeds();
  t.is(requests.at(-1).range, "bytes=100000-");
});

const link = (name, linkpath, type = "SymbolicLink") => ({ path: name, type, linkpath });
for (const [title, archive] of Object.entries({
  "a path that climbs": tarOf([{ path: "a/../../outside", content: "x" }]),
  "an absolute path": tarOf([{ path: "/nimts-test/outside", content: "x" }]),
  "a link that climbs": tarOf([link("a", "../outside")]),
  "a link under a link": tarOf([link("a/b", ".."), link("a/b/c", "../..")]),
  "a hard link that climbs": tarOf([link("a", "../outside", "Link")]),
  "a zip entry that climbs": zipSync({ "../outside": new Uint8Array(1) }),
})) {
  test(`${title} is refused`, async (t) => {
    const { refuses } = await setUp(t, { archive: Buffer.from(archive) });
    await refuses(/has an entry that would leave the sysroot's folder/);
  });
}

test("an archive that is too large or cut short is refused", async (t) => {
  const large = tarOf([{ path: "a", content: Buffer.alloc(3e6) }]);
  const zip = zipSync({ a: toolchainArchive });
  const files = { "a.tgz": gzipSync(large), "a.txz": await xz.compress(large), "a.zip": zipSync({ a: large }) };
  const cut = {
    "b.tgz": toolchainArchive.subarray(0, 9000),
    "b.txz": files["a.txz"].subarray(0, 99),
    "b.zip": zip.subarray(0, 9000),
    "b.txt": "text",
  };
  const { refuses } = await setUp(t, {}, { ...files, ...cut });
  for (const name of Object.keys(files)) {
    await refuses(/more than 1 MB\n.*NIMTS_MAX_UNPACKED_MB/, [...install, "--from", name], {
      NIMTS_MAX_UNPACKED_MB: "1",
    });
  }
  for (const name of Object.keys(cut)) await refuses(/cannot unpack/, [...install, "--from", name]);
});

test("a local zip or folder installs, and its pin refuses other content", async (t) => {
  const program = "bin/aarch64-w64-mingw32-clang";
  const files = {
    "a.zip": zipSync({ [`top/${program}`]: Buffer.from("#!/bin/sh\n") }),
    [`tree/${program}`]: "#!/bin/sh\n",
  };
  const { succeeds, run } = await setUp(t, {}, files);
  await succeeds([...install, "--from=a.zip", "--offline"]);
  await succeeds(["doctor", "winarm64-mingw"]);
  t.regex((await run([...install, "--from=tree"])).output, /wrong SHA-256[^]*--update/);
  await succeeds([...install, "--from=tree", "--update"]);
  const [{ installed }] = JSON.parse(await succeeds(["sysroot", "list", "llvm-mingw", "--json"]));
  t.is(installed.length, 2);
});

test("a Debian package comes from a mirror by its pin, and its absolute links stay inside", async (t) => {
  const control = "Package: nsis\nVersion: 1\nArchitecture: all\nMaintainer: none\nDescription: none\n";
  const { cwd, succeeds } = await setUp(t, {}, { "p/DEBIAN/control": control, "p/usr/lib/tool": "#!/bin/sh\n" });
  fs.symlinkSync("/usr/lib/tool", path.join(cwd, "p/usr/lib/alias"));
  await execute(["dpkg-deb", "--build", "--nocheck", "p", "p.deb"], { cwd });
  const bytes = fs.readFileSync(path.join(cwd, "p.deb"));
  const files = [{ package: "nsis:all=1", path: "pool/p.deb", sha256: sha256(bytes), size: bytes.length }];
  const pins = { [`${process.platform}-${process.arch}`]: { version: "1", files } };
  fs.writeFileSync(path.join(cwd, "nimts.lock"), JSON.stringify({ version: 1, sysroots: { nsis: pins } }));
  const mirror = await serve(t, (request, response) => sendRange(request, response, bytes));
  await succeeds(["sysroot", "install"], { NIMTS_MIRROR: mirror.address });
  t.is(fs.readlinkSync(path.join(await succeeds(["sysroot", "path", "nsis"]), "usr/lib/alias")), "tool");
});
