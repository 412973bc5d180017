import { defineConfig } from "vitest/config";

// Many tests start real processes, and a shared CI machine can be slow. No test measures time.
export default defineConfig({ test: { include: ["test/**/*.test.js"], testTimeout: 180_000, hookTimeout: 180_000 } });
