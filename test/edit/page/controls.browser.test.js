import { expect, test } from "vitest";
import { EFFECT_NAMES } from "../../../src/index.js";
import { describeEffect } from "../../../src/preset/catalogue.js";
import { decodePng, withoutAlpha } from "../../support/decode.js";
import { drag, open } from "../../support/page.js";

const POND = `{
  // My pond
  "effect": "ripple", "frames": 30,
  "params": {
    "image": "builtin:checker",
    "dampingShift": 4, /* calm */
    "splashes": []
  }
}
`;

test("it plays, pauses and scrubs, and shows the pixels that render gives", async () => {
  const { box, page } = await open({ "a.json": { effect: "heartquake", frames: 30 } });
  const counter = () => page.locator("#counter").textContent();
  await expect.poll(counter).toMatch(/^frame [1-9]/);
  await page.keyboard.press("Space");
  expect(await page.locator("#play").textContent()).toBe("Play");
  await page.locator("#scrub").fill("17");
  await expect.poll(counter).toBe("frame 17 of 30");
  const shown = await page.evaluate(() => [
    ...document.querySelector("#frame").getContext("2d").getImageData(0, 0, 320, 200).data,
  ]);
  box.spawn("render a.json --frame 17 -o 17.png");
  expect(Buffer.from(withoutAlpha(Buffer.from(shown))).equals(decodePng(box.read("17.png")).rgb)).toBe(true);
});

test.each(EFFECT_NAMES)("every parameter of %s has a control, with its description", async (effect) => {
  const { page } = await open({}, effect);
  const shown = await page
    .locator("[data-key]")
    .evaluateAll((rows) => Object.fromEntries(rows.map((row) => [row.dataset.key, row.textContent])));
  const keys = (await describeEffect(effect)).params.filter(({ key }) => !/\[\]|^(tint|mask)\./.test(key));
  expect(
    keys.filter(({ key, description }) => !shown[`params.${key}`]?.includes(description.replaceAll("`", ""))),
  ).toEqual([]);
});

test("the keyboard moves a slider, and a save changes only that value", async () => {
  const { box, page, row, save, value } = await open({ "a.json": POND });
  await row("params.dampingShift").locator("input[type=range]").focus();
  for (const key of ["ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
  await save();
  expect(await value("params.dampingShift")).toBe("6");
  expect(box.text("a.json")).toEqual(POND.replace("4,", "6,"));
});

test("an error stands beside its control, and text stays text", async () => {
  const { page, row, type, status } = await open({ "a.json": POND });
  await page.getByText("More of ripple").click();
  await type("params.image", "<img src=x onerror=alert(1)>");
  await expect.poll(() => row("params.image").locator(".error").textContent()).toContain("<img src=x");
  expect(await page.locator("img").count()).toBe(0);
  expect(await status()).toBe("1 error");
  await page.getByLabel("Reset params.image").click();
  await expect.poll(() => row("params.image").locator(".error").textContent()).toBe("");
});

test("a click places a drop, and clicks and a drag make a mask", async () => {
  const { box, page, at, save } = await open({ "a.json": POND });
  await page.mouse.click(...(await at(0.25, 0.5)));
  await page.getByLabel("Polygon", { exact: true }).check();
  for (const corner of [
    [0.1, 0.1],
    [0.9, 0.1],
    [0.5, 0.9],
  ])
    await page.mouse.click(...(await at(...corner)));
  await drag(page, await at(0.5, 0.9), await at(0.75, 0.8));
  await save();
  expect(box.text("a.json")).toMatch(
    /My pond.*calm.*"type": "drop", "x": 80, "y": 100,.*"mask": \[\[32, 20\], \[288, 20\], \[240, 160\]\]/s,
  );
});

test("the horizon of a built-in lake is dragged, and saved under a new name", async () => {
  const { box, page, at, status } = await open({}, "lake");
  await drag(page, await at(0.5, 0.56), await at(0.5, 0.7));
  await page.getByLabel("New file name").fill("mine");
  await page.keyboard.press("Enter");
  await expect.poll(status).toBe("Saved");
  expect(JSON.parse(box.text("mine.json")).params.horizon).toBeCloseTo(0.7, 2);
});

test("an outside edit shows at once, and a clash is the user's to settle", async () => {
  const { box, page, type, value, status } = await open({ "a.json": POND });
  box.write("a.json", POND.replace("4,", "7,"));
  await expect.poll(() => value("params.dampingShift")).toBe("7");
  await type("params.dampingShift", "2");
  await expect.poll(status).toBe("Unsaved changes");
  box.write("a.json", POND.replace("4,", "9,"));
  await page.getByRole("button", { name: "Keep the file's" }).click();
  await expect.poll(() => value("params.dampingShift")).toBe("9");
  expect(await status()).toBe("Saved");
  expect(box.text("a.json")).toEqual(POND.replace("4,", "9,"));
});

test("the status stays Saved while the picture is resized, however slow the server", async () => {
  const { page, at, status } = await open({ "a.json": POND });
  await at(0, 0);
  await expect.poll(status).toBe("Saved");
  await page.route(/command/, () => {});
  await Promise.all([page.waitForRequest(/command/), page.setViewportSize({ width: 1000, height: 600 })]);
  expect(await status()).toBe("Saved");
});
