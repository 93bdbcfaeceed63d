/** What the host's work costs in steps. A step of the guest's own takes a few nanoseconds, and so do these. */
export const Price = {
  Call: 200,
  /** A call that fails also unwinds. */
  Failure: 1000,
  /** Each part of a path, entry of a folder, buffer of a list or subscription of a poll. */
  Item: 100,
  PathByte: 4,
  CopiedByte: 1 / 4,
  RandomByte: 16,
} as const;
