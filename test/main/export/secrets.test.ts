import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { describe, expect, it } from "vitest";
import { csvLine } from "../../../analysis/results/csv.ts";
import { join } from "../../../captures/samples/joining.ts";
import { SYNTHETIC_KEY } from "../../../captures/samples/mesh.ts";
import { SyntheticNetwork } from "../../../captures/samples/network.ts";
import { hideKeys } from "../../../main/cli/output/hide-keys.ts";
import { hex } from "../../support/capture-files.ts";
import { scratchFolder, zigscope } from "../../support/cli.ts";
import { inProject } from "../../support/outside.ts";

const text = (characters) => Buffer.from(characters).toString("hex");
const IEEE = "00:15:8d:03:5c:a7:1a:2b";
const INSTALL_CODE = "83fed3407a939723a5c639b26916d505c3b5";

function saved(happen) {
  const net = new SyntheticNetwork();
  const lock = net.router({ ieee: IEEE });
  join(net, lock);
  happen(net, lock, net.coordinator);
  const path = joinPath(scratchFolder(), "home.pcapng");
  writeFileSync(path, net.pcapng());
  return path;
}

function exported(path, ...options) {
  expect(zigscope(["export", path, ...options, "-w", `${path}.out`]).status).toBe(0);
  return readFileSync(`${path}.out`);
}

describe("--anonymise", () => {
  it.for([IEEE, IEEE.toUpperCase().replaceAll(":", "-"), IEEE.replaceAll(":", " ")])(
    "replaces %s in text",
    (spelling) => {
      const path = saved((net, lock, hub) => net.zcl(lock, hub, 0xfc77, `19 01 01 ${text(spelling)}`));
      expect(exported(path, "--decrypted").includes(spelling)).toBe(true);
      expect(exported(path, "--anonymise").toString("latin1")).toMatch(/00.15.8d(.00){4}.0\d/i);
      expect(exported(path, "--anonymise").includes(spelling.slice(9))).toBe(false);
    },
  );

  it("blanks a serial number, also where a vendor's bytes repeat it", () => {
    const path = saved((net, lock, hub) => {
      net.zcl(lock, hub, 0xfc77, `19 01 01 ${text("SN20240917")}`);
      net.zcl(lock, hub, 0x0000, `18 02 0a 0d00 42 0a ${text("SN20240917")} 0500 42 04 ${text("Lock")}`);
    });
    const bytes = exported(path, "--anonymise");
    expect(["SN20240917", "**********", "Lock"].map((part) => bytes.includes(part))).toEqual([false, true, true]);
  });

  it("replaces what damage left of an address, wherever in the frame", () => {
    const path = saved((net) => {
      net.raw("6288 03 621a 0000 2b1a 0802 0000 2b1a 1e03 28 03000000 2b1aa75c038d1510 00 b2bb51c8");
      net.raw("6188 04 621a 0000 2b1a 0800 0000 2b1a 1e04 28 04000000 2b1aa75c138d1500 00 b2bb51c8");
    });
    expect(exported(path, "--decrypted").includes(hex("2b1aa75c13"))).toBe(true);
    const bytes = exported(path, "--anonymise");
    expect([bytes.includes(hex("2b1aa7")), bytes.includes(hex("a75c"))]).toEqual([false, false]);
  });

  it("numbers Green Power source IDs", () => {
    const path = saved((net) => net.raw("0108 07 ffff ffff 0c 21436587 22"));
    expect(exported(path, "--anonymise").includes(hex("0c 01000000 22"))).toBe(true);
  });
});

it("--decrypted blanks an install code that was given, and one that its CRC gives away", () => {
  const given = saved((net, lock, hub) => net.zcl(lock, hub, 0xfc77, `19 01 01 07 ${INSTALL_CODE.slice(0, 32)}`));
  expect(exported(given, "--decrypted").includes(hex("83fed340"))).toBe(true);
  expect(exported(given, "--decrypted", "--key", INSTALL_CODE).includes(hex("83fed340"))).toBe(false);
  const label = `Z:1$I:${INSTALL_CODE}`;
  const unasked = saved((net, lock, hub) => net.zcl(lock, hub, 0x0000, `18 02 0a 0e00 42 2a ${text(label)}`));
  expect(exported(unasked, "--decrypted").includes("83fed340")).toBe(false);
});

