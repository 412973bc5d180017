// Four panels in one figure, against four renders of one panel each.

import { writeFileSync } from "node:fs";
import { ms, printTable, race, times, waterFx } from "./measure.js";

const CASES = {
  "`heartquake`": [{ effect: "heartquake" }, "dampingShift", [3, 4, 5, 6]],
  "`underwater` over the photo": [
    { effect: "underwater", params: { image: "picture.png" } },
    "amplitudeX",
    [4, 8, 12, 16],
  ],
  "Smooth `lake` over the photo": [
    { effect: "lake", smooth: true, params: { image: "picture.png" } },
    "horizon",
    [0.4, 0.5, 0.6, 0.7],
  ],
};

export function figure({ rounds }) {
  const rows = Object.entries(CASES).map(([name, [preset, key, values]]) => {
    const panels = values.map((value) => ({ label: `${key} ${value}`, params: { [key]: value } }));
    writeFileSync("panel.json", JSON.stringify({ ...preset, frames: 200 }));
    writeFileSync("figure.json", JSON.stringify({ ...preset, frames: 200, panels }));
    const singles = values.map((value) => waterFx("panel.json", "--set", `params.${key}=${value}`, "-o", "ours.gif"));
    const [together, ...apart] = race(rounds, waterFx("figure.json", "-o", "ours.gif"), ...singles);
    const sum = apart.reduce((total, time) => total + time);
    return [name, ms(together), ms(sum), `${times(together / sum)} the time`];
  });
  printTable(["Four panels to GIF, 200 frames", "One figure", "Four renders", "Ratio"], rows);
}
