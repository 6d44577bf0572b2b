// What the community knows of thousands of products, as plain definitions. Each is loaded when its model is met.
import type { AttributeDefinition, ClusterDefinition } from "../define.ts";
import { ClusterId } from "../ids.ts";
import type { Node } from "../knowledge/nodes.ts";
import { hex16, isMadeUpIeee } from "../notation.ts";
import { ABSENT, type Packet } from "../packet.ts";
import { BUILT_IN_CLUSTERS } from "./built-in.ts";
import {
  type AboutRecord,
  type ClusterHeading,
  type ClusterRecord,
  type ProductRecord,
  RecordKey,
  type RecordStore,
} from "./catalogue-records.ts";
import { Cluster, type ListedCluster } from "./cluster.ts";
import { deviceAt } from "./fit.ts";

/** The lengths of the prefixes that the IEEE assigns, in hexadecimal digits. The longer lie inside the shortest. */
const PREFIX_DIGITS = [9, 7, 6];

export class Product {
  readonly record: ProductRecord;
  /** By id, each made when it is first met. */
  readonly clusters = new Map<number, Cluster | undefined>();

  constructor(record: ProductRecord) {
    this.record = record;
  }

  /** `Moes BHT-002: Thermostat` */
  get title(): string {
    const { vendor, model, description } = this.record;
    return `${vendor} ${model}: ${description}`;
  }
}

/** One of the catalogue's clusters that may be a frame's. */
export interface Suited {
  cluster: Cluster;
  /** The product's maker and the cluster's name, either of which may say whose it is. */
  vendor: string;
}

export class Catalogue {
  readonly #store: RecordStore;
  readonly #products = new Map<string, Product | undefined>();
  readonly #ofNode = new WeakMap<Node, Pick<Node, "model" | "manufacturerName"> & { product: Product | undefined }>();
  readonly #underCode = new Map<number, Cluster | undefined>();

  constructor(store: RecordStore = () => undefined) {
    this.#store = store;
  }

  get about(): AboutRecord | undefined {
    return this.#store(RecordKey.about) as AboutRecord | undefined;
  }

  product(model: string | undefined, manufacturer: string | undefined): Product | undefined {
    if (model === undefined && manufacturer === undefined) return undefined;
    const exact = this.#productAt(RecordKey.product(model, manufacturer));
    if (exact !== undefined && !exact.record.sharesModel) return exact;
    if (model === undefined || manufacturer === undefined) return undefined;
    return this.#productAt(RecordKey.product(model, undefined));
  }

  productOf(node: Node | undefined): Product | undefined {
    if (node === undefined) return undefined;
    const { model, manufacturerName } = node;
    let known = this.#ofNode.get(node);
    if (known === undefined || known.model !== model || known.manufacturerName !== manufacturerName) {
      known = { model, manufacturerName, product: this.product(model, manufacturerName) };
      this.#ofNode.set(node, known);
    }
    return known.product;
  }

  #productAt(key: string): Product | undefined {
    if (!this.#products.has(key)) {
      const record = this.#store(key) as ProductRecord | undefined;
      this.#products.set(key, record && new Product(record));
    }
    return this.#products.get(key);
  }

  /** The definitions of a cluster that suit a frame: its sender's, its receiver's, then its manufacturer code's. */
  suitedTo(packet: Packet, id: number): Suited[] {
    const suited: Suited[] = [];
    for (const address of [packet.nwk.source, packet.nwk.destination]) {
      const product = this.productOf(deviceAt(packet, address));
      const cluster = product && this.#clusterOf(product, id);
      if (cluster !== undefined)
        suited.push({ cluster, vendor: `${product?.record.vendor} ${cluster.definition.name}` });
    }
    const code = packet.protocol === "zcl" ? packet.zcl.manufacturer : ABSENT;
    const cluster = code === ABSENT ? undefined : this.#clusterUnder(code, id);
    if (cluster !== undefined) suited.push({ cluster, vendor: cluster.definition.name });
    return suited;
  }

  #clusterOf({ record, clusters }: Product, id: number): Cluster | undefined {
    const number = record.clusters?.[id];
    if (number === undefined) return undefined;
    if (!clusters.has(id)) clusters.set(id, this.#load(RecordKey.cluster(number), `${record.vendor} ${record.model}`));
    return clusters.get(id);
  }

  #clusterUnder(code: number, id: number): Cluster | undefined {
    const key = code * 0x10000 + id;
    if (!this.#underCode.has(key))
      this.#underCode.set(key, this.#load(RecordKey.underCode(code, id), `manufacturer code ${hex16(code)}`));
    return this.#underCode.get(key);
  }

  #load(key: string, subject: string): Cluster | undefined {
    const record = this.#store(key) as ClusterRecord | undefined;
    if (record === undefined) return undefined;
    const attributes = Object.entries(record.attributes ?? {}).map(([id, attribute]): [string, AttributeDefinition] => [
      id,
      // Vendors use all values of a type. A datapoint's raw value keeps the field that it has while it is unnamed.
      { ...attribute, invalid: false, ...(record.id === ClusterId.tuya && { filter: `zcl.tuya.dp${id}` }) },
    ]);
    const definition = { ...record, name: nameOf(record), attributes: Object.fromEntries(attributes) };
    return new Cluster(definition, { text: `${this.about?.source}, for ${subject}`, isCatalogue: true });
  }

  /** For filters, which are compiled before any model is met: clusters that hold each field once. */
  fieldClusters(): ListedCluster[] {
    const headings = (this.#store(RecordKey.headings) ?? []) as ClusterHeading[];
    return headings.map((heading, index) => {
      const name = nameOf(heading);
      const load = (): ClusterDefinition => ({ ...(this.#store(RecordKey.fields(index)) as ClusterRecord), name });
      return { id: heading.id, name, load };
    });
  }

  /** The company that an IEEE address's prefix is registered to. It is often the chip's maker. */
  ownerOf(ieee: string): string | undefined {
    const digits = ieee.replaceAll(":", "");
    if (isMadeUpIeee(ieee)) return undefined;
    for (const length of PREFIX_DIGITS) {
      const owner = this.#store(RecordKey.prefix(digits.slice(0, length)));
      if (typeof owner === "string") return owner;
    }
    return undefined;
  }
}

const builtInHeadings = new Map<number, ClusterHeading[]>();

/** Our own name for a cluster that we know too, so that all its fields have one prefix. */
function nameOf({ id, name, vendor }: ClusterHeading): string {
  const ours = builtInHeadings.get(id) ?? BUILT_IN_CLUSTERS.filter((each) => each.id === id).map(({ load }) => load());
  builtInHeadings.set(id, ours);
  const isSame = ({ vendor: our }: ClusterHeading): boolean =>
    our === undefined ||
    (our.codes ?? our.models ?? our.profiles) === undefined ||
    name.toLowerCase().includes(our.name.toLowerCase()) ||
    our.codes?.some((code) => vendor?.codes?.includes(code)) === true;
  return (ours.find((each) => each.vendor === undefined) ?? ours.find(isSame))?.name ?? name;
}
