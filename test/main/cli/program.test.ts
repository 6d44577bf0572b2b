import { spawnSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { SYNTHETIC_KEY } from "../../../captures/samples/mesh.ts";
import { SyntheticNetwork } from "../../../captures/samples/network.ts";
import { CLI, scratchFolder, zigscope } from "../../support/cli.ts";
import { inProject, needs, SAMPLE } from "../../support/outside.ts";

it("prints its version", () => {
  expect(zigscope(["--version"]).lines).toEqual([JSON.parse(readFileSync(inProject("package.json"), "utf8")).version]);
});

it.each(readdirSync(inProject("main/cli/commands")).map((file) => file.replace(".ts", "")))(
  "%s --help has examples",
  (command) => {
    const { stdout, status } = zigscope([command, "--help"]);
    expect(stdout).toMatch(new RegExp(`^Usage: zigscope ${command}[^]*\nExamples:\n.*zigscope`));
    expect(status).toBe(0);
  },
);

describe("zcl", () => {
  it.each([
    ["0x0402", "18fe0a0000295607"],
    ["1026", "18 fe 0a 00 00 29 56 07"],
    ["0402", "18:FE:0A:00:00:29:56:07"],
    ["temperature", "0x18, 0xfe, 0x0a, 0x00, 0x00, 0x29, 0x56, 0x07"],
    ["Temperature Measurement", "[24, 254, 10, 0, 0, 41, 86, 7]"],
    ["msTemperatureMeasurement", '{"type":"Buffer","data":[24,254,10,0,0,41,86,7]}'],
    ["temperature_measurement", "b'\\x18\\xfe\\n\\x00\\x00)V\\x07'"],
  ])("takes %s %s", (cluster, bytes) => {
    expect(zigscope(["zcl", cluster, bytes]).lines[0]).toBe("Temperature Measurement: Report MeasuredValue 18.78 °C");
  });

  it("reads lines from standard input, and goes on past a bad one", () => {
    const { json, stderr, status } = zigscope(["zcl", "-", "--format", "ndjson"], {
      input: "\ufeff6 012a02\r\n# a comment\n\n6 xyz\n0x0 \n",
    });
    expect(json().map(({ summary }) => summary)).toEqual(["Toggle", "No ZCL header [malformed]"]);
    expect(stderr).toContain("line 4: cannot read the frame's bytes");
    expect(status).toBe(2);
  });

  it("reads lines that Windows saved as UTF-16", () => {
    const input = Buffer.from("\ufeff6 012a02\r\n6 012b01\r\n", "utf16le");
    const { json } = zigscope(["zcl", "-", "--format", "ndjson"], { input });
    expect(json().map(({ summary }) => summary)).toEqual(["Toggle", "On"]);
  });
});

it("fields lists those that have all the words", () => {
  expect(zigscope(["fields", "temperature_measurement.measured", "--format", "ndjson"]).json()).toContainEqual({
    name: "zcl.temperature_measurement.measured_value",
    type: "number",
    description: "MeasuredValue",
    unit: "°C",
  });
});

describe("keys", () => {
  function encrypted(folder: string) {
    const net = new SyntheticNetwork();
    net.zcl(net.coordinator, net.router(), 6, "01 2a 02");
    writeFileSync(join(folder, "home.pcapng"), net.pcapng());
    return join(folder, "home.pcapng");
  }

  it("says where each came from, masked until asked", () => {
    const { stdout } = zigscope(["keys", SAMPLE]);
    expect(stdout).toMatch(/•••••• +network +0x1a62 +[\d,]+ +Transport Key in frame 15/);
    expect(stdout).not.toContain(SYNTHETIC_KEY);
    expect(zigscope(["keys", SAMPLE, "--show-secrets", "--format", "ndjson"]).json()[0]).toMatchObject({
      type: "key",
      key: SYNTHETIC_KEY,
    });
  });

  it("shows which of two files holds the key in use", () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, "configuration.yaml"), `advanced:\n  network_key: [${Array(16).fill(7)}]\n`);
    writeFileSync(join(folder, "backup.json"), JSON.stringify({ network_key: { key: SYNTHETIC_KEY } }));
    const args = [
      "keys",
      encrypted(folder),
      "--keys",
      "configuration.yaml",
      "--keys",
      "backup.json",
      "--format",
      "ndjson",
    ];
    expect(zigscope(args, { cwd: folder }).json()).toMatchObject([
      { origin: "backup.json, the network key", frames: 1 },
      { origin: "configuration.yaml", frames: 0 },
    ]);
  });

  it("tells --key from --keys, without repeating the key", () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "configuration.yaml"), "advanced:\n");
    const complaint = (...args: string[]) => zigscope(["keys", encrypted(cwd), ...args], { cwd }).stderr;
    expect(complaint("--key", "configuration.yaml")).toContain("is a file: give it with --keys");
    expect(complaint("--keys", "00112233445566778899aabbccddeeff")).toBe(
      "zigscope: --keys takes a file: give a key itself with --key\n",
    );
  });

  it("uses those that the app remembered, in format 1", () => {
    const home = scratchFolder();
    copyFileSync(inProject("test/fixtures/stored/keys-1.json"), join(home, "keys.json"));
    const rows = zigscope(["keys", encrypted(home), "--format", "ndjson"], { env: { ZIGSCOPE_HOME: home } }).json();
    expect(rows).toMatchObject([{ origin: "remembered for PAN 0x1a62", frames: 1 }]);
  });
});

it("completes commands, options, choices and fields in bash", (context) => {
  const complete = (line: string) => {
    const words = line.split(" ");
    const script = `zigscope() { "${process.execPath}" "${CLI}" "$@"; }
      eval "$(zigscope completion bash)"
      COMP_WORDS=(${words.map((word) => `'${word}'`).join(" ")}); COMP_CWORD=${words.length - 1}
      _zigscope; echo "\${COMPREPLY[@]}"`;
    return spawnSync(needs(context, "bash"), ["-c", script], { encoding: "utf8" }).stdout.trim();
  };
  expect(complete("zigscope de")).toBe("decode devices");
  expect(complete("zigscope decode --ke")).toBe("--key --keys");
  expect(complete("zigscope decode --format ")).toBe("text ndjson csv");
  expect(complete("zigscope decode -e zbee_nwk.rad")).toBe("zbee_nwk.radius");
  expect(complete("zigscope decode ho")).toBe("");
});
