import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { expect, it } from "vitest";
import { join as joinNetwork } from "../../../captures/samples/joining.ts";
import { SYNTHETIC_KEY } from "../../../captures/samples/mesh.ts";
import { SyntheticNetwork } from "../../../captures/samples/network.ts";
import { pcap } from "../../support/capture-files.ts";
import { scratchFolder, zigscope } from "../../support/cli.ts";
import { FAILURE_LINES, temperature } from "../../support/log-lines.ts";

function captureOf(withJoin: boolean) {
  const net = new SyntheticNetwork();
  const lamp = net.router({ address: 0x1a2b });
  if (withJoin) joinNetwork(net, lamp);
  net.zcl(net.coordinator, lamp, 6, "01 2a 02");
  return pcap(net.frames.map(({ buffer, start, end }) => Buffer.from(buffer.subarray(start, end + 2)).toString("hex")));
}

const SETTINGS = {
  "configuration.yaml": Buffer.from("# Ключ сети, не меняйте его!\nadvanced:\n  network_key: '!my-keys house'\n"),
  "my-keys.yaml": Buffer.from(`house: [${[...Buffer.from(SYNTHETIC_KEY, "hex")]}]\n`),
};

function run(files: Record<string, Uint8Array | string>, ...args: string[]) {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, "run"));
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(cwd, name), bytes);
  return { cwd, ...zigscope(args, { cwd }) };
}

it.each([
  ["join.pcap", "later.pcap"],
  ["later.pcap", "join.pcap"],
])("shares a key between %s and %s", (...names) => {
  const { stdout } = run({ "join.pcap": captureOf(true), "later.pcap": captureOf(false) }, "keys", ...names);
  expect(stdout).toMatch(/later.pcap\nDecrypted 1 of 1[^/]*Transport Key in frame \d+ of join.pcap/);
});

it("uses the key files of an archive, whether it holds the capture or is given for its keys", () => {
  const files = {
    "all.zip": zipSync({ "a.pcap": captureOf(false), ...SETTINGS }),
    "backup.zip": zipSync(SETTINGS),
    "a.pcap": captureOf(false),
  };
  expect(run(files, "keys", "all.zip").stdout).toContain("Decrypted 1 of 1");
  expect(run(files, "keys", "a.pcap", "--keys", "backup.zip").stdout).toContain("Decrypted 1 of 1");
});

it("names devices by the device files of an archive or a folder, and warns of one that is damaged", () => {
  const beside = {
    "a.pcap": captureOf(true),
    "devices.csv": Buffer.from("address,name\n0x1a2b,Porch lamp\n"),
    "devices.json": Buffer.from('[{"friendly_name": "Cut o'),
  };
  const inFolder = Object.fromEntries(Object.entries(beside).map(([name, bytes]) => [`run/${name}`, bytes]));
  for (const input of ["all.zip", "run"])
    expect(run({ ...inFolder, "all.zip": zipSync(beside) }, "devices", input)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("Porch lamp"),
      stderr: expect.stringContaining("devices.json begins as a list of devices"),
    });
});

it("uses a folder's key files and passes over its other files, unless that is all that it holds", () => {
  const others = { "run/README.txt": "Nightly captures", "run/notes": "\0\x01" };
  const settings = Object.fromEntries(Object.entries(SETTINGS).map(([name, bytes]) => [`run/${name}`, bytes]));
  expect(run({ ...others, ...settings, "run/a.pcap": captureOf(false) }, "decode", "run")).toMatchObject({
    status: 0,
    stderr: "",
    stdout: expect.stringContaining("Toggle"),
  });
  expect(run(others, "decode", "run")).toMatchObject({
    status: 2,
    stderr: "zigscope: run: the folder holds no captures\n",
  });
});

it("keeps what a log says of a message through an export", () => {
  const { cwd } = run({ "a.log": FAILURE_LINES["no route"][0] }, "export", "a.log", "-w", "a.pcapng");
  const [frame] = zigscope(["decode", "-", "--format", "ndjson"], {
    input: readFileSync(join(cwd, "a.pcapng")),
  }).json();
  expect(frame.log).toEqual({ delivery: "no-route", rebuilt: true, sequenceMadeUp: true });
});

it("decodes pasted bytes in each form, and warns where it had to guess", () => {
  const lines = [
    temperature(1),
    '0x0402 {"data":[24,49,10,0,0,41,89,8],"type":"Buffer"}',
    "0x0402 b'18310a0000295908'",
    "0x0402 got a report [24, 49, 10, 0, 0, 41, 89, 8]",
    "0x0402 uint8_t frame[8] = {0x18, 0x31, 0x0a, 0, 0, 0x29, 0x59, 8};",
  ];
  const { json, stderr } = zigscope(["zcl", "-", "--format", "ndjson"], { input: lines.join("\n") });
  expect(json().map(({ summary }) => summary)).toEqual(Array(5).fill("Report MeasuredValue 21.37 °C"));
  expect(stderr).toMatch(
    /^zigscope: line 3: .* read as hex text\nzigscope: line 4: only the list at the end is read.*\n$/,
  );
  expect(zigscope(["zcl", temperature(1)]).lines[0]).toContain("21.37 °C");
  expect(zigscope(["zcl", "0x0402", temperature(1).slice(0, -9)]).stderr).toContain("no whole ZCL frame can be read");
});

it("scales a bare frame's values by its own divisor, and not the next frame's", () => {
  const { json } = zigscope(["zcl", "-", "--format", "ndjson"], {
    input: "0x0b04 18010a 0505 21 fc08 0106 21 0a00\n0x0b04 18020a 0505 21 fc08",
  });
  expect(json().map(({ payload }) => payload.attributes[0])).toMatchObject([{ value: 230 }, { unscaled: true }]);
});
