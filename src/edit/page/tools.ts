// What a pointer or the keyboard does on the picture, with each tool.

import { clamp } from "../../maths/scalar.js";
import type { Change, State, Tool } from "../protocol.js";
import { byId, element, inPixels, placeOf, stepFor } from "./dom.js";
import { distanceToLine, type Point, simplified } from "./geometry.js";
import { createHandles } from "./handles.js";
import { showLines, showWater } from "./overlay.js";
import { createShapes, type Handle, isStroke } from "./shapes.js";
import type { Turns } from "./turns.js";

/** The order of the tools. A level line has none of its own, and Adjust comes last. */
const SHAPES = ["arrows", "strokes", "polygon", "items"];
const ADJUST = "Adjust";
const ADJUST_HINT = "Drag a handle to move it; double-click it or press Delete to remove it.";
const EXACT_HINT = "It paints just what it covers, and changes nothing else. [ and ] change its size.";
const KEYBOARD_HINT =
  "Arrow keys move the cursor, and Enter places a point. Enter twice ends a stroke; Escape drops it.";

/** In pixels of the page: how far a stroke may be straightened, and how near a side a click inserts a corner. */
const STROKE_TOLERANCE = 2;
const SIDE_REACH = 5;
/** The width that the exact brush starts with, and that of the keyboard's cursor. */
const EXACT_WIDTH = 12;
const CURSOR_WIDTH = 14;

function showChoices(names: readonly string[], first: string | undefined): void {
  const labels = names.map((name) => {
    const label = element("label", "", name);
    label.prepend(
      Object.assign(element("input", ""), {
        type: "radio",
        name: "tool",
        value: name.toLowerCase(),
        checked: name === first,
      }),
    );
    return label;
  });
  byId("tools").replaceChildren(...labels);
}

