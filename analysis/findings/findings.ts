import type { Node } from "../../dissectors/knowledge/nodes.ts";
import type { Severity } from "../../dissectors/output/json-types.ts";
import type { Packet } from "../../dissectors/packet.ts";
import type { Senders } from "../devices/device-tracker.ts";
import type { Network } from "../devices/network.ts";
import type { Procedure } from "../procedures/procedure.ts";
import { firstAbove, nextAfter } from "../store/table.ts";
import { RULES } from "./all-rules.ts";
import type { Check, Explanation, Facts, FindingKind, Occurrence, Rule, Topic } from "./rule.ts";
import { findCauses } from "./suspects.ts";

/** Worst first. */
export const SEVERITIES: readonly Severity[] = ["error", "warning", "note"];

/** A reply or a next step comes within this time. */
const NEAR_LOSS_S = 10;

/** An occurrence with its words. */
export interface Finding extends Omit<Occurrence, "explain">, Required<Explanation> {
  id: number;
  /** The id of the finding that explains it. */
  cause: number | undefined;
  /** `what`, then `advice`. */
  message: string;
}

/** Findings that say the same of one device. */
export interface FindingGroup {
  /** The same for as long as the capture grows. */
  key: string;
  topic: Topic;
  kind: FindingKind;
  severity: Severity;
  device: Node | undefined;
  network: Network | undefined;
  /** Whether another finding explains each of them. */
  isSymptom: boolean;
  /** Ids for `Findings.get`, in order of time. */
  occurrences: number[];
}

/** The findings as of one frame. They are numbered from 1, in order of time. */
class Snapshot {
  readonly occurrences: Occurrence[];
  readonly groupOf: FindingGroup[] = [];
  readonly worstFirst: FindingGroup[];
  readonly frames: Uint32Array;
  readonly ids: Uint32Array;
  /** Indexes, as `findCauses` gives them. */
  readonly causes: Int32Array;
  readonly byProcedure = new Map<Procedure, number>();

  constructor({ capture, devices }: Facts, checks: Check[]) {
    this.occurrences = checks.flatMap((check) => [...check.find()]).sort((a, b) => a.frame - b.frame);
    this.frames = Uint32Array.from(this.occurrences, ({ frame }) => frame);
    this.ids = this.frames.map((_, index) => index + 1);
    const networks = this.occurrences.map(({ network, device }) => network ?? (device && devices.of(device).network));
    this.causes = findCauses(capture, this.occurrences, networks);
    const groups = new Map<string, FindingGroup>();
    for (const [index, { kind, severity, device, group = "", procedure }] of this.occurrences.entries()) {
      const [network, cause] = [networks[index], this.occurrences[this.causes[index]]];
      const key = `${kind.code} ${severity} ${device?.id ?? `PAN ${network?.id}`} ${group} ${cause?.kind.code}`;
      const found = groups.get(key) ?? {
        key,
        topic: topicOf(kind),
        kind,
        severity,
        device,
        network,
        isSymptom: cause !== undefined,
        occurrences: [],
      };
      groups.set(key, found);
      found.occurrences.push(index + 1);
      this.groupOf.push(found);
      if (procedure) this.byProcedure.set(procedure, index + 1);
    }
    this.worstFirst = [...groups.values()].sort(
      (a, b) =>
        SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) || b.occurrences.length - a.occurrences.length,
    );
  }
}

const topicOf = (kind: FindingKind): Topic => (RULES.find(({ kinds }) => kinds.includes(kind)) as Rule).topic;

/**
 * What went wrong. Later frames can excuse or explain an earlier one, so the first query after more have come has the
 * rules pass over the tables again, which reads few frames. Ids hold until then.
 */
export class Findings {
  readonly #facts: Facts;
  readonly #checks: Check[];
  readonly #hearingAuthentic: Check[];
  readonly #hearingMessages: Check[];
  readonly #hearingValues: Check[];
  readonly #hearingBroadcasts: Check[];
  #snapshot: Snapshot | undefined = undefined;

  constructor(facts: Facts) {
    this.#facts = facts;
    this.#checks = RULES.map((rule) => rule.start(facts));
    this.#hearingAuthentic = this.#checks.filter((check) => check.hearAuthentic);
    this.#hearingMessages = this.#checks.filter((check) => check.hearMessage);
    this.#hearingBroadcasts = this.#checks.filter((check) => check.hearBroadcast);
    this.#hearingValues = this.#checks.filter((check) => check.hearValues);
  }

