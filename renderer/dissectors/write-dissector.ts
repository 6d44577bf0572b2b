import { showFrame } from "../state/selection.ts";

/** "Write a dissector" on a row or in the tree. */
export async function writeDissectorFor(frame: number): Promise<void> {
  showFrame(frame, "dissectors");
}
