import { expect, test } from "vitest";
import { withConsequences } from "../../src/edit/changes.js";
import { sliderFor } from "../../src/edit/controls.js";
import { Draft } from "../../src/edit/draft.js";
import { withChange } from "../../src/edit/text-edit.js";
import { loadEffect } from "../../src/effects/registry.js";
import { sandbox } from "../support/index.js";

function opened(content) {
  const box = sandbox({ "a.json": content });
  const [draft, warnings] = [new Draft(box.path("a.json")), []];
  const reread = () => draft.reread((message) => warnings.push(message));
  reread();
  const values = { list: [{ x: 1 }, { x: 2 }] };
  const set = (path, value) => draft.change(withConsequences(draft.text, [{ path, value }], { values }));
  return { box, draft, warnings, reread, set };
}

test("a save keeps the byte-order mark, the line ends and the comments", () => {
  const { box, draft, set } = opened('\ufeff// mine\r\n{ "fps": 25 } \r\n');
  set(["fps"], 30);
  draft.save();
  expect(box.text("a.json")).toBe('\ufeff// mine\r\n{ "fps": 30 } \r\n');
  expect(draft.unsaved).toBe(false);
});

test("UTF-16 is saved as UTF-8, with a warning beforehand", () => {
  const { box, draft, set, warnings } = opened(Buffer.from('\ufeff{ "é": 1 }', "utf16le"));
  set(["é"], 2);
  draft.save();
  expect(box.text("a.json")).toBe('{ "é": 2 }');
  expect(warnings).toEqual([expect.stringContaining("saved as UTF-8")]);
});

test("a list that the file leaves out is stated before one of its items changes", () => {
  const { draft, set } = opened("{}");
  set(["list", 1, "x"], 5);
  expect(draft.text).toBe('{ "list": [{ "x": 1 }, { "x": 5 }] }');
});

test("an outside edit of another key is kept, even one made just before the save", () => {
  const { box, draft, set } = opened('{ "fps": 25 }');
  set(["seed"], 2);
  box.write("a.json", '{ "fps": 10 /* slow */ }');
  draft.save();
  expect(box.text("a.json")).toBe('{ "fps": 10, /* slow */ "seed": 2 }');
});

test.each([
  ["page", '{ "list": [1, 7] }'],
  ["file", '{ "list": [0, 1, 2] }'],
])("where both change one point, nothing is saved until the user keeps the %s's", (keep, wanted) => {
  const { box, draft, set } = opened('{ "list": [1, 2] }');
  set(["list", 1], 7);
  box.write("a.json", '{ "list": [0, 1, 2] }');
  expect(() => draft.save()).toThrow(/changed too/);
  expect(draft.conflicts).toEqual([{ path: ["list"], page: [1, 7], file: [0, 1, 2] }]);
  expect(box.text("a.json")).toBe('{ "list": [0, 1, 2] }');
  draft.resolveConflicts(keep);
  draft.save();
  expect(box.text("a.json")).toBe(wanted);
});

test("a file that is broken for now is not overwritten, and the changes outlast it", () => {
  const { box, draft, set, reread } = opened("{}");
  set(["seed"], 2);
  box.write("a.json", '{ "fps": ');
  expect(() => draft.save()).toThrow(/invalid JSON/);
  box.write("a.json", '{ "fps": 5 }');
  reread();
  expect(draft.text).toBe('{ "fps": 5, "seed": 2 }');
});

test.each([
  [{ min: 0, max: 1 }, 0.56, 0.56, { from: 0, to: 1, step: 0.001 }],
  [{ min: 1, max: 15, integer: true }, 4, 4, { from: 1, to: 15, step: 1 }],
  [{ min: 0.01, max: 1e6 }, 128, 128, { from: 0.01, to: 512, step: 1 }],
  [{ min: 0.01, max: 1e6 }, 128, 900, { from: 0.01, to: 900, step: 1 }],
  [{ min: -1024, max: 1024 }, 8, 4, { from: -24, to: 24, step: 0.1 }],
])("a slider for %j, by default %d and now %d, is %j", (range, usual, value, wanted) =>
  expect(sliderFor(range, usual, value)).toEqual(wanted),
);

test("a change follows the rules of --set", async () => {
  const effect = await loadEffect("ripple");
  const changed = (preset, path, value, merges) => {
    const text = JSON.stringify(preset);
    return JSON.parse(withConsequences(text, [{ path, value }], { effect, merges }).reduce(withChange, text));
  };
  expect(changed({ frames: 9 }, ["duration"], 2)).toEqual({ duration: 2 });
  expect(changed({ design: { fps: 9 } }, ["design"], { width: 2 }, true)).toEqual({ design: { fps: 9, width: 2 } });
  const drop = { params: { splashes: [{ type: "drop", x: 5, rings: 2 }] } };
  expect(changed(drop, ["params", "splashes", 0, "type"], "rain").params.splashes).toEqual([
    { type: "rain", rings: 2 },
  ]);
  expect(() => changed(drop, ["params", "splashes", 7, "x"], 1)).toThrow(/no such item/);
});

test("keys in a block that both sides have made are kept, and undo takes only the page's", () => {
  const { box, draft, set, reread } = opened('{ "effect": "fluid" }');
  set(["params", "intensity"], 2);
  box.write("a.json", '{ "effect": "fluid", "params": { "speed": 3 } }');
  reread();
  expect([draft.text, draft.conflicts]).toEqual([
    '{ "effect": "fluid", "params": { "speed": 3, "intensity": 2 } }',
    [],
  ]);
  draft.undoOrRedo("undo");
  expect(draft.text).toBe(box.text("a.json"));
});

test("undo leaves a default list that was edited by hand, and says where a hand edit was in its way", () => {
  const { box, draft, set, reread } = opened("{}");
  set(["list", 2], { x: 3 });
  set(["seed"], 2);
  draft.save();
  box.write("a.json", '{ "list": [{ "x": 1 }, { "x": 20 }, { "x": 3 }, { "rain": 1 }], "seed": 9 }');
  reread();
  expect(draft.undoOrRedo("undo")).toEqual([{ path: ["seed"], page: undefined, file: 9 }]);
  expect(draft.undoOrRedo("undo")).toEqual([]);
  expect(draft.text).toBe('{ "list": [{ "x": 1 }, { "x": 20 }, { "rain": 1 }], "seed": 9 }');
  draft.undoOrRedo("redo");
  expect(JSON.parse(draft.text).list).toEqual([{ x: 1 }, { x: 20 }, { x: 3 }, { rain: 1 }]);
});

test.each([
  ["by its place", ["list", 0], undefined],
  ["from a whole list", ["list"], [{ x: 2 }, { x: 3 }]],
])("an item that is removed %s takes its comments along, and undo brings them back", (_, path, value) => {
  const first = '    // one\n    { "x": 1 }, // uno\n';
  const file = (items, frames) =>
    `{\n  "list": [\n${items}    // two\n    { "x": 2 },\n    { "x": 3 } // three\n  ],\n  "frames": ${frames}\n}`;
  const { box, draft, set } = opened(file(first, 5));
  set(path, value);
  box.write("a.json", file(first, 6));
  draft.save();
  expect(box.text("a.json")).toBe(file("", 6));
  draft.undoOrRedo("undo");
  expect(draft.text).toBe(file(first, 6));
});
