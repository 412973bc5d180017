import { expect, test } from "vitest";
import { checkPreset, openAnimation } from "../../../dist/index.js";
import { differingPixels, longTest, makePng, rgbaFrames, sampled, sandbox } from "../../support/index.js";
import { BOAT, HORIZON, isFall, isSand, isSea, makeCoast, makeFall, makeForest } from "../../support/scenes.js";
import { bundledSource } from "../../support/stand-in/index.js";

const [WIDTH, HEIGHT] = [240, 160];
const [COAST, FALL, FOREST] = [makeCoast(), makeFall(), makeForest()];
const line = (...numbers) => [numbers.slice(0, 2), numbers.slice(2)];
const presetOf = (params, base = "lake-photo") => ({
  extends: base,
  width: WIDTH,
  params: { image: "a.png", ...params },
});

async function find(picture, params, base) {
  const { renderContextFor, resolveLayers, shownLevels } = await bundledSource();
  const preset = await checkPreset(presetOf(params, base), { cwd: sandbox({ "a.png": picture }).root });
  const warnings = new Set();
  const context = await renderContextFor(preset, {}, (message) => warnings.add(message), { derived: new Map() });
  const [{ motion }] = await resolveLayers(preset, context);
  const wet = (await shownLevels(motion.params, context)).map(Math.sign);
  const pixelsWhere = (holds) =>
    [...wet.keys()].filter((at) => holds(((at % WIDTH) + 0.5) / WIDTH, (Math.floor(at / WIDTH) + 0.5) / HEIGHT));
  const countWet = (pixels) => pixels.filter((at) => wet[at]).length;
  return {
    ...{ wet, warnings: [...warnings], horizon: motion.params.horizon },
    wetShare: (holds) => countWet(pixelsWhere(holds)) / pixelsWhere(holds).length,
    overlap: (holds) =>
      countWet(pixelsWhere(holds)) / (pixelsWhere(holds).length + countWet(pixelsWhere((x, y) => !holds(x, y)))),
  };
}

const inBoat = (x, y) => x > BOAT[0] && x < BOAT[2] && y > BOAT[1] && y < BOAT[3];

longTest("with no stroke it finds the sea and its horizon, and leaves the sky, the boat and the sand", async () => {
  const { overlap, wetShare, horizon, warnings } = await find(COAST, { mask: {} });
  expect(overlap(isSea)).toBeGreaterThan(0.95);
  expect(wetShare(inBoat), "the boat").toBeLessThan(0.05);
  expect(wetShare(isSand), "the sand").toBeLessThan(0.03);
  expect(
    wetShare((x, y) => Math.abs(x - 0.65) < 0.05 && y > 0.43 && y < 0.8),
    "the reflection",
  ).toBe(1);
  expect(horizon).toBeCloseTo(HORIZON, 1);
  expect(warnings).toEqual([]);
});

longTest("a horizon may tilt", async () => {
  const { wetShare } = await find(makeCoast(480, 320, 0.04), { mask: {} });
  const edge = (x) => HORIZON + 0.06 * (x - 0.5);
  expect(wetShare((x, y) => y < edge(x) - 0.01)).toBe(0);
  expect(wetShare((x, y) => y > edge(x) + 0.015 && y < 0.5)).toBeGreaterThan(0.98);
});

longTest("one stroke finds the sea, and one arrow a waterfall without the sky", async () => {
  expect((await find(COAST, { mask: { water: [line(0.45, 0.6, 0.8, 0.6)] } })).overlap(isSea)).toBeGreaterThan(0.95);
  const fall = await find(FALL, { mask: {}, arrows: [line(0.48, 0.3, 0.53, 0.9)] }, "flow");
  expect(fall.overlap(isFall)).toBeGreaterThan(0.9);
  expect(fall.warnings).toEqual([]);
});

