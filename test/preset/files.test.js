import { expect, test } from "vitest";
import { fileKindAt, filesToWatch } from "../../src/preset/files.js";

test.each([
  ["params.image", "picture"],
  ["Params.Sky", "picture"],
  ["params.textures.3", "picture"],
  ["post[0].params.mask", "picture"],
  ["params.splashes[0].image", "picture"],
  ["params.captions.0.font", "file"],
  ["palette", "file"],
  ["params.video", "video"],
  ["params.captions[0].text", undefined],
  ["params.mask.method", undefined],
  ["output", undefined],
])("the key %s names a file of the kind %s", async (key, kind) => {
  expect(await fileKindAt(key)).toBe(kind);
});

test("a photo's sidecar is watched under both of its names", () => {
  expect(filesToWatch({ sources: [], inputs: [], photo: "a.jpg" })).toEqual(["a.json", "a.jsonc"]);
});
