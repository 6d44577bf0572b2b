// Default Responses that carry an error, or should not have been sent.

import { ClusterId, COORDINATOR, General, ProfileId, ZclStatus } from "../../../dissectors/ids.ts";
import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import { childOf } from "../../../dissectors/layout/item.ts";
import { hex8 } from "../../../dissectors/notation.ts";
import type { Severity } from "../../../dissectors/output/json-types.ts";
import { Trait } from "../../messages/messages.ts";
import { Due, Result } from "../../transactions/exchanges.ts";
import { HARMLESS, statusLabel } from "../../transactions/results.ts";
import { clusterLabel, isOrderOrAlarm, subjectLabel } from "../../transactions/subjects.ts";
import type { Explanation, Facts, FindingKind, Label } from "../rule.ts";
import { defineRule } from "../rule.ts";
import { suspectMalformed } from "./malformed-request.ts";

const DEFAULT_RESPONSE_ERROR: FindingKind = {
  code: "default-response-error",
  title: "Command refused",
  severity: {
    error: "a command or a write was refused",
    warning: "a question, report or event was",
    note: "that only found nothing or a duplicate, or was a response or a probe for a vendor's feature; or the hub refuses every such message while all goes on working",
  },
  cause:
    "A Default Response carries an error. On a JN516x: Software failure (0xc1) is an endpoint not registered with the ZCL; Unsupported cluster command (0x81) a cluster not registered, or a custom command whose handler is missing or failed; Unsupported general command (0x82) a handler not enabled in zcl_options.h; Failure (0x01) a lack of the APS encryption that the cluster demands; Malformed command (0x80) a payload cut short.",
  cure: "Compare the command with the receiver's simple descriptor and with what its firmware handles. A hub that refuses a device's reports or events may lack a driver for it.",
};

const DEFAULT_RESPONSE_UNEXPECTED: FindingKind = {
  code: "default-response-unexpected",
  title: "Default Response where none is allowed",
  severity: "note",
  cause:
    "A Default Response reports success although the command disabled it, or answers a broadcast, a group command or another Default Response.",
  cure: "It costs only airtime, unless two devices answer each other without end. Have the firmware check the disable bit, the addressing and the command before it answers.",
};

const ROUTINE =
  "The hub answers every such message so, and the device goes on as before. Many hubs do that and use the message all the same.";
const LACKS_COMMAND = "It does not implement the command.";
const LACKS_VENDORS_COMMAND =
  "It does not know that manufacturer's command: check the manufacturer code and the model.";

const UNSUPPORTED = new Set<number>([
  ZclStatus.unsupportedClusterCommand,
  ZclStatus.unsupportedGeneralCommand,
  ZclStatus.unsupportedManufacturerClusterCommand,
  ZclStatus.unsupportedManufacturerGeneralCommand,
  ZclStatus.unsupportedCluster,
]);

const ANY_PROFILE = 0xffff;

/** Jennic's block of IEEE addresses, and NXP's manufacturer code. */
const NXP_PREFIX = "00:15:8d:";
const NXP_MANUFACTURER = 0x1037;

/** What a status means in NXP's ZCL, by JN-UG-3077, section 4.2. */
const NXP_CAUSES: Record<number, string | undefined> = {
  [ZclStatus.failure]: "On a JN516x the cluster demands APS encryption, and the command had none.",
  [ZclStatus.unsupportedClusterCommand]:
    "On a JN516x the cluster is not registered on that endpoint, or a custom command's handler is missing or failed.",
  [ZclStatus.unsupportedGeneralCommand]: "On a JN516x its handler is not enabled in zcl_options.h.",
  [ZclStatus.softwareFailure]: "On a JN516x the endpoint is not registered with the ZCL.",
};

