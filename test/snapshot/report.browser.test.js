import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { sandbox } from "../support/index.js";
import { newPage } from "../support/page.js";

const captioned = (text) => ({
  effect: "heartquake",
  frames: 40,
  params: { splashes: [], captions: [{ text, frame: 10, until: 25, fade: 0 }] },
});

test("the report opens on a difference, and plays, steps, wipes and zooms from the keyboard", async () => {
  const box = sandbox({ "a.json": captioned("Hello") });
  await box.run("snapshot a.json");
  box.write("a.json", captioned("Hullo"));
  await box.run("snapshot a.json");
  const page = await newPage();
  const requests = [];
  page.on("request", (request) => requests.push(request.url().split(":")[0]));
  await page.goto(pathToFileURL(box.path("__snapshots__/__report__/index.html")).href);
  const status = () => page.locator("output").evaluate(({ value }) => value);
  const views = () => page.locator(".view canvas").evaluateAll((all) => all.map((canvas) => canvas.toDataURL()));
  const wipeShows = async () => (await views()).slice(0, 2).indexOf((await views())[3]);

  await expect.poll(status).toMatch(/^Frame 10 differs in \d+ pixels/);
  await page.keyboard.press("ArrowLeft");
  await expect.poll(status).toBe("Frame 9 is the same");
  await page.keyboard.press("n");
  await expect.poll(status).toMatch(/^Frame 10 differs/);
  await page.locator("[name=wipe]").press("Home");
  await expect.poll(wipeShows).toBe(1);
  await page.keyboard.press("End");
  await expect.poll(wipeShows).toBe(0);
  for (const key of "+++") await page.keyboard.press(key);
  const zoomed = (canvas) => [canvas.clientWidth, getComputedStyle(canvas).imageRendering];
  await expect.poll(() => page.locator(".view canvas").first().evaluate(zoomed)).toEqual([1280, "pixelated"]);
  await page.keyboard.press(" ");
  await expect.poll(status, { interval: 20 }).toMatch(/is the same/);
  await page.keyboard.press(" ");
  expect(await page.locator("[name=play]").textContent()).toBe("Play");
  expect(requests.filter((scheme) => scheme !== "data")).toEqual(["file"]);
});
