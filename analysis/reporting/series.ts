import type { Node } from "../../dissectors/knowledge/nodes.ts";
import type { Item } from "../../dissectors/layout/item.ts";
import { hex16, printable } from "../../dissectors/notation.ts";
import type { NamedJson } from "../../dissectors/output/json.ts";
import { describeReporting } from "../../dissectors/zcl/attribute-summary.ts";
import { Table } from "../store/table.ts";
import { clusterLabel } from "../transactions/subjects.ts";

export const REPORTING_OFF = 0xffff;

/** A reporting configuration that a device was given, or said that it has. */
export type ConfigState = "unconfirmed" | "accepted" | "rejected" | "read-back" | "listed";

export interface ReportingConfig {
  /** The request; for one that was read back, the response. */
  frame: number;
  responseFrame: number | undefined;
  /** `unconfirmed`: no response was heard. Devices are held only to one that is `accepted`, `read-back` or `listed`. */
  state: ConfigState;
  /** The device file that gives one that is `listed`. Its `frame` is the first in which the device was heard. */
  origin?: string;
  status: number | undefined;
  minInterval: number;
  maxInterval: number;
  /** Discrete attributes have none. */
  change: Item | undefined;
}

export const describeConfig = ({ minInterval, maxInterval, change }: ReportingConfig): string =>
  describeReporting(minInterval, maxInterval, change);

/** How a device came by its configuration, as a sentence. */
export function describeAgreement(config: ReportingConfig): string {
  const { state, origin, frame, responseFrame } = config;
  if (state === "listed")
    return `By ${printable(origin ?? "")}, which may be out of date, it was set to report ${describeConfig(config)}.`;
  return `In frame ${responseFrame ?? frame} it ${state === "read-back" ? "said that it reports" : "agreed to report"} ${describeConfig(config)}.`;
}

export const isPeriodic = ({ maxInterval }: ReportingConfig): boolean =>
  maxInterval !== 0 && maxInterval !== REPORTING_OFF;

/** The ZCL's way of asking for the device's own default, of which nothing is known. */
export const isDefault = ({ minInterval, maxInterval }: ReportingConfig): boolean =>
  minInterval === REPORTING_OFF && maxInterval === 0;

/** One for each message, numbered from 1. */
export class Points extends Table {
  frame = new Uint32Array(0);
  /** In real units. NaN for "no value", and for text. */
  value = new Float64Array(0);
  /** An index into POINT_SOURCES. */
  source = new Uint8Array(0);
  /** Whether it counts as a report of its own: no read, no repeat, and no copy for a second binding. */
  isFresh = new Uint8Array(0);
}

export const IntervalTrait = {
  beginsWithReport: 1 << 0,
  endsInReport: 1 << 1,
  /** The report that ends it carries other attributes too. */
  bundled: 1 << 2,
  /** The device was given a command during it. */
  commanded: 1 << 3,
} as const;

/** The spans between reports while a configuration was in force. A new configuration also ends one and begins one. */
export class Intervals extends Table {
  /** An index into the series' `configs`. */
  config = new Uint32Array(0);
  from = new Uint32Array(0);
  to = new Uint32Array(0);
  traits = new Uint8Array(0);
  /** By how much the raw value moved from one report to the next; NaN where either is no number. */
  change = new Float64Array(0);
}

/** The values of one attribute of one device. */
export class Series {
  /** Its place in `Reporting.series`. */
  readonly id: number;
  readonly device: Node;
  readonly endpoint: number;
  readonly cluster: NamedJson;
  readonly attribute: NamedJson;
  readonly entry: number | undefined;
  readonly points = new Points();
  readonly configs: ReportingConfig[] = [];
  /** The latest value heard, which also shows the unit and the names of values. */
  latest: Item | undefined = undefined;
  readonly intervals = new Intervals();
  /** The configuration that the device is known to have now, and the frame since which it is held to it. */
  inForce: ReportingConfig | undefined = undefined;
  inForceSince = 0;
  /** How many fresh reports it has, and the last of them. */
  reports = 0;
  lastReport = { frame: 0, raw: Number.NaN, destination: 0 };

  constructor(id: number, device: Node, endpoint: number, cluster: NamedJson, attribute: NamedJson, entry?: number) {
    this.id = id;
    this.device = device;
    this.endpoint = endpoint;
    this.cluster = cluster;
    this.attribute = attribute;
    this.entry = entry;
  }

  /** The latest configuration that was not refused. */
  get config(): ReportingConfig | undefined {
    return this.configs.findLast(({ state }) => state !== "rejected");
  }

  /** Where the interval that is still open began. */
  get silentSince(): number {
    return Math.max(this.lastReport.frame, this.inForceSince);
  }

  /** Whether its values are states, to be drawn as steps, rather than quantities. */
  get discrete(): boolean {
    return this.latest !== undefined && !this.latest.shape.measures && this.latest.type?.analog !== true;
  }

  /** `MeasuredValue (Temperature Measurement)` */
  get label(): string {
    const attribute = this.attribute.name ?? `attribute ${hex16(this.attribute.id)}`;
    return `${attribute} (${clusterLabel(this.cluster)})`;
  }
}
