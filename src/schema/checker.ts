import type { Warn } from "../errors.js";

/** What an effect may use while its preset is checked. */
export interface Checker {
  readonly seamless: boolean;
  readonly warn: Warn;
  readText(path: string): string;
  /** Reports a problem at a key of `params`. */
  reject(key: string, message: string): void;
}
