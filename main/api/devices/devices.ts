import type { Device } from "../../../analysis/devices/device.ts";
import { nodeOf, receiverOf, senderOf } from "../../../analysis/devices/device-ref.ts";
import type { GreenPowerDevice } from "../../../analysis/devices/green-power.ts";
import { Topology } from "../../../analysis/devices/topology.ts";
import { type DeviceProfile, type LinkProfile, profileDevice } from "../../../analysis/results/device-profile.ts";
import { FIRST_GREEN_POWER_ID } from "../../../analysis/results/green-power-profile.ts";
import { describeOutcome, transactionJson } from "../../../analysis/results/transaction-json.ts";
import { SNIFFERS_FAULTS } from "../../../analysis/transactions/reach.ts";
import { subjectLabel } from "../../../analysis/transactions/subjects.ts";
import { DeviceNames } from "../../storage/device-names.ts";
import type { ApiContext } from "../context.ts";
import { type DeviceName, deviceName } from "../device-name.ts";
import { type Page, type PageRequest, pageOf, type Sort } from "../page.ts";
import { perVersion } from "../per-version.ts";
import { type Plot, plotOf } from "../plot.ts";
import { sortedIds } from "../sorted-ids.ts";
import { DeviceFrames } from "./device-frames.ts";
import { type DeviceMap, mapOf } from "./device-map.ts";
import { DEVICE_SORT_KEYS, type DeviceRow, deviceRow, greenPowerRow, searchableText } from "./device-rows.ts";

export interface DeviceTally {
  all: number;
  matching: number;
  networks: number;
}

export interface DevicePage extends DeviceProfile, DeviceRow {
  addressTimes: { address: string; firstFrame: number; lastFrame: number; from: number; to: number }[];
  neighbours: (LinkProfile & { neighbour: DeviceName })[];
}

export interface FailedCommand {
  frame: number;
  time: number;
  command: string;
  outcome: string;
}

const FAILURES_LISTED = 8;

/** A device matches when it has a part in a frame that is shown, and its facts hold every word of `search`. */
export interface DevicesApi {
  tally(search: string): Promise<DeviceTally>;
  rows(page: PageRequest, search: string): Promise<Page<DeviceRow>>;
  /** -1 if it is not there. */
  rowOf(device: number | undefined, search: string, sort: Sort | undefined): Promise<number>;
  map(search: string): Promise<DeviceMap>;
  page(device: number, secrets: boolean): DevicePage | undefined;
  /** The requests to a device that it refused, or that went unanswered through no fault of the sniffer. */
  failedCommands(device: number): { count: number; latest: FailedCommand[] };
  /** The seconds from each poll back to the one before. */
  polls(device: number, buckets: number): Plot | undefined;
  /** The devices that a frame's message is from and for. */
  endsOf(frame: number | undefined): { from?: DeviceName; to?: DeviceName };
  /** The name holds in every capture. A blank one forgets it. */
  rename(device: number, name: string): void;
}

