// The answer to "is it well, and if not, why?": a verdict on each network, and its causes with their symptoms.

import { COORDINATOR } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import type { Severity } from "../../dissectors/output/json-types.ts";
import type { Analysis } from "../analysis.ts";
import type { Network } from "../devices/network.ts";
import type { HeardNetwork } from "../devices/networks.ts";
import { heardNetworks } from "../devices/networks.ts";
import { SEVERITIES } from "../findings/findings.ts";
import type { FindingKind } from "../findings/rule.ts";
import { addToGroup, groupBy } from "../store/group-by.ts";

/** Worst first. */
export const VERDICTS = ["failing", "degraded", "unknown", "healthy"] as const;
export type Verdict = (typeof VERDICTS)[number];

/** Findings of one kind that a cause explains. */
export interface Symptoms {
  kind: FindingKind;
  /** The worst among them. */
  severity: Severity;
  ids: number[];
  devices: Node[];
}

/** The findings of one kind about one device that no other finding explains. */
export interface Cause {
  /** The same for as long as the capture grows. */
  key: string;
  kind: FindingKind;
  /** The worst of its own and its symptoms'. */
  severity: Severity;
  device: Node | undefined;
  /** In order of time. */
  ids: number[];
  /** The one to spell out: the worst, then the one that explains most. */
  example: number;
  /** How long they lasted in all; undefined for events. */
  seconds: number | undefined;
  /** Whether one of them lasts to the end of the capture. */
  isOngoing: boolean;
  /** Also those that follow from other symptoms. The worst first. */
  symptoms: Symptoms[];
}

export interface NetworkDiagnosis extends HeardNetwork {
  verdict: Verdict;
  /** Worst first. */
  causes: Cause[];
  /** The share of its NWK frames whose payload can be read, from 0 to 1. */
  readableShare: number;
}

export interface Diagnosis {
  /** The user's own first. */
  networks: NetworkDiagnosis[];
  /** Causes on no network that was heard, such as a touchlink that failed. They count as the user's. */
  elsewhere: Cause[];
}

export interface DiagnosisOptions {
  /** The PAN ids that the user named as their own. */
  networks?: readonly number[];
  /** Codes to leave out, with all that they explain. */
  ignore?: readonly string[];
  /** Keeps the findings whose frame passes, and their causes. */
  passes?: (frame: number) => boolean;
}

/** A network with no fault counts as healthy only if this share of its frames, and so many, could be read. */
export const READABLE_SHARE = 0.5;
const READABLE_FRAMES = 3;
/** It is failing when this share of its devices is in lasting trouble. */
const FAILING_SHARE = 0.5;

const rank = (severity: Severity): number => SEVERITIES.indexOf(severity);
export const worseOf = (a: Severity, b: Severity): Severity => (rank(a) <= rank(b) ? a : b);

/** The ids that count under these options, in order of time. */
export function chosenFindings({ findings }: Analysis, { ignore = [], passes }: DiagnosisOptions): number[] {
  const isIgnored = (id: number | undefined): boolean =>
    id !== undefined && (ignore.includes(findings.groupOf(id).kind.code) || isIgnored(findings.causeOf(id)));
  return Array.from(findings.ids).filter((id) => (passes?.(findings.frameOf(id)) ?? true) && !isIgnored(id));
}

export function diagnose(analysis: Analysis, options: DiagnosisOptions = {}): Diagnosis {
  const { findings } = analysis;
  const heard = heardNetworks(analysis.devices, options.networks ?? []);
  const causesOn = new Map<Network | undefined, Cause[]>([
    [undefined, []],
    ...heard.map(({ network }): [Network, Cause[]] => [network, []]),
  ]);
  for (const cause of causesOf(analysis, chosenFindings(analysis, options))) {
    const { network, kind } = findings.groupOf(cause.example);
    (causesOn.get(kind.isOffNetwork ? undefined : network) ?? causesOn.get(undefined))?.push(cause);
  }
  const networks = heard.map((each): NetworkDiagnosis => {
    const { readableFrames, nwkFrames } = each.network;
    const [causes, readableShare] = [causesOn.get(each.network) ?? [], readableFrames / Math.max(1, nwkFrames)];
    return { ...each, causes, readableShare, verdict: verdictOn(analysis, each, causes, readableShare) };
  });
  return { networks, elsewhere: causesOn.get(undefined) ?? [] };
}

/** The causes on the user's own networks and on none, worst first. */
export const ownCauses = ({ networks, elsewhere }: Diagnosis): Cause[] =>
  [...networks.flatMap(({ own, causes }) => (own ? causes : [])), ...elsewhere].sort(
    (a, b) => rank(a.severity) - rank(b.severity),
  );

/** Every finding that a cause stands for. */
export const findingsUnder = ({ ids, symptoms }: Cause): number[] => [...ids, ...symptoms.flatMap((each) => each.ids)];

