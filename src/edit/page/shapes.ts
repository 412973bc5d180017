// What is placed on the picture: strokes, arrows, a polygon, drops and the horizon. The page changes its own copy at
// once, so the next click builds on this one however far the server is behind.

import { clamp } from "../../maths/scalar.js";
import type { Change, Overlay, State } from "../protocol.js";
import { mapping, type Point } from "./geometry.js";

export type StrokeKind = "water" | "land" | "flow";
type Stroke = readonly Point[] | { readonly points: readonly Point[]; readonly width?: number };
type Strokes = { readonly water?: readonly Stroke[]; readonly land?: readonly Stroke[] };

interface Params {
  readonly horizon?: number;
  readonly mask?: false | string | readonly Point[] | Strokes;
  readonly arrows?: readonly Stroke[];
  readonly splashes?: readonly { readonly type: string; readonly x?: number; readonly y?: number }[];
}

/** Something that can be dragged. Places are shares of the frame's width and height. */
export interface Handle {
  readonly kind: "drop" | "corner" | "horizon" | StrokeKind;
  readonly label: string;
  readonly place: Point;
  move(to: Point, gesture: string): void;
  remove?(): void;
}

export interface Line {
  readonly kind: StrokeKind | "polygon";
  readonly places: readonly Point[];
  /** As a share of the frame's width. */
  readonly width?: number;
}

/** A drop that shows well in each effect. */
const DROPS: Record<string, object> = { heartquake: { height: 350 }, lake: { radius: 4, height: -2000, rings: 3 } };
const USUAL_DROP = { height: -1800, rings: 2 };
const STROKE_KINDS: readonly StrokeKind[] = ["water", "land", "flow"];
const HORIZON_DECIMALS = 3;

const longForm = (stroke: Stroke) => ("points" in stroke ? stroke : { points: stroke });

