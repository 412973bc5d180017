// Builds dist/. The command line and the workers are each one CommonJS file with their packages inside, because Node
// spends longer finding and linking separate modules than a short render takes. The library is plain ES modules.

import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";
import loadWabt from "wabt";

const COMMON = { outdir: "dist", bundle: true, platform: "node", target: "node20", logLevel: "warning" };

/** commander asks for child_process, which pulls in all of Node's networking, for a feature that is not used here. */
const lazyChildProcess = {
  name: "lazy-child-process",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      importer.includes("commander") ? { path: "lazy", namespace: "lazy" } : undefined,
    );
    onLoad({ filter: /lazy/, namespace: "lazy" }, () => ({
      contents: 'exports.spawn = (...args) => require("node:child_process").spawn(...args);',
    }));
  },
};

function licenceNotices(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  return [...folders].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${folder.replace(/^.*node_modules\//, "")}\n\n${readFileSync(join(folder, file), "utf8").trim()}\n`;
  });
}

rmSync("dist", { recursive: true, force: true });

await build({ ...COMMON, entryPoints: ["src/index.ts"], format: "esm", packages: "external", splitting: true });

const { metafile } = await build({
  ...COMMON,
  entryPoints: {
    launch: "src/cli/launch.ts",
    cli: "src/cli/main.ts",
    "encode-worker": "src/encode/worker.ts",
    "project-worker": "src/project/worker.ts",
  },
  format: "cjs",
  outExtension: { ".js": ".cjs" },
  external: ["sharp", "tinyglobby", "@valibot/to-json-schema"],
  alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
  plugins: [lazyChildProcess],
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "__moduleUrl" },
  banner: { js: '"use strict"; const __moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
  minifySyntax: true,
  minifyWhitespace: true,
  lineLimit: 200,
  metafile: true,
});
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licenceNotices(Object.keys(metafile.inputs)).join("\n---\n\n"));

const wabt = await loadWabt();
for (const file of readdirSync("src", { recursive: true }).filter((name) => name.endsWith(".wat"))) {
  const kernel = wabt.parseWat(file, readFileSync(join("src", file), "utf8"));
  kernel.validate();
  writeFileSync(join("dist", `${basename(file, ".wat")}.wasm`), kernel.toBinary({}).buffer);
}
