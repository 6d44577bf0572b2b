// Silicon Labs' EmberZNet coordinator firmware, whose manufacturing library (mfglib) hands over every frame it hears.
// Commands are EZSP, carried by ASH:  reset → version → version again, in its own form → start → set channel.
import type { CapturedFrame } from "../../frame.ts";
import { LONGEST_FRAME_BYTES } from "../../frame.ts";
import { type Dialogue, type Firmware, type Message, takeFrameWithPlaceholder } from "../firmware.ts";
import { SnifferError } from "../intake.ts";
import { AshLink, LONGEST_ASH_BYTES } from "./ash.ts";
import { measureToFlag } from "./stuffing.ts";

/** All that is ever sent. The ids between `end` and `setChannel` transmit tones, streams and packets. */
const Command = { version: 0x00, start: 0x83, end: 0x84, setChannel: 0x8a } as const;
type CommandId = (typeof Command)[keyof typeof Command];
const FRAME_HEARD = 0x8e;
const INVALID_COMMAND = 0x58;
const OLDEST_VERSION = 4;
const NEWEST_VERSION = 19;
/** In the frame control of what the stick sends. */
const Flag = { overflow: 0x01, truncated: 0x02 };
const RESET_MS = 5000;
/** An answer queues behind the frames that the stick has yet to send. */
const ANSWER_MS = 800;
const ATTEMPTS = 3;
const RESET_DONE = Buffer.alloc(0);

/** It keeps the state of one connection. */
export class Ember implements Firmware {
  readonly name = "ember";
  readonly baudRates = [115_200, 460_800];
  /** A stick with hardware flow control sends only while RTS is asserted. */
  readonly controlLines = "asserted";
  readonly restartsChip = true;
  readonly #link = new AshLink();
  #version = OLDEST_VERSION;
  #sequence = 0;
  #state: "down" | "resetting" | "up" | "listening" = "down";

  measure(bytes: Buffer, at: number): number {
    return measureToFlag(bytes, at, LONGEST_ASH_BYTES);
  }

  isProven(): boolean {
    return true;
  }

  read(message: Buffer, frame: CapturedFrame): Message {
    const event = this.#link.receive(message);
    const { respond } = event;
    if (event.kind === "data") return this.#readEzsp(event.data, frame, respond);
    if (event.kind === "damaged") return { kind: "noise", respond };
    if (event.kind === "nothing") return { kind: "other", respond };
    const asked = event.kind === "resetDone" && this.#state === "resetting";
    this.#state = asked ? "up" : "down";
    return asked ? { kind: "reply", body: RESET_DONE } : { kind: "restarted" };
  }

  async start(stick: Dialogue, channel: number): Promise<boolean> {
    if (this.#state === "listening" && (await this.#tune(stick, channel))) return true;
    // A chip that was booting says so as if it had obeyed, and only then obeys. The second round finds it settled.
    for (let round = 0; round < 2; round++) {
      this.#state = "resetting";
      const reset = (): Buffer => this.#link.reset();
      if (!(await stick.ask(reset, (reply) => reply === RESET_DONE, RESET_MS))) return false;
      if ((await this.#agreeVersion(stick)) && (await this.#listen(stick)) && (await this.#tune(stick, channel)))
        return true;
    }
    return false;
  }

  async stop(stick: Dialogue): Promise<void> {
    if (this.#state === "listening") await this.#order(stick, Command.end, [], 1);
    this.#state = "down";
  }

  async #agreeVersion(stick: Dialogue): Promise<boolean> {
    this.#version = OLDEST_VERSION;
    this.#sequence = 0;
    const version = (await this.#order(stick, Command.version, [OLDEST_VERSION]))?.[0];
    if (version === undefined) return false;
    // In another version, these ids might mean something else.
    if (version < OLDEST_VERSION || version > NEWEST_VERSION)
      throw new SnifferError(
        `the stick speaks EZSP version ${version}, and zigscope knows ${OLDEST_VERSION} to ${NEWEST_VERSION}. ` +
          "Flash an EmberZNet image of one of those, or OpenThread's RCP image",
      );
    this.#version = version;
    return version === OLDEST_VERSION || (await this.#order(stick, Command.version, [version])) !== undefined;
  }

  async #listen(stick: Dialogue): Promise<boolean> {
    const withCallbacks = 1;
    const status = await this.#order(stick, Command.start, [withCallbacks]);
    if (!status) return false;
    if (!isSuccess(status))
      throw new SnifferError(
        "this EmberZNet image cannot sniff, as it was built without the manufacturing library (mfglib). " +
          "Flash one that has it, or OpenThread's RCP image",
      );
    this.#state = "listening";
    return true;
  }

  async #tune(stick: Dialogue, channel: number): Promise<boolean> {
    const status = await this.#order(stick, Command.setChannel, [channel]);
    if (!status) return false;
    if (!isSuccess(status))
      throw new SnifferError(`the stick refuses channel ${channel} (status 0x${status.toString("hex", 0, 1)})`);
    stick.tuned(channel);
    return true;
  }

  /** Gives the answer's parameters, which are none if the stick does not know the command. */
  async #order(stick: Dialogue, id: CommandId, parameters: number[], attempts = ATTEMPTS): Promise<Buffer | undefined> {
    const sequence = this.#sequence++ & 0xff;
    const header = this.#header(sequence, id);
    const command = this.#link.outgoing([...header, ...parameters]);
    const answers = (reply: Buffer): boolean =>
      reply[0] === sequence && [id, INVALID_COMMAND].includes(this.#idOf(reply));
    for (let attempt = 0; attempt < attempts && this.#state !== "down"; attempt++) {
      const reply = await stick.ask(command, answers, ANSWER_MS);
      if (reply) return reply.subarray(this.#idOf(reply) === id ? header.length : reply.length);
    }
    return undefined;
  }

  #header(sequence: number, id: CommandId): number[] {
    if (this.#version >= 8) return [sequence, 0x00, 0x01, id, 0x00];
    return this.#version >= 5 ? [sequence, 0x00, 0xff, 0x00, id] : [sequence, 0x00, id];
  }

  #idOf(message: Buffer): number {
    if (this.#version >= 8) return message[3] | (message[4] << 8);
    return message[this.#version >= 5 ? 4 : 2];
  }

  /** A frame comes as LQI, dBm, length and bytes. */
  #readEzsp(message: Buffer, frame: CapturedFrame, respond: Buffer | undefined): Message {
    const lost = (message[1] & Flag.overflow) !== 0;
    if (this.#idOf(message) !== FRAME_HEARD) return { kind: "reply", body: message, lost, respond };
    const start = (this.#version >= 5 ? 5 : 3) + 3;
    const length = message[start - 1];
    const isWhole = length >= 3 && length <= LONGEST_FRAME_BYTES && start + length <= message.length;
    if (!isWhole || message[1] & Flag.truncated) return { kind: "other", lost: true, respond };
    takeFrameWithPlaceholder(frame, message, start, start + length);
    frame.lqi = message[start - 3];
    frame.rssi = message.readInt8(start - 2);
    return { kind: "frame", lost, respond };
  }
}

/** A status is one byte, or four from version 14. */
const isSuccess = (status: Buffer): boolean => status.length > 0 && status.every((byte) => byte === 0);
