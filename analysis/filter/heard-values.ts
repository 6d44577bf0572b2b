import type { Field } from "../../dissectors/field.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { addItemValues } from "../../dissectors/layout/item-fields.ts";
import { snakeCase } from "../../dissectors/layout/naming.ts";
import { hex16 } from "../../dissectors/notation.ts";
import { ABSENT, type Packet } from "../../dissectors/packet.ts";
import type { Capture } from "../store/capture.ts";
import type { HeardValues } from "./completion.ts";

const SHORT_ADDRESS =
  /^(zbee_nwk\.(addr|src|dst|relay)|wpan\.(addr|src|dst)16|zbee_zdp\.nwk_addr|transaction\.(source|destination))$/;
const DEVICE_NAME = /^device\.(name|source|destination)$/;

/** A key press must be answered at once, so a large capture is only sampled. */
const FRAMES_SAMPLED = 20_000;

interface Sample {
  count: number;
  nodes: Node[];
  commands: string[];
  clusters: [number, string][];
  fields: Set<string>;
}

const samples = new WeakMap<Capture, Sample & { revision: number }>();

/** Adds the filter fields of the frame's cluster, command and values. */
export function addZclFields(packet: Packet, fields: Set<string>): void {
  const { protocol, zcl, command } = packet;
  if (protocol !== "zcl") return;
  if (zcl.clusterName !== undefined) fields.add(`zcl.${snakeCase(zcl.clusterName)}`);
  if (command?.filterName !== undefined) fields.add(command.filterName);
  addItemValues(packet.body(), (name) => name.startsWith("zcl.") && fields.add(name));
}

/** Those that a sample of its frames holds. */
export const heardZclFields = (capture: Capture): ReadonlySet<string> => sampleOf(capture).fields;

function sampleOf(capture: Capture): Sample {
  const { first, count, revision } = capture;
  const known = samples.get(capture);
  if (known?.count === count && known.revision === revision) return known;
  const nodes = new Set<Node | undefined>();
  const commands = new Set<string>();
  const clusters = new Map<number, string>();
  const fields = new Set<string>();
  // An odd step does not fall in with frames and their acks, which come by turns.
  const step = Math.floor((count - first) / FRAMES_SAMPLED) | 1;
  for (let number = first; number <= count; number += step) {
    const packet = capture.packet(number);
    if (!packet.sound || packet.nwk.source === ABSENT) continue;
    nodes.add(packet.node(packet.nwk.source)).add(packet.node(packet.nwk.destination));
    if (packet.protocol !== "zcl") continue;
    clusters.set(packet.aps.cluster, packet.zcl.clusterName ?? clusters.get(packet.aps.cluster) ?? "");
    if (packet.command) commands.add(packet.command.name);
    addZclFields(packet, fields);
  }
  const sample = {
    count,
    revision,
    fields,
    nodes: [...nodes].filter((node) => node !== undefined).sort((a, b) => a.address - b.address),
    commands: [...commands].sort(),
    clusters: [...clusters].sort(([a], [b]) => a - b),
  };
  samples.set(capture, sample);
  return sample;
}

/** The devices, clusters and commands of a capture, for the fields that hold them. */
export function heardValues({ name, kind }: Field, capture: Capture): ReturnType<HeardValues> {
  const texts = (all: (string | undefined)[]): ReturnType<HeardValues> =>
    all.flatMap((text) => (text ? { text: JSON.stringify(text), description: "" } : []));
  const nodes = (): Node[] => sampleOf(capture).nodes;
  if (SHORT_ADDRESS.test(name))
    return nodes().map((node) => ({ text: hex16(node.address), description: capture.nameOrRoleOf(node) ?? "" }));
  if (kind === "ieee")
    return nodes().flatMap((node) => (node.ieee ? { text: node.ieee, description: capture.labelOf(node) } : []));
  if (DEVICE_NAME.test(name)) return texts(nodes().map((node) => capture.nameOrRoleOf(node)));
  if (name === "device.model") return texts(nodes().map((node) => node.model));
  if (name === "device.manufacturer") return texts(nodes().map((node) => node.manufacturerName));
  if (name === "zcl.cluster") return texts(sampleOf(capture).clusters.map(([, cluster]) => cluster));
  if (name === "zcl.command") return texts(sampleOf(capture).commands);
  if (name !== "zbee_aps.cluster") return [];
  return sampleOf(capture).clusters.map(([id, description]) => ({ text: hex16(id), description }));
}
