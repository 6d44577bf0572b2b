// Loading the dissector declares the fields of every header.
import "../../../dissectors/dissector.ts";
import { Depth, type Field, HEADER_FIELDS, makeField } from "../../../dissectors/field.ts";
import { fieldsOfCommand, fieldsOfShape, fieldsOfTypes } from "../../../dissectors/layout/item-fields.ts";
import { snakeCase } from "../../../dissectors/layout/naming.ts";
import { LAYER_COMMANDS } from "../../../dissectors/layout/shape.ts";
import { ZIGBEE_BEACON } from "../../../dissectors/mac/commands.ts";
import { Cluster, type ListedCluster } from "../../../dissectors/zcl/cluster.ts";
import type { Definitions } from "../../../dissectors/zcl/definitions.ts";
import { ANALYSIS_FIELDS, type AnalysisField } from "./analysis-fields.ts";
import { ANNOTATION_FIELDS } from "./annotation-fields.ts";
import type { ComputedField } from "./computed-field.ts";
import { DEVICE_FIELDS } from "./device-fields.ts";
import { FRAME_FIELDS } from "./frame-fields.ts";
import { RECORD_FIELDS, type RecordField } from "./record-fields.ts";
import { wiresharkClusterField, wiresharkClusterNames } from "./wireshark/cluster-fields.ts";
import { WIRESHARK_LAYER_FIELDS } from "./wireshark/layer-fields.ts";
import { ZEP_FIELDS } from "./wireshark/zep-fields.ts";

/** Protocols under the prefix of our own fields for them. */
const SHORT_NAMES = new Map([
  ["zcl", "zbee_zcl"],
  ["zdp", "zbee_zdp"],
]);

/** Where the values of one field's name come from. A few names have more than one source. */
export interface FieldEntry {
  field: Field;
  headers: Field[];
  recorded: RecordField | undefined;
  computed: ComputedField | undefined;
  analysed: AnalysisField | undefined;
  /** Whether commands' fields carry the name. */
  inBodies: boolean;
  /** For a cluster's own fields: its ids. Frames of other clusters need not be decoded for it. */
  clusters: Set<number> | undefined;
  /** For the name of a cluster itself. */
  clusterName: string | undefined;
}

/** Every field by name. Those of a cluster are worked out when one of them is asked for. */
export class FieldCatalogue {
  readonly #definitions: Definitions;
  readonly #entries = new Map<string, FieldEntry>();
  readonly #loaded = new Set<string>();
  /** The clusters of the catalogue of products that are not loaded yet. */
  #catalogued: Set<ListedCluster> | undefined;

  constructor(definitions: Definitions) {
    this.#definitions = definitions;
    for (const field of HEADER_FIELDS) this.#entryFor(field).headers.push(field);
    for (const recorded of [...RECORD_FIELDS, ...ANNOTATION_FIELDS]) this.#entryFor(recorded.field).recorded = recorded;
    for (const computed of [...FRAME_FIELDS, ...DEVICE_FIELDS, ...WIRESHARK_LAYER_FIELDS, ...ZEP_FIELDS])
      this.#entryFor(computed.field).computed = computed;
    for (const analysed of ANALYSIS_FIELDS) this.#entryFor(analysed.field).analysed = analysed;
  }

  find(name: string): Field | undefined {
    return this.entry(name)?.field;
  }

  entry(name: string): FieldEntry | undefined {
    // A filter asks about its numbers too, which should not cost the loading of every command.
    if (/^\d/.test(name)) return undefined;
    if (SHORT_NAMES.has(name)) return this.entry(SHORT_NAMES.get(name) as string);
    if (name.startsWith("zbee_zcl_") && this.#loadWiresharks(name)) return this.#entries.get(name);
    const [protocol, cluster] = name.split(".");
    if (protocol === "zcl") {
      this.#loadCluster(cluster ?? "");
      if (!this.#entries.has(name)) this.#loadCatalogued(cluster ?? "");
    }
    // A Tunnel's header shares a name with the fields of other APS commands.
    else if (!this.#entries.has(name) || name.startsWith("zbee_aps.cmd.")) this.#loadLayers();
    if (!this.#entries.has(name) && protocol.startsWith("zbee_zcl")) this.#loadAll();
    return this.#entries.get(name);
  }

  /** Those of the catalogue of products come last. */
  all(): Field[] {
    this.#loadAll();
    this.#loadCatalogued();
    return [...this.#entries.values()].map(({ field }) => field);
  }

  /** Such as `zcl.on_off`. */
  standardName(clusterId: number): string | undefined {
    return this.#definitions.withId(clusterId).find(({ definition }) => !definition.vendor)?.filterName;
  }

  #loadAll(): void {
    this.#loadLayers();
    for (const { definition } of this.#definitions.clusters) this.#loadCluster(snakeCase(definition.name));
    for (const name of wiresharkClusterNames()) this.#loadWiresharks(name);
  }

  /** False if the name is none of Wireshark's that are mapped onto a cluster. */
  #loadWiresharks(name: string): boolean {
    if (this.#entries.get(name)?.computed) return true;
    const computed = wiresharkClusterField(name, this);
    if (computed) this.#entryFor(computed.field).computed = computed;
    return computed !== undefined;
  }

  #loadLayers(): void {
    if (this.#loaded.has("")) return;
    this.#loaded.add("");
    const fields = [
      ...[ZIGBEE_BEACON, ...LAYER_COMMANDS].flatMap((command) => [...fieldsOfCommand(command)]),
      ...fieldsOfTypes(),
    ];
    for (const field of fields) this.#entryFor(field).inBodies = true;
  }

  #loadCluster(name: string): void {
    if (name === "" || this.#loaded.has(name)) return;
    this.#loaded.add(name);
    for (const cluster of this.#definitions.named(name)) this.#addCluster(cluster);
  }

  /** With no name, those of every cluster. */
  #loadCatalogued(name?: string): void {
    this.#catalogued ??= new Set(this.#definitions.catalogue.fieldClusters());
    for (const listed of this.#catalogued) {
      if (name !== undefined && snakeCase(listed.name) !== name) continue;
      this.#catalogued.delete(listed);
      this.#addCluster(new Cluster(listed.load()));
    }
  }

  #addCluster({ definition, filterName, attributes, commands }: Cluster): void {
    this.#entryFor(makeField(filterName, definition.name, "protocol", { depth: Depth.application })).clusterName =
      definition.name;
    const fields = [
      ...attributes.flatMap(({ shape }) => [...fieldsOfShape(shape)]),
      ...commands.flatMap((command) => [...fieldsOfCommand(command)]),
    ];
    for (const field of fields) {
      const entry = this.#entryFor(field);
      entry.inBodies = true;
      if (definition.id >= 0 && field.name.startsWith("zcl."))
        entry.clusters = (entry.clusters ?? new Set<number>()).add(definition.id);
    }
  }

  #entryFor(field: Field): FieldEntry {
    let entry = this.#entries.get(field.name);
    if (entry === undefined) {
      entry = {
        field,
        headers: [],
        recorded: undefined,
        computed: undefined,
        analysed: undefined,
        inBodies: false,
        clusters: undefined,
        clusterName: undefined,
      };
      this.#entries.set(field.name, entry);
    }
    return entry;
  }
}
