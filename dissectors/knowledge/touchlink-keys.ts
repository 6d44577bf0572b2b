import { numberOf, textOf } from "../layout/item.ts";
import { bytesOfHex } from "../notation.ts";
import type { Packet } from "../packet.ts";
import { decryptBlock, encryptBlock } from "../security/aes.ts";
import type { Keyring } from "../security/keyring.ts";

const DEVELOPMENT_KEY_INDEX = 0;
const MAX_TRANSFERS = 64;

interface Transfer {
  frame: number;
  transactionId: number;
  responseId: number;
  encrypted: Uint8Array;
}

function blockOf(...words: number[]): Uint8Array {
  const block = new Uint8Array(16);
  for (const [index, word] of words.entries()) new DataView(block.buffer).setUint32(4 * index, word);
  return block;
}

/**
 * Touchlink sends the network key under a key made from a master key and two numbers from the scan. The master key of
 * certified products is in no public specification, so every key that the user gives is tried in its place.
 */
export class TouchlinkKeys {
  readonly #keyring: Keyring;
  readonly #responseIds = new Map<string, number>();
  readonly #transfers = new Map<string, Transfer & { keysTried: number }>();

  constructor(keyring: Keyring) {
    this.#keyring = keyring;
  }

  get heardKey(): boolean {
    return this.#transfers.size > 0;
  }

  hear(packet: Packet): void {
    const body = packet.body();
    const transactionId = numberOf(body, "transactionId");
    if (transactionId === undefined) return;
    const scanned = numberOf(body, "responseId");
    if (scanned !== undefined) this.#responseIds.set(`${transactionId} ${packet.mac.sourceIeee}`, scanned);

    const hex = textOf(body, "encryptedNetworkKey");
    const responseId = this.#responseIds.get(`${transactionId} ${packet.mac.destinationIeee}`);
    if (
      hex === undefined ||
      responseId === undefined ||
      this.#transfers.has(hex) ||
      this.#transfers.size >= MAX_TRANSFERS
    )
      return;
    const transfer = { frame: packet.number, transactionId, responseId, encrypted: bytesOfHex(hex), keysTried: 0 };
    this.#transfers.set(hex, transfer);
    // "PhLi" and "CLSN"
    if (numberOf(body, "keyIndex") === DEVELOPMENT_KEY_INDEX)
      this.#unwrap(transfer, blockOf(0x50684c69, transactionId, 0x434c534e, responseId));
    this.deriveKeys();
  }

  /** Tries the keys that have come since the last call. */
  deriveKeys(): void {
    const { keys } = this.#keyring;
    for (const transfer of this.#transfers.values()) {
      const { transactionId, responseId } = transfer;
      for (; transfer.keysTried < keys.length; transfer.keysTried++) {
        const { entry } = keys[transfer.keysTried];
        if (entry.source === "air") continue;
        this.#unwrap(
          transfer,
          encryptBlock(entry.bytes, blockOf(transactionId, transactionId, responseId, responseId)),
        );
      }
    }
  }

  #unwrap({ frame, encrypted }: Transfer, transportKey: Uint8Array): void {
    const bytes = decryptBlock(transportKey, encrypted);
    this.#keyring.add({
      bytes,
      kind: "network",
      source: "air",
      origin: `touchlink in frame ${frame}`,
      frame,
      tentative: true,
    });
  }
}
