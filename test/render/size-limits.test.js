import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { checkPreset } from "../../src/index.js";
import { decodeGif } from "../support/decode.js";
import {
  decodeVideo,
  longTest,
  makePhoto,
  makePng,
  PACKAGED_FFMPEG,
  refusal,
  rgbaFrames,
  sampled,
  sandbox,
} from "../support/index.js";
import { temporaryIn } from "../support/platform.js";

const RAIN = "render ripple-rain --size 192x128 --frames 30";

function clipWithSound(box) {
  const args = "-v error -f lavfi -i testsrc2=s=160x96:d=2 -f lavfi -i anoisesrc=d=2:seed=1 clip.mp4";
  execFileSync(PACKAGED_FFMPEG, args.split(" "), { cwd: box.root });
}

test.each(
  sampled([
    [`${RAIN} -o a.mp4`, 20_000],
    [`${RAIN} -o a.webm`, 12_000],
    [`${RAIN} -o a.webp`, 70_000],
    ["render logo --size 128x128 -o a.webm", 30_000],
    ["render underwater --video clip.mp4 --smooth --size auto -o a.mp4", 30_000],
  ]),
)("%s fills most of %i bytes", async (command, limit) => {
  const box = sandbox();
  clipWithSound(box);
  const { status, stderr } = await box.run(`${command} --max-size ${limit}`);
  expect(status).toBe(0);
  expect(stderr).toMatch(/gave up quality \((crf|quality) /);
  const { length } = box.read(command.split(" ").at(-1));
  expect(length).toBeLessThanOrEqual(limit);
  expect(length).toBeGreaterThanOrEqual(0.8 * limit);
});

longTest("beside a GIF a plain size is the GIF's alone, and formats can be named", async () => {
  const box = sandbox();
  await box.run(`${RAIN} -o free.mp4`);
  await box.run(`${RAIN} -o a.gif -o a.mp4 --max-size 40KB`);
  await box.run(`${RAIN} -o b.gif -o b.mp4 --max-size mp4=15KB`);
  expect(box.read("a.mp4").equals(box.read("free.mp4"))).toBe(true);
  expect(
    ["a.gif", "b.gif", "b.mp4"].map((name) => box.read(name).length <= (name === "b.mp4" ? 15_000 : 40_000)),
  ).toEqual([true, false, true]);
});

longTest("a size that cannot be reached is a warning, unless it names the format", async () => {
  const box = sandbox();
  expect(await box.run(`${RAIN} -o a.mp4 --max-size 500`)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/warning: a.mp4: it cannot fit/),
  });
  expect(await box.run(`${RAIN} -o b.mp4 --set maxSize.mp4=500`)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/b.mp4: it cannot fit/),
  });
  expect(box.list()).toEqual(["a.mp4"]);
});

longTest(
  "where the sound takes most of a size, it says how to leave it out, and --quiet hides no size that is missed",
  async () => {
    const box = sandbox();
    clipWithSound(box);
    const { status, stderr } = await box.run(
      "render underwater --video clip.mp4 --size auto -o a.mp4 --max-size 3KB --quiet",
    );
    expect(stderr).toMatch(/warning: a.mp4: it cannot fit.*audio=false/s);
    expect(status).toBe(0);
  },
);

