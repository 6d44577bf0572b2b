// A scene's extension field: the bare values of the attributes that its cluster lists under `scene`.
import type { Codec, CodecReader } from "../layout/codec.ts";
import { Item } from "../layout/item.ts";
import { fixedSize, unpack } from "./packed.ts";

function readStoredValues(body: CodecReader, into: Item[]): void {
  const cluster = body.definitions.withId(body.cluster).find(({ definition }) => definition.scene !== undefined);
  for (const id of cluster?.definition.scene ?? []) {
    const shape = cluster?.attribute(id, false)?.shape;
    // A field may stop after any attribute.
    if (shape?.type === undefined || (fixedSize(shape.type) ?? Number.POSITIVE_INFINITY) > body.reader.remaining)
      return;
    body.readAttributeValue(into, "stored", shape, shape.type);
  }
}

/** Reads the length byte and the values after it. The cluster is the one that the field before named. */
export const readSceneFields: Codec = (body, into, key, shape) => {
  const { reader } = body;
  const item = new Item(key, shape, reader.offset);
  const size = reader.unsigned(1, shape.label);
  const end = reader.offset + size;
  unpack(body, into, item, Math.min(end, reader.end), (children) => readStoredValues(body, children));
  // Fails if the frame was cut short, once the values that it does hold are kept.
  reader.take(end - reader.offset, shape.label);
};
