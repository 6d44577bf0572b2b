import { firstWhere } from "../../../dissectors/binary-search.ts";
import { COORDINATOR } from "../../../dissectors/ids.ts";
import { counted, describeDuration, describeInterval } from "../../../dissectors/notation.ts";
import type { Device } from "../../devices/device.ts";
import { pollRhythmOf } from "../../devices/poll-interval.ts";
import { Trait } from "../../messages/messages.ts";
import type { ReportingConfig, Series } from "../../reporting/series.ts";
import { describeAgreement, isPeriodic } from "../../reporting/series.ts";
import { firstAbove, nextAfter } from "../../store/table.ts";
import { mayHaveFaded, movedAwayAt, snifferLosses } from "../absences.ts";
import type { Explanation, Facts, FindingKind, Label, Suspect } from "../rule.ts";
import { defineRule } from "../rule.ts";
import { outOfReach } from "../suspects.ts";

const REPORT_OVERDUE: FindingKind = {
  code: "report-overdue",
  title: "Report overdue",
  severity: { warning: "the device did not report", note: "the sniffer may have missed the reports" },
  cause:
    "No report was heard for well over the maximum interval that the device accepted. It lost power or its parent, lost its binding or set-up, or does not keep to them.",
  cure: "If nothing else is heard from it, check its battery and its link. If it is still heard, bind and configure it again.",
};

const LATE_S = 10;
/** In seconds. Timers drift, and a report may wait for a retry or a route. */
export const lateAfter = (maxInterval: number): number => 1.25 * maxInterval + LATE_S;
const MOST_MISSED_REPORTS = 2;
/** A run of missed reports that is likelier than this, at the rate at which the sniffer misses frames, proves nothing. */
const CHANCE_PROBABILITY = 0.0002;

/** A span without a report. */
interface Silence {
  series: Series;
  config: ReportingConfig;
  from: number;
  to: number;
}

export interface Overdue extends Silence {
  /** When the report was due, and the length of the silence up to `to`, in seconds. */
  dueTime: number;
  length: number;
  /** Whether a report ends it. */
  endsInReport: boolean;
  /** How many reports were due in it, and how many of the device's messages the sniffer missed. */
  due: number;
  skipped: number;
}

/** The spans in which a report was due and not heard, in order within each series. */
export function overdueReports(facts: Facts): Overdue[] {
  const { capture, reporting, messages, folding, pauses } = facts;
  const overdue: Overdue[] = [];
  const add = (series: Series, config: ReportingConfig, from: number, to: number): void => {
    if (!isPeriodic(config) || !(capture.timeOf(to) - capture.timeOf(from) > lateAfter(config.maxInterval))) return;
    // A log does not show when the coordinator was not running.
    if (messages.is(folding.messageOf(from), Trait.logged)) return;
    const found = overdueIn(facts, { series, config, from, to });
    if (found) overdue.push(found);
  };
  for (const series of reporting.series) {
    const { intervals, configs, inForce } = series;
    for (let row = 1; row <= intervals.count; row++)
      add(series, configs[intervals.config[row]], intervals.from[row], intervals.to[row]);
    if (inForce) add(series, inForce, series.silentSince, pauses.lastFrame);
  }
  return overdue;
}

/** A silence counts only as far as the sniffer listened, the device stayed, and its frames could be read. */
function overdueIn(facts: Facts, silence: Silence): Overdue | undefined {
  const { capture, devices, pauses, reporting } = facts;
  const { series, config, from } = silence;
  const device = devices.of(series.device);
  const unheardReport = nextAfter(reporting.unheardReports(series), from);
  const to = Math.min(
    silence.to,
    unheardReport ?? silence.to,
    pauses.listenedUntil(from),
    reporting.endOf(series, config),
    nextAfter(device.leaves, from) ?? silence.to,
    nextAfter(device.undecrypted, from) ?? silence.to,
    Math.max(from, movedAwayAt(device)),
  );
  const length = capture.timeOf(to) - capture.timeOf(from);
  if (!isPeriodic(config) || !(length > lateAfter(config.maxInterval))) return undefined;

  const { frame, count } = series.points;
  const endsInReport = to === unheardReport || frame[firstAbove(frame, to - 1, 1, count + 1)] === to;
  const periods = length / config.maxInterval;
  const due = Math.max(1, endsInReport ? Math.round(periods) - 1 : Math.floor(periods));
  const skipped = device.messageSkips.between(from, to);
  // A lost report or two, with the device's own counter to show that it did send something, is the sniffer's fault.
  if (skipped >= due && due <= MOST_MISSED_REPORTS) return undefined;
  return {
    series,
    config,
    from,
    to,
    dueTime: capture.timeOf(from) + config.maxInterval,
    length,
    endsInReport,
    due,
    skipped,
  };
}

/** Why a report was late, as far as the device's other frames tell. */
type Absence = "silent" | "rejoined" | "unheard" | "unsure" | "late" | "stopped";

function absenceIn(facts: Facts, overdue: Overdue, missedShare: number): Absence {
  const { capture, devices } = facts;
  const { series, from, to, length, endsInReport, due, dueTime, skipped } = overdue;
  const device = devices.of(series.device);
  const { lastHeard, announcements } = device;
  const lastTime = capture.timeOf(lastHeard);
  if (!endsInReport && (lastTime < dueTime || capture.timeOf(to) - lastTime > length / 2))
    return mayHaveFaded(facts, device) ? "unsure" : "silent";
  // Its counter runs on while it has no parent, so skips do not point to the sniffer then.
  if ((nextAfter(announcements, from) ?? to) < to) return "rejoined";
  if (skipped >= due) return "unheard";
  if (endsInReport && device.messageSkips.lastFrame >= to) return "late";
  if (missedShare ** unprovenMisses(facts, device, overdue) > CHANCE_PROBABILITY) return "unsure";
  return endsInReport ? "late" : "stopped";
}

