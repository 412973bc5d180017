// What passes between the editor's server and its page. It holds types alone.

import type { MarkStyle } from "../schema/marking.js";

/** Keys and list indices, from the top of the preset. */
export type Path = readonly (string | number)[];

/** With no value, the key or the item is removed. */
export interface Change {
  readonly path: Path;
  readonly value?: unknown;
  /** Set where it only writes out a default, for another change to build on. */
  readonly isDefault?: boolean;
}

export interface Control {
  readonly kind: "number" | "flag" | "choice" | "colour" | "text" | "json" | "group";
  readonly path: Path;
  /** The path as errors spell it. */
  readonly key: string;
  readonly label: string;
  /** Set where it has no effect with the other values as they are: why. */
  readonly unused?: string;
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
  /** Whether a group starts open. */
  readonly isOpen?: boolean;
  readonly children?: readonly Control[];
  /** The items that can be added to a list. */
  readonly additions?: readonly { readonly label: string; readonly value: unknown }[];
}

/** How a preset's x and y lie on the frame: `x * across + left` is a share of its width, and likewise down. */
export interface Placing {
  readonly across: number;
  readonly down: number;
  readonly left: number;
  readonly top: number;
}

/** A key of `params` that holds marks. */
export interface Tool extends MarkStyle {
  readonly path: readonly string[];
  readonly placing: Placing;
  /** How many decimals a position needs. */
  readonly decimals: number;
}

/** What the page needs to draw over the frames, and to turn a place on them into a position. */
export interface Overlay {
  readonly tools: readonly Tool[];
  /** A length of 1, as a share of the frame's width. */
  readonly unit: number;
  /** The share of the frame's height above which there is no water to drop anything into. */
  readonly top: number;
  /** How much each pixel moves, from 0 to 255, in runs. */
  readonly water?: {
    readonly width: number;
    readonly height: number;
    readonly runs: readonly [level: number, length: number][];
  };
}

/** The frames that are being served. */
export interface Playback {
  readonly version: number;
  /** As they are served, which may not be the preset's size. */
  readonly width: number;
  readonly height: number;
  /** Of the preset's own output. */
  readonly output: readonly [width: number, height: number];
  /** Whether they are smaller than they should be, until the changes stop. */
  readonly isLowRes: boolean;
  readonly frames: number;
  readonly fps: number;
  readonly smooth: boolean;
  /** The preset's own frame number at the first frame, and how far it goes on with each. */
  readonly time: readonly [start: number, step: number];
}

/** `size` and `maxSize` are as the flags take them, or empty. */
export interface ExportRequest {
  readonly format: string;
  readonly size: string;
  readonly maxSize: string;
}

export interface ExportStatus {
  readonly id: number;
  readonly request: ExportRequest;
  readonly stage: "sizing" | "rendering" | "done" | "failed" | "cancelled";
  /** From 0 to 1. */
  readonly progress: number;
  readonly messages: readonly string[];
  /** Whether the preset and its files are still as they were when it began. */
  readonly isCurrent: boolean;
  /** Whether they had changed by the time that it ended. */
  readonly wasOvertaken?: boolean;
}

/** The pretrained model, as far as the page needs to know. */
export interface ModelState {
  readonly status: "ready" | "missing" | "downloading";
  readonly megabytes: number;
  /** From 0 to 1. */
  readonly progress: number;
  /** Why the last download failed, or why this one waits. */
  readonly failure?: string;
}

/** What follows from the draft's text. */
export interface Description {
  /** The number of changes that it takes in. */
  readonly revision: number;
  readonly effect: string | undefined;
  readonly controls: readonly Control[];
  /** Every value, explicit or not, as the preset would write it. */
  readonly values: unknown;
  readonly overlay: Overlay | undefined;
  /** What `--design` must say, if anything, for another size to show the same scene. */
  readonly design: string | undefined;
  readonly takesPicture: boolean;
  /** Whether it is made for one photo, so that another photo opens as another document. */
  readonly isOfPhoto: boolean;
  /** The name of its picture, if no such file is there. */
  readonly missingPicture: string | undefined;
  /** The kinds of water to choose from, in a preset that was started from a photo. */
  readonly starts: readonly { readonly preset: string; readonly label: string; readonly isChosen: boolean }[];
  readonly problems: readonly { readonly key?: string; readonly message: string; readonly missingFile?: string }[];
  readonly warnings: readonly string[];
}

export interface DocumentState extends Description {
  /** The file that Save writes. */
  readonly name: string;
  /** A built-in preset has to be saved under a new name. */
  readonly needsName: boolean;
  /** The file that Save will write: that, or the one that has been typed for Save As, or else a free name. */
  readonly plannedName: string;
  /** So does a new preset, if another file has since taken its name. */
  readonly isNameTaken: boolean;
  readonly unsaved: boolean;
  /** Whether the user would lose something if it were closed. */
  readonly hasWork: boolean;
  /** In words: what the last edit did beyond what was asked, and what Save will leave out. */
  readonly notice: string | undefined;
  readonly losses: readonly string[];
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  /** The keys that were changed both here and in the file, and in words the two values of each. */
  readonly conflicts: readonly string[];
  readonly conflictText: string;
  readonly playback: Playback | undefined;
  readonly export: ExportStatus | undefined;
  /** For the command that is shown: a free name for each format, and how to quote. */
  readonly shell: { readonly outputs: Readonly<Record<string, string>>; readonly isWindows: boolean };
}

export interface State extends DocumentState {
  /** These count the states, and the documents that have been opened. */
  readonly serial: number;
  readonly document: number;
  readonly model: ModelState;
}

/** A state shows a command once it has reached all of these. */
export type Receipt = Pick<State, "serial" | "document" | "revision">;

/** An uploaded picture is the one that is missing, or may close a document that has unsaved work. */
export type PictureUse = "missing" | "discard";

export type DocumentCommand =
  /** Changes of one `gesture`, such as a drag, are undone together. */
  | { readonly changes: readonly Change[]; readonly gesture?: string }
  | { readonly history: "undo" | "redo" }
  | { readonly start: string }
  /** With a name it is Save As. */
  | { readonly save: true; readonly name?: string }
  /** What has been typed for Save As so far. */
  | { readonly newName: string }
  | { readonly keep: "page" | "file" }
  | { readonly export: ExportRequest | "cancel" };

export type Command =
  | DocumentCommand
  | { readonly download: "model" }
  /** The width at which the frames are shown, in pixels of the screen. */
  | { readonly shownWidth: number };
