import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { decodeGif, decodePng, hashOf } from "../support/decode.js";
import { ROOT, sandbox } from "../support/index.js";

const folder = join(ROOT, "test", "conformance");
const names = readdirSync(join(folder, "expected")).map((file) => file.replace(".txt", ""));

test.each(names)("%s matches frame for frame, as PNG and as GIF", async (name) => {
  const preset = join(folder, "presets", `${name}.json`);
  const { fps = 25 } = JSON.parse(readFileSync(preset, "utf8"));
  const expected = readFileSync(join(folder, "expected", `${name}.txt`), "utf8")
    .trim()
    .split("\n");
  const box = sandbox();
  expect((await box.run(["render", preset, "-o", "frames/", "-o", "a.gif"])).status).toBe(0);
  expect(box.list("frames").map((file) => hashOf(decodePng(box.read(`frames/${file}`)).rgb))).toEqual(expected);
  expect(decodeGif(box.read("a.gif"), 100 / fps).frames.map(hashOf)).toEqual(expected);
});
