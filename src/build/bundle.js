// Bundles the source, since Node loads one file much sooner than a hundred.

import { build } from "esbuild";

// These load their own files, so they stay outside. Node 20.9 cannot `require` them, so they are only ever imported.
const FONT_PACKAGES = ["fontkit", "harfbuzzjs", "unicode-properties"];

/** Writes the library, the command line and the workers. Returns the files that went into the last two. */
export async function bundle(outdir, plugins = []) {
  const common = {
    outdir,
    plugins,
    bundle: true,
    platform: "node",
    target: "node20",
    sourcemap: true,
    sourcesContent: false,
  };
  await build({ ...common, entryPoints: ["src/index.ts"], format: "esm", packages: "external" });

  // The command line and the workers have their packages inside. CommonJS starts sooner than ES modules do.
  const { metafile } = await build({
    ...common,
    entryPoints: {
      cli: "src/cli/main.ts",
      "thread-worker": "src/render/worker.ts",
      "mask-worker": "src/edit/mask-worker.ts",
      "transformer-worker": "src/transformer/worker.ts",
      "task-worker": "src/cli/task-worker.ts",
    },
    format: "cjs",
    outExtension: { ".js": ".cjs" },
    // undici is large and seldom needed, so it would only slow every start.
    external: [...FONT_PACKAGES, "undici"],
    mainFields: ["module", "main"],
    minify: true,
    define: { "import.meta.url": "moduleUrl" },
    banner: { js: '"use strict"; const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
    metafile: true,
  });
  return metafile.inputs;
}
