import { Trait } from "../../messages/messages.ts";
import { isListedAsBound } from "../../reporting/listed-configs.ts";
import type { ReportingConfig, Series } from "../../reporting/series.ts";
import { describeAgreement, isPeriodic, REPORTING_OFF } from "../../reporting/series.ts";
import { firstAbove, nextAfter } from "../../store/table.ts";
import { clusterLabel } from "../../transactions/subjects.ts";
import type { Facts, FindingKind } from "../rule.ts";
import { defineRule } from "../rule.ts";
import { lateAfter } from "./report-overdue.ts";

const REPORTING_NOT_BOUND: FindingKind = {
  code: "reporting-not-bound",
  title: "Reporting configured with no binding heard",
  severity: "warning",
  cause:
    "A device accepted a reporting set-up, but no binding for that cluster and no report was heard. Reports go only to bound targets.",
  cure: "Bind the cluster on that endpoint to the hub. In most hubs, reconfiguring the device does so.",
};

/** A hub that binds after it configures has done so within this. */
const BINDING_TIME_S = 60;

/** Once for each cluster of which nothing was reported. */
export default defineRule("reporting", [REPORTING_NOT_BOUND], (facts) => {
  const { reporting } = facts;
  const keyOf = ({ device, endpoint, cluster }: Series): string => `${device.id} ${endpoint} ${cluster.id}`;
  const settled = new Set(reporting.series.filter(({ reports }) => reports > 0).map(keyOf));
  const unbound = reporting.series.filter((series) => {
    if (settled.has(keyOf(series)) || !seemsUnbound(facts, series)) return false;
    settled.add(keyOf(series));
    return true;
  });
  return unbound.map((series) => {
    const config = series.inForce as ReportingConfig;
    const joined = joinBefore(facts, series, config);
    return {
      kind: REPORTING_NOT_BOUND,
      severity: "warning",
      frame: config.frame,
      device: series.device,
      explain: (label) => ({
        related: [joined ?? [], config.responseFrame ?? []].flat(),
        what: `${label(series.device)} was set up to report ${series.label}, but no binding and no report was heard.`,
        advice: `Reports go only to bound targets: bind ${clusterLabel(series.cluster)} on endpoint ${series.endpoint} to the hub.`,
        evidence: `${describeAgreement(config)} ${joined === undefined ? "A binding may be older than the capture, but then a report would have come." : `It started afresh in frame ${joined}, so it has no older binding.`}`,
      }),
    };
  });
});

function joinBefore({ devices }: Facts, series: Series, config: ReportingConfig): number | undefined {
  const { resets } = devices.of(series.device);
  return resets[firstAbove(resets, config.frame) - 1];
}

function seemsUnbound(facts: Facts, series: Series): boolean {
  const { bindings, capture, pauses, messages, folding, devices, reporting } = facts;
  const config = series.inForce;
  if (config?.state !== "accepted" || config.maxInterval === REPORTING_OFF) return false;
  if (messages.is(folding.messageOf(config.frame), Trait.logged)) return false;
  // A refused binding has a finding of its own.
  if (bindings.of(series.device, series.endpoint, series.cluster.id).length > 0) return false;
  if (isListedAsBound(series.device, series.endpoint, series.cluster.id)) return false;
  if (reporting.unheardReports(series).length > 0) return false;
  const leave = nextAfter(devices.of(series.device).leaves, config.frame) ?? Number.POSITIVE_INFINITY;
  const end = Math.min(pauses.listenedUntil(config.frame), facts.reporting.endOf(series, config), leave);
  const waited = capture.timeOf(end) - capture.timeOf(config.frame);
  if (isPeriodic(config) && waited > lateAfter(config.maxInterval)) return true;
  const joined = joinBefore(facts, series, config);
  // A Bind that the sniffer missed would show as a skip, for the response.
  return (
    joined !== undefined && waited > BINDING_TIME_S && devices.of(series.device).messageSkips.between(joined, end) === 0
  );
}
