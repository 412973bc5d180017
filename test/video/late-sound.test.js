import { expect, test } from "vitest";
import { sandbox } from "../support/index.js";
import { FFMPEG, make, still } from "../support/video.js";

const LATE =
  "-f lavfi -i testsrc2=s=64x48:r=10:d=14 -itsoffset 12 -f lavfi -i sine=d=2 -c:v libx264 -c:a mp2 -max_interleave_delta 0";

test("a transport stream whose sound starts late is read, with the sound in its place", async () => {
  const box = sandbox({ "a.json": still("late.ts") });
  make(box, `${LATE} late.ts`);
  const { status, stdout } = await box.run(`render a.json --ffmpeg ${FFMPEG} -o a.mp4 --json`);
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ warnings: [], outputs: [{ frames: 140 }] });
  const samples = make(box, "-i a.mp4 -ac 1 -ar 4000 -f u8 -");
  expect(samples.findIndex((sample) => Math.abs(sample - 128) > 4) / 4000).toBeCloseTo(12, 1);
});

test("a sound track that never starts is left out, with a warning", async () => {
  const box = sandbox({ "a.json": still("cut.ts") });
  const whole = make(box, `${LATE} -f mpegts -`);
  box.write("cut.ts", whole.subarray(0, 188 * Math.floor(whole.length / 188 / 6)));
  const { status, stderr } = await box.run(`render a.json --ffmpeg ${FFMPEG} -o a.mp4`);
  expect(stderr).toMatch(/sound track of cut.ts is empty/);
  expect(status).toBe(0);
});
