import type { Analysis } from "../../analysis/analysis.ts";
import { Trait } from "../../analysis/messages/messages.ts";
import { NumberList } from "../../analysis/number-list.ts";
import { Due, Result } from "../../analysis/transactions/exchanges.ts";
import { REACHES } from "../../analysis/transactions/reach.ts";
import { ofStatus, statusLabel } from "../../analysis/transactions/results.ts";
import { defaultResponseStatistics } from "../../analysis/transactions/statistics.ts";
import { clusterLabel, commandLabel } from "../../analysis/transactions/subjects.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { childOf } from "../../dissectors/layout/item.ts";
import { hex8 } from "../../dissectors/notation.ts";
import { General } from "../../dissectors/zcl/general-commands.ts";
import { narrowingOf, perVersion } from "../views/per-version.ts";
import { receiverOf } from "../views/transaction-rows.ts";
import type { ApiContext } from "./context.ts";
import { type DeviceName, deviceName } from "./device-name.ts";
import { type Page, type PageRequest, pageOf } from "./page.ts";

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

export interface AnswerCriteria {
  /** A tally's. */
  key?: number;
  /** None means all. */
  answers: Answer[];
}

export interface DefaultResponsesApi {
  /** Those with the most errors and gaps first. */
  tallies(): AnswerTally[];
  rows(page: PageRequest, criteria: AnswerCriteria): Page<AnswerRow>;
  /** The row of a frame's Default Response, or -1, and the words of the finding on it or else on the first fault. */
  locate(frame: number | undefined, criteria: AnswerCriteria): { index: number; explanation: string | undefined };
}

const keyOf = (device: Node, cluster: number): number => device.id * 0x10000 + cluster;

/** What a message is to this view, if anything. */
function answerOf({ messages, exchanges, transactions }: Analysis, message: number): Answer | undefined {
  if (!messages.is(message, Trait.zcl)) return undefined;
  if (exchanges.due[message] === Due.defaultResponse && transactions.outcome(message) === "unanswered") return "missing";
  if (exchanges.result[message] === Result.none || transactions.subject(message).general !== General.defaultResponse)
    return undefined;
  return exchanges.result[message] === Result.success ? "success" : "error";
}

function answerRow(analysis: Analysis, message: number): AnswerRow {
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

export function defaultResponsesApi({ workspace }: ApiContext): DefaultResponsesApi {
  const wanted = perVersion(workspace, ({ key, answers }: AnswerCriteria) => {
    const { analysis, shown } = workspace;
    const { exchanges, messages, transactions } = analysis;
    const found = new NumberList();
    for (let message = 1; message <= exchanges.count; message++) {
      const answer = answerOf(analysis, message);
      if (!answer || (answers.length > 0 && !answers.includes(answer))) continue;
      const device = answer === "missing" ? (transactions.destination(message) as Node) : transactions.source(message);
      if (key !== undefined && key !== keyOf(device, messages.cluster[message])) continue;
      if (shown.has(transactions.frame(message))) found.push(message);
    }
    return found.values;
  });

  return {
    tallies: perVersion(workspace, () =>
      defaultResponseStatistics(workspace.analysis, narrowingOf(workspace))
        .map(({ device, cluster, statuses, missing }): AnswerTally => {
          const errors = statuses.filter(({ id }) => ofStatus(id).result === Result.failure);
          const sum = (list: { count: number }[]): number => list.reduce((total, { count }) => total + count, 0);
          return {
            key: keyOf(device, cluster.id),
            device: deviceName(workspace.capture, device),
            cluster: clusterLabel(cluster),
            success: sum(statuses) - sum(errors),
            error: sum(errors),
            missing: missing?.count ?? 0,
            errors: errors.sort((a, b) => b.count - a.count).map(({ id, count }) => ({ label: statusLabel(id), count })),
          };
        })
        .sort((a, b) => b.error + b.missing - a.error - a.missing || b.success - a.success),
    ),

    rows(page, criteria): Page<AnswerRow> {
      const messages = wanted(criteria);
      return pageOf(page, messages.length, (row) => answerRow(workspace.analysis, messages[row]));
    },

    locate(frame, criteria): ReturnType<DefaultResponsesApi["locate"]> {
      const { analysis } = workspace;
      const { exchanges, findings, folding, transactions } = analysis;
      const messages = wanted(criteria);
      const own = frame ? folding.messageOf(frame) : 0;
      const index = own === 0 ? -1 : Math.max(messages.indexOf(own), messages.indexOf(exchanges.answer[own]));
      const isFault = (message: number): boolean => answerOf(analysis, message) !== "success";
      const subject = index >= 0 ? messages[index] : criteria.key === undefined ? undefined : messages.find(isFault);
      const [finding] = subject ? findings.ofFrame(transactions.frame(subject)) : [];
      return { index, explanation: finding ? findings.get(finding).message : undefined };
    },
  };
}
