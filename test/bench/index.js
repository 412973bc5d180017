// npm run bench -- [PICTURE] [--rounds N] [--baseline FOLDER] [--coast PICTURE] [--only speed,processor,cores,serial,flow,sea,model,batch,scaling,figure,large,video,gifski,lossy,effects,memory]

import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { EFFECT_NAMES, loadPreset, openAnimation, render } from "../../dist/index.js";
import { batch } from "./batch.js";
import { cores, flow, sea, serial } from "./cores.js";
import { figure } from "./figure.js";
import { compareLossy } from "./lossy.js";
import { bytesOf, isInstalled, median, ms, printTable, race, run, times, waterFx } from "./measure.js";
import { model } from "./model.js";
import { ffmpegOnReadyFrames, ffmpegWarp, PERIOD_FRAMES } from "./peers.js";
import { writePictures } from "./picture.js";
import { processor } from "./processor.js";
import { scaling } from "./scaling.js";
import { gifski, large, memory, video } from "./waits.js";

const options = {
  rounds: { type: "string", default: "5" },
  only: { type: "string" },
  baseline: { type: "string" },
  coast: { type: "string" },
};
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const rounds = Number(values.rounds);
const [given, baseline, coast] = [positionals[0], values.baseline, values.coast].map(
  (path) => path && resolve(process.env.INIT_CWD ?? "", path),
);
const peers = {
  ffmpeg: isInstalled("ffmpeg", "-version"),
  gifsicle: isInstalled("gifsicle", "--version"),
  gifski: isInstalled("gifski", "--version"),
};

const warp = (...args) => waterFx("warp.json", ...args);

async function prepare() {
  await writePictures(given);
  // A picture is known by its bytes, whatever it is called.
  if (!coast) run(waterFx("sea", "--set", "params.strength=0", "--frame", 0, "-o", "coast.png"));
  copyFileSync(coast ?? "coast.png", "coast.jpg");

  writeFileSync(
    "warp.json",
    JSON.stringify({ effect: "underwater", params: { image: "picture.png", periodFrames: PERIOD_FRAMES } }),
  );
  for (const effect of EFFECT_NAMES) writeFileSync(`${effect}.json`, JSON.stringify({ effect }));
}

function speed() {
  const rows = [];
  const compare = (name, count, ours, theirs, ratioOf) => {
    const [our, their] = race(count, ours, theirs);
    rows.push([name, ms(our), ms(their), ratioOf(our, their)]);
  };
  const asFast = (our, their) => `${times(their / our)} as fast`;
  const theTime = (our, their) => `${times(our / their)} the time`;
  if (peers.ffmpeg) {
    mkdirSync("theirs");
    for (const [name, frames, ours, theirs] of [
      ["GIF, 256 frames", 256, "ours.gif", "theirs.gif"],
      ["GIF, 2,000 frames", 2000, "ours.gif", "theirs.gif"],
      ["PNG sequence, 256 frames", 256, "ours/", "theirs/%04d.png"],
    ]) {
      compare(name, rounds, warp("--frames", frames, "-o", ours), ffmpegWarp("picture.png", frames, theirs), asFast);
    }
    const [our, their] = [bytesOf("ours"), bytesOf("theirs")];
    const megabytes = [our, their].map((bytes) => `${(bytes / 1e6).toFixed(2)} MB`);
    rows.push(["PNG sequence, size", ...megabytes, `${times(our / their)} the size`]);
    const mp4 = warp("--frames", 500, "--ffmpeg", "ffmpeg", "-o", "ours.mp4");
    compare(
      "MP4, 500 frames, against ffmpeg on ready frames",
      rounds,
      mp4,
      ffmpegOnReadyFrames("warp.json", "--frames", 500),
      theTime,
    );
  }
  for (const [name, preset] of [
    ["One frame of heartquake, against `node -e 0`", "heartquake.json"],
    ["The same of the built-in, looping preset", "builtin:heartquake"],
  ]) {
    compare(
      name,
      4 * rounds + 1,
      waterFx(preset, "--frame", 0, "-o", "one.png"),
      [process.execPath, "-e", "0"],
      theTime,
    );
  }
  const [small, big] = ["320x200", "1012x632"].map((size) => warp("--frames", 256, "--size", size, "-o", "ours.gif"));
  compare("Ten times the pixels, against 320x200", rounds, big, small, theTime);
  printTable(["Case", "water-fx", "Peer", "Ratio"], rows);
}

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Start-up is a whole process of one frame. Drawing is timed in this one, on one thread. */
async function effects() {
  const frames = 200;
  const rows = [];
  for (const name of ["warp", ...EFFECT_NAMES]) {
    const file = `${name}.json`;
    const preset = await loadPreset(file, { overrides: { frames } });
    const [startUp] = race(rounds, waterFx(file, "--frames", 1, "-o", "one.gif"));
    const drawing = [];
    for (let round = 0; round < rounds; round++) {
      const { draw } = await openAnimation(preset);
      const drawn = await timed(async () => {
        for (let frame = 0; frame < frames; frame++) await draw(frame);
      });
      drawing.push(drawn / frames);
    }
    await render(preset, { output: "ours.gif" });
    if (peers.gifsicle) run(["gifsicle", "-O3", "ours.gif", "-o", "theirs.gif"]);
    const size = peers.gifsicle ? `${(bytesOf("ours.gif") / bytesOf("theirs.gif")).toFixed(3)}x` : "-";
    rows.push([
      name === "warp" ? "the main case" : name,
      ms(startUp),
      `${median(drawing).toFixed(2)} ms`,
      `${(bytesOf("ours.gif") / frames / 1000).toFixed(1)} KB`,
      size,
    ]);
  }
  printTable(["Effect", "Start-up", "Drawing a frame", "GIF a frame", "Size / `gifsicle -O3`"], rows);
}

function lossy() {
  if (peers.gifsicle) compareLossy({ "the main case": "warp.json", ripple: "ripple.json", terrain: "terrain.json" });
}

const folder = mkdtempSync(join(tmpdir(), "water-fx-bench-"));
process.chdir(folder);
try {
  console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}, medians of ${rounds}`);
  console.log(`Picture: ${given ?? "generated"}`);
  await prepare();
  for (const [peer, found] of Object.entries(peers))
    if (!found) console.log(`${peer} is missing, so its comparisons are left out`);
  for (const [name, part] of Object.entries({
    speed,
    processor,
    cores,
    serial,
    flow,
    sea,
    model,
    batch,
    scaling,
    figure,
    large,
    video,
    gifski,
    lossy,
    effects,
    memory,
  })) {
    if (values.only?.split(",").includes(name) ?? true) await part({ rounds, baseline, peers });
  }
} finally {
  process.chdir(tmpdir());
  rmSync(folder, { recursive: true });
}
