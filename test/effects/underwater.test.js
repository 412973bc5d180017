import { expect, test } from "vitest";
import { makePng, play, sandbox } from "../support/index.js";

// Each pixel's grey is its column, and at frame 0 with this period the top rows are not shifted while row 1 is, by -3.
const row = async (edges, width = 10) => {
  const box = sandbox({ "a.png": makePng(width, 4, (x) => x) });
  const params = { image: "a.png", mode: "horizontal", amplitudeX: -3, periodY: 4, edges };
  return [
    ...(
      await play({ effect: "underwater", width: 10, height: 4, frames: 1, palette: "grey", params }, box.root)
    ).indices[0].subarray(10, 15),
  ];
};

test("edges wrap, clamp, mirror, or come from a wider picture", async () => {
  expect(await row("wrap")).toEqual([7, 8, 9, 0, 1]);
  expect(await row("clamp")).toEqual([0, 0, 0, 0, 1]);
  expect(await row("mirror")).toEqual([2, 1, 0, 0, 1]);
  expect(await row("overscan", 16)).toEqual([0, 1, 2, 3, 4]);
});

test.each([
  ["water", [115, 90, 75]],
  ["slime", [41, 56, 44]],
  ["lava", [190, 88, 41]],
  ["black", [50, 50, 50]],
  [{ colour: [0, 0, 200], amount: 0.25 }, [75, 75, 125]],
])("the tint %j blends the palette", async (tint, expected) => {
  expect(
    (await play({ effect: "underwater", frames: 1, palette: "grey", params: { image: "builtin:checker", tint } }))
      .palette[100],
  ).toEqual(expected);
});
