// Builds dist/. The source is bundled, since Node loads one file much sooner than a hundred.

import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import { buildKernels } from "./kernels.js";

rmSync("dist", { recursive: true, force: true });

const COMMON = {
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20",
  sourcemap: true,
  sourcesContent: false,
};

// The library.
await build({ ...COMMON, entryPoints: ["src/index.ts"], format: "esm", packages: "external" });

// These load their own files, so they stay outside. Node 20.9 cannot `require` them, so they are only ever imported.
const FONT_PACKAGES = ["fontkit", "harfbuzzjs", "unicode-properties"];

// The command line and the workers, with their packages inside. CommonJS starts sooner than ES modules do.
const { metafile } = await build({
  ...COMMON,
  entryPoints: {
    cli: "src/cli/main.ts",
    "thread-worker": "src/render/worker.ts",
    "mask-worker": "src/edit/mask-worker.ts",
    "network-worker": "src/network/worker.ts",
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

// The editor's page.
const page = await build({
  entryPoints: ["index.html", "page.ts", "page.css"].map((file) => `src/edit/page/${file}`),
  outdir: "dist/edit",
  bundle: true,
  format: "esm",
  minify: true,
  loader: { ".html": "copy" },
  metafile: true,
});

const bundled = new Set(
  Object.keys({ ...metafile.inputs, ...page.metafile.inputs }).flatMap(
    (input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? [],
  ),
);
const notices = [...bundled].sort().map((folder) => {
  const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return `${folder.replace(/^.*node_modules\//, "")}\n\n${readFileSync(join(folder, licence), "utf8")}`;
});
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", notices.join("\n---\n\n"));

await buildKernels();
copyFileSync("src/water/mask/model/probes.json", "dist/probes.json");

// Types take most of the build's time, and only the library's users need them.
if (!process.argv.includes("--no-types")) {
  execFileSync(process.execPath, [createRequire(import.meta.url).resolve("typescript/bin/tsc")], { stdio: "inherit" });
}
