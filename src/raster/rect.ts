import { blankPixels, type Pixels, type Size } from "./bitmap.js";

export interface Rect extends Size {
  readonly x: number;
  readonly y: number;
}

/** The smallest rectangle outside which two frames agree, or undefined where they are the same. */
export function changedRect(before: Pixels, after: Pixels, width: number): Rect | undefined {
  let first = 0;
  while (first < after.length && before[first] === after[first]) first++;
  if (first === after.length) return undefined;
  let last = after.length - 1;
  while (before[last] === after[last]) last--;
  const top = Math.floor(first / width);
  const bottom = Math.floor(last / width);
  let left = first % width;
  let right = last % width;
  for (let row = top * width; row <= last; row += width) {
    let x = 0;
    while (x < left && before[row + x] === after[row + x]) x++;
    left = x;
    x = width - 1;
    while (x > right && before[row + x] === after[row + x]) x--;
    right = x;
  }
  return { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}

/** The pixels of a rectangle, row by row. It may share memory with `frame`. */
export function crop<T extends Pixels>(frame: T, stride: number, { x, y, width, height }: Rect): T {
  if (width === stride) return frame.subarray(y * stride, (y + height) * stride) as T;
  const part = blankPixels(frame, width * height);
  for (let row = 0; row < height; row++) {
    const start = (y + row) * stride + x;
    part.set(frame.subarray(start, start + width), row * width);
  }
  return part;
}
