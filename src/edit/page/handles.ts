// What can be placed and dragged on the picture: drops, the horizon, and the corners of a mask.

import { clamp, magnitude } from "../../maths/scalar.js";
import type { Change, Placing, Playback, State } from "../protocol.js";
import { button, byId } from "./dom.js";

type Point = readonly [x: number, y: number];

interface Params {
  readonly horizon?: number;
  readonly mask?: unknown;
  readonly splashes?: readonly { readonly type: string; readonly x?: number; readonly y?: number }[];
}

/** Places are shares of the frame's width and height. */
interface Handle {
  readonly kind: "drop" | "corner" | "horizon";
  readonly label: string;
  readonly place: Point;
  move(to: Point): void;
  remove?(): void;
}

/** A drop that shows well in each effect. */
const DROPS: Record<string, object> = { heartquake: { height: 350 }, lake: { radius: 4, height: -2000, rings: 3 } };
const USUAL_DROP = { height: -1800, rings: 2 };
const ARROWS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ARROW_STEP = 0.01;
const HINTS: Record<string, string> = {
  drop: "Click to add a drop at this frame.",
  mask: "Click to add corners round the water.",
};

function mapping({ width, height }: Playback, { across, down, left, top }: Placing) {
  return {
    toPlace: ([x, y]: Point): Point => [(x * across + left) / width, (y * down + top) / height],
    toUnits: ([x, y]: Point): Point => [Math.round((x * width - left) / across), Math.round((y * height - top) / down)],
  };
}

/** A new corner goes into the side that it lengthens least. */
function withCorner(corners: readonly Point[], corner: Point): Point[] {
  const distance = (a: Point, b: Point) => magnitude(a[0] - b[0], a[1] - b[1]);
  const detours = corners.map((from, index) => {
    const to = corners[(index + 1) % corners.length];
    return distance(from, corner) + distance(corner, to) - distance(from, to);
  });
  return corners.toSpliced(corners.length < 3 ? corners.length : detours.indexOf(Math.min(...detours)) + 1, 0, corner);
}

