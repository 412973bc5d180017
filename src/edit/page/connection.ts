// Talks to the server. Commands go one at a time, in order, and wait for as long as it takes.

import type { Change, Command, PictureUse, Receipt, State } from "../protocol.js";

const RETRY_MILLISECONDS = 1000;

export interface Listener {
  /** Called for each state, and whenever one of the connection's own answers changes. */
  update(): void;
  /** Gets the reason why a command failed, or "" after one that succeeded. */
  report(message: string): void;
}

interface Request {
  readonly path: string;
  body: Command | File;
  readonly resolve: (succeeded: boolean) => void;
}

const pause = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));

export function connect({ update, report }: Listener) {
  const queue: Request[] = [];
  let state: State | undefined;
  let receipt: Receipt = { serial: 0, document: 0, revision: 0 };
  let isGone = false;
  let widthSent: Promise<unknown> = Promise.resolve();

  const post = async ({ path, body }: Request) => {
    const response = await fetch(path, { method: "POST", body: body instanceof File ? body : JSON.stringify(body) });
    if (response.ok) receipt = await response.json();
    report(response.ok ? "" : await response.text());
    return response.ok;
  };

  const flush = async () => {
    for (; queue.length > 0; queue.shift()) {
      const succeeded = await post(queue[0]).catch(() => report("that did not reach water-fx"));
      queue[0].resolve(succeeded === true);
    }
    update();
  };

  const send = (body: Command | File, path = `command/${state?.document ?? 1}`) =>
    new Promise<boolean>((resolve) => {
      if (queue.push({ path, body, resolve }) === 1) void flush();
      update();
    });

  const poll = async () => {
    for (;;) {
      const wasGone = isGone;
      try {
        const response = await fetch(`state/${state?.serial ?? 0}`);
        isGone = !response.ok;
        if (response.status === 200) state = await response.json();
        if (response.status === 200 || isGone !== wasGone) update();
      } catch {
        isGone = true;
        update();
      }
      if (isGone || document.hidden) await pause(RETRY_MILLISECONDS);
    }
  };
  void poll();

  return {
    send,
    state: () => state,
    isGone: () => isGone,
    /** Whether the state shows every command so far. */
    isCurrent: () =>
      queue.length === 0 &&
      state !== undefined &&
      state.serial >= receipt.serial &&
      (state.document - receipt.document || state.revision - receipt.revision) >= 0,
    /** The width is no edit, so it goes outside the queue, and the page is current while it is on its way. */
    sendWidth(shownWidth: number): void {
      const request = { method: "POST", body: JSON.stringify({ shownWidth } satisfies Command) };
      // `poll` tells when the server is gone.
      widthSent = widthSent.then(() => fetch("command", request)).catch(() => {});
    },
    upload: (file: File, use?: PictureUse) => send(file, `picture/${encodeURIComponent(file.name)}/${use ?? ""}`),
    /** The changes of a gesture set the same values again and again, so those that still wait need not all be sent. */
    change(changes: readonly Change[], gesture?: string): void {
      const last = queue.length > 1 ? queue[queue.length - 1] : undefined;
      if (gesture !== undefined && last && "gesture" in last.body && last.body.gesture === gesture)
        last.body = { changes, gesture };
      else void send({ changes, gesture });
    },
  };
}

export type Connection = ReturnType<typeof connect>;

/** A name for one drag, or for one use of a slider. */
export function newGesture(): string {
  return Math.random().toString(36).slice(2);
}
