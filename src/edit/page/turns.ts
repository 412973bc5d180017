/**
 * Keeps the user's actions in order. After an undo, or anything else whose result only the server knows, the page's own
 * copy of the shapes is out of date. Later actions then wait until it has caught up.
 */
export function createTurns() {
  const waiting: (() => void)[] = [];
  let isStale = false;
  return {
    take(action: () => void): void {
      if (isStale) waiting.push(action);
      else action();
    },
    fallBehind(): void {
      isStale = true;
    },
    /** Drops the actions that wait. They were meant for a document that is no longer open. */
    forget(): void {
      waiting.length = 0;
    },
    catchUp(): void {
      isStale = false;
      while (!isStale && waiting.length > 0) waiting.shift()?.();
    },
  };
}

export type Turns = ReturnType<typeof createTurns>;
