/** What the host's work costs in steps. Each of these steps takes about as long as one of the guest's own. */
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
