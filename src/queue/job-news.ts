import pg from "pg";
import { KeyedMutex } from "../mutex.js";

/** The consumers' checks come at nearly the same moment, and share an answer that is younger than this. */
const SURVEY_LIFE_MS = 1000;

const SURVEY = `
  select queue,
    exists (select from job where queue = named.queue and state = 'active') as "hasActive",
    exists (select from job where queue = named.queue and state = 'waiting') as "hasWaiting"
  from unnest($1::text[]) as named (queue)`;

interface QueueState {
  readonly queue: string;
  readonly hasActive: boolean;
  readonly hasWaiting: boolean;
}

/** Adding a job notifies the channel that has its queue's name. */
interface Listener {
  readonly client: pg.PoolClient;
  readonly channels: Set<string>;
}

/** Tells a process's consumers what is in their queues in PostgreSQL, with one connection and few statements. */
export class JobNews {
  private readonly subscribers = new Set<{ readonly queue: string; onJob(): void }>();
  private readonly mutex = new KeyedMutex();
  private listener: Listener | undefined;
  private survey: { readonly atMs: number; readonly states: Promise<QueueState[]> } | undefined;

  constructor(private readonly pool: pg.Pool) {}

  /** Calls `onJob` for each new job, from the next `stateOf` on. Returns the function that ends the subscription. */
  subscribe(queue: string, onJob: () => void): () => void {
    const subscriber = { queue, onJob };
    this.subscribers.add(subscriber);
    this.survey = undefined;
    return () => {
      this.subscribers.delete(subscriber);
      if (this.subscribers.size === 0) this.stopListening();
    };
  }

  /** News is lost with a connection, so consumers also ask this regularly. That is when the connection is replaced. */
  async stateOf(queue: string): Promise<QueueState | undefined> {
    if (this.survey === undefined || performance.now() - this.survey.atMs > SURVEY_LIFE_MS)
      this.survey = { atMs: performance.now(), states: this.mutex.take("survey", () => this.takeSurvey()) };
    return (await this.survey.states).find((state) => state.queue === queue);
  }

  private async takeSurvey(): Promise<QueueState[]> {
    const queues = [...this.subscribers].map(({ queue }) => queue);
    const listener = this.listener ?? (await this.connect());
    for (const queue of queues.filter((name) => !listener?.channels.has(name))) {
      await listener?.client.query(`listen ${pg.escapeIdentifier(queue)}`).catch((error: unknown) => {
        // A connection that was lost before we had it sends no further event.
        this.stopListening();
        throw error;
      });
      listener?.channels.add(queue);
    }
    return (await this.pool.query<QueueState>(SURVEY, [queues])).rows;
  }

  private async connect(): Promise<Listener | undefined> {
    const client = await this.pool.connect();
    // The last consumer may have closed meanwhile.
    if (this.subscribers.size === 0) client.release();
    else {
      this.listener = { client, channels: new Set() };
      client.on("error", () => this.listener?.client === client && this.stopListening());
      client.on("notification", ({ channel }) => {
        for (const { queue, onJob } of this.subscribers) if (queue === channel) onJob();
      });
    }
    return this.listener;
  }

  private stopListening(): void {
    this.listener?.client.release(true);
    this.listener = undefined;
  }
}