longTest("a forest stays still, and the one warning names the picture and says how to add a stroke", async () => {
  const cwd = sandbox({ "a.png": FOREST }).root;
  const warnings = [];
  const preset = await checkPreset(presetOf({ mask: {} }), { cwd });
  const { drawRgba } = await openAnimation(preset, { onWarning: (message) => warnings.push(message) });
  expect(differingPixels(await drawRgba(0), await drawRgba(20))).toBe(0);
  expect(warnings).toEqual([expect.stringMatching(/no water was found in .*a\.png.*"water": \[\[\[/)]);
});

test.each(
  sampled([
    ["a land stroke alone", { land: [line(0.05, 0.9, 0.15, 0.9)] }, {}],
    [
      "the first land stroke beside a water stroke",
      { land: [line(0.05, 0.9, 0.15, 0.9)] },
      { method: "auto", water: [line(0.45, 0.6, 0.8, 0.6)] },
    ],
  ]),
)("%s changes the mask only near it", async (_, added, mask) => {
  const [before, after] = [await find(COAST, { mask }), await find(COAST, { mask: { ...mask, ...added } })];
  expect(after.wetShare((x, y) => x > 0.05 && x < 0.15 && Math.abs(y - 0.9) < 0.01)).toBe(0);
  const isFar = (at) => at % WIDTH > 0.45 * WIDTH || at < 0.5 * WIDTH * HEIGHT;
  expect([...before.wet.keys()].filter((at) => isFar(at) && before.wet[at] !== after.wet[at])).toEqual([]);
});

longTest("a water stroke adds what was missed, and keeps what was found", async () => {
  const { wetShare } = await find(COAST, { mask: { water: [line(0.85, 0.95, 0.98, 0.9)] } });
  expect(wetShare(isSand)).toBeGreaterThan(0.9);
  expect(wetShare(isSea)).toBeGreaterThan(0.95);
});

longTest("both kinds of stroke keep to the method `strokes`, unless the mask says otherwise", async () => {
  const mask = { water: [line(0.05, 0.8, 0.3, 0.8)], land: [line(0.1, 0.2, 0.9, 0.2)] };
  const [unstated, strokes, auto] = await Promise.all(
    [undefined, "strokes", "auto"].map((method) => find(COAST, { mask: { ...mask, method } })),
  );
  expect(differingPixels(unstated.wet, strokes.wet)).toBe(0);
  expect(auto.overlap(isSea)).toBeGreaterThan(strokes.overlap(isSea));
});

longTest("rain falls only on the water that was found", async () => {
  const cwd = sandbox({ "a.png": COAST }).root;
  const preset = { ...presetOf({ mask: {} }, "ripple-rain"), height: HEIGHT };
  const [first, second] = await rgbaFrames(preset, [10, 60], { cwd });
  const skyBytes = 4 * WIDTH * Math.floor(0.39 * HEIGHT);
  expect(differingPixels(first.subarray(0, skyBytes), second.subarray(0, skyBytes))).toBe(0);
  expect(differingPixels(first, second)).toBeGreaterThan(1000);
});

longTest("a batch finds the water of each photo, and says which has none", async () => {
  const box = sandbox({ "photos/coast.png": COAST, "photos/forest.png": FOREST });
  const { status, stderr } = await box.run(
    "batch lake-photo --image photos/*.png --set params.mask={} --size 96xauto --frames 3 --out-dir out",
  );
  expect(stderr.match(/warning: .*/g)).toEqual([
    expect.stringMatching(/forest: no water was found in photos.forest\.png/),
  ]);
  expect(status).toBe(0);
});

test("a doubt about the mask goes once a stroke has mended it", async () => {
  const lagoon = makePng(120, 80, (x, y) => [30, 170 + ((x * 7 + y * y) % 30), 190]);
  const warningsWith = async (land) => (await find(lagoon, { mask: { method: "auto", land } })).warnings;
  expect(await warningsWith([])).toEqual([expect.stringContaining("it is not certain")]);
  expect(await warningsWith([line(0.1, 0.1, 0.2, 0.1)])).toEqual([]);
});
