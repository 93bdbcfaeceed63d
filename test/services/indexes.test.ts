import { expect, test } from "vitest";
import { forgetServer, forgetUser } from "../../src/all-features/forget.js";
import { createLog } from "../../src/log.js";
import { readLimits } from "../../src/settings/limits.js";
import { startSweeping } from "../../src/sweeper.js";
import { openTables } from "../support/database.js";
import { holdingJobs } from "../support/jobs.js";
import { query, startPostgres } from "../support/postgres.js";

/** Removals last a moment, and there is a membership for each server, which is forgotten once. */
const SMALL_TABLES = ["removals", "memberships", "rate_windows"];

const postgres = await startPostgres();
const tables = await openTables(postgres.url);

async function statementsOf(action) {
  const statements = [];
  const plugin = {
    transformQuery({ node, queryId }) {
      statements.push(tables.getExecutor().compileQuery(node, queryId));
      return node;
    },
    transformResult: async ({ result }) => result,
  };
  await action(tables.withPlugin(plugin));
  return statements;
}

/** Finds the steps of a plan that read a table from end to end, with or without an index. */
function wholeScansIn(step, partialIndexes) {
  const [table, index] = [step["Relation Name"], step["Index Name"]];
  const isWhole =
    step["Node Type"] === "Seq Scan" || (index && !partialIndexes.includes(index) && !step["Index Cond"]);
  const own = isWhole && !SMALL_TABLES.includes(table) ? [table ?? index] : [];
  return [...own, ...(step.Plans ?? []).flatMap((part) => wholeScansIn(part, partialIndexes))];
}

const sweepOnce = (db) =>
  startSweeping({ ...holdingJobs(db, readLimits({})).context, log: createLog("test", "warn") }).close();

test.each([
  ["the sweep", sweepOnce],
  ["forgetting a person", (db) => forgetUser(db, "1")],
  ["forgetting a server", (db) => forgetServer(db, "1")],
])("%s has an index for every table that grows", async (_name, action) => {
  const statements = await statementsOf(action);
  expect(statements.length).toBeGreaterThan(5);
  // On empty tables any plan is cheap, so the planner is told to use indexes wherever it can.
  const options = ["seqscan", "mergejoin", "hashjoin"].map((method) => `-c enable_${method}=off`);
  const url = `${postgres.url}&options=${encodeURIComponent(options.join(" "))}`;
  const partial = await query(
    url,
    "select indexrelid::regclass::text as name from pg_index where indpred is not null",
  );
  const names = partial.map(({ name }) => name);
  for (const { sql, parameters } of statements) {
    const [row] = await query(url, `explain (format json) ${sql}`, parameters);
    expect.soft(wholeScansIn(row["QUERY PLAN"][0].Plan, names), sql).toEqual([]);
  }
});
