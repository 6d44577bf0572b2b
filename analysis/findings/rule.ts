// What a file in rules/ is made of.

import type { Node } from "../../dissectors/knowledge/nodes.ts";
import type { Severity } from "../../dissectors/output/json-types.ts";
import type { Packet } from "../../dissectors/packet.ts";
import type { Device } from "../devices/device.ts";
import type { StatusReport } from "../devices/device-tracker.ts";
import type { Devices } from "../devices/devices.ts";
import type { Network } from "../devices/network.ts";
import type { Folding } from "../messages/folding.ts";
import type { Messages } from "../messages/messages.ts";
import type { Updates } from "../ota/updates.ts";
import type { Procedure } from "../procedures/procedure.ts";
import type { Procedures } from "../procedures/procedures.ts";
import type { Bindings } from "../reporting/bindings.ts";
import type { Reporting } from "../reporting/reporting.ts";
import type { Capture } from "../store/capture.ts";
import type { SteadyClock } from "../store/clock.ts";
import type { Pauses } from "../store/pauses.ts";
import type { Exchanges } from "../transactions/exchanges.ts";
import type { Transactions } from "../transactions/transactions.ts";

/** The manual's sections. Findings at one frame come in this order too. */
export const TOPICS = ["availability", "requests", "reporting", "procedures", "network", "values", "firmware"] as const;
export type Topic = (typeof TOPICS)[number];

/** A kind of finding. The manual's page of findings is made from these. */
export interface FindingKind {
  /** Stable: people's scripts and filters use it. */
  code: string;
  title: string;
  /** The one that it always has; or each that it can have, with when. */
  severity: Severity | Partial<Record<Severity, string>>;
  /** For the manual. A finding itself names a cause only where the frames show it. */
  cause: string;
  cure: string;
  /** A sentence that is true of any number of them, such as "Lamp restarted twice". Without it, the title serves. */
  headline?(who: string, times: string): string;
  /** It befalls a network as a whole, whichever device noticed it. */
  isOfNetwork?: true;
  /** It happens between two devices side by side, so it is the user's whatever network it names. */
  isOffNetwork?: true;
}

/** Names a device, with the address that it had at the finding's frame. */
export type Label = (node: Node) => string;

/** Another finding that, if there is one, is this one's cause. */
export interface Suspect {
  /** The likeliest first. */
  codes: readonly string[];
  /** Whom it would be about; if left out, anyone on the same network. */
  devices?: readonly (Node | undefined)[];
  /** The frames that its span would have to touch, or come within `slackS` seconds of. */
  from: number;
  to: number;
  slackS?: number;
  /** It must have begun by `to`, even if it is an event within the slack. */
  isEarlier?: boolean;
  /** The `group` that it must have. */
  group?: string;
}

export interface Explanation {
  /** What happened, in plain sentences. */
  what: string;
  /** What the frames say of its cause, and what to try; if left out, the kind's cure. */
  advice?: string;
  /** What was heard, and so how sure a sniffer can be. */
  evidence: string;
  /** The other frames that prove it. */
  related: number[];
}

export interface Occurrence {
  kind: FindingKind;
  severity: Severity;
  /** The frame to look at first. */
  frame: number;
  /** For a state that lasts: the frame that ends it, or infinity if none does. */
  endFrame?: number;
  /** The device at fault. */
  device: Node | undefined;
  /** Where no device says which it is about. */
  network?: Network;
  /** In order: the first that is found becomes its cause. */
  suspects?: Suspect[];
  /** Occurrences of one kind and device that also share this are shown as one. */
  group?: string;
  /** The procedure that went wrong. */
  procedure?: Procedure;
  /** Called only when someone reads it, since it may decode frames. */
  explain(label: Label): Explanation;
}

/** What the stages before the findings have recorded. */
export interface Facts {
  readonly capture: Capture;
  readonly clock: SteadyClock;
  readonly pauses: Pauses;
  readonly folding: Folding;
  readonly messages: Messages;
  readonly devices: Devices;
  readonly statusReports: readonly StatusReport[];
  readonly exchanges: Exchanges;
  readonly transactions: Transactions;
  readonly bindings: Bindings;
  readonly reporting: Reporting;
  readonly procedures: Procedures;
  readonly updates: Updates;
}

/** A rule at work on one capture. Most need only `find`. No listener may call `capture.packet`. */
export interface Check {
  /** Each frame whose MIC holds, but for MAC retries, with the radio that secured it. */
  hearAuthentic?(packet: Packet, sender: Device): void;
  /** Each copy of a broadcast, Link Status apart, with the device that it began at. */
  hearBroadcast?(packet: Packet, source: Device, isFirst: boolean): void;
  /** Each ZCL or ZDP message, once it has been matched. */
  hearMessage?(packet: Packet, message: number): void;
  /** Each ZCL message that has changed the values of its sender's attributes. */
  hearValues?(packet: Packet, device: Device): void;
  /** What is wrong in the frames taken in so far. It is asked again whenever there are more. */
  find(): Iterable<Occurrence>;
}

export interface Rule {
  topic: Topic;
  kinds: FindingKind[];
  start(facts: Facts): Check;
}

/** For a rule that listens to no frames. */
export const defineRule = (topic: Topic, kinds: FindingKind[], find: (facts: Facts) => Iterable<Occurrence>): Rule => ({
  topic,
  kinds,
  start: (facts) => ({ find: () => find(facts) }),
});
