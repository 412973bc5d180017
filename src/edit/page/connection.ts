import type { Change, Command } from "../protocol.js";

/** While the server works on one change, later ones wait for this long at most. Then they cancel its work. */
const LONGEST_WAIT = 300;

export interface Connection {
  change(change: Change): void;
  /** Sent after every change so far. Says whether it succeeded. */
  send(command: Command): Promise<boolean>;
  /** Whether a change has not been answered yet. */
  isBusy(): boolean;
}

/** `report` gets the reason for a failure, or "" after a success. `onIdle` is called when every change is answered. */
export function connect(report: (message: string) => void, onIdle: () => void): Connection {
  const waiting: Change[] = [];
  let sending: Promise<void> | undefined;

  const post = async (command: Command) => {
    const response = await fetch("command", { method: "POST", body: JSON.stringify(command) }).catch(() => undefined);
    report(response ? await response.text() : "water-fx has stopped");
    return response?.ok === true;
  };
  const flush = async () => {
    while (waiting.length > 0)
      await Promise.race([
        post({ changes: waiting.splice(0) }),
        new Promise((resolve) => setTimeout(resolve, LONGEST_WAIT)),
      ]);
    sending = undefined;
    onIdle();
  };

  return {
    change(change) {
      const last = waiting.at(-1);
      if (last?.value !== undefined && change.value !== undefined && String(last.path) === String(change.path))
        waiting.pop();
      waiting.push(change);
      sending ??= flush();
    },
    async send(command) {
      await sending;
      return post(command);
    },
    isBusy: () => sending !== undefined,
  };
}
