// Why frames are still encrypted, and what would open them.

import { Depth, type Sink } from "../../dissectors/field.ts";
import { ProfileId } from "../../dissectors/ids.ts";
import { counted, hex16 } from "../../dissectors/notation.ts";
import { KeyId, type Packet } from "../../dissectors/packet.ts";
import { NO_SINK } from "../../dissectors/reader.ts";
import { hasNoted, NoteTag } from "../../dissectors/security/export-note.ts";
import type { Capture } from "../store/capture.ts";

export type UndecryptedCause =
  "no-join-heard" | "wrong-key" | "link-key-needed" | "unknown-sender" | "cut-short" | "blanked" | "damaged";

export interface UndecryptedFrames {
  layer: "NWK" | "APS";
  cause: UndecryptedCause;
  /** The PAN, or the two devices, in words. */
  where: string;
  frames: number;
  firstFrame: number;
  explanation: string;
  nextStep: string;
}

/** What the headers alone tell of some frames. The cause depends on how they compare with the rest. */
interface Group {
  kind: "bad-fcs" | "cut" | "blanked" | "no-source" | "network" | "link" | "green-power";
  layer: UndecryptedFrames["layer"];
  pan: number;
  where: string;
  frames: number;
  firstFrame: number;
  carriesKey: boolean;
  smartEnergy: boolean;
}

const HEADERS_ONLY: Sink = { ...NO_SINK, depth: Depth.aps };
const KIND_NUMBERS = { "bad-fcs": 0, "no-source": 1, network: 2, link: 3, "green-power": 4, cut: 5, blanked: 6 };

function groupsOf(capture: Capture): Group[] {
  const groups = new Map<number, Group>();
  for (const number of capture.undecrypted.values) {
    const packet = capture.packet(number, HEADERS_ONLY);
    const { nwk, aps } = packet;
    const layer = nwk.security.undecrypted ? "NWK" : "APS";
    const kind = kindOf(packet);
    const pan = kind === "bad-fcs" ? 0 : capture.knowledge.nodes.firstPanId(packet.pan) & 0xffff;
    const pair =
      kind === "link" ? Math.min(nwk.source, nwk.destination) * 0x10000 + Math.max(nwk.source, nwk.destination) : 0;
    const key = ((pair * 0x10000 + pan) * 8 + KIND_NUMBERS[kind]) * 2 + (layer === "NWK" ? 0 : 1);
    let group = groups.get(key);
    if (group === undefined) {
      const where =
        kind === "link"
          ? pairOf(capture, packet)
          : kind === "green-power"
            ? "Green Power devices"
            : `PAN ${hex16(pan)}`;
      group = { kind, layer, pan, where, frames: 0, firstFrame: number, carriesKey: false, smartEnergy: false };
      groups.set(key, group);
    }
    group.frames++;
    // Only a joining device is sent anything with no NWK security.
    group.carriesKey ||= layer === "APS" && nwk.security.state === "none";
    group.smartEnergy ||= aps.profile === ProfileId.smartEnergy;
  }
  return [...groups.values()];
}

function kindOf({ frame, sound, protocol, nwk, aps }: Packet): Group["kind"] {
  if (!sound) return "bad-fcs";
  if (frame.cut) return "cut";
  if (hasNoted(frame.exportNote, NoteTag.blanked)) return "blanked";
  if (protocol === "gp") return "green-power";
  if (nwk.security.state === "no-source" || aps.security.state === "no-source") return "no-source";
  return nwk.security.undecrypted || aps.security.keyId === KeyId.network ? "network" : "link";
}

function pairOf(capture: Capture, packet: Packet): string {
  return [packet.nwk.source, packet.nwk.destination]
    .map((address) => {
      const node = packet.node(address);
      return node ? capture.labelOf(node) : hex16(address & 0xffff);
    })
    .join(" and ");
}

