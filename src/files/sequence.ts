import { readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { statOf } from "./paths.js";

const PICTURE_NAME = /^[^.].*\.(png|jpe?g|webp|gif|avif|tiff?|svg)$/is;

/** Splits a name such as `f-%03d.png` at its number. */
export function parsePattern(name: string): { prefix: string; digits: number; suffix: string } | undefined {
  const match = /^(.*?)%(?:0?(\d{1,2}))?d(.*)$/s.exec(name);
  return match ? { prefix: match[1], digits: Number(match[2] ?? 1), suffix: match[3] } : undefined;
}

/** Numbers in a name count by their value, so `2.png` comes before `10.png`. */
function sortKey(name: string): string {
  return name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(20, "0"));
}

/** The pictures in a folder, or the files that a pattern names, in order. Undefined if `path` is neither. */
export function sequenceFiles(path: string): string[] | undefined {
  const stats = statOf(path);
  const pattern = stats ? undefined : parsePattern(basename(path));
  if (!pattern && !stats?.isDirectory()) return undefined;
  const folder = pattern ? dirname(path) : path;
  const belongs = (name: string) => {
    if (!pattern) return PICTURE_NAME.test(name);
    const digits = name.slice(pattern.prefix.length, name.length - pattern.suffix.length);
    return (
      /^\d+$/.test(digits) &&
      name === pattern.prefix + String(Number(digits)).padStart(pattern.digits, "0") + pattern.suffix
    );
  };
  try {
    const names = readdirSync(folder).filter(belongs).sort();
    const keys = new Map(names.map((name) => [name, sortKey(name)]));
    const order = (a: string, b: string) =>
      Number((keys.get(a) ?? "") > (keys.get(b) ?? "")) - Number((keys.get(a) ?? "") < (keys.get(b) ?? ""));
    return names
      .sort(order)
      .map((name) => join(folder, name))
      .filter((file) => statOf(file)?.isFile());
  } catch {
    return [];
  }
}
