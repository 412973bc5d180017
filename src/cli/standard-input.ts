import { createWriteStream, mkdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { writeFailure, writing } from "../encode/output/destination.js";
import { stageIn } from "../encode/output/staging.js";
import { InputError, UsageError, WaterFxError } from "../errors.js";
import { showAs } from "../files/paths.js";
import { tooLarge } from "../files/read.js";
import { LIMITS } from "../limits.js";

const NAME = "standard input";

/** Copies standard input to a private file that goes when the process ends, since a picture or a video is read more than once. */
export async function copyStandardInput(kind: "image" | "video", signal: AbortSignal): Promise<string> {
  if (process.stdin.isTTY)
    throw new UsageError(`--${kind} - reads standard input, which is a terminal; pipe a file into it`);
  const folder = writing(tmpdir(), () => stageIn(tmpdir()));
  process.once("exit", folder.remove);
  writing(tmpdir(), () => mkdirSync(folder.path, { mode: 0o700 }));
  const path = join(folder.path, "input");
  showAs(path, NAME);
  const limit = kind === "image" ? LIMITS.pictureBytes : LIMITS.pipedVideoBytes;
  async function* withinLimit(parts: AsyncIterable<Buffer>) {
    let length = 0;
    for await (const part of parts) {
      length += part.length;
      if (length > limit) throw tooLarge(NAME, limit);
      yield part;
    }
    if (length === 0) throw new InputError(NAME, "it is empty");
  }
  await pipeline(process.stdin, withinLimit, createWriteStream(path), { signal }).catch((error: unknown) => {
    throw error instanceof WaterFxError ? error : writeFailure(tmpdir(), error);
  });
  return path;
}
