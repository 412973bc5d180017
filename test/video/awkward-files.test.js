import { execFileSync } from "node:child_process";
// Ordinary files that a simple reader gets wrong. In those that count, eight bars show each frame's number in binary.

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkPreset, render } from "../../dist/index.js";
import { PACKAGED_FFMPEG, ROOT, rgbaFrames, sampled, sandbox } from "../support/index.js";
import { testWithShell } from "../support/platform.js";
import { FFMPEG, make, still } from "../support/video.js";

const file = (name) => join(ROOT, "test/video/files", name);
const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const bars = (size, count) =>
  `-f lavfi -i color=s=8x2:r=30,format=gray,geq=255*mod(floor(N/pow(2\\,X))\\,2),scale=${size}:flags=neighbor,trim=end_frame=${count}`;

/** The times at which a file's sound turns loud. */
function beeps(box, name) {
  const bytes = make(box, `-i ${name} -map 0:a -ac 1 -ar 8000 -f s16le -`);
  const loud = range(0, bytes.length / 2 - 1).filter((at) => Math.abs(bytes.readInt16LE(2 * at)) > 1500);
  return loud.filter((at, index) => !(at - loud[index - 1] < 800)).map((at) => at / 8000);
}

describe(`through ${FFMPEG}`, () => {
  const ffmpeg = FFMPEG;
  const open = async (preset, only) => {
    const checked = await checkPreset(preset, { ffmpeg });
    const { width, height } = checked.width === "auto" ? checked.video : checked;
    const shown = await rgbaFrames(preset, only, { ffmpeg });
    const pixel = (frame, x, y) => {
      const at = 4 * (Math.floor(y * height) * width + Math.floor(x * width));
      return [...shown[frame].subarray(at, at + 4)];
    };
    const numberOf = (_, frame) =>
      range(0, 7).reduce((sum, bit) => sum + (pixel(frame, (bit + 0.5) / 8, 0.5)[1] > 128 ? 1 << bit : 0), 0);
    return { ...checked, width, height, shown, pixel, numbers: shown.map(numberOf) };
  };

  test.each(
    sampled([
      ["size-change.webm", 0, range(0, 149)],
      ["open-gop.mp4", 2.9, range(87, 149)],
      ["open-gop-cut.mkv", 0, range(60, 149)],
    ]),
  )("%s from %s s gives each frame once, however it is reached", async (name, start, expected) => {
    const preset = still(file(name), {}, { start });
    const played = await open(preset);
    expect(played.numbers).toEqual(expected);
    const order = [expected.length - 1, 1, 62, 58];
    expect((await open(preset, order)).shown).toEqual(order.map((frame) => played.shown[frame]));
  });

  test("a DVD's packets, many of which have no time, give each frame once", async () => {
    const box = sandbox();
    make(box, `${bars("720:576", 60)} -c:v mpeg2video -bf 2 -f vob a.mpg`);
    expect((await open(still(box.path("a.mpg"), { width: 64, height: 48 }, { fit: "stretch" }))).numbers).toEqual(
      range(0, 59),
    );
  });

  test.each([
    ["mediarecorder-size-change.webm", 100],
    ["mediarecorder-30fps.webm", 100],
    ["tags-change.mp4", 30],
    ["camera-sei.mp4", 20],
  ])("%s gives all %i frames, with no warning", async (name, count) => {
    const { shown, warnings } = await open(still(file(name)));
    expect(shown.length).toEqual(count);
    expect(warnings).toEqual([]);
  });

  test("jitter is not a variable rate", async () => {
    expect((await checkPreset(still(file("mediarecorder-30fps.webm")), { ffmpeg })).fps).toBeCloseTo(30, 0);
  });

  test("text after a GIF's end is ignored", async () => {
    const { shown } = await open(still(file("text-after-end.gif")));
    expect(new Set(shown.map((rgba) => rgba.toString("hex"))).size).toBe(6);
  });

  test.each([
    ["open-gop.mp4", 2.9, 0.1],
    ["open-gop-cut.mkv", 0.5, 0.5],
  ])("the sound of %s stays in step from %s s", async (name, start, firstBeep) => {
    const box = sandbox();
    await render(await checkPreset(still(file(name), {}, { start }), { ffmpeg }), {
      output: box.path("out.mp4"),
      ffmpeg,
    });
    expect(Math.abs(beeps(box, "out.mp4")[0] - firstBeep)).toBeLessThan(0.03);
  });

  test("sound that outlasts the picture is said to be cut", async () => {
    const box = sandbox();
    make(box, `${bars("32:16", 15)} -f lavfi -i sine=d=2 a.mp4`);
    const { warnings } = await render(await checkPreset(still(box.path("a.mp4")), { ffmpeg }), {
      output: box.path("out.mp4"),
      ffmpeg,
    });
    expect(warnings).toEqual([expect.stringMatching(/sound of .* lasts 1\.5\d* s longer/)]);
  });

  test("what is flagged as interlaced has no comb", async () => {
    const { shown, width, height } = await open(still(file("interlaced.m2ts")), [5]);
    const row = (y) => range(0, width - 1).map((x) => shown[0][4 * (y * width + x)]);
    const [upper, lower] = [row(height / 2), row(height / 2 + 1)];
    expect(Math.max(...upper)).toBeGreaterThan(200);
    expect(upper.filter((level, x) => Math.abs(level - lower[x]) > 100)).toEqual([]);
  });

  test("a mirror flag is applied", async () => {
    const [red, green] = (await open(still(file("mirrored.mp4")))).pixel(0, 0.8, 0.2);
    expect(red - green).toBeGreaterThan(200);
  });

  test("alpha is resized without a fringe", async () => {
    const preset = still(file("disc.mov"), { width: 48, height: 32 }, { background: "#ffffff" });
    expect(Math.min(...(await open(preset, [0])).shown[0])).toBeGreaterThan(250);
  });

  test("an untagged wide video is BT.709", async () => {
    const colour = (await open(still(file("untagged-wide.mp4")), [0])).pixel(0, 0.5, 0.5);
    for (const [channel, level] of [30, 190, 60].entries()) expect(Math.abs(colour[channel] - level)).toBeLessThan(2);
  });

  test("HDR with only its transfer tagged is read", async () => {
    expect((await open(still(file("pq-only.mp4")))).shown).toHaveLength(5);
  });

  test("an AVIF's lost alpha is said, unless this ffmpeg cannot read it at all", async () => {
    const said = await checkPreset(still(file("disc.avif")), { ffmpeg }).then(({ warnings }) => warnings[0], String);
    expect(said).toMatch(/transparency of .* is lost|name a newer one/);
  });
});

