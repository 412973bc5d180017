import { middleOfRiver, RIVER_WIDTH } from "../../pictures/builtin/river-course.js";

/** A line beside the middle of the built-in river, in normalised coordinates of the picture. */
function alongRiver(aside: number, points: number): number[][] {
  return Array.from({ length: points }, (_, index) => {
    const x = index / (points - 1);
    return [x, middleOfRiver(RIVER_WIDTH * x) + aside].map((share) => Math.round(share * 100) / 100);
  });
}

export const RIVER_EXAMPLE = {
  arrows: [alongRiver(0, 11)],
  mask: { water: [alongRiver(-0.14, 11), alongRiver(0.14, 11)], land: [alongRiver(-0.27, 11), alongRiver(0.27, 11)] },
};
