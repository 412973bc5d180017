// `npm run docs:tables` rewrites what these tests find stale.

import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { createProgram } from "../../src/cli/program.js";
import { loadEffect } from "../../src/effects/registry.js";
import { EFFECT_NAMES, LIMITS } from "../../src/index.js";
import { catalogue, describeEffect } from "../../src/preset/catalogue.js";
import { jsonSchema } from "../../src/preset/json-schema.js";
import { ANYTHING, FIGURE_KEYS, presetSchema } from "../../src/preset/schema.js";
import { group } from "../../src/schema/fields.js";
import { keysOf } from "../../src/schema/reference.js";
import { formatNumber } from "../../src/text/numbers.js";
import { ROOT } from "../support/index.js";
import { PAGES } from "./pages.js";

const code = (text) => `\`${text}\``;

function table(header, rows) {
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |\n`).join("");
}

/** Keys that many tables have alike. They stand once, where `link` leads. */
function common(keys, isCommon, link) {
  return { rows: keys.filter(({ key }) => isCommon(key)), link };
}

function keyTable(all, ...commons) {
  const holds = ({ rows }, row) => rows.some((other) => isDeepStrictEqual(other, row));
  const keys = all.filter((row) => !commons.some((common) => holds(common, row)));
  const notes = commons.flatMap((common) => {
    const names = all.filter((row) => holds(common, row)).map(({ key }) => code(key));
    return names.length > 0 ? `It also takes [${names.join(", ")}](${common.link}).` : [];
  });
  const fallback = (row) => row.unset ?? code(JSON.stringify(row.default).replaceAll(",", ", "));
  const rows = keys.map((row) => [
    code(row.key) + (row.keyframes ? " ◆" : ""),
    fallback(row),
    row.allowed,
    row.description,
  ]);
  if (keys.some((row) => row.keyframes)) notes.unshift("◆ takes keyframes.");
  const legend = notes.length > 0 ? `\n${notes.join(" ")}\n` : "";
  return table(["Key", "Default", "Allowed", "Meaning"], rows) + legend;
}

const LIMIT_NAMES = {
  textBytes: "Bytes in a preset, palette or INI file",
  nesting: "Levels of nesting in a preset",
  values: "Values in a preset file",
  extendsDepth: "Presets in a chain of `extends`",
  pictureBytes: "Bytes in a picture file",
  picturePixels: "Pixels in a picture, or in a frame of video",
  fontBytes: "Bytes in a font file",
  pipedVideoBytes: "Bytes in a video from standard input",
  videoFrames: "Frames in a video",
  framebufferSide: "Pixels along a side of the framebuffer",
  scaledSide: "Pixels along a side, after `scale` (one fewer for WebP)",
  scaledPixels: "Pixels in a frame after `scale`, in a sheet, or in a text or stamp splash",
  frames: "Frames",
  warmup: "Frames of warm-up",
  listItems: "Splashes, console commands, or keyframes of one parameter",
  postPasses: "Post passes",
  panels: "Panels in a figure",
  textLength: "Characters in a text or a caption",
  jobs: "Jobs",
};

async function allTables() {
  const { effects: _, ...builtins } = await catalogue();
  const { options } = createProgram(undefined, {}).commands.find((command) => command.name() === "render");
  const figure = keysOf(group(FIGURE_KEYS));
  const tables = {
    preset: keyTable(keysOf(presetSchema(ANYTHING, [])), { rows: figure, link: "figures.md#keys" }),
    figure: keyTable(figure),
    flags: table(
      ["Flag", "Meaning"],
      options.map(({ flags, description }) => [code(flags), description]),
    ),
    limits: table(
      ["What", "At most"],
      Object.entries(LIMITS).map(([key, limit]) => [LIMIT_NAMES[key], formatNumber(limit)]),
    ),
  };
  for (const [kind, items] of Object.entries(builtins)) {
    tables[kind] = table(
      ["Name", "What it is"],
      items.map(({ name, description }) => [code(name), description]),
    );
  }
  const lake = await describeEffect("lake");
  const placing = common(
    lake.params,
    (key) => /^(video|start|fit|align|background|padding)$/.test(key),
    "../presets.md#pictures",
  );
  const mask = common(lake.params, (key) => key.startsWith("mask."), "../masks.md#strokes");
  const schedule = common(lake.splashes.drop, (key) => /^(frame|until|every)$/.test(key), "#when-a-splash-acts");
  Object.assign(tables, {
    placing: keyTable(placing.rows),
    mask: keyTable(mask.rows),
    schedule: keyTable(schedule.rows),
  });
  for (const name of EFFECT_NAMES) {
    const { params, splashes } = await describeEffect(name);
    tables[name] = keyTable(params, placing, mask);
    for (const [type, keys] of Object.entries(splashes)) tables[`splash ${type}`] = keyTable(keys, schedule);
  }
  const defaults = [];
  for (const name of ["heartquake", "ripple"]) {
    const { splashes } = (await loadEffect(name)).defaults({}, { width: 320, height: 200, loop: 100 });
    const json = (splash) => JSON.stringify(splash, (_, value) => (value.toFixed ? Number(value.toFixed(2)) : value));
    defaults.push(...splashes.map((splash, index) => [code(name), index, code(json(splash).replace(/[,:]/g, "$& "))]));
  }
  tables["default splashes"] = table(["Effect", "Index", "Splash"], defaults);
  return tables;
}

const tables = await allTables();
const MARKED = /<!-- table: (.*?) -->\n.*?<!-- end -->/gs;

test.each(PAGES.filter(({ text }) => text.match(MARKED)))("the tables of $name are current", async ({ path, text }) => {
  await expect(
    text.replace(MARKED, (_, name) => `<!-- table: ${name} -->\n${tables[name]}<!-- end -->`),
  ).toMatchFileSnapshot(path);
});

test("every table has one place in the manual", () => {
  const placed = PAGES.flatMap(({ text }) => [...text.matchAll(MARKED)].map(([, name]) => name));
  expect(placed.sort()).toEqual(Object.keys(tables).sort());
  expect(Object.keys(LIMIT_NAMES)).toEqual(Object.keys(LIMITS));
});

test("the shipped JSON Schema is current", async () => {
  await expect(`${JSON.stringify(await jsonSchema(), null, 2)}\n`).toMatchFileSnapshot(
    join(ROOT, "docs", "preset.schema.json"),
  );
});
