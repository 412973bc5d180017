import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { publint } from "publint";
import sharp from "sharp";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { decodeGif } from "../support/decode.js";
import { longTest, makePng, ROOT, sandbox } from "../support/index.js";

const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

/** The package as `--omit=optional` installs it: its own files, and its required dependencies. */
function installed() {
  const home = sandbox();
  const folder = home.path("node_modules", "water-fx");
  for (const name of globSync([...manifest.files, "README.md", "LICENSE"], { cwd: ROOT }))
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  // Without scripts, so that packing it does not build again.
  home.write("node_modules/water-fx/package.json", { ...manifest, scripts: {} });
  for (const name of [...Object.keys(manifest.dependencies), "@types/node"]) {
    mkdirSync(join(home.path("node_modules", name), ".."), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", name), home.path("node_modules", name), "junction");
  }
  return { home, folder, box: sandbox({}, join(folder, "bin", "water-fx.js")) };
}

longTest("the package passes publint, and the lockfile names no host", async () => {
  expect((await publint({ pkgDir: installed().folder, level: "warning", pack: "npm" })).messages).toEqual([]);
  expect(readFileSync(join(ROOT, "package-lock.json"), "utf8")).not.toContain('"resolved"');
});

test("every link of the installed README leads somewhere", () => {
  const { folder } = installed();
  const links = [...readFileSync(join(folder, "README.md"), "utf8").matchAll(/\]\(([^)#]+)/g)].map(([, link]) => link);
  expect(links.length).toBeGreaterThan(15);
  expect(links.filter((link) => !existsSync(join(folder, link)))).toEqual([]);
});

longTest("without optional packages GIF works from PNG, and JPEG and MP4 say what to do", async () => {
  const { box } = installed();
  const env = { PATH: "", NODE_PATH: "" };
  const png = makePng(8, 8, (x) => x * 30);
  box.write("a.png", png);
  box.write("a.jpg", await sharp(png).jpeg().toBuffer());
  expect(box.spawn("render underwater --image a.png", { env }).status).toBe(0);
  expect(decodeGif(box.read("underwater.gif"), 4).frames).toHaveLength(64);
  expect(box.spawn("render underwater --image a.jpg", { env })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/a\.jpg: .*sharp/),
  });
  const { status, stderr } = box.spawn("render fluid --frames 1000000 -o b.gif -o b.mp4", { env });
  expect(status).toBe(1);
  expect(stderr).toMatch(/need ffmpeg.*install/);
  expect(box.list()).toEqual(["a.jpg", "a.png", "underwater.gif"]);
});

test("the tools that an install from git looks for are all dev dependencies", () => {
  const [, tools] = /if \(!(\[.*?\])\.every/s.exec(readFileSync(join(ROOT, "src", "build", "prepare.js"), "utf8"));
  const { devDependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(Object.keys(devDependencies)).toEqual(expect.arrayContaining(JSON.parse(tools)));
});

const MISTAKES = [
  '{ effect: "fluid", panels: [{ fps: 5 }] }',
  '{ effect: "fluid", panels: [{ params: { sped: 5 } }] }',
  '{ effect: "ripple", params: { dampngShift: 4 } }',
  '{ effect: "fluid", params: { dampingShift: 4 } }',
  '{ effect: "ripple", frameCount: 4 }',
  '{ effect: "ripple", params: { splashes: [{ type: "drop", radus: 4 }] } }',
  '{ effect: "ripple", keyframes: { dampngShift: [] } }',
  '{ effect: "fluid", post: [{ effect: "underwater", params: { amplitudeZ: 1 } }] }',
  '{ extends: "sea", params: { wavSize: 1 } }',
  "{ frames: 4 }",
];

longTest("the library imports by name, and its types take every shipped preset and no misspelt key", () => {
  const shipped = globSync(["presets/*.json", "docs/presets/*.json"], { cwd: ROOT }).map((file) =>
    readFileSync(join(ROOT, file), "utf8"),
  );
  const { home } = installed();
  home.write(
    "use.mts",
    `import { checkPreset, frames, PresetError, type Frame, type PresetFile } from "water-fx";
    const preset = await checkPreset({ effect: "fluid", frames: 2 });
    const all: Frame[] = [];
    for await (const frame of frames(preset)) all.push(frame);
    // @ts-expect-error: a number
    const wrong: string = preset.fps;
    for await (const _ of frames({ effect: "fluid", frames: 1, params: { mode: "quake" } }));
    [${shipped}] satisfies PresetFile[];
    const constant = { effect: "lake", keyframes: { "wind.strength": [{ frame: 0, value: 1 }] }, scale: [5, 6] } as const;
    constant satisfies PresetFile<"lake">;
    ${MISTAKES.map((preset) => `// @ts-expect-error\n(${preset}) satisfies PresetFile;`).join("\n")}
    console.log(all.length, all[0].rgba().length, wrong, PresetError.name);`,
  );
  const run = (...args) => execFileSync(process.execPath, args, { cwd: home.root, encoding: "utf8" });
  run(
    join(ROOT, "node_modules/typescript/bin/tsc"),
    "use.mts",
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
  );
  expect(run("use.mjs")).toBe("2 256000 25 PresetError\n");
});
