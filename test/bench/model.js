// What finding the water with the model costs. It is left out if the model has not been downloaded.

import { checkModel } from "../../dist/index.js";
import { BIN, ms, printTable, race, times, usageOf, withBuild } from "./measure.js";

export async function model({ rounds, baseline }) {
  if ((await checkModel()).status !== "ready")
    return console.log("\nThe model is missing; `water-fx model` downloads it");
  const mask = (method, ...flags) => [
    process.execPath,
    BIN,
    ...`mask sea -q --image coast.jpg -o mask.png --set params.mask.method=${method}`.split(" "),
    ...flags,
  ];
  const commands = [mask("model"), mask("model", "--jobs", "1")];
  const earlier = baseline ? commands.map((command) => withBuild(baseline, command)) : [];
  const [auto, ...withModel] = race(rounds, mask("auto"), ...commands, ...earlier);
  printTable(
    ["`water-fx mask` of a coast", "`model`", "`auto`", "Ratio", "Peak memory", "Time / baseline's"],
    ["On all cores", "With `--jobs 1`"].map((name, at) => [
      name,
      ms(withModel[at]),
      ms(auto),
      times(withModel[at] / auto),
      `${usageOf(commands[at]).megabytes.toFixed(0)} MB`,
      baseline ? times(withModel[at] / withModel[commands.length + at]) : "-",
    ]),
  );
}
