// What a summary says, as plain text and numbers. `html.ts` and `markdown.ts` only lay it out, and escape all of it.
import type { Analysis } from "../../analysis/analysis.ts";
import type { Device } from "../../analysis/devices/device.ts";
import { Topology } from "../../analysis/devices/topology.ts";
import { findingsAbout } from "../../analysis/results/device-diagnosis.ts";
import { summariseDevice } from "../../analysis/results/device-summary.ts";
import {
  type Cause,
  chosenFindings,
  type Diagnosis,
  diagnose,
  ownCauses,
  type Verdict,
} from "../../analysis/results/diagnosis.ts";
import {
  causeHeadline,
  devicesText,
  momentText,
  neighboursText,
  nothingToJudge,
  scopeOf,
  verdictSentences,
} from "../../analysis/results/diagnosis-text.ts";
import { type Lane, lanesOf } from "../../analysis/results/lanes.ts";
import { deviceStatistics } from "../../analysis/results/transaction-statistics.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { counted, describeDuration, grouped, hex16, printable } from "../../dissectors/notation.ts";
import type { Severity } from "../../dissectors/problem.ts";
import { version } from "../../package.json";
import { type Diagram, diagramOf } from "./cause-diagram.ts";
import { type LaneChart, laneChartOf } from "./lane-chart.ts";
import { safeCopyOf } from "./safe-copy.ts";

export interface SummaryOptions {
  /** The capture's, with no folder. */
  name: string;
  anonymise: boolean;
  device?: Device;
  /** The PAN ids that the user named as their own. */
  networks?: readonly number[];
  /** Keeps the findings whose frame passes. */
  passes?: (frame: number) => boolean;
}

export interface CauseLine {
  severity: Severity;
  headline: string;
  code: string;
  moments: string;
}

export interface SpeltCause extends CauseLine {
  what: string;
  advice: string;
  evidence: string;
  /** Empty when it explains nothing else. */
  explains: string;
  diagram: Diagram;
}

export interface DeviceTable {
  columns: { title: string; isNumber: boolean }[];
  rows: string[][];
}

export interface Summary {
  title: string;
  scope: string;
  /** One for each of the user's networks. */
  verdicts: { verdict: Verdict; sentence: string; grounds: string }[];
  /** What it is narrowed to, and what else is in earshot. */
  remarks: string[];
  causes: SpeltCause[];
  /** Those past the limit, and notes. */
  otherCauses: CauseLine[];
  /** How many more were left out even of those. */
  causesLeftOut: number;
  lanes: LaneChart | undefined;
  devices: DeviceTable;
  footer: string;
}

const SPELT_CAUSES = 50;
const LISTED_CAUSES = 100;
const MOMENTS_SHOWN = 4;
/** Sniffers with no clock count from 1970. */
const EARLIEST_REAL_TIME_S = Date.UTC(2003, 0) / 1000;

export async function summaryOf(original: Analysis, options: SummaryOptions): Promise<Summary> {
  const { anonymise, passes } = options;
  const { analysis, nodeFor, cleanText } = await safeCopyOf(original, anonymise);
  const { capture, findings } = analysis;
  const node = options.device && nodeFor(options.device);
  const networks = node ? [node.pan] : options.networks;
  const about = node && new Set(findingsAbout(analysis, node).map((id) => findings.frameOf(id)));
  const choice = { networks, passes: (frame: number) => (about?.has(frame) ?? true) && (passes?.(frame) ?? true) };
  const whole = diagnose(analysis, { networks });
  capture.namesNetworks = whole.networks.filter(({ own }) => own).length > 1;
  const causes = ownCauses(about || passes ? diagnose(analysis, choice) : whole);
  const faults = causes.filter(({ severity }) => severity !== "note");
  const spelt = (faults.length > 0 ? faults : causes).slice(0, SPELT_CAUSES);
  const others = causes.slice(spelt.length);

  const topology = new Topology(analysis);
  const members = whole.networks.flatMap(({ own, members }) => (own ? members : []));
  const concerned = new Set([node, node && topology.uplinkOf(node), ...causes.map(({ device }) => device)]);
  const devices = members.filter((device) => !node || concerned.has(device.node));
  const lanes = lanesOf(analysis, devices, chosenFindings(analysis, choice));

  const name = anonymise ? "an anonymised capture" : printable(cleanText(options.name));
  const isDated = !anonymise && capture.startTime > EARLIEST_REAL_TIME_S;
  const date = isDated
    ? [`from ${new Date(capture.startTime * 1000).toISOString().slice(0, 19).replace("T", " ")} UTC`]
    : [];
  return {
    title: node ? `${capture.labelOf(node)} in ${name}` : `Diagnosis of ${name}`,
    scope: [...date, ...scopeOf(analysis, whole)].join(" · "),
    verdicts: verdictsOf(analysis, whole, node),
    remarks: [
      node && narrowedText(capture.labelOf(node), faults.length),
      passes && "Only the findings that match a filter are listed, with their causes.",
      neighboursText(whole.networks),
    ].filter((remark) => typeof remark === "string"),
    causes: spelt.map((cause) => spell(analysis, cause)),
    otherCauses: others.slice(0, LISTED_CAUSES).map((cause) => lineOf(analysis, cause)),
    causesLeftOut: Math.max(0, others.length - LISTED_CAUSES),
    lanes: laneChartOf(analysis, lanes),
    devices: deviceTable(analysis, topology, devices, lanes),
    footer: [
      `Made by zigscope ${version}, from what one sniffer heard. Times count from the first frame. Keys and PINs were blanked`,
      anonymise ? ", and IEEE addresses, serial numbers and the owner's names for devices replaced." : ".",
    ].join(""),
  };
}

