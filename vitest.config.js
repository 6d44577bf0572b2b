import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const ALL = ["test/**/*.test.ts"];
/** Every test in these needs a browser, Electron or npm's registry. */
const HEAVY = ["test/renderer/!(lanes).test.ts", "test/package/*.test.ts", "test/main/desktop.test.ts"];
/** These talk to simulated sticks against the clock. */
const TIMED = [
  "test/captures/sniffers/{serial,ember,port-guard}.test.ts",
  "test/main/cli/{sniff,sticks,following}.test.ts",
  "test/main/live.test.ts",
];
/** These need nothing outside, but take as long as all the rest: large inputs, fuzzing, and waits for a timeout. */
const SLOW = [
  "test/fuzz/seeded.test.ts",
  "test/main/{reading,limits-reached,fall-back}.test.ts",
  "test/main/cli/{sticks,following,second-half}.test.ts",
];

// The limits only catch a hang: some tests start browsers, tshark or npm on a small machine.
const LIMITS = { testTimeout: 120_000, hookTimeout: 120_000 };
// The files share one load of the dissectors, and no core is kept free.
const SIDE_BY_SIDE = { ...LIMITS, include: ALL, isolate: false, maxWorkers: availableParallelism() };

/** `npm run test:quick`. The variable has test/support/outside.ts skip whatever else needs something outside. */
const QUICK = { ...SIDE_BY_SIDE, exclude: [...HEAVY, ...SLOW], env: { ZIGSCOPE_QUICK_TESTS: "1" } };

const FULL = {
  projects: [
    { test: { name: "engine", ...SIDE_BY_SIDE, exclude: [...HEAVY, ...TIMED], sequence: { groupOrder: 1 } } },
    { test: { name: "outside", ...LIMITS, include: [...HEAVY, ...TIMED], sequence: { groupOrder: 2 } } },
  ],
};

export default defineConfig(({ mode }) => ({ test: mode === "quick" ? QUICK : FULL }));
