// Builds the package: on `npm ci`, before `npm pack`, and in an install from a git URL. All but the last line is for
// `npm install -g git+URL`, which npm gets wrong in two ways. No other package manager reaches the calls to npm.

import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";

const INSTALL = ["ci", "--global=false", "--ignore-scripts", "--no-audit", "--no-fund"];

function npm(cwd, ...args) {
  // Under `npm install -g` these would send the packages to the global folder.
  const isPassedOn = ([name]) => !/^npm_config_(global|location|(local_)?prefix|omit|dry_run)$/i.test(name);
  const env = Object.fromEntries(Object.entries(process.env).filter(isPassedOn));
  const options = { cwd, env, stdio: ["ignore", 2, 2] };
  const { status } = spawnSync(process.execPath, [process.env.npm_execpath, ...args], options);
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * For a global install from git, npm prepares its temporary clone with a nested install that is global too. That
 * replaces the package's folder, dependencies and all, with a link to the clone, which is soon deleted. This script
 * runs again after the nested install, just before the package is unpacked, and puts the folder back.
 */
function repairGlobalFolder() {
  const { npm_config_global_prefix: prefix, npm_config_omit: omit = "", _PACOTE_NO_PREPARE_: nested } = process.env;
  if (!prefix || nested || !basename(process.cwd()).startsWith("git-clone")) return;
  const home = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "water-fx");
  if (!existsSync(home) || !lstatSync(home).isSymbolicLink() || realpathSync(home) !== realpathSync(".")) return;
  unlinkSync(home);
  mkdirSync(home);
  const manifests = ["package.json", "package-lock.json"];
  for (const file of manifests) copyFileSync(file, join(home, file));
  npm(home, ...INSTALL, "--omit=dev", ...(omit.includes("optional") ? ["--omit=optional"] : []));
  for (const file of manifests) unlinkSync(join(home, file));
}

repairGlobalFolder();
// In that same case, npm runs this without the dev dependencies.
if (!["assemblyscript", "esbuild", "lil-gui", "typescript"].every((tool) => existsSync(join("node_modules", tool)))) {
  npm(".", ...INSTALL, "--include=dev", "--include=optional");
}
await import("./build.js");
