import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** These start processes, or draw whole presets. */
const SLOW = ["test/{conformance,release}/*.test.js", "test/docs/generated.test.js", "test/**/*.slow.test.js"];

/** This renders every example of the manual in full, so `npm test` leaves it to `npm run test:manual`. */
const MANUAL = "test/docs/examples.test.js";

/** These need Chromium, so `npm test` leaves them to `npm run test:browser`. */
const BROWSER = "test/**/*.browser.test.js";

/** These need the pretrained model, so `npm test` leaves them to `npm run test:model`. */
const MODEL = "test/**/*.model.test.js";
const env = { TEST_WITH_MODEL: "1" };

// A shared CI machine can be slow. No test measures time.
const common = { testTimeout: 180_000, hookTimeout: 180_000, isolate: false };

export default defineConfig({
  test: {
    maxWorkers: availableParallelism(),
    projects: [
      {
        test: { ...common, name: "quick", include: ["test/**/*.test.js"], exclude: [...SLOW, MANUAL, BROWSER, MODEL] },
      },
      { test: { ...common, name: "slow", include: SLOW } },
      { test: { ...common, name: "manual", include: [MANUAL], env } },
      { test: { ...common, name: "model", include: [MODEL], env } },
      { test: { ...common, name: "browser", include: [BROWSER], env, expect: { poll: { timeout: 20_000 } } } },
    ],
  },
});