/** The seconds for which a state lasted, up to the end of the capture; undefined for an event. */
export function durationOf({ findings, capture, pauses }: Analysis, id: number): number | undefined {
  const end = findings.endFrameOf(id);
  return (
    end && Math.max(0, capture.timeOf(Math.min(end, pauses.lastFrame)) - capture.timeOf(findings.frameOf(id)) || 0)
  );
}

/** Spans that overlap, as the two directions of a poor link do, count once. The ids must be in order of time. */
function coveredSeconds(analysis: Analysis, ids: number[]): number | undefined {
  const { capture, findings, pauses } = analysis;
  let total: number | undefined;
  let coveredTo = 0;
  for (const id of ids) {
    const end = findings.endFrameOf(id);
    if (end === undefined) continue;
    const [from, to] = [Math.max(coveredTo, findings.frameOf(id)), Math.min(end, pauses.lastFrame)];
    total = (total ?? 0) + (to > from ? Math.max(0, capture.timeOf(to) - capture.timeOf(from) || 0) : 0);
    coveredTo = Math.max(coveredTo, to);
  }
  return total;
}

function causesOf(analysis: Analysis, chosen: number[]): Cause[] {
  const { findings } = analysis;
  const explained = new Map<number, number[]>();
  for (const id of chosen) {
    const root = findings.rootOf(id);
    if (!explained.has(root)) explained.set(root, []);
    if (root !== id) explained.get(root)?.push(id);
  }
  const severityOf = (root: number): Severity =>
    (explained.get(root) ?? []).reduce(
      (worst, id) => worseOf(worst, findings.groupOf(id).severity),
      findings.groupOf(root).severity,
    );

  const alike = new Map<string, number[]>();
  for (const root of [...explained.keys()].sort((a, b) => a - b)) {
    const { kind, device, network, key: groupKey } = findings.groupOf(root);
    // A kind with a headline can speak for all its occurrences; others only for those that say the same.
    const key = kind.headline
      ? `${kind.code} ${kind.isOfNetwork ? "" : device?.id} ${network?.id} ${severityOf(root) === "note"}`
      : `${groupKey} ${severityOf(root)}`;
    addToGroup(alike, key, root);
  }
  const weightOf = (root: number): number => explained.get(root)?.length ?? 0;
  const causes = Array.from(alike, ([key, ids]): Cause => {
    const { kind, device } = findings.groupOf(ids[0]);
    const example = ids.reduce((best, id) =>
      (rank(severityOf(id)) - rank(severityOf(best)) || weightOf(best) - weightOf(id)) < 0 ? id : best,
    );
    return {
      key,
      kind,
      severity: severityOf(example),
      device: kind.isOfNetwork ? undefined : device,
      ids,
      example,
      seconds: coveredSeconds(analysis, ids),
      isOngoing: ids.some((id) => findings.endFrameOf(id) === Number.POSITIVE_INFINITY),
      symptoms: symptomsOf(
        analysis,
        ids.flatMap((id) => explained.get(id) ?? []).sort((a, b) => a - b),
      ),
    };
  });
  const sizes = new Map(causes.map((cause) => [cause, findingsUnder(cause).length]));
  return causes.sort((a, b) => rank(a.severity) - rank(b.severity) || (sizes.get(b) ?? 0) - (sizes.get(a) ?? 0));
}

function symptomsOf({ findings }: Analysis, ids: number[]): Symptoms[] {
  const byKind = groupBy(ids, (id) => findings.groupOf(id).kind);
  return Array.from(byKind, ([kind, ids]): Symptoms => {
    const groups = ids.map((id) => findings.groupOf(id));
    const severity = groups.map((group) => group.severity).reduce(worseOf);
    return { kind, severity, ids, devices: [...new Set(groups.flatMap(({ device }) => device ?? []))] };
  }).sort((a, b) => rank(a.severity) - rank(b.severity) || b.ids.length - a.ids.length);
}

function verdictOn(
  { findings }: Analysis,
  { network, members }: HeardNetwork,
  causes: Cause[],
  readableShare: number,
): Verdict {
  const faults = causes.filter(({ severity }) => severity !== "note");
  if (faults.length === 0)
    return readableShare >= READABLE_SHARE && network.readableFrames >= READABLE_FRAMES ? "healthy" : "unknown";
  const lasting = faults.flatMap(findingsUnder).filter((id) => {
    const { severity, kind } = findings.groupOf(id);
    return (
      severity === "error" && (findings.endFrameOf(id) === Number.POSITIVE_INFINITY || kind.code === "restart-loop")
    );
  });
  const troubled = new Set(lasting.flatMap((id) => findings.groupOf(id).device ?? []));
  const isHubDown = [...troubled].some(({ address }) => address === COORDINATOR);
  return isHubDown || troubled.size >= FAILING_SHARE * members.length ? "failing" : "degraded";
}
