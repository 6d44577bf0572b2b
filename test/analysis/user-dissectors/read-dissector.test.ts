import { describe, expect, it } from "vitest";
import { clashText, findClashes } from "../../../analysis/user-dissectors/clashes.ts";
import { readDissector } from "../../../analysis/user-dissectors/read-dissector.ts";
import { decodeZcl } from "../../support/engine.ts";

const IMPORT = 'import { defineCluster } from "../define.ts";\n';
const file = (members: string, head = 'id: 0xfc42, name: "Acme",') =>
  `${IMPORT}export default defineCluster({\n${head}\n${members}\n});`;
const definitionsIn = (source: string) => readDissector(source, "acme.ts").map(({ definition }) => definition);

describe("reading a dissector", () => {
  it("gives for each built-in file exactly what importing it gives", () => {
    const modules = import.meta.glob("../../../dissectors/{clusters,vendors}/*.ts", { eager: true, import: "default" });
    const sources = import.meta.glob("../../../dissectors/{clusters,vendors}/*.ts", {
      eager: true,
      import: "default",
      query: "?raw",
    });
    expect(Object.keys(sources).length).toBeGreaterThan(50);
    for (const [path, source] of Object.entries(sources)) {
      const read = readDissector(source, path).map(({ definition }) => definition);
      // As text, since the order of a command's fields matters.
      expect(JSON.stringify(read), path).toBe(JSON.stringify([modules[path]].flat()));
    }
  });

  it("takes constants, spreads, helpers and type annotations", () => {
    const users = definitionsIn(`\ufeff
      import { defineCluster as cluster, hundredthsOfDegree, type Names } from "./define";
      const ID = 0xfc42;
      const PROBE = 1;
      const MODES: Names = { 0: "Off", 1: \`Eco\` };
      const acme = cluster({ id: ID, name: "Acme", attributes: {
        0: { name: "Mode", type: "enum8", values: MODES },
        [PROBE]: { name: "Probe", type: "int16", ...hundredthsOfDegree, offset: -1 } as const,
      } });
      export default [acme];`);
    expect(decodeZcl(0xfc42, "18 01 0a 0000 30 01 0100 29 5607", users).payload.attributes).toMatchObject([
      { name: "Mode", raw: 1, value: "Eco" },
      { name: "Probe", raw: 1878, value: 17.78, unit: "°C" },
    ]);
  });

  it.each([
    ["a statement", `globalThis.ran = true;\n${file("")}`, "acme.ts:1:1: an assignment is not allowed"],
    ["a call", file("scene: [(() => { globalThis.ran = true; })()],"), "acme.ts:4:9: a call is not allowed"],
    ["a getter", file("get scene() { globalThis.ran = true; },"), "acme.ts:4:1: an object method is not allowed"],
    [
      "a template",
      file(`vendor: { name: \`\${globalThis.ran = true}\` },`),
      "acme.ts:4:17: text cannot be put together",
    ],
    ["a global", file("scene: process,"), "acme.ts:4:8: process is not a constant declared above"],
    ["a calculation", file("scene: [1 + 1],"), "acme.ts:4:9: a calculation is not allowed"],
    [
      "another import",
      `import "./other.ts";\n${file("")}`,
      'acme.ts:1:8: a dissector can import only from "../define.ts"',
    ],
    [
      "a re-export",
      `export * from "./other.ts";\n${file("")}`,
      "acme.ts:1:1: an export all declaration is not allowed",
    ],
    ["a prototype", file('["__proto__"]: { ran: true },'), "acme.ts:4:2: __proto__ cannot be a key"],
  ])("refuses %s without running it", (_, source, message) => {
    expect(() => definitionsIn(source)).toThrow(message);
    expect(globalThis.ran).toBeUndefined();
  });

  it.each([
    [file("attributes: { 0: { name: } },"), "acme.ts:4:26: Unexpected token"],
    [IMPORT, "acme.ts:1:1: the file has no `export default"],
    [`${IMPORT}defineCluster({});`, "acme.ts:2:1: this has no effect: put `export default` before it"],
    [file("", 'name: "Acme",'), 'acme.ts:2:30: a cluster needs its "id"'],
    [file("", 'id: 0x10000, name: "Acme",'), "acme.ts:3:5: id must be a whole number from 0 to 0xffff"],
    [file("atributes: {},"), 'acme.ts:4:1: a cluster has no "atributes". Did you mean attributes?'],
    [file('attributes: { 0: { name: "A", type: "unit8" } },'), '4:37: type cannot be "unit8". Did you mean uint8?'],
    [file('attributes: { 0: { name: "A" } },'), 'acme.ts:4:15: an attribute needs its "type"'],
    [file('attributes: { 0: { name: "\\x1b[2J", type: "bool" } },'), "with no control characters"],
    [file('attributes: { 1: { name: "A", type: "bool" }, 0x01: {} },'), "acme.ts:4:47: the key 1 is given twice"],
    [file('attributes: { 0: { name: "A", type: "map8", bits: { "5-2": "B" } } },'), "must be a bit from 0 to 63"],
    [file('attributes: { 0: { name: "A", type: "octstr", codec: "lumiTag" } },'), "Did you mean lumiTags?"],
    [file('toServer: { 256: { name: "Go" } },'), "acme.ts:4:13: each key of toServer must be an id from 0 to 0xff"],
    [file('toServer: { 0: { name: "Go", summary: "{speed}" } },'), 'the command has no field "speed"'],
    [file('toServer: { 0: { name: "Go", fields: { a: { type: "record" } } } },'), "a needs both"],
    [
      file('toServer: { 0: { name: "Go", fields: { a: { type: "bytes", length: { field: "n" } }, n: "uint8" } } },'),
      'acme.ts:4:77: no field "n" stands before a',
    ],
  ])("says where a definition is wrong (%#)", (source, message) => {
    expect(() => definitionsIn(source)).toThrow(message);
  });

  it("refuses what would take too long or too much memory", () => {
    const doubling = (join: (previous: string) => string) =>
      `const c0 = [0, 0];${Array.from({ length: 39 }, (_, n) => `const c${n + 1} = ${join(`c${n}`)};`).join("\n")}`;
    expect(() => definitionsIn(doubling((c) => `[${c}, ${c}]`))).toThrow("more than 200,000 values");
    expect(() => definitionsIn(doubling((c) => `[...${c}, ...${c}]`))).toThrow("spreads too many values");
    expect(() => definitionsIn(`export default ${"[".repeat(100_000)}`)).toThrow("nested too deeply");
    expect(() => definitionsIn(" ".repeat(1_000_001))).toThrow("over 1 MB");
    expect(() => definitionsIn(file('vendor: { name: "A", models: ["*a*a*a*a*b"] },'))).toThrow("at most 3 *");
    const runs =
      'attributes: { 0: { name: "A##", type: "bool", repeat: [{ from: 0, to: 999 }, { from: 0, to: 999 }] } }';
    expect(() => definitionsIn(file(runs))).toThrow("at most 20,000 attributes");
  });
});

