import type { Capture } from "../../analysis/store/capture.ts";

/** For whoever saves a live capture in which a key went over the air. */
export function heardKeyWarning({ knowledge }: Capture): string | undefined {
  if (!knowledge.keyring.keys.some(({ entry }) => entry.source === "air")) return undefined;
  return "The saved capture holds a key to your network. To share it, export it decrypted.";
}