const narrowedText = (device: string, faults: number): string =>
  faults === 0
    ? `No error or warning concerns ${device}.`
    : `${counted(faults, "cause")} ${faults === 1 ? "concerns" : "concern"} ${device}. The rest of the network is left out.`;

function verdictsOf(analysis: Analysis, diagnosis: Diagnosis, node: Node | undefined): Summary["verdicts"] {
  const own = diagnosis.networks.filter((network) => network.own);
  if (own.length === 0) return [{ verdict: "unknown", sentence: nothingToJudge(analysis, diagnosis), grounds: "" }];
  return own.map((network) => {
    // Of one device's network, the verdict and what could not be checked; not the troubles of the others.
    const [sentence, ...grounds] = verdictSentences(analysis, node ? { ...network, causes: [] } : network);
    const isAboutOthers = node !== undefined && network.verdict !== "unknown";
    return { verdict: network.verdict, sentence, grounds: grounds.slice(isAboutOthers ? 1 : 0).join(" ") };
  });
}

function lineOf(analysis: Analysis, cause: Cause): CauseLine {
  const { severity, kind, ids, device } = cause;
  const moments = ids.slice(0, MOMENTS_SHOWN).map((id) => momentText(analysis, id));
  const more = ids.length > MOMENTS_SHOWN ? `, and ${grouped(ids.length - MOMENTS_SHOWN)} more` : "";
  // Its lane and its row go by its last address.
  const then = device && analysis.devices.of(device).addressAt(analysis.findings.frameOf(ids[ids.length - 1]));
  const later = device && then !== device.address ? `; its address is later ${hex16(device.address)}` : "";
  return {
    severity,
    headline: causeHeadline(analysis, cause),
    code: kind.code,
    moments: moments.join(", ") + more + later,
  };
}

function spell(analysis: Analysis, cause: Cause): SpeltCause {
  const { what, advice, evidence, frame } = analysis.findings.get(cause.example);
  const explains = cause.symptoms.map(({ kind, ids, devices }) => {
    const isItself = devices.every((device) => device === cause.device);
    return `${kind.title} (${grouped(ids.length)}${isItself ? "" : `: ${devicesText(analysis, devices)}`})`;
  });
  return {
    ...lineOf(analysis, cause),
    what: cause.ids.length > 1 ? `Frame ${frame}: ${what}` : what,
    advice,
    evidence,
    explains: explains.join("; "),
    diagram: diagramOf(analysis, cause),
  };
}

/** In the order of the lanes, and without the columns that nothing fills. */
function deviceTable(analysis: Analysis, topology: Topology, devices: Device[], lanes: Lane[]): DeviceTable {
  const laneOf = new Map(lanes.map((lane) => [lane.device, lane]));
  const answers = new Map(
    deviceStatistics(analysis, analysis.transactions.select()).map((each) => [each.device, each]),
  );
  const unit = (value: number | null | undefined, name: string): string =>
    typeof value === "number" ? `${Math.round(value)} ${name}` : "";
  const cells = [...new Set([...laneOf.keys(), ...devices])].map((device): Record<string, string> => {
    const { label, ieee, role, sleepy, manufacturer, model, name, firmware, parent, battery, ...radio } =
      summariseDevice(analysis, topology, device);
    const { requests, failureRate } = answers.get(device.node) ?? {};
    const lane = laneOf.get(device);
    return {
      Device: label,
      Findings: lane?.severity ? `${grouped(lane.findings)}\u00a0(${lane.severity})` : "",
      "IEEE address": ieee ?? "",
      Role: role === "end-device" ? (sleepy ? "sleepy" : "end\u00a0device") : (role ?? ""),
      Make: [manufacturer, name && model].filter(Boolean).join(" "),
      Firmware: firmware ?? "",
      Parent: parent?.address ?? "",
      Frames: grouped(radio.transmissions),
      Requests: requests ? grouped(requests) : "",
      Failed: unit(failureRate && 100 * failureRate, "%"),
      Retries: unit(radio.retryPercent, "%"),
      Signal: unit(radio.rssi?.mean, "dBm"),
      Polls: radio.pollInterval === null ? "" : describeDuration(radio.pollInterval),
      Battery: unit(battery?.percent, "%") || (battery?.volts ? `${battery.volts} V` : ""),
    };
  });
  const all = Object.keys(cells[0] ?? {});
  const titles = all.filter((title) => cells.some((row) => row[title] !== ""));
  return {
    columns: titles.map((title) => ({ title, isNumber: all.indexOf(title) >= all.indexOf("Frames") })),
    rows: cells.map((row) => titles.map((title) => row[title])),
  };
}
