import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchFolder, zigscope } from "../../support/cli.ts";
import { inProject, SAMPLE } from "../../support/outside.ts";

describe("-Y", () => {
  const UNANSWERED = [
    "-Y",
    'transaction.outcome == "unanswered" && device.name == "GU10 White" && frame.number < 1682',
  ];

  test("narrows frames, transactions and an export alike", () => {
    expect(zigscope(["decode", SAMPLE, ...UNANSWERED, "-e", "frame.number"]).lines.join()).toBe("1679,1681");
    expect(zigscope(["transactions", SAMPLE, ...UNANSWERED, "--format", "ndjson"]).json()).toMatchObject([
      { destination: "0x7e05", outcome: "unanswered" },
    ]);
    const out = join(scratchFolder(), "out.pcapng");
    expect(zigscope(["export", SAMPLE, ...UNANSWERED, "-w", out]).status).toBe(0);
    expect(zigscope(["decode", out, "-Y", "zbee_nwk.dst == 0x7e05"]).lines).toHaveLength(2);
  });

  test.each(["decode", "transactions", "reports"])("%s refuses a wrong one with status 2", (command) => {
    const { status, stdout, stderr } = zigscope([command, SAMPLE, "-Y", "wpan && zbee_nwk.scr == 1"]);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toContain("column 9: there is no field zbee_nwk.scr. Did you mean zbee_nwk.src?");
  });
});

describe("--dissector", () => {
  const probe = (attribute: string) => `import { defineCluster } from "../define.ts";
export default defineCluster({
  id: 0xfc42,
  name: "Soil",
  attributes: { 0x0000: ${attribute} },
});
`;
  const MOISTURE = probe('{ name: "Moisture", type: "uint16", unit: "%", scale: 0.01 }');
  function folderWith(files: Record<string, string | Uint8Array>) {
    const cwd = scratchFolder();
    for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
    return { cwd };
  }

  test("names and scales a private cluster for frames, filters and series", () => {
    const run = (...args: string[]) =>
      zigscope([...args, "--dissector", "soil.ts"], folderWith({ "soil.ts": MOISTURE }));
    const decoded = run("decode", SAMPLE, "-Y", "zcl.soil.moisture == 23.07");
    expect([decoded.lines.length, decoded.stderr]).toEqual([2, ""]);
    expect(decoded.lines[0]).toMatch(/457 .* Soil +Report Moisture 23\.07 %$/);
    const [series] = run("reports", SAMPLE, "-Y", "zcl.soil", "--format", "ndjson").json();
    expect(series.points[0]).toMatchObject({ frame: 457, raw: 2307, value: 23.07 });
  });

  test("reads a file that Windows saved", () => {
    const folder = folderWith({ "soil.ts": Buffer.from(`\ufeff${MOISTURE.replaceAll("\n", "\r\n")}`, "utf16le") });
    expect(zigscope(["zcl", "0xfc42", "18010a0000210309", "--dissector", "soil.ts"], folder).stdout).toContain(
      "23.07 %",
    );
  });

  test.each([
    [
      "a wrong type",
      probe('{ name: "A", type: "unit16" }'),
      'soil.ts:5:44: type cannot be "unit16". Did you mean uint16?',
    ],
    ["code", `console.log("ran");\n${MOISTURE}`, "soil.ts:1:1: "],
    ["a capture", Buffer.from("d4c3b2a102000400", "hex"), "soil.ts:1:"],
  ])("refuses %s in one line, with status 2", (_, content, message) => {
    const { status, stdout, stderr } = zigscope(
      ["decode", SAMPLE, "--dissector", "soil.ts"],
      folderWith({ "soil.ts": content }),
    );
    expect([status, stdout, stderr.trim().split("\n").length]).toEqual([2, "", 1]);
    expect(stderr).toContain(message);
  });

  test("says which of two clashing files wins", () => {
    const folder = folderWith({ "a.ts": MOISTURE, "b.ts": probe('{ name: "Wetness", type: "uint16" }') });
    const { status, stdout, stderr } = zigscope(
      ["zcl", "0xfc42", "18010a0000210309", "--dissector", "a.ts", "--dissector", "b.ts"],
      folder,
    );
    expect([status, stdout.includes("Moisture")]).toEqual([0, true]);
    expect(stderr).toContain("b.ts:3: a.ts:3 also defines attribute 0x0000 of cluster 0xfc42. That one wins.");
  });

  test("takes one of our own files unchanged", () => {
    const ours = ["--dissector", inProject("dissectors/clusters/on-off.ts")];
    const decode = ["decode", SAMPLE, "-Y", "zcl.on_off"];
    expect(zigscope([...decode, ...ours]).stdout).toBe(zigscope(decode).stdout);
  });
});
