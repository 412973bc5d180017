// Zooms the picture within its view, which then scrolls.

import { clamp } from "../../maths/scalar.js";
import { byId } from "./dom.js";

const MOST_ZOOM = 8;
/** The size must stay the same for this long before frames are drawn for it. */
const SETTLING_MILLISECONDS = 250;

/** `onWidth` gets the width at which the frames are shown, in pixels of the screen. */
export function createZoom(onWidth: (width: number) => void) {
  const view = byId("view");
  const stage = byId("stage");
  let zoom = 1;

  /** What lies at (x, y) of the window stays there. */
  const zoomBy = (factor: number, x: number, y: number) => {
    const before = stage.getBoundingClientRect();
    zoom = clamp(zoom * factor, 1, MOST_ZOOM);
    stage.style.setProperty("--zoom", String(zoom));
    view.classList.toggle("zoomed", zoom > 1);
    const after = stage.getBoundingClientRect();
    const growth = after.width / before.width;
    view.scrollBy(after.left + (x - before.left) * growth - x, after.top + (y - before.top) * growth - y);
  };
  const aboutMiddle = (factor: number) => () => {
    const { left, top, width, height } = view.getBoundingClientRect();
    zoomBy(factor, left + width / 2, top + height / 2);
  };
  byId("zoom-in").onclick = aboutMiddle(2);
  byId("zoom-out").onclick = aboutMiddle(0.5);
  const onWheel = (event: WheelEvent) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomBy(event.deltaY < 0 ? 1.2 : 1 / 1.2, event.clientX, event.clientY);
  };
  view.addEventListener("wheel", onWheel, { passive: false });

  let timer: number | undefined;
  new ResizeObserver(() => {
    clearTimeout(timer);
    timer = setTimeout(
      () => onWidth(Math.max(1, Math.round(stage.clientWidth * devicePixelRatio))),
      SETTLING_MILLISECONDS,
    );
  }).observe(stage);
  return { in: aboutMiddle(2), out: aboutMiddle(0.5) };
}
