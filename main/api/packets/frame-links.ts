import type { Analysis } from "../../../analysis/analysis.ts";
import type { Copy } from "../../../analysis/messages/folding.ts";
import { transferResult } from "../../../analysis/ota/transfer-result.ts";
import { describeOutcome, transactionJson } from "../../../analysis/results/transaction-json.ts";
import type { Outcome } from "../../../analysis/transactions/outcomes.ts";
import { describeDuration } from "../../../dissectors/notation.ts";
import type { Severity } from "../../../dissectors/problem.ts";
import { transferWith } from "../firmware/transfer-progress.ts";
import { PROCEDURE_TONES, TRANSFER_OUTCOMES } from "../outcome-tones.ts";
import { copiesOf, proceduresWith } from "../procedures/procedure-rows.ts";
import { namesOf } from "../reporting/series-caption.ts";
import { momentsOf } from "../reporting/series-moments.ts";
import { isFollowed } from "../reporting/series-outline.ts";

/** What the analysis says of a frame, and where it says more. */
export interface FrameLink {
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
  duplicate: "duplicate",
};

const OUTCOMES: Record<Outcome, [FrameLink["tone"], string]> = {
  success: ["success", "succeeded"],
  partial: ["warning", "partly failed"],
  failure: ["error", "failed"],
  unanswered: ["warning", "unanswered"],
  "no-reply-expected": ["note", "no reply expected"],
  open: ["note", "still open"],
};

const MAX_FINDINGS = 4;

/** Trouble is put into words, as this frame's own step may have gone well. */
const isTrouble = (tone: FrameLink["tone"]): boolean => tone === "error" || tone === "warning";

/** An ack, a retry or a relay leads to the frame that it is about. */
function linksToOriginal({ folding, messages }: Analysis, frame: number): FrameLink["frames"] {
  const acknowledged = folding.acknowledgedBy(frame);
  if (acknowledged) return [{ label: "ack of", frame: acknowledged }];
  const message = folding.messageOf(frame);
  if (message === 0) return [];
  if (folding.apsAcksOf(message).includes(frame)) return [{ label: "APS ack of", frame: messages.firstFrame[message] }];
  const label = COPY_LABELS[folding.copyOf(frame)];
  const first = messages.firstFrame[label === COPY_LABELS.repeat ? messages.repeatOf[message] : message];
  return label && first ? [{ label: `${label} of`, frame: first }] : [];
}

function transactionLink(analysis: Analysis, id: number, frame: number): FrameLink {
  const { transactions } = analysis;
  const json = transactionJson(analysis, id);
  const [tone, outcome] = OUTCOMES[json.outcome];
  const answer = transactions.answer(id);
  const original = linksToOriginal(analysis, frame);
  const ends = [{ label: "request", frame: transactions.frame(id) }];
  if (answer) ends.push({ label: "reply", frame: transactions.frame(answer) });
  const refusal = transactions.refusalOfReply(id);
  if (refusal) ends.push({ label: "refusal", frame: transactions.frame(refusal) });
  const latency = json.latencyMs === null ? "" : `after ${describeDuration(json.latencyMs / 1000)}`;
  return {
    view: "transactions",
    tone,
    title: `${json.command.name ?? "Command"}: ${outcome}`,
    text: [
      latency,
      json.outcome === "success" ? "" : describeOutcome(json),
      refusal && "but the asker refused the reply",
    ]
      .filter(Boolean)
      .join(", "),
    frames: [...original, ...ends.filter((end) => end.frame !== frame && end.frame !== original[0]?.frame)],
  };
}

/** One link, however many values the frame has. */
function seriesLinks(analysis: Analysis, frame: number): FrameLink[] {
  const [first, ...others] = momentsOf(analysis, frame)
    .map(({ series }) => analysis.reporting.series[series])
    .filter(isFollowed);
  if (!first) return [];
  const text = others.length > 0 ? `and ${others.length} more` : "";
  return [{ view: "reporting", tone: "note", title: `Chart of ${namesOf(first).title}`, text, frames: [] }];
}

function procedureLinks(analysis: Analysis, frame: number): FrameLink[] {
  const [procedure] = proceduresWith(analysis, frame);
  if (procedure === undefined) return [];
  const copies = copiesOf(analysis, frame);
  const step = Object.keys(procedure.marks).find((each) => copies.includes(procedure.marks[each]?.frame ?? 0));
  const { outcome, summary } = procedure.result();
  const [title, text] = [`${procedure.title}: ${outcome}`, step ? `step “${procedure.steps[step]}”` : ""];
  const tone = PROCEDURE_TONES[outcome];
  const why = isTrouble(tone) ? summary : "";
  return [{ view: "procedures", tone, title, text: [text, why].filter(Boolean).join(". "), frames: [] }];
}

function transferLinks(analysis: Analysis, frame: number): FrameLink[] {
  const transfer = transferWith(analysis, frame);
  if (transfer === undefined) return [];
  const { outcome, summary } = transferResult(analysis, transfer);
  const { tone, label } = TRANSFER_OUTCOMES[outcome];
  return [
    { view: "firmware", tone, title: `Firmware update: ${label}`, text: isTrouble(tone) ? summary : "", frames: [] },
  ];
}

export function linksOf(analysis: Analysis, frame: number): FrameLink[] {
  if (frame > analysis.count) return [];
  const { transactions, findings } = analysis;
  const transaction = transactions.ofFrame(frame);
  const ids = new Set([...findings.ofFrame(frame), ...(transaction ? findings.ofTransaction(transaction) : [])]);
  const links = [...ids].slice(0, MAX_FINDINGS).map((id): FrameLink => {
    const { kind, severity, frame: at, what } = findings.get(id);
    return { view: "findings", at, tone: severity, title: kind.title, text: what, frames: [] };
  });
  links.push(...procedureLinks(analysis, frame), ...transferLinks(analysis, frame));
  links.push(...seriesLinks(analysis, frame));
  if (transaction) return [transactionLink(analysis, transaction, frame), ...links];
  const [original] = linksToOriginal(analysis, frame);
  return original ? [{ tone: "note", title: "", text: "", frames: [original] }, ...links] : links;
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
