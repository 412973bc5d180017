import { BEACH_HORIZON, BEACH_WIDTH, waterlineAt } from "../../pictures/builtin/waterline.js";

/** The built-in beach's waterline, in normalised coordinates of the picture. */
function waterline(points: number): number[][] {
  return Array.from({ length: points }, (_, index) => {
    const x = index / (points - 1);
    return [x, waterlineAt(BEACH_WIDTH * x)].map((share) => Math.round(share * 1000) / 1000);
  });
}

export const BEACH_EXAMPLE = {
  horizon: BEACH_HORIZON,
  mask: [[0, BEACH_HORIZON], ...waterline(33), [1, BEACH_HORIZON]],
  shore: [waterline(5)],
};
