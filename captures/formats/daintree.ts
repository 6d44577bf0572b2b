import type { FrameOutput } from "../frame-output.ts";
import { bytesOfStrictHex } from "../hex.ts";
import { LIMITS } from "../limits.ts";
import { beginFrame } from "../links/unwrapper.ts";
import type { LineReader, TextFormat } from "./line-reader.ts";

/** Number, time, length and frame; then LQI, a field of unknown meaning, RSSI and channel. */
const RECORD = /^\d+\s+(\d+\.\d+)\s+(\d+)\s+([0-9a-f]+)(?:\s+(\d+)\s+\S+\s+(-?\d+)\s+(\d+))?(?:\s|$)/i;

export const DAINTREE: TextFormat = {
  recognises: (line) => /^#\s*Format=\d/i.test(line),
  open(output: FrameOutput): LineReader {
    const sniffer = output.addSniffer();
    const { frame } = output;
    return {
      read(line: string): boolean {
        if (line.startsWith("#")) return true;
        const [, time, length, hex = "", lqi, rssi, channel] = RECORD.exec(line) ?? [];
        const bytes = bytesOfStrictHex(hex);
        if (bytes?.length !== Number(length) || bytes.length > LIMITS.frameBytes) return false;
        beginFrame(frame, bytes, 0, bytes.length);
        frame.time = Number(time);
        frame.trailer = "placeholder";
        // KillerBee writes 0 when it has no reading.
        if (Number(rssi) < 0) frame.rssi = Number(rssi);
        if (Number(lqi) <= 255) frame.lqi = Number(lqi);
        if (Number(channel) <= 26) frame.channel = Number(channel);
        output.push(sniffer);
        return true;
      },
      finish: () => "Daintree",
    };
  },
};
