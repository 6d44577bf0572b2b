import type { Analysis } from "../../../analysis/analysis.ts";
import { describeOutcome, transactionJson } from "../../../analysis/results/transaction-json.ts";
import type { Outcome } from "../../../analysis/transactions/outcomes.ts";
import { clusterLabel, commandLabel } from "../../../analysis/transactions/subjects.ts";
import { COORDINATOR } from "../../../dissectors/ids.ts";
import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import { type DeviceName, deviceName } from "../device-name.ts";
import { endsOf } from "../packets/ends.ts";
import type { SortKey } from "../sorted-ids.ts";

export interface TransactionRow {
  frame: number;
  time: number;
  source: DeviceName;
  destination: DeviceName;
  /** Which end a narrow table names: the one that is not the coordinator. */
  farEnd: "source" | "destination";
  cluster: string;
  command: string;
  request: string;
  outcome: Outcome;
  /** What came of it, in a few words. */
  result: string;
  replyFrame: number | undefined;
  latencyMs: number | undefined;
  requestFrames: number[];
  responseFrames: number[];
}

const WORST_FIRST: Outcome[] = ["failure", "unanswered", "partial", "open", "success", "no-reply-expected"];

/** The receiver of a message, which may be a group or a broadcast address. */
export function receiverOf({ capture, transactions }: Analysis, message: number): DeviceName {
  const node = transactions.destination(message);
  if (node) return deviceName(capture, node);
  const { address = "", name } = endsOf(capture.packet(transactions.frame(message)), capture).destination ?? {};
  return address.startsWith("group ") ? { name: "group", address: address.slice("group ".length) } : { name, address };
}

const farEndOf = ({ transactions }: Analysis, id: number): TransactionRow["farEnd"] =>
  transactions.destination(id)?.address === COORDINATOR ? "source" : "destination";

export function transactionRow(analysis: Analysis, id: number): TransactionRow {
  const { capture, transactions } = analysis;
  const json = transactionJson(analysis, id);
  const answer = transactions.answer(id);
  return {
    frame: transactions.frame(id),
    time: json.time,
    source: deviceName(capture, transactions.source(id)),
    destination: receiverOf(analysis, id),
    farEnd: farEndOf(analysis, id),
    cluster: clusterLabel(json.cluster),
    command: commandLabel(transactions.subject(id)),
    request: json.request.summary,
    outcome: json.outcome,
    result: [describeOutcome(json), ...json.notes].filter(Boolean).join(". "),
    replyFrame: answer === 0 ? undefined : transactions.frame(answer),
    latencyMs: json.latencyMs ?? undefined,
    requestFrames: json.requestFrames,
    responseFrames: json.responseFrames,
  };
}

/** Makes each device's label once, however many rows are sorted by it. */
export function nodeLabels({ capture }: Analysis): (node: Node | undefined) => string | undefined {
  const labels: string[] = [];
  return (node) => {
    if (node) labels[node.id] ??= capture.labelOf(node);
    return node && labels[node.id];
  };
}

/** By column id. None of them decodes a frame. */
export function transactionSortKeys(analysis: Analysis): Record<string, ((id: number) => SortKey) | undefined> {
  const { capture, transactions } = analysis;
  const label = nodeLabels(analysis);
  return {
    frame: (id) => id,
    time: (id) => capture.timeOf(transactions.frame(id)),
    source: (id) => label(transactions.source(id)),
    destination: (id) => label(transactions.destination(id)),
    device: (id) => label(transactions[farEndOf(analysis, id)](id)),
    cluster: (id) => clusterLabel(transactions.subject(id).cluster),
    request: (id) => commandLabel(transactions.subject(id)),
    outcome: (id) => WORST_FIRST.indexOf(transactions.outcome(id)),
    reply: (id) => transactions.answer(id) || undefined,
    latency: (id) => transactions.latency(id),
  };
}
