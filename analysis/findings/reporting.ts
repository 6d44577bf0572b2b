// Devices that do not report as they were told to.
import { describe } from "../../dissectors/layout/meaning.ts";
import { counted, describeDuration, describeInterval } from "../../dissectors/notation.ts";
import type { Analysis } from "../analysis.ts";
import { Trait } from "../messages/messages.ts";
import { endOfConfig, LapseKind, lateAfter, type Overdue, UNCHANGED_RUN } from "../reporting/lapses.ts";
import { describeConfig, isPeriodic, REPORTING_OFF, type ReportingConfig, type Series } from "../reporting/series.ts";
import { firstAbove, nextAfter } from "../store/table.ts";
import { clusterLabel } from "../transactions/subjects.ts";
import type { Account } from "./accounts.ts";
import { type Explanation, type Lead, listRule, type Rule } from "./finding.ts";
import { REPORT_BELOW_CHANGE, REPORT_OVERDUE, REPORT_TOO_SOON, REPORTING_NOT_BOUND } from "./kinds.ts";

/** Seconds after a set-up by which a hub that binds second has done so. */
const BINDING_TIME = 60;

const agreed = (config: ReportingConfig): string =>
  `In frame ${config.responseFrame ?? config.frame} it ${config.state === "read-back" ? "said that it reports" : "agreed to report"} ${describeConfig(config)}.`;

/** Why a report was late, as far as the device's other frames tell. */
type Absence = "silent" | "rejoined" | "unheard" | "late" | "stopped";

function absenceIn({ capture, activities }: Analysis, overdue: Overdue): Absence {
  const { series, from, to, length, endsInReport, due, dueTime, skipped } = overdue;
  const { lastHeard, announcements } = activities.of(series.device);
  const lastTime = capture.timeOf(lastHeard);
  if (!endsInReport && (lastTime < dueTime || capture.timeOf(to) - lastTime > length / 2)) return "silent";
  // Its counter runs on while it has no parent, so skips do not point to the sniffer then.
  if ((nextAfter(announcements, from) ?? to) < to) return "rejoined";
  if (skipped >= due) return "unheard";
  return endsInReport ? "late" : "stopped";
}

export function overdueRule(analysis: Analysis): Rule {
  return listRule(analysis.reporting.overdue(), (overdue) => {
    const { series, from, to, endsInReport } = overdue;
    const absence = absenceIn(analysis, overdue);
    return {
      kind: REPORT_OVERDUE,
      severity: absence === "unheard" ? "note" : "warning",
      frame: endsInReport ? to : from,
      device: series.device,
      // A device that is away misses the reports of all its attributes for one reason.
      group: absence === "silent" || absence === "rejoined" ? absence : `${series.id} ${absence}`,
      explain: () => explainOverdue(analysis, overdue, absence),
    };
  });
}

function explainOverdue({ capture, activities }: Analysis, overdue: Overdue, absence: Absence): Explanation {
  const { series, config, from, to, length, endsInReport, skipped } = overdue;
  const { lastHeard, announcements } = activities.of(series.device);
  const rejoin = absence === "rejoined" ? nextAfter(announcements, from) : undefined;
  const accounts: Record<Absence, Account> = {
    silent: {
      advice: "It has fallen silent: check its battery or power, and its link.",
      evidence: `Nothing was heard from it after frame ${lastHeard}, while other traffic went on.`,
    },
    rejoined: {
      advice: endsInReport
        ? "It had lost its parent or its power: put a router near it, and check its battery."
        : "It may have lost its set-up when it restarted or rejoined: bind and configure it again.",
      evidence: `It announced itself again in frame ${rejoin}.`,
    },
    unheard: {
      advice: "The sniffer may have missed the reports; move it closer to be sure.",
      evidence: `Its APS counter skips ${counted(skipped, "message")} in that time.`,
    },
    late: {
      advice: "It lost its link for a while, or does not keep to its set-up.",
      evidence: `Its APS counter shows ${skipped === 0 ? "no message" : `only ${counted(skipped, "message")}`} that the sniffer missed.`,
    },
    stopped: {
      advice: "It is still on the network, so bind and configure it again.",
      evidence: `It was still heard in frame ${lastHeard}.`,
    },
  };
  const { advice, evidence } = accounts[absence];
  const related = new Set([config.frame, from, rejoin ?? from, endsInReport ? to : lastHeard]);
  related.delete(endsInReport ? to : from);
  return {
    related: [...related],
    message: `No report of ${series.label} was heard from ${capture.labelOf(series.device)} for ${describeDuration(length)}, though one is due every ${describeInterval(config.maxInterval)}. ${advice}`,
    evidence: `${agreed(config)} ${evidence}`,
  };
}

