/** Costly results by key. They are plain data, so other threads can be sent them in place of doing the work again. */
export type Memo = Map<string, unknown>;

/** The editor keeps one memo for as long as it runs, so the results that were used longest ago are dropped. */
const MOST_KEPT = 24;

/** `key` must hold all that the result depends on. The result must not be changed. */
export async function remember<T>(memo: Memo | undefined, key: unknown, make: () => T | Promise<T>): Promise<T> {
  if (!memo) return make();
  const text = JSON.stringify(key);
  const result = (memo.get(text) as T | undefined) ?? (await make());
  memo.delete(text);
  memo.set(text, result);
  if (memo.size > MOST_KEPT) memo.delete([...memo.keys()][0]);
  return result;
}
