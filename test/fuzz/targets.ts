import { fileURLToPath } from "node:url";
import type { Target } from "./campaign.ts";
import { CONTAINER_TARGETS } from "./containers.ts";

/** A file here is named after its target, up to the first dot. */
export const CRASHES = fileURLToPath(new URL("../fixtures/crashes", import.meta.url));

export const TARGETS: Target[] = [...CONTAINER_TARGETS];
