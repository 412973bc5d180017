import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { decodeGif, psnr, withoutAlpha } from "../../support/decode.js";
import { makePng } from "../../support/index.js";
import { open } from "../../support/page.js";
import { makeCoast } from "../../support/scenes.js";

const STILL = { reducedMotion: "reduce" };
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const textOf = (page, selector) => () => page.locator(selector).textContent();
const choose = (page, name, buffer) => page.locator("#picture").setInputFiles({ name, mimeType: "image/png", buffer });
const shownFrame = (page) =>
  page
    .locator("#frame")
    .evaluate((canvas) => [...canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data]);
const sidecarOf = (image, params) => ({
  extends: "builtin:sea",
  width: 90,
  sidecar: true,
  params: { image, ...params },
});

async function exported(page) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Export")]);
  return readFileSync(await download.path());
}

test("hand edits of other keys are kept through undo, and a real conflict shows both values", async () => {
  const { page, box, type, value, save } = await open({ "a.json": { effect: "fluid" } });
  await type("params.intensity", "2");
  box.write("a.json", { effect: "fluid", params: { speed: 3 } });
  await expect.poll(() => value("params.speed")).toBe("3");
  await save();
  expect(JSON.parse(box.text("a.json")).params).toEqual({ speed: 3, intensity: 2 });
  await press(page, "Undo");
  await save();
  expect(JSON.parse(box.text("a.json")).params).toEqual({ speed: 3 });
  await type("params.speed", "4");
  await expect.poll(textOf(page, "#status")).toBe("Unsaved changes");
  box.write("a.json", { effect: "fluid", params: { speed: 5 } });
  await expect.poll(textOf(page, "#conflict-text")).toBe("params.speed is 4 here, and 5 in the file.");
});

test("undo takes only the page's drop, after others have been changed by hand", async () => {
  const { page, box, at, save } = await open({ "a.json": { effect: "ripple" } }, "a.json", STILL);
  await page.mouse.click(...(await at(0.8, 0.5)));
  await save();
  const preset = JSON.parse(box.text("a.json"));
  const [rain, drop, added] = preset.params.splashes;
  const edited = [rain, { ...drop, x: 7 }, added, { type: "rain", rate: 9 }];
  box.write("a.json", { ...preset, params: { splashes: edited } });
  await page.locator('[data-key="params.splashes[3].rate"]').waitFor({ state: "attached" });
  await press(page, "Undo");
  await save();
  expect(JSON.parse(box.text("a.json")).params.splashes).toEqual(edited.toSpliced(2, 1));
});

test("an export at twice the size is the scene that was shown, and its command gives the same file", async () => {
  const { page, box, at, save } = await open(
    { "a.json": { effect: "heartquake", frames: 12, params: { splashes: [] } } },
    "a.json",
    STILL,
  );
  await page.mouse.click(...(await at(0.85, 0.8)));
  await save();
  await page.locator("#scrub").fill("11");
  await expect.poll(textOf(page, "#counter")).toBe("frame 11 of 12");
  const shown = withoutAlpha(await shownFrame(page));
  await page.getByLabel("Format").selectOption("gif");
  await page.locator("#size").fill("640x400");
  const bytes = await exported(page);
  const frames = decodeGif(bytes, 4).frames.map((rgb) =>
    shown.map((_, at) => rgb[3 * (1280 * Math.floor(at / 960) + 2 * (Math.floor(at / 3) % 320)) + (at % 3)]),
  );
  expect(psnr(frames[11], shown)).toBeGreaterThan(psnr(frames[0], shown) + 6);
  const command = await page.locator("#command").textContent();
  expect(command).toBe("water-fx render a.json --size 640x400 --design 320x200 -o a.gif");
  await box.run(command.replace("water-fx ", ""));
  expect(box.read("a.gif")).toEqual(bytes);
  await page.getByLabel("Format").selectOption("mp4");
  await page.getByRole("link").waitFor({ state: "hidden" });
});

test("during an export, another photo is a question, and a change gets a note", async () => {
  const preset = { ...sidecarOf("a.png"), width: 400, frames: 400 };
  const { page, type } = await open({ "a.png": makeCoast(240, 160), "a.json": preset }, "a.png", STILL);
  await page.getByLabel("Format").selectOption("gif");
  const file = exported(page);
  await page.locator("#export-progress").waitFor();
  await choose(page, "b.png", makeCoast(200, 160));
  await expect.poll(textOf(page, "#leaving-text")).toContain("The export has not ended");
  await page.locator("#leaving").getByRole("button", { name: "Cancel" }).click();
  await type("params.strength", "2");
  await file;
  await expect.poll(textOf(page, "#export-messages")).toContain("as it was when the export began");
});

