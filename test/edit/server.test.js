import { chownSync, statSync } from "node:fs";
import { request } from "node:http";
import { expect, test } from "vitest";
import { renderCommand } from "../../src/edit/page/command.js";
import { startEditor } from "../support/editor.js";
import { longTest, makePhoto, rgbaFrames, sandbox, until } from "../support/index.js";
import { temporaryIn, testWithSignals } from "../support/platform.js";
import { makeCoast, makeForest } from "../support/scenes.js";

const SMALL = { effect: "fluid", width: 32, height: 20, frames: 10 };

function ask(url, path, { body, ...headers } = {}) {
  const { hostname, port } = new URL(url);
  return new Promise((resolve, reject) => {
    request({ hostname, port, path, headers, method: body ? "POST" : "GET" }, async (response) => {
      resolve({ status: response.statusCode, bytes: Buffer.concat(await response.toArray()) });
    })
      .on("error", reject)
      .end(body && JSON.stringify(body));
  });
}

const command = (url, body) => ask(url, `${new URL(url).pathname}command`, { origin: new URL(url).origin, body });

const stateOf = async (url) => (await fetch(`${url}state`)).json();

function upload(url, name, body, origin = new URL(url).origin) {
  return fetch(`${url}picture/${encodeURIComponent(name)}`, { method: "POST", body, headers: { origin } });
}

test("it answers only its own page, and serves no file by path", async () => {
  const { box, url } = await startEditor({ "a.json": SMALL });
  const { pathname: secretPath, hostname, origin } = new URL(url);
  const before = box.text("a.json");
  const body = { changes: [{ path: ["seed"], value: 2 }] };
  const answers = await Promise.all([
    ask(url, secretPath),
    ask(url, "/"),
    ask(url, `/${"x".repeat(secretPath.length - 2)}/`),
    ask(url, secretPath, { host: "example.test" }),
    ask(url, `${secretPath}state`, { origin: "http://example.test" }),
    ask(url, `${secretPath}command`, { body }),
    ask(url, `${secretPath}command`, { body, origin: "null" }),
    ask(url, `${secretPath}a.json`),
    ask(url, `${secretPath}../cli.cjs`),
    ask(url, `${secretPath}command`, { body: { write: "b.json" }, origin }),
  ]);
  expect(answers.map(({ status }) => status)).toEqual([200, 403, 403, 403, 403, 403, 403, 404, 404, 400]);
  expect(hostname).toBe("127.0.0.1");
  expect(secretPath.length).toBeGreaterThan(20);
  expect((await stateOf(url)).unsaved).toBe(false);
  expect(box.text("a.json")).toEqual(before);
});

testWithSignals("it serves the renderer's pixels, refuses to save an error, and ends on Ctrl-C", async () => {
  const { box, url, running } = await startEditor({ "a.json": SMALL });
  await command(url, { changes: [{ path: ["params", "speed"], value: 3 }] });
  const { version } = (await stateOf(url)).playback;
  const { bytes } = await ask(url, `${new URL(url).pathname}frame/${version}/7`);
  expect(bytes.equals((await rgbaFrames({ ...SMALL, params: { speed: 3 } }, [7]))[0])).toBe(true);

  await command(url, { changes: [{ path: ["fps"], value: 0 }] });
  expect((await stateOf(url)).problems).toMatchObject([{ key: "fps" }]);
  expect((await command(url, { save: true })).status).toBe(400);
  expect(JSON.parse(box.text("a.json"))).toEqual(SMALL);
  running.child.kill("SIGINT");
  expect(await running.ended).toBe(130);
  expect(running.stderr).toContain("not saved");
});

test("a preset with an error still has the controls of the effect that it names", async () => {
  const { box, url } = await startEditor({ "a.json": SMALL });
  await stateOf(url);
  box.write("a.json", { effect: "lake", params: { horizon: 9 } });
  await expect.poll(async () => (await stateOf(url)).effect, { timeout: 60_000 }).toBe("lake");
  expect((await stateOf(url)).controls[0].children).toContainEqual(
    expect.objectContaining({ key: "params.horizon", value: 9 }),
  );
});

test("a built-in preset is saved under a new, plain name, and never over another file", async () => {
  const { box, url } = await startEditor({ "taken.json": "mine" }, "fluid");
  const statuses = [];
  for (const name of [undefined, "../up", "sub/a", "taken", "lava"])
    statuses.push((await command(url, { save: true, name })).status);
  expect(statuses).toEqual([400, 400, 400, 400, 200]);
  expect(box.list()).toEqual(["lava.json", "taken.json"]);
  expect(box.text("taken.json")).toBe("mine");
  expect((await box.run("validate lava.json")).status).toBe(0);
});

test("a preset that is not there is refused at once", async () => {
  expect(await sandbox().run("edit nothing.json --no-open")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("water-fx init"),
  });
});

test("an upload must be a picture, cannot name a path, and never replaces a file", async () => {
  const { box, url } = await startEditor(
    { "in/a.json": { effect: "ripple", width: 32, height: 20 }, "in/sea.png": "mine" },
    "in/a.json",
  );
  await stateOf(url);
  const photo = makePhoto(20, 20);
  const uploads = [
    ["sea.png", photo],
    ["../../.my ..\\up; rm.sh", photo],
    ["a.png", "words"],
    ["b.png", photo.subarray(0, 90)],
    ["c.png", photo, "http://example.test"],
  ];
  const statuses = [];
  for (const sent of uploads) statuses.push((await upload(url, ...sent)).status);
  expect(statuses).toEqual([200, 200, 400, 400, 403]);
  expect(box.list()).toEqual(["in"]);
  expect(box.list("in")).toEqual(["a.json", "sea-2.png", "sea.png", "up-rm-sh.png"]);
  expect(box.text("in/sea.png")).toBe("mine");
  expect((await stateOf(url)).values.params.image).toBe("up-rm-sh.png");
});

