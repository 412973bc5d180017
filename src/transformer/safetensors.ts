// The safetensors format: the length of a JSON header, that header, and then the numbers of each tensor.

export type Tensors = Readonly<Record<string, Float32Array>>;

interface Header {
  readonly dtype?: string;
  readonly data_offsets: readonly [start: number, end: number];
}

/** The 32-bit tensors of a file, by name. They are views of its memory. */
export function tensorsIn(file: ArrayBufferLike): Tensors {
  const start = 8 + Number(new DataView(file).getBigUint64(0, true));
  const headers: Record<string, Header> = JSON.parse(Buffer.from(file, 8, start - 8).toString());
  const floats = Object.entries(headers).filter(([, { dtype }]) => dtype === "F32");
  const view = ([from, to]: Header["data_offsets"]) => new Float32Array(file, start + from, (to - from) / 4);
  return Object.fromEntries(floats.map(([name, header]) => [name, view(header.data_offsets)]));
}
