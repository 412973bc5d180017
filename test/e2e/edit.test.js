import { request } from "node:http";
import { expect, test } from "vitest";
import { startEditor } from "../support/editor.js";
import { rgbaFrames, sandbox } from "../support/index.js";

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

async function stateOf(url) {
  let text = "";
  for await (const part of (await fetch(`${url}state`)).body) {
    text += Buffer.from(part);
    const [, data] = /^data: (.*)\n\n/m.exec(text) ?? [];
    if (data) return JSON.parse(data);
  }
}

test("it answers only its own page, and serves no file by path", async () => {
  const { box, url } = await startEditor({ "a.json": SMALL });
  const { pathname: own, hostname, origin } = new URL(url);
  const before = box.text("a.json");
  const body = { changes: [{ path: ["seed"], value: 2 }] };
  const answers = await Promise.all([
    ask(url, own),
    ask(url, "/"),
    ask(url, `/${"x".repeat(own.length - 2)}/`),
    ask(url, own, { host: "example.test" }),
    ask(url, `${own}state`, { origin: "http://example.test" }),
    ask(url, `${own}command`, { body }),
    ask(url, `${own}command`, { body, origin: "null" }),
    ask(url, `${own}a.json`),
    ask(url, `${own}../cli.cjs`),
    ask(url, `${own}command`, { body: { write: "b.json" }, origin }),
  ]);
  expect(answers.map(({ status }) => status)).toEqual([200, 403, 403, 403, 403, 403, 403, 404, 404, 400]);
  expect([hostname, own.length > 20, (await stateOf(url)).unsaved, box.text("a.json")]).toEqual([
    "127.0.0.1",
    true,
    false,
    before,
  ]);
});

test("it serves the renderer's pixels, refuses to save an error, and ends on Ctrl-C", async () => {
  const { box, url, running } = await startEditor({ "a.json": SMALL });
  await command(url, { changes: [{ path: ["params", "speed"], value: 3 }] });
  const { version } = (await stateOf(url)).playback;
  const { bytes } = await ask(url, `${new URL(url).pathname}frame/${version}/7`);
  expect(bytes.equals((await rgbaFrames({ ...SMALL, params: { speed: 3 } }, [7]))[0])).toBe(true);

  await command(url, { changes: [{ path: ["fps"], value: 0 }] });
  expect((await stateOf(url)).problems).toMatchObject([{ key: "fps" }]);
  expect([(await command(url, { save: true })).status, JSON.parse(box.text("a.json"))]).toEqual([400, SMALL]);
  running.child.kill("SIGINT");
  expect([await running.ended, running.stderr]).toEqual([130, expect.stringContaining("not saved")]);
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
  expect([statuses, box.list(), box.text("taken.json")]).toEqual([
    [400, 400, 400, 400, 204],
    ["lava.json", "taken.json"],
    "mine",
  ]);
  expect(box.run("validate lava.json").status).toBe(0);
});

test("a preset that is not there is refused at once", () => {
  expect(sandbox().run("edit nothing.json --no-open")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("water-fx init"),
  });
});
