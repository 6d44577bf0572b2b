// Mistakes in a definition that the type checker cannot see.
import { describe, expect, test } from "vitest";
import { GPD_COMMANDS } from "../../../dissectors/green-power/commands.ts";
import { expandAttributes } from "../../../dissectors/layout/attribute-runs.ts";
import { hex16 } from "../../../dissectors/notation.ts";
import { ZDP_COMMANDS } from "../../../dissectors/zdp/commands.ts";
import { STANDARD_CLUSTERS } from "./standard-clusters.ts";

const tables = [
  { owner: "ZDP", commands: ZDP_COMMANDS, answers: ZDP_COMMANDS },
  { owner: "GPD", commands: GPD_COMMANDS, answers: {} },
  ...STANDARD_CLUSTERS.flatMap(({ name, toServer = {}, toClient = {} }) => [
    { owner: `${name} to server`, commands: toServer, answers: toClient },
    { owner: `${name} to client`, commands: toClient, answers: toServer },
  ]),
];
const commands = tables.flatMap(({ owner, commands, answers }) =>
  Object.values(commands).map((command) => ({ ...command, answers, place: `${owner}: ${command.name}` })),
);
const attributeTables = STANDARD_CLUSTERS.flatMap((cluster) =>
  [cluster.attributes, cluster.clientAttributes].map((table = {}) => ({
    cluster,
    table,
    byId: expandAttributes(table),
  })),
);
const attributes = attributeTables.flatMap(({ cluster, byId }) =>
  [...byId.values()].map((attribute) => ({ ...attribute, byId, place: `${cluster.name}: ${attribute.name}` })),
);

/** Every field at any depth, with the keys that stand before it in its record or in one around it. */
function walk(fields = {}, place, around = []) {
  const keys = Object.keys(fields);
  return keys.flatMap((key, index) => {
    const field = typeof fields[key] === "string" ? { type: fields[key] } : fields[key];
    const earlier = [...around, ...keys.slice(0, index)];
    return [{ ...field, key, earlier, place: `${place}.${key}` }, ...walk(field.fields, `${place}.${key}`, earlier)];
  });
}

const fields = commands.flatMap((command) => walk(command.fields, command.place));
const placesOf = (list, isWrong) => list.filter(isWrong).map(({ place }) => place);
const repeated = (list) => list.filter((each, index) => list.indexOf(each) !== index);
const simplified = (name) => name.toLowerCase().replace(/[^a-z0-9]/g, "");

describe("clusters", () => {
  test("no two share an id or a name", () => {
    expect(repeated(STANDARD_CLUSTERS.map(({ id }) => hex16(id)))).toEqual([]);
    expect(repeated(STANDARD_CLUSTERS.map(({ name }) => simplified(name)))).toEqual([]);
  });

  test("a scene stores only attributes that exist", () => {
    const wrong = STANDARD_CLUSTERS.filter(({ scene = [], attributes }) => scene.some((id) => !attributes?.[id]));
    expect(wrong.map(({ name }) => name)).toEqual([]);
  });
});

describe("attributes", () => {
  test("names, which become filter names, differ within a table", () => {
    expect(
      attributeTables.flatMap(({ byId }) => repeated([...byId.values()].map(({ name }) => simplified(name)))),
    ).toEqual([]);
  });

  test("a numbered run fills in its whole name and overwrites no other attribute", () => {
    const size = ({ repeat = [] }) => repeat.reduce((product, { from, to }) => product * (to - from + 1), 1);
    const overlapping = attributeTables.filter(
      ({ table, byId }) => byId.size !== Object.values(table).reduce((sum, attribute) => sum + size(attribute), 0),
    );
    expect(overlapping.map(({ cluster }) => cluster.name)).toEqual([]);
    expect(placesOf(attributes, ({ name }) => name.includes("#"))).toEqual([]);
  });

  test("factors point at the attributes that hold them", () => {
    const isWrong = ({ factors = {}, byId }) => {
      const roles = {
        Multiplier: factors.multiplier,
        Divisor: factors.divisor,
        Scale: factors.exponent,
        UnitOfMeasure: factors.unit?.attribute,
      };
      return Object.entries(roles).some(([role, id]) => id !== undefined && !byId.get(id)?.name.endsWith(role));
    };
    expect(placesOf(attributes, isWrong)).toEqual([]);
  });
});

describe("commands", () => {
  test("names differ within a table", () => {
    expect(
      tables.flatMap(({ commands }) => repeated(Object.values(commands).map(({ name }) => simplified(name)))),
    ).toEqual([]);
  });

  test("each response exists in the other direction", () => {
    expect(placesOf(commands, ({ response = [], answers }) => [response].flat().some((id) => !answers[id]))).toEqual(
      [],
    );
  });

  test("a ZDP request is answered by its own id with the top bit set", () => {
    const wrong = Object.entries(ZDP_COMMANDS).filter(
      ([id, { response }]) => response && response !== Number(id) + 0x8000,
    );
    expect(wrong).toEqual([]);
  });

  test("a summary names only fields of its command", () => {
    const isWrong = (command) => {
      const keys = walk(command.fields, "").map(({ key }) => key);
      return [...(command.summary ?? "").matchAll(/\{(\w+)/g)].some(([, key]) => !keys.includes(key));
    };
    expect(placesOf(commands, isWrong)).toEqual([]);
  });
});

describe("fields", () => {
  test("conditions, counts and lengths refer to an earlier field", () => {
    const isWrong = ({ when, count, length, earlier }) =>
      [when, count, length].flat().some((each) => each?.field && !earlier.includes(each.field));
    expect(placesOf(fields, isWrong)).toEqual([]);
  });

  test("a record has fields, and nothing else does but what a codec unpacks", () => {
    expect(
      placesOf(
        fields,
        (field) => (field.type === "record" || field.codec === "tlvValue") !== (field.fields !== undefined),
      ),
    ).toEqual([]);
  });

  test("keys are masked", () => {
    expect(placesOf([...fields, ...attributes], ({ type, secret }) => type === "key128" && !secret)).toEqual([]);
  });

  test("bits lie inside their number and do not overlap", () => {
    const isWrong = ({ type, bits = {} }) => {
      const spans = Object.keys(bits)
        .map((span) => span.split("-").map(Number))
        .sort(([first], [second]) => first - second);
      const width = Number(type.match(/\d+$/)?.[0]);
      return spans.some((span, index) => !(span.at(-1) < (spans[index + 1]?.[0] ?? width)));
    };
    expect(placesOf([...fields, ...attributes], isWrong)).toEqual([]);
  });
});
