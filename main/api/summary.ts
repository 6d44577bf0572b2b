import { writeAtomically } from "../../captures/write/atomic-file.ts";
import { refuseToReplace } from "../export/export.ts";
import type { SummaryFormat } from "../summary/formats.ts";
import type { ApiContext } from "./context.ts";
import { type DeviceName, deviceName } from "./device-name.ts";

export interface SummaryChoices {
  format: SummaryFormat;
  anonymise: boolean;
  /** A node's id; undefined for the whole capture. */
  device?: number;
}

export interface SummaryApi {
  /** Undefined for an id that names no device. */
  deviceName(device: number): DeviceName | undefined;
  text(choices: SummaryChoices): Promise<string>;
  write(path: string, choices: SummaryChoices): Promise<void>;
}

export function summaryApi({ workspace, files }: ApiContext): SummaryApi {
  const deviceWithId = (id: number) => workspace.analysis.devices.proven.find(({ node }) => node.id === id);

  async function text({ format, anonymise, device: id }: SummaryChoices): Promise<string> {
    const [{ summaryOf }, { summaryText }] = await Promise.all([
      import("../summary/summary.ts"),
      import("../summary/formats.ts"),
    ]);
    const source = workspace.feed?.source;
    if (source === undefined) throw new Error("No capture is open.");
    if (workspace.feed?.isReadingFile && !source.live) throw new Error("The capture is still being read.");
    // A live capture is never idle for long; its frames so far are summed up.
    if (!source.live) await workspace.idle();
    const device = id === undefined ? undefined : deviceWithId(id);
    if (id !== undefined && device === undefined) throw new Error("That device is not in this capture.");
    // A live capture is named for its port, which may hold the stick's serial number.
    const name = source.live ? "a live capture" : source.name;
    const networks = workspace.networks.shown.map(({ network }) => network.id);
    return summaryText([await summaryOf(workspace.analysis, { name, anonymise, device, networks })], format);
  }

  return {
    deviceName(id) {
      const device = deviceWithId(id);
      return device && deviceName(workspace.capture, device.node);
    },
    text,
    async write(path, choices) {
      await refuseToReplace(files.writable(path), workspace.feed?.source.paths ?? []);
      const bytes = Buffer.from(await text(choices));
      await writeAtomically(path, (write) => write(bytes));
    },
  };
}
