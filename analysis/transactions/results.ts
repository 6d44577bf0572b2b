// What a reply says of its request: as a whole, and for each attribute.
import { General, ZclStatus } from "../../dissectors/ids.ts";
import { childOf, type Item, numberOf, recordsOf } from "../../dissectors/layout/item.ts";
import { hex8 } from "../../dissectors/notation.ts";
import type { Packet } from "../../dissectors/packet.ts";
import { ZCL_STATUSES } from "../../dissectors/zcl/statuses.ts";
import { ZDP_STATUSES } from "../../dissectors/zdp/statuses.ts";
import { Result } from "./exchanges.ts";
import type { Subject } from "./subjects.ts";

export interface Judgement {
  result: number;
  status: number;
}

const SUCCESS: Judgement = { result: Result.success, status: 0 };
/** An OTA server's "wait for data" and "no image available" are ordinary answers. */
const NO_FAULT = new Set<number>([ZclStatus.success, ZclStatus.waitForData, ZclStatus.noImageAvailable]);
/** "Duplicate exists" and "not found": things already are as the command wanted them, or a look-up came back empty. */
export const HARMLESS: ReadonlySet<number> = new Set([ZclStatus.duplicateExists, ZclStatus.notFound]);

/** The responses with a record for each attribute, and those with one only for each that failed. */
const LISTS_ALL = new Set<number>([General.readAttributesResponse, General.readReportingConfigurationResponse]);
const LISTS_FAILURES = new Set<number>([
  General.writeAttributesResponse,
  General.writeAttributesStructuredResponse,
  General.configureReportingResponse,
]);

export const namesAttributes = ({ general, responses }: Subject): boolean =>
  general >= 0 && (LISTS_ALL.has(responses[0]) || LISTS_FAILURES.has(responses[0]));

export const statusName = (status: number, protocol: Subject["protocol"] = "zcl"): string | undefined =>
  (protocol === "zdp" ? ZDP_STATUSES : ZCL_STATUSES)[status];

/** `Unsupported cluster (0xc3)` */
export const statusLabel = (status: number, protocol?: Subject["protocol"]): string =>
  `${statusName(status, protocol) ?? "status"} (${hex8(status)})`;

export const ofStatus = (status: number): Judgement => ({
  result: NO_FAULT.has(status) ? Result.success : Result.failure,
  status,
});

/** `asked` is the number of attributes in the request. */
export function judgeResponse(packet: Packet, response: Subject, request: Subject, asked: number): Judgement {
  if (response.protocol === "zdp")
    return packet.zdp.status > 0 ? { result: Result.failure, status: packet.zdp.status } : SUCCESS;
  if (LISTS_ALL.has(response.general) || LISTS_FAILURES.has(response.general))
    return judgeRecords(recordsOf(packet.body(), "attributes"), response, request, asked);
  // With its direction bit wrong, a response was decoded as some request. A status stands first where there is one.
  if (!response.isResponse && request.responseHasStatus && packet.bodyEnd > packet.bodyStart)
    return ofStatus((packet.reassembled ?? packet.bytes)[packet.bodyStart]);
  const hasStatus = response.definition?.shapes.some(({ key }) => key === "status");
  const status = hasStatus ? childOf(packet.body(), "status") : undefined;
  return status?.shape.definition.names === "status" ? ofStatus(Number(status.raw)) : SUCCESS;
}

function judgeRecords(records: Item[][], response: Subject, request: Subject, asked: number): Judgement {
  const failed = records.filter((record) => numberOf(record, "status"));
  if (failed.length === 0) return SUCCESS;
  const failsAll =
    request.general === General.writeAttributesUndivided ||
    childOf(failed[0], "id") === undefined ||
    failed.length >= Math.max(records.length, LISTS_ALL.has(response.general) ? 0 : asked);
  return { result: failsAll ? Result.failure : Result.partial, status: numberOf(failed[0], "status") ?? 0 };
}

export type AttributeOutcome = "success" | "failure" | "left-out" | "undone" | "unanswered";

export interface AttributeResult {
  /** The attribute's record in the request, and in the response where it has one. */
  asked: Item[];
  answered: Item[] | undefined;
  /** `left-out`: the response has no record for it. `undone`: another record of an undivided write failed. */
  verdict: AttributeOutcome;
  status: number | undefined;
}

/** A reply's records, or the status of the Default Response that came in their place. */
export type Answer = Item[][] | number | undefined;

export function verdictsOf(request: Subject, asked: Item[][], answer: Answer): AttributeResult[] {
  const whole = (verdict: AttributeOutcome, status?: number): AttributeResult[] =>
    asked.map((record) => ({ asked: record, answered: undefined, verdict, status }));
  if (answer === undefined) return whole("unanswered");
  if (typeof answer === "number") return whole(answer === 0 ? "success" : "failure", answer);
  const blanket = answer.find((record) => numberOf(record, "status") && !childOf(record, "id"));
  if (blanket) return whole("failure", numberOf(blanket, "status"));

  const isUndone =
    request.general === General.writeAttributesUndivided && answer.some((record) => numberOf(record, "status"));
  return asked.map((record): AttributeResult => {
    const answered = answer.find((other) => ["id", "direction"].every((key) => agrees(record, other, key)));
    const status = numberOf(answered, "status");
    if (status) return { asked: record, answered, verdict: "failure", status };
    if (isUndone) return { asked: record, answered, verdict: "undone", status: undefined };
    if (answered === undefined && LISTS_ALL.has(request.responses[0]))
      return { asked: record, answered, verdict: "left-out", status: undefined };
    return { asked: record, answered, verdict: "success", status: 0 };
  });
}

const agrees = (a: Item[], b: Item[], key: string): boolean => numberOf(a, key) === numberOf(b, key);
