import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { run, waterFx } from "./measure.js";

export const PERIOD_FRAMES = 64.37;

/** ffmpeg's best form of the two-way warp: `geq` on one-line maps, `displace`, and one palette from the still. */
export function ffmpegWarp(picture, frames, output) {
  const map = (size, wave, axis) =>
    `color=s=${size}:r=25,format=gray,crop=${axis === "Y" ? "1:200" : "320:1"}:0:0,` +
    `geq=lum='128+round(8*${wave}(2*PI*(${axis}/128+N/${PERIOD_FRAMES})))',scale=320:200:flags=neighbor,format=gbrp`;
  const graph = [
    "[0]split[still][once]",
    "[once]palettegen[palette]",
    "[still]format=gbrp,loop=loop=-1:size=1,setpts=N/25/TB[picture]",
    `${map("2x200", "sin", "Y")}[across]`,
    `${map("320x2", "cos", "X")}[down]`,
    "[picture][across][down]displace=edge=wrap[warped]",
    "[warped][palette]paletteuse=dither=none",
  ].join(";");
  return ["ffmpeg", "-v", "error", "-y", "-i", picture, "-filter_complex", graph, "-frames:v", String(frames), output];
}

/** The same warp over a 720p video, with the encoder settings of water-fx. `displace` moves whole pixels only. */
export function ffmpegWarpVideo(video, frames) {
  const map = (size, crop, wave, axis) =>
    `color=s=${size}:r=25,format=gray,crop=${crop}:0:0,` +
    `geq=lum='128+round(32*${wave}(2*PI*(${axis}/512+N/${PERIOD_FRAMES})))',scale=1280:720:flags=neighbor,format=gbrp`;
  const graph = [
    "[0]format=gbrp[video]",
    `${map("2x720", "1:720", "sin", "Y")}[across]`,
    `${map("1280x2", "1280:1", "cos", "X")}[down]`,
    "[video][across][down]displace=edge=wrap,format=yuv420p",
  ].join(";");
  const codec = "-c:v libx264 -preset medium -crf 18 -movflags +faststart".split(" ");
  return [
    "ffmpeg",
    "-v",
    "error",
    "-y",
    "-i",
    video,
    "-filter_complex",
    graph,
    "-frames:v",
    String(frames),
    ...codec,
    "theirs.mp4",
  ];
}

/** ffmpeg alone, on the very frames and flags that water-fx gives it, which a stand-in records. */
export function ffmpegOnReadyFrames(...args) {
  const recorder = `#!/usr/bin/env node
const fs = require("node:fs");
fs.writeFileSync("flags.json", JSON.stringify(process.argv.slice(2)));
fs.writeFileSync(process.argv.at(-1), "-");
process.stdin.pipe(fs.createWriteStream("frames.yuv"));`;
  writeFileSync("recorder.cjs", recorder);
  chmodSync("recorder.cjs", 0o755);
  run(waterFx(...args, "--ffmpeg", "./recorder.cjs", "-o", "recorded.mp4"));
  const flags = JSON.parse(readFileSync("flags.json", "utf8")).slice(0, -1);
  return ["ffmpeg", ...flags.map((flag) => (flag === "pipe:0" ? "frames.yuv" : flag)), "theirs.mp4"];
}
