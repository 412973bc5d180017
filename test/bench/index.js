// npm run bench -- [PICTURE] [--rounds N] [--only speed,scaling,effects,lossy]

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { EFFECT_NAMES, loadPreset, openAnimation, render } from "../../dist/index.js";
import { compareLossy } from "./lossy.js";
import { bytesOf, isInstalled, median, peakMegabytes, printTable, race, run, waterFx } from "./measure.js";
import { ffmpegOnReadyFrames, ffmpegWarp, PERIOD_FRAMES } from "./peers.js";
import { writePicture } from "./picture.js";

const options = { rounds: { type: "string", default: "5" }, only: { type: "string" } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const rounds = Number(values.rounds);
const given = positionals[0] && resolve(process.env.INIT_CWD ?? "", positionals[0]);
const peers = { ffmpeg: isInstalled("ffmpeg", "-version"), gifsicle: isInstalled("gifsicle", "--version") };

const ms = (time) => `${Math.round(time)} ms`;
const times = (ratio) => `${ratio.toFixed(2)}x`;
const warp = (...args) => waterFx("warp.json", ...args);

async function prepare() {
  // Both sides start from one true-colour PNG of the framebuffer's size.
  await writePicture(given, "picture.png");
  writeFileSync(
    "warp.json",
    JSON.stringify({ effect: "underwater", params: { image: "picture.png", periodFrames: PERIOD_FRAMES } }),
  );
  for (const effect of EFFECT_NAMES) writeFileSync(`${effect}.json`, JSON.stringify({ effect }));
}

function speed() {
  const rows = [];
  const faster = (name, target, ours, theirs) => {
    const [our, their] = race(rounds, ours, theirs);
    rows.push([name, ms(our), ms(their), `${times(their / our)} as fast`, target]);
  };
  const slower = (name, target, count, ours, theirs) => {
    const [our, their] = race(count, ours, theirs);
    rows.push([name, ms(our), ms(their), `${times(our / their)} the time`, target]);
  };
  if (peers.ffmpeg) {
    faster(
      "GIF, 256 frames",
      "2x",
      warp("--frames", 256, "-o", "ours.gif"),
      ffmpegWarp("picture.png", 256, "theirs.gif"),
    );
    faster(
      "GIF, 2,000 frames",
      "4x",
      warp("--frames", 2000, "-o", "ours.gif"),
      ffmpegWarp("picture.png", 2000, "theirs.gif"),
    );
    mkdirSync("theirs");
    faster(
      "PNG sequence, 256 frames",
      "1.5x",
      warp("--frames", 256, "-o", "ours/"),
      ffmpegWarp("picture.png", 256, "theirs/%04d.png"),
    );
    const [our, their] = [bytesOf("ours"), bytesOf("theirs")];
    rows.push([
      "PNG sequence, size",
      `${(our / 1e6).toFixed(2)} MB`,
      `${(their / 1e6).toFixed(2)} MB`,
      `${(our / their).toFixed(3)}x the size`,
      "1x",
    ]);
    const mp4 = warp("--frames", 2000, "--ffmpeg", "ffmpeg", "-o", "ours.mp4");
    slower(
      "MP4, 2,000 frames, against ffmpeg on ready frames",
      "1.2x",
      rounds,
      mp4,
      ffmpegOnReadyFrames("warp.json", 2000),
    );
  }
  const idle = [process.execPath, "-e", "0"];
  for (const [name, preset] of [
    ["One frame of heartquake, against `node -e 0`", "heartquake.json"],
    ["The same of the built-in, looping preset", "builtin:heartquake"],
  ]) {
    slower(name, "3.5x", 4 * rounds + 1, waterFx(preset, "--frame", 0, "-o", "one.png"), idle);
  }
  printTable(["Case", "water-fx", "Peer", "Ratio", "Target"], rows);
}

function scaling() {
  const [short, long] = [1000, 10_000].map((frames) => peakMegabytes(warp("--frames", frames, "-o", "ours.gif")));
  const [small, large] = race(
    rounds,
    ...["320x200", "1012x632"].map((size) => warp("--frames", 256, "--size", size, "-o", "ours.gif")),
  );
  printTable(
    ["Case", "Small", "Large", "Ratio", "Target"],
    [
      [
        "Peak memory, 1,000 and 10,000 frames of GIF",
        `${short.toFixed(0)} MB`,
        `${long.toFixed(0)} MB`,
        times(long / short),
        "1.25x, 250 MB",
      ],
      ["Time, 320x200 and ten times the pixels", ms(small), ms(large), times(large / small), "12x"],
    ],
  );
}

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Start-up is a whole process of one frame. Drawing and encoding are timed in this one, on one thread. */
async function effects() {
  const frames = 300;
  const rows = [];
  for (const name of ["warp", ...EFFECT_NAMES]) {
    const file = `${name}.json`;
    const preset = await loadPreset(file, { overrides: { frames } });
    const [startUp] = race(rounds, waterFx(file, "--frames", 1, "-o", "one.gif"));
    const [drawing, encoding] = [[], []];
    for (let round = 0; round < rounds; round++) {
      let animation;
      const opening = await timed(async () => {
        animation = await openAnimation(preset);
      });
      const drawn = await timed(async () => {
        for (let frame = 0; frame < frames; frame++) await animation.draw(frame);
      });
      drawing.push(drawn / frames);
      encoding.push(((await timed(() => render(preset, { output: "ours.gif", jobs: 1 }))) - opening - drawn) / frames);
    }
    if (peers.gifsicle) run(["gifsicle", "-O3", "ours.gif", "-o", "theirs.gif"]);
    const size = peers.gifsicle ? `${(bytesOf("ours.gif") / bytesOf("theirs.gif")).toFixed(3)}x` : "-";
    const perFrame = [drawing, encoding].map((samples) => `${median(samples).toFixed(2)} ms`);
    rows.push([
      name === "warp" ? "the main case" : name,
      ms(startUp),
      ...perFrame,
      `${(bytesOf("ours.gif") / frames / 1000).toFixed(1)} KB`,
      size,
    ]);
  }
  printTable(
    ["Effect", "Start-up", "Drawing a frame", "Encoding a frame", "GIF a frame", "Size / `gifsicle -O3`"],
    rows,
  );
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
  for (const [name, part] of Object.entries({ speed, scaling, effects, lossy })) {
    if (values.only?.split(",").includes(name) ?? true) await part();
  }
} finally {
  process.chdir(tmpdir());
  rmSync(folder, { recursive: true });
}
