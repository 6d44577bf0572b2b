import type { WorkspaceState } from "../workspace/state.ts";

export interface Request {
  id: number;
  part: string;
  method: string;
  args: unknown[];
}

export type EngineMessage = { id: number; result: unknown } | { id: number; error: string } | { state: WorkspaceState };

/** A line of text each way. A MessagePort and a WebSocket both carry this, so the two hosts cannot differ. */
export interface Channel {
  send(text: string): void;
  onMessage(listener: (text: string) => void): void;
  onClose(listener: () => void): void;
}

const TAG = "\u0000";
const ARRAYS = { Uint8Array, Uint16Array, Uint32Array, Int8Array, Int16Array, Int32Array, Float32Array, Float64Array };

const CHARACTERS_AT_ONCE = 8192;

/** As a list of numbers, a chart's points would hold the page up while each one passed the reviver. */
function base64Of({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  let text = "";
  for (let at = 0; at < byteLength; at += CHARACTERS_AT_ONCE)
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + CHARACTERS_AT_ONCE));
  return btoa(text);
}

function bufferOf(base64: string): ArrayBuffer {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes.buffer;
}

/** JSON that also keeps undefined, NaN, infinities, bigints, typed arrays, maps and sets. */
export function encodeMessage(message: Request | EngineMessage): string {
  return JSON.stringify(message, function (this: Record<string, unknown>, key: string, converted: unknown): unknown {
    // A Buffer has been through toJSON by now.
    const value = this[key];
    if (value === undefined) return Array.isArray(this) ? { [TAG]: "undefined" } : undefined;
    if (typeof value === "number") return Number.isFinite(value) ? value : { [TAG]: "number", value: String(value) };
    if (typeof value === "bigint") return { [TAG]: "bigint", value: String(value) };
    if (value instanceof Map) return { [TAG]: "Map", value: [...value] };
    if (value instanceof Set) return { [TAG]: "Set", value: [...value] };
    if (!ArrayBuffer.isView(value)) return converted;
    return { [TAG]: (value as Uint8Array)[Symbol.toStringTag], value: base64Of(value) };
  });
}

export function decodeMessage<T extends Request | EngineMessage>(text: string): T {
  return JSON.parse(text, (_key, parsed) => {
    const tag: string | undefined = parsed?.[TAG];
    if (tag === undefined) return parsed;
    if (tag === "number") return Number(parsed.value);
    if (tag === "bigint") return BigInt(parsed.value);
    if (tag === "Map") return new Map(parsed.value);
    if (tag === "Set") return new Set(parsed.value);
    if (!Object.hasOwn(ARRAYS, tag) || typeof parsed.value !== "string") return undefined;
    return new ARRAYS[tag as keyof typeof ARRAYS](bufferOf(parsed.value));
  });
}
