import { type BackendName, methodName } from '../methods/backend.ts';
import { type Budget, budgets, type Integrals, integrate } from './budget.ts';
import { distance, extremes } from './fields.ts';
import {
  type Agreement,
  agreements,
  isDry,
  notesOnFindings,
  peaksAtProbes,
  sectionFlows,
} from './findings.ts';
import { type Peak, watched } from './gauges.ts';
import type { Run } from './run.ts';

/** The figures of a run so far. */
export interface Summary {
  version: 1;
  backend: BackendName;
  adapter: string;
  method: string;
  scheme: string;
  cells: number;
  steps: number;
  stages: number;
  /** How many times a cell has been taken through a stage. With local steps, each has its own number of them. */
  cellUpdates: number;
  time: number;
  /** `solve` is stepping alone, waited to completion. */
  seconds: { setup: number; solve: number };
  /** With an exact solution, l1 = Σ area |error| and linf = max |error|. */
  fields: Record<string, { min: number; max: number; l1?: number; linf?: number }>;
  budget: Record<string, Budget>;
  /** Where ground can be dry, each also has `dry`, which is 1 or 0. */
  probes: Record<string, Record<string, number>>;
  /** By probe and field: the largest value so far, and when it came. */
  peaks: Record<string, Record<string, Peak>>;
  /** By section and conserved quantity: what passes to the right of the line in the latest step, and has in all. */
  sections: Record<string, Record<string, { rate: number; total: number }>>;
  /** For the implicit methods, by boundary: the fluid's force on it after the latest step. */
  forces?: Record<string, { fx: number; fy: number }>;
  observations: Record<string, Agreement>;
  /** The length of the next step, and the cell that limits it: its index in the mesh as given, and its centroid. */
  step: { dt: number; cell?: number; at?: [number, number] };
  /** How many times, over all cells and stages, a reconstruction was altered to stay physical. */
  positivityFixes: number;
  /** For the implicit methods: the iterations of all the solves for the pressure so far. */
  pressureIterations?: number;
  notes: string[];
}

/** What a summary needs of the whole state. */
export interface Measures {
  fields: Summary['fields'];
  integrals: Integrals;
  /** The cell that limits the step, in mesh order. */
  cell?: number;
  /** The fields themselves, where they have been read. */
  values?: Map<string, Float64Array>;
}

async function measure(run: Run): Promise<Measures> {
  const { problem, exact } = run.setup;
  const state = await run.backend.read('state');
  const all = await run.fields(undefined, state);
  const fields = [...all].map(([name, values]) => {
    const expected = exact.get(name)?.(run.time);
    return [name, { ...extremes(values), ...(expected && distance(problem.mesh, values, expected)) }];
  });
  return {
    fields: Object.fromEntries(fields),
    integrals: integrate(problem, state),
    cell: await limitingCell(run),
    values: all,
  };
}

/** Without `measures`, it reads the state and takes them in f64. */
export async function summarise(run: Run, measures?: Measures): Promise<Summary> {
  const { setup, backend, time, steps } = run;
  const { problem } = setup;
  const { mesh } = problem;
  const { fields, integrals, cell, values } = measures ?? (await measure(run));
  const totals = await run.readTotals();
  const budget = budgets(problem, run.initial, integrals, totals);
  const probes = await run.probes();
  const gauges = watched(setup, run.gauges, time, probes);
  const peaks = peaksAtProbes(setup, gauges, values);
  const observations = await agreements(setup, gauges, values);
  const flagged = Object.entries(probes).map(([name, row]) => {
    const dry = isDry(problem.model, row.h);
    return [name, dry === undefined ? row : { ...row, dry: Number(dry) }];
  });
  return {
    version: 1,
    backend: backend.name,
    adapter: backend.adapter,
    method: methodName(problem),
    scheme: problem.scheme.name,
    cells: mesh.cellCount,
    steps,
    stages: steps * problem.stepping.stages.length,
    cellUpdates: run.clock.updates,
    time,
    seconds: { setup: run.setupSeconds, solve: run.solveSeconds },
    fields,
    budget,
    probes: Object.fromEntries(flagged),
    peaks,
    sections: sectionFlows(problem, totals),
    ...(totals.forces && {
      forces: Object.fromEntries(totals.forces.map(([fx, fy], i) => [mesh.boundaries[i].name, { fx, fy }])),
    }),
    observations,
    step: {
      dt: run.clock.state.dt,
      ...(cell !== undefined && {
        cell: mesh.sourceCells[cell],
        at: [mesh.centroids[2 * cell], mesh.centroids[2 * cell + 1]],
      }),
    },
    positivityFixes: problem.method ? 0 : run.clock.state.adjustments,
    ...(problem.method && { pressureIterations: run.clock.state.adjustments }),
    notes: [
      ...run.notes,
      ...leaks(budget),
      ...notesOnFindings(problem.model, peaks, observations),
      ...adviceOnScheme(run),
    ],
  };
}

/** Rounding leaves a hundredth of this, or less. */
const LEAK = 1e-4;

function leaks(budget: Summary['budget']): string[] {
  return Object.entries(budget).flatMap(([name, { residual }]) =>
    residual <= LEAK
      ? []
      : `The budget of ${name} does not close: a share of ${residual.toPrecision(2)} is unaccounted for. ` +
        'Look for values too small for f32 (below 1e-20), and try "trislope verify".',
  );
}

/** From this many updates, a run takes a second or more on a CPU. */
const WORTH_ADVICE = 5e7;

/** For a case that has `bounded` only because of its version. */
function adviceOnScheme({ setup, clock }: Run): string[] {
  const { version = 1, scheme, time } = setup.file.spec;
  if (version > 1 || setup.problem.method || scheme !== undefined || time.dt !== undefined) return [];
  if (clock.updates * setup.problem.model.conserved.length < WORTH_ADVICE) return [];
  const removal = time.integrator ? ', and remove "integrator"' : '';
  return [
    `The scheme swept would finish this run several times sooner. To use it, add "version": 2 to the case${removal}.`,
  ];
}

async function limitingCell({ setup, backend }: Run): Promise<number | undefined> {
  if (!setup.problem.stepping.adaptive) return setup.limitingCell;
  const rates = await backend.readRates();
  const { max } = extremes(rates);
  return max > 0 ? rates.indexOf(max) : undefined;
}
