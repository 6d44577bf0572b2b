import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { Analysis } from "../../../analysis/analysis.ts";
import { explainUndecryptedFrames } from "../../../analysis/keys/undecrypted-frames.ts";
import { blankFrame } from "../../../captures/frame.ts";
import { readCapture } from "../../../captures/read.ts";
import { SYNTHETIC_KEY } from "../../../captures/samples/mesh.ts";
import { summarise } from "../../../dissectors/output/summary.ts";
import { exportTo, type Treatment } from "../../../main/export/export.ts";
import { hex, inPieces } from "../../support/capture-files.ts";
import { scratchFolder, zigscope } from "../../support/cli.ts";
import { captureOf } from "../../support/engine.ts";
import { outageCapture } from "../../support/outage-capture.ts";
import { inProject, needs, SAMPLE } from "../../support/outside.ts";
import { analysisOf, SCENARIOS } from "../../support/random-scenarios.ts";
import { Cluster, home, resultsOf } from "../../support/scenario.ts";

async function exported(capture, treatment: Treatment) {
  const parts = [];
  const frames = Uint32Array.from({ length: capture.count }, (_, index) => index + 1);
  await exportTo({ capture, frames, format: "pcapng", treatment }, async (bytes) => void parts.push(bytes));
  return Buffer.concat(parts);
}

async function opened(bytes) {
  const capture = captureOf([]);
  await readCapture(
    { name: "export", stream: inPieces(bytes, 2 ** 20) },
    { frame: (frame) => capture.append(frame), warning() {} },
  );
  capture.settle();
  return capture;
}

const told = (analysis: Analysis) =>
  resultsOf(analysis).findings.map(({ severity, code, frame, cause, endFrame, relatedFrames }) =>
    [severity, code, frame, cause, endFrame, relatedFrames].join(" "),
  );

it.for(Object.keys(SCENARIOS).map((name, index) => [name, index] as const))(
  "an anonymised export has the findings of its original: %s",
  async ([name, seed]) => {
    const original = analysisOf(SCENARIOS[name](seed), seed % 4 !== 3);
    const copy = await opened(await exported(original.capture, "anonymised"));
    expect(told(new Analysis(copy).finish())).toEqual(told(original));
  },
);

it("what the security headers said is there after a second export, of any kind", async () => {
  const { scenario, lamp } = home();
  scenario.idle(60);
  lamp.counters.nwkSecurity += 4000;
  const original = scenario.idle(60).analysis();
  expect(told(original)).toEqual([expect.stringContaining("device-restarted")]);
  const first = await opened(await exported(original.capture, "decrypted"));
  for (const treatment of ["unchanged", "anonymised"] as const) {
    const bytes = await exported(first, treatment);
    const again = new Analysis(await opened(bytes)).finish();
    expect(told(again)).toEqual(told(original));
    expect(again.devices.proven.map(({ bytesOnAir }) => bytesOnAir)).toEqual(
      original.devices.proven.map(({ bytesOnAir }) => bytesOnAir),
    );
    expect(bytes.includes(lamp.ieeeOnAir)).toBe(treatment === "unchanged");
  }
});

it("a note of version 1 is still read", () => {
  const fields = ["frame.number", "zbee.sec.counter", "zbee.sec.src64", "zbee.sec.key_seqno"].flatMap((field) => [
    "-e",
    field,
  ]);
  const kept = zigscope([
    "decode",
    inProject("test/fixtures/stored/decrypted-export-1.pcapng"),
    "-Y",
    "zbee.sec.counter",
    ...fields,
  ]);
  expect(kept.lines[0]).toBe("1\t67973\t02:5a:1a:62:00:00:00:01\t0");
});

it.for(["", "01", "0101ff00", "010103010203", "0201090100070000000100120000", "01 05 02 2b1a 63 00"])(
  "the note %j is passed over",
  (note) => {
    const buffer = hex("4188 01 621a 0000 2b1a 0800 0000 2b1a 1e 01 00 01 0600 0401 01 01 18 01 0a 0000 10 01");
    const packet = captureOf([{ ...blankFrame(), buffer, end: buffer.length, exportNote: hex(note) }]).packet(1);
    expect([packet.nwk.security.state, summarise(packet)]).toEqual(["none", "Report OnOff On"]);
  },
);

