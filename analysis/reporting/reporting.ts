import { General } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { childOf, type Item, numberOf, recordsOf } from "../../dissectors/layout/item.ts";
import { quantityOf } from "../../dissectors/layout/meaning.ts";
import type { NamedJson } from "../../dissectors/output/json.ts";
import type { Packet } from "../../dissectors/packet.ts";
import type { Devices } from "../devices/devices.ts";
import type { Folding } from "../messages/folding.ts";
import type { Messages } from "../messages/messages.ts";
import { Trait } from "../messages/messages.ts";
import type { Capture } from "../store/capture.ts";
import { addToGroup } from "../store/group-by.ts";
import { nextAfter } from "../store/table.ts";
import type { Exchanges } from "../transactions/exchanges.ts";
import { verdictsOf } from "../transactions/results.ts";
import type { Transactions } from "../transactions/transactions.ts";
import type { Bindings } from "./bindings.ts";
import { listedConfigsOf } from "./listed-configs.ts";
import { POINT_SOURCES, type Reading, readingsOf } from "./readings.ts";
import { IntervalTrait, type ReportingConfig, Series } from "./series.ts";

const SENDS_REPORTS = 0;
/** A device sends one report to each of its bindings within this. */
const EACH_BINDING_S = 2;

interface ReportingInputs {
  readonly capture: Capture;
  readonly folding: Folding;
  readonly messages: Messages;
  readonly devices: Devices;
  readonly exchanges: Exchanges;
  readonly transactions: Transactions;
  readonly bindings: Bindings;
}

interface Proposal {
  series: Series;
  config: ReportingConfig;
  record: Item[];
}

/** A series for each attribute that a device gave values of or was told to report. */
export class Reporting {
  readonly series: Series[] = [];
  readonly #inputs: ReportingInputs;
  /** By node id, then by endpoint, cluster and attribute. */
  readonly #index: Map<number, Series[]>[] = [];
  /** By the transaction that awaits its response. */
  readonly #proposals = new Map<number, Proposal[]>();

  readonly #listed = new Set<Node>();
  /** By node id: the last frame that gave it a command. */
  readonly #commandedAt: number[] = [];
  /** By node id and cluster: the Default Responses to reports that were themselves not heard. */
  readonly #unheardReports = new Map<number, number[]>();

  constructor(inputs: ReportingInputs) {
    this.#inputs = inputs;
  }

  hear(packet: Packet, message: number): void {
    const { general } = this.#inputs.transactions.subject(message);
    const request = this.#inputs.exchanges.answers[message];
    if (general === General.configureReporting) this.#propose(packet, message);
    else if (general === General.readReportingConfigurationResponse) this.#readBack(packet, message);
    else if (general === General.defaultResponse && request === 0) this.#noteUnheardReport(message);
    else if (general === General.configureReportingResponse || general === General.defaultResponse)
      this.#settle(packet, message, request);
    else {
      this.#noteCommand(packet, message);
      const readings = readingsOf(packet);
      for (const reading of readings) this.#addPoint(packet, message, reading, readings.length > 1);
    }
  }

