// The staggered methods as the engine sees them. docs/staggered.md has the equations.
import {
  alone,
  type Field,
  joinParts,
  type Kernel,
  type Method,
  type Operation,
  type Part,
  SINGLE,
  scratchOn,
} from '../../engine/method.ts';
import { DENSITY, PRESSURE } from '../../equations/flow/flow.ts';
import { floatLiteral } from '../../formula/wgsl.ts';
import { bicgstab, conjugateGradients } from '../../linear/krylov.ts';
import { type Multigrid, multigrid } from '../../linear/multigrid.ts';
import { type ShaderFile, shader } from '../../shaders.ts';
import { edgeAccounts, edgeEntries, type Problem } from '../backend.ts';
import { stateType } from '../muscl/definitions.ts';
import { InputTables } from '../muscl/input-tables.ts';
import {
  auxiliaryParts,
  FAULTS,
  faultCell,
  MOST_NEWTON_STEPS,
  NUMBERS,
  type Staggering,
} from './settings.ts';
import { meshInputs, meshPart } from './tables.ts';

/** What follows the prediction. It leaves the new velocities, the step's mass fluxes, and what `settled` reads. */
interface Correction {
  part: Part;
  operations: Operation[];
  refresh: Kernel[];
}

/** Newton's method goes on from a linear solve that has not converged, so there is no use in waiting long for one. */
const MOST_INNER_ITERATIONS = 40;

const files = (...names: string[]): ShaderFile[] => names.map((name) => shader(`methods/staggered/${name}`));
const onCells = (entry: string): Kernel => alone(entry, 'cells');
const onEdges = (entry: string): Kernel => alone(entry, 'edges');
const FIND_GRADIENT = onCells('findGradient');
const OPEN_LEDGER = alone('openLedger', 'recordedEdges');
const SUM: Operation = { reduce: 'sum', of: 'terms', into: 'sums' };

export function staggeredKernels(problem: Problem, staggering: Staggering): Method {
  const { mesh, model, stepping, forcing } = problem;
  const inputs = new InputTables(mesh, { ...model.inputs, ...meshInputs(staggering) });
  const multiplying = [...(staggering.diamonds.fewestSides > 3 ? [] : ['findTrialGradient']), 'actOnTrial'];
  const momentum = bicgstab(
    {
      name: 'momentum',
      on: 'edges',
      between: multiplying.map(onCells),
      mostIterations: staggering.iterations,
    },
    'vec2f',
  );
  const grid = multigrid(staggering.graph, staggering.levels);
  const correction = (staggering.flow.gas ? pressureCorrection : projection)(staggering, grid);
  const own: Part = {
    sets: { ledgerEntries: { size: edgeEntries(problem) } },
    fields: fieldsOf(problem, staggering),
    tables: inputs.tables,
    sizes: { COMPONENTS: model.conserved.length, TRACERS: staggering.flow.tracers.length },
    shaders: [
      { name: '(definitions)', text: definitions(problem, staggering) },
      { name: '(inputs)', text: inputs.wgsl },
      shader('linear/ratio'),
      ...files('diamonds', 'momentum', 'results'),
    ],
  };
  return {
    ...joinParts(meshPart(problem, staggering), own, momentum.part, grid.part, correction.part),
    stage: [
      onEdges('guessVelocity'),
      FIND_GRADIENT,
      onCells('linearise'),
      onCells('actOnGuess'),
      ...momentum.operations,
      ...correction.operations,
      onCells('finishCell'),
      alone('recordForce', 'boundaryEdges'),
    ],
    accounts: edgeAccounts(problem).map((account) => ({ ...account, field: 'boundaryLedger' })),
    refresh: correction.refresh,
    stepping,
    times: inputs.timesUnder(forcing),
  };
}

function projection({ flow, iterations, isClosed }: Staggering, grid: Multigrid): Correction {
  const solver = conjugateGradients({
    name: 'grid',
    on: 'cells',
    between: grid.cycle,
    mostIterations: iterations,
  });
  const planes = flow.tracers.length;
  const part: Part = {
    sets: { substeps: { size: 2 } },
    fields: {
      tracers: { on: 'cells', role: 'scratch', planes },
      edgeTracers: { on: 'edges', role: 'scratch', planes },
      ...scratchOn('cells', { tracerTerms: 'vec2f' }),
      ...scratchOn(SINGLE, { tracerMaxima: 'vec2f' }),
      ...scratchOn('substeps', { substeps: 'f32' }),
    },
    shaders: files('projection', 'tracers'),
  };
  const substep = [
    onCells('reconstructTracers'),
    alone('recordTracers', 'recordedEdges'),
    onCells('advanceTracers'),
  ];
  return {
    part: joinParts(part, solver.part),
    operations: [
      onEdges('prepareCorrection'),
      onCells('findDefect'),
      SUM,
      ...solver.operations,
      onEdges('correctVelocity'),
      onCells('correctPressure'),
      ...(isClosed ? [SUM] : []),
      OPEN_LEDGER,
      onCells('openTracers'),
      { reduce: 'max', of: 'tracerTerms', into: 'tracerMaxima' },
      alone('countSubsteps', SINGLE),
      { body: substep, until: 'tracersHaveArrived', most: NUMBERS.MOST_SUBSTEPS },
    ],
    refresh: [onCells('assemblePoisson'), ...grid.coarsen],
  };
}

