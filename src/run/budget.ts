import { PRESSURE, VELOCITY } from '../equations/flow/flow.ts';
import { scaledNormal } from '../mesh/sides.ts';
import { edgeAccounts, edgeEntries, type Problem, type Reading } from '../methods/backend.ts';

/** Sums over ledgers, by conserved quantity. */
export interface Totals {
  /** What has entered, for each of the mesh's boundaries in turn. */
  boundaries: number[][];
  sources: number[];
  /** Everything that has come or gone, regardless of sign. */
  turnover: number[];
  /** For each section: what has passed to its right, and the rate of that in the latest step. */
  sections?: Record<'total' | 'rate', number[]>[];
  /** For a flow, and each boundary in turn: x and y of the fluid's force on it after the latest step. */
  forces?: number[][];
}

export interface Budget {
  initial: number;
  final: number;
  /** What has entered through the boundary, less what has left. */
  boundary: number;
  sources: number;
  /** What is unaccounted for, relative to the largest of the amounts held and moved. */
  residual: number;
}

export function emptyTotals({ mesh, model, sections }: Problem): Totals {
  const zeros = (): number[] => model.conserved.map(() => 0);
  return {
    boundaries: mesh.boundaries.map(zeros),
    sources: zeros(),
    turnover: zeros(),
    ...(sections && { sections: sections.names.map(() => ({ total: zeros(), rate: zeros() })) }),
    ...(model.flow && { forces: mesh.boundaries.map(() => [0, 0]) }),
  };
}

export function addLedger(problem: Problem, before: Totals, ledger: Float64Array): Totals {
  const { mesh, model } = problem;
  const width = model.conserved.length;
  const sumOf = (
    { first, count }: { first: number; count: number },
    weights?: Float64Array,
  ): Reading['accounts'][number] => {
    const [net, gross] = [model.conserved.map(() => 0), model.conserved.map(() => 0)];
    for (let entry = 0, at = first * width; entry < count; entry++) {
      const weight = weights ? weights[entry] : 1;
      for (let i = 0; i < width; i++, at++) {
        net[i] += weight * ledger[at];
        gross[i] += weight * Math.abs(ledger[at]);
      }
    }
    return { net, gross };
  };
  const ofEdges = edgeAccounts(problem).map((stretch) => sumOf(stretch));
  const ofSources = model.hasSource
    ? [sumOf({ first: edgeEntries(problem), count: mesh.cellCount }, mesh.areas)]
    : [];
  return addAccounts(problem, before, [...ofEdges, ...ofSources]);
}

/** The same from sums that a back end has taken. */
export function addAccounts(
  { mesh, model, sections }: Problem,
  before: Totals,
  accounts: Reading['accounts'],
): Totals {
  const totals = structuredClone(before);
  const others = [...accounts];
  const ofSections = others.splice(mesh.boundaries.length, sections?.accounts.length ?? 0);
  if (totals.forces) {
    // The ledger leaves out the background's pressure.
    const pressure = model.background?.[PRESSURE] ?? 0;
    totals.forces = others.splice(mesh.boundaries.length).map(({ net }, index) => {
      const { first, count } = mesh.boundaries[index];
      const sides = mesh.boundarySides.subarray(first, first + count);
      return ([0, 1] as const).map(
        (axis) =>
          net[VELOCITY + axis] +
          pressure * sides.reduce((sum, side) => sum + scaledNormal(mesh, side, axis), 0),
      );
    });
  }
  others.forEach(({ net, gross }, index) => {
    const sums = index < mesh.boundaries.length ? totals.boundaries[index] : totals.sources;
    for (const i of sums.keys()) {
      sums[i] += net[i];
      totals.turnover[i] += gross[i];
    }
  });
  totals.sections?.forEach(({ total, rate }, section) => {
    rate.fill(0);
    sections?.groups.forEach(({ weights }, group) => {
      for (const i of total.keys()) {
        total[i] += weights[section] * ofSections[2 * group].net[i];
        rate[i] += weights[section] * ofSections[2 * group + 1].net[i];
      }
    });
  });
  return totals;
}

/** By conserved quantity: its integral, and that of its size. */
export type Integrals = { net: number; gross: number }[];

export function integrate({ mesh, model }: Problem, state: Float64Array): Integrals {
  const width = model.conserved.length;
  const scales = model.budgetScales ? new Float64Array(state.length) : state;
  for (let first = 0; model.budgetScales && first < state.length; first += width) {
    scales.set(model.budgetScales(state.subarray(first, first + width)), first);
  }
  return model.conserved.map((_, i) => {
    let [net, lost, gross] = [0, 0, 0];
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      // Kahan's sum: millions of equal terms would otherwise hide an f64 run's residual.
      const term = mesh.areas[cell] * state[cell * width + i];
      const sum = net + (term - lost);
      lost = sum - net - (term - lost);
      net = sum;
      gross += mesh.areas[cell] * Math.abs(scales[cell * width + i]);
    }
    return { net, gross };
  });
}

export function budgets(
  { model }: Problem,
  initial: Integrals,
  final: Integrals,
  totals: Totals,
): Record<string, Budget> {
  const entries = model.conserved.flatMap((name, i): [string, Budget][] => {
    if (model.unbudgeted?.includes(name)) return [];
    const boundary = totals.boundaries.reduce((sum, entered) => sum + entered[i], 0);
    const sources = totals.sources[i];
    const missing = final[i].net - initial[i].net - boundary - sources;
    const scale = Math.max(initial[i].gross, final[i].gross, totals.turnover[i] / 2);
    return [
      [
        name,
        {
          initial: initial[i].net,
          final: final[i].net,
          boundary,
          sources,
          residual: Math.abs(missing) / (scale || 1),
        },
      ],
    ];
  });
  return Object.fromEntries(entries);
}