  /** Takes up what a device file says of a device's reporting, the first time that the device is heard. */
  hearSender(packet: Packet): void {
    const { nwk, mac, number } = packet;
    const node = packet.node(nwk.present ? nwk.source : mac.source);
    if (node?.listing?.reporting === undefined || nwk.security.undecrypted || this.#listed.has(node)) return;
    this.#listed.add(node);
    for (const { endpoint, cluster, attribute, config } of listedConfigsOf(this.#inputs.capture, node, number)) {
      const series = this.#seriesIn(node, endpoint, cluster, attribute.id, attribute.name ?? undefined);
      if (series.configs.length > 0) continue;
      series.configs.push(config);
      series.inForce = config;
      series.inForceSince = number;
    }
  }

  #noteCommand({ zcl, number }: Packet, message: number): void {
    const device = zcl.clusterSpecific && !zcl.toClient && this.#inputs.transactions.destination(message);
    if (device) this.#commandedAt[device.id] = number;
  }

  #noteUnheardReport(reply: number): void {
    const { exchanges, messages } = this.#inputs;
    if (exchanges.namedCommand[reply] !== General.reportAttributes || messages.is(reply, Trait.multicast)) return;
    const key = messages.destination[reply] * 0x10000 + messages.cluster[reply];
    addToGroup(this.#unheardReports, key, messages.firstFrame[reply]);
  }

  /** The frames that answer a report on this series' cluster that the sniffer missed. */
  unheardReports({ device, cluster }: Series): readonly number[] {
    return this.#unheardReports.get(device.id * 0x10000 + cluster.id) ?? [];
  }

  /** The value behind a point, decoded again. */
  itemAt(series: Series, point: number): Item | undefined {
    return this.itemIn(series, series.points.frame[point]);
  }

  itemIn({ attribute, entry }: Series, frame: number): Item | undefined {
    const { capture, messages, folding } = this.#inputs;
    const readings = readingsOf(capture.packet(messages.content[folding.messageOf(frame)] || frame));
    return readings.find((reading) => reading.attribute === attribute.id && reading.entry === entry)?.item;
  }

  /** The first frame at which a configuration is gone or has nowhere to report to. */
  endOf({ device, endpoint, cluster, configs }: Series, config: ReportingConfig): number {
    const { bindings, devices } = this.#inputs;
    // If the capture shows it change, the file may have been saved after that, and says nothing of the time before.
    if (config.state === "listed" && (configs.length > 1 || devices.of(device).resets.length > 0)) return config.frame;
    const history = bindings.of(device, endpoint, cluster.id);
    const last = history.findLast(({ frame }) => frame < config.frame);
    if (last?.action === "unbind") return config.frame;
    const unbind = history.find(({ action, frame }) => action === "unbind" && frame > config.frame);
    const reset = nextAfter(devices.of(device).resets, config.frame);
    return Math.min(unbind?.frame ?? Number.POSITIVE_INFINITY, reset ?? Number.POSITIVE_INFINITY);
  }

  #seriesFor(device: Node, endpoint: number, message: number, id: number, name?: string, entry?: number): Series {
    return this.#seriesIn(device, endpoint, this.#inputs.transactions.subject(message).cluster, id, name, entry);
  }

