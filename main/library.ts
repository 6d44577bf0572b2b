// All that `import … from "zigscope"` gives. Whatever is exported here must keep working in every later release.
import { Analysis } from "../analysis/analysis.ts";
import { FieldCatalogue } from "../analysis/filter/fields/catalogue.ts";
import { compileFilter } from "../analysis/filter/filter.ts";
import { findingJson } from "../analysis/results/finding-json.ts";
import { transactionJson } from "../analysis/results/transaction-json.ts";
import { deviceListWarnings } from "../analysis/store/device-list-warnings.ts";
import { limitsReached } from "../analysis/store/limits-reached.ts";
import { readCapture } from "../captures/read.ts";
import { Dissector } from "../dissectors/dissector.ts";
import { Knowledge } from "../dissectors/knowledge/knowledge.ts";
import { frameJson, zclJson } from "../dissectors/output/json.ts";
import type { FrameJson, NamedJson, Severity, ZclJson } from "../dissectors/output/json-types.ts";
import { summarise } from "../dissectors/output/summary.ts";
import { parsePastedBytes } from "../dissectors/pasted-bytes.ts";
import { clusterIdOf } from "../dissectors/zcl/cluster-lookup.ts";
import { definitionsWith } from "./catalogue/installed.ts";
import { loadDecodingOptions, newCapture, receiverFor } from "./decoding-options.ts";

export type Frame = FrameJson;
export type ZclFrame = ZclJson & { summary: string };

export interface Transaction {
  source: string;
  destination: string;
  cluster: NamedJson;
  command: NamedJson;
  /** Every copy: retries and relays too. */
  requestFrames: number[];
  responseFrames: number[];
  outcome: "success" | "partial" | "failure" | "unanswered" | "no-reply-expected" | "open";
  latencyMs: number | null;
  time: number;
  status?: NamedJson;
}

export interface Finding {
  code: string;
  severity: Severity;
  frame: number;
  /** The one at fault. */
  device: string | null;
  message: string;
  evidence: string;
}

export interface OpenOptions {
  /** Keys or install codes, in any spelling. */
  keys?: string[];
  /** Paths of key files. */
  keyFiles?: string[];
  /** Paths of device files, which give names and models. */
  deviceFiles?: string[];
  /** Paths of cluster definitions. */
  dissectors?: string[];
}

export interface OpenedCapture {
  /** Such as that the file is cut off. */
  readonly warnings: readonly string[];
  /** Each takes a display filter, and throws if it is wrong. */
  frames(filter?: string): IterableIterator<Frame>;
  transactions(filter?: string): IterableIterator<Transaction>;
  findings(filter?: string): IterableIterator<Finding>;
}

/** As the device gives them in its Basic cluster. They choose its vendor's definitions. */
export interface DeviceNames {
  model?: string;
  manufacturer?: string;
}

let bareDissector: Dissector | undefined;

/** Decodes one ZCL frame, from its frame control byte on. What is wrong in it is listed under `problems`. */
export function decodeZcl(cluster: number | string, frame: Uint8Array | string, device: DeviceNames = {}): ZclFrame {
  bareDissector ??= new Dissector(new Knowledge(), definitionsWith());
  bareDissector.setBareDevice(device.model, device.manufacturer);
  const bytes = typeof frame === "string" ? parsePastedBytes(frame)[0] : frame;
  const packet = bareDissector.dissectBareZcl(clusterIdOf(String(cluster), bareDissector.definitions), bytes);
  return { ...zclJson(packet), summary: summarise(packet) };
}

function* mapped<T>(numbers: Iterable<number>, make: (number: number) => T): IterableIterator<T> {
  for (const number of numbers) yield make(number);
}

/** Reads a capture of any format that zigscope knows. Rejects with the reason when it cannot. */
export async function openCapture(path: string, options: OpenOptions = {}): Promise<OpenedCapture> {
  const warnings: string[] = [];
  const warning = (message: string): void => void warnings.push(message);
  const capture = newCapture(await loadDecodingOptions(options, warning));
  await readCapture(path, { ...receiverFor(capture), warning });
  capture.settle();

  let analysis: Analysis | undefined;
  const analysed = (): Analysis => {
    analysis ??= new Analysis(capture).finish();
    return analysis;
  };
  const catalogue = new FieldCatalogue(capture.definitions);
  const testFor = (text = ""): ((frame: number) => boolean) => {
    const filter = compileFilter(text, catalogue);
    return (frame) => filter.matches(capture, frame, filter.needsAnalysis ? analysed() : undefined);
  };

  return {
    get warnings(): string[] {
      return [...warnings, ...limitsReached(capture), ...deviceListWarnings(capture)];
    },
    frames(filter): IterableIterator<Frame> {
      const numbers = Uint32Array.from({ length: capture.count }, (_, index) => index + 1).filter(testFor(filter));
      return mapped(numbers, (number) => frameJson(capture.packet(number)));
    },
    transactions(filter): IterableIterator<Transaction> {
      const ids = analysed().transactions.select({ matches: testFor(filter) });
      return mapped(ids, (id) => transactionJson(analysed(), id));
    },
    findings(filter): IterableIterator<Finding> {
      const { findings } = analysed();
      const matches = testFor(filter);
      return mapped(
        findings.ids.filter((id) => matches(findings.frameOf(id))),
        (id) => findingJson(analysed(), findings.get(id)),
      );
    },
  };
}
