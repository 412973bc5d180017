// `toEqual` compares a frame one byte at a time, which is slow. Equal bytes pass at once here, and all else goes on to it.

import { expect } from "vitest";

expect.addEqualityTesters([
  (a, b) => (a instanceof Uint8Array && a.constructor === b?.constructor && Buffer.compare(a, b) === 0) || undefined,
]);
