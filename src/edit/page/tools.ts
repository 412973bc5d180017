// What a pointer or the keyboard does on the picture, with each tool.

import { clamp } from "../../maths/scalar.js";
import type { Change, State } from "../protocol.js";
import { byId, inPixels, placeOf, stepFor } from "./dom.js";
import { distanceToLine, type Point, simplified } from "./geometry.js";
import { createHandles } from "./handles.js";
import { showLines, showWater } from "./overlay.js";
import { createShapes, type Handle, type StrokeKind } from "./shapes.js";
import type { Turns } from "./turns.js";

interface Tool {
  /** The key of `params` that it needs. */
  readonly key?: "mask" | "arrows" | "splashes";
  readonly stroke?: StrokeKind;
  readonly handles: readonly Handle["kind"][];
  readonly hint: string;
}

const TOOLS: Record<string, Tool> = {
  flow: { key: "arrows", stroke: "flow", handles: [], hint: "Drag the way the water goes." },
  drop: { key: "splashes", handles: ["horizon", "drop"], hint: "Click to add a drop at this frame." },
  water: { key: "mask", stroke: "water", handles: [], hint: "Drag roughly over the water; its edge is found for you." },
  land: { key: "mask", stroke: "land", handles: [], hint: "Drag over what must stay still: land, sky, boats, people." },
  polygon: {
    key: "mask",
    handles: ["horizon", "corner"],
    hint: "Click corners round the water, in order, or click a side to add one there.",
  },
  adjust: {
    handles: ["horizon", "drop", "corner", "water", "land", "flow"],
    hint: "Drag a handle to move it; double-click it or press Delete to remove it.",
  },
};
const KEYBOARD_HINT =
  "Arrow keys move the cursor, and Enter places a point. Enter twice ends a stroke; Escape drops it.";

/** In pixels of the page: how far a stroke may be straightened, and how near a side a click inserts a corner. */
const STROKE_TOLERANCE = 2;
const SIDE_REACH = 5;

export function createTools(
  send: (changes: readonly Change[], gesture?: string) => void,
  currentFrame: () => number,
  turns: Turns,
) {
  const surface = byId("surface");
  const brush = byId<HTMLInputElement>("brush");
  const guides = byId<HTMLInputElement>("guides");
  const radios = [...byId("tools").querySelectorAll("input")];
  const shapes = createShapes(send, draw);
  const showHandles = createHandles(click);
  const toolName = () => radios.find(({ checked }) => checked)?.value ?? "adjust";
  const tool = () => TOOLS[toolName()];
  let state: State | undefined;
  let drawing: Point[] = [];
  let cursor: Point = [0.5, 0.5];

  /** As a share of the frame's width. The slider is in pixels of the page, so zooming in makes it finer. */
  const brushWidth = () =>
    brush.valueAsNumber > 0 && tool().stroke !== "flow" ? brush.valueAsNumber / inPixels([1, 0])[0] : undefined;

  function draw(): void {
    const { stroke, handles, hint } = tool();
    const usesKeys = surface.matches(":focus-visible");
    const places = usesKeys && drawing.length > 0 ? [...drawing, cursor] : drawing;
    showLines([...shapes.lines(), ...(stroke ? [{ kind: stroke, places, width: brushWidth() }] : [])]);
    showHandles(shapes.handles().filter(({ kind }) => handles.includes(kind)));
    Object.assign(byId("cursor").style, { left: `${100 * cursor[0]}%`, top: `${100 * cursor[1]}%` });
    surface.hidden = toolName() === "adjust";
    byId("stage").classList.toggle("plain", !guides.checked);
    byId("brush-label").hidden = stroke === undefined || stroke === "flow";
    byId("hint").textContent = usesKeys ? KEYBOARD_HINT : hint;
  }

  function click(place: Point): void {
    if (toolName() === "drop" && state?.playback) {
      const [start, step] = state.playback.time;
      const frame = Math.floor(start + currentFrame() * step);
      turns.take(() => shapes.addDrop(place, frame));
    } else if (toolName() === "polygon") turns.take(() => addCorner(place));
  }

  function addCorner(place: Point): void {
    const corners = shapes.corners().map(inPixels);
    const side = corners.findIndex(
      (to, index) => index > 0 && distanceToLine(inPixels(place), corners[index - 1], to) <= SIDE_REACH,
    );
    shapes.addCorner(side < 0 ? corners.length : side, place);
  }

  const endStroke = (keeps: boolean) => {
    const { stroke } = tool();
    const [width, height] = inPixels([1, 1]);
    const places = simplified(drawing.map(inPixels), STROKE_TOLERANCE).map(([x, y]): Point => [x / width, y / height]);
    drawing = [];
    const brushed = brushWidth();
    if (keeps && stroke && places.length > 0) turns.take(() => shapes.addStroke(stroke, places, brushed));
    draw();
  };

  surface.onpointerdown = (event) => {
    if (!event.isPrimary || event.button !== 0) return;
    guides.checked = true;
    if (!tool().stroke) return click(placeOf(event));
    surface.setPointerCapture(event.pointerId);
    drawing = [placeOf(event)];
    cursor = drawing[0];
    draw();
  };
  surface.onpointermove = (event) => {
    if (!surface.hasPointerCapture(event.pointerId) || drawing.length === 0) return;
    // A busy page gets one event for many moves.
    const moves = event.getCoalescedEvents?.() ?? [];
    drawing.push(...(moves.length > 0 ? moves : [event]).map(placeOf));
    cursor = drawing[drawing.length - 1];
    draw();
  };
  surface.onpointerup = (event) => event.isPrimary && endStroke(true);
  surface.onpointercancel = () => endStroke(false);
  surface.onkeydown = (event) => {
    const step = stepFor(event);
    if (step) cursor = [clamp(cursor[0] + step[0], 0, 1), clamp(cursor[1] + step[1], 0, 1)];
    else if (event.key === "Escape") endStroke(false);
    else if (event.key !== "Enter") return;
    else if (!tool().stroke) click(cursor);
    else if (drawing.at(-1) === cursor) endStroke(true);
    else drawing.push(cursor);
    event.preventDefault();
    draw();
  };
  surface.onfocus = surface.onblur = guides.onchange = draw;
  byId("tools").onchange = () => endStroke(false);
  new ResizeObserver(draw).observe(byId("stage"));

  return {
    /** Takes back what the server has not been told of yet, and says whether there was any. */
    undoUnsent(): boolean {
      if (drawing.length === 0) return shapes.dropUnsentCorner();
      endStroke(false);
      return true;
    },
    show(next: State): void {
      const isNewEffect = next.effect !== state?.effect || !state?.layout;
      state = next;
      shapes.show(next);
      showWater(next.layout?.water);
      for (const radio of radios) {
        const { key } = TOOLS[radio.value];
        radio.disabled = key !== undefined && !shapes.has(key);
      }
      // On a photo the first job is to mark the water, and elsewhere to add drops.
      const favourites = next.starts.length > 0 ? ["flow", "water"] : Object.keys(TOOLS);
      const usable = favourites.flatMap((name) => radios.filter(({ value, disabled }) => value === name && !disabled));
      if (usable[0] && (isNewEffect || !radios.some(({ checked, disabled }) => checked && !disabled)))
        usable[0].checked = true;
      byId("toolbar").hidden = usable.length === 0;
      draw();
    },
  };
}
