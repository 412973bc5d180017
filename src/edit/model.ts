// Downloads the model when the page asks for it, and tells how far that has got.

import { reasonOf } from "../errors.js";
import { downloadModel } from "../model/download.js";
import { checkModel, MODEL_BYTES, megabytesOf } from "../model/file.js";
import type { ModelState } from "./protocol.js";

/** Progress is told in steps of this size. */
const PROGRESS_STEP = 0.02;

export class ModelOffer {
  state: ModelState;
  readonly #onChange: () => void;

  constructor(isReady: boolean, onChange: () => void) {
    this.state = { status: isReady ? "ready" : "missing", megabytes: megabytesOf({ bytes: MODEL_BYTES }), progress: 0 };
    this.#onChange = onChange;
  }

  /** Resolves to whether this call has fetched it. A failure goes to the state. */
  async download(signal: AbortSignal): Promise<boolean> {
    if (this.state.status !== "missing") return false;
    this.#tell("downloading");
    const onProgress = ({ done, total }: { done: number; total: number }) => {
      if (Math.abs(done / total - this.state.progress) >= PROGRESS_STEP) this.#tell("downloading", done / total);
    };
    const onWait = (seconds: number) =>
      this.#tell("downloading", 0, `The server has asked for a wait of ${seconds} s…`);
    try {
      await downloadModel({ signal, onProgress, onWait });
      this.#tell("ready");
      return true;
    } catch (error) {
      this.#tell("missing", 0, reasonOf(error));
      return false;
    }
  }

  #tell(status: ModelState["status"], progress = 0, failure?: string): void {
    this.state = { ...this.state, status, progress, failure };
    this.#onChange();
  }
}

export function hasModel(): Promise<boolean> {
  return checkModel().then(
    ({ status }) => status === "ready",
    () => false,
  );
}