export function devicesApi({ workspace, storage, lanes }: ApiContext): DevicesApi {
  const names = new DeviceNames(storage);
  workspace.onNewCapture((capture) => names.applyTo(capture));

  const frames = new DeviceFrames(workspace);
  const topology = perVersion(workspace, () => new Topology(workspace.analysis));
  const records = perVersion(workspace, () => new Map(topology().devices.map((record) => [record.node.id, record])));
  const troubles = perVersion(workspace, () => new Map(lanes().map(({ device, severity }) => [device.node, severity])));
  const summarised = perVersion(workspace, () => new Map<Device, DeviceRow>());

  const greenPower = (): GreenPowerDevice[] => workspace.analysis.devices.greenPower.all;

  /** Made when asked for, since a summary decodes several frames and a live capture asks often. */
  function rowAt(index: number): DeviceRow {
    const record = topology().devices[index];
    if (record === undefined) {
      const device = greenPower()[index - topology().devices.length];
      return greenPowerRow(workspace.analysis, device, frames.ofGreenPower(device));
    }
    const row = summarised().get(record) ?? {
      ...deviceRow(workspace.analysis, topology(), record, frames.of(record.node)),
      trouble: troubles().get(record.node),
    };
    summarised().set(record, row);
    return row;
  }

  /** Indexes into the topology's devices, which those of Green Power follow. */
  const listed = perVersion(workspace, (search: string, sort: Sort | undefined) => {
    const { devices } = topology();
    const words = search.toLowerCase().split(/\s+/).filter(Boolean);
    const isShown = (index: number): boolean =>
      index < devices.length
        ? !workspace.networks.hidden.has(devices[index].node.pan) && frames.of(devices[index].node) !== 0
        : rowAt(index).matchingFrames !== 0;
    const matching = Uint32Array.from([...devices, ...greenPower()].keys()).filter(
      (index) => isShown(index) && words.every((word) => searchableText(rowAt(index)).includes(word)),
    );
    const keyOf = sort && DEVICE_SORT_KEYS[sort.column];
    return keyOf ? sortedIds(matching, (index) => keyOf(rowAt(index)) ?? undefined, sort.descending) : matching;
  });

  return {
    async tally(search): Promise<DeviceTally> {
      await frames.catchUp();
      const devices = topology().devices.filter(({ node }) => !workspace.networks.hidden.has(node.pan));
      const networks = new Set(devices.map(({ node }) => node.pan)).size;
      return { all: devices.length + greenPower().length, matching: listed(search, undefined).length, networks };
    },

    async rows(page, search): Promise<Page<DeviceRow>> {
      await frames.catchUp();
      const indexes = listed(search, page.sort);
      return pageOf(page, indexes.length, (row) => rowAt(indexes[row]));
    },

    async rowOf(device, search, sort): Promise<number> {
      await frames.catchUp();
      const { devices } = topology();
      return listed(search, sort).findIndex((index) => (devices[index]?.node.id ?? rowAt(index).id) === device);
    },

    async map(search): Promise<DeviceMap> {
      await frames.catchUp();
      const { devices } = topology();
      const matching = new Set(Array.from(listed(search, undefined), (index) => devices[index]?.node));
      return mapOf(workspace.capture, topology(), (node) => matching.has(node), troubles(), workspace.networks.hidden);
    },

    page(device, secrets): DevicePage | undefined {
      const ofGreenPower = greenPower()[device - FIRST_GREEN_POWER_ID];
      if (ofGreenPower)
        return { ...greenPowerRow(workspace.analysis, ofGreenPower, undefined), addressTimes: [], neighbours: [] };
      const record = records().get(device);
      if (record === undefined) return undefined;
      const { analysis, capture } = workspace;
      const profile = profileDevice(analysis, topology(), record, secrets);
      return {
        ...profile,
        ...deviceRow(analysis, topology(), record, undefined),
        addressTimes: profile.addresses.map((spell) => ({
          ...spell,
          from: capture.timeOf(spell.firstFrame),
          to: capture.timeOf(spell.lastFrame),
        })),
        neighbours: profile.links.flatMap((link) => {
          const other = records().get(link.device.id ?? -1);
          return other ? { ...link, neighbour: deviceName(capture, other.node) } : [];
        }),
      };
    },

    failedCommands(device): ReturnType<DevicesApi["failedCommands"]> {
      const { analysis, capture } = workspace;
      const { transactions } = analysis;
      const ids = transactions.select().filter((id) => {
        if (transactions.destination(id)?.id !== device) return false;
        const reach = transactions.reach(id);
        return reach === undefined ? transactions.outcome(id) === "failure" : !SNIFFERS_FAULTS.has(reach);
      });
      const latest = Array.from(ids.slice(-FAILURES_LISTED), (id) => ({
        frame: transactions.frame(id),
        time: capture.timeOf(transactions.frame(id)),
        command: subjectLabel(transactions.subject(id)),
        outcome: describeOutcome(transactionJson(analysis, id)),
      }));
      return { count: ids.length, latest };
    },

    polls(device, buckets): Plot | undefined {
      const node = records().get(device)?.node;
      if (node === undefined) return undefined;
      const { analysis, capture } = workspace;
      const { polls } = analysis.devices.of(node);
      const gapBefore = (index: number): number => {
        const gap = index === 0 ? 0 : capture.timeOf(polls[index]) - capture.timeOf(polls[index - 1]);
        return gap > 0 ? gap : Number.NaN;
      };
      return plotOf(workspace, polls, gapBefore, buckets);
    },

    endsOf(frame): ReturnType<DevicesApi["endsOf"]> {
      const { capture } = workspace;
      if (!frame || frame > capture.count) return {};
      const known = records();
      const packet = capture.packet(frame);
      if (!packet.sound) return {};
      const [from, to] = [senderOf(capture, packet), receiverOf(capture, packet)]
        .map(nodeOf)
        .map((node) => (node && known.has(node.id) ? deviceName(capture, node) : undefined));
      return { from, to };
    },

    rename(device, name): void {
      const node = records().get(device)?.node ?? greenPower()[device - FIRST_GREEN_POWER_ID]?.ieee;
      if (node === undefined) throw new Error("That device is no longer in the capture.");
      names.rename(workspace.capture, node, name);
      workspace.reread();
    },
  };
}
