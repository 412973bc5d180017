import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { makePhoto, makePng } from "../../support/index.js";
import { drag, isTinted, open } from "../../support/page.js";

/** A pale waterfall between dark rocks. */
const FALL = makePng(240, 160, (x, y) =>
  x > 90 && x < 150 ? [200, 220, 230 + ((x * y) % 20)] : [50, 40 + (y % 9), 30],
);
const LAKE = { effect: "lake", coordinates: "picture", frames: 20, params: { image: "builtin:checker", horizon: 0.5 } };
const paramsIn = (box, name = "a.json") => JSON.parse(box.text(name)).params;

test("a photo becomes a flowing file, which is the one that the command shown gives", async () => {
  const { box, page, at, save } = await open({ "fall.png": FALL }, "fall.png");
  await page.getByRole("button", { name: "River or fall" }).click();
  await page.getByLabel("Flow", { exact: true }).check();
  await drag(page, await at(0.5, 0.1), await at(0.5, 0.9));
  await page.getByLabel("Land", { exact: true }).check();
  await drag(page, await at(0.1, 0.2), await at(0.2, 0.8));
  await expect
    .poll(async () => [await isTinted(page, 0.4, 0.5), await isTinted(page, 0.8, 0.5)])
    .toEqual([true, false]);
  await save();
  const near = (...points) => points.map((point) => point.map((share) => expect.closeTo(share, 2)));
  expect(paramsIn(box, "fall.json")).toEqual({
    image: "fall.png",
    arrows: [near([0.5, 0.1], [0.5, 0.9])],
    mask: { method: "auto", water: [], land: [near([0.1, 0.2], [0.2, 0.8])] },
  });

  await page.getByLabel("Format").selectOption("gif");
  await page.locator("#size").fill("120xauto");
  await page.getByLabel("Size limit").fill("60KB");
  const download = page.waitForEvent("download", { timeout: 120_000 });
  await page.getByRole("button", { name: "Export" }).click();
  const exported = readFileSync(await (await download).path());
  box.spawn((await page.locator("#command").textContent()).replace("water-fx ", ""));
  expect(exported.length).toBeLessThanOrEqual(60_000);
  expect(exported.equals(box.read("fall.gif"))).toBe(true);
});

test("an export can be cancelled", async () => {
  const { page } = await open({ "a.json": { effect: "terrain", frames: 100_000 } });
  await page.getByRole("button", { name: "Export" }).click();
  await page.getByRole("button", { name: "Cancel" }).click();
  await expect.poll(() => page.locator("#export-messages").textContent()).toBe("Cancelled.");
});

test("twenty quick clicks along the horizon stay in order however slow the server, and a click on a side inserts", async () => {
  const { box, page, at, save } = await open({ "a.json": { ...LAKE, width: 1600, height: 1000 } });
  let delayed = 0;
  await page.route(/command/, async (route) => {
    await new Promise((resolve) => setTimeout(resolve, [300, 20, 120][delayed++ % 3]));
    await route.continue();
  });
  await page.getByLabel("Polygon").check();
  const shore = Array.from({ length: 20 }, (_, index) => [0.04 + index * 0.048, index % 2 ? 0.5 : 0.58]);
  const [left, top] = await at(0, 0);
  const [right, bottom] = await at(1, 1);
  for (const [x, y] of [...shore, [0.064, 0.54]])
    await page.mouse.click(left + x * (right - left), top + y * (bottom - top));
  await save();
  expect(paramsIn(box).mask).toEqual(
    shore.toSpliced(1, 0, [0.064, 0.54]).map((corner) => corner.map((share) => expect.closeTo(share, 2))),
  );
  expect(paramsIn(box).horizon).toBe(0.5);
  expect(delayed, "commands that were delayed").toBeGreaterThan(0);
});

