// Warnings whose remedy depends on where the user is. Each is a code with its data, and is put into words last, so that
// the editor can name its own tools where the command line names keys and commands.

export type Advice =
  /** A mask's method found no water in the picture, or is unsure of what it found. */
  | { readonly code: "no-water" | "unsure"; readonly picture: string; readonly couldUseModel: boolean }
  /** A photo's loop changes so little that it will look like a still. */
  | { readonly code: "hardly-moves"; readonly picture: string }
  /** `flow` has water, but nothing tells it which way to go. */
  | { readonly code: "no-arrows" };

/** What is wrong, without the remedy. */
export function faultOf(advice: Advice): string {
  switch (advice.code) {
    case "no-water":
      return `no water was found in ${advice.picture}, so nothing moves`;
    case "unsure":
      return `it is not certain where the water is in ${advice.picture}`;
    case "hardly-moves":
      return `hardly anything will be seen to move in ${advice.picture}`;
    case "no-arrows":
      return "flow has no arrows, so the water runs straight down";
  }
}

const TRY_THE_MODEL =
  'a pretrained model finds water far better: run `water-fx model`, and state "mask": { "method": "model" }. Or ';
const MARK_THE_WATER =
  'mark it with `water-fx edit`, or give a stroke across it, such as "mask": { "water": [[[0.2, 0.8], [0.8, 0.8]]] } in shares of the picture';

export function forCommandLine(advice: Advice): string {
  if (advice.code === "no-arrows") return `${faultOf(advice)}; draw them with \`water-fx edit\`, or state \`arrows\``;
  if (advice.code === "hardly-moves")
    return `${faultOf(advice)}; mark more water or make it livelier with \`water-fx edit\`, or crop closer`;
  return `${faultOf(advice)}; ${advice.couldUseModel ? TRY_THE_MODEL : ""}${MARK_THE_WATER}`;
}
