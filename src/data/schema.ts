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

/** Data that stands in place of a formula. */
export const dataSource = keyed({
  file: z
    .string()
    .optional()
    .describe("A mesh, CSV, ESRI grid or PVD file. Without it, the case's own mesh."),
  array: z.string().optional().describe('The name of a node or cell array.'),
  component: z
    .union([z.enum(['x', 'y', 'z']), z.int().min(0)], { error: 'expected "x", "y", "z" or a number from 0.' })
    .optional(),
  on: z.enum(['nodes', 'cells']).optional().describe('For a name that both a node and a cell array have.'),
  column: z.string().optional().describe('The name of a column of a CSV file.'),
  fill: z.number().optional().describe('The value where the file has none.'),
  extend: z.enum(['hold', 'repeat']).optional().describe('What a series does outside its own times.'),
}).meta({ id: 'data' });
export type DataSource = z.infer<typeof dataSource>;

/** Something that may vary from place to place or in time. */
export const quantity = z.union([z.number(), z.string(), dataSource], {
  error: 'expected a number, a formula in quotes, or data such as { "file": "bed.asc" }.',
});
export type Quantity = z.infer<typeof quantity>;

export function pairOf<Item extends z.ZodType>(item: Item): z.ZodTuple<[Item, Item], null> {
  return z.tuple([item, item], { error: 'expected a list of two: [x, y].' });
}

/** A vector that may vary from place to place or in time. */
export const vectorQuantity = z.union([pairOf(quantity), dataSource], {
  error:
    'expected a list of two, [x, y], or a vector array such as { "file": "flow.vtu", "array": "velocity" }.',
});
export type VectorQuantity = z.infer<typeof vectorQuantity>;
