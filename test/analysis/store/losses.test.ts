import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Capture } from "../../../analysis/store/capture.ts";
import { busyNetwork } from "../../../captures/samples/busy.ts";
import { CaptureEncoder } from "../../../captures/write/encoder.ts";
import { readInThread } from "../../../main/reading/read-in-thread.ts";
import { scratchFolder, zigscope } from "../../support/cli.ts";
import { needs } from "../../support/outside.ts";
import { Cluster, settledHome } from "../../support/scenario.ts";

/** The hub reads from the lamp, and no answer is heard. The sniffer loses frames so many seconds later. */
function unansweredRead(lossAfter?: number) {
  const { scenario, net, hub, lamp, plug, well } = settledHome();
  net.zcl(hub, lamp, Cluster.onOff, "00 2a 00 0000");
  scenario.idle(lossAfter ?? 1);
  well.linkStatus(plug);
  if (lossAfter !== undefined) net.frames.at(-1).droppedBefore = 3;
  return scenario.idle(120);
}

test("a reply that may be among the lost frames is not held against its device", () => {
  expect(unansweredRead().verdicts()).toEqual(["warning request-unanswered 0x1a2b"]);
  expect(unansweredRead(0.05).verdicts()).toEqual([]);
  expect(unansweredRead(90).verdicts()).toEqual(["warning request-unanswered 0x1a2b"]);
});

test("the loss is kept by a saved file and by its export, and check says so", () => {
  const saved = unansweredRead(0.05).saved();
  const exported = join(scratchFolder(), "exported.pcapng");
  expect(zigscope(["export", ...saved, "-w", exported]).status).toBe(0);
  for (const file of [saved[0], exported]) {
    const text = zigscope(["check", file, ...saved.slice(1)]).stdout.replaceAll("\n", " ");
    expect(text).toContain("the sniffer lost frames in 1 place");
    expect(text).not.toContain("request-unanswered");
  }
});

test("Wireshark reads the count", (context) => {
  const [file] = unansweredRead(0.05).saved();
  const args = ["-r", file, "-Y", "frame.drop_count", "-T", "fields", "-e", "frame.drop_count"];
  expect(String(execFileSync(needs(context, "tshark"), args, { stdio: "pipe" }))).toBe("3\n");
});

test("the reading thread keeps losses, on any page", async () => {
  const encoder = new CaptureEncoder("pcapng");
  let number = 0;
  for (const frame of busyNetwork({ frames: 20_000 }))
    encoder.add({ ...frame, droppedBefore: [7, 19_000].includes(++number) ? number : 0 });
  const file = join(scratchFolder(), "large.pcapng");
  writeFileSync(file, encoder.take());
  const capture = new Capture();
  await readInThread(file, capture, { warning: () => {} });
  expect([...capture.droppedBefore]).toEqual([
    [7, 7],
    [19_000, 19_000],
  ]);
});
