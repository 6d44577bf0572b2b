// All that `import … from "zigscope"` gives. Whatever is exported here must keep working in every later release.

import { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { isAnyArrayBuffer, isUint8Array } from "node:util/types";
import { Analysis } from "../analysis/analysis.ts";
import { nodesIn } from "../analysis/devices/device-ref.ts";
import { heardNetworks } from "../analysis/devices/networks.ts";
import { Topology } from "../analysis/devices/topology.ts";
import { FieldCatalogue } from "../analysis/filter/fields/catalogue.ts";
import { compileFilter } from "../analysis/filter/filter.ts";
import type { UndecryptedFrames } from "../analysis/keys/undecrypted-frames.ts";
import { explainUndecryptedFrames, framesNeedingKeys } from "../analysis/keys/undecrypted-frames.ts";
import type { DeviceProfile } from "../analysis/results/device-profile.ts";
import { profileDevice } from "../analysis/results/device-profile.ts";
import { diagnose } from "../analysis/results/diagnosis.ts";
import type { FindingJson } from "../analysis/results/finding-json.ts";
import { findingJson } from "../analysis/results/finding-json.ts";
import { greenPowerProfiles } from "../analysis/results/green-power-profile.ts";
import type { NetworkJson } from "../analysis/results/network-json.ts";
import { networkJson } from "../analysis/results/network-json.ts";
import type { ProcedureJson } from "../analysis/results/procedure-json.ts";
import { procedureJson } from "../analysis/results/procedure-json.ts";
import type { SeriesJson } from "../analysis/results/series-json.ts";
import { chooseSeries, pointJson, seriesHeadJson } from "../analysis/results/series-json.ts";
import type { TransactionJson } from "../analysis/results/transaction-json.ts";
import { transactionJson } from "../analysis/results/transaction-json.ts";
import type { Capture } from "../analysis/store/capture.ts";
import { deviceListWarnings } from "../analysis/store/device-list-warnings.ts";
import { limitsReached } from "../analysis/store/limits-reached.ts";
import { CaptureError } from "../captures/capture-error.ts";
import { grouped } from "../captures/counts.ts";
import { readCapture } from "../captures/read.ts";
import type { CaptureInput } from "../captures/receiver.ts";
import { Dissector } from "../dissectors/dissector.ts";
import { Knowledge } from "../dissectors/knowledge/knowledge.ts";
import { hex16 } from "../dissectors/notation.ts";
import { frameJson, zclJson } from "../dissectors/output/json.ts";
import type { FrameJson, ZclJson } from "../dissectors/output/json-types.ts";
import { summarise } from "../dissectors/output/summary.ts";
import { parsePastedBytes } from "../dissectors/pasted-bytes.ts";
import { clusterIdOf } from "../dissectors/zcl/cluster-lookup.ts";
import { definitionsWith } from "./catalogue/installed.ts";
import { loadDecodingOptions, newCapture, receiverFor } from "./decoding-options.ts";

export type Frame = FrameJson;
export type ZclFrame = ZclJson & { summary: string };
export type Transaction = TransactionJson;
export type Finding = FindingJson;
export type Network = NetworkJson;
export type Device = DeviceProfile;
export type Series = SeriesJson;
export type Procedure = ProcedureJson;
export type EncryptedFrames = UndecryptedFrames;

export interface OpenOptions {
  /** Keys or install codes, in any spelling. */
  keys?: string[];
  /** Paths of key files. */
  keyFiles?: string[];
  /** Paths of device files, which give names and models. */
  deviceFiles?: string[];
  /** Paths of cluster definitions. */
  dissectors?: string[];
  /** The PAN ids of your own networks, such as "0x1a62". Without them, yours are those that a key opens. */
  networks?: (string | number)[];
}

export interface OpenedCapture {
  /** Such as that the file is cut off. */
  readonly warnings: readonly string[];
  /** The frames that no key opened, each kind with its reason and what to do. Empty when all were read. */
  readonly encrypted: readonly EncryptedFrames[];
  /** Your own first, each with its verdict. */
  networks(): IterableIterator<Network>;
  /** Each takes a display filter, and throws if it is wrong. */
  frames(filter?: string): IterableIterator<Frame>;
  transactions(filter?: string): IterableIterator<Transaction>;
  findings(filter?: string): IterableIterator<Finding>;
  devices(filter?: string): IterableIterator<Device>;
  /** A series for each attribute, with its values and its reporting configuration. */
  reports(filter?: string): IterableIterator<Series>;
  procedures(filter?: string): IterableIterator<Procedure>;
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

function* mapped<From, To>(items: Iterable<From>, make: (item: From) => To): IterableIterator<To> {
  for (const item of items) yield make(item);
}

function inputOf(source: string | URL | Uint8Array | ArrayBuffer): CaptureInput {
  if (typeof source === "string") return /^file:\/\//i.test(source) ? fileURLToPath(source) : source;
  if (source instanceof URL) {
    if (source.protocol === "file:") return fileURLToPath(source);
    throw new CaptureError(`cannot read a URL of ${source.protocol.slice(0, -1)}: fetch it, and give its bytes`);
  }
  // Not by `instanceof`, which fails in a test runner's own context.
  if (!isUint8Array(source) && !isAnyArrayBuffer(source))
    throw new TypeError("openCapture takes a path, a file URL or a capture's bytes");
  return { name: "the bytes given", stream: Readable.from([isUint8Array(source) ? source : new Uint8Array(source)]) };
}

function encryptionWarnings(capture: Capture): string[] {
  const frames = framesNeedingKeys(capture);
  if (frames === 0) return [];
  return [
    `${grouped(frames)} of ${grouped(capture.securedFrames)} encrypted frames could not be opened; "encrypted" says why`,
  ];
}

/** Reads a capture of any format that zigscope knows. Rejects with the reason when it cannot. */
export async function openCapture(
  source: string | URL | Uint8Array | ArrayBuffer,
  options: OpenOptions = {},
): Promise<OpenedCapture> {
  const input = inputOf(source);
  const warnings: string[] = [];
  const warning = (message: string): void => void warnings.push(message);
  const capture = newCapture(await loadDecodingOptions(options, warning));
  await readCapture(input, { ...receiverFor(capture), warning });
  capture.settle();
  warnings.push(...encryptionWarnings(capture));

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

  const framesPassing = (filter?: string): Uint32Array =>
    Uint32Array.from({ length: capture.count }, (_, index) => index + 1).filter(testFor(filter));

  const own = options.networks?.map((named) => {
    if (heardNetworks(analysed().devices, []).some(({ network }) => network.hasHad(Number(named))))
      return Number(named);
    throw new CaptureError(
      `the capture has no network with PAN id ${typeof named === "number" ? hex16(named) : named}`,
    );
  });

  return {
    get warnings(): string[] {
      return [...warnings, ...limitsReached(capture), ...deviceListWarnings(capture)];
    },
    get encrypted(): EncryptedFrames[] {
      return explainUndecryptedFrames(capture);
    },
    networks: () => mapped(diagnose(analysed(), { networks: own }).networks, networkJson),
    frames(filter): IterableIterator<Frame> {
      return mapped(framesPassing(filter), (number) => frameJson(capture.packet(number)));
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
    devices(filter): IterableIterator<Device> {
      const topology = new Topology(analysed());
      const chosen = filter ? nodesIn(capture, framesPassing(filter)) : undefined;
      const devices = topology.devices.filter(({ node }) => chosen?.has(node) ?? true);
      const profiles = devices.map((device) => profileDevice(analysed(), topology, device));
      return [...profiles, ...greenPowerProfiles(analysed(), testFor(filter))].values();
    },
    reports(filter): IterableIterator<Series> {
      return mapped(chooseSeries(analysed(), testFor(filter)), ({ series, points }) => ({
        ...seriesHeadJson(analysed(), series),
        points: Array.from(points, (point) => pointJson(analysed(), series, point)),
      }));
    },
    procedures(filter): IterableIterator<Procedure> {
      const matches = testFor(filter);
      const procedures = analysed().procedures.all.filter(({ frames }) => frames.some(matches));
      return mapped(procedures, (procedure) => procedureJson(analysed(), procedure));
    },
  };
}
