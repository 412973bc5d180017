import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** A path inside this package. This file and every bundle sit one folder below its root. */
export function packagePath(...parts: string[]): string {
  return join(dirname(fileURLToPath(import.meta.url)), "..", ...parts);
}

let facts: { version: string; description: string } | undefined;

export function packageFacts(): NonNullable<typeof facts> {
  facts ??= JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as NonNullable<typeof facts>;
  return facts;
}

export function packageVersion(): string {
  return packageFacts().version;
}
