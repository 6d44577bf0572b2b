// What Nordic's nRF sniffer prints, saved from a terminal. Times count from when the stick started.

import { stripVTControlCharacters } from "node:util";
import { FRAME_LINE_START, nrf } from "../sniffers/firmwares/nrf.ts";
import type { LineReader, TextFormat } from "./line-reader.ts";

const CLOCK_WRAP_US = 2 ** 32;

/** The channel that the shell was told, or that it answered with. */
const channelIn = (line: string): number =>
  Number(/^(?:.{0,12}channel )?(1[1-9]|2[0-6])$/.exec(line)?.[1] ?? Number.NaN);

export const NRF_LINES: TextFormat = {
  recognises: (line) => /received: +[\da-f]{6,254} +power: /i.test(line),
  open(output, earlier): LineReader {
    const sniffer = output.addSniffer();
    const { frame } = output;
    let channel = earlier.map(channelIn).findLast((number) => number > 0) ?? -1;
    let [previousUs, wrappedUs] = [0, 0];
    return {
      read(coloured) {
        const line = stripVTControlCharacters(coloured);
        if (!line.includes(FRAME_LINE_START)) {
          channel = channelIn(line) || channel;
          return true;
        }
        const heard = nrf.read(Buffer.from(`${line.slice(line.indexOf(FRAME_LINE_START))}\n`, "latin1"), frame);
        if (heard.kind !== "frame") return false;
        // Older firmware prints a 32-bit count, and with a sign.
        const ticks = heard.ticks ?? 0;
        const timeUs = ticks < 0 ? ticks + CLOCK_WRAP_US : ticks;
        if (timeUs < previousUs - CLOCK_WRAP_US / 2) wrappedUs += CLOCK_WRAP_US;
        previousUs = timeUs;
        frame.time = (timeUs + wrappedUs) / 1e6;
        frame.channel = channel;
        output.pushSettled(sniffer);
        return true;
      },
      finish: () => "nRF sniffer lines",
    };
  },
};
