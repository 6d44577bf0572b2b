import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { Dissector } from "../../dissectors/dissector.ts";
import { Knowledge } from "../../dissectors/knowledge/knowledge.ts";
import { childOf } from "../../dissectors/layout/item.ts";
import { nameOf, quantityOf } from "../../dissectors/layout/meaning.ts";
import { definitionsWith } from "../../main/catalogue/installed.ts";
import { decodeZcl } from "../../main/library.ts";
import { inProject } from "../support/outside.ts";

const require = createRequire(import.meta.url);
const definitions = definitionsWith();
const { catalogue } = definitions;

test("it covers 1,500 Tuya products and 2,000 vendors' attributes", () => {
  expect(catalogue.about.tuyaProducts).toBeGreaterThanOrEqual(1500);
  expect(catalogue.about.vendorAttributes).toBeGreaterThanOrEqual(2000);
});

test("it ships with the licence of its source, and none of that code does", () => {
  expect(readFileSync(inProject("dist/catalogue/NOTICE.txt"), "utf8")).toMatch(
    /herdsman-converters [\d.]+\.\s+MIT License/,
  );
  const bundles = readdirSync(inProject("dist"), { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".cjs"),
  );
  const uses = (name: string) =>
    /require\("zigbee-|prepareDefinition/.test(readFileSync(inProject(`dist/${name}`), "utf8"));
  expect(bundles.filter(uses)).toEqual([]);
});

test.each([
  [
    "a datapoint that a converter's code reads",
    "tuya",
    "09 70 02 0002 03 02 0004 000000b3",
    { model: "eaxp72v" },
    "Data Report LocalTemperature 17.9 °C",
  ],
  [
    "one that fills 16 bits",
    "tuya",
    "09 70 02 0002 18 02 0004 0000ffce",
    { manufacturer: "_TZE200_aoclfnxz" },
    "Data Report LocalTemperature -5 °C",
  ],
  [
    "an enumeration",
    "tuya",
    "09 6a 06 0310 02 04 0001 01",
    { model: "TS0021", manufacturer: "_TZ3210_3ulg9kpo" },
    "Active Status Report action Button 2 double",
  ],
  [
    "nothing by a model that products share",
    "tuya",
    "09 70 02 0002 18 02 0004 000000b3",
    { model: "TS0601" },
    "Data Report DP24 179",
  ],
  [
    "our own definition first",
    "tuya",
    "09 70 02 0002 18 02 0004 000000b3",
    { manufacturer: "_TZE200_hue3yfsn" },
    "Data Report temperature 17.9 °C",
  ],
  ["an attribute by a frame's manufacturer code", 0x0204, "1c 0912 01 0a 3340 30 01", {}, "Report ActivityLed Auto"],
  [
    "the standard's attribute under no code",
    0x0201,
    "18 01 0a 0000 29 6608",
    { model: "RBSH-TRV0-ZB-EU" },
    "Report LocalTemperature 21.5 °C",
  ],
])("it gives %s", (_, cluster, hex, device, summary) => {
  expect(decodeZcl(cluster, hex, device).summary).toBe(summary);
});

test("it knows who owns an address, unless that is made up", () => {
  expect(catalogue.ownerOf("00:17:88:01:02:03:04:05")).toMatch(/Philips|Signify/);
  expect(catalogue.ownerOf("02:17:88:01:02:03:04:05")).toBeUndefined();
});

const squashed = (text: unknown) =>
  String(text)
    .toLowerCase()
    .replace(/[^a-z\d]/g, "");
const wordOf = (value: unknown) => squashed(typeof value === "boolean" ? (value ? "yes" : "no") : value);

/** What Zigbee2MQTT would publish. This shares nothing with the build's way of running the converters. */
async function theirReading(definition, identity, dp: number, datatype: number, data: Buffer, sequence: number) {
  const endpoint = new (class Endpoint {
    ID = 1;
    getDevice = () => device;
    command = () => new Promise(() => {});
    deviceIeeeAddress = `0x${sequence}`;
  })();
  const device = Object.assign(new (class Device {})(), identity, {
    ieeeAddr: `0x${sequence}`,
    endpoints: [endpoint],
    getEndpoint: () => endpoint,
    meta: {},
  });
  const state = {};
  for (const converter of definition.fromZigbee.filter(({ cluster }) => cluster === "manuSpecificTuya")) {
    const type = ["commandDataReport", "commandDataResponse"].find((each) => converter.type.includes(each));
    const message = { type, device, endpoint, meta: {}, data: { seq: 0, dpValues: [{ dp, datatype, data }] } };
    try {
      if (type) Object.assign(state, await converter.convert(definition, message, () => {}, {}, { device, state: {} }));
    } catch {
      // It refuses the value.
    }
  }
  return state;
}

test("our values are the converters' own, on random datapoints of hundreds of products", async () => {
  const converters = require("zigbee-herdsman-converters");
  converters.setLogger({ debug() {}, info() {}, warning() {}, error() {} });
  let seed = 18;
  const random = (below: number) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % below;
  };
  const identities = require("zigbee-herdsman-converters/devices/index")
    .default.map(({ fingerprint = [] }) => fingerprint.filter(({ modelID }) => modelID === "TS0601"))
    .flatMap((prints) => prints[random(prints.length || 1)] ?? []);
  const dissector = new Dissector(new Knowledge(), definitions);
  const ours = (dp: number, kind: number, data: Buffer) => {
    const packet = dissector.dissectBareZcl(
      0xef00,
      Buffer.from([0x09, 1, 0x02, 0, 1, dp, kind, 0, data.length, ...data]),
    );
    return childOf(packet.body(), "datapoints").children[0];
  };
  const products = new Set<string>();
  const differences: string[] = [];
  let compared = 0;
  let sequence = 0;

  for (const { modelID, manufacturerName } of identities) {
    const identity = { modelID, manufacturerName, type: "EndDevice" };
    const definition = await converters.findByDevice({ ...identity, ieeeAddr: "0x0", endpoints: [] });
    dissector.setBareDevice(modelID, manufacturerName);
    for (let dp = 1; dp < 256 && definition; dp++) {
      const { shape, origin } = ours(dp, 4, Buffer.of(0));
      if (!origin?.isCatalogue || !(shape.measures || shape.values)) continue;
      const named = Object.keys(shape.values ?? {}).map(Number);
      const isPercentage = shape.unit === "%" && Math.abs(shape.scale) === 1;
      const raw = shape.values ? named[random(named.length)] : 1 + random(isPercentage ? 100 : 1000);
      const kind = shape.kind === "bool" ? 1 : shape.values ? 4 : 2;
      const data = Buffer.from(kind === 2 ? [0, 0, raw >> 8, raw & 0xff] : [raw]);
      const state = await theirReading(definition, identity, dp, kind, data, ++sequence);
      const theirs = Object.entries(state).find(([key]) => squashed(key) === squashed(shape.label))?.[1];
      if (theirs === undefined && !shape.values) continue;
      const item = ours(dp, kind, data);
      // They round some values, and hold some within limits.
      const next = await theirReading(
        definition,
        identity,
        dp,
        2,
        Buffer.from([0, 0, (raw >> 8) + 1, raw & 0xff]),
        ++sequence,
      );
      const isAtLimit = !shape.values && Object.values(next).includes(theirs);
      const isSame = shape.values
        ? wordOf(theirs) === squashed(nameOf(item))
        : Math.abs(Number(theirs) - quantityOf(item)) <= 0.0501;
      if (!isSame && !isAtLimit)
        differences.push(
          `${manufacturerName} ${dp} ${shape.label} of ${raw}: ${nameOf(item) ?? quantityOf(item)}, not ${theirs}`,
        );
      products.add(definition.model);
      compared++;
    }
  }
  expect(differences).toEqual([]);
  expect(products.size).toBeGreaterThan(400);
  expect(compared).toBeGreaterThan(3000);
});
