// The SHA-256 of what the network gives for a small picture. It must be the same on every platform.

import { sha256 } from "../../src/hash.js";
import { readWeights } from "../../src/model/file.js";
import { runNetwork } from "../../src/transformer/index.js";

export async function networkHash() {
  const data = Uint8Array.from({ length: 4 * 98 * 70 }, (_, at) => (at * at + 85 * at) >> 5);
  return sha256(await runNetwork(await readWeights(), { width: 98, height: 70, data }, [6, 12], { jobs: 1 }));
}