test("undo and redo cover typing, a drag and strokes, and a stroke made at once after an undo builds on it", async () => {
  const { box, page, at, type, value, status, save } = await open({ "a.json": LAKE });
  await type("params.speed", "3");
  await drag(page, await at(0.5, 0.5), await at(0.5, 0.7));
  await page.keyboard.press("Control+z");
  await expect.poll(async () => [await value("params.horizon"), await value("params.speed")]).toEqual(["0.5", "3"]);
  await page.getByRole("button", { name: "Undo" }).click();
  await expect.poll(status).toBe("Saved");
  await page.keyboard.press("Control+Shift+z");
  await page.getByLabel("Water", { exact: true }).check();
  const places = [await at(0.2, 0.8), await at(0.7, 0.9)];
  await page.mouse.click(...places[0]);
  await page.keyboard.press("Control+z");
  await page.mouse.click(...places[1]);
  await save();
  expect(paramsIn(box)).toEqual({
    ...LAKE.params,
    speed: 3,
    mask: { method: "auto", water: [[[expect.closeTo(0.7, 2), expect.closeTo(0.9, 2)]]], land: [] },
  });
});

test("the keyboard draws a stroke, and removes one", async () => {
  const { box, page, save } = await open({ "a.json": LAKE });
  await page.getByLabel("Water", { exact: true }).check();
  await page.locator("#surface").focus();
  for (const key of "Enter Enter Shift+ArrowDown Enter Shift+ArrowRight Enter Enter".split(" "))
    await page.keyboard.press(key);
  await page.getByLabel("Adjust").check();
  await page.getByLabel("Stroke of water 0").press("Delete");
  await save();
  expect(paramsIn(box).mask.water).toEqual([
    [
      [0.5, 0.55],
      [0.55, 0.55],
    ],
  ]);
});

test("a picture is chosen or dropped, and copied beside the preset", async () => {
  const { box, page, save, value } = await open({ "a.json": LAKE });
  await page
    .locator("#picture")
    .setInputFiles({ name: "My sea.png", mimeType: "image/png", buffer: makePhoto(30, 20) });
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], "My sea.png"));
      return transfer;
    },
    [...FALL],
  );
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await expect.poll(() => value("params.image")).toBe("My-sea-2.png");
  await save();
  expect(box.list()).toEqual(["My-sea-2.png", "My-sea.png", "a.json"]);
  expect(box.read("My-sea-2.png").equals(FALL)).toBe(true);
});

test("with eight tabs open a save is written, and the page shows when the server is gone", async () => {
  const { box, page, url, running, type, save, status } = await open({ "a.json": LAKE }, undefined, {
    reducedMotion: "reduce",
  });
  for (let tab = 1; tab < 8; tab++) {
    const other = await page.context().newPage();
    await other.goto(url);
    await other.locator("#frame[data-shows]").waitFor();
  }
  await page.bringToFront();
  await type("params.speed", "2");
  await save();
  expect(paramsIn(box).speed).toBe(2);
  running.child.kill("SIGINT");
  await expect.poll(status).toMatch(/has stopped/);
});

test("a smooth picture is drawn at the size shown, after a low resolution that says so", async () => {
  const { page, type } = await open({ "a.json": { ...LAKE, smooth: true } });
  const isSharp = () => page.locator("#frame").evaluate((canvas) => canvas.width === canvas.clientWidth);
  await expect.poll(isSharp).toBe(true);
  // The notice may last only half a second, which polling can miss.
  const notice = await page.locator("#low-res").evaluateHandle((node) => ({
    shown: new Promise((resolve) => {
      new MutationObserver(() => node.hidden || resolve(node.textContent)).observe(node, { attributes: true });
    }),
  }));
  await type("params.speed", "2");
  expect(await notice.evaluate(({ shown }) => shown)).toBe("Low resolution");
  await page.getByLabel("Zoom in").click();
  await expect.poll(() => page.locator("#frame").evaluate(({ width }) => width)).toBeGreaterThan(1500);
  expect(await page.locator("#low-res").isHidden()).toBe(true);
});

test("on a phone, Save and the picture stay in view, and a touch draws", async () => {
  const { page, at, status } = await open({ "a.json": LAKE }, undefined, {
    viewport: { width: 390, height: 760 },
    hasTouch: true,
  });
  await page.getByLabel("Water", { exact: true }).check();
  await page.locator("#command").scrollIntoViewIfNeeded();
  for (const id of ["#save", "#stage"]) {
    const { x, y, width, height } = await page.locator(id).boundingBox();
    expect(x).toBeGreaterThanOrEqual(0);
    expect(y).toBeGreaterThanOrEqual(0);
    expect(x + width).toBeLessThanOrEqual(390);
    expect(y + height).toBeLessThanOrEqual(760);
  }
  await page.touchscreen.tap(...(await at(0.5, 0.8)));
  await expect.poll(status).toBe("Unsaved changes");
});
