import { expect, test } from "vitest";
import { expandAttributes } from "../../../dissectors/layout/attribute-runs.ts";
import { hex16 } from "../../../dissectors/notation.ts";
import { STANDARD_CLUSTERS } from "./standard-clusters.ts";

const count = (table = {}) => Object.keys(table).length;

function page() {
  const rows = STANDARD_CLUSTERS.toSorted((first, second) => first.id - second.id).map((cluster) => ({
    ...cluster,
    attributeCount: expandAttributes(cluster.attributes).size + expandAttributes(cluster.clientAttributes).size,
  }));
  const total = (of) => rows.reduce((sum, row) => sum + of(row), 0).toLocaleString("en");
  return `# Clusters

zigscope decodes ${rows.length} standard clusters, with ${total((row) => row.attributeCount)} attributes and ${total((row) => count(row.toServer) + count(row.toClient))} commands. Each member of a numbered run, such as
Metering's tiers and blocks, counts as an attribute. \`zigscope fields\` lists their filter names, and \`zigscope zcl\` takes a
cluster by its id or its name. To add one, see [Adding a cluster](adding-a-cluster.md).

<!-- Made from the definitions. To renew: npx vitest run cluster-table --update -->

| Id | Cluster | Attributes | Commands to the server | Commands to the client |
|---|---|--:|--:|--:|
${rows.map((row) => `| ${[hex16(row.id), row.name, row.attributeCount, count(row.toServer), count(row.toClient)].join(" | ")} |`).join("\n")}
`;
}

test("the table in the docs is that of the definitions", async () => {
  await expect(page()).toMatchFileSnapshot("../../../docs/clusters.md");
});
