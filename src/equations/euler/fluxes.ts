// Approximate Riemann solvers in f64, in the textbook forms rather than those of the shaders.
import type { Interval } from '../../formula/expression.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { type ShaderFile, shader } from '../../shaders.ts';
import type { Physics } from '../equation.ts';
import { shockShare } from '../gas/flatten.ts';
import { type Frame, frameOf } from '../normals.ts';

/** The gas on one side of an edge, in the edge's frame. */
class Gas {
  density = 0;
  /** The velocity along the normal. */
  u = 0;
  pressure = 0;
  sound = 0;
  readonly state = new Float64Array(4);
  readonly flux = new Float64Array(4);

  load(values: Float64Array, { nx, ny }: Frame, gamma: number): void {
    const { state, flux } = this;
    const density = values[0];
    const u = nx * values[1] + ny * values[2];
    const v = nx * values[2] - ny * values[1];
    const pressure = values[3];
    this.density = density;
    this.u = u;
    this.pressure = pressure;
    this.sound = Math.sqrt((gamma * pressure) / density);
    state[0] = density;
    state[1] = density * u;
    state[2] = density * v;
    state[3] = pressure / (gamma - 1) + (density * (u * u + v * v)) / 2;
    for (let i = 0; i < 4; i++) flux[i] = u * state[i];
    flux[1] += pressure;
    flux[3] += pressure * u;
  }
}

type Solver = (left: Gas, right: Gas, slowest: number, fastest: number, flux: Float64Array) => void;

const rusanov: Solver = (left, right, slowest, fastest, flux) => {
  const speed = Math.max(-slowest, fastest);
  for (let i = 0; i < 4; i++) {
    flux[i] = (left.flux[i] + right.flux[i] - speed * (right.state[i] - left.state[i])) / 2;
  }
};

const hll: Solver = (left, right, slowest, fastest, flux) => {
  const low = Math.min(slowest, 0);
  const high = Math.max(fastest, 0);
  for (let i = 0; i < 4; i++) {
    const jump = right.state[i] - left.state[i];
    flux[i] = (high * left.flux[i] - low * right.flux[i] + low * high * jump) / (high - low);
  }
};

/** F* = F + S (U* − U) on the upwind side of the contact. */
const hllc: Solver = (left, right, slowest, fastest, flux) => {
  const leftMass = left.density * (slowest - left.u);
  const rightMass = right.density * (fastest - right.u);
  const contact =
    (right.pressure - left.pressure + leftMass * left.u - rightMass * right.u) / (leftMass - rightMass);
  const { density, u, pressure, state, flux: plain } = contact >= 0 ? left : right;
  const wave = contact >= 0 ? slowest : fastest;
  const crossing = contact >= 0 ? Math.min(wave, 0) : Math.max(wave, 0);
  const compression = (wave - u) / (wave - contact);
  const energy = state[3] + (contact - u) * (density * contact + pressure / (wave - u));
  flux[0] = plain[0] + crossing * (compression * density - state[0]);
  flux[1] = plain[1] + crossing * (compression * density * contact - state[1]);
  flux[2] = plain[2] + crossing * (compression * state[2] - state[2]);
  flux[3] = plain[3] + crossing * (compression * energy - state[3]);
};

const EDGE_IN_SHOCK: Interval = [1.0002, 1.002];
const smeared = new Float64Array(4);

const hybrid: Solver = (left, right, slowest, fastest, flux) => {
  hllc(left, right, slowest, fastest, flux);
  const share = shockShare(EDGE_IN_SHOCK, left.pressure, right.pressure);
  if (share === 0) return;
  hll(left, right, slowest, fastest, smeared);
  for (let i = 0; i < 4; i++) flux[i] += share * (smeared[i] - flux[i]);
};

const solvers = { hybrid, hllc, hll, rusanov };

export const FLUXES = ['hybrid', 'hllc', 'hll', 'rusanov'] as const;

/** Each file defines a function of its own name. The compiler drops those that are not called. */
export function fluxShaders(name: (typeof FLUXES)[number]): ShaderFile[] {
  const text = `fn riemannFlux(left: Gas, right: Gas, slowest: f32, fastest: f32) -> State { return ${name}(left, right, slowest, fastest); }`;
  return [...FLUXES.map((each) => shader(`equations/euler/${each}`)), { name: '(flux)', text }];
}

export function edgeFlux(
  mesh: Mesh,
  gamma: () => number,
  name: (typeof FLUXES)[number],
): Physics['edgeFlux'] {
  const solve = solvers[name];
  const [left, right] = [new Gas(), new Gas()];
  return (side, _t, _centre, inner, outer, flux) => {
    const frame = frameOf(mesh, side);
    const { nx, ny, length } = frame;
    left.load(inner, frame, gamma());
    right.load(outer, frame, gamma());
    const slowest = Math.min(left.u - left.sound, right.u - right.sound);
    const fastest = Math.max(left.u + left.sound, right.u + right.sound);
    solve(left, right, slowest, fastest, flux);
    const normal = flux[1];
    const tangential = flux[2];
    flux[1] = nx * normal - ny * tangential;
    flux[2] = ny * normal + nx * tangential;
    for (let i = 0; i < 4; i++) flux[i] *= length;
    return length * Math.max(-slowest, fastest);
  };
}
