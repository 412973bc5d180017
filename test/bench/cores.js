// How well the work is shared among threads.

import { loadPreset, openAnimation } from "../../dist/index.js";
import { ms, printTable, race, times, usageOf, waterFx, withBuild } from "./measure.js";

const PHOTO = "--image photo.jpg";

const JOBS = [
  "terrain --smooth --size 1280x720 --frames 32 -o a.mp4",
  "heartquake-word --size 1280x720 -o a.mp4",
  "fluid-lake --smooth --size 1280x720 -o a/",
  `lake ${PHOTO} --size 1280x720 -o a.gif`,
  `ripple-rain ${PHOTO} -o a.gif`,
  "lake --size 1920x1080 --frame 0 -o a.png",
  `ripple-rain ${PHOTO} --size 1920x1080 --effort fast -o a.mp4`,
];

const command = (text) => waterFx(...text.split(" "));

export function cores({ rounds, baseline }) {
  const rows = JOBS.map((job) => {
    const ours = command(job);
    const [our, their] = race(rounds, ours, ...(baseline ? [withBuild(baseline, ours)] : []));
    return [`\`${job}\``, ms(our), their ? ms(their) : "-", their ? `${times(their / our)} as fast` : "-"];
  });
  const job = "heartquake-word --size 960x540 -o a.gif";
  const [two, one] = race(rounds, command(`${job} --jobs 2`), command(`${job} --jobs 1`));
  rows.push([`\`${job} --jobs 2\`, against \`--jobs 1\``, ms(two), ms(one), `${times(one / two)} as fast`]);
  printTable(["Job", "water-fx", "Baseline", "Ratio"], rows);
}

/** Drawing alone, on one thread. */
export async function flow() {
  const frames = 20;
  const target = new Uint8Array(4 * 1920 * 1080);
  const rows = [];
  for (const [name, preset, overrides] of [
    ["`lake`", "lake"],
    ["`flow`, of the whole picture", "flow"],
    ["`lake` with a `flow` pass over all of it", "lake", { post: [{ effect: "flow" }] }],
  ]) {
    const { drawRgba } = await openAnimation(
      await loadPreset(`builtin:${preset}`, {
        image: "photo.jpg",
        overrides: { width: 1920, height: 1080, ...overrides },
      }),
    );
    const start = performance.now();
    for (let frame = 0; frame < frames; frame++) await drawRgba(frame, target);
    rows.push([name, ms((performance.now() - start) / frames)]);
  }
  printTable(["1920x1080", "Drawing a frame"], rows);
}

/** With eight workers the main thread takes no tasks once they are ready, so its processor time is what only it can do. */
export function serial() {
  if (process.platform !== "linux") return;
  const rows = [`lake ${PHOTO} -o a.gif`, `ripple-rain ${PHOTO} -o a/`, "heartquake-word -o a.gif"].map((job) => {
    const [alone, shared] = [1, 8].map((jobs) =>
      usageOf(command(`${job} --size 1920x1080 --frames 250 --jobs ${jobs}`)),
    );
    const share = `${Math.round((100 * shared.mainTicks) / alone.mainTicks)}%`;
    return [`\`${job}\``, share, `${Math.round(shared.megabytes)} MB`];
  });
  printTable(["1920x1080, 250 frames", "Main thread's share", "Peak memory with `--jobs 8`"], rows);
}

/** The sea against the lake that it is offered beside, with all their setting up. */
export function sea({ rounds }) {
  const job = (preset) => `${preset} --image coast.jpg --size 1920x1080 --frames 100 -o a.mp4`;
  const [ours, lake] = race(rounds, command(job("sea")), command(job("lake-photo --set params.mask={}")));
  const { megabytes } = usageOf(command(`${job("sea")} --jobs 8`));
  printTable(
    ["1920x1080 to MP4, 100 frames", "`sea`", "`lake-photo`", "Ratio", "Peak memory with `--jobs 8`"],
    [
      [
        "A coast, with its water found",
        ms(ours),
        ms(lake),
        `${times(ours / lake)} the time`,
        `${Math.round(megabytes)} MB`,
      ],
    ],
  );
}
