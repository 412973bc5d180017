// Runs on `npm ci`, before `npm pack`, and when npm installs from a git URL.

import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";

function npm(...args) {
  // Under `npm install -g` these would send the build's own tools to the global folder.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(global|location|prefix|omit|dry_run)$/i.test(name)),
  );
  const { status } = spawnSync(process.execPath, [process.env.npm_execpath, ...args], { env, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * For a global install from git, npm prepares its temporary clone with a nested install that is global too. That
 * puts a link to the clone where the package is about to be unpacked, and the link dangles once the clone is gone.
 * This script runs again after the nested install, just before packing, and puts a real folder back.
 */
function undoLinkToClone() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: nested } = process.env;
  if (!prefix || nested || !basename(process.cwd()).startsWith("git-clone")) return;
  const home = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "water-fx");
  if (!existsSync(home) || !lstatSync(home).isSymbolicLink() || realpathSync(home) !== realpathSync(".")) return;
  unlinkSync(home);
  mkdirSync(home);
}

undoLinkToClone();
// For a global install from git, npm runs this without the dev dependencies.
if (!["esbuild", "typescript", "wabt"].every((tool) => existsSync(`node_modules/${tool}`))) {
  npm("ci", "--global=false", "--include=dev", "--include=optional", "--ignore-scripts", "--no-audit", "--no-fund");
}
npm("run", "--silent", "build");
