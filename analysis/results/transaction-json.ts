// A transaction as the command line, the window and the library give it.

import { ClusterId, General } from "../../dissectors/ids.ts";
import { childOf } from "../../dissectors/layout/item.ts";
import { describe } from "../../dissectors/layout/meaning.ts";
import { hex16 } from "../../dissectors/notation.ts";
import { type NamedJson, timeJson, type ValueJson, valueJson } from "../../dissectors/output/json.ts";
import { summarise } from "../../dissectors/output/summary.ts";
import { ABSENT, type Packet } from "../../dissectors/packet.ts";
import type { Analysis } from "../analysis.ts";
import type { Copy } from "../messages/folding.ts";
import { Trait } from "../messages/messages.ts";
import type { Outcome } from "../transactions/outcomes.ts";
import { REACHES, type Reach } from "../transactions/reach.ts";
import type { AttributeOutcome } from "../transactions/results.ts";
import { type AttributeResult, statusName } from "../transactions/results.ts";

/** One frame that carried a message, from radio to radio. */
export interface HopJson {
  frame: number;
  time: number;
  from: string;
  to: string;
  copy: Copy;
  macAck: number | null;
}

export interface MessageJson {
  source: string;
  summary: string;
  /** The radios that were heard to pass it on, in order, and the last that it was sent to. */
  path: string[];
  hops: HopJson[];
  apsAckFrames: number[];
}

export interface VerdictJson extends NamedJson {
  verdict: AttributeOutcome;
  status?: NamedJson;
  /** What was read, or was to be written. */
  value?: ValueJson;
  text?: string;
}

export interface TransactionJson {
  source: string;
  /** For a group, its id. */
  destination: string;
  cluster: NamedJson;
  command: NamedJson;
  requestFrames: number[];
  responseFrames: number[];
  outcome: Outcome;
  latencyMs: number | null;
  time: number;
  protocol: "zcl" | "zdp";
  delivery: "unicast" | "group" | "broadcast";
  sequence: number;
  sourceEndpoint: number;
  destinationEndpoint: number | null;
  status?: NamedJson;
  /** How far an unanswered request got. */
  reach?: Reach;
  attributes?: VerdictJson[];
  /** The first frame of the earlier message that this one repeats. */
  repeatOf?: number;
  notes: string[];
  request: MessageJson;
  responses: MessageJson[];
  /** Default Responses to the responses. */
  followUps?: MessageJson[];
}

const sequenceOf = ({ protocol, zcl, zdp }: Packet): number => (protocol === "zdp" ? zdp.sequence : zcl.sequence);

export function transactionJson(analysis: Analysis, id: number): TransactionJson {
  const { capture, messages, transactions } = analysis;
  const subject = transactions.subject(id);
  const packet = capture.packet(messages.content[id]);
  const { source, destination } = packet.nwk;
  const { group, sourceEndpoint, destinationEndpoint } = packet.aps;
  const sequence = sequenceOf(packet);
  const latency = transactions.latency(id);
  const status = transactions.status(id);
  const verdicts = transactions.verdicts(id);
  const replies = transactions.replies(id);
  const followUps = replies.flatMap((reply) => transactions.replies(reply));
  const repeated = messages.repeatOf[id];
  return {
    source: hex16(source),
    destination: hex16(group === ABSENT ? destination : group),
    cluster: subject.cluster,
    command: subject.command,
    requestFrames: transactions.requestFrames(id),
    responseFrames: transactions.responseFrames(id),
    outcome: transactions.outcome(id),
    latencyMs: Number.isNaN(latency) ? null : Math.round(latency * 1e4) / 10,
    time: timeJson(capture.timeOf(transactions.frame(id))),
    protocol: subject.protocol,
    delivery: group !== ABSENT ? "group" : messages.is(id, Trait.multicast) ? "broadcast" : "unicast",
    sequence,
    sourceEndpoint,
    destinationEndpoint: destinationEndpoint === ABSENT ? null : destinationEndpoint,
    status: status === undefined ? undefined : { id: status, name: statusName(status, subject.protocol) ?? null },
    reach: transactions.reach(id),
    attributes: verdicts.length === 0 ? undefined : verdicts.map(verdictJson),
    repeatOf: repeated === 0 ? undefined : messages.firstFrame[repeated],
    notes: notesOn(analysis, id, sequence),
    request: messageJson(analysis, id),
    responses: replies.map((reply) => messageJson(analysis, reply)),
    followUps: followUps.length === 0 ? undefined : followUps.map((reply) => messageJson(analysis, reply)),
  };
}

