import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { blankFrame } from "../../../captures/frame.ts";
import { busyNetwork } from "../../../captures/samples/busy.ts";
import { bytes } from "../../../captures/samples/bytes.ts";
import { cc2531 } from "../../../captures/sniffers/firmwares/cc2531.ts";
import { jerome } from "../../../captures/sniffers/firmwares/jerome.ts";
import { nrf } from "../../../captures/sniffers/firmwares/nrf.ts";
import { nxp } from "../../../captures/sniffers/firmwares/nxp.ts";
import { rcp } from "../../../captures/sniffers/firmwares/rcp.ts";
import { sensniff } from "../../../captures/sniffers/firmwares/sensniff.ts";
import { ti } from "../../../captures/sniffers/firmwares/ti.ts";
import { Scanner } from "../../../captures/sniffers/scanner.ts";
import { cc2531Record } from "../../support/simulated-cc2531.ts";
import { hdlcFrame, RcpStick } from "../../support/simulated-rcp.ts";
import { JeromeStick, NrfStick, NxpStick, SensniffStick, TiStick } from "../../support/simulated-sticks.ts";

/** With `pauses`, the line goes quiet after every chunk. */
function scan(firmware, chunks, pauses = false) {
  const heard = { frames: [], replies: 0, skipped: 0 };
  const scanner = new Scanner(
    firmware,
    (message) => {
      const frame = blankFrame();
      const { kind, ticks } = firmware.read(message, frame);
      const hex = Buffer.from(frame.buffer.subarray(frame.start, frame.end)).toString("hex");
      if (kind === "frame") heard.frames.push({ hex, ticks, fcs: frame.fcs, rssi: frame.rssi, lqi: frame.lqi });
      else if (kind === "reply") heard.replies++;
      else if (kind === "noise") heard.skipped += message.length;
    },
    (count) => {
      heard.skipped += count;
    },
  );
  for (const chunk of chunks) {
    scanner.push(chunk);
    if (pauses) scanner.settle();
  }
  scanner.finish();
  return heard;
}

const BEACON_REQUEST = "030809ffffffff07";
const NXP_BEACON_REQUEST = "00 01 16 80 00 00 0F 42 40 0A 03 08 09 FF FF FF FF 07 4B 0C 00 6E 01 F2 04";
const JEROME_TEST = "4188b535d4ffff00000912fcff00000150ff816301008d1500281b850000ff816301008d1500019226141bc468";
const NRF_FRAME = "49a85d41a5fffff4110f10270000369756e65619d09428a04b301951821db234460aa5ec4ff506631ef8adb2267468";

const VECTORS = [
  {
    firmware: nxp,
    stream: bytes(
      NXP_BEACON_REQUEST,
      "00 01 04 81 00 7B 04",
      "00 01 11 80 FF FF FF FF F0 05 02 00 0B 6B 0B 00 04 01 F6 04",
      "00 01 11 80 00 01 04 00 10 05 02 00 0B 6B 0A 00 10 00 C3 04",
    ),
    replies: 1,
    frames: [
      { hex: BEACON_REQUEST, ticks: 1_000_000, fcs: "good", rssi: -60, lqi: 110 },
      { hex: "02000b", ticks: 2 ** 40 - 16, fcs: "good", rssi: -97, lqi: 4 },
      { hex: "02000b", ticks: 0x01040010, fcs: "bad", rssi: -93, lqi: 16 },
    ],
  },
  {
    firmware: jerome,
    stream: bytes(
      "01000000 00000000 08000000 08000000 07 00 00 14 4A 15 89 40",
      `02000000 10000000 2F000000 2F000000 ${JEROME_TEST} C3 1D`,
    ),
    replies: 1,
    frames: [{ hex: JEROME_TEST, ticks: 2_000_016, fcs: "good", rssi: Number.NaN, lqi: -1 }],
  },
  {
    firmware: sensniff,
    stream: bytes(
      "C1 1F FE 72 02 01 00 01 0F",
      `C1 1F FE 72 02 00 00 0A ${BEACON_REQUEST} C4 EE`,
      "C1 1F FE 72 02 7F 00 00",
      "53 6E 69 66 05 02 00 0B D8 EC",
    ),
    replies: 2,
    frames: [
      { hex: BEACON_REQUEST, ticks: undefined, fcs: "good", rssi: -60, lqi: 110 },
      { hex: "02000b", ticks: undefined, fcs: "good", rssi: -40, lqi: 108 },
    ],
  },
  {
    firmware: nrf,
    stream: Buffer.from(
      `15\r\n\x1b[1;32muart:~$ \x1b[mreceived: ${NRF_FRAME}3700 power: -39 lqi: 220 time: 15822687\r\n`,
    ),
    replies: 2,
    frames: [{ hex: NRF_FRAME, ticks: 15_822_687, fcs: "good", rssi: -39, lqi: 220 }],
  },
  {
    firmware: ti,
    stream: bytes(
      "40 53 80 01 00 00 81 40 45",
      `40 53 C0 13 00 40 42 0F 00 00 00 0A ${BEACON_REQUEST} 4B 0C C4 80 40 45`,
    ),
    replies: 1,
    frames: [{ hex: BEACON_REQUEST, ticks: 1_000_000, fcs: "good", rssi: -60, lqi: -1 }],
  },
  {
    firmware: rcp,
    stream: bytes(
      hdlcFrame(bytes("83 06 21 0F")),
      hdlcFrame(bytes(`80 06 71 0A00 ${BEACON_REQUEST} 0000 C4 80 0000 0A00 0F 7E 40420F0000000000 0100 00`)),
      hdlcFrame(bytes("80 06 71 0000 80 80 0000 0A00 0F 00 0000000000000000 0100 11")),
      hdlcFrame(bytes("80 06 71 0500 02007D 0000 D8 80 0000 0800 0F 11 E8030000 0700 0100 00")),
    ),
    replies: 1,
    frames: [
      { hex: BEACON_REQUEST, ticks: 1_000_000, fcs: "good", rssi: -60, lqi: 126 },
      { hex: "02007d", ticks: 1_000_007, fcs: "good", rssi: -40, lqi: 17 },
    ],
  },
  {
    firmware: cc2531(undefined),
    stream: bytes(`00 0F00 0048E801 0A ${BEACON_REQUEST} 0D EC`, "01 0100 28", "00 0A00 30000000 05 02000B F0 30"),
    replies: 0,
    frames: [
      { hex: BEACON_REQUEST, ticks: 1_000_000, fcs: "good", rssi: -60, lqi: 108 },
      { hex: "02000b", ticks: 1.5, fcs: "bad", rssi: -89, lqi: 48 },
    ],
  },
];

