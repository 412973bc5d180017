import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { startEditor } from "./editor.js";

const installed = ["chromium", "google-chrome", "chromium-browser"].flatMap((name) =>
  process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
);
const executablePath = process.env.CHROMIUM_BIN ?? installed.find((path) => existsSync(path));
if (!executablePath) throw new Error("install Chromium, or name it in CHROMIUM_BIN");

const NO_MODEL = { WATER_FX_MODEL: "no-model", HF_HUB_OFFLINE: "1" };

/** A page that must throw nothing. */
export async function newPage(options) {
  const browser = await chromium.launch({ executablePath });
  const page = await (await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options })).newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  onTestFinished(async () => {
    await browser.close();
    expect(faults).toEqual([]);
  });
  return page;
}

/** Opens the editor, and checks that it loads nothing from elsewhere. */
export async function open(files, preset, options, env = NO_MODEL) {
  const { box, url, running } = await startEditor(files, preset, env);
  const page = await newPage(options);
  const elsewhere = [];
  page.on(
    "request",
    (request) => /^data:/.test(request.url()) || request.url().startsWith(url) || elsewhere.push(request.url()),
  );
  onTestFinished(() => expect(elsewhere).toEqual([]));
  await page.goto(url);
  await page.locator("[data-key], #messages .notice").first().waitFor({ state: "attached" });
  const row = (key) => page.locator(`[data-key="${key}"]`);
  const status = () => page.locator("#status").textContent();
  return {
    ...{ box, page, url, running, row, status },
    value: (key) => row(key).locator("input[type=text]").inputValue(),
    async type(key, text) {
      await row(key).locator("input[type=text]").fill(text);
      await page.keyboard.press("Enter");
    },
    async save() {
      await expect.poll(status).toBe("Unsaved changes");
      await page.keyboard.press("Control+s");
      await expect.poll(status).toBe("Saved");
    },
    /** The page's coordinates of a share of the picture. */
    async at(x, y) {
      await page.locator("#frame[data-shows]").waitFor();
      const stage = await page.locator("#stage").boundingBox();
      return [stage.x + x * stage.width, stage.y + y * stage.height];
    },
  };
}

export async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 4 });
  await page.mouse.up();
}

export const isTinted = (page, x, y) =>
  page
    .locator("#tint")
    .evaluate(
      (canvas, [x, y]) => canvas.getContext("2d").getImageData(x * canvas.width, y * canvas.height, 1, 1).data[3] > 0,
      [x, y],
    );
