// Frames still encrypted, put in words for the command line and the Keys panel alike.
import { counted } from "../../dissectors/notation.ts";
import type { ShutFrames } from "./undecrypted-frames.ts";

export interface Advice extends Pick<ShutFrames, "cause" | "explanation" | "nextStep"> {
  heading: string;
  /** The networks, or pairs of devices, that it holds for. The largest first. */
  groups: ShutFrames[];
}

function headingOf(groups: ShutFrames[]): string {
  const [{ cause, layer, where }] = groups;
  const frames = counted(
    groups.reduce((sum, group) => sum + group.frames, 0),
    "frame",
  );
  if (cause === "damaged") return `${frames} cannot be decrypted`;
  return `${frames}${groups.length === 1 ? ` of ${where}` : ""} still encrypted at the ${layer} layer`;
}

/** Says each thing once, though it may hold for dozens of devices. */
export function adviceOn(shut: ShutFrames[]): Advice[] {
  const alike = new Map<string, ShutFrames[]>();
  for (const group of shut) {
    const key = `${group.layer} ${group.explanation}`;
    if (!alike.get(key)?.push(group)) alike.set(key, [group]);
  }
  return [...alike.values()].map((groups) => {
    const [{ cause, explanation, nextStep }] = groups;
    return { heading: headingOf(groups), cause, explanation, nextStep, groups };
  });
}
