import { readdirSync } from "node:fs";
import { homedir } from "node:os";
import { expect, test } from "vitest";
import { checkModel } from "../../dist/index.js";
import { sandbox } from "./index.js";
import { HOME } from "./stand-in/paths.js";

test("tests see neither the user's home folder nor their model, in this process or in another", async () => {
  expect(homedir()).toBe(HOME);
  expect(readdirSync(HOME)).not.toContain("water-fx");
  for (const { path, status } of [await checkModel(), JSON.parse(sandbox().spawn("doctor --json").stdout).model])
    expect([path.startsWith(HOME), status]).toEqual([true, "missing"]);
});
