// Puts the model in its place. This is the only code that opens a network address, and it runs only when it is asked to.

import { dirname } from "node:path";
import { InputError, RenderError, reasonOf, systemCode, throwIfAborted } from "../errors.js";
import { openFile } from "../files/output/file.js";
import { makeFolder } from "../files/output/staging.js";
import { statOf } from "../files/paths.js";
import { readPart } from "../files/read.js";
import { cacheFolder, checkModel, type ModelFile, type ModelStatus, modelFile } from "./file.js";
import { lock } from "./lock.js";
import { type DownloadOptions, requestFile } from "./request.js";

export type { DownloadOptions };

/** A safetensors file starts with the length of its header, which tells this model from most others. */
const HEADER_BYTES = 0x5c60;

/** `WATER_FX_MODEL` may name another file by mistake, and that must not be lost. */
function isOursToReplace({ path, bytes }: ModelFile): boolean {
  const stats = statOf(path);
  if (!stats?.isFile()) return false;
  if (dirname(path) === cacheFolder() || stats.size === 0 || stats.size === bytes) return true;
  const start = readPart(path, 0, 16);
  return (start.length >= 4 && start.readUInt32LE() === HEADER_BYTES) || /^\s*<(!doctype|html)/i.test(String(start));
}

async function fetchInto(model: ModelFile, options: DownloadOptions): Promise<void> {
  // It is opened first, so that a folder that cannot be written to fails at once.
  const file = openFile(model.path);
  try {
    options.onStart?.(model);
    file.write(await requestFile(model, options));
    file.commit();
  } catch (error) {
    file.discard();
    throw error;
  }
}

/** Downloads the model if it is missing or damaged. */
export async function downloadModel(
  options: DownloadOptions = {},
  model = modelFile(),
): Promise<ModelStatus & { readonly downloaded: boolean }> {
  const { path, url } = model;
  const { status } = await checkModel(model);
  if (status === "ready") return { ...model, status, downloaded: false };
  if (status === "damaged" && !isOursToReplace(model))
    throw new InputError(
      path,
      `this is not the model; delete it, or let WATER_FX_MODEL name another file. The model is at ${url}`,
    );
  try {
    if (/^(1|true|yes|on)$/i.test(process.env.HF_HUB_OFFLINE ?? ""))
      throw new Error(`it is ${status}, and HF_HUB_OFFLINE is set`);
    makeFolder(dirname(path));
    const release = await lock(`${path}.lock`, options.signal);
    try {
      const isNeeded = (await checkModel(model)).status !== "ready";
      if (isNeeded) await fetchInto(model, options);
      return { ...model, status: "ready", downloaded: isNeeded };
    } finally {
      release();
    }
  } catch (cause) {
    throwIfAborted(options.signal);
    const reason = `${systemCode(cause) ? `cannot write in ${dirname(path)}: ` : ""}${reasonOf(cause)}`;
    throw new RenderError(`cannot download the model: ${reason}\nTo do it by hand, save ${url} as ${path}`, { cause });
  }
}

/** As `downloadModel`, but a file of the right size is taken on trust. Whoever reads the model checks its hash. */
export async function downloadIfMissing(options?: DownloadOptions): Promise<void> {
  const { path, bytes } = modelFile();
  if (statOf(path)?.size !== bytes) await downloadModel(options);
}
