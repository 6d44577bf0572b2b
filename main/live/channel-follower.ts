import { orderedChannel } from "../../analysis/devices/channel-change.ts";
import type { Capture } from "../../analysis/store/capture.ts";
import { CHANNELS } from "../../captures/sniffers/settings.ts";
import { hex16 } from "../../dissectors/notation.ts";
import type { Packet } from "../../dissectors/packet.ts";

/** The routers pass the order on within this time. They switch up to 9 s later, and we are there before them. */
const RELAYS_MS = 1000;
/** Time for that, and for every router to send two Link Status frames. */
const ARRIVAL_MS = 45_000;

export interface Followed {
  tune(channel: number): void;
  notice(severity: "warning" | "note", message: string): void;
}

/**
 * Takes a stick along when the user's network orders a change of channel, and back if the network does not turn up
 * there. Only an order that a key opens counts, so neither a neighbour nor a forged frame can lead it away.
 */
export class ChannelFollower {
  #channel: number;
  readonly #stick: Followed;
  readonly #networks: readonly number[];
  #awaitedPan: number | undefined;
  #timer: NodeJS.Timeout | undefined;

  /** With any `networks`, only those PAN ids are followed. */
  constructor(channel: number, stick: Followed, networks: readonly number[] = []) {
    this.#channel = channel;
    this.#stick = stick;
    this.#networks = networks;
  }

  get channel(): number {
    return this.#channel;
  }

  /** To be called after each frame is appended. */
  hear(capture: Capture): void {
    const { buffer, start, channel } = capture.frame(capture.count);
    // An order is a broadcast, which the MAC destination shows with no dissecting.
    const isBroadcast = buffer[start + 5] === 0xff && buffer[start + 6] === 0xff;
    if (!isBroadcast && this.#awaitedPan === undefined) return;
    const packet = capture.packet(capture.count);
    if (packet.nwk.security.state !== "opened") return;
    if (packet.pan === this.#awaitedPan && channel === this.#channel) this.stop();
    if (isBroadcast) this.#obey(packet);
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#awaitedPan = undefined;
  }

  #obey(packet: Packet): void {
    const { pan } = packet;
    const [from, to] = [this.#channel, orderedChannel(packet)];
    if (to === undefined || to === from || !CHANNELS.includes(to)) return;
    if (this.#networks.length > 0 && !this.#networks.includes(pan)) return;
    this.stop();
    this.#channel = to;
    const network = `PAN ${hex16(pan)}`;
    this.#stick.notice(
      "note",
      `${network} is moving from channel ${from} to ${to} (frame ${packet.number}); following it`,
    );
    const goBack = (): void => {
      this.stop();
      this.#channel = from;
      this.#stick.notice("warning", `${network} was not heard on channel ${to}; going back to ${from}`);
      this.#stick.tune(from);
    };
    this.#timer = setTimeout(() => {
      this.#stick.tune(to);
      this.#awaitedPan = pan;
      this.#timer = setTimeout(goBack, ARRIVAL_MS);
    }, RELAYS_MS);
  }
}
