// What a user brings to a capture: keys, address tables and dissectors.
import { Capture } from "../analysis/store/capture.ts";
import { LOGGED_PAN, WHOLE_CAPTURE } from "../captures/frame.ts";
import type { CaptureReceiver } from "../captures/receiver.ts";
import type { Definitions } from "../dissectors/zcl/definitions.ts";
import { definitionsWith } from "./catalogue/installed.ts";
import { loadGivenKeys } from "./keys/given-keys.ts";
import { addKeyMaterial, type KeyMaterial, merged } from "./keys/key-material.ts";
import type { StoredDissector } from "./storage/dissector-files.ts";

export interface DecodingOptions extends KeyMaterial {
  definitions: Definitions;
  deviceNames?: ReadonlyMap<string, string>;
  /** Called with each new capture, before its first frame. */
  prepare?(capture: Capture): void;
}

export interface DecodingSources {
  keys?: string[];
  keyFiles?: string[];
  deviceFiles?: string[];
  dissectors?: string[];
  /** Those that the app has stored, which follow the others. */
  storedDissectors?: StoredDissector[];
}

/** The values of `--devices`. */
export async function loadGivenDevices(paths: string[], warn: (message: string) => void): Promise<KeyMaterial> {
  const parts: KeyMaterial[] = [];
  for (const path of paths)
    parts.push(
      await (await import("./devices/given-files.ts")).readGivenDevices(path, { warn, mayReadNeighbours: true }),
    );
  return merged(parts);
}

export async function loadDecodingOptions(
  sources: DecodingSources,
  warn: (message: string) => void,
): Promise<DecodingOptions> {
  const { keys = [], keyFiles = [], deviceFiles = [], dissectors = [], storedDissectors = [] } = sources;
  const given = merged([await loadGivenKeys(keys, keyFiles, warn), await loadGivenDevices(deviceFiles, warn)]);
  const users =
    dissectors.length + storedDissectors.length === 0
      ? []
      : await (await import("./cli/user-dissectors.ts")).loadDissectors(dissectors, warn, storedDissectors);
  return { ...given, definitions: definitionsWith(users) };
}

export function newCapture(decoding: DecodingOptions): Capture {
  const capture = new Capture(decoding.definitions);
  decoding.prepare?.(capture);
  addKeyMaterial(capture, decoding);
  for (const [key, name] of decoding.deviceNames ?? []) capture.deviceNames.set(key, name);
  return capture;
}

/** Takes all that a file gives into a capture. */
export function receiverFor(
  capture: Capture,
  framesBefore = capture.count,
): Required<Pick<CaptureReceiver, "frame" | "key" | "address" | "name" | "comment">> {
  return {
    comment: ({ frame, text }) =>
      capture.annotations.addComment(frame === WHOLE_CAPTURE ? frame : framesBefore + frame, text),
    frame: (frame) => capture.append(frame),
    key: (key) => capture.addKey({ ...key, source: "file" }),
    address: ({ pan, short, ieee, origin }) =>
      origin === undefined
        ? capture.knowledge.nodes.suggest(pan, short, ieee)
        : capture.knowledge.deviceLists.addAddress(origin, { address: short, ieee }),
    name({ short, name }): void {
      const node = capture.knowledge.nodes.at(LOGGED_PAN, short, capture.count + 1);
      if (node) node.loggedName = name;
    },
  };
}
