export type DebugTables = Record<never, never>;
