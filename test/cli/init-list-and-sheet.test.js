import { existsSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import Ajv from "ajv";
import sharp from "sharp";
import { expect, test } from "vitest";
import { halfBlocks, previewSize } from "../../src/cli/half-blocks.js";
import { progressLine } from "../../src/cli/progress.js";
import { EFFECT_NAMES } from "../../src/index.js";
import { builtinPresetNames } from "../../src/preset/paths.js";
import { decodeGif, decodePng } from "../support/decode.js";
import { longTest, makePng, play, ROOT, rgbaFrames, sandbox, until } from "../support/index.js";
import { testWithSignals } from "../support/platform.js";

const SMALL = { effect: "fluid", width: 160, height: 20, frames: 10 };

longTest("init writes a valid starter whose schema exists, and never overwrites", async () => {
  const box = sandbox({ "mine.json": "mine" });
  for (const effect of EFFECT_NAMES) await box.run(`init ${effect} p/${effect}.json`);
  expect(JSON.parse((await box.run("validate p --json")).stdout).presets.map(({ valid }) => valid)).toEqual(
    EFFECT_NAMES.map(() => true),
  );
  expect(
    existsSync(new URL(JSON.parse(box.text("p/fluid.json")).$schema, pathToFileURL(box.path("p/fluid.json")))),
  ).toBe(true);
  expect((await box.run("init fluid mine.json")).status).toBe(2);
  expect(box.text("mine.json")).toBe("mine");
});

test("a starter has a design and the keys that people change, and draws what the built-in preset does", async () => {
  const box = sandbox();
  const starter = async (effect) =>
    JSON.parse(box.text((await box.run(`init ${effect}`)).status === 0 && `${effect}.json`));
  expect(await starter("underwater")).toMatchObject({
    design: { width: 320, height: 200 },
    params: { edges: "overscan" },
  });
  expect((await starter("heartquake")).params).toMatchObject({
    water: expect.any(Array),
    splashes: [{ type: "drop" }, {}, {}],
  });
  const [copied, builtIn] = ["heartquake.json", "heartquake"].map((name) =>
    box.spawn(`render ${name} --frame 30 -o - --format png`),
  );
  expect(copied.bytes.equals(builtIn.bytes)).toBe(true);
  expect([copied.stderr, builtIn.stderr].map((text) => text.includes("write heartquake.json"))).toEqual([false, true]);
});

test("init copies a built-in preset, and list shows one", async () => {
  const box = sandbox();
  const { $schema: _, ...shipped } = JSON.parse(readFileSync(join(ROOT, "presets", "lake-rain.json"), "utf8"));
  await box.run("init lake-rain");
  const { $schema, ...copy } = JSON.parse(box.text("lake-rain.json"));
  expect(copy).toEqual(shipped);
  expect(existsSync(new URL($schema, pathToFileURL(box.path("lake-rain.json"))))).toBe(true);
  expect(JSON.parse((await box.run("list lake-rain")).stdout)).toEqual(shipped);
  expect(await box.run("list lake-rian")).toMatchObject({ status: 2, stderr: expect.stringContaining('"lake-rain"?') });
});

test("a plain sheet holds every frame edge to edge, with alpha", async () => {
  const preset = {
    extends: "ripple-logo",
    width: 24,
    height: 16,
    design: { width: 24, height: 24 },
    frames: 5,
    params: { padding: 1 },
  };
  const box = sandbox({ "a.json": preset });
  const grid = JSON.parse((await box.run("sheet a.json --plain -o s.png --json")).stdout);
  expect(grid).toMatchObject({
    width: 72,
    height: 32,
    columns: 3,
    rows: 2,
    frames: 5,
    frameWidth: 24,
    frameHeight: 16,
    fps: 25,
  });
  const cell = (left, top) => sharp(box.path("s.png")).extract({ left, top, width: 24, height: 16 }).raw().toBuffer();
  expect((await cell(24, 16)).equals((await rgbaFrames(preset, [4]))[0])).toBe(true);
  expect((await cell(48, 16)).some(Boolean)).toBe(false);
  expect((await box.run("sheet a.json --plain --count 2 -o s.png")).status).toBe(2);
});

test("list shows what is built in, and an effect's parameters", async () => {
  const box = sandbox();
  expect((await box.run("list")).stdout).toMatch(
    /Effects\n {2}heartquake.*Presets.*ripple-word.*builtin:lava.*Palettes\n {2}grey/s,
  );
  expect((await box.run("list Heartquake")).stdout).toMatch(
    /dampingShift {2}\(default: 4\)\n.*\n.*from 1 to 15.*type "stamp"/s,
  );
  expect(JSON.parse((await box.run("list fluid --json")).stdout).params).toContainEqual(
    expect.objectContaining({ key: "textureScale", default: 0.6, keyframes: true }),
  );
});

test("validate reports every file, opens pictures, and writes nothing", () => {
  const box = sandbox({
    "good.json": SMALL,
    "typo.json": { effect: "flud" },
    "cut.json": { ...SMALL, params: { image: "a.png" } },
    "a.png": "junk",
  });
  const { status, stderr } = box.spawn("validate . -", { input: "{}" });
  expect(status).toBe(2);
  expect(box.list()).toHaveLength(4);
  expect(stderr).toMatch(
    /cut\.json: a\.png: not a picture.*valid good\.json.*typo\.json:2: effect.*standard input:1: effect: missing.*\n1 valid, 3 invalid\n$/s,
  );
});

longTest("the JSON Schema takes every shipped preset, and knows each effect's keys", async () => {
  const accepts = new Ajv({ strict: false }).compile(JSON.parse((await sandbox().run("schema")).stdout));
  expect(
    builtinPresetNames().filter(
      (name) => !accepts(JSON.parse(readFileSync(join(ROOT, "presets", `${name}.json`), "utf8"))),
    ),
  ).toEqual([]);
  const verdicts = [
    { extends: "fluid" },
    { effect: "fluid", params: { speed: 2 } },
    { effect: "ripple", params: { speed: 2 } },
    { effect: "ripple", params: { splashes: [{ type: "hail" }] } },
    { effect: "heartquake", params: { dampingShift: 16 } },
    {},
  ].map((preset) => accepts(preset));
  expect(verdicts).toEqual([true, true, false, false, false, false]);
  const panels = [
    { label: "a", seed: 2, params: { speed: 2 } },
    { effect: "ripple", params: { dampingShift: 2 } },
    { params: { dampingShift: 2 } },
    { effect: "ripple", params: { speed: 2 } },
    { fps: 5 },
  ].map((panel) => accepts({ effect: "fluid", gap: 0, panels: [panel] }));
  expect(panels).toEqual([true, true, false, false, false]);
});

test("a sheet shows frames, or a grid of values", async () => {
  const box = sandbox({ "a.json": SMALL });
  const sheet = async (flags) => JSON.parse((await box.run(`sheet a.json -o s.png --json ${flags}`)).stdout);
  expect((await sheet("--count 4")).panels).toEqual(["frame 0", "frame 3", "frame 6", "frame 9"]);
  const grid = await sheet("--sweep params.speed=1,3 --sweep params.background=[1,2,3],red,rgb(0,0,9)");
  expect(grid.panels[0]).toBe("speed = 1\nbackground = [1,2,3]");
  expect(grid.panels[5]).toBe("speed = 3\nbackground = rgb(0,0,9)");
  expect(grid.width).toEqual(8 + 3 * 168);
  const { rgb } = await play({ ...SMALL, params: { speed: 3 } });
  expect(decodePng(box.read("s.png")).rgb.includes(rgb[5].subarray(0, 480))).toBe(true);
});

testWithSignals(
  "--watch survives a broken save, follows a save by rename, and waits for a missing picture",
  async () => {
    const box = sandbox({ "a.json": SMALL });
    const running = box.start("render a.json --watch");
    const rounds = (count) => until(() => running.stderr.split("Watching").length > count);
    await rounds(1);
    box.write("a.json", "{ broken");
    await rounds(2);
    expect(running.stderr).toContain("invalid JSON");
    expect(decodeGif(box.read("a.gif")).width).toBe(160);
    renameSync(box.write("new", { ...SMALL, width: 30, params: { image: "t.png" } }), box.path("a.json"));
    await rounds(3);
    renameSync(
      box.write(
        "new",
        makePng(2, 2, () => 5),
      ),
      box.path("t.png"),
    );
    await rounds(4);
    expect(decodeGif(box.read("a.gif")).width).toBe(30);
    running.child.kill("SIGINT");
    expect(await running.ended).toBe(130);
  },
);

/** Makes the streams of a real process pass for a terminal's. */
const AS_TERMINAL = `
const fs = require("node:fs");
const { fstatSync } = fs;
fs.fstatSync = (descriptor) => (descriptor < 3 ? { isCharacterDevice: () => true } : fstatSync(descriptor));
for (const stream of [process.stdout, process.stderr]) Object.assign(stream, { isTTY: true, columns: 60, rows: 12 });
Object.assign(process.stdin, { isTTY: true, setRawMode: () => process.stdin });`;

function terminalBox() {
  const box = sandbox({ "a.json": SMALL, "tty.cjs": AS_TERMINAL });
  return {
    box,
    env: { NODE_OPTIONS: `--require ${JSON.stringify(box.path("tty.cjs"))}`, TERM: "xterm", NO_COLOR: "" },
  };
}

testWithSignals("preview plays in half blocks and restores the terminal, also on a signal", async () => {
  const { box, env } = terminalBox();
  expect(await box.run("preview a.json")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/needs a terminal/),
  });
  const { child, ended } = box.start("preview a.json", { env });
  let shown = "";
  child.stdout.setEncoding("utf8").on("data", (text) => {
    shown += text;
  });
  await until(() => shown.split("q quits").length > 3);
  child.kill("SIGTERM");
  expect(await ended).toBe(143);
  expect(shown.startsWith("\x1b[?1049h")).toBe(true);
  expect(shown).toContain("▀");
  expect(shown.endsWith("\x1b[?25h\x1b[?1049l")).toBe(true);
});

