import { isInstallCode } from "../../analysis/keys/spellings.ts";
import { ProfileId, Zdp } from "../../dissectors/ids.ts";
import { type Item, walk } from "../../dissectors/layout/item.ts";
import { isSecret } from "../../dissectors/layout/meaning.ts";
import { bytesOfHex } from "../../dissectors/notation.ts";
import { ApsType, KeyId, type Packet } from "../../dissectors/packet.ts";
import type { KeyEntry } from "../../dissectors/security/keyring.ts";
import type { Definitions } from "../../dissectors/zcl/definitions.ts";
import type { BytePatterns } from "./byte-patterns.ts";

/** A PIN of zeros would look like a real one. */
const MASK = "*".charCodeAt(0);
/** What a body holds besides the fields of a known command. */
const UNEXPLAINED = new Set(["data", "surplus", "unread"]);
const INSTALL_CODE_DIGITS = 36;
const CRC_BYTES = 2;
const NOT_HEX = /[^0-9a-f]/i;

function isZdpSecurity(cluster: number): boolean {
  const request = cluster & ~Zdp.response;
  return request >= Zdp.firstSecurity && request <= Zdp.lastSecurity;
}

/** Whether the frame carries a key, be it readable or under a link key that someone else may have. */
export function carriesKey(packet: Packet, onKey: (hex: string) => void): boolean {
  const { security } = packet.aps;
  if (security.undecrypted && (security.keyId === KeyId.keyTransport || security.keyId === KeyId.keyLoad)) return true;
  let found = false;
  walk(packet.body(), ({ type, raw }) => {
    // All zeros and all ones stand for "no key".
    if (type?.name !== "key128" || /^(0+|f+)$/.test(String(raw))) return;
    found = true;
    onKey(String(raw));
  });
  return found;
}

/** For finding a key where no definition says that one is, and the install code that it came from. */
export function addKeyPatterns(patterns: BytePatterns, { bytes, installCode }: KeyEntry): void {
  for (const secret of installCode ? [bytes, installCode, installCode.subarray(0, -CRC_BYTES)] : [bytes])
    patterns.add(secret, new Uint8Array(secret.length));
}

/** A string keeps its length, so that the frame still decodes. */
export const contentStart = ({ type, start }: Item): number =>
  start + (type?.encoding === "octets" || type?.encoding === "characters" ? type.size : 0);

export function blankItem(item: Item, bytes: Uint8Array): void {
  const start = contentStart(item);
  bytes.fill(start - item.start === 1 ? MASK : 0, start, item.end);
}

/** By its name, or by its CRC: as bytes, or as hex text such as a QR code holds. */
function holdsInstallCode({ form, raw, shape }: Item): boolean {
  if ((form !== "bytes" && form !== "text") || typeof raw !== "string") return false;
  if (/install(ation)?[ _-]?code/i.test(shape.label)) return true;
  if (raw.length < INSTALL_CODE_DIGITS) return false;
  const runs = form === "bytes" ? [raw] : [...raw.split(NOT_HEX), raw.replace(/[\s:-]/g, "")];
  return runs.some((run) => run.length === INSTALL_CODE_DIGITS && !NOT_HEX.test(run) && isInstallCode(bytesOfHex(run)));
}

/** Blanks the keys, PINs and codes in a packet's body. */
export class SecretEraser {
  readonly #definitions: Definitions;
  readonly #clusters = new Map<number, boolean>();

  constructor(definitions: Definitions) {
    this.#definitions = definitions;
  }

  /** Whether messages like this one may hold a secret. In them, bytes that nothing explains count as one. */
  isSensitive({ protocol, aps }: Packet): boolean {
    // Bytes that nothing explains below APS are those of a damaged frame, which may have been any other.
    if (protocol === "gp" || protocol === "wpan" || protocol === "nwk") return true;
    if (!aps.present && protocol !== "zcl") return false;
    if (aps.type === ApsType.command) return true;
    if (aps.profile === ProfileId.zdp) return isZdpSecurity(aps.cluster);
    let sensitive = this.#clusters.get(aps.cluster);
    if (sensitive === undefined) {
      const definitions = this.#definitions.withId(aps.cluster).map(({ definition }) => definition);
      sensitive = /"secret":true|"key128"/.test(JSON.stringify(definitions));
      this.#clusters.set(aps.cluster, sensitive);
    }
    return sensitive;
  }

  /** `bytes` is a copy of those that the body was read from. Returns whether there was anything to blank. */
  erase(packet: Packet, bytes: Uint8Array): boolean {
    const sensitive = this.isSensitive(packet);
    // The opaque fields of APS commands are hashes, challenges and wrapped commands: all ways to a key.
    const isSuspect = ({ key, form, shape }: Item): boolean =>
      (form === "bytes" || form === "text") &&
      (packet.protocol === "aps" || shape.kind === "any" || UNEXPLAINED.has(key));
    let erased = false;
    walk(packet.body(), (item) => {
      if (item.form === "list" || !(isSecret(item) || (sensitive && isSuspect(item)) || holdsInstallCode(item))) return;
      blankItem(item, bytes);
      erased ||= contentStart(item) < item.end && packet.hasUpperLayers;
    });
    return erased;
  }
}
