import { expect, test, vi } from "vitest";
import { InputError, NoModelError, NoWaterError, presetForPhoto } from "../../dist/index.js";
import { makePhoto, sandbox } from "../support/index.js";
import { makeShot } from "../support/scenes.js";
import { standInLibrary } from "../support/stand-in/index.js";

const PHOTO = makePhoto(60, 40);

test("offline, a photo fails with the model's address, and writes nothing", async () => {
  const box = sandbox({ "a.png": PHOTO });
  for (const command of ["render a.png", "init a.png", "batch a.png --out-dir media"])
    expect(await box.run(command)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/HF_HUB_OFFLINE is set\n.*save https:/),
    });
  expect(box.list()).toEqual(["a.png"]);
});

test("the library downloads only when it is asked to", async () => {
  const box = sandbox({ "a.png": PHOTO });
  vi.stubEnv("WATER_FX_MODEL", box.path("model"));
  const error = await presetForPhoto(box.path("a.png")).catch((thrown) => thrown);
  vi.unstubAllEnvs();
  expect([error instanceof NoModelError, error instanceof NoWaterError, error instanceof InputError]).toEqual([
    true,
    false,
    true,
  ]);
  expect(error).toMatchObject({ code: "input", message: expect.stringContaining("run `water-fx model`") });
});

test("a photo with no water is a NoWaterError, which is an InputError", async () => {
  const library = await standInLibrary();
  const error = await library
    .presetForPhoto(sandbox({ "a.png": makeShot("none") }).path("a.png"))
    .catch((thrown) => thrown);
  expect([error instanceof library.NoWaterError, error instanceof library.InputError, error.code]).toEqual([
    true,
    true,
    "input",
  ]);
});

test("a folder that has presets stands for them alone", async () => {
  const box = sandbox({ "all/a.png": PHOTO, "all/lava.json": { effect: "fluid", frames: 2 } });
  expect((await box.run("batch all --out-dir media")).status).toBe(0);
  expect(box.list("media")).toEqual(["lava.gif", "water-fx-manifest"]);
});
