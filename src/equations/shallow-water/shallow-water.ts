// ∂h/∂t + ∇·(h v) = sources − sinks
// ∂(h v)/∂t + ∇·(h v ⊗ v) + g h ∇(h + bed) = −g n² |v| v / h^(1/3) + wind + f h (vy, −vx)
// ∂(h c)/∂t + ∇·(h c v) = what sources bring − what sinks take
import * as z from 'zod';
import { keyed, numeric, quantity } from '../../data/schema.ts';
import { formatPoint, InputError } from '../../errors.ts';
import { call, constant, dependsOn } from '../../formula/algebra.ts';
import type { Expression } from '../../formula/expression.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { shader } from '../../shaders.ts';
import type { Context, Equation } from '../equation.ts';
import { bySite, type Input, sampler } from '../inputs.ts';
import { normalInputs } from '../normals.ts';
import { checkNames, zeroByDefault } from '../tracers.ts';
import { boundaryInputs } from './boundary-inputs.ts';
import { culvertSchema, defineCulverts } from './culverts.ts';
import { adjustFaces, restateStencil } from './faces.ts';
import { amountOf, waterFields } from './fields.ts';
import { edgeFlux } from './flux.ts';
import { friction } from './friction.ts';
import { ghosts } from './ghosts.ts';
import { Levees, leveeSchema, withLeveeSides } from './levees.ts';
import { frictionOverStep, ownSpeed, predictWater } from './predict.ts';
import { defineSources, isGreenAmpt, sourceKeys } from './sources.ts';
import { InitialSurface, roundingScales } from './surface.ts';
import { atCentroids, noteStepAtJoin, Terrain } from './terrain.ts';
import { C, clamp, H, LEVEL, VX, VY, type Water } from './values.ts';

const schema = keyed({
  type: z.literal('shallow-water'),
  gravity: numeric.optional().describe('9.81 by default.'),
  bed: quantity.optional().describe('The height of the bed, in x and y.'),
  manning: quantity.optional().describe("Manning's n, in x and y."),
  ...sourceKeys,
  levees: z.array(leveeSchema).optional().describe('Thin walls, which are weirs above their crests.'),
  culverts: z.array(culvertSchema).optional(),
  tracers: z.array(z.string()).optional().describe('The names of several tracers, in place of c.'),
  dryDepth: numeric
    .optional()
    .describe('Water no deeper than this stands still. By default it follows the scale of the case.'),
  wetDepth: numeric
    .optional()
    .describe('Results count ground as dry up to this depth; 0.01 by default, or less on a fine mesh.'),
});

const SPACE = { x: 'x', y: 'y' } as const;
const NOT_GIVEN = { default: Number.NaN };

/** The fields and boundary keys that are no tracer's. */
const OWN_NAMES = [
  ...'h level vx vy speed qx qy bed depth depthSpeed maxDepth maxSpeed maxLevel maxDepthSpeed'.split(' '),
  ...'arrival infiltrated dry discharge velocity at radius within'.split(' '),
];

function keysWith(tracers: readonly string[]): Pick<Equation, 'initial' | 'boundaries'> {
  return {
    initial: { h: NOT_GIVEN, level: NOT_GIVEN, ...zeroByDefault(['vx', 'vy', ...tracers]) },
    boundaries: {
      open: ['h', 'level', 'vx', 'vy', ...tracers],
      wall: [],
      level: ['level', ...tracers],
      discharge: ['discharge', ...tracers],
    },
  };
}

