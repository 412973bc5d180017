import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { onTestFinished, vi } from "vitest";
import { STAND_IN, STAND_IN_MODEL } from "./paths.js";

/** A bundle with a stand-in for the model, which it finds until the test ends. */
function withStandIn(file) {
  vi.stubEnv("WATER_FX_MODEL", STAND_IN_MODEL);
  onTestFinished(() => vi.unstubAllEnvs());
  return import(pathToFileURL(join(STAND_IN, "dist", file)).href);
}

export const standInLibrary = () => withStandIn("index.js");

/** What internals.js exports from the source. A search for water runs several times as fast in a bundle. */
export const bundledSource = () => withStandIn("internals.js");

/** Resolves to a function that opens the editor in this process, and gives its address and what closes it. */
export async function standInEditor() {
  const { openEditor } = await withStandIn("internals.js");
  return async (path) => {
    const stop = new AbortController();
    onTestFinished(() => stop.abort());
    const { url, ended } = await openEditor(path, { signal: stop.signal });
    return { url, close: () => Promise.all([stop.abort(), ended]) };
  };
}
