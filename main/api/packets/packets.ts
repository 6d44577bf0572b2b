import { FieldReader, type Slot } from "../../../analysis/filter/fields/field-reader.ts";
import { SEVERITIES } from "../../../analysis/findings/findings.ts";
import { MacCommand, NwkCommand } from "../../../dissectors/ids.ts";
import { grouped, MASK, printable } from "../../../dissectors/notation.ts";
import { fieldText } from "../../../dissectors/output/field-text.ts";
import { subjectOf, summarise } from "../../../dissectors/output/summary.ts";
import { ApsType, MacType, type Packet } from "../../../dissectors/packet.ts";
import type { Severity } from "../../../dissectors/problem.ts";
import type { ColouringRule } from "../../storage/packet-list.ts";
import type { ApiContext } from "../context.ts";
import type { DeviceName } from "../device-name.ts";
import { type Page, type PageRequest, pageOf } from "../page.ts";
import { endsOf } from "./ends.ts";
import { COPY_LABELS } from "./frame-links.ts";

export interface PacketRow {
  frame: number;
  time: number;
  /** Seconds since the frame before, and since the shown frame before. */
  delta: number;
  deltaShown: number;
  source: DeviceName | undefined;
  destination: DeviceName | undefined;
  /** The highest protocol, or for the ZCL the cluster. */
  subject: string;
  summary: string;
  /** The worst of its problems and findings. */
  severity: Severity | undefined;
  /** For a further copy of a message, what kind. */
  copy: string | undefined;
  /** Acks, polls and the like, which the eye may skip. */
  routine: boolean;
  marked: boolean;
  /** Among several that are selected. */
  selected: boolean;
  comment: string | undefined;
  rule: Pick<ColouringRule, "name" | "colour"> | undefined;
  fields: string[];
}

type Direction = 1 | -1;

interface RowContent {
  fields: string[];
  secrets: boolean;
}

export interface PacketsApi {
  /** In the order that `list.sort` has set. */
  rows(page: PageRequest, content: RowContent): Page<PacketRow>;
  /** The selected rows, or else that of this frame. */
  selectedRows(cursor: number | undefined, content: RowContent): PacketRow[];
  fieldTitles(fields: string[]): string[];
  /** -1 if it is not shown. */
  rowOf(frame: number | undefined): number;
  timeOf(frame: number): number | undefined;
  /** The shown frame after or before this one; with none, the first or the last. */
  neighbour(frame: number | undefined, direction: Direction): number | undefined;
  /** The shown frame nearest in time. */
  nearest(time: number): number | undefined;
  /** The selected frames, or else this one. They are unmarked only if all are marked. */
  toggleMark(frame: number | undefined): void;
  clearMarks(): void;
  nextMark(frame: number | undefined, direction: Direction): number | undefined;
}

const MOST_ROWS_COPIED = 10_000;

function isRoutine({ protocol, mac, nwk, aps }: Packet): boolean {
  if (protocol === "wpan") return mac.type === MacType.ack || mac.command === MacCommand.dataRequest;
  if (protocol === "nwk") return nwk.command === NwkCommand.linkStatus;
  return protocol === "other" || (protocol === "aps" && aps.type === ApsType.ack);
}

function slotText(slot: Slot | undefined, secrets: boolean): string {
  if (!slot || slot.count === 0) return "";
  const { field } = slot;
  if (field.secret && !secrets) return MASK;
  if (field.kind === "protocol") return "yes";
  const texts = slot.values
    .slice(0, slot.count)
    .map((value) => (typeof value === "number" && field.values?.[value]) || fieldText(field, value));
  return texts.join(", ") + (field.unit ? ` ${field.unit}` : "");
}

export function packetsApi({ workspace, notes, listing, layout }: ApiContext): PacketsApi {
  function rowReader({ fields, secrets }: RowContent): (frame: number) => PacketRow {
    const { capture, analysis, marks } = workspace;
    const reader = new FieldReader();
    const slots = fields.map((name) => workspace.fields.entry(name)).map((entry) => entry && reader.want(entry));
    return (frame) => {
      const rule = layout.ruleFor(frame);
      const isAnalysed = frame <= analysis.count;
      const findings = isAnalysed ? analysis.findings.ofFrame(frame) : [];
      const severities = findings.map((id) => analysis.findings.groupOf(id).severity);
      const hasFields = fields.length > 0 && (isAnalysed || !reader.needsAnalysis);
      if (hasFields) reader.read(capture, frame, analysis);
      const packet = capture.packet(frame);
      packet.body();
      const { time } = packet;
      severities.push(...packet.problems.map(({ severity }) => severity));
      return {
        frame,
        time,
        delta: frame > 1 ? time - capture.timeOf(frame - 1) : 0,
        deltaShown: time - capture.timeOf(listing.frameBefore(frame) ?? frame),
        ...endsOf(packet, capture),
        subject: subjectOf(packet),
        summary: summarise(packet),
        severity: SEVERITIES.find((severity) => severities.includes(severity)),
        copy: isAnalysed ? COPY_LABELS[analysis.folding.copyOf(frame)] : undefined,
        routine: isRoutine(packet),
        marked: marks.has(frame),
        selected: listing.selected.has(frame),
        comment: printable(capture.annotations.commentsOn(frame).join(" · ").replace(/\s+/g, " ")) || undefined,
        rule: rule && { name: rule.name, colour: rule.colour },
        fields: hasFields ? slots.map((slot) => slotText(slot, secrets)) : [],
      };
    };
  }

  return {
    rows(page, content): Page<PacketRow> {
      const rowOf = rowReader(content);
      return pageOf(page, listing.count, (row) => rowOf(listing.frameAt(row)));
    },

    selectedRows(cursor, content): PacketRow[] {
      const frames = listing.selectedFrames(cursor);
      if (frames.length > MOST_ROWS_COPIED)
        throw new Error(
          `At most ${grouped(MOST_ROWS_COPIED)} rows can be copied. Export them, or save the list as CSV.`,
        );
      return frames.map(rowReader(content));
    },

    fieldTitles: (fields) => fields.map((name) => workspace.fields.find(name)?.label ?? name),

    rowOf: (frame) => (frame === undefined ? -1 : listing.rowOf(frame)),

    timeOf: (frame) => (frame >= 1 && frame <= workspace.capture.count ? workspace.capture.timeOf(frame) : undefined),

    neighbour(frame, direction): number | undefined {
      const row = listing.rowBeside(frame, direction);
      return row >= 0 && row < listing.count ? listing.frameAt(row) : undefined;
    },

    nearest(time): number | undefined {
      const { capture } = workspace;
      let best: number | undefined;
      // Time may run backwards in a capture, so it cannot be halved.
      for (let row = 0, least = Number.POSITIVE_INFINITY; row < listing.count; row++) {
        const distance = Math.abs(capture.timeOf(listing.frameAt(row)) - time);
        if (!(distance < least)) continue;
        least = distance;
        best = listing.frameAt(row);
      }
      return best;
    },

    toggleMark(frame): void {
      const frames = listing.selectedFrames(frame);
      notes().setMarked(frames, !frames.every((each) => workspace.marks.has(each)));
      workspace.tellNow();
    },

    clearMarks(): void {
      notes().setMarked([...workspace.marks], false);
      workspace.tellNow();
    },

    nextMark(from, direction): number | undefined {
      const { count } = listing;
      const first = listing.rowBeside(from, direction) + count;
      for (let step = 0; step < count && workspace.marks.size > 0; step++) {
        const frame = listing.frameAt((first + direction * step) % count);
        if (workspace.marks.has(frame)) return frame;
      }
      return undefined;
    },
  };
}
