/** An interpreter may trace every step to standard error, and only the end of that helps anyone. */
export const MAX_HELD_ERROR_BYTES: number = 2 ** 16;

/** The end of what an own language's interpreter has written to standard error since that was last collected. */
export class Errors {
  private chunks: Uint8Array[] = [];
  private heldBytes = 0;

  write(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.chunks.push(new Uint8Array(bytes.subarray(-MAX_HELD_ERROR_BYTES)));
    this.heldBytes += Math.min(bytes.length, MAX_HELD_ERROR_BYTES);
    if (this.heldBytes > 2 * MAX_HELD_ERROR_BYTES) this.write(this.collect());
  }

  collect(): Uint8Array {
    const bytes = new Uint8Array(this.heldBytes);
    let length = 0;
    for (const chunk of this.chunks) {
      bytes.set(chunk, length);
      length += chunk.length;
    }
    [this.chunks, this.heldBytes] = [[], 0];
    return bytes.subarray(-MAX_HELD_ERROR_BYTES);
  }
}
