// Runs random sessions on the editor's server. Each mark names its photo and its number by its own coordinates, so it can
// be recognised wherever it turns up. HISTORIES sets how many sessions there are.

import { existsSync, rmSync } from "node:fs";
import { basename } from "node:path";
import fc from "fast-check";
import { parse } from "jsonc-parser";
import { expect, test } from "vitest";
import { clientOf } from "../support/editor.js";
import { IS_FULL, sandbox, seeded } from "../support/index.js";
import { makeShot } from "../support/scenes.js";
import { standInEditor } from "../support/stand-in/index.js";

const PHOTOS = { a: makeShot("waves", 0, 30, 20), b: makeShot("running", 1, 30, 20), c: makeShot("none", 2, 30, 20) };
const STARTS = ["sea", "lake-photo", "river", "ripple-rain"].map((name) => `builtin:${name}`);
const one = fc.constantFrom;

/** Chosen marks have three decimals, so these cannot be taken for them. */
const markOf = (photo, count) => [
  [0.2, Number(`0.7${Object.keys(PHOTOS).indexOf(photo)}07`)],
  [0.3 + count / 100, 0.9],
];
const marksIn = (text) =>
  [...text.matchAll(/0\.7(\d)07\],\s*\[([\d.]+)/g)].map(([, photo, x]) => `${Object.keys(PHOTOS)[photo]} ${x}`);

const STEPS = {
  async draw(session, { kind }) {
    const { values, effect } = await session.page.state();
    const mark = markOf(basename(values.params.image, ".png"), session.marks++);
    if (kind === "arrows" && effect === "flow")
      await session.page.set("params.arrows", [...values.params.arrows, mark]);
    else await session.page.draw(kind === "water" ? "water" : "land", mark);
  },
  changeValue: ({ page }, { seed }) => page.set("seed", seed),
  changeKind: ({ page }, { start }) => page.send({ start }),
  undo: ({ page }) => page.send({ history: "undo" }),
  redo: ({ page }) => page.send({ history: "redo" }),
  async openPhoto({ page }, { photo, discards }) {
    const { hasWork } = await page.state();
    expect(await page.drop(`${photo}.png`, PHOTOS[photo], discards ? "discard" : "")).toBe(
      hasWork && !discards ? 400 : 200,
    );
  },
  async save(session, { name }) {
    const { values } = await session.page.state();
    if ((await session.page.send({ save: true, name })) !== 200) return;
    const file = basename((await session.page.state()).name);
    const text = session.box.text(file);
    expect(marksIn(text).sort(), "a save holds the marks that the page shows").toEqual(
      marksIn(JSON.stringify(values.params)).sort(),
    );
    if (name && session.files.has(`${name}.json`)) expect(session.name).toBe(file);
    session.files.set(file, text);
  },
  changeOutside({ box, files }, { photo, seed }) {
    const file = `${photo}.json`;
    if (!files.has(file)) return;
    files.set(file, files.get(file).replace(/^{/, `{ // Note ${seed}\n`));
    box.write(file, files.get(file));
  },
  async restart(session, { photo }) {
    await session.close();
    await session.open(`${photo}.png`);
  },
};

const step = fc.record({
  action: one(...Object.keys(STEPS), "draw", "draw", "save", "save", "openPhoto", "changeKind"),
  photo: one(...Object.keys(PHOTOS)),
  kind: one("water", "land", "arrows"),
  start: one(...STARTS),
  seed: fc.nat(9),
  discards: fc.boolean(),
  name: one(undefined, undefined, undefined, "a", "copy"),
});

const expectMarksAtHome = (text) => {
  const photo = basename(parse(text).params.image, ".png");
  expect(
    marksIn(text).filter((mark) => !mark.startsWith(photo)),
    `marks on ${photo}`,
  ).toEqual([]);
};

const { HISTORIES } = process.env;

test("only Save changes a file, and only its own; no mark moves to another picture", {
  timeout: HISTORIES ? 0 : undefined,
}, async () => {
  const [box, openEditor] = [sandbox(), await standInEditor()];
  let savedMarks = 0;
  const property = fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 14 }), async (steps) => {
    for (const name of box.list()) rmSync(box.path(name));
    for (const [name, bytes] of Object.entries(PHOTOS)) box.write(`${name}.png`, bytes);
    const session = { box, files: new Map(), marks: 0 };
    session.open = async (name) => {
      const { url, close } = await openEditor(box.path(name));
      Object.assign(session, { close, page: clientOf(url) });
    };
    await session.open("a.png");
    try {
      for (const { action, ...values } of steps) {
        await session.page.send({ shownWidth: 24 });
        session.name = basename((await session.page.state()).name);
        await STEPS[action](session, values);
        await session.page.send({ shownWidth: 24 });
        const state = await session.page.state();
        expect(state.problems).toEqual([]);
        expectMarksAtHome(JSON.stringify(state.values));
        const onDisk = box.list().filter((name) => !/^\w\.png$/.test(name) && existsSync(box.path(name)));
        expect(new Map(onDisk.map((name) => [name, box.text(name)]))).toEqual(session.files);
        for (const text of session.files.values()) expectMarksAtHome(text);
      }
    } finally {
      await session.close();
    }
    savedMarks += marksIn([...session.files.values()].join()).length;
  });
  await fc.assert(property, { ...seeded(10, 4), ...(HISTORIES && { numRuns: Number(HISTORIES) }) });
  expect(savedMarks).toBeGreaterThan(IS_FULL ? 2 : 0);
});
