import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** These start processes, or draw whole presets. */
const SLOW = ["test/{conformance,e2e,release}/*.test.js", "test/docs/generated.test.js", "test/**/*.slow.test.js"];

/** This renders every example of the manual in full, so `npm test` leaves it to `npm run test:manual`. */
const MANUAL = "test/docs/examples.test.js";

/** These need Chromium, so `npm test` leaves them to `npm run test:browser`. */
const BROWSER = "test/browser/*.test.js";

// A shared CI machine can be slow. No test measures time.
const common = { testTimeout: 180_000, hookTimeout: 180_000, isolate: false };

export default defineConfig({
  test: {
    maxWorkers: availableParallelism(),
    projects: [
      { test: { ...common, name: "quick", include: ["test/**/*.test.js"], exclude: [...SLOW, MANUAL, BROWSER] } },
      { test: { ...common, name: "slow", include: SLOW } },
      { test: { ...common, name: "manual", include: [MANUAL] } },
      { test: { ...common, name: "browser", include: [BROWSER], expect: { poll: { timeout: 20_000 } } } },
    ],
  },
});
