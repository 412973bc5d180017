import { mkdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { RenderError, systemCode, type Warn } from "../../errors.js";
import { plural } from "../../text/numbers.js";
import { displayPath, statOf } from "../paths.js";
import { type Destination, writing } from "./destination.js";
import { existingFrames, frameName, type Numbering } from "./numbering.js";
import { createFile, isRunning, renameWithRetry, sleep, stageIn } from "./staging.js";

/** A lock that is older than this was left by a process that died. */
const LOCK_MILLISECONDS = 30_000;

function isAbandoned(lock: string): boolean {
  try {
    const owner = Number(readFileSync(lock, "utf8"));
    return (
      (owner > 0 && !isRunning(owner)) ||
      Math.abs(Date.now() - (statOf(lock)?.mtimeMs ?? Date.now())) > LOCK_MILLISECONDS
    );
  } catch {
    return false;
  }
}

/** Many renames are not one atomic step, so renders into one folder take turns, lest their frames be mixed. */
function withLock(folder: string, action: () => void): void {
  const lock = join(folder, ".water-fx.lock");
  for (;;) {
    try {
      createFile(lock, String(process.pid));
      break;
    } catch (error) {
      if (systemCode(error) !== "EEXIST") throw error;
      if (isAbandoned(lock)) rmSync(lock, { force: true });
      else sleep(10);
    }
  }
  try {
    action();
  } finally {
    rmSync(lock, { force: true });
  }
}

/** Frames gather in a hidden folder, and move to their names together. */
export function openSequence(
  numbering: Numbering,
  first: number,
  leftovers: "report" | "remove" | "ignore",
  warn: Warn,
): Destination {
  const { folder } = numbering;
  const blocked = [...existingFrames(numbering).values()].find((path) => statOf(path)?.isDirectory());
  if (blocked) throw new RenderError(`cannot write ${displayPath(blocked)}: it is a folder`);
  const staging = writing(folder, () => stageIn(folder));
  writing(folder, () => mkdirSync(staging.path));
  let end = first;
  let size = 0;

  const handleLeftovers = () => {
    const stale = [...existingFrames(numbering)].filter(([frame]) => frame >= end).sort(([a], [b]) => a - b);
    if (stale.length === 0) return;
    if (leftovers === "remove") for (const [, path] of stale) rmSync(path, { force: true });
    const what = `${plural(stale.length, "stale frame")} left from an earlier, longer sequence, from ${displayPath(stale[0][1])} on`;
    warn(leftovers === "remove" ? `removed ${what}` : `${what}; --clean removes them`);
  };

  return {
    write(bytes) {
      const name = frameName(end++, numbering);
      writing(join(folder, name), () => writeFileSync(join(staging.path, name), bytes));
      size += bytes.length;
    },
    scratchFile() {
      throw new RenderError("only PNG can be written as a sequence");
    },
    close: async () => size,
    commit() {
      const names = Array.from({ length: end - first }, (_, index) => frameName(first + index, numbering));
      writing(folder, () => {
        withLock(folder, () => {
          for (const name of names) renameWithRetry(join(staging.path, name), join(folder, name));
          if (leftovers !== "ignore") handleLeftovers();
        });
        rmdirSync(staging.path);
      });
      return names.map((name) => join(folder, name));
    },
    discard: staging.remove,
  };
}
