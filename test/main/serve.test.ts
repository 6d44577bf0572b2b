import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { createServer } from "node:net";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import WebSocket from "ws";
import { connectClient } from "../../main/transport/client.ts";
import { scratchFolder, zigscope } from "../support/cli.ts";
import { lampCapture } from "../support/lamp-capture.ts";
import { SAMPLE, startServer } from "../support/window.ts";

let server: Awaited<ReturnType<typeof startServer>>;
let port: string;
let token: string;

beforeAll(async () => {
  server = await startServer({ args: [SAMPLE] });
  port = new URL(server.url).port;
  token = new URL(server.url).search;
});
afterAll(() => server.close());

/** Not `fetch`, which would tidy the path and refuse a Host. */
async function ask(path: string, { method = "GET", headers = {}, body = "", to = port } = {}) {
  const [response] = await once(request({ host: "127.0.0.1", port: to, path, method, headers }).end(body), "response");
  return {
    status: response.statusCode,
    headers: response.headers,
    text: Buffer.concat(await response.toArray()).toString(),
  };
}

async function connect(query = token, options = {}) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/engine${query}`, options);
  const engine = connectClient(
    {
      send: (text) => socket.send(text),
      onMessage: (listener) => socket.on("message", (data) => listener(String(data))),
      onClose: (listener) => socket.on("close", listener),
    },
    { state: () => {}, closed: () => {} },
  );
  await once(socket, "open");
  onTestFinished(() => socket.close());
  return { engine, socket };
}

test("the printed address gives the page, under a strict policy", async () => {
  const { status, headers, text } = await ask(`/${token}`);
  expect(status).toBe(200);
  expect(text).toContain("<title>zigscope</title>");
  expect(headers["content-security-policy"]).toContain("default-src 'none'; script-src 'self';");
  expect(headers["referrer-policy"]).toBe("no-referrer");
  expect(token).toMatch(/^\?token=[0-9a-f]{48}$/);
});

test.each(["", "?token=", `?token=${"0".repeat(48)}`, `?token=${"%C3%A9".repeat(48)}`])(
  "a missing or wrong token is refused: %j",
  async (query) => {
    expect(await ask(`/${query}`)).toMatchObject({ status: 403, text: expect.stringContaining("token") });
    expect((await ask(`/upload${query}`, { method: "POST", body: "x" })).status).toBe(403);
    expect((await ask(`/reserve${query}`, { method: "POST" })).status).toBe(403);
    expect((await ask(`/download${query}`)).status).toBe(403);
    await expect(connect(query)).rejects.toThrow("403");
  },
);

test.each([
  { Origin: "http://other.example" },
  { Origin: "http://127.0.0.1:1" },
  { Origin: "null" },
  { Host: "other.example" },
  { Host: "127.0.0.1.other.example" },
])("a foreign %j is refused even with the token", async (headers) => {
  expect((await ask(`/${token}`, { headers })).status).toBe(403);
  expect((await ask(`/upload${token}`, { method: "POST", headers, body: "x" })).status).toBe(403);
  await expect(connect(token, { headers })).rejects.toThrow("403");
});

test("a tunnel's own port is welcome", async () => {
  expect(
    (await ask(`/${token}`, { headers: { Host: "localhost:8015", Origin: "http://localhost:8015" } })).status,
  ).toBe(200);
});

test.each([
  "/assets/../../cli.cjs",
  "/assets/..%2f..%2fcli.cjs",
  "/assets/..\\..\\cli.cjs",
  "/cli.cjs",
  "//",
  "/assets/",
])("%s is no file of the window", async (path) => expect((await ask(path + token)).status).toBe(404));

test("a capture that it was not given is neither opened nor sent", async () => {
  const { engine } = await connect();
  const { path } = lampCapture(1);
  await expect(engine.capture.open([path])).rejects.toThrow("was not given to zigscope");
  expect((await ask(`/download${token}&path=${encodeURIComponent(path)}`)).status).toBe(400);
  const beside = `/upload${token}&name=x&beside=${encodeURIComponent(SAMPLE)}`;
  expect(await ask(beside, { method: "POST", body: "x" })).toMatchObject({
    status: 400,
    text: expect.stringContaining("is no upload"),
  });
  await expect(engine.capture.open([SAMPLE])).resolves.toBeUndefined();
});

test("an upload stays in its own folder whatever its name, and goes when the server stops", async () => {
  const own = await startServer();
  const { port: to, search } = new URL(own.url);
  const { text: path } = await ask(`/upload${search}&name=..%2F..%2Fa.pcap`, { method: "POST", body: "x", to });
  expect(path).toMatch(/zigscope-\w+[\\/]1[\\/]\.\._\.\._a\.pcap$/);
  expect(existsSync(path)).toBe(true);
  await own.close();
  if (process.platform !== "win32") expect(existsSync(dirname(path))).toBe(false);
});

test("nonsense on the socket gets an error, and the engine carries on", async () => {
  const { engine, socket } = await connect();
  for (const text of ["{", "null", '{"id":0,"part":"packets","method":"rows","args":7}']) socket.send(text);
  await expect(engine.packets.constructor()).rejects.toThrow("no method packets.constructor");
  expect(await engine.packets.neighbour(undefined, 1)).toBe(1);
});

test("a file that is no capture gets one line and status 2", () => {
  const path = join(scratchFolder(), "notes.pcap");
  writeFileSync(path, "These are my notes, and no capture at all.\n");
  expect(zigscope(["serve", path])).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/^zigscope: .*notes\.pcap.*\n$/),
  });
});

test("a port in use is named", async () => {
  const taken = createServer().listen(0, "127.0.0.1");
  await once(taken, "listening");
  onTestFinished(() => void taken.close());
  const { port: number } = taken.address() as { port: number };
  expect(zigscope(["serve", "--port", String(number)])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`port ${number} is in use`),
  });
});
