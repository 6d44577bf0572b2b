// zigbee-herdsman is a second opinion, written by others from the same specifications.

import { expect, test } from "vitest";
import { Zcl } from "zigbee-herdsman";
import { expandAttributes } from "../../../dissectors/layout/attribute-runs.ts";
import { hex8, hex16 } from "../../../dissectors/notation.ts";
import { KNOWN_DIFFERENCES } from "./herdsman-differences.ts";
import { STANDARD_CLUSTERS } from "./standard-clusters.ts";

const FIRST_VENDOR_CLUSTER = 0x8000;
const THEIR_NAMES = {
  boolean: "bool",
  single_prec: "single",
  octet_str: "octstr",
  char_str: "string",
  long_octet_str: "octstr16",
  utc: "UTC",
  cluster_id: "clusterId",
  attr_id: "attribId",
  bac_oid: "bacOID",
  ieee_addr: "EUI64",
  sec_key: "key128",
};

/** Their lists and structures, which are no ZCL types, come out as "list". */
function typeOf(id) {
  const name = Zcl.DataType[id]?.toLowerCase() ?? "list";
  return THEIR_NAMES[name] ?? name.replace("bitmap", "map");
}

/** In commands, herdsman often writes a plain number for an enumeration, a bitmap or a time, so only the air counts. */
function onAir(type) {
  const alike = {
    bool: "uint8",
    UTC: "uint32",
    clusterId: "uint16",
    attribId: "uint16",
    string: "octstr",
    bytes: "list",
    text: "list",
  };
  return alike[type] ?? type.replace(/^(enum|map|data)/, "uint");
}

function flatten(fields = {}) {
  return Object.entries(fields).flatMap(([name, entry]) => {
    const field = typeof entry === "string" ? { type: entry } : entry;
    const prefix = [field.count, field.length]
      .filter((size) => size === "uint8" || size === "uint16")
      .map((type) => ({ name: "", type }));
    if (field.count !== undefined) return [...prefix, { name, type: "list" }];
    return [...prefix, ...(field.type === "record" ? flatten(field.fields) : [{ name, type: onAir(field.type) }])];
  });
}

function compareCommand(ours, theirs) {
  if (ours === undefined) return "missing";
  const our = flatten(ours.fields);
  const their = theirs.parameters.map(({ name, type }) => ({ name, type: onAir(typeOf(type)) }));
  const [ourTypes, theirTypes] = [our, their].map((fields) => fields.map(({ type }) => type).join(" "));
  if (ourTypes !== theirTypes) return `ours [${ourTypes}], theirs [${theirTypes}]`;
  // Two fields of one type could be swapped unseen, were it not for their names.
  const [ourNames, theirNames] = [our, their].map((fields) => fields.map(({ name }) => name.toLowerCase()));
  const moved = ourNames.find((name, place) => theirNames.includes(name) && theirNames[place] !== name);
  return moved && `${moved} stands elsewhere`;
}

function findDifferences() {
  const differences = new Map();
  const note = (place, difference) => difference && differences.set(place, difference);
  for (const theirs of Object.values(Zcl.Clusters).filter(({ ID }) => ID < FIRST_VENDOR_CLUSTER)) {
    const ours = STANDARD_CLUSTERS.find(({ id }) => id === theirs.ID);
    const cluster = hex16(theirs.ID);
    if (ours === undefined) {
      note(cluster, "missing");
      continue;
    }
    const [server, client] = [expandAttributes(ours.attributes), expandAttributes(ours.clientAttributes)];
    for (const { ID, type, client: onClient } of Object.values(theirs.attributes).filter(
      (each) => !each.manufacturerCode,
    )) {
      const ourType = (onClient ? (client.get(ID) ?? server.get(ID)) : (server.get(ID) ?? client.get(ID)))?.type;
      note(`${cluster} attribute ${hex16(ID)}`, ourType !== typeOf(type) && `ours ${ourType}, theirs ${typeOf(type)}`);
    }
    for (const [side, commands] of [
      ["toServer", theirs.commands],
      ["toClient", theirs.commandsResponse],
    ]) {
      for (const command of Object.values(commands)) {
        note(`${cluster} ${side} ${hex8(command.ID)}`, compareCommand(ours[side]?.[command.ID], command));
      }
    }
  }
  return differences;
}

const differences = findDifferences();
const explained = Object.values(KNOWN_DIFFERENCES).flat();

test("every difference from zigbee-herdsman in id, type or field order has a reason", () => {
  const unexplained = [...differences].filter(([place]) => !explained.includes(place));
  expect(unexplained.map((difference) => difference.join(": "))).toEqual([]);
});

test("no reason is given for a difference that is gone", () => {
  expect(explained.filter((place) => !differences.has(place))).toEqual([]);
});