describe.each(VECTORS)("$firmware.name", ({ firmware, stream, replies, frames }) => {
  const Simulator = {
    nxp: NxpStick,
    jerome: JeromeStick,
    sensniff: SensniffStick,
    nrf: NrfStick,
    ti: TiStick,
    rcp: RcpStick,
  };
  const stick = firmware.name === "cc2531" ? { wrap: cc2531Record } : new Simulator[firmware.name]();
  const air = [...busyNetwork({ frames: 40, devices: 3 })].map((frame) => frame.buffer);
  const messages = air.map((frame, index) => stick.wrap(frame, 5_000_000 + 4096 * index));
  const payloads = air.map((frame) => frame.subarray(0, -2).toString("hex"));

  test("reads its vectors wherever the stream is split, with or without a pause there", () => {
    for (let split = 0; split <= stream.length; split++)
      for (const pauses of [false, true])
        expect(scan(firmware, [stream.subarray(0, split), stream.subarray(split)], pauses)).toEqual({
          frames,
          replies,
          skipped: 0,
        });
  });

  test("reads its vectors a byte at a time", () => {
    expect(
      scan(
        firmware,
        [...stream].map((byte) => Buffer.of(byte)),
      ),
    ).toEqual({ frames, replies, skipped: 0 });
  });

  // USB never cuts a record.
  test.skipIf(firmware.name === "cc2531")("loses no whole frame behind a message that was cut at any byte", () => {
    for (const cut of [0, 1, 8, 9])
      for (let length = 1; length < messages[cut].length; length++) {
        const heard = scan(firmware, [bytes(messages[cut].subarray(0, length), ...messages.slice(10))]);
        expect(heard.frames.map(({ hex }) => hex).slice(-30), `message ${cut} cut at ${length}`).toEqual(
          payloads.slice(10),
        );
      }
  });

  test("loses no whole frame to noise between messages", () => {
    const noise = fc.array(fc.uint8Array({ maxLength: 40 }), { minLength: 40, maxLength: 40 });
    fc.assert(
      fc.property(noise, (bursts) => {
        const heard = scan(
          firmware,
          messages.flatMap((message, index) => [bytes(bursts[index]), message]),
        );
        expect(heard.frames.map(({ hex }) => hex)).toEqual(payloads);
      }),
      { seed: 5, numRuns: 50 },
    );
  });
});

test("counts each byte of noise once", () => {
  expect(scan(nxp, [bytes("ff 00 01 04", NXP_BEACON_REQUEST, "00 01 16")])).toMatchObject({
    frames: [{ hex: BEACON_REQUEST }],
    skipped: 7,
  });
});

test("a false start that claims a long frame holds nothing back once the line is quiet", () => {
  const messages = [];
  const scanner = new Scanner(
    nxp,
    (message) => messages.push(message),
    () => {},
  );
  scanner.push(bytes("00 01 8B 80 00 00 00 00 00 7F", NXP_BEACON_REQUEST));
  expect(messages).toEqual([]);
  scanner.settle();
  expect(messages).toEqual([bytes(NXP_BEACON_REQUEST)]);
});

test("a button's debug text is not taken for a record of four million bytes", () => {
  const record = `02000000 10000000 0A000000 0A000000 ${BEACON_REQUEST} 4B 0C`;
  const heard = scan(jerome, [bytes(record, Buffer.from("Main button\n"), record)]);
  expect(heard).toMatchObject({ frames: [{ hex: BEACON_REQUEST }, { hex: BEACON_REQUEST }], skipped: 12 });
});

test("a frame whose payload looks like a message stays one frame", () => {
  const payload = "4188 c11ffe7202010001 0f 5555";
  const message = `C1 1F FE 72 02 00 00 0F ${payload} C4 EE`;
  expect(scan(sensniff, [bytes(message, message)])).toMatchObject({
    frames: [{ lqi: 110 }, { lqi: 110 }],
    replies: 0,
    skipped: 0,
  });
});
