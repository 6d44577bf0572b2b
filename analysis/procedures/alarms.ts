import { AlarmsCommand, ClusterId, IasAceCommand, IasWarningCommand } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { childOf, numberOf } from "../../dissectors/layout/item.ts";
import { describe } from "../../dissectors/layout/meaning.ts";
import { describeDuration } from "../../dissectors/notation.ts";
import { summarise } from "../../dissectors/output/summary.ts";
import type { Packet } from "../../dissectors/packet.ts";
import type { ProcedureContext } from "./procedure.ts";
import { Procedure, type ProcedureResult, STEP_WAIT_S } from "./procedure.ts";

/** Alarm 1, alarm 2, tamper and trouble. */
const ALARM_BITS = 0x47;
const RESTORE_REPORTS = 0x20;
const DISARM = 0;
const IN_ALARM = 7;
const INVALID_CODE = 4;
const NOT_READY = 5;
/** Exit delays run to minutes. */
const ARMING_WINDOW_S = 300;

const ZONE_STEPS = { raised: "Alarm raised", changed: "Status changed", cleared: "Alarm cleared" };

/** From the notification that sets an alarm bit to the one that clears the last. */
class ZoneAlarm extends Procedure<keyof typeof ZONE_STEPS> {
  readonly kind = "alarm";
  readonly steps = ZONE_STEPS;
  readonly title = "Zone alarm";
  status = 0;

  required(): (keyof typeof ZONE_STEPS)[] {
    return this.status & RESTORE_REPORTS ? ["raised", "cleared"] : ["raised"];
  }

  result(): ProcedureResult {
    const fields = this.fields("raised");
    const status = childOf(fields, "zoneStatus");
    const what = status ? describe(status) : "";
    // In quarter seconds.
    const delay = (numberOf(fields, "delay") ?? 0) / 4;
    const late = delay >= 1 ? ` It was sent ${describeDuration(delay)} late.` : "";
    const { cleared } = this.marks;
    if (cleared)
      return { outcome: "complete", summary: `${what}, for ${describeDuration(cleared.at - this.began)}.${late}` };
    return this.status & RESTORE_REPORTS
      ? { outcome: "open", summary: `${what}, and not heard to clear.${late}` }
      : { outcome: "complete", summary: `${what}.${late}` };
  }
}

/** An alarm that is one command: a panic button, a siren, the Alarms cluster. */
class AlarmCommand extends Procedure<"command"> {
  readonly kind = "alarm";
  readonly steps = { command: "Command" };
  title = "Alarm";

  required(): "command"[] {
    return ["command"];
  }

  result(): ProcedureResult {
    return { outcome: "complete", summary: `${summarise(this.context.capture.packet(this.firstFrame))}.` };
  }
}

const ARMING_STEPS = { arm: "Arm command", response: "Arm response", delay: "Exit delay", panel: "Panel status" };

class Arming extends Procedure<keyof typeof ARMING_STEPS> {
  readonly kind = "arming";
  readonly steps = ARMING_STEPS;
  /** Undefined when a panel gave its status with no command heard. */
  disarms: boolean | undefined = false;

  get title(): string {
    if (this.disarms === undefined) return "Panel status";
    return this.disarms ? "Disarming" : "Arming";
  }

  required(): (keyof typeof ARMING_STEPS)[] {
    return this.marks.arm || this.marks.response ? ["arm", "response"] : [];
  }

  result(): ProcedureResult {
    const { arm, response, panel, delay } = this.marks;
    const panelName = this.label(this.peer);
    if (response?.refused)
      return { outcome: "failed", summary: `Refused by ${panelName}: ${this.said("response", "armNotification")}.` };
    const status = panel || delay ? `Panel status: ${this.said(panel ? "panel" : "delay", "panelStatus")}.` : "";
    if (response)
      return { outcome: "complete", summary: `${this.said("response", "armNotification")}. ${status}`.trim() };
    if (!arm || status) return { outcome: "complete", summary: status };
    return {
      outcome: this.unfinished,
      summary: `Asked ${panelName} for "${this.said("arm", "armMode")}", and no response was heard.`,
    };
  }
}

/** Alarms of zones, keypads and sirens, and the arming of panels. */
export class Alarms {
  readonly #context: ProcedureContext;
  /** By node id and endpoint. */
  readonly #raised = new Map<number, ZoneAlarm>();
  /** By keypad. */
  readonly #armings = new Map<Node, Arming>();

