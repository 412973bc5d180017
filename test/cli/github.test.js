import { expect, test } from "vitest";
import { sandbox } from "../support/index.js";

const HOSTILE = "a\n::warning::x ##[error] | <b>50%";
const preset = (text) => ({
  effect: "heartquake",
  width: 64,
  height: 40,
  frames: 2,
  params: { captions: [{ text, fade: 0, size: 1 }] },
});
const NAMES = Array.from({ length: 12 }, (_, index) => `site/p/${index},a.json`);

test.each([
  ["snapshot p -j 1", ""],
  ["batch p --out-dir m -j 1", " --check"],
])("a failing `%s` annotates ten lines and adds a table, in which a user's text stays text", async (command, check) => {
  const box = sandbox({ ...Object.fromEntries(NAMES.map((name) => [name, preset("Hi")])), "summary.md": "Earlier\n" });
  const env = { GITHUB_ACTIONS: "true", GITHUB_WORKSPACE: box.root, GITHUB_STEP_SUMMARY: box.path("summary.md") };
  await box.run(command, { cwd: "site", env });
  expect(box.text("summary.md")).toBe("Earlier\n");
  for (const name of NAMES) box.write(name, preset(HOSTILE));
  box.write("site/p/z.json", { effect: "\n::error::x" });
  const { stdout, stderr } = await box.run(`${command}${check} --json`, { cwd: "site", env });
  expect(JSON.stringify(JSON.parse(stdout))).toContain(JSON.stringify(HOSTILE));
  const commands = `${stdout}${stderr}`.split("\n").filter((line) => /^\s*::|##\[/.test(line));
  const annotation = /^::error file=site\/p\/\d+%2Ca\.json,line=9,title=[^:,]*::.*%0Aparams.*50%25/;
  expect(commands).toEqual(Array(10).fill(expect.stringMatching(annotation)));
  const rows = box.text("summary.md").match(/^\| <code>.*/gm);
  expect(rows.map((row) => row.split(/(?<!\\)\|/).length)).toEqual(Array(13).fill(5));
  expect(rows[0]).toContain("&lt;b&gt;");
});

test("a summary that is nearly full stays within its limit", async () => {
  const box = sandbox({ "a.json": preset("Hi"), "b.json": preset("Hi"), "summary.md": "x".repeat(2 ** 20 - 290) });
  const env = { CI: "true", GITHUB_ACTIONS: "true", GITHUB_STEP_SUMMARY: box.path("summary.md") };
  await box.run("snapshot . -j 1", { env });
  expect(box.read("summary.md").length).toBeLessThanOrEqual(2 ** 20);
  expect(box.text("summary.md").slice(-30)).toContain("The log has 1 more");
});
