// What a gateway's file, or the app's memory, says of devices. None of it was heard in the capture.

export interface ListedEndpoint {
  id: number;
  profile?: number;
  deviceType?: number;
  servers: number[];
  clients: number[];
}

export interface ListedBinding {
  endpoint: number;
  cluster: number;
  /** An IEEE address, or `group 0x0001`. */
  target: string;
  targetEndpoint?: number;
}

export interface ListedReporting {
  endpoint: number;
  cluster: number;
  attribute: number;
  manufacturerCode?: number;
  /** In seconds. */
  minInterval: number;
  maxInterval: number;
  /** In the attribute's raw steps. */
  change?: number;
}

/** A number that the gateway last read from an attribute. Multipliers and divisors are among them. */
export interface ListedValue {
  endpoint: number;
  cluster: number;
  attribute: number;
  raw: number;
}

export interface ListedFacts {
  name?: string;
  manufacturerName?: string;
  model?: string;
  manufacturerCode?: number;
  powerSource?: string;
  firmware?: string;
  role?: "coordinator" | "router" | "end-device";
  endpoints?: ListedEndpoint[];
  bindings?: ListedBinding[];
  reporting?: ListedReporting[];
  values?: ListedValue[];
}

/** It has at least one of the two addresses. */
export interface ListedDevice extends ListedFacts {
  ieee?: string;
  address?: number;
}

export interface DeviceList {
  /** A file's name, or the like. A later list of the same origin and PAN replaces an earlier one. */
  origin: string;
  /** What the user stated wins over a file, and a file over what is remembered of earlier captures. */
  kind: "stated" | "file" | "remembered";
  pan?: number;
  devices: ListedDevice[];
}

/** All that the lists say of one node, and which list says what. */
export interface Listing extends ListedFacts {
  origins: Partial<Record<keyof ListedFacts, string>>;
}
