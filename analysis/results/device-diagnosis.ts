// The part of a diagnosis that concerns one device.
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { counted, hex16, printable } from "../../dissectors/notation.ts";
import type { Analysis } from "../analysis.ts";
import type { Device } from "../devices/device.ts";
import { heardNetworks } from "../devices/networks.ts";

const DEVICES_LISTED = 5;

/** The findings about a device or about its own requests, and whatever explains them, in order of time. */
export function findingsAbout({ findings, transactions }: Analysis, node: Node): number[] {
  const isAbout = (id: number): boolean => {
    const request = transactions.ofFrame(findings.frameOf(id));
    return findings.groupOf(id).device === node || (request !== 0 && transactions.source(request) === node);
  };
  const ids = new Set<number>();
  for (const id of findings.ids.filter(isAbout))
    for (let each: number | undefined = id; each !== undefined; each = findings.causeOf(each)) ids.add(each);
  return [...ids].sort((a, b) => a - b);
}

/**
 * The one device that has or had this short address, or has this IEEE address, name or model. Where several do, those
 * on the user's own networks count first. The error says why there is no such one.
 */
export function deviceCalled({ capture, devices }: Analysis, text: string, networks: readonly number[] = []): Device {
  const wanted = text.trim().toLowerCase();
  const short = /^0x[0-9a-f]{1,4}$/.test(wanted) ? Number(wanted) : undefined;
  const digits = wanted.replace(/^0x|[:-]/g, "");
  const all = devices.proven.filter(
    ({ node, addresses }) =>
      node.address === short ||
      addresses.some(({ address }) => address === short) ||
      node.ieee?.replaceAll(":", "") === digits ||
      [capture.nameOrRoleOf(node), node.model].some((name) => name?.toLowerCase() === wanted),
  );
  const own = new Set(heardNetworks(devices, networks).flatMap(({ own, members }) => (own ? members : [])));
  const found = all.some((device) => own.has(device)) ? all.filter((device) => own.has(device)) : all;
  if (found.length === 1) return found[0];
  if (found.length === 0) throw new Error(`no device "${printable(text)}" was heard; "zigscope devices" lists them`);
  const listed = found
    .slice(0, DEVICES_LISTED)
    .map(({ node, network }) => `${node.ieee ?? hex16(node.address)} on PAN ${hex16(network.pan)}`);
  throw new Error(
    `"${printable(text)}" fits ${counted(found.length, "device")} (${listed.join(", ")}); give an IEEE address, or --network`,
  );
}
