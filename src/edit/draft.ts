// A preset's file, with the page's changes laid over it. An edit from outside is merged in, leaf by leaf.

import { isUtf8 } from "node:buffer";
import { basename, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { UsageError, type Warn } from "../errors.js";
import { writeAtomically, writeNew } from "../files/output/file.js";
import { displayPath, statOf } from "../files/paths.js";
import { readInput } from "../files/read.js";
import { LIMITS } from "../limits.js";
import { type LoadOptions, loadDraft } from "../preset/load.js";
import { parseJson } from "../preset/parse.js";
import { isBuiltinPreset } from "../preset/paths.js";
import type { Preset } from "../preset/preset.js";
import { usualOutputOf } from "../preset/sidecar.js";
import { copiedPreset } from "../preset/starter.js";
import { decodeText } from "../text/decode.js";
import { type Conflict, conflictsBetween, merged, type Winner } from "./merge.js";
import type { Change } from "./protocol.js";
import { explicitIn, valuesIn, withChange } from "./text-edit.js";
import { changedTo, type Edit, noChanges, rebased, removesItems, type Unsaved } from "./unsaved.js";

const BYTE_ORDER_MARK = "\ufeff";
const FILE_NAME = /^[\p{L}\p{N}_](?:[\p{L}\p{M}\p{N}_ .-]|\u200c|\u200d)*$/u;

const MOST_STEPS = 500;

/** What one undo takes back. */
interface Step extends Edit {
  /** The default lists that it wrote out in order to change them. */
  readonly stated: readonly Change[];
  readonly gesture?: string;
  /** How many saves came before it. */
  readonly saves: number;
}

export class Draft {
  path: string;
  /** The changes, with each side's value wherever both have changed one leaf. With no conflict, the two are the same. */
  #unsaved: Readonly<Record<Winner, Unsaved>>;
  #mark = "";

  #past: Step[] = [];
  #future: Step[] = [];
  #saves = 0;
  /** Whether it has never had a file, and whether the file that it had has been renamed or deleted. */
  isNew: boolean;
  #isFileGone = false;
  /** Counts the times that another program has changed the file. */
  outsideEdits = 0;

  /** The photo that it was opened for, if any. */
  photo: string | undefined;

  /** With `text` it is a new preset. */
  constructor(path: string, text?: string) {
    this.path = path;
    this.isNew = text !== undefined;
    const unsaved = noChanges(text ?? "");
    this.#unsaved = { page: unsaved, file: unsaved };
  }

  get text(): string {
    return this.#unsaved.page.text;
  }

  /** The file's text when it was last read well. */
  get #base(): string {
    return this.#unsaved.page.base;
  }

  get conflicts(): Conflict[] {
    const { page, file } = this.#unsaved;
    return page === file ? [] : conflictsBetween(valuesIn(page.text), valuesIn(file.text));
  }

  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  get canRedo(): boolean {
    return this.#future.length > 0;
  }

  get unsaved(): boolean {
    return this.isNew || this.hasWork;
  }

  /** Whether closing it would lose anything. A photo's new preset can be chosen again. */
  get hasWork(): boolean {
    return this.#isFileGone || this.text !== this.#base;
  }

  get isNameTaken(): boolean {
    return this.isNew && statOf(this.path) !== undefined;
  }

  get needsName(): boolean {
    return isBuiltinPreset(this.path);
  }

  /** Where its text counts as lying. That differs from `path` for a built-in preset. */
  get placedPath(): string {
    return resolve(this.folder, basename(this.path));
  }

  /** What paths in it start from. A built-in preset will be saved in the working directory. */
  get folder(): string {
    return this.needsName ? resolve() : resolve(this.path, "..");
  }

  load(options: LoadOptions): Promise<Preset> {
    return loadDraft(this.placedPath, this.text, options);
  }

  #read(warn: Warn): string {
    this.#isFileGone = !this.isNew && this.#base !== "" && !statOf(this.path);
    if (this.isNew || this.#isFileGone) return this.#base;
    if (this.needsName) return copiedPreset(this.path, this.folder);
    const file = displayPath(this.path);
    const bytes = readInput(this.path, LIMITS.textBytes);
    const decoded = decodeText(bytes, file, warn);
    parseJson(decoded, { file, line: 1, folder: this.folder }, []);
    const isKept = isUtf8(bytes) && !bytes.includes(0) && !/\r(?!\n)/.test(String(bytes));
    if (!isKept) warn(`${file} will be saved as UTF-8, with \\n between lines`);
    const text = isKept ? String(bytes) : decoded;
    this.#mark = text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
    return text.slice(this.#mark.length);
  }

  /** Takes in what the file holds now. Throws, and changes nothing, if that is not JSON. */
  reread(warn: Warn): void {
    const base = this.#read(warn);
    if (base === this.#base) return;
    const { page, file } = this.#unsaved;
    this.#settle(rebased(page, base, "page"), rebased(file, base, "file"));
    this.outsideEdits++;
  }

  /** Where the two differ only in their comments, there is nothing to ask. */
  #settle(page: Unsaved, file = page): void {
    this.#unsaved = { page, file };
    if (this.conflicts.length === 0) this.#unsaved = { page: file, file };
  }

  #take(step: Step, undone?: Step): void {
    const { page, file } = this.#unsaved;
    const ifFileWins = merged(file.text, page.text, step.after, "file");
    this.#settle(changedTo(page, step.after, step, undone), changedTo(file, ifFileWins, step, undone));
  }

  /**
   * Makes one step of the history, or adds to the last if that has the same `gesture`. `after` is the new text, where it
   * holds more than the changes give, such as comments.
   */
  change(changes: readonly Change[], gesture?: string, after = changes.reduce(withChange, this.text)): void {
    if (after === this.text) return;
    const last = this.#past.at(-1);
    const joined =
      gesture !== undefined && last?.gesture === gesture && last.after === this.text ? this.#past.pop() : undefined;
    const stated = [...(joined?.stated ?? []), ...changes.filter(({ isDefault }) => isDefault)];
    const step = { before: joined?.before ?? this.text, after, stated, gesture, saves: this.#saves };
    this.#past.push(step);
    if (this.#past.length > MOST_STEPS) this.#past.shift();
    this.#future.length = 0;
    this.#take(step);
  }

  /** Applies the inverse of one step to the text as it is now. Hand edits stay, and it returns those that were in its way. */
  undoOrRedo(way: "undo" | "redo"): Conflict[] {
    const [from, to] = way === "undo" ? [this.#past, this.#future] : [this.#future, this.#past];
    const step = from.pop();
    if (!step) return [];
    const { before, after } = step;
    const stated = step.stated.filter(({ path }) => explicitIn(before)(path) === undefined);
    const inverse = (winner: Winner) => {
      if (this.text === after) return before;
      // A default list goes again only if it is as it was written out.
      const withoutList = (text: string, list: Change) =>
        isDeepStrictEqual(explicitIn(text)(list.path), list.value)
          ? merged(text, withChange(before, list), before, "file")
          : text;
      return stated.reduce(withoutList, merged(this.text, after, stated.reduce(withChange, before), winner));
    };
    const text = inverse("file");
    const inTheWay = conflictsBetween(valuesIn(inverse("page")), valuesIn(text));
    const reverse = { before: this.text, after: text, stated: step.stated, saves: this.#saves };
    to.push(reverse);
    this.#take(reverse, step);
    return inTheWay;
  }

  resolveConflicts(keep: Winner): void {
    if (keep === "file" && removesItems(this.#unsaved.file.text, this.text)) {
      // An item that the page removed is back, so to undo its removal would add a copy.
      const holds = ({ before, after, saves }: Step) => saves < this.#saves || !removesItems(before, after);
      this.#past = this.#past.filter(holds);
      this.#future = this.#future.filter(holds);
    }
    this.#settle(this.#unsaved[keep]);
  }

  /** The file that a name stands for in Save As. */
  pathFor(name: string): string {
    return resolve(this.folder, /\.jsonc?$/i.test(name) ? name : `${name}.json`);
  }

  /** With a `name` it is saved as a new file in its folder, where its paths still hold. That never replaces a file. */
  save(name = ""): void {
    const path = this.pathFor(name);
    if ((name !== "" && path !== this.path) || this.needsName) {
      if (!FILE_NAME.test(name)) throw new UsageError("give a plain file name, such as pond.json");
      // The copy must not write over the video of the original.
      const isUsual = explicitIn(this.text)(["output"]) === usualOutputOf(this.path);
      const output = isUsual ? [{ path: ["output"], value: usualOutputOf(path) }] : [];
      writeNew(path, this.#mark + output.reduce(withChange, this.text));
      this.change(output);
      this.path = path;
    } else if (this.isNew || !statOf(this.path)) {
      writeNew(this.path, this.#mark + this.text);
    } else {
      this.reread(() => {});
      if (this.conflicts.length > 0)
        throw new UsageError("the file has changed too; choose which changes to keep first");
      if (this.unsaved) writeAtomically(this.path, this.#mark + this.text);
    }
    this.#settle(noChanges(this.text));
    this.isNew = this.#isFileGone = false;
    this.#saves++;
  }
}
