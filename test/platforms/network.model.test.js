import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { networkHash } from "./network.js";

test("the network gives the hash that other platforms are held to", async () => {
  expect(await networkHash()).toBe(readFileSync(new URL("network.sha256", import.meta.url), "utf8").trim());
});
