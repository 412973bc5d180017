import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/index.js";

/** Each file's imports, those of types and lazy ones included: Biome sees neither. */
const imports = new Map(
  readdirSync(`${ROOT}/src`, { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((name) => {
      const file = name.replaceAll("\\", "/");
      const paths = readFileSync(`${ROOT}/src/${file}`, "utf8").matchAll(/(?:from |import\()"(\.[^"]*)\.js"/g);
      return [file, [...paths].map(([, path]) => posix.join(posix.dirname(file), `${path}.ts`))];
    }),
);

test("no file imports itself, however indirectly", () => {
  const circular = [...imports.keys()].filter((file) => {
    const reached = new Set(imports.get(file));
    for (const next of reached) for (const further of imports.get(next) ?? []) reached.add(further);
    return reached.has(file);
  });
  expect(circular).toEqual([]);
});

test("the architecture page lists every folder, and each imports only from those below it", () => {
  const page = readFileSync(`${ROOT}/docs/architecture.md`, "utf8");
  const order = [...page.matchAll(/^\| `(\w+)\/` \|/gm)].map(([, folder]) => folder);
  const folders = readdirSync(`${ROOT}/src`).filter((name) => !name.includes("."));
  expect(order.toSorted()).toEqual(folders.sort());
  const rank = (file) => order.indexOf(file.split("/")[0]);
  const upward = [...imports].flatMap(([file, paths]) =>
    paths.filter((path) => rank(path) >= 0 && rank(path) < rank(file)).map((path) => `${file} -> ${path}`),
  );
  expect(upward).toEqual([]);
});
