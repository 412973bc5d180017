// tsc writes declarations for every file. Users need only those that the library's entry point leads to.

import { readdirSync, readFileSync, rmdirSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";

const ROOT = join("dist", "types");
const needed = new Set([join(ROOT, "index.d.ts")]);
for (const file of needed) {
  for (const [, path] of readFileSync(file, "utf8").matchAll(/"(\.[^"]*)\.js"/g))
    needed.add(join(dirname(file), `${path}.d.ts`));
}

// In reverse order, a folder comes after what it holds.
for (const name of readdirSync(ROOT, { recursive: true }).sort().reverse()) {
  const path = join(ROOT, name);
  if (statSync(path).isFile()) {
    if (!needed.has(path)) rmSync(path);
  } else if (readdirSync(path).length === 0) rmdirSync(path);
}
