// The marks on the picture, and what the tools do to them. The page changes its own copy of them at once, so the next
// click builds on this one however far the server is behind.

import { clamp } from "../../maths/scalar.js";
import { longForm, methodOf, type Stroke } from "../../water/mask/stroke-forms.js";
import type { Change, State, Tool } from "../protocol.js";
import { mapping, type Point } from "./geometry.js";

type Item = { readonly type: string; readonly x?: number; readonly y?: number };
type Params = Readonly<Record<string, unknown>>;

/** Something that can be dragged. Places are normalised coordinates of the frame. */
export interface Handle {
  readonly tool: Tool;
  readonly label: string;
  readonly place: Point;
  move(to: Point, gesture: string): void;
  remove?(): void;
}

export interface Line {
  readonly tool: Tool;
  readonly places: readonly Point[];
  /** As a share of the frame's width. */
  readonly width?: number;
  readonly exact?: boolean;
}

export const isStroke = ({ shape }: Tool) => shape === "strokes" || shape === "arrows";
const isGroup = (value: unknown): value is Params => typeof value === "object" && !Array.isArray(value);

function maskInWords({ mask, arrows }: Params): string {
  if (isGroup(mask)) return `a mask by the method "${methodOf(mask, arrows as Stroke[])}"`;
  return Array.isArray(mask) ? "a polygon" : mask ? "a picture for its mask" : "no mask";
}

