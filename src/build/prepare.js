// Runs on `npm ci`, before `npm pack`, and when npm installs from a git URL.

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

function npm(...args) {
  // Under `npm install -g` these would send the build's own tools to the global folder.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(global|location|prefix|omit|dry_run)$/i.test(name)),
  );
  const { status } = spawnSync(process.execPath, [process.env.npm_execpath, ...args], { env, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

// For a global install from git, npm runs this without the dev dependencies.
if (!["esbuild", "typescript", "wabt"].every((tool) => existsSync(`node_modules/${tool}`))) {
  npm("ci", "--global=false", "--include=dev", "--include=optional", "--ignore-scripts", "--no-audit", "--no-fund");
}
npm("run", "--silent", "build");
