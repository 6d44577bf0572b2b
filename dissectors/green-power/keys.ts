// A Green Power device's key goes over the air when it is commissioned, and again whenever a sink tells the proxies.
import type { Dissection } from "../dissection.ts";
import { GpdCommand } from "../ids.ts";
import { childOf, type Item, numberOf, textOf } from "../layout/item.ts";
import { bytesOfHex } from "../notation.ts";
import { KeyId } from "../packet.ts";
import { openCcm } from "../security/ccm.ts";
import type { Keyring } from "../security/keyring.ts";
import { deviceOf, type GpdId, nonceOf } from "./nonce.ts";

const HEADER_SIZE = 4;
const KEY_END = HEADER_SIZE + 16;

/** For a Green Power frame, or a command of the Green Power cluster. */
export function learnGreenPowerKey({ packet, knowledge }: Dissection): void {
  const { keyring } = knowledge;
  const body = packet.body();
  knowledge.hasEncryptedForwards ||= childOf(body, "encryptedCommand") !== undefined;
  const isDirect = packet.protocol === "gp";
  const fields = childOf(body, "payload")?.children ?? body;
  const hex = textOf(fields, "key");
  if (hex === undefined) return;

  const toDevice = (isDirect ? packet.command?.id : numberOf(body, "command")) === GpdCommand.commissioningReply;
  const device = isDirect ? deviceOf(packet, toDevice) : (numberOf(body, "sourceId") ?? textOf(body, "ieeeAddress"));
  const isWrapped = childOf(fields, "keyMic") !== undefined;
  const bytes = isWrapped ? unwrap(keyring, bytesOfHex(hex), fields, device, toDevice) : bytesOfHex(hex);
  const frame = packet.number;
  if (bytes)
    keyring.add({ bytes, kind: "link", source: "air", origin: `Green Power commissioning in frame ${frame}`, frame });
}

/** Opens a key that was sent under a link key, which is nearly always the well-known one. */
function unwrap(
  keyring: Keyring,
  wrapped: Uint8Array,
  fields: Item[],
  device: GpdId | undefined,
  toDevice: boolean,
): Uint8Array | undefined {
  if (device === undefined) return undefined;
  // The low four bytes of the device's ID are the header, and from the device also stand in for the counter.
  const shortId = typeof device === "number" ? device : Number.parseInt(device.replaceAll(":", "").slice(-8), 16);
  const nonce = nonceOf(device, toDevice ? (numberOf(fields, "counter") ?? 0) : shortId, toDevice);
  const message = new Uint8Array(KEY_END + 4);
  const view = new DataView(message.buffer);
  view.setUint32(0, shortId, true);
  message.set(wrapped, HEADER_SIZE);
  view.setUint32(KEY_END, numberOf(fields, "keyMic") ?? 0, true);
  const opens = keyring.keys.some(
    (key) => key.entry.source !== "air" && openCcm(key.schedule(KeyId.link), nonce, message, 0, HEADER_SIZE, KEY_END),
  );
  return opens ? message.slice(HEADER_SIZE, KEY_END) : undefined;
}
