// One line of a log, given in the place of a frame's bytes.
import { type CapturedFrame, lacksPayload } from "../frame.ts";
import { FrameOutput } from "../frame-output.ts";
import { LogReader } from "./log-reader.ts";
import { zclOf } from "./wrap.ts";

export interface PastedMessage {
  cluster: number;
  bytes: Uint8Array;
}

/** Undefined for text that is no line of a known log. Throws for one that is, and holds no whole ZCL frame. */
export function messagesInLine(line: string): PastedMessage[] | undefined {
  const messages: PastedMessage[] = [];
  const frame = (logged: CapturedFrame): void => {
    const message = lacksPayload(logged) ? undefined : zclOf(logged.buffer.subarray(logged.start, logged.end));
    if (message) messages.push(message);
  };
  const log = new LogReader(new FrameOutput({ frame, warning() {} }, "the text"));
  for (const [index, text] of line.split(/\r\n?|\n/).entries()) log.read(text, index + 1);
  log.flush();
  if (!log.isLog) return undefined;
  if (messages.length === 0)
    throw new Error("that is a line of a gateway's log, but no whole ZCL frame can be read in it");
  return messages;
}
