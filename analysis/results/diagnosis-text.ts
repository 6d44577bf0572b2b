// A diagnosis in plain sentences, for the command line, the window and the summary alike.
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { counted, describeDuration, grouped, hex16, spellTimes } from "../../dissectors/notation.ts";
import { ABSENT } from "../../dissectors/packet.ts";
import type { Analysis } from "../analysis.ts";
import { missedShare } from "../devices/devices.ts";
import type { Network } from "../devices/network.ts";
import type { HeardNetwork } from "../devices/networks.ts";
import type { Cause, Diagnosis, NetworkDiagnosis, Verdict } from "./diagnosis.ts";
import { durationOf, READABLE_SHARE } from "./diagnosis.ts";

const CAUSES_IN_VERDICT = 3;
const DEVICES_NAMED = 2;
/** The sniffer's losses are mentioned from this share on, if there are enough frames to tell. */
const NOTABLE_LOSS_SHARE = 0.01;
const ENOUGH_FRAMES = 300;
/** The findings that say that a message did not arrive. */
export const LOSSES = ["default-response-missing", "request-unanswered", "delivery-failed"];

export const withArticle = (text: string): string => (text.startsWith("coordinator") ? `The ${text}` : text);

export function devicesText({ capture }: Analysis, devices: readonly Node[]): string {
  const others = devices.length - DEVICES_NAMED;
  const named = devices.slice(0, DEVICES_NAMED).map((node) => capture.labelOf(node));
  return others > 0 ? `${named.join(", ")} and ${others} more` : named.join(" and ");
}

/** Lists show a device under its latest address, so one with no name needs both to be found there. */
function subjectText({ capture, devices }: Analysis, device: Node, frame: number): string {
  const label = devices.labelAt(device, frame);
  const hasMoved = devices.of(device).addressAt(frame) !== device.address;
  return hasMoved && capture.displayNameOf(device) === undefined ? `${label} (later ${hex16(device.address)})` : label;
}

/** True of every finding in it: `Lamp (0x1a2b) was silent twice, for 4 min in all`. */
export function causeHeadline(analysis: Analysis, { kind, device, ids, seconds, isOngoing }: Cause): string {
  const who = device && subjectText(analysis, device, analysis.findings.frameOf(ids[ids.length - 1]));
  const times = spellTimes(ids.length);
  if (kind.headline === undefined) return `${kind.title}${who ? `: ${who}` : ""}${ids.length > 1 ? `, ${times}` : ""}`;
  const length = seconds ? `, for ${describeDuration(seconds)}${ids.length > 1 ? " in all" : ""}` : "";
  return `${withArticle(kind.headline(who ?? "A device", times))}${length}${isOngoing ? ", up to the end of the capture" : ""}`;
}

/** `0:09:15 (frame 1205) for 10 min 45 s` */
export function momentText(analysis: Analysis, id: number): string {
  const { capture, findings, clock } = analysis;
  const frame = findings.frameOf(id);
  const seconds = durationOf(analysis, id);
  if (!clock.isRunning) return `frame ${frame}`;
  return `${clockText(capture.timeOf(frame) - capture.startTime)} (frame ${frame})${seconds ? ` for ${describeDuration(seconds)}` : ""}`;
}

/** `1:02:03` into the capture. */
export function clockText(seconds: number, precision?: "milliseconds"): string {
  const milliseconds = Math.round(1000 * Math.abs(seconds));
  const whole = Math.floor(milliseconds / 1000);
  const fraction = precision ? `.${String(milliseconds % 1000).padStart(3, "0")}` : "";
  const parts = [Math.floor(whole / 60) % 60, whole % 60].map((part) => String(part).padStart(2, "0"));
  return `${seconds < 0 ? "-" : ""}${Math.floor(whole / 3600)}:${parts.join(":")}${fraction}`;
}

/** `PAN 0x1a62`, with its channel where that is known. */
function networkLabel({ network }: HeardNetwork): string {
  if (network.isLogged) return "The gateway's network";
  const { channel } = network.current;
  return `PAN ${hex16(network.pan)}${channel === ABSENT ? "" : ` on channel ${channel}`}`;
}

const VERDICT_WORDS: Record<Verdict, string> = {
  healthy: "is healthy",
  degraded: "is degraded",
  failing: "is failing",
  unknown: "cannot be judged in full",
};

