import { NETWORK_KEY_TYPES } from "../../dissectors/aps/commands.ts";
import { ApsCommand, KeyType, RequestedKeyType } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { numberOf, textOf } from "../../dissectors/layout/item.ts";
import { counted } from "../../dissectors/notation.ts";
import { ABSENT, type Packet } from "../../dissectors/packet.ts";
import type { Device } from "../devices/device.ts";
import { refWithIeee } from "../devices/device-ref.ts";
import type { ProcedureContext } from "./procedure.ts";
import { Procedure, type ProcedureResult, STEP_WAIT_S } from "./procedure.ts";

const SWITCH_STEPS = { transport: "New network key", order: "Switch key", use: "First frame under the new key" };
/** Sleeping children learn of a switch only when they next hear their parent. */
const GRACE_S = 120;

export class KeySwitch extends Procedure<keyof typeof SWITCH_STEPS> {
  readonly kind = "key-switch";
  readonly steps = SWITCH_STEPS;
  readonly title = "Network key switch";
  sequence = ABSENT;
  oldSequence = ABSENT;

  required(): (keyof typeof SWITCH_STEPS)[] {
    return ["transport", "order", "use"];
  }

  /** The devices whose last frame, long after the switch, was still under the old key. */
  get stragglers(): Device[] {
    const { use } = this.marks;
    const pan = (this.subject as Node | undefined)?.pan;
    if (use === undefined) return [];
    return this.context.devices.proven.filter(
      (device) =>
        device.node.pan === pan && device.keySequence === this.oldSequence && device.securedAt > use.at + GRACE_S,
    );
  }

  result(): ProcedureResult {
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
class ApplicationKeyExchange extends Procedure<keyof typeof PAIR_STEPS> {
  readonly kind = "link-key";
  readonly steps = PAIR_STEPS;
  readonly title = "Application link key";

  required(): (keyof typeof PAIR_STEPS)[] {
    return ["request", "first", "second"];
  }

  override firstMissing(): keyof typeof PAIR_STEPS | undefined {
    return (["first", "second"] as const).find((step) => !this.marks[step]);
  }

  result(): ProcedureResult {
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
  readonly #context: ProcedureContext;
  /** The latest on each PAN. */
  readonly #switches = new Map<number, KeySwitch>();
  readonly #pairs = new Map<string, ApplicationKeyExchange>();
  /** How many new keys have not been heard in use. */
  awaited = 0;

  constructor(context: ProcedureContext) {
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
        : aps.command === ApsCommand.requestKey && keyType === RequestedKeyType.applicationLink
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
    let procedure = this.#switches.get(packet.pan);
    if (procedure?.sequence !== sequence) {
      if (sequence === nwk.security.keySequence) return;
      procedure = new KeySwitch(this.#context, packet, packet.node(nwk.source));
      procedure.sequence = sequence;
      procedure.oldSequence = nwk.security.keySequence;
      this.#switches.set(packet.pan, procedure);
      this.awaited = [...this.#switches.values()].filter(({ marks }) => !marks.use).length;
    }
    procedure.mark(isNewKey ? "transport" : "order", packet);
  }

  hearSecured(packet: Packet): void {
    const procedure = this.#switches.get(packet.pan);
    if (procedure === undefined || procedure.marks.use || packet.nwk.security.keySequence !== procedure.sequence)
      return;
    procedure.mark("use", packet);
    this.awaited--;
  }

  #hearPairKey(packet: Packet): void {
    const isRequest = packet.aps.command === ApsCommand.requestKey;
    const device = packet.node(isRequest ? packet.nwk.source : packet.nwk.destination);
    const partner = textOf(packet.body(), "partner");
    if (device === undefined || partner === undefined) return;
    const key = [device.ieee, partner].sort().join();
    let procedure = this.#pairs.get(key);
    if (procedure === undefined || procedure.silence > 3 * STEP_WAIT_S) {
      procedure = new ApplicationKeyExchange(this.#context, packet, device);
      procedure.peer = refWithIeee(this.#context.capture, packet.pan, partner);
      this.#pairs.set(key, procedure);
    }
    procedure.mark(isRequest ? "request" : device === procedure.subject ? "first" : "second", packet);
  }
}
