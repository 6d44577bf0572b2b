import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { Analysis } from "../../../analysis/analysis.ts";
import type { FindingKind } from "../../../analysis/findings/finding.ts";
import { TRAFFIC_FINDING_KINDS } from "../../../analysis/findings/kinds.ts";
import { FINDING_KINDS } from "../../../analysis/findings/rules.ts";
import { NETWORK_FINDING_KINDS } from "../../../analysis/network/finding-kinds.ts";
import { REACHES } from "../../../analysis/transactions/reach.ts";
import { openCapture } from "../../support/engine.ts";
import { corpus, inProject } from "../../support/outside.ts";

const PAGE = inProject("docs/findings.md");
const BY_REACH = "warning, error or note, by [how far it got](#how-far-a-request-got)";
const BY_PROOF = "error; warning if the sniffer may have missed the step; note if a later try succeeded";

/** A rule sets the severity of each occurrence by its evidence. Codes that are not here are always warnings. */
const SEVERITIES = {
  "default-response-missing": BY_REACH,
  "request-unanswered": BY_REACH,
  "one-sided-link": "note",
  "default-response-error":
    "error for a command or a write; warning for a question, report or event; note if that only finds nothing or a duplicate",
  "default-response-unexpected": "note",
  "report-overdue": "warning; note if the sniffer may have missed the reports",
  "report-below-change": "note",
  "join-failed": BY_PROOF,
  "rejoin-failed": BY_PROOF,
  "joining-left-open": "note",
  "link-key-update-failed": "error; warning if the device stayed; note if a later try succeeded",
  "touchlink-failed": "error; warning if the sniffer may have missed the step",
  "find-and-bind-failed": "warning; note if no target answered",
  "zone-enrolment-failed": "warning; error if the hub refused; note if a later try succeeded",
  "time-unanswered": "warning; note for a refusal",
  "time-offset": "note; warning if the server counts from 1970",
  "cluster-rule-broken": "note",
  "route-failure": "note; warning if it keeps happening",
  "ota-stalled": "warning; note if it went on",
  "ota-aborted": "error",
  "ota-image-rejected": "error",
  "ota-rule-broken": "note",
};
const severityOf = (code: string): string => SEVERITIES[code] ?? "warning";

const entry = ({ code, title, cause, cure }: FindingKind) =>
  `### \`${code}\`\n\n${title}.\n\n- **Severity:** ${severityOf(code)}.\n- **Cause:** ${cause}\n- **Cure:** ${cure}\n`;

it("the docs give each finding as the code has it", async () => {
  const [prose] = /^.*?-->\n/s.exec(readFileSync(PAGE, "utf8"));
  const page = [
    prose,
    "## Requests, responses and reporting\n",
    ...TRAFFIC_FINDING_KINDS.map(entry),
    "## The network, its procedures and firmware updates\n",
    ...NETWORK_FINDING_KINDS.map(entry),
  ];
  await expect(page.join("\n")).toMatchFileSnapshot(PAGE);
});

it("the docs explain every reach", () => {
  const page = readFileSync(PAGE, "utf8");
  expect(Object.keys(REACHES).filter((reach) => !page.includes(`| \`${reach}\` |`))).toEqual([]);
});

it("no two findings share a code, and the docs give a severity to no other", () => {
  const codes = FINDING_KINDS.map(({ code }) => code);
  expect(new Set([...codes, ...Object.keys(SEVERITIES)]).size).toBe(codes.length);
});

it("every finding in real captures has a severity that the docs name", async (context) => {
  for (const file of corpus(context)) {
    for (const { kind, severity } of new Analysis(await openCapture(file)).finish().findings.groups())
      expect(severityOf(kind.code), kind.code).toContain(severity);
  }
});
