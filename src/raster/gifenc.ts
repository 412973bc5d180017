import * as exported from "gifenc";

/** Node finds this package's names under `default` alone. Bundlers find them at the top, beside another `default`. */
export const gifenc = ("quantize" in exported ? exported : exported.default) as typeof exported.default;
