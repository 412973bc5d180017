import { mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import { systemCode } from "../../errors.js";
import { statOf } from "../paths.js";

/** A hidden place beside an output, on the same file system, so that a rename can put the result in place. */
export interface Staging {
  readonly path: string;
  /** Removes what is there, and the folders made for it if they are still empty. Never throws. */
  remove(): void;
}

/** Process numbers mean something on this machine alone. */
function prefix(): string {
  const machine = [...hostname()].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) >>> 0, 0);
  return `.water-fx-${machine.toString(36)}-`;
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === "EPERM";
  }
}

function quietly(action: () => void): void {
  try {
    action();
  } catch {
    // Tidying up must not hide the fault that led to it.
  }
}

/** A process sweeps each folder once. A batch would otherwise list its folder again for every file. */
const swept = new Set<string>();

/** Removes what renders that were killed outright left in a folder. */
export function removeAbandoned(folder: string): void {
  const start = prefix();
  quietly(() => {
    for (const name of readdirSync(folder)) {
      const owner = name.startsWith(start) && /^(\d+)-\w+\.tmp$/.exec(name.slice(start.length));
      if (owner && !isRunning(Number(owner[1]))) rmSync(join(folder, name), { recursive: true, force: true });
    }
  });
}

/** Returns the folders that it made, innermost first. Node's recursive mkdir can spin for ever under /proc. */
export function makeFolder(folder: string): string[] {
  if (statOf(folder)?.isDirectory()) return [];
  const made = dirname(folder) === folder ? [] : makeFolder(dirname(folder));
  try {
    mkdirSync(folder);
  } catch (error) {
    if (!statOf(folder)?.isDirectory()) throw error;
  }
  return [folder, ...made];
}

export function removeEmpty(folders: readonly string[]): void {
  for (const folder of folders) quietly(() => rmdirSync(folder));
}

/** Fails if the file exists. On a full disk it leaves no empty file, which would block the next try. */
export function createFile(path: string, content: string | Uint8Array): void {
  try {
    writeFileSync(path, content, { flag: "wx" });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall !== "open") quietly(() => rmSync(path));
    throw error;
  }
}

/** What this process has staged, and has neither removed nor renamed. */
const live = new Set<string>();

/** For a process that is about to exit, with work still under way. */
export function removeAllStaged(): void {
  for (const path of live) quietly(() => rmSync(path, { recursive: true, force: true }));
}

export function stageIn(folder: string): Staging {
  const made = makeFolder(folder);
  if (!swept.has(folder)) removeAbandoned(folder);
  swept.add(folder);
  const path = join(folder, `${prefix()}${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  live.add(path);
  return {
    path,
    remove() {
      live.delete(path);
      quietly(() => rmSync(path, { recursive: true, force: true }));
      removeEmpty(made);
    },
  };
}

/** On Windows a virus scanner or an indexer can hold a new file for a moment. This waits up to about two seconds. */
export function renameWithRetry(from: string, to: string): void {
  const passing = ["EPERM", "EBUSY", ...(process.platform === "win32" ? ["EACCES"] : [])];
  for (let pause = 8; ; pause *= 2) {
    try {
      renameSync(from, to);
      live.delete(from);
      return;
    } catch (error) {
      if (pause > 1024 || !passing.includes(systemCode(error) ?? "")) throw error;
      sleep(pause);
    }
  }
}

/** Blocks the thread, for code that must not yield. */
export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
