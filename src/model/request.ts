// Fetches one file of a known size and hash over HTTP, with retries. A mirror need offer no more than the plain file.

import { setTimeout } from "node:timers/promises";
import { reasonOf, throwIfAborted } from "../errors.js";
import { isRight, type ModelFile } from "./file.js";

const ATTEMPTS = 4;
const SILENT_SECONDS = 20;
/** Each wait before another attempt is twice the last. */
const FIRST_WAIT_MILLISECONDS = 500;

/** A fault that another attempt would meet again. */
class Refusal extends Error {}

/** Node's own `fetch` ignores the proxy variables. */
async function openClient(silentSeconds: number) {
  const { EnvHttpProxyAgent, fetch } = await import("undici");
  const timeout = 1000 * silentSeconds;
  // The last undici that runs on Node 20.9 prints that this agent is experimental, and the library never prints.
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    return { fetch, dispatcher: new EnvHttpProxyAgent({ headersTimeout: timeout, bodyTimeout: timeout }) };
  } finally {
    process.emitWarning = emitWarning;
  }
}

/** `fetch` wraps the fault that says what happened. */
function rootCause(error: unknown): unknown {
  if (error instanceof AggregateError) return error.errors[0];
  return error instanceof Error && error.cause instanceof Error ? rootCause(error.cause) : error;
}

export async function requestFile(
  model: ModelFile,
  onBytes: (received: number) => void,
  signal: AbortSignal | undefined,
): Promise<Uint8Array> {
  if (!/^https?:\/\/./i.test(model.url)) throw new Error("HF_ENDPOINT must start with https:// or http://");
  const silentSeconds = Math.max(0, Number(process.env.HF_HUB_DOWNLOAD_TIMEOUT)) || SILENT_SECONDS;
  const { fetch, dispatcher } = await openClient(silentSeconds);
  const content = new Uint8Array(model.bytes);
  let received = 0;

  const attempt = async () => {
    const headers = { "accept-encoding": "identity", ...(received > 0 && { range: `bytes=${received}-` }) };
    const { ok, status, statusText, headers: answer, body } = await fetch(model.url, { dispatcher, headers, signal });
    if (status !== 206) received = 0;
    const mayPass = status >= 500 || [408, 416, 429].includes(status);
    if (!ok) throw new (mayPass ? Error : Refusal)(`the server answered ${status} ${statusText}`.trim());
    for await (const part of body ?? []) {
      if (
        received === 0 &&
        answer.get("content-type")?.startsWith("text/html") &&
        /^\s*</.test(String(Buffer.from(part)))
      )
        throw new Refusal("the server sent a web page, such as a login page, and not the model");
      if (received + part.length > model.bytes) throw new Refusal("the server sent a larger file than the model");
      content.set(part, received);
      received += part.length;
      onBytes(received);
    }
    if (received < model.bytes) throw new Error(`the file ended after ${received} of ${model.bytes} bytes`);
    received = 0;
    if (!isRight(content, model)) throw new Error("what the server sent has the wrong SHA-256");
  };

  try {
    for (let count = 1; ; count++) {
      try {
        await attempt();
        return content;
      } catch (error) {
        throwIfAborted(signal);
        const cause = rootCause(error);
        const isSilent = cause instanceof Error && /^(Headers|Body)TimeoutError$/.test(cause.name);
        const reason = isSilent ? `the server was silent for ${silentSeconds} s` : reasonOf(cause);
        if (error instanceof Refusal) throw error;
        if (count === ATTEMPTS) throw new Error(`${reason}, at the last of ${ATTEMPTS} attempts`, { cause });
        await setTimeout(FIRST_WAIT_MILLISECONDS << (count - 1), undefined, { signal });
      }
    }
  } finally {
    await dispatcher.destroy();
  }
}
