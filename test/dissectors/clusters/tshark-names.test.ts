import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { expandAttributes } from "../../../dissectors/layout/attribute-runs.ts";
import { hex16 } from "../../../dissectors/notation.ts";
import { needs } from "../../support/outside.ts";
import { STANDARD_CLUSTERS } from "./standard-clusters.ts";

const FIRST_GLOBAL_ATTRIBUTE = 0xfffd;
const SIDES = {
  attr_id: "attributes",
  attr_client_id: "attributes",
  "cmd.srv_rx.id": "toServer",
  "cmd.srv_tx.id": "toClient",
};

const report = (tshark, name) =>
  execFileSync(tshark, ["-G", name], { encoding: "utf8", stdio: ["ignore", "pipe", "ignore"], maxBuffer: 1 << 29 })
    .split("\n")
    .filter((line) => line.includes("zbee_zcl_"))
    .map((line) => line.trimEnd().split("\t"));

function knows(cluster, side, id) {
  if (side !== "attributes") return cluster[side]?.[id] !== undefined;
  return id >= FIRST_GLOBAL_ATTRIBUTE || cluster.attributeIds.has(id);
}

test("every cluster, attribute and command that tshark names has a definition", (context) => {
  const tshark = needs(context, "tshark");
  const decoded = report(tshark, "decodes").filter(([table]) => table === "zbee.zcl.cluster");
  const clusters = new Map();
  for (const [, id, protocol] of decoded) {
    const cluster = STANDARD_CLUSTERS.find((each) => each.id === Number(id));
    expect(cluster, protocol).toBeDefined();
    const attributeIds = new Set(
      [cluster.attributes, cluster.clientAttributes].flatMap((table) => [...expandAttributes(table).keys()]),
    );
    clusters.set(protocol, { ...cluster, attributeIds });
  }

  const protocolOf = new Map(report(tshark, "fields").map(([, , field, , protocol]) => [field, protocol]));
  const named = report(tshark, "values").flatMap(([kind, field, id, name]) => {
    const side = Object.entries(SIDES).find(([ending]) => field.endsWith(`.${ending}`))?.[1];
    const cluster = clusters.get(protocolOf.get(field));
    return kind === "V" && side && cluster ? [{ cluster, side, id: Number(id), name }] : [];
  });
  const unknown = named.filter(({ cluster, side, id }) => !knows(cluster, side, id));
  expect(named.length).toBeGreaterThan(3000);
  expect(unknown.map(({ cluster, side, id, name }) => `${cluster.name} ${side} ${hex16(id)} ${name}`)).toEqual([]);
});
