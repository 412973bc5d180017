// Whether a check takes time in proportion to the number of presets or pictures, in one folder and in many.

import { mkdirSync, writeFileSync } from "node:fs";
import { PNG } from "pngjs";
import { BIN, ms, printTable, race, run, times } from "./measure.js";

const COUNTS = [300, 3000];
const PRESET = JSON.stringify({ effect: "fluid", width: 8, height: 6, frames: 1 });
const PICTURE = PNG.sync.write(new PNG({ width: 8, height: 6 }));

/** Lays out a project, records its snapshots and media, and returns the commands that check them. */
function project(count, isSpread) {
  const root = `${isSpread ? "many" : "one"}-${count}`;
  mkdirSync(`${root}/.git`, { recursive: true });
  const presets = Array.from({ length: count }, (_, index) => {
    const folder = isSpread ? `p/${index}` : "p";
    mkdirSync(`${root}/${folder}`, { recursive: true });
    writeFileSync(`${root}/${folder}/${index}.json`, PRESET);
    writeFileSync(`${root}/${folder}/${index}.png`, PICTURE);
    return `${folder}/${index}.json`;
  });
  const inRoot = ["sh", "-c", 'cd "$0" && CI= exec "$@"', root];
  const command = (...args) => [...inRoot, process.execPath, BIN, "-q", ...args];
  const pictures = ["batch", presets[0], "--image", "p/**/*.png", "--out-dir", "pictures"];
  const media = ["batch", "p", "--out-dir", "media", "--gallery"];
  for (const args of [["snapshot", "p"], media, pictures]) run(command(...args));
  return {
    "`snapshot --strict`": command("snapshot", "p", "--strict"),
    "The same, named one by one": command("snapshot", ...presets, "--strict"),
    "`batch --check`": command(...media, "--check", "--strict"),
    "`batch --image --check`": command(...pictures, "--check", "--strict"),
  };
}

export function scaling({ rounds }) {
  const rows = [false, true].flatMap((isSpread) => {
    const [few, many] = COUNTS.map((count) => project(count, isSpread));
    return Object.keys(few).map((check) => {
      const [short, long] = race(rounds, few[check], many[check]);
      return [check, isSpread ? "One each" : "One", ms(short), ms(long), times(long / short)];
    });
  });
  printTable(["Check", "Folders", "300", "3,000", "Ratio"], rows);
}
