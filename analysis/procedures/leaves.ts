import { ApsCommand } from "../../dissectors/aps/commands.ts";
import { UpdateStatus, Zdp } from "../../dissectors/ids.ts";
import { numberOf, textOf } from "../../dissectors/layout/item.ts";
import { ApsType, type Packet } from "../../dissectors/packet.ts";
import { keyOf, nodeOf, type Party, partyWithIeee } from "../devices/device-ref.ts";
import type { NetworkContext } from "../network/context.ts";
import { NetworkFinding } from "../network/finding-kinds.ts";
import { describeDuration } from "../results/spread.ts";
import type { Entries } from "./joins.ts";
import { Story, type Verdict } from "./procedure.ts";

const STEPS = {
  request: "Leave request",
  response: "Leave response",
  leave: "Leave announcement",
  updateDevice: "Parent tells the trust centre",
  traffic: "Still talking",
};
type Step = keyof typeof STEPS;

const NWK_REJOIN = 0x20;
const NWK_REQUEST = 0x40;
const ZDP_REJOIN = 0x80;
/** A sleeping device may take this long to fetch the request and act on it. */
const GRACE = 30;
const WINDOW = 300;

class LeaveStory extends Story<Step> {
  readonly kind = "leave";
  readonly steps = STEPS;
  readonly title = "Leave";
  toRejoin = false;

  get hasLeft(): boolean {
    return this.has("leave") || this.has("updateDevice");
  }

  required(): Step[] {
    return this.marks.request || this.marks.response ? ["request", "leave"] : ["leave"];
  }

  verdict(): Verdict {
    const { request, response, traffic } = this.marks;
    const rejoin = this.toRejoin ? ", to rejoin" : "";
    const asker = this.label(this.peer);
    if (this.hasLeft)
      return {
        outcome: "complete",
        summary:
          request || response ? `Left at the request of ${asker}${rejoin}.` : `Left with no request heard${rejoin}.`,
      };
    const kind = NetworkFinding.leaveIgnored;
    if (response?.refused) {
      return {
        outcome: "failed",
        summary: `Refused the request of ${asker}: ${this.said("response", "status")}.`,
        fault: { kind, severity: "warning", evidence: "The refusal was heard." },
      };
    }
    if (traffic) {
      const evidence = `It sent frame ${traffic.frame} with no leave or join heard in between. The request may not have reached it.`;
      return {
        outcome: "failed",
        summary: `Told to leave by ${asker}, but still talking ${describeDuration(traffic.at - this.began)} later.`,
        fault: { kind, severity: "warning", evidence },
      };
    }
    if (response) return { outcome: "complete", summary: `Agreed to leave at the request of ${asker}${rejoin}.` };
    return {
      outcome: this.unfinished,
      summary: `Told to leave by ${asker}${rejoin}; its leave announcement was not heard.`,
    };
  }
}

export class Leaves {
  readonly #context: NetworkContext;
  readonly #entries: Entries;
  readonly #latest = new Map<Party, LeaveStory>();
  watchUntil = -1;

  constructor(context: NetworkContext, entries: Entries) {
    this.#context = context;
    this.#entries = entries;
  }

  hearNwkLeave(packet: Packet): void {
    const options = numberOf(packet.body(), "options") ?? 0;
    const [sender, receiver] = [packet.node(packet.nwk.source), packet.node(packet.nwk.destination)];
    const toRejoin = (options & NWK_REJOIN) !== 0;
    if (options & NWK_REQUEST) this.#mark("request", packet, receiver, sender, toRejoin);
    else this.#mark("leave", packet, sender, undefined, toRejoin);
  }

  hearZdp(packet: Packet): void {
    const [sender, receiver] = [packet.node(packet.nwk.source), packet.node(packet.nwk.destination)];
    if (packet.aps.cluster === Zdp.leave) {
      const ieee = textOf(packet.body(), "ieeeAddress") ?? "";
      // A request names the receiver's child, or with zeros the receiver itself.
      const child = this.#context.capture.knowledge.nodes.withIeee(packet.pan, ieee);
      const isForOther = receiver?.ieee !== undefined && receiver.ieee !== ieee && /[1-9a-e]/.test(ieee);
      const toRejoin = ((numberOf(packet.body(), "options") ?? 0) & ZDP_REJOIN) !== 0;
      this.#mark("request", packet, child ?? (isForOther ? ieee : receiver), sender, toRejoin);
    } else this.#current(sender)?.mark("response", packet, packet.zdp.status !== 0);
  }

  hearApsCommand(packet: Packet): void {
    const { command } = packet.aps;
    if (command !== ApsCommand.removeDevice && command !== ApsCommand.updateDevice) return;
    const ieee = textOf(packet.body(), "ieeeAddress");
    const device = ieee && partyWithIeee(this.#context.capture, packet.pan, ieee);
    if (command === ApsCommand.removeDevice)
      this.#mark("request", packet, device, packet.node(packet.nwk.source), false);
    else if (numberOf(packet.body(), "status") === UpdateStatus.left)
      this.#mark("updateDevice", packet, device, undefined, false);
  }

  hearMessage(packet: Packet): void {
    if (packet.aps.type !== ApsType.data) return;
    const story = this.#current(packet.node(packet.nwk.source));
    const isIgnoring = story && !story.hasLeft && !story.toRejoin && this.#context.clock.now - story.began > GRACE;
    if (isIgnoring && !story.marks.traffic) story.mark("traffic", packet);
  }

  #current(device: Party | undefined): LeaveStory | undefined {
    const story = device === undefined ? undefined : this.#latest.get(keyOf(device));
    const hasComeBack = (this.#entries.current(device)?.firstFrame ?? 0) > (story?.firstFrame ?? 0);
    return story && !hasComeBack && this.#context.clock.now - story.began < WINDOW ? story : undefined;
  }

  #mark(step: Step, packet: Packet, device: Party | undefined, asker: Party | undefined, toRejoin: boolean): void {
    if (device === undefined) return;
    const { devices } = this.#context;
    const earlier = this.#latest.get(keyOf(device));
    // Parents report a leave late, and at times after the device has begun to join again.
    const isLateReport = step === "updateDevice" && earlier?.hasLeft && earlier.silence < GRACE;
    const current = isLateReport ? earlier : this.#current(device);
    const story =
      current && !(current.hasLeft && current.silence > GRACE)
        ? current
        : new LeaveStory(this.#context, packet, device);
    this.#latest.set(keyOf(device), story);
    story.peer ??= asker;
    story.toRejoin ||= toRejoin;
    story.mark(step, packet);
    if (step === "request") this.watchUntil = story.began + WINDOW;
    if (isLateReport || story.toRejoin) return;

    const entry = this.#entries.current(device);
    if (entry?.kind === "join" && entry.silence < GRACE)
      entry.mark(step === "request" ? "leaveRequest" : "left", packet);
    const node = nodeOf(device);
    if (node === undefined || step === "request") return;
    devices.of(node).leftAt = story.lastAt;
    devices.of(node).beginAfresh(packet.number);
  }
}
