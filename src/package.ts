import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** A path inside this package. This file and every bundle sit one folder below its root. */
export function packagePath(...parts: string[]): string {
  return join(dirname(fileURLToPath(import.meta.url)), "..", ...parts);
}

export function packageFacts(): { version: string; description: string } {
  return JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
}

export function packageVersion(): string {
  return packageFacts().version;
}