export function createHandles(change: (change: Change) => void, currentFrame: () => number) {
  const [layer, surface, tools] = [byId("handles"), byId("surface"), byId("tools")];
  const radios = [...tools.querySelectorAll("input")];
  const tool = () => radios.find(({ checked, disabled }) => checked && !disabled)?.value;
  let [effect, params]: [string, Params] = ["", {}];
  let playback: Playback | undefined;
  /** A mask needs three corners, so the first two are held here. */
  let corners: readonly Point[] = [];
  let handles: Handle[] = [];
  let dragging = false;

  const setCorners = (next: readonly Point[]) => {
    if (next.length >= 3 || corners.length >= 3) change({ path: ["params", "mask"], value: next.length >= 3 && next });
    corners = next;
    draw();
  };
  const setSplashes = (index: number, splash: object | undefined) => {
    change({ path: ["params", "splashes", index], value: splash });
    const splashes = params.splashes ?? [];
    params = { ...params, splashes: splashes.toSpliced(index, 1, ...(splash ? [{ type: "drop", ...splash }] : [])) };
    draw();
  };

  const handlesOf = (shown: Playback): Handle[] => {
    const [design, cells] = [mapping(shown, shown.design), mapping(shown, shown.splashes)];
    const drops = (params.splashes ?? []).flatMap(({ type, x, y }, index): Handle[] => {
      if (type !== "drop" || x === undefined || y === undefined) return [];
      const move = (to: Point) => {
        for (const [axis, value] of cells.toUnits(to).entries())
          change({ path: ["params", "splashes", index, "xy"[axis]], value });
      };
      return [
        {
          kind: "drop",
          label: `Drop ${index}`,
          place: cells.toPlace([x, y]),
          move,
          remove: () => setSplashes(index, undefined),
        },
      ];
    });
    const points = corners.map(
      (corner, index): Handle => ({
        ...{ kind: "corner", label: `Corner ${index}`, place: design.toPlace(corner) },
        move: (to) => setCorners(corners.with(index, design.toUnits(to))),
        remove: () => setCorners(corners.toSpliced(index, 1)),
      }),
    );
    const moveHorizon = ([, y]: Point) => change({ path: ["params", "horizon"], value: Number(y.toFixed(3)) });
    const horizon: Handle[] =
      params.horizon === undefined
        ? []
        : [{ kind: "horizon", label: "Horizon", place: [0, params.horizon], move: moveHorizon }];
    return [...horizon, ...(tool() === "mask" ? points : drops)];
  };

  const placeOf = ({ clientX, clientY }: MouseEvent): Point => {
    const { left, top, width, height } = surface.getBoundingClientRect();
    return [(clientX - left) / width, (clientY - top) / height];
  };
  const position = (node: HTMLElement, { kind, place }: Handle) =>
    Object.assign(node.style, { left: kind === "horizon" ? "0" : `${100 * place[0]}%`, top: `${100 * place[1]}%` });

  const handleButton = (index: number) => {
    const node = button("", "", "");
    const move = ([x, y]: Point) => {
      const place: Point = [clamp(x, 0, 1), clamp(y, 0, 1)];
      handles[index] = { ...handles[index], place };
      position(node, handles[index]);
      handles[index].move(place);
    };
    node.onpointerdown = ({ pointerId }) => node.setPointerCapture(pointerId);
    node.addEventListener("gotpointercapture", () => (dragging = true));
    node.addEventListener("lostpointercapture", () => (dragging = false));
    node.onpointermove = (event) => node.hasPointerCapture(event.pointerId) && move(placeOf(event));
    node.ondblclick = () => handles[index].remove?.();
    node.onkeydown = (event) => {
      const [arrow, { place, remove }] = [ARROWS[event.key], handles[index]];
      if (arrow) move([place[0] + ARROW_STEP * arrow[0], place[1] + ARROW_STEP * arrow[1]]);
      else if (event.key === "Delete" || event.key === "Backspace") remove?.();
      else return;
      event.preventDefault();
    };
    return node;
  };

  /** Buttons are reused, so that the one in use keeps the focus. */
  const draw = () => {
    if (!playback) return;
    handles = handlesOf(playback);
    while (layer.children.length > handles.length) layer.lastChild?.remove();
    for (const [index, handle] of handles.entries()) {
      const node = (layer.children[index] ?? layer.appendChild(handleButton(index))) as HTMLElement;
      position(Object.assign(node, { className: handle.kind, title: handle.label, ariaLabel: handle.label }), handle);
    }
    const outline = handles.filter(({ kind }) => kind === "corner").map(({ place }) => place);
    document.querySelector("#outline polygon")?.setAttribute("points", outline.join(" "));
    surface.hidden = tools.hidden = tool() === undefined;
    byId("hint").textContent = tool() ? `${HINTS[tool() ?? ""]} Handles take a drag, arrows and Delete.` : "";
  };

  tools.onchange = draw;
  surface.onclick = (event) => {
    if (!playback) return;
    const place: Point = event.detail === 0 ? [0.5, (1 + (params.horizon ?? 0)) / 2] : placeOf(event);
    if (tool() === "mask") return setCorners(withCorner(corners, mapping(playback, playback.design).toUnits(place)));
    const [x, y] = mapping(playback, playback.splashes).toUnits(place);
    const frame = Math.floor(playback.time[0] + currentFrame() * playback.time[1]);
    setSplashes(params.splashes?.length ?? 0, { type: "drop", x, y, frame, ...(DROPS[effect] ?? USUAL_DROP) });
  };

  return function show(state: State): void {
    if (dragging) return;
    [effect, playback, params] = [
      state.effect ?? "",
      state.playback,
      (state.values as { params?: Params })?.params ?? {},
    ];
    if (Array.isArray(params.mask) || corners.length >= 3) corners = Array.isArray(params.mask) ? params.mask : [];
    for (const radio of radios) radio.disabled = !((radio.value === "mask" ? "mask" : "splashes") in params);
    const usable = radios.find(({ disabled }) => !disabled);
    if (usable && !tool()) usable.checked = true;
    draw();
  };
}
