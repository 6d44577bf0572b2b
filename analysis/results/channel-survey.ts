import type { CapturedFrame } from "../../captures/frame.ts";
import { textOf } from "../../dissectors/layout/item.ts";
import { ABSENT, MacType, type Packet } from "../../dissectors/packet.ts";
import { Capture } from "../store/capture.ts";

export interface SurveyedNetwork {
  pan: number;
  /** Only a beacon tells it. */
  extendedPan: string | null;
  /** False while nothing but MAC frames, or another protocol such as Thread, has been heard. */
  zigbee: boolean;
  frames: number;
  /** Those that were heard sending. */
  devices: number;
  /** The strongest signal, in dBm. */
  rssi: number | null;
}

export interface SurveyedChannel {
  channel: number;
  seconds: number;
  frames: number;
  badFcs: number;
  framesPerMinute: number;
  /** The busiest first. */
  networks: SurveyedNetwork[];
}

interface ChannelTally {
  seconds: number;
  frames: number;
  badFcs: number;
  networks: Map<number, Omit<SurveyedNetwork, "devices"> & { senders: Set<number> }>;
}

/** The traffic and the networks on each channel. It keeps no frames. */
export class ChannelSurvey {
  readonly #capture: Capture;
  readonly #opened = new Set<number>();
  readonly #channels = new Map<number, ChannelTally>();

  /** `capture` is an empty one, with whatever keys there are. */
  constructor(capture = new Capture()) {
    this.#capture = capture;
  }

  /** Whether a key has opened a frame on this channel. */
  isOpened(channel: number): boolean {
    return this.#opened.has(channel);
  }

  listened(channel: number, seconds: number): void {
    this.#tally(channel).seconds += seconds;
  }

  add(frame: CapturedFrame): void {
    if (frame.channel < 0) return;
    const tally = this.#tally(frame.channel);
    tally.frames++;
    // A damaged frame would make up a network.
    if (frame.fcs === "bad") {
      tally.badFcs++;
      return;
    }
    this.#capture.append(frame);
    const packet = this.#capture.packet(this.#capture.count);
    countNetwork(tally, packet);
    const { state, key } = packet.nwk.security;
    // A key that was heard on the air may be a neighbour's.
    if (state === "opened" && key?.entry.source !== "air") this.#opened.add(frame.channel);
    this.#capture.release();
  }

  /** The channels visited so far, in their order. */
  get channels(): SurveyedChannel[] {
    return [...this.#channels]
      .sort(([a], [b]) => a - b)
      .map(([channel, { seconds, frames, badFcs, networks }]) => ({
        channel,
        seconds: Number(seconds.toFixed(3)),
        frames,
        badFcs,
        framesPerMinute: Math.round((60 * frames) / (seconds || 1)),
        networks: [...networks.values()]
          .map(({ senders, ...network }) => ({ ...network, devices: senders.size }))
          .sort((a, b) => b.frames - a.frames),
      }));
  }

  #tally(channel: number): ChannelTally {
    const tally = this.#channels.get(channel) ?? { seconds: 0, frames: 0, badFcs: 0, networks: new Map() };
    this.#channels.set(channel, tally);
    return tally;
  }
}

function countNetwork({ networks }: ChannelTally, packet: Packet): void {
  const { pan, mac, frame } = packet;
  if (pan === ABSENT || pan === 0xffff || mac.destinationPan === 0xffff) return;
  const network = networks.get(pan) ?? {
    pan,
    extendedPan: null,
    zigbee: false,
    frames: 0,
    rssi: null,
    senders: new Set(),
  };
  networks.set(pan, network);
  network.frames++;
  if (mac.source !== ABSENT) network.senders.add(mac.source);
  if (frame.rssi > (network.rssi ?? Number.NEGATIVE_INFINITY)) network.rssi = frame.rssi;
  if (mac.type === MacType.beacon) network.extendedPan ??= textOf(packet.body(), "extendedPanId") ?? null;
  network.zigbee ||= packet.nwk.present || network.extendedPan !== null;
}
