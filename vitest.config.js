import { defineConfig } from "vitest/config";

export default defineConfig({
  // The limits only catch a hang: some tests start browsers, tshark or npm on a small machine.
  test: { include: ["test/**/*.test.ts"], testTimeout: 120_000, hookTimeout: 120_000 },
});
