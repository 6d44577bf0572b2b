import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { childOf, type Item, numberOf, recordsOf } from "../../dissectors/layout/item.ts";
import { quantityOf } from "../../dissectors/layout/meaning.ts";
import type { Packet } from "../../dissectors/packet.ts";
import { General } from "../../dissectors/zcl/general-commands.ts";
import type { Analysis } from "../analysis.ts";
import { Trait } from "../messages/messages.ts";
import { verdictsOf } from "../transactions/results.ts";
import {
  earlyLapse,
  isDefault,
  LapseKind,
  Lapses,
  lateAfter,
  type Overdue,
  overdueIn,
  type Silence,
} from "./lapses.ts";
import { POINT_SOURCES, type Reading, readingsOf } from "./readings.ts";
import { isPeriodic, REPORTING_OFF, type ReportingConfig, Series } from "./series.ts";

const SENDS_REPORTS = 0;
/** Seconds within which a device sends one report to each of its bindings, or heeds a new configuration. */
const AT_ONCE = 2;

interface Proposal {
  series: Series;
  config: ReportingConfig;
  record: Item[];
}

/** A series for each attribute that a device gave values of or was told to report. */
export class Reporting {
  readonly series: Series[] = [];
  readonly lapses = new Lapses();
  readonly #analysis: Analysis;
  /** By node id, then by endpoint, cluster and attribute. */
  readonly #index: Map<number, Series[]>[] = [];
  /** By the transaction that awaits its response. */
  readonly #proposals = new Map<number, Proposal[]>();

  /** By node id: the last frame that gave it a command. */
  readonly #commandedAt: number[] = [];
  /** By node id and cluster: the Default Responses to reports that were themselves not heard. */
  readonly #unheardReports = new Map<number, number[]>();

  constructor(analysis: Analysis) {
    this.#analysis = analysis;
  }

  hear(packet: Packet, message: number): void {
    const { general } = this.#analysis.transactions.subject(message);
    const request = this.#analysis.exchanges.answers[message];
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

  #noteCommand({ zcl, number }: Packet, message: number): void {
    const device = zcl.clusterSpecific && !zcl.toClient && this.#analysis.transactions.destination(message);
    if (device) this.#commandedAt[device.id] = number;
  }

