// Builds dist/: plain ES modules, and a packed copy of the command line with its packages inside. Node spends longer
// finding, compiling and linking separate modules than a short render takes.

import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";
import loadWabt from "wabt";

const COMMON = { outdir: "dist", bundle: true, platform: "node", target: "node20", logLevel: "warning" };

/** Two packages do slow work as they load, for features that are not used here. */
const quickLoading = {
  name: "quick-loading",
  setup({ onResolve, onLoad }) {
    // commander asks for child_process, which pulls in all of Node's networking.
    onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      /node_modules.commander/.test(importer) ? { path: "lazy", namespace: "lazy" } : undefined,
    );
    onLoad({ filter: /lazy/, namespace: "lazy" }, () => ({
      contents: 'exports.spawn = (...args) => require("node:child_process").spawn(...args);',
    }));
    // jsonc-parser builds over a thousand strings for its formatter.
    onLoad({ filter: /jsonc-parser.*string-intern\.js$/ }, () => ({
      contents: "export let cachedSpaces, cachedBreakLinesWithSpaces, supportedEols;",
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

await build({
  ...COMMON,
  entryPoints: { index: "src/index.ts", cli: "src/cli/main.ts", "project-worker": "src/project/worker.ts" },
  format: "esm",
  packages: "external",
  splitting: true,
});

const MODULE_URL = '"use strict"; const __moduleUrl = require("node:url").pathToFileURL(__filename).href;';
const PACKED = {
  ...COMMON,
  format: "cjs",
  outExtension: { ".js": ".cjs" },
  external: ["sharp", "tinyglobby", "@valibot/to-json-schema"],
  alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
  plugins: [quickLoading],
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "__moduleUrl" },
  banner: { js: MODULE_URL },
};
await build({ ...PACKED, entryPoints: { launch: "src/cli/launch.ts", "encode-worker": "src/encode/worker.ts" } });

// A function expression, which launch.ts compiles and calls.
const { metafile } = await build({
  ...PACKED,
  entryPoints: { "cli-packed": "src/cli/main.ts" },
  banner: { js: `(function (module, require, __filename) { ${MODULE_URL}` },
  footer: { js: "})" },
  minify: true,
  metafile: true,
});
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licenceNotices(Object.keys(metafile.inputs)).join("\n---\n\n"));

const wabt = await loadWabt();
for (const file of readdirSync("src", { recursive: true }).filter((name) => name.endsWith(".wat"))) {
  const kernel = wabt.parseWat(file, readFileSync(join("src", file), "utf8"));
  kernel.validate();
  writeFileSync(join("dist", `${basename(file, ".wat")}.wasm`), kernel.toBinary({}).buffer);
}