testWithShell("reading passes over an ffmpeg that is broken", async () => {
  const box = sandbox();
  box.write("bin/ffmpeg", "#!/bin/sh\nexit 127\n", 0o755);
  const args = ["render", "underwater", "--video", file("mirrored.mp4"), "--frame", "0", "-o", "a.png"];
  expect(box.spawn(args, { env: { PATH: box.path("bin") } }).status).toBe(0);
  expect((await box.run([...args, "--ffmpeg", box.path("bin/ffmpeg")])).status).not.toBe(0);
});

testWithShell("HDR is read by the first ffmpeg that can tone-map it, and is pale only if none can", () => {
  const box = sandbox();
  const tags = "-color_trc arib-std-b67 -color_primaries bt2020 -colorspace bt2020nc";
  execFileSync(
    PACKAGED_FFMPEG,
    `-v error -f lavfi -i testsrc=s=32x32:d=0.2 -pix_fmt yuv420p ${tags} a.mp4`.split(" "),
    { cwd: box.root },
  );
  const wrapper = (folder, filters) =>
    box.write(
      `${folder}/ffmpeg`,
      `#!/bin/sh\ncase "$*" in *-filters*) echo ${filters}; exit;; esac\nexec "${PACKAGED_FFMPEG}" "$@"\n`,
      0o755,
    );
  const [lacking] = [wrapper("first", "scale"), wrapper("second", "zscale")];
  box.write("a.json", { effect: "underwater", params: { video: "a.mp4" } });
  const isPale = (env) => box.spawn("sheet a.json --count 1 -o a.png", { env }).stderr.includes("look pale");
  expect([isPale({ PATH: `${box.path("first")}:${box.path("second")}` }), isPale({ FFMPEG_BIN: lacking })]).toEqual([
    false,
    true,
  ]);
});
