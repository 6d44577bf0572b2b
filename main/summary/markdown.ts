// A summary as Markdown, for GitHub, GitLab and Discourse. Diagrams are Mermaid, whose source reads well enough where
// it is not drawn.
import { counted, printable } from "../../dissectors/notation.ts";
import type { Diagram } from "./cause-diagram.ts";
import { type ChartLane, LANE_WORDS, type LaneChart } from "./lane-chart.ts";
import type { DeviceTable, SpeltCause, Summary } from "./summary.ts";

const WORD = /([^\s`<>|\\(),"']*[^\s`<>|\\(),"'.])/;
/** What these sites make into a link, a mention or an emoji even when it is escaped: `:cd:` is in many an address. */
const SELF_LINKING = /@|:\/\/|www\.|:(?!\d\d:)[\w+-]+:|(\w\w:){7}|[#!]\d|\bGH-\d|\w\.[a-z]{2,}(\/|$)/i;
const ENTITIES: Record<string, string> = { "<": "&lt;", ">": "&gt;", "&": "&amp;", "`": "&#96;" };

/** Any text, so that it is shown as it is. */
export function inert(text: string): string {
  return printable(text)
    .split(WORD)
    .map((part, index) =>
      index % 2 === 1 && SELF_LINKING.test(part)
        ? `\`${part}\``
        : part.replace(/[<>&`\\*_[\]|~$#]/g, (character) => ENTITIES[character] ?? `\\${character}`),
    )
    .join("");
}

/** At the start of a line, more characters mean something. */
const paragraph = (text: string): string => inert(text.trim()).replace(/^(\d+)([.)])|^([-+=])/, "$1\\$2$3");

/** Mermaid takes `#59;` for a character. */
const inMermaid = (text: string): string =>
  printable(text).replace(/[#;<>&"`\\${}]|%(?! |$)|:(?=\S)/g, (character) => `#${character.charCodeAt(0)};`);

const ARROWS = { message: "->>", refusal: "-x", silence: "--x" };

function diagramLines({ participants, rows }: Diagram): string[] {
  return [
    "```mermaid",
    "sequenceDiagram",
    ...participants.map((name, index) => `  participant P${index} as ${inMermaid(name)}`),
    ...rows.map(({ kind, frame, from, to, text, note }) => {
      const words = inMermaid(note ? `${text} (${note})` : text);
      if (kind === "state") return `  Note over P${from}: ${words}`;
      return `  P${from}${ARROWS[kind]}P${to}: ${kind === "silence" ? "" : `[${frame}] `}${words}`;
    }),
    "```",
  ];
}

function causeBlocks(
  { severity, headline, code, moments, what, advice, evidence, explains, diagram }: SpeltCause,
  index: number,
): string[] {
  const details = [
    advice && `- **What to try:** ${inert(advice)}`,
    `- **Evidence:** ${inert(evidence)}`,
    `- **Frames:** ${diagram.frames.join(", ")}`,
    explains && `- **Explains:** ${inert(explains)}`,
  ];
  return [
    `### ${index + 1}. ${inert(headline)}`,
    `**${severity}** \`${code}\` at ${inert(moments)}`,
    paragraph(what),
    details.filter(Boolean).join("\n"),
    diagramLines(diagram).join("\n"),
  ];
}

const LANE_COLUMNS = 60;
const LANE_CHARACTERS = { present: "─", silent: "█", "left-behind": "▒", restarting: "≡", restart: "^", lost: "x" };

function laneText({ spans, marks }: ChartLane): string {
  const cells: string[] = new Array(LANE_COLUMNS).fill(" ");
  const column = (at: number): number => Math.min(LANE_COLUMNS - 1, Math.floor(at * LANE_COLUMNS));
  for (const { state, from, to } of spans) cells.fill(LANE_CHARACTERS[state], column(from), column(to) + 1);
  for (const { what, at } of marks) {
    // A state says more than what happened during it.
    if ([" ", LANE_CHARACTERS.present].includes(cells[column(at)])) cells[column(at)] = LANE_CHARACTERS[what];
  }
  return cells.join("");
}

/** Each name follows its lane, so that its width does not matter, and it cannot end the block. */
function laneLines({ lanes, start, end }: LaneChart): string[] {
  const legend = Object.entries(LANE_CHARACTERS).map(
    ([what, character]) => `${character} ${LANE_WORDS[what as keyof typeof LANE_WORDS]}`,
  );
  return [
    "```text",
    start + end.padStart(LANE_COLUMNS + 2 - start.length),
    ...lanes.map(
      (lane) =>
        `|${laneText(lane)}| ${printable(lane.label).replace(/[`<]/g, (character) => (character === "<" ? "‹" : "'"))}`,
    ),
    "",
    legend.join("  "),
    "```",
  ];
}

function tableLines({ columns, rows }: DeviceTable): string[] {
  const line = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  return [
    line(columns.map(({ title }) => title)),
    line(columns.map(({ isNumber }) => (isNumber ? "--:" : "---"))),
    ...rows.map((cells) => line(cells.map(inert))),
  ];
}

/** GitHub takes 65,536 characters in an issue. Causes past this many characters get a line each. */
const CAUSE_CHARACTERS = 40_000;

function summaryBlocks(summary: Summary): string[] {
  const { title, scope, verdicts, remarks, causes, otherCauses, causesLeftOut, lanes, devices } = summary;
  let characters = 0;
  const spelt = causes.map(causeBlocks).filter((blocks) => {
    characters += blocks.join().length;
    return characters <= CAUSE_CHARACTERS;
  });
  const listed = [...causes.slice(spelt.length), ...otherCauses].map(
    ({ severity, headline, code, moments }) =>
      `- **${severity}** ${inert(headline)} (\`${code}\`), at ${inert(moments)}`,
  );
  return [
    `# ${inert(title)}`,
    ...verdicts.map(({ sentence, grounds }) => `**${inert(sentence)}** ${inert(grounds)}`.trim()),
    ...remarks.map(paragraph),
    paragraph(scope),
    ...(lanes ? ["## Devices over time", laneLines(lanes).join("\n")] : []),
    ...(spelt.length > 0 ? ["## Causes", ...spelt.flat()] : []),
    ...(listed.length > 0 ? ["## Also found", listed.join("\n")] : []),
    ...(causesLeftOut > 0 ? [`And ${counted(causesLeftOut, "more cause")}.`] : []),
    ...(devices.rows.length > 0 ? ["## Devices", tableLines(devices).join("\n")] : []),
  ];
}

export const markdownOf = (summaries: Summary[]): string =>
  `${[...summaries.flatMap(summaryBlocks), `*${inert(summaries[0].footer)}*`].join("\n\n")}\n`;
