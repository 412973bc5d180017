// The jobs that take seconds: large frames, fitting to a size, lossy GIF, and video.

import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gifPsnr, sizeAt } from "./lossy.js";
import { bytesOf, ms, printTable, race, run, times, usageOf, waterFx, withBuild } from "./measure.js";
import { ffmpegOnReadyFrames, ffmpegWarpVideo, PERIOD_FRAMES } from "./peers.js";

const PHOTO = ["--image", "photo.jpg"];
const HD = ["--size", "1280x720"];

/** Against another build of water-fx, if one is named. */
export function large({ rounds, baseline }) {
  const cases = [
    ["`ripple --size 640x400 --max-size 2MB`", ["ripple", ...PHOTO, "--size", "640x400"], ["--max-size", "2MB"]],
    ["`ripple --size 1920x1080` to GIF", ["ripple", ...PHOTO, "--size", "1920x1080"], []],
    ["`terrain --size 1280x720` to GIF", ["terrain", ...HD], []],
  ];
  const rows = cases.map(([name, args, limit]) => {
    const ours = waterFx(...args, ...limit, "-o", "ours.gif");
    if (!baseline) return [name, ms(race(rounds, ours)[0]), "-", "-"];
    // One round of the slowest case is enough: its ratio is far beyond the noise.
    const [our, their] = race(
      limit.length > 0 ? 1 : rounds,
      ours,
      withBuild(baseline, waterFx(...args, ...limit, "-o", "theirs.gif")),
    );
    let quality = "";
    if (limit.length > 0) {
      run(waterFx(...args, "-o", "exact.gif"));
      quality = `, at ${["ours.gif", "theirs.gif"].map((file) => `${gifPsnr("exact.gif", file).toFixed(2)} dB`).join(" against ")}`;
    }
    return [name, ms(our), ms(their), `${times(their / our)} as fast${quality}`];
  });
  printTable(["Case", "water-fx", "Baseline", "Ratio"], rows);
}

export function gifski({ rounds, peers }) {
  if (!peers.gifski) return;
  mkdirSync("ready");
  run(waterFx("ripple", ...PHOTO, "-o", "ready/", "-o", "exact.gif"));
  const frames = readdirSync("ready").map((name) => join("ready", name));
  const lossy = (level) => waterFx("ripple", ...PHOTO, "--lossy", level, "-o", "ours.gif");
  const [our, their] = race(rounds, lossy(30), [
    "gifski",
    "-q",
    "-Q",
    "70",
    "--fps",
    "25",
    "-o",
    "theirs.gif",
    ...frames,
  ]);
  const points = [10, 20, 30, 45, 70].map((level) => {
    run(lossy(level));
    return { bytes: bytesOf("ours.gif"), quality: gifPsnr("exact.gif", "ours.gif") };
  });
  const size = sizeAt(points, gifPsnr("exact.gif", "theirs.gif")) / bytesOf("theirs.gif");
  printTable(
    ["Case", "water-fx", "gifski", "Ratio", "Our size / its, at its PSNR"],
    [["`ripple --lossy 30`", ms(our), ms(their), `${times(their / our)} as fast`, size.toFixed(2)]],
  );
}

export function video({ rounds, peers }) {
  if (!peers.ffmpeg) return;
  const rows = [];
  const compare = (name, args, theirs) => {
    const [our, their] = race(rounds, waterFx(...args, "--ffmpeg", "ffmpeg", "-o", "ours.mp4"), theirs);
    rows.push([name, ms(our), ms(their), `${times(our / their)} the time`]);
  };
  for (const preset of ["ripple-rain", "lake"]) {
    const args = [preset, ...PHOTO, ...HD];
    compare(`\`${preset}\`, against ffmpeg on ready frames`, args, ffmpegOnReadyFrames(...args));
  }
  run(waterFx("lake", ...PHOTO, ...HD, "-o", "clip.mp4"));
  const warp = {
    effect: "underwater",
    smooth: true,
    design: { width: 320, height: 180 },
    params: { periodFrames: PERIOD_FRAMES },
  };
  writeFileSync("smooth-warp.json", JSON.stringify(warp));
  compare(
    "Smooth `underwater` over a video, against `displace`",
    ["smooth-warp.json", "--video", "clip.mp4", ...HD],
    ffmpegWarpVideo("clip.mp4", 100),
  );
  printTable(["1280x720 to MP4, 100 frames", "water-fx", "ffmpeg", "Ratio"], rows);

  const firstFrames = [10, 600].map((seconds) => {
    const name = `${seconds}.mp4`;
    run(["ffmpeg", "-v", "error", "-stream_loop", "-1", "-i", "clip.mp4", "-t", `${seconds}`, "-c", "copy", name]);
    return waterFx("smooth-warp.json", "--video", name, "--frame", 0, "--ffmpeg", "ffmpeg", "-o", "one.png");
  });
  const [short, long] = race(rounds, ...firstFrames);
  printTable(
    ["Case", "Ten seconds", "Ten minutes", "Ratio"],
    [["The first frame of a video", ms(short), ms(long), times(long / short)]],
  );
}

export function memory() {
  const smooth = ["ripple-rain", ...PHOTO, "--size", "1920x1080"];
  const cases = [
    ["The main case to GIF, 1,000 and 10,000 frames", ["warp.json"], [1000, 10_000]],
    ["`ripple-rain` at 1920x1080 to GIF, 30 and 120 frames", smooth, [30, 120]],
    ["`ripple --lossy 30`, 400 and 1,600 frames", ["ripple", ...PHOTO, "--lossy", 30], [400, 1600]],
    ["A figure of four panels, 500 and 5,000 frames", ["warp.json", "--set", "panels=[{},{},{},{}]"], [500, 5000]],
  ];
  const rows = cases.map(([name, args, lengths]) => {
    const [short, long] = lengths.map(
      (frames) => usageOf(waterFx(...args, "--frames", frames, "-o", "ours.gif")).megabytes,
    );
    return [name, `${short.toFixed(0)} MB`, `${long.toFixed(0)} MB`, times(long / short)];
  });
  printTable(["Peak memory", "Short", "Long", "Ratio"], rows);
}
