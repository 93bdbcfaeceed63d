// These are given on the command line, so they also hold for a cluster that an earlier release made.

const CONNECTIONS = [
  "unix_socket_directories=",
  // The bot and each worker have two pools, and this is enough for the most workers that Tarpit will start.
  "max_connections=250",
];

/** Tarpit reads few rows at a time, and the system's own cache gives its memory back when others need it. */
const MEMORY = [
  "shared_buffers=16MB",
  "maintenance_work_mem=16MB",
  // The table of locks is set aside for every possible connection, and all connections share it.
  "max_locks_per_transaction=16",
  // Each of these would start processes that a database of this size has no work for.
  "io_method=sync",
  "io_max_concurrency=1",
  "max_logical_replication_workers=0",
  "max_parallel_workers_per_gather=0",
  "max_parallel_maintenance_workers=0",
  "autovacuum_max_workers=1",
  "jit=off",
];

const DISK = [
  // The write-ahead log comes in files of 16 MiB. A burst of writes can take it a file or two past its limit.
  "min_wal_size=32MB",
  "max_wal_size=48MB",
  // The room of a replaced snapshot is used again only after a vacuum, which by default can be a minute away.
  "autovacuum_naptime=15s",
];

/** The defaults would copy users' text into the log, or fill the log. */
const LOG = [
  "log_error_verbosity=terse",
  "log_min_error_statement=panic",
  "log_checkpoints=off",
  "checkpoint_warning=0",
];

/**
 * systemd empties /dev/shm of a user's files when that user logs out, and the server then refuses every new
 * connection. So the server keeps nothing there. The part that is set aside at the start needs no room on the disk.
 */
const SHARED_MEMORY =
  process.platform === "win32" ? [] : ["dynamic_shared_memory_type=mmap", "min_dynamic_shared_memory=4MB"];

export const SERVER_SETTINGS: readonly string[] = [
  ...CONNECTIONS,
  ...MEMORY,
  ...DISK,
  ...LOG,
  ...SHARED_MEMORY,
];
