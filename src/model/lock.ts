// Lets one process at a time download. It only saves work, since a file gets its name by an atomic rename in any case.

import { mkdirSync, rmSync, utimes } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { systemCode } from "../errors.js";
import { statOf } from "../files/paths.js";

const TOUCH_MILLISECONDS = 1000;
/** A lock that has not changed for this long was left by a process that was killed. Clocks are never compared. */
const STALE_MILLISECONDS = 8000;
const POLL_MILLISECONDS = 100;

/** Waits for the lock, which is a folder at `path`, and returns what releases it. */
export async function lock(path: string, signal?: AbortSignal): Promise<() => void> {
  const remove = () => rmSync(path, { recursive: true, force: true });
  for (let touched: number | undefined, waited = 0; ; waited += POLL_MILLISECONDS) {
    try {
      mkdirSync(path);
      break;
    } catch (error) {
      if (systemCode(error) !== "EEXIST") throw error;
    }
    const latest = statOf(path)?.mtimeMs;
    if (latest !== touched) [touched, waited] = [latest, 0];
    else if (waited >= STALE_MILLISECONDS) remove();
    await setTimeout(POLL_MILLISECONDS, undefined, { signal });
  }
  const touching = setInterval(() => utimes(path, new Date(), new Date(), () => {}), TOUCH_MILLISECONDS);
  return () => {
    clearInterval(touching);
    remove();
  };
}
