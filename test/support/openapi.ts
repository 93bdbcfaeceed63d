import { readFileSync } from "node:fs";
import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";

const API_PREFIX = "/api/v10";
const SHOWN_ERRORS = 5;

/** Discord's documentation and its OpenAPI file disagree on these two, and the file says the documentation wins. */
function asTheFileTypesIt(key, value) {
  if (key === "default_member_permissions" && typeof value === "string") return Number(value);
  if (key === "attachments" && Array.isArray(value))
    return value.map((file) => ({ ...file, id: String(file.id) }));
  return value;
}

/** Reads an OpenAPI 3.1 file, and returns a function that says what is wrong with a logged request, if anything. */
export function openApiChecker(file) {
  const { paths, components } = JSON.parse(readFileSync(file, "utf8"));
  // Those two formats are Discord's own, and come with a pattern or a length.
  const ajv = new Ajv2020({
    strict: false,
    validateSchema: false,
    inlineRefs: false,
    formats: { snowflake: true, nonce: true },
  });
  addFormats(ajv);
  ajv.addSchema({ paths, components }, "api");
  const routes = Object.keys(paths).map((template) => ({
    template,
    pattern: new RegExp(
      `^${API_PREFIX}${template.replace(/\{\w+\}/g, (name) => (name.endsWith("_id}") ? "\\d+" : "[^/]+"))}$`,
    ),
  }));

  function problemWith({ method, path, query, body, fileNames, status }) {
    const verb = method.toLowerCase();
    const route = routes.find(({ template, pattern }) => pattern.test(path) && verb in paths[template]);
    if (route === undefined) return "there is no such route";
    const { parameters = [], requestBody } = paths[route.template][verb];
    const unknown = Object.keys(query).find((key) => !parameters.some(({ name }) => name === key));
    if (unknown !== undefined) return `it has no query parameter ${unknown}`;
    // A ban answers before the body is read.
    if (body === undefined) return requestBody?.required && status !== 429 ? "it needs a body" : undefined;
    if (requestBody === undefined) return "it takes no body";
    if (fileNames.length > 0 && !("multipart/form-data" in requestBody.content)) return "it takes no files";

    const pointer = encodeURIComponent(route.template.replaceAll("/", "~1"));
    const validate = ajv.getSchema(
      `api#/paths/${pointer}/${verb}/requestBody/content/application~1json/schema`,
    );
    if (validate(JSON.parse(JSON.stringify(body), asTheFileTypesIt))) return undefined;
    // Every branch of a union reports, and the deepest error is from the one that was meant.
    const deepest = validate.errors.toSorted((a, b) => b.instancePath.length - a.instancePath.length);
    return ajv.errorsText(deepest.slice(0, SHOWN_ERRORS), { dataVar: "body" });
  }

  return (request) => {
    const problem = problemWith(request);
    return problem && `${request.method} ${request.path}: ${problem}`;
  };
}
