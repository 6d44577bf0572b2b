// Ties each finding to the one that caused it. A rule names suspects; whether one is there is known only once every rule
// has spoken:
//
//   default-response-missing, frame 1660    suspects: the lamp or its parent was silent, left behind, restarting…
//   device-left-behind, frames 1631-2253    is about the lamp and spans frame 1660; suspects: a PAN id conflict
//   pan-conflict, frame 1629                is on that network, just before; suspects none, so the user sees it first

import type { Node } from "../../dissectors/knowledge/nodes.ts";
import type { Network } from "../devices/network.ts";
import type { Capture } from "../store/capture.ts";
import { firstAbove } from "../store/table.ts";
import type { Occurrence, Suspect } from "./rule.ts";

/** A device that is back needs a moment to find its neighbours and routes again. */
const RECOVERY_S = 10;
/** The spans of one code and device seldom overlap. */
const OVERLAPS_SEARCHED = 4;
/** Findings that each follow from the one before would otherwise make a chain as long as the capture. */
const LONGEST_CHAIN_FINDINGS = 16;

/** What would keep a message between these frames from getting to, from or past one of these devices. */
export function outOfReach(devices: readonly (Node | undefined)[], from: number, to: number): Suspect[] {
  return [
    { codes: ["device-silent", "device-left-behind", "child-not-polling", "device-unreachable"], devices, from, to },
    { codes: ["device-silent", "device-left-behind", "device-restarted"], devices, from, to, slackS: RECOVERY_S },
  ];
}

/** For each occurrence, the index of its cause, or -1. They must be in order of time. */
export function findCauses(
  capture: Capture,
  occurrences: readonly Occurrence[],
  networks: readonly (Network | undefined)[],
): Int32Array {
  const byCode = new Map<string, Map<Node | Network | undefined, { indexes: number[]; frames: number[] }>>();
  const suspected = new Set<string>();
  for (const { suspects = [] } of occurrences)
    for (const { codes } of suspects) for (const code of codes) suspected.add(code);
  for (const [index, { kind, device, frame }] of occurrences.entries()) {
    if (!suspected.has(kind.code)) continue;
    const bySubject = byCode.get(kind.code) ?? new Map();
    byCode.set(kind.code, bySubject);
    for (const subject of new Set([device, networks[index]])) {
      const list = bySubject.get(subject) ?? { indexes: [], frames: [] };
      bySubject.set(subject, list);
      list.indexes.push(index);
      list.frames.push(frame);
    }
  }

  const causes = new Int32Array(occurrences.length).fill(-1);
  const leadsTo = (cause: number, effect: number): boolean => {
    let link = cause;
    for (let length = 0; link >= 0 && link !== effect && length < LONGEST_CHAIN_FINDINGS; length++) link = causes[link];
    return link >= 0;
  };
  const touches = ({ frame, endFrame = frame, group }: Occurrence, suspect: Suspect): boolean => {
    const { from, to, slackS, isEarlier } = suspect;
    if ((isEarlier && frame > to) || (suspect.group !== undefined && suspect.group !== group)) return false;
    if (frame <= to && endFrame >= from) return true;
    const apart =
      frame > to ? capture.timeOf(frame) - capture.timeOf(to) : capture.timeOf(from) - capture.timeOf(endFrame);
    // Only an event at one moment can explain what came just before it: a span says itself when it began.
    return slackS !== undefined && Math.abs(apart) <= slackS && (frame <= to || endFrame === frame);
  };
  const search = (effect: number, suspect: Suspect): number | undefined => {
    for (const code of suspect.codes) {
      for (const subject of suspect.devices ?? [networks[effect]]) {
        const list = subject && byCode.get(code)?.get(subject);
        if (list === undefined) continue;
        const after = firstAbove(list.frames, suspect.to);
        const near = [
          ...list.indexes.slice(Math.max(0, after - OVERLAPS_SEARCHED), after).reverse(),
          ...list.indexes.slice(after, after + 1),
        ];
        const found = near.find((index) => touches(occurrences[index], suspect) && !leadsTo(index, effect));
        if (found !== undefined) return found;
      }
    }
    return undefined;
  };
  for (const [index, { suspects = [] }] of occurrences.entries())
    for (const suspect of suspects) if (causes[index] < 0) causes[index] = search(index, suspect) ?? -1;
  return causes;
}
