/** The stack is probed this often, which is how far the result can be out. */
const STRIDE_BYTES = 2 ** 18;
/** No frame of an engine leaves this much of the stack at zero. */
const PROBE_WORDS = 2 ** 12;

/** A stack that an engine has laid out in its guest's memory. It grows down from its top. */
export interface Stack {
  readonly topAddress: number;
  readonly sizeBytes: number;
}

/** Estimates how much of a stack has never been used. The system has given that part no real memory. */
export function untouchedBytes(memory: ArrayBuffer, { topAddress, sizeBytes }: Stack): number {
  if (topAddress > memory.byteLength) return 0;
  for (let depth = STRIDE_BYTES; depth <= sizeBytes; depth += STRIDE_BYTES) {
    if (new Uint32Array(memory, topAddress - depth, PROBE_WORDS).every((word) => word === 0))
      return sizeBytes - depth;
  }
  return 0;
}
