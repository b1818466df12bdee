// A second method, to show that the engine knows nothing of MUSCL: backward Euler for heat on a ring of vertices, solved
// by conjugate gradients on the device. The edges hold state too: the heat that has passed through each.
import { integrators } from '../../src/engine/stepping.ts';

const WGSL = `
fn before(i: u32) -> u32 { return select(i - 1u, SIZE - 1u, i == 0u); }
fn after(i: u32) -> u32 { return select(i + 1u, 0u, i + 1u == SIZE); }
fn old(i: u32) -> f32 { return heat[stage.start * HEAT_COPY + i]; }

fn begin(i: u32) {
  change[i] = 0.0;
  residual[i] = stage.dt * (old(before(i)) - 2.0 * old(i) + old(after(i)));
  direction[i] = residual[i];
  terms[i] = residual[i] * residual[i];
}
fn noteStart(i: u32) { first[0] = square[0]; turns[0] = 0.0; }
fn apply(i: u32) {
  image[i] = direction[i] - stage.dt * (direction[before(i)] - 2.0 * direction[i] + direction[after(i)]);
  terms[i] = direction[i] * image[i];
}
fn descend(i: u32) {
  let alpha = square[0] / curvature[0];
  change[i] += alpha * direction[i];
  residual[i] -= alpha * image[i];
  terms[i] = residual[i] * residual[i];
}
fn turn(i: u32) { direction[i] = residual[i] + nextSquare[0] / square[0] * direction[i]; }
fn count(i: u32) { square[0] = nextSquare[0]; turns[0] += 1.0; }
fn hasConverged() -> bool { return square[0] < 1e-12 * first[0]; }
fn finish(i: u32) {
  heat[(1u - stage.start) * HEAT_COPY + i] = old(i) + change[i];
  terms[i] = old(i) + change[i];
}
fn conduct(edge: u32) {
  let flow = stage.dt * (terms[edge] - terms[after(edge)]);
  passed[(1u - stage.start) * PASSED_COPY + edge] = passed[stage.start * PASSED_COPY + edge] + flow;
}`;

/** "a b@ring" is the field a at the kernel's own element, and b through the map ring. */
const accesses = (list) =>
  list
    .split(' ')
    .filter(Boolean)
    .map((word) => ({ field: word.split('@')[0], via: word.split('@')[1] }));
const kernel = (entry, over, reads, writes) => ({
  entry,
  over,
  reads: accesses(reads),
  writes: accesses(writes),
});
const fields = (names, declaration) =>
  Object.fromEntries(names.split(' ').map((name) => [name, declaration]));

/** The role `peak` holds the turns of the last solve, and then the least, the greatest and the total heat. */
export function heatMethod(size, most = 60) {
  const ring = (to, offsets) => ({
    from: to === 'edges' ? 'vertices' : to,
    to,
    forEach(visit) {
      for (let i = 0; i < size; i++) for (const offset of offsets) visit(i, (i + offset + size) % size);
    },
  });
  return {
    sets: { vertices: { size }, edges: { size }, one: { size: 1 } },
    maps: { ring: ring('vertices', [-1, 0, 1]), ends: ring('edges', [-1, 0]) },
    fields: {
      heat: { on: 'vertices', role: 'state', isStaged: true },
      passed: { on: 'edges', role: 'state', isStaged: true },
      ...fields('change residual direction image terms', { on: 'vertices', role: 'scratch' }),
      ...fields('first square nextSquare curvature', { on: 'one', role: 'scratch' }),
      ...fields('turns least greatest total', { on: 'one', role: 'peak' }),
    },
    tables: {},
    sizes: { SIZE: size },
    shaders: [{ name: 'heat.wgsl', text: WGSL }],
    stage: [
      kernel('begin', 'vertices', 'heat@ring', 'change residual direction terms'),
      { reduce: 'sum', of: 'terms', into: 'square' },
      kernel('noteStart', 'one', 'square', 'first turns'),
      {
        body: [
          kernel('apply', 'vertices', 'direction@ring', 'image terms'),
          { reduce: 'sum', of: 'terms', into: 'curvature' },
          kernel('descend', 'vertices', 'square@any curvature@any direction image', 'change residual terms'),
          { reduce: 'sum', of: 'terms', into: 'nextSquare' },
          kernel('turn', 'vertices', 'residual square@any nextSquare@any', 'direction'),
          kernel('count', 'one', 'nextSquare', 'square turns'),
        ],
        until: 'hasConverged',
        most,
      },
      kernel('finish', 'vertices', 'heat change', 'heat terms'),
      kernel('conduct', 'edges', 'terms@ends', 'passed'),
      ...[
        ['min', 'least'],
        ['max', 'greatest'],
        ['sum', 'total'],
      ].map(([reduce, into]) => ({ reduce, of: 'terms', into })),
    ],
    refresh: [],
    stepping: { stages: integrators.euler, adaptive: false, longest: 2 },
    times: { count: 0, write() {}, during: ({ time }, work) => work([time]), isPointwise: () => true },
  };
}