export function createTools(
  send: (changes: readonly Change[], gesture?: string) => void,
  currentFrame: () => number,
  turns: Turns,
  onNotice: (notice: string) => void,
) {
  const surface = byId("surface");
  const brush = byId<HTMLInputElement>("brush");
  const exact = byId<HTMLInputElement>("exact");
  const guides = byId<HTMLInputElement>("guides");
  const shapes = createShapes(send, draw, onNotice);
  const showHandles = createHandles(click);
  let tools: readonly Tool[] = [];
  const chosen = () => byId("tools").querySelector<HTMLInputElement>(":checked")?.value;
  /** It is undefined for Adjust. */
  const tool = () => tools.find(({ name }) => name.toLowerCase() === chosen());
  const takesBrush = () => tool()?.shape === "strokes" && !tool()?.isThin;
  const strokeTool = () => [tool()].find((current) => current && isStroke(current));
  let state: State | undefined;
  let drawing: Point[] = [];
  let cursor: Point = [0.5, 0.5];

  /** As a share of the frame's width. The slider is in pixels of the page, so zooming in makes it finer. */
  const brushWidth = () =>
    brush.valueAsNumber > 0 && takesBrush() ? brush.valueAsNumber / inPixels([1, 0])[0] : undefined;
  const isExact = () => exact.checked && takesBrush();

  function showCursor(): void {
    const side = `${brushWidth() ? brush.valueAsNumber : CURSOR_WIDTH}px`;
    Object.assign(byId("cursor").style, {
      left: `${100 * cursor[0]}%`,
      top: `${100 * cursor[1]}%`,
      width: side,
      height: side,
    });
    surface.classList.toggle("brushing", brushWidth() !== undefined);
  }

  function draw(): void {
    const [current, stroke] = [tool(), strokeTool()];
    const usesKeys = surface.matches(":focus-visible");
    const places = usesKeys && drawing.length > 0 ? [...drawing, cursor] : drawing;
    showLines([...shapes.lines(), ...(stroke ? [{ tool: stroke, places, width: brushWidth() }] : [])]);
    const isShown = ({ tool: { shape } }: Handle) =>
      !current || (!stroke && (shape === current.shape || shape === "level"));
    showHandles(shapes.handles().filter(isShown));
    showCursor();
    surface.hidden = !current;
    byId("stage").classList.toggle("plain", !guides.checked);
    byId("brush-label").hidden = byId("exact-label").hidden = !takesBrush();
    byId("hint").textContent = usesKeys ? KEYBOARD_HINT : isExact() ? EXACT_HINT : (current?.hint ?? ADJUST_HINT);
  }

  function click(place: Point): void {
    const current = tool();
    if (current?.shape === "items" && place[1] < (state?.overlay?.top ?? 0))
      onNotice("There is no water there, so no drop was added.");
    else if (current?.shape === "items" && state?.playback) {
      const [start, step] = state.playback.time;
      const frame = Math.floor(start + currentFrame() * step);
      turns.take(() => shapes.addItem(current, place, frame));
    } else if (current?.shape === "polygon") turns.take(() => addCorner(current, place));
  }

  function addCorner(polygonTool: Tool, place: Point): void {
    const corners = shapes.corners(polygonTool).map(inPixels);
    const side = corners.findIndex(
      (to, index) => index > 0 && distanceToLine(inPixels(place), corners[index - 1], to) <= SIDE_REACH,
    );
    shapes.addCorner(polygonTool, side < 0 ? corners.length : side, place);
  }

  const endStroke = (keeps: boolean) => {
    const stroke = strokeTool();
    const [width, height] = inPixels([1, 1]);
    const places = simplified(drawing.map(inPixels), isExact() ? STROKE_TOLERANCE / 4 : STROKE_TOLERANCE).map(
      ([x, y]): Point => [x / width, y / height],
    );
    drawing = [];
    const [brushed, paints] = [brushWidth(), isExact()];
    if (keeps && stroke && places.length > 0) turns.take(() => shapes.addStroke(stroke, places, brushed, paints));
    draw();
  };

  surface.onpointerdown = (event) => {
    if (!event.isPrimary || event.button !== 0) return;
    guides.checked = true;
    if (!strokeTool()) return click(placeOf(event));
    surface.setPointerCapture(event.pointerId);
    drawing = [placeOf(event)];
    cursor = drawing[0];
    draw();
  };
  surface.onpointermove = (event) => {
    if (drawing.length === 0) cursor = placeOf(event);
    if (!surface.hasPointerCapture(event.pointerId) || drawing.length === 0) return showCursor();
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
    else if (!strokeTool()) click(cursor);
    else if (drawing.at(-1) === cursor) endStroke(true);
    else drawing.push(cursor);
    event.preventDefault();
    draw();
  };
  surface.onfocus = surface.onblur = guides.onchange = brush.oninput = draw;
  exact.onchange = () => {
    const width = exact.checked ? brush.valueAsNumber || EXACT_WIDTH : 0;
    Object.assign(brush, { min: exact.checked ? brush.step : 0, value: width });
    draw();
  };
  byId("tools").onchange = () => endStroke(false);
  new ResizeObserver(draw).observe(byId("stage"));

  return {
    resizeBrush(way: 1 | -1): void {
      brush.valueAsNumber += way * Number(brush.step) * Math.max(1, Math.round(brush.valueAsNumber / 10));
      draw();
    },
    /** Takes back what the server has not been told of yet, and says whether there was any. */
    undoUnsent(): boolean {
      if (drawing.length === 0) return shapes.dropUnsentCorner();
      endStroke(false);
      return true;
    },
    show(next: State): void {
      const isNewDocument = next.document !== state?.document;
      const isNewEffect = isNewDocument || next.effect !== state?.effect || !state?.overlay;
      if (isNewDocument) drawing = [];
      state = next;
      shapes.show(next, isNewDocument);
      showWater(next.overlay?.water);
      // The mask's own strokes come before any others.
      const all = next.overlay?.tools.toSorted((a, b) => b.path.length - a.path.length) ?? [];
      tools = SHAPES.flatMap((shape) => all.filter((candidate) => candidate.shape === shape));
      // On a photo the first job is to mark the water, and elsewhere to add drops.
      const dropTool = next.starts.length === 0 && tools.find(({ shape }) => shape === "items");
      if (isNewEffect) showChoices([...tools.map(({ name }) => name), ADJUST], (dropTool || tools[0])?.name);
      byId("toolbar").hidden = tools.length === 0;
      draw();
    },
  };
}
