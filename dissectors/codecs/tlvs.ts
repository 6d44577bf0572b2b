import type { Codec } from "../layout/codec.ts";
import { Item } from "../layout/item.ts";
import { unpack } from "./packed.ts";

/** A TLV's bytes, and the fields in them. A later revision may add more, so bytes after the last field are no fault. */
export const readTlvValue: Codec = (body, into, key, shape) => {
  const { reader } = body;
  const start = reader.take(body.earlier({ field: "lengthLessOne", plus: 1 }) ?? 0, shape.label);
  const end = reader.offset;
  reader.offset = start;
  for (const item of into) item.minor ||= item.key === "lengthLessOne";
  unpack(body, into, new Item(key, shape, start), end, (children) => body.readFields(children, shape.children));
};

/** Reads nothing unless the rest of the payload is whole TLVs. */
export const readWholeTlvs: Codec = (body, into, key, shape) => {
  const { reader } = body;
  let end = reader.offset;
  while (end + 2 < reader.end) end += 3 + reader.bytes[end + 1];
  if (end !== reader.end) return;
  const list = body.open(into, key, shape, "list");
  while (reader.remaining > 0) {
    const record = body.open(list.children, key, shape, "record");
    body.readFields(record.children, shape.children);
    record.end = reader.offset;
  }
  list.end = reader.offset;
};
