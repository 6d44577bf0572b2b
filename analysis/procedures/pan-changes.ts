import { numberOf } from "../../dissectors/layout/item.ts";
import { hex16, spellTimes } from "../../dissectors/notation.ts";
import { ABSENT, type Packet } from "../../dissectors/packet.ts";
import type { NetworkContext } from "../network/context.ts";
import { NetworkFinding } from "../network/finding-kinds.ts";
import { Procedure, type Verdict } from "./procedure.ts";

const STEPS = { report: "PAN id conflict reported", update: "Network update", use: "First frame on the new PAN id" };
export const NETWORK_REPORT = 0x09;
const WINDOW = 300;

class PanChange extends Procedure<keyof typeof STEPS> {
  readonly kind = "pan-change";
  readonly steps = STEPS;
  newPan = ABSENT;

  get title(): string {
    return this.marks.update ? "PAN id change" : "PAN id conflict";
  }

  required(): (keyof typeof STEPS)[] {
    return this.marks.report ? ["report", "update", "use"] : ["update", "use"];
  }

  verdict(): Verdict {
    const { report, update, use } = this.marks;
    const fault =
      report && ({ kind: NetworkFinding.panConflict, severity: "warning", evidence: "The report was heard." } as const);
    const reported = report ? `Reported a conflict on PAN ${hex16(this.pan)} ${spellTimes(report.tries)}. ` : "";
    if (!update) return { outcome: this.unfinished, summary: `${reported}No network update was heard.`, fault };
    const move = `from PAN ${hex16(this.pan)} to ${hex16(this.newPan)}`;
    if (use) return { outcome: "complete", summary: `${reported}The network moved ${move}.`, fault };
    return {
      outcome: this.unfinished,
      summary: `${reported}The network was told to move ${move}, and was not heard there.`,
      fault,
    };
  }
}

/** Conflicts of PAN ids, and the moves that settle them. */
export class PanChanges {
  readonly #context: NetworkContext;
  readonly #byOldPan = new Map<number, PanChange>();
  #moving: PanChange | undefined;
  /** The PAN id that a network has been told to take. */
  awaitedPan = Number.NaN;

  constructor(context: NetworkContext) {
    this.#context = context;
  }

  hearCommand(packet: Packet): void {
    let procedure = this.#byOldPan.get(packet.pan);
    if (procedure === undefined || procedure.silence > WINDOW)
      procedure = new PanChange(this.#context, packet, packet.node(packet.nwk.source));
    this.#byOldPan.set(packet.pan, procedure);
    const newPan = numberOf(packet.body(), "newPanId");
    if (packet.nwk.command === NETWORK_REPORT || newPan === undefined) procedure.mark("report", packet);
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
