import { cpSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { expect, test } from "vitest";
import { longTest, photoSandbox, ROOT, sandbox } from "../support/index.js";
import { makeShot } from "../support/scenes.js";

const SMALL = "--size 24x16 --frames 2";
const OLD_SHOOT = join(ROOT, "test", "release", "1.4.0", "shoot");
const NO_MODEL = { env: { WATER_FX_MODEL: "nowhere" } };

test.each([
  ["IMG_1.mp4", ""],
  ["IMG_1.gif", " --format gif"],
  ["IMG_1.png", " --format png --frame 0"],
  ["IMG_1-0007.png", " --format png --clean"],
])("render leaves the user's %s alone before it needs the model, and replaces its own", async (name, flags) => {
  const box = photoSandbox({ "IMG_1.jpg": await sharp(makeShot()).jpeg().toBuffer(), [name]: "the camera's" });
  const command = `render IMG_1.jpg ${SMALL}${flags}`;
  expect(box.spawn(command, NO_MODEL)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/did not write it.* -o/),
  });
  expect(box.text(name)).toBe("the camera's");
  expect((await box.run(`render IMG_1.jpg ${SMALL} --frame 0 -o ${name}`)).status).toBe(0);
  expect((await box.run(command)).status).toBe(0);
});

test("the name that `init` writes into a sidecar is the picture's too, but any other output replaces", async () => {
  const box = photoSandbox({ "a.png": makeShot(), "a.mp4": "the camera's", "b.mp4": "old" });
  for (const file of ["a.json", "other.json"]) await box.run(`init a.png ${file}`);
  for (const command of [
    "render a.png",
    "render a.json",
    "render other.json",
    "batch a.json --out-dir . --format mp4 --force",
  ])
    expect((await box.run(`${command} ${SMALL}`)).stderr).toContain("did not write it");
  box.write("a.json", box.text("a.json").replace("a.mp4", "b.mp4"));
  expect((await box.run(`render a.png ${SMALL}`)).stderr).toContain("wrote b.mp4");
  expect(box.text("a.mp4")).toBe("the camera's");
});

test.each([".", "underwater --image . --format mp4"])(
  "batch %s fails only the one whose name is taken",
  async (operands) => {
    const box = photoSandbox({ "a.png": makeShot(), "b.png": makeShot(), "a.mp4": "the camera's" });
    const { status, stderr } = await box.run(`batch ${operands} --out-dir . --force ${SMALL}`);
    expect([status, box.text("a.mp4")]).toEqual([2, "the camera's"]);
    expect(stderr).toMatch(/a\.mp4 is already there.*--out-dir[\s\S]*1 rendered, 0 current, 1 failed/);
  },
);

longTest("what 1.4.0 left in a shoot is replaced, and its sidecar is used", async () => {
  const box = photoSandbox();
  cpSync(OLD_SHOOT, box.root, { recursive: true });
  expect((await box.run(`render beach.png ${SMALL}`)).stderr).toMatch(
    /^beach.png: using its saved preset, beach.json\nwrote beach.mp4/,
  );
  const { presets } = JSON.parse((await box.run(`batch . --out-dir media ${SMALL} --json`)).stdout);
  expect(presets.map(({ name }) => name)).toEqual(["beach", "dry"]);
  expect(presets[0].outputs).toMatchObject([
    { status: "rendered", reason: expect.stringContaining("1.5.0 or earlier") },
  ]);
});

test.each([
  ["render a.png --size 9000xauto", /width/],
  ["render a.png --size autox8000", /too large/],
  ["render a.png -o x.avi", /cannot tell the format/],
  ["render a.png --frame 900", /no frame 900/],
  ["render a.png --set params.sped=2", /sped/],
  ["render a.png --ffmpeg nowhere/ffmpeg", /does not exist/],
  ["batch a.png --out-dir m --ffmpeg nowhere/ffmpeg", /does not exist/],
  ["mask a.png -o a.png", /is an input/],
  ["sheet a.png -o a.png", /is an input/],
  ["preview a.png", /needs a terminal/],
])("%s is refused before the model is fetched", async (command, message) => {
  const { status, stderr } = await sandbox({ "a.png": makeShot() }).run(command);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
