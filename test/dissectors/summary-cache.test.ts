import { expect, it } from "vitest";
import type { Capture } from "../../analysis/store/capture.ts";
import { destinationOf, sourceOf, subjectOf, summarise } from "../../dissectors/output/summary.ts";
import { NO_SLOT, SummaryCache } from "../../dissectors/output/summary-cache.ts";
import { captureOf, openCapture } from "../support/engine.ts";
import { corpus, SAMPLE } from "../support/outside.ts";
import { plainFrame, zclFrame, zdpFrame } from "../support/plain-frames.ts";

/** Holds each repeat against the frame that it is taken to repeat. Returns how many there were. */
function checkRepeats(capture: Capture) {
  const cache = new SummaryCache();
  const said: string[] = [];
  let repeats = 0;
  for (let number = 1; number <= capture.count; number++) {
    const ofShortFrame = cache.slotOfShortFrame(capture.frame(number));
    const packet = capture.packet(number);
    const slot = ofShortFrame === NO_SLOT ? cache.slotOf(packet) : ofShortFrame;
    if (slot === NO_SLOT) continue;
    const words = [sourceOf, destinationOf, subjectOf, summarise].map((part) => part(packet)).join(" | ");
    if (cache.isRepeat) {
      repeats++;
      if (words !== said[slot]) expect(words, `frame ${number}`).toBe(said[slot]);
    }
    said[slot] = words;
  }
  return repeats;
}

it("finds that most frames of the sample repeat another", async () => {
  const capture = await openCapture(SAMPLE);
  expect(checkRepeats(capture)).toBeGreaterThan(capture.count / 2);
});

it("takes no frame of a real capture for a repeat of one that reads otherwise", async (context) => {
  let repeats = 0;
  for (const entry of corpus(context)) repeats += checkRepeats(await openCapture(entry));
  expect(repeats).toBeGreaterThan(10_000);
});

it.each([
  ["an ack", plainFrame("0200 07")],
  ["a poll", plainFrame("6388 07 621a 0000 2b1a 04")],
  ["a 2015 command with no sequence number", plainFrame("0329 ffff ffff 07")],
  ["a beacon", plainFrame("0080 07 621a 0000 ffcf 00 00 00 22 84 0102030405060708 ffffff 00")],
  ["a leave", plainFrame("4188 01 621a 0000 2b1a  0900 0000 2b1a 01 01  04 40")],
  ["an APS ack", plainFrame("4188 01 621a 0000 2b1a  0800 0000 2b1a 1e 01  02 01 0600 0401 01 09")],
  ["a group's command", plainFrame("4188 01 621a ffff 2b1a  0800 fdff 2b1a 1e 01  0c 0700 0600 0401 01 09  01 01 02")],
  ["a ZDP response", zdpFrame(0x8005, "00 2b1a 01 01")],
  ["a report", zclFrame(0x0402, "18 01 0a 0000 29 5607")],
  ["a vendor's report", zclFrame(0xfcc0, "1c 5f11 01 0a 0900 20 01")],
  ["a Default Response", zclFrame(0x0006, "18 01 0b 01 00")],
])("tells %s from each frame that differs in one byte and reads otherwise", (_, frame) => {
  const frames = [];
  for (let at = 0; at < frame.end; at++)
    for (let byte = 0; byte < 256; byte++) frames.push(frame, { ...frame, buffer: frame.buffer.with(at, byte) });
  expect(checkRepeats(captureOf(frames))).toBeGreaterThan(frames.length / 3);
});

it("tells apart two devices that held one address", () => {
  const announce = (ieee: string) => zdpFrame(0x0013, `2b1a ${ieee} 8e`);
  const divisor = (value: string) => zclFrame(0x0b04, `18 01 0a 0506 21 ${value}`);
  const power = zclFrame(0x0b04, "18 01 0a 0b05 29 e803");
  const [first, second] = [announce("0100000000008d15"), announce("0200000000008d15")];
  const capture = captureOf([first, divisor("0a00"), power, power, second, divisor("6400"), power]);
  expect([4, 7].map((number) => summarise(capture.packet(number)))).toEqual([
    "Report ActivePower 100 W",
    "Report ActivePower 10 W",
  ]);
  expect(checkRepeats(capture)).toBe(1);
});
