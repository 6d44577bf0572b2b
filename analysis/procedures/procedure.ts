import { childOf, type Item } from "../../dissectors/layout/item.ts";
import { describe } from "../../dissectors/layout/meaning.ts";
import type { Packet } from "../../dissectors/packet.ts";
import { type DeviceRef, labelOf, nodeOf } from "../devices/device-ref.ts";
import type { Devices } from "../devices/devices.ts";
import type { Capture } from "../store/capture.ts";
import type { SteadyClock } from "../store/clock.ts";

export const PROCEDURE_KINDS = [
  "join",
  "rejoin",
  "announcement",
  "scan",
  "leave",
  "link-key",
  "key-switch",
  "pan-change",
  "touchlink",
  "green-power",
  "steering",
  "find-and-bind",
  "grouping",
  "enrolment",
  "alarm",
  "arming",
  "time",
] as const;

export type ProcedureKind = (typeof PROCEDURE_KINDS)[number];

/**
 * `failed`: heard frames prove it, such as a refusal or a fresh attempt. `incomplete`: a step was not heard, and nothing
 * shows what came of it. `open`: the capture ends too soon to tell.
 */
export type ProcedureOutcome = "complete" | "failed" | "incomplete" | "open";

/** A step that was heard. What it said is decoded from its frame when somebody asks. */
export interface Mark {
  frame: number;
  /** On the steady clock. */
  at: number;
  /** How many messages, not counting retries and relays. */
  tries: number;
  refused: boolean;
}

export interface ProcedureResult {
  outcome: ProcedureOutcome;
  /** Whole sentences, which name the subject only as "it". */
  summary: string;
}

/** How long the next step may take before its absence means anything. A parent holds a frame for 7.68 s. */
export const STEP_WAIT_S = 10;

/** What the trackers of procedures share. */
export interface ProcedureContext {
  readonly capture: Capture;
  readonly clock: SteadyClock;
  readonly devices: Devices;
  /** Every procedure, in the order in which they were recognised. */
  readonly recognised: Procedure[];
}

/** One run of a procedure: the steps heard so far, and how far they got. Whether that is a fault is for the rules. */
export abstract class Procedure<Step extends string = string> {
  abstract readonly kind: ProcedureKind;
  /** The name of every step, in the order of the specification. */
  abstract readonly steps: Record<Step, string>;
  readonly marks: Partial<Record<Step, Mark>> = {};
  subject: DeviceRef | undefined;
  /** The other end: a parent, a target, a server. */
  peer: DeviceRef | undefined = undefined;
  pan: number;
  /** Steps that only set the scene, such as permit joining before a join, may lie before this frame. */
  firstFrame: number;
  began: number;
  lastAt: number;
  /** Set when the procedure turns out to be the beginning of another. */
  absorbed = false;
  protected readonly context: ProcedureContext;

  constructor(context: ProcedureContext, packet: Packet, subject: DeviceRef | undefined) {
    this.context = context;
    this.subject = subject;
    this.pan = packet.pan;
    this.firstFrame = packet.number;
    this.began = this.lastAt = context.clock.now;
    context.recognised.push(this);
  }

  abstract get title(): string;

  /** The steps that this run needs. Others are shown only when heard. */
  abstract required(): Step[];

  abstract result(): ProcedureResult;

  /** The first frame stands for a step, unless that was a refusal and this is not. */
  mark(step: Step, packet: Packet, refused = false): void {
    const at = this.context.clock.now;
    this.lastAt = at;
    const mark = this.marks[step];
    if (mark === undefined) this.marks[step] = { frame: packet.number, at, tries: 1, refused };
    else if (mark.refused && !refused) this.marks[step] = { frame: packet.number, at, tries: mark.tries + 1, refused };
    else mark.tries++;
  }

  has(step: Step): boolean {
    return this.marks[step]?.refused === false;
  }

  /** Whether a run that came out complete must have had this step. */
  completionProves(_step: Step): boolean {
    return true;
  }

  /** The frame to look at when it went wrong: the last required step heard before the gap. */
  get keyFrame(): number {
    return this.required().reduce((frame, step) => this.marks[step]?.frame ?? frame, this.firstFrame);
  }

  /** The frames of its steps, in order. */
  get frames(): number[] {
    return Object.values<Mark | undefined>(this.marks)
      .flatMap((mark) => mark?.frame ?? [])
      .sort((a, b) => a - b);
  }

  get lastFrame(): number {
    let last = 0;
    for (const step in this.marks) last = Math.max(last, this.marks[step]?.frame ?? 0);
    return last || this.firstFrame;
  }

  /** Seconds since its last step. */
  get silence(): number {
    return this.context.clock.now - this.lastAt;
  }

  /** The outcome when a step is missing and nothing proves a failure. */
  protected get unfinished(): "open" | "incomplete" {
    return this.silence < STEP_WAIT_S ? "open" : "incomplete";
  }

  /** The first of these steps that was not heard and that no later one vouches for. */
  firstMissing(among: Step[] = this.required()): Step | undefined {
    return among.find((_, index) => !among.slice(index).some((later) => this.marks[later]));
  }

  fields(step: Step): Item[] {
    const mark = this.marks[step];
    return mark ? this.context.capture.packet(mark.frame).body() : [];
  }

  /** A field of a step's frame, in words. */
  protected said(step: Step, key: string): string {
    const item = childOf(this.fields(step), key);
    return item ? describe(item) : "unknown";
  }

  protected label(ref: DeviceRef | undefined): string {
    const node = nodeOf(ref);
    return node ? this.context.devices.labelAt(node, this.lastFrame) : labelOf(this.context.capture, ref);
  }
}
