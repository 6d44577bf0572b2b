import { ApsControl, GpExtendedControl, NwkControl } from "../../dissectors/frame-control.ts";
import { ABSENT, type Packet, type Security } from "../../dissectors/packet.ts";
import { MIC_SIZE } from "../../dissectors/security/ccm.ts";
import { NoteTag, type NoteWriter } from "../../dissectors/security/export-note.ts";

const COUNTER_SIZE = 4;

/** Makes decrypted frames read as if they had never been secured, and notes what their security headers said. */
export class SecurityRemover {
  readonly #addressFor: (ieee: string) => string;
  /** Keys are numbered as they are met, so that nothing tells how many others are held. */
  readonly #keyNumbers = new Map<number, number>();

  constructor(addressFor: (ieee: string) => string) {
    this.#addressFor = addressFor;
  }

  /** `bytes` is a copy of the packet's. Returns its new length. */
  remove(packet: Packet, bytes: Uint8Array, note: NoteWriter): number {
    const { nwk, aps } = packet;
    let { length } = packet;
    // Each layer's MIC ends the frame, once those inside it are gone.
    const cut = (start: number, end: number): number => {
      bytes.copyWithin(start, end, length);
      length -= end - start + MIC_SIZE;
      return end - start + MIC_SIZE;
    };
    // A frame of an earlier export has no key, and nothing left to cut.
    let [fromAps, fromNwk] = [aps.security.removedBytes, nwk.security.removedBytes];
    if (aps.security.key) {
      bytes[aps.start] &= ~ApsControl.security;
      fromAps = cut(aps.security.start, aps.security.payloadStart);
    }
    if (nwk.security.key && packet.protocol === "gp") {
      const counter = nwk.security.payloadStart - COUNTER_SIZE;
      // Between the extended frame control and the counter stands a source ID, or else an endpoint.
      bytes[counter - (packet.gpSourceId === ABSENT ? 1 : 4) - 1] &= ~GpExtendedControl.securityLevel;
      fromNwk = cut(counter, nwk.security.payloadStart);
    } else if (nwk.security.key) {
      bytes[nwk.start + 1] &= ~(NwkControl.security >> 8);
      fromNwk = cut(nwk.security.start, nwk.security.payloadStart);
    }
    this.#note(note, NoteTag.nwkSecurity, nwk.security, fromNwk);
    this.#note(note, aps.tunnelledTo ? NoteTag.tunnelledSecurity : NoteTag.apsSecurity, aps.security, fromAps);
    return length;
  }

  #note(note: NoteWriter, tag: number, security: Security, removedBytes: number): void {
    const { state, keyId, keySequence, counter, key, keyNumber, sourceIeee } = security;
    if (state !== "opened") return;
    const identity = key ? keyNumber : -keyNumber;
    if (!this.#keyNumbers.has(identity)) this.#keyNumbers.set(identity, this.#keyNumbers.size + 1);
    note.addSecurity(tag, {
      keyId,
      keySequence,
      counter,
      removedBytes,
      keyNumber: this.#keyNumbers.get(identity) as number,
      sourceIeee: sourceIeee && this.#addressFor(sourceIeee),
    });
  }
}
