import { displayPath } from "../files/paths.js";

/** The one line with which every command says that a photo stands for its sidecar. */
export function usingSidecar(photo: string, sidecar: string): string {
  return `${photo}: using its saved preset, ${displayPath(sidecar)}`;
}
