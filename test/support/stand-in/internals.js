// Parts of the source that the library does not export. build.js bundles this, with the stand-in for the model.

export { openEditor } from "../../../src/edit/index.js";
export { renderContextFor } from "../../../src/scene/context.js";
export { resolveLayers } from "../../../src/scene/resolve.js";
export { openMask, shownLevels } from "../../../src/water/mask/index.js";
