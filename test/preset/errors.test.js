import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readWorldWaves } from "../../src/effects/terrain/world-ini.js";
import { checkPreset, LIMITS, loadPreset, PresetError, WaterFxError } from "../../src/index.js";
import { parsePalette } from "../../src/pictures/palette-entries.js";
import { decodeText } from "../../src/text/decode.js";
import { refusal, sandbox, seeded } from "../support/index.js";

test("all of a file's errors come at once, with line, key, what is allowed and the nearest name", async () => {
  const error = await refusal(`{
    "effect": "heartquake",
    "frames": 0,
    "params": {
      "dampingShfit": 4,
      "sky": "nope.png",
      "splashes": [{ "type": "dorp" },
        { "type": "text" }]
    },
    "palette": "gery",
    "keyframes": { "heightStep": [{ "frame": 0, "value": 0 }] }
  }`);
  expect(error).toBeInstanceOf(PresetError);
  expect(error.problems.map(({ line, key, message }) => [line, key, message])).toEqual([
    [3, "frames", "found 0; expected a whole number from 1 to 1,000,000"],
    [5, "params.dampingShfit", expect.stringContaining('did you mean "dampingShift"')],
    [6, "params.sky", expect.stringMatching(/no such file: .*nope\.png/)],
    [7, "params.splashes[0].type", expect.stringMatching(/did you mean "drop".*"block", "drop"/)],
    [8, "params.splashes[1].text", expect.stringContaining("missing")],
    [10, "palette", expect.stringContaining('did you mean "grey"')],
    [11, "keyframes.heightStep[0].value", expect.stringContaining("from 1 to 1,024")],
  ]);
});

test.each([
  ['{ "effect": "riple" }', /did you mean "ripple"/],
  ["{}", /effect: missing; expected "heartquake"/],
  ["[]", /a preset is an object/],
  ["// nothing", /empty/],
  ['{ "effect": "fluid", "speed": 2 }', /did you mean "params.speed"/],
  ['{ "effect": "fluid", "fps": 1,\n "FPS": 2 }', /:2: FPS: duplicate key.*line 1/],
  ['{ "effect": "fluid", "fps": 12,5 }', /decimal comma in 12,5/],
  ['{ "effect": "fluid", "fps": "12,5" }', /decimal comma/],
  ["{ “effect”: “fluid” }", /curly quotes/],
  ["{ 'effect': 'fluid' }", /single quotes/],
  ['{ "effect": "fluid"', /closing }/],
  ['{ "effect": "fluid", "__proto__": {} }', /unknown key/],
  [Buffer.from('{ "effect": "fluid",\n"description": "\xc3\xa9 \xe9" }', "latin1"), /:2: a byte here is not UTF-8/],
  [{ effect: "fluid", params: { image: "builtin:lavva" } }, /did you mean "lava"/],
  [{ effect: "fluid", params: { image: "lava" } }, /did you mean "builtin:lava"/],
  [{ effect: "fluid", params: { image: "https://example.invalid/a.png" } }, /network address/],
  [{ effect: "fluid", params: { image: "\\\\server\\share\\a.png" } }, /network address/],
  [{ extends: "https://example.invalid/a.json" }, /network address/],
  [{ effect: "fluid", params: { image: "." } }, /not a regular file/],
  [{ effect: "fluid", params: { background: "blu" } }, /did you mean "blue"/],
  [{ effect: "terrain", width: "auto" }, /"auto" follows a picture/],
  [
    { effect: "ripple", params: { splashes: [{ type: "drop", frame: 5, until: 2 }] } },
    /splashes\[0\]\.until: .*no less/,
  ],
  [{ effect: "heartquake", params: { captions: [{ text: "水" }] } }, /captions\[0\]\.text: .*"水"/],
  [{ effect: "fluid", post: [{ effect: "terrain" }] }, /post\[0\]\.effect: .*"underwater"/],
])("%j is refused with its cause", async (preset, message) => expect((await refusal(preset)).message).toMatch(message));

test("an error in a parent names the parent, and a cycle names its files", async () => {
  const box = sandbox({
    "a.json": { extends: "b.json" },
    "b.json": { effect: "fluid", fps: -1 },
    "c.json": { extends: "d" },
    "d.json": { extends: "c.json" },
  });
  await expect(loadPreset(box.path("a.json"))).rejects.toThrow(/b\.json:3: fps/);
  await expect(loadPreset(box.path("c.json"))).rejects.toThrow(/cycle: .*c\.json extends .*d\.json extends .*c\.json/);
});

