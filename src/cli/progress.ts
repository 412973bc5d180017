import type { Terminal } from "./terminal.js";

const REDRAW_MILLISECONDS = 100;
const BAR_CELLS = 24;

function clock(seconds: number): string {
  const whole = Math.ceil(seconds);
  return whole < 60 ? `${whole}s` : `${Math.floor(whole / 60)}m ${String(whole % 60).padStart(2, "0")}s`;
}

export function progressLine(
  label: string,
  done: number,
  total: number,
  seconds: number | undefined,
  columns: number,
): string {
  const tail = ` ${done}/${total}${seconds === undefined ? "" : `  ETA ${clock(seconds)}`}`;
  const cells = Math.max(0, Math.min(BAR_CELLS, columns - label.length - tail.length - 2));
  const filled = Math.floor((cells * done) / total);
  return `${label} ${"█".repeat(filled)}${"░".repeat(cells - filled)}${tail}`.slice(0, Math.max(1, columns - 1));
}

/** Draws a bar with the time left. A count that starts again, or a new label, starts the estimate again. */
export function progressBar(terminal: Terminal): (label: string, done: number, total: number) => void {
  let start = { label: "", done: Infinity, time: 0 };
  let drawn = 0;
  let last = 0;
  return (label, done, total) => {
    if (!terminal.animated) return;
    const time = performance.now();
    if (label !== start.label || done <= last) start = { label, done, time };
    last = done;
    if (time - drawn < REDRAW_MILLISECONDS) return;
    drawn = time;
    const left = done > start.done ? ((time - start.time) * (total - done)) / (done - start.done) / 1000 : undefined;
    terminal.status(progressLine(label, done, total, left, process.stderr.columns || 80));
  };
}
