import { expect, test } from "vitest";
import { AbortError } from "../src/errors.js";
import { remember } from "../src/memo.js";
import { pictureLoader } from "../src/pictures/load.js";
import { makePhoto, sandbox } from "./support/index.js";

test("a memo stays level when its results are large, and keeps the newest", async () => {
  const memo = new Map();
  for (let size = 0; size < 40; size++) await remember(memo, size, () => ({ data: new Uint8Array(4_000_000) }));
  expect(memo.size).toBe(16);
  expect(await remember(memo, 39, () => "made again")).not.toBe("made again");
});

test("a photo is kept once, however many sizes it is opened for", async () => {
  const path = sandbox().write("a.png", makePhoto(60, 40));
  const decoded = new Map();
  for (const width of [10, 20, 30]) await pictureLoader(() => {}, { decoded }).open(path, { width, height: 10 });
  expect(decoded.size).toBe(1);
});

test("work that is under way is not started again, and a failure is not kept", async () => {
  const memo = new Map();
  let runs = 0;
  const make = async () => {
    if (++runs === 1) throw new Error("first");
    return { runs };
  };
  const atOnce = () => Array.from({ length: 40 }, () => remember(memo, "a", make));
  expect(new Set((await Promise.allSettled(atOnce())).map(({ status }) => status))).toEqual(new Set(["rejected"]));
  expect([...new Set(await Promise.all(atOnce()))]).toEqual([{ runs: 2 }]);
});

test("one who waits for work that is aborted does it anew", async () => {
  const memo = new Map();
  const aborted = remember(memo, "a", () => Promise.reject(new AbortError()));
  const other = remember(memo, "a", () => "done");
  await expect(aborted).rejects.toThrow(AbortError);
  expect(await other).toBe("done");
});
