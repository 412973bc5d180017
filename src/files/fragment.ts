// `pack.wad#lava1` names one texture of a WAD. No other kind of file has parts that a path can name.

export const isWad = (path: string) => /\.wad$/i.test(path);

/** The file that a path names, and the name after its `#`, if it has one. */
export function splitFragment(path: string): { readonly file: string; readonly name?: string } {
  const [, file = path, name] = /^(.*\.wad)#([^/\\]*)$/is.exec(path) ?? [];
  return { file, name };
}

/** What `replace` gives for a path's file, with the same name after it. */
export function withFile(path: string, replace: (file: string) => string | undefined): string | undefined {
  const { file, name } = splitFragment(path);
  const replaced = name === undefined ? undefined : replace(file);
  return replaced === undefined ? replace(path) : `${replaced}#${name}`;
}
