import { setTimeout as sleep } from "node:timers/promises";
import { coordinatorProtocol } from "./coordinator-protocols.ts";
import type { Firmware } from "./firmware.ts";
import { cc2531 } from "./firmwares/cc2531.ts";
import { Ember } from "./firmwares/ember.ts";
import { jerome } from "./firmwares/jerome.ts";
import { nrf } from "./firmwares/nrf.ts";
import { nxp } from "./firmwares/nxp.ts";
import { rcp } from "./firmwares/rcp.ts";
import { sensniff } from "./firmwares/sensniff.ts";
import { ti } from "./firmwares/ti.ts";
import { type Intake, SnifferError } from "./intake.ts";
import type { Line } from "./line.ts";
import { notProbed } from "./port-faults.ts";
import { type Evidence, whyNoSniffer } from "./probe-advice.ts";
import { SerialLine } from "./serial-line.ts";
import { ANY_USB_PORT, carrierOf, type PortInfo, type StickSettings } from "./settings.ts";
import { Stick } from "./stick.ts";
import { TcpLine } from "./tcp-line.ts";
import { UsbLine } from "./usb-line.ts";

type Settings = StickSettings & { channel: number };

export interface Connection {
  stick: Stick;
  baudRate?: number;
}

/** The drivers for a stream of bytes, in the order of probing. One that keeps state is made anew. */
export const streamFirmwares = (): Firmware[] => [nxp, sensniff, jerome, nrf, ti, rcp, new Ember()];

/** ZiGate's coordinator image answers Get Version, which stays off the air. */
const ZIGATE_GET_VERSION = Buffer.from("01021010021002101003", "hex");
const ZIGATE_BAUD_RATE = 115_200;
const WAIT_MS = 200;
const MOST_EVIDENCE_BYTES = 4096;

/** Opens the one port that was asked for, finds its firmware by trying to start each, and leaves it listening. */
export async function connectStick(settings: Settings, intake: Intake, usb?: PortInfo): Promise<Connection> {
  const line = await openLine(settings, intake.signal, usb);
  try {
    const probe = new Probe(line, settings, intake, usb);
    const connection = await (line instanceof SerialLine ? probe.trySerial(line) : probe.tryNamed());
    if (connection) return connection;
    throw new SnifferError(whyNoSniffer(settings, probe.evidence, line.isOpen, usb));
  } catch (error) {
    await line.close();
    throw error;
  }
}

function openLine({ port, firmware, rtscts }: Settings, signal: AbortSignal, usb?: PortInfo): Promise<Line> {
  const carrier = carrierOf(port);
  if (firmware === "cc2531" && carrier !== "usb")
    throw new SnifferError(
      `a CC2531 sniffer is not on ${port}, since it is no serial port. Its port is "${ANY_USB_PORT}"`,
    );
  if (carrier === "serial")
    return SerialLine.open(port, { firmwareNamed: firmware !== undefined, usb, signal }, rtscts);
  if (carrier === "usb") {
    if ((firmware ?? "cc2531") === "cc2531") return UsbLine.open(port);
    throw new SnifferError(`${port} is a CC2531's port, and the firmware ${firmware} needs a serial one`);
  }
  // Nothing tells who else uses it, and to connect at all may throw that program off.
  if (!firmware) throw notProbed(port, "is a stick on the network", "ember");
  return TcpLine.open(port, signal);
}

interface Candidate {
  firmware: Firmware;
  baudRate: number;
}

class Probe {
  readonly evidence: Evidence = { bytes: 0, refusedRates: new Set() };
  readonly #line: Line;
  readonly #settings: Settings;
  readonly #intake: Intake;
  readonly #usb: PortInfo | undefined;
  #heard: Buffer = Buffer.alloc(0);

  constructor(line: Line, settings: Settings, intake: Intake, usb: PortInfo | undefined) {
    this.#line = line;
    this.#settings = settings;
    this.#intake = intake;
    this.#usb = usb;
  }

  /** For a line that has no rate to find. */
  async tryNamed(): Promise<Connection | undefined> {
    const line = this.#line;
    const stick = await this.#start(line instanceof UsbLine ? cc2531(line) : this.#firmwares()[0]);
    return stick && { stick };
  }

