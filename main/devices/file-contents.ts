import type { ListedDevice } from "../../dissectors/knowledge/listed-device.ts";

/** What the reader of one kind of device file finds. */
export interface FileContents {
  /** Such as `Zigbee2MQTT's database`. */
  format: string;
  pan?: number;
  devices: ListedDevice[];
  /** The part of the file that may hold keys, in a form that the reader of key files knows. */
  keyText?: string;
}

export type Warn = (message: string) => void;