test("preview pauses on Space, reloads on save, and outlasts a broken one", async () => {
  const { box, env } = terminalBox();
  const { child, ended } = box.start("preview a.json", { env });
  let shown = "";
  child.stdout.setEncoding("utf8").on("data", (text) => {
    shown += text;
  });
  await until(() => shown.includes("Space pauses"));
  child.stdin.write(" ");
  await until(() => shown.includes("Space plays"));
  box.write("a.json", "{ broken");
  await until(() => shown.includes("error: a.json:1"));
  box.write("a.json", { ...SMALL, frames: 1000 });
  await until(() => shown.includes("/1000  Space plays"));
  child.stdin.write("q");
  expect(await ended).toBe(0);
  expect(shown.match(/\/1000/g)).toHaveLength(1);
});

test("a half block holds the pixel above and the pixel below", () => {
  const picture = { width: 2, height: 2, data: Uint8Array.of(1, 2, 3, 255, 1, 2, 3, 255, 4, 5, 6, 255, 7, 8, 9, 255) };
  expect(halfBlocks(picture, picture)).toEqual(["\x1b[38;2;1;2;3m\x1b[48;2;4;5;6m▀\x1b[48;2;7;8;9m▀\x1b[0m"]);
  expect(previewSize({ width: 320, height: 200 }, 80, 24)).toEqual({ width: 74, height: 46 });
});

longTest("a terminal gets a progress bar, and colour unless NO_COLOR is set", () => {
  const { box, env } = terminalBox();
  expect(progressLine("Rendering", 25, 100, 75, 80)).toBe(
    `Rendering ${"█".repeat(6)}${"░".repeat(18)} 25/100  ETA 1m 15s`,
  );
  const { stderr } = box.spawn("render a.json --frames 3000", { env });
  expect(stderr).toContain("░");
  expect(stderr).toContain("\x1b[32m");
  expect(box.spawn("render a.json", { env: { ...env, NO_COLOR: "1" } }).stderr).not.toContain("\x1b[32m");
});

test.each(["render", "batch", "snapshot", "sheet", "preview", "edit", "init", "list", "validate", "schema", "doctor"])(
  "%s --help has examples",
  async (command) => {
    expect(await sandbox().run(`${command} --help`)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`Examples:\n  water-fx ${command}`),
    });
  },
);
