import { hex16, printable } from "../../dissectors/notation.ts";
import type { Key, KeyEntry } from "../../dissectors/security/keyring.ts";
import type { Capture } from "../store/capture.ts";

export interface KeyRow {
  id: number;
  /** Null unless secrets were asked for. */
  key: string | null;
  kind: KeyEntry["kind"];
  source: KeyEntry["source"];
  origin: string;
  /** The frame that carried it. */
  frame: number | null;
  pan: string | null;
  /** How many frames it opens. */
  frames: number;
}

const framesOf = (key: Key): number => key.nwkFrames + key.linkFrames;

/** What a Transport Key holds in a decrypted export, and where a trust centre expects the joiner to have the key already. */
const isBlank = ({ source, bytes }: KeyEntry): boolean => source === "air" && bytes.every((byte) => byte === 0);

/** Every key that was given or heard, and those of the others that open something. The most useful first. */
export function listKeys(capture: Capture, showSecrets: boolean): KeyRow[] {
  const { keys } = capture.knowledge.keyring;
  const workingReadings = keys
    .filter((key) => key.entry.tentative && framesOf(key) > 0)
    .map(({ entry }) => entry.origin);
  const isListed = ({ entry }: Key): boolean =>
    !isBlank(entry) &&
    !entry.tentative &&
    entry.source !== "built-in" &&
    entry.source !== "remembered" &&
    !workingReadings.some((origin) => origin.startsWith(`${entry.origin},`));
  return keys
    .filter((key) => framesOf(key) > 0 || isListed(key))
    .map((key) => {
      const { id, hex, entry, pan, nwkFrames, linkFrames } = key;
      return {
        id,
        key: showSecrets ? hex : null,
        kind: nwkFrames > 0 ? "network" : entry.kind === "unknown" && linkFrames > 0 ? "link" : entry.kind,
        source: entry.source,
        origin: printable(entry.origin),
        frame: entry.frame ?? null,
        pan: pan === undefined || pan < 0 || entry.source === "built-in" ? null : hex16(pan),
        frames: framesOf(key),
      } satisfies KeyRow;
    })
    .sort((a, b) => b.frames - a.frames);
}
