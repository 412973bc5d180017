import fc from "fast-check";
import { expect, test } from "vitest";
import { EFFECT_NAMES, loadEffect } from "../../src/effects/registry.js";
import { shapeOf } from "../../src/schema/shape.js";
import { makePng, sandbox, seeded } from "../support/index.js";
import { standInLibrary } from "../support/stand-in/index.js";

/** Keys that only make sense together with a file or a command, or that only cost time when large. */
const LEFT_OUT = [
  "heightmap",
  "tiles",
  "window",
  "worldIni",
  "world",
  "console",
  "textures",
  "until",
  "size",
  "width",
  "video",
  "font",
  "padding",
];

function valuesOf(schema) {
  const { kind, type, min, max, integer, values, members, item, entries } = shapeOf(schema);
  if (kind) return kind === "colour" ? fc.tuple(fc.nat(255), fc.nat(255), fc.nat(255)) : fc.constant("a.png");
  if (type === "number") {
    const small = fc.integer({ min: Math.max(Math.ceil(min), -9), max: Math.min(Math.floor(max), 30) });
    return fc.oneof(
      small,
      fc.constantFrom(min, max),
      integer ? fc.integer({ min, max }) : fc.double({ min, max, noNaN: true }),
    );
  }
  if (type === "boolean") return fc.boolean();
  if (type === "string") return fc.constantFrom("", "Hi\ngy");
  if (values.length > 0) return fc.constantFrom(...values);
  if (type === "strict_tuple") return fc.tuple(...members.map(valuesOf));
  if (members.length > 0) return fc.oneof(...members.map(valuesOf));
  if (type === "array") return fc.array(valuesOf(item), { minLength: min, maxLength: Math.min(max, min + 3) });
  const keys = Object.keys(entries).filter((key) => !LEFT_OUT.includes(key));
  const requiredKeys = keys.filter((key) => !shapeOf(entries[key]).optional);
  return fc.record(Object.fromEntries(keys.map((key) => [key, valuesOf(entries[key])])), { requiredKeys });
}

/** Whether every colour on the screen comes from the grey test picture, with its indices as they are. */
function isAllGrey(effect, { image, fit, view, light, mask, tint }) {
  if (image !== "a.png" || fit === "contain") return false;
  return { ripple: !light?.colour, fluid: view !== "floor", underwater: !(mask && tint) }[effect];
}

/** Water that is hardly damped, heavy rain, and huge drops that bob for thousands of frames may take minutes. */
function isHeavy({ dampingShift, splashes = [] }) {
  const isLarge = ({ rings, radius, rate }) => rate > 30 || (rings > 1 && Math.max(...[radius].flat()) > 30);
  return dampingShift > 8 || splashes.some(isLarge);
}

/** A heavy case is drawn if it is quick after all. Otherwise it must stop when it is told to. */
const PATIENCE_MILLISECONDS = 300;

// A read outside a typed array gives undefined, which is stored as index 0. Here index 0 is a colour that nothing
// uses, so it shows such a read; and an index past the palette shows a bad table.
test.each(EFFECT_NAMES)("%s stays inside its buffers with any valid parameters", async (effect) => {
  const { AbortError, checkPreset, openAnimation, PresetError, UsageError } = await standInLibrary();
  const box = sandbox({ "a.png": makePng(7, 5, (x, y) => 60 + 20 * x + 9 * y) });
  const palette = [[255, 0, 255], ...Array.from({ length: 30 }, (_, i) => [8 * i, 8 * i, 8 * i])];
  const side = fc.integer({ min: 1, max: 40 });
  let drawn = 0;
  let stopped = 0;
  const property = fc.asyncProperty(
    valuesOf((await loadEffect(effect)).params).filter(
      ({ view, background }) => view !== "floor" || background !== "transparent",
    ),
    side,
    side,
    fc.record(
      {
        seamless: fc.boolean(),
        smooth: fc.boolean(),
        design: fc.record({ width: side, height: side, fps: fc.constantFrom(10, 25) }),
      },
      { requiredKeys: [] },
    ),
    async (params, width, height, drawing) => {
      const signal = isHeavy(params) ? AbortSignal.timeout(PATIENCE_MILLISECONDS) : undefined;
      const preset = { effect, params, width, height, frames: 4, palette, ...drawing };
      const frames = [];
      let animation;
      try {
        animation = await openAnimation(await checkPreset(preset, { cwd: box.root }), { signal });
        for (const frame of [0, 3]) frames.push([...(await animation.draw(frame))]);
      } catch (error) {
        if (error instanceof AbortError) stopped++;
        else if (!(error instanceof PresetError || error instanceof UsageError)) throw error;
        return;
      }
      for (const indices of frames) {
        expect(Math.max(...indices)).toBeLessThan(animation.palette.length);
        if (isAllGrey(effect, params)) expect(Math.min(...indices)).toBeGreaterThan(0);
      }
      drawn++;
    },
  );
  const runs = effect === "terrain" ? 25 : 100;
  await fc.assert(property, seeded(runs));
  expect(drawn + stopped).toBeGreaterThan(runs * 0.9);
});
