// Well-formed ZCL frames with arbitrary values, made from a cluster's definition by trial.
import { Dissector } from "../../dissectors/dissector.ts";
import { Knowledge } from "../../dissectors/knowledge/knowledge.ts";
import { type Item, walk } from "../../dissectors/layout/item.ts";
import { bytesOfHex } from "../../dissectors/notation.ts";
import type { Attribute, Cluster } from "../../dissectors/zcl/cluster.ts";
import { Definitions } from "../../dissectors/zcl/definitions.ts";

const dissector = new Dissector(new Knowledge(), new Definitions());
const LONGEST_PAYLOAD_BYTES = 100;
const SMALL_BYTES = [0, 0, 0, 1, 1, 1, 2, 2, 3, 4, 5, 6, 8];

/** What chance would not come upon. */
const RARE_FRAMES: Record<number, string[]> = {
  // Add Scene, with the extension fields of On/Off, Level, Colour, Door Lock, Window Covering and Thermostat.
  5: [
    "110100 3412 07 0a00 00 0600 01 01  0800 01 7f  0003 0b 1122 3344 5566 77 01 00 1900",
    "110100 3412 07 0a00 00 0101 01 02  0201 02 2846  0102 05 280a d007 04",
  ],
  // GP Pairing Configuration, with a model and clusters.
  33: ["110109 01 0004 78563412 02 0a 01 05 eb 0b10 3412 02 0600 0800"],
  // Set Event Configuration, by group and by log.
  1800: ["190104 01000000 00000000 01 01 0100", "190104 01000000 00000000 01 02 03"],
  // Image Block Response that says to wait, and Upgrade End Response from a server with no clock.
  25: [
    "190107 0b10 0100 01000000 00000000 05000000",
    "190105 97 00000000 05000000 6400",
    "190105 97 10203000 40203000 6400",
  ],
};

/** The same numbers from 0 to `limit` - 1 on every run. */
export function seeded(seed: number) {
  let state = seed;
  return (limit: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}
type Random = ReturnType<typeof seeded>;

/** Without the bytes that follow its last field; undefined if it cannot be read. */
function trimmed(cluster: number, bytes: Uint8Array): { bytes: Uint8Array; leaves: Item[] } | undefined {
  const packet = dissector.dissectBareZcl(cluster, bytes);
  const body = packet.body();
  const last = body.at(-1);
  if (last?.key === "surplus") return trimmed(cluster, bytes.subarray(0, last.start));
  if (packet.problems.some(({ severity }) => severity !== "note")) return undefined;
  const leaves: Item[] = [];
  walk(body, (item) => item.children === undefined && leaves.push(item));
  return { bytes, leaves };
}

/** Small bytes keep counts small and statuses good. Then each value in turn is made larger, if the frame stays sound. */
function completed(cluster: number, header: number[], random: Random): Uint8Array | undefined {
  const size = random(2) ? LONGEST_PAYLOAD_BYTES : random(random(2) ? 12 : 40);
  const payload = Array.from({ length: size }, () => SMALL_BYTES[random(SMALL_BYTES.length)]);
  let frame = trimmed(cluster, Uint8Array.from([...header, ...payload]));
  for (let index = 0; frame && index < frame.leaves.length; index++) {
    const { start, end, type, form } = frame.leaves[index];
    const isString = type?.encoding === "characters" || type?.encoding === "octets";
    if (start < header.length || (form === "number" && end - start === 1 && random(2))) continue;
    const bytes = new Uint8Array(LONGEST_PAYLOAD_BYTES + header.length).fill(1);
    bytes.set(frame.bytes);
    for (let at = isString ? start + type.size : start; at < end; at++)
      bytes[at] = isString || form === "text" ? 97 + random(26) : random(form === "boolean" ? 2 : 255);
    frame = trimmed(cluster, bytes.subarray(0, frame.bytes.length)) ?? trimmed(cluster, bytes) ?? frame;
  }
  return frame?.bytes;
}

function* attempts(cluster: number, header: number[], count: number, random: Random): Generator<Uint8Array> {
  for (let made = 0, tried = 0; made < count && tried < 30 * count; tried++) {
    const bytes = completed(cluster, header, random);
    if (!bytes) continue;
    made++;
    yield bytes;
  }
}

function* reportsOf(cluster: Cluster, { id, shape }: Attribute, ofClient: boolean, count: number, random: Random) {
  const { type } = shape;
  if (type === undefined || type.size === 0) return;
  for (let made = 0; made < count; made++) {
    const isString = type.encoding === "characters" || type.encoding === "octets";
    const value = isString
      ? [3, ...(type.size === 2 ? [0] : []), 97 + random(26), 98, 99]
      : Array.from({ length: type.size }, () => random(type.encoding === "boolean" ? 2 : 255));
    // A float's exponent stays small, where every program prints it alike.
    if (type.encoding === "float") value.fill(0).splice(-2, 2, 16 * random(16), 0x41);
    const frame = trimmed(cluster.id, Uint8Array.of(ofClient ? 0x10 : 0x18, 1, 0x0a, id, id >> 8, type.id, ...value));
    if (frame) yield frame.bytes;
  }
}

/** Up to `perCommand` frames of each command and `perAttribute` reports of each attribute, from the ZCL header on. */
export function* framesOfCluster(
  cluster: Cluster,
  perCommand: (filterName: string) => number,
  perAttribute: number,
  random: Random,
) {
  const { toServer = {}, toClient = {} } = cluster.definition;
  for (const [control, commands] of [[0x11, toServer] as const, [0x19, toClient] as const])
    for (const id of Object.keys(commands).map(Number)) {
      const count = perCommand(cluster.command(id, commands === toClient).filterName);
      yield* attempts(cluster.id, [control, 1, id], count, random);
    }
  for (const attribute of cluster.attributes) {
    const ofClient = cluster.attribute(attribute.id, false) !== attribute;
    yield* reportsOf(cluster, attribute, ofClient, perAttribute, random);
  }
  // AttributeReportingStatus, which every cluster has.
  for (const hex of ["18010a feff 30 01", ...(RARE_FRAMES[cluster.id] ?? [])]) yield bytesOfHex(hex);
}
