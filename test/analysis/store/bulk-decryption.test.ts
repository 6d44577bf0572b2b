import fc from "fast-check";
import { expect, it } from "vitest";
import { decryptAhead } from "../../../analysis/store/bulk-decryption.ts";
import { Capture } from "../../../analysis/store/capture.ts";
import { FramePage } from "../../../analysis/store/frame-page.ts";
import { protect } from "../../../captures/samples/security.ts";
import { hexOf } from "../../../dissectors/notation.ts";
import { nativeAes } from "../../../main/reading/native-aes.ts";
import { hex } from "../../support/capture-files.ts";
import { captureOf } from "../../support/engine.ts";
import { plainFrame } from "../../support/plain-frames.ts";

const KEYS = [hex("11".repeat(16)), hex("2b7e151628aed2a6abf7158809cf4f3c")];
const IEEE = "0102030405060708";
const NWK_HEADERS = [
  "0802 0000 2b1a 1e 01",
  `081a 0000 2b1a 1e 01 ${IEEE} ${IEEE}`,
  "0803 0700 2b1a 1e 01 12",
  "0806 0000 2b1a 1e 01 02 01 3333 4444",
];

/** Sealed by node:crypto. */
function sealed({ header = NWK_HEADERS[0], payload = hex("00 01 0600 0401 01 01  01 01 02"), ...rest } = {}) {
  const { key = KEYS[0], counter = 1, pan = "621a" } = rest;
  const secured = protect(hex(header), Buffer.from(payload), { kind: "network", key, sender: hex(IEEE), counter });
  return plainFrame(`6188 01 ${pan} 0000 2b1a ${secured.toString("hex")}`);
}

function readAhead(frames) {
  const capture = new Capture();
  const keys = KEYS.map((bytes) => {
    const { id } = capture.knowledge.keyring.add({ bytes, kind: "network", source: "given", origin: "the test" });
    return { id, encrypt: nativeAes(bytes) };
  });
  const page = FramePage.after(undefined);
  for (const frame of frames) page.append(frame);
  const decrypted = decryptAhead(page, keys);
  capture.appendPage(page, decrypted)(page.count);
  capture.settle();
  return { capture, opened: [...decrypted.keyIds].map((id) => id !== 0) };
}

const readings = (capture: Capture) =>
  Array.from({ length: capture.count }, (_, index) => {
    const { bytes, length, nwk } = capture.packet(index + 1);
    return `${nwk.security.key?.hex} ${hexOf(bytes, 0, length)}`;
  });

it("opens frames of every size and header, as the dissector does", () => {
  const frame = fc.record({
    header: fc.constantFrom(...NWK_HEADERS),
    payload: fc.uint8Array({ minLength: 1, maxLength: 100, size: "max" }),
    counter: fc.integer({ min: 0, max: 2 ** 32 - 1 }),
  });
  fc.assert(
    fc.property(fc.array(frame, { minLength: 9, maxLength: 60 }), (parts) => {
      const frames = parts.map(sealed);
      const { capture, opened } = readAhead(frames);
      expect(opened).not.toContain(false);
      expect(readings(capture)).toEqual(readings(captureOf(frames, KEYS)));
    }),
    { seed: 9, numRuns: 60 },
  );
});

it("finds each network's key, and the new key of one that changes it", () => {
  const run = (options) => Array.from({ length: 20 }, (_, counter) => sealed({ counter, ...options }));
  const unknown = run({ pan: "0300", key: hex("33".repeat(16)) });
  const { opened } = readAhead([
    ...run({}),
    ...run({ key: KEYS[1] }),
    ...run({ pan: "0200", key: KEYS[1] }),
    ...unknown,
  ]);
  expect(opened).toEqual([...Array(60).fill(true), ...Array(20).fill(false)]);
});

it.each(NWK_HEADERS)("changes no reading of a frame with a bit flipped or its end cut off: %s", (header) => {
  const frame = sealed({ header });
  const frames = [];
  for (let at = 0; at < frame.end; at++) {
    frames.push(frame, { ...frame, end: at });
    for (let bit = 0; bit < 8; bit++)
      frames.push(frame, frame, { ...frame, buffer: frame.buffer.with(at, frame.buffer[at] ^ (1 << bit)) });
  }
  const { capture, opened } = readAhead(frames);
  expect(opened.filter(Boolean).length).toBeGreaterThan(frames.length / 2);
  expect(readings(capture)).toEqual(readings(captureOf(frames, KEYS)));
});
