// What a user brings to a capture: keys, address tables and dissectors.
import { Capture } from "../analysis/store/capture.ts";
import type { CaptureReceiver } from "../captures/receiver.ts";
import { Definitions } from "../dissectors/zcl/definitions.ts";
import { addKeyMaterial, type KeyMaterial, loadGivenKeys } from "./keys/key-material.ts";

export interface DecodingSetup extends KeyMaterial {
  definitions: Definitions;
  deviceNames?: ReadonlyMap<string, string>;
}

export interface SetupSources {
  keys?: string[];
  keyFiles?: string[];
  dissectors?: string[];
}

export async function loadSetup(sources: SetupSources, warn: (message: string) => void): Promise<DecodingSetup> {
  const { keys = [], keyFiles = [], dissectors = [] } = sources;
  const given = await loadGivenKeys(keys, keyFiles, warn);
  const users =
    dissectors.length === 0 ? [] : await (await import("./cli/user-dissectors.ts")).loadDissectors(dissectors, warn);
  return { ...given, definitions: new Definitions(users) };
}

export function newCapture(setup: DecodingSetup): Capture {
  const capture = new Capture(setup.definitions);
  addKeyMaterial(capture, setup);
  for (const [key, name] of setup.deviceNames ?? []) capture.deviceNames.set(key, name);
  return capture;
}

/** Takes all that a file gives into a capture. */
export function receiverFor(capture: Capture): Required<Pick<CaptureReceiver, "frame" | "key" | "address">> {
  return {
    frame: (frame) => capture.append(frame),
    key: (key) => capture.addKey({ ...key, source: "file" }),
    address: ({ pan, short, ieee }) => capture.knowledge.nodes.suggest(pan, short, ieee),
  };
}
