import { expect, test } from "vitest";
import { drag, isTinted, open } from "../../support/page.js";
import { makeCoast, makeForest } from "../../support/scenes.js";

const LAPTOP = { viewport: { width: 1280, height: 680 }, reducedMotion: "reduce" };
const [PIER, BAY] = [makeCoast(240, 160), makeCoast(200, 160)];
const SAVED = { extends: "builtin:sea", width: 120, params: { image: "pier.png", mask: { method: "model" } } };
const choose = (page, name, buffer, input = "#picture") =>
  page.locator(input).setInputFiles({ name, mimeType: "image/png", buffer });
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

test("the page asks before it leaves unsaved strokes, and another photo has its own file and no strokes", async () => {
  const { box, page, at, save, status } = await open({ "pier.png": PIER }, "pier.png", LAPTOP);
  const name = () => page.locator("#name").textContent();
  await page.getByLabel("Land", { exact: true }).check();
  await drag(page, await at(0.5, 0.6), await at(0.7, 0.6));
  await choose(page, "bay.png", BAY);
  await press(page, "Cancel");
  await expect.poll(status).toBe("Unsaved changes");
  expect([await name(), box.list()]).toEqual(["pier.json", ["pier.png"]]);
  await choose(page, "bay.png", BAY);
  await press(page, "Save first");
  await expect.poll(name).toBe("bay.json");
  await save();
  expect(await page.locator("#lines > *").count()).toBe(0);
  expect(["pier", "bay"].map((photo) => JSON.parse(box.text(`${photo}.json`)).params.mask.land?.length)).toEqual([
    1,
    undefined,
  ]);
  expect(await page.locator("#command").textContent()).toBe("water-fx render bay.json -o bay.mp4");
});

test("Save As writes another file, and a name that has been taken asks for one", async () => {
  const { box, page, status } = await open({ "pier.png": PIER }, "pier.png", LAPTOP);
  const field = page.getByLabel("New file name");
  box.write("pier.json", "mine");
  await field.fill("mended");
  await page.keyboard.press("Enter");
  await expect.poll(status).toBe("Saved");
  await press(page, "Save As");
  await field.fill("copy");
  await press(page, "Save");
  await expect.poll(() => page.locator("#name").textContent()).toBe("copy.json");
  expect([box.list(), box.text("pier.json")]).toEqual([["copy.json", "mended.json", "pier.json", "pier.png"], "mine"]);
  expect(await field.isHidden()).toBe(true);
});

test("a wrong value, a missing photo and a missing model each show the button that mends them", async () => {
  const files = { "renamed.png": PIER, "pier.json": { ...SAVED, params: { ...SAVED.params, waveSize: -3 } } };
  const { page, row, status } = await open(files, "pier.json", LAPTOP);
  expect(await row("params.waveSize").textContent()).toContain("found -3");
  await press(page, "Reset params.waveSize");
  await page.getByText("The picture pier.png is missing").waitFor();
  await choose(page, "renamed.png", PIER, "#found");
  await page.getByText("This preset needs the model").waitFor();
  expect([await status(), await page.locator("#download").isVisible()]).toEqual(["1 error", true]);
});

test("an export that ends after a reload has a link, until the preset changes", async () => {
  const { page, type } = await open({ "a.json": { effect: "fluid", frames: 1500 } }, "a.json", LAPTOP);
  await page.getByLabel("Format").selectOption("gif");
  await press(page, "Export");
  await page.locator("#export-progress").waitFor();
  await page.reload();
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("link").click()]);
  expect(download.suggestedFilename()).toBe("a.gif");
  await type("params.speed", "3");
  await page.getByRole("link").waitFor({ state: "hidden" });
  expect(await page.locator("#export-messages").textContent()).toBe("");
});

test("Ctrl-Z in a field undoes typing, Space after a click pauses, and + and - zoom", async () => {
  const { page, at, row } = await open({ "a.json": { effect: "ripple", params: { splashes: [] } } }, "a.json", LAPTOP);
  const drops = () => page.locator("#handles button").count();
  for (const x of [0.2, 0.5, 0.8]) await page.mouse.click(...(await at(x, 0.5)));
  await page.getByLabel("Size limit").pressSequentially("-");
  expect(await page.getByLabel("Size limit").inputValue()).toBe("-");
  await page.keyboard.press("Control+z");
  expect([await page.getByLabel("Size limit").inputValue(), await drops()]).toEqual(["", 3]);
  await press(page, "Undo");
  await expect.poll(drops).toBe(2);
  await page.keyboard.press("Space");
  expect([await page.locator("#play").textContent(), await drops()]).toEqual(["Pause", 2]);
  await page.getByLabel("Adjust").click();
  await page.keyboard.press("Space");
  expect(await page.locator("#play").textContent()).toBe("Play");
  const widths = [];
  for (const key of "+-") {
    await page.keyboard.press(key);
    widths.push((await page.locator("#stage").boundingBox()).width);
  }
  expect(widths[0]).toBeCloseTo(2 * widths[1], -2);
  expect(await row("params.dampingShift").locator(".lil-name").textContent()).toBe("Damping");
});

test("a click in Heartquake's sky adds no drop", async () => {
  const { page, at, status } = await open(
    { "a.json": { effect: "heartquake", params: { splashes: [] } } },
    "a.json",
    LAPTOP,
  );
  await page.mouse.click(...(await at(0.5, 0.1)));
  await page.getByText("no drop was added").waitFor();
  expect(await status()).toBe("Saved");
  await page.mouse.click(...(await at(0.5, 0.8)));
  await expect.poll(status).toBe("Unsaved changes");
});

test("a warning names the page's tools, and stays away once it is dismissed", async () => {
  const { page, type, status } = await open({ "a.png": makeForest(240, 160) }, "a.png", LAPTOP);
  await page.getByText(/no water was found.*with Water/).waitFor();
  await press(page, "Dismiss");
  await type("params.speed", "2");
  await expect.poll(status).toBe("Unsaved changes");
  expect([await page.locator("#messages").textContent(), await isTinted(page, 0.5, 0.5)]).toEqual(["", false]);
});

test("a figure plays, says that it cannot be edited, and follows its file", async () => {
  const figure = (count) => ({ effect: "fluid", width: 40, height: 20, gap: 0, panels: Array(count).fill({}) });
  const { page, box } = await open({ "a.json": figure(2) });
  const width = () => page.locator("#frame").evaluate((canvas) => canvas.width);
  await expect.poll(width).toBe(80);
  await expect.poll(() => page.locator("#messages").textContent()).toContain("This is a figure");
  box.write("a.json", figure(3));
  await expect.poll(width).toBe(120);
});
