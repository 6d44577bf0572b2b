import { ZIGBEE_EPOCH } from "../../../dissectors/layout/meaning.ts";
import { counted } from "../../../dissectors/notation.ts";
import { TimeExchange } from "../../procedures/time-service.ts";
import type { Fault } from "../procedure-faults.ts";
import { faultsIn, REFUSAL_HEARD } from "../procedure-faults.ts";
import type { FindingKind } from "../rule.ts";
import { defineRule } from "../rule.ts";

const TIME_UNANSWERED: FindingKind = {
  code: "time-unanswered",
  title: "Requests for the time go unanswered",
  severity: { warning: "no answer came", note: "the server refused" },
  cause: "The hub does not serve the Time cluster, so schedules run wrong and some devices ask without end.",
  cure: "Turn on the hub's time service.",
};

const TIME_OFFSET: FindingKind = {
  code: "time-offset",
  title: "The time served differs from the capture's clock",
  severity: { warning: "the server counts from 1970", note: "either clock may be the wrong one" },
  cause: "The server's clock or time zone is wrong, or the sniffer's is.",
  cure: "Compare both with a clock that you trust.",
};

const UNANSWERED_REQUESTS = 3;
const NOTICEABLE_OFFSET_S = 120;
/** Time zones are multiples of a quarter of an hour, up to 14 hours. */
const ZONE_STEP_S = 900;
const LARGEST_ZONE_S = 15 * 3600;
const ZONE_TOLERANCE_S = 30;
const DAY_S = 86_400;

export default defineRule("procedures", [TIME_UNANSWERED, TIME_OFFSET], (facts) =>
  faultsIn(facts, TimeExchange, (exchange) => {
    const fault =
      exchange.answers === 0 && !exchange.marks.write ? notServed(exchange) : wrongTime(exchange.offset ?? 0);
    return fault && { ...fault, culprit: exchange.peer };
  }),
);

function notServed({ refusals, unanswered }: TimeExchange): Fault | undefined {
  if (refusals > 0) return { kind: TIME_UNANSWERED, severity: "note", evidence: REFUSAL_HEARD };
  const evidence = `None of ${counted(unanswered, "request")} was heard to be answered, and the device kept asking.`;
  return unanswered >= UNANSWERED_REQUESTS ? { kind: TIME_UNANSWERED, severity: "warning", evidence } : undefined;
}

function wrongTime(offset: number): Fault | undefined {
  const size = Math.abs(offset);
  if (size < NOTICEABLE_OFFSET_S) return undefined;
  const evidence = "The value was heard, but the capture's own clock may be the wrong one.";
  if (Math.abs(offset - ZIGBEE_EPOCH) < DAY_S) {
    const advice =
      "The server counts from 1970, as Unix does, where Zigbee counts from 2000. Update the hub's software.";
    return { kind: TIME_OFFSET, severity: "warning", evidence, advice };
  }
  const isZone =
    size < LARGEST_ZONE_S && Math.abs(size - Math.round(size / ZONE_STEP_S) * ZONE_STEP_S) < ZONE_TOLERANCE_S;
  const advice = isZone
    ? "That is the size of a time zone: the server, or the sniffer, gives local time for UTC."
    : undefined;
  return { kind: TIME_OFFSET, severity: "note", evidence, advice };
}
