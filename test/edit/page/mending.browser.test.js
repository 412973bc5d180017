import { once } from "node:events";
import { createReadStream } from "node:fs";
import { createServer } from "node:http";
import sharp from "sharp";
import { expect, onTestFinished, test } from "vitest";
import { checkModel } from "../../../dist/index.js";
import { rgbaFrames } from "../../support/index.js";
import { drag, isTinted, open } from "../../support/page.js";
import { makeCoast, makeForest } from "../../support/scenes.js";

const [pixels] = await rgbaFrames({ extends: "sea", width: 600, height: 400, params: { strength: 0 } }, [0]);
const BEACH = await sharp(pixels, { raw: { width: 600, height: 400, channels: 4 } })
  .png()
  .toBuffer();
const LAPTOP = { viewport: { width: 1280, height: 680 }, reducedMotion: "reduce" };
const WITH_MODEL = {};
const SLOWLY = { timeout: 90_000 };
const seaOf = (mask, more) => ({
  "a.png": makeCoast(240, 160),
  "a.json": { extends: "builtin:sea", coordinates: "picture", params: { image: "a.png", mask }, ...more },
});
const paramsIn = (box, name = "a.json") => JSON.parse(box.text(name)).params;

test("the exact brush has a cursor of its size, and a later stroke lies over an earlier one", async () => {
  const { box, page, at, save } = await open(seaOf({}), "a.json", LAPTOP);
  await page.getByLabel("Land", { exact: true }).check();
  await page.getByLabel("Exact").check();
  await page.mouse.move(...(await at(0.6, 0.6)));
  for (const key of "]]]]][") await page.keyboard.press(key);
  const width = Number(await page.locator("#brush").inputValue());
  expect([width > 12, (await page.locator("#cursor").boundingBox()).width]).toEqual([true, width]);
  await drag(page, await at(0.5, 0.6), await at(0.7, 0.6));
  await page.getByLabel("Water", { exact: true }).check();
  await drag(page, await at(0.6, 0.55), await at(0.6, 0.65));
  const tints = () => Promise.all([0.45, 0.52, 0.6].map((x) => isTinted(page, x, 0.6)));
  await expect.poll(tints).toEqual([true, false, true]);
  expect(await page.locator("#shoreline-light").getAttribute("d")).toMatch(/^M/);
  await save();
  expect(paramsIn(box).mask).toMatchObject({
    method: "auto",
    land: [{ exact: true, order: 1 }],
    water: [{ exact: true, order: 2 }],
  });
});

test("a stroke keeps the mask's method, and says when it replaces a polygon", async () => {
  const both = await open(
    seaOf({ water: [[[0.5, 0.6]]], land: [[[0.5, 0.1]]] }, { extends: "lake-photo" }),
    "a.json",
    LAPTOP,
  );
  await both.page.getByLabel("Adjust").check();
  await both.page.getByLabel("Stroke of land 0").press("Delete");
  await both.save();
  expect(paramsIn(both.box).mask).toMatchObject({ method: "strokes", land: [] });
  const { page, at } = await open(
    seaOf([
      [0, 0.5],
      [1, 0.5],
      [1, 1],
    ]),
    "a.json",
    LAPTOP,
  );
  await page.mouse.click(...(await at(0.5, 0.6)));
  await expect
    .poll(() => page.locator("#messages").textContent())
    .toContain('had a polygon, and now has a mask by the method "auto"');
});

test("all fits a laptop, a warning stands by the picture, and Surf says why it does nothing", async () => {
  const { page, row } = await open({ "a.png": makeForest() }, "a.png", LAPTOP);
  const warning = page.getByText("no water was found");
  const [{ x, y }, view] = [await warning.boundingBox(), await page.locator("#view").boundingBox()];
  expect([x < view.x + view.width, y < view.y + view.height]).toEqual([true, true]);
  for (const part of await page.locator("#toolbar, #export button.primary, #command, #starts button").all()) {
    const box = await part.boundingBox();
    expect([box.x + box.width <= 1280, box.y + box.height <= 680]).toEqual([true, true]);
  }
  expect(await page.locator("button.primary").allTextContents()).toEqual(["Export"]);
  expect(await row("params.surf").textContent()).toContain("because there is no shore");
  const labels = await page.locator(":is(button, label, .lil-name):visible").allInnerTexts();
  const words = labels.map((label) => label.trim().toLowerCase()).filter((label) => /\w/.test(label));
  expect(words.filter((word, at) => words.indexOf(word) !== at)).toEqual([]);
});

test.each([
  ["a warning", "#messages p:visible"],
  ["the command", "#command"],
])("%s stays selected while the preset changes", async (_, selector) => {
  const files = { "a.png": makeForest(), "a.json": { extends: "builtin:sea", params: { image: "a.png", mask: {} } } };
  const { box, page, value } = await open(files, "a.json", LAPTOP);
  await page.getByText("no water was found").waitFor();
  const selected = () => page.evaluate(() => getSelection().toString());
  await page.locator(selector).first().selectText();
  const before = await selected();
  box.write("a.json", { ...files["a.json"], frames: 77 });
  await expect.poll(() => value("frames")).toBe("77");
  expect([before.length > 20, await selected()]).toEqual([true, before]);
});

test("a photo opens as `init` would write it, and another kind of water keeps the strokes", async () => {
  const { box, page, at, save } = await open({ "bay.png": BEACH }, "bay.png", LAPTOP, WITH_MODEL);
  await save();
  box.spawn("init bay.png written.json");
  expect(box.text("bay.json")).toBe(box.text("written.json"));
  await page.getByLabel("Land", { exact: true }).check();
  await drag(page, await at(0.2, 0.5), await at(0.25, 0.5));
  await page.getByRole("button", { name: "River or fall" }).click();
  await page.getByLabel("Flow", { exact: true }).waitFor();
  await save();
  expect(paramsIn(box, "bay.json")).toMatchObject({
    mask: { method: "model", land: [expect.any(Array)] },
    arrows: expect.any(Array),
  });
  await page.getByRole("button", { name: "Sea with waves" }).click();
  await page.getByLabel("Shore", { exact: true }).waitFor();
  await save();
  const { mask, ...rest } = paramsIn(box, "bay.json");
  expect(mask.land.length).toBe(1);
  expect(paramsIn(box, "written.json")).toMatchObject(rest);
});

test("one button has the server download the model, and a failure can be tried again", async () => {
  const { path } = await checkModel();
  let requests = 0;
  const server = createServer((_, response) =>
    requests++ ? createReadStream(path).pipe(response) : response.writeHead(403).end(),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  const env = {
    WATER_FX_MODEL: "model",
    HF_ENDPOINT: `http://127.0.0.1:${server.address().port}`,
    no_proxy: "127.0.0.1",
  };
  const { page, row, url } = await open({ "bay.png": BEACH }, "bay.png", LAPTOP, env);
  const post = { method: "POST", body: '{"download":"model"}', headers: { origin: new URL(url).origin } };
  expect([(await fetch(new URL("/command", url), post)).status, requests]).toEqual([403, 0]);
  const button = page.getByRole("button", { name: "Download the model (88 MB)" });
  await button.click();
  await page.getByText("the server answered 403").waitFor();
  await button.click();
  await expect.poll(() => row("params.mask.method").locator(".lil-display").textContent(), SLOWLY).toBe("model");
  expect(await page.locator("#model").isHidden()).toBe(true);
});
