import type { Analysis } from "../../../analysis/analysis.ts";
import type { Copy } from "../../../analysis/messages/folding.ts";
import { describeDuration } from "../../../analysis/results/spread.ts";
import { describeOutcome, transactionJson } from "../../../analysis/results/transaction-json.ts";
import { judgeTransfer } from "../../../analysis/results/transfer-json.ts";
import type { Outcome } from "../../../analysis/transactions/transactions.ts";
import type { Severity } from "../../../dissectors/problem.ts";
import { transferWith } from "../firmware/transfer-progress.ts";
import { PROCEDURE_TONES, TRANSFER_OUTCOMES } from "../outcome-tones.ts";
import { copiesOf, storiesWith } from "../procedures/procedure-rows.ts";
import { namesOf } from "../reporting/series-caption.ts";
import { momentsOf } from "../reporting/series-moments.ts";
import { isFollowed } from "../reporting/series-outline.ts";

/** What the analysis says of a frame, and where it says more. */
export interface FrameStory {
  view?: "transactions" | "reporting" | "findings" | "procedures" | "firmware";
  /** The frame to select there, if it is not this one. */
  at?: number;
  tone: Severity | "success";
  title: string;
  text: string;
  /** Other frames of the same matter. */
  frames: { label: string; frame: number }[];
}

export const COPY_LABELS: Record<Copy, string | undefined> = {
  first: undefined,
  "mac-retry": "retry",
  relay: "relay",
  "aps-retry": "APS retry",
  repeat: "repeat",
  damaged: "damaged copy",
};

const OUTCOMES: Record<Outcome, [FrameStory["tone"], string]> = {
  success: ["success", "succeeded"],
  partial: ["warning", "partly failed"],
  failure: ["error", "failed"],
  unanswered: ["warning", "unanswered"],
  "no-reply-expected": ["note", "no reply expected"],
  open: ["note", "still open"],
};

const MAX_FINDINGS = 4;

/** An ack, a retry or a relay leads to the frame that it is about. */
function linksToOriginal({ folding, messages }: Analysis, frame: number): FrameStory["frames"] {
  const acknowledged = folding.acknowledgedBy(frame);
  if (acknowledged) return [{ label: "ack of", frame: acknowledged }];
  const message = folding.messageOf(frame);
  if (message === 0) return [];
  if (folding.apsAcksOf(message).includes(frame)) return [{ label: "APS ack of", frame: messages.firstFrame[message] }];
  const label = COPY_LABELS[folding.copyOf(frame)];
  const first = messages.firstFrame[label === COPY_LABELS.repeat ? messages.repeatOf[message] : message];
  return label && first ? [{ label: `${label} of`, frame: first }] : [];
}

function transactionStory(analysis: Analysis, id: number, frame: number): FrameStory {
  const { transactions } = analysis;
  const json = transactionJson(analysis, id);
  const [tone, outcome] = OUTCOMES[json.outcome];
  const answer = transactions.answer(id);
  const original = linksToOriginal(analysis, frame);
  const ends = [{ label: "request", frame: transactions.frame(id) }];
  if (answer) ends.push({ label: "reply", frame: transactions.frame(answer) });
  const latency = json.latencyMs === null ? "" : `after ${describeDuration(json.latencyMs / 1000)}`;
  return {
    view: "transactions",
    tone,
    title: `${json.command.name ?? "Command"}: ${outcome}`,
    text: [latency, json.outcome === "success" ? "" : describeOutcome(json)].filter(Boolean).join(", "),
    frames: [...original, ...ends.filter((end) => end.frame !== frame && end.frame !== original[0]?.frame)],
  };
}

/** One link, however many values the frame has. */
function seriesStories(analysis: Analysis, frame: number): FrameStory[] {
  const [first, ...others] = momentsOf(analysis, frame)
    .map(({ series }) => analysis.reporting.series[series])
    .filter(isFollowed);
  if (!first) return [];
  const text = others.length > 0 ? `and ${others.length} more` : "";
  return [{ view: "reporting", tone: "note", title: `Chart of ${namesOf(first).title}`, text, frames: [] }];
}

function procedureStories(analysis: Analysis, frame: number): FrameStory[] {
  const [story] = storiesWith(analysis, frame);
  if (story === undefined) return [];
  const copies = copiesOf(analysis, frame);
  const step = Object.keys(story.marks).find((each) => copies.includes(story.marks[each]?.frame ?? 0));
  const { outcome } = story.verdict();
  const [title, text] = [`${story.title}: ${outcome}`, step ? `step “${story.steps[step]}”` : ""];
  return [{ view: "procedures", tone: PROCEDURE_TONES[outcome], title, text, frames: [] }];
}

function transferStories(analysis: Analysis, frame: number): FrameStory[] {
  const transfer = transferWith(analysis, frame);
  if (transfer === undefined) return [];
  const { tone, label } = TRANSFER_OUTCOMES[judgeTransfer(analysis.network, transfer).outcome];
  return [{ view: "firmware", tone, title: `Firmware update: ${label}`, text: "", frames: [] }];
}

export function storiesOf(analysis: Analysis, frame: number): FrameStory[] {
  if (frame > analysis.count) return [];
  const { transactions, findings } = analysis;
  const transaction = transactions.ofFrame(frame);
  const ids = new Set([...findings.ofFrame(frame), ...(transaction ? findings.ofTransaction(transaction) : [])]);
  const stories = [...ids].slice(0, MAX_FINDINGS).map((id): FrameStory => {
    const { kind, severity, frame: at } = findings.get(id);
    return { view: "findings", at, tone: severity, title: kind.title, text: "", frames: [] };
  });
  stories.push(...procedureStories(analysis, frame), ...transferStories(analysis, frame));
  stories.push(...seriesStories(analysis, frame));
  if (transaction) return [transactionStory(analysis, transaction, frame), ...stories];
  const [original] = linksToOriginal(analysis, frame);
  return original ? [{ tone: "note", title: "", text: "", frames: [original] }, ...stories] : stories;
}

/** Every frame of the transaction that this one is part of, acks included. */
export function transactionFrames({ transactions, folding, count }: Analysis, frame: number): number[] {
  const id = frame <= count ? transactions.ofFrame(frame) : 0;
  if (id === 0) return [];
  const replies = transactions.replies(id).flatMap((reply) => [reply, ...transactions.replies(reply)]);
  const carriers = [id, ...replies].flatMap((message) => [...folding.framesOf(message), ...folding.apsAcksOf(message)]);
  return [...new Set([...carriers, ...carriers.map((carrier) => folding.macAckOf(carrier))])]
    .filter(Boolean)
    .sort((a, b) => a - b);
}
