/** A decimal number as typed, or undefined. Unlike `Number`, it refuses "", "0x10" and "Infinity". */
export function parseDecimal(text: string): number | undefined {
  const plain = text.trim().replace("\u2212", "-");
  if (plain.length > 64 || !/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(plain)) return undefined;
  return Number.isFinite(Number(plain)) ? Number(plain) : undefined;
}

/** Why text that looks like a number is not read as one, to follow a message; otherwise nothing. */
export function numberHint(text: string): string {
  return /^[+-]?\d[\d.]{0,30},\d[\d,.]{0,30}$/.test(text.trim())
    ? " (a decimal comma is ambiguous: write a decimal point, and no thousands separator)"
    : "";
}

const BYTE_UNITS: Readonly<Record<string, number>> = {
  "": 1,
  k: 1e3,
  m: 1e6,
  g: 1e9,
  ki: 1024,
  mi: 1024 * 1024,
  gi: 1024 * 1024 * 1024,
};

/** "2MB" is 2,000,000 and "2MiB" is 2,097,152. */
export function parseBytes(text: string): number | undefined {
  const match = /^(\d{1,15}(?:\.\d{0,9})?|\.\d{1,9}) ?([kmg]i?)?b?$/i.exec(text.trim());
  return match ? Math.round(Number(match[1]) * BYTE_UNITS[match[2]?.toLowerCase() ?? ""]) : undefined;
}

export function formatBytes(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 999_950 ? `${(bytes / 1e3).toFixed(1)} KB` : `${(bytes / 1e6).toFixed(2)} MB`;
}

/** With thousands separators and at most two decimals, whatever the locale. */
export function formatNumber(value: number): string {
  return String(Math.round(value * 100) / 100).replace(/\B(?=(\d{3})+(?!\d))/g, ",");
}

/** "1 frame", "2 frames". */
export function plural(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}
