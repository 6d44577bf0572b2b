// `--mask-secrets`. Frames are blanked as they are stored, once their keys have been learnt, so no printer can show what
// is no longer there, and each value keeps its type.
import type { Capture } from "../../analysis/store/capture.ts";
import { ClusterId } from "../../dissectors/ids.ts";
import type { Packet } from "../../dissectors/packet.ts";
import { BytePatterns } from "./byte-patterns.ts";
import { blockRange } from "./fragments.ts";
import { addKeyPatterns, SecretEraser } from "./secrets.ts";

export function maskSecretsIn(capture: Capture): void {
  const { keyring } = capture.knowledge;
  const eraser = new SecretEraser(capture.definitions);
  const keys = new BytePatterns();
  let keysKnown = 0;
  keyring.masksKeys = true;
  capture.onLearnt = (packet: Packet, stored: Uint8Array): void => {
    if (!packet.hasUpperLayers) return;
    // A fragment's own bytes cannot be told from a PIN.
    if (packet.reassembled && eraser.isSensitive(packet)) stored.fill(0, ...blockRange(packet));
    eraser.erase(packet, packet.reassembled ?? stored);
    // A firmware image may hold the well-known key, and is saved as it was sent.
    if (packet.aps.cluster === ClusterId.ota) return;
    while (keysKnown < keyring.keys.length) addKeyPatterns(keys, keyring.keys[keysKnown++].entry);
    for (const bytes of [stored, packet.reassembled]) if (bytes) keys.replaceIn(bytes, bytes.length);
  };
}