  #noteUnheardReport(reply: number): void {
    const { exchanges, messages } = this.#analysis;
    if (exchanges.namedCommand[reply] !== General.reportAttributes || messages.is(reply, Trait.multicast)) return;
    const key = messages.destination[reply] * 0x10000 + messages.cluster[reply];
    const frames = this.#unheardReports.get(key) ?? [];
    frames.push(messages.firstFrame[reply]);
    this.#unheardReports.set(key, frames);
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
    const { capture, messages, folding } = this.#analysis;
    const readings = readingsOf(capture.packet(messages.content[folding.messageOf(frame)] || frame));
    return readings.find((reading) => reading.attribute === attribute.id && reading.entry === entry)?.item;
  }

  /** The spans in which a report was due and not heard, in order within each series. */
  overdue(): Overdue[] {
    const { lapses } = this;
    const silences: Silence[] = [];
    for (let row = 1; row <= lapses.count; row++) {
      if (lapses.kind[row] !== LapseKind.late) continue;
      const series = this.series[lapses.series[row]];
      silences.push({ series, config: series.configs[lapses.config[row]], from: lapses.from[row], to: lapses.to[row] });
    }
    for (const series of this.series) {
      const config = series.inForce;
      if (config) silences.push({ series, config, from: silentSince(series), to: this.#analysis.count });
    }
    return silences.flatMap((silence) =>
      this.#isLogged(silence.from) ? [] : (overdueIn(this.#analysis, silence) ?? []),
    );
  }

  /** A log does not show when the coordinator was not running. */
  #isLogged(frame: number): boolean {
    return this.#analysis.messages.is(this.#analysis.folding.messageOf(frame), Trait.logged);
  }

  #seriesFor(device: Node, endpoint: number, message: number, id: number, name?: string, entry?: number): Series {
    const { cluster } = this.#analysis.transactions.subject(message);
    this.#index[device.id] ??= new Map();
    const key = (id * 256 + endpoint) * 0x10000 + cluster.id;
    const alike = this.#index[device.id].get(key) ?? [];
    // Under a manufacturer's code an id can mean another attribute, which then has another name.
    for (const series of alike) if (series.entry === entry && series.attribute.name === (name ?? null)) return series;
    const series = new Series(this.series.length, device, endpoint, cluster, { id, name: name ?? null }, entry);
    this.series.push(series);
    this.#index[device.id].set(key, [...alike, series]);
    return series;
  }

  #addPoint(packet: Packet, message: number, reading: Reading, isBundled: boolean): void {
    const { capture, messages, transactions } = this.#analysis;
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
    if (gap < AT_ONCE && destination !== lastReport.destination) return;
    points.isFresh[point] = 1;
    series.reports++;
    lastReport.unchangedRun = raw === lastReport.raw ? lastReport.unchangedRun + 1 : 0;
    if (series.inForce && source === "report") this.#judge(series, series.inForce, frame, gap, raw, isBundled);
    lastReport.frame = frame;
    lastReport.raw = raw;
    lastReport.destination = destination;
  }

  #judge(series: Series, config: ReportingConfig, frame: number, gap: number, raw: number, isBundled: boolean): void {
    const { capture } = this.#analysis;
    const since = series.judgedFrom;
    this.#endSilence(series, frame);
    // Devices send along whatever else they have when one attribute is due.
    if (isBundled || isDefault(config)) return;
    if (config.maxInterval === REPORTING_OFF) {
      if (capture.timeOf(frame) - capture.timeOf(since) > AT_ONCE)
        this.#addLapse(LapseKind.whileOff, series, since, frame);
    } else if (series.lastReport.frame > since) {
      if (isPeriodic(config) && gap >= 0.5 * config.maxInterval) series.lastReport.unchangedRun = 0;
      const kind = earlyLapse(series, config, gap, raw);
      // After a command, a value may have moved and come back, as a lamp's level does when it is switched.
      const isExcused = kind !== LapseKind.tooSoon && this.#commandedAt[series.device.id] > series.lastReport.frame;
      if (kind !== undefined && !isExcused) this.#addLapse(kind, series, series.lastReport.frame, frame);
    }
  }

  #endSilence(series: Series, frame: number): void {
    const { capture } = this.#analysis;
    const config = series.inForce;
    if (config === undefined || !isPeriodic(config)) return;
    const from = silentSince(series);
    if (capture.timeOf(frame) - capture.timeOf(from) > lateAfter(config.maxInterval))
      this.#addLapse(LapseKind.late, series, from, frame);
  }

  #addLapse(kind: number, series: Series, from: number, to: number): void {
    const { lapses } = this;
    const row = lapses.add();
    lapses.kind[row] = kind;
    lapses.series[row] = series.id;
    lapses.config[row] = series.configs.lastIndexOf(series.inForce as ReportingConfig);
    lapses.from[row] = from;
    lapses.to[row] = to;
  }

  #configsIn(
    packet: Packet,
    message: number,
    device: Node,
    endpoint: number,
    state: ReportingConfig["state"],
  ): Proposal[] {
    const frame = this.#analysis.messages.firstFrame[message];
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
    const device = this.#analysis.transactions.destination(message);
    if (device === undefined) return;
    const proposals = this.#configsIn(packet, message, device, packet.aps.destinationEndpoint, "unconfirmed");
    for (const { series, config } of proposals) {
      // Until the response, the device may have either configuration.
      this.#endSilence(series, config.frame);
      series.inForce = undefined;
      series.configs.push(config);
    }
    this.#proposals.set(message, proposals);
  }

  #settle(packet: Packet, reply: number, request: number): void {
    const { exchanges, messages, transactions } = this.#analysis;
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
      series.judgedFrom = config.responseFrame;
    }
  }

  #readBack(packet: Packet, message: number): void {
    const device = this.#analysis.transactions.source(message);
    for (const { series, config } of this.#configsIn(packet, message, device, packet.aps.sourceEndpoint, "read-back")) {
      if (series.inForce && isSame(series.inForce, config)) continue;
      this.#endSilence(series, config.frame);
      series.configs.push(config);
      series.inForce = config;
      series.judgedFrom = config.frame;
    }
  }
}

const silentSince = (series: Series): number => Math.max(series.lastReport.frame, series.judgedFrom);

const isSame = (a: ReportingConfig, b: ReportingConfig): boolean =>
  a.minInterval === b.minInterval && a.maxInterval === b.maxInterval && a.change?.raw === b.change?.raw;
