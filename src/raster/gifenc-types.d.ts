declare module "gifenc" {
  interface FrameOptions {
    palette?: readonly (readonly number[])[];
    /** Milliseconds. */
    delay?: number;
    /** -1 plays once, 0 for ever, n repeats n more times. */
    repeat?: number;
    colorDepth?: number;
    dispose?: number;
  }

  const gifenc: {
    GIFEncoder(): {
      writeFrame(indices: Uint8Array, width: number, height: number, options: FrameOptions): void;
      bytes(): Uint8Array;
    };
    quantize(rgba: Uint8Array, colours: number, options?: { format?: "rgb565" | "rgb444" }): number[][];
  };
  export default gifenc;
}
