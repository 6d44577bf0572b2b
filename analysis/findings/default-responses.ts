// Default Responses that carry an error, or should not have been sent.
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { childOf } from "../../dissectors/layout/item.ts";
import { hex8 } from "../../dissectors/notation.ts";
import type { Severity } from "../../dissectors/problem.ts";
import { General } from "../../dissectors/zcl/general-commands.ts";
import type { Analysis } from "../analysis.ts";
import { Trait } from "../messages/messages.ts";
import { Result } from "../transactions/exchanges.ts";
import { HARMLESS, statusLabel } from "../transactions/results.ts";
import { clusterLabel, isOrderOrAlarm, subjectLabel } from "../transactions/subjects.ts";
import type { Explanation, Lead, Rule } from "./finding.ts";
import { DEFAULT_RESPONSE_ERROR, DEFAULT_RESPONSE_UNEXPECTED } from "./kinds.ts";

const LACKS_COMMAND = "It does not implement the command.";
const LACKS_VENDORS_COMMAND =
  "It does not know that manufacturer's command: check the manufacturer code and the model.";

/** What each status means on any stack, and on a JN516x by section 4.2 of NXP's guide. */
const CAUSES: Record<number, string | undefined> = {
  0x01: "It gives no reason; on a JN516x the cluster demands APS encryption, and the command had none.",
  0x7e: "The sender lacks the right to it: check APS encryption, and any enrolment or PIN.",
  0x80: "The payload is shorter than it expects: compare the fields with the revision of the cluster that it implements.",
  0x81: `${LACKS_COMMAND} On a JN516x the cluster is not registered on that endpoint, or a custom command's handler is missing or failed.`,
  0x82: `${LACKS_COMMAND} On a JN516x its handler is not enabled in zcl_options.h.`,
  0x83: LACKS_VENDORS_COMMAND,
  0x84: LACKS_VENDORS_COMMAND,
  0x85: "A field holds a value that it does not take: check the ranges.",
  0x86: "It does not know an attribute that the command names.",
  0x87: "A value is outside the range that it takes.",
  0x89: "Its table is full: remove entries that are no longer needed.",
  0x8b: "It does not have the group, scene or other entry that the command names.",
  0xc0: "It reports a fault in its hardware.",
  0xc1: "It reports a fault in its firmware; on a JN516x the endpoint is not registered with the ZCL.",
  0xc3: "That endpoint does not have the cluster: check its simple descriptor, and the endpoint and direction of the command.",
};

export function defaultResponseRule(analysis: Analysis): Rule {
  const { exchanges, messages, transactions } = analysis;
  const judge = (id: number): Lead | undefined => {
    if (exchanges.result[id] === Result.none || transactions.subject(id).general !== General.defaultResponse)
      return undefined;
    const objection = objectionTo(analysis, id);
    const isError = exchanges.result[id] === Result.failure;
    if (objection === undefined && !isError) return undefined;
    const found = { frame: transactions.frame(id), device: transactions.source(id) };
    if (objection !== undefined) {
      const explain = (): Explanation => explainUnexpected(analysis, id, objection);
      return { ...found, kind: DEFAULT_RESPONSE_UNEXPECTED, severity: "note", group: objection, explain };
    }
    // A hub without a driver for a cluster refuses all that it is told on it.
    const command = isNews(analysis, id) ? "news" : exchanges.namedCommand[id];
    return {
      ...found,
      kind: DEFAULT_RESPONSE_ERROR,
      severity: severityOf(analysis, id),
      group: `${messages.destination[id]} ${messages.cluster[id]} ${command} ${exchanges.status[id]}`,
      explain: () => explainError(analysis, id),
    };
  };
  return { count: exchanges.count, judge };
}

/** Why this Default Response should not have been sent. */
function objectionTo({ exchanges, messages, transactions }: Analysis, id: number): string | undefined {
  const request = exchanges.answers[id];
  if (request === 0) return undefined;
  if (transactions.subject(request).general === General.defaultResponse)
    return "a Default Response is never to be answered";
  if (messages.is(request, Trait.multicast)) return "it went to a group or to all, and such commands get none";
  const isDisabled = exchanges.status[id] === 0 && messages.is(request, Trait.noDefaultResponse);
  return isDisabled ? "the command succeeded and had its disable bit set" : undefined;
}

/** Such as a report, an event or a response: its receiver was only being told. */
function isNews({ exchanges, messages, transactions }: Analysis, id: number): boolean {
  const request = exchanges.answers[id];
  if (request === 0) return !messages.is(id, Trait.toClient) && transactions.source(id).address === 0x0000;
  return messages.is(request, Trait.toClient) || transactions.subject(request).general === General.reportAttributes;
}

function severityOf(analysis: Analysis, id: number): Severity {
  const { exchanges, transactions } = analysis;
  const request = exchanges.answers[id];
  const isOrder = request !== 0 && !isNews(analysis, id) && isOrderOrAlarm(transactions.subject(request));
  if (isOrder) return "error";
  return HARMLESS.has(exchanges.status[id]) ? "note" : "warning";
}

function refusedCommand({ capture, exchanges, messages, transactions }: Analysis, id: number): string {
  const request = exchanges.answers[id];
  if (request !== 0) return subjectLabel(transactions.subject(request));
  const name = childOf(capture.packet(messages.content[id]).body(), "commandId")?.name;
  return `${name ?? `command ${hex8(exchanges.namedCommand[id])}`} (${clusterLabel(transactions.subject(id).cluster)})`;
}

function explainError(analysis: Analysis, id: number): Explanation {
  const { capture, exchanges, messages, transactions } = analysis;
  const request = exchanges.answers[id];
  const status = exchanges.status[id];
  const sender = transactions.destination(id);
  const from = sender === undefined ? "" : ` from ${capture.labelOf(sender)}`;

  const cause = CAUSES[status] ?? "Look the status up in the device's documentation.";
  const effect = isNews(analysis, id)
    ? " A hub may use such a message all the same; if it does not, it lacks a driver for the device."
    : "";
  const heard = request === 0 ? "the command itself was not heard" : `it answers frame ${transactions.frame(request)}`;
  return {
    related: request === 0 ? [] : [transactions.frame(request)],
    message: `${capture.labelOf(transactions.source(id))} refused ${refusedCommand(analysis, id)}${from} with ${statusLabel(status)}. ${cause}${effect}`,
    evidence: `The Default Response from endpoint ${messages.sourceEndpoint[id]} says so; ${heard}.`,
  };
}

function explainUnexpected({ capture, exchanges, transactions }: Analysis, id: number, objection: string): Explanation {
  const request = exchanges.answers[id];
  const sender = capture.labelOf(transactions.destination(id) as Node);
  return {
    related: [transactions.frame(request)],
    message: `${capture.labelOf(transactions.source(id))} sent a Default Response to ${subjectLabel(transactions.subject(request))} from ${sender}, though ${objection}. It costs only airtime; its firmware should check before it answers.`,
    evidence: `It has the sequence number and command id of frame ${transactions.frame(request)}, and the status ${statusLabel(exchanges.status[id])}.`,
  };
}
