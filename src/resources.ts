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