/** The verdict, then what it rests on. */
export function verdictSentences(analysis: Analysis, diagnosed: NetworkDiagnosis): string[] {
  const { verdict, members, causes } = diagnosed;
  const faults = causes.filter(({ severity }) => severity !== "note");
  const sentences = [
    `${networkLabel(diagnosed)}, with ${counted(members.length, "device")}, ${VERDICT_WORDS[verdict]}.`,
  ];
  for (const cause of faults.slice(0, CAUSES_IN_VERDICT))
    sentences.push(`${causeHeadline(analysis, cause)}${strandedText(cause)}.`);
  if (faults.length > CAUSES_IN_VERDICT)
    sentences.push(
      `There ${faults.length === CAUSES_IN_VERDICT + 1 ? "is" : "are"} ${counted(faults.length - CAUSES_IN_VERDICT, "more cause")}.`,
    );
  const lost = faults
    .flatMap(({ symptoms }) => symptoms)
    .filter(({ kind }) => LOSSES.includes(kind.code))
    .reduce((sum, { ids }) => sum + ids.length, 0);
  if (lost > 0) sentences.push(`${counted(lost, "message")} went undelivered or unanswered as a result.`);
  return [...sentences, ...limitsText(diagnosed, faults.length > 0)];
}

function strandedText({ symptoms }: Cause): string {
  const stranded = symptoms.find(({ kind }) => kind.code === "device-left-behind");
  return stranded ? `, and left ${counted(stranded.devices.length, "device")} behind` : "";
}

/** What could not be checked. */
function limitsText({ verdict, readableShare, network }: NetworkDiagnosis, hasFaults: boolean): string[] {
  if (readableShare >= READABLE_SHARE)
    return verdict === "unknown"
      ? [
          `Only ${counted(network.nwkFrames, "frame")} of its traffic ${network.nwkFrames === 1 ? "was" : "were"} heard, which is too little.`,
        ]
      : [];
  if (network.nwkFrames === 0) return ["Only its beacons and other MAC frames were heard."];
  const headers = hasFaults
    ? "Outages, restarts and links were checked from the headers."
    : "The headers show no outage, restart loop or poor link.";
  if (2 * network.cutFrames > network.nwkFrames - network.readableFrames)
    return [
      headers,
      "A snapshot length cut its frames, so commands, replies and reports could not be checked: capture whole frames.",
    ];
  const opened =
    readableShare === 0
      ? "No key opens its frames"
      : `Only ${Math.ceil(100 * readableShare)} % of its frames can be read`;
  return [headers, `${opened}, so commands, replies and reports could not be checked: give the network key.`];
}

/** Why there is no network to judge. */
export function nothingToJudge({ capture }: Analysis, { networks }: Diagnosis): string {
  if (capture.count === 0) return "The capture holds no frames, so nothing could be checked.";
  if (networks.length > 0) return "The network that was named is not in this capture, so nothing could be checked.";
  return `No Zigbee network was heard in the capture's ${counted(capture.count, "frame")}, so there is none to judge.`;
}

/** How much was heard, as short phrases. Neighbours add nothing to the shares. */
export function scopeOf(analysis: Analysis, { networks }: Diagnosis): string[] {
  const { capture, clock, transactions, pauses } = analysis;
  const own = networks.filter((each) => each.own);
  const total = (count: (network: Network) => number): number =>
    own.reduce((sum, { network }) => sum + count(network), 0);
  const cut = total(({ cutFrames }) => cutFrames);
  // A frame may be cut before its counter.
  const missed =
    total(({ nwkFrames }) => nwkFrames) < ENOUGH_FRAMES || cut > 0
      ? 0
      : missedShare(own.flatMap(({ members }) => members));
  const unread = total(({ nwkFrames, readableFrames }) => nwkFrames - readableFrames) - cut;
  return [
    `${counted(capture.count, "frame")}${clock.now >= 1 ? ` over ${describeDuration(clock.now)}` : ""}`,
    `ZCL transactions: ${grouped(transactions.select().length)}`,
    ...(missed < NOTABLE_LOSS_SHARE ? [] : [`not heard, by the counters: ${Math.round(100 * missed)} %`]),
    ...(pauses.losses.length === 0
      ? []
      : [
          `the sniffer lost frames in ${counted(pauses.losses.length, "place")}, where silence is not held against anyone`,
        ]),
    ...(unread === 0 ? [] : [`not checked for want of a key: ${grouped(unread)}`]),
    ...(cut === 0 ? [] : [`cut by a snapshot length: ${grouped(cut)}`]),
    ...(capture.count > 1 && !clock.isRunning ? ["no usable times, so no timing was checked"] : []),
  ];
}

/** The networks that are not the user's, in one sentence. */
export function neighboursText(networks: readonly HeardNetwork[]): string | undefined {
  const neighbours = networks.filter(({ own }) => !own);
  if (neighbours.length === 0) return undefined;
  const frames = neighbours.reduce((sum, { network }) => sum + network.frames, 0);
  const pans = neighbours.slice(0, CAUSES_IN_VERDICT).map(({ network }) => hex16(network.pan));
  const more = neighbours.length > pans.length ? ", …" : "";
  return `Also in earshot: ${counted(neighbours.length, "neighbouring network")} (${pans.join(", ")}${more}) with ${counted(frames, "frame")}.`;
}
