import type { Capture } from "../../analysis/store/capture.ts";
import type { StoredAddress } from "../../captures/receiver.ts";
import { CHANNELS } from "../../captures/sniffers/settings.ts";
import type { DeviceList } from "../../dissectors/knowledge/listed-device.ts";
import type { KeyEntry } from "../../dissectors/security/keyring.ts";

/** What it takes to open frames: keys, and the IEEE addresses that nonces are made from. */
export interface KeyMaterial {
  keys: KeyEntry[];
  addresses: StoredAddress[];
  deviceLists?: DeviceList[];
  /** Where a gateway's settings or backup say that the network is. */
  channel?: { number: number; origin: string };
}

export const channelFrom = (value: unknown, origin: string): KeyMaterial["channel"] =>
  CHANNELS.includes(Number(value)) ? { number: Number(value), origin } : undefined;

export const merged = (parts: KeyMaterial[]): KeyMaterial => ({
  keys: parts.flatMap(({ keys }) => keys),
  addresses: parts.flatMap(({ addresses }) => addresses),
  deviceLists: parts.flatMap(({ deviceLists = [] }) => deviceLists),
  channel: parts.find(({ channel }) => channel)?.channel,
});

export function addKeyMaterial(capture: Capture, { keys, addresses, deviceLists = [] }: KeyMaterial): void {
  for (const list of deviceLists) capture.knowledge.deviceLists.add(list);
  for (const key of keys) capture.addKey(key);
  for (const { pan, short, ieee } of addresses) capture.knowledge.nodes.suggest(pan, short, ieee);
}
