import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { onTestFinished, vi } from "vitest";
import { STAND_IN, STAND_IN_MODEL } from "./paths.js";

/** The library with a stand-in for the model, which it finds until the test ends. */
export function standInLibrary() {
  vi.stubEnv("WATER_FX_MODEL", STAND_IN_MODEL);
  onTestFinished(() => vi.unstubAllEnvs());
  return import(pathToFileURL(join(STAND_IN, "dist", "index.js")).href);
}
