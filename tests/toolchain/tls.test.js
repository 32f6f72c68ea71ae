// The library's TLS against Node's, on the loopback address.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import https from "node:https";
import net from "node:net";
import path from "node:path";
import test from "ava";
import { scratch, succeed } from "../support/nimts.js";
import { runProgram } from "../support/wine.js";

const program = `import std/[asyncdispatch, asyncnet, httpclient, net, os, strutils]
let (port, proxy) = (paramStr(1), newProxy("http://127.0.0.1:" & paramStr(2)))
let (url, trusting, long) = ("https://localhost:" & port, newContext(caFile = "cert.pem"), "0123456789".repeat(20_000))

let client = newHttpClient(sslContext = trusting, timeout = 30_000)
doAssert client.postContent(url, long) == long and client.postContent(url, "again") == "again"
doAssert waitFor(newAsyncHttpClient(sslContext = trusting).postContent(url, long)) == long
doAssert newHttpClient(sslContext = trusting, proxy = proxy).postContent(url, "tunnel") == "tunnel"
doAssert newHttpClient(sslContext = newContext(verifyMode = CVerifyNone)).postContent(url, "any") == "any"

doAssertRaises(SslError): discard newHttpClient().getContent(url)
doAssertRaises(SslError): discard waitFor newAsyncHttpClient().getContent(url)
doAssertRaises(SslError): discard client.getContent("https://127.0.0.1:" & port)
let misnamed = net.dial("127.0.0.1", Port(parseInt(port)))
doAssertRaises(SslError): trusting.wrapConnectedSocket(misnamed, handshakeAsClient, "other.invalid")
doAssertRaises(SslError): misnamed.send "secret"

when not defined(windows):
  proc talk() {.async.} =
    let (server, caller) = (newAsyncSocket(), newAsyncSocket())
    newContext(certFile = "cert.pem", keyFile = "key.pem").wrapSocket server
    trusting.wrapSocket caller
    server.bindAddr(Port 0, "127.0.0.1")
    server.listen()
    let connecting = caller.connect("localhost", server.getLocalAddr[1])
    let accepted = await server.accept()
    await accepted.send("hello\\n") and connecting
    accepted.close()
    doAssert (await caller.recvLine()) == "hello" and (await caller.recv(1)) == ""
  waitFor talk()
echo "done"
`;

async function listening(t, server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.teardown(() => server.close().closeAllConnections());
  return String(server.address().port);
}

for (const target of ["linux64-gcc", "win64-mingw"]) {
  test(`HTTPS works, and a wrong certificate is refused, on ${target}`, async (t) => {
    const cwd = scratch(t, { "secure.nim": program });
    const request = "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=localhost";
    execFileSync("openssl", [...request.split(" "), "-addext", "subjectAltName=DNS:localhost"], { cwd, stdio: "pipe" });
    const [key, cert] = ["key.pem", "cert.pem"].map((name) => fs.readFileSync(path.join(cwd, name)));
    const port = await listening(
      t,
      https.createServer({ key, cert }, async (request, response) =>
        response.end(Buffer.concat(await request.toArray())),
      ),
    );
    const tunnels = [];
    const proxy = http.createServer().on("connect", ({ url }, near) => {
      const far = net.connect(Number(port), "127.0.0.1");
      tunnels.push(url);
      near.write("HTTP/1.1 200 OK\r\n\r\n");
      for (const end of [near, far]) end.on("error", () => {}).pipe(end === near ? far : near);
    });

    await succeed(["c", `--target:${target}`, "-d:ssl", "-o:secure.exe", "secure.nim"], { cwd });
    const { output } = await runProgram(target, [path.join(cwd, "secure.exe"), port, await listening(t, proxy)], {
      cwd,
    });
    t.is(output, "done\n");
    t.deepEqual(tunnels, [`localhost:${port}`]);
  });
}
