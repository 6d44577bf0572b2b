// All that a comparison needs of one capture, as plain data, so that the capture itself can be let go of.

import { COORDINATOR } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { hex16, printable } from "../../dissectors/notation.ts";
import type { Severity } from "../../dissectors/problem.ts";
import type { Analysis } from "../analysis.ts";
import type { Device } from "../devices/device.ts";
import { keyOf } from "../devices/device-ref.ts";
import { pollIntervalOf } from "../devices/poll-interval.ts";
import { Trait } from "../messages/messages.ts";
import type { Procedure } from "../procedures/procedure.ts";
import { describeConfig, type Series } from "../reporting/series.ts";
import { groupBy } from "../store/group-by.ts";
import { SNIFFERS_FAULTS } from "../transactions/reach.ts";
import { pooled, type Sample } from "./comparison-measures.ts";
import { firmwareNames } from "./device-summary.ts";
import { diagnose, ownCauses, READABLE_SHARE, VERDICTS, type Verdict } from "./diagnosis.ts";
import { causeHeadline } from "./diagnosis-text.ts";

export type MeasureTopic =
  "firmware" | "failures" | "latency" | "retries" | "polling" | "reporting" | "join" | "rejoin";

export interface Measure {
  topic: MeasureTopic;
  name: string;
  /** What a rise means, where it is good or bad. */
  more?: "worse" | "better";
  sample: Sample;
}

export interface DeviceProfile {
  label: string;
  /** Its PAN id and short address. */
  place: string;
  ieee: string | undefined;
  model: string | undefined;
  manufacturer: string | undefined;
  isCoordinator: boolean;
  /** For how long it could have been heard. */
  seconds: number;
  /** Whether its reports, if it sent any, could be read. */
  isReadable: boolean;
  /** The codes of its findings that others explain. */
  symptoms: Set<string>;
  /** By a key that is the same in any capture. */
  measures: Map<string, Measure>;
}

export interface CauseProfile {
  code: string;
  severity: Severity;
  headline: string;
  device: DeviceProfile | undefined;
  count: number;
  frame: number;
}

export interface CaptureProfile {
  name: string;
  frames: number;
  /** Less the pauses; 0 when it has no usable times. */
  seconds: number;
  /** The worst of the user's networks'. */
  verdict: Verdict;
  isReadable: boolean;
  devices: DeviceProfile[];
  causes: CauseProfile[];
}

export function profileOf(analysis: Analysis, name: string, networks?: readonly number[]): CaptureProfile {
  const { capture, findings, transactions, reporting, procedures } = analysis;
  const diagnosis = diagnose(analysis, { networks });
  const own = diagnosis.networks.filter((network) => network.own);
  const requests = groupBy(transactions.select(), (id) => transactions.destination(id));
  const series = groupBy(reporting.series, ({ device }) => device);
  const joins = groupBy(
    procedures.all.filter(({ kind }) => kind === "join" || kind === "rejoin"),
    ({ subject }) => subject && keyOf(subject),
  );

  const profiles = new Map<Node, DeviceProfile>();
  for (const { members, readableShare } of own) {
    for (const device of members) {
      const { node, firstFrame } = device;
      // A device that joins in the capture had no chance to report before.
      const ownJoins = joins.get(keyOf(node)) ?? [];
      const arrival = ownJoins.find((join) => join.kind === "join" && join.firstFrame <= firstFrame);
      const seconds = listenedFrom(analysis, arrival?.firstFrame ?? 1);
      const measures = [
        ...Object.entries(firmwareNames(analysis, device))
          .filter(([, text]) => text !== "")
          .map(([name, text]) => measure("firmware", name, { kind: "text", text: printable(text) })),
        ...requestMeasures(analysis, requests.get(node) ?? []),
        ...radioMeasures(analysis, device),
        ...(series.get(node) ?? []).flatMap((each) => reportMeasures(each, seconds)),
        ...ownJoins.flatMap(joinMeasures),
      ];
      profiles.set(node, {
        label: capture.labelOf(node),
        place: `${hex16(node.pan)}/${hex16(node.address)}`,
        ieee: node.ieee,
        model: node.model,
        manufacturer: node.manufacturerName,
        isCoordinator: node.address === COORDINATOR,
        seconds,
        isReadable: readableShare >= READABLE_SHARE && firstFrame !== 0,
        symptoms: new Set(),
        measures: poolMeasures(measures),
      });
    }
  }

  for (const { device, kind, isSymptom } of findings.groups())
    if (device && isSymptom) profiles.get(device)?.symptoms.add(kind.code);

  return {
    name,
    frames: analysis.count,
    seconds: listenedFrom(analysis, 1),
    verdict: VERDICTS.find((verdict) => own.some((network) => network.verdict === verdict)) ?? "unknown",
    isReadable: own.length > 0 && own.every(({ readableShare }) => readableShare >= READABLE_SHARE),
    devices: [...profiles.values()],
    causes: ownCauses(diagnosis).map((cause) => ({
      code: cause.kind.code,
      severity: cause.severity,
      headline: causeHeadline(analysis, cause),
      device: cause.device && profiles.get(cause.device),
      count: cause.ids.length,
      frame: findings.frameOf(cause.example),
    })),
  };
}

