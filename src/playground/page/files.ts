import type { PageFile } from "../action-schema.js";
import { MAX_UPLOAD_BYTES } from "../protocol.js";
import type { PageState } from "./state.js";

/** If any file is too large or cannot be read, this shows the problem and returns `undefined`. */
export async function readFiles(
  state: PageState,
  given: ArrayLike<File> | null | undefined,
): Promise<PageFile[] | undefined> {
  const results = await Promise.all(Array.from(given ?? [], read));
  const problem = results.find((result) => typeof result === "string");
  state.update({ problem });
  return problem === undefined ? results.filter((result) => typeof result !== "string") : undefined;
}

function read(file: File): Promise<PageFile | string> | string {
  const { name, size } = file;
  if (size > MAX_UPLOAD_BYTES) return `${name}: Discord allows ${MAX_UPLOAD_BYTES / 2 ** 20} MiB in a file.`;
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.addEventListener("load", () =>
      resolve({ name, base64: String(reader.result).split("base64,")[1] ?? "" }),
    );
    reader.addEventListener("error", () => resolve(`${name} cannot be read.`));
    reader.readAsDataURL(file);
  });
}
