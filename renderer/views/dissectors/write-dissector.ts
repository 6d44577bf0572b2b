import { engine } from "../../engine/engine.ts";
import { selectFrame } from "../../state/selection.ts";
import { openDissector } from "./open-dissector.ts";

/** "Write a dissector" on a row or in the tree. With no frame, it starts from an example. */
export async function writeDissectorFor(frame: number | undefined): Promise<void> {
  if (frame !== undefined) selectFrame(frame);
  openDissector(await engine.dissectors.start(frame));
}
