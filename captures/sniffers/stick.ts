import { blankFrame, type CapturedFrame } from "../frame.ts";
import type { Dialogue, Firmware } from "./firmware.ts";
import type { Intake } from "./intake.ts";
import { Scanner } from "./scanner.ts";
import type { SerialLine } from "./serial-line.ts";
import { StickClock } from "./stick-clock.ts";

const REPLY_MS = 200;
/** Longer than a USB adapter keeps bytes back, which is 16 ms for FTDI's. */
const QUIET_MS = 40;

/** A serial line read as one firmware. Until `adopt`, that is only a guess, and what it hears is kept back. */
export class Stick implements Dialogue {
  readonly firmware: Firmware;
  readonly line: SerialLine;
  /** -1 until the stick has confirmed one: it may have been left running on another. */
  channel = -1;
  /** While true, frames may still be those of an earlier channel. */
  settling = false;
  readonly #intake: Intake;
  readonly #scanner: Scanner;
  readonly #clock: StickClock;
  readonly #frame = blankFrame();
  readonly #quiet: NodeJS.Timeout;
  #counts = { bytes: 0, skippedBytes: 0 };
  #early: CapturedFrame[] | undefined = [];
  #arrival = 0;
  #awaited: { accepts: (reply: Buffer) => boolean; resolve: (reply?: Buffer) => void } | undefined;
  /** What came behind a reply waits until the driver has acted on it, as it may change the channel. */
  #behindReply: Buffer[] | undefined;

  constructor(line: SerialLine, firmware: Firmware, intake: Intake) {
    this.line = line;
    this.firmware = firmware;
    this.#intake = intake;
    this.#clock = new StickClock(firmware.clock ?? {}, () =>
      intake.listener.notice(
        "note",
        "this stick counts time in 16 µs symbols, so the first frames' times are too close",
      ),
    );
    this.#scanner = new Scanner(
      firmware,
      (message) => this.#take(message),
      (count) => {
        this.#counts.skippedBytes += count;
      },
    );
    this.#quiet = setTimeout(() => {
      this.#scanner.settle();
      void intake.flush();
    }, QUIET_MS);
    line.onData = (chunk) => {
      this.#arrival = Date.now() / 1000;
      this.#counts.bytes += chunk.length;
      this.#scanner.push(chunk);
      this.#quiet.refresh();
      void intake.flush();
    };
  }

  /** Bytes heard while this was a guess. */
  get bytesHeard(): number {
    return this.#counts.bytes;
  }

  /** Sound frames in this firmware's form prove it, even if it answers no command. */
  get heardFrames(): boolean {
    return this.#early?.some((frame) => frame.fcs === "good") ?? false;
  }

  /** Passes on what was kept back, and all that follows. */
  adopt(): void {
    const { status } = this.#intake;
    const early = this.#early ?? [];
    status.bytes += this.#counts.bytes;
    status.skippedBytes += this.#counts.skippedBytes;
    this.#counts = status;
    this.#early = undefined;
    for (const frame of early) this.#intake.frame(frame);
    void this.#intake.flush();
  }

  /** Stops reading the line, and delivers the last whole frames. */
  release(): void {
    clearTimeout(this.#quiet);
    this.line.onData = () => {};
    this.#scanner.finish();
    this.#catchUp();
  }

  /** Turns the receiver off, if the stick is still there, and closes the port. */
  async shutDown(): Promise<void> {
    await this.firmware.stop(this);
    this.release();
    await this.line.close();
  }

  async ask(command: Uint8Array | string, accepts = (_: Buffer): boolean => true): Promise<Buffer | undefined> {
    // A stop cuts probing short, but the command that turns a known stick off still waits for its reply.
    if (this.#early) this.#intake.signal.throwIfAborted();
    if (!this.line.isOpen) return undefined;
    this.#catchUp();
    const reply = new Promise<Buffer | undefined>((resolve) => {
      this.#awaited = { accepts, resolve };
    });
    // A busy process runs its timers before it reads the port, so the wait ends with a moment for reading.
    let timer = setTimeout(() => {
      timer = setTimeout(() => this.#awaited?.resolve(), QUIET_MS);
    }, REPLY_MS - QUIET_MS);
    void this.send(command);
    return reply.finally(() => {
      clearTimeout(timer);
      this.#awaited = undefined;
    });
  }

  send(command: Uint8Array | string): Promise<void> {
    return this.line.write(command);
  }

  tuned(channel: number): void {
    this.channel = channel;
  }

  #take(message: Buffer): void {
    if (this.#behindReply) {
      this.#behindReply.push(message);
      return;
    }
    const frame = this.#frame;
    const meaning = this.firmware.read(message, frame);
    if (meaning.kind === "noise") this.#counts.skippedBytes += message.length;
    else if (meaning.kind === "reply") this.#answer(message);
    else {
      frame.channel = this.settling ? -1 : this.channel;
      frame.time = meaning.ticks === undefined ? this.#arrival : this.#clock.time(meaning.ticks, this.#arrival);
      if (this.#early) this.#early.push({ ...frame });
      else this.#intake.frame(frame);
    }
  }

  #answer(reply: Buffer): void {
    if (!this.#awaited?.accepts(reply)) return;
    this.#awaited.resolve(reply);
    this.#awaited = undefined;
    this.#behindReply = [];
    setImmediate(() => this.#catchUp());
  }

  #catchUp(): void {
    const messages = this.#behindReply ?? [];
    this.#behindReply = undefined;
    for (const message of messages) this.#take(message);
    void this.#intake.flush();
  }
}