function messageJson({ capture, folding, messages }: Analysis, message: number): MessageJson {
  const hops = folding.framesOf(message).map((frame): HopJson => {
    const { mac, time } = capture.packet(frame);
    return {
      frame,
      time: timeJson(time),
      from: mac.sourceIeee ?? hex16(mac.source & 0xffff),
      to: mac.destinationIeee ?? hex16(mac.destination & 0xffff),
      copy: folding.copyOf(frame),
      macAck: folding.macAckOf(frame) || null,
    };
  });
  const packet = capture.packet(messages.content[message]);
  return {
    source: hex16(packet.nwk.source),
    summary: summarise(packet),
    path: [...new Set([...hops.map(({ from }) => from), hops[hops.length - 1].to])],
    hops,
    apsAckFrames: folding.apsAcksOf(message),
  };
}

function verdictJson({ asked, answered, verdict, status }: AttributeResult): VerdictJson {
  const id = childOf(asked, "id");
  const value = childOf(answered, "value") ?? childOf(asked, "value");
  return {
    id: Number(id?.raw),
    name: id?.name ?? null,
    verdict,
    status: status === undefined ? undefined : { id: status, name: statusName(status) ?? null },
    value: value && valueJson(value),
    text: value && describe(value),
  };
}

/** What is irregular about the answer. */
function notesOn({ capture, messages, transactions }: Analysis, id: number, sequence: number): string[] {
  const answer = transactions.answer(id);
  if (answer === 0 || messages.is(id, Trait.zdp)) return [];
  const notes: string[] = [];
  if (messages.is(id, Trait.toClient) === messages.is(answer, Trait.toClient))
    notes.push("The reply's direction bit is the same as the request's, where it should be the opposite");
  if (sequenceOf(capture.packet(messages.content[answer])) !== sequence)
    notes.push("The reply has a sequence number of its own, not the request's");
  const isDefault = transactions.subject(answer).general === General.defaultResponse;
  // A client that gives up a download is rightly answered so.
  const hasOwnResponse = transactions.subject(id).responses.length > 0 && messages.cluster[id] !== ClusterId.ota;
  if (isDefault && hasOwnResponse && transactions.status(id) === 0)
    notes.push("A Default Response came in place of the command's own response");
  return notes;
}

/** What came of a transaction, in a few words. */
export function describeOutcome({ outcome, reach, status, attributes, responses, delivery }: TransactionJson): string {
  if (reach !== undefined) return REACHES[reach];
  if (delivery !== "unicast" && responses.length > 0) {
    const devices = new Set(responses.map(({ source }) => source)).size;
    return `answered by ${devices === 1 ? responses[0].source : `${devices} devices`}`;
  }
  if (outcome === "open") return "the capture ends, pauses or would not show a reply";
  if (status === undefined) return "";
  if (attributes === undefined) return status.id === 0 ? "" : (status.name ?? `status ${status.id}`);
  return attributes
    .map(({ id, name, verdict, status, text }) => {
      const label = name ?? hex16(id);
      if (verdict === "failure") return `${label}: ${status?.name ?? `status ${status?.id}`}`;
      if (verdict !== "success") return `${label}: ${verdict.replace("-", " ")}`;
      return text === undefined ? "" : `${label} ${text}`;
    })
    .filter((text) => text !== "")
    .join(", ");
}
