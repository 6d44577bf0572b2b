import { GpdCommand } from "../../dissectors/ids.ts";
import { numberOf } from "../../dissectors/layout/item.ts";
import { spellTimes } from "../../dissectors/notation.ts";
import type { Packet } from "../../dissectors/packet.ts";
import type { GreenPowerDevice, GreenPowerEvent } from "../devices/green-power.ts";
import { type Mark, Procedure, type ProcedureContext, type ProcedureResult } from "./procedure.ts";

const STEPS = {
  mode: "Proxies put in commissioning mode",
  channel: "Channel request",
  command: "Commissioning command",
  forwarded: "Passed on by a proxy",
  reply: "Commissioning reply",
  success: "Success command",
  pairing: "Pairing sent to the proxies",
  use: "First command passed on",
  decommissioning: "Decommissioning command",
  removal: "Pairing removed",
};
type Step = keyof typeof STEPS;

/** gpsCommissioningWindow's default. A user may press the button again and again for that long. */
const WINDOW_S = 180;
/** In the options of GP Pairing, and of GP Proxy Commissioning Mode. */
const ADDS_SINK = 0x08;
const REMOVES_DEVICE = 0x10;
const ENTERS_MODE = 0x01;

/** A Green Power device introduces itself, or takes its leave, and the sink tells the proxies. */
export class GreenPowerCommissioning extends Procedure<Step> {
  readonly kind = "green-power";
  readonly steps = STEPS;

  get isLeaving(): boolean {
    return this.marks.decommissioning !== undefined;
  }

  get title(): string {
    return this.isLeaving ? "Green Power decommissioning" : "Green Power commissioning";
  }

  required(): Step[] {
    if (this.isLeaving) return ["decommissioning"];
    return this.marks.reply ? ["command", "reply", "success", "pairing"] : ["command", "pairing"];
  }

  result(): ProcedureResult {
    const { mode, command, forwarded, reply, success, pairing, use, removal } = this.marks;
    if (this.isLeaving)
      return {
        outcome: "complete",
        summary: `It asked to be forgotten${removal ? ", and the proxies were told" : ""}.`,
      };
    if (pairing) return { outcome: "complete", summary: `It was paired with ${this.label(this.peer)}.` };
    if (use) return { outcome: "complete", summary: "A proxy passes on its commands, so it was paired." };
    const asked = `It asked to be commissioned ${spellTimes((command ?? forwarded)?.tries ?? 1)}`;
    const unfinished = (summary: string): ProcedureResult => ({ outcome: this.unfinished, summary });
    if (reply && !success) return unfinished(`${asked} and was answered, but was not heard to confirm.`);
    if (forwarded) return unfinished(`${asked}, and a proxy passed that on, but no sink was heard to pair it.`);
    const window = mode ? "" : " No proxy was heard being put in commissioning mode.";
    return unfinished(`${asked}, and no proxy or sink was heard to take that up.${window}`);
  }
}

export class GreenPowerCommissionings {
  readonly #context: ProcedureContext;
  readonly #latest = new Map<GreenPowerDevice, GreenPowerCommissioning>();
  /** These two name no device, and so belong to whichever comes next. */
  readonly #scene: Partial<Record<"mode" | "channel", Mark>> = {};

  constructor(context: ProcedureContext) {
    this.#context = context;
  }

  hear(packet: Packet, { device, kind, command, isRepeat }: GreenPowerEvent): void {
    if (isRepeat) return;
    const options = numberOf(packet.body(), "options") ?? 0;
    if (kind === "commissioning-mode") this.#scene.mode = options & ENTERS_MODE ? this.#markOf(packet) : undefined;
    else if (command === GpdCommand.channelRequest) this.#scene.channel = this.#markOf(packet);
    if (device === undefined) return;

    const latest = this.#latest.get(device);
    const running = latest !== undefined && latest.silence <= WINDOW_S ? latest : undefined;
    if (command === GpdCommand.commissioning) {
      const isOver = running === undefined || running.isLeaving || running.marks.use !== undefined;
      const procedure = isOver ? this.#begin(packet, device) : running;
      if (isOver) this.#setScene(procedure);
      procedure.mark(kind === "direct" ? "command" : "forwarded", packet);
    } else if (command === GpdCommand.decommissioning) {
      (running?.isLeaving ? running : this.#begin(packet, device)).mark("decommissioning", packet);
    } else if (running?.isLeaving) {
      if (kind === "pairing" && options & REMOVES_DEVICE) running.mark("removal", packet);
    } else if (command === GpdCommand.commissioningReply) running?.mark("reply", packet);
    else if (command === GpdCommand.success) running?.mark("success", packet);
    else if (kind === "pairing" && options & ADDS_SINK && running) {
      running.mark("pairing", packet);
      running.peer = packet.node(packet.nwk.source);
      running.pan = packet.pan;
    } else if (kind === "forwarded" && running?.marks.use === undefined) running?.mark("use", packet);
  }

  #markOf({ number }: Packet): Mark {
    return { frame: number, at: this.#context.clock.now, tries: 1, refused: false };
  }

  #begin(packet: Packet, device: GreenPowerDevice): GreenPowerCommissioning {
    const procedure = new GreenPowerCommissioning(this.#context, packet, device.address);
    this.#latest.set(device, procedure);
    return procedure;
  }

  #setScene({ marks, began }: GreenPowerCommissioning): void {
    for (const step of ["mode", "channel"] as const) {
      const mark = this.#scene[step];
      if (mark !== undefined && began - mark.at <= WINDOW_S) marks[step] = mark;
    }
    this.#scene.channel = undefined;
  }
}
