// The JSON of a frame.

export type Raw = number | boolean | string;
export type Severity = "error" | "warning" | "note";

export interface NamedJson {
  id: number;
  name: string | null;
}

export interface ValueJson {
  raw?: Raw;
  /** In real units; or a name, a date, or a bitmap's flags. Null when the device says that it has no value. */
  value?: number | string | string[] | null;
  unit?: string;
  /** The device's multiplier and divisor were not heard, so `raw` is all there is. */
  unscaled?: true;
  /** All the bytes of a text that has control characters, or more after a NUL. */
  hex?: string;
  /** What an array, a structure or a vendor's encoding holds. */
  members?: MemberJson[];
}

/** An attribute, or a member of a value. Attributes also have the other fields of their record, such as `status`. */
export interface MemberJson extends ValueJson {
  id?: number;
  name?: string | null;
  type?: string | null;
  /** The vendor whose definition named it with nothing to prove that it applies. */
  guess?: string;
  [field: string]: unknown;
}

export interface PayloadJson {
  attributes?: MemberJson[];
  [field: string]: ValueJson | PayloadJson | (ValueJson | PayloadJson | MemberJson)[] | undefined;
}

export interface ProblemJson {
  severity: Severity;
  message: string;
}

export interface ZclJson {
  cluster: NamedJson;
  /** Null when the frame ends before it. */
  command: (NamedJson & { guess?: string }) | null;
  sequence: number | null;
  clusterSpecific: boolean;
  direction: "toServer" | "toClient";
  disableDefaultResponse: boolean;
  manufacturer?: NamedJson;
  payload: PayloadJson;
  problems: ProblemJson[];
}

export interface CommandJson {
  command?: NamedJson;
  payload?: PayloadJson;
}

export interface SecurityJson {
  keyId: number;
  counter: number;
  source?: string;
  decrypted: boolean;
}

export interface FrameJson {
  frame: number;
  time: number;
  summary: string;
  channel?: number;
  rssi?: number;
  lqi?: number;
  wpan?: CommandJson & {
    type: string;
    sequence?: number;
    pan?: string;
    source?: string;
    destination?: string;
    fcs: "good" | "bad" | "unknown";
  };
  greenPower?: CommandJson & { sourceId?: string };
  nwk?: CommandJson & {
    type: string;
    source?: string;
    destination?: string;
    radius?: number;
    sequence?: number;
    sourceIeee?: string;
    destinationIeee?: string;
    relays?: string[];
    security?: SecurityJson;
  };
  aps?: CommandJson & {
    type: string;
    delivery: string;
    counter?: number;
    profile?: NamedJson;
    cluster?: number;
    sourceEndpoint?: number;
    destinationEndpoint?: number;
    group?: string;
    security?: SecurityJson;
  };
  zdp?: CommandJson & { sequence?: number; status?: number };
  zcl?: ZclJson;
  problems: ProblemJson[];
}
