import { z } from "zod";

export const text = (maxLength: number): z.ZodString => z.string().max(maxLength);

export const count = (min: number, max: number): z.ZodOptional<z.ZodInt> =>
  z.int().min(min).max(max).optional();

export const flag = z.boolean().optional();

export const fileTypes = z
  .array(z.string().regex(/^(image|video|audio|\.\S+)$/))
  .max(10)
  .optional();

export function areDistinct(values: readonly unknown[]): boolean {
  return new Set(values).size === values.length;
}