export function createShapes(send: (changes: readonly Change[], gesture?: string) => void, onChange: () => void) {
  let effect = "";
  let params: Params = {};
  let layout: Overlay | undefined;
  /** A polygon needs three corners, so the first two are held here alone. */
  let corners: readonly Point[] = [];

  const mappingOf = (unit: "pixel" | "cell" | "share") =>
    mapping(
      layout?.[unit] ?? { across: 1, down: 1, left: 0, top: 0 },
      unit === "share" ? HORIZON_DECIMALS : (layout?.decimals ?? 0),
    );

  const set = (
    values: Params,
    gesture?: string,
    changes: Change[] = Object.entries(values).map(([key, value]) => ({ path: ["params", key], value })),
  ) => {
    params = { ...params, ...values };
    send(changes, gesture);
    onChange();
  };

  const maskStrokes = (): Strokes =>
    typeof params.mask === "object" && !Array.isArray(params.mask) ? (params.mask as Strokes) : {};
  const strokesOf = (kind: StrokeKind) => (kind === "flow" ? params.arrows : maskStrokes()[kind]) ?? [];
  const setStrokes = (kind: StrokeKind, strokes: readonly Stroke[], gesture?: string) => {
    const [water, land] = (["water", "land"] as const).map((own) => (own === kind ? strokes : strokesOf(own)));
    // The first arrow finds its own water, which is what someone who draws on a waterfall expects.
    const startsMask = kind === "flow" && params.mask === false && strokesOf(kind).length === 0;
    if (kind === "flow") return set({ arrows: strokes, ...(startsMask && { mask: { water, land } }) }, gesture);
    corners = [];
    set({ mask: water.length + land.length + strokesOf("flow").length > 0 && { water, land } }, gesture);
  };

  const setCorners = (next: readonly Point[], gesture?: string) => {
    const isSent = next.length >= 3 || corners.length >= 3;
    corners = next;
    if (isSent) set({ mask: next.length >= 3 && next }, gesture);
    else onChange();
  };

  const dropHandles = () =>
    (params.splashes ?? []).flatMap((splash, index): Handle[] => {
      const { type, x, y } = splash;
      if (type !== "drop" || x === undefined || y === undefined) return [];
      const path = ["params", "splashes", index];
      const move = (to: Point, gesture: string) => {
        const [x, y] = mappingOf("cell").toPosition(to);
        set({ splashes: params.splashes?.with(index, { ...splash, x, y }) }, gesture, [
          { path: [...path, "x"], value: x },
          { path: [...path, "y"], value: y },
        ]);
      };
      const remove = () => set({ splashes: params.splashes?.toSpliced(index, 1) }, undefined, [{ path }]);
      return [{ kind: "drop", label: `Drop ${index}`, place: mappingOf("cell").toPlace([x, y]), move, remove }];
    });

  const strokeHandles = (kind: StrokeKind) =>
    strokesOf(kind).map((stroke, index): Handle => {
      const { toPlace, toPosition } = mappingOf("pixel");
      const places = longForm(stroke).points.map(toPlace);
      const [start] = places;
      const move = (to: Point, gesture: string) => {
        const points = places.map(([x, y]) => toPosition([x + to[0] - start[0], y + to[1] - start[1]]));
        setStrokes(kind, strokesOf(kind).with(index, "points" in stroke ? { ...stroke, points } : points), gesture);
      };
      const label = `${kind === "flow" ? "Arrow" : `Stroke of ${kind}`} ${index}`;
      return { kind, label, place: start, move, remove: () => setStrokes(kind, strokesOf(kind).toSpliced(index, 1)) };
    });

  const cornerHandles = () =>
    corners.map(
      (corner, index): Handle => ({
        kind: "corner",
        label: `Corner ${index}`,
        place: mappingOf("pixel").toPlace(corner),
        move: (to, gesture) => setCorners(corners.with(index, mappingOf("pixel").toPosition(to)), gesture),
        remove: () => setCorners(corners.toSpliced(index, 1)),
      }),
    );

  const horizonHandles = (): Handle[] => {
    const { toPlace, toPosition } = mappingOf("share");
    if (params.horizon === undefined) return [];
    const move = (to: Point, gesture: string) => set({ horizon: clamp(toPosition(to)[1], 0, 1) }, gesture);
    return [{ kind: "horizon", label: "Horizon", place: toPlace([0, params.horizon]), move }];
  };

  return {
    has: (key: keyof Params) => key in params,
    handles: (): Handle[] => [
      ...horizonHandles(),
      ...dropHandles(),
      ...cornerHandles(),
      ...STROKE_KINDS.flatMap(strokeHandles),
    ],
    corners: () => corners.map(mappingOf("pixel").toPlace),
    lines(): Line[] {
      const { toPlace } = mappingOf("pixel");
      const strokes = STROKE_KINDS.flatMap((kind) =>
        strokesOf(kind)
          .map(longForm)
          .map(({ points, width }) => ({
            kind,
            places: points.map(toPlace),
            width: width && width * (layout?.unit ?? 0),
          })),
      );
      return [{ kind: "polygon", places: corners.map(toPlace) }, ...strokes];
    },
    addCorner: (index: number, place: Point) =>
      setCorners(corners.toSpliced(index, 0, mappingOf("pixel").toPosition(place))),
    /** Takes back a corner that the server has not been told of, and says whether there was one. */
    dropUnsentCorner(): boolean {
      const hasOne = corners.length > 0 && corners.length < 3;
      if (hasOne) setCorners(corners.slice(0, -1));
      return hasOne;
    },
    addDrop(place: Point, frame: number): void {
      const [x, y] = mappingOf("cell").toPosition(place);
      const drop = { type: "drop", x, y, frame, ...(DROPS[effect] ?? USUAL_DROP) };
      const splashes = params.splashes ?? [];
      set({ splashes: [...splashes, drop] }, undefined, [
        { path: ["params", "splashes", splashes.length], value: drop },
      ]);
    },
    addStroke(kind: StrokeKind, places: readonly Point[], width: number | undefined): void {
      const points = places
        .map(mappingOf("pixel").toPosition)
        .filter((point, index, all) => String(point) !== String(all[index - 1]));
      if (kind === "flow" && points.length < 2) return;
      const units = width && layout && Math.max(0.1, Number((width / layout.unit).toPrecision(2)));
      setStrokes(kind, [...strokesOf(kind), units ? { points, width: units } : points]);
    },
    show(state: State): void {
      effect = state.effect ?? "";
      layout = state.layout;
      params = (state.values as { params?: Params })?.params ?? {};
      if (Array.isArray(params.mask) || corners.length >= 3) corners = Array.isArray(params.mask) ? params.mask : [];
    },
  };
}
