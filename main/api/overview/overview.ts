import { SEVERITIES } from "../../../analysis/findings/findings.ts";
import type { Cause, Verdict } from "../../../analysis/results/diagnosis.ts";
import { ownCauses, VERDICTS } from "../../../analysis/results/diagnosis.ts";
import {
  causeHeadline,
  devicesText,
  neighboursText,
  nothingToJudge,
  scopeOf,
  verdictSentences,
  withArticle,
} from "../../../analysis/results/diagnosis-text.ts";
import type { Lane } from "../../../analysis/results/lanes.ts";
import { hex16 } from "../../../dissectors/notation.ts";
import type { Severity } from "../../../dissectors/output/json-types.ts";
import type { NetworkChoice } from "../../workspace/network-choice.ts";
import type { TimeSpan } from "../../workspace/state.ts";
import type { ApiContext } from "../context.ts";
import type { DeviceName } from "../device-name.ts";
import { deviceName } from "../device-name.ts";
import type { LaneRow } from "./lane-rows.ts";
import { laneRow } from "./lane-rows.ts";

export interface SymptomsRow {
  title: string;
  severity: Severity;
  count: number;
  devices: string;
  /** Of the first. */
  frame: number;
}

export interface CauseRow {
  key: string;
  severity: Severity;
  headline: string;
  /** Of the occurrence that stands for all. */
  frame: number;
  time: number;
  what: string;
  advice: string;
  evidence: string;
  symptoms: SymptomsRow[];
}

export interface Overview {
  /** One for each chosen network: the verdict, then its grounds. */
  verdicts: { verdict: Verdict; sentences: string[] }[];
  /** Set when there is no network to judge, and no frame is waiting to be analysed. */
  nothing: string | undefined;
  /** Errors and warnings, worst first; how many more there are, and how many notes. */
  causes: CauseRow[];
  moreCauses: number;
  notes: number;
  troubled: { device: DeviceName; severity: Severity; text: string }[];
  scope: string[];
  /** From 0 to 1; undefined when nothing was sent that could be. */
  readableShare: number | undefined;
  neighbours: string | undefined;
}

export interface NetworkOption {
  id: number;
  pan: string;
  own: boolean;
  devices: number;
}

export interface OverviewApi {
  overview(): Overview;
  /** The causes that are about one device, or of which it suffers. */
  causesOf(device: number): CauseRow[];
  /** For every device of the chosen networks, or for one. */
  lanes(buckets: number, device: number | undefined): { span: TimeSpan; lanes: LaneRow[]; more: number } | undefined;
  networks(): { choice: NetworkChoice; options: NetworkOption[] };
  chooseNetwork(choice: NetworkChoice): void;
}

const MOST_CAUSES = 30;
const MOST_VERDICTS = 3;
const MOST_TROUBLED = 5;
const MOST_LANES = 500;
const MOST_BUCKETS = 2000;

export function overviewApi({ workspace, diagnosis, lanes }: ApiContext): OverviewApi {
  function causeRow(cause: Cause): CauseRow {
    const { analysis, capture } = workspace;
    const { frame, what, advice, evidence } = analysis.findings.get(cause.example, true);
    return {
      key: cause.key,
      severity: cause.severity,
      headline: causeHeadline(analysis, cause),
      frame,
      time: capture.timeOf(frame),
      what: withArticle(what),
      advice,
      evidence,
      symptoms: cause.symptoms.map(({ kind, severity, ids, devices }) => ({
        title: kind.title,
        severity,
        count: ids.length,
        devices: devicesText(analysis, devices),
        frame: analysis.findings.frameOf(ids[0]),
      })),
    };
  }

  function troubleText(lane: Lane, faults: Cause[]): string {
    const titles = faults.flatMap(({ kind, device, symptoms }) => [
      ...(device === lane.device.node ? [kind] : []),
      ...symptoms.flatMap((each) =>
        each.kind.code === "device-left-behind" && each.devices.includes(lane.device.node) ? each.kind : [],
      ),
    ]);
    return [...new Set(titles)].map(({ title }) => title).join(" · ");
  }

  return {
    overview(): Overview {
      const { analysis, capture, networks } = workspace;
      const diagnosed = diagnosis();
      const own = diagnosed.networks.filter((network) => network.own);
      const all = ownCauses(diagnosed);
      const faults = all.filter(({ severity }) => severity !== "note");
      const total = (count: "nwkFrames" | "readableFrames"): number =>
        own.reduce((sum, { network }) => sum + network[count], 0);
      const worstFirst = [...own].sort((a, b) => VERDICTS.indexOf(a.verdict) - VERDICTS.indexOf(b.verdict));
      return {
        verdicts: worstFirst
          .slice(0, MOST_VERDICTS)
          .map((network) => ({ verdict: network.verdict, sentences: verdictSentences(analysis, network) })),
        nothing: own.length === 0 && analysis.count === capture.count ? nothingToJudge(analysis, diagnosed) : undefined,
        causes: faults.slice(0, MOST_CAUSES).map(causeRow),
        moreCauses: Math.max(0, faults.length - MOST_CAUSES),
        notes: all.slice(faults.length).reduce((sum, { ids }) => sum + ids.length, 0),
        troubled: lanes()
          .filter(({ severity }) => severity !== undefined)
          .sort(
            (a, b) =>
              SEVERITIES.indexOf(a.severity as Severity) - SEVERITIES.indexOf(b.severity as Severity) ||
              b.findings - a.findings,
          )
          .slice(0, MOST_TROUBLED)
          .map((lane) => ({
            device: deviceName(capture, lane.device.node),
            severity: lane.severity as Severity,
            text: troubleText(lane, faults),
          }))
          .filter(({ text }) => text !== ""),
        scope: scopeOf(analysis, diagnosed),
        readableShare: total("nwkFrames") === 0 ? undefined : total("readableFrames") / total("nwkFrames"),
        neighbours: networks.choice === "own" ? neighboursText(diagnosed.networks) : undefined,
      };
    },

    causesOf: (device) =>
      ownCauses(diagnosis())
        .filter(
          (cause) =>
            cause.device?.id === device ||
            cause.symptoms.some(({ devices }) => devices.some(({ id }) => id === device)),
        )
        .filter(({ severity }) => severity !== "note")
        .slice(0, MOST_CAUSES)
        .map(causeRow),

    lanes(wanted, device): ReturnType<OverviewApi["lanes"]> {
      const span = workspace.shown.span ?? workspace.feed?.extent;
      if (!span) return undefined;
      const buckets = Math.max(1, Math.min(MOST_BUCKETS, Math.floor(wanted)));
      const chosen = lanes().filter((lane) => device === undefined || lane.device.node.id === device);
      const rows = chosen.slice(0, MOST_LANES).map((lane) => laneRow(workspace.capture, lane, span, buckets));
      return { span, lanes: rows, more: chosen.length - rows.length };
    },

    networks: () => ({
      choice: workspace.networks.choice,
      options: workspace.networks.heard.map(({ network, own, members }) => ({
        id: network.id,
        pan: hex16(network.pan),
        own,
        devices: members.length,
      })),
    }),

    chooseNetwork: (choice) => workspace.chooseNetwork(choice),
  };
}