describe("a clash", () => {
  const attribute = (name: string) => `attributes: { 0: { name: "${name}", type: "uint8" } },`;
  const read = (...sources: string[]) => sources.flatMap((source, index) => readDissector(source, `${"ab"[index]}.ts`));
  const nameIn = (clusters, cluster: number, hex: string) =>
    decodeZcl(
      cluster,
      hex,
      clusters.map(({ definition }) => definition),
    ).payload.attributes[0].name;

  it("goes to the file given first", () => {
    const clusters = read(file(attribute("First")), file(attribute("Second")));
    expect(findClashes(clusters).map(clashText)).toEqual([
      "b.ts:3: a.ts:3 also defines attribute 0x0000 of cluster 0xfc42. That one wins.",
    ]);
    expect(nameIn(clusters, 0xfc42, "18 01 0a 0000 20 01")).toBe("First");
  });

  it("goes to the narrower scope for its frames", () => {
    const clusters = read(
      file(attribute("First")),
      file(`vendor: { name: "A", codes: [0xfff1] }, ${attribute("Second")}`),
    );
    expect(findClashes(clusters)[0].message).toContain("This one wins for manufacturer code 0xfff1.");
    expect(nameIn(clusters, 0xfc42, "1c f1ff 01 0a 0000 20 01")).toBe("Second");
    expect(nameIn(clusters, 0xfc42, "18 01 0a 0000 20 01")).toBe("First");
  });

  it("goes to the user over a built-in definition", () => {
    const clusters = read(file(attribute("Brightness"), 'id: 8, name: "Level Control",'));
    expect(findClashes(clusters).map(clashText)).toEqual([
      "a.ts:3: The built-in Level Control also defines attribute 0x0000 of cluster 0x0008. This one wins.",
      "a.ts:3: The built-in Level Control (ubisys) also defines attribute 0x0000 of cluster 0x0008. That one wins for manufacturer code 0x10f2.",
    ]);
    expect(nameIn(clusters, 8, "18 01 0a 0000 20 01")).toBe("Brightness");
  });

  it("is none between two manufacturers", () => {
    const of = (code: number) => file(`vendor: { name: "A", codes: [${code}] }, ${attribute("Mode")}`);
    expect(findClashes(read(of(0xfff1), of(0xfff2)))).toEqual([]);
  });
});
