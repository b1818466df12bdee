// The pieces from which the case schema and each equation's part of it are built.
import * as z from 'zod';
import { suggest } from '../errors.ts';

/** An object with these keys and no others; a stray key gets a suggestion. */
export function keyed<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `unknown key "${issue.keys[0]}". ${suggest(issue.keys[0], Object.keys(shape))}`
        : undefined,
  }) as z.ZodObject<Shape, z.core.$strict>;
}

/** A number, or a formula of constants. */
export const numeric = z.union([z.number(), z.string()], {
  error: 'expected a number or a formula in quotes.',
});
export type Numeric = z.infer<typeof numeric>;

/** Something that may vary from place to place or in time. */
export const quantity = numeric;
export type Quantity = z.infer<typeof quantity>;

export function pairOf<Item extends z.ZodType>(item: Item): z.ZodTuple<[Item, Item], null> {
  return z.tuple([item, item], { error: 'expected a list of two: [x, y].' });
}

/** A vector that may vary from place to place or in time. */
export const vectorQuantity = pairOf(quantity);
export type VectorQuantity = z.infer<typeof vectorQuantity>;
