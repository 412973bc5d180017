import { compile } from "@mdx-js/mdx";
import { expect, test } from "vitest";
import { sandbox } from "../support/index.js";

const TINY = { effect: "fluid", width: 8, height: 6, frames: 2 };
const BATCH = "batch p --out-dir m -j 1 --format gif,apng --gallery";
const project = () =>
  sandbox({ "p/a_b (1).json": { ...TINY, description: "A *bold* <claim> & [more]" }, "p/é.json": TINY });

test.each([
  ["Prettier", (page) => page.replace(/# \((.*)\)/, '# "$1"').replace("\\]", "]")],
  ["mdformat", (page) => page.replace(/\[\/\/\].*\n\n/, "").replace("&lt;claim&gt; &amp;", "\\<claim> &")],
  ["a formatter that wraps", (page) => page.replaceAll(" · ", " ·\n").replace(" &lt;", "\n&lt;")],
  ["one that decodes links", (page) => page.replaceAll("%C3%A9", "é").replaceAll("\n", "\r\n")],
])("a gallery that %s has gone over is current, and is not written again", async (_, format) => {
  const box = project();
  await box.run(BATCH);
  const page = format(box.text("m/index.md"));
  box.write("m/index.md", page);
  expect((await box.run(`${BATCH} --check`)).status).toBe(0);
  await box.run(BATCH);
  expect(box.text("m/index.md")).toBe(page);
  box.write("p/é.json", { ...TINY, description: "New" });
  expect((await box.run(`${BATCH} --check`)).status).toBe(1);
  await box.run(BATCH.replace(" p ", " p/é.json "));
  expect(box.text("m/index.md")).toMatch(/bold.*## é\n\nNew/s);
});

test("a page of the user's that is called Gallery too is not replaced", async () => {
  const box = project();
  box.write("m/index.md", "# Gallery\n\n## Our pond\n\n![](pond.gif)\n\nTaken in May.\n");
  expect(await box.run(BATCH)).toMatchObject({ status: 2, stderr: expect.stringContaining("not replaced") });
});

test.each(["1. First", "1990) A year", "7."])("the description %s is text, and no list", async (description) => {
  const box = sandbox({ "p/a.json": { ...TINY, description } });
  await box.run(BATCH);
  const page = box.text("m/index.md");
  const compiled = String(await compile(page));
  expect([compiled.includes(`"${description}"`), compiled.includes('"ol"')]).toEqual([true, false]);
  box.write("m/index.md", page.replace(/(\d)\\/, "$1"));
  expect((await box.run(`${BATCH} --check`)).status).toBe(1);
});
