import { csvLine } from "../../../analysis/results/csv.ts";
import type { Capture } from "../../../analysis/store/capture.ts";
import { localTime, printable } from "../../../dissectors/notation.ts";
import type { DecodingOptions } from "../../decoding-options.ts";
import { type CauseNews, CauseWatch } from "../../live/cause-watch.ts";
import type { Format } from "../options.ts";
import { warn } from "./diagnostics.ts";
import { KeyAdvice } from "./live-printer.ts";
import { colours, output } from "./output.ts";
import { wrap } from "./wrap.ts";

const COLUMNS: (keyof CauseNews)[] = [
  "event",
  "time",
  "frame",
  "code",
  "severity",
  "device",
  "ieee",
  "count",
  "ongoing",
  "headline",
  "message",
];
const INDENT = " ".repeat("2025-06-15 15:06:40  ".length);
const LABEL_WIDTH = "withdrawn".length;

/** For `sniff --causes`: what goes wrong, as it does, in place of the frames. */
export class CausePrinter {
  readonly #watch: CauseWatch;
  readonly #format: Format;
  readonly #keyAdvice = new KeyAdvice();
  #printed = 0;

  constructor(format: Format, decoding: DecodingOptions, networks?: readonly number[]) {
    this.#watch = new CauseWatch(decoding, networks);
    this.#format = format;
  }

  get capture(): Capture {
    return this.#watch.capture;
  }

  printNew(): Promise<void> {
    const news = this.#watch.news();
    this.#keyAdvice.consider(this.capture.undecrypted.length);
    return this.#print(news);
  }

  async finish(): Promise<void> {
    await this.#print(this.#watch.lastNews());
    if (this.#printed === 0 && this.capture.count > 0) warn("no cause of trouble was found");
  }

  async #print(news: CauseNews[]): Promise<void> {
    for (const each of news) {
      if (this.#format === "csv" && this.#printed === 0) output.line(csvLine(COLUMNS));
      if (this.#format === "csv") output.line(csvLine(COLUMNS.map((column) => each[column])));
      else if (this.#format === "ndjson") output.json(each);
      else for (const line of linesOf(each)) output.line(line);
      this.#printed++;
    }
    if (news.length > 0) await output.flush();
  }
}

function linesOf({ event, time, frame, code, severity, ongoing, headline, message }: CauseNews): string[] {
  const paints = {
    began: severity === "error" ? colours.red : colours.yellow,
    ended: colours.green,
    withdrawn: colours.dim,
  };
  const label = paints[event]((event === "began" ? severity : event).padEnd(LABEL_WIDTH));
  const heading = colours.bold(printable(`${headline}${ongoing ? ", and it is not over" : ""}`));
  return [
    `${localTime(time)}  ${label}  ${heading}  ${colours.dim(`[${code}, frame ${frame}]`)}`,
    ...wrap(message, INDENT.length).map((line) => INDENT + line),
  ];
}
