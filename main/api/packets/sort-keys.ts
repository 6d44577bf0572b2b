import { FieldReader } from "../../../analysis/filter/fields/field-reader.ts";
import { Depth } from "../../../dissectors/field.ts";
import { isAck } from "../../../dissectors/mac/frame.ts";
import { subjectOf, summarise } from "../../../dissectors/output/summary.ts";
import { NO_SLOT, SLOTS, SummaryCache } from "../../../dissectors/output/summary-cache.ts";
import { NO_SINK } from "../../../dissectors/reader.ts";
import type { Basis } from "../../workspace/narrowing.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import type { SortKey } from "../sorted-ids.ts";
import { endOf } from "./ends.ts";

const FIELD_COLUMN = "field:";
const SHORTEST_ADDRESSED_FRAME_BYTES = 7;

export interface SortKeys extends Basis {
  keyOf(frame: number): SortKey;
}

/** Frames that say the same share one text, which is worked out once. */
function summaries({ capture }: Workspace): SortKeys["keyOf"] {
  const cache = new SummaryCache();
  const texts: string[] = new Array(SLOTS).fill("");
  return (frame) => {
    let slot = cache.slotOfShortFrame(capture.frame(frame));
    if (cache.isRepeat) return texts[slot];
    const packet = capture.packet(frame);
    if (slot === NO_SLOT) slot = cache.slotOf(packet);
    if (slot === NO_SLOT) return summarise(packet);
    if (!cache.isRepeat) texts[slot] = summarise(packet);
    return texts[slot];
  };
}

function devices({ capture }: Workspace, end: "source" | "destination"): SortKeys["keyOf"] {
  const sink = { ...NO_SINK, depth: end === "source" ? Depth.nwk : Depth.aps };
  const texts = new Map<string, string>();
  return (frame) => {
    const stored = capture.frame(frame);
    const length = stored.end - stored.start;
    if (isAck(stored.buffer, stored.start, length) && length < SHORTEST_ADDRESSED_FRAME_BYTES) return undefined;
    const device = endOf(capture.packet(frame, sink), capture, end);
    if (device?.name === undefined) return device?.address;
    // Joining the two anew for every frame would cost more than dissecting it.
    let text = texts.get(device.address);
    if (!text?.startsWith(device.name)) {
      text = `${device.name} ${device.address}`;
      texts.set(device.address, text);
    }
    return text;
  };
}

/** What the packet list's column with this id is sorted by. A field that occurs several times counts by its first. */
export function sortKeysOf(workspace: Workspace, column: string): SortKeys {
  const { capture } = workspace;
  const plain = (keyOf: SortKeys["keyOf"]): SortKeys => ({ keyOf, needsAnalysis: false, readsAnnotations: false });
  if (column === "time") return plain((frame) => capture.timeOf(frame));
  if (column === "delta") return plain((frame) => capture.timeOf(frame) - capture.timeOf(Math.max(1, frame - 1)));
  if (column === "source" || column === "destination") return plain(devices(workspace, column));
  if (column === "subject") return plain((frame) => subjectOf(capture.packet(frame)));
  if (column === "summary") return plain(summaries(workspace));
  const entry = column.startsWith(FIELD_COLUMN) && workspace.fields.entry(column.slice(FIELD_COLUMN.length));
  if (!entry) return plain((frame) => frame);
  const reader = new FieldReader();
  const slot = reader.want(entry);
  const isNumeric = entry.field.kind === "number";
  return {
    needsAnalysis: reader.needsAnalysis,
    readsAnnotations: reader.readsAnnotations,
    keyOf(frame): SortKey {
      reader.readValues(capture, frame, workspace.analysis, workspace.index);
      if (slot.count === 0) return undefined;
      return isNumeric ? Number(slot.values[0]) : slot.values[0];
    },
  };
}
