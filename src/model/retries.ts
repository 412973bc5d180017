// Decides whether a download that has failed is tried again, and after how long.

import { reasonOf } from "../errors.js";

/** The attempts in a row that may gain no byte. */
const ATTEMPTS = 4;
/** Each wait before another attempt is twice the last. */
const FIRST_WAIT_SECONDS = 0.5;
/** The most time, in all, that is spent waiting because the server says so. */
const MOST_TOLD_SECONDS = 300;
const UNTRUSTED = /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)|CERT_UNTRUSTED/;

/** A fault that another attempt would meet again. */
export class Refusal extends Error {}

/** The server has said when to come back. */
export class Busy extends Error {
  readonly seconds: number;

  constructor(message: string, seconds: number) {
    super(message);
    this.seconds = seconds;
  }
}

interface Headers {
  get(name: string): string | null;
}

/** The seconds until a quota that is spent is renewed, by any of the drafts of `RateLimit`. */
function secondsToReset(headers: Headers): number {
  const plain = `remaining=${headers.get("ratelimit-remaining")} reset=${headers.get("ratelimit-reset")}`;
  const quotas = [...(headers.get("ratelimit") ?? "").split(/,\s*(?="|\w+;)/), plain];
  const spent = quotas.filter((quota) => !/\b(r|remaining)=0*[1-9]/.test(quota));
  return Math.max(...spent.flatMap((quota) => /\b(?:t|reset)=(\d+)/.exec(quota)?.[1] ?? []).map(Number));
}

/** From `Retry-After`, in seconds or as a date, or else from `RateLimit`. */
export function secondsToWait(headers: Headers): number | undefined {
  const after = headers.get("retry-after") ?? "";
  const now = Date.parse(headers.get("date") ?? "") || Date.now();
  const told = [/^\d+$/.test(after) ? Number(after) : (Date.parse(after) - now) / 1000, secondsToReset(headers)];
  const seconds = told.find(Number.isFinite);
  return seconds === undefined ? undefined : Math.max(1, Math.ceil(seconds));
}

/** `fetch` wraps the fault that says what happened. */
export function rootCause(error: unknown): unknown {
  if (error instanceof AggregateError) return error.errors[0];
  return error instanceof Error && error.cause instanceof Error ? rootCause(error.cause) : error;
}

/** Returns what gives the seconds to wait after a failed attempt. It throws when it is time to give up. */
export function retryPolicy(silentSeconds: number, hasCredentials: boolean) {
  let fruitless = 0;
  let toldSeconds = 0;
  let mostReceived = 0;
  return (error: unknown, received: number): number => {
    if (error instanceof Refusal) throw error;
    if (error instanceof Busy) {
      toldSeconds += error.seconds;
      if (toldSeconds <= MOST_TOLD_SECONDS) return error.seconds;
      const remedy = hasCredentials ? "keep the model in a cache between runs" : "set HF_TOKEN";
      throw new Error(`${error.message}, and asks for a wait of ${error.seconds} s more; try later, or ${remedy}`);
    }
    const cause = rootCause(error);
    if (UNTRUSTED.test(String((cause as { code?: string }).code)))
      throw new Error(
        `the server's certificate is not trusted (${reasonOf(cause)}); name your network's root certificate in NODE_EXTRA_CA_CERTS`,
      );
    // Only bytes beyond those of every earlier attempt count, since a server with no ranges sends the same ones again.
    fruitless = received > mostReceived ? 0 : fruitless + 1;
    mostReceived = Math.max(mostReceived, received);
    if (fruitless < ATTEMPTS) return FIRST_WAIT_SECONDS * (1 << Math.max(0, fruitless - 1));
    const isSilent = cause instanceof Error && /^(Connect|Headers|Body)TimeoutError$/.test(cause.name);
    const reason = isSilent ? `the server, or a proxy on the way, was silent for ${silentSeconds} s` : reasonOf(cause);
    throw new Error(`${reason}, at the last of ${ATTEMPTS} attempts`, { cause });
  };
}
