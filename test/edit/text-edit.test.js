import fc from "fast-check";
import { parse } from "jsonc-parser";
import { expect, test } from "vitest";
import { withChange } from "../../src/edit/text-edit.js";
import { seeded } from "../support/index.js";

test.each([
  ["sets a value", '{ "a" :1 , /* b */ "b": 2 }', ["a"], 5, '{ "a" :5 , /* b */ "b": 2 }'],
  ["finds a key in any spelling", '{"Color": "red"}', ["colour"], "#102030", '{"Color": "#102030"}'],
  ["keeps an equal value as it is written", '{ "a": 1.50 }', ["a"], 1.5, '{ "a": 1.50 }'],
  ["adds on the same line", '{ "a": 1 }', ["b", "c"], 2, '{ "a": 1, "b": { "c": 2 } }'],
  ["adds to an empty list", '{ "a": [] }', ["a", 0], [1, 2], '{ "a": [[1, 2]] }'],
  ["adds a line after a comment", '{\n\t"a": 1 // one\n}', ["b"], 2, '{\n\t"a": 1, // one\n\t"b": 2\n}'],
  ["keeps CRLF and trailing commas", '{\r\n  "a": 1,\r\n}', ["b"], 2, '{\r\n  "a": 1,\r\n  "b": 2,\r\n}'],
  ["removes a line", '{\n  "a": 1, // one\n  "b": 2\n}', ["b"], undefined, '{\n  "a": 1 // one\n}'],
  [
    "removes a key, and not its comment",
    '{\n  "a": 1, // one\n  "b": 2\n}',
    ["a"],
    undefined,
    '{\n  // one\n  "b": 2\n}',
  ],
  ["removes a first item", '{ "a": [1, 2, 3] }', ["a", 0], undefined, '{ "a": [2, 3] }'],
  ["removes a middle item", '{ "a": [1, 2, 3] }', ["a", 1], undefined, '{ "a": [1, 3] }'],
  [
    "changes only the part of a list that differs",
    '{ "a": [[1,2], /* x */ [3,4]] }',
    ["a"],
    [
      [1, 2],
      [3, 9],
    ],
    '{ "a": [[1,2], /* x */ [3,9]] }',
  ],
  ["keeps a Windows path", '{ "a": "art\\x.png" }', ["b"], 1, '{ "a": "art\\x.png", "b": 1 }'],
])("it %s", (_, text, path, value, wanted) => expect(withChange(text, { path, value })).toBe(wanted));

test("any change to any layout gives that value, and keeps the rest", () => {
  const key = fc.constantFrom("a", "b", "c");
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.nat(9),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(key, tie("value")),
    ),
  }));
  const layout = fc.constantFrom(
    (json) => JSON.stringify(json),
    (json) => JSON.stringify(json, null, 2),
    (json) => JSON.stringify(json, null, 1).replaceAll("\n", " // note, }\n"),
    (json) => JSON.stringify(json, null, 2).replace(/([\d\]}])\n/g, "$1,\n"),
  );
  const property = fc.property(
    fc.dictionary(key, value),
    key,
    fc.option(value, { nil: undefined }),
    layout,
    (json, name, next, write) => {
      const errors = [];
      const result = parse(withChange(write(json), { path: [name], value: next }), errors, {
        allowTrailingComma: true,
      });
      expect(errors).toEqual([]);
      expect(result).toEqual({ ...json, [name]: next });
    },
  );
  fc.assert(property, seeded(600));
});