export const shallowWater: Equation<typeof schema> = {
  type: 'shallow-water',
  description: 'water over a bed, with wetting and drying, friction, sources, levees and tracers',
  schema,
  ...keysWith(['c']),
  keysFor({ tracers, infiltration }) {
    if (!tracers) return {};
    checkNames(
      tracers,
      'equation.tracers',
      [...OWN_NAMES, ...tracers.filter(Boolean).map(amountOf)],
      3 + Number(isGreenAmpt(infiltration)),
    );
    return keysWith(tracers);
  },
  define(options, context) {
    const { mesh, conditions, formulas, initial } = context;
    const bed = formulas.expression(options.bed ?? 0, 'equation.bed', SPACE);
    const terrain = new Terrain(mesh, bed);
    noteStepAtJoin(context, bed, terrain);
    const depths = initialDepths(context, terrain);
    const surface = new InitialSurface(mesh, terrain, depths);
    const { datum } = surface;
    const givesC =
      initial.c !== undefined ||
      conditions.all.some(({ values }) => values.c) ||
      options.sources?.some(({ c }) => c !== undefined);
    const tracers = options.tracers ?? (givesC ? ['c'] : []);
    const water: Water = {
      gravity: formulas.positive(options.gravity ?? 9.81, 'equation.gravity'),
      dryDepth: formulas.positive(options.dryDepth ?? defaultDryDepth(mesh, depths), 'equation.dryDepth'),
      wetDepth: formulas.positive(
        options.wetDepth ?? 0.01 * Math.min(meanWidth(mesh), 1),
        'equation.wetDepth',
      ),
      hasSoil: isGreenAmpt(options.infiltration),
      tracers,
      cellDepth: C + tracers.length,
    };
    const manning = formulas.expression(options.manning ?? 0, 'equation.manning', SPACE, true);
    const roughness = roughnessOf(mesh, water, manning);
    const roughnessAt = sampler(mesh, roughness);
    const abruptness = sampler(mesh, terrain.abruptness);
    const levees = options.levees?.length
      ? new Levees(options.levees, context, water, terrain, datum)
      : undefined;
    const coupling = options.culverts?.length
      ? defineCulverts(options.culverts, context, water, { terrain, datum, levees })
      : undefined;
    const hasSource =
      coupling !== undefined ||
      Object.keys(sourceKeys).some((key) => options[key as keyof typeof sourceKeys] !== undefined);
    const sources = hasSource ? defineSources(options, context, water, coupling?.cells ?? []) : undefined;
    const switches = `const HAS_SOIL = ${water.hasSoil};
      const HAS_FORCES = ${(options.wind ?? options.coriolis) !== undefined};
      const INFLOW_LAYERS = ${sources?.inflowLayers ?? 0}u;`;
    const soil = water.hasSoil ? ['infiltrated'] : [];
    const atBoundary = boundaryInputs(context, water, terrain, surface, roughness.expression);
    // The shaders name the function even where there is no tracer.
    const givenC = (tracers.length > 0 ? tracers : ['c']).map((name) => conditions.given(name));
    const files = [
      'values',
      'faces',
      'hll',
      'step',
      'flux',
      'friction',
      'ghosts',
      ...Object.keys(shallowWater.boundaries),
      levees ? 'levees' : 'no-levees',
      ...(sources ? ['sources'] : []),
      ...(coupling ? ['culverts'] : []),
    ];
    return {
      conserved: ['h', 'qx', 'qy', ...tracers.map(amountOf), ...soil],
      unbudgeted: ['qx', 'qy', ...soil],
      twoWords: true,
      roundingScales: roundingScales(water, surface),
      valueCount: water.cellDepth + 1 + soil.length,
      reconstructed: water.cellDepth,
      variables: {
        h: [H, LEVEL],
        vx: [VX],
        vy: [VY],
        ...Object.fromEntries(tracers.map((name, i) => [name, [C + i]])),
      },
      fields: waterFields(water, surface, context.makesMaps),
      structures: levees?.lines,
      wetDepth: water.wetDepth,
      steady: false,
      hasSource,
      coupling,
      inputs: {
        gravity: { expression: constant(water.gravity) },
        dryDepth: { expression: constant(water.dryDepth) },
        isSwept: { expression: constant(Number(context.sweptDegree !== undefined)) },
        ...surface.inputs(),
        roughness,
        abruptness: terrain.abruptness,
        ...sources?.inputs,
        ...levees?.inputs,
        ...atBoundary,
        givenC,
        ...normalInputs(mesh),
      },
      shaders: [
        { name: '(water)', text: switches },
        shader('equations/normals'),
        shader('equations/shocks'),
        ...files
          .map((file) => shader(`equations/shallow-water/${file}`))
          .map((file) => (levees && file.name.endsWith('/faces.wgsl') ? withLeveeSides(file) : file)),
      ],
      swept: { shaders: ['equations/slopes', 'equations/shallow-water/predict'].map(shader), mayBeDry: true },
      checkInitial: ([h]) =>
        h < 0 ? 'h: a depth must be zero or more; use max(0, ...), or give "level".' : undefined,
      initialState([h, level, ...carried], cell, state) {
        state[0] = initial.h ? h : Math.max(level - terrain.heights[cell], 0);
        for (let i = 1; i < state.length; i++) state[i] = state[0] * (carried[i - 1] ?? 0);
      },
      physics: {
        toValues(cell, state, values) {
          const h = state[0];
          values[H] = h;
          values[LEVEL] = h + (terrain.heights[cell] - datum);
          for (let i = 1; i < state.length; i++) values[VX + i - 1] = h > water.dryDepth ? state[i] / h : 0;
          values[water.cellDepth] = h;
          if (water.hasSoil) values[water.cellDepth + 1] = state[state.length - 1];
        },
        restateStencil: restateStencil(mesh, water, terrain, abruptness, levees),
        adjustFaces: adjustFaces(mesh, water),
        ghosts: ghosts(mesh, water, atBoundary, givenC),
        edgeFlux: edgeFlux(context, water, terrain, abruptness, levees),
        source: sources?.source,
        sink: sources?.sink,
        finishStage: friction(water, roughnessAt),
        predictFaces: predictWater(mesh, water, roughnessAt, sources),
        finishStep: frictionOverStep(water, roughnessAt, friction(water, roughnessAt)),
        ownSpeed: ownSpeed(mesh, water),
        isPhysical: (state) => state[0] >= 0,
      },
    };
  },
};

