// What Home Assistant writes as JSON: ZHA's diagnostics of the network and of one device, and the registry of devices,
// which alone has the user's names.
import type { ListedDevice } from "../../dissectors/knowledge/listed-device.ts";
import type { FileContents } from "./file-contents.ts";
import {
  addressIn,
  at,
  endpointIn,
  entriesIn,
  ieeeIn,
  listIn,
  powerSourceIn,
  roleIn,
  textIn,
  wordIn,
} from "./values.ts";

/** Older versions keep clusters by their ids, newer ones in a list. */
const clustersIn = (clusters: unknown): number[] =>
  [...entriesIn(clusters).map(([id]) => id), ...listIn(clusters).map((each) => at(each, "cluster_id") ?? each)].flatMap(
    (id) => wordIn(id) ?? [],
  );

/** Diagnostics hide the IEEE address, which leaves the short one to go by. */
function deviceIn(json: unknown): ListedDevice {
  const endpoints = at(json, "signature", "endpoints") ?? at(json, "endpoints");
  return {
    ieee: ieeeIn(at(json, "ieee")),
    address: addressIn(at(json, "nwk")),
    name: textIn(at(json, "user_given_name")),
    role: roleIn(at(json, "device_type") ?? at(json, "logical_type")),
    manufacturerName: textIn(at(json, "manufacturer")),
    model: textIn(at(json, "model")),
    manufacturerCode: wordIn(at(json, "manufacturer_code")) || undefined,
    powerSource: powerSourceIn(at(json, "power_source")),
    endpoints: entriesIn(endpoints).flatMap(([key, endpoint]) => {
      const id = endpointIn(key);
      if (id === undefined) return [];
      return {
        id,
        profile: wordIn(at(endpoint, "profile_id")),
        deviceType: wordIn(at(endpoint, "device_type", "id") ?? at(endpoint, "device_type")),
        servers: clustersIn(at(endpoint, "in_clusters") ?? at(endpoint, "input_clusters")),
        clients: clustersIn(at(endpoint, "out_clusters") ?? at(endpoint, "output_clusters")),
      };
    }),
  };
}

const hasAddress = ({ ieee, address }: ListedDevice): boolean => ieee !== undefined || address !== undefined;

function readNetworkDiagnostics(data: unknown): FileContents {
  const network = at(data, "application_state", "network_info");
  const addresses = entriesIn(at(network, "nwk_addresses")).map(([ieee, address]) => ({
    ieee: ieeeIn(ieee),
    address: addressIn(address),
  }));
  // Its list of models has no addresses, so only the coordinator's is of use.
  const coordinator = deviceIn(at(data, "application_state", "node_info"));
  return {
    format: "ZHA's diagnostics",
    pan: wordIn(at(network, "pan_id")),
    devices: [...addresses, coordinator].filter(hasAddress),
  };
}

function readRegistry(entries: unknown[]): FileContents {
  const devices = entries.flatMap((entry) => {
    const identifier = listIn(at(entry, "identifiers")).find((pair) => at(pair, "0") === "zha");
    const ieee = ieeeIn(at(identifier, "1"));
    // Its models are for people to read, and may not be what the device says.
    return ieee === undefined ? [] : { ieee, name: textIn(at(entry, "name_by_user")) };
  });
  return { format: "Home Assistant's registry of devices", devices };
}

export function readHomeAssistant(json: unknown): FileContents | undefined {
  const data = at(json, "data") ?? json;
  if (at(json, "key") === "core.device_registry") return readRegistry(listIn(at(data, "devices")));
  if (at(data, "application_state", "network_info") !== undefined) return readNetworkDiagnostics(data);
  const described = [at(json, "result") ?? data]
    .flat()
    .filter((entry) => at(entry, "nwk") !== undefined && at(entry, "model") !== undefined);
  if (described.length === 0) return undefined;
  return { format: "ZHA's diagnostics", devices: described.map(deviceIn).filter(hasAddress) };
}
