import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { EnvHttpProxyAgent, fetch, type RequestInit, type Response } from "undici";
import { asFailure, errorMessage, Failure } from "../support/failure.ts";
import { statusOf } from "../support/files.ts";

const attemptsWithoutProgress = 4;
const silenceMilliseconds = 60_000;
let dispatcher: EnvHttpProxyAgent | undefined;

/** `fetch`, through the proxy that `HTTP_PROXY`, `HTTPS_PROXY` and `NO_PROXY` describe. */
export function proxiedFetch(url: string, options: RequestInit = {}): Promise<Response> {
  if (!dispatcher) {
    // undici warns that this class is experimental, which users can do nothing about.
    const { emitWarning } = process;
    process.emitWarning = () => {};
    try {
      dispatcher = new EnvHttpProxyAgent({ headersTimeout: silenceMilliseconds, bodyTimeout: silenceMilliseconds });
    } finally {
      process.emitWarning = emitWarning;
    }
  }
  return fetch(url, { ...options, dispatcher });
}

/** The innermost reason for a failed request, since `fetch` itself says only that it failed. */
export function networkReason(error: unknown): string {
  return error instanceof Error && error.cause ? networkReason(error.cause) : errorMessage(error);
}

/** A `user:password@` in the address becomes a header, and stays out of messages. */
function withoutCredentials(address: string): { url: string; headers: Record<string, string> } {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new Failure(
      "the address of a download must start with http:// or https://",
      "check --mirror and NIMTS_MIRROR",
    );
  }
  const credentials = Buffer.from(decodeURIComponent(`${url.username}:${url.password}`)).toString("base64");
  const headers: Record<string, string> = url.username ? { authorization: `Basic ${credentials}` } : {};
  url.username = url.password = "";
  return { url: url.href, headers };
}

async function continueDownload(address: string, file: string, size: number, onProgress: (bytes: number) => void) {
  const { url, headers } = withoutCredentials(address);
  const had = statusOf(file)?.size ?? 0;
  const range: Record<string, string> = had > 0 ? { range: `bytes=${had}-` } : {};
  const response = await proxiedFetch(url, { headers: { ...headers, ...range, "accept-encoding": "identity" } });
  const { status } = response;
  if (!response.ok) {
    await response.body?.cancel();
    if (status === 416) fs.rmSync(file, { force: true });
    if (status >= 500 || [408, 416, 429].includes(status)) {
      throw new Error(`the server answered ${status}${status === 429 ? ", its rate limit" : ""}`);
    }
    throw new Failure(`cannot download ${url}: the server answered ${status}`);
  }
  // A server that does not know ranges sends the whole file.
  let written = status === 206 ? had : 0;
  const descriptor = fs.openSync(file, status === 206 ? "a" : "w");
  try {
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      written += chunk.length;
      if (written > size) break;
      fs.writeFileSync(descriptor, chunk);
      onProgress(written);
    }
  } finally {
    fs.closeSync(descriptor);
  }
  if (written > size) {
    fs.rmSync(file);
    throw new Failure(`${url} is larger than the ${size} bytes that were expected`, "the server has another file");
  }
  if (written < size) throw new Error(`it ended after ${written} of ${size} bytes`);
}

/** Downloads `size` bytes into `file`, going on from what it already holds. The caller checks the hash. */
export async function download(address: string, file: string, size: number, onProgress: (bytes: number) => void) {
  let furthest = statusOf(file)?.size ?? -1;
  for (let failures = 0; furthest !== size;) {
    try {
      return await continueDownload(address, file, size, onProgress);
    } catch (error) {
      const failure = asFailure(error);
      if (failure) throw failure;
      const reached = statusOf(file)?.size ?? -1;
      failures = reached > furthest ? 0 : failures + 1;
      furthest = Math.max(furthest, reached);
      if (failures === attemptsWithoutProgress) {
        throw new Failure(
          `cannot download ${withoutCredentials(address).url}: ${networkReason(error)}`,
          "check the connection and the proxy, then run the command again; it goes on where it stopped",
        );
      }
      await sleep(100 * 3 ** failures);
    }
  }
}
