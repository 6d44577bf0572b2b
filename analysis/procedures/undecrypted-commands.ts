// Under an unknown link key, the key's id and the length still show what an APS command is.

import { COORDINATOR } from "../../dissectors/ids.ts";
import { KeyId, type Packet } from "../../dissectors/packet.ts";
import type { JoinStep } from "./join.ts";

/** In bytes, with the command's id. */
const Length = { requestKey: 2, confirmKey: 11, updateDevice: 12 } as const;

export function inferredStep({ aps, nwk }: Packet): JoinStep | undefined {
  const { keyId, payloadStart, payloadEnd } = aps.security;
  const length = payloadEnd - payloadStart;
  if (keyId === KeyId.keyTransport) return "networkKey";
  if (nwk.destination === COORDINATOR)
    return length === Length.requestKey ? "keyRequest" : length === Length.updateDevice ? "updateDevice" : undefined;
  if (keyId === KeyId.keyLoad) return "linkKey";
  return length === Length.confirmKey ? "keyConfirmation" : undefined;
}
