import type { StoredFormat } from "./stored-file.ts";
import { isTextList } from "./stored-file.ts";

const COLOURS = ["red", "orange", "green", "teal", "blue", "violet", "pink", "grey"] as const;
export type Colour = (typeof COLOURS)[number];

export interface ColouringRule {
  name: string;
  filter: string;
  colour: Colour;
  on: boolean;
}

/** How the user likes the packet list. The fields that are its further columns are among the settings. */
export interface ListLayout {
  /** Columns' ids. One that is not here goes before the summary. */
  order: string[];
  /** The standard columns that were removed. */
  hidden: string[];
  hidesRoutine: boolean;
  isColoured: boolean;
  /** The first that matches wins. Null for the default rules, which a later version may then improve. */
  rules: ColouringRule[] | null;
}

/** Only what is rare in a healthy network gets a colour. */
export const DEFAULT_RULES: ColouringRule[] = [
  { name: "Damaged", filter: "wpan.fcs.bad || _ws.malformed", colour: "grey", on: true },
  {
    name: "Failure",
    filter:
      'finding.severity == "error" || zbee_zdp.status != 0 || (zbee_zcl.cmd.id == 0x0b && zbee_zcl.attr.status != 0)',
    colour: "red",
    on: true,
  },
  { name: "Route trouble", filter: "zbee_nwk.cmd.id == 0x03", colour: "orange", on: true },
  {
    name: "Joining and leaving",
    filter: "wpan.cmd in {1, 2, 6} || zbee_nwk.cmd.id in {4, 6, 7} || zbee_aps.zdp_cluster in {0x13, 0x34, 0x36}",
    colour: "violet",
    on: true,
  },
  { name: "Keys and the trust centre", filter: "zbee_aps.cmd.id", colour: "teal", on: true },
  { name: "Cluster commands", filter: "zbee_zcl.type == 1", colour: "blue", on: false },
];

function isRule(rule: unknown): boolean {
  const { name, filter, colour, on } = Object(rule);
  return isTextList([name, filter]) && COLOURS.includes(colour) && typeof on === "boolean";
}

export const LIST_LAYOUT: StoredFormat<ListLayout> = {
  name: "packet-list.json",
  version: 1,
  initial: { order: [], hidden: [], hidesRoutine: false, isColoured: true, rules: null },
  isValid(data): data is ListLayout {
    const { order, hidden, hidesRoutine, isColoured, rules } = Object(data);
    return (
      [order, hidden].every(isTextList) &&
      [hidesRoutine, isColoured].every((flag) => typeof flag === "boolean") &&
      (rules === null || (Array.isArray(rules) && rules.every(isRule)))
    );
  },
};
