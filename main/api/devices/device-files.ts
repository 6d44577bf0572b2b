import { basename } from "node:path";
import { deviceListWarnings } from "../../../analysis/store/device-list-warnings.ts";
import { counted, grouped, printable } from "../../../dissectors/notation.ts";
import { loadGivenDevices } from "../../decoding-options.ts";
import { looksLikeDeviceFile, readGivenDevices } from "../../devices/given-files.ts";
import { addKeyMaterial, type KeyMaterial, merged } from "../../keys/key-material.ts";
import { DeviceModels } from "../../storage/device-models.ts";
import type { ApiContext } from "../context.ts";

/** What the window knows of devices from elsewhere than the capture. */
export interface DeviceFilesApi {
  isDeviceFile(path: string): Promise<boolean>;
  /** It holds for this capture and later ones. Says in a sentence what came of it. */
  addFile(path: string): Promise<string>;
  /** It holds in every capture. Two blanks forget it. */
  stateModel(device: number, model: string, manufacturer: string): void;
  /** What the catalogue calls such a device. */
  productOf(model: string, manufacturer: string): string | undefined;
}

export function deviceFilesApi({ workspace, files, storage, onLaunch }: ApiContext): DeviceFilesApi {
  const models = new DeviceModels(storage);
  const warn = (message: string): void => workspace.notify("warning", message, "lasting");
  let given = merged([]);
  let judged = "";
  /** So that a notice which was dismissed stays away. */
  const told = new Set<string>();

  workspace.onNewCapture((capture) => {
    told.clear();
    models.applyTo(capture);
    addKeyMaterial(capture, given);
  });
  onLaunch(async ({ devices }) => hold(await loadGivenDevices(devices, warn)));

  workspace.onChange(() => {
    const { capture, feed } = workspace;
    const { deviceLists } = capture.knowledge;
    const basis = `${feed?.source.id} ${feed?.isOpen} ${capture.revision} ${deviceLists.all.length}`;
    if (feed === undefined || feed.isReadingFile || !deviceLists.isApplied || basis === judged) return;
    judged = basis;
    models.remember(capture);
    // A sniffer may yet hear the file's devices.
    for (const message of feed.isOpen ? [] : deviceListWarnings(capture)) {
      if (!told.has(message)) workspace.notify("warning", message);
      told.add(message);
    }
  });

  function hold(material: KeyMaterial): void {
    given = merged([given, material]);
    addKeyMaterial(workspace.capture, material);
    workspace.changed();
  }

  return {
    // What cannot be read is left to the capture reader, which says why.
    isDeviceFile: (path) => looksLikeDeviceFile(files.readable(path)).catch(() => false),

    async addFile(path): Promise<string> {
      const material = await readGivenDevices(files.readable(path), {
        warn,
        mayReadNeighbours: !files.isScratch(path),
      });
      hold(material);
      const [list] = material.deviceLists ?? [];
      const keys = material.keys.length > 0 ? "keys and " : "";
      const read = `Read ${keys}${counted(list?.devices.length ?? 0, "device")} from ${printable(basename(path))}`;
      const { capture } = workspace;
      if (capture.count === 0) return `${read}, for the next capture that you open.`;
      if (workspace.feed?.isOpen) return `${read}.`;
      await workspace.idle();
      const indexed = capture.knowledge.deviceLists.all.find((each) => each.list === list);
      const matched = workspace.analysis.devices.proven.filter(({ node }) => indexed?.entryOf(node)).length;
      return `${read}: ${matched === 0 ? "none" : grouped(matched)} ${matched > 1 ? "are" : "is"} in this capture.`;
    },

    stateModel(device, model, manufacturer): void {
      const node = workspace.analysis.devices.withId(device)?.node;
      if (node === undefined) throw new Error("That device is no longer in the capture.");
      models.state(workspace.capture, node, String(model), String(manufacturer));
      workspace.tellNow();
    },

    productOf: (model, manufacturer) =>
      workspace.capture.definitions.catalogue.product(model.trim() || undefined, manufacturer.trim() || undefined)
        ?.title,
  };
}
