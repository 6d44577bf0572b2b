// Copies a pcapng file with some comments changed. Every other byte stays: wrappers, other traffic, secrets, options.

import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import { CaptureError } from "../capture-error.ts";
import { Block, BYTE_ORDER_MAGIC, CommonOption, SMALLEST_BLOCK_BYTES } from "../formats/pcapng-numbers.ts";
import { optionsIn, PACKET_HEADER_BYTES, padded, SECTION_HEADER_BYTES } from "../formats/pcapng-options.ts";
import { WHOLE_CAPTURE } from "../frame.ts";
import { LIMITS, MIB } from "../limits.ts";
import type { WriteBytes } from "./atomic-file.ts";

export const LONGEST_COMMENT_BYTES = 0xffff;

const WITH_OPTIONS: number[] = [Block.enhancedPacket, Block.obsoletePacket];
/** The blocks that have a frame number. */
const NUMBERED: number[] = [...WITH_OPTIONS, Block.simplePacket, Block.journal, Block.custom, Block.customNotCopied];

const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export async function isPlainPcapng(path: string): Promise<boolean> {
  const file = await open(path).catch(() => undefined);
  const start = await file?.read(Buffer.alloc(4), 0, 4, 0).catch(() => undefined);
  await file?.close();
  return start?.buffer.readUInt32BE() === Block.section;
}

function optionOf(code: number, value: Buffer, little: boolean): Buffer {
  const option = Buffer.alloc(4 + padded(value.length));
  viewOf(option).setUint16(0, code, little);
  viewOf(option).setUint16(2, value.length, little);
  value.copy(option, 4);
  return option;
}

function withComments(block: Buffer, optionsAt: number, comments: readonly string[], little: boolean): Buffer {
  const others = [...optionsIn(viewOf(block), optionsAt, block.length - 4, little)]
    .filter(({ code }) => code !== CommonOption.comment && code !== CommonOption.end)
    .map(({ code, value, length }) => optionOf(code, block.subarray(value, value + length), little));
  const options = [...comments.map((text) => optionOf(CommonOption.comment, Buffer.from(text), little)), ...others];
  // The end of the options, if there are any, and the block's length again.
  const changed = Buffer.concat([block.subarray(0, optionsAt), ...options, Buffer.alloc(options.length > 0 ? 8 : 4)]);
  for (const at of [4, changed.length - 4]) viewOf(changed).setUint32(at, changed.length, little);
  return changed;
}

/** `changes` has the new comments by frame number. It throws unless the file is sound and has exactly `frames` frames. */
export async function rewriteComments(
  path: string,
  changes: ReadonlyMap<number, readonly string[]>,
  frames: number,
  write: WriteBytes,
): Promise<void> {
  const refuse = (reason: string): never => {
    throw new CaptureError(
      `The comments were not saved, because ${reason}. Export the capture to keep them in a file.`,
    );
  };
  let [little, frame, sections] = [true, 0, 0];

  const changed = (block: Buffer, type: number): Buffer => {
    if (type === Block.section) {
      if (block.length < SECTION_HEADER_BYTES + 4) refuse("the file is damaged");
      // The section's length, which may be left unsaid, would no longer be right.
      const header = Buffer.from(block).fill(0xff, 16, SECTION_HEADER_BYTES);
      const comments = changes.get(WHOLE_CAPTURE);
      return comments ? withComments(header, SECTION_HEADER_BYTES, sections++ === 0 ? comments : [], little) : header;
    }
    const comments = NUMBERED.includes(type) ? changes.get(++frame) : undefined;
    if (comments === undefined) return block;
    if (!WITH_OPTIONS.includes(type)) refuse(`frame ${frame} is in a kind of block that has no room for one`);
    return withComments(block, PACKET_HEADER_BYTES + padded(viewOf(block).getUint32(20, little)), comments, little);
  };

  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of createReadStream(path, { highWaterMark: MIB })) {
    const bytes = Buffer.concat([rest, chunk]);
    const view = viewOf(bytes);
    const blocks: Buffer[] = [];
    let at = 0;
    while (at + SMALLEST_BLOCK_BYTES <= bytes.length) {
      const type = view.getUint32(at, little);
      if (type === Block.section) little = view.getUint32(at + 8) !== BYTE_ORDER_MAGIC;
      const length = view.getUint32(at + 4, little);
      if (length < SMALLEST_BLOCK_BYTES || length > LIMITS.blockBytes) refuse("the file is damaged");
      if (at + length > bytes.length) break;
      blocks.push(changed(bytes.subarray(at, at + length), type));
      at += length;
    }
    await write(Buffer.concat(blocks));
    rest = bytes.subarray(at);
  }
  if (frame !== frames) refuse("the file does not hold just the frames that are open");
  // A last record that was cut off.
  await write(rest);
}
