import { execFileSync, spawnSync } from "node:child_process";
import { closeSync, constants, mkdirSync, openSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { BIN, longTest, makePhoto, sampled, sandbox, until } from "../support/index.js";
import { counter, make } from "../support/video.js";

const FLAGS = "--size 32x20 --frames 2";

describe.skipIf(process.platform === "win32")("a pipe", () => {
  function withShell() {
    const box = sandbox({ "a.png": makePhoto(40, 30), "a.json": { effect: "underwater" } });
    make(box, `${counter(4, 25)} -pix_fmt yuv420p a.mp4`);
    execFileSync("mkfifo", ["fifo"], { cwd: box.root });
    const shell = (line) =>
      spawnSync(
        "bash",
        ["-c", line.replace("RENDER", `"$0" "$1" render ${FLAGS} -o - --format gif`), process.execPath, BIN],
        {
          cwd: box.root,
          timeout: 60_000,
        },
      );
    return { ...box, shell };
  }

  test.each(
    sampled([
      ["RENDER a.json --image <(cat a.png)", "--image a.png"],
      ["cat a.png | RENDER a.json --image /dev/stdin", "--image a.png"],
      ["RENDER a.json --image /dev/stdin < a.png", "--image a.png"],
      ["(sleep 0.5; cat a.png > fifo) & RENDER a.json --image fifo", "--image a.png"],
      ["RENDER a.json --set params.image=<(cat a.png)", "--image a.png"],
      ["RENDER <(cat a.json) --video <(cat a.mp4)", "--video a.mp4"],
    ]),
  )("in `%s` is read as a file is", (line, plain) => {
    const { shell } = withShell();
    const { status, stdout, stderr } = shell(line);
    expect(status, String(stderr)).toBe(0);
    expect(stdout.equals(shell(`RENDER a.json ${plain}`).stdout)).toBe(true);
  });

  test("cannot be named by a preset file", async () => {
    const box = withShell();
    box.write("b.json", { effect: "underwater", params: { image: "fifo" } });
    expect(await box.run("render b.json")).toMatchObject({ status: 2, stderr: expect.stringMatching(/regular file/) });
  });

  test.each(["render a.json --watch", "batch a.json --out-dir out", "edit a.json"])(
    "is refused by `%s`",
    async (command) => {
      const { status, stderr } = await withShell().run(`${command} --image fifo`);
      expect(stderr).toMatch(/needs files, not the pipe fifo/);
      expect(status).toBe(2);
    },
  );

  test("that stays silent cannot hold up Ctrl-C", async () => {
    const box = withShell();
    mkdirSync(box.path("tmp"));
    const writer = openSync(box.path("fifo"), constants.O_RDWR);
    const { child, ended } = box.start("render a.json --image fifo", { env: { TMPDIR: box.path("tmp") } });
    await until(() => box.list("tmp").length > 0 || child.exitCode !== null);
    child.kill("SIGINT");
    expect(await ended).toBe(130);
    expect(box.list("tmp")).toEqual([]);
    closeSync(writer);
  });
});

describe("a batch", () => {
  const BATCH = `batch underwater --out-dir out ${FLAGS}`;
  const photo = makePhoto(20, 20);
  const results = (box) => box.list("out").filter((name) => name.endsWith(".gif"));

  test.each(["photos", "photos/*", "photos/a.png photos/a.png.json photos/a.xmp photos/b.png photos/b.AAE"])(
    "over %s passes over sidecars, and says so once",
    async (given) => {
      const sidecars = {
        "photos/a.xmp": "<x:xmpmeta/>",
        "photos/a.png.json": { title: "a" },
        "photos/b.AAE": "<plist/>",
      };
      const box = sandbox({ "photos/a.png": photo, "photos/b.png": photo, ...sidecars });
      const { status, stderr } = await box.run(`${BATCH} --image ${given}`);
      expect(stderr.match(/passed over.*a\.xmp/g)).toHaveLength(1);
      expect(status).toBe(0);
      expect(results(box)).toEqual(["a.gif", "b.gif"]);
    },
  );

  test("says that it leaves subfolders out, and gives a glob that takes them", async () => {
    const box = sandbox({ "photos/a.png": photo, "photos/2024/june/b.png": photo });
    const [, glob] = /--image "(.*)" takes those in its subfolders/.exec(
      (await box.run(`${BATCH} --image photos`)).stderr,
    );
    expect(results(box)).toEqual(["a.gif"]);
    await box.run(`${BATCH} --image ${glob}`);
    expect(results(box)).toEqual(["a.gif", "b.gif"]);
  });

  longTest("gives one result for each video of a folder that has a cover", async () => {
    const box = sandbox({ "clips/cover.png": photo });
    make(box, `${counter(4, 25)} -pix_fmt yuv420p clips/a.mp4 -pix_fmt yuv420p clips/b.mov`);
    expect((await box.run(`${BATCH} --video clips`)).status).toBe(0);
    expect(results(box)).toEqual(["a.gif", "b.gif"]);
  });

  test("takes a folder of frames for one video", async () => {
    const box = sandbox({ "walk/1.png": photo, "walk/2.png": photo });
    await box.run(`${BATCH} --video walk`);
    expect(results(box)).toEqual(["walk.gif"]);
  });
});
