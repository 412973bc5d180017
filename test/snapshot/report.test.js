import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { decodePng, hashOf } from "../support/decode.js";
import { longTest, makePng, play, sandbox } from "../support/index.js";

const REPORT = "__snapshots__/__report__";
const captioned = (text, keys) => ({
  ...{ effect: "heartquake", width: 64, height: 40, frames: 40, ...keys },
  params: { splashes: [], captions: [{ text, frame: 3, until: 9, fade: 3, size: 1 }] },
});

async function failed(before, after, files = {}, changedFiles = {}) {
  const box = sandbox({ "a.json": before, ...files });
  await box.run("snapshot a.json");
  for (const [name, content] of Object.entries({ "a.json": after, ...changedFiles })) box.write(name, content);
  expect((await box.run("snapshot a.json")).status).toBe(1);
  const page = box.text(`${REPORT}/index.html`);
  return { box, page, ...JSON.parse(/application\/json">(.*?)<\/script/.exec(page)?.[1] ?? "{}") };
}

const hashIn = (png) => hashOf(decodePng(Buffer.from(png, "base64")).rgb);

test("it plays the old frames, though none that differs was kept, and opens on the one that differs most", async () => {
  const { box, played, worst } = await failed(captioned("Hi"), captioned("Ho"));
  const [was, is] = [(await play(captioned("Hi"))).rgb, (await play(captioned("Ho"))).rgb];
  expect(played.map(({ expected, actual }) => [hashIn(expected ?? actual), hashIn(actual)])).toEqual(
    was.map((frame, index) => [hashOf(frame), hashOf(is[index])]),
  );
  const differsAt = (frame, at) =>
    at % 3 === 0 && !was[frame].subarray(at, at + 3).equals(is[frame].subarray(at, at + 3));
  const counts = was.map((rgb, frame) => rgb.filter((_, at) => differsAt(frame, at)).length);
  expect(played.map(({ differs }) => differs)).toEqual(counts.map((count) => count > 0));
  expect(worst).toBe(counts.indexOf(Math.max(...counts)));
  expect(box.list(REPORT)).toEqual([
    ".gitignore",
    ...["actual", "diff", "expected"].map((view) => `a-${worst}-${view}.png`),
    "index.html",
  ]);
});

test("after a file has changed, only the kept frames are expected, and it says why", async () => {
  const preset = { effect: "fluid", width: 16, height: 10, frames: 5, params: { image: "t.png" } };
  const [before, after] = [20, 30].map((step) => ({ "t.png": makePng(8, 8, (x) => step * x) }));
  const { page, played } = await failed(preset, preset, before, after);
  expect(played.flatMap(({ frame, expected }) => (expected ? frame : []))).toEqual([0, 2, 4]);
  expect(page).toContain("cannot be drawn again, because a file that it reads has changed");
});

test("a change of scale alone shows no frame, since none has changed", async () => {
  const { box, page, played } = await failed(captioned("Hi"), captioned("Hi", { scale: 2 }));
  expect([played, box.list(REPORT)]).toEqual([undefined, [".gitignore", "index.html"]]);
  expect(page).toContain("Every frame has the pixels that it had");
});

longTest("of 10,000 frames it shows those round the change, and says so", async () => {
  const late = (text) => ({
    ...captioned(text),
    frames: 10_000,
    params: { captions: [{ text, frame: 7000, until: 7004, size: 1 }] },
  });
  const { page, played, worst } = await failed(late("Hi"), late("Ho"));
  expect([played.length, Math.floor(worst / 10)]).toEqual([300, 700]);
  expect(page).toMatch(/Only frames 68\d\d to 71\d\d of 10,000 are shown/);
});

test("--update rewrites no picture whose pixels are the same", async () => {
  const { box } = await failed(captioned("Hi"), captioned("Ho"));
  const optimised = PNG.sync.write(PNG.sync.read(box.read("__snapshots__/a/frame-0000.png")));
  box.write("__snapshots__/a/frame-0000.png", optimised);
  box.write("__snapshots__/a/frame-0020.png", "damaged");
  await box.run("snapshot a.json --update");
  expect(box.read("__snapshots__/a/frame-0000.png")).toEqual(optimised);
  expect(decodePng(box.read("__snapshots__/a/frame-0020.png")).width).toBe(64);
});
