import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/index.js";

const inDocs = readdirSync(join(ROOT, "docs"), { recursive: true }).filter((file) => file.endsWith(".md"));

export const PAGES = ["README.md", ...inDocs.map((file) => join("docs", file))].map((name) => {
  const path = join(ROOT, name);
  return { name, path, text: readFileSync(path, "utf8") };
});

export function blocksIn({ text }, language) {
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(([, body]) => body);
}
