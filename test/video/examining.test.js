import { expect, test } from "vitest";
import { decodeVideo, sampled, sandbox } from "../support/index.js";
import { counter, FFMPEG, make, numbers, still, upTo } from "../support/video.js";

const RENDER = `render a.json --ffmpeg ${FFMPEG}`;
const written = (box) => numbers(box.list("out").map((name) => decodeVideo(box.path("out", name)).rgba));

test.each([
  { AV_LOG_FORCE_COLOR: "1" },
  { AV_LOG_FORCE_256COLOR: "1", TERM: "xterm-256color" },
  { FFREPORT: "level=32" },
])("%j changes nothing, and leaves no file", (env) => {
  const box = sandbox({ "a.json": still("a.mp4") });
  make(box, `${counter(4, 25)} -pix_fmt yuv420p a.mp4`);
  expect(box.spawn(`${RENDER} -o b.mp4`, { env })).toMatchObject({ status: 0 });
  expect(box.list()).toEqual(["a.json", "a.mp4", "b.mp4"]);
});

test.each(
  sampled([
    ["avi", "-c:v mjpeg"],
    ["nut", "-c:v ffv1"],
    ["matroska", "-c:v ffv1"],
    ["flv", "-q 2"],
    ["mpegts", "-c:v libx264 -pix_fmt yuv420p"],
    ["mp4", "-pix_fmt yuv420p -movflags frag_keyframe+empty_moov"],
    ["asf", "-q 2"],
    ["yuv4mpegpipe", "-pix_fmt yuv420p"],
  ]),
)("%s that ffmpeg wrote to a pipe gives all its frames", (format, flags) => {
  const box = sandbox({ "a.json": still(undefined) });
  const input = make(box, `${counter(6, 25)} ${flags} -f ${format} -`);
  const { status, stderr } = box.spawn(`${RENDER} --video - -o out/`, { input });
  expect(stderr).not.toMatch(/warning|error/);
  expect(status).toBe(0);
  expect(written(box)).toEqual(upTo(6));
});