/** `onNotice` is told when a tool changes how the mask is made. */
export function createShapes(
  send: (changes: readonly Change[], gesture?: string) => void,
  onChange: () => void,
  onNotice: (notice: string) => void,
) {
  let params: Params = {};
  let tools: readonly Tool[] = [];
  let unit = 0;
  let top = 0;
  let hasModel = false;
  /** A polygon needs three corners, so the first two are held here alone. */
  let corners: readonly Point[] = [];

  const listOf = <T>({ path }: Tool): readonly T[] => {
    const value = path.reduce<unknown>((outer, key) => (outer as Params)?.[key], params);
    return Array.isArray(value) ? value : [];
  };

  const set = (values: Params, gesture?: string, changes?: Change[]) => {
    const before = maskInWords(params);
    params = { ...params, ...values };
    const after = maskInWords(params);
    onNotice(before === after ? "" : `The preset had ${before}, and now has ${after}. Undo takes that back.`);
    send(changes ?? Object.entries(values).map(([key, value]) => ({ path: ["params", key], value })), gesture);
    onChange();
  };

  const setStrokes = (tool: Tool, strokes: readonly Stroke[], gesture?: string) => {
    const [key, inner] = tool.path;
    // The method is written out, since the one that is implied depends on the strokes.
    const mask = isGroup(params.mask)
      ? { method: methodOf(params.mask, params.arrows as Stroke[]), ...params.mask }
      : { method: hasModel ? "model" : "auto", water: [], land: [] };
    if (key === "mask") {
      corners = [];
      return set({ mask: { ...mask, [inner]: strokes } }, gesture);
    }
    // The first arrow finds its own water, which is what someone who draws on a waterfall expects.
    const isFirstArrow = tool.shape === "arrows" && listOf(tool).length === 0;
    set({ [key]: strokes, ...(isFirstArrow && (params.mask === false || isGroup(params.mask)) && { mask }) }, gesture);
  };

  const setCorners = ({ path }: Tool, next: readonly Point[], gesture?: string) => {
    const isSent = next.length >= 3 || corners.length >= 3;
    corners = next;
    if (isSent) set({ [path[0]]: next.length >= 3 && next }, gesture);
    else onChange();
  };

  const itemHandles = (tool: Tool) =>
    listOf<Item>(tool).flatMap((item, index): Handle[] => {
      if (item.type !== tool.newItem?.type || item.x === undefined || item.y === undefined) return [];
      const [key] = tool.path;
      const path = ["params", key, index];
      const move = (to: Point, gesture: string) => {
        const [x, y] = mapping(tool).toPosition([to[0], Math.max(top, to[1])]);
        set({ [key]: listOf(tool).with(index, { ...item, x, y }) }, gesture, [
          { path: [...path, "x"], value: x },
          { path: [...path, "y"], value: y },
        ]);
      };
      const remove = () => set({ [key]: listOf(tool).toSpliced(index, 1) }, undefined, [{ path }]);
      return [{ tool, label: `Drop ${index}`, place: mapping(tool).toPlace([item.x, item.y]), move, remove }];
    });

  const strokeHandles = (tool: Tool) =>
    listOf<Stroke>(tool).map((stroke, index): Handle => {
      const { toPlace, toPosition } = mapping(tool);
      const places = longForm(stroke).points.map(toPlace);
      const [start] = places;
      const move = (to: Point, gesture: string) => {
        const points = places.map(([x, y]) => toPosition([x + to[0] - start[0], y + to[1] - start[1]]));
        setStrokes(
          tool,
          listOf<Stroke>(tool).with(index, "points" in stroke ? { ...stroke, points } : points),
          gesture,
        );
      };
      const remove = () => setStrokes(tool, listOf<Stroke>(tool).toSpliced(index, 1));
      const label = `${tool.shape === "arrows" ? "Arrow" : `Stroke of ${tool.name.toLowerCase()}`} ${index}`;
      return { tool, label, place: start, move, remove };
    });

  const cornerHandles = (tool: Tool) =>
    corners.map(
      (corner, index): Handle => ({
        tool,
        label: `Corner ${index}`,
        place: mapping(tool).toPlace(corner),
        move: (to, gesture) => setCorners(tool, corners.with(index, mapping(tool).toPosition(to)), gesture),
        remove: () => setCorners(tool, corners.toSpliced(index, 1)),
      }),
    );

  const levelHandles = (tool: Tool): Handle[] => {
    const [key] = tool.path;
    const height = params[key];
    if (typeof height !== "number") return [];
    const move = (to: Point, gesture: string) => set({ [key]: clamp(mapping(tool).toPosition(to)[1], 0, 1) }, gesture);
    return [{ tool, label: tool.name, place: mapping(tool).toPlace([0, height]), move }];
  };

  const linesOf = (tool: Tool): Line[] => {
    const strokes = isStroke(tool) ? listOf<Stroke>(tool) : tool.shape === "polygon" ? [corners] : [];
    return strokes.map(longForm).map(({ points, width, exact }) => ({
      tool,
      exact,
      places: points.map(mapping(tool).toPlace),
      width: width && width * unit,
    }));
  };

  return {
    handles(): Handle[] {
      const makers = {
        level: levelHandles,
        items: itemHandles,
        polygon: cornerHandles,
        strokes: strokeHandles,
        arrows: strokeHandles,
      };
      return Object.entries(makers).flatMap(([shape, make]) =>
        tools.filter((tool) => tool.shape === shape).flatMap(make),
      );
    },
    lines: () => tools.flatMap(linesOf),
    corners: (tool: Tool) => corners.map(mapping(tool).toPlace),
    addCorner: (tool: Tool, index: number, place: Point) =>
      setCorners(tool, corners.toSpliced(index, 0, mapping(tool).toPosition(place))),
    /** Takes back a corner that the server has not been told of, and says whether there was one. */
    dropUnsentCorner(): boolean {
      if (corners.length === 0 || corners.length >= 3) return false;
      corners = corners.slice(0, -1);
      onChange();
      return true;
    },
    addItem(tool: Tool, place: Point, frame: number): void {
      const [x, y] = mapping(tool).toPosition(place);
      const item = { type: tool.newItem?.type, x, y, frame, ...tool.newItem };
      const [[key], items] = [tool.path, listOf(tool)];
      set({ [key]: [...items, item] }, undefined, [{ path: ["params", key, items.length], value: item }]);
    },
    addStroke(tool: Tool, places: readonly Point[], width: number | undefined, exact: boolean): void {
      const points = places
        .map(mapping({ ...tool, decimals: tool.decimals + Number(exact) }).toPosition)
        .filter((point, index, all) => String(point) !== String(all[index - 1]));
      if (tool.shape === "arrows" && points.length < 2) return;
      const units = width && Math.max(0.1, Number((width / unit).toPrecision(2)));
      const orders = tools
        .filter(isStroke)
        .flatMap((strokeTool) => listOf<Stroke>(strokeTool).map((stroke) => longForm(stroke).order ?? 0));
      const stroke = { points, width: units, ...(exact && { exact, order: 1 + Math.max(0, ...orders) }) };
      setStrokes(tool, [...listOf<Stroke>(tool), units ? stroke : points]);
    },
    show({ overlay, values, model }: State, isNewDocument: boolean): void {
      hasModel = model.status === "ready";
      ({ tools = [], unit = 0, top = 0 } = overlay ?? {});
      params = (values as { params?: Params })?.params ?? {};
      const explicit = tools.filter(({ shape }) => shape === "polygon").flatMap(listOf<Point>);
      if (explicit.length > 0 || corners.length >= 3 || isNewDocument) corners = explicit;
    },
  };
}