test("the page says what a name will mean before Save", async () => {
  const coast = makeCoast(240, 160);
  const files = {
    "bay.png": coast,
    "bay.json": sidecarOf("bay.png"),
    "bay.jpg": makeCoast(200, 160),
    "pier.png": coast,
  };
  const { page } = await open(files, "bay.jpg", STILL);
  await expect.poll(textOf(page, "#messages")).toMatch(/bay-2.json will not stand for bay.jpg .* rename bay.jpg/);
  await press(page, "Save As");
  await page.getByLabel("New file name").fill("pier");
  await expect
    .poll(textOf(page, "#messages"))
    .toMatch(/the name that a preset for pier.png needs.*A batch of this folder/);
});

test("a photo whose preset has an error is shown with it, and the refusal to save goes when it is mended", async () => {
  const red = makePng(20, 20, () => [255, 0, 0]);
  const files = {
    "a.png": makeCoast(240, 160),
    "a.json": sidecarOf("a.png"),
    "b.png": red,
    "b.json": sidecarOf("b.png", { speed: "x" }),
  };
  const { page, box, at } = await open(files, "a.png", STILL);
  await at(0, 0);
  await choose(page, "b.png", red);
  await expect
    .poll(() => page.locator("#frame").evaluate((canvas) => [...canvas.getContext("2d").getImageData(9, 9, 1, 1).data]))
    .toEqual([255, 0, 0, 255]);
  await expect.poll(textOf(page, "#status")).toBe("1 error");
  await press(page, "Save");
  await expect.poll(textOf(page, "#status")).toBe("mend the errors first");
  box.write("b.json", sidecarOf("b.png"));
  await expect.poll(textOf(page, "#status"), { timeout: 8000 }).toBe("Saved");
});

test("rain on a portrait keeps its shape", async () => {
  const { extends: base, sidecar, params } = sidecarOf("a.png");
  const { page } = await open(
    { "a.png": makeCoast(80, 160), "a.json": { extends: base, sidecar, frames: 2, params } },
    "a.png",
    STILL,
  );
  await press(page, "Add rain");
  await page.locator('[data-key="params.dampingShift"]').waitFor();
  await page.waitForFunction(() => document.getElementById("status").textContent === "Unsaved changes");
  await expect
    .poll(() => page.evaluate(async () => (await (await fetch("state")).json()).playback.output))
    .toEqual([800, 1600]);
});

test("Ctrl-Z stays in its field", async () => {
  const { page, row, value, save } = await open({ "a.json": { effect: "ripple" } }, "a.json", STILL);
  await row("params.dampingShift").locator("input[type=text]").selectText();
  await page.keyboard.type("7\n");
  await save();
  await page.locator("#max-size").click();
  await page.keyboard.type("2MB");
  for (const _ of "zzzzz") await page.keyboard.press("Control+z");
  expect([await page.locator("#max-size").inputValue(), await value("params.dampingShift")]).toEqual(["", "7"]);
});

test("a changed built-in has the command of its new name, and the camera shows and takes a position", async () => {
  const { page, box, type, value } = await open({}, "terrain", STILL);
  await expect.poll(() => value("params.camera.position")).toMatch(/^\[4796, -\d+, \d+\]$/);
  await page.getByText("More of terrain").click();
  await page.getByText("camera", { exact: true }).click();
  await type("params.camera.position", "1000, -3000, 9000");
  await expect.poll(textOf(page, "#command")).toBe("water-fx render my-terrain.json -o my-terrain.mp4");
  await page.getByLabel("New file name").fill("isle");
  await expect.poll(textOf(page, "#command")).toBe("water-fx render isle.json -o isle.mp4");
  await press(page, "Save");
  await expect.poll(textOf(page, "#status")).toBe("Saved");
  expect(JSON.parse(box.text("isle.json")).params.camera).toEqual({ position: [1000, -3000, 9000] });
});

test.each([
  [700, 520],
  [900, 600],
])("in a window of %dx%d the picture has room, and a long message leaves its button", async (width, height) => {
  const { page, at } = await open({ "a.png": makeCoast(240, 160) }, "a.png", { ...STILL, viewport: { width, height } });
  await at(0, 0);
  expect((await page.locator("#stage").boundingBox()).height).toBeGreaterThan(200);
  await page.locator("#download").click();
  await expect.poll(textOf(page, "#model-text")).toContain("HF_HUB_OFFLINE");
  const [button, main] = [await page.locator("#download").boundingBox(), await page.locator("main").boundingBox()];
  expect(button.x + button.width).toBeLessThanOrEqual(main.x + main.width);
});
