import { expect, onTestFinished, test } from "vitest";
import { discover } from "../../src/tasks/discover.js";
import { sandbox } from "../support/index.js";

const FILES = [
  "site/a.json",
  "lib/b.json",
  "lib/deep/c.json",
  "lib/node_modules/x/x.json",
  "lib/media/water-fx-manifest/b.gif.json",
  "site/water (old)/d.json",
  "site/[v2] {x}/e.json",
];

test.each([
  ["../*/*.json", "a b"],
  ["../lib/**/*.json", "b c"],
  ["ROOT/lib/**/*.json", "b c"],
  ["ROOT/*/*.json", "a b"],
  ["water (old)/*.json", "d"],
  ["../*/water (old)/*.json", "d"],
  ["[v2] {x}/*.json", "e"],
  ["{.,../lib}/*.json", "a b"],
  ["../*/deep/../*.json", "b"],
  ["../@(lib|site)/?.json", "a b"],
])("from a folder of the project, %s finds %s", async (pattern, names) => {
  const box = sandbox(Object.fromEntries(FILES.map((file) => [file, "{}"])));
  const home = process.cwd();
  process.chdir(box.path("site"));
  onTestFinished(() => process.chdir(home));
  const entries = await discover([pattern.replace("ROOT", box.root)]);
  expect(entries.map(({ name }) => name).join(" ")).toBe(names);
});
