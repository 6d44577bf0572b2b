import { EventEmitter } from "node:events";
import pcapParser, { type ParsedPacket } from "pcap-parser";
import type { FrameOutput } from "../frame-output.ts";
import type { Link } from "../links/link.ts";

/**
 * Parses the classic pcap that live tools write to a pipe. pcap-parser bounds no length and reports no cut, so the
 * function returned is to be given whole, checked records only.
 */
export function pipeParser(little: boolean, link: Link, output: FrameOutput): (records: Buffer) => void {
  const feed = Object.assign(new EventEmitter(), { pause(): void {}, resume(): void {} });
  pcapParser.parse(feed).on("packet", ({ header, data }: ParsedPacket) => {
    output.frame.time = header.timestampSeconds + header.timestampMicroseconds / 1e6;
    link.push(data, 0, data.length, header.originalLength);
  });
  // All it needs of the file header is the byte order, and it refuses some version numbers that tools write.
  feed.emit("data", Buffer.from((little ? "d4c3b2a102000400" : "a1b2c3d400020004").padEnd(48, "0"), "hex"));
  return (records) => feed.emit("data", records);
}