/** What a status means on any stack. */
const CAUSES: Record<number, string | undefined> = {
  [ZclStatus.failure]: "It gives no reason; its own log may.",
  [ZclStatus.notAuthorised]: "The sender lacks the right to it: check APS encryption, and any enrolment or PIN.",
  [ZclStatus.malformedCommand]:
    "The payload is shorter than it expects: compare the fields with the revision of the cluster that it implements.",
  [ZclStatus.unsupportedClusterCommand]: LACKS_COMMAND,
  [ZclStatus.unsupportedGeneralCommand]: LACKS_COMMAND,
  [ZclStatus.unsupportedManufacturerClusterCommand]: LACKS_VENDORS_COMMAND,
  [ZclStatus.unsupportedManufacturerGeneralCommand]: LACKS_VENDORS_COMMAND,
  [ZclStatus.invalidField]: "A field holds a value that it does not take: check the ranges.",
  [ZclStatus.unsupportedAttribute]: "It does not know an attribute that the command names.",
  [ZclStatus.invalidValue]: "A value is outside the range that it takes.",
  [ZclStatus.insufficientSpace]: "Its table is full: remove entries that are no longer needed.",
  [ZclStatus.notFound]: "It does not have the group, scene or other entry that the command names.",
  [ZclStatus.hardwareFailure]: "It reports a fault in its hardware.",
  [ZclStatus.softwareFailure]: "It reports a fault in its firmware.",
  [ZclStatus.unsupportedCluster]:
    "That endpoint does not have the cluster: check its simple descriptor, and the endpoint and direction of the command.",
};

export default defineRule("requests", [DEFAULT_RESPONSE_ERROR, DEFAULT_RESPONSE_UNEXPECTED], function* (facts) {
  const { exchanges, messages, transactions } = facts;
  const isRoutine = routineRefusals(facts);
  const isDefaultResponse = (id: number): boolean =>
    exchanges.result[id] !== Result.none && transactions.subject(id).general === General.defaultResponse;
  for (const id of exchanges.rowsWhere(isDefaultResponse)) {
    const objection = objectionTo(facts, id);
    if (objection === undefined && exchanges.result[id] !== Result.failure) continue;
    const found = { frame: transactions.frame(id), device: transactions.source(id) };
    if (objection !== undefined) {
      const explain = (label: Label): Explanation => explainUnexpected(facts, label, id, objection);
      yield { ...found, kind: DEFAULT_RESPONSE_UNEXPECTED, severity: "note", group: objection, explain };
      continue;
    }
    // A hub without a driver for a cluster refuses all that it is told on it.
    const command = isNotification(facts, id) ? "notification" : exchanges.namedCommand[id];
    yield {
      ...found,
      kind: DEFAULT_RESPONSE_ERROR,
      severity: isRoutine(id) ? "note" : severityOf(facts, id),
      suspects: suspectMalformed(facts, exchanges.answers[id]),
      group: `${messages.destination[id]} ${messages.cluster[id]} ${command} ${exchanges.status[id]}`,
      explain: (label) => explainError(facts, label, id, isRoutine(id)),
    };
  }
});

/** Whether a refusal is the hub's habit: it takes none of that command from that device, which waits for nothing more. */
function routineRefusals({ exchanges, messages, transactions }: Facts): (id: number) => boolean {
  const keyOf = (id: number): number =>
    (messages.destination[id] * 0x10000 + messages.cluster[id]) * 256 + exchanges.namedCommand[id];
  const isHubs = (id: number): boolean => transactions.source(id).address === COORDINATOR;
  let exceptions: Set<number> | undefined;
  const findExceptions = (): Set<number> => {
    const found = new Set<number>();
    for (let id = 1; id <= exchanges.count; id++) {
      if (
        exchanges.result[id] === Result.none ||
        transactions.subject(id).general !== General.defaultResponse ||
        !isHubs(id)
      )
        continue;
      if (exchanges.result[id] === Result.success) found.add(keyOf(id));
    }
    return found;
  };
  return (id) => {
    if (!isHubs(id)) return false;
    exceptions ??= findExceptions();
    const request = exchanges.answers[id];
    const asksForSomething = request !== 0 && exchanges.due[request] === Due.response;
    return !asksForSomething && !exceptions.has(keyOf(id));
  };
}

/** Why this Default Response should not have been sent. */
function objectionTo({ exchanges, messages, transactions }: Facts, id: number): string | undefined {
  const request = exchanges.answers[id];
  if (request === 0) return undefined;
  if (transactions.subject(request).general === General.defaultResponse)
    return "a Default Response is never to be answered";
  if (messages.is(request, Trait.multicast)) return "it went to a group or to all, and such commands get none";
  const isDisabled = exchanges.status[id] === 0 && messages.is(request, Trait.noDefaultResponse);
  return isDisabled ? "the command succeeded and had its disable bit set" : undefined;
}