/** Some sniffers put a good FCS on every frame. A few undecrypted frames among many that open are those frames. */
const DAMAGED_SHARE = 0.1;
const STRAY_FRAMES = 3;
const PLENTY_OF_FRAMES = 100;

const isBeyondKeys = ({ kind }: Group): boolean => kind === "cut" || kind === "blanked";

function isDamaged(group: Group, capture: Capture): boolean {
  if (group.kind === "bad-fcs") return true;
  if (group.layer === "APS" || group.kind === "green-power" || isBeyondKeys(group)) return false;
  const opened = openedOn(capture, group.pan);
  const isStray =
    group.frames <= STRAY_FRAMES &&
    opened === 0 &&
    capture.securedFrames - capture.undecrypted.length >= PLENTY_OF_FRAMES;
  return isStray || group.frames <= DAMAGED_SHARE * opened;
}

function openedOn({ knowledge }: Capture, pan: number): number {
  const used = knowledge.keyring.keys.filter(
    (key) => key.pan !== undefined && knowledge.nodes.firstPanId(key.pan) === pan,
  );
  return used.reduce((sum, key) => sum + key.nwkFrames, 0);
}

const GIVE_NETWORK_KEY =
  "Give the network key (Zigbee2MQTT: configuration.yaml or coordinator_backup.json; ZHA: a network backup), or capture while a device joins.";

const CAPTURE_WHOLE_FRAMES = "For whole frames, capture again with no snapshot length (-s 0).";

const LIGHT_LINK = "Hue and other Light Link bridges use a master key instead, which zigscope does not hold.";

type Reason = Pick<UndecryptedFrames, "cause" | "explanation" | "nextStep">;

function judgeLink({ carriesKey, smartEnergy }: Group): Reason {
  const cause = "link-key-needed";
  if (smartEnergy) {
    const explanation = "Smart Energy devices agree on a link key that is never sent, so no capture can give it away.";
    return { cause, explanation, nextStep: "Give the link key from either device's key table." };
  }
  if (carriesKey) {
    const explanation = "A joining device is sent the network key under a link key that is not the well-known one.";
    return {
      cause,
      explanation,
      nextStep: `Give the device's install code or QR string, from its label. ${LIGHT_LINK}`,
    };
  }
  const explanation = "Both ends also encrypt with a link key of their own, whose delivery was not heard.";
  return {
    cause,
    explanation,
    nextStep: "Give a coordinator backup, which lists the link keys, or capture while the device joins.",
  };
}

function judgeNetwork(group: Group, groups: Group[], capture: Capture): Reason {
  const { keyring, touchlink } = capture.knowledge;
  if (openedOn(capture, group.pan) > 0) {
    const explanation =
      "Other frames of this PAN open and these do not, so the network's key was changed, or the network formed anew.";
    return {
      cause: "wrong-key",
      explanation,
      nextStep: "Give the other key too: an older or a newer backup holds it.",
    };
  }
  const joins = groups.filter(({ pan, carriesKey }) => carriesKey && pan === group.pan);
  const join = joins.find(({ kind }) => kind !== "cut") ?? joins[0];
  if (join?.kind === "cut") {
    const explanation = `The network key is delivered in frame ${join.firstFrame}, but the capture's snapshot length cut the end off that frame.`;
    return { cause: "cut-short", explanation, nextStep: `Give the network key. ${CAPTURE_WHOLE_FRAMES}` };
  }
  if (join) {
    const explanation = `The network key is delivered in frame ${join.firstFrame}, but under a link key that is not held.`;
    return {
      cause: "link-key-needed",
      explanation,
      nextStep: "Give the joining device's install code, or the network key itself.",
    };
  }
  const unused = keyring.keys.filter(
    ({ entry, pan }) => entry.source === "given" && !entry.tentative && entry.kind !== "link" && pan === undefined,
  );
  // A key that worked in another reading, such as reversed, was not wrong.
  const someWorked = keyring.keys.some(({ entry, nwkFrames }) => entry.source === "given" && nwkFrames > 0);
  if (unused.length > 0 && !someWorked) {
    const explanation = `No join was heard, and ${unused.length === 1 ? "the key given does not fit" : `none of the ${unused.length} keys given fits`}, in either byte order.`;
    const nextStep =
      "Check that this PAN is your network's. A configured key is not always the one in use: try the coordinator's backup.";
    return { cause: "wrong-key", explanation, nextStep };
  }
  if (touchlink.heardKey) {
    const explanation = "Touchlink delivers a network key here, but under a master key that is not held.";
    return {
      cause: "link-key-needed",
      explanation,
      nextStep: "Give the touchlink master key, or the network key itself.",
    };
  }
  const explanation =
    "No join was heard on this PAN. The well-known key only protects the network key on its way to a joining device, and opens nothing else.";
  return { cause: "no-join-heard", explanation, nextStep: GIVE_NETWORK_KEY };
}

