import { RESTJSONErrorCodes } from "discord-api-types/v10";
import type { ContentfulStatusCode } from "hono/utils/http-status";

/** The stand-in refuses a request with the status and the code that Discord would give. */
export class ApiError extends Error {
  constructor(
    readonly status: ContentfulStatusCode,
    readonly code: RESTJSONErrorCodes,
    readonly errors?: object,
    /** This repeats the sentence inside `errors`, for the page to show. */
    readonly reason?: string,
  ) {
    super(RESTJSONErrorCodes[code].replace(/\B[A-Z]/g, " $&"));
  }
}

/** Discord nests the reason under the path of the field. */
export function invalidField(path: readonly PropertyKey[], code: string, message: string): ApiError {
  const errors = path.reduceRight<object>((inner, key) => ({ [key]: inner }), {
    _errors: [{ code, message }],
  });
  return new ApiError(400, RESTJSONErrorCodes.InvalidFormBodyOrContentType, errors, message);
}
