// Bundles the source into dist/. Node starts several times faster from a few files than from a few hundred.

import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

/** Bundled CommonJS packages get Node's modules through this. Only spawning needs child_process, so it waits. */
const REQUIRE =
  'import { createRequire as __requireFrom } from "node:module"; const require = __requireFrom(import.meta.url);';

function licenceNotices(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  return [...folders].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${folder.replace(/^.*node_modules\//, "")}\n\n${readFileSync(join(folder, file), "utf8").trim()}\n`;
  });
}

rmSync("dist", { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: {
    index: "src/index.ts",
    cli: "src/cli/main.ts",
    "encode-worker": "src/encode/worker.ts",
    "project-worker": "src/project/worker.ts",
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: ["sharp", "tinyglobby"],
  alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
  banner: { js: REQUIRE },
  metafile: true,
  logLevel: "warning",
});
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licenceNotices(Object.keys(metafile.inputs)).join("\n---\n\n"));
