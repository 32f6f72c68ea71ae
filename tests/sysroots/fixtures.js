import { createHash, randomBytes } from "node:crypto";
import http from "node:http";
import { gzipSync } from "node:zlib";
import { Header } from "tar";

export const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

/** A tar archive. An entry is `{ path, content }`, or `{ path, type, linkpath }`. */
export function tarOf(entries) {
  const blocks = entries.flatMap(({ content = "", ...fields }) => {
    const body = Buffer.from(content);
    const header = new Header({ type: "File", mode: 0o755, size: body.length, mtime: new Date(0), ...fields });
    header.encode();
    return [header.block, body, Buffer.alloc(-body.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

export const toolchainEntries = [
  { path: "llvm-mingw-2/bin/wrapper.sh", content: "#!/bin/sh\n" },
  { path: "llvm-mingw-2/bin/aarch64-w64-mingw32-clang", type: "SymbolicLink", linkpath: "wrapper.sh" },
  { path: "llvm-mingw-2/lib/large.a", content: randomBytes(300_000) },
];

export const toolchainArchive = gzipSync(tarOf(toolchainEntries));

/** A server on the loopback address, closed when the test ends. */
export async function serve(t, handle) {
  const server = http.createServer(handle);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  t.teardown(() => server.close().closeAllConnections());
  return { server, address: `http://127.0.0.1:${server.address().port}` };
}

/** Sends the bytes that the request's Range asks for; with `upTo`, only so many, and then calls `after`. */
export function sendRange(request, response, bytes, upTo, after) {
  const start = Number(/^bytes=(\d+)-$/.exec(request.headers.range ?? "")?.[1] ?? 0);
  const range = start > 0 ? { "content-range": `bytes ${start}-${bytes.length - 1}/${bytes.length}` } : {};
  response.writeHead(start > 0 ? 206 : 200, { "content-length": bytes.length - start, ...range });
  if (upTo === undefined) response.end(bytes.subarray(start));
  else response.write(bytes.subarray(start, start + upTo), after);
}

const assetNames = (tag) =>
  ["ubuntu-22.04-x86_64.tar.xz", "ubuntu-22.04-aarch64.tar.xz", "macos-universal.tar.xz", "x86_64.zip"].map(
    (ending) => `llvm-mingw-${tag}-ucrt-${ending}`,
  );

/**
 * GitHub as its documentation describes it: an API that lists releases in pages, and a site that redirects a download
 * to where the file is stored. `api` and `storage` may answer a request themselves, by returning true.
 */
export async function fakeGitHub(t, { archive = toolchainArchive, digest = sha256(archive), api, storage } = {}) {
  const requests = [];
  const logged = (host, handle) =>
    serve(t, (request, response) => {
      requests.push({ ...request.headers, url: request.url, at: host });
      handle(request, response);
    });
  const store = await logged("storage", (request, response) => {
    if (!storage?.(request, response)) sendRange(request, response, archive);
  });
  const site = await logged("site", (request, response) =>
    response.writeHead(302, { location: `${store.address}/blob` }).end(),
  );
  const release = (tag, fields) => ({
    tag_name: tag,
    draft: false,
    prerelease: false,
    assets: assetNames(tag).map((name) => ({
      name,
      size: archive.length,
      digest: digest && `sha256:${digest}`,
      browser_download_url: `${site.address}/mstorsjo/llvm-mingw/releases/download/${tag}/${name}`,
    })),
    ...fields,
  });
  const front = await logged("api", (request, response) => {
    if (api?.(request, response)) return;
    const { pathname, searchParams } = new URL(request.url, front.address);
    if (pathname !== "/repos/mstorsjo/llvm-mingw/releases") return response.writeHead(404).end();
    const isFirst = !searchParams.has("page");
    const link = isFirst ? { link: `<${front.address}${pathname}?page=2>; rel="next"` } : {};
    const page = isFirst
      ? [release("4", { prerelease: true }), release("3", { assets: [] })]
      : [release("2"), release("1")];
    response.writeHead(200, { "content-type": "application/json", ...link }).end(JSON.stringify(page));
  });
  const noProxy = { HTTP_PROXY: "", http_proxy: "", HTTPS_PROXY: "", https_proxy: "", NO_PROXY: "", no_proxy: "" };
  const env = { GITHUB_API_URL: front.address, GITHUB_SERVER_URL: site.address, GITHUB_TOKEN: "", ...noProxy };
  return { requests, env, site: site.address };
}
