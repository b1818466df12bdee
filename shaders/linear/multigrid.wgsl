// A V-cycle on the levels of src/linear/aggregation.ts. Row i of each matrix is: excess × xᵢ + Σ weight × (xᵢ − xⱼ).
// In that form an excess far below the weights keeps its digits. All levels lie one after another in the same arrays.

struct Level {
  node: u32,    // its first
  link: u32,    // its first; link k of node i lies k × stride + i further on
  stride: u32,
  width: u32,   // the most links that a node has
}

// Two Jacobi sweeps with these weights are Chebyshev's polynomial for the eigenvalues from 1/2 to 2.
const GENTLE_SWEEP = 0.56;
const BOLD_SWEEP = 1.39;

// Diffusion is rescaled from level to level, and transport only summed.
fn setLink(link: u32, diffusion: f32, transport: f32) {
  linkParts[link] = vec2f(diffusion, transport);
  linkWeight[link] = diffusion + transport;
}

// Follows the row's links. A row of zeros, which ends a singular problem, is left alone by the sweeps.
fn closeRow(level: Level, i: u32, excess: f32) {
  var diagonal = excess;
  for (var k = 0u; k < level.width; k++) { diagonal += linkWeight[level.link + k * level.stride + i]; }
  nodeExcess[level.node + i] = excess;
  nodeInverse[level.node + i] = max(ratio(1.0, diagonal), 0.0);
}

fn coarsenLink(level: Level, i: u32) {
  let link = level.link + i;
  let end = firstParts[link - COARSE_LINKS + 1u];
  var sum = vec2f();
  for (var part = firstParts[link - COARSE_LINKS]; part < end; part++) { sum += linkParts[parts[part]]; }
  setLink(link, linkFactors[link - COARSE_LINKS] * sum.x, sum.y);
}

fn coarsenRow(level: Level, i: u32) {
  let end = firstChildren[level.node + i + 1u];
  var excess = 0.0;
  for (var child = firstChildren[level.node + i]; child < end; child++) { excess += nodeExcess[children[child]]; }
  closeRow(level, i, excess);
}

// Sweeps pass the solution to and fro between two planes. The last leaves it in plane 1.
fn iterate(plane: u32, node: u32) -> f32 {
  return nodeIterates[plane * NODE_STRIDE + node];
}

fn rowTimes(level: Level, plane: u32, i: u32) -> f32 {
  let own = iterate(plane, level.node + i);
  var sum = nodeExcess[level.node + i] * own;
  for (var k = 0u; k < level.width; k++) {
    let link = level.link + k * level.stride + i;
    sum += linkWeight[link] * (own - iterate(plane, linkColumns[link]));
  }
  return sum;
}

// From zero, the first sweep needs no neighbours.
fn startCycle(node: u32, right: f32) {
  nodeRight[node] = right;
  nodeIterates[node] = GENTLE_SWEEP * nodeInverse[node] * right;
}

fn sweep(level: Level, plane: u32, weight: f32, i: u32) {
  let node = level.node + i;
  let change = weight * nodeInverse[node] * (nodeRight[node] - rowTimes(level, plane, i));
  nodeIterates[(1u - plane) * NODE_STRIDE + node] = iterate(plane, node) + change;
}

fn sweepBoldly(level: Level, i: u32) {
  sweep(level, 0u, BOLD_SWEEP, i);
}

fn sweepGently(level: Level, i: u32) {
  sweep(level, 1u, GENTLE_SWEEP, i);
}

// Plane 0 is free until the way back.
fn findResidual(level: Level, i: u32) {
  nodeIterates[level.node + i] = nodeRight[level.node + i] - rowTimes(level, 1u, i);
}

fn gatherResidual(level: Level, i: u32) {
  let end = firstChildren[level.node + i + 1u];
  var sum = 0.0;
  for (var child = firstChildren[level.node + i]; child < end; child++) { sum += iterate(0u, children[child]); }
  startCycle(level.node + i, sum);
}

fn addCorrection(level: Level, i: u32) {
  nodeIterates[NODE_STRIDE + level.node + i] += iterate(1u, parents[level.node + i]);
}

// What a Krylov method needs, under the name `grid`.
fn gridOffer(i: u32, right: f32) {
  startCycle(i, right);
}

fn gridResult(i: u32) -> f32 {
  return iterate(1u, i);
}

fn gridProduct(i: u32) -> f32 {
  return rowTimes(FINEST, 1u, i);
}