test("overrides become unsaved changes, and a save keeps the file's owner", async () => {
  const files = { "in/a.json": { effect: "ripple", frames: 9 }, "b.png": makePhoto(20, 20) };
  const { box, url } = await startEditor(
    files,
    "in/a.json --image b.png --size 40xauto --duration 1 --set params.splashes.0.rate=2",
  );
  const owner = process.getuid?.() === 0 ? 1234 : statSync(box.path("in/a.json")).uid;
  if (owner === 1234) chownSync(box.path("in/a.json"), owner, owner);
  await command(url, { save: true });
  const { params, ...keys } = JSON.parse(box.text("in/a.json"));
  expect(keys).toEqual({ effect: "ripple", duration: 1, width: 40, height: "auto" });
  expect(params.image).toBe("../b.png");
  expect(params.splashes[0].rate).toBe(2);
  expect(statSync(box.path("in/a.json")).uid).toBe(owner);
});

test("inherited positions are shown in the preset's own coordinates", async () => {
  const base = { effect: "ripple", params: { splashes: [{ type: "drop", x: 80, y: 100 }] } };
  const { url } = await startEditor({ "base.json": base, "a.json": { extends: "base.json", coordinates: "picture" } });
  expect((await stateOf(url)).values.params.splashes).toEqual([{ type: "drop", x: 0.25, y: 0.5 }]);
});

test("the copy of a picture keeps the marks of its name", async () => {
  const { box, url } = await startEditor({ "a.json": { effect: "ripple", width: 32, height: 20 } });
  await stateOf(url);
  await upload(url, "किनारा.png", makePhoto(20, 20));
  expect(box.list()).toEqual(["a.json", "किनारा.png"]);
});

test("an export takes a size for one format, as the flag does", async () => {
  const { url } = await startEditor({ "a.json": SMALL });
  await stateOf(url);
  await command(url, { export: { format: "gif", size: "", maxSize: "gif=2MB" } });
  await expect.poll(async () => (await stateOf(url)).export.stage, { timeout: 60_000 }).toMatch(/done|failed/);
  expect((await stateOf(url)).export.messages).toEqual([expect.stringMatching(/^a\.gif: /)]);
});

test("the export command that is shown replaces no file, and is quoted for its shell", async () => {
  const { url } = await startEditor({ "a&b.json": SMALL, "a&b.mp4": "mine" }, "a&b.json");
  const state = await stateOf(url);
  const shownOn = (isWindows) => renderCommand({ ...state, shell: { ...state.shell, isWindows } }, { format: "mp4" });
  expect(shownOn(false)).toBe("water-fx render 'a&b.json' -o 'a&b-2.mp4'");
  expect(shownOn(true)).toBe('water-fx render "a&b.json" -o "a&b-2.mp4"');
});

testWithSignals("Ctrl-C during an export leaves no temporary folder", async () => {
  const temporary = sandbox();
  const { url, running } = await startEditor({ "a.json": { ...SMALL, frames: 1e6 } }, "a.json", {
    ...temporaryIn(temporary.root),
  });
  await stateOf(url);
  await command(url, { export: { format: "gif", size: "", maxSize: "" } });
  await until(() => temporary.list().length > 0);
  running.child.kill("SIGINT");
  expect(await running.ended).toBe(130);
  expect(temporary.list()).toEqual([]);
});

longTest("a photo opens with its water found, and a hint speaks of the page's own tools", async () => {
  const { url } = await startEditor({ "coast.png": makeCoast() }, "coast.png");
  const { overlay, values } = await stateOf(url);
  expect(overlay.water.runs.length).toBeGreaterThan(2);
  expect(values.params.mask.method).toBe("auto");
  await upload(url, "forest.png", makeForest());
  const hint = expect.stringMatching(/no water was found in forest.png.*with Water/);
  await expect.poll(async () => (await stateOf(url)).warnings, { timeout: 60_000 }).toEqual([hint]);
});

longTest("after quick strokes, the values and the mask are those of the newest", async () => {
  const row = (y) => [
    [0.1, y],
    [0.9, y],
  ];
  const presetWith = (land) => ({
    effect: "ripple",
    coordinates: "picture",
    params: { image: "coast.png", mask: { water: [row(0.9)], land } },
  });
  const start = (land) => startEditor({ "a.json": presetWith(land), "coast.png": makeCoast() });
  const last = [row(0.1), row(0.6)];
  const [{ url }, fresh] = await Promise.all([start([row(0.1)]), start(last)]);
  const before = await stateOf(url);
  await command(url, { changes: [{ path: ["params", "mask", "land"], value: [row(0.1), row(0.8)] }] });
  const receipt = await command(url, { changes: [{ path: ["params", "mask", "land"], value: last }] });
  const { revision } = JSON.parse(receipt.bytes);
  let early = before;
  while (early.revision < revision) {
    const response = await fetch(`${url}state/${early.serial}`);
    if (response.status === 200) early = await response.json();
  }
  expect(early.values.params.mask.land).toEqual(last);
  const { water } = (await stateOf(url)).overlay;
  expect(water).not.toEqual(before.overlay.water);
  expect(water).toEqual((await stateOf(fresh.url)).overlay.water);
});
