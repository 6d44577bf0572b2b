import { FieldReader, type Slot } from "../../../analysis/filter/fields/field-reader.ts";
import { SEVERITIES } from "../../../analysis/findings/findings.ts";
import type { Capture } from "../../../analysis/store/capture.ts";
import { ALL_AWAKE, ALL_ROUTERS, BROADCAST, MacCommand, NwkCommand } from "../../../dissectors/ids.ts";
import { MASK } from "../../../dissectors/notation.ts";
import { fieldText } from "../../../dissectors/output/field-text.ts";
import { destinationOf, sourceOf, subjectOf, summarise } from "../../../dissectors/output/summary.ts";
import { ABSENT, ApsType, MacType, type Packet } from "../../../dissectors/packet.ts";
import type { Severity } from "../../../dissectors/problem.ts";
import type { ApiContext } from "../context.ts";
import { type DeviceName, deviceName } from "../device-name.ts";
import { type Page, type PageRequest, pageOf } from "../page.ts";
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
  fields: string[];
}

type Direction = 1 | -1;

export interface PacketsApi {
  rows(page: PageRequest, columns: { fields: string[]; secrets: boolean }): Page<PacketRow>;
  fieldTitles(fields: string[]): string[];
  /** -1 if it is not shown. */
  rowOf(frame: number | undefined): number;
  timeOf(frame: number): number | undefined;
  /** The shown frame after or before this one; with none, the first or the last. */
  neighbour(frame: number | undefined, direction: Direction): number | undefined;
  /** The shown frame nearest in time. */
  nearest(time: number): number | undefined;
  toggleMark(frame: number): void;
  clearMarks(): void;
  nextMark(frame: number | undefined, direction: Direction): number | undefined;
}

const BROADCASTS: Record<number, string> = {
  [BROADCAST]: "all",
  [ALL_AWAKE]: "all awake",
  [ALL_ROUTERS]: "all routers",
};

/** The two ends as the list shows them, with the addresses that this frame used. */
export function endsOf(packet: Packet, capture: Capture): Pick<PacketRow, "source" | "destination"> {
  const { mac, nwk, aps } = packet;
  const named = (address: string, short: number, ieee: string | undefined): DeviceName | undefined => {
    if (address === "") return undefined;
    const node = address === ieee ? capture.knowledge.nodes.withIeee(packet.pan, ieee) : packet.node(short);
    return node ? { ...deviceName(capture, node), address } : { address, name: BROADCASTS[short] };
  };
  const source = nwk.source === ABSENT ? mac.source : nwk.source;
  const destination = nwk.destination === ABSENT ? mac.destination : nwk.destination;
  return {
    source: named(sourceOf(packet), source, mac.sourceIeee),
    destination: named(destinationOf(packet), aps.group === ABSENT ? destination : ABSENT, mac.destinationIeee),
  };
}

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

export function packetsApi({ workspace }: ApiContext): PacketsApi {
  return {
    rows(page, { fields, secrets }): Page<PacketRow> {
      const { capture, analysis, shown, marks } = workspace;
      const reader = new FieldReader();
      const slots = fields.map((name) => workspace.fields.entry(name)).map((entry) => entry && reader.want(entry));
      return pageOf(page, shown.count, (row) => {
        const frame = shown.frameAt(row);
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
          deltaShown: row > 0 ? time - capture.timeOf(shown.frameAt(row - 1)) : 0,
          ...endsOf(packet, capture),
          subject: subjectOf(packet),
          summary: summarise(packet),
          severity: SEVERITIES.find((severity) => severities.includes(severity)),
          copy: isAnalysed ? COPY_LABELS[analysis.folding.copyOf(frame)] : undefined,
          routine: isRoutine(packet),
          marked: marks.has(frame),
          fields: hasFields ? slots.map((slot) => slotText(slot, secrets)) : [],
        };
      });
    },

    fieldTitles: (fields) => fields.map((name) => workspace.fields.find(name)?.label ?? name),

    rowOf(frame): number {
      const { shown } = workspace;
      return frame !== undefined && frame <= shown.judged && shown.has(frame) ? shown.rowFrom(frame) : -1;
    },

    timeOf: (frame) => (frame >= 1 && frame <= workspace.capture.count ? workspace.capture.timeOf(frame) : undefined),

    neighbour(frame, direction): number | undefined {
      const { shown } = workspace;
      const row =
        direction > 0 ? shown.rowFrom((frame ?? 0) + 1) : shown.rowFrom(frame ?? Number.POSITIVE_INFINITY) - 1;
      return row >= 0 && row < shown.count ? shown.frameAt(row) : undefined;
    },

    nearest(time): number | undefined {
      const { capture, shown } = workspace;
      let best: number | undefined;
      // Time may run backwards in a capture, so it cannot be halved.
      for (let row = 0, least = Number.POSITIVE_INFINITY; row < shown.count; row++) {
        const distance = Math.abs(capture.timeOf(shown.frameAt(row)) - time);
        if (!(distance < least)) continue;
        least = distance;
        best = shown.frameAt(row);
      }
      return best;
    },

    toggleMark(frame): void {
      if (!workspace.marks.delete(frame)) workspace.marks.add(frame);
      workspace.tellNow();
    },

    clearMarks(): void {
      workspace.marks.clear();
      workspace.tellNow();
    },

    nextMark(from, direction): number | undefined {
      const marks = [...workspace.marks]
        .filter((frame) => workspace.shown.has(frame))
        .sort((a, b) => (a - b) * direction);
      return marks.find((frame) => from !== undefined && (frame - from) * direction > 0) ?? marks[0];
    },
  };
}
