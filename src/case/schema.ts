// The case file. One schema validates it, types it, and is published as JSON Schema.
import * as z from 'zod';
import { dataSource, keyed, numeric, pairOf, point, quantity, shapeFile, shapes } from '../data/schema.ts';
import type { Equation } from '../equations/equation.ts';
import { equations } from '../equations/registry.ts';
import { suggest } from '../errors.ts';

/** The versions of the case format, which differ only in their defaults. A case without one is version 1. */
const CASE_VERSIONS = [1, 2] as const;

const SHAPE_LIST = 'expected a list of lists of points, or shapes such as { "file": "houses/*.csv" }.';
const HOLE =
  'expected a list of points, a circle such as { "at": [0, 0], "radius": 1 }, or shapes such as { "file": "houses.csv" }.';
const shapeList = z.union([z.array(shapes), shapeFile], { error: SHAPE_LIST });
const circle = keyed({ at: point.describe('The centre.'), radius: numeric });
const holeList = z.union([z.array(z.union([...shapes.options, circle], { error: HOLE })), shapeFile], {
  error: SHAPE_LIST,
});
const named = <Value extends z.ZodType>(value: Value): z.ZodRecord<z.ZodString, Value> =>
  z.record(z.string(), value);

const probeFile = keyed({
  ...shapeFile.shape,
  name: z.string().optional().describe('The column or attribute that names each probe.'),
});

const meshSchema = keyed({
  file: z.string().optional().describe('A mesh file, relative to the case file.'),
  project: z
    .string()
    .optional()
    .describe('For a file in degrees: "utm", "utm:33n", "local", an EPSG code or a PROJ string.'),
  generate: z
    .enum(['diagonal', 'scottish', 'delaunay', 'rectangles'])
    .optional()
    .describe('The pattern with which to fill the box.'),
  n: z
    .union([numeric, pairOf(numeric)], { error: 'expected a number, or a list of two: [nx, ny].' })
    .optional()
    .describe('Segments on each side of the box.'),
  box: z
    .tuple([numeric, numeric, numeric, numeric], { error: 'expected [x0, y0, x1, y1].' })
    .optional()
    .describe('The corners [x0, y0, x1, y1]; the unit square by default.'),
  seed: numeric.optional().describe('Picks one of the Delaunay meshes.'),
  outline: shapes.optional().describe('The polygon to mesh.'),
  holes: holeList.optional().describe('Polygons and circles. Those that touch or overlap are merged.'),
  breaklines: shapeList.optional().describe('Lines that edges are to follow.'),
  size: quantity.optional().describe('The length of edges, as a formula in x and y, or by zone.'),
  sides: z
    .array(z.string())
    .optional()
    .describe('The name of the side that starts at each corner of the outline.'),
  holeNames: z
    .array(z.union([z.string(), z.array(z.string())]))
    .optional()
    .describe('The name of the boundary round each hole.'),
  boundaries: named(shapes)
    .optional()
    .describe('Names for stretches of the boundary, each by a line along it.'),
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
    .optional()
    .describe('The version of the case format, which sets some defaults.'),
  title: z.string().optional().describe('The heading of pictures and of the page.'),
  description: z.string().optional().describe('A sentence or two on what the case shows.'),
  constants: named(quantity).optional().describe('Names that formulas may use; each may use the others.'),
  sliders: named(
    z.tuple([numeric, numeric], { error: 'expected the least and the greatest value: [MIN, MAX].' }),
  )
    .optional()
    .describe('Constants that the page lets one change during a run, each with its range.'),
  crs: z.string().optional().describe('The coordinate system of the mesh, such as "EPSG:32756".'),
  mesh: z
    .union([z.string(), meshSchema], {
      error: 'expected a file name, or an object with "file", "generate" or "outline".',
    })
    .describe('A mesh file, or how to make a mesh.'),
  equation: equationSchema(equations).describe('The law to solve, by its "type", and its terms.'),
  initial: named(quantity).describe('The value of each field at t = 0, as a formula in x and y.'),
  boundaries: named(z.object({ type: z.string(), with: z.string().optional() }).catchall(quantity))
    .optional()
    .describe('By name; "*" covers the rest.'),
  method: z.string().optional().describe('The discretisation. "trislope list" gives those of each equation.'),
  solver: keyed({
    tolerance: numeric
      .optional()
      .describe("What a solve may leave, as a share of the flow's speed; 1e-6 by default."),
    iterations: numeric.optional().describe('The most that one linear solve may take; 1000 by default.'),
  })
    .optional()
    .describe('For the implicit methods: when their solves end.'),
  scheme: z.string().optional().describe('How values on edges are reconstructed.'),
  sampling: z
    .enum(['centroid', 'average'])
    .optional()
    .describe('How initial and exact values are put on cells.'),
  time: keyed({
    start: z.string().optional().describe('The date of t = 0, such as "2024-01-31 12:00 +10:00".'),
    end: numeric.describe('The time at which the run ends.'),
    cfl: numeric
      .optional()
      .describe('The Courant number: by default 0.9, or 1 for pressure-correction and 2 for projection.'),
    dt: numeric.optional().describe('A fixed step, in place of the automatic one.'),
    integrator: z
      .enum(['euler', 'ssp-rk2', 'ssp-rk3'])
      .optional()
      .describe('For all schemes but the swept ones.'),
    localSteps: z
      .boolean()
      .optional()
      .describe(
        'With a swept scheme: lets cells take steps of their own, where that saves at least 1.6 times. With true, any saving will do.',
      ),
  }).describe('How long to run, and in what steps.'),
  exact: named(quantity).optional().describe('The exact solution by field, to measure errors against.'),
  probes: z
    .union([named(point), probeFile], {
      error: 'expected places by name, { "gauge": [x, y] }, or { "file": "gauges.csv" }.',
    })
    .optional()
    .describe('Places at which the fields are recorded.'),
  sections: named(shapes)
    .optional()
    .describe('Lines through which the discharge is recorded. It is positive to their right.'),
  observations: named(
    z.union([z.number(), dataSource], {
      error: 'expected a number, or data such as { "file": "gauge.csv" }.',
    }),
  )
    .optional()
    .describe('Measurements: a series under "PROBE.FIELD", or a table of points under "FIELD".'),
  output: keyed({
    every: numeric.optional().describe('Simulated time between frames.'),
    checkpointEvery: numeric.optional().describe('Simulated time between checkpoints.'),
    probeEvery: numeric.optional().describe('Simulated time between rows of the probe and discharge series.'),
    raster: keyed({
      cell: numeric.describe('The size of a pixel.'),
      fields: z.array(z.string()).optional().describe('By default, the peak fields.'),
    })
      .optional()
      .describe('Writes fields as GeoTIFF when the run stops.'),
    ugrid: z.boolean().optional().describe('Writes the frames as one UGRID NetCDF file too.'),
  })
    .optional()
    .describe('What the command line writes, and how often.'),
  verify: keyed({ steps: numeric })
    .optional()
    .describe(
      'Lets "trislope verify" sample a long run in windows, after following this many steps unbroken.',
    ),
});

/** What a case file holds. */
export type Case = z.infer<typeof caseSchema>;
export type Circle = z.infer<typeof circle>;
export type MeshSpec = z.infer<typeof meshSchema>;
