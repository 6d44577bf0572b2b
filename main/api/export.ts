import { NumberList } from "../../analysis/store/number-list.ts";
import type { OutputFormat } from "../../captures/write/encoder.ts";
import { exportToFile, keysIn, refuseToReplace, type Treatment } from "../export/export.ts";
import { framesOfDevice } from "../export/one-device.ts";
import { describeChanges, keyWarning, lostKeyWarning } from "../export/wording.ts";
import type { ApiContext } from "./context.ts";
import { perVersion } from "./per-version.ts";

export type ExportScope = "device" | "selected" | "shown" | "marked" | "all";

export interface ExportChoices {
  scope: ExportScope;
  /** A node's id, for the scope `device`. */
  device?: number;
  treatment: Treatment;
  format: OutputFormat;
}

export interface ExportApi {
  counts(device: number | undefined): Promise<Record<ExportScope, number>>;
  /** What to tell the user before these frames are written unchanged; empty when they neither carry a key nor lose one. */
  keyWarning(scope: ExportScope, device: number | undefined): Promise<string>;
  write(path: string, choices: ExportChoices): Promise<{ written: number; changes: string[] }>;
}

export function exportApi({ workspace, listing, files }: ApiContext): ExportApi {
  const framesOf = perVersion(workspace, async (id: number | undefined) => {
    const { analysis } = workspace;
    const device = analysis.devices.proven.find(({ node }) => node.id === id);
    return device ? framesOfDevice(analysis, device.node) : new Uint32Array(0);
  });

  async function framesIn(scope: ExportScope, device: number | undefined): Promise<Uint32Array> {
    if (scope === "device") return framesOf(device);
    const { capture, shown, marks } = workspace;
    if (scope === "selected") return Uint32Array.from(listing.selectedFrames()).sort();
    if (scope === "marked") return Uint32Array.from(marks).sort();
    const frames = new NumberList();
    if (scope === "all") for (let number = 1; number <= capture.count; number++) frames.push(number);
    else for (let row = 0; row < shown.count; row++) frames.push(shown.frameAt(row));
    return frames.values;
  }

  return {
    counts: async (device) => ({
      device: (await framesOf(device)).length,
      selected: listing.selectedCount,
      shown: workspace.shown.count,
      marked: workspace.marks.size,
      all: workspace.capture.count,
    }),

    async keyWarning(scope, device) {
      const { keys, lostKey } = await keysIn(workspace.capture, await framesIn(scope, device));
      if (keys.count > 0) return keyWarning(keys);
      return lostKey.count === 0 ? "" : `${lostKeyWarning(lostKey)} A decrypted export needs no key.`;
    },

    async write(path, { scope, device, treatment, format }) {
      files.writable(path);
      const source = workspace.feed?.source;
      await refuseToReplace(path, source?.paths ?? []);
      if (workspace.feed?.isReadingFile && !source?.live) throw new Error("The capture is still being read.");
      // A live capture is never idle for long; its frames so far are written.
      if (!source?.live) await workspace.idle();
      const report = await exportToFile(
        { capture: workspace.capture, frames: await framesIn(scope, device), format, treatment },
        path,
      );
      return { written: report.written, changes: describeChanges(report) };
    },
  };
}
