import { COORDINATOR } from "../../dissectors/ids.ts";
import { describeDuration, hex16, spellTimes } from "../../dissectors/notation.ts";
import { PROOF_FRAMES } from "../devices/device.ts";
import { Procedure, type ProcedureResult } from "./procedure.ts";

const JOIN_STEPS = {
  permit: "Permit joining",
  orphan: "Orphan notification",
  realignment: "Coordinator realignment",
  beaconRequest: "Beacon request",
  beacon: "Beacon",
  associationRequest: "Association request",
  associationResponse: "Association response",
  rejoinRequest: "Rejoin request",
  rejoinResponse: "Rejoin response",
  updateDevice: "Parent tells the trust centre",
  tunnel: "Network key sent to the parent",
  networkKey: "Network key",
  announce: "Announcement",
  traffic: "First message on the network",
  keyRequest: "Link key request",
  linkKey: "New link key",
  keyVerification: "Link key verification",
  keyConfirmation: "Link key confirmation",
  nodeRequest: "Node descriptor request",
  node: "Node descriptor",
  endpointsRequest: "Endpoint list request",
  endpoints: "Endpoint list",
  descriptorRequest: "Simple descriptor request",
  descriptor: "Simple descriptor",
  modelRequest: "Model request",
  model: "Model",
  leaveRequest: "Told to leave",
  left: "Left",
};

export type JoinStep = keyof typeof JOIN_STEPS;
export type JoinKind = "join" | "rejoin" | "announcement" | "link-key";

const LINK_KEY_STEPS: JoinStep[] = ["keyRequest", "linkKey", "keyVerification", "keyConfirmation"];
const INTERVIEW: [JoinStep, JoinStep][] = [
  ["nodeRequest", "node"],
  ["endpointsRequest", "endpoints"],
  ["descriptorRequest", "descriptor"],
  ["modelRequest", "model"],
];

/** Nobody pairs a device and removes it this soon on purpose. */
export const SHORT_STAY_S = 45;
/** A device that gets no new link key has left by then: three tries of 5 s at each step, and time to spare. */
const KEY_UPDATE_S = 90;

/** Why a join did not complete. */
export type JoinEnding =
  | "refused"
  | "told-to-leave"
  | "started-over"
  | "stopped"
  | "link-key-rejected"
  | "left-without-link-key"
  | "link-key-stopped"
  | "short-stay"
  | "interview-stopped";

export interface JoinResult extends ProcedureResult {
  ending?: JoinEnding;
  /** The step that was refused or not heard; for an interview, the request that got no answer. */
  step?: JoinStep;
}

/** A device's way onto the network and what follows on its heels: keys, announcement, interview. */
export class Join extends Procedure<JoinStep> {
  kind: JoinKind = "join";
  readonly steps = JOIN_STEPS;
  /** A join always needs the network key, and a rejoin does when it was asked for without. */
  needsKey = false;
  isThroughRouter = false;
  /** True until a rejoin request follows the orphan notification. */
  isOrphanScan = false;
  /** Frames that the keys held do not open may be the steps not heard. */
  hasUndecryptedFrames = false;
  /** Whether some steps were told by `inferredStep`. */
  hasInferredSteps = false;
  address: number | undefined = undefined;
  /** The same device's next attempt. */
  next: Join | undefined = undefined;
  /** The frame at which the device next got onto the network. */
  recoveredAt: number | undefined = undefined;

  get title(): string {
    if (this.kind === "rejoin") {
      if (this.isOrphanScan) return "Orphan scan";
      return this.needsKey ? "Trust centre rejoin" : "Rejoin";
    }
    return { join: "Join", announcement: "Announcement", "link-key": "Link key update" }[this.kind];
  }

  get isOnNetwork(): boolean {
    if (this.kind === "announcement" || this.kind === "link-key") return true;
    const isAccepted = this.has("realignment") || (this.has("rejoinResponse") && !this.needsKey);
    return isAccepted || this.has("announce") || this.has("traffic");
  }

