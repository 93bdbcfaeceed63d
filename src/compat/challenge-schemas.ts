// Release 0.2.0 has these schemas as constants, which know only the built-in languages.
import type { z } from "zod";
import { definitionSchemaIn, languagesSchemaIn } from "../challenges/format/schema.js";
import type { Definition } from "../challenges/shapes.js";
import { BUILT_IN } from "../languages/vocabulary.js";

export const definitionSchema: z.ZodType<Definition> = definitionSchemaIn(BUILT_IN);
export const languagesSchema: z.ZodType<string[]> = languagesSchemaIn(BUILT_IN);
