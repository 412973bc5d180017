// Recognises a camera's raw file. Most are TIFFs whose first picture is a thumbnail, which a TIFF decoder would return.

import { InputError } from "../errors.js";

/** Canon's CR2 and CR3, Olympus, Panasonic and Fujifilm. */
const OWN_SIGNATURES = /^(?:II\*\0....CR|....ftypcrx |IIR[OS]|MMOR|IIU\0|FUJIFILMCCD-RAW)/s;
const TIFF = /^(?:II\*\0|MM\0\*)/;
const EXTENSIONS = /\.(dng|nef|nrw|cr2|arw|srf|sr2|pef|srw|3fr|iiq|erf)$/i;

const TAGS = { subfileType: 254, subDirectories: 330, dngVersion: 50_706 };
const REDUCED_RESOLUTION = 1;

/** Whether a TIFF's first directory says that it is a DNG, or that it is a thumbnail with the real data below it. */
function hasRawTags(bytes: Buffer): boolean {
  const read = (at: number, size: number) =>
    at + size > bytes.length ? 0 : bytes[0] === 0x49 ? bytes.readUIntLE(at, size) : bytes.readUIntBE(at, size);
  const start = read(4, 4);
  const entries = Array.from({ length: read(start, 2) }, (_, index) => start + 2 + 12 * index);
  const values = new Map(entries.map((at) => [read(at, 2), read(at + 8, 4)]));
  const isThumbnail = values.get(TAGS.subfileType) === REDUCED_RESOLUTION;
  return values.has(TAGS.dngVersion) || (isThumbnail && values.has(TAGS.subDirectories));
}

export function refuseCameraRaw(bytes: Buffer, file: string): void {
  const head = bytes.toString("latin1", 0, 16);
  if (OWN_SIGNATURES.test(head) || (TIFF.test(head) && (EXTENSIONS.test(file) || hasRawTags(bytes))))
    throw new InputError(
      file,
      "this is a camera's raw file, which cannot be read; develop it, and export it as JPEG or PNG",
    );
}
