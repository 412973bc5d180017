import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import packaged from "@ffmpeg-installer/ffmpeg";
import { PNG } from "pngjs";
import { onTestFinished, test } from "vitest";
// Frames are drawn by the built library. Vitest's own modules call each other through getters, which is far slower.
import * as built from "../../dist/index.js";
import { checkPreset, openAnimation } from "../../src/index.js";
import { runCommand } from "./command.js";
import { withoutAlpha } from "./decode.js";
import { STAND_IN_BIN, STAND_IN_MODEL } from "./stand-in/paths.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(ROOT, "bin", "water-fx.js");
export const VERSION = JSON.parse(readFileSync(join(ROOT, "package.json"))).version;
export const PACKAGED_FFMPEG = packaged.path;

/** Whether this is `npm run test:full`. `npm test` runs a part of each long list, and fewer seeded cases. */
export const IS_FULL = process.env.TEST_SIZE === "full";

/** Options for fast-check. A short run takes the first cases of the full one. */
export const seeded = (full, short = Math.ceil(full / 4)) => ({ seed: 1996, numRuns: IS_FULL ? full : short });

/** All of a list in the full suite, and otherwise those that `isShort` picks, or every fifth. */
export const sampled = (cases, isShort = (_, index) => index % 5 === 0) => (IS_FULL ? cases : cases.filter(isShort));

/** In the place of `test`, for a long one that only the full suite has. */
export const longTest = (...args) => IS_FULL && test(...args);

// Extra certificates add tens of milliseconds to every start of Node.
const UNSET = Object.fromEntries(
  ["CI", "GITHUB_ACTIONS", "FFMPEG_BIN", "NODE_EXTRA_CA_CERTS"].map((name) => [name, undefined]),
);
const ENV = { ...process.env, ...UNSET };

const wordsOf = (args) => (typeof args === "string" ? args.split(" ") : args);

/** As `map`, where each call must end before the next starts. */
export async function inTurn(items, work) {
  const results = [];
  for (const item of items) results.push(await work(item, results.length));
  return results;
}

/** A folder that lasts for one test, with the given files in it. Objects are written as JSON. */
export function sandbox(files = {}, bin = BIN, usualEnv = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "water-fx-test-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const path = (...parts) => join(root, ...parts);
  const box = {
    root,
    path,
    write(name, content, mode) {
      mkdirSync(dirname(path(name)), { recursive: true });
      const isRaw = typeof content === "string" || content instanceof Uint8Array;
      writeFileSync(path(name), isRaw ? content : JSON.stringify(content, null, 2), { mode });
      return path(name);
    },
    read: (name) => readFileSync(path(name)),
    text: (name) => readFileSync(path(name), "utf8"),
    list: (folder = "") => readdirSync(path(folder)).sort(),
    /** Runs a command in this process, through the real `main`. A string is split at its spaces. */
    run: (args, { env, cwd = "" } = {}) => runCommand(bin, path(cwd), wordsOf(args), { ...UNSET, ...usualEnv, ...env }),
    /** The same in a process of its own, for tests of pipes, signals and how Node is started. */
    spawn(args, { env, input, cwd = "" } = {}) {
      const options = {
        cwd: path(cwd),
        env: { ...ENV, ...usualEnv, ...env },
        input,
        maxBuffer: 1e9,
        timeout: 170_000,
        killSignal: "SIGKILL",
      };
      const { status, stdout, stderr } = spawnSync(process.execPath, [bin, ...wordsOf(args)], options);
      return { status, bytes: stdout, stdout: String(stdout), stderr: String(stderr) };
    },
    start(args, { env, ...options } = {}) {
      const child = spawn(process.execPath, [bin, ...args.split(" ")], {
        cwd: root,
        env: { ...ENV, ...usualEnv, ...env },
        ...options,
      });
      const running = { child, stderr: "" };
      child.stderr.on("data", (text) => {
        running.stderr += text;
      });
      running.ended = new Promise((resolve) =>
        child.on("exit", (status, signal) => setTimeout(resolve, 50, status ?? signal)),
      );
      onTestFinished(() => void child.kill("SIGKILL"));
      return running;
    },
  };
  for (const [name, content] of Object.entries(files)) box.write(name, content);
  return box;
}

