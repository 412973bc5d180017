import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { HOME } from "./test/support/stand-in/paths.js";

/** This renders every example of the manual in full, so `npm test` leaves it to `npm run test:manual`. */
const MANUAL = "test/docs/examples.test.js";

/** These need Chromium, so `npm test` leaves them to `npm run test:browser`. */
const BROWSER = "test/**/*.browser.test.js";

/** These need the pretrained model, so `npm test` leaves them to `npm run test:model`. */
const MODEL = "test/**/*.model.test.js";

/** All other tests, and the processes that they start, see an empty home folder and cache, and download nothing. */
const env = {
  ...{ HOME, USERPROFILE: HOME, LOCALAPPDATA: HOME, XDG_CACHE_HOME: HOME },
  ...{ WATER_FX_MODEL: "", HF_ENDPOINT: "", HF_TOKEN: "", HF_HUB_OFFLINE: "1" },
};

// Node loads the bundles itself, which is much quicker than having Vitest transform them.
const server = { deps: { external: [/[\\/]dist[\\/]/] } };

// A shared CI machine can be slow. No test measures time.
const timeouts = { testTimeout: 180_000, hookTimeout: 180_000 };

const common = { ...timeouts, isolate: false, server, setupFiles: "test/support/bytes-equal.js" };

const usual = { ...common, include: ["test/**/*.test.js"], exclude: [MANUAL, BROWSER, MODEL] };

export default defineConfig({
  test: {
    maxWorkers: availableParallelism(),
    globalSetup: "test/support/stand-in/build.js",
    projects: [
      { test: { ...usual, name: "short", env } },
      { test: { ...usual, name: "full", env: { ...env, TEST_SIZE: "full" } } },
      { test: { ...common, name: "manual", include: [MANUAL] } },
      { test: { ...common, name: "model", include: [MODEL] } },
      { test: { ...common, name: "browser", include: [BROWSER], expect: { poll: { timeout: 20_000 } } } },
    ],
  },
});
