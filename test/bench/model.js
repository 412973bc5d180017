// What finding the water with the model costs. It is left out if the model has not been downloaded.

import { checkModel } from "../../dist/index.js";
import { BIN, ms, printTable, race, times, usageOf } from "./measure.js";

export async function model({ rounds }) {
  if ((await checkModel()).status !== "ready")
    return console.log("\nThe model is missing; `water-fx model` downloads it");
  const mask = (method, ...flags) => [
    process.execPath,
    BIN,
    ...`mask sea -q --image coast.jpg -o mask.png --set params.mask.method=${method}`.split(" "),
    ...flags,
  ];
  const commands = [mask("model"), mask("model", "--jobs", "1")];
  const [auto, ...withModel] = race(rounds, mask("auto"), ...commands);
  printTable(
    ["`water-fx mask` of a coast", "`model`", "`auto`", "Ratio", "Peak memory"],
    ["On all cores", "With `--jobs 1`"].map((name, at) => [
      name,
      ms(withModel[at]),
      ms(auto),
      times(withModel[at] / auto),
      `${usageOf(commands[at]).megabytes.toFixed(0)} MB`,
    ]),
  );
}
