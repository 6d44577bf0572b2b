import type { Codec } from "../layout/codec.ts";
import { Shape } from "../layout/shape.ts";
import { GPD_TABLE } from "./frame.ts";

const SURPLUS = new Shape("surplus", { type: "bytes", label: "Surplus bytes" });

/** The fields of a device's command inside a command of the Green Power cluster, after `command` and `payloadLength`. */
export const readGpdPayload: Codec = (body, into, key, shape) => {
  const { reader } = body;
  const size = body.earlier({ field: "payloadLength" }) ?? 0;
  const command = GPD_TABLE.get(body.earlier({ field: "command" }) ?? -1);
  if (command === undefined || command.shapes.length === 0) {
    body.readBytes(into, key, shape, size);
    return;
  }
  const outerEnd = reader.end;
  const record = body.open(into, key, shape, "record");
  reader.end = Math.min(outerEnd, record.start + size);
  body.readFields(record.children, command.shapes);
  reader.end = outerEnd;
  const left = record.start + size - reader.offset;
  if (left > 0) body.readBytes(record.children, SURPLUS.key, SURPLUS, left);
  record.end = reader.offset;
};
