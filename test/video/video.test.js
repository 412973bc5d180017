import { describe, expect, test } from "vitest";
import { checkPreset, InputError, render } from "../../dist/index.js";
import { psnr, withoutAlpha } from "../support/decode.js";
import { decodeVideo, makePhoto, makePng, PACKAGED_FFMPEG, rgbaFrames, sandbox, until } from "../support/index.js";
import { testWithShell } from "../support/platform.js";
import { counter, FFMPEG, make, numbers, still, upTo } from "../support/video.js";

describe(`through ${FFMPEG}`, () => {
  const ffmpeg = FFMPEG;
  const open = async (box, preset, only) => ({
    ...(await checkPreset(preset, { cwd: box.root, ffmpeg })),
    shown: await rgbaFrames(preset, only, { cwd: box.root, ffmpeg }),
  });

  test.each([
    ["a.mp4", "30000/1001", "-pix_fmt yuv420p"],
    ["a.mkv", "30000/1001", "-pix_fmt yuv420p10le -c:v ffv1"],
    ["a.webm", "60", "-pix_fmt yuv420p"],
    ["a.avi", "24", "-c:v mjpeg"],
    ["a.ts", "25", "-c:v libx264 -pix_fmt yuv420p"],
    ["a.gif", "20", "-lavfi split[a][b];[a]palettegen[p];[b][p]paletteuse"],
    ["a.apng", "12", "-pix_fmt rgb24"],
    ["a.webp", "10", "-c:v libwebp -lossless 1 -pix_fmt bgra"],
  ])("%s at %s fps gives its rate, its size, and each frame once", async (name, rate, flags) => {
    const box = sandbox();
    make(box, `${counter(12, rate)} ${flags} ${name}`);
    const { fps, shown } = await open(box, still(name));
    const [count, seconds = 1] = rate.split("/");
    expect(fps).toEqual(count / seconds);
    expect(shown[0].length).toEqual(32 * 16 * 4);
    expect(numbers(shown)).toEqual(upTo(12));
  });

  test.each([
    [{ fps: 5 }, {}, [0, 2, 4]],
    [{ fps: 20, frames: 5 }, {}, [0, 0, 1, 1, 2]],
    [{ frames: 8 }, {}, [0, 1, 2, 3, 4, 5, 0, 1]],
    [{ frames: 5 }, { start: 0.3 }, [3, 4, 5, 3, 4]],
    [{ design: { fps: 25 }, seamless: true }, {}, upTo(6)],
  ])("with %j and %j, frames are picked by time", async (keys, params, expected) => {
    const box = sandbox();
    make(box, `${counter(6, 10)} a.mp4`);
    expect(numbers((await open(box, still("a.mp4", keys, params))).shown)).toEqual(expected);
  });

  test.each(["a.mp4", "a.mkv", "a.avi"])("frames of %s come in any order", async (name) => {
    const box = sandbox();
    make(box, `${counter(200, 30, 1)} -c:v libx264rgb -qp 0 -g 50 ${name}`);
    const order = [150, 3, 199, 77, 78];
    expect(numbers((await open(box, still(name), order)).shown, 1)).toEqual(order);
  });

  test.each(["a.mkv", "a.gif"])("uneven frames of %s keep their times", async (name) => {
    const box = sandbox();
    make(
      box,
      `${counter(4, 10)} -lavfi setpts=if(gte(N\\,2)\\,N+4\\,N)${name === "a.gif" ? ",split[a][b];[a]palettegen[p];[b][p]paletteuse" : ""} -vsync 0 ${name}`,
    );
    const { fps, shown } = await open(box, still(name));
    expect(fps).toBe(10);
    expect(numbers(shown)).toEqual([0, 1, 1, 1, 1, 1, 2, 3]);
  });

  test.each([
    ["bt601", "smpte170m", "tv"],
    ["bt601", "smpte170m", "pc"],
    ["bt709", "bt709", "tv"],
    ["bt709", "bt709", "pc"],
  ])("%s tagged %s in %s range, at an odd size, keeps its colours through to MP4", async (matrix, tag, range) => {
    const box = sandbox({ "a.png": makePhoto(95, 61) });
    make(
      box,
      `-i a.png -vf scale=out_color_matrix=${matrix}:out_range=${range},format=yuv444p -colorspace ${tag} -color_range ${range} -qp 0 a.mp4`,
    );
    const photo = decodeVideo(box.path("a.png")).rgb;
    expect(psnr(withoutAlpha((await open(box, still("a.mp4"))).shown[0]), photo)).toBeGreaterThan(45);
    const flat = [200, 90, 40];
    box.write(
      "flat.png",
      makePng(95, 61, () => flat),
    );
    make(
      box,
      `-i flat.png -vf scale=out_color_matrix=${matrix}:out_range=${range},format=yuv444p -colorspace ${tag} -color_range ${range} -qp 0 flat.mp4`,
    );
    await render(await checkPreset(still(box.path("flat.mp4")), { ffmpeg }), { output: box.path("out.mp4"), ffmpeg });
    const written = decodeVideo(box.path("out.mp4")).rgb;
    for (const [channel, level] of flat.entries()) expect(Math.abs(written[channel] - level)).toBeLessThan(4);
  });

  test("a phone's rotation and non-square pixels are undone", async () => {
    const box = sandbox({ "a.png": makePng(32, 16, (x) => (x < 16 ? 250 : 10)) });
    make(box, "-i a.png -vf setsar=2 wide.mp4");
    make(box, "-i a.png flat.mp4");
    make(box, "-i flat.mp4 -c copy -metadata:s:v rotate=90 turned.mp4");
    expect((await open(box, still("wide.mp4"))).video).toMatchObject({ width: 64, height: 16 });
    const { video, shown } = await open(box, still("turned.mp4"));
    expect(video.width).toBe(16);
    expect(video.height).toBe(32);
    expect(shown[0][0]).toBeLessThan(30);
    expect(shown[0].at(-2)).toBeGreaterThan(230);
  });

  test("HDR is tone-mapped, or gets a warning", async () => {
    const box = sandbox();
    make(
      box,
      "-f lavfi -i color=0x969696:s=32x16 -frames:v 1 -pix_fmt yuv420p10le -colorspace bt2020nc -color_primaries bt2020 -color_trc smpte2084 -c:v ffv1 a.mkv",
    );
    const { shown, warnings } = await open(box, still("a.mkv"));
    // That level is HDR's paper white.
    expect(shown[0][0] > 200 || /HDR/.test(warnings[0])).toBe(true);
  });

  test.each(["a.webm", "a.gif", "a.webp"])(
    "a moving shape in %s keeps its alpha, and leaves no trail",
    async (name) => {
      const box = sandbox({
        "a.png": makePng(64, 32, (x, y) => [200, 50, 50, Math.hypot(x - 32, y - 16) < 9 ? 255 : 0]),
      });
      const moving = {
        effect: "underwater",
        width: 64,
        height: 32,
        frames: 4,
        params: { image: "a.png", background: "transparent", periodFrames: 4 },
      };
      await render(await checkPreset(moving, { cwd: box.root }), { output: box.path(name) });
      const shapes = (frames) =>
        frames.map((rgba) =>
          [...rgba]
            .filter((_, at) => at % 4 === 3)
            .map((alpha) => alpha >> 7)
            .join(""),
        );
      const { shown } = await open(box, still(name, {}, { background: "transparent" }));
      expect(shapes(shown)).toEqual(shapes(await rgbaFrames(moving, undefined, { cwd: box.root })));
    },
  );

  test.each([
    ["b.mp4", {}, 0, [0.6]],
    ["b.webm", {}, 0.4, [0.2]],
    ["b.mp4", { frames: 20 }, 0.2, [0.4, 1.2]],
  ])("sound goes into %s in step, with %j from %f s", async (name, keys, start, beeps) => {
    const box = sandbox();
    make(box, `-f lavfi -i aevalsrc=sin(4000*t)*between(t\\,0.6\\,0.7):d=1 ${counter(10, 10)} a.mp4`);
    await render(await checkPreset(still("a.mp4", keys, { start }), { cwd: box.root, ffmpeg }), {
      output: box.path(name),
      ffmpeg,
    });
    const samples = make(box, `-i ${name} -ac 1 -ar 8000 -f s8 -`);
    const loud = upTo(samples.length).filter((at) => Math.abs(samples.readInt8(at)) > 50);
    const onsets = loud.filter((at, index) => !(at - loud[index - 1] < 800)).map((at) => at / 8000);
    expect(onsets).toEqual(beeps.map((time) => expect.closeTo(time, 1.5)));
    expect(samples.length / 8000).toBeCloseTo(keys.frames ? 2 : 1 - start, 1);
  });

  test.each([
    ["a.mp4", "-movflags +faststart"],
    ["b.mp4", "-g 9"],
    ["a.mkv", "-g 9"],
    ["a.avi", "-c:v mjpeg"],
    ["a.gif", "-g 9"],
    ["a.apng", "-g 9"],
    ["a.webp", "-c:v libwebp"],
  ])("a cut %s is refused", async (name, flags) => {
    const box = sandbox();
    make(box, `-f lavfi -i testsrc2=s=96x64:d=2 ${flags} ${name}`);
    box.write(name, box.read(name).subarray(0, Math.floor(box.read(name).length * 0.6)));
    const error = await checkPreset(still(name), { cwd: box.root, ffmpeg }).catch((thrown) => thrown);
    expect(error instanceof InputError).toBe(true);
    expect(error.message).toMatch(/cut short/);
  });

  test("a file with sound alone has no video", async () => {
    const box = sandbox();
    make(box, "-f lavfi -i sine=d=1 a.mp4");
    await expect(checkPreset(still("a.mp4"), { cwd: box.root, ffmpeg })).rejects.toThrow(/no video/);
  });
});

