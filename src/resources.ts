import type { Probe } from "./monitoring/probe.js";

export interface Resource {
  close(): Promise<void>;
}

/** Collects what a process has opened, so that all of it is closed in reverse order, however far start-up got. */
export class Resources {
  private readonly open: Resource[] = [];

  add<Opened extends Resource>(resource: Opened): Opened {
    this.open.push(resource);
    return resource;
  }

  async closeAll(onError: (error: unknown) => void): Promise<void> {
    for (let resource = this.open.pop(); resource !== undefined; resource = this.open.pop()) {
      await resource.close().catch(onError);
    }
  }
}

/** What a process reports once it has started. */
export interface Started {
  /** This text is shown to the person who started the process. */
  readonly announcement: string;
  /** This promise rejects if the process cannot go on. */
  readonly failure?: Promise<never>;
  readonly probe?: Probe;
}
