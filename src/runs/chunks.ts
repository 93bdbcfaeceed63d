import type { Database } from "../db/schema.js";

/** Part of a run's input or output. Only the chunks that overlap it are fetched, however long the run. */
export async function readBytes(
  db: Database,
  table: "run_inputs" | "run_outputs",
  runId: string,
  startByte: number,
  endByte: number,
): Promise<Buffer> {
  if (startByte === endByte) return Buffer.alloc(0);
  const chunks = await db
    .selectFrom(table)
    .select("bytes")
    .where("run_id", "=", runId)
    .where("end_byte", ">", startByte)
    .where("end_byte", "<=", endByte)
    .orderBy("end_byte")
    .execute();
  return Buffer.concat(chunks.map(({ bytes }) => bytes)).subarray(startByte - endByte);
}
