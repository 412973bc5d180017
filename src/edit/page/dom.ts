// Text always goes in through `textContent`, so nothing in a preset can become markup.

import { clamp } from "../../maths/scalar.js";
import type { Point } from "./geometry.js";

export function byId<E extends HTMLElement = HTMLElement>(id: string): E {
  return document.getElementById(id) as E;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, className: string, textContent = "") {
  return Object.assign(document.createElement(tag), { className, textContent });
}

/** Text that is already there is left alone, so that it stays selected and a screen reader does not say it again. */
export function setText(node: Element, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

/** Shows a paragraph for each message. One that is already there is left alone, as in `setText`. Returns them. */
export function setParagraphs(parent: Element, messages: readonly { className: string; text: string }[]): Element[] {
  const stale = [...parent.children];
  const paragraphs = messages.map(({ className, text }) => {
    const index = stale.findIndex((node) => node.className === className && node.textContent === text);
    return index < 0 ? element("p", className, text) : stale.splice(index, 1)[0];
  });
  for (const node of stale) node.remove();
  for (const [index, node] of paragraphs.entries())
    if (parent.children[index] !== node) parent.insertBefore(node, parent.children[index] ?? null);
  return paragraphs;
}

export function button(className: string, text: string, label: string, onClick?: () => void): HTMLButtonElement {
  return Object.assign(element("button", className, text), {
    type: "button",
    title: label,
    ariaLabel: label,
    onclick: onClick ?? null,
  });
}

/** Where a pointer is, in normalised coordinates of the frame. */
export function placeOf({ clientX, clientY }: MouseEvent): Point {
  const { left, top, width, height } = byId("stage").getBoundingClientRect();
  return [clamp((clientX - left) / width, 0, 1), clamp((clientY - top) / height, 0, 1)];
}

/** A place in pixels of the page, from the frame's corner. */
export function inPixels([x, y]: Point): Point {
  const { width, height } = byId("stage").getBoundingClientRect();
  return [x * width, y * height];
}

const ARROW_KEYS: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** How far an arrow key moves a place. Shift makes it go further. */
export function stepFor({ key, shiftKey }: KeyboardEvent): Point | undefined {
  const length = shiftKey ? 0.05 : 0.01;
  return ARROW_KEYS[key] && [ARROW_KEYS[key][0] * length, ARROW_KEYS[key][1] * length];
}

/** A value that is still being typed is sent first. */
export function endTyping(): void {
  const typing = document.activeElement;
  if (!(typing instanceof HTMLInputElement)) return;
  typing.blur();
  typing.focus();
}
