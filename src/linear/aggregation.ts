// The levels of a multigrid: nodes are paired twice along their strongest links (Notay 2010), until one is left.
import { groupBy } from '../lists.ts';

/** The column of a link to a place where the unknown is zero. */
export const GROUND = -1;

/** The pattern of a matrix whose row i is: excess × xᵢ + Σ weight × (xᵢ − xⱼ), over the links of node i. */
export interface Graph {
  size: number;
  /** Node i has the links from starts[i] up to starts[i + 1]. */
  starts: Int32Array;
  columns: Int32Array;
  /** By link: a typical weight of diffusion. A link of no weight never carries anything. */
  weights: Float64Array;
  /** By link: x and y of the way to its far end. Places would not do, because sides may be periodic. */
  ways: Float64Array;
  areas: Float64Array;
}

/** A graph, and how it follows from the finer one before it. */
export interface Level extends Graph {
  /** By finer node: the node that holds it. */
  parents: Int32Array;
  /** By finer link: the link that it is part of, or -1 for one within a node. */
  targets: Int32Array;
  /** By link: what the sum of its parts' diffusion is multiplied by. */
  factors: Float64Array;
}

/** `shifts` are, by node, x and y of its place less that of its group. */
interface Grouping {
  size: number;
  parents: Int32Array;
  shifts: Float64Array;
}

/** A link weaker than this share of a node's strongest does not pair it. */
const STRONG = 0.3;
/** Limits on a link's factor. A half is usual. */
const [LEAST_FACTOR, MOST_FACTOR] = [0.25, 1];

/** The levels below the finest. They end where no node is linked to another. */
export function coarseLevels(finest: Graph): Level[] {
  const levels: Level[] = [];
  for (let graph = finest; ; graph = levels[levels.length - 1]) {
    const first = pair(graph);
    if (first.size === graph.size) return levels;
    const second = pair(merge(graph, first));
    const parents = first.parents.map((node) => second.parents[node]);
    const shifts = first.shifts.map((own, at) => own + second.shifts[2 * first.parents[at >> 1] + (at & 1)]);
    levels.push(merge(graph, { size: second.size, parents, shifts }));
  }
}

/** A node that finds no free partner joins the group of its strongest neighbour. */
function pair({ size, starts, columns, weights, ways, areas }: Graph): Grouping {
  const parents = new Int32Array(size).fill(-1);
  const shifts = new Float64Array(2 * size);
  let count = 0;
  const join = (node: number, to: number, link: number, sign: number): void => {
    parents[node] = parents[to];
    for (let axis = 0; axis < 2; axis++)
      shifts[2 * node + axis] = shifts[2 * to + axis] + sign * ways[2 * link + axis];
  };
  for (let node = 0; node < size; node++) {
    if (parents[node] >= 0) continue;
    let [strongest, free] = [-1, -1];
    for (let link = starts[node]; link < starts[node + 1]; link++) {
      const other = columns[link];
      if (other === GROUND || other === node || weights[link] === 0) continue;
      if (strongest < 0 || weights[link] > weights[strongest]) strongest = link;
      // Among links of about one strength, the nearest in order keeps the groups compact.
      const gain = free < 0 ? Number.POSITIVE_INFINITY : weights[link] / weights[free];
      if (parents[other] < 0 && gain > (other < columns[free] ? 0.9 : 1.1)) free = link;
    }
    if (free >= 0 && weights[free] >= STRONG * weights[strongest]) {
      parents[node] = count++;
      join(columns[free], node, free, 1);
    } else if (strongest >= 0) join(node, columns[strongest], strongest, -1);
    else parents[node] = count++;
  }
  const sums = new Float64Array(3 * count);
  for (let node = 0; node < size; node++) {
    for (let axis = 0; axis < 2; axis++)
      sums[3 * parents[node] + axis] += areas[node] * shifts[2 * node + axis];
    sums[3 * parents[node] + 2] += areas[node];
  }
  for (let at = 0; at < 2 * size; at++)
    shifts[at] -= sums[3 * parents[at >> 1] + (at & 1)] / sums[3 * parents[at >> 1] + 2];
  return { size: count, parents, shifts };
}

/**
 * The plain sum of the links between two groups is too stiff, and more so on each level. Its factor gives a field that
 * is linear along the way between them the flux that the finer links give it.
 */
function merge(fine: Graph, { size, parents, shifts }: Grouping): Level {
  const groups = groupBy(fine.size, size, (node) => parents[node]);
  const most = fine.columns.length;
  const [starts, columns, targets] = [size + 1, most, most].map((length) => new Int32Array(length));
  const [weights, ways, pulls, areas] = [most, 2 * most, 2 * most, size].map((n) => new Float64Array(n));
  let count = 0;
  for (let group = 0; group < size; group++) {
    for (let member = groups.starts[group]; member < groups.starts[group + 1]; member++) {
      const node = groups.items[member];
      areas[group] += fine.areas[node];
      for (let part = fine.starts[node]; part < fine.starts[node + 1]; part++) {
        const other = fine.columns[part];
        const weight = fine.weights[part];
        const column = other === GROUND ? GROUND : parents[other];
        targets[part] = -1;
        if (column === group || weight === 0) continue;
        let link = starts[group];
        while (link < count && columns[link] !== column) link++;
        if (link === count) columns[count++] = column;
        targets[part] = link;
        weights[link] += weight;
        for (let axis = 0; axis < 2; axis++) {
          const way = fine.ways[2 * part + axis];
          const beyond = other === GROUND ? 0 : shifts[2 * other + axis];
          pulls[2 * link + axis] += weight * way;
          ways[2 * link + axis] += weight * (shifts[2 * node + axis] + way - beyond);
        }
      }
    }
    starts[group + 1] = count;
  }
  const factors = new Float64Array(count);
  for (let link = 0; link < count; link++) {
    const [x, y] = [ways[2 * link], ways[2 * link + 1]];
    const factor = (pulls[2 * link] * x + pulls[2 * link + 1] * y) / (x * x + y * y) || 1 / 2;
    factors[link] = Math.min(Math.max(factor, LEAST_FACTOR), MOST_FACTOR);
    ways[2 * link] /= weights[link];
    ways[2 * link + 1] /= weights[link];
    weights[link] *= factors[link];
  }
  const links = { columns: columns.slice(0, count), weights: weights.slice(0, count) };
  return { size, starts, ...links, ways: ways.slice(0, 2 * count), areas, parents, targets, factors };
}
