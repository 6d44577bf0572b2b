// Turns what someone types to search for, such as `1a2b`, `kitchen` or `move to level`, into the filter that finds it.

import { APS } from "../../dissectors/aps/fields.ts";
import { LAYER_COMMANDS } from "../../dissectors/layout/shape.ts";
import { MAC } from "../../dissectors/mac/fields.ts";
import { hex16 } from "../../dissectors/notation.ts";
import { NWK } from "../../dissectors/nwk/fields.ts";
import { GENERAL_COMMANDS } from "../../dissectors/zcl/general-commands.ts";
import type { Capture } from "../store/capture.ts";
import { lettersAndDigits } from "./nearest.ts";

const MOST_ALTERNATIVES = 8;
const SHORTEST_PART_CHARACTERS = 3;

/** A name, and the filter for the frames that it stands for. */
type Candidate = [name: string, filter: string];

const named = (field: string, name: string): Candidate => [name, `${field} == ${JSON.stringify(name)}`];

function devicesOf(capture: Capture): Candidate[] {
  return capture.knowledge.nodes.all.flatMap((node) => {
    const name = capture.nameOrRoleOf(node);
    return [
      ...(name === undefined ? [] : [named("device.name", name)]),
      ...(node.model === undefined || node.model === name ? [] : [named("device.model", node.model)]),
    ];
  });
}

function commandsOf({ definitions }: Capture): Candidate[] {
  const zcl = [...GENERAL_COMMANDS.values(), ...definitions.clusters.flatMap(({ commands }) => commands)];
  return [
    ...[MAC.command, NWK.command, APS.command].flatMap(({ name: field, values = {} }) =>
      Object.values(values).map((name) => named(field, name)),
    ),
    ...LAYER_COMMANDS.flatMap(({ name, specificationName = name, filterName }): Candidate[] =>
      filterName === undefined ? [] : [name, specificationName].map((each) => [each, filterName]),
    ),
    ...zcl.map(({ name }) => named("zcl.command", name)),
    ...definitions.names.map((name) => named("zcl.cluster", name)),
  ];
}

function addressFilter(text: string): string | undefined {
  if (/^(0x[\da-f]{1,4}|[\da-f]{4})$/i.test(text)) {
    const address = hex16(Number.parseInt(text, 16));
    return `zbee_nwk.addr == ${address} || wpan.addr16 == ${address}`;
  }
  const digits = text.replace(/^0x|[:-]/gi, "").toLowerCase();
  if (!/^[\da-f]{16}$/.test(digits)) return undefined;
  const ieee = digits.replace(/..(?=.)/g, "$&:");
  return `device.ieee == ${ieee} || wpan.addr64 == ${ieee}`;
}

/** Undefined when the text names nothing, or was meant as a filter. Ask only about text that is no valid filter. */
export function filterForSearch(typed: string, capture: Capture): string | undefined {
  const text = typed.trim().replace(/^"(.*)"$/, "$1");
  const wanted = lettersAndDigits(text);
  if (wanted === "" || /[=<>&|!"]/.test(text)) return undefined;
  const anyOf = (candidates: Candidate[], fits: (name: string) => boolean): string | undefined => {
    const filters = [
      ...new Set(candidates.filter(([name]) => fits(lettersAndDigits(name))).map(([, filter]) => filter)),
    ];
    return filters.length > 0 && filters.length <= MOST_ALTERNATIVES ? filters.join(" || ") : undefined;
  };
  const isWhole = (name: string): boolean => name === wanted;
  const isPart = (name: string): boolean => wanted.length >= SHORTEST_PART_CHARACTERS && name.includes(wanted);
  const devices = devicesOf(capture);
  const found = anyOf(devices, isWhole) ?? addressFilter(text);
  if (found !== undefined) return found;
  // With a dot it is a model's name, or else a field's mistyped.
  if (text.includes(".")) return anyOf(devices, isPart);
  const commands = commandsOf(capture);
  const inManyNames = devices.some(([name]) => isPart(lettersAndDigits(name)))
    ? `lower(device.name) contains ${JSON.stringify(text.toLowerCase())}`
    : undefined;
  return anyOf(commands, isWhole) ?? anyOf(devices, isPart) ?? inManyNames ?? anyOf(commands, isPart);
}
