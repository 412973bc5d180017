import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** What a run of the tests makes for itself. It lies below node_modules, so that the packages there can be loaded. */
export const SCRATCH = fileURLToPath(new URL("../../../node_modules/.cache/water-fx-tests", import.meta.url));

/** An empty home folder, which stands in for the user's. */
export const HOME = join(SCRATCH, "home");

/** The product, with a stand-in for the pretrained model. */
export const STAND_IN = join(SCRATCH, "stand-in");
export const STAND_IN_BIN = join(STAND_IN, "bin", "water-fx.js");
export const STAND_IN_MODEL = join(STAND_IN, "model");
