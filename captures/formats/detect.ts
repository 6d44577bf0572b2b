import type { ByteWindow } from "../byte-window.ts";
import { CaptureError } from "../capture-error.ts";
import type { FrameOutput } from "../frame-output.ts";
import { isPcap, readPcap } from "./pcap.ts";
import { isPcapng, readPcapng } from "./pcapng.ts";

/** Reads whatever format the content shows, and returns its name. */
export async function readAnyFormat(input: ByteWindow, output: FrameOutput): Promise<string> {
  if (!(await input.need(1))) throw new CaptureError(`${input.name} is empty`);
  if (await input.need(4)) {
    if (isPcapng(input)) return readPcapng(input, output);
    if (isPcap(input)) return readPcap(input, output);
  }
  throw new CaptureError(`${input.name} is not a capture`);
}
