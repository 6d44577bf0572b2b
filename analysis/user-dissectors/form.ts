// What define.ts's types say, and what they cannot: ranges, references between fields, and limits.

import { CODECS } from "../../dissectors/codecs/index.ts";
import type {
  AttributeDefinition,
  BitsDefinition,
  ClusterDefinition,
  CommandDefinition,
  EntryDefinition,
  FieldCondition,
  FieldDefinition,
  Meaning,
  Reference,
  VendorScope,
} from "../../dissectors/define.ts";
import { DATA_TYPES } from "../../dissectors/layout/data-types.ts";
import { grouped } from "../../dissectors/notation.ts";
import { COMMAND_ID_CODECS } from "../../dissectors/zcl/command-ids.ts";
import {
  allOf,
  type Check,
  type Checks,
  Fault,
  holds,
  isWithin,
  listOf,
  mark,
  number,
  objectOf,
  oneOf,
  oneOrList,
  shortOrFull,
  tableOf,
  text,
  upTo,
} from "./checks.ts";
import type { Written } from "./literals.ts";

const MOST_ATTRIBUTES = 20_000;
/** Each `*` multiplies the ways in which a pattern can be tried on a device's name. */
const MOST_WILDCARDS = 3;

const TYPE_NAMES = DATA_TYPES.map((type) => type.name);
const NAME_TABLES: Record<NonNullable<Meaning["names"]>, true> = {
  status: true,
  zdpStatus: true,
  cluster: true,
  manufacturer: true,
  profile: true,
  deviceType: true,
  gpdCommand: true,
  gpdDevice: true,
};

const byte = upTo(0xff);
const word = upTo(0xffff);
const dataType = oneOf(TYPE_NAMES);
const name = allOf(
  text,
  holds("text with a Latin letter or a digit, as a filter field is named after it", (value) =>
    /[a-z\d]/i.test(value as string),
  ),
);
const filterName = holds("a field's name", (value) => typeof value === "string" && /^[\w.-]{1,200}$/.test(value));

const byId = (most: number, entry: Check): Check =>
  tableOf(`an id from 0 to 0x${most.toString(16)}`, (key) => /^\d+$/.test(key) && Number(key) <= most, entry);
const names = tableOf("a whole number", (key) => /^-?\d+$/.test(key), text);

function isBitSpan(key: string): boolean {
  const [first, last = first] = key.split("-").map(Number);
  return /^\d+(-\d+)?$/.test(key) && isWithin(last, first, 63);
}

type Factors = NonNullable<Meaning["factors"]>;

const meaning: Checks<Meaning> = {
  unit: text,
  scale: number,
  offset: number,
  logarithmic: mark,
  factors: objectOf<Factors>("factors", {
    multiplier: word,
    divisor: word,
    exponent: word,
    unit: objectOf<NonNullable<Factors["unit"]>>("a unit", { attribute: word, names }, "attribute", "names"),
  }),
  time: oneOf(["utc", "local"]),
  percentOf: holds("a number above 0", (value) => Number.isFinite(value) && (value as number) > 0),
  values: names,
  names: oneOf(Object.keys(NAME_TABLES)),
  bits: tableOf(
    'a bit from 0 to 63, or a span such as "4-6"',
    isBitSpan,
    shortOrFull(
      name,
      objectOf<BitsDefinition>("a bit", { name, values: names, capability: mark, filter: filterName }, "name"),
    ),
  ),
  whenClear: name,
  invalid: holds(
    "a number, text or false",
    (value) => value === false || typeof value === "string" || Number.isFinite(value),
  ),
  hex: mark,
  secret: mark,
  batteryVoltage: mark,
  codec: oneOf([...Object.keys(CODECS), ...Object.keys(COMMAND_ID_CODECS)]),
  entries: byId(0xffffffff, (written, what) => entry(written, what)),
};

const entry = objectOf<EntryDefinition>("an entry", { ...meaning, name, type: dataType }, "name");

type Counter = NonNullable<AttributeDefinition["repeat"]>[number];

const repeat = listOf(objectOf<Counter>("a run", { from: word, to: word, step: word }, "from", "to"));
const attribute = objectOf<AttributeDefinition>(
  "an attribute",
  { ...meaning, name, type: dataType, repeat, placeholder: mark },
  "name",
  "type",
);

const reference: Checks<Reference> = { field: text, mask: upTo(0xffffffff), plus: number };
const quantity = shortOrFull(
  (written, what) => (typeof written.value === "number" ? word : oneOf(["rest", "uint8", "uint16"]))(written, what),
  objectOf<Reference>("a reference", reference, "field"),
);
const onField = objectOf<FieldCondition>(
  "a condition",
  { ...reference, is: oneOrList(number), not: oneOrList(number) },
  "field",
);
const onRemaining = objectOf<{ remaining: number }>("a condition on what remains", { remaining: word });
const condition: Check = (written, what) => (written.members?.has("remaining") ? onRemaining : onField)(written, what);

