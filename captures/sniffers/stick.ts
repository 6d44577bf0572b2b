import { blankFrame, type CapturedFrame } from "../frame.ts";
import type { Command, Dialogue, Firmware } from "./firmware.ts";
import type { Intake } from "./intake.ts";
import type { Line } from "./line.ts";
import { Scanner } from "./scanner.ts";
import { StickClock } from "./stick-clock.ts";

const REPLY_MS = 200;
/** Longer than a USB adapter keeps bytes back, which is 16 ms for FTDI's. */
const QUIET_MS = 40;

/** A line read as one firmware. Until `adopt`, that is only a guess, and what it hears is kept back. */
export class Stick implements Dialogue {
  readonly firmware: Firmware;
  readonly line: Line;
  /** -1 until the stick has confirmed one: it may have been left running on another. */
  channel = -1;
  /** While true, frames may still be those of an earlier channel. */
  settling = false;
  /** Called when a stick in use says that it has lost its settings. */
  onRestart: () => void = () => {};
  readonly #intake: Intake;
  readonly #scanner: Scanner;
  readonly #clock: StickClock;
  readonly #frame = blankFrame();
  readonly #quiet: NodeJS.Timeout;
  readonly #responses: Uint8Array[] = [];
  #counts = { bytes: 0, skippedBytes: 0 };
  #early: CapturedFrame[] | undefined = [];
  #stopping = false;
  #arrival = 0;
  #toldOfOverflow = false;
  #awaited: { accepts: (reply: Buffer) => boolean; resolve: (reply?: Buffer) => void } | undefined;
  /** What came behind a reply waits until the driver has acted on it, as it may change the channel. */
  #behindReply: Buffer[] | undefined;

  constructor(line: Line, firmware: Firmware, intake: Intake) {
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
      this.#respond();
      void intake.flush();
    }, QUIET_MS);
    void line.lost.then(() => this.#awaited?.resolve());
    line.onData = (chunk) => {
      this.#arrival = Date.now() / 1000;
      this.#counts.bytes += chunk.length;
      this.#scanner.push(chunk);
      this.#respond();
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
    this.#stopping = true;
    await this.firmware.stop(this);
    this.release();
    await this.line.close();
  }

  async ask(command: Command, accepts = (_: Buffer): boolean => true, waitMs = REPLY_MS): Promise<Buffer | undefined> {
    const { signal } = this.#intake;
    // A stop cuts starting short, but the command that turns a known stick off still waits for its reply.
    if (!this.#stopping) signal.throwIfAborted();
    if (!this.line.isOpen) return undefined;
    this.#catchUp();
    const reply = new Promise<Buffer | undefined>((resolve) => {
      this.#awaited = { accepts, resolve };
    });
    // A busy process runs its timers before it reads the port, so the wait ends with a moment for reading.
    const giveUp = (): void => this.#awaited?.resolve();
    let timer = setTimeout(() => {
      timer = setTimeout(giveUp, QUIET_MS);
    }, waitMs - QUIET_MS);
    if (waitMs > REPLY_MS) signal.addEventListener("abort", giveUp);
    this.send(typeof command === "function" ? command() : command);
    return reply.finally(() => {
      signal.removeEventListener("abort", giveUp);
      clearTimeout(timer);
      this.#awaited = undefined;
    });
  }

  send(command: Uint8Array | string): void {
    this.line.write(command);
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
    if (meaning.respond && meaning.kind === "frame") this.#responses.length = 0;
    if (meaning.respond) this.#responses.push(meaning.respond);
    if (meaning.lost && !this.#early) this.#overflowed();
    if (meaning.kind === "noise") this.#counts.skippedBytes += message.length;
    else if (meaning.kind === "reply") this.#answer(meaning.body ?? message);
    else if (meaning.kind === "restarted") this.onRestart();
    else if (meaning.kind === "frame") {
      frame.channel = this.settling ? -1 : this.channel;
      frame.time = meaning.ticks === undefined ? this.#arrival : this.#clock.time(meaning.ticks, this.#arrival);
      if (this.#early) this.#early.push({ ...frame });
      else this.#intake.frame(frame);
    }
  }

  /** The acks for one chunk go out in one write. */
  #respond(): void {
    if (this.#responses.length > 0) this.line.write(Buffer.concat(this.#responses.splice(0)));
  }

  #overflowed(): void {
    this.#intake.markLoss();
    if (this.#toldOfOverflow) return;
    this.#toldOfOverflow = true;
    const cause = "it hears them faster than it can pass them on. Each such place is marked in the capture";
    this.#intake.listener.notice("warning", `the stick has dropped frames: ${cause}`);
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
    this.#respond();
    void this.#intake.flush();
  }
}