describe("limits", () => {
  test("are above real use", async () => {
    await expect(checkPreset({ effect: "fluid", width: 4096, height: 4096, frames: 100_000 })).resolves.toMatchObject({
      width: 4096,
    });
  });

  test.each([
    ["file size", " ".repeat(LIMITS.textBytes + 1), /too large/],
    ["nesting", "[".repeat(1_000_000), /nested too deeply/],
    ["values", `[${"0,".repeat(1_000_000)}]`, /too many values: the limit is 250,000/],
    ["width", { effect: "fluid", width: 8193 }, /from 1 to 8,192/],
    ["scaled size", { effect: "fluid", width: 4096, height: 4096, scale: 3 }, /12288x12288/],
    ["frames", { effect: "fluid", frames: 1e9 }, /to 1,000,000/],
    ["warm-up", { effect: "ripple", warmup: 1e9 }, /to 100,000/],
    ["splashes", { effect: "ripple", params: { splashes: Array(10_001).fill({ type: "drop" }) } }, /up to 10,000/],
    [
      "text area",
      { effect: "ripple", params: { splashes: [{ type: "text", text: "W".repeat(999), size: 256 }] } },
      /too large/,
    ],
  ])("refuse %s", async (_, preset, message) => {
    const error = await refusal(preset);
    expect(error).toBeInstanceOf(WaterFxError);
    expect(error.message).toMatch(message);
  });

  test.each([
    ["duplicate", () => '"fps": 1'],
    ["unknown", (_, index) => `"key${index}": 1`],
  ])("report at most 100 %s keys", async (_, entry) => {
    expect((await refusal(`{ "effect": "fluid", ${Array.from({ length: 5000 }, entry)} }`)).problems).toHaveLength(100);
  });

  test("refuse an object that holds itself", async () => {
    const preset = { effect: "fluid" };
    preset.params = preset;
    expect((await refusal(preset)).message).toMatch(/nested too deeply/);
  });
});

describe("mutated input gives a value or a typed error", () => {
  const TOKENS = [
    "null",
    "[]",
    "{}",
    "-1",
    "1e999",
    '""',
    "true",
    ",",
    '"',
    "\\",
    "\0",
    "\xff\xfe",
    "[[0]]",
    '"__proto__"',
    "\n",
    "0.5",
  ];
  const edit = fc.tuple(fc.nat(), fc.nat(8), fc.oneof(fc.constantFrom(...TOKENS), fc.string({ maxLength: 3 })));
  const mutants = (text) =>
    fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => {
      const apply = (all, [at, cut, added]) =>
        all.slice(0, at % (all.length + 1)) + added + all.slice((at % (all.length + 1)) + cut);
      return Buffer.from(edits.reduce(apply, text), "latin1");
    });
  const survives = (arbitrary, read) => {
    const isTyped = (input) =>
      (async () => read(input))().then(Boolean, (error) => error instanceof WaterFxError || Promise.reject(error));
    return fc.assert(fc.asyncProperty(arbitrary, isTyped), seeded(1500));
  };
  const preset = {
    ...{ effect: "ripple", seamless: true, scale: [1, 2], palette: ["red"], output: "a.gif", extends: "ripple" },
    params: {
      mask: [
        [0, 0],
        [9, 0],
        [0, 9],
      ],
      splashes: [
        { type: "rain", radius: [1, 2] },
        { type: "text", text: "a" },
      ],
    },
    keyframes: { "splashes[0].rate": [{ frame: 0, value: 1, ease: "in" }] },
    post: [
      {
        effect: "underwater",
        params: { tint: { colour: "red" } },
        keyframes: { amplitudeX: [{ frame: 1, value: 2 }] },
      },
    ],
  };
  const pathsIn = (value, path = []) =>
    typeof value === "object"
      ? Object.keys(value).flatMap((key) => [[...path, key], ...pathsIn(value[key], [...path, key])])
      : [];

  test("preset text", () => survives(mutants(JSON.stringify(preset)), checkPreset));
  test("preset values", () =>
    survives(fc.tuple(fc.constantFrom(...pathsIn(preset)), fc.jsonValue({ maxDepth: 2 })), ([path, value]) => {
      const copy = structuredClone(preset);
      path.slice(0, -1).reduce((parent, key) => parent[key], copy)[path.at(-1)] = value;
      return checkPreset(copy);
    }));
  test("WORLD.INI", () =>
    survives(mutants("[world]\nworld_wave[0]=40,28,16 ; x\n"), (bytes) =>
      readWorldWaves(
        decodeText(bytes, "w", () => {}),
        0,
        "w",
      ),
    ));
  test.each([
    "JASC-PAL\n0100\n1\n1 2 3\n",
    "GIMP Palette\n1 2 3 x\n",
    "010203\n",
    "\x01".repeat(768),
    "RIFF....PAL data....\0\x03\x01\0abcd",
  ])("palette %#", (text) => survives(mutants(text), (bytes) => parsePalette(bytes, "a.pal", () => {})));
});
