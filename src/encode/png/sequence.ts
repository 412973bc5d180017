import { conveyor } from "../conveyor.js";
import type { Format } from "../format.js";

/** One indexed PNG for each frame. On a stream they follow each other. */
export const png: Format = {
  threaded: true,
  open: (clip, sink, { crew }) => conveyor("png", clip, crew, (file) => sink.write(file)),
};
