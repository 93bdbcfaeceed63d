// Facts about the one build of CPython that is pinned. It has no names in it, so they come from reading its code.

/** The build refuses any other file, since the numbers below would then be wrong. */
export const CPYTHON_SHA256 = "e5dc5a398b07b54ea8fdb503bf68fb583d533f10ec3f930963e02b9505f7a763";

/** The build writes these two into `dist/engines/`. */
export const MODULE_FILE = "python.wasm";
export const IMAGE_FILE = "python.image";

/** The build exports the module's only table and its only global under these names. */
export const TABLE_EXPORT = "table";
export const STACK_POINTER_EXPORT = "stack_pointer";

/** The number of `_PyEval_EvalFrameDefault`, which runs all bytecode. */
export const MAIN_LOOP = 3283;
/** Of the variables whose addresses the main loop passes on, `cframe` lies next to ones that every bytecode uses. */
export const CFRAME = { offset: 6776, bytes: 8 } as const;
/** The largest of the others is `entry_frame`. */
export const ENTRY_FRAME_BYTES = 48;

/**
 * `PyUnicode_FromFormat`, `PyErr_Format` and `_PyErr_Format`. Their last parameter points at their other arguments,
 * which the caller has stored in its frame and never loads again.
 */
export const VARIADIC_FUNCTIONS: readonly number[] = [2624, 3499, 3505];

/** C's first stack grows down towards address 0, and never gets near it. So the engine keeps its own words there. */
export const LANDMARKS_ADDRESS = 0;
export const STACK_LIMIT_ADDRESS = 512;
export const HANDOVER_ADDRESS = 1024;

/** The address of the pointer to the thread's state. */
export const THREAD_STATE_ADDRESS = 4_730_708;
/** The offsets of `PyThreadState.c_recursion_remaining`, `PyObject.ob_type` and `PyTypeObject.tp_call`. */
export const C_RECURSION_OFFSET = 24;
export const TYPE_OFFSET = 4;
export const CALL_OFFSET = 64;
