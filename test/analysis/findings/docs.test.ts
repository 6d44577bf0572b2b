import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { Analysis } from "../../../analysis/analysis.ts";
import { FINDING_KINDS, RULES } from "../../../analysis/findings/all-rules.ts";
import { TOPICS } from "../../../analysis/findings/rule.ts";
import { REACHES } from "../../../analysis/transactions/reach.ts";
import { openCapture } from "../../support/engine.ts";
import { corpus, inProject } from "../../support/outside.ts";

const PAGE = inProject("docs/findings.md");
const HEADINGS = {
  availability: "Outages, restarts and links",
  requests: "Requests and responses",
  reporting: "Reporting",
  procedures: "Joining and other procedures",
  network: "The network",
  values: "Values",
  firmware: "Firmware updates",
};

const severityText = (severity) =>
  typeof severity === "string"
    ? severity
    : Object.entries(severity)
        .map(([name, when]) => `${name} if ${when}`)
        .join("; ");

const entry = ({ code, title, severity, cause, cure }) =>
  `### \`${code}\`\n\n${title}.\n\n- **Severity:** ${severityText(severity)}.\n- **Cause:** ${cause}\n- **Cure:** ${cure}\n`;

it("the docs give each finding as its rule has it", async () => {
  const [prose] = /^.*?-->\n/s.exec(readFileSync(PAGE, "utf8"));
  const sections = TOPICS.flatMap((topic) => [
    `## ${HEADINGS[topic]}\n`,
    ...RULES.filter((rule) => rule.topic === topic).flatMap(({ kinds }) => kinds.map(entry)),
  ]);
  await expect([prose, ...sections].join("\n")).toMatchFileSnapshot(PAGE);
});

it("the docs explain every reach", () => {
  const page = readFileSync(PAGE, "utf8") + readFileSync(inProject("docs/logs.md"), "utf8");
  expect(Object.keys(REACHES).filter((reach) => !page.includes(`| \`${reach}\` |`))).toEqual([]);
});

it("no two findings share a code", () => {
  const codes = FINDING_KINDS.map(({ code }) => code);
  expect(new Set(codes).size).toBe(codes.length);
});

it("every finding in real captures has a severity that its rule declares", async (context) => {
  for (const file of corpus(context)) {
    for (const { kind, severity } of new Analysis(await openCapture(file)).finish().findings.groups())
      expect(typeof kind.severity === "string" ? [kind.severity] : Object.keys(kind.severity), kind.code).toContain(
        severity,
      );
  }
});
