// What a batch costs beyond its rendering: 300 small presets, first rendered and then found current.

import { mkdirSync, writeFileSync } from "node:fs";
import { BIN, ms, printTable, race, times, withBuild } from "./measure.js";

export function batch({ rounds, baseline }) {
  mkdirSync("many");
  for (let index = 0; index < 300; index++) {
    const preset = { effect: "fluid", width: 32, height: 20, frames: 4, params: { speed: 1 + index / 100 } };
    writeFileSync(`many/${index}.json`, JSON.stringify(preset));
  }
  const command = (folder, flag) => [process.execPath, BIN, "batch", "many", "-q", "--out-dir", folder, flag];
  const rows = [
    ["Rendering all", "--force"],
    ["All are current", "--clean"],
  ].map(([name, flag]) => {
    const others = baseline ? [withBuild(baseline, command("many-then", flag))] : [];
    const [now, then] = race(rounds, command("many-now", flag), ...others);
    return [name, ms(now), ...(then ? [ms(then), times(now / then)] : ["-", "-"])];
  });
  printTable(["A batch of 300 small presets", "Time", "Baseline", "Ratio"], rows);
}
