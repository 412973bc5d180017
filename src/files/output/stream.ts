import { createReadStream, createWriteStream } from "node:fs";
import { devNull, tmpdir } from "node:os";
import { Writable } from "node:stream";
import { AbortError, throwIfAborted } from "../../errors.js";
import { type Destination, writeFailure, writing } from "./destination.js";
import { type Staging, stageIn } from "./staging.js";

/** Resolves when the stream has taken the bytes. A reader that has stalled cannot hold up an abort. */
export function writeTo(stream: Writable, bytes: Uint8Array, signal: AbortSignal | undefined): Promise<void> {
  throwIfAborted(signal);
  return new Promise((resolve, reject) => {
    const abort = () => reject(new AbortError(signal?.reason));
    signal?.addEventListener("abort", abort);
    stream.write(bytes, (error) => {
      signal?.removeEventListener("abort", abort);
      if (error) reject(stream.errored ?? error);
      else resolve();
    });
  });
}

/** Bytes go out as they are made, so nothing here can be taken back. The stream is left open. */
export function openStream(stream: Writable, label: string, signal: AbortSignal | undefined): Destination {
  let scratch: Staging | undefined;
  let size = 0;
  // Each failure also reaches the write that caused it.
  const ignore = () => {};
  stream.on("error", ignore);
  const write = async (bytes: Uint8Array) => {
    size += bytes.length;
    // A stream may keep what it is given.
    await writeTo(stream, Buffer.from(bytes), signal).catch((cause) => {
      throw writeFailure(label, cause);
    });
  };
  return {
    write,
    scratchFile() {
      scratch ??= writing(tmpdir(), () => stageIn(tmpdir()));
      return scratch.path;
    },
    async close() {
      if (scratch) for await (const bytes of createReadStream(scratch.path)) await write(bytes as Buffer);
      return size;
    },
    commit() {
      scratch?.remove();
      stream.off("error", ignore);
      return [];
    },
    discard: () => scratch?.remove(),
  };
}

/** A device or a named pipe is written in place: renaming over it would destroy it. */
export function openDevice(path: string, signal: AbortSignal | undefined): Destination {
  const stream = path === devNull ? new Writable({ write: (_, __, done) => done() }) : createWriteStream(path);
  const destination = openStream(stream, path, signal);
  return {
    ...destination,
    commit() {
      stream.end();
      return destination.commit();
    },
    discard() {
      stream.destroy();
      destination.discard();
    },
  };
}