test.each([false, true])(
  "with smooth %s and no warp, a video comes through frame for frame, and audio: false is silent",
  async (smooth) => {
    const box = sandbox({ "a.png": makePhoto(120, 64) });
    make(box, "-loop 1 -i a.png -f lavfi -i sine -vf crop=96:64:n*2:0 -frames:v 10 -pix_fmt yuv420p a.mp4");
    box.write("a.json", still(false, { smooth, audio: false }));
    expect((await box.run("render a.json --video a.mp4 -o b.mp4")).status).toBe(0);
    const [before, after] = ["a.mp4", "b.mp4"].map((name) => decodeVideo(box.path(name)));
    expect(psnr(after.rgb, before.rgb)).toBeGreaterThan(smooth ? 35 : 27);
    expect(after.about).not.toContain("Audio");
  },
);

test.each(["frames", "frames/f-%d.png"])("%s is a video, in the order of its numbers", async (video) => {
  const box = sandbox(
    Object.fromEntries(upTo(11).map((n) => [`frames/f-${n + 1}.png`, makePng(4, 4, () => 20 + 10 * n)])),
  );
  box.write("frames/notes.txt", "not a picture");
  for (const keys of [{}, { fps: 8 }, { effect: "ripple", params: undefined }]) {
    const preset = keys.effect ? { ...still(video), ...keys, params: { video, splashes: [] } } : still(video, keys);
    expect(numbers(await rgbaFrames(preset, undefined, { cwd: box.root }))).toEqual(upTo(11));
  }
});