  #seriesIn(device: Node, endpoint: number, cluster: NamedJson, id: number, name?: string, entry?: number): Series {
    this.#index[device.id] ??= new Map();
    const key = (id * 256 + endpoint) * 0x10000 + cluster.id;
    const alike = this.#index[device.id].get(key) ?? [];
    // Under a manufacturer's code an id can mean another attribute, which then has another name.
    for (const series of alike) if (series.entry === entry && series.attribute.name === (name ?? null)) return series;
    // A file may lack the manufacturer's code, and so give the attribute another name than its reports do.
    const awaited =
      entry === undefined && alike.find(({ config, points }) => config?.state === "listed" && points.count === 0);
    if (awaited) {
      awaited.attribute.name = name ?? null;
      return awaited;
    }
    const series = new Series(this.series.length, device, endpoint, cluster, { id, name: name ?? null }, entry);
    this.series.push(series);
    this.#index[device.id].set(key, [...alike, series]);
    return series;
  }

  #addPoint(packet: Packet, message: number, reading: Reading, isBundled: boolean): void {
    const { capture, messages, transactions } = this.#inputs;
    const { attribute, name, entry, item, source } = reading;
    const series = this.#seriesFor(
      transactions.source(message),
      packet.aps.sourceEndpoint,
      message,
      attribute,
      name,
      entry,
    );
    const { points, lastReport } = series;
    // A fragmented message, once complete, may have begun before the last point.
    const frame = Math.max(messages.firstFrame[message], points.frame[points.count] ?? 0);
    if (points.frame[points.count] === messages.firstFrame[message]) return;
    const point = points.add();
    points.frame[point] = frame;
    points.value[point] = quantityOf(item) ?? Number.NaN;
    points.source[point] = POINT_SOURCES.indexOf(source);
    series.latest = item;
    if (source === "read" || messages.is(message, Trait.exactRepeat)) return;

    const raw = item.noValue || Number.isNaN(points.value[point]) ? Number.NaN : Number(item.raw);
    const gap = lastReport.frame === 0 ? Number.NaN : capture.timeOf(frame) - capture.timeOf(lastReport.frame);
    const destination = messages.destination[message] * 256 + messages.destinationEndpoint[message];
    if (gap < EACH_BINDING_S && destination !== lastReport.destination) return;
    points.isFresh[point] = 1;
    series.reports++;
    if (source === "report") {
      const traits =
        IntervalTrait.endsInReport |
        (isBundled ? IntervalTrait.bundled : 0) |
        (this.#commandedAt[series.device.id] > lastReport.frame ? IntervalTrait.commanded : 0);
      endInterval(series, frame, traits, Math.abs(raw - lastReport.raw));
    }
    lastReport.frame = frame;
    lastReport.raw = raw;
    lastReport.destination = destination;
  }

  #configsIn(
    packet: Packet,
    message: number,
    device: Node,
    endpoint: number,
    state: ReportingConfig["state"],
  ): Proposal[] {
    const frame = this.#inputs.messages.firstFrame[message];
    return recordsOf(packet.body(), "attributes").flatMap((record) => {
      const id = childOf(record, "id");
      const [minInterval, maxInterval] = [numberOf(record, "minInterval"), numberOf(record, "maxInterval")];
      if (
        numberOf(record, "direction") !== SENDS_REPORTS ||
        !id ||
        minInterval === undefined ||
        maxInterval === undefined
      )
        return [];
      const series = this.#seriesFor(device, endpoint, message, id.raw as number, id.name);
      const change = childOf(record, "change");
      const config: ReportingConfig = {
        frame,
        responseFrame: undefined,
        state,
        status: undefined,
        minInterval,
        maxInterval,
        change,
      };
      return { series, config, record };
    });
  }

  #propose(packet: Packet, message: number): void {
    const device = this.#inputs.transactions.destination(message);
    if (device === undefined) return;
    const proposals = this.#configsIn(packet, message, device, packet.aps.destinationEndpoint, "unconfirmed");
    for (const { series, config } of proposals) {
      // Until the response, the device may have either configuration.
      endInterval(series, config.frame);
      series.inForce = undefined;
      series.configs.push(config);
    }
    this.#proposals.set(message, proposals);
  }

  #settle(packet: Packet, reply: number, request: number): void {
    const { exchanges, messages, transactions } = this.#inputs;
    const proposals = this.#proposals.get(request);
    const isDefaultResponse = packet.zcl.command === General.defaultResponse;
    if (proposals === undefined || (isDefaultResponse && exchanges.status[reply] === 0)) return;
    this.#proposals.delete(request);
    const answer = isDefaultResponse ? exchanges.status[reply] : recordsOf(packet.body(), "attributes");
    const asked = proposals.map(({ record }) => record);
    for (const [index, { status }] of verdictsOf(transactions.subject(request), asked, answer).entries()) {
      const { series, config } = proposals[index];
      config.responseFrame = messages.firstFrame[reply];
      config.status = status;
      config.state = status ? "rejected" : "accepted";
      const latest = series.config;
      series.inForce = latest?.state === "unconfirmed" ? undefined : latest;
      series.inForceSince = config.responseFrame;
    }
  }

  #readBack(packet: Packet, message: number): void {
    const device = this.#inputs.transactions.source(message);
    for (const { series, config } of this.#configsIn(packet, message, device, packet.aps.sourceEndpoint, "read-back")) {
      if (series.inForce && isSame(series.inForce, config)) continue;
      endInterval(series, config.frame);
      series.configs.push(config);
      series.inForce = config;
      series.inForceSince = config.frame;
    }
  }
}

function endInterval(series: Series, frame: number, traits = 0, change = Number.NaN): void {
  const { intervals, inForce, lastReport } = series;
  if (inForce === undefined) return;
  const row = intervals.add();
  intervals.config[row] = series.configs.lastIndexOf(inForce);
  intervals.from[row] = series.silentSince;
  intervals.to[row] = frame;
  intervals.traits[row] = traits | (lastReport.frame > series.inForceSince ? IntervalTrait.beginsWithReport : 0);
  intervals.change[row] = change;
}

const isSame = (a: ReportingConfig, b: ReportingConfig): boolean =>
  a.minInterval === b.minInterval && a.maxInterval === b.maxInterval && a.change?.raw === b.change?.raw;
