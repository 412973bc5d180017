import { spawnSync } from "node:child_process";
import { existsSync, statSync, symlinkSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { isRunning } from "../../src/files/output/staging.js";
import { BIN, longTest, makePng, PACKAGED_FFMPEG, sandbox, until } from "../support/index.js";
import { testWithShell, testWithSignals } from "../support/platform.js";

const EARLIER = { "a.gif": "old", "a.mp4": "old", "d/frame-0000.png": "old" };
const OUTPUTS = "-o a.gif -o a.mp4 -o d/";

function withEarlierOutputs() {
  const box = sandbox({ ...EARLIER, "a.json": { effect: "fluid", frames: 1_000_000 } });
  const script = (name, body) => box.write(`tools/${name}`, `#!/bin/sh\n${body}\n`, 0o755);
  script("ffmpeg", `echo $$ > tools/pid; exec "${PACKAGED_FFMPEG}" "$@"`);
  const expectIntact = () => expect(Object.keys(EARLIER).map(box.text)).toEqual(["old", "old", "old"]);
  return {
    ...box,
    script,
    expectIntact,
    isWriting: () =>
      existsSync(box.path("tools/pid")) &&
      box.list().some((name) => name.endsWith(".tmp") && statSync(box.path(name)).size > 50_000),
    expectUntouched() {
      expectIntact();
      expect(box.list()).toEqual(["a.gif", "a.json", "a.mp4", "d", "tools"]);
      expect(box.list("d")).toEqual(["frame-0000.png"]);
    },
  };
}

testWithSignals.each([
  ["SIGINT", "process", 130],
  ["SIGINT", "group", 130],
  ["SIGTERM", "process", 143],
])("%s to the %s leaves earlier output, and no temporary file or ffmpeg", async (signal, whom, status) => {
  const box = withEarlierOutputs();
  const { child, ended } = box.start(`render a.json ${OUTPUTS} -o new/folder/a.apng --ffmpeg tools/ffmpeg`, {
    detached: true,
  });
  await until(box.isWriting);
  process.kill(whom === "group" ? -child.pid : child.pid, signal);
  expect(await ended).toBe(status);
  box.expectUntouched();
  expect(isRunning(Number(box.text("tools/pid")))).toBe(false);
});

testWithSignals("a signal is heard during a long warm-up", async () => {
  const box = sandbox({
    "a.json": {
      effect: "ripple",
      width: 2000,
      height: 2000,
      warmup: 100_000,
      params: { image: false, stepsPerFrame: 8 },
    },
  });
  const { child, ended } = box.start("render a.json");
  await until(() => box.list().length > 1);
  child.kill("SIGINT");
  expect(await ended).toBe(130);
  expect(box.list()).toEqual(["a.json"]);
});

testWithSignals("a signal is heard amid the drops of one frame", async () => {
  const splashes = Array(20).fill({ type: "rain", rings: 16, radius: 200, rate: 20 });
  const box = sandbox({ "a.json": { extends: "ripple-rain", params: { splashes } } });
  const listener = sandbox({
    "tell.cjs": 'process.on("newListener", (name) => name === "SIGINT" && console.error("listening"));',
  });
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(listener.path("tell.cjs"))}` };
  const running = box.start("render a.json", { env });
  const { child, ended } = running;
  await until(() => running.stderr.includes("listening"));
  await new Promise((resolve) => setTimeout(resolve, 1500));
  child.kill("SIGINT");
  expect(await ended).toBe(130);
  expect(box.list()).toEqual(["a.json"]);
});

testWithSignals("a second signal does not wait for the tidying, and still leaves no temporary file", async () => {
  const box = withEarlierOutputs();
  // The first signal is swallowed by a step that never ends.
  const stuck = box.write(
    "tools/stuck.cjs",
    `const { ChildProcess } = require("node:child_process");
     ChildProcess.prototype.kill = () => require("node:fs").writeFileSync("tools/asked", "");`,
  );
  const deaf = box.script("deaf", "echo $$ > tools/pid; exec sleep 600");
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(stuck)}` };
  const { child, ended } = box.start(`render a.json ${OUTPUTS} --ffmpeg ${deaf}`, { env, detached: true });
  onTestFinished(() => void process.kill(-child.pid, "SIGKILL"));
  await until(() => existsSync(box.path("tools/pid")));
  child.kill("SIGINT");
  await until(() => existsSync(box.path("tools/asked")));
  child.kill("SIGINT");
  expect(await ended).toBe(130);
  box.expectUntouched();
});

testWithSignals("SIGKILL leaves earlier output, and the next render sweeps up", async () => {
  const box = withEarlierOutputs();
  const { child, ended } = box.start(`render a.json ${OUTPUTS} --ffmpeg tools/ffmpeg`, { detached: true });
  await until(box.isWriting);
  process.kill(-child.pid, "SIGKILL");
  await ended;
  box.expectIntact();
  box.spawn(`render a.json ${OUTPUTS} --frames 1`);
  expect([...box.list(), ...box.list("d")].filter((name) => name.startsWith("."))).toEqual([]);
});

