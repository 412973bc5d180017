// A preset's file, with the page's changes laid over it. An edit from outside is merged in, unless both changed one key.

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
import { joinKey } from "../preset/tree.js";
import { decodeText } from "../text/decode.js";
import type { Change, Path } from "./protocol.js";
import { explicitIn, withChange } from "./text-edit.js";

const BYTE_ORDER_MARK = "\ufeff";
const FILE_NAME = /^[\p{L}\p{N}_](?:[\p{L}\p{M}\p{N}_ .-]|\u200c|\u200d)*$/u;

/** Items of a list can move, so a list is merged, or conflicts, as a whole. */
function upToList(path: Path): Path {
  const index = path.findIndex((step) => typeof step === "number");
  return index < 0 ? path : path.slice(0, index);
}

const MOST_STEPS = 500;

/** What one undo takes back. */
interface Step {
  readonly before: string;
  readonly after: string;
  readonly paths: readonly Path[];
  readonly gesture?: string;
}

export class Draft {
  path: string;
  /** The file's text when it was last read well, and the same with the changes. */
  #base = "";
  text = "";
  #mark = "";
  /** The keys that the page has changed, and those of them that the file has since changed too. */
  #changed = new Map<string, Path>();
  readonly conflicts = new Set<string>();

  readonly #past: Step[] = [];
  readonly #future: Step[] = [];
  /** Whether it has never had a file, and whether the file that it had has been renamed or deleted. */
  isNew: boolean;
  #isFileGone = false;
  /** Counts the times that another program has changed the file. */
  outsideEdits = 0;

  /** With `text` it is a new preset. */
  constructor(path: string, text?: string) {
    this.path = path;
    this.isNew = text !== undefined;
    this.#base = this.text = text ?? "";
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
    const [was, theirs, mine] = [this.#base, base, this.text].map(explicitIn);
    let text = base;
    for (const [key, path] of this.#changed) {
      if (isDeepStrictEqual(mine(path), was(path)) || isDeepStrictEqual(mine(path), theirs(path))) {
        this.#changed.delete(key);
        this.conflicts.delete(key);
        continue;
      }
      if (!isDeepStrictEqual(theirs(path), was(path))) this.conflicts.add(key);
      text = withChange(text, { path, value: mine(path) });
    }
    [this.#base, this.text] = [base, text];
    this.outsideEdits++;
  }

  #markChanged(paths: readonly Path[]): void {
    for (const path of paths) this.#changed.set(path.reduce<string>(joinKey, ""), path);
  }

  /**
   * Makes one step of the history, or adds to the last if that has the same `gesture`. `after` is the new text, where it
   * holds more than the changes give, such as comments.
   */
  change(changes: readonly Change[], gesture?: string, after = changes.reduce(withChange, this.text)): void {
    const paths = changes.map(({ path }) => upToList(path));
    if (after === this.text) return;
    const last = this.#past.at(-1);
    const joined =
      gesture !== undefined && last?.gesture === gesture && last.after === this.text ? this.#past.pop() : undefined;
    this.#past.push({
      before: joined?.before ?? this.text,
      after,
      paths: [...(joined?.paths ?? []), ...paths],
      gesture,
    });
    if (this.#past.length > MOST_STEPS) this.#past.shift();
    this.#future.length = 0;
    this.#markChanged(paths);
    this.text = after;
  }

  /** What the file has brought in since a step stays. */
  undoOrRedo(way: "undo" | "redo"): void {
    const [from, to] = way === "undo" ? [this.#past, this.#future] : [this.#future, this.#past];
    const step = from.pop();
    if (!step) return;
    const { before, after, paths } = step;
    const earlier = explicitIn(before);
    const text =
      this.text === after
        ? before
        : paths.reduce((so, path) => withChange(so, { path, value: earlier(path) }), this.text);
    to.push({ before: this.text, after: text, paths });
    this.#markChanged(paths);
    this.text = text;
  }

  resolveConflicts(keep: "page" | "file"): void {
    for (const key of keep === "file" ? this.conflicts : []) {
      const path = this.#changed.get(key) ?? [];
      this.text = withChange(this.text, { path, value: explicitIn(this.#base)(path) });
      this.#changed.delete(key);
    }
    if (this.#changed.size === 0) this.text = this.#base;
    this.conflicts.clear();
  }

  /** With a `name` it is saved as a new file in its folder, where its paths still hold. That never replaces a file. */
  save(name = ""): void {
    const path = resolve(this.folder, /\.jsonc?$/i.test(name) ? name : `${name}.json`);
    if ((name !== "" && path !== this.path) || this.needsName) {
      if (!FILE_NAME.test(name)) throw new UsageError("give a plain file name, such as pond.json");
      // The copy must not write over the video of the original.
      const isUsual = explicitIn(this.text)(["output"]) === usualOutputOf(this.path);
      const output = isUsual ? [{ path: ["output"], value: usualOutputOf(path) }] : [];
      writeNew(path, this.#mark + output.reduce(withChange, this.text));
      this.change(output);
      this.path = path;
      this.conflicts.clear();
    } else if (this.isNew || !statOf(this.path)) {
      writeNew(this.path, this.#mark + this.text);
    } else {
      this.reread(() => {});
      if (this.conflicts.size > 0) throw new UsageError("the file has changed too; choose which changes to keep first");
      if (this.unsaved) writeAtomically(this.path, this.#mark + this.text);
    }
    this.#base = this.text;
    this.isNew = this.#isFileGone = false;
    this.#changed.clear();
  }
}
