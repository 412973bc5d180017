import { type Advice, faultOf } from "../water/advice.js";

/** The same advice as on the command line, with the page's own tools as the remedy. */
export function inEditorsWords(advice: Advice): string {
  const remedy =
    advice.code === "no-arrows"
      ? "drag the way it goes with Flow"
      : "drag across the water with Water, and across any mistake with Land";
  return `${faultOf(advice)}; ${remedy}`;
}
