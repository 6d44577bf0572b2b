// A summary is written from a copy of the capture that has been through the sanitiser of exports. So it cannot hold
// anything that the export would not, whatever a rule or a dissector chooses to say, and the two agree on pseudonyms.
import { Analysis } from "../../analysis/analysis.ts";
import type { Device } from "../../analysis/devices/device.ts";
import { Capture, nameKey } from "../../analysis/store/capture.ts";
import type { Listing } from "../../dissectors/knowledge/listed-device.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { Sanitiser } from "../export/sanitiser.ts";
import { FRAMES_PER_STEP, forEachIndex, inSlices } from "../workspace/slices.ts";

export interface SafeCopy {
  /** Its frames have the numbers of the original's. */
  analysis: Analysis;
  nodeFor(original: Device): Node | undefined;
  cleanText(text: string): string;
}

function cleanListing(listing: Listing, anonymise: boolean, cleanText: (text: string) => string): Listing {
  const clean: Listing = JSON.parse(JSON.stringify(listing), (_, value) =>
    typeof value === "string" ? cleanText(value) : value,
  );
  if (!anonymise) return clean;
  // A binding may name a device that was never heard, and so has no pseudonym.
  const bindings = clean.bindings?.map((binding) => ({ ...binding, target: "another device" }));
  const origins = Object.fromEntries(Object.keys(clean.origins).map((fact) => [fact, "a list of devices"]));
  return { ...clean, name: undefined, bindings, origins };
}

export async function safeCopyOf(original: Analysis, anonymise: boolean): Promise<SafeCopy> {
  const { capture, count, finished } = original;
  const sanitiser = await Sanitiser.of(capture, anonymise);
  const copy = new Capture(capture.definitions);
  await forEachIndex(count, (index) => {
    const frame = capture.frame(index + 1);
    copy.append(frame.kind === "other" ? frame : sanitiser.clean(index + 1));
  });
  copy.settle();

  const cleanText = (text: string): string => sanitiser.cleanText(text);
  const nodeFor = ({ node, lastAddress }: Device): Node | undefined =>
    copy.knowledge.nodes.at(
      node.pan,
      lastAddress?.address ?? node.address,
      lastAddress?.lastFrame ?? (node.addressedAt || count),
    );
  for (const device of original.devices.proven) {
    const [from, to] = [device.node, nodeFor(device)];
    if (to === undefined) continue;
    // The user's lists may say what no frame does, such as a model or a reporting configuration.
    to.listing = from.listing && cleanListing(from.listing, anonymise, cleanText);
    const name = capture.givenNameOf(from);
    if (!anonymise && name !== undefined) copy.deviceNames.set(nameKey(to), cleanText(name));
  }
  copy.knowledge.deviceLists.hasReporting = capture.knowledge.deviceLists.hasReporting;

  const analysis = new Analysis(copy);
  await inSlices(() => analysis.advance(analysis.count + FRAMES_PER_STEP).count < copy.count);
  return { analysis: finished ? analysis.finish() : analysis, nodeFor, cleanText };
}
