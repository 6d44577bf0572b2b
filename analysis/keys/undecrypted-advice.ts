// Frames still encrypted, put in words for the command line and the Keys panel alike.

import { counted } from "../../dissectors/notation.ts";
import { groupBy } from "../store/group-by.ts";
import type { UndecryptedFrames } from "./undecrypted-frames.ts";

export interface Advice extends Pick<UndecryptedFrames, "cause" | "explanation" | "nextStep"> {
  heading: string;
  /** The networks, or pairs of devices, that it holds for. The largest first. */
  groups: UndecryptedFrames[];
}

function headingOf(groups: UndecryptedFrames[]): string {
  const [{ cause, layer, where }] = groups;
  const frames = counted(
    groups.reduce((sum, group) => sum + group.frames, 0),
    "frame",
  );
  if (cause === "damaged") return `${frames} cannot be decrypted`;
  return `${frames}${groups.length === 1 ? ` of ${where}` : ""} still encrypted at the ${layer} layer`;
}

/** Says each thing once, though it may hold for dozens of devices. */
export function adviceOn(undecrypted: UndecryptedFrames[]): Advice[] {
  const alike = groupBy(undecrypted, ({ layer, explanation }) => `${layer} ${explanation}`);
  return [...alike.values()].map((groups) => {
    const [{ cause, explanation, nextStep }] = groups;
    return { heading: headingOf(groups), cause, explanation, nextStep, groups };
  });
}
