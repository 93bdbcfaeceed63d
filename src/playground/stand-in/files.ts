import { extname } from "node:path";
import { Hono } from "hono";
import { getMimeType } from "hono/utils/mime";
import { isImage } from "./attachments.js";
import { nextId } from "./ids.js";
import type { Attachment } from "./model.js";

export function createFile(name: string, data: string | Uint8Array): Attachment {
  const bytes = Buffer.from(data);
  return { id: nextId(), name, sizeBytes: bytes.length, base64: bytes.toString("base64") };
}

/** Applies Discord's `file_types` filter, which looks only at the file's name. */
export function hasFileType({ name }: Attachment, fileTypes: readonly string[] = []): boolean {
  const own = [extname(name).toLowerCase(), getMimeType(name)?.split("/")[0]];
  return fileTypes.length === 0 || fileTypes.some((type) => own.includes(type.toLowerCase()));
}

/** Stands in for Discord's file servers. A file is served for as long as its message has it. */
export class Files {
  /** The origin is set once the stand-in listens. */
  origin = "";
  private readonly byId = new Map<string, Attachment>();
  private readonly downloadedIds = new Set<string>();

  add(files: readonly Attachment[]): void {
    for (const file of files) this.byId.set(file.id, file);
  }

  remove(files: readonly Attachment[]): void {
    for (const { id } of files) this.byId.delete(id);
  }

  wasDownloaded({ id }: Attachment): boolean {
    return this.downloadedIds.has(id);
  }

  routes(): Hono {
    return new Hono().get("/attachments/:id/:name", (context) => {
      const file = this.byId.get(context.req.param("id"));
      if (file === undefined) return context.text("This content is no longer available.", 404);
      this.downloadedIds.add(file.id);
      // A file shares the page's origin, so a browser must never take it for a page.
      return context.body(Buffer.from(file.base64, "base64"), 200, {
        "Content-Type":
          (isImage(file.name) && getMimeType(file.name.toLowerCase())) || "text/plain; charset=utf-8",
        "Content-Length": String(file.sizeBytes),
        "X-Content-Type-Options": "nosniff",
      });
    });
  }
}
