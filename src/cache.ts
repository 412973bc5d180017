import { sha256 } from "./hash.js";

/** Costly results by key. They are plain data, so other threads can be sent them in place of doing the work again. */
export type Cache = Map<string, unknown>;

/** The editor keeps one cache for as long as it runs. So beyond what one scene needs, older results stay only within these bounds. */
const ALWAYS_KEPT = 16;
const MOST_KEPT = 32;
const MOST_BYTES = 32_000_000;

function bytesIn(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== "object" || value === null) return 0;
  return (value instanceof Map ? [...value.values()] : Object.values(value)).reduce(
    (sum: number, part) => sum + bytesIn(part),
    0,
  );
}

function dropOldest(cache: Cache): void {
  let bytes = bytesIn([...cache.values()]);
  for (const [key, result] of cache) {
    if (cache.size <= ALWAYS_KEPT || (cache.size <= MOST_KEPT && bytes <= MOST_BYTES)) return;
    cache.delete(key);
    bytes -= bytesIn(result);
  }
}

/** Does the work for a key once, however many ask for it while it is under way. A failure is not kept. */
export function once<Key, T>(results: Map<Key, Promise<T>>, key: Key, make: () => Promise<T>): Promise<T> {
  const known = results.get(key);
  if (known) return known;
  const result = make();
  results.set(key, result);
  result.catch(() => results.get(key) === result && results.delete(key));
  return result;
}

/** The work that is under way for each cache. It is kept apart, since a promise cannot be sent to another thread. */
const underWay = new WeakMap<Cache, Map<string, Promise<unknown>>>();

async function makeOnce<T>(cache: Cache, key: string, make: () => T | Promise<T>): Promise<T> {
  const pending = underWay.get(cache) ?? new Map();
  underWay.set(cache, pending);
  const isShared = pending.has(key);
  try {
    return await once(pending, key, async () => make());
  } catch (error) {
    // The signal of whoever started the work must not stop the others who wait for it.
    if (isShared && error instanceof Error && error.name === "AbortError") return await makeOnce(cache, key, make);
    throw error;
  } finally {
    if (!isShared) pending.delete(key);
  }
}

/** An array counts by its content, which is hashed once. So an array must not change after it has been an input. */
const digests = new WeakMap<ArrayBufferView, string>();

export function digestOf(array: ArrayBufferView): string {
  const digest = digests.get(array) ?? sha256(array);
  digests.set(array, digest);
  return digest;
}

function keyOf(value: unknown): string {
  if (ArrayBuffer.isView(value)) return digestOf(value);
  if (typeof value !== "object" || value === null) return String(JSON.stringify(value));
  const parts = Object.entries(value).filter(([, part]) => part !== undefined && typeof part !== "function");
  return `{${parts.map(([name, part]) => `${JSON.stringify(name)}:${keyOf(part)}`)}}`;
}

/**
 * Makes costly work cacheable. Its key is derived from its `inputs`, so none can be forgotten, as long as the work is
 * declared at the top of a file where it can see nothing else. `tools` fetch and report, and must not shape the result.
 * A function among the inputs is left out of the key, so it must follow from the data beside it. The result must not be changed.
 */
export function cacheable<Inputs, Result, Tools = void>(
  name: string,
  work: (inputs: Inputs, tools: Tools) => Result | Promise<Result>,
) {
  return async (cache: Cache | undefined, inputs: Inputs, tools: Tools): Promise<Result> => {
    if (!cache) return work(inputs, tools);
    const key = `${name} ${keyOf(inputs)}`;
    const result = (cache.get(key) as Result | undefined) ?? (await makeOnce(cache, key, () => work(inputs, tools)));
    cache.delete(key);
    cache.set(key, result);
    dropOldest(cache);
    return result;
  };
}

/** A cache of its own, which is kept in another and so reaches other threads with it. */
export function cacheWithin(cache: Cache | undefined, name: string): Cache | undefined {
  if (cache && !cache.has(name)) cache.set(name, new Map());
  return cache?.get(name) as Cache | undefined;
}

/** A copy of some results whose arrays lie in shared memory, so that every thread can be sent the same ones. */
export function inSharedMemory<T>(value: T): T {
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, inSharedMemory(item)])) as T;
  if (Array.isArray(value)) return value.map(inSharedMemory) as T;
  if (typeof value !== "object" || value === null) return value;
  if (!ArrayBuffer.isView(value))
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inSharedMemory(item)])) as T;
  if (value.buffer instanceof SharedArrayBuffer) return value;
  const bytes = new Uint8Array(new SharedArrayBuffer(value.byteLength));
  bytes.set(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  return (
    value instanceof Uint8Array ? bytes : new (value.constructor as new (memory: SharedArrayBuffer) => T)(bytes.buffer)
  ) as T;
}
