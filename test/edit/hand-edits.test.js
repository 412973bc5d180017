// Runs random histories of a draft whose file is also edited by hand. Every value and every comment is new, so each can be
// recognised wherever it turns up. A drop is known by its `frame`, which nothing changes. HISTORIES sets how many there are.

import fc from "fast-check";
import { parse } from "jsonc-parser";
import { expect, test } from "vitest";
import { withConsequences } from "../../src/edit/changes.js";
import { Draft } from "../../src/edit/draft.js";
import { sandbox, seeded } from "../support/index.js";

const LIST = ["params", "splashes"];
const dropsIn = (text) => parse(text).params?.splashes ?? [];
const pick = (items, at) => items[at % items.length];

/** Each comment with the drop on its line. */
function notesIn(text) {
  return [...text.matchAll(/^(.*)\/\/ note (\d+) on (\d+)/gm)].map(([, line, note, on]) => ({
    note,
    on,
    at: /"frame": (\d+)/.exec(line)?.[1],
  }));
}

/** The file as a person would lay it out, with `notes` kept. */
function laidOut({ params: { splashes, ...params } = {}, ...others }, notes) {
  const line = (drop, index) => {
    const comments = notes
      .filter(({ on }) => Number(on) === drop.frame)
      .map(({ note, on }) => ` // note ${note} on ${on}`);
    return `      ${JSON.stringify(drop).replace(/[:,]/g, "$& ")}${index < splashes.length - 1 ? "," : ""}${comments.join("")}\n`;
  };
  const text = JSON.stringify({ ...others, params: { ...params, splashes: splashes && "LIST" } }, null, 2);
  return text.replace('"LIST"', () => `[\n${splashes.map(line).join("")}    ]`);
}

function onPage(session, path, value) {
  const values = { params: { splashes: [] } };
  session.draft.change(withConsequences(session.draft.text, [{ path, value }], { values }));
}

/** `edit` changes the values or the notes, and returns the leaves that it has set. */
function byHand(session, edit) {
  const text = session.box.text("a.json");
  const [preset, notes] = [parse(text), notesIn(text)];
  preset.params ??= {};
  const leaves = edit(preset.params, notes) ?? [];
  for (const [leaf, value] of leaves) session.handEdits.set(leaf, value);
  session.box.write("a.json", laidOut(preset, notes));
}

const newDrop = (session) => ({ type: "drop", frame: session.next(), x: session.next(), y: session.next() });
/** The user changes or removes on the page what the page shows. */
const overrule = (session, start) => {
  for (const leaf of session.handEdits.keys()) if (`${leaf} `.startsWith(`${start} `)) session.handEdits.delete(leaf);
};

const STEPS = {
  setKey(session, { key }) {
    overrule(session, key);
    onPage(session, ["params", "light", key], session.next());
  },
  addDrop: (session) => onPage(session, [...LIST, dropsIn(session.draft.text).length], newDrop(session)),
  moveDrop(session, { at }) {
    const drops = dropsIn(session.draft.text);
    for (const axis of drops.length > 0 ? ["x", "y"] : []) {
      overrule(session, `${pick(drops, at).frame} ${axis}`);
      onPage(session, [...LIST, at % drops.length, axis], session.next());
    }
  },
  removeDrop(session, { at, isWhole }) {
    const drops = dropsIn(session.draft.text);
    if (drops.length === 0) return;
    overrule(session, pick(drops, at).frame);
    if (isWhole) onPage(session, LIST, drops.toSpliced(at % drops.length, 1));
    else onPage(session, [...LIST, at % drops.length], undefined);
  },
  undo: ({ draft }) => draft.undoOrRedo("undo"),
  redo: ({ draft }) => draft.undoOrRedo("redo"),
  save: ({ draft }) => draft.save(),
  handKey: (session, { key }) =>
    byHand(session, (params) => {
      params.light = { ...params.light, [key]: session.next() };
      return [[key, params.light[key]]];
    }),
  handDrop: (session, { at }) =>
    byHand(session, (params) => {
      const drop = newDrop(session);
      params.splashes = (params.splashes ?? []).toSpliced(at % 3, 0, drop);
      return [[`${drop.frame} x`, drop.x]];
    }),
  handValue: (session, { at, isWhole }) =>
    byHand(session, ({ splashes = [] }) => {
      const [drop, key] = [pick(splashes, at), isWhole ? "x" : "radius"];
      if (drop) drop[key] = session.next();
      return drop && [[`${drop.frame} ${key}`, drop[key]]];
    }),
  handNote: (session, { at }) =>
    byHand(session, ({ splashes = [] }, notes) => {
      const drop = pick(splashes, at);
      if (!drop || notes.some(({ on }) => Number(on) === drop.frame)) return [];
      notes.push({ note: session.next(), on: drop.frame });
      return [[`${drop.frame} note`, notes.at(-1).note]];
    }),
};

const step = fc.record({
  action: fc.constantFrom(...Object.keys(STEPS), "undo", "undo", "addDrop", "save"),
  key: fc.constantFrom("shade", "gloss"),
  at: fc.nat(11),
  isWhole: fc.boolean(),
  keep: fc.constantFrom("page", "file"),
});

/** The numbers that some conflicts would lose if the page's side were kept. */
const atStake = (conflicts) =>
  JSON.stringify(conflicts.map(({ file }) => file))
    .match(/\d+/g)
    ?.map(Number) ?? [];

const { HISTORIES } = process.env;

test("a hand edit stays unless the user chooses the page's value for it, and a comment stays with its item", {
  timeout: HISTORIES ? 0 : undefined,
}, () => {
  const box = sandbox();
  const totals = { kept: 0, conflicts: 0 };
  const property = fc.property(fc.array(step, { minLength: 6, maxLength: 24 }), (steps) => {
    let count = 100;
    const session = {
      box,
      draft: new Draft(box.write("a.json", { effect: "ripple" })),
      handEdits: new Map(),
      next: () => count++,
    };
    const { draft, handEdits } = session;
    draft.reread(() => {});
    const told = () => `${steps.map((one) => Object.values(one)).join("\n")}\n${draft.text}`;
    for (const { action, keep, ...values } of steps) {
      STEPS[action](session, values);
      draft.reread(() => {});
      const given = keep === "page" ? atStake(draft.conflicts) : [];
      for (const [leaf, value] of handEdits)
        if (given.includes(value) || given.includes(Number.parseInt(leaf, 10))) handEdits.delete(leaf);
      totals.conflicts += draft.conflicts.length;
      if (draft.conflicts.length > 0) draft.resolveConflicts(keep);

      const errors = [];
      const { params = {} } = parse(draft.text, errors);
      expect(errors).toEqual([]);
      const notes = notesIn(draft.text);
      const leaves = [
        ...Object.entries(params.light ?? {}),
        ...dropsIn(draft.text).flatMap((drop) =>
          Object.entries(drop).map(([key, value]) => [`${drop.frame} ${key}`, value]),
        ),
        ...notes.map(({ note, on }) => [`${on} note`, Number(note)]),
      ];
      expect(leaves, told()).toEqual(expect.arrayContaining([...handEdits]));
      expect(
        notes.filter(({ on, at }) => on !== at),
        told(),
      ).toEqual([]);
      expect(new Set(dropsIn(draft.text).map(({ frame }) => frame)).size, told()).toBe(dropsIn(draft.text).length);
    }
    totals.kept += handEdits.size;
  });
  fc.assert(property, { ...seeded(600, 100), ...(HISTORIES && { numRuns: Number(HISTORIES) }) });
  expect([totals.kept > 100, totals.conflicts > 3]).toEqual([true, true]);
});