longTest("a small GIF gives up half its rate before it gives up colours", async () => {
  const box = sandbox({ "a.png": makePhoto(128, 128) });
  const { stderr } = await box.run("render ripple-logo --image a.png --size 128x128 --max-size 300KB -o a.gif");
  expect(stderr).toMatch(/frame rate \(12/);
  expect(stderr).not.toMatch(/colours/);
  expect(decodeGif(box.read("a.gif")).frames.length).toBeLessThanOrEqual(38);
});

test.each([
  [{ duration: 2, fps: 30 }, {}, 60],
  [{ extends: "builtin:ripple-logo", duration: 2, fps: 10 }, {}, 20],
  [{ duration: 2 }, { frames: 7 }, 7],
  [{ frames: 7 }, { duration: 1 }, 25],
])("the length of %j with %j is %i frames", async (keys, overrides, frames) => {
  expect((await checkPreset({ effect: "ripple", ...keys }, { overrides })).frames).toBe(frames);
});

test("duration and frames in one place are refused", async () => {
  expect((await refusal({ effect: "ripple", duration: 1, frames: 9 })).message).toMatch(/either duration or frames/);
  expect((await sandbox().run("render ripple --duration 1 --frames 9")).status).toBe(2);
});

longTest("the rings of `logo` reach both ends of a wordmark, and hardly move its strokes", async () => {
  const cwd = sandbox({ "a.png": makePng(480, 80, (x) => [0, 0, 0, x % 24 < 12 ? 255 : 0]) }).root;
  const preset = { extends: "logo", params: { image: "a.png" } };
  const [still] = await rgbaFrames({ ...preset, params: { image: "a.png", splashes: [] } }, [0], { cwd });
  const frames = await rgbaFrames(preset, undefined, { cwd });
  const row = (frame, channel) => Array.from({ length: 480 }, (_, x) => frame[4 * (40 * 480 + x) + channel]);
  const strokes = (frame) => row(frame, 3).filter((alpha, x, all) => alpha > 127 && !(all[x - 1] > 127)).length;
  expect(new Set(frames.map(strokes))).toEqual(new Set([strokes(still)]));
  const brightest = (from, to) => Math.max(...frames.flatMap((frame) => row(frame, 0).slice(from, to)));
  expect(Math.min(brightest(0, 60), brightest(420, 480))).toBeGreaterThan(30);
});

test("a lake fades into its background", async () => {
  const lake = (background) =>
    rgbaFrames({ extends: "lake", width: 40, height: 50, params: { fade: 1, background } }, [3]);
  const [[clear], [white]] = [await lake("transparent"), await lake("white")];
  const alphas = Array.from({ length: 50 }, (_, y) => clear[4 * 40 * y + 3]);
  expect(alphas[27]).toBe(255);
  expect(alphas[49]).toBe(0);
  expect(alphas.toSorted((a, b) => b - a)).toEqual(alphas);
  expect(new Set(white.subarray(-160))).toEqual(new Set([255]));
});

test.each([true, false])("bare ripples over transparency are light and shade alone (smooth: %s)", async (smooth) => {
  const params = { image: false, background: "transparent", splashes: [{ type: "drop", height: -2000 }] };
  const [frame] = await rgbaFrames({ effect: "ripple", smooth, params }, [12]);
  const seen = Array.from({ length: 64_000 }, (_, pixel) => pixel).filter((pixel) => frame[4 * pixel + 3] > 0);
  expect(frame[3]).toBe(0);
  expect(new Set(seen.map((pixel) => frame[4 * pixel]))).toEqual(new Set([0, 255]));
});

test.each([
  [{ effect: "ripple", params: { water: ["red"] } }, "params.water has no effect, because there is a picture"],
  [
    { effect: "underwater", params: { mode: "quake", amplitudeX: 3, amplitudeY: 8 } },
    'params.amplitudeX has no effect, because mode is "quake"',
  ],
  [
    { effect: "fluid", post: [{ effect: "ripple", params: { maskFeather: 2 } }] },
    "post[0].params.maskFeather has no effect, because there is no mask",
  ],
])("a key that is ignored is said: %j", async (preset, warning) => {
  expect((await checkPreset(preset)).warnings).toEqual([warning]);
});

test("MOV is ProRes 4444, with the frames' colours, their alpha and the sound", async () => {
  const box = sandbox();
  clipWithSound(box);
  await box.run("render logo --size 65x65 --frame 20 -o a.mov");
  const [frame] = await rgbaFrames({ extends: "logo", width: 65, height: 65 }, [20]);
  const { rgba, about } = decodeVideo(box.path("a.mov"));
  const errors = [...frame].map((level, at) =>
    at % 4 === 3 || frame[at | 3] === 255 ? Math.abs(level - rgba[at]) : 0,
  );
  expect(about).toMatch(/ap4h.*yuva444/);
  expect(errors.reduce((sum, error) => sum + error) / errors.length).toBeLessThan(1);
  await box.run("render underwater --video clip.mp4 --size 64x48 -o b.mov");
  expect(decodeVideo(box.path("b.mov")).about).toMatch(/Audio: pcm_s16le/);
});

test("a batch renders one preset over many pictures, and skips, checks and cleans them", async () => {
  const box = sandbox({ "photos/a.png": makePhoto(40, 30), "photos/b c.png": makePhoto(30, 40) });
  const run = (flags = "") =>
    box.run(`batch lake-photo --image photos/*.png --out-dir out --size 48xauto --frames 3 --gallery ${flags}`.trim());
  expect((await run()).stderr).toMatch(/2 rendered/);
  expect(box.list("out")).toEqual(["a.gif", "b c.gif", "index.md", "water-fx-manifest"]);
  expect(decodeGif(box.read("out/b c.gif")).height).toBe(64);
  expect((await run("--check")).status).toBe(0);
  expect((await run("--check --set params.speed=2")).status).toBe(1);
  box.write("photos/a.png", makePhoto(41, 30));
  expect((await run()).stderr).toMatch(/1 rendered, 1 current/);
  rmSync(box.path("photos/a.png"));
  await run("--clean");
  expect(box.list("out")[0]).toBe("b c.gif");
  expect(box.text("out/index.md")).not.toContain("a.gif");
});

test("pictures whose names collide stop a batch before any work", async () => {
  const box = sandbox({ "x/a.png": makePhoto(9, 9), "y/A.png": makePhoto(9, 9) });
  expect(await box.run("batch ripple --image x/a.png y/A.png --out-dir out")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/would both write/),
  });
  expect(box.list()).toEqual(["x", "y"]);
});

longTest("a picture and a video come through standard input, and leave nothing behind", () => {
  const box = sandbox({ "a.png": makePhoto(40, 30) });
  clipWithSound(box);
  mkdirSync(box.path("tmp"));
  const run = (flags, input) =>
    box.spawn(`render underwater --frames 3 -o - --format gif ${flags}`, {
      input,
      env: { ...temporaryIn(box.path("tmp")) },
    });
  expect(run("--image -", box.read("a.png")).bytes.equals(run("--image a.png").bytes)).toBe(true);
  expect(run("--video -", box.read("clip.mp4")).bytes.equals(run("--video clip.mp4").bytes)).toBe(true);
  expect(run("--image -", "words")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/error: standard input: /),
  });
  expect(box.list("tmp")).toEqual([]);
});

test("a picture where only a preset will do points to init, and another format is not taken for a slip", async () => {
  const box = sandbox({ "a.png": makePhoto(9, 9) });
  expect((await box.run("snapshot a.png")).stderr).toMatch(/this is not a preset; `water-fx init /);
  for (const name of ["x.avif", "x.mkv", "x.json"])
    expect((await box.run(`render ripple -o ${name}`)).stderr).not.toMatch(/did you mean/);
});