  /**
   * DTR and RTS stay as opening left them, which suits most boards. Only if nothing answers are they released, once, for
   * the JN516x boards that they hold in reset.
   */
  async trySerial(line: SerialLine): Promise<Connection | undefined> {
    const candidates = this.#candidates();
    await line.setControlLines(true);
    let connection = await this.#tryEach(line, candidates);
    const held = candidates.filter(({ firmware }) => firmware.controlLines === "released");
    if (!connection && held.length > 0 && this.#mayGoOn && (await line.setControlLines(false)))
      connection = await this.#tryEach(line, held);
    if (!connection && held.length > 0 && this.#mayGoOn) await this.#askZigate(line);
    return connection;
  }

  get #mayGoOn(): boolean {
    return this.#line.isOpen && this.evidence.protocol === undefined;
  }

  #firmwares(): Firmware[] {
    const named = this.#settings.firmware;
    return streamFirmwares().filter(({ name, restartsChip }) => (named ? name === named : !restartsChip));
  }

  /** What the USB strings suggest, then every firmware at its usual rate, and then at its others. */
  #candidates(): Candidate[] {
    const { baudRate: given } = this.#settings;
    const usb = this.#usb;
    const rankOf = ({ name }: Firmware, baudRate: number, index: number): number => {
      if (name !== usb?.firmware) return index;
      return baudRate === usb.baudRate ? -2 : -1;
    };
    return this.#firmwares()
      .flatMap((firmware) =>
        (given ? [given] : firmware.baudRates).map((baudRate, index) => {
          return { firmware, baudRate, rank: rankOf(firmware, baudRate, index) };
        }),
      )
      .sort((a, b) => a.rank - b.rank);
  }

  async #tryEach(line: SerialLine, candidates: Candidate[]): Promise<Connection | undefined> {
    const queue = [...candidates];
    for (const candidate of queue) {
      const { firmware, baudRate } = candidate;
      if (!this.#mayGoOn) break;
      if (!(await line.setBaudRate(baudRate))) {
        this.evidence.refusedRates.add(baudRate);
        continue;
      }
      // A driver that restarts the chip waits out a boot by itself.
      if (line.mayBeBooting && !firmware.restartsChip) queue.push(candidate);
      const stick = await this.#start(firmware);
      if (stick) return { stick, baudRate };
    }
    return undefined;
  }

  async #start(firmware: Firmware): Promise<Stick | undefined> {
    const line = this.#line;
    const stick = new Stick(line, firmware, this.#intake);
    const read = line.onData;
    line.onData = (chunk) => {
      this.#hear(chunk);
      read(chunk);
    };
    let started = false;
    try {
      started = await firmware.start(stick, this.#settings.channel);
      // Frames that a start without an answer has set going take a moment.
      if (!started && stick.channel >= 0) await sleep(WAIT_MS);
      // Versions of a shell word their replies differently, so where the firmware is known any reply will do.
      const expected = firmware.name === (this.#settings.firmware ?? this.#usb?.firmware);
      started ||= stick.heardFrames || (expected && stick.channel >= 0 && stick.bytesHeard > 0);
    } finally {
      line.onData = read;
      if (!started) stick.release();
    }
    if (started) return stick;
    this.#weigh();
    return undefined;
  }

  async #askZigate(line: SerialLine): Promise<void> {
    await line.setBaudRate(ZIGATE_BAUD_RATE);
    line.onData = (chunk) => this.#hear(chunk);
    for (let attempt = 0; attempt < 2 && this.#mayGoOn; attempt++) {
      line.write(ZIGATE_GET_VERSION);
      await sleep(WAIT_MS);
      this.#weigh();
    }
  }

  #hear(chunk: Buffer): void {
    this.evidence.bytes += chunk.length;
    this.#heard = Buffer.concat([this.#heard.subarray(-MOST_EVIDENCE_BYTES), chunk]);
  }

  /** A coordinator's protocol ends the probing, unless a driver that is among those tried speaks it. */
  #weigh(): void {
    const protocol = coordinatorProtocol(this.#heard);
    if (!this.#firmwares().some(({ name }) => name === protocol?.firmware)) this.evidence.protocol = protocol;
  }
}
