// What a device is, and which of that came from elsewhere than the capture.
import { MANUFACTURERS } from "../../dissectors/names/manufacturers.ts";
import { ABSENT } from "../../dissectors/packet.ts";
import type { Device } from "../devices/device.ts";
import { likelyKindOf } from "../devices/likely-kind.ts";
import { type Capture, nameKey } from "../store/capture.ts";

export type ListedFact = "ieee" | "name" | "role" | "manufacturer" | "model" | "powerSource" | "firmware";

export interface DeviceIdentity {
  manufacturer: string | null;
  model: string | null;
  /** The user's own, given here or in their gateway. */
  name: string | null;
  /** From the catalogue: `Moes BHT-002: Thermostat`. */
  product: string | null;
  /** As a device file gives it. */
  powerSource: string | null;
  /** For a device of no known model: who its IEEE address is registered to, and what its clusters suggest that it is. */
  addressOwner: string | null;
  likelyKind: string | null;
  /** For each fact that was not heard in this capture: the file, or whatever else, that it came from. */
  origins: Partial<Record<ListedFact, string>>;
}

export function identityOf(capture: Capture, device: Device): DeviceIdentity {
  const { node } = device;
  const { heard, listing, model, manufacturerName, ieee } = node;
  const { catalogue } = capture.definitions;
  const from = listing?.origins ?? {};
  const codeOrigin = heard.manufacturerCode === undefined ? from.manufacturerCode : undefined;
  return {
    manufacturer: manufacturerName ?? MANUFACTURERS[node.manufacturerCode ?? ABSENT] ?? null,
    model: model ?? null,
    name: capture.givenNameOf(node) ?? null,
    product: catalogue.productOf(node)?.title ?? null,
    powerSource: listing?.powerSource ?? null,
    addressOwner: (model === undefined && ieee !== undefined && catalogue.ownerOf(ieee)) || null,
    likelyKind: (model === undefined && likelyKindOf(device)) || null,
    origins: {
      ieee: node.ieeeOrigin,
      name: capture.deviceNames.has(nameKey(node)) ? undefined : from.name,
      manufacturer: heard.manufacturerName === undefined ? (from.manufacturerName ?? codeOrigin) : undefined,
      model: heard.model === undefined ? from.model : undefined,
      powerSource: from.powerSource,
    },
  };
}
