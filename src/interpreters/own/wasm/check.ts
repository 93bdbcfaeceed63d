// Says whether an attached module is a WASI program that may be run. It compiles nothing, so the bot may call it.
import { quote } from "../../kit/text.js";
import { Kind, Value } from "./format.js";
import { measureModule } from "./measure.js";
import type { Import, Outline } from "./outline.js";
import { BadModule } from "./reader.js";

const WASI_MODULE = "wasi_snapshot_preview1";
const HOW_TO_BUILD = "Build it for WASI preview 1, such as with `--target=wasm32-wasip1`.";

/** The calls of WASI preview 1, by their parameters: `i` has 32 bits and `I` has 64. */
const CALLS_BY_PARAMETERS: Readonly<Record<string, string>> = {
  "": "sched_yield",
  i: "fd_close fd_datasync fd_sync proc_exit proc_raise",
  ii: `args_get args_sizes_get clock_res_get environ_get environ_sizes_get fd_fdstat_get fd_fdstat_set_flags
    fd_filestat_get fd_prestat_get fd_renumber fd_tell random_get sock_shutdown`,
  iI: "fd_filestat_set_size",
  iii: "fd_prestat_dir_name path_create_directory path_remove_directory path_unlink_file sock_accept",
  iIi: "clock_time_get",
  iII: "fd_allocate fd_fdstat_set_rights",
  iiii: "fd_read fd_write poll_oneoff",
  iIii: "fd_seek",
  iIIi: "fd_advise fd_filestat_set_times",
  iiiii: "path_filestat_get path_symlink sock_send",
  iiiIi: "fd_pread fd_pwrite fd_readdir",
  iiiiii: "path_readlink path_rename sock_recv",
  iiiiiii: "path_link",
  iiiiIIi: "path_filestat_set_times",
  iiiiiIIii: "path_open",
};

/** Each call returns an error number, except the one that does not return. */
export const CALL_SIGNATURES: ReadonlyMap<string, string> = new Map(
  Object.entries(CALLS_BY_PARAMETERS).flatMap(([parameters, names]) =>
    names.split(/\s+/).map((name) => [name, `${parameters}:${name === "proc_exit" ? "" : "i"}`]),
  ),
);

/** Gives the reason why a module is refused, as a sentence, or `undefined` if it may be run. */
export function checkModule(bytes: Uint8Array): string | undefined {
  try {
    const module = measureModule(bytes);
    return refuseImports(module.imports) ?? refuseEntry(module);
  } catch (error) {
    if (error instanceof BadModule) return error.message;
    throw error;
  }
}

function spell(values: readonly Value[]): string {
  return values.map((value) => (value === Value.I32 ? "i" : value === Value.I64 ? "I" : "?")).join("");
}

function refuseImports(imports: readonly Import[]): string | undefined {
  const [unknown, ...others] = imports.filter(
    ({ module, name }) => module !== WASI_MODULE || !CALL_SIGNATURES.has(name),
  );
  if (unknown !== undefined) {
    const named = quote(`${unknown.module}.${unknown.name}`);
    const more = others.length === 0 ? "" : ` and ${others.length} more`;
    return `This WebAssembly module imports ${named}${more}, which WASI does not have. ${HOW_TO_BUILD}`;
  }
  const mistyped = imports.find(
    ({ name, type }) => CALL_SIGNATURES.get(name) !== `${spell(type.parameters)}:${spell(type.results)}`,
  );
  return (
    mistyped && `This WebAssembly module imports ${quote(mistyped.name)} with the wrong type. ${HOW_TO_BUILD}`
  );
}

function refuseEntry({ exports, functions }: Outline): string | undefined {
  const start = exports.find(({ name, kind }) => name === "_start" && kind === Kind.Function);
  if (start !== undefined && functions[start.index]?.parameters.length === 0) return undefined;
  return `This WebAssembly module exports no \`_start\` function, so it is no program with a \`main\`. ${HOW_TO_BUILD}`;
}
