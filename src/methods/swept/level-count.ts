// How many levels of local steps a run gets. They cost time in every cell, so a run that would save little gets none.
import { sideLength } from '../../mesh/sides.ts';
import type { Problem } from '../backend.ts';
import { getRow } from '../muscl/reference/rows.ts';
import { coarseShare, GROUP, groupCount } from './groups.ts';
import { ownRate } from './own-rate.ts';

/** By degree: the least saving in updates that is worth it. A cubic also loses its order where levels meet. */
const WORTHWHILE = { 1: 1.6, 3: 2.5 };
/** A GPU is sent every substep, needed or not. Over dry ground, more halvings would let a front outrun the groups that it wakes. */
const MOST_HALVINGS = { wet: 8, dry: 5 };
/** Another halving must save this much. */
const GAIN = 1.05;
/** Series have a row for each step at most, so a run should keep about so many. */
const FEWEST_STEPS = 32;
const SAMPLES = 10_000;

/** How many times the slowest cells' step may be halved for the fastest; 0 for one step for all. Rates are looked at at `times`. */
export function chooseHalvings(
  problem: Omit<Problem, 'stepping'>,
  state: Float64Array,
  end: number,
  { times, isAskedFor }: { times: number[]; isAskedFor: boolean },
): number {
  const { model, scheme } = problem;
  if (model.swept?.needsOneStep) return 0;
  const rates = sampledRates(problem, state, times);
  const fastest = rates.reduce((a, b) => Math.max(a, b));
  const dry = model.swept?.mayBeDry ? rates.filter((rate) => rate === 0).length : 0;
  const affordable = fastest > 0 ? Math.floor(Math.log2((end * fastest) / FEWEST_STEPS)) : MOST_HALVINGS.dry;
  const most = Math.max(0, Math.min(MOST_HALVINGS[dry > 0 ? 'dry' : 'wet'], affordable));
  // What the water will do on mostly dry ground cannot be told from the start.
  if (dry > rates.length / 3) return Math.max(most, 1);
  if (!(fastest > 0)) return 0;
  const ideals = rates.map((rate) =>
    Math.min(2 ** Math.ceil(Math.log2(rate / (coarseShare(model) * fastest)) - 1e-3), 1),
  );
  const cost = (halvings: number): number =>
    ideals.reduce((sum, ideal) => sum + Math.max(ideal, 2 ** -halvings), 0);
  let halvings = 0;
  while (halvings + 1 <= most && cost(halvings) > GAIN * cost(halvings + 1)) halvings++;
  const least = isAskedFor && scheme.sweptDegree === 1 ? GAIN : WORTHWHILE[scheme.sweptDegree ?? 1];
  return rates.length >= least * cost(halvings) ? halvings : 0;
}

/** The rate that three fifths of the cells keep below, and the largest. A large mesh is sampled. */
export function spreadOfRates(
  problem: Omit<Problem, 'stepping'>,
  state: Float64Array,
  times: number[],
): { typical: number; fastest: number } {
  const { cellCount } = problem.mesh;
  // An odd stride meets each kind of cell in a regular mesh.
  const stride = Math.floor(cellCount / SAMPLES) | 1;
  const cells = Array.from({ length: Math.ceil(cellCount / stride) }, (_, index) => [stride * index]);
  const rates = largestRates(problem, state, times, cells).sort();
  const narrowest = stride > 1 ? sampledRates(problem, state, times) : rates;
  return {
    typical: rates[Math.floor(0.6 * rates.length)],
    fastest: narrowest.reduce((a, b) => Math.max(a, b), rates[rates.length - 1]),
  };
}

/** By group: the larger rate of its first cell and of its narrowest. */
function sampledRates(
  problem: Omit<Problem, 'stepping'>,
  state: Float64Array,
  times: number[],
): Float64Array {
  const { mesh } = problem;
  const pairs = Array.from({ length: groupCount(mesh) }, (_, group) => [
    GROUP * group,
    narrowestIn(mesh, group),
  ]);
  return largestRates(problem, state, times, pairs);
}

/** For each list of cells, the largest rate that any of them has at these times. */
function largestRates(
  problem: Omit<Problem, 'stepping'>,
  state: Float64Array,
  times: number[],
  lists: number[][],
): Float64Array {
  const { model } = problem;
  const rateOf = ownRate(problem);
  const [conserved, values] = [new Float64Array(model.conserved.length), new Float64Array(model.valueCount)];
  const rates = new Float64Array(lists.length);
  for (const t of times) {
    for (const [index, cells] of lists.entries()) {
      for (const cell of cells) {
        model.physics.toValues(cell, getRow(state, cell, conserved), values);
        rates[index] = Math.max(rates[index], rateOf(cell, values, t) || 0);
      }
    }
  }
  return rates;
}

function narrowestIn(mesh: Problem['mesh'], group: number): number {
  let [found, most] = [0, 0];
  for (let cell = GROUP * group; cell < Math.min(GROUP * (group + 1), mesh.cellCount); cell++) {
    let perimeter = 0;
    for (let k = 0; k < mesh.sidesPerCell; k++) perimeter += sideLength(mesh, mesh.sidesPerCell * cell + k);
    if (perimeter > most * mesh.areas[cell]) [found, most] = [cell, perimeter / mesh.areas[cell]];
  }
  return found;
}
