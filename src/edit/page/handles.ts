// The buttons by which shapes are dragged, moved with the arrow keys, and removed.

import { clamp } from "../../maths/scalar.js";
import { newGesture } from "./connection.js";
import { button, byId, placeOf, stepFor } from "./dom.js";
import { distance, type Point } from "./geometry.js";
import type { Handle } from "./shapes.js";

/** A pointer that moves less than this many pixels has clicked. */
const CLICK_SLACK = 4;

/** `onClick` gets the clicks on the horizon's line, which are meant for the picture. Returns the function that shows handles. */
export function createHandles(onClick: (place: Point) => void) {
  const layer = byId("handles");
  let handles: readonly Handle[] = [];

  const handleButton = (index: number) => {
    const node = button("", "", "");
    let drag:
      | { readonly from: Point; readonly handle: Handle; readonly gesture: string; hasMoved: boolean }
      | undefined;
    node.onpointerdown = (event) => {
      node.setPointerCapture(event.pointerId);
      drag = { from: [event.clientX, event.clientY], handle: handles[index], gesture: newGesture(), hasMoved: false };
    };
    node.onpointermove = (event) => {
      if (!drag || !node.hasPointerCapture(event.pointerId)) return;
      drag.hasMoved ||= distance(drag.from, [event.clientX, event.clientY]) > CLICK_SLACK;
      if (drag.hasMoved) drag.handle.move(placeOf(event), drag.gesture);
    };
    node.onpointerup = (event) => {
      if (drag?.hasMoved === false && drag.handle.tool.shape === "level") onClick(placeOf(event));
      drag = undefined;
    };
    node.ondblclick = () => handles[index].remove?.();
    node.onkeydown = (event) => {
      const step = stepFor(event);
      const { place, move, remove } = handles[index];
      if (step) move([clamp(place[0] + step[0], 0, 1), clamp(place[1] + step[1], 0, 1)], newGesture());
      else if (event.key === "Delete" || event.key === "Backspace") remove?.();
      else return;
      event.preventDefault();
    };
    return node;
  };

  // Buttons are reused, so that the one in use keeps the focus.
  return (next: readonly Handle[]): void => {
    handles = next;
    while (layer.children.length > handles.length) layer.lastChild?.remove();
    for (const [index, { tool, label, place }] of handles.entries()) {
      const node = (layer.children[index] ?? layer.appendChild(handleButton(index))) as HTMLElement;
      Object.assign(node, { className: tool.shape, title: label, ariaLabel: label });
      node.style.color = tool.colour;
      node.style.left = tool.shape === "level" ? "0" : `${100 * place[0]}%`;
      node.style.top = `${100 * place[1]}%`;
    }
  };
}
