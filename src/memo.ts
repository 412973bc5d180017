/** Costly results by key. They are plain data, so other threads can be sent them in place of doing the work again. */
export type Memo = Map<string, unknown>;

/** The editor keeps one memo for as long as it runs. So beyond what one scene needs, older results stay only within these bounds. */
const ALWAYS_KEPT = 16;
const MOST_KEPT = 32;
const MOST_BYTES = 32_000_000;

function bytesIn(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== "object" || value === null) return 0;
  return Object.values(value).reduce((sum: number, part) => sum + bytesIn(part), 0);
}

function dropOldest(memo: Memo): void {
  let bytes = bytesIn([...memo.values()]);
  for (const [key, result] of memo) {
    if (memo.size <= ALWAYS_KEPT || (memo.size <= MOST_KEPT && bytes <= MOST_BYTES)) return;
    memo.delete(key);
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

/** The work that is under way for each memo. It is kept apart, since a promise cannot be sent to another thread. */
const underWay = new WeakMap<Memo, Map<string, Promise<unknown>>>();

async function makeOnce<T>(memo: Memo, key: string, make: () => T | Promise<T>): Promise<T> {
  const pending = underWay.get(memo) ?? new Map();
  underWay.set(memo, pending);
  const isShared = pending.has(key);
  try {
    return await once(pending, key, async () => make());
  } catch (error) {
    // The signal of whoever started the work must not stop the others who wait for it.
    if (isShared && error instanceof Error && error.name === "AbortError") return await makeOnce(memo, key, make);
    throw error;
  } finally {
    if (!isShared) pending.delete(key);
  }
}

/** `key` must hold all that the result depends on. The result must not be changed. */
export async function remember<T>(memo: Memo | undefined, key: unknown, make: () => T | Promise<T>): Promise<T> {
  if (!memo) return make();
  const text = JSON.stringify(key);
  const result = (memo.get(text) as T | undefined) ?? (await makeOnce(memo, text, make));
  memo.delete(text);
  memo.set(text, result);
  dropOldest(memo);
  return result;
}

/** A copy of some results whose arrays lie in shared memory, so that every thread can be sent the same ones. */
export function inSharedMemory<T>(value: T): T {
  if (value instanceof Map) return new Map([...value].map(([key, own]) => [key, inSharedMemory(own)])) as T;
  if (Array.isArray(value)) return value.map(inSharedMemory) as T;
  if (typeof value !== "object" || value === null) return value;
  if (!ArrayBuffer.isView(value))
    return Object.fromEntries(Object.entries(value).map(([key, own]) => [key, inSharedMemory(own)])) as T;
  if (value.buffer instanceof SharedArrayBuffer) return value;
  const bytes = new Uint8Array(new SharedArrayBuffer(value.byteLength));
  bytes.set(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  return (
    value instanceof Uint8Array ? bytes : new (value.constructor as new (memory: SharedArrayBuffer) => T)(bytes.buffer)
  ) as T;
}