  /** `message` is the one that was matched in this frame, or 0. */
  hear(packet: Packet, { authentic, source, broadcaster, isFirst, hasNewValues }: Senders, message: number): void {
    this.#snapshot = undefined;
    if (authentic) for (const check of this.#hearingAuthentic) check.hearAuthentic?.(packet, authentic);
    if (broadcaster) for (const check of this.#hearingBroadcasts) check.hearBroadcast?.(packet, broadcaster, isFirst);
    if (message !== 0) for (const check of this.#hearingMessages) check.hearMessage?.(packet, message);
    if (source && hasNewValues) for (const check of this.#hearingValues) check.hearValues?.(packet, source);
  }

  get #current(): Snapshot {
    this.#snapshot ??= new Snapshot(this.#facts, this.#checks);
    return this.#snapshot;
  }

  /** The id of every occurrence, in order of time. */
  get ids(): Uint32Array {
    return this.#current.ids;
  }

  /** Worst first, then the most frequent. With `passes`, only the occurrences whose frame does. */
  groups(passes?: (frame: number) => boolean): FindingGroup[] {
    const { worstFirst } = this.#current;
    if (passes === undefined) return worstFirst;
    return worstFirst
      .map((group) => ({ ...group, occurrences: group.occurrences.filter((id) => passes(this.frameOf(id))) }))
      .filter((group) => group.occurrences.length > 0);
  }

  frameOf(id: number): number {
    return this.#current.frames[id - 1];
  }

  /** Undefined for an event at one moment; infinite for a state that does not end. */
  endFrameOf(id: number): number | undefined {
    return this.#current.occurrences[id - 1].endFrame;
  }

  causeOf(id: number): number | undefined {
    return this.#current.causes[id - 1] + 1 || undefined;
  }

  /** The finding at the end of its chain of causes, which may be itself. */
  rootOf(id: number): number {
    const cause = this.causeOf(id);
    return cause === undefined ? id : this.rootOf(cause);
  }

  /** Gives an occurrence's kind, severity and device cheaply. */
  groupOf(id: number): FindingGroup {
    return this.#current.groupOf[id - 1];
  }

  /** The ids of those that point first at this frame. */
  ofFrame(frame: number): number[] {
    const { frames } = this.#current;
    const found: number[] = [];
    for (let at = firstAbove(frames, frame - 1); frames[at] === frame; at++) found.push(at + 1);
    return found;
  }

  ofTransaction(id: number): number[] {
    const { transactions } = this.#facts;
    return transactions.messagesOf(id).flatMap((message) => this.ofFrame(transactions.frame(message)));
  }

  ofProcedure(procedure: Procedure): number | undefined {
    return this.#current.byProcedure.get(procedure);
  }

  /** With its words, which may take a few frames decoded. `byName` leaves out the address of a device that has a name. */
  get(id: number, byName = false): Finding {
    const { explain, ...occurrence } = this.#current.occurrences[id - 1];
    const { what, advice: own = occurrence.kind.cure, evidence, related } = this.#explain(id, byName);
    const cause = this.causeOf(id);
    // What to try about a symptom is whatever mends its cause. A state that lasts may need mending of its own.
    const because =
      cause === undefined ? "" : `It follows from frame ${this.frameOf(cause)}: ${this.#explain(cause, byName).what}`;
    const advice = cause === undefined || occurrence.endFrame !== undefined ? `${because} ${own}`.trim() : because;
    return {
      ...occurrence,
      id,
      cause,
      what,
      advice,
      evidence: evidence + this.#lossesAround(id),
      related,
      message: `${what} ${advice}`.trim(),
    };
  }

  /** A step that was not heard may be among the frames that the sniffer says it lost. */
  #lossesAround(id: number): string {
    const { capture, pauses } = this.#facts;
    const { frame, procedure } = this.#current.occurrences[id - 1];
    const loss = nextAfter(pauses.losses, frame - 1);
    const isNear =
      loss !== undefined && capture.timeOf(loss) - capture.timeOf(procedure?.lastFrame ?? frame) <= NEAR_LOSS_S;
    return isNear ? ` The sniffer lost frames after frame ${loss}, so what was not heard may have been sent.` : "";
  }

  #explain(id: number, byName: boolean): Explanation {
    const { explain, frame, procedure } = this.#current.occurrences[id - 1];
    const at = procedure?.lastFrame ?? frame;
    return explain(
      (node) => (byName && this.#facts.capture.displayNameOf(node)) || this.#facts.devices.labelAt(node, at),
    );
  }
}
