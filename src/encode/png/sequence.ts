import type { Format } from "../format.js";
import { codeFiles } from "./image.js";

/** One indexed PNG for each frame. On a stream they follow each other. */
export const png: Format = {
  alpha: "indexed",
  compress: codeFiles,
  open: (clip, sink, { inParallel }) => inParallel(clip, (file) => sink.write(file)),
};
