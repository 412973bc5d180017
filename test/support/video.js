import { execFileSync } from "node:child_process";
import { PACKAGED_FFMPEG } from "./index.js";

/** The ffmpeg under test. `.ci/run` repeats these tests with other builds. */
export const FFMPEG = process.env.TEST_FFMPEG ?? PACKAGED_FFMPEG;

/** A preset that shows a video as it was read. */
export const still = (video, keys, params) => ({
  ...{ effect: "underwater", smooth: true, width: "auto", height: "auto", ...keys },
  params: { video, amplitudeX: 0, amplitudeY: 0, ...params },
});

/** Runs the packaged ffmpeg in a sandbox, and returns its standard output. */
export const make = (box, command) =>
  execFileSync(PACKAGED_FFMPEG, ["-v", "error", "-y", ...command.split(" ")], {
    cwd: box.root,
    maxBuffer: 1e8,
    timeout: 60_000,
  });

/** Frame n is a flat grey of 20 + n * step, so a pixel tells which frame is showing. */
export const counter = (count, rate, step = 10) =>
  `-f lavfi -i color=s=32x16:r=${rate},format=gbrp,geq=r=20+${step}*N:g=20+${step}*N:b=20+${step}*N,trim=end_frame=${count}`;
export const numbers = (frames, step = 10) => frames.map((rgba) => Math.round((rgba[1] - 20) / step) + 0);
export const upTo = (count) => [...Array(count).keys()];
