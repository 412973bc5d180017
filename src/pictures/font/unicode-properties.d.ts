declare module "unicode-properties" {
  /** The name of a character's script, such as "Latin" or "Common". */
  export function getScript(codePoint: number): string;
}