/** The same, where commands run with a stand-in for the model. */
export const photoSandbox = (files) => sandbox(files, STAND_IN_BIN, { WATER_FX_MODEL: STAND_IN_MODEL });

export async function until(condition) {
  while (!condition()) await new Promise((resolve) => setTimeout(resolve, 10));
}

/** A true-colour PNG. `colourAt` returns a grey level, or RGB, or RGBA. */
export function makePng(width, height, colourAt) {
  const png = new PNG({ width, height });
  for (let pixel = 0; pixel < width * height; pixel++) {
    const colour = colourAt(pixel % width, Math.floor(pixel / width));
    png.data.set([...(typeof colour === "number" ? [colour, colour, colour] : colour), 255].slice(0, 4), pixel * 4);
  }
  return PNG.sync.write(png);
}

/** Every frame of a preset, as indices and as RGB. */
export async function play(preset, cwd) {
  const warnings = [];
  const checked = await built.checkPreset(preset, { cwd });
  const { width, height, palette, draw } = await built.openAnimation(checked, {
    onWarning: (message) => warnings.push(message),
  });
  const indices = [];
  for (let frame = 0; frame < checked.frames; frame++) indices.push(Buffer.from(await draw(frame)));
  const rgbOf = (frame) => {
    const rgb = Buffer.alloc(frame.length * 3);
    for (let pixel = 0; pixel < frame.length; pixel++) rgb.set(palette[frame[pixel]], pixel * 3);
    return rgb;
  };
  let rgb;
  return {
    ...{ width, height, palette, indices, warnings },
    get rgb() {
      rgb ??= indices.map(rgbOf);
      return rgb;
    },
  };
}

/** The error that a preset is refused with, when it is checked or opened. */
export async function refusal(preset, cwd) {
  try {
    await openAnimation(await checkPreset(preset, { cwd }));
  } catch (error) {
    return error;
  }
  throw new Error("the preset was accepted");
}

export function differingPixels(a, b) {
  let count = 0;
  for (let pixel = 0; pixel < a.length; pixel++) if (a[pixel] !== b[pixel]) count++;
  return count;
}

/** Decodes with the packaged ffmpeg. `about` is what it says of the file. */
export function decodeVideo(path, ...flags) {
  const args = [
    "-hide_banner",
    ...flags,
    "-i",
    `file:${path}`,
    "-vsync",
    "0",
    "-sws_flags",
    "accurate_rnd+full_chroma_int",
    "-f",
    "rawvideo",
    "-pix_fmt",
    "rgba",
    "-",
  ];
  const { stdout, stderr } = spawnSync(PACKAGED_FFMPEG, args, { maxBuffer: 1e9 });
  return { rgba: stdout, rgb: withoutAlpha(stdout), about: String(stderr).split("Output #0")[0] };
}

/** Some frames of a preset in their own colours, as RGBA. Without `numbers`, all of them. */
export async function rgbaFrames(preset, numbers, options) {
  const checked = await built.checkPreset(preset, options);
  const source = await built.openAnimation(checked);
  const pictures = [];
  for (const frame of numbers ?? Array(checked.frames).keys()) pictures.push(Buffer.from(await source.drawRgba(frame)));
  source.close();
  return pictures;
}

/** Smooth waves of colour, which stand in for a photo. */
export const waves = (x, y) => [
  128 + 100 * Math.sin(x / 9 + y / 23),
  128 + 100 * Math.cos(y / 7),
  60 + x + 20 * Math.sin(y / 5),
];
export const makePhoto = (width, height) =>
  makePng(width, height, (x, y) => waves(x, y).map((value) => Math.round(value) & 255));
