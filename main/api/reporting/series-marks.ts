import type { Analysis } from "../../../analysis/analysis.ts";
import { describeConfig, type Series } from "../../../analysis/reporting/series.ts";
import { statusLabel } from "../../../analysis/transactions/results.ts";

/** A step in configuring a series: a bind, or a Configure Reporting. */
export interface ConfigMark {
  kind: "bind" | "unbind" | "configure" | "response";
  refused: boolean;
  frame: number;
  time: number;
  text: string;
}

const BINDING_TEXTS = { bind: "Bind to", unbind: "Unbind from", listed: "Listed as bound to" };

/** In order of their frames. */
export function marksOf({ capture, bindings }: Analysis, series: Series): ConfigMark[] {
  const marks: ConfigMark[] = [];
  const add = (kind: ConfigMark["kind"], frame: number, text: string, refusal?: string): void => {
    const refused = refusal !== undefined;
    marks.push({ kind, frame, time: capture.timeOf(frame), refused, text: refused ? `${text}: ${refusal}` : text });
  };
  for (const binding of bindings.of(series.device, series.endpoint, series.cluster.id)) {
    const { action, frame, target } = binding;
    const status = bindings.refusal(binding);
    const refusal = status === undefined ? undefined : statusLabel(status, "zdp");
    add(action === "unbind" ? action : "bind", frame, `${BINDING_TEXTS[action]} ${target}`, refusal);
  }
  for (const config of series.configs) {
    const { state, frame, responseFrame, status } = config;
    if (state === "listed") continue;
    const sentence = describeConfig(config);
    if (state === "read-back") add("response", frame, `Read back: ${sentence}`);
    else add("configure", frame, `Configure: ${sentence}${state === "unconfirmed" ? " (no response heard)" : ""}`);
    if (responseFrame && status) add("response", responseFrame, "Refused", statusLabel(status));
    else if (responseFrame) add("response", responseFrame, `Accepted: ${sentence}`);
  }
  return marks.sort((a, b) => a.frame - b.frame);
}
