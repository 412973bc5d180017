import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** These start processes, or draw whole presets. */
const SLOW = ["test/{conformance,docs,e2e,release}/*.test.js", "test/**/*.slow.test.js"];

/** These need Chromium, so `npm test` leaves them to `npm run test:browser`. */
const BROWSER = "test/browser/*.test.js";

// A shared CI machine can be slow. No test measures time.
const common = { testTimeout: 180_000, hookTimeout: 180_000, isolate: false };

export default defineConfig({
  test: {
    maxWorkers: availableParallelism(),
    projects: [
      { test: { ...common, name: "quick", include: ["test/**/*.test.js"], exclude: [...SLOW, BROWSER] } },
      { test: { ...common, name: "slow", include: SLOW } },
      { test: { ...common, name: "browser", include: [BROWSER], expect: { poll: { timeout: 20_000 } } } },
    ],
  },
});