testWithShell.each([
  ["#EXTM3U\n#EXTINF:1,\nother.mp4\n#EXT-X-ENDLIST\n", /playlist/],
  ["ffconcat version 1.0\nfile other.mp4\n", /playlist/],
  [makePng(2, 2, () => 0), /still picture/],
  ["hello", /no video/],
])("a.mp4 holding %j exits 2, and ffmpeg never sees it", async (content, message) => {
  const box = sandbox({ "a.mp4": content });
  const spy = box.write("spy", "#!/bin/sh\ntouch ran\n", 0o755);
  expect(await box.run(`render ripple --video a.mp4 --ffmpeg ${spy}`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(box.list()).toEqual(["a.mp4", "spy"]);
});

testWithShell("a decoder that dies leaves earlier output", async () => {
  const box = sandbox({ "a.gif": "old" });
  make(box, `${counter(20, 10)} a.mp4`);
  const dying = `#!/bin/sh\ncase "$*" in *rawvideo*) head -c 6000 /dev/zero; kill -9 $$;; esac\nexec "${PACKAGED_FFMPEG}" "$@"\n`;
  const { status, stderr } = await box.run(
    `render underwater --video a.mp4 --smooth -o a.gif --ffmpeg ${box.write("dying", dying, 0o755)}`,
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(/killed by SIGKILL/);
  expect(box.text("a.gif")).toBe("old");
  expect(box.list()).toHaveLength(3);
});

test("batches and --watch see a new frame in a folder", async () => {
  const frame = (level) => makePng(4, 4, () => level);
  const box = sandbox({ "v/1.png": frame(1), "a.json": still("v") });
  await box.run("batch a.json --out-dir out");
  box.write("v/1.png", frame(2));
  expect((await box.run("batch a.json --out-dir out --check")).status).toBe(1);
  const running = box.start("render a.json --watch");
  await until(() => running.stderr.includes("Watching"));
  box.write("v/2.png", frame(3));
  await until(() => running.stderr.includes("2 frames"));
  expect(running.stderr).toContain("1 frame,");
});
