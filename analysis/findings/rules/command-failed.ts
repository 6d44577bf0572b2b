// Responses that refuse what was asked: a reporting configuration, a write, a cluster's command or a binding.

import { ClusterId, General, ZclStatus, Zdp, ZdpStatus } from "../../../dissectors/ids.ts";
import type { Item } from "../../../dissectors/layout/item.ts";
import { childOf, numberOf, recordsOf } from "../../../dissectors/layout/item.ts";
import { describe } from "../../../dissectors/layout/meaning.ts";
import { hex16 } from "../../../dissectors/notation.ts";
import { ABSENT } from "../../../dissectors/packet.ts";
import { Trait } from "../../messages/messages.ts";
import { Result } from "../../transactions/exchanges.ts";
import { HARMLESS, statusLabel } from "../../transactions/results.ts";
import { clusterLabel, subjectLabel } from "../../transactions/subjects.ts";
import type { Explanation, Facts, FindingKind, Label } from "../rule.ts";
import { defineRule } from "../rule.ts";
import { suspectMalformed } from "./malformed-request.ts";

const COMMAND_FAILED: FindingKind = {
  code: "command-failed",
  title: "Write or command failed",
  severity: "warning",
  cause: "The response to a write, or a command's own response, carries an error status.",
  cure: "Go by the status: check the attribute's type, range and access, or free room in the device's group or scene table.",
};

/** A binding that is never answered has this code too. */
export const BIND_FAILED: FindingKind = {
  code: "bind-failed",
  title: "Binding refused or not answered",
  severity: "warning",
  cause:
    "A device refused a Bind Request, most often because its binding table is full or it has none; or it answered no try of the request.",
  cure: "Remove bindings that are no longer needed, or reset the device to empty its table. Keep a battery device awake while it is being bound. Without the binding, its reports and commands do not reach that target.",
};

const REPORTING_REJECTED: FindingKind = {
  code: "reporting-rejected",
  title: "Reporting set-up refused",
  severity: "warning",
  cause:
    "A device refused to report an attribute: it lacks it, cannot report it, expects another data type, or has no room for another set-up.",
  cure: "Go by the status. Poll an attribute that cannot be reported, and stop asking for one that the device lacks.",
};

const ADVICE: Record<number, string | undefined> = {
  [ZclStatus.requestDenied]: "It keeps the value that it has.",
  [ZclStatus.unsupportedAttribute]:
    "The device does not have it: check the endpoint and the manufacturer code, or stop asking.",
  [ZclStatus.invalidValue]: "The value is outside what the device takes.",
  [ZclStatus.readOnly]: "It cannot be written.",
  [ZclStatus.insufficientSpace]: "The device has no room for another: remove those that are not needed.",
  [ZclStatus.unreportableAttribute]: "The device cannot report it: poll it instead.",
  [ZclStatus.invalidDataType]: "The device holds it as another data type: read it to see which.",
};
const adviceOn = (status: number): string => ADVICE[status] ?? "Look the status up in the device's documentation.";

function kindOf({ messages, transactions, exchanges }: Facts, id: number): FindingKind | undefined {
  const { general, protocol, cluster } = transactions.subject(id);
  if (protocol === "zdp") return cluster.id === (Zdp.bind | Zdp.response) ? BIND_FAILED : undefined;
  if (general === General.configureReportingResponse) return REPORTING_REJECTED;
  // A zone that is already enrolled denies a new CIE address. The enrolment's own finding says when that matters.
  if (cluster.id === ClusterId.iasZone && exchanges.status[id] === ZclStatus.requestDenied) return undefined;
  if (general === General.writeAttributesResponse || general === General.writeAttributesStructuredResponse)
    return COMMAND_FAILED;
  const request = exchanges.answers[id];
  const isRoutine =
    HARMLESS.has(exchanges.status[id]) || cluster.id === ClusterId.ota || messages.is(request, Trait.multicast);
  return general === ABSENT && request !== 0 && !isRoutine ? COMMAND_FAILED : undefined;
}

export default defineRule("requests", [COMMAND_FAILED, BIND_FAILED, REPORTING_REJECTED], function* (facts) {
  const { exchanges, messages, transactions } = facts;
  for (const id of exchanges.rowsWhere((row) => exchanges.result[row] >= Result.partial)) {
    const kind = kindOf(facts, id);
    if (kind === undefined) continue;
    const request = exchanges.answers[id];
    yield {
      kind,
      severity: "warning",
      frame: transactions.frame(id),
      device: transactions.source(id),
      group: `${exchanges.subject[id]} ${exchanges.status[id]}`,
      suspects: suspectMalformed(facts, request),
      explain: (label): Explanation => ({
        related: request === 0 ? [] : [transactions.frame(request)],
        ...(kind === BIND_FAILED ? describeBindFailure : describeRefusal)(facts, label, id),
        evidence: `The response from endpoint ${messages.sourceEndpoint[id]} says so; ${request === 0 ? "the request itself was not heard" : `it answers frame ${transactions.frame(request)}`}.`,
      }),
    };
  }
});

function describeRefusal(facts: Facts, label: Label, id: number): Pick<Explanation, "what" | "advice"> {
  const { exchanges, transactions } = facts;
  const device = label(transactions.source(id));
  const { general, cluster } = transactions.subject(id);
  const status = exchanges.status[id];
  if (general === ABSENT) {
    const command = subjectLabel(transactions.subject(exchanges.answers[id]));
    return { what: `${device} failed ${command} with ${statusLabel(status)}.`, advice: adviceOn(status) };
  }
  const verb = general === General.configureReportingResponse ? "report" : "write";
  const refused = refusedAttributes(facts, id);
  const list = [...new Set(refused.map((each) => each.status))].map((each) => {
    const names = refused.filter((other) => other.status === each).map(({ name }) => name);
    return `${names.join(", ")} of ${clusterLabel(cluster)} with ${statusLabel(each)}`;
  });
  return { what: `${device} refused to ${verb} ${list.join(", and ")}.`, advice: adviceOn(status) };
}

function refusedAttributes(
  { capture, exchanges, messages, transactions }: Facts,
  id: number,
): { name: string; status: number }[] {
  const named = (record: Item[], status: number | undefined): { name: string; status: number }[] => {
    const attribute = childOf(record, "id");
    const name =
      attribute === undefined ? "attributes" : (attribute.name ?? `attribute ${hex16(attribute.raw as number)}`);
    return status ? [{ name, status }] : [];
  };
  const request = exchanges.answers[id];
  const verdicts = request !== 0 && transactions.answer(request) === id ? transactions.verdicts(request) : [];
  const refused = verdicts.flatMap(({ asked, status }) => named(asked, status));
  if (refused.length > 0) return refused;
  const records = recordsOf(capture.packet(messages.content[id]).body(), "attributes");
  return records.flatMap((record) => named(record, numberOf(record, "status")));
}

function describeBindFailure(
  { capture, exchanges, messages, transactions }: Facts,
  label: Label,
  id: number,
): Pick<Explanation, "what" | "advice"> {
  const request = exchanges.answers[id];
  const status = exchanges.status[id];
  const cluster = request === 0 ? undefined : childOf(capture.packet(messages.content[request]).body(), "cluster");
  const advice =
    status === ZdpStatus.tableFull
      ? "Remove bindings that it no longer needs, or reset it."
      : "It may have no binding table, or not that endpoint; some such devices report to the coordinator unbound.";
  return {
    what: `${label(transactions.source(id))} refused to bind ${cluster ? describe(cluster) : "a cluster"} with ${statusLabel(status, "zdp")}.`,
    advice,
  };
}
