import { cpSync, renameSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { hashOf } from "../support/decode.js";
import { longTest, photoSandbox } from "../support/index.js";
import { makeShot } from "../support/scenes.js";

const SMALL = "--size 24x16 --frames 2";
const SIDECAR = { extends: "builtin:river", params: { image: "a.png", mask: { method: "model" } }, output: "a.mp4" };
const shoot = (more) => photoSandbox({ "shoot/a.png": makeShot(), "shoot/b.png": makeShot("still"), ...more });

async function batch(box, operands, flags = "") {
  const { status, stdout, stderr } = await box.run(
    `batch ${operands} --out-dir m -j 1 ${SMALL} --json ${flags}`.trim(),
  );
  const { presets = [] } = JSON.parse(stdout);
  return {
    status,
    stderr,
    did: presets.map(({ name, outputs }) => `${name} ${outputs[0]?.status ?? "failed"}`).join(", "),
  };
}

longTest(
  "a mended photo is rendered again from its sidecar, however the shoot is named, and the others stay",
  async () => {
    const box = shoot({ "shoot/notes.txt": "notes", "shoot/b.mov": "the camera's" });
    await batch(box, "shoot");
    const first = hashOf(box.read("m/a.mp4"));
    box.write("shoot/a.json", SIDECAR);
    expect(await batch(box, "shoot", "--check")).toMatchObject({ status: 1, did: "a stale, b current" });
    expect(await batch(box, "shoot")).toMatchObject({
      did: "a rendered, b current",
      stderr: expect.stringMatching(/a\.png: using its saved preset, shoot.a\.json/),
    });
    expect(hashOf(box.read("m/a.mp4"))).not.toBe(first);
    const byShell = box.list("shoot").map((name) => `shoot/${name}`);
    for (const operands of ["shoot/*.png", "shoot/*", "shoot/a.png shoot/b.png", byShell.join(" ")])
      expect(await batch(box, operands, "--check --strict"), operands).toMatchObject({
        status: 0,
        did: "a current, b current",
      });
    expect(box.list("m")).toEqual(["a.mp4", "b.mp4", "water-fx-manifest"]);
  },
);

test.each([
  ["a wrong value", (box) => box.write("shoot/a.json", { ...SIDECAR, fps: -3 }), "a failed, b current"],
  ["a typo", (box) => box.write("shoot/a.json", JSON.stringify(SIDECAR).slice(0, -1)), "a failed, b current"],
  ["no photo", (box) => rmSync(box.path("shoot/a.png")), "a failed, b current"],
  [
    "a renamed photo",
    (box) => renameSync(box.path("shoot/a.png"), box.path("shoot/c.png")),
    "a failed, b current, c rendered",
  ],
])("a sidecar with %s fails alone, and keeps its media", async (_, change, did) => {
  const box = shoot({ "shoot/a.json": SIDECAR });
  await batch(box, "shoot");
  change(box);
  expect(await batch(box, "shoot", "--clean --strict")).toMatchObject({ status: 2, did });
  expect(box.list("m")).toContain("a.mp4");
});

test("JSON that is no preset is passed over with one warning", async () => {
  const takeout = { title: "a.png", description: "", geoData: { latitude: 0 } };
  const box = shoot({
    "shoot/b.png": makeShot(),
    "shoot/a.png.json": takeout,
    "shoot/b.png.supplemental-metadata.json": takeout,
    "shoot/metadata.json": {},
  });
  const { status, stderr, did } = await batch(box, "shoot");
  expect([status, did]).toEqual([0, "a rendered, b rendered"]);
  expect(stderr.match(/warning.*/g)).toEqual([expect.stringMatching(/passed over .*a\.png\.json/)]);
});

test("an ordinary preset is no sidecar, and a folder that has one says which photos it leaves out", async () => {
  const box = shoot({ "shoot/a.json": SIDECAR, "shoot/b.json": { effect: "underwater", params: { image: "b.png" } } });
  expect((await batch(box, "shoot")).stderr).toMatch(
    /because shoot.b\.json is no photo's sidecar; so it leaves out shoot.b\.png/,
  );
  expect(box.list("m")).toEqual(["a.gif", "b.gif", "water-fx-manifest"]);
  expect((await box.run(`render shoot/b.png ${SMALL}`)).stderr).toMatch(
    /b\.json is not its sidecar[\s\S]*chose still water/,
  );
});

test("the commands that are suggested are quoted for the shell", async () => {
  const name = "Anna's beach (1)";
  const box = photoSandbox({ [`${name}.png`]: makeShot(), [`dry ${name}.png`]: makeShot("none") });
  const quoted = (file) => (process.platform === "win32" ? `"${file}"` : `'${file.replace("'", "'\\''")}'`);
  const said = async (...args) => (await box.run(args)).stderr;
  expect(await said("render", `${name}.png`, ...SMALL.split(" "))).toContain(`water-fx edit ${quoted(`${name}.png`)}`);
  expect(await said("render", `dry ${name}.png`)).toContain(
    `water-fx render lake --image ${quoted(`dry ${name}.png`)}`,
  );
  expect(await said("init", `${name}.png`)).toContain(`water-fx edit ${quoted(`${name}.json`)}`);
});

test("the review page puts failed and doubtful ones first, keeps the notes of what is skipped, and spares a user's page", async () => {
  const box = shoot({
    "shoot/b.png": makeShot(),
    "shoot/dry.png": makeShot("none"),
    "shoot/z & 1.png": makeShot(),
    "shoot/z & 1.json": { ...SIDECAR, lossy: 20, params: { ...SIDECAR.params, image: "z & 1.png" } },
  });
  await batch(box, "shoot", "--review");
  const page = box.text("m/review.html");
  const cards = page.match(/<article>.*/g);
  expect(cards.map((card) => /<h3>(.*?)</.exec(card)[1])).toEqual(["dry", "z &amp; 1", "a", "b"]);
  expect(cards[0]).toContain("no water was found");
  expect(cards[1]).toContain("lossy applies to GIF alone");
  expect(cards[2]).toMatch(/href="a.mp4".*24x16.* [\d.]+ K?B.*chose waves.*water-fx edit shoot.a\.png/);
  expect(page).not.toMatch(/https?:/);
  expect((await batch(box, "shoot/b.png", "--review")).did).toBe("b current");
  expect(box.text("m/review.html")).toBe(page);
  box.write("m/review.html", "mine");
  expect([(await batch(box, "shoot", "--review")).status, box.text("m/review.html")]).toEqual([2, "mine"]);
});

test("a photo in which hardly anything moves is said to be so, and comes first on the review page", async () => {
  const puddle = [0.4, 0.5, 0.5, 0.4].map((x, at) => [x, at < 2 ? 0.8 : 0.9]);
  const params = { image: "z.png", mask: puddle, horizon: 0, strength: 3 };
  const box = photoSandbox({
    "shoot/a.png": makeShot(),
    "shoot/z.png": makeShot(),
    "shoot/z.json": { extends: "builtin:sea", sidecar: true, params },
  });
  const { stderr } = await box.run("batch shoot --out-dir m -j 1 --size 120x80 --frames 20 --review");
  expect(stderr.match(/hardly anything will be seen to move in \S+/g)).toEqual([expect.stringContaining("z.png")]);
  expect(box.text("m/review.html").match(/(?<=<h3>)\w+(?=<)/g)).toEqual(["z", "a"]);
});

test("what render has left beside a photo is no photo, though a picture that it made under another name is", async () => {
  const box = shoot({ "shoot/a-0007.png": makeShot() });
  for (const flags of ["--format gif", "--format png", "--frame 0 -o still.png"])
    expect((await box.run(`render b.png ${SMALL} ${flags}`, { cwd: "shoot" })).status, flags).toBe(0);
  for (const operands of ["shoot", "shoot/*"]) {
    const { did, stderr } = await batch(box, operands, "--check");
    expect(did, operands).toBe("a stale, a-0007 stale, b stale, still stale");
    expect(stderr.match(/passed over.*/g)).toEqual([expect.stringMatching(/has made.*b-0000.png.*b-0001.png.*b.gif$/)]);
  }
});

test("media whose source is gone say whether that was a picture or a preset", async () => {
  const box = shoot({ "p.json": { effect: "fluid" } });
  await batch(box, "shoot p.json");
  for (const name of ["shoot/b.png", "p.json"]) rmSync(box.path(name));
  expect((await batch(box, "shoot")).stderr.match(/the \w+ of \S+ is gone/g)).toEqual([
    expect.stringMatching(/picture of m.b\.mp4/),
    expect.stringMatching(/preset of m.p\.gif/),
  ]);
});

test("a sidecar in a subfolder is left out with its photo, and fails if that photo is missing", async () => {
  const box = shoot({
    "shoot/old/c.png": makeShot(),
    "shoot/old/c.json": { ...SIDECAR, params: { ...SIDECAR.params, image: "c.png" } },
  });
  expect(await batch(box, "shoot", "--check")).toMatchObject({
    did: "a stale, b stale",
    stderr: expect.stringContaining("only the pictures directly in shoot are taken"),
  });
  rmSync(box.path("shoot/old/c.png"));
  expect(await batch(box, "shoot")).toMatchObject({
    status: 2,
    did: "a rendered, b rendered, c failed",
    stderr: expect.stringMatching(/no such file: shoot.old.c\.png/),
  });
});

test("the review pages of shards each show every loop, and a reformatted one is not written again", async () => {
  const box = shoot();
  for (const index of [1, 2]) {
    await box.run(`batch shoot --out-dir s${index} --shard ${index}/2 --review ${SMALL}`);
    cpSync(box.path(`s${index}`), box.path("m"), { recursive: true });
  }
  expect(box.text("m/review.html").match(/(?<=href=")\w\.mp4(?="><video)/g)).toEqual(["b.mp4", "a.mp4"]);
  expect((await batch(box, "shoot", "--review")).did).toBe("a current, b current");
  const page = box.text("m/review.html").replaceAll("><", ">\n<");
  expect(page.match(/chose /g)).toHaveLength(2);
  box.write("m/review.html", page);
  await batch(box, "shoot", "--review");
  expect(box.text("m/review.html")).toBe(page);
});

test.each([
  ["a copy of a sidecar", { "shoot/a.json": SIDECAR }, "shoot"],
  ["a first preset", {}, "shoot"],
  ["a copy under a glob", { "shoot/a.json": SIDECAR }, "shoot/*"],
])("%s does not turn a rendered shoot into a folder of presets", async (_, files, operand) => {
  const box = shoot(files);
  await batch(box, operand);
  box.write("shoot/a copy.json", SIDECAR);
  expect(await batch(box, operand, "--strict --clean")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/a copy\.json is no photo's sidecar.*move that file out/),
  });
  expect(box.list("m")).toEqual(["a.mp4", "b.mp4", "water-fx-manifest"]);
  renameSync(box.path("shoot/a copy.json"), box.path("shoot/_a copy.json"));
  expect((await batch(box, operand)).did).toBe("a current, b current");
});
