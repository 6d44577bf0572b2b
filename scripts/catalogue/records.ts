// All the catalogue's records, from the converters.
import { groupBy } from "../../analysis/store/group-by.ts";
import type { ClusterDefinition } from "../../dissectors/define.ts";
import { ClusterId } from "../../dissectors/ids.ts";
import {
  type AboutRecord,
  type ClusterHeading,
  type NamedIdsRecord,
  type ProductRecord,
  RecordKey,
} from "../../dissectors/zcl/catalogue-records.ts";
import { agreedCluster, clusterOfFields } from "./agreement.ts";
import { type HerdsmanCluster, LISTINGS, type Listing, prepare, STANDARD_CLUSTERS, StandIn } from "./converters.ts";
import { type CustomCluster, customClustersOf } from "./custom-clusters.ts";
import { datapointsOf } from "./datapoints.ts";
import { type Identity, identitiesOf, titlesOf } from "./identities.ts";

/** Chip makers' codes and placeholders, which unrelated products send: TI, Ember, NXP, Silicon Labs, Telink, Espressif. */
const SHARED_CODES = [0x0000, 0x0007, 0x1001, 0x1002, 0x1037, 0x1049, 0x1141, 0x1234, 0x131b, 0xffff];

type Records = Map<string, unknown>;

/** Runs each listing's converters once, or once for each of its products if they ask which it is. */
class Prober {
  readonly customClusters = new Set<CustomCluster>();
  readonly namedClusters: [string, HerdsmanCluster][] = Object.entries(STANDARD_CLUSTERS);
  readonly #definitions = new Map<Listing, ReturnType<typeof prepare>>();
  readonly #forAll = new Map<Listing, ClusterDefinition[]>();
  readonly #forOne = new Map<Identity, ClusterDefinition[]>();

  async clustersOf(identity: Identity): Promise<ClusterDefinition[]> {
    const known = this.#forOne.get(identity);
    if (known !== undefined) return known;
    const all: ClusterDefinition[] = [];
    for (const listing of identity.listings)
      all.push(...(this.#forAll.get(listing) ?? (await this.#probe(listing, identity))));
    const clusters = [...groupBy(all, ({ id }) => id).values()].map(agreedCluster);
    this.#forOne.set(identity, clusters);
    return clusters;
  }

  async #probe(listing: Listing, identity: Identity): Promise<ClusterDefinition[]> {
    const definition = this.#definitions.get(listing) ?? prepare(listing);
    this.#definitions.set(listing, definition);
    const device = new StandIn(listing, definition, identity);
    const custom = await customClustersOf(device);
    const attributes = await datapointsOf(device);
    const clusters = custom.map((each) => each.definition);
    if (Object.keys(attributes).length > 0) clusters.push({ id: ClusterId.tuya, name: "Tuya", attributes });
    for (const each of custom) this.customClusters.add(each);
    this.namedClusters.push(...Object.entries(device.customClusters));
    if (!device.wasAskedItsName) this.#forAll.set(listing, clusters);
    return clusters;
  }
}

function addClustersUnderCodes(records: Records, clusters: Iterable<CustomCluster>): void {
  const parts = [...clusters].flatMap(({ definition, attributeCodes, commandCode }) =>
    (definition.vendor?.codes ?? [])
      .filter((code) => !SHARED_CODES.includes(code))
      .map((code) => {
        const { toServer, toClient, attributes = {}, ...heading } = definition;
        const own = Object.entries(attributes).filter(([id]) => attributeCodes.get(Number(id)) === code);
        const part = {
          ...heading,
          attributes: Object.fromEntries(own),
          ...(code === commandCode && { toServer, toClient }),
        };
        return { key: RecordKey.underCode(code, definition.id), part };
      }),
  );
  for (const [key, alike] of groupBy(parts, (each) => each.key))
    records.set(key, agreedCluster(alike.map(({ part }) => part)));
}

function addFields(records: Records): void {
  const clusters = [...records].flatMap(([key, record]) =>
    /^(cluster|code) /.test(key) ? (record as ClusterDefinition) : [],
  );
  const groups = [...groupBy(clusters, ({ id, name, vendor }) => JSON.stringify([id, name, vendor])).values()];
  records.set(
    RecordKey.headings,
    groups.map(([{ id, name, vendor }]): ClusterHeading => ({ id, name, vendor })),
  );
  for (const [index, versions] of groups.entries()) records.set(RecordKey.fields(index), clusterOfFields(versions));
}

/** A name that vendors use for different ids says nothing, and is left out. */
function addNamedIds(records: Records, clusters: [string, HerdsmanCluster][]): void {
  for (const [name, alike] of groupBy(clusters, ([each]) => each)) {
    const versions = [...new Set(alike.map(([, cluster]) => cluster))];
    if (versions.some(({ ID }) => ID !== versions[0].ID)) continue;
    const byName = groupBy(
      versions.flatMap(({ attributes }) => Object.entries(attributes)),
      ([key]) => key,
    );
    const ids = [...byName].map(([key, all]) => [key, ...new Set(all.map(([, { ID }]) => ID))]);
    const attributes = Object.fromEntries(ids.filter((each) => each.length === 2));
    records.set(RecordKey.namedIds(name), { id: versions[0].ID, attributes } satisfies NamedIdsRecord);
  }
}

export async function deriveRecords(source: string): Promise<Records> {
  const records: Records = new Map();
  const prober = new Prober();
  const numbers = new Map<string, number>();
  const numberOf = (cluster: ClusterDefinition): number => {
    const text = JSON.stringify(cluster);
    const number = numbers.get(text) ?? numbers.size;
    numbers.set(text, number);
    records.set(RecordKey.cluster(number), cluster);
    return number;
  };
  const products = new Set<string>();
  const tuyaProducts = new Set<string>();

  for (const [key, identity] of identitiesOf(LISTINGS)) {
    const clusters = await prober.clustersOf(identity);
    const product: ProductRecord = titlesOf(identity);
    if (clusters.length > 0) product.clusters = Object.fromEntries(clusters.map((each) => [each.id, numberOf(each)]));
    if (identity.sharesModel) product.sharesModel = true;
    records.set(key, product);
    products.add(`${product.vendor} ${product.model}`);
    if (product.clusters?.[ClusterId.tuya] !== undefined) tuyaProducts.add(identity.manufacturerName ?? key);
  }
  addClustersUnderCodes(records, prober.customClusters);
  addFields(records);
  addNamedIds(records, prober.namedClusters);

  const vendorAttributes = [...prober.customClusters].flatMap(({ definition: { id, attributes = {} } }) =>
    Object.entries(attributes).map(([attribute, { name }]) => `${id} ${attribute} ${name}`),
  );
  const about: AboutRecord = {
    source,
    products: products.size,
    tuyaProducts: tuyaProducts.size,
    vendorAttributes: new Set(vendorAttributes).size,
  };
  return records.set(RecordKey.about, about);
}
