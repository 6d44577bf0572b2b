import { fileURLToPath } from "node:url";
import type { Target } from "./campaign.ts";
import { CONTAINER_TARGETS } from "./containers.ts";
import { FRAME_TARGETS } from "./frames.ts";
import { SERIAL_TARGETS } from "./serial.ts";
import { TEXT_TARGETS } from "./texts.ts";

/** A file here is named after its target, up to the first dot. */
export const CRASHES = fileURLToPath(new URL("../fixtures/crashes", import.meta.url));

export const TARGETS: Target[] = [...CONTAINER_TARGETS, ...SERIAL_TARGETS, ...FRAME_TARGETS, ...TEXT_TARGETS];
