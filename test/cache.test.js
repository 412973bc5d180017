import { expect, test } from "vitest";
import { cacheable } from "../src/cache.js";
import { AbortError } from "../src/errors.js";
import { pictureLoader } from "../src/pictures/load.js";
import { makePhoto, sandbox } from "./support/index.js";

const run = cacheable("test", (_, make) => make());

test("the key follows from every input, and an array counts by its content", async () => {
  const cache = new Map();
  const inputs = () => ({ size: { width: 2 }, bytes: Buffer.from([1, 2]), name: "a" });
  const others = [{ size: { width: 3 } }, { bytes: Buffer.from([1, 3]) }, { name: "b" }, { more: false }];
  const all = [inputs(), ...others.map((other) => ({ ...inputs(), ...other })), inputs()];
  const results = [];
  for (const [index, item] of all.entries()) results.push(await run(cache, item, () => index));
  expect(results).toEqual([0, 1, 2, 3, 4, 0]);
});

test("a cache stays level when its results are large, and keeps the newest", async () => {
  const cache = new Map();
  for (let size = 0; size < 40; size++) await run(cache, size, () => ({ data: new Uint8Array(4_000_000) }));
  expect(cache.size).toBe(16);
  expect(await run(cache, 39, () => "made again")).not.toBe("made again");
});

test("a photo is kept once, however many sizes it is opened for", async () => {
  const path = sandbox().write("a.png", makePhoto(60, 40));
  const decoded = new Map();
  for (const width of [10, 20, 30]) await pictureLoader(() => {}, { decoded }).open(path, { width, height: 10 });
  expect(decoded.size).toBe(1);
});

test("work that is under way is not started again, and a failure is not kept", async () => {
  const cache = new Map();
  let runs = 0;
  const make = async () => {
    if (++runs === 1) throw new Error("first");
    return { runs };
  };
  const atOnce = () => Array.from({ length: 40 }, () => run(cache, "a", make));
  expect(new Set((await Promise.allSettled(atOnce())).map(({ status }) => status))).toEqual(new Set(["rejected"]));
  expect([...new Set(await Promise.all(atOnce()))]).toEqual([{ runs: 2 }]);
});

test("one who waits for work that is aborted does it anew", async () => {
  const cache = new Map();
  const aborted = run(cache, "a", () => Promise.reject(new AbortError()));
  const other = run(cache, "a", () => "done");
  await expect(aborted).rejects.toThrow(AbortError);
  expect(await other).toBe("done");
});
