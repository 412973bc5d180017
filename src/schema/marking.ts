// A mark is something that a preset places on its picture: a stroke, an arrow, a polygon, a level line or a splash.
// A key declares once what its marks are. Warnings, guides and the editor's tools all follow from that.

/** Where a mark lies, in its key's units. A coordinate that is left out is the middle of the frame. */
export interface Outline {
  readonly points: readonly (readonly [x: number | undefined, y: number | undefined])[];
  /** Of a brush. */
  readonly width?: number;
  /** How far it may reach beyond its points. A reach that is not known is taken for half the design. */
  readonly reach?: readonly [across: number | undefined, down: number | undefined];
  readonly label?: string;
}

/** The part of a marking that is plain data, which the editor's page gets too. */
export interface MarkStyle {
  /** The key holds a list of arrows or strokes, one polygon, a list of items with a place, or the height of a level line. */
  readonly shape: "arrows" | "strokes" | "polygon" | "items" | "level";
  /** Of the editor's tool. */
  readonly name: string;
  readonly hint: string;
  /** As `#rrggbb`. */
  readonly colour: string;
  /** Set on strokes that take no width. */
  readonly isThin?: boolean;
  /** The item that a click adds. Those of its `type` can be dragged. */
  readonly newItem?: { readonly type: string; readonly [key: string]: unknown };
}

export interface Marking extends MarkStyle {
  /** Set where a mark is of no use outside the frame, so that the user is told. */
  readonly mustShow?: boolean;
  /** For items. */
  outline?(item: never): Outline;
}

/** What the positions of each shape count in. */
export const UNITS = { arrows: "pixel", strokes: "pixel", polygon: "pixel", items: "cell", level: "share" } as const;
