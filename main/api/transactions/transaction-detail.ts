import type { Analysis } from "../../../analysis/analysis.ts";
import { Trait } from "../../../analysis/messages/messages.ts";
import {
  describeOutcome,
  type TransactionJson,
  transactionJson,
  type VerdictJson,
} from "../../../analysis/results/transaction-json.ts";
import type { Outcome } from "../../../analysis/transactions/outcomes.ts";
import { statusLabel } from "../../../analysis/transactions/results.ts";
import { clusterLabel, commandLabel } from "../../../analysis/transactions/subjects.ts";
import { counted, describeDuration, hex16 } from "../../../dissectors/notation.ts";
import type { Severity } from "../../../dissectors/problem.ts";
import { type DeviceName, deviceName } from "../device-name.ts";
import { receiverOf } from "./transaction-rows.ts";

/** A step on the way from a request to its reply. It has a frame if it was heard. */
export interface Stage {
  label: string;
  frame?: number;
  tries?: number;
}

export interface AttributeVerdict {
  name: string;
  verdict: VerdictJson["verdict"];
  text: string;
}

/** All that is said of the selected transaction. */
export interface TransactionDetail {
  frame: number;
  zdp: boolean;
  outcome: Outcome;
  command: string;
  cluster: string;
  source: DeviceName;
  destination: DeviceName;
  /** What came of it, as a sentence. */
  conclusion: string;
  stages: Stage[];
  attributes: AttributeVerdict[];
  remarks: { severity: Severity; text: string }[];
}

const VERDICT_TEXTS: Record<VerdictJson["verdict"], string> = {
  success: "accepted",
  failure: "refused",
  "left-out": "left out of the response",
  undone: "not written, since another attribute was refused",
  unanswered: "no reply heard",
};

export function transactionDetail(analysis: Analysis, id: number): TransactionDetail {
  const { capture, findings, transactions } = analysis;
  const json = transactionJson(analysis, id);
  const found = findings.ofTransaction(id).map((finding) => findings.get(finding));
  return {
    frame: transactions.frame(id),
    zdp: json.protocol === "zdp",
    outcome: json.outcome,
    command: commandLabel(transactions.subject(id)),
    cluster: json.protocol === "zdp" ? "ZDP" : clusterLabel(json.cluster),
    source: deviceName(capture, transactions.source(id)),
    destination: receiverOf(analysis, id),
    conclusion: conclusionOf(analysis, id, json),
    stages: [...outwardStages(json), ...deliveryStages(analysis, id, json), ...replyStages(analysis, id, json)],
    attributes: (json.attributes ?? []).map(attributeVerdict),
    remarks: [
      ...new Map(found.map(({ severity, message }) => [message, { severity, text: message }])).values(),
      ...json.notes.map((note) => ({ severity: "note" as const, text: `${note}.` })),
    ],
  };
}

function conclusionOf({ transactions }: Analysis, id: number, json: TransactionJson): string {
  const { outcome, delivery, latencyMs, status, protocol, responses } = json;
  if (outcome === "unanswered") return `No reply heard: ${describeOutcome(json)}.`;
  if (outcome === "open") return "No reply so far, and the sniffer has not listened long enough to call it unanswered.";
  if (outcome === "no-reply-expected")
    return delivery === "unicast" ? "No reply is owed for it." : `No reply is owed for a ${delivery} message.`;
  if (delivery !== "unicast")
    return `Answered by ${counted(new Set(responses.map(({ source }) => source)).size, "device")}.`;
  const answer = transactions.answer(id);
  const after = latencyMs === null ? "" : ` after ${describeDuration(latencyMs / 1000)}`;
  const refusal = status?.id ? `: ${statusLabel(status.id, protocol)}` : "";
  const refused = transactions.refusalOfReply(id);
  const turn = refused ? ` The asker refused that reply in frame ${transactions.frame(refused)}.` : "";
  return `Answered by the ${commandLabel(transactions.subject(answer))} in frame ${transactions.frame(answer)}${after}${refusal}.${turn}`;
}

/** One for each radio that was heard to send it; a broadcast's many relays count as one. */
function outwardStages({ request, source, delivery }: TransactionJson): Stage[] {
  const radios = [...new Set(request.hops.map(({ from }) => from))];
  const stages = radios.map((radio): Stage => {
    const hops = request.hops.filter(({ from }) => from === radio);
    // Fragments are several frames, but one try.
    const isRetried = hops.some(({ copy }) => copy === "mac-retry" || copy === "aps-retry");
    const label = radio === source ? "Sent" : `Relayed by ${radio}`;
    return { label, frame: hops[0].frame, tries: isRetried ? hops.length : undefined };
  });
  if (delivery === "unicast" || stages.length <= 2) return stages;
  return [stages[0], { label: `Relayed by ${stages.length - 1} routers`, frame: stages[1].frame }];
}

function deliveryStages(
  { folding, messages }: Analysis,
  id: number,
  { request, destination }: TransactionJson,
): Stage[] {
  if (messages.is(id, Trait.multicast | Trait.logged)) return [];
  const lastHop = request.hops.filter(({ to }) => to === destination);
  const macAck = lastHop.find((hop) => hop.macAck !== null)?.macAck ?? undefined;
  const stages: Stage[] = [];
  if (lastHop.length === 0) stages.push({ label: "Last hop" });
  else if (folding.hearsMacAcks) stages.push({ label: "MAC ack", frame: macAck });
  if (messages.is(id, Trait.wantsApsAck)) stages.push({ label: "APS ack", frame: request.apsAckFrames[0] });
  return stages;
}

function replyStages({ transactions }: Analysis, id: number, { outcome }: TransactionJson): Stage[] {
  if (outcome === "no-reply-expected") return [];
  const answer = transactions.answer(id);
  return [{ label: "Reply", frame: answer === 0 ? undefined : transactions.frame(answer) }];
}

function attributeVerdict({ id, name, verdict, status, text }: VerdictJson): AttributeVerdict {
  const said = status?.id ? statusLabel(status.id) : VERDICT_TEXTS[verdict];
  const label = name ?? hex16(id);
  if (text === undefined) return { name: label, verdict, text: said };
  return { name: label, verdict, text: verdict === "success" ? text : `${text}: ${said}` };
}
