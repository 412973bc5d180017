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

const LEVEL = fc.integer({ min: 20, max: 240 });

function valuesOf(schema) {
  const { kind, type, min, max, integer, values, members, item, entries } = shapeOf(schema);
  if (kind) return kind === "colour" ? fc.tuple(LEVEL, LEVEL, LEVEL) : fc.constant("a.png");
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

/** Water that is hardly damped, heavy rain, and huge drops take minutes to settle into a loop. So these are played once. */
function isHeavy({ dampingShift, splashes = [] }) {
  const isLarge = ({ rings, radius, rate }) => rate > 30 || (rings > 1 && Math.max(...[radius].flat()) > 30);
  return dampingShift > 8 || splashes.some(isLarge);
}

// A read outside a typed array gives undefined, which is stored as 0: as the first index, or as black. No colour of the
// preset comes near those two entries, since each has a neighbour that is nearer. An index past the palette shows a bad table.
const GREYS = Array.from({ length: 30 }, (_, i) => [8 * i + 8, 8 * i + 8, 8 * i + 8]);
const PALETTE = [[255, 0, 255], [0, 0, 0], [250, 5, 250], [1, 1, 1], ...GREYS];
const [FIRST, BLACK] = [0, 1];

/** For the effects that carry a picture's colours along: whether these parameters make no pixel black on purpose. */
const HAS_NO_BLACK = {
  fluid: ({ view }) => view !== "floor",
  underwater: ({ tint }) => !tint,
  lake: ({ flood, fade }) => flood !== false && !fade,
  flow: ({ streaks }) => !(streaks > 1),
  sea: () => true,
  "pixel-art": () => true,
};

test.each(EFFECT_NAMES)("%s stays inside its buffers with any valid parameters", async (effect) => {
  const { checkPreset, openAnimation, PresetError, UsageError } = await standInLibrary();
  const box = sandbox({ "a.png": makePng(7, 5, (x, y) => 60 + 20 * x + 9 * y) });
  const side = fc.integer({ min: 1, max: 40 });
  let drawn = 0;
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
      const seamless = isHeavy(params) ? false : drawing.seamless;
      const preset = { effect, params, width, height, frames: 4, palette: PALETTE, ...drawing, seamless };
      const frames = [];
      let animation;
      try {
        animation = await openAnimation(await checkPreset(preset, { cwd: box.root }));
        for (const frame of [0, 3]) frames.push([...(await animation.draw(frame))]);
      } catch (error) {
        if (!(error instanceof PresetError || error instanceof UsageError)) throw error;
        return;
      }
      for (const indices of frames) {
        expect(Math.max(...indices)).toBeLessThan(animation.palette.length);
        // With no sky, heartquake leaves the first index there.
        if (animation.transparent || params.sky === false) continue;
        expect(indices).not.toContain(FIRST);
        if (params.image === "a.png" && params.fit !== "contain" && HAS_NO_BLACK[effect]?.(params))
          expect(indices).not.toContain(BLACK);
      }
      drawn++;
    },
  );
  const options = effect === "terrain" ? seeded(25, 5) : seeded(100, 10);
  await fc.assert(property, options);
  expect(drawn).toBeGreaterThanOrEqual(options.numRuns * 0.9);
});

test("a loop that takes minutes to settle stops when it is told to", async () => {
  const { AbortError, openAnimation } = await standInLibrary();
  const params = { dampingShift: 14, splashes: [{ type: "rain", rate: 1000 }] };
  const opening = openAnimation(
    { effect: "ripple", width: 2000, height: 2000, seamless: true, params },
    { signal: AbortSignal.timeout(300) },
  );
  await expect(opening.then(({ draw }) => draw(0))).rejects.toThrow(AbortError);
});
