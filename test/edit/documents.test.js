import { renameSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { decodeGif } from "../support/decode.js";
import { clientOf } from "../support/editor.js";
import { longTest, sampled, sandbox } from "../support/index.js";
import { makeShot } from "../support/scenes.js";
import { standInEditor } from "../support/stand-in/index.js";

const [WIDTH, HEIGHT] = [240, 160];
const shot = (kind, variant, isWater) => makeShot(kind, variant, WIDTH, HEIGHT, isWater);
const row = (y, from = 0.1, to = 0.9) => [
  [from, y],
  [to, y],
];
const brush = (points, width = 120) => ({ points, width, exact: true, order: 1 });

async function open(files, name, { withModel = true, small = true } = {}) {
  const box = files.root ? files : sandbox(files);
  const openEditor = await standInEditor();
  if (!withModel) vi.stubEnv("WATER_FX_MODEL", box.path("no-model"));
  const { url } = await openEditor(box.path(name));
  const page = clientOf(url);
  if (small)
    await page.send({
      changes: Object.entries({ width: WIDTH, height: HEIGHT, frames: 12 }).map(([key, value]) => ({
        path: [key],
        value,
      })),
    });
  const exported = async () => {
    await page.send({ export: { format: "gif", size: "", maxSize: "" } });
    await expect.poll(async () => (await page.state()).export.stage, { timeout: 60_000 }).toBe("done");
    const response = await fetch(`${url}export/${(await page.state()).export.id}`);
    return decodeGif(Buffer.from(await response.arrayBuffer())).frames;
  };
  return { box, ...page, exported, saved: (file) => JSON.parse(box.text(file)) };
}

/** For a box of shares of the picture: the share of its pixels that are tinted, and that move in the export. */
async function measure({ state, exported }) {
  const tinted = (await state()).overlay.water?.runs.flatMap(([level, length]) => Array(length).fill(Math.sign(level)));
  const frames = await exported();
  const moves = (pixel) =>
    frames.some((frame) => [0, 1, 2].some((channel) => frame[3 * pixel + channel] !== frames[0][3 * pixel + channel]));
  const pixels = [...Array(WIDTH * HEIGHT).keys()];
  expect(
    pixels.filter((pixel) => tinted && !tinted[pixel] && moves(pixel)),
    "what is not tinted stays still",
  ).toEqual([]);
  return (left, top, right, bottom) => {
    const inside = pixels.filter((pixel) => {
      const [x, y] = [(pixel % WIDTH) / WIDTH, pixel / WIDTH / HEIGHT];
      return x >= left && x < right && y >= top && y < bottom;
    });
    const shareOf = (is) => Math.round((10 * inside.filter(is).length) / inside.length) / 10;
    return { tinted: shareOf((pixel) => tinted?.[pixel]), moving: shareOf(moves) };
  };
}

const [ALL, NONE] = [
  { tinted: 1, moving: 1 },
  { tinted: 0, moving: 0 },
];

longTest(
  "another photo is another document, which needs unsaved work to be saved or discarded, and takes no old stroke",
  async () => {
    const [pier, bay] = [shot("waves"), shot("still", 1)];
    const page = await open({ "pier.png": pier }, "pier.png");
    await page.draw("land", row(0.8));
    expect(await page.drop("bay.png", bay)).toBe(400);
    await page.send({ save: true });
    const mended = page.box.text("pier.json");
    expect(await page.drop("bay.png", bay)).toBe(200);
    expect(await page.send({ changes: [{ path: ["seed"], value: 2 }] }, 1)).toBe(400);
    await page.send({ save: true });
    expect(page.saved("bay.json")).toMatchObject({ params: { image: "bay.png" }, output: "bay.mp4" });
    expect([page.saved("bay.json").params.mask, page.box.text("pier.json")]).toEqual([{ method: "model" }, mended]);
    await page.drop("pier.png", pier);
    expect(await page.state()).toMatchObject({
      unsaved: false,
      canUndo: false,
      values: { params: { mask: { land: [row(0.8)] } } },
    });
    expect(page.box.list()).toEqual(["bay.json", "bay.png", "pier.json", "pier.png"]);
  },
);

longTest("another picture for an ordinary preset is an edit, which says that it removes the strokes", async () => {
  const params = { image: "a.png", mask: { water: [[[9, 9]]] }, dampingShift: 6 };
  const page = await open({ "a.png": shot(), "rain.json": { effect: "ripple", params } }, "rain.json");
  await page.drop("b.png", shot("still"));
  expect(await page.state()).toMatchObject({
    document: 1,
    notice: expect.stringContaining("has been removed"),
    values: { params: { image: "b.png", mask: { water: [] }, dampingShift: 6 } },
  });
});

longTest(
  "another kind and back gives the same text, with the strokes that were drawn meanwhile, and Save says what it leaves out",
  async () => {
    const text = `{
  "extends": "builtin:river", "coordinates": "picture", "width": 60,
  "params": {
    "image": "a.png",
    // Mine.
    "arrows": [[[0.1, 0.8], [0.9, 0.8]]],
    "mask": { "method": "model" }
  },
  "keyframes": { "speed": [{ "frame": 0, "value": 1 } /* slow */] }
}`;
    const page = await open({ "a.png": shot("running"), "a.json": text }, "a.json", { small: false });
    for (const start of ["builtin:sea", "builtin:lake-photo"]) await page.send({ start });
    expect((await page.state()).losses).toEqual([
      expect.stringMatching(/leave out your keyframes, arrows.*River or fall/),
    ]);
    await page.send({ save: true });
    await page.send({ start: "builtin:river" });
    expect((await page.state()).losses).toEqual([]);
    await page.send({ save: true });
    expect(page.box.text("a.json")).toBe(text);
    await page.send({ start: "builtin:sea" });
    await page.draw("land", row(0.6));
    await page.send({ start: "builtin:river" });
    await page.send({ save: true });
    expect(page.box.text("a.json")).toMatch(/\/\/ Mine.*"land": \[\[\[0.1, 0.6.*slow/s);
  },
);

longTest("a fall is part of the one mask: it is tinted and moves, shows no stroke, and Land stills it", async () => {
  const photo = shot("waves", 0, (x, y) => y > 0.6 || (x > 0.4 && x < 0.62 && y > 0.1 && "fall"));
  const page = await open({ "a.png": photo }, "a.png");
  const { values } = await page.state();
  expect([values.post.length, values.params.mask.land]).toEqual([1, []]);
  expect((await measure(page))(0.46, 0.2, 0.56, 0.5)).toEqual(ALL);
  await page.draw("land", brush(row(0.3, 0.3, 0.7)));
  const after = await measure(page);
  expect([after(0.46, 0.25, 0.56, 0.35), after(0.46, 0.45, 0.56, 0.55)]).toEqual([NONE, ALL]);
  await page.send({ start: "builtin:lake-photo" });
  expect((await measure(page))(0.46, 0.25, 0.56, 0.35)).toEqual(NONE);
});

test.each(sampled(["still", "waves", "running"]))(
  "in %s water, what is painted above the horizon moves",
  async (kind) => {
    const page = await open({ "a.png": shot(kind) }, "a.png");
    await page.draw("water", brush(row(0.25), 90));
    const at = await measure(page);
    expect([at(0.2, 0.22, 0.8, 0.28), at(0.2, 0.38, 0.8, 0.45)]).toEqual([
      { tinted: 1, moving: expect.closeTo(1, 0.3) },
      NONE,
    ]);
  },
);

test.each(sampled(["builtin:lake", "builtin:ripple-rain", "builtin:underwater"]))(
  "%s adds water to a dry photo, and is still its sidecar",
  async (start) => {
    const page = await open({ "a.png": shot("none") }, "a.png");
    await page.send({ save: true });
    const first = page.box.text("a.json");
    await page.send({ start });
    expect((await measure(page))(0, 0.7, 1, 1).moving).toBeGreaterThan(0.5);
    await page.send({ save: true });
    expect((await page.box.run("render a.png --frame 0 -o b.png")).stderr).toContain("using its saved preset");
    await page.send({ start: "builtin:sea" });
    await page.send({ save: true });
    expect(page.box.text("a.json")).toBe(first);
  },
);

longTest(
  "an arrow replaces the chosen ones on its own water alone, after a restart too, and keeps the user's",
  async () => {
    const first = await open({ "a.png": shot("running", 0, (_, y) => y > 0.7 || y < 0.3) }, "a.png");
    await first.send({ save: true });
    const page = await open(first.box, "a.png");
    const arrows = async () => (await page.state()).values.params.arrows;
    const upper = (await arrows()).filter(([[, y]]) => y < 0.5);
    expect([upper.length > 0, upper.length < (await arrows()).length]).toEqual([true, true]);
    for (const arrow of [row(0.75, 0.95, 0.85), row(0.9, 0.3, 0.1)])
      await page.set("params.arrows", [...(await arrows()), arrow]);
    expect(await arrows()).toEqual([...upper, row(0.75, 0.95, 0.85), row(0.9, 0.3, 0.1)]);
  },
);

const SAVED = {
  extends: "builtin:sea",
  width: 60,
  params: { image: "a.png", mask: { method: "model", land: [[[0.9, 0.9]]] } },
};

test.each([
  ["a wrong value", { ...SAVED, params: { ...SAVED.params, waveSize: -3 } }, true, { key: "params.waveSize" }],
  ["no model", SAVED, false, { message: expect.stringContaining("Download the model") }],
])("with %s it has its controls and the error", async (_, preset, withModel, problem) => {
  const page = await open({ "a.png": shot(), "a.json": preset }, "a.png", { withModel, small: false });
  const { effect, controls, problems, starts } = await page.state();
  expect([effect, controls[0].children.length, starts.length, problems]).toMatchObject(["sea", 4, 6, [problem]]);
});

test("a missing photo is found again under another name, and keeps its strokes", async () => {
  const page = await open({ "b.png": shot(), "a.json": SAVED }, "a.json", { small: false });
  expect((await page.state()).missingPicture).toBe("a.png");
  await page.drop("b.png", shot(), "missing");
  expect(await page.state()).toMatchObject({
    problems: [],
    values: { params: { image: "b.png", mask: { land: [[[0.9, 0.9]]] } } },
  });
});

longTest("a name that has been taken needs Save As, and a file that was renamed is written again", async () => {
  const page = await open({ "a.png": shot() }, "a.png");
  page.box.write("a.json", "mine");
  expect(await page.send({ save: true })).toBe(400);
  expect((await page.state()).isNameTaken).toBe(true);
  await page.send({ save: true, name: "b" });
  expect([page.box.text("a.json"), page.saved("b.json").output]).toEqual(["mine", "b.mp4"]);
  renameSync(page.box.path("b.json"), page.box.path("c.json"));
  await expect.poll(async () => (await page.state()).unsaved, { timeout: 60_000 }).toBe(true);
  await page.send({ save: true });
  expect(page.box.text("b.json")).toBe(page.box.text("c.json"));
});

longTest("an export is current through a save, and until the preset or its picture changes", async () => {
  const page = await open({ "a.png": shot() }, "a.png");
  const isCurrent = async () => (await page.state()).export.isCurrent;
  await page.exported();
  await page.send({ save: true });
  expect(await isCurrent()).toBe(true);
  await page.set("seed", 5);
  expect(await isCurrent()).toBe(false);
  await page.send({ history: "undo" });
  expect(await isCurrent()).toBe(true);
  page.box.write("a.png", shot("waves", 1));
  await expect.poll(isCurrent, { timeout: 60_000 }).toBe(false);
});
