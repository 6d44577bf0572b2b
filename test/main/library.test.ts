import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import * as library from "../../main/library.ts";
import { scratchFolder, zigscope } from "../support/cli.ts";
import { exchangesCapture } from "../support/exchanges-capture.ts";
import { inProject, SAMPLE } from "../support/outside.ts";

const { decodeZcl, openCapture } = library;

it("exports two functions, and nothing else that would have to be kept", () => {
  expect(Object.keys(library).sort()).toEqual(["decodeZcl", "openCapture"]);
});

it("decodes a frame given as bytes or as text, by its cluster's number or name", () => {
  const expected = { summary: "Report MeasuredValue 18.78 °C", payload: { attributes: [{ value: 18.78 }] } };
  expect(decodeZcl(0x0402, Uint8Array.of(0x18, 0xfe, 0x0a, 0, 0, 0x29, 0x56, 0x07))).toMatchObject(expected);
  expect(decodeZcl("temperature", "18 fe 0a 00 00 29 56 07")).toMatchObject(expected);
});

it("iterates over a capture's frames, transactions and findings, each under a filter", async () => {
  const capture = await openCapture(SAMPLE);
  const [first] = capture.frames("zbee_aps.cmd.id == 5");
  expect(first).toMatchObject({ frame: 15, aps: { command: { name: "Transport Key" } } });
  const failed = [...capture.transactions("zcl.colour_control")].filter(({ outcome }) => outcome === "failure");
  expect(failed).toMatchObject([{ destination: "0x7e05" }]);
  expect([...capture.findings("zcl.colour_control")]).toMatchObject([
    { code: "default-response-error", device: "0x7e05" },
  ]);
  expect(() => capture.frames("zbee_nwk.scr == 1")).toThrow("zbee_nwk.src");
});

it.each(["networks", "findings", "devices", "reports", "procedures", "transactions"])(
  "%s() gives what the command line prints",
  async (name) => {
    const command = name === "findings" ? "check" : name;
    const capture = await openCapture(SAMPLE);
    for (const filter of name === "networks"
      ? [undefined]
      : [undefined, "zbee_nwk.addr == 0x52d4 || zbee_nwk.addr == 0xb61c"]) {
      const { stdout } = zigscope([command, SAMPLE, "--format", "ndjson", ...(filter ? ["-Y", filter] : [])]);
      const lines = [...capture[name](filter)].map((record) => JSON.parse(JSON.stringify(record)));
      expect(lines.length).toBeGreaterThan(0);
      // check prints the worst first.
      expect(new Set(lines)).toEqual(
        new Set(
          stdout
            .trim()
            .split("\n")
            .map((line) => JSON.parse(line)),
        ),
      );
    }
  },
);

it("takes bytes and file URLs", async () => {
  const bytes = readFileSync(SAMPLE);
  const amidOthers = Buffer.concat([Buffer.alloc(3), bytes, Buffer.alloc(3)]).subarray(3, -3);
  const url = pathToFileURL(SAMPLE);
  for (const source of [amidOthers, new Uint8Array(bytes).buffer, gzipSync(bytes), url, url.href]) {
    const capture = await openCapture(source);
    expect([...capture.networks()]).toMatchObject([{ pan: "0x1a62", devices: 9, own: true }]);
    expect([capture.warnings, capture.encrypted]).toEqual([[], []]);
  }
});

it("tells when frames stayed encrypted, and why", async () => {
  const { path, key } = exchangesCapture();
  const locked = await openCapture(path);
  expect(locked.warnings).toEqual([expect.stringMatching(/^(\d+) of \1 encrypted frames could not be opened/)]);
  expect(locked.encrypted).toMatchObject([{ layer: "NWK", cause: "no-join-heard", firstFrame: 1 }]);
  expect(await openCapture(path, { keys: [key] })).toMatchObject({ warnings: [], encrypted: [] });
});

it("rejects with the reason", async () => {
  await expect(openCapture(SAMPLE, { keys: ["abc"] })).rejects.toThrow("is not a key");
  await expect(openCapture("no such.pcap")).rejects.toThrow("cannot read no such.pcap");
  await expect(openCapture(new Uint8Array(0))).rejects.toThrow("the bytes given");
  await expect(openCapture(new URL("data:,capture"))).rejects.toThrow("fetch it, and give its bytes");
  await expect(openCapture(undefined)).rejects.toThrow("takes a path, a file URL or a capture's bytes");
  await expect(openCapture(SAMPLE, { networks: ["0x1234"] })).rejects.toThrow("no network with PAN id 0x1234");
});

it.each([
  ["node16", "cts"],
  ["node16", "mts"],
  ["preserve", "ts"],
])("has types for every member that it returns, under --module %s in a .%s file", async (module, extension) => {
  const capture = await openCapture(SAMPLE);
  const lists = {
    Frame: "frames",
    Transaction: "transactions",
    Finding: "findings",
    Network: "networks",
    Device: "devices",
    Series: "reports",
    Procedure: "procedures",
  };
  // TypeScript refuses a literal that has a member which its type lacks. One record of each shape is enough.
  const shapes = (records) =>
    new Map(
      [...records].map((record) => [
        JSON.stringify(record)
          .match(/"\w+":/g)
          .join(),
        record,
      ]),
    );
  const lines = Object.entries(lists).flatMap(([type, method]) =>
    [...shapes(capture[method]()).values()].map((record) => `take<zigscope.${type}>(${JSON.stringify(record)});`),
  );
  const cwd = scratchFolder();
  cpSync(inProject("dist/types"), join(cwd, "node_modules/zigscope/dist/types"), { recursive: true });
  cpSync(inProject("package.json"), join(cwd, "node_modules/zigscope/package.json"));
  const head = [
    'import * as zigscope from "zigscope";',
    "declare function take<T>(record: T): void;",
    "// @ts-expect-error: were the types missing, anything would pass.",
    'take<zigscope.Network["verdict"]>("fine");',
  ];
  writeFileSync(join(cwd, `use.${extension}`), [...head, ...lines].join("\n"));
  const compiler = [inProject("node_modules/typescript/bin/tsc"), "--strict", "--noEmit", "--module", module];
  expect(spawnSync(process.execPath, [...compiler, `use.${extension}`], { cwd, encoding: "utf8" })).toMatchObject({
    status: 0,
    stdout: "",
  });
});
