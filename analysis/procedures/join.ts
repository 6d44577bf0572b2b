import { COORDINATOR } from "../../dissectors/ids.ts";
import { numberOf } from "../../dissectors/layout/item.ts";
import { describeDuration, hex16, spellTimes } from "../../dissectors/notation.ts";
import { PROOF } from "../devices/device.ts";
import { NetworkFinding } from "../network/finding-kinds.ts";
import { type Fault, Procedure, type Verdict } from "./procedure.ts";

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
const SHORT_STAY = 45;

const ADVICE: Partial<Record<JoinStep, string>> = {
  associationResponse:
    "The parent did not hear the request, or is not open to joining. Pair it closer to a router or the coordinator.",
  rejoinResponse:
    "The parent that it chose did not hear it, or does not hold the same network key. Put a router near it, or pair it again.",
  updateDevice:
    "The parent did not report it to the trust centre. Pair it through another router, or next to the coordinator.",
  tunnel:
    "The trust centre did not send the key: it is closed to joining, wants an install code, or has no route to the parent. Open the network on the coordinator too, or pair it next to the coordinator.",
  networkKey:
    "The key did not reach it in time: the trust centre withheld it, or the device stopped polling. Pair it next to the coordinator, and keep it awake.",
  announce:
    "It did not accept the key, which came too late or under another link key than it expected; some devices try theirs one by one. If it stays out, check its install code, or reset it.",
};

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
    return coordinator !== undefined && devices.of(coordinator).proof >= PROOF;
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

  verdict(): Verdict {
    if (!this.isOnNetwork) return this.#judgeAdmission();
    const arrival = this.#arrival();
    return this.#judgeKeyUpdate(arrival) ?? this.#judgeStay(arrival) ?? this.#judgeInterview(arrival);
  }

  #fault(isProven: boolean, evidence: string, advice?: string): Fault {
    const kind = this.kind === "rejoin" ? NetworkFinding.rejoinFailed : NetworkFinding.joinFailed;
    if (this.recoveredAt === undefined) return { kind, severity: isProven ? "error" : "warning", evidence, advice };
    return {
      kind,
      severity: "note",
      evidence: `${evidence} A later attempt got it onto the network, in frame ${this.recoveredAt}.`,
      advice,
    };
  }

  #judgeAdmission(): Verdict {
    const parent = this.label(this.peer);
    const refusal = (["associationResponse", "rejoinResponse"] as const).find((step) => this.marks[step]?.refused);
    if (refusal) {
      const isFull = numberOf(this.fields(refusal), "status") === 1;
      const advice = isFull
        ? "The parent has no room for another child. Add a router, or pair it through another."
        : "The parent does not let it in. Open the network, and check any list of allowed devices.";
      const summary = `Refused by ${parent}: ${this.said(refusal, "status")}.`;
      return { outcome: "failed", summary, fault: this.#fault(true, "The refusal was heard.", advice) };
    }
    const missing = this.firstMissing() ?? "announce";
    const last = this.#admission().findLast((step) => this.marks[step]) ?? "orphan";
    const tries = this.marks[last]?.tries ?? 1;
    const after = `after "${this.steps[last]}"${tries > 1 ? ` (heard ${spellTimes(tries)})` : ""}`;
    const stop = `${this.peer === undefined ? "Stopped" : `Tried parent ${parent}, and stopped`} ${after}: "${this.steps[missing]}" was not heard.`;
    if (this.marks.leaveRequest) {
      const fault = this.#fault(
        true,
        "The order to leave was heard.",
        "The trust centre turned it away. Open the network on the coordinator, and check whether it needs an install code.",
      );
      return { outcome: "failed", summary: `${stop} It was told to leave.`, fault };
    }
    if (this.next) {
      const summary = `${stop} It tried again ${describeDuration(this.next.began - this.lastAt)} later.`;
      return {
        outcome: "failed",
        summary,
        fault: this.#fault(
          true,
          `It started over in frame ${this.next.firstFrame}, so this attempt did fail.`,
          ADVICE[missing],
        ),
      };
    }
    const outcome = this.unfinished;
    if (outcome === "open") return { outcome, summary: `The capture ends while "${this.steps[missing]}" is awaited.` };
    // Orphans call on every channel, so one that this network never knew is a neighbour's. A device that was never heard itself is out of reach.
    const isInReach =
      this.marks.associationRequest ||
      this.marks.rejoinRequest ||
      (this.marks.orphan && typeof this.subject !== "string");
    const evidence =
      "The sniffer heard the device before, and nothing from it afterwards, but it may have missed the step.";
    return { outcome, summary: stop, fault: isInReach ? this.#fault(false, evidence, ADVICE[missing]) : undefined };
  }

  #arrival(): string {
    if (this.kind === "link-key") return "";
    if (this.kind === "announcement") return "Announced itself with no join heard, as devices do after a restart. ";
    const address = this.address === undefined ? "" : ` as ${hex16(this.address)}`;
    const parent = this.peer === undefined ? "" : ` through ${this.label(this.peer)}`;
    return `${this.kind === "join" ? "Joined" : this.has("realignment") ? "Taken back" : "Rejoined"}${address}${parent}. `;
  }

  #judgeKeyUpdate(arrival: string): Verdict | undefined {
    const kind = this.kind === "join" ? NetworkFinding.joinFailed : NetworkFinding.linkKeyFailed;
    const { cause, cure } = NetworkFinding.linkKeyFailed;
    const advice = `Zigbee 3.0 devices leave when the link key update fails. ${cause} ${cure}`;
    if (this.marks.keyConfirmation?.refused) {
      const summary = `${arrival}The trust centre rejected its new link key: ${this.said("keyConfirmation", "status")}.`;
      return {
        outcome: "failed",
        summary,
        fault: { kind, severity: "error", evidence: "The refusal was heard.", advice },
      };
    }
    const missing = this.firstMissing(this.#keyUpdate());
    if (missing === undefined) return undefined;
    const tries = this.marks.keyRequest?.tries ?? 0;
    const stop = `${arrival}The link key update stopped: "${this.steps[missing]}" was not heard${tries > 1 ? `, though it asked ${spellTimes(tries)}` : ""}.`;
    const { left, leaveRequest } = this.marks;
    if ((left && !leaveRequest) || this.next?.kind === "join") {
      const evidence = left
        ? `It left unasked in frame ${left.frame}.`
        : `It started over in frame ${this.next?.firstFrame}.`;
      const summary = `${stop} It left ${describeDuration((left?.at ?? this.next?.began ?? 0) - this.began)} after it began.`;
      return { outcome: "failed", summary, fault: { ...this.#fault(true, evidence, advice), kind } };
    }
    if (leaveRequest) return undefined;
    const outcome = this.unfinished;
    const isRepeated = outcome === "incomplete" && missing === "linkKey" && tries > 1;
    const evidence = "It asked again, so it got no key either. It was not heard to leave.";
    return {
      outcome,
      summary: stop,
      fault: isRepeated ? { kind: NetworkFinding.linkKeyFailed, severity: "warning", evidence } : undefined,
    };
  }

  #judgeStay(arrival: string): Verdict | undefined {
    const { left, leaveRequest } = this.marks;
    if (this.kind !== "join" || left === undefined || left.at - this.began > SHORT_STAY) return undefined;
    const how = leaveRequest ? "It was told to leave, and left" : "It left, with no request heard,";
    const fault = {
      ...this.#fault(true, `Its leaving was heard in frame ${left.frame}.`),
      kind: NetworkFinding.joinShortLived,
    };
    const summary = `${arrival}${how} ${describeDuration(left.at - this.began)} after it began.`;
    return { outcome: "failed", summary, fault: { ...fault, severity: "warning" } };
  }

  #judgeInterview(arrival: string): Verdict {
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
    const evidence = "The hub asked again, so it got no answer either.";
    const isProven = outcome === "incomplete" && tries > 1;
    return {
      outcome,
      summary,
      fault: isProven ? { kind: NetworkFinding.interviewUnanswered, severity: "warning", evidence } : undefined,
    };
  }
}
