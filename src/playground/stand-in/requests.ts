import { RESTJSONErrorCodes } from "discord-api-types/v10";
import type { Context, MiddlewareHandler } from "hono";
import { ApiError } from "./api-error.js";
import type { Upload } from "./compose.js";
import { createFile } from "./files.js";
import { MAX_ATTACHMENTS, MAX_FILE_BYTES, parseJson } from "./schemas.js";

/** `readBody` leaves these parts of a request's body for the routes to read. */
export interface WithBody {
  readonly Variables: { json: unknown; uploads: readonly Upload[] };
}

export interface LoggedRequest {
  readonly atMs: number;
  readonly method: string;
  /** A path looks like `/api/v10/channels/1/messages`. */
  readonly path: string;
  readonly query: Readonly<Record<string, string>>;
  /** The body is the request's JSON, or the `payload_json` of a multipart request. */
  readonly body: unknown;
  readonly fileNames: readonly string[];
  readonly status: number;
  /** A refused request has Discord's code for the refusal. */
  readonly code: number | undefined;
}

export function pathOf({ req }: Context): string {
  return req.path.replaceAll("%40", "@");
}

export function tooLarge(): never {
  throw new ApiError(413, RESTJSONErrorCodes.RequestEntityTooLarge);
}

export function logRequests(log: (request: LoggedRequest) => void): MiddlewareHandler<WithBody> {
  return async (context, next) => {
    const atMs = Date.now();
    await next();
    const { req, res, error } = context;
    const { json: body, uploads = [] } = context.var;
    const code = error instanceof ApiError ? error.code : undefined;
    const fileNames = uploads.map(({ name }) => name);
    log({
      atMs,
      method: req.method,
      path: pathOf(context),
      query: req.query(),
      body,
      fileNames,
      status: res.status,
      code,
    });
  };
}

export const readBody: MiddlewareHandler<WithBody> = async (context, next) => {
  const { req } = context;
  if (req.header("content-type")?.startsWith("multipart/")) {
    const form = await req.formData();
    context.set("json", requireJson(String(form.get("payload_json") ?? "{}")));
    context.set("uploads", await uploadsIn(form));
  } else {
    const text = req.method === "GET" ? "" : await req.text();
    context.set("json", text === "" ? undefined : requireJson(text));
    context.set("uploads", []);
  }
  await next();
};

function uploadsIn(form: FormData): Promise<Upload[]> {
  const files = [...form].flatMap(([key, file]) => (typeof file === "string" ? [] : { key, file }));
  if (files.length > MAX_ATTACHMENTS)
    throw new ApiError(400, RESTJSONErrorCodes.MaximumNumberOfAttachmentsInAMessageReached);
  if (files.some(({ file }) => file.size > MAX_FILE_BYTES)) tooLarge();
  return Promise.all(
    files.map(async ({ key, file }) => ({
      ...createFile(file.name, new Uint8Array(await file.arrayBuffer())),
      slot: /^files\[(\d+)\]$/.exec(key)?.[1],
    })),
  );
}

function requireJson(text: string): unknown {
  const json = parseJson(text);
  if (json === undefined) throw new ApiError(400, RESTJSONErrorCodes.RequestBodyContainsInvalidJSON);
  return json;
}
