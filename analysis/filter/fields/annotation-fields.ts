import { Depth, makeField } from "../../../dissectors/field.ts";
import type { RecordField } from "./record-fields.ts";

const own = { depth: Depth.frame, derived: true };

export const ANNOTATION_FIELDS: RecordField[] = [
  {
    field: makeField("frame.comment", "Comment", "text", own),
    valueIn: ({ number }, { annotations }) => annotations.commentsOn(number),
  },
  {
    field: makeField("pkt_comment", "Has a comment", "protocol", own),
    valueIn: ({ number }, { annotations }) => (annotations.comments.has(number) ? 1 : undefined),
  },
  {
    field: makeField("frame.marked", "Marked in the packet list", "boolean", own),
    valueIn: ({ number }, { annotations }) => Number(annotations.marks.has(number)),
  },
];
