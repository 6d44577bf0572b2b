// SEEDS=200 npx vitest run test/analysis/findings/random-scenarios.test.ts tries more.
import { describe, expect, it } from "vitest";
import { analysisOf, mistakesIn, SCENARIOS } from "../../support/random-scenarios.ts";

const SEEDS = Number(process.env.SEEDS ?? 2);

describe.each(Object.entries(SCENARIOS).map(([name, make], index) => ({ name, make, index })))(
  "when $name",
  ({ name, make, index }) => {
    // Between them, the scenarios meet every share of missed frames.
    const seeds = Array.from({ length: name.includes("15 hours") ? 1 : SEEDS }, (_, count) => index + 2 * count);
    it.each(seeds)("seed %i gives the planted causes and no other warning, with the key and without", (seed) => {
      const home = make(seed);
      expect({ withKey: mistakesIn(home, true), without: mistakesIn(home, false) }).toEqual({
        withKey: [],
        without: [],
      });
    });
  },
);

it("a power cut is told as one, though no router's counter need show it alone", () => {
  const { findings } = analysisOf(SCENARIOS["the whole house loses power"](3), false);
  const silences = Array.from(findings.ids, (id) => findings.get(id)).filter(
    ({ kind, cause }) => kind.code === "device-silent" && cause === undefined,
  );
  expect(silences.length).toBeGreaterThan(2);
  for (const { advice } of silences) expect(advice).toContain("a supply that they share was cut");
});
