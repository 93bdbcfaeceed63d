// A few bytes can declare something that takes gigabytes to compile or to start. Unless its comment gives another
// reason, each count here is several times what CPython needs, which is far larger than any attached interpreter.

export const MAX_TYPES = 2000;
export const MAX_PARAMETERS = 100;
export const MAX_RESULTS = 16;
export const MAX_IMPORTS = 200;
export const MAX_FUNCTIONS = 50_000;
export const MAX_GLOBALS = 1000;
export const MAX_EXPORTS = 20_000;
export const MAX_TABLES = 4;
/** A table may not grow past this either. Its slots lie outside the memory that a run is charged for. */
export const MAX_TABLE_SLOTS = 50_000;
export const MAX_ELEMENT_SEGMENTS = 100;
/** Go's linker splits its data into as many as this. */
export const MAX_DATA_SEGMENTS = 100_000;
/** Sections beyond the thirteen standard ones hold only notes for debuggers and linkers. */
export const MAX_SECTIONS = 100;

export const PAGE_BYTES: number = 2 ** 16;
/** No setting gives a run more memory than this. */
export const MAX_FIRST_MEMORY_MIB = 256;

/** A function is compiled at its first call, which nothing can interrupt. CPython's main loop just fits. */
export const MAX_FUNCTION_BYTES: number = 128 * 2 ** 10;
/** Without optimisation, clang gives each intermediate value a local of its own. */
export const MAX_LOCALS = 5000;
export const MAX_LOCALS_IN_ALL = 2_000_000;
/** A `switch` nests one block for each case, and Go nests one for each call in a function. */
export const MAX_NESTING = 4000;
/** Wherever paths part or meet, the compiler copies its record of every local and every waiting operand. */
export const MAX_BRANCH_VALUES = 2_000_000;
export const MAX_BRANCH_VALUES_IN_ALL = 20_000_000;
/** Should V8 ever optimise a module, its memory grows with a function's loops times its size, and times its locals. */
export const MAX_LOOPS = 400;
export const MAX_LOOP_VALUES = 100_000;

/**
 * Calls may nest until their frames would fill this much. A frame's size is reckoned from the function's code, so
 * the depth is the same on every machine, and whichever of its compilers V8 has used.
 */
export const MAX_STACK_BYTES: number = 16 * 2 ** 20;
/** A thread that runs a metered module needs this much real stack, so that the reckoned stack fills first. */
export const THREAD_STACK_MB = 64;
