// Processor time on one thread, through the library. It varies far less than the time of whole jobs does.

import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { ms, printTable, run, times } from "./measure.js";

const OWN = fileURLToPath(new URL("../..", import.meta.url));
const TRIES = 3;
const HD = { width: 1280, height: 720, smooth: true };
const FULL_HD = { width: 1920, height: 1080, smooth: true };

/** Each has a process of its own, so nothing is kept from an earlier try. `frames` of 0 asks for opening and one frame. */
const SCRIPT = `const [library, preset, overrides, frames] = JSON.parse(process.argv[1]);
const { loadPreset, openAnimation } = await import(library);
const loaded = await loadPreset(preset, { overrides });
let start = process.cpuUsage();
const animation = await openAnimation(loaded);
await animation.drawRgba(0);
if (frames > 0) start = process.cpuUsage();
for (let frame = 1; frame <= frames; frame++) await animation.drawRgba(frame);
const { user, system } = process.cpuUsage(start);
console.log((user + system) / 1000 / Math.max(1, frames));`;

function timeOf(folder, ...job) {
  const library = pathToFileURL(join(folder, "dist", "index.js")).href;
  return Number(run([process.execPath, "--input-type=module", "-e", SCRIPT, JSON.stringify([library, ...job])]).stdout);
}

export function processor({ baseline }) {
  const builds = baseline ? [OWN, baseline] : [OWN];
  const rows = [
    ["A frame of smooth `terrain` at 1280x720", "builtin:terrain", HD, 12],
    ["A frame of smooth `terrain-storm` at 1280x720", "builtin:terrain-storm", HD, 12],
    ["The first frame of `flow` on its river at 1920x1080", "builtin:flow", FULL_HD, 0],
    ["The first frame of `lake` on its picture at 1920x1080", "builtin:lake", FULL_HD, 0],
  ].map(([name, ...job]) => {
    const tries = Array.from({ length: TRIES }, () => builds.map((folder) => timeOf(folder, ...job)));
    const [our, their] = builds.map((_, build) => Math.min(...tries.map((timings) => timings[build])));
    return [name, ms(our), their ? ms(their) : "-", their ? `${times(our / their)} the time` : "-"];
  });
  printTable(["Processor time", "water-fx", "Baseline", "Ratio"], rows);
}
