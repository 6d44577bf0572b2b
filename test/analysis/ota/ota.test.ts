import { describe, expect, it } from "vitest";
import { reportTransfer } from "../../../analysis/results/transfer-json.ts";
import { bytes, u16, u32 } from "../../../captures/samples/bytes.ts";
import { otaFile, Update } from "./updating.ts";

function read(update: Update, seconds?: number) {
  const { analysis, faults } = update.read(seconds);
  const { updates } = analysis;
  const transfers = updates.transfers.map((transfer) => reportTransfer(analysis, transfer));
  return { transfers, faults, images: [...updates.images.values()] };
}

describe("a firmware transfer", () => {
  it("is followed from the offer to the new version", () => {
    const { transfers, faults } = read(new Update().offer().download().end().upgrade().wait(30).query(2));
    expect(transfers).toMatchObject([
      { outcome: "installed", fromVersion: 1, toVersion: 2, size: 400, reachedOffset: 400, blocks: 10, repeats: 0 },
    ]);
    expect(transfers[0].bytesPerSecond).toBeCloseTo(86, -1);
    expect(faults).toEqual([]);
  });

  it.each<[string, string, string[], (update: Update) => Update]>([
    ["offered", "no block request was heard", [], (update) => update],
    ["stalled", "stopped at offset 200 (50 %)", ["warning ota-stalled"], (update) => update.download(0, 200)],
    ["downloaded", "no Upgrade End Request was heard", [], (update) => update.download()],
    ["downloaded", "no Upgrade End Response was heard", [], (update) => update.download().end()],
    ["downloaded", "to upgrade in 10 min", [], (update) => update.download().end().upgrade(600).wait(60).query(1)],
    ["downloaded", "to wait for a command", [], (update) => update.download().end().upgrade(0xffffffff)],
    ["downloaded", "needs another", [], (update) => update.download().end(0x99)],
    ["rejected", "found it invalid", ["error ota-image-rejected"], (update) => update.download().end(0x96)],
    [
      "aborted",
      "The device ended it at offset 80",
      ["error ota-aborted"],
      (update) => update.download(0, 80).end(0x95),
    ],
    ["aborted", "The server ended it", ["error ota-aborted"], (update) => update.request(0).replies("05 95")],
    ["aborted", "with No image available", ["error ota-aborted"], (update) => update.request(0).refuses("03 98")],
    [
      "not-installed",
      "version 0x00000001",
      ["warning ota-not-installed"],
      (update) => update.download().end().upgrade().wait(60).query(1),
    ],
  ])("ends as %s: %s", (outcome, words, faults, happen) => {
    expect(read(happen(new Update().offer()))).toMatchObject({
      transfers: [{ outcome, summary: expect.stringContaining(words) }],
      faults,
    });
  });

  it("is open when the capture ends in the middle", () => {
    expect(read(new Update().offer().download(0, 200), 1)).toMatchObject({
      transfers: [{ outcome: "open" }],
      faults: [],
    });
  });

  it("counts repeats and stalls", () => {
    const update = new Update().offer().download(0, 120).request(120).wait(100).download(120).end().upgrade();
    expect(read(update)).toMatchObject({
      transfers: [{ repeats: 1, stalls: 1, pauses: [{ kind: "stall", offset: 120 }] }],
      faults: ["note ota-stalled"],
    });
  });

  it("takes neither the sniffer's gap nor the server's wait for a stall", () => {
    const update = new Update().offer().download(0, 80);
    update.unheard(() => update.wait(100).download(80, 320));
    update.download(320, 360).request(360).postpones(120, 500).wait(120).download(360);
    expect(read(update)).toMatchObject({
      transfers: [{ stalls: 0, repeats: 0, waits: 1, blockDelayMs: 500, pauses: [{ kind: "wait", seconds: 120 }] }],
      faults: [],
    });
  });

  it("counts every wait, and lists the first 200", () => {
    const update = new Update().offer();
    for (let wait = 0; wait < 201; wait++) update.request(0).postpones(1).wait(1);
    expect(read(update).transfers).toMatchObject([{ waits: 201, pauses: { length: 200 } }]);
  });

  it("follows page requests, and the fall back to blocks when they are refused", () => {
    const update = new Update().offer();
    const askForPage = (offset: number) => update.asks("04 00", update.image(), u32(offset), 40, u16(120), u16(50));
    askForPage(0).block(0).block(40).block(80);
    askForPage(120).refuses("04 81").download(120).end().upgrade();
    expect(read(update)).toMatchObject({
      transfers: [{ outcome: "downloaded", pageRequests: 2, blocks: 10 }],
      images: [{ complete: true }],
      faults: [],
    });
  });

  it("of a device's own file needs no header and no end response", () => {
    const update = new Update(Buffer.alloc(80, 7), 0xffc1);
    update.asks(0x08, update.lamp.ieeeOnAir, update.image(), u16(2)).replies("09 00", update.image(), u32(80));
    expect(read(update.download().end())).toMatchObject({
      transfers: [{ deviceSpecific: true, summary: "It has the file." }],
      images: [{ fileName: "fff1-ffc1-00000002-025a1a6200000002.ota" }],
      faults: [],
    });
  });

  it.each([true, false])("counts a fresh start, with the device in reach: %s", (heard) => {
    const update = new Update();
    update.lamp.heard = heard;
    update.download(0, 200);
    for (let offset = 0; offset < 400; offset += 40) update.wait(10).download(offset, offset + 40);
    expect(read(update)).toMatchObject({ transfers: [{ restarts: 1, repeats: 0, stalls: 0 }], faults: [] });
  });
});

