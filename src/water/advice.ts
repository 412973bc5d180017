// What warnings advise on the command line. The editor's page says the same in terms of its own tools.

export const MARK_THE_WATER =
  'mark it with `water-fx edit`, or give a stroke across it, such as "mask": { "water": [[[0.2, 0.8], [0.8, 0.8]]] } in shares of the picture';
export const TRY_THE_MODEL =
  'a pretrained model finds water far better: run `water-fx model`, and state "mask": { "method": "model" }. Or ';
export const DRAW_ARROWS = "draw them with `water-fx edit`, or state `arrows`";

export function inEditorsWords(warning: string): string {
  return warning
    .replace(TRY_THE_MODEL, "")
    .replace(MARK_THE_WATER, "drag across the water with Water, and across any mistake with Land")
    .replace(DRAW_ARROWS, "drag the way it goes with Flow");
}