function initialDepths({ mesh, formulas, initial: { h, level } }: Context, terrain: Terrain): Float64Array {
  formulas.reliesOn(h ?? level ?? constant(0));
  if (h && !level) return atCentroids(mesh, h, 'initial.h');
  if (level && !h)
    return atCentroids(mesh, level, 'initial.level').map((at, cell) =>
      Math.max(at - terrain.heights[cell], 0),
    );
  throw new InputError(
    'initial: give either the depth "h" or the "level" of the surface, and not both. For dry ground, "h": 0.',
  );
}

function meanWidth({ areas }: Mesh): number {
  return Math.sqrt(areas.reduce((sum, area) => sum + area) / areas.length);
}

/** A millionth of the greatest initial depth, counted as between a thousandth of a cell's width and all of it. */
function defaultDryDepth(mesh: Mesh, depths: Float64Array): number {
  const width = meanWidth(mesh);
  const deepest = depths.reduce((most, depth) => Math.max(most, depth));
  return 1e-6 * clamp(deepest, 1e-3 * width, width);
}

/** g n², by cell. */
function roughnessOf(mesh: Mesh, { gravity }: Water, manning: Expression): Input {
  const values = atCentroids(mesh, manning, 'equation.manning');
  const cell = values.findIndex((n) => n < 0);
  if (cell >= 0) {
    const place = formatPoint(mesh.centroids[2 * cell], mesh.centroids[2 * cell + 1]);
    throw new InputError(`equation.manning: this must be zero or more, but is negative at ${place}.`);
  }
  const n = dependsOn(manning, 'space') && !dependsOn(manning, 'time') ? bySite((at) => values[at]) : manning;
  return { on: 'cells', expression: call('*', constant(gravity), call('*', n, n)) };
}
