// Fetches one file of a known size and hash over HTTP, with retries. A mirror need offer no more than the plain file.

import { setTimeout } from "node:timers/promises";
import { throwIfAborted } from "../errors.js";
import { openClient } from "./client.js";
import { authorisationOf } from "./endpoint.js";
import { isRight, type ModelFile } from "./file.js";
import { Busy, Refusal, retryPolicy, secondsToWait } from "./retries.js";

const SILENT_SECONDS = 20;

export interface DownloadOptions {
  /** Stops the work with an `AbortError`. */
  readonly signal?: AbortSignal;
  /** Called once, and only if the model has to be downloaded. */
  readonly onStart?: (model: ModelFile) => void;
  /** In bytes. */
  readonly onProgress?: (progress: { done: number; total: number }) => void;
  /** Called when the server is busy, and has asked for a wait. */
  readonly onWait?: (seconds: number) => void;
}

export async function requestFile(
  model: ModelFile,
  { signal, onProgress, onWait }: DownloadOptions,
): Promise<Uint8Array> {
  if (!/^https?:\/\/./i.test(model.url) || !URL.canParse(model.url))
    throw new Error("HF_ENDPOINT must start with https:// or http://, and name a host");
  const silentSeconds = Math.max(0, Number(process.env.HF_HUB_DOWNLOAD_TIMEOUT)) || SILENT_SECONDS;
  const credentials = authorisationOf();
  const client = await openClient(silentSeconds, signal);
  const content = new Uint8Array(model.bytes);
  let received = 0;

  const ask = (authorization?: string) => {
    const range = received > 0 ? { range: `bytes=${received}-` } : undefined;
    return client.get(model.url, { "accept-encoding": "identity", ...range }, authorization);
  };

  const attempt = async () => {
    let answer = await ask(credentials?.header);
    // The model is public, so a token that has expired, or is meant for another host, must not stand in the way.
    if (answer.status === 401 && credentials) answer = await ask();
    const { ok, status, statusText, headers, body } = answer;
    if (ok ? status !== 206 : status === 416) received = 0;
    if (!ok) {
      const what = `the server answered ${status} ${statusText}`.trim();
      const seconds = status === 429 || status === 503 ? secondsToWait(headers) : undefined;
      if (seconds) throw new Busy(what, seconds);
      if (status === 401)
        throw new Refusal(`${what}; ${credentials ? `check ${credentials.variable}` : "set HF_TOKEN"}`);
      throw new (status >= 500 || [408, 416, 429].includes(status) ? Error : Refusal)(what);
    }
    for await (const part of body ?? []) {
      if (
        received === 0 &&
        headers.get("content-type")?.startsWith("text/html") &&
        /^\s*</.test(String(Buffer.from(part)))
      )
        throw new Refusal("the server sent a web page, such as a login page, and not the model");
      if (received + part.length > model.bytes) throw new Refusal("the server sent a larger file than the model");
      content.set(part, received);
      received += part.length;
      onProgress?.({ done: received, total: model.bytes });
    }
    if (received < model.bytes) throw new Error(`the file ended after ${received} of ${model.bytes} bytes`);
    received = 0;
    if (!isRight(content, model)) throw new Error("what the server sent has the wrong SHA-256");
  };

  const waitAfter = retryPolicy(silentSeconds, credentials !== undefined);
  try {
    for (;;) {
      try {
        await attempt();
        return content;
      } catch (error) {
        throwIfAborted(signal);
        const seconds = waitAfter(error, received);
        if (error instanceof Busy) onWait?.(seconds);
        await setTimeout(1000 * seconds, undefined, { signal });
      }
    }
  } finally {
    await client.close();
  }
}