const fields: Check = tableOf(
  "a name in camel case",
  (key) => /^[a-z]\w*$/i.test(key),
  shortOrFull(oneOf([...TYPE_NAMES, "bytes"]), (written, what) => field(written, what)),
);

const field = objectOf<FieldDefinition>(
  "a field",
  {
    ...meaning,
    type: oneOf([...TYPE_NAMES, "bytes", "text", "record", "dataType", "any", "change"]),
    label: text,
    fields,
    count: quantity,
    length: quantity,
    when: oneOrList(condition),
    optional: mark,
    bigEndian: mark,
    filter: filterName,
  },
  "type",
);

/** The references in a field's `count`, `length` and `when`. */
function referencesIn({ members }: Written): Written[] {
  return ["count", "length", "when"]
    .flatMap((key) => members?.get(key) ?? [])
    .flatMap((given) => (Array.isArray(given.value) ? [...(given.members?.values() ?? [])] : given))
    .flatMap((given) => given.members?.get("field") ?? []);
}

function checkLayout(record: Written, outer: string[]): void {
  const earlier = [...outer];
  for (const [key, written] of record.members?.get("fields")?.members ?? []) {
    for (const { value, place } of referencesIn(written))
      if (!earlier.includes(value as string)) throw new Fault(place, `no field "${value}" stands before ${key}`);
    const { type, fields: inner } = written.value as Partial<FieldDefinition>;
    if (written.members && (type === "record") !== (inner !== undefined))
      throw new Fault(written.place, `${key} needs both \`type: "record"\` and \`fields\`, or neither`);
    if (inner !== undefined) checkLayout(written, earlier);
    earlier.push(key);
  }
}

function checkSummary({ value, members, place }: Written): void {
  const { summary = "", fields: own = {} } = value as CommandDefinition;
  for (const [, key] of summary.matchAll(/\{(.*?)\}/g)) {
    if (!Object.hasOwn(own, key))
      throw new Fault(members?.get("summary")?.place ?? place, `the command has no field "${key}"`);
  }
}

const command = allOf(
  objectOf<CommandDefinition>(
    "a command",
    { name, fields, response: oneOrList(byte), responseOptional: mark, asksOnly: mark, summary: text },
    "name",
  ),
  (written) => checkLayout(written, []),
  checkSummary,
);

const model = allOf(
  text,
  holds(`a name with at most ${MOST_WILDCARDS} *`, (value) => String(value).split("*").length <= MOST_WILDCARDS + 1),
);

const vendor = objectOf<VendorScope>(
  "a vendor",
  { name: text, codes: listOf(word), models: listOf(model), profiles: listOf(word), guess: mark },
  "name",
);

const cluster = objectOf<ClusterDefinition>(
  "a cluster",
  {
    id: word,
    name,
    vendor,
    attributes: byId(0xffff, attribute),
    clientAttributes: byId(0xffff, attribute),
    toServer: byId(0xff, command),
    toClient: byId(0xff, command),
    scene: listOf(word),
  },
  "id",
  "name",
);

function checkRuns(clusters: Written[]): void {
  const attributes = clusters
    .flatMap(({ members }) => [members?.get("attributes"), members?.get("clientAttributes")])
    .flatMap((table) => [...(table?.members?.values() ?? [])]);
  let total = 0;
  for (const { value, place } of attributes) {
    const { name: pattern, repeat: runs = [] } = value as AttributeDefinition;
    if (runs.length > pattern.split("#").length - 1) throw new Fault(place, "the name needs a # for each run");
    if (runs.some(({ from, to }) => to < from)) throw new Fault(place, "a run ends before it begins");
    total += runs.reduce((product, { from, to }) => product * (to - from + 1), 1);
    if (total > MOST_ATTRIBUTES)
      throw new Fault(place, `a file can define at most ${grouped(MOST_ATTRIBUTES)} attributes`);
  }
}

/** The clusters of a default export. Throws a `Fault` at the first thing that is wrong. */
export function checkedClusters(exported: Written): Written[] {
  const clusters = Array.isArray(exported.value) ? [...(exported.members?.values() ?? [])] : [exported];
  if (clusters.length === 0) throw new Fault(exported.place, "the list holds no cluster");
  for (const written of clusters) cluster(written, "the default export");
  checkRuns(clusters);
  return clusters;
}
