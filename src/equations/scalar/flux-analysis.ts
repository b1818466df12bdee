// A look at the flux f(u) before the run. A flux that is not convex has its fastest waves between two
// states, not at them, so the states at which a component of f′ turns are found once, here.
import { InputError } from '../../errors.ts';

export type Interval = [low: number, high: number];
export type Curve = (u: number) => number;

/** The components of f and of f′. */
export interface Law {
  flux: Curve[];
  velocity: Curve[];
}

export interface FluxAnalysis {
  /** The states round the data at which the law has finite values. */
  domain: Interval;
  /** Between these states, each component of f′ is monotone. */
  turns: number[];
  /** The width of the data's range; if they are uniform, their size. */
  width: number;
  /** The data's range, widened to the nearest states that have no flux. Walls keep u within it. */
  atRest: Interval;
}

const SAMPLES = 4096;
/** Samples thin out with the distance from the data, and end sinh(EXTENT) ≈ 6e5 times its size away. */
const EXTENT = 14;
/** Each turn costs a test at every edge, and a periodic flux has no end of them. */
const MOST_TURNS = { within: 64, beyond: 6 };
const NOISE = 1e-9;

export function analyseFlux(law: Law, data: Interval): FluxAnalysis {
  const [low, high] = data;
  const size = Math.max(high - low, -low, high) || 1;
  const within = spaced(SAMPLES, (s) => low + s * (high - low));
  checkLipschitz(law, within);
  const outwards = (from: number, sign: number): number[] =>
    whileTame(
      law,
      spaced(SAMPLES, (s) => from + sign * size * Math.sinh(EXTENT * s)),
    );
  const states = [...outwards(low, -1).reverse(), ...within, ...outwards(high, 1)];
  const domain: Interval = [states[0], states[states.length - 1]];

  const turns = law.velocity.flatMap((curve) => extrema(curve, states, largest(curve, within)));
  const strength: Curve = (u) => Math.hypot(law.flux[0](u), law.flux[1](u));
  const scale = largest(strength, within);
  const rests = [...states, ...extrema(strength, states, scale)].filter((u) => strength(u) <= 1e-6 * scale);
  const [below, , above] = split(rests, data);
  const atRest: Interval = [below[0] ?? low, above[0] ?? high];
  return { domain, turns: nearest(turns, data), width: high - low || size, atRest };
}

function spaced(count: number, at: Curve): number[] {
  return Array.from({ length: count + 1 }, (_, i) => at(i / count));
}

function largest(curve: Curve, states: number[]): number {
  return Math.max(...states.map((u) => Math.abs(curve(u))));
}

function isTame({ flux, velocity }: Law, u: number): boolean {
  return [...flux, ...velocity].every((curve) => Math.abs(curve(u)) < 1e30);
}

/** A flux with a jump, a pole or an upright tangent has waves of infinite speed. */
function checkLipschitz(law: Law, states: number[]): void {
  law.flux.forEach((flux, axis) => {
    const speed = law.velocity[axis];
    const fastest = largest(speed, states);
    const noise = NOISE * largest(flux, states);
    const jumps = (u: number, next = u): boolean =>
      Math.abs(flux(next) - flux(u)) > 2 * fastest * (next - u) + noise;
    const bad =
      states.find((u, i) => !isTame(law, u) || jumps(u, states[i + 1])) ??
      extrema(speed, states, fastest).find((u) => Math.abs(speed(u)) > 100 * fastest);
    if (bad === undefined) return;
    throw new InputError(
      `equation.flux: the flux must be continuous, with a finite slope, over the initial and boundary values, ` +
        `but it is not near u = ${Number(bad.toPrecision(4))}. Smooth the formula there, or change those values.`,
    );
  });
}

/** The states up to the edge of the law's domain, such as 0 for u^1.5. */
function whileTame(law: Law, states: number[]): number[] {
  const first = states.findIndex((u) => !isTame(law, u));
  if (first < 0) return states;
  let [good, bad] = [states[first - 1], states[first]];
  for (let i = 0; i < 60; i++) {
    const middle = (good + bad) / 2;
    if (isTame(law, middle)) good = middle;
    else bad = middle;
  }
  // Stop short by what rounding to f32 could add.
  return [...states.slice(0, first - 1), good + Math.sign(good - bad) * Math.abs(good) * 2 ** -22];
}

/** The states at which a curve stops rising and falls, or the reverse, by more than rounding. */
function extrema(curve: Curve, states: number[], scale: number): number[] {
  const values = states.map(curve);
  const found: number[] = [];
  let [best, direction] = [0, 0];
  values.forEach((value, i) => {
    const change = value - values[best];
    if (change * direction > 0) best = i;
    else if (Math.abs(change) > NOISE * (scale + Math.abs(value))) {
      if (direction !== 0) found.push(summit((u) => direction * curve(u), states, best));
      [best, direction] = [i, Math.sign(change)];
    }
  });
  return found;
}

/** Closes in on the maximum next to a sample. It needs no derivative, so kinks and jumps do no harm. */
function summit(curve: Curve, states: number[], index: number): number {
  let top = states[index];
  const beside = (step: number): number => {
    let i = index;
    while (states[i] === top) i += step;
    return Math.abs((states[i] ?? top) - top);
  };
  for (let step = Math.max(beside(-1), beside(1)), i = 0; i < 40; i++, step /= 2) {
    for (const u of [top - step, top + step]) if (curve(u) > curve(top)) top = u;
  }
  return top;
}

/** The states below, inside and above an interval; the first and last lists start with the nearest. */
function split(states: number[], [low, high]: Interval): number[][] {
  const sorted = [...new Set(states)].sort((a, b) => a - b);
  return [
    sorted.filter((u) => u <= low).reverse(),
    sorted.filter((u) => u > low && u < high),
    sorted.filter((u) => u >= high),
  ];
}

function nearest(turns: number[], data: Interval): number[] {
  const [below, within, above] = split(turns, data);
  if (within.length > MOST_TURNS.within) {
    throw new InputError(
      `equation.flux: the flux has ${within.length} inflection points over the initial and boundary values, ` +
        `and at most ${MOST_TURNS.within} are allowed. Give a smoother formula.`,
    );
  }
  return [...below.slice(0, MOST_TURNS.beyond), ...within, ...above.slice(0, MOST_TURNS.beyond)];
}
