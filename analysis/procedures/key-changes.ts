import { ApsCommand, NETWORK_KEY_TYPES } from "../../dissectors/aps/commands.ts";
import { KeyType } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { numberOf, textOf } from "../../dissectors/layout/item.ts";
import { counted } from "../../dissectors/notation.ts";
import { ABSENT, type Packet } from "../../dissectors/packet.ts";
import type { DeviceRecord } from "../devices/device.ts";
import { partyWithIeee } from "../devices/device-ref.ts";
import type { Finding } from "../findings/finding.ts";
import type { NetworkContext } from "../network/context.ts";
import { NetworkFinding } from "../network/finding-kinds.ts";
import { describeDuration } from "../results/spread.ts";
import { PATIENCE, Story, type Verdict } from "./procedure.ts";

const SWITCH_STEPS = { transport: "New network key", order: "Switch key", use: "First frame under the new key" };
/** Sleeping children learn of a switch only when they next hear their parent. */
const GRACE = 120;
const APPLICATION_KEY_REQUEST = 2;

class KeySwitchStory extends Story<keyof typeof SWITCH_STEPS> {
  readonly kind = "key-switch";
  readonly steps = SWITCH_STEPS;
  readonly title = "Network key switch";
  sequence = ABSENT;
  oldSequence = ABSENT;

  required(): (keyof typeof SWITCH_STEPS)[] {
    return ["transport", "order", "use"];
  }

  /** The devices whose last frame, long after the switch, was still under the old key. */
  get stragglers(): DeviceRecord[] {
    const { use } = this.marks;
    const pan = (this.subject as Node | undefined)?.pan;
    if (use === undefined) return [];
    return this.context.devices.proven.filter(
      (device) =>
        device.node.pan === pan && device.keySequence === this.oldSequence && device.securedAt > use.at + GRACE,
    );
  }

  verdict(): Verdict {
    const missing = this.firstMissing();
    if (missing)
      return {
        outcome: this.unfinished,
        summary: `Key ${this.sequence} was announced, but "${this.steps[missing]}" was not heard.`,
      };
    const { length } = this.stragglers;
    return {
      outcome: "complete",
      summary: `Switched from key ${this.oldSequence} to key ${this.sequence}.${length > 0 ? ` ${counted(length, "device")} stayed on the old one.` : ""}`,
    };
  }
}

const PAIR_STEPS = { request: "Key request", first: "Key sent to the requester", second: "Key sent to its partner" };

/** The trust centre gives two devices a key of their own. */
class PairKeyStory extends Story<keyof typeof PAIR_STEPS> {
  readonly kind = "link-key";
  readonly steps = PAIR_STEPS;
  readonly title = "Application link key";

  required(): (keyof typeof PAIR_STEPS)[] {
    return ["request", "first", "second"];
  }

  override firstMissing(): keyof typeof PAIR_STEPS | undefined {
    return (["first", "second"] as const).find((step) => !this.marks[step]);
  }

  verdict(): Verdict {
    const missing = this.firstMissing();
    const partner = this.label(this.peer);
    if (missing === undefined)
      return { outcome: "complete", summary: `Got a link key that it shares with ${partner}.` };
    return {
      outcome: this.unfinished,
      summary: `Wanted a link key to share with ${partner}; "${this.steps[missing]}" was not heard.`,
    };
  }
}

/** Changes of the network key, and keys for pairs of devices. */
export class KeyChanges {
  readonly #context: NetworkContext;
  /** The latest on each PAN. */
  readonly #switches = new Map<number, KeySwitchStory>();
  readonly #pairs = new Map<string, PairKeyStory>();
  /** How many new keys have not been heard in use. */
  awaited = 0;

  constructor(context: NetworkContext) {
    this.#context = context;
  }

  hearApsCommand(packet: Packet): void {
    const { aps, nwk } = packet;
    const body = packet.body();
    const keyType = numberOf(body, "keyType") ?? ABSENT;
    const isTransport = aps.command === ApsCommand.transportKey;
    if (
      isTransport
        ? keyType === KeyType.applicationLink
        : aps.command === ApsCommand.requestKey && keyType === APPLICATION_KEY_REQUEST
    ) {
      this.#hearPairKey(packet);
      return;
    }
    const isNewKey = isTransport && NETWORK_KEY_TYPES.includes(keyType) && aps.tunnelledTo === undefined;
    const sequence = numberOf(body, "keySequence");
    if (
      (!isNewKey && aps.command !== ApsCommand.switchKey) ||
      sequence === undefined ||
      nwk.security.state !== "opened"
    )
      return;
    let story = this.#switches.get(packet.pan);
    if (story?.sequence !== sequence) {
      if (sequence === nwk.security.keySequence) return;
      story = new KeySwitchStory(this.#context, packet, packet.node(nwk.source));
      story.sequence = sequence;
      story.oldSequence = nwk.security.keySequence;
      this.#switches.set(packet.pan, story);
      this.awaited = [...this.#switches.values()].filter(({ marks }) => !marks.use).length;
    }
    story.mark(isNewKey ? "transport" : "order", packet);
  }

  hearSecured(packet: Packet): void {
    const story = this.#switches.get(packet.pan);
    if (story === undefined || story.marks.use || packet.nwk.security.keySequence !== story.sequence) return;
    story.mark("use", packet);
    this.awaited--;
  }

  *findings(): Iterable<Finding> {
    const { capture } = this.#context;
    const kind = NetworkFinding.oldKey;
    for (const story of this.#switches.values()) {
      for (const device of story.stragglers) {
        const late = describeDuration(device.securedAt - (story.marks.use?.at ?? 0));
        yield {
          kind,
          severity: "warning",
          frame: device.securedFrame,
          related: [story.firstFrame],
          device: device.node,
          message: `${capture.labelOf(device.node)} still used network key ${story.oldSequence} ${late} after the switch to key ${story.sequence}. ${kind.cause} ${kind.cure}`,
          evidence: "The last frame heard from it names the old key.",
          group: "",
        };
      }
    }
  }

  #hearPairKey(packet: Packet): void {
    const isRequest = packet.aps.command === ApsCommand.requestKey;
    const device = packet.node(isRequest ? packet.nwk.source : packet.nwk.destination);
    const partner = textOf(packet.body(), "partner");
    if (device === undefined || partner === undefined) return;
    const key = [device.ieee, partner].sort().join();
    let story = this.#pairs.get(key);
    if (story === undefined || story.silence > 3 * PATIENCE) {
      story = new PairKeyStory(this.#context, packet, device);
      story.peer = partyWithIeee(this.#context.capture, packet.pan, partner);
      this.#pairs.set(key, story);
    }
    story.mark(isRequest ? "request" : device === story.subject ? "first" : "second", packet);
  }
}
