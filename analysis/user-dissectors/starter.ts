// The text that a new dissector begins with.
import { ClusterId } from "../../dissectors/ids.ts";
import { snakeCase } from "../../dissectors/layout/naming.ts";
import { MANUFACTURERS } from "../../dissectors/names/manufacturers.ts";
import { hex8, hex16, printable } from "../../dissectors/notation.ts";
import type { TableName, Unknown, UnknownPart } from "./unknowns.ts";

const LONGEST_EXAMPLE = 48;

export const BLANK_DISSECTOR = `import { defineCluster } from "../define.ts";

export default defineCluster({
  id: 0xfc00,
  name: "My Cluster",
  // Leave this out to decode the cluster whoever sends it.
  vendor: { name: "My company", codes: [0xfff1] },
  attributes: {
    0x0000: { name: "Temperature", type: "int16", unit: "°C", scale: 0.01 },
  },
  toServer: {
    0x00: { name: "Set Mode", fields: { mode: { type: "enum8", values: { 0: "Off", 1: "On" } } } },
  },
});
`;

/** A device names itself, so its name gets no chance to be more than a string. */
const quoted = (text: string): string =>
  JSON.stringify(
    text
      .replace(/[^\x20-\x7e]+/g, "*")
      .replace(/\*.*\*/, "*")
      .slice(0, 100),
  );

function heard(examples: string[]): string {
  const shortened = examples.map((text) =>
    text.length > LONGEST_EXAMPLE ? `${text.slice(0, LONGEST_EXAMPLE)}…` : text,
  );
  return examples.length === 0 ? "" : ` // heard: ${printable(shortened.join(", "))}`;
}

function attributeLine(id: number, { type, examples }: UnknownPart, isDatapoint: boolean): string {
  const [key, name] = isDatapoint ? [id, `Datapoint${id}`] : [hex16(id), `Attribute${id}`];
  const remark = type === undefined ? " // its type was not heard" : heard([...examples]);
  return `${key}: { name: "${name}", type: "${type ?? "unk"}" },${remark}`;
}

function commandLine(id: number, { examples }: UnknownPart, table: TableName): string {
  const payloads = [...examples].filter((hex) => hex !== "");
  const type = payloads.every((hex) => hex.length === 2) && !examples.has("") ? "uint8" : "bytes";
  const fields = payloads.length === 0 ? "" : `, fields: { data: "${type}" }`;
  const name = `${table === "toServer" ? "Command" : "Notice"} ${id}`;
  return `${hex8(id)}: { name: "${name}"${fields} },${heard(payloads.map((hex) => hex.replace(/..(?!$)/g, "$& ")))}`;
}

function vendorOf({ cluster, manufacturer, model, deviceManufacturer }: Unknown): string | undefined {
  if (manufacturer !== undefined)
    return `{ name: ${quoted(MANUFACTURERS[manufacturer] ?? "Unknown maker")}, codes: [${hex16(manufacturer)}] }`;
  // Hundreds of Tuya products share a model, and differ in the manufacturer's name.
  const device = (cluster === ClusterId.tuya && deviceManufacturer) || model;
  return device && `{ name: ${quoted(deviceManufacturer ?? device)}, models: [${quoted(device)}] }`;
}

const clusterNameOf = ({ cluster, clusterName }: Unknown): string =>
  clusterName ?? `Cluster ${hex16(cluster).slice(2)}`;

export const starterName = (unknown: Unknown): string => `${snakeCase(clusterNameOf(unknown)).replaceAll("_", "-")}.ts`;

/** A definition of all that was heard and not understood, with names to replace. */
export function starterSource(unknown: Unknown): string {
  const tables = Object.entries(unknown.tables).flatMap(([name, parts]) => {
    const lines = [...parts]
      .sort(([a], [b]) => a - b)
      .map(([id, part]) =>
        name.startsWith("to")
          ? commandLine(id, part, name as TableName)
          : attributeLine(id, part, unknown.cluster === ClusterId.tuya),
      );
    return lines.length === 0 ? [] : [`${name}: {`, ...lines.map((line) => `  ${line}`), "},"];
  });
  const vendor = vendorOf(unknown);
  const members = [
    `id: ${hex16(unknown.cluster)},`,
    `name: ${JSON.stringify(clusterNameOf(unknown))},`,
    ...(vendor ? [`vendor: ${vendor},`] : []),
    ...(tables.length > 0 ? tables : ["attributes: {", '  // 0x0000: { name: "Mode", type: "enum8" },', "},"]),
  ];
  return `import { defineCluster } from "../define.ts";

export default defineCluster({
${members.map((line) => `  ${line}`).join("\n")}
});
`;
}
