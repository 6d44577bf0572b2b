// Default Responses, heard or owed, as rows and tallies.

import type { Analysis } from "../../../analysis/analysis.ts";
import { Trait } from "../../../analysis/messages/messages.ts";
import { defaultResponseStatistics } from "../../../analysis/results/transaction-statistics.ts";
import { Due, Result } from "../../../analysis/transactions/exchanges.ts";
import { REACHES } from "../../../analysis/transactions/reach.ts";
import { ofStatus, statusLabel } from "../../../analysis/transactions/results.ts";
import { clusterLabel, commandLabel } from "../../../analysis/transactions/subjects.ts";
import { General } from "../../../dissectors/ids.ts";
import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import { childOf } from "../../../dissectors/layout/item.ts";
import { hex8 } from "../../../dissectors/notation.ts";
import { type DeviceName, deviceName } from "../device-name.ts";
import type { SortKey } from "../sorted-ids.ts";
import { nodeLabels, receiverOf } from "../transactions/transaction-rows.ts";

/** `missing`: owed, and not heard. */
export type Answer = "success" | "error" | "missing";

/** The Default Responses that one device sent or owed on one cluster. */
export interface AnswerTally extends Record<Answer, number> {
  key: number;
  device: DeviceName;
  cluster: string;
  /** The statuses of the errors, the most frequent first. */
  errors: { label: string; count: number }[];
}

export interface AnswerRow {
  answer: Answer;
  /** The Default Response; for one that is missing, the command. */
  frame: number;
  time: number;
  device: DeviceName;
  asker: DeviceName;
  cluster: string;
  command: string;
  commandFrame: number | undefined;
  /** The status, or how far the command got. */
  text: string;
}

const keyOf = (device: Node, cluster: number): number => device.id * 0x10000 + cluster;

/** Whether a message is a Default Response, or a command that lacks one. */
export function answerOf({ messages, exchanges, transactions }: Analysis, message: number): Answer | undefined {
  if (!messages.is(message, Trait.zcl)) return undefined;
  if (exchanges.due[message] === Due.defaultResponse && transactions.outcome(message) === "unanswered")
    return "missing";
  if (exchanges.result[message] === Result.none || transactions.subject(message).general !== General.defaultResponse)
    return undefined;
  return exchanges.result[message] === Result.success ? "success" : "error";
}

export function answerRow(analysis: Analysis, message: number): AnswerRow {
  const { capture, exchanges, messages, transactions } = analysis;
  const answer = answerOf(analysis, message) as Answer;
  const isMissing = answer === "missing";
  const request = isMissing ? message : exchanges.answers[message];
  const frame = transactions.frame(message);
  const ends = [deviceName(capture, transactions.source(message)), receiverOf(analysis, message)];
  const [asker, device] = isMissing ? ends : ends.reverse();
  const named = (): string =>
    childOf(capture.packet(messages.content[message]).body(), "commandId")?.name ??
    `command ${hex8(exchanges.namedCommand[message])}`;
  return {
    answer,
    frame,
    time: capture.timeOf(frame),
    device,
    asker,
    cluster: clusterLabel(transactions.subject(message).cluster),
    command: request === 0 ? named() : commandLabel(transactions.subject(request)),
    commandFrame: request === 0 ? undefined : transactions.frame(request),
    text: isMissing
      ? `Not heard: ${REACHES[transactions.reach(message) ?? "unknown"]}`
      : statusLabel(exchanges.status[message]),
  };
}

/** The Default Response that a frame carries, acknowledges or was answered by, or the command that lacks one; else 0. */
export function answerAround(analysis: Analysis, frame: number): number {
  const own = analysis.folding.messageOf(frame);
  if (own === 0) return 0;
  return [own, ...analysis.transactions.replies(own)].find((message) => answerOf(analysis, message)) ?? 0;
}

/** The device that sent or owed it, and the one that had asked. */
function endsOf(analysis: Analysis, message: number): (Node | undefined)[] {
  const ends = [analysis.transactions.source(message), analysis.transactions.destination(message)];
  return analysis.exchanges.result[message] === Result.none ? ends.reverse() : ends;
}

export const tallyKeyOf = (analysis: Analysis, message: number): number =>
  keyOf(endsOf(analysis, message)[0] as Node, analysis.messages.cluster[message]);

/** By column id. None of them decodes a frame. */
export function answerSortKeys(analysis: Analysis): Record<string, ((message: number) => SortKey) | undefined> {
  const { capture, exchanges, transactions } = analysis;
  const label = nodeLabels(analysis);
  const isMissing = (message: number): boolean => exchanges.result[message] === Result.none;
  const command = (message: number): number => (isMissing(message) ? message : exchanges.answers[message]);
  return {
    frame: (message) => message,
    time: (message) => capture.timeOf(transactions.frame(message)),
    device: (message) => label(endsOf(analysis, message)[0]),
    asker: (message) => label(endsOf(analysis, message)[1]),
    cluster: (message) => clusterLabel(transactions.subject(message).cluster),
    command: (message) => (command(message) ? commandLabel(transactions.subject(command(message))) : undefined),
    commandFrame: (message) => command(message) || undefined,
    // Errors by their code, then those not heard, then successes.
    status: (message) =>
      isMissing(message)
        ? 0x100
        : exchanges.status[message] + (exchanges.result[message] === Result.failure ? 0 : 0x200),
  };
}

export function answerTallies(analysis: Analysis, passes: ((frame: number) => boolean) | undefined): AnswerTally[] {
  const sum = (list: { count: number }[]): number => list.reduce((total, { count }) => total + count, 0);
  return defaultResponseStatistics(analysis, passes)
    .map(({ device, cluster, statuses, missing }): AnswerTally => {
      const errors = statuses.filter(({ id }) => ofStatus(id).result === Result.failure);
      return {
        key: keyOf(device, cluster.id),
        device: deviceName(analysis.capture, device),
        cluster: clusterLabel(cluster),
        success: sum(statuses) - sum(errors),
        error: sum(errors),
        missing: missing?.count ?? 0,
        errors: errors.sort((a, b) => b.count - a.count).map(({ id, count }) => ({ label: statusLabel(id), count })),
      };
    })
    .sort((a, b) => b.error - a.error || b.missing - a.missing || b.success - a.success);
}
