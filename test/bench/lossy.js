import { readFileSync } from "node:fs";
import { decodeGif, psnr } from "../support/decode.js";
import { bytesOf, printTable, run, waterFx } from "./measure.js";

const FRAMES = 30;
const OUR_LEVELS = [1, 2, 4, 7, 12, 20, 35, 60, 100, 170, 300];

export function gifPsnr(exact, other) {
  return psnr(...[exact, other].map((file) => Buffer.concat(decodeGif(readFileSync(file), 4).frames)));
}

/** Our size at a peer's PSNR, read off between our two nearest levels. */
export function sizeAt(points, quality) {
  const next = points.findIndex((point) => point.quality <= quality);
  if (next <= 0) return points.at(next).bytes;
  const [a, b] = [points[next - 1], points[next]];
  return a.bytes + ((b.bytes - a.bytes) * (a.quality - quality)) / (a.quality - b.quality);
}

export function compareLossy(presets) {
  const rows = Object.entries(presets).flatMap(([name, preset]) => {
    run(waterFx(preset, "--frames", FRAMES, "-o", "exact.gif"));
    const score = (command) => {
      run(command);
      return { bytes: bytesOf("lossy.gif"), quality: gifPsnr("exact.gif", "lossy.gif") };
    };
    const ours = OUR_LEVELS.map((level) =>
      score(waterFx(preset, "--frames", FRAMES, "--lossy", level, "-o", "lossy.gif")),
    );
    return [30, 80, 200].map((level) => {
      const { bytes, quality } = score(["gifsicle", "-O3", `--lossy=${level}`, "exact.gif", "-o", "lossy.gif"]);
      return [
        name,
        level,
        `${quality.toFixed(1)} dB`,
        (bytes / bytesOf("exact.gif")).toFixed(2),
        (sizeAt(ours, quality) / bytes).toFixed(2),
      ];
    });
  });
  printTable(["Case", "gifsicle --lossy", "PSNR", "Its size / lossless", "Our size / its, at that PSNR"], rows);
}
