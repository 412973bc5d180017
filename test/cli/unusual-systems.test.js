import { spawnSync } from "node:child_process";
import { dirname, join } from "node:path";
import sharp from "sharp";
import { expect, test } from "vitest";
import { mp4 } from "../../src/encode/ffmpeg/video.js";
import { cpuQuota } from "../../src/threads/cores.js";
import { BIN, longTest, ROOT, sampled, sandbox } from "../support/index.js";
import { testWithShell } from "../support/platform.js";

const SMALL = { effect: "fluid", width: 16, height: 10, frames: 2 };

testWithShell("an ffmpeg on PATH that lacks the encoder is passed over, unless it is named", async () => {
  const box = sandbox({ "a.json": SMALL });
  const lacking = box.write("bin/ffmpeg", '#!/bin/sh\necho " V..... libx264 H.264"; exit 1\n', 0o755);
  expect(box.spawn("render a.json -o a.webp", { env: { PATH: dirname(lacking) } }).status).toBe(0);
  expect((await sharp(box.read("a.webp")).metadata()).width).toBe(16);
  expect(box.spawn(`render a.json -o a.webp --ffmpeg ${lacking}`).status).toBe(1);
});

test.each([
  [23, 25, 0],
  [32, 25, 1],
  [20, 240, 1],
])("an MP4 at scale %i and %i fps gets %i warnings of H.264's levels", (scale, fps, count) => {
  expect(mp4.warnings({ width: 320, height: 200, scale: [scale, scale], fps })).toHaveLength(count);
});

test.each(
  sampled([
    [3, 0, "GIF89a"],
    [1000, 1, "old"],
  ]),
)("a rename that is busy %i times ends with status %i", (times, status, start) => {
  const busy = `const fs = require("node:fs"); const { renameSync } = fs; let left = ${times};
    fs.renameSync = (...paths) => {
      if (left-- > 0) throw Object.assign(new Error("busy"), { code: "EBUSY", syscall: "rename" });
      renameSync(...paths);
    };`;
  const box = sandbox({ "a.json": SMALL, "a.gif": "old", "busy.cjs": busy });
  expect(box.spawn("render a.json", { env: { NODE_OPTIONS: "--require ./busy.cjs" } }).status).toBe(status);
  expect(box.text("a.gif").slice(0, 6)).toBe(start);
});

test.each([
  ["0::/\n", { "cpu.max": "150000 100000\n" }, 1.5],
  ["0::/\n", { "cpu.max": "max 100000\n" }, Infinity],
  ["0::/a/b\n", { "a/cpu.max": "200000 100000\n", "a/b/cpu.max": "max 100000\n" }, 2],
  ["0::/pod.slice:cri:1f\n", { "pod.slice:cri:1f/cpu.max": "300000 100000\n" }, 3],
  ["2:cpu,cpuacct:/docker/x\n", { "cpu/cpu.cfs_quota_us": "50000\n", "cpu/cpu.cfs_period_us": "100000\n" }, 0.5],
  ["2:cpu:/\n", { "cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n" }, Infinity],
])("the control group %j with %j allows %f cores", (groups, files, cores) => {
  const box = sandbox({ "proc/self/cgroup": groups });
  for (const [name, text] of Object.entries(files)) box.write(`sys/fs/cgroup/${name}`, text);
  expect(cpuQuota(box.root)).toBe(cores);
});

const longTestOnLinux = process.platform === "linux" ? longTest : test.skip;

longTestOnLinux("under ulimit -v it draws with as many threads as fit", () => {
  const box = sandbox();
  const command = "render lake --size 1280x720 --frames 40 --jobs 4 -o out/".split(" ");
  const limited = ["-c", 'ulimit -v 2000000; exec "$@"', "sh", process.execPath, BIN, ...command];
  const { status, stderr } = spawnSync("sh", limited, { cwd: box.root, encoding: "utf8", timeout: 150_000 });
  expect(status, stderr).toBe(0);
  expect(box.list("out")).toHaveLength(40);
});

test("without WebAssembly, a font file says what it needs", () => {
  const font = join(ROOT, "node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf");
  const box = sandbox({ "a.json": { effect: "heartquake", frames: 1, params: { captions: [{ text: "A", font }] } } });
  const { status, stderr } = box.spawn("render a.json", { env: { NODE_OPTIONS: "--jitless" } });
  expect(stderr).toMatch(/a font file needs WebAssembly.*--jitless/);
  expect(status).toBe(2);
});

test("on a full disk `init` leaves nothing that would block the next try", () => {
  const full = `const fs = require("node:fs"); const { writeFileSync } = fs;
    fs.writeFileSync = (path, _, options) => {
      writeFileSync(path, "", options);
      throw Object.assign(new Error("full"), { code: "ENOSPC", syscall: "write" });
    };`;
  const box = sandbox({ "full.cjs": full });
  const { status, stderr } = box.spawn("init fluid new/a.json", { env: { NODE_OPTIONS: "--require ./full.cjs" } });
  expect([status, stderr, box.list()]).toEqual([1, expect.stringContaining("no space left"), ["full.cjs"]]);
});