describe("a rebuilt image", () => {
  it("takes its size from its header when only the blocks were heard", () => {
    const update = new Update();
    update.lamp.heard = false;
    expect(read(update.download()).images).toMatchObject([
      {
        complete: true,
        size: 400,
        header: { text: "Lamp", version: 2, stackVersion: 2 },
        subElements: [{ name: "Upgrade image", offset: 56, length: 338, complete: true }],
        problems: [],
        fileName: "fff1-0016-00000002.ota",
      },
    ]);
  });

  it("lists its holes, and is named partial", () => {
    expect(read(new Update().offer().download(0, 120).download(200, 360)).images).toMatchObject([
      {
        heardBytes: 280,
        missing: [
          { start: 120, end: 200 },
          { start: 360, end: 400 },
        ],
        subElements: [{ complete: false }],
        fileName: "fff1-0016-00000002.partial.ota",
      },
    ]);
  });

  it("is partial when its size was never heard", () => {
    expect(read(new Update().download(80)).images).toMatchObject([{ size: null, complete: false, header: null }]);
  });

  it("reports blocks that disagree, but not those that only overlap", () => {
    const update = new Update().offer().download().block(100);
    expect(read(update).images[0].disagreements).toEqual([]);
    expect(read(update.block(80, bytes(update.file.subarray(80, 85), "ee ee")))).toMatchObject({
      images: [{ disagreements: [{ offset: 85 }], fileName: "fff1-0016-00000002.disputed.ota" }],
      faults: ["warning ota-image-faulty"],
    });
  });

  it.each([
    ["not with the OTA file identifier", bytes("00", otaFile().subarray(1))],
    ["not what the blocks were sent as", bytes(otaFile().subarray(0, 14), "09", otaFile().subarray(15))],
    ["disagree on its size: 400, 500 bytes", otaFile({ size: 500, codeLength: 438 })],
    ["runs 62 bytes past the end", otaFile({ codeLength: 400 })],
    ["goes on for 3 bytes after the last sub-element", otaFile({ codeLength: 335 })],
  ])("has the problem: %s", (words, file) => {
    expect(read(new Update(file).offer().download()).images[0].problems).toEqual([expect.stringContaining(words)]);
  });

  it("lists no more than 256 sub-elements", () => {
    const emptyElements = Buffer.alloc(257 * 6);
    const file = bytes(otaFile({ size: 56 + emptyElements.length }).subarray(0, 56), emptyElements);
    expect(read(new Update(file).offer().download()).images[0].subElements).toHaveLength(256);
  });

  it("spends nothing on an absurd size or offset", () => {
    const update = new Update(otaFile({ size: 0xfffffff0 })).offer(0xfffffff0).download(0, 40);
    const [image] = read(update.block(0xffffff00, bytes("01 02 03"))).images;
    expect(image).toMatchObject({ complete: false, heardBytes: 40, fileLength: 40 });
    expect(image.problems).toEqual([
      expect.stringContaining("beyond any real image"),
      expect.stringContaining("1 block with an offset beyond"),
    ]);
  });
});
