/** Results that come in any order, and are handed on in the order in which their tasks were added. */
export function inOrder<Result>(deliver: (result: Result) => Promise<void>) {
  const inFlight: { readonly result: Promise<Result>; isSettled: boolean }[] = [];
  return {
    isEmpty: () => inFlight.length === 0,
    add(result: Promise<Result>): void {
      const task = { result, isSettled: false };
      const settle = () => {
        task.isSettled = true;
      };
      result.then(settle, settle);
      inFlight.push(task);
    },
    /** Delivers all that is ready, and waits until no more than `limit` are in flight. */
    async drainTo(limit: number): Promise<void> {
      while (inFlight.length > limit || inFlight[0]?.isSettled) await deliver(await inFlight.splice(0, 1)[0].result);
    },
  };
}
