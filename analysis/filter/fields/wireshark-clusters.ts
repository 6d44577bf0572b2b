// Wireshark's own names for the attribute and command ids of the common clusters, which people's filters are full of.
import { makeField } from "../../../dissectors/field.ts";
import { numberOf, recordsOf } from "../../../dissectors/layout/item.ts";
import { ABSENT } from "../../../dissectors/packet.ts";
import type { ComputedField } from "./computed-field.ts";

/** The names that break Wireshark's own pattern. */
interface OddNames {
  attribute?: string;
  toServer?: string;
}

/** The prefix follows `zbee_zcl_`. */
type Row = [id: number, prefix: string, commands: "none" | "to server" | "both ways", odd?: OddNames];

const CLUSTERS: Row[] = [
  [0x0000, "general.basic", "to server"],
  [0x0001, "general.power_config", "none"],
  [0x0003, "general.identify", "both ways"],
  [0x0004, "general.groups", "both ways", { toServer: "cmd_srv_rx.id" }],
  [0x0005, "general.scenes", "both ways"],
  [0x0006, "general.onoff", "to server"],
  [0x0008, "general.level_control", "to server"],
  [0x0009, "general.alarms", "both ways"],
  [0x000a, "general.time", "none"],
  [0x0019, "general.ota", "both ways"],
  [0x0020, "general.poll", "both ways"],
  [0x0021, "general.gp", "both ways"],
  [0x0101, "closures.door_lock", "both ways"],
  [0x0201, "hvac.thermostat", "both ways"],
  [0x0202, "hvac.fan_control", "none"],
  [0x0300, "lighting.color_control", "to server"],
  [0x0400, "meas_sensing.illummeas", "none"],
  [0x0402, "meas_sensing.tempmeas", "none", { attribute: "attr_idd" }],
  [0x0403, "meas_sensing.pressmeas", "none"],
  [0x0405, "meas_sensing.relhummeas", "none"],
  [0x0406, "meas_sensing.occsen", "none"],
  [0x0500, "ias.zone", "both ways"],
  [0x0702, "se.met", "both ways"],
  [0x0b04, "meas_sensing.elecmes", "both ways"],
];

function fieldsOf([cluster, prefix, commands, odd = {}]: Row): ComputedField[] {
  const { attribute = "attr_id", toServer = "cmd.srv_rx.id" } = odd;
  const computed = (name: string, label: string, digits: number, read: ComputedField["read"]): ComputedField => ({
    field: makeField(`zbee_zcl_${prefix}.${name}`, label, "number", { derived: true, digits }),
    read(add, packet, capture): void {
      const { aps, zcl, sound } = packet;
      const isStandard = packet.protocol === "zcl" && zcl.manufacturer === ABSENT && zcl.command !== ABSENT;
      if (isStandard && sound && aps.cluster === cluster) read(add, packet, capture);
    },
  });
  const command = (name: string, toClient: boolean): ComputedField =>
    computed(name, `Command to the ${toClient ? "client" : "server"}`, 2, (add, { zcl }) => {
      if (zcl.clusterSpecific && zcl.toClient === toClient) add(zcl.command);
    });
  return [
    ...(commands === "none" ? [] : [command(toServer, false)]),
    ...(commands === "both ways" ? [command("cmd.srv_tx.id", true)] : []),
    computed(attribute, "Attribute", 4, (add, packet) => {
      for (const record of packet.zcl.clusterSpecific ? [] : recordsOf(packet.body(), "attributes")) {
        const id = numberOf(record, "id");
        if (id !== undefined) add(id);
      }
    }),
  ];
}

export const WIRESHARK_CLUSTER_FIELDS: ComputedField[] = CLUSTERS.flatMap(fieldsOf);

/** For any name under one of these clusters: the cluster's id, and what follows its prefix. */
export function wiresharkClusterOf(name: string): { id: number; rest: string } | undefined {
  const row = CLUSTERS.find(([, prefix]) => `${name}.`.startsWith(`zbee_zcl_${prefix}.`));
  return row && { id: row[0], rest: name.slice(`zbee_zcl_${row[1]}.`.length) };
}
