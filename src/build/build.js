// Builds dist/: the bundles, the editor's page, the kernels and the types.

import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import { bundle } from "./bundle.js";
import { buildKernels } from "./kernels.js";

// Types take most of the build's time, and only the library's users need them. A build without them leaves the last ones.
const withTypes = !process.argv.includes("--no-types");
for (const name of existsSync("dist") ? readdirSync("dist") : [])
  if (withTypes || name !== "types") rmSync(join("dist", name), { recursive: true });

const inputs = await bundle("dist");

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
  Object.keys({ ...inputs, ...page.metafile.inputs }).flatMap(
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

if (withTypes) {
  execFileSync(process.execPath, [createRequire(import.meta.url).resolve("typescript/bin/tsc")], { stdio: "inherit" });
}
