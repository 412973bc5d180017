// A project on disk, and a model of it: which presets and photos are alive, and which files are the user's.

import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { makeShot } from "../support/scenes.js";

const SMALL = ["--size", "12x8", "--frames", "2"];

/** One frame makes a PNG one file, and two make it a folder. In one of our folders, the last variant reads a palette. */
export const presetText = (variant, folder) =>
  JSON.stringify({
    effect: "fluid",
    width: 8,
    height: 6,
    frames: 1 + (variant % 2),
    palette: folder && variant === 2 ? `${folder.replace(/\w+/g, "..")}/inks.hex` : undefined,
    params: { image: `builtin:${["lava", "water", "slime"][variant]}` },
  });

export const INKS = ["000000\n40ff40\n", "101010\n20c020\n"];

/** The last has no water. */
export const PHOTOS = [makeShot("waves", 0, 24, 16), makeShot("still", 1, 24, 16), makeShot("none", 2, 24, 16)];

export const sidecarText = (photo, variant) =>
  JSON.stringify({
    extends: "builtin:sea",
    params: { image: `${photo}.png`, mask: { method: "model" }, strength: 1 + variant },
    output: `${photo}.mp4`,
  });

/** Every file below a folder, by its path from there. */
export function filesIn(folder) {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return new Map(files.map((name) => [name.replaceAll("\\", "/"), readFileSync(join(folder, name))]));
}

export class Project {
  /** By name: its folder and its variant. A photo may have a `sidecar`, which is a variant too. */
  presets = new Map();
  photos = new Map();
  /** What the user wrote, by path. */
  usersFiles = new Map();
  /** Which of `INKS` the palette holds. */
  inks = 0;
  /** See baselines.js. */
  baselines = new Map();

  /** With `inPlace`, the photos' media go beside them. */
  constructor(root, runCommand, inPlace) {
    Object.assign(this, { root, runCommand });
    this.parts = {
      presets: { source: "presets", out: "media", formats: ["gif"], flags: [] },
      photos: { source: "shoot", out: inPlace ? "shoot" : "loops", formats: ["mp4"], flags: SMALL },
    };
    for (const folder of [".git", "presets/sub", "presets/other", "shoot", "rejects"])
      mkdirSync(join(root, folder), { recursive: true });
    this.write("inks.hex", INKS[0]);
  }

  write(path, content) {
    mkdirSync(dirname(join(this.root, path)), { recursive: true });
    writeFileSync(join(this.root, path), content);
    this.usersFiles.set(path, Buffer.from(content));
  }

  remove(path) {
    rmSync(join(this.root, path), { force: true });
    this.usersFiles.delete(path);
  }

  move(from, to) {
    if (from === to) return;
    renameSync(join(this.root, from), join(this.root, to));
    this.usersFiles.set(to, this.usersFiles.get(from));
    this.usersFiles.delete(from);
  }

  pathOf(part, name) {
    return `${this[part].get(name).folder}/${name}.${part === "presets" ? "json" : "png"}`;
  }

  /** The names that a command over the whole part stands for. A photo that was moved out of the shoot is alive, but not among them. */
  namesIn(part) {
    return [...this[part]]
      .filter(([, { folder }]) => folder !== "rejects")
      .map(([name]) => name)
      .sort();
  }

  /** `args` may hold `{ path }`, which is given from the folder that the command runs in. */
  run(folder, args, env) {
    const cwd = join(this.root, folder);
    return this.runCommand(
      cwd,
      args.map((arg) => (arg.path ? relative(cwd, join(this.root, arg.path)) || "." : arg)),
      env,
    );
  }

  batch(part, operands, flags, folder = "") {
    const { out, formats, flags: usual } = this.parts[part];
    const paths = operands.map((path) => ({ path }));
    return this.run(folder, [
      "batch",
      ...paths,
      "--out-dir",
      { path: out },
      "--format",
      formats.join(),
      "--jobs",
      "1",
      ...usual,
      ...flags,
    ]);
  }
}
