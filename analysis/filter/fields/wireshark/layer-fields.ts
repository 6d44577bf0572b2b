// Wireshark's fields that describe its own reading of a frame, or repeat what we hold in another form.
import { Wrapper } from "../../../../captures/frame.ts";
import { Depth, type FieldKind, type FieldValue, makeField } from "../../../../dissectors/field.ts";
import { NwkVersion } from "../../../../dissectors/frame-control.ts";
import { ProfileId } from "../../../../dissectors/ids.ts";
import { walk } from "../../../../dissectors/layout/item.ts";
import { BEACON, ZIGBEE_BEACON } from "../../../../dissectors/mac/commands.ts";
import { senderAssociatedIn } from "../../../../dissectors/mac/frame.ts";
import { hexOf } from "../../../../dissectors/notation.ts";
import { ABSENT, ApsType, Delivery, type Packet } from "../../../../dissectors/packet.ts";
import { type ComputedField, computed } from "../computed-field.ts";
import { protocolOf, wiresharkClusterFor } from "./cluster-fields.ts";
import { type Mapping, octets, time } from "./mapping.ts";

/** Outermost first. */
const WRAPPER_NAMES: [bit: number, protocols: string][] = [
  [Wrapper.ppi, "ppi"],
  [Wrapper.phy, "wpan-nonask-phy"],
  [Wrapper.loopback, "null"],
  [Wrapper.ethernet, "eth:ethertype"],
  [Wrapper.linuxCooked, "sll:ethertype"],
  [Wrapper.vlan, "vlan:ethertype"],
  [Wrapper.ipv4, "ip:udp"],
  [Wrapper.ipv6, "ipv6:udp"],
  [Wrapper.zep1 | Wrapper.zep2, "zep"],
];

/** The bytes that Wireshark leaves undissected, as hex: what is still encrypted, or in no protocol that it knows. */
function dataOf(packet: Packet): string[] {
  const { protocol, nwk, aps, zcl, command, bodyStart, bodyEnd } = packet;
  const between = (start: number, end: number): string[] =>
    start < end ? [hexOf(packet.reassembled ?? packet.bytes, start, end)] : [];
  if (isDamagedData(packet)) return between(nwk.start, packet.length);
  const locked = [nwk.security, aps.security].find(({ undecrypted }) => undecrypted);
  if (locked) return between(locked.payloadStart, locked.payloadEnd);
  if (isRefusedAtAps(packet)) return [];
  // It reads a ZCL header in the text, gives up on what follows, and then on the whole.
  if (isControl4Text(packet))
    return [...between(bodyStart + (zcl.manufacturer === ABSENT ? 3 : 5), bodyEnd), ...between(bodyStart, bodyEnd)];
  if (command === undefined || (protocol === "zcl" && zcl.clusterSpecific && !wiresharkClusterFor(packet)))
    return between(bodyStart, bodyEnd);
  const last = packet.body().at(-1);
  const isLeftOver = last?.key === "surplus" || (command === BEACON && last?.key === "payload");
  return isLeftOver ? between(last.start, last.end) : [];
}

/** It reads nothing above the MAC layer of a frame with a bad FCS. */
const isDamagedData = ({ sound, nwk }: Packet): boolean => !sound && nwk.present;

const isControl4Text = ({ aps }: Packet): boolean =>
  aps.type === ApsType.data && aps.profile === ProfileId.control4Text;

/** Indirect delivery went out of the specification, and Wireshark reads no further. */
const isRefusedAtAps = ({ aps, nwk }: Packet): boolean =>
  aps.delivery === Delivery.indirect && nwk.version >= NwkVersion.zigbee2006;

function upperProtocolsOf(packet: Packet): (string | false | undefined)[] {
  const { protocol, nwk, aps, command } = packet;
  const cluster = wiresharkClusterFor(packet);
  const application = protocol === "zdp" ? "zbee_zdp" : (protocol === "zcl" || isControl4Text(packet)) && "zbee_zcl";
  return [
    command === ZIGBEE_BEACON && "zbee_beacon",
    protocol === "gp" ? "zbee_nwk_gp" : nwk.present && "zbee_nwk",
    aps.present && "zbee_aps",
    aps.tunnelledTo && "zbee_aps",
    ...(isRefusedAtAps(packet) ? [] : [application, cluster && protocolOf(cluster)]),
  ];
}

function protocolsOf(packet: Packet): string | undefined {
  const { kind, wrappers } = packet.frame;
  if (kind === "other") return undefined;
  return [
    ...WRAPPER_NAMES.map(([bit, name]) => wrappers & bit && name),
    wrappers & Wrapper.tap ? "wpan-tap" : "wpan",
    ...(isDamagedData(packet) ? [] : upperProtocolsOf(packet)),
    ...dataOf(packet).map(() => "data"),
  ]
    .filter(Boolean)
    .join(":");
}

const ofData = (name: string, label: string, kind: FieldKind, valueIn: (hex: string) => FieldValue): ComputedField => ({
  field: makeField(name, label, kind),
  read(add, packet): void {
    for (const hex of dataOf(packet)) add(valueIn(hex));
  },
});

/** A field for the attribute values of these types, however they would read. */
function ofTypes(name: string, label: string, types: string[], { kind, valueIn }: Mapping): ComputedField {
  return {
    field: makeField(name, label, kind, { secret: types.includes("key128") }),
    read(add, packet): void {
      if (packet.protocol !== "zcl" || packet.zcl.clusterSpecific || !packet.sound) return;
      walk(packet.body(), (item) => {
        const value = types.includes(item.type?.name ?? "") && valueIn(item, packet.reassembled ?? packet.bytes);
        if (value !== false && value !== undefined) add(value);
      });
    },
  };
}

export const WIRESHARK_LAYER_FIELDS: ComputedField[] = [
  computed("frame.protocols", "Its protocols, by Wireshark's names", "text", protocolsOf, { depth: Depth.body }),
  ofData("data", "Bytes in no known protocol, or still encrypted", "protocol", () => 1),
  ofData("data.data", "Bytes in no known protocol, or still encrypted", "bytes", (hex) => hex),
  ofData("data.len", "How many bytes are in no known protocol", "number", (hex) => hex.length / 2),
  computed("wpan.src64.origin", "The frame of the sender's association", "number", senderAssociatedIn, {
    depth: Depth.mac,
  }),
  {
    field: makeField("zbee.sec.key.origin", "The frame that carried the key", "number", { depth: Depth.aps }),
    read(add, { nwk, aps, number }, { knowledge }): void {
      for (const { key, payloadStart, payloadEnd } of [nwk.security, aps.security]) {
        // Wireshark uses no key on an empty payload.
        const frame = key && payloadStart < payloadEnd && knowledge.keyring.deliveryBefore(key, number);
        if (frame) add(frame);
      }
    },
  },
  ofTypes("zbee_zcl.attr.utc", "Attribute value (UTC)", ["UTC"], time()),
  ofTypes("zbee_zcl.attr.bytes", "Attribute value (EUI64 or key128)", ["EUI64", "key128"], octets()),
];