export function earlyReportRule(analysis: Analysis): Rule {
  const { reporting, activities, pauses } = analysis;
  const { lapses } = reporting;
  const judge = (row: number): Lead | undefined => {
    const [kind, from, to] = [lapses.kind[row], lapses.from[row], lapses.to[row]];
    if (kind === LapseKind.late) return undefined;
    const series = reporting.series[lapses.series[row]];
    const config = series.configs[lapses.config[row]];
    const device = activities.of(series.device);
    // A device that restarts reports at once.
    const hasRestarted = (nextAfter(device.announcements, from) ?? to) < to;
    if (hasRestarted || endOfConfig(analysis, series, config) < to || pauses.listenedUntil(from) < to) return undefined;
    const isAboutChange = kind === LapseKind.belowChange || kind === LapseKind.unchanged;
    // The value may have moved and come back in a report that was not heard.
    if (isAboutChange && device.messageSkips.between(from, to) > 0) return undefined;
    return {
      kind: isAboutChange ? REPORT_BELOW_CHANGE : REPORT_TOO_SOON,
      severity: isAboutChange ? "note" : "warning",
      frame: to,
      device: series.device,
      group: `${series.id} ${kind}`,
      explain: () => ({
        related: [config.frame, from],
        message: describeEarly(analysis, row, series, config),
        evidence: `${agreed(config)}${kind === LapseKind.whileOff ? "" : ` The report before is frame ${from}, and this is no retry or repeat of it.`}`,
      }),
    };
  };
  return { count: lapses.count, judge };
}

function describeEarly({ capture, reporting }: Analysis, row: number, series: Series, config: ReportingConfig): string {
  const { lapses } = reporting;
  const [from, to] = [lapses.from[row], lapses.to[row]];
  const gap = describeDuration(capture.timeOf(to) - capture.timeOf(from));
  const reported = `${capture.labelOf(series.device)} reported ${series.label}`;
  const valueIn = (frame: number): string => {
    const item = reporting.itemIn(series, frame);
    return item === undefined ? "no value" : describe(item);
  };
  const onItsOwn = "Its firmware reports on its own: look for a vendor's setting or an update.";
  switch (lapses.kind[row]) {
    case LapseKind.whileOff:
      return `${reported} with reporting turned off. ${onItsOwn}`;
    case LapseKind.tooSoon:
      return `${reported} again after ${gap}, though the minimum interval is ${describeInterval(config.minInterval)}. ${onItsOwn}`;
    case LapseKind.belowChange:
      return `${reported} as ${valueIn(to)}, ${gap} after ${valueIn(from)}: less than the reportable change of ${config.change ? describe(config.change) : 0}. Its firmware ignores the threshold; a longer minimum interval may quieten it.`;
    default:
      return `${reported} as ${valueIn(to)} more than ${UNCHANGED_RUN} times in a row, the last ${gap} apart. Its firmware takes no change for a change, or the minimum interval for its period: raise either.`;
  }
}

/** Once for each cluster of which nothing was reported. */
export function unboundRule(analysis: Analysis): Rule {
  const { reporting, capture } = analysis;
  const keyOf = ({ device, endpoint, cluster }: Series): string => `${device.id} ${endpoint} ${cluster.id}`;
  const settled = new Set(reporting.series.filter(({ reports }) => reports > 0).map(keyOf));
  const unbound = reporting.series.filter((series) => {
    if (settled.has(keyOf(series)) || !seemsUnbound(analysis, series)) return false;
    settled.add(keyOf(series));
    return true;
  });
  return listRule(unbound, (series) => {
    const config = series.inForce as ReportingConfig;
    const joined = joinBefore(analysis, series, config);
    return {
      kind: REPORTING_NOT_BOUND,
      severity: "warning",
      frame: config.frame,
      device: series.device,
      group: "",
      explain: () => ({
        related: [joined ?? [], config.responseFrame ?? []].flat(),
        message: `${capture.labelOf(series.device)} was set up to report ${series.label}, but no binding and no report was heard. Reports go only to bound targets: bind ${clusterLabel(series.cluster)} on endpoint ${series.endpoint} to the hub.`,
        evidence: `${agreed(config)} ${joined === undefined ? "A binding may be older than the capture, but then a report would have come." : `It started afresh in frame ${joined}, so it has no older binding.`}`,
      }),
    };
  });
}

function joinBefore({ activities }: Analysis, series: Series, config: ReportingConfig): number | undefined {
  const { resets } = activities.of(series.device);
  return resets[firstAbove(resets, config.frame) - 1];
}

function seemsUnbound(analysis: Analysis, series: Series): boolean {
  const { bindings, capture, pauses, messages, folding, activities, reporting } = analysis;
  const config = series.inForce;
  if (config?.state !== "accepted" || config.maxInterval === REPORTING_OFF) return false;
  if (messages.is(folding.messageOf(config.frame), Trait.logged)) return false;
  // A refused binding has a finding of its own.
  if (bindings.of(series.device, series.endpoint, series.cluster.id).length > 0) return false;
  if (reporting.unheardReports(series).length > 0) return false;
  const leave = nextAfter(activities.of(series.device).leaves, config.frame) ?? Number.POSITIVE_INFINITY;
  const end = Math.min(pauses.listenedUntil(config.frame), endOfConfig(analysis, series, config), leave);
  const waited = capture.timeOf(end) - capture.timeOf(config.frame);
  if (isPeriodic(config) && waited > lateAfter(config.maxInterval)) return true;
  const joined = joinBefore(analysis, series, config);
  // A Bind that the sniffer missed would show as a skip, for the response.
  return (
    joined !== undefined &&
    waited > BINDING_TIME &&
    activities.of(series.device).messageSkips.between(joined, end) === 0
  );
}
