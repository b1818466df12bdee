// The solvers in plain f64, for the reference back end and for a run's first pressure.
import { GROUND, type Graph, type Level } from './aggregation.ts';

/** Writes the image of a vector. */
export type LinearMap = (vector: Float64Array, image: Float64Array) => void;

export interface LinearSystem {
  multiply: LinearMap;
  precondition: LinearMap;
  right: Float64Array;
  /** For the square of the residual. */
  goal: number;
  mostIterations: number;
}

export interface Solved {
  solution: Float64Array;
  iterations: number;
  hasConverged: boolean;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function addMultiple(to: Float64Array, factor: number, vector: Float64Array): void {
  for (let i = 0; i < to.length; i++) to[i] += factor * vector[i];
}

const zerosLike = ({ length }: Float64Array, count: number): Float64Array[] =>
  Array.from({ length: count }, () => new Float64Array(length));

/** Hestenes and Stiefel (1952). */
export function solveSymmetric({
  multiply,
  precondition,
  right,
  goal,
  mostIterations,
}: LinearSystem): Solved {
  const [solution, direction, image, preconditioned] = zerosLike(right, 4);
  const residual = right.slice();
  let iterations = 0;
  for (let before = Number.POSITIVE_INFINITY; dot(residual, residual) > goal; iterations++) {
    if (iterations === mostIterations) return { solution, iterations, hasConverged: false };
    precondition(residual, preconditioned);
    const energy = dot(residual, preconditioned);
    for (let i = 0; i < right.length; i++)
      direction[i] = preconditioned[i] + (energy / before) * direction[i];
    multiply(direction, image);
    const alpha = energy / dot(direction, image);
    addMultiple(solution, alpha, direction);
    addMultiple(residual, -alpha, image);
    before = energy;
  }
  return { solution, iterations, hasConverged: true };
}

/** BiCGStab (van der Vorst 1992), started afresh where it would break down. */
export function solveGeneral({ multiply, precondition, right, goal, mostIterations }: LinearSystem): Solved {
  const [solution, preconditioned, image, product] = zerosLike(right, 4);
  const [residual, shadow, direction] = [right.slice(), right.slice(), right.slice()];
  const move = (factor: number, change: Float64Array): void => {
    addMultiple(solution, factor, preconditioned);
    addMultiple(residual, -factor, change);
  };
  let iterations = 0;
  for (; dot(residual, residual) > goal; iterations++) {
    if (iterations === mostIterations) return { solution, iterations, hasConverged: false };
    const rho = dot(shadow, residual);
    precondition(direction, preconditioned);
    multiply(preconditioned, image);
    const alpha = rho / dot(shadow, image);
    move(alpha, image);
    precondition(residual, preconditioned);
    multiply(preconditioned, product);
    const omega = dot(product, residual) / dot(product, product) || 0;
    move(omega, product);
    const next = dot(shadow, residual);
    const restarts = omega === 0 || next ** 2 <= 1e-20 * dot(shadow, shadow) * dot(residual, residual);
    const beta = restarts ? 0 : (next / rho) * (alpha / omega);
    if (restarts) shadow.set(residual);
    for (let i = 0; i < right.length; i++)
      direction[i] = residual[i] + beta * (direction[i] - omega * image[i]);
  }
  return { solution, iterations, hasConverged: true };
}

/** The weights of shaders/linear/multigrid.wgsl. */
const SWEEPS = [0.56, 1.39];

/** A matrix on a graph, whose links have the weight `diffusion` + `transport`, and the coarser ones below it. */
export class GridMatrix {
  readonly excess: Float64Array;
  readonly diffusion: Float64Array;
  readonly transport: Float64Array;
  private readonly graph: Graph;
  private readonly below?: { level: Level; matrix: GridMatrix; right: Float64Array; solution: Float64Array };
  private readonly weights: Float64Array;
  private readonly inverses: Float64Array;
  private readonly image: Float64Array;

  constructor(graph: Graph, [level, ...coarser]: Level[]) {
    this.graph = graph;
    [this.excess, this.inverses, this.image] = zerosLike(graph.areas, 3);
    [this.diffusion, this.transport, this.weights] = zerosLike(graph.weights, 3);
    if (!level) return;
    const [right, solution] = zerosLike(level.areas, 2);
    this.below = { level, matrix: new GridMatrix(level, coarser), right, solution };
  }

  /** Must follow any change to the entries. */
  close(): void {
    const { graph, excess, diffusion, transport, weights } = this;
    for (let i = 0; i < graph.size; i++) {
      let diagonal = excess[i];
      for (let link = graph.starts[i]; link < graph.starts[i + 1]; link++) {
        weights[link] = diffusion[link] + transport[link];
        diagonal += weights[link];
      }
      this.inverses[i] = diagonal > 0 ? 1 / diagonal : 0;
    }
    if (!this.below) return;
    const { level, matrix } = this.below;
    for (const entries of [matrix.excess, matrix.diffusion, matrix.transport]) entries.fill(0);
    for (let i = 0; i < graph.size; i++) matrix.excess[level.parents[i]] += excess[i];
    for (let link = 0; link < weights.length; link++) {
      const target = level.targets[link];
      if (target < 0) continue;
      matrix.diffusion[target] += level.factors[target] * diffusion[link];
      matrix.transport[target] += transport[link];
    }
    matrix.close();
  }

  readonly multiply: LinearMap = (x, image) => {
    const { size, starts, columns } = this.graph;
    const { excess, weights } = this;
    for (let i = 0; i < size; i++) {
      let sum = excess[i] * x[i];
      for (let link = starts[i]; link < starts[i + 1]; link++)
        sum += weights[link] * (x[i] - (columns[link] === GROUND ? 0 : x[columns[link]]));
      image[i] = sum;
    }
  };

  /** One V-cycle. */
  readonly precondition: LinearMap = (right, x) => {
    const { inverses, image, below } = this;
    const sweep = (weight: number): void => {
      this.multiply(x, image);
      for (let i = 0; i < x.length; i++) x[i] += weight * inverses[i] * (right[i] - image[i]);
    };
    for (let i = 0; i < x.length; i++) x[i] = SWEEPS[0] * inverses[i] * right[i];
    sweep(SWEEPS[1]);
    if (below) {
      const { parents } = below.level;
      this.multiply(x, image);
      below.right.fill(0);
      for (let i = 0; i < x.length; i++) below.right[parents[i]] += right[i] - image[i];
      below.matrix.precondition(below.right, below.solution);
      for (let i = 0; i < x.length; i++) x[i] += below.solution[parents[i]];
    }
    for (const weight of SWEEPS) sweep(weight);
  };
}
