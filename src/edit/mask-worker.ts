// The entry point of the thread on which the editor finds masks.

import { parentPort } from "node:worker_threads";
import type { Picture } from "../raster/bitmap.js";
import { PictureMemo } from "../water/mask/memo.js";
import { type NamedSearch, searchWater } from "../water/mask/methods.js";

/** A picture is sent once, so what was learnt about it serves every later search. */
let picture: Picture;
const memo = new PictureMemo();

parentPort?.on("message", async (search: Omit<NamedSearch, "picture"> & { picture?: Picture }) => {
  picture = search.picture ?? picture;
  parentPort?.postMessage(await searchWater({ ...search, picture }, { memo }));
});
