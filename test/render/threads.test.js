import { expect, test } from "vitest";
import { hashOf } from "../support/decode.js";
import { decodeVideo, inTurn, makePhoto, sampled, sandbox } from "../support/index.js";

/** Notes each task that a worker takes. The main thread waits until one is ready to draw, so that no race decides. */
const WATCHER = `const fs = require("node:fs");
const { parentPort, Worker } = require("node:worker_threads");
const note = (text) => fs.appendFileSync("tasks.log", text + "\\n");
if (parentPort) {
  const tasks = [];
  const post = parentPort.postMessage.bind(parentPort);
  const listen = parentPort.on.bind(parentPort);
  parentPort.on = (name, listener) => listen(name, (task) => (tasks.push(task), listener(task)));
  parentPort.postMessage = (answer) => {
    post(answer);
    const task = answer === "ready" ? undefined : tasks.shift();
    if (task) note(task.kind + (task.formats?.length ? " formats" : ""));
  };
} else {
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (task) {
    postMessage.call(this, task);
    const isOpen = () => fs.existsSync("tasks.log") && fs.readFileSync("tasks.log", "utf8").includes("open formats");
    while (task.formats?.length && !isOpen()) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  };
}`;

function watched() {
  const clip = Object.fromEntries([1, 2, 3].map((frame) => [`clip/${frame}.png`, makePhoto(40 * frame, 30)]));
  const box = sandbox({ "a.png": makePhoto(200, 120), "watcher.cjs": WATCHER, ...clip });
  return (job, jobs) => {
    box.write("tasks.log", "");
    const env = { NODE_OPTIONS: `--require ${JSON.stringify(box.path("watcher.cjs"))}` };
    const { status, stderr } = box.spawn(`render ${job} -o a.gif -o a.apng --jobs ${jobs}`, { env });
    expect(status, stderr).toBe(0);
    const result = { stderr, gif: hashOf(box.read("a.gif")), apng: hashOf(box.read("a.apng")) };
    return { result, tasks: box.text("tasks.log").split("\n") };
  };
}

const SIZE = "--size 400x250 --frames 32";

const JOBS = [
  ["a smooth loop", `ripple-rain --image a.png ${SIZE}`],
  ["a lossy GIF", `lake --image a.png ${SIZE} --lossy 60`],
  ["a classic frame", "fluid-lake --size 800x500 --frames 76"],
  ["a sea", `sea ${SIZE}`],
  ["a video", `ripple --smooth --video clip ${SIZE}`],
];

test.each(sampled(JOBS, ([name]) => name === "a lossy GIF"))(
  "workers draw %s, and it has the same bytes on any number of threads",
  (_, job) => {
    const render = watched();
    const alone = render(job, 1);
    expect(alone.tasks).toEqual([""]);
    for (const jobs of [2, 6]) {
      const { result, tasks } = render(job, jobs);
      expect(tasks, `${jobs} jobs`).toContain("draw");
      expect(result, `${jobs} jobs`).toEqual(alone.result);
    }
  },
);

test.each([
  ["a short job", "terrain --frames 20"],
  ["a quick scene", "heartquake --frames 500"],
])("workers do not draw %s", (_, job) => {
  expect(watched()(job, 2).tasks).not.toContain("draw");
});

test("ranges of frames join into the whole sequence", async () => {
  const box = sandbox();
  await box.run("render ripple --frames 12 -o whole/");
  for (const range of ["0-4", "5-5", "6-11"])
    expect((await box.run(`render ripple --frames 12 --frame ${range} -o parts/`)).stderr).not.toMatch(/warning/);
  expect(box.list("parts")).toEqual(box.list("whole"));
  for (const name of box.list("whole"))
    expect(decodeVideo(box.path("parts", name)).rgb.equals(decodeVideo(box.path("whole", name)).rgb)).toBe(true);
});

test.each([
  ["7-3", /ends before it starts/],
  ["5-100", /there is no frame 100/],
  ["5-", /a range such as/],
])("the range %s is refused", async (range, message) => {
  const { status, stderr } = await sandbox().run(`render ripple --frames 100 --frame ${range}`);
  expect(status).toBe(2);
  expect(stderr).toMatch(message);
});

test.each(sampled(["mp4", "webm", "webp"], (format) => format === "mp4"))(
  "effort changes the bytes of %s, and `normal` is the default",
  async (format) => {
    const box = sandbox();
    const [none, normal, fast, best] = await inTurn(
      ["", " --effort normal", " --effort fast", " --effort best"],
      async (flag) => {
        expect((await box.run(`render lake --size 96x64 --frames 8 -o a.${format}${flag}`)).status).toBe(0);
        return box.read(`a.${format}`);
      },
    );
    expect([normal, fast, best].map((bytes) => bytes.equals(none))).toEqual([true, false, false]);
  },
);

test("a changed speed gets a warning only where the user stated it", async () => {
  const box = sandbox();
  const said = async (flags) => (await box.run(`render underwater --frames 5 ${flags}`.trim())).stderr;
  expect(await said("")).not.toMatch(/speed/);
  expect(await said("--set params.periodFrames=64")).toMatch(/speed of the underwater warp is 12.8 times/);
});
