import { NwkCommand } from "../../dissectors/ids.ts";
import { numberOf } from "../../dissectors/layout/item.ts";
import { hex16, spellTimes } from "../../dissectors/notation.ts";
import { ABSENT, type Packet } from "../../dissectors/packet.ts";
import type { ProcedureContext } from "./procedure.ts";
import { Procedure, type ProcedureResult } from "./procedure.ts";

const STEPS = { report: "PAN id conflict reported", update: "Network update", use: "First frame on the new PAN id" };
const WINDOW_S = 300;

export class PanChange extends Procedure<keyof typeof STEPS> {
  readonly kind = "pan-change";
  readonly steps = STEPS;
  newPan = ABSENT;

  get title(): string {
    return this.marks.update ? "PAN id change" : "PAN id conflict";
  }

  required(): (keyof typeof STEPS)[] {
    return this.marks.report ? ["report", "update", "use"] : ["update", "use"];
  }

  result(): ProcedureResult {
    const { report, update, use } = this.marks;
    const reported = report ? `Reported a conflict on PAN ${hex16(this.pan)} ${spellTimes(report.tries)}. ` : "";
    if (!update) return { outcome: this.unfinished, summary: `${reported}No network update was heard.` };
    const move = `from PAN ${hex16(this.pan)} to ${hex16(this.newPan)}`;
    if (use) return { outcome: "complete", summary: `${reported}The network moved ${move}.` };
    return {
      outcome: this.unfinished,
      summary: `${reported}The network was told to move ${move}, and was not heard there.`,
    };
  }
}

/** Conflicts of PAN ids, and the moves that settle them. */
export class PanChanges {
  readonly #context: ProcedureContext;
  readonly #byOldPan = new Map<number, PanChange>();
  #moving: PanChange | undefined;
  /** The PAN id that a network has been told to take. */
  awaitedPan = Number.NaN;

  constructor(context: ProcedureContext) {
    this.#context = context;
  }

  hearCommand(packet: Packet): void {
    let procedure = this.#byOldPan.get(packet.pan);
    if (procedure === undefined || procedure.silence > WINDOW_S)
      procedure = new PanChange(this.#context, packet, packet.node(packet.nwk.source));
    this.#byOldPan.set(packet.pan, procedure);
    const newPan = numberOf(packet.body(), "newPanId");
    if (packet.nwk.command === NwkCommand.networkReport || newPan === undefined) procedure.mark("report", packet);
    else {
      procedure.mark("update", packet);
      procedure.newPan = this.awaitedPan = newPan;
      this.#moving = procedure;
    }
  }

  hearOnAwaitedPan(packet: Packet): void {
    this.#moving?.mark("use", packet);
    this.awaitedPan = Number.NaN;
  }
}
