// The pretrained model's file: which one it is, where it is kept, and whether what is there is right.

import { open } from "node:fs/promises";
import { isAbsolute, join, resolve } from "node:path";
import { InputError, reasonOf, systemCode, UsageError } from "../errors.js";
import { homeFolder, statOf } from "../files/paths.js";
import { sha256 } from "../hash.js";
import { endpointOf } from "./endpoint.js";

/** One exact file, and the place for it on this machine. */
export interface ModelFile {
  readonly name: string;
  readonly url: string;
  readonly bytes: number;
  readonly sha256: string;
  readonly path: string;
}

export const MODEL_BYTES = 88_249_960;
const REVISION = "ed25f3a31f01632728cabb09d1542f84ab7b0056";

/** Undefined for a user who has no home folder, unless a variable names it. */
export function cacheFolder(env = process.env, platform = process.platform): string | undefined {
  const home = homeFolder();
  if (platform === "win32") {
    const local = env.LOCALAPPDATA || (home && join(home, "AppData", "Local"));
    return local && join(local, "water-fx", "Cache");
  }
  // The XDG specification says to ignore a relative path.
  if (env.XDG_CACHE_HOME && isAbsolute(env.XDG_CACHE_HOME)) return join(env.XDG_CACHE_HOME, "water-fx");
  return home && join(home, platform === "darwin" ? "Library/Caches" : ".cache", "water-fx");
}

function modelPath(env: NodeJS.ProcessEnv): string {
  if (env.WATER_FX_MODEL) return resolve(env.WATER_FX_MODEL);
  const folder = cacheFolder(env);
  if (folder) return resolve(folder, `dinov2-small-${REVISION.slice(0, 7)}.safetensors`);
  throw new UsageError("this user has no home folder to keep the model in; set HOME, XDG_CACHE_HOME or WATER_FX_MODEL");
}

export function modelFile(env = process.env): ModelFile {
  return {
    name: "facebook/dinov2-small",
    url: `${endpointOf(env).address}/facebook/dinov2-small/resolve/${REVISION}/model.safetensors`,
    bytes: MODEL_BYTES,
    sha256: "ae1e99fcefd534ed978cdeb8326f08030c96e28b7a81ffcbc98a857c84d14be1",
    path: modelPath(env),
  };
}

export function isRight(content: Uint8Array, model: ModelFile): boolean {
  return sha256(content) === model.sha256;
}

/** The file's content, in memory that threads can share, or what is wrong with it. */
async function read(model: ModelFile): Promise<SharedArrayBuffer | "missing" | "damaged"> {
  const stats = statOf(model.path);
  if (stats?.isDirectory()) throw new InputError(model.path, "this is a folder, and WATER_FX_MODEL must name a file");
  if (stats && stats.size !== model.bytes) return "damaged";
  try {
    const file = await open(model.path);
    const content = new Uint8Array(new SharedArrayBuffer(model.bytes));
    try {
      for (let done = 0, count = 1; count > 0 && done < model.bytes; done += count)
        count = (await file.read(content, done, model.bytes - done, done)).bytesRead;
    } finally {
      await file.close();
    }
    return isRight(content, model) ? content.buffer : "damaged";
  } catch (cause) {
    if (["ENOENT", "ENOTDIR"].includes(systemCode(cause) ?? "")) return "missing";
    throw new InputError(model.path, `the model cannot be read: ${reasonOf(cause)}`, { cause });
  }
}

export interface ModelStatus extends ModelFile {
  readonly status: "ready" | "missing" | "damaged";
}

/** Checks the model's file by its SHA-256. It opens no network address. */
export async function checkModel(model = modelFile()): Promise<ModelStatus> {
  const content = await read(model);
  return { ...model, status: typeof content === "string" ? content : "ready" };
}

/** The model is missing or damaged, and a download would mend that. */
export class NoModelError extends InputError {}

export async function readWeights(model = modelFile()): Promise<SharedArrayBuffer> {
  const content = await read(model);
  if (typeof content !== "string") return content;
  const fault = content === "missing" ? "the model is not there" : "this is not the model, or it is damaged";
  throw new NoModelError(model.path, `${fault}; run \`water-fx model\` to download it (${megabytesOf(model)} MB)`);
}

export function megabytesOf({ bytes }: Pick<ModelFile, "bytes">): number {
  return Math.round(bytes / 1e6);
}