const UNKNOWN_SENDER: Reason = {
  cause: "unknown-sender",
  explanation: "Decrypting needs the sender's IEEE address, which neither these frames nor any other give.",
  nextStep: "Give a coordinator backup, which lists the addresses, or capture while the device announces itself.",
};

const GREEN_POWER: Reason = {
  cause: "link-key-needed",
  explanation: "A Green Power device has a key of its own, and its commissioning was not heard.",
  nextStep: "Give the key from its label or QR code, or capture while it is commissioned.",
};

const CUT_SHORT: Reason = {
  cause: "cut-short",
  explanation: "The capture's snapshot length cut their ends off, and with them the MIC that proves a key.",
  nextStep: `No key opens these. ${CAPTURE_WHOLE_FRAMES}`,
};

const BLANKED: Reason = {
  cause: "blanked",
  explanation: "No key opened them when the capture was exported for sharing, so their payloads were blanked.",
  nextStep: "No key opens these. Export the original again, with its key.",
};

function judge(group: Group, groups: Group[], capture: Capture): Reason {
  if (group.kind === "cut") return CUT_SHORT;
  if (group.kind === "blanked") return BLANKED;
  if (group.kind === "no-source") return UNKNOWN_SENDER;
  if (group.kind === "green-power") return GREEN_POWER;
  return group.kind === "link" ? judgeLink(group) : judgeNetwork(group, groups, capture);
}

/** The largest groups first, and the damaged frames last. */
export function explainUndecryptedFrames(capture: Capture): UndecryptedFrames[] {
  const groups = groupsOf(capture);
  const damaged = new Set(groups.filter((group) => isDamaged(group, capture)));
  const sound = groups.filter((group) => !damaged.has(group)).sort((a, b) => b.frames - a.frames);
  const explained = sound.map((group): UndecryptedFrames => {
    const { layer, where, frames, firstFrame } = group;
    return { layer, where, frames, firstFrame, ...judge(group, sound, capture) };
  });
  if (damaged.size === 0) return explained;

  const sum = (list: Group[]): number => list.reduce((total, { frames }) => total + frames, 0);
  const frames = sum([...damaged]);
  const unproven = frames - sum([...damaged].filter(({ kind }) => kind === "bad-fcs"));
  const explanation =
    unproven === 0
      ? "Their FCS is bad: they were damaged on the way to the sniffer."
      : `Probably damaged on the way to the sniffer: ${counted(unproven, "frame")} with no bad FCS to prove it, among many that open.`;
  const [{ firstFrame }] = damaged;
  return [
    ...explained,
    {
      layer: "NWK",
      cause: "damaged",
      where: "any PAN",
      frames,
      firstFrame,
      explanation,
      nextStep: "No key opens these. A sniffer nearer the devices hears fewer of them.",
    },
  ];
}

/** How many frames a key or an address would open. */
export function framesNeedingKeys(capture: Capture): number {
  return groupsOf(capture).reduce(
    (sum, group) => sum + (isBeyondKeys(group) || isDamaged(group, capture) ? 0 : group.frames),
    0,
  );
}
