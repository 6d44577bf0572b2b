// The frames behind a cause, as the rows of a sequence diagram.
import type { Analysis } from "../../analysis/analysis.ts";
import { type DeviceRef, receiverOf, senderOf } from "../../analysis/devices/device-ref.ts";
import { type Cause, durationOf } from "../../analysis/results/diagnosis.ts";
import { clockText } from "../../analysis/results/diagnosis-text.ts";
import { describeDuration } from "../../dissectors/notation.ts";
import { summarise } from "../../dissectors/output/summary.ts";
import type { DeviceName } from "../api/device-name.ts";
import { SequenceDiagram } from "../api/transactions/sequence-diagram.ts";

export interface DiagramRow {
  /** `silence` stands where a reply is lacking. A `state` lies on one participant, and is no frame. */
  kind: "message" | "refusal" | "silence" | "state";
  frame: number;
  /** Empty where the capture has no times. */
  time: string;
  /** Indexes into `participants`. */
  from: number;
  to: number;
  text: string;
  note: string;
  /** The frame that the finding points at. */
  isKey: boolean;
}

export interface Diagram {
  /** All that the finding points at, of which a message's retries are not drawn. */
  frames: number[];
  participants: string[];
  rows: DiagramRow[];
}

type LabelledRow = Omit<DiagramRow, "from" | "to" | "time" | "isKey"> & { from: string; to: string };

type Label = (device: DeviceRef | undefined) => string;

const RELATED_FRAMES = 6;
const SYMPTOMS_DRAWN = 2;
/** A broadcast may have a reply from every device. */
const LINES_PER_TRANSACTION = 4;
const LONGEST_TEXT = 160;
const EVERYONE = "Everyone";

const shortened = (text: string): string =>
  text.length > LONGEST_TEXT ? `${[...text].slice(0, LONGEST_TEXT).join("")}…` : text;

/** The first and the last, which show where something began and what came of it. */
const ends = <T>(all: T[], count: number): T[] =>
  all.length <= count ? all : [...all.slice(0, Math.ceil(count / 2)), ...all.slice(-Math.floor(count / 2))];

export function diagramOf(analysis: Analysis, { example, symptoms }: Cause): Diagram {
  const { capture, clock, devices, findings, folding, transactions } = analysis;
  const { frame, endFrame, related, device, kind } = findings.get(example);
  const explained = symptoms.flatMap(({ ids }) => ids.find((id) => findings.rootOf(id) === example) ?? []);
  const frames = new Set([
    frame,
    ...ends(
      related.toSorted((a, b) => a - b),
      RELATED_FRAMES,
    ),
    ...explained.slice(0, SYMPTOMS_DRAWN).map((id) => findings.frameOf(id)),
    ...(endFrame !== undefined && endFrame <= analysis.count ? [endFrame] : []),
  ]);

  const ids = new Set([...frames].map((each) => transactions.ofFrame(each)));
  ids.delete(0);
  // Each goes by the address that it had then, as in the finding's words.
  const label: Label = (ref) => (typeof ref === "object" ? devices.labelAt(ref, frame) : (ref ?? EVERYONE));
  const labelled = [...ids].flatMap((id) => transactionRows(analysis, id, label));
  const isDrawn = (each: number): boolean =>
    labelled.some((row) => row.frame === each) ||
    (each !== frame &&
      each !== endFrame &&
      folding.copyOf(each).endsWith("retry") &&
      ids.has(transactions.ofFrame(each)));
  for (const each of frames) if (!isDrawn(each)) labelled.push(frameRow(analysis, each, label));
  const seconds = durationOf(analysis, example);
  if (device && seconds) {
    const who = label(device);
    const text = `${kind.title}: ${describeDuration(seconds)}${endFrame === Number.POSITIVE_INFINITY ? ", to the end" : ""}`;
    labelled.push({ kind: "state", frame, from: who, to: who, text, note: "" });
  }
  labelled.sort((a, b) => a.frame - b.frame);

  const participants = [...new Set(labelled.flatMap(({ from, to }) => [from, to]))].sort(
    (a, b) => Number(a === EVERYONE) - Number(b === EVERYONE),
  );
  const rows = labelled.map(
    (row): DiagramRow => ({
      ...row,
      text: shortened(row.text),
      from: participants.indexOf(row.from),
      to: participants.indexOf(row.to),
      time: clock.isRunning ? clockText(capture.timeOf(row.frame) - capture.startTime, "milliseconds") : "",
      isKey: row.frame === frame && (row.kind === "message" || row.kind === "refusal"),
    }),
  );
  return { frames: [...frames].sort((a, b) => a - b), participants, rows };
}

function transactionRows(analysis: Analysis, id: number, label: Label): LabelledRow[] {
  const { devices } = analysis;
  const diagram = new SequenceDiagram(analysis, Uint32Array.of(id), []);
  const nameOf = ({ id }: DeviceName): string => (id === undefined ? EVERYONE : label(devices.withId(id).node));
  return Array.from({ length: Math.min(diagram.count, LINES_PER_TRANSACTION) }, (_, index): LabelledRow => {
    const { kind, outcome, frame, from, to, text, note } = diagram.line(index);
    const look = kind === "silence" ? "silence" : kind === "reply" && outcome !== "success" ? "refusal" : "message";
    return { kind: look, frame, from: nameOf(from), to: nameOf(to), text, note };
  });
}

function frameRow(analysis: Analysis, frame: number, label: Label): LabelledRow {
  const { capture, folding } = analysis;
  // A MAC ack has no addresses. It goes back along the hop of the frame that it is for.
  const acknowledged = folding.acknowledgedBy(frame);
  const packet = capture.packet(acknowledged || frame);
  const { mac, nwk } = packet;
  if (acknowledged) {
    const [from, to] = [label(packet.node(mac.destination)), label(packet.node(mac.source))];
    return { kind: "message", frame, from, to, text: `MAC ack of frame ${acknowledged}`, note: "" };
  }
  const [sender, receiver] = [senderOf(capture, packet), receiverOf(capture, packet)];
  const relay = nwk.present && nwk.source !== mac.source ? packet.node(mac.source) : undefined;
  const isUnacknowledged = mac.ackRequest && folding.hearsMacAcks && folding.macAckOf(frame) === 0;
  const notes = [
    relay && `relayed by ${label(relay)}`,
    folding.copyOf(frame).endsWith("retry") && "a retry",
    isUnacknowledged && "no MAC ack heard",
  ];
  return {
    kind: "message",
    frame,
    from: sender ? label(sender) : "An unknown device",
    to: label(receiver),
    text: summarise(packet),
    note: notes.filter(Boolean).join(" · "),
  };
}