function pressureCorrection({ flow, iterations }: Staggering, grid: Multigrid): Correction {
  const mostIterations = flow.gas?.hasHeat ? iterations : Math.min(iterations, MOST_INNER_ITERATIONS);
  const solver = bicgstab({ name: 'grid', on: 'cells', between: grid.cycle, mostIterations }, 'f32');
  const solve = [...grid.coarsen, ...solver.operations];
  const balance = [onEdges('correctVelocity'), onCells('findDefect'), SUM];
  const part: Part = {
    fields: {
      ...scratchOn('cells', { amounts: 'f32', pressureSteps: 'f32', heatGains: 'f32' }),
      ...scratchOn(SINGLE, { forcing: 'f32' }),
    },
    shaders: files('gas', 'pressure-correction'),
  };
  return {
    part: joinParts(part, solver.part),
    operations: [
      onEdges('acceptPrediction'),
      ...(flow.gas?.hasHeat ? [FIND_GRADIENT] : []),
      onCells('beginCorrection'),
      onEdges('prepareCorrection'),
      ...balance,
      {
        body: [...solve, onCells('takeNewtonStep'), ...balance],
        until: 'isBalanced',
        most: MOST_NEWTON_STEPS,
      },
      alone('checkBalance', SINGLE),
      ...(flow.gas?.hasHeat ? [onCells('findDensityDefect'), ...solve] : []),
      onEdges('findMassFlux'),
      OPEN_LEDGER,
    ],
    refresh: [],
  };
}

function fieldsOf({ mesh, model }: Problem, staggering: Staggering): Record<string, Field> {
  const whole = { ...stateType(model), isStaged: true };
  const auxiliary = Object.entries(auxiliaryParts(staggering)).map(([name, [on, , width]]) => [
    name,
    { on, role: 'auxiliary', type: width === 2 ? 'vec2f' : 'f32', width, isStaged: true },
  ]);
  // The halo holds the zero that stands for the missing half of a boundary edge.
  const onSides = { on: 'cells', role: 'scratch', planes: mesh.sidesPerCell, hasHalo: true } as const;
  return {
    state: { on: 'cells', role: 'state', ...whole },
    ...Object.fromEntries(auxiliary),
    boundaryLedger: { on: 'ledgerEntries', role: 'ledger', ...whole },
    rates: { on: 'cells', role: 'rate' },
    convection: { ...onSides, type: 'vec2f', width: 2 },
    sideLosses: { ...onSides, type: 'vec2f', width: 2 },
    sideDiagonals: onSides,
    kinkViscosities: onSides,
    ...scratchOn('edges', {
      guesses: 'vec2f',
      trials: 'vec2f',
      massFluxes: 'f32',
      flows: 'f32',
      rowScales: 'f32',
      kinkWeights: 'f32',
    }),
    ...scratchOn('cells', {
      gradients: 'vec4f',
      viscosities: 'f32',
      defects: 'f32',
      pressures: 'f32',
      terms: 'vec4f',
    }),
    ...scratchOn(SINGLE, { sums: 'vec4f' }),
  };
}

function definitions({ model }: Problem, staggering: Staggering): string {
  const { flow, diamonds } = staggering;
  const background = model.background as number[];
  const amount = flow.gas?.hasHeat ? PRESSURE : DENSITY;
  const numbers = {
    ...NUMBERS,
    TOLERANCE: staggering.tolerance,
    MOST_DOWNWIND: staggering.mostDownwind,
    SPACING: diamonds.spacing,
    WHOLE_AREA: diamonds.wholeArea,
    USUAL_DENSITY: staggering.usualDensity,
    USUAL_AMOUNT: staggering.usualAmount,
    BACKGROUND_DENSITY: background[DENSITY],
    BACKGROUND_PRESSURE: background[PRESSURE],
    BACKGROUND_AMOUNT: background[amount],
    MOST_AMOUNT: Math.min(flow.gas?.maxDensity ?? 0, 1e30),
  };
  const constants = [
    ...Object.entries(numbers).map(([name, value]) => [name, floatLiteral(value)]),
    ...(Object.keys(FAULTS) as (keyof typeof FAULTS)[]).map((name) => [
      name,
      `${faultCell(staggering, name)}u`,
    ]),
    ['AMOUNT', `${amount}u`],
    ['IS_CLOSED', staggering.isClosed],
    ['IS_GAS', flow.gas !== undefined],
    ['HAS_HEAT', flow.gas?.hasHeat === true],
  ];
  const lines = constants.map(([name, value]) => `const ${name} = ${value};`);
  return [`alias State = ${stateType(model).type};`, ...lines].join('\n');
}
