/** What a file is by its extension, as the flag that takes it. */
export function mediaKindOf(path: string): "image" | "video" | undefined {
  if (/\.(a?png|jpe?g|jfif|gif|webp|avif|hei[cf]|tiff?|bmp|svgz?)$/i.test(path)) return "image";
  return /\.(mp4|m4v|mov|webm|mkv|avi|mpe?g|m2?ts|ts|vob|3gp|ogv|flv|wmv)$/i.test(path) ? "video" : undefined;
}

/** Pictures that are taken only where a picture is asked for, and never for a photo. */
export function isGameArt(path: string): boolean {
  return /\.(pcx|tga|wad(#.*)?)$/is.test(path);
}
