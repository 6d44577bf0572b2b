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
    const array = value as Uint8Array;
    return { [TAG]: array[Symbol.toStringTag], value: Array.from(array) };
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
    if (!Object.hasOwn(ARRAYS, tag) || !Array.isArray(parsed.value)) return undefined;
    return new ARRAYS[tag as keyof typeof ARRAYS](parsed.value);
  });
}