it("keeps the numbers of frames, a bad FCS that a MIC outweighs, and a table's addresses; tshark objects to none", async (context) => {
  const { net, hub, lamp } = home();
  net.zcl(lamp, hub, Cluster.onOff, "18 01 0a 0000 10 01", { noMacAck: true });
  const [frame] = net.frames;
  const capture = captureOf(
    [{ ...blankFrame(), kind: "other", time: frame.time }, frame, { ...frame, fcs: "bad" }],
    [SYNTHETIC_KEY],
  );
  capture.knowledge.nodes.suggest(net.pan, 0x0000, "00:12:4b:00:25:8a:58:18");
  const bytes = await exported(capture, "decrypted");
  const packet = (await opened(bytes)).packet(3);
  expect([packet.frame.fcs, packet.sound, summarise(packet)]).toEqual(["bad", true, "Report OnOff On [bad FCS]"]);
  expect(packet.node(0x0000).ieee).toBe("00:12:4b:00:25:8a:58:18");

  needs(context, "tshark");
  const path = join(scratchFolder(), "export.pcapng");
  writeFileSync(path, bytes);
  const fields = ["-e", "frame.number", "-e", "zbee_zcl.cmd.tsn", "-e", "_ws.expert.message"];
  expect(execFileSync("tshark", ["-r", path, "-T", "fields", ...fields], { encoding: "utf8", stdio: "pipe" })).toBe(
    "1\t\t\n2\t1\t\n3\t1\t\n",
  );
});

it("the notes survive Wireshark's editcap", (context) => {
  const folder = scratchFolder();
  const [whole, cut] = ["whole.pcapng", "cut.pcapng"].map((name) => join(folder, name));
  zigscope(["export", SAMPLE, "--decrypted", "-w", whole]);
  execFileSync(needs(context, "editcap"), ["-r", whole, cut, "2-3"]);
  expect(zigscope(["decode", cut, "-e", "zbee.sec.counter"]).lines).toEqual(["63474", "89205"]);
});

it("keeps the count of frames that the sniffer dropped", async () => {
  const frames = home()
    .scenario.idle(15)
    .net.frames.map((frame, index) => ({ ...frame, droppedBefore: index === 2 ? 7 : 0 }));
  const copy = await opened(await exported(captureOf(frames, [SYNTHETIC_KEY]), "anonymised"));
  expect([[...copy.droppedBefore], copy.packet(3).nwk.security.state]).toEqual([[[3, 7]], "opened"]);
});

it("does not ask for a key to frames that it blanked", async () => {
  const copy = await opened(await exported(captureOf(home().scenario.idle(15).net.frames), "decrypted"));
  expect(explainUndecryptedFrames(copy).map(({ cause }) => cause)).toEqual(["blanked"]);
});

it("an export of one device keeps its diagnosis, and no other device's readings", () => {
  const { args } = outageCapture();
  const out = join(scratchFolder(), "lamp.pcapng");
  const findings = (...input) =>
    zigscope(["check", ...input, "--format", "ndjson"])
      .json()
      .filter(({ device, network }) => device === "0x1a2b" && network === "0x1a62")
      .map(({ code, time, severity }) => [code, time, severity]);
  expect(zigscope(["export", ...args, "--device", "0x1a2b", "--decrypted", "-w", out]).status).toBe(0);
  expect(findings(out)).toEqual(findings(...args));
  expect(findings(out).map(([code]) => code)).toContain("device-silent");

  zigscope(["export", SAMPLE, "--device", "0x1a2b", "--decrypted", "-w", out]);
  const count = (filter) => zigscope(["decode", out, "-Y", filter]).lines.length;
  expect([count("zcl.temperature_measurement"), count("wpan.frame_type == 2") > 10]).toEqual([0, true]);
  expect(zigscope(["export", SAMPLE, "--device", "0x9999", "-w", out])).toMatchObject({
    status: 2,
    stderr: 'zigscope: no device "0x9999" was heard; "zigscope devices" lists them\n',
  });
});

it("warns that pcap cannot keep the diagnosis", () => {
  const to = (name) => zigscope(["export", SAMPLE, "--decrypted", "-w", join(scratchFolder(), name)]).stderr;
  expect(to("out.pcap")).toContain("warning: pcap has no room for what the security headers said");
  expect(to("out.pcapng")).not.toContain("warning");
});
