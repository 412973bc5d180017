import { createWriteStream, mkdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { InputError, UsageError, WaterFxError } from "../errors.js";
import { writeFailure, writing } from "../files/output/destination.js";
import { stageIn } from "../files/output/staging.js";
import { showAs } from "../files/paths.js";
import { tooLarge } from "../files/read.js";
import { isStandardInput, openPipe, pipeLabel } from "./pipes.js";

/** Copies a pipe to a private file, since a picture or a video is read more than once. It goes when the command ends. */
export async function copyPipe(name: string, limit: number, signal: AbortSignal): Promise<string> {
  const label = pipeLabel(name);
  if (isStandardInput(name) && process.stdin.isTTY)
    throw new UsageError(`${name} reads standard input, which is a terminal; pipe a file into it`);
  const folder = writing(tmpdir(), () => stageIn(tmpdir()));
  writing(tmpdir(), () => mkdirSync(folder.path, { mode: 0o700 }));
  const path = join(folder.path, "input");
  showAs(path, label);
  async function* withinLimit(parts: AsyncIterable<Buffer>) {
    let length = 0;
    for await (const part of parts) {
      length += part.length;
      if (length > limit) throw tooLarge(label, limit);
      yield part;
    }
    if (length === 0) throw new InputError(label, "it is empty");
  }
  await pipeline(await openPipe(name), withinLimit, createWriteStream(path), { signal }).catch((error: unknown) => {
    throw error instanceof WaterFxError ? error : writeFailure(tmpdir(), error);
  });
  return path;
}
