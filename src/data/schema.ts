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

export function pairOf<Item extends z.ZodType>(item: Item): z.ZodTuple<[Item, Item], null> {
  return z.tuple([item, item], { error: 'expected a list of two: [x, y].' });
}

export const point = pairOf(numeric);

const choice = z
  .record(z.string(), z.union([z.string(), z.number(), z.array(z.union([z.string(), z.number()]))]))
  .optional()
  .describe('Takes only the shapes whose attributes have these values.');

/** Shapes in GeoJSON, a shapefile or CSV. */
export const shapeFile = keyed({
  file: z.string().describe('Its name may hold a *.'),
  where: choice,
}).meta({ id: 'shapes' });
export type ShapeSource = z.infer<typeof shapeFile>;

/** A line or a polygon by its points, or any number of them in files. */
export const shapes = z.union([z.array(point), shapeFile], {
  error: 'expected a list of points, [[x, y], …], or shapes such as { "file": "roads.geojson" }.',
});
export type Shapes = z.infer<typeof shapes>;

/** Data that stands in place of a formula. */
export const dataSource = keyed({
  file: z
    .string()
    .optional()
    .describe("A mesh, table, grid, GeoTIFF, PVD index or shapes. Without it, the case's own mesh."),
  array: z.string().optional().describe('The name of a node or cell array.'),
  component: z
    .union([z.enum(['x', 'y', 'z']), z.int().min(0)], { error: 'expected "x", "y", "z" or a number from 0.' })
    .optional(),
  on: z.enum(['nodes', 'cells']).optional().describe('For a name that both a node and a cell array have.'),
  frame: z.int().optional().describe('One frame of a series, from 0. The last is -1.'),
  column: z.string().optional().describe('The name of a column of a CSV file.'),
  band: z.int().min(1).optional().describe('The band of a GeoTIFF, from 1.'),
  fill: z
    .union([z.number(), z.literal('nearest')], { error: 'expected a number, or "nearest".' })
    .optional()
    .describe('The value where the file has none.'),
  missing: z
    .union([z.number(), z.array(z.number())])
    .optional()
    .describe('The numbers that mark a missing value.'),
  extend: z.enum(['hold', 'repeat']).optional().describe('What a series does outside its own times.'),
  dayFirst: z.boolean().optional().describe('Whether 01/02/2024 is the first of February.'),
  zone: z.string().optional().describe('The time zone of dates that give none, such as "+10:00".'),
  polygon: z.array(point).optional().describe('The corners of a zone, in place of a file.'),
  inside: z.number().optional().describe('The value within the shapes; 1 by default.'),
  attribute: z.string().optional().describe('The attribute that gives each shape its value.'),
  values: z
    .record(z.string(), z.number())
    .optional()
    .describe("The number for each of the attribute's values."),
  where: choice,
  scale: z.number().optional().describe('What the values are multiplied by.'),
  offset: z.number().optional().describe('What is then added to them.'),
}).meta({ id: 'data' });
export type DataSource = z.infer<typeof dataSource>;

/** Something that may vary from place to place or in time. */
export const quantity = z.union([z.number(), z.string(), dataSource], {
  error: 'expected a number, a formula in quotes, or data such as { "file": "bed.asc" }.',
});
export type Quantity = z.infer<typeof quantity>;

/** A vector that may vary from place to place or in time. */
export const vectorQuantity = z.union([pairOf(quantity), dataSource], {
  error:
    'expected a list of two, [x, y], or a vector array such as { "file": "flow.vtu", "array": "velocity" }.',
});
export type VectorQuantity = z.infer<typeof vectorQuantity>;
