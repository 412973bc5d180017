import { expect, test } from "vitest";
import { loadPreset, render } from "../../dist/index.js";
import { sandbox } from "../support/index.js";

test("a built-in preset's lossy brings no warning for other formats", async () => {
  const box = sandbox();
  const warnings = async (overrides) =>
    (await render(await loadPreset("ripple-logo", { overrides }), { output: [box.path("a.png")], frame: 0 })).warnings;
  expect(await warnings({})).toEqual([]);
  expect(await warnings({ lossy: 9 })).toEqual([expect.stringContaining("GIF alone")]);
});
