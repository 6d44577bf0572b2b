import type { IndexedList } from "../../dissectors/knowledge/device-lists.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { counted, hex16, printable } from "../../dissectors/notation.ts";
import type { Capture } from "./capture.ts";

const EXAMPLES_SHOWN = 3;

/** Where the user's device files do not fit the capture. Ask once it is read and settled. */
export function deviceListWarnings({ knowledge: { nodes, deviceLists }, count }: Capture): string[] {
  const files = deviceLists.all.filter(({ list }) => list.kind === "file" && list.devices.length > 0);
  if (files.length === 0 || count === 0) return [];
  const heard = [...nodes.byPan().values()].flatMap((held) => [...held.keys()]);
  return files.flatMap((file) => warningOf(file, heard) ?? []).map(printable);
}

function warningOf(file: IndexedList, heard: Node[]): string | undefined {
  const { origin, devices } = file.list;
  const members = heard.filter((node) => file.entryOf(node) !== undefined);
  if (members.length === 0)
    return `${origin} lists ${counted(devices.length, "device")}, and none is in this capture. It may be of another network; it names nothing here`;

  const comparisons = [...new Set(members.map(({ pan }) => pan))].flatMap((pan) => file.comparisons.get(pan) ?? []);
  const differences = [
    ...comparisons
      .flatMap(({ moved }) => moved)
      .map((node) => `${node.ieee} is ${hex16(node.address)}, not ${hex16(file.entryOf(node)?.address ?? 0)}`),
    ...comparisons
      .flatMap(({ displacing }) => displacing)
      .map(({ address, ieee }) => `${hex16(address)} is ${ieee}, not ${file.byAddress.get(address)?.ieee}`),
    ...members.flatMap((node) => {
      const [model, listed] = [node.heard.model, file.entryOf(node)?.model];
      return model && listed && model !== listed ? `${hex16(node.address)} is a "${model}", not a "${listed}"` : [];
    }),
  ];
  if (differences.length === 0) return undefined;
  const more = differences.length > EXAMPLES_SHOWN ? `; and ${differences.length - EXAMPLES_SHOWN} more` : "";
  return `${origin} is from another time than the capture, which is believed where they differ: ${differences.slice(0, EXAMPLES_SHOWN).join("; ")}${more}`;
}