describe("--mask-secrets", () => {
  const PIN = "731911";
  const path = () =>
    saved((net, lock, hub) => {
      net.zcl(hub, lock, 0x0101, `01 10 01 06 ${text(PIN)}`);
      net.zcl(hub, lock, 0x0101, `01 11 05 0100 01 00 06 ${text(PIN)}`, { fragmentSize: 15 });
      net.zcl(hub, lock, 0x0101, `01 12 05 0200 01 00 06 ${text(PIN)}`, { fragmentSize: 8 });
      net.zcl(hub, lock, 0xfc77, "00 14 00 0100");
      net.zcl(lock, hub, 0xfc77, `18 14 01 0100 00 f1 ${SYNTHETIC_KEY}`);
      net.zcl(lock, hub, 0xfc77, `18 13 0a 0100 f1 ${SYNTHETIC_KEY}`);
    });
  const leaks = (printed: string) => [PIN, text(PIN), SYNTHETIC_KEY].filter((secret) => printed.includes(secret));

  it.for([
    "decode --format ndjson",
    "decode -e zbee.sec.key -e zbee_aps.cmd.key",
    "decode -e frame.decrypted -e zbee_aps.counter --format csv",
    "transactions --format ndjson",
    "reports --format ndjson",
    "reports --format csv",
  ])("covers %s", (line) => {
    const [command, ...options] = line.split(" ");
    const input = path();
    const [plain, masked] = [[], ["--mask-secrets"]].map((more) => zigscope([command, input, ...options, ...more]));
    expect(leaks(plain.stdout)).not.toEqual([]);
    expect([masked.status, leaks(masked.stdout), masked.lines.length]).toEqual([0, [], plain.lines.length]);
  });

  it("is not needed by the rest", () => {
    const input = path();
    const lines = [
      "decode -V",
      "reports",
      "transactions",
      "devices --format ndjson",
      "procedures --format ndjson",
      "check --format ndjson",
      "keys --format ndjson",
    ];
    const leaking = lines.filter((line) => leaks(zigscope([...line.split(" "), input]).stdout).length > 0);
    expect(leaking).toEqual([]);
  });

  it("covers zcl, and cannot be given with --show-secrets", () => {
    const args = ["zcl", "0x0101", `01100106${text(PIN)}`, "--format", "ndjson", "--mask-secrets"];
    expect(JSON.stringify(zigscope(args).json()[0].payload)).toMatch(/\*{6}|(2a){6}/);
    expect(zigscope([...args, "--show-secrets"]).status).toBe(2);
  });
});

it.for([
  "cannot read c41f7a09e2b35d68913c4ef0a7258bd6: no such file",
  "argument 'C4:1F:7A:09:E2:B3:5D:68:91:3C:4E:F0:A7:25:8B:D6' is invalid",
  "cannot read c4 1f 7a 09 e2 b3 5d 68 91 3c 4e f0 a7 25 8b d6",
  "file: 0xc41f7a09e2b35d68913c4ef0a7258bd6",
  "cannot read [196, 31, 122, 9, 226, 179, 93, 104, 145, 60, 78, 240, 167, 37, 139, 214]",
  `cannot read ${INSTALL_CODE}`,
  "unknown option '--kye=sixteen letters!'",
])("hides the key in: %s", (message) => {
  expect(hideKeys(message)).toMatch(/^[a-z][a-z :'[=0x-]+•{16,}[a-z :'\]]*$/);
});

it.for(["cannot read d41d8cd98f00b204e9800998ecf8427e.pcap", `no device ${IEEE}`, "unknown option '--kye'"])(
  "leaves alone: %s",
  (message) => {
    expect(hideKeys(message)).toBe(message);
  },
);

it("CSV spells out control characters", () => {
  expect(csvLine(["a\x1b[2Jb\x07", "two\nlines", "\u202etxt", "=1"])).toBe(
    "a\\x1b[2Jb\\x07,two\\x0alines,\\u202etxt,'=1",
  );
});

it.skipIf(process.platform === "win32")("Ctrl+C leaves no temporary file", async () => {
  const folder = scratchFolder();
  const script = `
    const { writeAtomically } = await import(${JSON.stringify(inProject("captures/write/atomic-file.ts"))});
    await writeAtomically(process.argv[1], async (write) => {
      await write(Buffer.from("half"));
      console.log("writing");
      await new Promise((resolve) => setTimeout(resolve, 60_000));
    });`;
  const child = spawn(process.execPath, [
    "--import",
    "tsx",
    "--input-type=module",
    "-e",
    script,
    joinPath(folder, "out.pcapng"),
  ]);
  await once(child.stdout, "data");
  expect(readdirSync(folder)).toHaveLength(1);
  child.kill("SIGINT");
  expect(await once(child, "close")).toEqual([null, "SIGINT"]);
  expect(readdirSync(folder)).toEqual([]);
});
