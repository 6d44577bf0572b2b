import { Depth, makeField } from "../../../dissectors/field.ts";
import { hexOf } from "../../../dissectors/notation.ts";
import { destinationOf, sourceOf, subjectOf, summarise } from "../../../dissectors/output/summary.ts";
import type { Packet } from "../../../dissectors/packet.ts";
import { type ComputedField, computed } from "./computed-field.ts";

const sizeOf = ({ frame, length }: Packet): number => (frame.trailer === "none" ? length : length + 2);
const whole = { depth: Depth.body };

function problemsOf(packet: Packet): Packet["problems"] {
  packet.body();
  return packet.problems;
}

export const FRAME_FIELDS: ComputedField[] = [
  computed("frame", "The frame's bytes as captured, without the link layer's wrapping", "bytes", (packet) =>
    hexOf(packet.frame.buffer, packet.frame.start, packet.frame.start + sizeOf(packet)),
  ),
  computed(
    "frame.decrypted",
    "The frame's bytes, decrypted",
    "bytes",
    (packet) => hexOf(packet.bytes, 0, sizeOf(packet)),
    { secret: true },
  ),
  computed(
    "frame.foreign",
    "802.15.4 that is not Zigbee",
    "boolean",
    (packet) => Number(packet.protocol === "foreign"),
    { depth: Depth.nwk },
  ),
  computed(
    "frame.encrypted",
    "Still encrypted at the NWK or APS layer",
    "boolean",
    ({ nwk, aps }) => Number(nwk.security.undecrypted || aps.security.undecrypted),
    { depth: Depth.aps },
  ),
  computed("_ws.col.No.", "Number column", "text", ({ number }) => String(number)),
  computed("_ws.col.Time", "Time column", "text", ({ time }, { startTime }) => (time - startTime).toFixed(6)),
  computed("_ws.col.Length", "Length column", "text", ({ frame }) => String(frame.wireLength)),
  computed("_ws.col.Source", "Source column", "text", sourceOf, whole),
  computed("_ws.col.Destination", "Destination column", "text", destinationOf, whole),
  computed("_ws.col.Protocol", "Protocol or cluster column", "text", subjectOf, whole),
  computed("_ws.col.Info", "Summary column", "text", summarise, whole),
  computed(
    "_ws.malformed",
    "Could not be read to its end",
    "protocol",
    (packet) => (problemsOf(packet).some(({ severity }) => severity === "error") ? 1 : undefined),
    whole,
  ),
  {
    field: makeField("frame.problem", "What is wrong or doubtful in the frame", "text", { derived: true }),
    read(add, packet): void {
      for (const { message } of problemsOf(packet)) add(message);
    },
  },
];