testWithShell("a write that fails half way leaves earlier output", () => {
  const box = withEarlierOutputs();
  const limited = [
    "-c",
    'trap "" XFSZ; ulimit -f 400; exec "$@"',
    "sh",
    process.execPath,
    BIN,
    "render",
    "a.json",
    "-o",
    "a.gif",
    "-o",
    "d/",
  ];
  const { status, stderr } = spawnSync("sh", limited, { cwd: box.root, encoding: "utf8" });
  expect(status).toBe(1);
  expect(stderr).toMatch(/cannot write a\.gif: .*EFBIG/);
  box.expectUntouched();
});

test("an output that cannot be created fails before any other is replaced", () => {
  const box = withEarlierOutputs();
  for (const bad of ["a.json/x.gif", `${"n".repeat(300)}.gif`]) {
    expect(box.spawn(`render a.json --frames 2 -o a.gif -o ${bad}`)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/cannot write/),
    });
    box.expectUntouched();
  }
});

testWithShell.each([
  ["lacks an encoder", "echo \"Unknown encoder 'libx264'\" >&2; exit 1", 1e6, /status 1:\nUnknown encoder 'libx264'/],
  ["dies early", "head -c 200000 > /dev/null; kill -9 $$", 1e6, /killed by SIGKILL/],
  ["fails at the end", "cat > /dev/null; echo 'disk on fire' >&2; exit 3", 3, /disk on fire/],
  ["succeeds without writing", "cat > /dev/null", 3, /wrote nothing/],
])("an ffmpeg that %s is reported in its own words", (_, body, frames, message) => {
  const box = withEarlierOutputs();
  const { status, stderr } = box.spawn(
    `render a.json --frames ${frames} ${OUTPUTS} --ffmpeg ${box.script("bad", body)}`,
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(message);
  box.expectUntouched();
});

test("a worker that dies fails the render", () => {
  const box = withEarlierOutputs();
  const saboteur = box.write(
    "tools/die.cjs",
    'require("node:worker_threads").parentPort?.on("message", () => process.exit(7));',
  );
  const { status, stderr } = box.spawn("render a.json -o a.gif --jobs 2", {
    env: { NODE_OPTIONS: `--require ${JSON.stringify(saboteur)}` },
  });
  expect(status).toBe(1);
  expect(stderr).toMatch(/worker died: it exited with status 7/);
  box.expectUntouched();
});

describe("standard output", () => {
  test("a closed pipe ends the render with one line", async () => {
    const box = withEarlierOutputs();
    const running = box.start("render a.json -o - -o a.gif --format gif");
    running.child.stdout.once("data", () => running.child.stdout.destroy());
    expect(await running.ended).toBe(1);
    expect(running.stderr).toMatch(/^error: cannot write standard output: .*\n$/);
    box.expectUntouched();
  });

  testWithSignals("a reader that stalls cannot hold up a signal", async () => {
    const { child, ended } = withEarlierOutputs().start("render a.json -o - --format gif");
    await new Promise((resolve) => child.stdout.once("readable", () => setTimeout(resolve, 500)));
    child.kill("SIGTERM");
    expect(await ended).toBe(143);
  });
});

longTest("two renders to one path leave one of them whole", async () => {
  const box = sandbox({ "a.json": { effect: "fluid", width: 32, height: 20, frames: 300 } });
  const contents = (name) =>
    Buffer.concat(box.list(name).map((file) => box.read(`${name}/${file}`))).toString("base64");
  const command = (speed, name) => `render a.json --set params.speed=${speed} -o ${name}.gif -o ${name}/`;
  for (const speed of [1, 2]) box.spawn(command(speed, speed));
  expect(await Promise.all([1, 2].map((speed) => box.start(command(speed, "both")).ended))).toEqual([0, 0]);
  expect(["1.gif", "2.gif"].some((name) => box.read(name).equals(box.read("both.gif")))).toBe(true);
  expect(["1", "2"].map(contents).includes(contents("both"))).toBe(true);
});

test.each([
  "render a.json --frames 1 -o d/frame-0009.png",
  "render a.json --frames 1 -o link/../link/frame-0009.png",
  "render a.json --frames 2 -o d/ --clean",
  "render a.json -o a.json --format gif",
  "sheet a.json -o d/frame-0009.png",
  "snapshot a.json --junit a.json",
])("%s would replace an input, and is refused", (command) => {
  const picture = makePng(2, 2, () => 1);
  const box = sandbox({
    "d/frame-0009.png": picture,
    "a.json": { effect: "fluid", params: { image: "d/frame-0009.png" } },
  });
  symlinkSync(box.path("d"), box.path("link"), "junction");
  expect(box.spawn(command)).toMatchObject({ status: 2, stderr: expect.stringMatching(/is an input/) });
  expect(box.read("d/frame-0009.png")).toEqual(picture);
  expect(box.list("d")).toEqual(["frame-0009.png"]);
});
