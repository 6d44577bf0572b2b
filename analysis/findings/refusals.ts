// Responses that refuse what was asked: a reporting set-up, a write, a cluster's command or a binding.
import { childOf, type Item, numberOf, recordsOf } from "../../dissectors/layout/item.ts";
import { describe } from "../../dissectors/layout/meaning.ts";
import { hex16 } from "../../dissectors/notation.ts";
import { ABSENT } from "../../dissectors/packet.ts";
import { General } from "../../dissectors/zcl/general-commands.ts";
import { ZDP_RESPONSE } from "../../dissectors/zdp/frame.ts";
import type { Analysis } from "../analysis.ts";
import { Trait } from "../messages/messages.ts";
import { BIND_REQUEST } from "../reporting/bindings.ts";
import { IAS_ZONE } from "../reporting/readings.ts";
import { Result } from "../transactions/exchanges.ts";
import { HARMLESS, statusLabel } from "../transactions/results.ts";
import { clusterLabel, OTA_CLUSTER, subjectLabel } from "../transactions/subjects.ts";
import type { Explanation, FindingKind, Lead, Rule } from "./finding.ts";
import { BIND_FAILED, COMMAND_FAILED, REPORTING_REJECTED } from "./kinds.ts";

const REQUEST_DENIED = 0x70;
const TABLE_FULL = 0x8c;

const ADVICE: Record<number, string | undefined> = {
  [REQUEST_DENIED]: "It keeps the value that it has.",
  0x86: "The device does not have it: check the endpoint and the manufacturer code, or stop asking.",
  0x87: "The value is outside what the device takes.",
  0x88: "It cannot be written.",
  0x89: "The device has no room for another: remove those that are not needed.",
  0x8c: "The device cannot report it: poll it instead.",
  0x8d: "The device holds it as another data type: read it to see which.",
};
const adviceOn = (status: number): string => ADVICE[status] ?? "Look the status up in the device's documentation.";

function kindOf({ messages, transactions, exchanges }: Analysis, id: number): FindingKind | undefined {
  const { general, protocol, cluster } = transactions.subject(id);
  if (protocol === "zdp") return cluster.id === (BIND_REQUEST | ZDP_RESPONSE) ? BIND_FAILED : undefined;
  if (general === General.configureReportingResponse) return REPORTING_REJECTED;
  // A zone that is already enrolled denies a new CIE address. The enrolment's own finding says when that matters.
  if (cluster.id === IAS_ZONE && exchanges.status[id] === REQUEST_DENIED) return undefined;
  if (general === General.writeAttributesResponse || general === General.writeAttributesStructuredResponse)
    return COMMAND_FAILED;
  const request = exchanges.answers[id];
  const isRoutine =
    HARMLESS.has(exchanges.status[id]) || cluster.id === OTA_CLUSTER || messages.is(request, Trait.multicast);
  return general === ABSENT && request !== 0 && !isRoutine ? COMMAND_FAILED : undefined;
}

export function refusalRule(analysis: Analysis): Rule {
  const { exchanges, messages, transactions } = analysis;
  const judge = (id: number): Lead | undefined => {
    const kind = exchanges.result[id] >= Result.partial ? kindOf(analysis, id) : undefined;
    if (kind === undefined) return undefined;
    const request = exchanges.answers[id];
    return {
      kind,
      severity: "warning",
      frame: transactions.frame(id),
      device: transactions.source(id),
      group: `${exchanges.subject[id]} ${exchanges.status[id]}`,
      explain: (): Explanation => ({
        related: request === 0 ? [] : [transactions.frame(request)],
        message: (kind === BIND_FAILED ? describeBindFailure : describeRefusal)(analysis, id),
        evidence: `The response from endpoint ${messages.sourceEndpoint[id]} says so; ${request === 0 ? "the request itself was not heard" : `it answers frame ${transactions.frame(request)}`}.`,
      }),
    };
  };
  return { count: exchanges.count, judge };
}

function describeRefusal(analysis: Analysis, id: number): string {
  const { capture, exchanges, transactions } = analysis;
  const device = capture.labelOf(transactions.source(id));
  const { general, cluster } = transactions.subject(id);
  const status = exchanges.status[id];
  if (general === ABSENT) {
    const command = subjectLabel(transactions.subject(exchanges.answers[id]));
    return `${device} failed ${command} with ${statusLabel(status)}. ${adviceOn(status)}`;
  }
  const verb = general === General.configureReportingResponse ? "report" : "write";
  const refused = refusedAttributes(analysis, id);
  const list = [...new Set(refused.map((each) => each.status))].map((each) => {
    const names = refused.filter((other) => other.status === each).map(({ name }) => name);
    return `${names.join(", ")} of ${clusterLabel(cluster)} with ${statusLabel(each)}`;
  });
  return `${device} refused to ${verb} ${list.join(", and ")}. ${adviceOn(status)}`;
}

function refusedAttributes(
  { capture, exchanges, messages, transactions }: Analysis,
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

function describeBindFailure({ capture, exchanges, messages, transactions }: Analysis, id: number): string {
  const request = exchanges.answers[id];
  const status = exchanges.status[id];
  const cluster = request === 0 ? undefined : childOf(capture.packet(messages.content[request]).body(), "cluster");
  const advice =
    status === TABLE_FULL
      ? "Remove bindings that it no longer needs, or reset it."
      : "It may have no binding table, or not that endpoint; some such devices report to the coordinator unbound.";
  return `${capture.labelOf(transactions.source(id))} refused to bind ${cluster ? describe(cluster) : "a cluster"} with ${statusLabel(status, "zdp")}. ${advice}`;
}
