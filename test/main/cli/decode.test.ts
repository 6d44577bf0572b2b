import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { join as joinNetwork } from "../../../captures/samples/joining.ts";
import { SYNTHETIC_KEY } from "../../../captures/samples/mesh.ts";
import { SyntheticNetwork } from "../../../captures/samples/network.ts";
import { CLI, scratchFolder, zigscope } from "../../support/cli.ts";
import { needs, SAMPLE } from "../../support/outside.ts";

/** A Toggle and a model's name, each with its ack; then perhaps the join that gives the key away. */
function lampCapture({ withJoin = false, model = "Lamp" } = {}) {
  const net = new SyntheticNetwork();
  const lamp = net.router({ address: 0x1a2b });
  net.zcl(net.coordinator, lamp, 6, "01 2a 02");
  net.zcl(
    lamp,
    net.coordinator,
    0,
    Buffer.concat([Buffer.from("18010a050042", "hex"), Buffer.of(Buffer.byteLength(model)), Buffer.from(model)]),
  );
  if (withJoin) joinNetwork(net, net.endDevice());
  return net.pcapng();
}

function saved(bytes: Uint8Array | string, name = "home.pcapng", folder = scratchFolder()) {
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

const KEY = ["--key", SYNTHETIC_KEY];

it("prints a line for each frame, with no colour in a pipe", () => {
  const { lines, stderr, status } = zigscope(["decode", saved(lampCapture()), ...KEY]);
  expect(lines[0]).toBe("      1     0.000000  0x0000 → 0x1a2b  On/Off                   Toggle");
  expect(lines[1]).toMatch(/^ {6}2 {5}0\.\d{6} {19}MAC {22}Ack$/);
  expect({ count: lines.length, stderr, status }).toEqual({ count: 4, stderr: "", status: 0 });
});

it("colours a terminal, unless NO_COLOR is set", (context) => {
  needs(context, "socat");
  const onTerminal = (NO_COLOR: string) =>
    spawnSync("socat", ["-u", `EXEC:${process.execPath} ${CLI} zcl 6 012a02,pty`, "STDOUT"], {
      encoding: "utf8",
      env: { ...process.env, NO_COLOR, TERM: "xterm" },
    }).stdout;
  expect(onTerminal("")).toContain("\x1b[36mOn/Off");
  expect(onTerminal("1")).toMatch(/^On\/Off: Toggle/);
});

it("warns of frames that no key opens", () => {
  const { lines, stderr, status } = zigscope(["decode", saved(lampCapture())]);
  expect(lines[0]).toContain("Encrypted data: no key fits");
  expect(stderr).toContain('2 of 2 encrypted frames could not be opened; "zigscope keys" says why');
  expect(status).toBe(0);
});

it("opens earlier frames with a later key, from standard input too", () => {
  expect(zigscope(["decode", "-"], { input: lampCapture({ withJoin: true }) }).lines[0]).toContain("Toggle");
});

it("prints what a pipe has given while the pipe stays open", async () => {
  const child = spawn(process.execPath, [CLI, "decode", "-", ...KEY]);
  child.stdin.write(lampCapture());
  const [printed] = await once(child.stdout, "data");
  child.stdin.end();
  expect(String(printed)).toContain("Toggle");
  expect(await once(child, "exit")).toEqual([0, null]);
});

it("ends quietly when its reader goes away", async () => {
  const child = spawn(process.execPath, [CLI, "decode", SAMPLE, "-V"]);
  let complaints = "";
  child.stderr.on("data", (chunk) => (complaints += chunk));
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect([await once(child, "close"), complaints]).toEqual([[0, null], ""]);
});

it("prints the fields of -e as tshark does", (context) => {
  const fields =
    "frame.number frame.len frame.time_epoch frame.time_relative wpan.frame_type wpan.addr16 wpan.dst64 wpan.fcs_ok zbee_nwk.src zbee_nwk.radius zbee.sec.counter zbee_aps.cluster zbee_aps.zdp_cluster zbee_zdp.status zbee_zcl.ddr zbee_zcl.cmd.tsn zbee_zcl.attr.data.type zbee_zcl.attr.status"
      .split(" ")
      .flatMap((field) => ["-e", field]);
  const keys = [SYNTHETIC_KEY, "5a6967426565416c6c69616e63653039"].flatMap((key) => [
    "-o",
    `uat:zigbee_pc_keys:"${key}","Normal","key"`,
  ]);
  const theirs = spawnSync(needs(context, "tshark"), ["-r", SAMPLE, "-c", "400", ...keys, "-T", "fields", ...fields], {
    encoding: "utf8",
  });
  expect(zigscope(["decode", SAMPLE, ...fields]).lines.slice(0, 400)).toEqual(theirs.stdout.split("\n").slice(0, -1));
});

it("gives NDJSON to the contract", () => {
  const [toggle] = zigscope(["decode", saved(lampCapture()), ...KEY, "--format", "ndjson"]).json();
  expect(toggle).toMatchObject({
    frame: 1,
    time: expect.any(Number),
    summary: "Toggle",
    wpan: { type: "data", pan: "0x1a62" },
    nwk: { source: "0x0000", destination: "0x1a2b", security: { decrypted: true } },
    aps: { cluster: 6 },
    zcl: { cluster: { id: 6, name: "On/Off" }, command: { id: 2, name: "Toggle" }, sequence: 42, payload: {} },
    problems: [],
  });
});

it("filters on the analysis", () => {
  const { lines } = zigscope([
    "decode",
    SAMPLE,
    "-Y",
    'transaction.outcome == "failure" && zcl.colour_control',
    "-e",
    "zcl.command",
  ]);
  expect([...new Set(lines)]).toEqual([expect.stringMatching(/^Move to/), "Default Response"]);
});

it("masks a key in the tree until asked", () => {
  const args = ["decode", SAMPLE, "-Y", "frame.number == 15", "-V"];
  expect(zigscope(args).stdout).not.toContain(SYNTHETIC_KEY);
  expect(zigscope([...args, "--show-secrets"]).stdout).toContain(`Key: ${SYNTHETIC_KEY}`);
});

it("keeps text from the air from steering a terminal or a spreadsheet", () => {
  const steering = saved(lampCapture({ model: "\x1b[2J\u009b\u202e" }));
  for (const options of [
    [],
    ["-V"],
    ["-e", "zcl.basic.model_identifier"],
    ["--format", "csv"],
    ["--format", "ndjson"],
  ]) {
    const { stdout } = zigscope(["decode", steering, ...KEY, ...options]);
    expect(stdout).toContain("[2J");
    for (const character of "\x1b\u009b\u202e") expect(stdout, options.join(" ")).not.toContain(character);
  }
  const { lines } = zigscope([
    "decode",
    saved(lampCapture({ model: "=1+1" })),
    ...KEY,
    "-Y",
    "zcl.basic",
    "-e",
    "zcl.basic.model_identifier",
    "--format",
    "csv",
  ]);
  expect(lines).toEqual(["zcl.basic.model_identifier", "'=1+1"]);
});

describe("bad input", () => {
  it("names each row's file in a folder, and goes on past a bad one", () => {
    const folder = scratchFolder();
    const paths = [
      saved(lampCapture(), "a.pcapng", folder),
      saved("hello\n", "b.pcap", folder),
      saved(lampCapture(), "c", folder),
    ];
    const { json, stderr, status } = zigscope([
      "decode",
      folder,
      ...KEY,
      "-Y",
      "frame.number == 1",
      "--format",
      "ndjson",
    ]);
    expect(json().map(({ file }) => file)).toEqual([paths[0], paths[2]]);
    expect(stderr).toMatch(/^zigscope: .*b\.pcap is not a capture: .*\n$/);
    expect(status).toBe(2);
  });

  it("gives every whole frame of a cut-off file, and a warning", () => {
    const { lines, stderr, status } = zigscope(["decode", saved(readFileSync(SAMPLE).subarray(0, 5001))]);
    expect(lines.length).toBeGreaterThan(30);
    expect(stderr).toMatch(/cut off/);
    expect(status).toBe(0);
  });

  it.each([
    [["decode", "missing.pcap"], "cannot read missing.pcap"],
    [["decode"], "decode needs a capture"],
    [["decode", SAMPLE, "--format", "xml"], "Allowed choices are text, ndjson, csv"],
    [["decode", SAMPLE, "-e", "zbee_nwk.scr"], "did you mean zbee_nwk.src?"],
    [["decode", SAMPLE, "--key", "0102"], "--key is not a key: it has 2 bytes"],
    [["zcl", "nonsense", "00"], 'there is no cluster "nonsense"'],
    [["zcl", "ias", "00"], "could be IAS"],
    [["zcl", "6", "012"], "an odd number of hex digits"],
  ])("%j gets one line and exit status 2", (args, reason) => {
    const { stdout, stderr, status } = zigscope(args);
    expect(stderr).toContain(reason);
    expect({ stdout, lines: stderr.split("\n").length - 1, status }).toEqual({ stdout: "", lines: 1, status: 2 });
  });
});
