// What a user brings to a capture: keys, address tables and dissectors.
import { Capture } from "../analysis/capture.ts";
import { parseKey } from "../analysis/keys/spellings.ts";
import type { CaptureReceiver, StoredAddress } from "../captures/receiver.ts";
import type { KeyEntry } from "../dissectors/security/keyring.ts";
import { Definitions } from "../dissectors/zcl/definitions.ts";

export interface DecodingSetup {
  keys: KeyEntry[];
  addresses: StoredAddress[];
  definitions: Definitions;
}

export interface SetupSources {
  keys?: string[];
  keyFiles?: string[];
  dissectors?: string[];
}

export async function loadSetup({ keys = [] }: SetupSources, _warn: (message: string) => void): Promise<DecodingSetup> {
  return {
    keys: keys.flatMap((text, index) => parseKey(text, keys.length > 1 ? `--key number ${index + 1}` : "--key")),
    addresses: [],
    definitions: new Definitions(),
  };
}

export function newCapture({ keys, addresses, definitions }: DecodingSetup): Capture {
  const capture = new Capture(definitions);
  for (const key of keys) capture.addKey(key);
  for (const { pan, short, ieee } of addresses) capture.knowledge.nodes.suggest(pan, short, ieee);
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
