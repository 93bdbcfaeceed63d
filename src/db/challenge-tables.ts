export type ChallengeTables = Record<never, never>;