  required(): JoinStep[] {
    const interview = INTERVIEW.filter(([request]) => this.marks[request]).flat();
    return [...this.#admission(), ...this.#keyUpdate(), ...interview];
  }

  #admission(): JoinStep[] {
    const { kind, marks } = this;
    if (kind === "link-key") return [];
    if (kind === "announcement") return ["announce"];
    const last = marks.traffic && !marks.announce && this.hasUndecryptedFrames ? [] : (["announce"] as const);
    const relayed =
      this.isThroughRouter && !this.hasUndecryptedFrames && this.#hasTrustCentre()
        ? (["updateDevice", "tunnel"] as const)
        : [];
    const key = this.needsKey ? ([...relayed, "networkKey"] as const) : [];
    if (kind === "join") return ["associationRequest", "associationResponse", ...key, ...last];
    if (this.isOrphanScan) return ["orphan", "realignment"];
    return ["rejoinRequest", "rejoinResponse", ...key, ...(this.needsKey ? last : [])];
  }

  /** A network such as Hue's has no coordinator, and there each router hands out the key itself. */
  #hasTrustCentre(): boolean {
    const { capture, devices } = this.context;
    const coordinator = capture.knowledge.nodes.at(this.pan, COORDINATOR, this.firstFrame);
    return coordinator !== undefined && devices.of(coordinator).proof >= PROOF_FRAMES;
  }

  #keyUpdate(): JoinStep[] {
    return LINK_KEY_STEPS.some((step) => this.marks[step]) && !this.hasUndecryptedFrames ? LINK_KEY_STEPS : [];
  }

  override firstMissing(among?: JoinStep[]): JoinStep | undefined {
    if (among) return super.firstMissing(among);
    if (!this.isOnNetwork) return super.firstMissing(this.#admission());
    return super.firstMissing(this.#keyUpdate()) ?? this.#unansweredQuestion();
  }

  override get keyFrame(): number {
    const required = this.required();
    const stop = this.firstMissing();
    const before = stop === undefined ? [] : required.slice(0, required.indexOf(stop));
    const fallback = stop === undefined ? this.marks.left?.frame : undefined;
    return before.reduce((frame, step) => this.marks[step]?.frame ?? frame, fallback ?? this.firstFrame);
  }

  /** Only the hub's last question counts: had an earlier one gone unanswered, it would not have moved on. */
  #unansweredQuestion(): JoinStep | undefined {
    const frameOf = (step: JoinStep): number => this.marks[step]?.frame ?? 0;
    const lastAnswer = Math.max(...INTERVIEW.map(([, answer]) => frameOf(answer)));
    return INTERVIEW.find(([request, answer]) => frameOf(request) > lastAnswer && !this.marks[answer])?.[1];
  }

  result(): JoinResult {
    if (!this.isOnNetwork) return this.#admissionResult();
    const arrival = this.#arrival();
    return this.#keyUpdateResult(arrival) ?? this.#stayResult(arrival) ?? this.#interviewResult(arrival);
  }

  #admissionResult(): JoinResult {
    const parent = this.label(this.peer);
    const refusal = (["associationResponse", "rejoinResponse"] as const).find((step) => this.marks[step]?.refused);
    if (refusal) {
      const summary = `Refused by ${parent}: ${this.said(refusal, "status")}.`;
      return { outcome: "failed", summary, ending: "refused", step: refusal };
    }
    const step = this.firstMissing() ?? "announce";
    const last = this.#admission().findLast((each) => this.marks[each]) ?? "orphan";
    const tries = this.marks[last]?.tries ?? 1;
    const after = `after "${this.steps[last]}"${tries > 1 ? ` (heard ${spellTimes(tries)})` : ""}`;
    const stop = `${this.peer === undefined ? "Stopped" : `Tried parent ${parent}, and stopped`} ${after}: "${this.steps[step]}" was not heard.`;
    if (this.marks.leaveRequest)
      return { outcome: "failed", summary: `${stop} It was told to leave.`, ending: "told-to-leave", step };
    if (this.next) {
      const summary = `${stop} It tried again ${describeDuration(this.next.began - this.lastAt)} later.`;
      return { outcome: "failed", summary, ending: "started-over", step };
    }
    const outcome = this.unfinished;
    if (outcome === "open") return { outcome, summary: `The capture ends while "${this.steps[step]}" is awaited.` };
    return { outcome, summary: stop, ending: "stopped", step };
  }

  #arrival(): string {
    if (this.kind === "link-key") return "";
    if (this.kind === "announcement") return "Announced itself with no join heard, as devices do after a restart. ";
    const address = this.address === undefined ? "" : ` as ${hex16(this.address)}`;
    const parent = this.peer === undefined ? "" : ` through ${this.label(this.peer)}`;
    return `${this.kind === "join" ? "Joined" : this.has("realignment") ? "Taken back" : "Rejoined"}${address}${parent}. `;
  }

  #keyUpdateResult(arrival: string): JoinResult | undefined {
    if (this.marks.keyConfirmation?.refused) {
      const summary = `${arrival}The trust centre rejected its new link key: ${this.said("keyConfirmation", "status")}.`;
      return { outcome: "failed", summary, ending: "link-key-rejected" };
    }
    const step = this.firstMissing(this.#keyUpdate());
    if (step === undefined) return undefined;
    const tries = this.marks.keyRequest?.tries ?? 0;
    const stop = `${arrival}The link key update stopped: "${this.steps[step]}" was not heard${tries > 1 ? `, though it asked ${spellTimes(tries)}` : ""}.`;
    const { left, leaveRequest } = this.marks;
    const stay = (left?.at ?? this.next?.began ?? 0) - this.began;
    // One that never asked again, and stayed on, had its key: the sniffer missed the step.
    const wasContent = stay > KEY_UPDATE_S && tries <= 1;
    if (!wasContent && ((left && !leaveRequest) || this.next?.kind === "join")) {
      const summary = `${stop} It left ${describeDuration(stay)} after it began.`;
      return { outcome: "failed", summary, ending: "left-without-link-key", step };
    }
    return leaveRequest ? undefined : { outcome: this.unfinished, summary: stop, ending: "link-key-stopped", step };
  }

  #stayResult(arrival: string): JoinResult | undefined {
    const { left, leaveRequest } = this.marks;
    if (this.kind !== "join" || left === undefined || left.at - this.began > SHORT_STAY_S) return undefined;
    const how = leaveRequest ? "It was told to leave, and left" : "It left, with no request heard,";
    const summary = `${arrival}${how} ${describeDuration(left.at - this.began)} after it began.`;
    return { outcome: "failed", summary, ending: "short-stay" };
  }

  #interviewResult(arrival: string): JoinResult {
    const keys = this.has("keyConfirmation") && !this.hasInferredSteps ? "Its link key was updated. " : "";
    const missing = this.#unansweredQuestion();
    if (missing === undefined || this.kind !== "join" || this.marks.left) {
      const interview = INTERVIEW.some(([, answer]) => this.has(answer)) ? "It was interviewed. " : "";
      const inferred = this.hasInferredSteps ? "Its keys came under a link key that is not known." : "";
      const undecrypted = this.hasUndecryptedFrames ? "Some steps may lie in frames that no key opens." : inferred;
      return {
        outcome: "complete",
        summary: `${arrival}${keys}${interview}${undecrypted}`.trim() || "It got a link key.",
      };
    }
    const request = INTERVIEW.find(([, answer]) => answer === missing)?.[0] ?? missing;
    const tries = this.marks[request]?.tries ?? 1;
    const outcome = this.unfinished;
    const summary = `${arrival}${keys}The interview stopped: "${this.steps[missing]}" was asked for ${spellTimes(tries)} and not heard.`;
    return { outcome, summary, ending: "interview-stopped", step: request };
  }
}
