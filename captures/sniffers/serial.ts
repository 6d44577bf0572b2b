import { setTimeout as sleep } from "node:timers/promises";
import { type Intake, SnifferError } from "./intake.ts";
import { findPort, listSerialPorts } from "./ports.ts";
import { connectStick } from "./probe.ts";
import { carrierOf, FIRMWARE_TITLES, type PortInfo, type StickSettings, silenceAdvice } from "./settings.ts";
import type { Stick } from "./stick.ts";

type Settings = StickSettings & { channel: number };

/** Every router sends a Link Status about every 15 s, so a channel that is quiet for longer has no network in reach. */
const SILENCE_MS = 20_000;
const RETRY_MS = 500;
/** A stick that restarts more often is being restarted by another program, which we must not fight. */
const MOST_RESTARTS = 2;
const RESTARTS_WINDOW_MS = 60_000;

/** Listens until stopped, through any number of unpluggings. */
export async function sniffSerial(settings: Settings, intake: Intake): Promise<void> {
  const usb = await findPort(settings.port);
  let { stick, baudRate } = await connectStick(settings, intake, usb);
  const known = { ...settings, firmware: stick.firmware.name, baudRate };
  // Cheap adapters share one serial number, and another stick must never be taken for ours.
  const hasOwnNumber = usb?.serialNumber ? (await sticksLike(usb)).length === 1 : false;
  intake.onTune = (channel) => {
    known.channel = channel;
  };

  for (;;) {
    await new Listening(stick, known, intake).run();
    if (intake.signal.aborted) return;
    intake.status.phase = "unplugged";
    const gone = carrierOf(known.port) === "tcp" ? "was disconnected" : "was unplugged";
    intake.listener.notice("warning", `${known.port} ${gone}. Everything heard is kept; waiting for it to return`);
    const lostAt = Date.now();
    stick = await awaitReturn(known, usb, hasOwnNumber, intake);
    const gap = Math.round((Date.now() - lostAt) / 1000);
    intake.listener.notice("note", `${known.port} is back, after ${gap} s in which nothing was heard`);
    intake.markLoss();
  }
}

const isSame = (a: PortInfo | undefined, b: PortInfo | undefined): boolean =>
  a?.usbId === b?.usbId && a?.serialNumber === b?.serialNumber;

const sticksLike = async (usb: PortInfo | undefined): Promise<PortInfo[]> =>
  (await listSerialPorts().catch(() => [])).filter((other) => isSame(other, usb));

/** Keeps one connected stick on its channel. */
class Listening {
  readonly #stick: Stick;
  readonly #settings: Settings;
  readonly #intake: Intake;
  /** The stick is given one order at a time. */
  #orders: Promise<void> = Promise.resolve();
  #restartedAt: number[] = [];
  #warned = false;

  constructor(stick: Stick, settings: Settings, intake: Intake) {
    this.#stick = stick;
    this.#settings = settings;
    this.#intake = intake;
  }

  async run(): Promise<void> {
    const stick = this.#stick;
    const intake = this.#intake;
    const { port, channel } = this.#settings;
    const tuned = stick.channel >= 0;
    this.#describe();
    if (!tuned)
      intake.listener.notice(
        "warning",
        `${port} sends frames but answers no command, so it may be on another channel than ${channel}. ` +
          "Check the wire to the stick's RX pin",
      );
    const { onTune } = intake;
    intake.onTune = (channel) => {
      onTune(channel);
      this.#startAgain();
    };
    stick.onRestart = () => this.#restarted();
    // It may have been told of another channel while it was being started.
    if (tuned && stick.channel !== channel) this.#startAgain();
    stick.adopt();

    let framesBefore = intake.status.frames;
    const watch = setInterval(() => {
      const silent = intake.status.frames === framesBefore;
      framesBefore = intake.status.frames;
      // A stick that was reset, while its USB adapter was not, has its receiver off.
      if (silent && tuned) this.#startAgain(true);
    }, SILENCE_MS);

    await Promise.race([stick.line.lost, intake.stopped()]);
    clearInterval(watch);
    intake.onTune = onTune;
    await this.#orders;
    await stick.shutDown();
  }

  #describe(): void {
    const { firmware, channel } = this.#stick;
    const where = `on ${this.#settings.port}, channel ${channel >= 0 ? channel : "unknown"}`;
    this.#intake.listening(`${FIRMWARE_TITLES[firmware.name]} ${where}`);
  }

  #restarted(): void {
    const { port } = this.#settings;
    const now = performance.now();
    this.#restartedAt = [...this.#restartedAt.filter((time) => now - time < RESTARTS_WINDOW_MS), now];
    if (this.#restartedAt.length > MOST_RESTARTS) {
      const advice = "Another program may be using it, or its power may be weak. Sniffing has stopped";
      this.#intake.fail(new SnifferError(`${port} keeps restarting. ${advice}`));
      return;
    }
    this.#intake.listener.notice("warning", `${port} has restarted, and frames may be lost. Starting it again`);
    this.#intake.markLoss();
    this.#startAgain();
  }

  #startAgain(silent = false): void {
    const stick = this.#stick;
    const intake = this.#intake;
    const isOver = (): boolean => intake.signal.aborted || !stick.line.isOpen;
    this.#orders = this.#orders.then(async () => {
      if (isOver()) return;
      const { port, channel } = this.#settings;
      const answers = await stick.firmware.start(stick, channel).catch(() => false);
      if (isOver()) return;
      this.#describe();
      // A bridge that lost power leaves the connection standing at our end.
      if (!answers && carrierOf(port) === "tcp") return stick.line.close();
      if (this.#warned || (answers && (!silent || intake.status.frames > 0))) return;
      this.#warned = true;
      const advice = answers ? silenceAdvice(channel) : `${port} has stopped answering. Unplug it and plug it in again`;
      intake.listener.notice("warning", advice);
    });
  }
}

/** A stick with a serial number of its own is found again under whatever name the system now gives it. */
async function awaitReturn(
  settings: Settings,
  usb: PortInfo | undefined,
  hasOwnNumber: boolean,
  intake: Intake,
): Promise<Stick> {
  for (;;) {
    await sleep(RETRY_MS, undefined, { signal: intake.signal });
    const port = hasOwnNumber ? (await sticksLike(usb))[0]?.path : settings.port;
    // The name may have gone to another stick, which may be the coordinator.
    if (!port || !isSame(await findPort(port), usb)) continue;
    const connection = await connectStick({ ...settings, port }, intake).catch(() => undefined);
    if (!connection) continue;
    settings.port = port;
    return connection.stick;
  }
}
