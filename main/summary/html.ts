// A summary as one HTML file. It has no script, and its policy lets it load nothing.
import { counted, printable } from "../../dissectors/notation.ts";
import type { Diagram, DiagramRow } from "./cause-diagram.ts";
import { type ChartLane, LANE_WORDS, type LaneChart } from "./lane-chart.ts";
import STYLE from "./summary.css?raw";
import type { CauseLine, DeviceTable, SpeltCause, Summary } from "./summary.ts";

class Markup {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

type Content = Markup | string | number | false | undefined | Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join("");
  if (content === false || content === undefined) return "";
  return printable(String(content)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Whatever is put in is escaped, unless it came from here. */
const html = (parts: TemplateStringsArray, ...values: Content[]): Markup =>
  new Markup(parts.map((part, index) => part.replace(/\n\s+/g, "\n") + sourceOf(values[index])).join(""));

const percent = (share: number): string => `${(100 * share).toFixed(2)}%`;

function laneMarkup({ label, spans, marks }: ChartLane): Markup {
  const troubles = [...spans.filter(({ state }) => state !== "present"), ...marks];
  const spoken = (troubles.length > 0 ? troubles : spans).slice(0, 5).map(({ title }) => title);
  return html`<div class="lane"><bdi title="${label}">${label}</bdi><div class="track" role="img" aria-label="${spoken.join("; ") || "not heard"}">${[
    spans.map(
      ({ state, from, to, title }) =>
        html`<i class="${state}" style="left:${percent(from)};width:${percent(to - from)}" title="${title}"></i>`,
    ),
    marks.map(({ what, at, title }) => html`<i class="${what}" style="left:${percent(at)}" title="${title}"></i>`),
  ]}</div></div>
  `;
}

const lanesMarkup = ({ lanes, ticks }: LaneChart): Markup => html`
  <h2>Devices over time</h2>
  <p class="legend">${Object.entries(LANE_WORDS).map(([what, words]) => html`<span><span class="track"><i class="${what}"></i></span>${words}</span>`)}</p>
  <div class="lanes">
  <div class="axis">${ticks.map(({ at, label }) => html`<span style="left:${percent(at)}">${label}</span>`)}</div>
  ${lanes.map(laneMarkup)}</div>`;

function rowMarkup({ kind, frame, time, from, to, text, note, isKey }: DiagramRow, participants: string[]): Markup {
  const centre = (index: number): number => (index + 0.5) / participants.length;
  const [left, right] = [centre(Math.min(from, to)), centre(Math.max(from, to))];
  const isFrame = kind === "message" || kind === "refusal";
  const arrow = html`<i class="${to < from ? "leftwards" : "rightwards"}" style="margin-left:${percent(left)};width:${percent(right - left)}"></i>`;
  // A label may run past its arrow, towards whichever side has more room.
  const indent = Math.min(left, 0.5);
  return html`<tr class="${kind}${isKey && " key"}"><td>${isFrame && frame}</td><td>${isFrame && time}</td><td>
    <span class="spoken">${participants[from]}${kind !== "state" && ` to ${participants[to]}`}: </span>
    ${
      kind === "state"
        ? html`<b style="left:${percent(left)}">${text}</b>`
        : html`<p style="margin-left:${percent(indent)}">${text}${note && html` <small>${note}</small>`}</p>${arrow}`
    }</td></tr>
  `;
}

const diagramMarkup = ({ participants, rows }: Diagram, label: string): Markup => html`
  <div class="scrolls" tabindex="0" role="group" aria-label="${label}"><table class="diagram" style="--participants:${participants.length}">
  <thead><tr><th>Frame</th><th>Time</th><th><div>${participants.map((name) => html`<bdi>${name}</bdi>`)}</div></th></tr></thead>
  <tbody>${rows.map((row) => rowMarkup(row, participants))}</tbody></table></div>`;

const badge = ({ severity }: CauseLine): Markup => html`<span class="badge ${severity}">${severity}</span>`;

function causeMarkup(cause: SpeltCause): Markup {
  const { severity, headline, code, moments, what, advice, evidence, explains, diagram } = cause;
  const facts = Object.entries({ "What to try": advice, Evidence: evidence, Explains: explains });
  return html`
    <article class="${severity}">
    <h3>${badge(cause)} ${headline}</h3>
    <p class="muted"><code>${code}</code> at ${moments}</p>
    <p>${what}</p>
    <dl>${facts.map(([term, text]) => text && html`<dt>${term}</dt><dd>${text}</dd>`)}</dl>
    ${diagramMarkup(diagram, `The frames behind: ${headline}`)}
    </article>`;
}

function tableMarkup({ columns, rows }: DeviceTable): Markup {
  const classOf = (index: number): string =>
    columns[index].isNumber ? "number" : columns[index].title.startsWith("IEEE") ? "address" : "";
  return html`
    <h2>Devices</h2>
    <div class="scrolls" tabindex="0" role="group" aria-label="Devices"><table class="devices">
    <thead><tr>${columns.map(({ title }, index) => html`<th class="${classOf(index)}">${title}</th>`)}</tr></thead>
    <tbody>${rows.map(
      (cells) => html`<tr>${cells.map((cell, index) => html`<td class="${classOf(index)}">${cell}</td>`)}</tr>
    `,
    )}</tbody></table></div>`;
}

function summaryMarkup(summary: Summary): Markup {
  const { title, scope, verdicts, remarks, causes, otherCauses, causesLeftOut, lanes, devices } = summary;
  const others = otherCauses.map(
    (cause) =>
      html`<li>${badge(cause)}<span>${cause.headline} <span class="muted"><code>${cause.code}</code> at ${cause.moments}</span></span></li>`,
  );
  return html`
    <section>
    <h1>${title}</h1>
    <p class="muted">${scope}</p>
    ${verdicts.map(({ verdict, sentence, grounds }) => html`<p class="verdict ${verdict}"><strong>${sentence}</strong>${grounds}</p>`)}
    ${remarks.map((remark) => html`<p>${remark}</p>`)}
    ${lanes && lanesMarkup(lanes)}
    ${causes.length > 0 && html`<h2>Causes</h2>${causes.map(causeMarkup)}`}
    ${others.length > 0 && html`<h2>Also found</h2><ul class="others">${others}</ul>`}
    ${causesLeftOut > 0 && html`<p>And ${counted(causesLeftOut, "more cause")}.</p>`}
    ${devices.rows.length > 0 && tableMarkup(devices)}
    </section>`;
}

export const htmlOf = (summaries: Summary[]): string =>
  html`<!doctype html>
  <html lang="en">
  <head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>${summaries[0].title}</title>
  <style>${new Markup(STYLE)}</style>
  </head>
  <body>
  <main>${summaries.map(summaryMarkup)}</main>
  <footer class="muted">${summaries[0].footer}</footer>
  </body>
  </html>
  `.source;
