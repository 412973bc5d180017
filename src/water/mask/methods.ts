import type { FoundWater, MaskMethod, SearchTools, WaterSearch } from "./method.js";

/** By the name that users type. Each loads on demand. */
const METHODS = {
  auto: () => import("./auto/index.js"),
  model: () => import("./model/index.js"),
  strokes: () => import("./strokes/index.js"),
  colours: () => import("./colours/index.js"),
};

export type MethodName = keyof typeof METHODS;

export const METHOD_NAMES = Object.keys(METHODS) as MethodName[];

export async function loadMethod(name: MethodName): Promise<MaskMethod> {
  return (await METHODS[name]()).method;
}

export type NamedSearch = WaterSearch & { readonly method: MethodName };

export async function searchWater(search: NamedSearch, tools: SearchTools): Promise<FoundWater> {
  return (await loadMethod(search.method)).search(search, tools);
}
