import { once } from "node:events";
import { createReadStream } from "node:fs";
import { createServer } from "node:http";
import sharp from "sharp";
import { expect, onTestFinished, test } from "vitest";
import { checkModel, presetForPhoto } from "../../dist/index.js";
import { decodeVideo, rgbaFrames, sandbox } from "../support/index.js";
import { makeForest } from "../support/scenes.js";

const [pixels] = await rgbaFrames({ extends: "sea", width: 600, height: 400, params: { strength: 0 } }, [0]);
const BEACH = await sharp(pixels, { raw: { width: 600, height: 400, channels: 4 } })
  .jpeg()
  .toBuffer();
const SMALL = "--size 120xauto --frames 4";
const NO_MODEL = { env: { WATER_FX_MODEL: "nowhere", HF_HUB_OFFLINE: "1" } };

test("a photo draws what the preset that `init` writes for it does, to NAME.mp4, and says what was chosen", async () => {
  const box = sandbox({ "photos/bay.jpg": BEACH });
  const { stdout, stderr } = box.spawn(`render photos/bay.jpg ${SMALL} --set params.speed=2 --json`);
  expect(stderr).toMatch(/^photos\/bay.jpg: chose waves, with surf on the sand \(builtin:sea\); change it with/);
  expect(JSON.parse(stdout).choice.kind).toBe("waves");
  expect(box.spawn("init photos/bay.jpg presets/own.json").status).toBe(0);
  expect(JSON.parse(box.text("presets/own.json")).params).toMatchObject({
    image: "../photos/bay.jpg",
    mask: { method: "model" },
  });
  box.spawn(`render presets/own.json ${SMALL} --set params.speed=2 -o own.mp4`);
  const [direct, written] = ["bay.mp4", "own.mp4"].map((name) => decodeVideo(box.path(name)).rgb);
  expect([direct.length, direct.equals(written)]).toEqual([4 * 120 * 80 * 3, true]);
  expect(await presetForPhoto("photos/bay.jpg", { cwd: box.root })).toMatchObject({ name: "bay", effect: "sea" });
});

test("a batch downloads the model once, goes on past a dry photo, and then needs no model", async () => {
  const { path } = await checkModel();
  let requests = 0;
  const server = createServer((_, response) => ++requests && createReadStream(path).pipe(response)).listen(
    0,
    "127.0.0.1",
  );
  await once(server, "listening");
  onTestFinished(() => server.close());
  const box = sandbox({ "photos/a.jpg": BEACH, "photos/b.jpg": BEACH, "photos/dry.png": makeForest() });
  const env = {
    WATER_FX_MODEL: "model",
    HF_ENDPOINT: `http://127.0.0.1:${server.address().port}`,
    no_proxy: "127.0.0.1",
  };
  const command = `batch photos --out-dir media ${SMALL} --set params.speed=2`;
  const first = box.start(command, { env });
  expect(await first.ended).toBe(2);
  expect(first.stderr.match(/Downloading the model.* 88 MB, to /g).length).toBe(1);
  expect(first.stderr).toMatch(/dry.png: no water was found.*water-fx edit.*render lake/);
  expect([requests, box.list("media")]).toEqual([1, ["a.mp4", "b.mp4", "water-fx-manifest"]]);
  expect(box.spawn(command, NO_MODEL).stderr).toMatch(/no water was found[\s\S]*0 rendered, 2 current, 1 failed/);
  expect(box.spawn(`${command.replace("speed=2", "speed=3")} --check`, NO_MODEL).stderr).toContain("3 stale");
});
