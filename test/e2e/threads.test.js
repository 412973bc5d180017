import { expect, test } from "vitest";
import { decodeVideo, makePhoto, sandbox } from "../support/index.js";

const SIZE = "--size 400x250 --frames 50";

test.each([
  ["a smooth loop", `ripple-rain --image a.png ${SIZE}`],
  ["a lossy GIF", `lake --image a.png ${SIZE} --lossy 60`],
  ["a classic frame", `terrain ${SIZE}`],
  ["a video", `ripple --smooth --video clip ${SIZE}`],
])("%s has the same bytes on any number of threads", (_, job) => {
  const clip = Object.fromEntries([1, 2, 3].map((frame) => [`clip/${frame}.png`, makePhoto(40 * frame, 30)]));
  const box = sandbox({ "a.png": makePhoto(200, 120), ...clip });
  const [one, ...others] = [1, 2, 6].map((jobs) => {
    const { status, stderr } = box.run(`render ${job} -o a.gif -o a.apng --jobs ${jobs}`);
    return [status, stderr, box.read("a.gif").toString("base64"), box.read("a.apng").toString("base64")].join();
  });
  expect([one[0], ...others.map((other) => other === one)]).toEqual(["0", true, true]);
});

test("ranges of frames join into the whole sequence", () => {
  const box = sandbox();
  box.run("render ripple --frames 12 -o whole/");
  for (const range of ["0-4", "5-5", "6-11"])
    expect(box.run(`render ripple --frames 12 --frame ${range} -o parts/`).stderr).not.toMatch(/warning/);
  expect(box.list("parts")).toEqual(box.list("whole"));
  for (const name of box.list("whole"))
    expect(decodeVideo(box.path("parts", name)).rgb.equals(decodeVideo(box.path("whole", name)).rgb)).toBe(true);
});

test.each([
  ["7-3", /ends before it starts/],
  ["5-100", /there is no frame 100/],
  ["5-", /a range such as/],
])("the range %s is refused", (range, message) => {
  const { status, stderr } = sandbox().run(`render ripple --frames 100 --frame ${range}`);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test.each(["mp4", "webm", "webp"])("effort changes the bytes of %s, and `normal` is the default", (format) => {
  const box = sandbox();
  const [none, normal, fast, best] = ["", " --effort normal", " --effort fast", " --effort best"].map((flag) => {
    expect(box.run(`render lake --size 96x64 --frames 8 -o a.${format}${flag}`).status).toBe(0);
    return box.read(`a.${format}`);
  });
  expect([normal, fast, best].map((bytes) => bytes.equals(none))).toEqual([true, false, false]);
});

test("a changed speed gets a warning only where the user stated it", () => {
  const box = sandbox();
  const said = (flags) => box.run(`render underwater --frames 5 ${flags}`.trim()).stderr;
  expect(said("")).not.toMatch(/speed/);
  expect(said("--set params.periodFrames=64")).toMatch(/speed of the underwater warp is 12.8 times/);
});