type Keyed = [key: string, measure: Measure];

/** Those with one key become one. */
export function poolMeasures(measures: Iterable<Keyed>): Map<string, Measure> {
  const byKey = new Map<string, Measure>();
  for (const [key, next] of measures) {
    const earlier = byKey.get(key);
    byKey.set(key, earlier ? { ...earlier, sample: pooled(earlier.sample, next.sample) } : next);
  }
  return byKey;
}

function measure(topic: MeasureTopic, name: string, sample: Sample, more?: Measure["more"], key = name): Keyed {
  return [key, { topic, name, sample, more }];
}

/** The seconds for which the sniffer listened, from this frame to the last. */
function listenedFrom({ capture, pauses, clock, count }: Analysis, frame: number): number {
  if (!clock.isRunning) return 0;
  let seconds = 0;
  for (let from = frame; from <= count; ) {
    const to = Math.max(from, pauses.listenedUntil(from));
    seconds += Math.max(0, capture.timeOf(to) - capture.timeOf(from)) || 0;
    from = to + 1;
  }
  return seconds;
}

function requestMeasures({ transactions, messages, clock }: Analysis, ids: number[]): Keyed[] {
  let [failed, known] = [0, 0];
  const latencies: number[] = [];
  for (const id of ids) {
    const [outcome, reach, latency] = [transactions.outcome(id), transactions.reach(id), transactions.latency(id)];
    if (latency >= 0 && clock.isRunning && !messages.is(id, Trait.logged)) latencies.push(latency);
    // A reply that the sniffer missed says nothing of the device.
    if (reach !== undefined && SNIFFERS_FAULTS.has(reach)) continue;
    const hasFailed = outcome === "failure" || outcome === "unanswered";
    if (hasFailed) failed++;
    if (hasFailed || outcome === "success" || outcome === "partial") known++;
  }
  const measures: Keyed[] = [];
  if (known > 0)
    measures.push(measure("failures", "Requests that failed", { kind: "share", hits: failed, total: known }, "worse"));
  if (latencies.length > 0)
    measures.push(measure("latency", "Median time to reply", { kind: "durations", seconds: latencies }, "worse"));
  return measures;
}

function radioMeasures({ capture }: Analysis, device: Device): Keyed[] {
  const { unicasts, retries } = device;
  // Retries come in runs, so they count by the frames that were tried, not by the tries.
  const total = unicasts - retries;
  const polling = device.hasActedAsChild ? pollIntervalOf(capture, device) : undefined;
  const measures: Keyed[] = [];
  if (total > 0) {
    const hits = (total * retries) / unicasts;
    measures.push(measure("retries", "Frames that were MAC retries", { kind: "share", hits, total }, "worse"));
  }
  if (polling)
    measures.push(
      measure("polling", "Poll interval", { kind: "interval", seconds: polling.interval, count: polling.count }),
    );
  return measures;
}

function reportMeasures(
  { endpoint, cluster, attribute, entry, label, reports, config }: Series,
  seconds: number,
): Keyed[] {
  const key = `${endpoint} ${cluster.id} ${attribute.id} ${entry}`;
  const name = `${printable(label)}${endpoint === 1 ? "" : ` on endpoint ${endpoint}`}`;
  const measures: Keyed[] = [];
  if (reports > 0 && seconds > 0)
    measures.push(
      measure(
        "reporting",
        `Reports of ${name}`,
        { kind: "rate", count: reports, seconds },
        undefined,
        `reports ${key}`,
      ),
    );
  if (config)
    measures.push(
      measure(
        "reporting",
        `Reporting of ${name}`,
        { kind: "text", text: describeConfig(config) },
        undefined,
        `config ${key}`,
      ),
    );
  return measures;
}

function joinMeasures(join: Procedure): Keyed[] {
  const { outcome } = join.result();
  if (outcome === "open") return [];
  const [topic, title] = join.kind === "join" ? (["join", "Join"] as const) : (["rejoin", "Rejoin"] as const);
  const completed: Sample = { kind: "share", hits: Number(outcome === "complete"), total: 1 };
  const steps = Object.entries(join.marks)
    .flatMap(([step, mark]) => (mark && mark.frame >= join.firstFrame ? { name: join.steps[step], ...mark } : []))
    .sort((a, b) => a.frame - b.frame);
  return [
    measure(topic, `${title}s completed`, completed, "better"),
    // From the start, since the step before may be another in the other capture.
    ...steps
      .slice(1)
      .map(({ name, at }) =>
        measure(topic, `${title}: time to "${name}"`, { kind: "durations", seconds: [at - join.began] }, "worse"),
      ),
  ];
}
