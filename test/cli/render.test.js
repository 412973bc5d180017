import { chmodSync, lstatSync, statSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { decodeGif, decodePng } from "../support/decode.js";
import { decodeVideo, longTest, PACKAGED_FFMPEG, play, sandbox } from "../support/index.js";
import { testWithLinks } from "../support/platform.js";

const SMALL = { effect: "fluid", width: 48, height: 30, frames: 5, params: { speed: 5 } };
const small = (more) => sandbox({ "a.json": { ...SMALL, ...more } });
const sum = (values) => values.reduce((total, value) => total + value, 0);

test("the default output is NAME.gif, and the closing line tells what it is", async () => {
  const box = small();
  const { status, stdout, stderr } = await box.run("render a.json");
  expect(status).toBe(0);
  expect(stdout).toBe("");
  expect(box.list()).toEqual(["a.gif", "a.json"]);
  expect(stderr).toMatch(/^wrote a\.gif {2}[\d.]+ KB, 48x30, 5 frames, 0\.2 s\n$/);
});

test("flags override the file, --json reports, and --quiet is quiet", async () => {
  const box = small();
  const { stdout, stderr } = await box.run(
    "render a.json --frames 3 --fps 10 --size 20x10 --scale 5x6 --set plays=2 -o x/y/b.GIF --json --quiet",
  );
  const [output] = JSON.parse(stdout).outputs;
  expect(stderr).toBe("");
  expect(output).toMatchObject({
    path: box.path("x/y/b.GIF"),
    bytes: box.read("x/y/b.GIF").length,
    width: 100,
    height: 60,
    frames: 3,
    seconds: 0.3,
  });
  expect(decodeGif(box.read("x/y/b.GIF"))).toMatchObject({ width: 100, height: 60, delays: [10, 10, 10], repeats: 1 });
});

test.each([
  ["render a.json --frames 0", /command line: frames: found "0"/],
  ["render a.json --frame 5", /no frame 5/],
  ["render a.json -o a.giff", /did you mean "gif"/],
  ["render a.json -o -", /needs --format/],
  ["render a.json -o a.gif --format mp4", /does not match/],
  ["render a.json -o a.gif -o ./a.gif", /twice/],
  ["render a.json --set speed", /KEY=VALUE/],
  ["render a.json --max-size lots", /such as "2MB"/],
  ["render a.json --jobs 0", /from 1 to/],
  ["render a.json --frmaes 3", /--frames/],
  ["render a.json -o a.mp4 --ffmpeg nowhere", /--ffmpeg, nowhere, does not exist/],
  ["render heartquak", /did you mean "heartquake"/],
  ["rendr", /render/],
])("%s exits 2, writes nothing and shows no stack", async (command, message) => {
  const box = small();
  const { status, stderr } = await box.run(command);
  expect(status).toBe(2);
  expect(box.list()).toEqual(["a.json"]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(JSON.parse((await box.run(`${command} --json`)).stdout).ok).toBe(false);
});

test("--debug shows the stack", () =>
  expect(small().spawn("render nothing --debug").stderr).toMatch(/^\s+at .*src.preset.load\.ts:\d+/m));

test("text from a preset cannot steer the terminal", async () => {
  expect((await small({ "\x1b[2J": 1 }).run("render a.json")).stderr).toContain("\\x1b[2J: unknown key");
});

test.each([24, 30, 60, 144, 12.5])("a GIF at %f fps lasts as long as it should, with no delay under 2", async (fps) => {
  const box = small({ fps, frames: 47 });
  const { stderr } = await box.run("render a.json");
  const { delays } = decodeGif(box.read("a.gif"));
  expect(Math.abs(sum(delays) / 100 - 47 / fps)).toBeLessThanOrEqual(0.005);
  expect(Math.min(...delays)).toBeGreaterThanOrEqual(2);
  expect(/dropped/.test(stderr)).toBe(fps > 50);
});

longTest("the bytes do not depend on --jobs, the clock or the locale", async () => {
  const box = sandbox({ "a.json": { effect: "fluid", frames: 250 } });
  await box.run("render a.json --jobs 1 -o 1.gif -o 1.apng");
  box.spawn("render a.json --jobs 4 -o 4.gif -o 4.apng", { env: { TZ: "Asia/Tokyo", LC_ALL: "tr_TR.UTF-8" } });
  expect(box.read("4.gif").equals(box.read("1.gif")) && box.read("4.apng").equals(box.read("1.apng"))).toBe(true);
});

describe("PNG", () => {
  test.each([
    ["-o d/", ["frame-0000.png", "frame-0001.png"]],
    ["-o d/f-%03d.png", ["f-000.png", "f-001.png"]],
    ["-o d/%d.png", ["0.png", "1.png"]],
    ["-o d/100%.png", ["100%-0000.png", "100%-0001.png"]],
    ["-o d/a.png --frame 1", ["a.png"]],
    ["-o d/ --frame 1", ["frame-0001.png"]],
  ])("%s", async (flags, names) => {
    const box = small({ frames: 2 });
    await box.run(`render a.json ${flags}`);
    expect(box.list("d")).toEqual(names);
    expect(decodePng(box.read(`d/${names.at(-1)}`)).rgb).toEqual((await play(SMALL)).rgb[1]);
  });

  test("stale frames are reported, and removed only with --clean", async () => {
    const box = small();
    box.write("d/frame-7.png", "not one of ours");
    await box.run("render a.json -o d/");
    expect((await box.run("render a.json -o d/ --frames 2")).stderr).toMatch(/3 stale frames.*--clean/);
    expect(box.list("d")).toHaveLength(6);
    await box.run("render a.json -o d/ --frames 2 --clean");
    expect(box.list("d")).toEqual(["frame-0000.png", "frame-0001.png", "frame-7.png"]);
  });
});

test("APNG is exact, with its frame rate and plays", async () => {
  const box = sandbox({
    "a.json": { effect: "heartquake", width: 64, height: 40, frames: 6, fps: 29.97, plays: 2, scale: [2, 3] },
  });
  await box.run("render a.json -o a.apng -o d/");
  expect(decodeVideo(box.path("a.apng")).rgb).toEqual(
    Buffer.concat(box.list("d").map((name) => decodePng(box.read(`d/${name}`)).rgb)),
  );
  const bytes = box.read("a.apng");
  const control = bytes.indexOf("acTL");
  expect(bytes.readUInt32BE(control + 4)).toBe(6);
  expect(bytes.readUInt32BE(control + 8)).toBe(2);
  const delays = [...bytes.toString("latin1").matchAll(/fcTL/g)].map(
    ({ index }) => `${bytes.readUInt16BE(index + 24)}/${bytes.readUInt16BE(index + 26)}`,
  );
  expect(delays.join(" ")).toBe("33/1000 34/1000 33/1000 33/1000 34/1000 33/1000");
});

test.each(["gif", "apng", "mp4", "webp"])("a preset on standard input gives %s on standard output", async (format) => {
  const box = small();
  await box.run(`render a.json --format ${format}`);
  expect(box.spawn(`render - -o - --format ${format}`, { input: box.read("a.json") }).bytes).toEqual(
    box.read(`a.${format}`),
  );
});

test("ffmpeg is taken from the flag, then FFMPEG_BIN, which is never passed over", () => {
  const box = small();
  const found = (flags, env) => JSON.parse(box.spawn(["doctor", "--json", ...flags], { env }).stdout);
  expect(found(["--ffmpeg", PACKAGED_FFMPEG], { FFMPEG_BIN: "nowhere" })).toMatchObject({
    ffmpeg: { source: "--ffmpeg" },
    formats: { mp4: true, webp: true },
  });
  expect(found([], { FFMPEG_BIN: PACKAGED_FFMPEG }).ffmpeg.source).toBe("FFMPEG_BIN");
  expect(found([], { FFMPEG_BIN: "nowhere" }).error.message).toMatch(/FFMPEG_BIN, nowhere/);
  expect(["ffmpeg-static", "PATH"]).toContain(found([], { PATH: dirname(PACKAGED_FFMPEG) }).ffmpeg.source);
  expect(["ffmpeg-static", "@ffmpeg-installer/ffmpeg"]).toContain(found([], { PATH: "" }).ffmpeg.source);
});

test.each(["-y 100%.mp4", "http:x.mp4", "$(touch b); é.mp4"])("the name %s stays text", async (name) => {
  const box = small();
  expect((await box.run(["render", "a.json", "-o", name])).status).toBe(0);
  expect(box.list()).toEqual([name, "a.json"].sort());
  expect(decodeVideo(box.path(name)).rgb.length).toBe(5 * 48 * 30 * 3);
});

testWithLinks("an output that is a link is followed, and keeps its permissions", async () => {
  const box = small();
  chmodSync(box.write("real.gif", "old"), 0o640);
  symlinkSync("real.gif", box.path("a.gif"));
  await box.run("render a.json");
  expect(lstatSync(box.path("a.gif")).isSymbolicLink()).toBe(true);
  expect(statSync(box.path("real.gif")).mode & 0o777).toBe(0o640);
  expect(decodeGif(box.read("real.gif")).frames).toHaveLength(5);
});

longTest("lossy bytes do not depend on --jobs", () => {
  const box = sandbox({ "a.json": { effect: "underwater", width: 160, height: 100, frames: 130, lossy: 30 } });
  const [one, many] = [1, 3].map((jobs) => box.spawn(`render a.json --jobs ${jobs} -o - --format gif`).bytes);
  expect(decodeGif(one).frames).toHaveLength(130);
  expect(one.equals(many)).toBe(true);
});

describe("--max-size", () => {
  const render = async (limit) => {
    const box = sandbox({ "a.json": { effect: "underwater", width: 80, height: 50, frames: 24, plays: 3 } });
    const result = await box.run(`render a.json --max-size ${limit}`);
    return { ...result, box, gif: result.status === 0 && box.read("a.gif") };
  };

  test("gives up nothing that it need not", async () => expect((await render("2MB")).stderr).not.toMatch(/gave up/));

  test.each([
    [50_000, /gave up exactness \(lossy \d+\)\n/],
    [23_000, /gave up exactness \(lossy \d+\), frame rate \(12.5 fps of 25\)\n/],
    [
      14_000,
      /colours \(\d+ of 25\d\), frame rate \(12.5 fps of 25\); a shorter loop or a smaller size would look better\n/,
    ],
    [7000, /frame rate \(\d(\.\d+)? fps/],
  ])("fits %i bytes, keeps the duration and the loop, and says what it gave up", async (limit, message) => {
    const { gif, stderr } = await render(limit);
    expect(gif.length).toBeLessThanOrEqual(limit);
    expect(gif.length).toBeGreaterThan(0.75 * limit);
    expect(stderr).toMatch(message);
    expect(sum(decodeGif(gif).delays)).toBe(96);
    expect(decodeGif(gif).repeats).toBe(2);
  });

  test("fails clearly where nothing fits", async () => {
    const { status, stderr, box } = await render("1KB");
    expect(status).toBe(1);
    expect(box.list()).toEqual(["a.json"]);
    expect(stderr).toMatch(/cannot fit in 1\.0 KB.*still/);
  });
});
