import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { mod, roundAway } from "../../src/maths/scalar.js";
import { cos, sin } from "../../src/maths/trig.js";
import { ROOT, seeded } from "../support/index.js";

test("sin and cos agree with the engine's to the last bit or so", () => {
  const close = (angle) =>
    Math.abs(sin(angle) - Math.sin(angle)) < 3e-16 && Math.abs(cos(angle) - Math.cos(angle)) < 3e-16;
  fc.assert(fc.property(fc.double({ min: -1e5, max: 1e5, noNaN: true }), close), seeded(2000));
  expect(sin(0)).toBe(0);
  expect(sin(Math.PI / 2)).toBe(1);
  expect(cos(Math.PI)).toEqual(-1);
  expect(sin(Math.PI / 6)).toBe(0.49999999999999994);
});

test("halves round away from zero, and remainders are never negative", () => {
  expect([2.5, -2.5, 2.49, -0.5].map(roundAway)).toEqual([3, -3, 2, -1]);
  expect(mod(-1, 5)).toBe(4);
  expect(mod(-5, 5)).toBe(0);
  expect(mod(7, 5)).toBe(2);
  expect(mod(-1e-20, 5)).toBe(0);
});

test("the source uses no arithmetic whose result the language leaves to the engine", () => {
  const files = readdirSync(join(ROOT, "src"), { recursive: true }).filter((file) => file.endsWith(".ts"));
  const loose =
    /Math\.(a?(sin|cos|tan)h?|atan2|pow|exp|expm1|log\w*|hypot|cbrt)\b|\S \*\*=? \S|\} = Math\b|localeCompare|toLocale/;
  const mistakes = ["(a - b) ** 1.5", "a[0] ** -x", "a **= 2", "map(Math.cos)", "const { sin } = Math;"];
  expect(mistakes.filter((code) => !loose.test(code))).toEqual([]);
  expect(files.length).toBeGreaterThan(100);
  expect(files.filter((file) => loose.test(readFileSync(join(ROOT, "src", file), "utf8")))).toEqual([]);
});
