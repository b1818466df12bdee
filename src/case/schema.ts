// The case file. One schema validates it, types it, and is published as JSON Schema.
import * as z from 'zod';
import { keyed, numeric, pairOf, quantity } from '../data/schema.ts';
import type { Equation } from '../equations/equation.ts';
import { equations } from '../equations/registry.ts';
import { suggest } from '../errors.ts';

/** The versions of the case format, which differ only in their defaults. A case without one is version 1. */
const CASE_VERSIONS = [1, 2] as const;

const point = pairOf(numeric);
const named = <Value extends z.ZodType>(value: Value): z.ZodRecord<z.ZodString, Value> =>
  z.record(z.string(), value);

const meshSchema = keyed({
  file: z.string().optional().describe('A mesh file, relative to the case file.'),
  project: z
    .string()
    .optional()
    .describe('For a file in degrees: "utm", "utm:33n", "local" or a PROJ string.'),
  generate: z.enum(['diagonal', 'scottish', 'delaunay', 'rectangles']).optional(),
  n: z
    .union([numeric, pairOf(numeric)], { error: 'expected a number, or a list of two: [nx, ny].' })
    .optional()
    .describe('Segments on each side of the box.'),
  box: z.tuple([numeric, numeric, numeric, numeric], { error: 'expected [x0, y0, x1, y1].' }).optional(),
  seed: numeric.optional().describe('Picks one of the Delaunay meshes.'),
  outline: z.array(point).optional().describe('The corners of a polygon to mesh.'),
  holes: z.array(z.array(point)).optional(),
  size: numeric.optional().describe('The length of edges, as a formula in x and y.'),
  sides: z
    .array(z.string())
    .optional()
    .describe('The name of the side that starts at each corner of the outline.'),
  holeNames: z.array(z.union([z.string(), z.array(z.string())])).optional(),
  polygons: z
    .boolean()
    .optional()
    .describe('Keeps quadrilaterals, other convex cells and hanging nodes as they are.'),
  refine: numeric.optional().describe('How many times to halve every side.'),
});

/** One of these equations, told apart by its type. */
export function equationSchema<List extends readonly Pick<Equation, 'type' | 'schema'>[]>(
  known: List,
): z.ZodType<z.infer<List[number]['schema']>> {
  const types = known.map(({ type }) => type);
  const union = z.discriminatedUnion('type', known.map(({ schema }) => schema) as [z.ZodObject], {
    error: ({ code, input }) => {
      if (code !== 'invalid_union') return undefined;
      const { type } = input as { type?: unknown };
      const problem =
        type === undefined ? 'this key is missing.' : `there is no equation ${JSON.stringify(type)}.`;
      return `${problem} ${suggest(String(type ?? ''), types)}`;
    },
  });
  return union as unknown as z.ZodType<z.infer<List[number]['schema']>>;
}

export const caseSchema = keyed({
  $schema: z.string().optional(),
  version: z
    .literal(CASE_VERSIONS, {
      error: `this Trislope reads cases of version ${CASE_VERSIONS.join(' or ')}. Update it to read a newer one.`,
    })
    .optional(),
  title: z.string().optional(),
  description: z.string().optional(),
  constants: named(quantity).optional().describe('Names that formulas may use; each may use the others.'),
  mesh: z.union([z.string(), meshSchema], {
    error: 'expected a file name, or an object with "file", "generate" or "outline".',
  }),
  equation: equationSchema(equations),
  initial: named(quantity),
  boundaries: named(z.object({ type: z.string(), with: z.string().optional() }).catchall(quantity))
    .optional()
    .describe('By name; "*" covers the rest.'),
  scheme: z.string().optional(),
  sampling: z
    .enum(['centroid', 'average'])
    .optional()
    .describe('How initial and exact values are put on cells.'),
  time: keyed({
    end: numeric,
    cfl: numeric.optional().describe('The share of the longest safe step to take; 0.9 by default.'),
    dt: numeric.optional().describe('A fixed step, in place of the automatic one.'),
    integrator: z
      .enum(['euler', 'ssp-rk2', 'ssp-rk3'])
      .optional()
      .describe('For all schemes but the swept ones.'),
    localSteps: z
      .boolean()
      .optional()
      .describe(
        'With a swept scheme: lets cells take steps of their own, where that pays. It is true by default.',
      ),
  }),
  exact: named(quantity).optional(),
  probes: named(point).optional(),
  output: keyed({
    every: numeric.optional().describe('Simulated time between frames.'),
    checkpointEvery: numeric.optional(),
    probeEvery: numeric.optional().describe('Simulated time between rows of the probe and discharge series.'),
  }).optional(),
  verify: keyed({ steps: numeric })
    .optional()
    .describe(
      'Lets "trislope verify" sample a long run in windows, after following this many steps unbroken.',
    ),
});

/** What a case file holds. */
export type Case = z.infer<typeof caseSchema>;
export type MeshSpec = z.infer<typeof meshSchema>;
