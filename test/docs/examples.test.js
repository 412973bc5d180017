import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import sharp from "sharp";
import { expect, test } from "vitest";
import { makePng, PACKAGED_FFMPEG, ROOT, rgbaFrames, sandbox } from "../support/index.js";
import { artOf, wadOf } from "../support/old-formats.js";
import { blocksIn, PAGES } from "./pages.js";

const [beach] = await rgbaFrames({ extends: "sea", width: 300, height: 200, params: { strength: 0 } }, [0]);
const photo = await sharp(beach, { raw: { width: 300, height: 200, channels: 4 } })
  .jpeg()
  .toBuffer();
const clip = execFileSync(
  PACKAGED_FFMPEG,
  "-v error -f lavfi -i testsrc2=s=96x54:d=1 -movflags empty_moov -f mp4 -".split(" "),
);
const POND = readFileSync(join(ROOT, "docs/presets/readme-pond.json"), "utf8");
const examplesIn = (language) => PAGES.flatMap((page) => blocksIn(page, language).map((body) => [page.name, body]));

function project() {
  const box = sandbox({
    "photo.jpg": photo,
    "photos/bay.jpg": photo,
    "pond.json": POND,
    "pack.wad": wadOf(3, { "*lava1": artOf(16, 16, 256), "*water1": artOf(16, 16, 256) }),
    "scene.png": makePng(40, 30, (x, y) => (y < 15 ? [250, 200, 150] : [30, 100 + 40 * ((x + y) % 2), 200])),
    "logo.svg":
      '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 3 1"><circle cx="1.5" cy=".5" r=".5" fill="teal"/></svg>',
    "font.ttf": readFileSync(join(ROOT, "node_modules/dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf")),
    "clip.mp4": clip,
    "presets/heartquake.json": readFileSync(join(ROOT, "presets", "heartquake.json")),
  });
  mkdirSync(box.path("node_modules"));
  symlinkSync(ROOT, box.path("node_modules", "water-fx"), "junction");
  return box;
}

test.each(examplesIn("sh"))("the commands of %s succeed (%#)", (_, body) => {
  const box = project();
  const commands = [...body.matchAll(/^(?:npm ci && )?(?:npx )?water-fx (.*?)(?: +#.*)?$/gm)].map(
    ([, command]) => command,
  );
  expect(commands.length).toBeGreaterThan(0);
  for (const command of commands)
    expect({ command, ...box.spawn(command.replaceAll('"', "")) }).toMatchObject({ command, status: 0 });
});

test("the README's preset is the one in its picture, and its snapshot fails as the README shows", () => {
  const [readme] = PAGES;
  expect(JSON.parse(blocksIn(readme, "json")[0])).toEqual(JSON.parse(POND));
  const box = project();
  box.spawn("snapshot pond.json");
  box.write("pond.json", POND.replace('"dampingShift": 5', '"dampingShift": 4'));
  const { status, stderr } = box.spawn("snapshot pond.json");
  expect(status).toBe(1);
  expect(readme.text).toContain(stderr);
});

test("the lava recipe is a tile: a larger frame repeats it", async () => {
  const frame = async (side) =>
    (await rgbaFrames({ extends: "fluid", width: side, height: side, params: { mode: "quake" } }, [9]))[0];
  const corner = sharp(await frame(256), { raw: { width: 256, height: 256, channels: 4 } });
  expect(
    (await corner.extract({ left: 128, top: 128, width: 128, height: 128 }).toBuffer()).equals(await frame(128)),
  ).toBe(true);
});

test.each(examplesIn("json"))("a preset in %s is valid, with no warning (%#)", (_, body) => {
  expect(project().spawn("validate - --json", { input: body })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('"warnings": []'),
  });
});

test.each(examplesIn("js"))("a program in %s prints what its comment says (%#)", (_, body) => {
  const box = project();
  const printed = execFileSync(process.execPath, [box.write("example.mjs", body)], {
    cwd: box.root,
    encoding: "utf8",
    stdio: "pipe",
  });
  expect(printed.trim()).toBe(/console\.log.*\/\/ (.*)/.exec(body)[1]);
});

test.each(PAGES)("the links of $name lead somewhere", ({ path, text }) => {
  const links = [...text.matchAll(/\]\(([^)#]+)[^)]*\)/g)].map(([, link]) => link);
  expect(links.filter((link) => !existsSync(join(dirname(path), link)))).toEqual([]);
});

test("the manual's pictures are current, and under 8 MB", () => {
  const media = join(ROOT, "docs", "media");
  const { status, stderr } = sandbox().spawn([
    "batch",
    join(ROOT, "docs", "presets"),
    "--out-dir",
    media,
    "--gallery",
    "--check",
    "--strict",
    "--quiet",
  ]);
  expect(status).toBe(0);
  expect(stderr).toBe("");
  expect(readdirSync(media).reduce((sum, name) => sum + statSync(join(media, name)).size, 0)).toBeLessThan(8e6);
});
