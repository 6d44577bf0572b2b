import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { fuzz } from "./campaign.ts";
import { CRASHES, TARGETS } from "./targets.ts";

it.each(TARGETS)("$name keeps its promises on 300 mutated inputs", async (target) => {
  const { crashes, outcomes } = await fuzz(target, 1, (runs) => runs < 300);
  expect(crashes.map(({ input, error }) => `${input.toString("hex").slice(0, 400)} ${error.stack}`)).toEqual([]);
  expect(outcomes).toBeGreaterThan(1);
});

it.each(readdirSync(CRASHES))("survives %s, which once crashed", async (name) => {
  const target = TARGETS.find((candidate) => candidate.name === name.split(".")[0]);
  expect(await target.run(readFileSync(join(CRASHES, name)))).toBeTypeOf("string");
});
