// Values and commands that the specification of their cluster rules out, as JN-UG-3077 gives it in each cluster's chapter.

import {
  ClusterId,
  DoorLockAttribute,
  DoorLockCommand,
  IasAceCommand,
  IasWarningCommand,
  IdentifyCommand,
  OtaCommand,
  ScenesCommand,
} from "../../../dissectors/ids.ts";
import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import { numberOf } from "../../../dissectors/layout/item.ts";
import { spellTimes } from "../../../dissectors/notation.ts";
import { summarise } from "../../../dissectors/output/summary.ts";
import type { Packet } from "../../../dissectors/packet.ts";
import { ABSENT, isBroadcast } from "../../../dissectors/packet.ts";
import type { Device } from "../../devices/device.ts";
import { Trait } from "../../messages/messages.ts";
import type { Check, Explanation, Facts, FindingKind, Label, Occurrence, Rule } from "../rule.ts";
import type { Constraint } from "../value-constraints.ts";
import { checkConstraints } from "../value-constraints.ts";

const CLUSTER_RULE: FindingKind = {
  code: "cluster-rule-broken",
  title: "A value breaks a rule of its cluster",
  severity: "note",
  cause: "The sender's firmware departs from the cluster's specification.",
  cure: "Stricter devices may reject or misread it; tell the maker.",
};

const rising = (lower: number): Constraint => ({
  ids: [lower + 1, lower],
  text: "{0} is below {1}, though the thresholds must rise",
  // 0 switches a threshold off.
  isBroken: (upper, low) => upper !== 0 && upper < low,
});

const CONSTRAINTS = new Map<number, Constraint[]>([
  // The battery's voltage thresholds, then its percentage thresholds.
  [ClusterId.powerConfiguration, [0x36, 0x37, 0x38, 0x3a, 0x3b, 0x3c].map(rising)],
  [
    ClusterId.time,
    [
      {
        ids: [0x01],
        text: "{0} is not allowed: a master is never synchronised",
        isBroken: (status) => (status & 3) === 3,
      },
    ],
  ],
  [
    ClusterId.binaryInput,
    [
      {
        ids: [0x6f, 0x51],
        text: "{0} does not mirror {1}",
        isBroken: (flags, outOfService) => ((flags >> 3) & 1) !== outOfService,
      },
      {
        ids: [0x6f, 0x67],
        text: "{0} does not mirror {1}",
        isBroken: (flags, reliability) => Boolean(flags & 2) !== Boolean(reliability),
      },
    ],
  ],
  [
    ClusterId.colourControl,
    [
      {
        ids: [0x400a],
        text: "{0} is not allowed: a colour loop needs enhanced hue, which needs hue and saturation",
        isBroken: (capabilities) => (capabilities & 6) === 4 || (capabilities & 3) === 2,
      },
    ],
  ],
]);

/** Gives the rule that a command breaks, if any. */
type CommandRule = (packet: Packet, receiver: Device | undefined) => string | false;

const field = (packet: Packet, key: string): number => numberOf(packet.body(), key) ?? Number.NaN;

/** The exit and entry delays, and the three states of arming. */
const COUNTING_DOWN = [4, 5, 8, 9, 10];

const ezModeStages: CommandRule = (packet) =>
  (field(packet, "action") & 7) === 5 &&
  "EZ-mode stages must be adjacent, so a reset and find-and-bind need network steering between them";

const unicastOnly: CommandRule = ({ aps, nwk }) =>
  (aps.group !== ABSENT || isBroadcast(nwk.destination)) && "View Scene may only be sent to one device";

const dutyCycle: CommandRule = (packet) => {
  const percent = field(packet, "strobeDutyCycle");
  return (percent % 10 > 0 || percent > 100) && "the strobe's duty cycle must be a multiple of 10, up to 100";
};

const secondsRemaining: CommandRule = (packet) =>
  field(packet, "secondsRemaining") > 0 &&
  !COUNTING_DOWN.includes(field(packet, "panelStatus")) &&
  "seconds remaining must be 0 outside an entry or exit delay";

const jitter: CommandRule = (packet) => {
  const value = field(packet, "queryJitter");
  return (value === 0 || value > 100) && "the jitter must lie from 1 to 100";
};

const lockEncryption: CommandRule = ({ aps, frame }, lock) =>
  frame.kind === "air" &&
  aps.security.state === "none" &&
  lock?.values.numeric(aps.destinationEndpoint, ClusterId.doorLock, DoorLockAttribute.securityLevel)?.raw === 1 &&
  "this lock's security level asks for APS encryption";

const commandKey = (cluster: number, toClient: boolean, command: number): number =>
  (cluster << 9) | (Number(toClient) << 8) | command;

const COMMAND_RULES = new Map<number, CommandRule>([
  [commandKey(ClusterId.identify, false, IdentifyCommand.ezModeInvoke), ezModeStages],
  [commandKey(ClusterId.scenes, false, ScenesCommand.view), unicastOnly],
  [commandKey(ClusterId.iasWarningDevice, false, IasWarningCommand.startWarning), dutyCycle],
  [commandKey(ClusterId.iasAce, true, IasAceCommand.panelStatusChanged), secondsRemaining],
  [commandKey(ClusterId.iasAce, true, IasAceCommand.panelStatusResponse), secondsRemaining],
  [commandKey(ClusterId.ota, true, OtaCommand.notify), jitter],
  [commandKey(ClusterId.doorLock, false, DoorLockCommand.lock), lockEncryption],
  [commandKey(ClusterId.doorLock, false, DoorLockCommand.unlock), lockEncryption],
]);

function start(facts: Facts): Check {
  const { capture, devices, messages } = facts;
  const values = checkConstraints(facts, CLUSTER_RULE, CONSTRAINTS);
  const commands = new Map<string, { device: Node; rule: string; frame: number; count: number }>();
  return {
    hearValues: values.hearValues,
    hearMessage(packet, message): void {
      const { aps, zcl, nwk } = packet;
      if (!messages.is(message, Trait.clusterSpecific) || zcl.manufacturer !== ABSENT || !packet.command) return;
      const check = COMMAND_RULES.get(commandKey(aps.cluster, zcl.toClient, zcl.command));
      const rule = check?.(packet, devices.at(packet, nwk.destination));
      if (!rule) return;
      const device = devices.withId(messages.source[message]).node;
      const key = `${device.id} ${rule}`;
      const broken = commands.get(key) ?? { device, rule, frame: packet.number, count: 0 };
      broken.count++;
      commands.set(key, broken);
    },
    *find(): Iterable<Occurrence> {
      yield* values.find();
      for (const { device, rule, frame, count } of commands.values()) {
        const explain = (label: Label): Explanation => ({
          what: `${label(device)} sent "${summarise(capture.packet(frame))}", but ${rule}.`,
          evidence: `Such a command was heard ${spellTimes(count)}.`,
          related: [],
        });
        yield { kind: CLUSTER_RULE, severity: "note", frame, device, group: rule, explain };
      }
    },
  };
}

export default { topic: "values", kinds: [CLUSTER_RULE], start } satisfies Rule;