  constructor(context: ProcedureContext) {
    this.#context = context;
  }

  hearNotification(packet: Packet, zone: Node): void {
    const status = numberOf(packet.body(), "zoneStatus");
    if (status === undefined) return;
    const key = zone.id * 256 + packet.aps.sourceEndpoint;
    let procedure = this.#raised.get(key);
    if ((status & ALARM_BITS) === 0) {
      procedure?.mark("cleared", packet);
      this.#raised.delete(key);
      return;
    }
    // A zone that never reports the end of an alarm raises a new one with each notification.
    if (procedure === undefined || (!(procedure.status & RESTORE_REPORTS) && procedure.silence > STEP_WAIT_S)) {
      procedure = new ZoneAlarm(this.#context, packet, zone);
      procedure.peer = packet.node(packet.nwk.destination);
      procedure.status = status;
      this.#raised.set(key, procedure);
    }
    procedure.mark((status ^ procedure.status) & ALARM_BITS ? "changed" : "raised", packet);
  }

  hearCommand(packet: Packet): void {
    const { aps, zcl, nwk } = packet;
    const [sender, receiver] = [packet.node(nwk.source), packet.node(nwk.destination)];
    if (aps.cluster === ClusterId.alarms) {
      if (zcl.toClient && zcl.command === AlarmsCommand.alarm) this.#command(packet, "Alarm", sender, receiver);
    } else if (aps.cluster === ClusterId.iasWarningDevice) {
      if (!zcl.toClient && zcl.command === IasWarningCommand.startWarning)
        this.#command(packet, "Siren", receiver, sender);
    } else if (!zcl.toClient) {
      if (zcl.command === IasAceCommand.arm) this.#arm(packet, sender, receiver);
      else if (zcl.command >= IasAceCommand.emergency && zcl.command <= IasAceCommand.panic)
        this.#command(packet, "Keypad alarm", sender, receiver);
    } else if (zcl.command === IasAceCommand.armResponse) {
      const notification = numberOf(packet.body(), "armNotification");
      this.#arming(packet, receiver, sender, "response")?.mark(
        "response",
        packet,
        notification === INVALID_CODE || notification === NOT_READY,
      );
    } else if (zcl.command === IasAceCommand.panelStatusChanged) this.#hearPanelStatus(packet, sender, receiver);
  }

  #hearPanelStatus(packet: Packet, panel: Node | undefined, keypad: Node | undefined): void {
    const body = packet.body();
    if (numberOf(body, "panelStatus") === IN_ALARM) this.#command(packet, "Panel alarm", panel, keypad);
    else
      this.#arming(packet, keypad ?? panel, panel, "panel")?.mark(
        numberOf(body, "secondsRemaining") ? "delay" : "panel",
        packet,
      );
  }

  #arm(packet: Packet, keypad: Node | undefined, panel: Node | undefined): void {
    const disarms = numberOf(packet.body(), "armMode") === DISARM;
    const earlier = keypad && this.#armings.get(keypad);
    const isRepeat = earlier?.disarms === disarms && !earlier.marks.response && earlier.silence < STEP_WAIT_S;
    if (keypad && !isRepeat) this.#armings.delete(keypad);
    const procedure = this.#arming(packet, keypad, panel, "response");
    if (procedure === undefined) return;
    procedure.disarms = disarms;
    procedure.mark("arm", packet);
  }

  /** The keypad's procedure, unless that has had this step already. */
  #arming(
    packet: Packet,
    keypad: Node | undefined,
    panel: Node | undefined,
    step: "response" | "panel",
  ): Arming | undefined {
    if (keypad === undefined) return undefined;
    const earlier = this.#armings.get(keypad);
    if (earlier && !earlier.marks[step] && earlier.silence < ARMING_WINDOW_S) return earlier;
    const procedure = new Arming(this.#context, packet, keypad);
    procedure.peer = panel;
    if (step === "panel") procedure.disarms = undefined;
    this.#armings.set(keypad, procedure);
    return procedure;
  }

  #command(packet: Packet, title: string, subject: Node | undefined, peer: Node | undefined): void {
    const procedure = new AlarmCommand(this.#context, packet, subject ?? peer);
    procedure.title = title;
    procedure.peer = subject && peer;
    procedure.mark("command", packet);
  }
}
