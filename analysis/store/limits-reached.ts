import { MAX_NODES } from "../../dissectors/knowledge/nodes.ts";
import { counted } from "../../dissectors/notation.ts";
import { MAX_KEYS } from "../../dissectors/security/keyring.ts";
import type { Capture } from "./capture.ts";

const TOO_MANY_DEVICES = `the limit of ${counted(MAX_NODES, "device")} is reached: frames of further addresses are decoded, but belong to no device`;
const TOO_MANY_KEYS = `the limit of ${counted(MAX_KEYS, "key")} is reached: further keys are not tried`;

/** Reading goes on past these two limits, so the user must be told of them. */
export function limitsReached({ knowledge: { nodes, keyring } }: Capture): string[] {
  return [...(nodes.overflowed ? [TOO_MANY_DEVICES] : []), ...(keyring.keys.length >= MAX_KEYS ? [TOO_MANY_KEYS] : [])];
}
