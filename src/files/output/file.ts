import { chmodSync, chownSync, closeSync, openSync, realpathSync, type Stats, statSync, writeFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { systemCode, UsageError } from "../../errors.js";
import { displayPath, statOf } from "../paths.js";
import { type Destination, writeFailure, writing } from "./destination.js";
import { createFile, makeFolder, removeEmpty, renameWithRetry, stageIn } from "./staging.js";

/** Gives a new file the permissions of the one that it replaces, and its owner where that is allowed, as it is for root. */
function takeOver(path: string, { mode, uid, gid }: Stats): void {
  chmodSync(path, mode & 0o777);
  try {
    chownSync(path, uid, gid);
  } catch {
    // It then belongs to whoever wrote it.
  }
}

/** Windows answers "no such file" for these names, and refuses them only when the finished file is renamed. */
const REFUSED_ON_WINDOWS = /[<>:"|?*]|.{256}/;

/** A file that appears under its name only when it is complete. A link is followed, and its permissions and owner are kept. */
export function openFile(path: string): Destination & { write(bytes: Uint8Array): void } {
  if (process.platform === "win32" && REFUSED_ON_WINDOWS.test(basename(path)))
    throw writeFailure(path, new Error('on Windows a name has at most 255 characters, and none of < > : " | ? *'));
  const earlier = statOf(path);
  const real = earlier ? realpathSync(path) : path;
  const staging = writing(path, () => stageIn(dirname(real)));
  let descriptor: number | undefined;
  const release = () => {
    const open = descriptor;
    descriptor = undefined;
    if (open !== undefined) closeSync(open);
  };
  try {
    descriptor = writing(path, () => openSync(staging.path, "wx"));
    // A name that the system will refuse should fail now, not after the render.
    writing(path, () => statSync(real, { throwIfNoEntry: false }));
  } catch (error) {
    release();
    staging.remove();
    throw error;
  }
  return {
    write: (bytes) => writing(path, () => writeFileSync(descriptor as number, bytes)),
    scratchFile() {
      release();
      return staging.path;
    },
    async close() {
      writing(path, release);
      return writing(path, () => statSync(staging.path).size);
    },
    commit() {
      writing(path, () => {
        release();
        if (earlier?.isFile()) takeOver(staging.path, earlier);
        renameWithRetry(staging.path, real);
      });
      return [path];
    },
    discard() {
      try {
        release();
      } catch {
        // The file is about to go.
      }
      staging.remove();
    },
  };
}

/** Writes a file that must not exist yet. If that fails, nothing is left. */
export function writeNew(path: string, content: string): void {
  writing(path, () => {
    const made = makeFolder(dirname(path));
    try {
      createFile(path, content);
    } catch (error) {
      removeEmpty(made);
      throw systemCode(error) === "EEXIST"
        ? new UsageError(`${displayPath(path)} already exists; name another file`)
        : error;
    }
  });
}

/** Writes a whole file, or leaves the earlier one as it was. */
export function writeAtomically(path: string, content: Uint8Array | string): void {
  const file = openFile(resolve(path));
  try {
    file.write(typeof content === "string" ? Buffer.from(content) : content);
    file.commit();
  } catch (error) {
    file.discard();
    throw error;
  }
}
