// Turns bytes into text, however an editor saved them. The rest of this folder reads and writes colours, numbers and
// names as people spell them.

import { InputError, type Warn } from "../errors.js";

/** Bytes 0x80 to 0x9F of Windows-1252. Some Node releases decode that label as Latin-1, so it is done here. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const BINARY = "not readable as text: it holds binary data";

function decodeUtf32(bytes: Buffer, littleEndian: boolean): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 4) {
    text += String.fromCodePoint(littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at));
  }
  return text;
}

/** Text starts with a byte-order mark or an ASCII character, so its first bytes tell the wide encodings apart. */
function decodeWide(bytes: Buffer): string | undefined {
  const [a, b, c, d] = bytes;
  const little = (a === 0xff && b === 0xfe) || (a !== 0 && b === 0);
  const big = (a === 0xfe && b === 0xff) || a === 0;
  if (little && c === 0 && d === 0) return decodeUtf32(bytes, true);
  if (a === 0 && b === 0) return decodeUtf32(bytes, false);
  if (little) return new TextDecoder("utf-16le", { fatal: true }).decode(bytes);
  return big ? Buffer.from(bytes).swap16().toString("utf16le") : undefined;
}

function decodeNarrow(bytes: Buffer, file: string, warn: Warn): string {
  const text = bytes.toString("utf8");
  if (!text.includes("\ufffd") || Buffer.from(text).equals(bytes)) return text;
  // No text has control codes below the tab, and advice about its encoding would only mislead.
  if (bytes.some((byte) => byte < 9)) throw new InputError(file, BINARY);
  // Legacy text is almost never valid UTF-8 by chance, so where some is, reading it all as legacy would garble that part.
  if (/[\x80-\ufffc]/.test(text)) {
    const line = text.slice(0, text.indexOf("\ufffd")).split("\n").length;
    throw new InputError(file, "a byte here is not UTF-8, though others in the file are; retype it and save as UTF-8", {
      line,
    });
  }
  warn(`${file} is not UTF-8, so it was read as Windows-1252; if it is in another code page, save it as UTF-8`);
  return bytes.toString("latin1").replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
}

/** Any text file, however it was saved, with `\n` between lines and no byte-order mark. */
export function decodeText(bytes: Buffer, file: string, warn: Warn): string {
  let text: string;
  try {
    text = decodeWide(bytes) ?? decodeNarrow(bytes, file, warn);
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    throw new InputError(file, "not readable as text: it is cut short or binary", { cause });
  }
  // DOS editors end a file with Ctrl-Z.
  if (text.endsWith("\x1a")) text = text.slice(0, -1);
  if (text.includes("\0")) throw new InputError(file, BINARY);
  return text.replace(/^\ufeff+/, "").replace(/\r\r\n|\r\n?/g, "\n");
}
