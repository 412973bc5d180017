// The entry point of the thread on which the editor finds masks.

import { parentPort } from "node:worker_threads";
import type { Picture } from "../raster/bitmap.js";
import { searchWater, type WaterSearch } from "../water/mask/search.js";

/** A picture is sent once, so what was learnt about it serves every later search. */
let picture: Picture;

parentPort?.on("message", async (search: Omit<WaterSearch, "picture"> & { picture?: Picture }) => {
  picture = search.picture ?? picture;
  parentPort?.postMessage(await searchWater({ ...search, picture }));
});