/** Such as a report, an event or a response: its receiver was only being told. */
function isNotification({ exchanges, messages, transactions }: Facts, id: number): boolean {
  const request = exchanges.answers[id];
  if (request === 0) return !messages.is(id, Trait.toClient) && transactions.source(id).address === COORDINATOR;
  return messages.is(request, Trait.toClient) || transactions.subject(request).general === General.reportAttributes;
}

function isVendors({ capture, messages, transactions }: Facts, request: number): boolean {
  const { isPrivate, cluster } = transactions.subject(request);
  if (isPrivate || cluster.id >= ClusterId.firstPrivate || cluster.name === null) return true;
  const { profile } = capture.packet(messages.content[request]).aps;
  return profile >= ProfileId.firstPrivate && profile !== ProfileId.lightLink && profile !== ANY_PROFILE;
}

function severityOf(facts: Facts, id: number): Severity {
  const { exchanges, transactions } = facts;
  const request = exchanges.answers[id];
  const isOrder = request !== 0 && !isNotification(facts, id) && isOrderOrAlarm(transactions.subject(request));
  if (isOrder) return "error";
  const subject = request === 0 ? undefined : transactions.subject(request);
  // Hubs and devices probe each other for vendors' features, and get on without them.
  const isProbe =
    subject !== undefined &&
    UNSUPPORTED.has(exchanges.status[id]) &&
    !isNotification(facts, id) &&
    isVendors(facts, request);
  return HARMLESS.has(exchanges.status[id]) || isProbe || subject?.isResponse ? "note" : "warning";
}

function refusedCommand({ capture, exchanges, messages, transactions }: Facts, id: number): string {
  const request = exchanges.answers[id];
  if (request !== 0) return subjectLabel(transactions.subject(request));
  const name = childOf(capture.packet(messages.content[id]).body(), "commandId")?.name;
  return `${name ?? `command ${hex8(exchanges.namedCommand[id])}`} (${clusterLabel(transactions.subject(id).cluster)})`;
}

function explainError(facts: Facts, label: Label, id: number, isRoutine: boolean): Explanation {
  const { exchanges, messages, transactions } = facts;
  const request = exchanges.answers[id];
  const status = exchanges.status[id];
  const sender = transactions.destination(id);
  const from = sender === undefined ? "" : ` from ${label(sender)}`;

  const { ieee, manufacturerCode } = transactions.source(id);
  const isNxp = ieee?.startsWith(NXP_PREFIX) || manufacturerCode === NXP_MANUFACTURER;
  const advice = [
    CAUSES[status] ?? "Look the status up in the device's documentation.",
    isNxp && NXP_CAUSES[status],
    isNotification(facts, id) &&
      "A hub may use such a message all the same; if it does not, it lacks a driver for the device.",
  ];
  const heard = request === 0 ? "the command itself was not heard" : `it answers frame ${transactions.frame(request)}`;
  return {
    related: request === 0 ? [] : [transactions.frame(request)],
    what: `${label(transactions.source(id))} refused ${refusedCommand(facts, id)}${from} with ${statusLabel(status)}.`,
    advice: isRoutine ? ROUTINE : advice.filter(Boolean).join(" "),
    evidence: `The Default Response from endpoint ${messages.sourceEndpoint[id]} says so; ${heard}.`,
  };
}

function explainUnexpected(
  { exchanges, transactions }: Facts,
  label: Label,
  id: number,
  objection: string,
): Explanation {
  const request = exchanges.answers[id];
  const sender = label(transactions.destination(id) as Node);
  return {
    related: [transactions.frame(request)],
    what: `${label(transactions.source(id))} sent a Default Response to ${subjectLabel(transactions.subject(request))} from ${sender}, though ${objection}.`,
    advice: "It costs only airtime; its firmware should check before it answers.",
    evidence: `It has the sequence number and command id of frame ${transactions.frame(request)}, and the status ${statusLabel(exchanges.status[id])}.`,
  };
}