/**
 * How many reports in a row the sniffer would have had to miss while it heard the device. Infinite where a later
 * message's APS counter shows that it missed none.
 */
function unprovenMisses({ capture }: Facts, device: Device, overdue: Overdue): number {
  const { messageSkips, timeline, linkStatuses } = device;
  const { from, to, config, skipped } = overdue;
  const periodsTo = (frame: number): number =>
    Math.floor((capture.timeOf(Math.min(frame, to)) - capture.timeOf(from) - LATE_S) / config.maxInterval);
  if (periodsTo(messageSkips.lastFrame) > skipped) return Number.POSITIVE_INFINITY;
  // A gap in its Link Status frames or its polls may be a time out of the sniffer's range.
  const hasRhythm = linkStatuses.length > 0 || pollRhythmOf(capture, device) !== undefined;
  const unheardUntil = Math.max(from, messageSkips.lastFrame, (hasRhythm && timeline.gaps.at(-1)?.to) || 0);
  return Math.max(0, periodsTo(to) - Math.max(0, periodsTo(unheardUntil)));
}

export default defineRule("reporting", [REPORT_OVERDUE], (facts) => {
  const missedShareOf = snifferLosses(facts);
  return overdueReports(facts).map((overdue) => {
    const { series, from, to, endsInReport } = overdue;
    const absence = absenceIn(facts, overdue, missedShareOf(facts.devices.of(series.device)));
    return {
      kind: REPORT_OVERDUE,
      severity: absence === "unheard" || absence === "unsure" ? "note" : "warning",
      frame: endsInReport ? to : from,
      device: series.device,
      // A device that is away misses the reports of all its attributes for one reason.
      group: absence === "silent" || absence === "rejoined" ? absence : `${series.id} ${absence}`,
      suspects: suspectsOf(facts, overdue),
      explain: (label) => explainOverdue(facts, label, overdue, absence),
    };
  });
});

/** The device, its parent or the hub may have been out of reach when the report was due. */
function suspectsOf({ capture, devices }: Facts, { series, config, from, to, dueTime }: Overdue): Suspect[] {
  const { node, timeline, role } = devices.of(series.device);
  const hub = capture.knowledge.nodes.at(node.pan, COORDINATOR, from);
  const due = firstWhere(from, to, (frame) => capture.timeOf(frame) >= dueTime);
  const nextDue = firstWhere(from, to, (frame) => capture.timeOf(frame) >= dueTime + config.maxInterval);
  return [
    ...outOfReach([node, timeline.parentAt(due), hub], due, due),
    // The sniffer may have missed the last report before an outage.
    ...outOfReach([node, timeline.parentAt(nextDue)], nextDue, nextDue),
    { codes: ["device-restarted"], devices: [node], from, to },
    // A child that lost its parent may be slow to look for it again.
    {
      codes: ["device-silent", "restart-loop"],
      devices: [role === "end-device" ? timeline.parentAt(from) : undefined],
      from,
      to: due,
    },
  ];
}

function explainOverdue({ devices }: Facts, label: Label, overdue: Overdue, absence: Absence): Explanation {
  const { series, config, from, to, length, endsInReport, skipped } = overdue;
  const { lastHeard, announcements } = devices.of(series.device);
  const rejoin = absence === "rejoined" ? nextAfter(announcements, from) : undefined;
  const reasons: Record<Absence, Pick<Required<Explanation>, "advice" | "evidence">> = {
    silent: {
      advice: "It has fallen silent: check its battery or power, and its link.",
      evidence: `Nothing was heard from it after frame ${lastHeard}, while other traffic went on.`,
    },
    rejoined: {
      advice: endsInReport
        ? "It was off the network for a while, and the capture does not show why."
        : "It may have lost its set-up when it restarted or rejoined: bind and configure it again.",
      evidence: `It announced itself again in frame ${rejoin}.`,
    },
    unheard: {
      advice: "The sniffer may have missed the reports; move it closer to be sure.",
      evidence: `Its APS counter skips ${counted(skipped, "message")} in that time.`,
    },
    unsure: {
      advice: "The sniffer may have missed the reports; move it closer to be sure.",
      evidence: "No later message of it shows whether it sent them, and the sniffer does not hear all that it sends.",
    },
    late: {
      advice: "Nothing shows it to have been out of reach, so it does not keep to its configuration.",
      evidence: `Its APS counter shows ${skipped === 0 ? "no message" : `only ${counted(skipped, "message")}`} that the sniffer missed.`,
    },
    stopped: {
      advice: "It is still on the network, so bind and configure it again.",
      evidence: `It was still heard in frame ${lastHeard}.`,
    },
  };
  const { advice, evidence } = reasons[absence];
  const related = new Set([config.frame, from, rejoin ?? from, endsInReport ? to : lastHeard]);
  related.delete(endsInReport ? to : from);
  return {
    related: [...related],
    what: `No report of ${series.label} was heard from ${label(series.device)} for ${describeDuration(length)}, though one is due every ${describeInterval(config.maxInterval)}.`,
    advice,
    evidence: `${describeAgreement(config)} ${evidence}`,
  };
}
