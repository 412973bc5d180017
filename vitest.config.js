import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** These start processes, or draw whole presets. */
const SLOW = ["test/{conformance,docs,e2e,release}/*.test.js", "test/**/*.slow.test.js"];

// A shared CI machine can be slow. No test measures time.
const common = { testTimeout: 180_000, hookTimeout: 180_000, isolate: false };

export default defineConfig({
  test: {
    maxWorkers: availableParallelism(),
    projects: [
      { test: { ...common, name: "quick", include: ["test/**/*.test.js"], exclude: SLOW } },
      { test: { ...common, name: "slow", include: SLOW } },
    ],
  },
});
