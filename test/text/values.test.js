import { expect, test } from "vitest";
import { parseColour } from "../../src/text/colours.js";
import { formatBytes, parseBytes, parseDecimal } from "../../src/text/numbers.js";

test.each([
  ["#FF6600"],
  ["ff6600"],
  ["#f60"],
  ["0xFF6600"],
  ["#ff6600ff"],
  [" rgb(255, 102, 0) "],
  ["RGB(255 102 0)"],
  ["rgba(255,102,0,1)"],
  ["rgb(100%, 40%, 0%)"],
  ["hsl(24, 100%, 50%)"],
  ["255,102,0"],
  [[255, "102", 0]],
  [{ r: 255, G: 102, blue: 0 }],
])("%j is a colour", (spelling) => expect(parseColour(spelling)).toEqual([255, 102, 0]));

test("CSS names are colours", () => expect(parseColour("Dark Orange")).toEqual([255, 140, 0]));

test.each([
  ["#ff660080"],
  ["rgba(1,2,3,0.5)"],
  ["255"],
  ["#12345"],
  [[1, 2]],
  [[0.5, 0.5, 0.5]],
  [[256, 0, 0]],
  ["constructor"],
  [null],
])("%j is not a colour", (spelling) => expect(parseColour(spelling)).toBeUndefined());

test("sizes are decimal unless they say otherwise", () => {
  expect(["2MB", "1.5 mb", "500k", "2MiB", "123", "2,5MB", "MB"].map(parseBytes)).toEqual([
    2e6,
    1.5e6,
    5e5,
    2_097_152,
    123,
    undefined,
    undefined,
  ]);
  expect([999, 1500, 999_999].map(formatBytes)).toEqual(["999 B", "1.5 KB", "1.00 MB"]);
});

test("only plain decimals are numbers", () => {
  expect([" 1.5 ", "-.5", "1e3"].map(parseDecimal)).toEqual([1.5, -0.5, 1000]);
  expect(["", "0x10", "1,5", "Infinity", "1e999"].map(parseDecimal)).toEqual(Array(5).fill(undefined));
});
