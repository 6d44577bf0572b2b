// Reports that come sooner than their configuration allows.

import { describe } from "../../../dissectors/layout/meaning.ts";
import { describeDuration, describeInterval } from "../../../dissectors/notation.ts";
import type { ReportingConfig, Series } from "../../reporting/series.ts";
import { describeAgreement, IntervalTrait, isDefault, isPeriodic, REPORTING_OFF } from "../../reporting/series.ts";
import { nextAfter } from "../../store/table.ts";
import type { Explanation, Facts, FindingKind, Label } from "../rule.ts";
import { defineRule } from "../rule.ts";

const REPORT_TOO_SOON: FindingKind = {
  code: "report-too-soon",
  title: "Report too soon",
  severity: "warning",
  cause:
    "Two reports came well within the minimum interval, or one came with reporting turned off. The firmware reports on its own, apart from its set-up.",
  cure: "Look for a vendor's setting or newer firmware, or have the hub drop the surplus.",
};

const REPORT_BELOW_CHANGE: FindingKind = {
  code: "report-below-change",
  title: "Report without the configured change",
  severity: "note",
  cause:
    "A report came before the maximum interval although the value had not moved by the reportable change, or keeps coming with no change at all. The firmware ignores the threshold, or takes the minimum interval for its period.",
  cure: "Raise the minimum interval, and give a reportable change above 0.",
};

/** In seconds. Timers drift, and the report before may have been held up. */
const earlyBefore = (interval: number): number => 0.8 * interval - 0.5;
/** So many early reports of one value in a row are no coincidence. */
const UNCHANGED_REPORTS = 5;
/** A device heeds a new configuration within this. */
const HEEDING_TIME_S = 2;
const ONLY_ON_ITS_OWN = "Its firmware reports on its own: look for a vendor's setting or an update.";

interface Violation {
  how: "while-off" | "too-soon" | "below-change" | "unchanged";
  series: Series;
  config: ReportingConfig;
  /** The report before, or the frame that turned reporting off; and the report that came early. */
  from: number;
  to: number;
}

const isAboutChange = (how: Violation["how"]): boolean => how === "below-change" || how === "unchanged";

export default defineRule("reporting", [REPORT_TOO_SOON, REPORT_BELOW_CHANGE], function* (facts) {
  if (!facts.clock.isRunning) return;
  for (const series of facts.reporting.series) {
    for (const violation of violationsIn(facts, series)) {
      if (isExcused(facts, violation)) continue;
      const { how, config, to } = violation;
      yield {
        kind: isAboutChange(how) ? REPORT_BELOW_CHANGE : REPORT_TOO_SOON,
        severity: isAboutChange(how) ? "note" : "warning",
        frame: to,
        device: series.device,
        group: `${series.id} ${how}`,
        // What a device makes of a malformed configuration cannot be told from its response.
        suspects: [{ codes: ["malformed-request"], from: config.frame, to: config.frame }],
        explain: (label) => explain(facts, label, violation),
      };
    }
  }
});

function* violationsIn({ capture, clock }: Facts, series: Series): Iterable<Violation> {
  const { intervals, configs } = series;
  let unchangedRun = 0;
  for (let row = 1; row <= intervals.count; row++) {
    const traits = intervals.traits[row];
    if (!(traits & IntervalTrait.endsInReport)) continue;
    const config = configs[intervals.config[row]];
    const to = intervals.to[row];
    unchangedRun = intervals.change[row] === 0 ? unchangedRun + 1 : 0;
    // Devices send along whatever else they have when one attribute is due.
    if (traits & IntervalTrait.bundled || isDefault(config)) continue;
    if (config.maxInterval === REPORTING_OFF) {
      const from = config.responseFrame ?? config.frame;
      if (capture.timeOf(to) - capture.timeOf(from) > HEEDING_TIME_S)
        yield { how: "while-off", series, config, from, to };
    } else if (traits & IntervalTrait.beginsWithReport) {
      const from = intervals.from[row];
      const gap = capture.timeOf(to) - capture.timeOf(from);
      if (isPeriodic(config) && gap >= 0.5 * config.maxInterval) unchangedRun = 0;
      const how = howEarly(config, clock.isCoarse ? gap + 1 : gap, intervals.change[row], unchangedRun);
      // After a command, a value may have moved and come back, as a lamp's level does when it is switched.
      if (how && !(isAboutChange(how) && traits & IntervalTrait.commanded)) yield { how, series, config, from, to };
    }
  }
}

function howEarly(config: ReportingConfig, gap: number, moved: number, run: number): Violation["how"] | undefined {
  if (gap < earlyBefore(config.minInterval)) return "too-soon";
  if (isPeriodic(config) && gap >= earlyBefore(config.maxInterval)) return undefined;
  const change = Math.abs(Number(config.change?.raw ?? 0));
  if (change > 0) return moved < change * (1 - 1e-6) ? "below-change" : undefined;
  return run >= UNCHANGED_REPORTS ? "unchanged" : undefined;
}

function isExcused({ devices, reporting, pauses }: Facts, { how, series, config, from, to }: Violation): boolean {
  const device = devices.of(series.device);
  // A device that restarts reports at once.
  const hasRestarted =
    (nextAfter(device.announcements, from) ?? to) < to ||
    (device.timeline.restartAfter(from)?.frame ?? Number.POSITIVE_INFINITY) <= to;
  if (!pauses.isInOrder(from, to)) return true;
  if (hasRestarted || reporting.endOf(series, config) < to || pauses.listenedUntil(from) < to) return true;
  // The value may have moved and come back in a report that was not heard.
  return isAboutChange(how) && device.messageSkips.between(from, to) > 0;
}

function explain(
  { capture, reporting }: Facts,
  label: Label,
  { how, series, config, from, to }: Violation,
): Explanation {
  const gap = describeDuration(capture.timeOf(to) - capture.timeOf(from));
  const reported = `${label(series.device)} reported ${series.label}`;
  const valueIn = (frame: number): string => {
    const item = reporting.itemIn(series, frame);
    return item === undefined ? "no value" : describe(item);
  };
  const before =
    how === "while-off" ? "" : ` The report before is frame ${from}, and this is no retry or repeat of it.`;
  const proof = { related: [config.frame, from], evidence: `${describeAgreement(config)}${before}` };
  switch (how) {
    case "while-off":
      return { ...proof, what: `${reported} with reporting turned off.`, advice: ONLY_ON_ITS_OWN };
    case "too-soon": {
      const what = `${reported} again after ${gap}, though the minimum interval is ${describeInterval(config.minInterval)}.`;
      return { ...proof, what, advice: ONLY_ON_ITS_OWN };
    }
    case "below-change":
      return {
        ...proof,
        what: `${reported} as ${valueIn(to)}, ${gap} after ${valueIn(from)}: less than the reportable change of ${config.change ? describe(config.change) : 0}.`,
        advice: "Its firmware ignores the threshold; a longer minimum interval may quieten it.",
      };
    default:
      return {
        ...proof,
        what: `${reported} as ${valueIn(to)} more than ${UNCHANGED_REPORTS} times in a row, the last ${gap} apart.`,
        advice: "Its firmware takes no change for a change, or the minimum interval for its period: raise either.",
      };
  }
}
