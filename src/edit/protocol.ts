// What passes between the editor's server and its page. It holds types alone.

/** Keys and list indices, from the top of the preset. */
export type Path = readonly (string | number)[];

/** With no value, the key or the item is removed. */
export interface Change {
  readonly path: Path;
  readonly value?: unknown;
}

export interface Control {
  readonly kind: "number" | "flag" | "choice" | "colour" | "text" | "json" | "group";
  readonly path: Path;
  /** The path as errors spell it. */
  readonly key: string;
  readonly label: string;
  readonly description: string;
  readonly value: unknown;
  /** What it means to have no value. */
  readonly unset?: string;
  /** Whether it is an item of a list, or a key that the file states. Either can be removed. */
  readonly removal?: "item" | "key";
  /** Set where it may take another kind of value too: what it allows, in words. */
  readonly allowed?: string;
  /** Names that it takes. */
  readonly options?: readonly string[];
  /** The stretch that a slider covers. Values beyond it can be typed. */
  readonly slider?: { readonly from: number; readonly to: number; readonly step: number };
  readonly children?: readonly Control[];
  /** The items that can be added to a list. */
  readonly additions?: readonly { readonly label: string; readonly value: unknown }[];
}

/** How a preset's x and y lie on the frame: `pixel = x * across + left`, and likewise down. */
export interface Placing {
  readonly across: number;
  readonly down: number;
  readonly left: number;
  readonly top: number;
}

/** The frames that are being served. */
export interface Playback {
  readonly version: number;
  readonly width: number;
  readonly height: number;
  readonly scale: readonly [number, number];
  readonly frames: number;
  readonly fps: number;
  readonly smooth: boolean;
  /** The preset's own frame number at the first frame, and how far it goes on with each. */
  readonly time: readonly [start: number, step: number];
  readonly design: Placing;
  readonly splashes: Placing;
}

export interface State {
  readonly name: string;
  /** A built-in preset has to be saved under a new name. */
  readonly needsName: boolean;
  readonly unsaved: boolean;
  /** The keys that were changed both here and in the file. */
  readonly conflicts: readonly string[];
  readonly effect: string | undefined;
  readonly controls: readonly Control[];
  /** Every value, stated or not, as a preset would write it. */
  readonly values: unknown;
  readonly problems: readonly { readonly key?: string; readonly message: string }[];
  readonly warnings: readonly string[];
  readonly playback: Playback | undefined;
}

export type Command =
  | { readonly changes: readonly Change[] }
  | { readonly save: true; readonly name?: string }
  | { readonly keep: "page" | "file" };
